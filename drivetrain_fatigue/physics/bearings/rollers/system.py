"""A design with roller bearings under its fatigue loads."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.arrangement import Arrangement, Values
from drivetrain_fatigue.physics.bearings.bearing import Bearing
from drivetrain_fatigue.physics.bearings.rollers.equilibrium import RollerSupports
from drivetrain_fatigue.physics.bearings.rollers.layout import (
    contact_inputs,
    each_alone,
    start_values,
)
from drivetrain_fatigue.physics.bearings.rows import (
    RollingRow,
    at_samples,
    equivalent_loads,
    radial_and_axial,
    row_forces,
)
from drivetrain_fatigue.physics.samples import LoadSet, Shard

SERIES_LENGTH = 1000  # samples from which a run is taken for a time series, and solved by following it


def size_inputs(arrangement: Arrangement, lubricated: bool) -> list[str]:
    """The bearings' sizes and ratings that their damage depends on."""
    sizes = ("C", "load_centre", *(("pitch_diameter", "width", "Cu") if lubricated else ()))
    on_curves = [
        f"{bearing.name}_{size}" for bearing in arrangement.bearings if not bearing.rollers for size in sizes
    ]
    return [*contact_inputs(arrangement), *on_curves]


def linear_inputs(arrangement: Arrangement) -> list[str]:
    """The matrices that stand for the shaft."""
    has_curves = not all(bearing.rollers for bearing in arrangement.bearings)
    return ["shaft_stiffness", "shaft_load", *(["curve_load"] if has_curves else [])]


