"""From a run's samples to the bearings' loads and damage: linear on curves, and solved with rollers.

A row's damage is the sum of revolutions times (P over the row's share of the rating)^p, so it holds no load
rating. With rollers, P is ISO/TS 16281's reference load. A map can be sent to a worker.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.physics.arrangement import Arrangement, Layout
from drivetrain_fatigue.physics.bearings.rollers.damage import block_damage
from drivetrain_fatigue.physics.bearings.rollers.system import RollerSystem
from drivetrain_fatigue.physics.bearings.rows import (
    RollingRow,
    at_samples,
    equivalent_loads,
    radial_and_axial,
)
from drivetrain_fatigue.physics.life.rating import weibull_slope
from drivetrain_fatigue.physics.shaft.springs import X


@dataclass(frozen=True)
class MappedLoads:
    forces: np.ndarray  # of the shaft: bearings by (x, y, z) by samples
    per_turn: np.ndarray  # the damage of a revolution: rows by samples
    per_turn_at_mean: np.ndarray  # the same with the run's mean loads; it may have one column


@dataclass(frozen=True, eq=False)
class LoadMap(ABC):
    arrangement: Arrangement
    rows: tuple[RollingRow, ...]

    @abstractmethod
    def response(self, block: np.ndarray, mean: np.ndarray) -> MappedLoads:
        """`mean` is the block's mean over time, as one column."""

    def rows_of(self, bearing: int) -> list[int]:
        return [index for index, row in enumerate(self.rows) if row.bearing == bearing]

    def damage(self, by_row: np.ndarray, bearing: int) -> np.ndarray:
        """A bearing's damage from that of the rows, which are the last axis. Its rows fail as one."""
        slope = weibull_slope(self.arrangement.bearings[bearing].type.exponent)
        return (by_row[..., self.rows_of(bearing)] ** slope).sum(-1) ** (1.0 / slope)


@dataclass(frozen=True, eq=False)
class LinearMap(LoadMap):
    on_bearings: np.ndarray  # the shaft's force: bearings by (x, y, z) by features and a constant
    on_rows: np.ndarray

    def response(self, block: np.ndarray, mean: np.ndarray) -> MappedLoads:
        radial, axial = radial_and_axial(self.rows, at_samples(self.on_rows, block))
        forces = at_samples(self.on_bearings, block)
        if self.arrangement.layout is Layout.TAPERED_PAIR:
            forces[:, X] = (
                axial  # the beam knows neither the preload nor what each bearing induces in the other
            )
        loads = equivalent_loads(self.rows, radial, axial), self._from_means(mean, radial, axial)
        shares, exponents = np.transpose([[(row.rating_share, row.exponent) for row in self.rows]])
        return MappedLoads(forces, *((load / shares) ** exponents for load in loads))

    def _from_means(self, mean: np.ndarray, radial: np.ndarray, axial: np.ndarray) -> np.ndarray:
        """P of the mean forces, with the X and Y that each sample really had, as Krathe et al. take it."""
        mean_radial, mean_axial = radial_and_axial(self.rows, at_samples(self.on_rows, mean))
        return np.array(
            [
                np.where(
                    axial[at] > factors.e * radial[at],
                    factors.X2 * mean_radial[at] + factors.Y2 * mean_axial[at],
                    factors.X1 * mean_radial[at] + factors.Y1 * mean_axial[at],
                )
                for at, factors in enumerate(row.factors for row in self.rows)
            ]
        )


@dataclass(frozen=True, eq=False)
class SolvedMap(LoadMap):
    system: RollerSystem
    ends: tuple[int, ...]  # for each bearing, the end of the play's band at which its life is shorter

    def response(self, block: np.ndarray, mean: np.ndarray) -> MappedLoads:
        forces, per_turn = self._solve(block)
        if self.arrangement.layout is Layout.TAPERED_PAIR:
            forces[:, X] = np.abs(forces[:, X])  # each presses into its own seat, as on curves
        return MappedLoads(forces, per_turn, self._solve(mean)[1])

    def _solve(self, block: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        loads, shares = {}, {}
        for end in set(self.ends):
            loads[end], shares[end] = block_damage(self.system, block, end)
        ratings = [self.system.values[f"{bearing.name}_C"] for bearing in self.arrangement.bearings]
        per_turn = [
            1e6 * ratings[row.bearing] ** row.exponent * shares[self.ends[row.bearing]][at]
            for at, row in enumerate(self.rows)
        ]
        return np.array([loads[end][bearing, :3] for bearing, end in enumerate(self.ends)]), np.array(
            per_turn
        )
