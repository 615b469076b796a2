"""Sizing the assembly, and the bedplate where asked, between analyses of the turbine around it."""

import gc
from dataclasses import replace
from pathlib import Path

import numpy as np

from drivetrain_fatigue.components.nacelle import NACELLE_VARIABLES
from drivetrain_fatigue.errors import has_code
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.parallel.stopping import stop_requested, stoppable
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.results.design import (
    DesignResult,
)
from drivetrain_fatigue.results.turbine import TurbineFigures
from drivetrain_fatigue.studies.rating.result import Outcome
from drivetrain_fatigue.studies.sizing.account import (
    MOVED_START,
)
from drivetrain_fatigue.studies.sizing.optimize import optimize_design
from drivetrain_fatigue.studies.sizing.selection import SOME_ROWS_TRIED, size_assembly
from drivetrain_fatigue.studies.turbine.analysis import analysed_turbine, rebuilt, resolved
from drivetrain_fatigue.studies.turbine.nacelle import exploring, is_sized, with_nacelle, with_sized_nacelle
from drivetrain_fatigue.studies.turbine.result import with_turbine
from drivetrain_fatigue.wisdem_adapter.reuse import Memory
from drivetrain_fatigue.wisdem_adapter.turbine import Turbine

_MAX_ROUNDS = 6
_NACELLE_SETTLED = 1e-3  # the weights on the bedplate give little of its stress
_SETTLED = 1e-5  # relative; under the margin that the optimiser leaves


def optimize_alone(
    case: Case,
    loads: LoadSet,
    folder: Path,
    progress: Progress,
    memory: Memory | None = None,
    with_files: bool = True,
) -> Outcome:
    """What WISDEM derives from the shaft, such as a direct-drive generator's mass, can take several rounds."""
    turbine = analysed_turbine(case, loads, folder, progress, memory=memory)
    start, current = turbine.figures(), exploring(with_nacelle(resolved(turbine), turbine, loads))
    start |= _posed(current, turbine)
    results: list[DesignResult] = []
    with stoppable():
        for round_ in range(1, _MAX_ROUNDS + 1):
            outcome = (optimize_design if results else size_assembly)(current, loads, progress)
            results.append(outcome.result)
            sized, documents = outcome.case, with_sized_nacelle(outcome.case)
            if _chosen_rows(sized) != _chosen_rows(turbine.case):
                turbine = analysed_turbine(
                    rebuilt(case, documents, turbine.known()), loads, folder, progress, memory=turbine.memory
                )
            else:
                if progress:
                    progress("Analysing the whole turbine at that design")
                turbine.run({free.name: sized.values[free.name] for free in sized.variables})
            current = with_nacelle(resolved(turbine, documents), turbine, loads)
            moved = _moved(sized, current)
            if round_ == _MAX_ROUNDS or not moved or stop_requested() or results[-1]["status"] != "optimal":
                break
            outcome = replace(outcome, rated=None)  # it holds every sample's solution
            gc.collect()
    result = _of_all_rounds(results)
    result["start"]["turbine"], result["turbine"] = start, _posed(current, turbine)
    if moved and result["status"] == "optimal":
        result["status"] = "not_converged"
        result["optimizer"]["message"] = (
            f"WISDEM's {', '.join(moved)} still moved after {len(results)} rounds"
        )
    return with_turbine(
        Outcome(replace(sized, documents=documents), result, rated=outcome.rated), turbine, with_files
    )


def _chosen_rows(case: Case) -> list[str | None]:
    return [bearing.datasheet.designation for bearing in case.arrangement.bearings]


def _posed(case: Case, turbine: Turbine) -> TurbineFigures:
    if not is_sized(case):
        return {}
    merit = case.surroundings.objective
    return {
        "merit_figures": {f"drivese.{merit}": float(turbine.of_the_nacelle(merit)[0])},
        "design_variables": {
            free.key: free.variable.written(case.values[free.name]) for free in case.variables
        },
    }


def _moved(before: Case, after: Case) -> list[str]:
    return [
        name
        for name, value in after.values.items()
        if name != "remaining_mass"
        and np.abs(value - before.values[name]).max()
        > (_NACELLE_SETTLED if name in NACELLE_VARIABLES else _SETTLED) * np.abs(value).max()
    ]


def _of_all_rounds(results: list[DesignResult]) -> DesignResult:
    first, last = results[0], results[-1]
    history = first["history"] + [step for each in results[1:] for step in each["history"][1:]]
    evaluations = sum(each["optimizer"]["evaluations"] for each in results)
    starts = [text for text in first["warnings"] if has_code(text, MOVED_START, SOME_ROWS_TRIED)]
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
