"""The tables of one result. Each number names its key, so a page can be checked against the JSON."""

from collections.abc import Mapping
from typing import Any

from drivetrain_fatigue.design_variables import variable_with_key
from drivetrain_fatigue.report.design.plots import bin_names
from drivetrain_fatigue.report.page import Badge, Content, Table, number_at
from drivetrain_fatigue.report.wording import check_name, in_words, price_name, required_life, status_badge
from drivetrain_fatigue.results.design import CheckOutcome, DesignResult

TableBody = list[list[Content]]

# Label, key, unit and format. A row is shown if any bearing has it.
_BEARING_ROWS = (
    ("Position from the flange", "position", "m", ".3f"),
    ("Bore", "bore", "m", ".3f"),
    ("Outer diameter", "outer_diameter", "m", ".3f"),
    ("Width", "width", "m", ".3f"),
    ("Mass without its housing", "bare_mass", "t", ".2f"),
    ("Rows of rollers", "rollers.rows", "", ".0f"),
    ("Pitch diameter", "rollers.pitch_diameter", "m", ".3f"),
    ("Least play; negative is preload", "by_play.0.play", "mm", ".3g"),
    ("Most play", "by_play.1.play", "mm", ".3g"),
    ("Dynamic load rating C", "C", "MN", ".4g"),
    ("Static load rating C0", "C0", "MN", ".4g"),
    ("Fatigue load limit Cu", "Cu", "MN", ".4g"),
    ("Static safety factor", "static_safety", "", ".3g"),
    ("Highest contact pressure", "pressure", "MPa", ".0f"),
    ("Basic life L10", "L10_years", "years", ".4g"),
    ("Reference life L10r", "L10r_years", "years", ".4g"),
    ("Modified life L10m", "modified.L10m_years", "years", ".4g"),
    ("Mean life factor aISO", "modified.a_iso_mean", "", ".3g"),
    ("Mean viscosity ratio", "modified.mean_kappa", "", ".3g"),
    ("Mean temperature", "modified.mean_temperature", "°C", ".1f"),
    ("Highest temperature", "modified.max_temperature", "°C", ".1f"),
    ("Time with a film too thin for ISO 281", "modified.time_below_range", "%", ".1f"),
    ("Damage in that time", "modified.damage_below_range", "%", ".1f"),
)
_LOAD_UNITS = {"Fx": "kN", "Fy": "kN", "Fz": "kN", "Mx": "kN m", "My": "kN m", "Mz": "kN m"}


def _has(document: Any, key: str) -> bool:
    first, _, rest = key.partition(".")
    if isinstance(document, list):
        document = {str(index): entry for index, entry in enumerate(document)}
    return first in document and (not rest or _has(document[first], rest))


def _cell(result: DesignResult, key: str, unit: str, spec: str) -> Content:
    return number_at(result, key, unit, spec) if _has(result, key) else ""


def design_table(result: DesignResult, titles: Mapping[str, str]) -> Table:
    """`titles` names each column by the start of its keys."""
    entries = [("Total mass", "mass.total", "t", ".2f")]
    entries += [
        ("Shaft" if part == "shaft" else f"{part.upper()} with its housing", f"mass.{part}", "t", ".2f")
        for part in ("shaft", *result["bearings"])
    ]
    entries.append(("Shaft length", "shaft_length", "m", ".3f"))
    for key, value in result["design"].items():
        if key == "distance_mb_mb" and result["model"]["arrangement"] == "single_bearing":
            continue
        ends = [f".{index}" for index in range(len(value))] if isinstance(value, list) else [""]
        variable = variable_with_key(key)
        names = variable.labels_in(result["bearings"]) if variable else [in_words(key + end) for end in ends]
        shown = variable.shown if variable else ("m", ".3f")
        entries += [(name, f"design.{key}{end}", *shown) for name, end in zip(names, ends, strict=True)]
    with_rollers = [name for name, bearing in result["bearings"].items() if "rollers" in bearing]
    entries += [
        (f"{name.upper()} rollers in a row", f"bearings.{name}.rollers.count", "", ".4g")
        for name in with_rollers
    ]
    for name in result["bearings"]:
        life = "L10r" if name in with_rollers else "L10"
        entries.append((f"{name.upper()} life {life}", f"bearings.{name}.{life}_years", "years", ".4g"))
    rows: TableBody = [
        [name, *(number_at(result, start + key, unit, spec) for start in titles)]
        for name, key, unit, spec in entries
    ]
    return Table("Masses and dimensions", ["", *titles.values()], rows, narrow=True)


def bearing_table(result: DesignResult) -> Table:
    bearings = result["bearings"]
    rows: TableBody = [["Type", *(each["type"] for each in bearings.values())]]
    if any("designation" in each for each in bearings.values()):
        rows.append(["Designation", *(each.get("designation", "") for each in bearings.values())])
    rows.append(
        ["Carries thrust", *("yes" if each["carries_thrust"] else "no" for each in bearings.values())]
    )
    rows += [
        [title, *(_cell(result, f"bearings.{name}.{key}", unit, spec) for name in bearings)]
        for title, key, unit, spec in _BEARING_ROWS
        if any(_has(each, key) for each in bearings.values())
    ]
    return Table("Bearings", ["", *map(str.upper, bearings)], rows, narrow=True)


def _state(check: CheckOutcome) -> Badge:
    if not check["enabled"]:
        return Badge("off, passes") if check["passes"] else Badge("off, fails", "warn")
    if not check["passes"]:
        return Badge("fails", "bad")
    return Badge("active", "good") if check["active"] else Badge("passes")


def _kind_of_life(result: DesignResult, check: str) -> str:
    name = check.removesuffix("_life")
    return f", {required_life(result, name)}" if name in result.get("life_requirements", {}) else ""


