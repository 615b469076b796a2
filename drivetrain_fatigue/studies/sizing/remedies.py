"""Which bound or fixed value stands most in the way, where no design passes."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import linprog

from drivetrain_fatigue.checks.base import Kind
from drivetrain_fatigue.design_variables import DESIGN_VARIABLES
from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.inputs.case import Case
from drivetrain_fatigue.results.design import Remedy
from drivetrain_fatigue.studies.sizing.account import on_bounds
from drivetrain_fatigue.studies.sizing.search import Search

# Beside the design variables that are off, these are an engineer's to choose. Loads and requirements are not.
_CHOICES = {
    "L_generator": ("generator.length", "m"),
    "gearbox_offset": ("shaft.gearbox_offset", "m"),
    "lss_Xy": ("the shaft's yield strength", "Pa"),
}
_STEP = 1e-3  # scaled; the linear programme may move this far
_TRIED = 0.1  # each candidate is judged by what this relative change would cure
_NEGLIGIBLE = 1e-3  # of the violation
_MOST = 3


def remedies(search: Search, case: Case) -> list[Remedy]:
    """The best first, from the multipliers at the design that breaks the constraints least."""
    multipliers = _multipliers(search)
    violation = sum(
        constraint.priority.value * excess.max(initial=0.0)
        for constraint, excess in zip(search.constraints, search.excesses(), strict=True)
    )
    if multipliers is None or not violation > 0:
        return []
    found: list[Remedy] = []
    for name, kind, value, unit, slope in (
        *_bounds(search, multipliers),
        *_fixed_values(search, case, multipliers),
        *_limits(search, multipliers),
    ):
        if (cures := _TRIED * abs(slope * value) / violation) > _NEGLIGIBLE:
            found.append(
                {
                    "name": name,
                    "kind": kind,
                    "change": "raise" if slope < 0 else "lower",
                    "value": value,
                    "unit": unit,
                    "share_cured": float(cures),
                }
            )
    return sorted(found, key=lambda remedy: -remedy["share_cured"])[:_MOST]


def remedy_caution(found: list[Remedy]) -> Caution:
    def words(remedy: Remedy) -> str:
        return f"{remedy['change']} {remedy['name']} from {remedy['value']:.4g} {remedy['unit']}".rstrip()

    if not found:
        return Caution(
            "remedy", "No design passes, and no one bound or fixed value would help. Try other bearing types."
        )
    best, *others = found
    free = ", or let it vary" if best["kind"] == "variable" else ""
    rest = f" Next best: {'; '.join(map(words, others))}." if others else ""
    return Caution("remedy", f"No design passes. It would help most to {words(best)}{free}.{rest}")


_Candidate = tuple[str, str, float, str, float]  # name, kind, value, unit, and the violation's slope by it


def _multipliers(search: Search) -> list[np.ndarray] | None:
    """How the least violation grows with each value of each constraint, when the design may follow."""
    excesses, space = search.excesses(), search.space
    sizes, vector = [len(excess) for excess in excesses], space.vector(search.design)
    rows = np.hstack(
        [space.by_vector(np.vstack(search.gradients()[1])), -np.repeat(np.eye(len(sizes)), sizes, axis=0)]
    )
    if not np.isfinite(rows).all() or not np.isfinite(search.violation):
        return None
    solved = linprog(
        [*np.zeros(len(vector)), *(constraint.priority.value for constraint in search.constraints)],
        rows,
        -np.concatenate(excesses),
        bounds=[*np.clip(space.bounds - vector[:, None], -_STEP, _STEP), *[(0.0, None)] * len(sizes)],
    )
    return np.split(-solved.ineqlin.marginals, np.cumsum(sizes)[:-1]) if solved.success else None


def _slopes(search: Search, multipliers: list[np.ndarray], inputs: list[str] | None = None) -> np.ndarray:
    return np.concatenate(multipliers) @ np.vstack(search.gradients(inputs)[1])


def _bounds(search: Search, multipliers: list[np.ndarray]) -> Iterator[_Candidate]:
    """One bound serves all of a variable's entries."""
    slopes, totals = _slopes(search, multipliers), dict[tuple[str, str], float]()
    for entry in on_bounds(search.design, search.bounds):
        side, slope = entry.written["side"], float(slopes[entry.column])
        if (slope < 0) == (side == "upper"):
            totals[entry.bounds.name, side] = totals.get((entry.bounds.name, side), 0.0) + slope
    variables = {free.name: free for free in search.variables}
    for (name, side), slope in totals.items():
        free = variables[name]
        yield f"{free.key}.{side}_bound", "bound", getattr(free, side), free.variable.unit, slope


def _fixed_values(search: Search, case: Case, multipliers: list[np.ndarray]) -> Iterator[_Candidate]:
    named = {variable.name: (variable.key, variable.unit) for variable in DESIGN_VARIABLES}
    named |= dict(case.surroundings.choices) | _CHOICES
    fixed = [name for name in named if name in search.model and name not in search.space.names]
    slopes = iter(_slopes(search, multipliers, fixed))
    for name in fixed:
        (key, unit), entries = named[name], search.model[name].tolist()
        kind = "variable" if any(variable.name == name for variable in DESIGN_VARIABLES) else "value"
        for index, value in enumerate(entries):
            yield key + (f"[{index}]" if len(entries) > 1 else ""), kind, value, unit, float(next(slopes))


def _limits(search: Search, multipliers: list[np.ndarray]) -> Iterator[_Candidate]:
    """Limits on the room that the design takes."""
    for constraint, own in zip(search.constraints, multipliers, strict=True):
        if constraint.kind is Kind.LENGTH and constraint.price:
            value = constraint.price.value or constraint.limit
            slope = -constraint.sign * constraint.price.limit_per_unit * float(own.sum())
            yield f"the {constraint.price.quantity}", "limit", value, constraint.price.unit, slope
