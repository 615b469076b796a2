"""Picking actual catalogue rows, starting from the optimum on the fitted curves."""

import itertools
import math
from dataclasses import dataclass, replace

from drivetrain_fatigue.errors import Caution, InputError
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.inputs.catalogue import CatalogueRow
from drivetrain_fatigue.inputs.documents import SECTION
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.design import (
    RatedBearing,
    RowTrial,
)
from drivetrain_fatigue.studies.rating.result import Outcome
from drivetrain_fatigue.studies.sizing.optimize import optimize_design

MAX_TRIALS = 40
SOME_ROWS_TRIED = "some_rows_tried"
_ROWS_FOR_EACH_BEARING = 40


@dataclass(frozen=True)
class _Choice:
    bearing: str
    designation: str
    mass: float
    distance: float  # from the continuous optimum, in logarithms of bore and rating


def size_assembly(case: Case, loads: LoadSet, progress: Progress = None) -> Outcome:
    """The lightest assembly: on the curves, or with rows of the catalogue where the case asks for them."""
    to_pick = _bearings_to_pick(case)
    continuous = optimize_design(case, loads, progress)
    return _select(continuous, loads, to_pick, progress) if to_pick else continuous


def _bearings_to_pick(case: Case) -> dict[Bearing, list[CatalogueRow]]:
    if case.catalogue is None or case.section["catalogue"]["use"] != "select":
        return {}
    free = [bearing for bearing in case.arrangement.bearings if bearing.datasheet.bore is None]
    rows = {
        bearing: case.catalogue.rows_of(bearing.type)
        for bearing in free
        if case.catalogue.rows_of(bearing.type)
    }
    place = case.documents.modeling.place / SECTION
    if free and not rows:
        kinds = " or ".join(dict.fromkeys(bearing.type.name for bearing in free))
        (place / "catalogue.file").refuse(f"has no row of type {kinds} to select. Check the bearings' types.")
    for bearing in rows:
        for key in case.section["bearings"].get(bearing.name, {}).keys() & {"C", "width", "bare_mass"}:
            (place / "bearings" / bearing.name / key).refuse(
                "would override every row of the catalogue. Remove it."
            )
    return rows


def _choices(bearing: Bearing, rows: list[CatalogueRow], optimum: RatedBearing) -> list[_Choice]:
    choices = [
        _Choice(
            bearing.name,
            row["designation"],
            row["bare_mass"] * bearing.housing_factor
            if bearing.datasheet.mass is None
            else bearing.datasheet.mass,
            math.hypot(math.log(row["bore"] / optimum["bore"]), math.log(row["C"] / optimum["C"])),
        )
        for row in rows
    ]
    return sorted(choices, key=lambda choice: choice.distance)


def _rank(outcome: Outcome) -> tuple[bool, float]:
    """Feasible designs by mass, then the others by how badly they fail."""
    result = outcome.result
    broken = [
        abs(each["value"] - each["limit"]) for each in result["checks"] if each["name"] in result["broken"]
    ]
    return bool(broken), sum(broken) or result["mass"]["total"]


def _with_rows(case: Case, designations: dict[str, str]) -> Case:
    """A row's rollers are inferred from its ratings, in place of the optimum's."""
    changes: dict[str, str | None] = {
        f"bearings.{key}.designation": name for key, name in designations.items()
    }
    for bearing in case.arrangement.roller_bearings:
        if bearing.name in designations:
            sized = ("diameter", "length", "contact_angle", "count", "pitch_diameter")
            changes |= {f"bearings.{bearing.name}.rollers.{key}": None for key in sized}
    return case.with_changes(changes)


def _select(
    continuous: Outcome, loads: LoadSet, rows: dict[Bearing, list[CatalogueRow]], progress: Progress
) -> Outcome:
    """Nearest rows first. Those that alone outweigh the best assembly so far cannot win, and are skipped."""
    reference = continuous.result
    choices = [_choices(bearing, own, reference["bearings"][bearing.name]) for bearing, own in rows.items()]
    combinations = itertools.product(*(each[:_ROWS_FOR_EACH_BEARING] for each in choices))
    trials: list[RowTrial] = []
    best, seconds = None, reference["timing"]["optimize_s"]
    refusal: InputError | None = None
    is_exhaustive = max(map(len, choices)) <= _ROWS_FOR_EACH_BEARING
    for combination in sorted(combinations, key=lambda picks: sum(pick.distance for pick in picks)):
        if (
            best
            and not best.result["broken"]
            and sum(pick.mass for pick in combination) >= best.result["mass"]["total"]
        ):
            continue
        if len(trials) == MAX_TRIALS:
            is_exhaustive = False
            break
        names = {pick.bearing: pick.designation for pick in combination}
        try:
            trial = optimize_design(_with_rows(continuous.case, names), loads)
        except InputError as error:
            if not any(bearing.rollers for bearing in rows):
                raise
            refusal = error  # no rollers give a row its ratings, or they are crushed
            continue
        status, mass = trial.result["status"], trial.result["mass"]["total"]
        trials.append({"rows": names, "status": status, "mass": mass, "broken": trial.result["broken"]})
        seconds += trial.result["timing"]["optimize_s"]
        if progress:
            progress(f"  {' + '.join(names.values())}: {status}, {mass / 1e3:.2f} t")
        best = min(best or trial, trial, key=_rank)

    if best is None:
        raise InputError(f"No row of the catalogue can be rated by its rollers. The last one: {refusal}")
    result = best.result.copy()
    result["start"], result["inputs"] = reference["start"], reference["inputs"]
    result["timing"] = {"optimize_s": seconds}
    result["selection"] = {
        "continuous_status": reference["status"],
        "continuous_mass": reference["mass"]["total"],
        "continuous_bores": {name: each["bore"] for name, each in reference["bearings"].items()},
        "extra_mass": result["mass"]["total"] - reference["mass"]["total"],
        "exhaustive": is_exhaustive,
        "trials": trials,
    }
    if not is_exhaustive:
        result["warnings"].append(
            Caution(
                SOME_ROWS_TRIED,
                f"Only the {len(trials)} choices of rows nearest the continuous optimum were tried.",
            )
        )
    return replace(best, result=result)
