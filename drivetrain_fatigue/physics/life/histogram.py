"""Load-revolution histograms: how many revolutions and seconds of a year fall in each class of load.

Both passes go shard by shard, wherever the samples lie, so memory does not grow with the load set.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from drivetrain_fatigue.physics.bearings.rows import RollingRow, at_samples, radial_and_axial
from drivetrain_fatigue.physics.samples import LoadSet, Shard
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y, ABOUT_Z, X, Y, Z

# From a run's block to parts (rows or bearings) by kinds of load by samples. It must pickle.
Series = Callable[[np.ndarray], np.ndarray]
_ROUND_STEPS = np.array([1.0, 2.0, 2.5, 4.0, 5.0, 10.0])
_NO_LOAD = 0.5  # N or N m; under this a load is rounding error
_REVOLUTIONS, _SECONDS, _LOAD_SECONDS = 0, 1, slice(2, None)  # the lines of a part's totals


@dataclass(frozen=True)
class Histogram:
    """The classes that hold any time. A load that is always zero has a class of no width."""

    lower: np.ndarray  # kinds of load by classes
    upper: np.ndarray
    revolutions: np.ndarray  # in a year
    seconds: np.ndarray
    mean: np.ndarray  # of each kind of load in each class, over time

    @property
    def middle(self) -> np.ndarray:
        return 0.5 * (self.lower + self.upper)


def row_series(rows: tuple[RollingRow, ...], row_influence: np.ndarray) -> Series:
    """Each row's radial and axial load as ISO 281 takes them, with induced thrust and preload."""
    return partial(_on_rows, rows, row_influence)


def bearing_series(influence: np.ndarray) -> Series:
    """`resultants` on each support, from the influence coefficients of its reactions."""
    return partial(_on_supports, influence)


def resultants(load: np.ndarray) -> np.ndarray:
    """From loads (bearings, 5, samples) to the radial force, the thrust (positive downwind) and the tilting moment."""
    radial, moment = (np.sqrt(load[:, y] ** 2 + load[:, z] ** 2) for y, z in ((Y, Z), (ABOUT_Y, ABOUT_Z)))
    return np.stack([radial, load[:, X], moment], axis=1)


def _on_rows(rows: tuple[RollingRow, ...], influence: np.ndarray, block: np.ndarray) -> np.ndarray:
    return np.stack(radial_and_axial(rows, at_samples(influence, block)), axis=1)


def _on_supports(influence: np.ndarray, block: np.ndarray) -> np.ndarray:
    return resultants(-at_samples(influence, block))


def histograms(loads: LoadSet, series: Series, classes: int) -> list[Histogram]:
    """One for each part. Classes have round widths, and at most `classes` + 1 span a load's range."""
    repeats = loads.repeats_per_year()
    ranges = np.array([run for shard in loads.map_shards(partial(_ranges, series), repeats) for run in shard])
    lowest, highest = ranges[:, 0].min(0), ranges[:, 1].max(0)
    steps = _round_up(np.maximum(highest - lowest, 1e-3 * np.maximum(-lowest, highest)) / classes)
    is_zero = np.maximum(-lowest, highest) < _NO_LOAD
    steps[is_zero] = np.inf
    first = np.floor(lowest / steps)
    shapes = [tuple(each) for each in (np.floor(highest / steps) - first + 1).astype(int)]
    count = partial(_count, series, loads.rows.index("rpm"), steps, first, shapes)
    totals = [np.zeros((2 + len(shape), np.prod(shape))) for shape in shapes]
    for shard in loads.map_shards(count, repeats):
        for total, (used, sums) in zip(totals, shard, strict=True):
            total[:, used] += sums
    return [
        _occupied(*each) for each in zip(totals, shapes, first, np.where(is_zero, 0.0, steps), strict=True)
    ]


def _happening(shard: Shard, repeats: np.ndarray) -> Iterator[tuple[np.ndarray, float]]:
    return ((block, times) for block, times in zip(shard.blocks(), repeats, strict=True) if times)


def _ranges(series: Series, shard: Shard, repeats: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    found = (series(block) for block, _ in _happening(shard, repeats))
    return [(values.min(-1), values.max(-1)) for values in found]


def _count(
    series: Series,
    speed_row: int,
    steps: np.ndarray,
    first: np.ndarray,
    shapes: Sequence[tuple[int, ...]],
    shard: Shard,
    repeats: np.ndarray,
) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each part, the classes in use and their totals. Most are empty, and need not travel."""
    totals = [np.zeros((2 + len(shape), np.prod(shape))) for shape in shapes]
    for block, times in _happening(shard, repeats):
        seconds, values = times * block[speed_row + 1].astype(float), series(block)
        turns = np.abs(block[speed_row]) * seconds / 60.0
        places = (np.floor(values / steps[..., None]) - first[..., None]).astype(int)
        for total, shape, place, own in zip(totals, shapes, places, values, strict=True):
            flat = np.ravel_multi_index(tuple(place), shape, mode="clip")
            for line, weight in zip(total, (turns, seconds, *(own * seconds)), strict=True):
                line += np.bincount(flat, weight, len(line))
    return [(used := np.flatnonzero(total[_SECONDS]), total[:, used]) for total in totals]


def _round_up(widths: np.ndarray) -> np.ndarray:
    widths = np.maximum(widths, np.finfo(np.float32).tiny)
    decades = 10.0 ** np.floor(np.log10(widths))
    return decades * _ROUND_STEPS[np.searchsorted(_ROUND_STEPS[:-1], widths / decades)]


def _occupied(total: np.ndarray, shape: Sequence[int], first: np.ndarray, steps: np.ndarray) -> Histogram:
    used = np.flatnonzero(total[_SECONDS])
    places, total = np.array(np.unravel_index(used, shape)) + first[:, None], total[:, used]
    lower, upper = places * steps[:, None], (places + 1) * steps[:, None]
    mean = np.clip(total[_LOAD_SECONDS] / total[_SECONDS], lower, upper)
    return Histogram(lower, upper, total[_REVOLUTIONS], total[_SECONDS], mean)
