"""Loads on the shaft that are not linear in the hub's. They are further rows of a run, in which stress is linear."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

import numpy as np

from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.bearings.rows import at_samples
from drivetrain_fatigue.physics.shaft.condensed import support_loads
from drivetrain_fatigue.physics.shaft.fatigue.stations import is_clamped_by_curves
from drivetrain_fatigue.physics.shaft.influence import influence, support_load_count
from drivetrain_fatigue.physics.shaft.stress import clamping_force

if TYPE_CHECKING:
    from drivetrain_fatigue.physics.bearings.rollers.exact import RollerRating
    from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem


class NonlinearLoads(Protocol):
    """Gives the rows (n, samples) of the run with this number and block. It must pickle, to reach a worker."""

    def __call__(self, run: int, block: np.ndarray) -> np.ndarray: ...


@dataclass(frozen=True)
class ZeroLoads:
    count: int = 0

    def __call__(self, run: int, block: np.ndarray) -> np.ndarray:
        return np.zeros((self.count, block.shape[1]))


@dataclass(frozen=True)
class ClampingLoad:
    """What a tapered pair's induced forces and preload add to the span, in N, from the reactions' `influence`."""

    arrangement: Arrangement
    influence: np.ndarray

    def __call__(self, run: int, block: np.ndarray) -> np.ndarray:
        return clamping_force(self.arrangement, at_samples(self.influence, block), {})[None]


@dataclass(frozen=True)
class RollerLoads:
    """The solved reactions less those of the beam's nominal springs, at one `end` of the rollers' play.

    `solved` holds, by run, what `RollerSystem.solve_block` has already given. Other runs are solved again.
    """

    system: "RollerSystem"
    end: int
    solved: Mapping[int, np.ndarray] = field(default_factory=dict)

    @classmethod
    def of(cls, system: "RollerSystem", end: int, rating: "RollerRating | None") -> "RollerLoads":
        """With the solutions that a rating of the same design has kept."""
        return cls(system, end, {run: own[end] for run, own in enumerate(rating.solutions if rating else ())})

    def solution(self, run: int, block: np.ndarray, samples: slice) -> tuple[np.ndarray, np.ndarray]:
        """The displacements and the loads on the rollers, at these samples of the run's whole block."""
        if run not in self.solved:
            return self.system.solve_block(block[:, samples], self.end)
        displacements, loads = self.solved[run][..., samples].astype(float)
        return displacements, loads

    def __call__(self, run: int, block: np.ndarray) -> np.ndarray:
        return support_loads(self.system.arrangement, *self.solution(run, block, slice(block.shape[1])))


def of_the_beam_alone(arrangement: Arrangement, values: Values, features: tuple[str, ...]) -> NonlinearLoads:
    """Exact for bearings with curves. Bearings with rollers are left as their nominal springs."""
    if is_clamped_by_curves(arrangement):
        return ClampingLoad(arrangement, influence(arrangement, values, features))
    return ZeroLoads(support_load_count(arrangement))
