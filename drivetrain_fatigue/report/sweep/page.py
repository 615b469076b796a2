"""The report of `sweep`, from the result alone."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.design_variables.rollers import RollerDimension
from drivetrain_fatigue.report.page import (
    Content,
    Facts,
    Figure,
    Notes,
    Page,
    PageSection,
    Part,
    Table,
    Text,
    Verdict,
    number_at,
    warnings,
)
from drivetrain_fatigue.report.sweep import plots
from drivetrain_fatigue.report.wording import check_name, status_badge
from drivetrain_fatigue.results.sweep import SweepResult, SweepRun
from drivetrain_fatigue.studies.sweep.merits import MASS, Merit, merit_of, shown_merits
from drivetrain_fatigue.studies.sweep.table import fault_of, label_of, value_text

MAX_BARS = 12
MAX_ROWS = 200
_OPEN_ROWS = 30  # a longer table is folded


def sweep_page(result: SweepResult) -> Page:
    """`result` is what `sweep` returns, or its JSON file read back."""
    runs = result["runs"]
    best = _best_of_starts(runs)
    styles = plots.styles_of(best)
    sections = [
        PageSection("Result", [*_headline_figures(result), *warnings(result)]),
        PageSection("Ranking", list(_tables(result))),
        PageSection("Comparison", list(_comparison(result, best, styles))),
        PageSection(f"{merit_of(result).label} against each varied key", list(_trends(result, best, styles))),
        PageSection("Runs without an optimum", list(_faults(result))),
        PageSection("Inputs and assumptions", list(_inputs(result))),
    ]
    return Page(
        result["name"], f"A sweep of {len(runs):,} run{'s' * (len(runs) > 1)}", sections, _verdict(result)
    )


def _best_of_starts(runs: Sequence[SweepRun]) -> list[SweepRun]:
    best: dict[str, SweepRun] = {}
    for run in runs:
        if "mass" in run:
            best.setdefault(label_of(run), run)
    return list(best.values())


def _verdict(result: SweepResult) -> Verdict:
    runs, best = result["runs"], merit_of(result).best
    if not runs[0]["rank"]:
        return Verdict("No optimum", "bad", "No run found one. Each is listed below with its reason.")
    optimal = sum(bool(run["rank"]) for run in runs)
    bearings, _, values = label_of(runs[0]).partition(", ")
    detail = f"With {values}. " if values else ""
    detail += f"{optimal:,} of {len(runs):,} runs reached an optimum that meets the constraints."
    waived = [check_name(each["name"]) for each in runs[0]["checks"] if not each["passes"]]
    detail += f" The {best} fails checks that are turned off: {', '.join(waived)}." if waived else ""
    is_open = any(run["status"] in ("failed", "not_converged") for run in runs)
    return Verdict(f"{best.capitalize()}: {bearings}", "warn" if waived or is_open else "good", detail)


def _shown(merit: Merit) -> tuple[str, str, str]:
    return merit.path, merit.unit, ".1f" if merit.unit == "t" else f".{merit.decimals}f"


def _headline_figures(result: SweepResult) -> Iterator[Part]:
    if result["runs"][0]["rank"]:
        facts = {merit.label: _cell(result, 0, *_shown(merit)) for merit in shown_merits(result)}
        for name, bearing in result["runs"][0]["bearings"].items():
            life = "L10r" if "rollers" in bearing else "L10"
            facts[f"{name.upper()} life, {life}"] = number_at(
                result, f"runs.0.bearings.{name}.{life}_years", "years"
            )
        yield Facts(facts)


def _tables(result: SweepResult) -> Iterator[Part]:
    runs, has_starts = result["runs"], result["starts"] > 1
    ranked = [index for index, run in enumerate(runs) if run["rank"]]
    keys = [*(each["key"] for each in result["varied"]), *["Start"] * has_starts]
    left, merit = 3 + len(keys), merit_of(result)

    def named(index: int) -> list[Content]:
        choice = runs[index]["combination"]
        values = [*choice["values"].values(), choice["start"]][: len(keys)]
        figure = _cell(result, index, *_shown(merit))
        return [str(runs[index]["rank"]), choice["bearings"], figure, *map(value_text, values)]

    def table(caption: str, columns: Mapping[str, tuple[str, str, str]], folded: bool) -> Table:
        rows = [
            [*named(index), *(_cell(result, index, *column) for column in columns.values())]
            for index in ranked[:MAX_ROWS]
        ]
        return Table(caption, ["Rank", "Bearings", merit.label, *keys, *columns], rows, left, folded)

    if ranked:
        yield table(f"Optimal runs, {merit.best} first", _mass_columns(result), len(ranked) > _OPEN_ROWS)
        yield table("Their dimensions", _design_columns(runs[0]), True)
        if columns := _roller_columns(runs):
            yield table("Their rollers", columns, len(ranked) > _OPEN_ROWS)
    yield from _cut_short(ranked)


def _faults(result: SweepResult) -> Iterator[Part]:
    runs = [run for run in result["runs"] if not run["rank"]]
    entries: list[Content] = [
        [status_badge(run["status"]), f" {label_of(run, result['starts'] > 1)}: {fault_of(run)}"]
        for run in runs[:MAX_ROWS]
    ]
    if entries:
        yield Notes("What stood in the way", entries)
    yield from _cut_short(runs)


def _cut_short(rows: Sequence[object]) -> Iterator[Part]:
    if len(rows) > MAX_ROWS:
        yield Text(f"These are the first {MAX_ROWS} of {len(rows):,}. The CSV and JSON files have every run.")


def _cell(result: SweepResult, index: int, key: str, unit: str, spec: str) -> Content:
    try:
        return number_at(result, f"runs.{index}.{key}", unit, spec)
    except KeyError:  # an arrangement with one bearing, or a bearing without rollers
        return "\N{EN DASH}"


def _with_rollers(runs: Sequence[SweepRun]) -> list[str]:
    return sorted({name for run in runs for name, bearing in run["bearings"].items() if "rollers" in bearing})


def _mass_columns(result: SweepResult) -> dict[str, tuple[str, str, str]]:
    columns = {
        "Assembly" if merit is MASS else merit.label: _shown(merit)
        for merit in shown_merits(result)
        if merit is not merit_of(result)
    }
    parts = {"Shaft": "shaft", "MB1": "mb1", "MB2": "mb2"}
    columns |= {title: (f"mass.{part}", "t", ".1f") for title, part in parts.items()}
    for life, names in (("L10r", _with_rollers(result["runs"])), ("L10", ["mb1", "mb2"])):
        columns |= {
            f"{name.upper()} {life}": (f"bearings.{name}.{life}_years", "years", ".4g") for name in names
        }
    return columns


def _roller_columns(runs: Sequence[SweepRun]) -> dict[str, tuple[str, str, str]]:
    figures = {
        "diameter": ("rollers.diameter", "mm", ".0f"),
        "length": ("rollers.length", "mm", ".0f"),
        "angle": ("rollers.contact_angle", "deg", ".1f"),
        "pressure": ("pressure", "MPa", ".0f"),
    }
    return {
        f"{name.upper()} {title}": (f"bearings.{name}.{key}", unit, spec)
        for name in _with_rollers(runs)
        for title, (key, unit, spec) in figures.items()
    }


def _design_columns(run: SweepRun) -> dict[str, tuple[str, str, str]]:
    return {
        title: (f"design.{variable.key}" + (f".{end}" if len(variable.labels) > 1 else ""), *variable.shown)
        for variable in DESIGN_VARIABLES
        if variable.key in run["design"] and not isinstance(variable, RollerDimension)
        for end, title in enumerate(variable.labels)
    } | {f"{name.upper()} bore": (f"bearings.{name}.bore", "m", ".3f") for name in ("mb1", "mb2")}


def _few(runs: Sequence[SweepRun]) -> list[SweepRun]:
    """The best of each pair of types first, so that none is crowded out."""
    leaders = {run["combination"]["bearings"]: index for index, run in reversed(list(enumerate(runs)))}
    chosen = list(dict.fromkeys([*sorted(leaders.values()), *range(len(runs))]))[:MAX_BARS]
    return [runs[index] for index in sorted(chosen)]


def _comparison(result: SweepResult, best: list[SweepRun], styles: plots.Styles) -> Iterator[Part]:
    optimal, shown = _few([run for run in best if run["rank"]]), _few(best)
    notes = ["Each combination is shown by its best start."] * (result["starts"] > 1)
    if result["varied"]:
        notes.append(
            f"Under the bearing types stand the values of {', '.join(each['key'] for each in result['varied'])}."
        )
    if len(best) > MAX_BARS:
        notes.append(
            f"Rows are drawn for at most {MAX_BARS}: the best of each pair of types, then the next best."
        )
    if notes and best:
        yield Text(" ".join(notes))
    height = max(2.9, 1.3 + 0.34 * len(shown))
    if optimal:
        yield Figure("mass", "Mass by part at each optimum.", partial(plots.mass_by_part, optimal), height)
    if rated := [run for run in best if plots.utilisations(run)]:
        caption = (
            "Utilisation of each constraint, with 1 at its limit. A dot marks an active one and a red cell a broken "
            "one. For a life it is the load over the load that would give the design life."
        )
        yield Figure("constraints", caption, partial(plots.constraint_activity, shown), height)
        caption = "Mass against the utilisation of the constraints. A design past the dashed line fails."
        yield Figure("utilisation", caption, partial(plots.mass_against_utilisation, rated, styles), height)
    if optimal:
        caption = "Dimensions at each optimum. Diameter and wall are the means of the two ends."
        yield Figure("geometry", caption, partial(plots.geometry, optimal, styles), height)


def _trends(result: SweepResult, best: list[SweepRun], styles: plots.Styles) -> Iterator[Part]:
    optimal, merit = [run for run in best if run["rank"]], merit_of(result)
    for number, varied in enumerate(result["varied"] if optimal else (), 1):
        if len(varied["values"]) < 2:
            continue
        held = {
            key: value for key, value in optimal[0]["combination"]["values"].items() if key != varied["key"]
        }
        runs = [run for run in optimal if all(run["combination"]["values"][key] == held[key] for key in held)]
        others = ", ".join(f"{key}={value_text(value)}" for key, value in held.items())
        caption = f"{merit.label} at the optimum against {varied['key']}" + (
            f", with {others} as in the {merit.best} run." if held else "."
        )
        yield Figure(
            f"varied_{number}", caption, partial(plots.mass_against_key, runs, varied, merit, styles)
        )


def _inputs(result: SweepResult) -> Iterator[Part]:
    rows: list[list[Content]] = [
        [each["key"], f"{', '.join(map(value_text, each['values']))} {each['unit']}".strip()]
        for each in result["varied"]
    ]
    rows += [[key, value_text(value)] for key, value in result["changes"].items()]
    if rows:
        yield Table("Keys that differ from the case's files", ["Key", "Values"], rows, left=2)
    yield Notes("Assumptions", [*result["dropped"], *result["assumptions"]])
    runs_by_text: dict[str, list[SweepRun]] = {}
    for run in result["runs"]:
        for text in run["warnings"]:
            runs_by_text.setdefault(text, []).append(run)
    warned: list[list[Content]] = [
        [label_of(runs[0]) + (f" and {len(runs) - 1:,} more" if runs[1:] else ""), text]
        for text, runs in list(runs_by_text.items())[:MAX_ROWS]
    ]
    if warned:
        yield Table("Warnings of each run", ["Runs", "Warning"], warned, left=2, folded=True)
    yield Text(
        "Versions: " + ", ".join(f"{name} {version}" for name, version in result["versions"].items()) + "."
    )
