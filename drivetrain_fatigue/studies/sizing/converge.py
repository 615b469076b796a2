"""From a start to a status. `optimal` is said only of a design that the exact model has passed."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from drivetrain_fatigue.checks.base import Constraint, Kind, Priority
from drivetrain_fatigue.design_variables.base import Design
from drivetrain_fatigue.results.design import Status
from drivetrain_fatigue.studies.sizing.feasibility import least_violation
from drivetrain_fatigue.studies.sizing.search import MARGIN, Search

ExactCheck = Callable[[Design], dict[str, float]]  # each constraint's worst value

_FEASIBLE = 1e-4  # near enough for the exact check to take over
_SETTLED = 1e-5  # relative gain in mass under which a restart has found nothing new
_WASTED_MARGIN = 3e-4
_CUSHION = 0.4 * _WASTED_MARGIN  # how far inside a limit to aim, once the search is known to err there
_TRUSTED_SHIFT = 0.2  # a larger one at the start says little of the optimum
_MAX_RESTARTS = 6
_PATIENT_CHECKS = 4  # after these, a design that passes is taken though it wastes some margin
_MAX_CHECKS = 7
_GAINS = (0.5, 3.0)


def converge(search: Search, check: ExactCheck, refresh: Callable[[], None]) -> Status:
    """The last call of `check` is at the search's final design. `refresh` renews the search's model from it."""
    search.record()
    before: dict[str, float] = {}
    for checks in range(1, _MAX_CHECKS + 1):
        status = descend_until_settled(search)
        approximate, exact = search.worst_values(), check(search.design)
        passes = all(each.holds(exact[each.name]) for each in search.constraints)
        is_patient = checks < _PATIENT_CHECKS
        active = [
            each
            for each in search.constraints
            if each.sign * (approximate[each.name] - search.target(each)) > -MARGIN
        ]
        if status == "optimal":
            is_tight = all(each.excess(exact[each.name]) > -_WASTED_MARGIN for each in active)
            if passes and (is_tight or not is_patient):
                return "optimal"
            search.tolerance = min(search.tolerance, 0.1 * MARGIN if passes else 0.01 * MARGIN)
        elif not (status == "infeasible" and is_patient and _may_be_feasible(search, _errors(search, exact))):
            return "not_converged" if passes else status
        if checks < _MAX_CHECKS:
            refresh()
            search.move_to(search.design)
            must_pass, renewed = checks + 1 >= _PATIENT_CHECKS, search.worst_values()
            search.shifts = _cushioned(search, _errors(search, exact), must_pass)
            for each in active if before else ():
                if not np.isclose(renewed[each.name], approximate[each.name], rtol=MARGIN):
                    values = before[each.name], approximate[each.name], exact[each.name]
                    search.shifts[each.name] += _damping(each, *values, must_pass)
            before = exact
    return "not_converged"


def _damping(constraint: Constraint, before: float, foreseen: float, found: float, must_pass: bool) -> float:
    """The shift for a model that is renewed at each check: exact there, but with a slope that may be off.

    Frozen cycles miss how the rollers' moments follow the shaft, so a step overshoots. The last one shows by how much.
    """
    excess = constraint.excess(found)
    if abs(excess) > _TRUSTED_SHIFT or foreseen == before:
        return 0.0
    gain = float(np.clip((found - before) / (foreseen - before), *_GAINS))
    return (excess + must_pass * 0.1 * abs(excess)) / gain - excess


def explore(search: Search, starts: Sequence[Mapping[str, float]]) -> None:
    """Stand at the best of the descents from the current design, and from it with some variables elsewhere."""
    given, ends = search.design, []
    search.record()
    for shares in ({}, *starts):
        moved = {
            free.name: np.full_like(
                given[free.name], free.lower + shares[free.name] * (free.upper - free.lower)
            )
            for free in search.variables
            if free.name in shares
        }
        if moved or not shares:
            search.start_from(given | moved)
            search.descend()
            ends.append((max(search.violation, _FEASIBLE), search.mass, search.design))
    search.move_to(min(ends, key=lambda end: end[:2])[2])


def learn_from_start(search: Search, exact: dict[str, float]) -> None:
    """Shift the limits on lives by what the start's exact rating shows, which often saves a check.

    The search stands at the design that was rated.
    """
    errors = _errors(search, exact)
    for constraint in search.constraints:
        if _errs_in_proportion(constraint) and abs(errors[constraint.name]) < _TRUSTED_SHIFT:
            search.shifts[constraint.name] = errors[constraint.name]


def _errs_in_proportion(constraint: Constraint) -> bool:
    """A life's error is a share of it, whether from fewer samples or from `confidence`."""
    return constraint.priority is Priority.LASTING and constraint.kind is Kind.RATIO


def _errors(search: Search, exact: dict[str, float]) -> dict[str, float]:
    """How much nearer to its limit each constraint is than the search's own model has it, when it is there."""
    errors, worst = {}, search.worst_values()
    for constraint in search.constraints:
        true, approximate = exact[constraint.name], worst[constraint.name]
        scale = (
            constraint.limit / true
            if _errs_in_proportion(constraint) and 0.5 * approximate < true < 2.0 * approximate
            else 1.0
        )
        errors[constraint.name] = constraint.sign * (true - approximate) * scale
    return errors


def _cushioned(search: Search, errors: dict[str, float], must_pass: bool) -> dict[str, float]:
    """An error moves with the design, so the next check would miss half the time. The last must not."""
    shifts = dict(errors)
    for constraint in filter(_errs_in_proportion, search.constraints):
        surprise = abs(errors[constraint.name] - search.shifts[constraint.name])
        shifts[constraint.name] += min(surprise, (6.0 if must_pass else 1.0) * _CUSHION)
    return shifts


def _may_be_feasible(search: Search, shifts: dict[str, float]) -> bool:
    """Whether the search's own error, now known, could be all that stood in its way."""
    error = max(abs(shift - search.shifts[name]) for name, shift in shifts.items())
    return search.violation <= 3.0 * error


def descend_until_settled(search: Search) -> Status:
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
