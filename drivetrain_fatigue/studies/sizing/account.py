"""The bookkeeping that our driver and WISDEM's share: the path that a search took, and where it ended."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from drivetrain_fatigue.errors import Caution
from drivetrain_fatigue.results.design import ActiveBound, DesignResult

MOVED_START = "start_outside_bounds"
_PASSES = 2e-5  # a violation of the optimiser's targets, which stand this far inside the limits
Entries = Mapping[str, np.ndarray]  # of each design variable, by the driver's name for it


@dataclass(frozen=True)
class Iterate:
    design: dict[str, np.ndarray]
    mass: float
    worst: dict[str, float]
    objective: float = 0.0  # less is better
    violation: float = 0.0


@dataclass(frozen=True)
class Bounds:
    """Of one design variable, in its own unit."""

    name: str  # the driver's
    key: str  # the result's
    lower: Any  # a number, or one for each entry
    upper: Any
    tolerance: float  # an entry this near a bound is on it
    held: tuple[int, ...] = ()  # entries that do not move


@dataclass(frozen=True)
class OnBound:
    bounds: Bounds
    column: int  # among all the variables' entries
    written: ActiveBound


@dataclass
class History:
    """The designs that a search has accepted."""

    steps: list[Iterate] = field(default_factory=list)

    def is_new(self, design: Entries) -> bool:
        return not self.steps or not all(
            np.array_equal(design[name], self.steps[-1].design[name]) for name in design
        )

    def add(self, step: Iterate) -> bool:
        """False for a step that could not be rated, which is left out."""
        is_finite = bool(np.isfinite([step.mass, step.objective, *step.worst.values()]).all())
        self.steps += [step] * is_finite
        return is_finite

    def best(self) -> Iterate:
        """The lightest of those that pass, or else the one that is nearest to passing."""
        return min(self.steps, key=lambda step: (max(step.violation, _PASSES), step.objective))


def on_bounds(design: Entries, bounds: Iterable[Bounds]) -> Iterator[OnBound]:
    column = 0
    for variable in bounds:
        entries = design[variable.name]
        for index, entry in enumerate(entries):
            for side, limits in (("lower", variable.lower), ("upper", variable.upper)):
                limit = float(np.broadcast_to(limits, entries.shape)[index])
                if abs(entry - limit) <= variable.tolerance and index not in variable.held:
                    name = variable.key + (f"[{index}]" if len(entries) > 1 else "")
                    yield OnBound(variable, column + index, {"name": name, "side": side, "value": limit})
        column += len(entries)


def moved_start(given: Entries, inside: Entries, bounds: Iterable[Bounds]) -> list[Caution]:
    return [
        Caution(MOVED_START, f"The start's {variable.key} is outside its bounds, and was moved inside.")
        for variable in bounds
        if not np.array_equal(given[variable.name], inside[variable.name])
    ]


def written(design: Entries, bounds: Iterable[Bounds]) -> dict[str, Any]:
    return {variable.key: design[variable.name].squeeze().tolist() for variable in bounds}


def add_account(
    result: DesignResult, history: History, end: Entries, bounds: list[Bounds], evaluations: int, message: str
) -> None:
    """Give the result its active bounds, its optimiser's account and its history. Its prices are left empty."""
    result["active_bounds"] = [entry.written for entry in on_bounds(end, bounds)]
    result["prices"] = []
    result["optimizer"] = {
        "iterations": len(history.steps) - 1,
        "evaluations": evaluations,
        "message": message,
    }
    result["history"] = [
        {"mass": step.mass, "design": written(step.design, bounds), "constraints": step.worst}
        for step in history.steps
    ]
