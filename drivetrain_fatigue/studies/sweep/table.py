"""A sweep's runs in words, and as CSV."""

import json
from typing import Any

from drivetrain_fatigue.design_variables import variable_with_key
from drivetrain_fatigue.design_variables.rollers import RollerDimension
from drivetrain_fatigue.files.csv_out import to_csv
from drivetrain_fatigue.results.sweep import SweepResult, SweepRun
from drivetrain_fatigue.studies.sweep.grid import BEARINGS

# Columns of the CSV file, by the keys that fill them.
_OF_A_BEARING = {
    "designation": "designation",
    "bore": "bore_m",
    "C": "C_N",
    "L10_years": "L10_years",
    "L10r_years": "L10r_years",
    "pressure": "pressure_Pa",
    "bare_mass": "bare_mass_kg",
}
_OF_ROLLERS = {
    "diameter": "roller_diameter_m",
    "length": "roller_length_m",
    "contact_angle": "contact_angle_deg",
    "count": "roller_count",
}
_OF_A_TURBINE = {
    "nacelle_mass": "nacelle_mass_kg",
    "bedplate_mass": "bedplate_mass_kg",
    "nacelle_cost": "nacelle_cost_USD",
    "turbine_cost": "turbine_cost_USD",
    "lcoe": "lcoe_USD_per_MWh",
}


def value_text(value: Any) -> str:
    """As it would be typed."""
    if isinstance(value, float):
        short = f"{value:g}"
        return short if float(short) == value else repr(value)
    return value if isinstance(value, str) else json.dumps(value)


def label_of(run: SweepRun, with_start: bool = False) -> str:
    combination = run["combination"]
    values = [f"{key}={value_text(value)}" for key, value in combination["values"].items()]
    return ", ".join([combination["bearings"], *values, *[f"start {combination['start']}"] * with_start])


def active_limits(run: SweepRun) -> list[str]:
    checks = [check["name"] for check in run.get("checks", ()) if check["active"]]
    return checks + [f"{bound['name']} ({bound['side']})" for bound in run.get("active_bounds", ())]


def fault_of(run: SweepRun) -> str:
    """Why a run is not ranked."""
    if "reason" in run or run["status"] == "optimal":
        return run.get("reason", "")
    broken = [
        f"{check['name']} is {check['value']:.4g}, and must be {check['sense']} {check['limit']:g} {check['unit']}"
        for check in run["checks"]
        if check["name"] in run["broken"]
    ]
    return "; ".join(map(str.rstrip, broken)) or "It passes, but may not be the lightest."


def sweep_csv(result: SweepResult) -> str:
    """One line for each run, in SI."""
    runs = result["runs"]
    measured = dict.fromkeys(column for run in runs for column in _numbers(run))
    header = ["rank", "name", "status", "mb1", "mb2", *(axis["key"] for axis in result["varied"]), "start"]

    def line(run: SweepRun) -> list[object]:
        values, numbers = run["combination"]["values"].values(), _numbers(run)
        return [
            *(run["rank"], result["name"], run["status"]),
            *(run["bearings"][name]["type"] if name in run["bearings"] else None for name in BEARINGS),
            *map(value_text, values),
            run["combination"]["start"],
            *map(numbers.get, measured),
            *("; ".join(active_limits(run)), "; ".join(run.get("broken", ())), fault_of(run)),
            *(" ".join(run["warnings"]), run["file"]),
        ]

    return to_csv([*header, *measured, "active", "broken", "reason", "warnings", "file"], map(line, runs))


def _numbers(run: SweepRun) -> dict[str, Any]:
    if "mass" not in run:
        return {}
    numbers: dict[str, Any] = {f"mass_{part}_kg": mass for part, mass in run["mass"].items()}
    for key, value in run["design"].items():
        if isinstance(variable_with_key(key), RollerDimension):
            continue  # which bearing an entry belongs to depends on the run
        ends = {f"_{end}": each for end, each in enumerate(value)} if isinstance(value, list) else {"": value}
        unit = f"_{variable.unit}" if (variable := variable_with_key(key)) else ""
        numbers |= {f"{key}{end}{unit}": size for end, size in ends.items()}
    for name, bearing in run["bearings"].items():
        for figures, columns in ((bearing, _OF_A_BEARING), (bearing.get("rollers", {}), _OF_ROLLERS)):
            numbers |= {
                f"{name}_{column}": figures.get(key) for key, column in columns.items() if key in figures
            }
    turbine = run.get("turbine", {})
    numbers |= {column: turbine.get(key) for key, column in _OF_A_TURBINE.items() if key in turbine}
    return numbers | {f"constraint_{name}": value for name, value in run["constraints"].items()}
