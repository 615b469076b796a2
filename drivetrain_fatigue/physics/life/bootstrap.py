"""How far a life would move on other seeds: a bootstrap over each bin's runs, or over blocks of them.

It reads the sums by block that an exact pass has left, and never a sample.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from drivetrain_fatigue.physics.life.blocks import BLOCKS, block_edges
from drivetrain_fatigue.physics.samples import LoadSet

LEVEL = 90.0  # percent
DRAWS = 4000
SEED = 0
ENOUGH_RUNS = 4  # with fewer in a bin, blocks of its runs are resampled
BLOCK_SECONDS = 95.0  # blocks are joined to this length, as gusts link shorter ones
_JOINS = np.array([1, 2, 3])  # so a run gives at least four
# Past this many runs and blocks, the lightest bins are drawn from their sum's normal limit, which costs nothing.
_MOST_RESAMPLED = 512
_STEP = 1e-6

Figure = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Spread:
    """A positive figure, such as a life, and what the resampled years made of it."""

    value: float
    draws: np.ndarray
    variance_by_bin: np.ndarray  # of the figure's logarithm
    freedom: float  # Satterthwaite's degrees of freedom of their sum

    def interval(self, level: float = LEVEL) -> tuple[float, float]:
        """The draws' central `level` percent, widened by Student's factor, as their scatter is an estimate too."""
        from scipy.special import ndtri, stdtrit  # reading a case needs only LEVEL

        tail = 0.5 - level / 200.0
        widening = stdtrit(self.freedom, tail) / ndtri(tail)
        ratios = np.quantile(self.draws, [tail, 1.0 - tail]) / self.value if self.value else np.ones(2)
        low, high = self.value * ratios**widening
        return min(float(low), self.value), max(float(high), self.value)


class Bootstrap:
    """Years that the same wind could as well have given.

    Each bin is resampled alone and keeps its share of the year. Of its n units, n - 1 are drawn with replacement,
    which gives its mean the unbiased variance. A unit is a run, or a block where the bin has under `ENOUGH_RUNS`.
    Copies of a run are one unit. A table of load levels has no scatter, and stays as it is.

    Parameters
    ----------
    loads : LoadSet
        Its samples are not read.
    by_block : ndarray, shape (runs, BLOCKS, ...)
        Sums that are not negative, such as damage, for one occurrence of each run.
    rated_rpm : float, optional
        As `LoadSet.repeats_per_year` takes it.

    Attributes
    ----------
    runs_by_bin : ndarray of int, shape (bins,)
        The different time series in each bin.
    units_by_bin : ndarray of int, shape (bins,)
        What was resampled there; 0 where nothing could be.
    """

    def __init__(self, loads: LoadSet, by_block: np.ndarray, rated_rpm: float | None = None) -> None:
        self._shape = by_block.shape[2:]
        sums = by_block.reshape(len(loads.runs), BLOCKS, -1)
        repeats, by_run = loads.repeats_per_year(rated_rpm), np.einsum("rbi->ri", sums)
        self._yearly = repeats @ by_run

        seconds = np.array([run.seconds for run in loads.runs])
        exposure = repeats * (seconds if rated_rpm is None else loads.run_revolutions)
        is_series = np.array([run.is_time_series for run in loads.runs]) & (exposure > 0)
        original = _originals(loads.run_bins, seconds, by_run.sum(1))
        is_first = is_series & (original == np.arange(len(original)))
        self.runs_by_bin = np.bincount(loads.run_bins[is_first], minlength=len(loads.bins))

        # A unit's label is its bin, its run and its first block, in one number that sorts by bin.
        has_enough = self.runs_by_bin[loads.run_bins] >= ENOUGH_RUNS
        whole, cut = np.flatnonzero(is_series & has_enough), np.flatnonzero(is_series & ~has_enough)
        run_labels = (loads.run_bins * len(original) + original) * BLOCKS
        join = _JOINS[
            np.minimum(np.searchsorted(_JOINS, BLOCK_SECONDS * BLOCKS / seconds[cut]), len(_JOINS) - 1)
        ]
        block_labels = run_labels[cut, None] + np.arange(BLOCKS) // join[:, None]
        lengths = np.concatenate([shard.lengths for shard in loads.shards])[cut]
        block_exposure = np.diff(block_edges(lengths)) * (exposure[cut] / lengths)[:, None]
        is_filled = block_exposure > 0
        labels, unit = np.unique(np.append(run_labels[whole], block_labels[is_filled]), return_inverse=True)
        parts = [repeats[whole, None] * by_run[whole], (repeats[cut, None, None] * sums[cut])[is_filled]]
        unit_sums = _summed(unit, np.concatenate(parts), len(labels))
        unit_exposure = np.bincount(unit, np.append(exposure[whole], block_exposure[is_filled]))

        bins = labels // (len(original) * BLOCKS)
        counts = np.bincount(bins, minlength=len(loads.bins))
        self.units_by_bin = np.where(counts > 1, counts, 0)
        kept = counts[bins] > 1
        self._bins, unit_sums, unit_exposure = bins[kept], unit_sums[kept], unit_exposure[kept]
        bin_exposure = np.bincount(self._bins, unit_exposure, len(counts))
        shares = unit_exposure / bin_exposure[self._bins]
        self._residuals = (
            unit_sums - shares[:, None] * _summed(self._bins, unit_sums, len(counts))[self._bins]
        )
        self._unbiasing = counts[self._bins] / (counts[self._bins] - 1.0)
        self._years = np.maximum(self._yearly[:, None] + self._changes(shares, bin_exposure), 0.0)

    @property
    def has_scatter(self) -> bool:
        """False for duration tables alone."""
        return bool(self.units_by_bin.any())

    def spread(self, figure: Figure) -> Spread:
        """`figure` takes yearly sums, of the shape (..., years), to a positive value for each year."""

        def of(years: np.ndarray) -> np.ndarray:
            return figure(years.reshape(*self._shape, -1))

        steps = _STEP * self._yearly
        value, *stepped = of(self._yearly[:, None] + np.diag(np.append(0.0, steps))[1:])
        scale = value * steps
        slopes = np.divide(np.array(stepped) - value, scale, out=np.zeros_like(scale), where=scale > 0)
        variances = np.bincount(
            self._bins, self._unbiasing * (self._residuals @ slopes) ** 2, len(self.units_by_bin)
        )
        shares = variances / (variances.sum() or 1.0)
        freedom = 1.0 / (float(shares**2 @ (1.0 / np.maximum(self.units_by_bin - 1, 1))) or 1.0)
        return Spread(float(value), of(self._years), variances, freedom)

    def _changes(self, shares: np.ndarray, bin_exposure: np.ndarray) -> np.ndarray:
        """Sums by draws: how each resampled year differs from the real one."""
        counts = self.units_by_bin
        heaviest_first = np.argsort(-bin_exposure / np.maximum(counts, 1), kind="stable")
        fits = np.empty(len(counts), bool)
        fits[heaviest_first] = np.cumsum(counts[heaviest_first]) <= _MOST_RESAMPLED
        is_drawn, sizes = fits[self._bins], counts[fits & (counts > 0)]
        changes = np.zeros((len(self._yearly), DRAWS))
        if len(sizes):
            times = _times_drawn(tuple(sizes.tolist()))
            drawn_share = np.add.reduceat(times * shares[is_drawn, None], np.cumsum(sizes) - sizes)
            changes += self._residuals[is_drawn].T @ (times / np.repeat(drawn_share, sizes, axis=0))
        if not is_drawn.all():
            rest = self._residuals[~is_drawn] * np.sqrt(self._unbiasing[~is_drawn, None])
            changes += _normal_draws(rest)
        return changes


def _summed(labels: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    total = np.zeros((count, values.shape[1]))
    np.add.at(total, labels, values)
    return total


def _originals(bins: np.ndarray, seconds: np.ndarray, totals: np.ndarray) -> np.ndarray:
    """For each run, the first of its bin that has its length and its sums. A copy tells nothing new."""
    _, first, group = np.unique(np.column_stack([bins, seconds, totals]), True, True, axis=0)
    return np.where(totals > 0, first[group.ravel()], np.arange(len(bins)))


@lru_cache(maxsize=4)
def _times_drawn(sizes: tuple[int, ...]) -> np.ndarray:
    """Units by draws, for bins of these sizes. They do not depend on the design, so a bound moves smoothly with it."""
    random = np.random.default_rng(SEED)
    picks = [random.integers(size, size=(size - 1, DRAWS)) * DRAWS + np.arange(DRAWS) for size in sizes]
    times = [np.bincount(own.ravel(), minlength=size * DRAWS) for own, size in zip(picks, sizes, strict=True)]
    return np.concatenate(times).reshape(-1, DRAWS).astype(np.int16)


def _normal_draws(residuals: np.ndarray) -> np.ndarray:
    """Sums by draws, with the covariance of these residuals' total. The symmetric root is continuous in them."""
    scales = np.sqrt((residuals**2).sum(0))
    scaled = residuals / np.where(scales > 0, scales, 1.0)
    variances, axes = np.linalg.eigh(scaled.T @ scaled)
    root = (axes * np.sqrt(np.maximum(variances, 0.0))) @ axes.T
    return scales[:, None] * (root @ np.random.default_rng(SEED + 1).standard_normal((len(scales), DRAWS)))
