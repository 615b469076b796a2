"""Sizing the assembly alone, between analyses of the turbine around it."""

from pathlib import Path

import numpy as np
import openmdao.api as om

from drivetrain_fatigue.design_variables.base import Design
from drivetrain_fatigue.errors import Caution, has_code
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.design import (
    DesignResult,
)
from drivetrain_fatigue.studies.rating.model import assembly_problem, worst_values
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.result import Outcome
from drivetrain_fatigue.studies.sizing.account import (
    MOVED_START,
)
from drivetrain_fatigue.studies.sizing.optimize import optimize_design, run_search
from drivetrain_fatigue.studies.sizing.sampling import search_loads
from drivetrain_fatigue.studies.sizing.search import Search
from drivetrain_fatigue.studies.sizing.selection import SOME_ROWS_TRIED, size_assembly
from drivetrain_fatigue.studies.turbine.analysis import analysed_turbine, rebuilt, resolved
from drivetrain_fatigue.studies.turbine.result import with_turbine
from drivetrain_fatigue.wisdem_adapter.layout import NOSE_LENGTH, NoseRoom

_MAX_ROUNDS = 6
_TIGHTER_BOUNDS = "bounds_for_the_nose"
_SETTLED = 1e-5  # relative; under the margin that the optimiser leaves


def optimize_alone(case: Case, loads: LoadSet, folder: Path, progress: Progress) -> Outcome:
    """A direct-drive generator's mass follows the shaft's diameter, so that layout takes several rounds."""
    turbine = analysed_turbine(case, loads, folder, progress)
    start, current = turbine.figures(), resolved(turbine)
    results: list[DesignResult] = []
    for _ in range(_MAX_ROUNDS):
        outcome = (_without_picking_rows if results else size_resolved)(current, loads, progress)
        results.append(outcome.result)
        sized = outcome.case
        if sized.section["bearings"] != turbine.case.section["bearings"]:  # rows of a catalogue were picked
            turbine = analysed_turbine(
                rebuilt(case, sized.documents, turbine.known()), loads, folder, progress
            )
        else:
            if progress:
                progress("Analysing the whole turbine at that design")
            turbine.run({each.name: sized.values[each.name] for each in sized.analysis.variables})
        current = resolved(turbine, sized.documents)
        moved = _moved(sized, current)
        if not moved:
            break
    result = _of_all_rounds(results)
    result["start"]["turbine"] = start
    if moved and result["status"] == "optimal":
        result["status"] = "not_converged"
        result["optimizer"]["message"] = f"WISDEM's {', '.join(moved)} still moved after {_MAX_ROUNDS} rounds"
    return with_turbine(Outcome(sized, result), turbine)


def _moved(before: Case, after: Case) -> list[str]:
    return [
        name
        for name, value in after.values.items()
        if np.abs(value - before.values[name]).max() > _SETTLED * np.abs(value).max()
    ]


def _of_all_rounds(results: list[DesignResult]) -> DesignResult:
    first, last = results[0], results[-1]
    history = first["history"] + [step for each in results[1:] for step in each["history"][1:]]
    evaluations = sum(each["optimizer"]["evaluations"] for each in results)
    starts = [
        text for text in first["warnings"] if has_code(text, MOVED_START, SOME_ROWS_TRIED, _TIGHTER_BOUNDS)
    ]
    result = first | last
    result["start"], result["history"] = first["start"], history
    result["inputs"] = last["inputs"] | {"changes": first["inputs"]["changes"]}
    result["warnings"] = list(dict.fromkeys(last["warnings"] + starts))
    result["timing"] = {"optimize_s": sum(each["timing"]["optimize_s"] for each in results)}
    result["optimizer"] = last["optimizer"] | {
        "iterations": len(history) - 1,
        "evaluations": evaluations,
        "rounds": len(results),
    }
    return result


def size_resolved(case: Case, loads: LoadSet, progress: Progress = None) -> Outcome:
    """`size_assembly`, kept to designs that WISDEM's layout can hold. It does not run WISDEM."""
    if not case.arrangement.direct_drive:
        return size_assembly(case, loads, progress)
    outcome = _without_picking_rows(case, loads, progress)
    is_free = any(bearing.datasheet.bore is None for bearing in case.arrangement.bearings)
    if case.catalogue and case.section["catalogue"]["use"] == "select" and is_free:
        return _select_rows(outcome, loads, progress)
    return outcome


def _without_picking_rows(case: Case, loads: LoadSet, progress: Progress) -> Outcome:
    if not case.arrangement.direct_drive:
        return optimize_design(case, loads, progress)
    sample = search_loads(case, loads)
    search = Search(_with_nose(case, sample), case.analysis, (*case.constraints, NOSE_LENGTH), progress)
    search.problem.setup(mode="fwd")
    exact = search.problem if sample is loads else _with_nose(case, loads).setup()
    return run_search(search, _ModelWithNose(case, loads, exact))


def _with_nose(case: Case, loads: LoadSet) -> om.Problem:
    problem = assembly_problem(case, loads)
    room = problem.model.add_subsystem("nose_room", NoseRoom(), promotes=["*"])
    room.start_values = case.values
    return problem


class _ModelWithNose(RatedDesign):
    def check(self, design: Design) -> dict[str, float]:
        return super().check(design) | worst_values(self._problem, [NOSE_LENGTH])


def _select_rows(continuous: Outcome, loads: LoadSet, progress: Progress) -> Outcome:
    """The row search knows no nose, so bounds stand in for it, with room for bearings a quarter wider."""
    case, bearings = continuous.case, continuous.result["bearings"]
    free = {each.name: each for each in case.analysis.variables}
    longest = {"L_h1": max(float(case.values["L_h1"]), 0.625 * bearings["mb1"]["width"])}
    longest["L_12"] = (
        float(case.values["L_generator"]) - 0.5 * longest["L_h1"] - 0.3125 * bearings["mb2"]["width"]
    )
    bounds = {
        f"design_variables.drivetrain.{free[name].key}.upper_bound": max(length, free[name].lower)
        for name, length in longest.items()
        if name in free and length < free[name].upper
    }
    outcome = size_assembly(case.with_changes(bounds), loads, progress)
    outcome.result["start"] = continuous.result["start"]
    if bounds:
        outcome.result["warnings"].append(
            Caution(
                _TIGHTER_BOUNDS,
                "To keep MB2 on the nose, rows were picked with the lengths bounded more tightly.",
            )
        )
    return outcome
