"""Sums of revolutions times P^p over a whole load set, with their gradient."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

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
from drivetrain_fatigue.physics.samples import LoadSet, Shard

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
    loads: LoadSet,
    rows: tuple[RollingRow, ...],
    influence: np.ndarray,
    repeats: np.ndarray,
    single: bool = False,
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
    single : bool
        Work in single precision, as a search on many samples may: it is twice as fast, and good to about 1e-7.

    Returns
    -------
    LoadSums
        With P in N.
    """
    if not single:
        work = partial(yearly_pass, basic_kernel(loads, rows, influence), rows)
        return LoadSums.joined(loads.map_shards(work, repeats))
    rounded = influence.astype(np.float32)
    work = partial(yearly_pass, basic_kernel(loads, rows, rounded, np.float32), rows)
    sums = LoadSums.joined(loads.map_shards(work, repeats))
    yearly = repeats @ sums.by_run
    if not np.isfinite(yearly.sum() + sums.gradient.sum()):  # an absurd trial design can overflow
        return life_pass(loads, rows, influence, repeats)
    # The gradient takes back the coefficients' rounding, which would make the sums a staircase.
    lost = np.einsum("ijkl,jkl->i", sums.gradient, influence - rounded)
    return LoadSums(sums.by_block * (1.0 + lost / np.where(yearly > 0, yearly, 1.0)), sums.gradient)


def kernel_arguments(
    loads: LoadSet, rows: tuple[RollingRow, ...], influence: np.ndarray, precision: type = np.float64
) -> tuple[np.ndarray, ...]:
    """What both kernels take first."""
    table, across, along, counted = _layout(rows, loads.features)
    coefficients = np.zeros((len(rows), 3, influence.shape[2] + 1), precision)
    coefficients[..., _without_spare(influence.shape[2])] = influence * counted
    return table.astype(precision), across, along, coefficients


@lru_cache(maxsize=32)
def _layout(rows: tuple[RollingRow, ...], features: tuple[str, ...]) -> tuple[np.ndarray, ...]:
    """The kernel's table and lists, and the entries of the row influence that count."""
    reach = feature_reach(rows, features)
    counted = np.repeat(reach[None], len(rows), axis=0)
    counted[[not row.carries_thrust for row in rows], ROW_THRUST] = False
    return life_kernel.row_table(rows), *life_kernel.feature_lists(reach), counted


def _without_spare(columns: int) -> list[int]:
    """Where the features and the constant lie among the kernel's columns."""
    return [*range(columns - 1), columns]


def basic_kernel(
    loads: LoadSet, rows: tuple[RollingRow, ...], influence: np.ndarray, precision: type = np.float64
) -> ShardPass:
    """A function that gives each of a shard's runs its sums by block, and its compact gradient. It pickles."""
    return partial(_basic_pass, kernel_arguments(loads, rows, influence, precision))


def _basic_pass(arguments: tuple[np.ndarray, ...], shard: Shard) -> tuple[np.ndarray, np.ndarray]:
    rows, _, columns = arguments[3].shape
    return run_kernel(life_kernel.basic_pass, arguments, shard, (rows,), (rows, 5, columns))


def yearly_pass(work: ShardPass, rows: tuple[RollingRow, ...], shard: Shard, repeats: np.ndarray) -> LoadSums:
    by_block, gradients = work(shard)
    return LoadSums(by_block, spread_gradient(rows, np.einsum("r,r...->...", repeats, gradients)))


def spread_gradient(rows: tuple[RollingRow, ...], compact: np.ndarray) -> np.ndarray:
    """From the kernel's own and partner lines to rows by rows by (y, z, thrust) by features."""
    compact = compact[..., _without_spare(compact.shape[-1] - 1)]
    gradient = np.zeros((len(rows), len(rows), 3, compact.shape[-1]))
    for index, row in enumerate(rows):
        gradient[index, index] = compact[index, :3]
        if row.partner is not None:
            gradient[index, row.partner, :2] = compact[index, life_kernel.PARTNER_Y :]
    return gradient


def gradient_pattern(rows: tuple[RollingRow, ...], features: tuple[str, ...]) -> np.ndarray:
    """The entries of `LoadSums.gradient` that can differ from zero."""
    compact = np.ones((len(rows), 5, len(features) + 2))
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