def check_table(result: DesignResult) -> Table:
    rows: TableBody = []
    for index, check in enumerate(result["checks"]):
        name = check_name(check["name"]) + _kind_of_life(result, check["name"])
        sign = ("≤" if check["sense"] == "at most" else "≥") + "\N{NO-BREAK SPACE}"
        barely_fails = not check["passes"] and abs(check["value"] - check["limit"]) < 1e-4
        value = number_at(result, f"checks.{index}.value", check["unit"], ".7f" if barely_fails else ".4f")
        limit = number_at(result, f"checks.{index}.limit", check["unit"], ".6g")
        rows.append([f"{name} ({check['name']})", _state(check), value, [sign, limit]])
    return Table("Constraints", ["", "State", "Value", "Limit"], rows, left=2)


def price_table(result: DesignResult) -> Table:
    rows: TableBody = [
        [price_name(each), number_at(result, f"prices.{index}.kg_per_unit", f"t/{each['unit']}", "+.3g")]
        for index, each in enumerate(result["prices"])
    ]
    return Table(
        "Active constraints and bounds", ["One unit more of", "changes the mass by"], rows, narrow=True
    )


def remedy_table(result: DesignResult) -> Table:
    rows: TableBody = [
        [
            f"{remedy['change'].capitalize()} {remedy['name']}",
            number_at(result, f"remedies.{index}.value", remedy["unit"]),
            number_at(result, f"remedies.{index}.share_cured", "%", ".0f"),
        ]
        for index, remedy in enumerate(result["remedies"])
    ]
    return Table("What would help most", ["", "Now", "Violation that a change of 10 % cures"], rows)


def row_table(result: DesignResult) -> Table:
    rows: TableBody = []
    for name, damage in result["damage"].items():
        for index, row in enumerate(damage["rows"]):
            key = f"damage.{name}.rows.{index}"
            load, life = (
                number_at(result, f"{key}.equivalent_load", "kN"),
                number_at(result, f"{key}.L10_years", "years"),
            )
            rows.append([in_words(row["name"]), load, life, number_at(result, f"{key}.share", "%", ".1f")])
    return Table(
        "By row, as ISO 281 rates it" if "system_L10r_years" in result else "By row",
        ["", "Equivalent load", "L10", "Damage share"],
        rows,
    )


def bin_table(result: DesignResult) -> Table:
    keys = ["bins.{}.probability", *(f"damage.{name}.by_bin.{{}}" for name in result["damage"])]
    rows: TableBody = [
        [name, *(number_at(result, key.format(index), "%", ".1f") for key in keys)]
        for index, name in enumerate(bin_names(result["bins"]))
    ]
    header = ["Wind, m/s", "Time", *(f"{name.upper()} damage" for name in result["damage"])]
    return Table("By bin", header, rows, folded=True)


def reaction_table(result: DesignResult) -> Table:
    ultimate = result["ultimate"]
    case, reactions = ultimate["governing_case"], ultimate["reactions"]
    rows: TableBody = [
        [
            name,
            number_at(result, f"ultimate.loads.{case}.{index}", unit, ".0f"),
            *(
                number_at(result, f"ultimate.reactions.{support}.{name}.{case}", unit, ".0f")
                if name in each
                else ""
                for support, each in reactions.items()
            ),
        ]
        for index, (name, unit) in enumerate(_LOAD_UNITS.items())
    ]
    name = "".join(f", {own}" for own in ultimate.get("names", [])[case : case + 1] if own)
    which = f"{case + 1} of {len(ultimate['loads'])}{name}"
    caption = f"Loads on the shaft in the governing case, {which}, before safety factors"
    return Table(caption, ["", "Rotor", *map(in_words, reactions)], rows, folded=True)


def gearbox_table(result: DesignResult) -> Table:
    """Of the ultimate cases, each load's largest."""
    loads = result["gearbox_loads"]
    rows: TableBody = []
    for name, unit in _LOAD_UNITS.items():
        row = [_cell(result, f"gearbox_loads.{each}.{name}", unit, ".0f") for each in ("mean", "min", "max")]
        if cases := loads.get("ultimate", {}).get(name):
            largest = cases.index(max(cases, key=abs))
            row.append(number_at(result, f"gearbox_loads.ultimate.{name}.{largest}", unit, ".0f"))
        rows += [[name, *row]] if any(row) else []
    header = ["", "Mean", "Lowest", "Highest", *(["Largest ultimate"] if "ultimate" in loads else [])]
    return Table("Loads into the gearbox", header, rows)


def trial_table(result: DesignResult) -> Table:
    trials = result["selection"]["trials"]
    rows: TableBody = [
        [
            " + ".join(trial["rows"].values()),
            status_badge(trial["status"]),
            ", ".join(map(check_name, trial["broken"])),
            number_at(result, f"selection.trials.{index}.mass", "t", ".2f"),
        ]
        for index, trial in sorted(
            enumerate(trials), key=lambda each: (bool(each[1]["broken"]), each[1]["mass"])
        )
    ]
    return Table("Rows that were tried", ["Rows", "Status", "Fails", "Mass"], rows, 3, len(rows) > 8)


def fit_table(result: DesignResult) -> Table:
    rows: TableBody = [
        [
            f"{kind}, {fit['rows']} rows",
            name.replace("_", " "),
            *(
                number_at(result, f"catalogue_fits.{kind}.{each}.{name}", "%", ".1f")
                for each in ("rms_error", "max_error")
            ),
        ]
        for kind, fit in result["catalogue_fits"].items()
        for name in fit["max_error"]
    ]
    return Table(
        "Curves fitted to the catalogue", ["Type", "Curve", "RMS error", "Largest error"], rows, left=2
    )
