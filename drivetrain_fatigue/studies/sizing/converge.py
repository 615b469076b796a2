"""From a start to a status. `optimal` is said only of a design that the exact model has passed."""

from collections.abc import Callable

import numpy as np

from drivetrain_fatigue.design_variables.base import Design
from drivetrain_fatigue.results.design import (
    Status,
)
from drivetrain_fatigue.studies.sizing.feasibility import least_violation
from drivetrain_fatigue.studies.sizing.search import MARGIN, Search

ExactCheck = Callable[[Design], dict[str, float]]  # each constraint's worst value

_FEASIBLE = 1e-4  # near enough for the exact check to take over
_SETTLED = 1e-5  # relative gain in mass under which a restart has found nothing new
_WASTED_MARGIN = 3e-4
_MAX_RESTARTS = 6
_MAX_CHECKS = 4


def converge(search: Search, check: ExactCheck, refresh: Callable[[], None]) -> Status:
    """The last call of `check` is at the search's final design. `refresh` renews the search's model from it."""
    search.record()
    for checks_left in reversed(range(_MAX_CHECKS)):
        status = _descend_until_settled(search)
        approximate, exact = search.worst_values(), check(search.design)
        passes = all(each.holds(exact[each.name]) for each in search.constraints)
        if status == "optimal":
            is_tight = all(
                each.excess(exact[each.name]) > -_WASTED_MARGIN
                for each in search.constraints
                if each.sign * (approximate[each.name] - search.target(each)) > -MARGIN
            )
            if passes and (is_tight or not checks_left):
                return "optimal"
            search.tolerance = min(search.tolerance, 0.1 * MARGIN if passes else 0.01 * MARGIN)
        elif not (
            status == "infeasible" and checks_left and _may_be_feasible(search, _errors(search, exact))
        ):
            return "not_converged" if passes else status
        if checks_left:
            refresh()
            search.move_to(search.design)
            search.shifts = _errors(search, exact)
    return "not_converged"


def _errors(search: Search, exact: dict[str, float]) -> dict[str, float]:
    """How much nearer to its limit each constraint is than the search's own model has it."""
    approximate = search.worst_values()
    return {each.name: each.sign * (exact[each.name] - approximate[each.name]) for each in search.constraints}


def _may_be_feasible(search: Search, shifts: dict[str, float]) -> bool:
    """Whether the search's own error, now known, could be all that stood in its way."""
    error = max(abs(shift - search.shifts[name]) for name, shift in shifts.items())
    return search.violation <= 3.0 * error


def _descend_until_settled(search: Search) -> Status:
    """SLSQP can stop early in a flat valley or claim a false success, so it is restarted until it stays put."""
    settled_mass = np.inf
    for _ in range(_MAX_RESTARTS):
        succeeded = search.descend()
        out_of_iterations = search.hit_iteration_limit
        if search.violation <= _FEASIBLE:
            # From a point that SLSQP has already accepted, a failed line search only says that it is stuck there.
            if abs(search.mass - settled_mass) <= _SETTLED * search.mass:
                return "optimal"
            settled_mass = search.mass if succeeded else np.inf
        else:
            settled_mass = np.inf
            if not _find_feasible(search):
                return "infeasible"
        if out_of_iterations:
            break
    return "not_converged"


def _find_feasible(search: Search) -> bool:
    """Look near the best design so far, and then from the stoutest one that the bounds allow."""
    largest = {free.name: np.full_like(search.design[free.name], free.upper) for free in search.variables}
    stoutest = search.held_to(largest, lambda variable: variable.stoutest)
    nearest = min(
        search.history.steps,
        key=lambda step: sum(max(each.excess(step.worst[each.name]), 0) for each in search.constraints),
    )
    found = []
    for start in (nearest.design, stoutest):
        search.move_to(start)
        least_violation(search)
        if search.violation <= _FEASIBLE:
            return True
        found.append((search.violation, search.design))
    search.move_to(min(found, key=lambda each: each[0])[1])
    search.record()
    return False
