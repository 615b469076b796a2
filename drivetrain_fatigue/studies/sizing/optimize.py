"""Finding the lightest design, on loads that have been read."""

import contextlib
from dataclasses import replace

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.inputs.analysis import MERIT_FIGURE
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.parallel.stopping import STOPPED, stop_requested, stoppable
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.progress import Progress
from drivetrain_fatigue.studies.rating.clusters import clusters_of
from drivetrain_fatigue.studies.rating.describe import summary
from drivetrain_fatigue.studies.rating.exact import EXACT
from drivetrain_fatigue.studies.rating.model import assembly_chain
from drivetrain_fatigue.studies.rating.rated import RatedDesign
from drivetrain_fatigue.studies.rating.result import Outcome, result_of
from drivetrain_fatigue.studies.refusals import (
    refuse_to_optimize,
)
from drivetrain_fatigue.studies.sizing.account import add_account, moved_start
from drivetrain_fatigue.studies.sizing.confidence import confidence_cost
from drivetrain_fatigue.studies.sizing.converge import converge, explore, learn_from_start
from drivetrain_fatigue.studies.sizing.prices import prices
from drivetrain_fatigue.studies.sizing.remedies import remedies, remedy_caution
from drivetrain_fatigue.studies.sizing.sampling import search_loads
from drivetrain_fatigue.studies.sizing.search import Search, Stopped
from drivetrain_fatigue.studies.sizing.whole_rollers import whole_rollers


def optimize_design(case: Case, loads: LoadSet, progress: Progress = None) -> Outcome:
    refuse_to_optimize(case)
    stand_in = (clusters_of if case.arrangement.roller_bearings else search_loads)(case, loads)
    search = Search(
        assembly_chain(case, loads, stand_in),
        replace(case.analysis, variables=case.variables),
        case.constraints,
        progress,
        case.surroundings.objective,
    )
    return run_search(search, RatedDesign(case, loads))


def run_search(search: Search, rated: RatedDesign) -> Outcome:
    """Optimise from the design that the case gives, and describe the end."""
    rated.refuse_misfits()
    rated.run({})
    start, given = summary(rated, rated.routine), search.design

    def refresh() -> None:
        for key in dict.fromkeys(constraint.check for constraint in search.constraints):
            if key in EXACT and (renew := EXACT[key].refresh):
                renew(rated, search.model)

    refresh()
    learn_from_start(search, start["constraints"])
    search.start_from(given)
    moved = moved_start(given, search.design, search.bounds)
    if search.progress:
        search.progress(f"Optimising {sum(map(len, given.values()))} variables")

    try:
        with stoppable():
            if starts := rated.case.surroundings.other_starts:
                explore(search, starts)
            status = converge(search, rated.check, refresh)
    except Stopped:
        status, search.message = "not_converged", STOPPED
        search.move_to(search.history.best().design)
        rated.check(search.design)
    result, design = result_of(rated, status), search.design
    result["timing"]["optimize_s"] = search.seconds
    result["warnings"] += moved
    result["start"] = start
    add_account(result, search.history, design, search.bounds, int(search.evaluations), search.message)
    if search.objective != MERIT_FIGURE:
        for written, step in zip(result["history"], search.history.steps, strict=True):
            written["objective"] = step.objective
    if status == "optimal":
        result["prices"] = prices(search)
        with contextlib.suppress(Stopped):
            if cost := confidence_cost(search, rated):
                result["sampling"]["confidence_cost"] = cost
    if status == "infeasible":
        result["remedies"] = remedies(search, rated.case)
        result["warnings"].append(remedy_caution(result["remedies"]))
    if rated.case.arrangement.roller_bearings and search.message != STOPPED and not stop_requested():
        with contextlib.suppress(Stopped):
            result["whole_rollers"] = whole = whole_rollers(search, rated, status == "optimal")
            if whole["broken"] and status == "optimal":
                broken = ", ".join(whole["broken"])
                result["warnings"].append(
                    Caution("whole_rollers_fail", f"With whole rollers, {broken} fails.")
                )
    return Outcome(rated.case.with_design(design), result, rated=rated)
