"""The tables of the site report."""

from collections.abc import Mapping, Sequence
from typing import Any

from drivetrain_fatigue.report.page import Badge, Content, Number, Table, number_at
from drivetrain_fatigue.results.site import FLEET_KINDS, SiteResult

Column = tuple[str, str, str, str]  # header, path within an entry, unit, format
FIT_NAMES = {
    "sigma_fixed_b": "Sigma, b fixed",
    "sigma_free_b": "Sigma, b free",
    "intensity_fixed_b": "Intensity, b fixed",
    "intensity_free_b": "Intensity, b free",
}
_LIVES = {"L10_years": "L10", "L10r_years": "L10r", "L10m_years": "L10m"}
_USED = {"life_used": "L10 used", "reference_life_used": "L10r used", "modified_life_used": "L10m used"}
_CONDITIONS = {"a_iso": "a_ISO", "temperature": "°C", "viscosity": "mm²/s", "kappa": "kappa"}
_WIND: list[Column] = [("Mean wind", "V_ave", "m/s", ".2f"), ("I_ref", "I_ref", "", ".3f")]
_MOST_OPEN_ROWS = 30


def _of_bearings(entry: Mapping[str, Any], names: Mapping[str, str], unit: str, spec: str) -> list[Column]:
    return [
        (f"{name.upper()} {title}", f"bearings.{name}.{key}", unit, spec)
        for key, title in names.items()
        for name, own in entry["bearings"].items()
        if key in own
    ]


def _extrapolated(result: SiteResult, within: str = "") -> list[Column]:
    keys = ["wind", *["turbulence"] * result["life_map"]["spans_turbulence"]]
    return [(f"Extrapolated in {key}", f"{within}extrapolated.{key}", "%", ".0f") for key in keys]


def _cells(result: SiteResult, at: str, columns: Sequence[Column]) -> list[Content]:
    return [number_at(result, f"{at}.{key}", unit, spec) for _, key, unit, spec in columns]


def _by_turbine(result: SiteResult, caption: str, columns: Sequence[Column]) -> Table:
    ranked = sorted(enumerate(result["turbines"]), key=lambda pair: pair[1]["rank"])
    rows = [[each["name"], *_cells(result, f"turbines.{index}", columns)] for index, each in ranked]
    return Table(
        caption, ["Turbine", *(each[0] for each in columns)], rows, folded=len(rows) > _MOST_OPEN_ROWS
    )


def turbine_table(result: SiteResult) -> Table:
    columns = [*_WIND, ("Weibull shape", "weibull_shape", "", ".2f")]
    columns += _of_bearings(result["turbines"][0], _LIVES, "years", ".3g") + _extrapolated(result)
    return _by_turbine(result, "Turbines, worst first", columns)


def used_table(result: SiteResult) -> Table:
    columns: list[Column] = [
        ("Records", "records.count", "", ".0f"),
        ("Recorded", "records.years", "years", ".3g"),
        ("First to last", "records.elapsed_years", "years", ".3g"),
    ]
    columns += _of_bearings(result["turbines"][0], _USED, "%", ".3g") + _extrapolated(result, "records.")
    return _by_turbine(result, "Life used in the recorded intervals", columns)


def fit_table(result: SiteResult) -> Table:
    rows: list[list[Content]] = []
    for index, turbine in enumerate(result["turbines"]):
        rows.append([turbine["name"]])
        for name in FIT_NAMES:
            columns = [("", "I_ref", "", ".3f"), ("", "b", "m/s", ".1f")]
            if turbine["turbulence_fits"].get(name) is None:
                rows[-1] += [Number(None)] * 2
            else:
                rows[-1] += _cells(result, f"turbines.{index}.turbulence_fits.{name}", columns)
    header = ["Turbine", *(part for name in FIT_NAMES.values() for part in (f"{name}: I_ref", "b"))]
    return Table("The four turbulence fits", header, rows, folded=True)


def dropped_tables(result: SiteResult) -> list[Table]:
    rows = [
        [name, reason, f"{count:,}"]
        for name, reasons in result["site"]["dropped"].items()
        for reason, count in reasons.items()
    ]
    return (
        [Table("Dropped records", ["Turbine", "Reason", "Records"], rows, left=2, folded=True)]
        if rows
        else []
    )


def class_table(result: SiteResult) -> Table:
    classes = result["life_map"]["classes"]
    columns = _WIND + _of_bearings(classes[0], _LIVES, "years", ".3g") + _extrapolated(result)
    rows = [
        [each["name"], *_cells(result, f"life_map.classes.{at}", columns)] for at, each in enumerate(classes)
    ]
    return Table("Lives in the IEC classes", ["Class", *(each[0] for each in columns)], rows)


def point_table(result: SiteResult) -> Table:
    points = result["life_map"]["points"]
    columns = [("Wind speed", "wind_speed", "m/s", ".1f"), _WIND[1], ("Runs", "runs", "", ".0f")]
    columns += _of_bearings(points[0], _LIVES, "years", ".3g") + _of_bearings(
        points[0], _CONDITIONS, "", ".3g"
    )
    rows = [_cells(result, f"life_map.points.{index}", columns) for index in range(len(points))]
    return Table("The simulated points", [each[0] for each in columns], rows, folded=True)


def fleet_table(result: SiteResult) -> Table:
    fleet = result["fleet"]
    kinds = [kind for kind in FLEET_KINDS if kind in fleet]

    def row(title: str, key: str, unit: str = "", interval: str = "") -> list[Content]:
        cells: list[Content] = [title]
        for kind in kinds:
            value = number_at(result, f"fleet.{kind}.{key}", unit, ".3g")
            if interval:
                low, high = (
                    number_at(result, f"fleet.{kind}.{interval}.{end}", "", ".3g") for end in ("low", "high")
                )
            cells.append([value, " (", low, " to ", high, ")"] if interval else value)
        return cells

    end = f"{fleet['basic']['at_design_life']['years']:g} years"
    rows = [
        row("First failure, median age", "first_failure.median", "years", "first_failure"),
        row("Age with one failure expected", "first_failure.one_expected", "years"),
        row(f"Failures in {end}", "at_design_life.expected", "", "at_design_life"),
        row(f"Share failed in {end}", "at_design_life.probability", "%"),
        row(f"Annual rate at {end}", "at_design_life.rate", "%"),
    ]
    if seen := fleet["basic"].get("observed"):
        verdicts = [fleet[kind]["observed"]["verdict"] for kind in kinds]
        rows += [
            row(f"Failures in {seen['age']:g} years", "observed.expected", "", "observed"),
            row(f"Chance of {seen['observed']} or more", "observed.chance_of_as_many", "%"),
            [
                f"The {seen['observed']} observed",
                *(Badge(v, "good" if v == "fits" else "warn") for v in verdicts),
            ],
        ]
    caption = (
        f"Failures among {fleet['bearing_count']} bearings, with {100 * fleet['confidence']:g} % intervals"
    )
    return Table(caption, ["", *(f"By {kind} life" for kind in kinds)], rows)
