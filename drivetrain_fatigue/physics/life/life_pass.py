"""Sums of revolutions times P^p over a whole load set, with their gradient."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from drivetrain_fatigue.numerics.compiled import run_in_slices
from drivetrain_fatigue.physics.bearings.rows import (
    ROW_THRUST,
    RollingRow,
    at_samples,
    equivalent_loads,
    feature_reach,
    radial_and_axial,
)
from drivetrain_fatigue.physics.life import life_kernel
from drivetrain_fatigue.physics.life.planar_kernel import planar_pass
from drivetrain_fatigue.physics.samples import HUB_FEATURES, LoadSet, Shard

# Each chunk is summed alone and the chunks in order, so the thread count cannot change a result.
CHUNK = 16384
ShardPass = Callable[[Shard], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class LoadSums:
    by_run: np.ndarray  # runs by rows, for one occurrence of each run
    gradient: np.ndarray  # of each row's yearly sum, by every entry of the row influence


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
    work = partial(_yearly_pass, basic_kernel(loads, rows, influence))
    by_run, compact = zip(*loads.map_shards(work, repeats), strict=True)
    return LoadSums(np.concatenate(by_run), spread_gradient(rows, np.sum(compact, axis=0)))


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
    """A function that gives each of a shard's runs its sums and compact gradient. It can be sent to a worker."""
    is_planar = loads.features == HUB_FEATURES and not rows[0].coupled
    return partial(_basic_pass, is_planar, kernel_arguments(loads, rows, influence))


def _basic_pass(
    is_planar: bool, arguments: tuple[np.ndarray, ...], shard: Shard
) -> tuple[np.ndarray, np.ndarray]:
    return run_kernel(planar_pass if is_planar else life_kernel.basic_pass, arguments, shard)


def _yearly_pass(work: ShardPass, shard: Shard, repeats: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    sums, gradients = work(shard)
    return sums, np.einsum("r,r...->...", repeats, gradients)


def run_kernel(
    kernel: Callable[..., None],
    arguments: tuple[np.ndarray, ...],
    shard: Shard,
    per_run: Sequence[np.ndarray] = (),
    sums_shape: tuple[int, ...] = (),
) -> tuple[np.ndarray, np.ndarray]:
    """Each run's sums and compact gradient. The kernel gets `per_run` arrays by chunk, after `arguments`."""
    chunks, runs = shard_chunks(shard)
    rows, _, columns = arguments[2].shape
    outputs = np.zeros((len(chunks), rows, *sums_shape)), np.zeros((len(chunks), rows, 5, columns))
    data, by_chunk = read_only(shard.data), [*(each[runs] for each in per_run), *outputs]

    def work(part: slice) -> None:
        kernel(data, chunks[part], *arguments, *(each[part] for each in by_chunk))

    run_in_slices(work, chunks[:, 2])
    firsts = np.searchsorted(runs, np.arange(len(shard.lengths)))
    return np.add.reduceat(outputs[0], firsts), np.add.reduceat(outputs[1], firsts)


def read_only(data: np.ndarray) -> np.ndarray:
    """Memory-mapped and ordinary samples then share one compiled kernel."""
    view = np.asarray(data).view()
    view.flags.writeable = False
    return view


def shard_chunks(shard: Shard) -> tuple[np.ndarray, np.ndarray]:
    """The kernel's chunks, and the run that each belongs to."""
    lengths = shard.lengths
    counts = -(-lengths // CHUNK)
    runs = np.repeat(np.arange(len(lengths)), counts)
    within = CHUNK * (np.arange(len(runs)) - (np.cumsum(counts) - counts)[runs])
    starts = (np.cumsum(lengths) - lengths) * (shard.data.size // lengths.sum())
    return np.stack(
        [starts[runs] + within, lengths[runs], np.minimum(CHUNK, lengths[runs] - within)], 1
    ), runs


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
