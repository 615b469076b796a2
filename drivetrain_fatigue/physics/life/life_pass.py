"""Sums of revolutions times P^p over a whole load set, with their gradient."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from drivetrain_fatigue.physics.bearings.rows import (
    ROW_THRUST,
    RollingRow,
    at_samples,
    equivalent_loads,
    feature_reach,
    radial_and_axial,
)
from drivetrain_fatigue.physics.life import life_kernel
from drivetrain_fatigue.physics.life.pieces import run_kernel
from drivetrain_fatigue.physics.life.planar_kernel import planar_pass
from drivetrain_fatigue.physics.samples import HUB_FEATURES, LoadSet, Shard

ShardPass = Callable[[Shard], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class LoadSums:
    by_block: np.ndarray  # runs by blocks by rows, for one occurrence of each run
    gradient: np.ndarray  # of each row's yearly sum, by every entry of the row influence

    @cached_property
    def by_run(self) -> np.ndarray:
        return np.einsum("rbi->ri", self.by_block)

    @classmethod
    def joined(cls, parts: list["LoadSums"]) -> "LoadSums":
        """From those of each shard."""
        if len(parts) == 1:
            return parts[0]
        by_block = np.concatenate([part.by_block for part in parts])
        return cls(by_block, np.sum([part.gradient for part in parts], axis=0))


def life_pass(
    loads: LoadSet, rows: tuple[RollingRow, ...], influence: np.ndarray, repeats: np.ndarray
) -> LoadSums:
    """Sum revolutions times P^p over every sample, with the gradient from the same pass.

    Parameters
    ----------
    loads : LoadSet
    rows : tuple of RollingRow
    influence : ndarray, shape (rows, 3, features + 1)
        `row_forces` for a unit of each feature, and a constant. Entries outside `feature_reach`, which no beam
        fills, are taken as zero.
    repeats : ndarray, shape (runs,)
        How often each run happens in a year.

    Returns
    -------
    LoadSums
        With P in N.
    """
    work = partial(yearly_pass, basic_kernel(loads, rows, influence), rows)
    return LoadSums.joined(loads.map_shards(work, repeats))


def kernel_arguments(
    loads: LoadSet, rows: tuple[RollingRow, ...], influence: np.ndarray
) -> tuple[np.ndarray, ...]:
    reach = feature_reach(rows, loads.features)
    return (
        life_kernel.row_table(rows),
        life_kernel.feature_pairs(reach),
        np.ascontiguousarray(influence * reach, float),
    )


def basic_kernel(loads: LoadSet, rows: tuple[RollingRow, ...], influence: np.ndarray) -> ShardPass:
    """A function that gives each of a shard's runs its sums by block, and its compact gradient. It pickles."""
    is_planar = loads.features == HUB_FEATURES and not rows[0].coupled
    return partial(_basic_pass, is_planar, kernel_arguments(loads, rows, influence))


def _basic_pass(
    is_planar: bool, arguments: tuple[np.ndarray, ...], shard: Shard
) -> tuple[np.ndarray, np.ndarray]:
    rows, _, columns = arguments[2].shape
    kernel = planar_pass if is_planar else life_kernel.basic_pass
    return run_kernel(kernel, arguments, shard, (rows,), (rows, 5, columns))


def yearly_pass(work: ShardPass, rows: tuple[RollingRow, ...], shard: Shard, repeats: np.ndarray) -> LoadSums:
    by_block, gradients = work(shard)
    return LoadSums(by_block, spread_gradient(rows, np.einsum("r,r...->...", repeats, gradients)))


def spread_gradient(rows: tuple[RollingRow, ...], compact: np.ndarray) -> np.ndarray:
    """From the kernel's own and partner lines to rows by rows by (y, z, thrust) by features."""
    gradient = np.zeros((len(rows), len(rows), 3, compact.shape[-1]))
    for index, row in enumerate(rows):
        gradient[index, index] = compact[index, :3]
        if row.partner is not None:
            gradient[index, row.partner, :2] = compact[index, life_kernel.PARTNER_Y :]
    return gradient


def gradient_pattern(rows: tuple[RollingRow, ...], features: tuple[str, ...]) -> np.ndarray:
    """The entries of `LoadSums.gradient` that can differ from zero."""
    compact = np.ones((len(rows), 5, len(features) + 1))
    compact[[not row.carries_thrust for row in rows], ROW_THRUST] = 0.0
    return (spread_gradient(rows, compact) != 0) & feature_reach(rows, features)


def numpy_sums(loads: LoadSet, rows: tuple[RollingRow, ...], influence: np.ndarray) -> np.ndarray:
    """`LoadSums.by_run` in plain NumPy. Slow, but it takes a complex step."""
    exponents = np.array([[row.exponent] for row in rows])
    influence = influence * feature_reach(rows, loads.features)
    return np.array(
        [
            equivalent_loads(rows, *radial_and_axial(rows, at_samples(influence, block))) ** exponents
            @ loads.revolutions_of(block)
            for block in loads.blocks()
        ]
    )


def damage_equivalent_load(
    rows: tuple[RollingRow, ...], yearly_sums: np.ndarray, revolutions: float
) -> np.ndarray:
    """The steady load that does each row's yearly damage in a year's revolutions; 1 N at the least."""
    exponents = np.array([row.exponent for row in rows])
    return (yearly_sums / (revolutions or 1.0) + 1.0) ** (1.0 / exponents)


def load_by_sum(rows: tuple[RollingRow, ...], load: np.ndarray, revolutions: float) -> np.ndarray:
    """The derivative of `damage_equivalent_load` by the yearly sum, given its value."""
    exponents = np.array([row.exponent for row in rows])
    return load ** (1.0 - exponents) / (exponents * (revolutions or 1.0))