@dataclass(frozen=True)
class RollerSystem:
    """Everything that the bearings' loads and lives depend on, but for the loads. It can be sent to a worker.

    Attributes
    ----------
    arrangement : Arrangement
    values : Values
        Those that `size_inputs` names, `mb1_load_centre` and the like, and these, in SI and shaft axes:

        - `shaft_stiffness` (n, n) and `shaft_load` (n, features + 1): at a sample f, the bearings' load plus
          `shaft_stiffness @ u` equals `shaft_load @ [f, 1]`.
        - `curve_load` (5, features + 1 + n), if one bearing has curves: its load is `curve_load @ [f, 1, u]`.
    """

    arrangement: Arrangement
    values: Values

    @classmethod
    def of(cls, arrangement: Arrangement, source: Any) -> "RollerSystem":
        """Copy the values from a mapping, or from an OpenMDAO problem that has run."""
        values, arrays = {}, {*start_values(arrangement.bearings), *linear_inputs(arrangement)}
        needed = {*size_inputs(arrangement, False), *arrays}
        centres = {f"{bearing.name}_load_centre" for bearing in arrangement.bearings}
        for name in sorted(needed | centres | {*size_inputs(arrangement, True)}):
            try:
                value = np.array(source[name])
            except KeyError:
                if name in needed:
                    raise
                continue
            values[name] = value if name in arrays else value.reshape(())[()]
        return cls(arrangement, values)

    def with_play(self, plays: Iterable[float]) -> "RollerSystem":
        """The same design with one play in m for each bearing with rollers."""
        remaining = iter(plays)
        bearings = [
            replace(bearing, play=(float(next(remaining)),)) if bearing.rollers else bearing
            for bearing in self.arrangement.bearings
        ]
        return RollerSystem(replace(self.arrangement, bearings=tuple(bearings)), self.values)

    @cached_property
    def supports(self) -> RollerSupports:
        return RollerSupports.of(self.arrangement, self.values)

    @property
    def ends(self) -> int:
        return self.arrangement.play_ends

    def contact_of(self, bearing: int) -> int | None:
        """The place among the roller bearings of the arrangement's bearing with this index."""
        bearings = self.arrangement.bearings
        return sum(bool(other.rollers) for other in bearings[:bearing]) if bearings[bearing].rollers else None

    @cached_property
    def _alone(self) -> list[tuple[Arrangement, tuple[RollingRow, ...]]]:
        return each_alone(self.arrangement, self.values)

    def iso_rows(self, bearing: int) -> tuple[RollingRow, ...]:
        """The rows by which ISO 281 rates a bearing. A row's `partner` counts within them."""
        return self._alone[bearing][1]

    def life_rows(self, bearing: int) -> tuple[RollingRow, ...]:
        """The rows of the life that counts: a bearing with rollers is one, since each load combines its rows."""
        own: Bearing = self.arrangement.bearings[bearing]
        rows = self.iso_rows(bearing)
        return (replace(rows[0], name=own.name, rating_share=1.0, partner=None),) if own.rollers else rows

    @cached_property
    def rows(self) -> tuple[RollingRow, ...]:
        """Every bearing's `life_rows`."""
        return tuple(row for index in range(len(self.arrangement.bearings)) for row in self.life_rows(index))

    def row_loads(self, bearing: int, load: Array) -> tuple[Array, Array]:
        """ISO 281's Fr and Fa in N, each `iso_rows` by points, from the shaft's load (5, points) on the bearing."""
        alone, rows = self._alone[bearing]
        return radial_and_axial(rows, row_forces(alone, -load[None], self.values))

    def equivalent_loads(self, bearing: int, load: Array) -> Array:
        """ISO 281's P, in the same form."""
        return equivalent_loads(self.iso_rows(bearing), *self.row_loads(bearing, load))

    def applied(self, block: np.ndarray) -> Array:
        """The right side of the equilibrium, (n, samples)."""
        return at_samples(self.values["shaft_load"], block)

    def bearing_loads(self, block: np.ndarray, displacements: Array, on_rollers: Array) -> list[Array]:
        """The shaft's load (5, samples) on each bearing, with rollers or not, from what `solve_block` gives."""
        loads = []
        for index in range(len(self.arrangement.bearings)):
            if (own := self.contact_of(index)) is not None:
                loads.append(on_rollers[5 * own : 5 * own + 5])
            else:
                matrix, size = self.values["curve_load"], self.supports.size
                loads.append(at_samples(matrix[:, :-size], block) + matrix[:, -size:] @ displacements)
        return loads

    def solve_block(self, block: np.ndarray, end: int) -> tuple[np.ndarray, np.ndarray]:
        """Solve one run.

        Parameters
        ----------
        block : ndarray, shape (rows, samples)
            As `LoadSet.blocks` gives it.
        end : int
            Of the play's band.

        Returns
        -------
        displacements, loads : ndarray, shape (n, samples)
            The shaft's motion against the housings, and its load on the roller bearings, in SI and shaft axes.
            They are NaN at a sample with no equilibrium.
        """
        applied, samples = self.applied(block), block.shape[1]
        solution = self.supports.solve(applied, end, follows=np.full(samples, samples >= SERIES_LENGTH))
        displacements = solution.displacements[:, : self.supports.size].T
        return displacements, self.supports.balancing_loads(applied, displacements)

    def stiffness_at(self, features: np.ndarray) -> np.ndarray:
        """Each roller bearing's tangent stiffness under one sample, ends by bearings by 5 by 5, in SI."""
        applied, supports, found = self.applied(features[:, None]), self.supports, []
        for end in range(self.ends):
            start = supports.solve(applied, end).displacements
            found.append(supports.stiffness(supports.solve(applied, end, start, derivatives=True))[0])
        return np.array(found)

    def stiffness_at_mean(self, loads: LoadSet) -> np.ndarray:
        """`stiffness_at` the `mean_features` of these loads, or of their clusters."""
        return self.stiffness_at(mean_features(loads))


def mean_features(loads: LoadSet) -> np.ndarray:
    """Over a year's revolutions, or over its time if the rotor never turns."""
    per_run = np.column_stack([loads.repeats_per_year(), np.full(len(loads.runs), len(loads.features))])
    by_turns, by_time = np.sum(loads.map_shards(_weighted_sums, per_run), axis=0)
    sums = by_turns if by_turns[-1] > 0 else by_time
    return dual.real(sums[:-1] / (sums[-1] or 1.0))


def _weighted_sums(shard: Shard, per_run: np.ndarray) -> np.ndarray:
    count, rows, start = int(per_run[0, 1]), shard.data.size // int(shard.lengths.sum()), 0
    sums = np.zeros((2, count + 1))
    for length, repeats in zip(shard.lengths.tolist(), per_run[:, 0], strict=True):
        block = shard.data[start : start + rows * length].reshape(rows, length)
        start += rows * length
        weights = repeats * np.array([np.abs(block[count]) * block[count + 1], block[count + 1]], dtype=float)
        sums += np.column_stack([weights @ block[:count].T, weights.sum(1)])
    return sums
