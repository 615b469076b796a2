"""Load-revolution histograms: how many revolutions and seconds of a year fall in each class of load.

Each pass goes run by run, so memory does not grow with the load set.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from drivetrain_fatigue.physics.bearings.rows import RollingRow, at_samples, radial_and_axial
from drivetrain_fatigue.physics.samples import LoadSet
from drivetrain_fatigue.physics.shaft.springs import ABOUT_Y, ABOUT_Z, X, Y, Z

# From a run's block to parts (rows or bearings) by kinds of load by samples.
Series = Callable[[np.ndarray], np.ndarray]
_ROUND_STEPS = np.array([1.0, 2.0, 2.5, 4.0, 5.0, 10.0])
_NO_LOAD = 0.5  # N or N m; under this a load is rounding error


@dataclass(frozen=True)
class Histogram:
    """The classes that hold any time. A load that is always zero has a class of no width."""

    lower: np.ndarray  # kinds of load by classes
    upper: np.ndarray
    revolutions: np.ndarray  # in a year
    seconds: np.ndarray

    @property
    def middle(self) -> np.ndarray:
        return 0.5 * (self.lower + self.upper)


def row_series(rows: tuple[RollingRow, ...], row_influence: np.ndarray) -> Series:
    """Each row's radial and axial load as ISO 281 takes them, with induced thrust and preload."""
    return lambda block: np.stack(radial_and_axial(rows, at_samples(row_influence, block)), axis=1)


def bearing_series(influence: np.ndarray) -> Series:
    """The shaft's radial force, thrust (positive downwind) and tilting moment on each support."""

    def series(block: np.ndarray) -> np.ndarray:
        load = -at_samples(influence, block)
        radial, moment = np.hypot(load[:, Y], load[:, Z]), np.hypot(load[:, ABOUT_Y], load[:, ABOUT_Z])
        return np.stack([radial, load[:, X], moment], axis=1)

    return series


def histograms(loads: LoadSet, series: Series, classes: int) -> list[Histogram]:
    """One for each part. Classes have round widths, and at most `classes` + 1 span a load's range."""
    lowest, highest = _extremes(loads, series)
    steps = _round_up(np.maximum(highest - lowest, 1e-3 * np.maximum(-lowest, highest)) / classes)
    is_zero = np.maximum(-lowest, highest) < _NO_LOAD
    steps[is_zero] = np.inf
    first = np.floor(lowest / steps)
    shapes = [tuple(each) for each in (np.floor(highest / steps) - first + 1).astype(int)]
    totals = [np.zeros((2, np.prod(shape))) for shape in shapes]
    for block, repeats in zip(loads.blocks(), loads.repeats_per_year(), strict=True):
        if repeats == 0:
            continue
        weights = repeats * np.array([loads.revolutions_of(block), block[loads.rows.index("dt")]])
        places = (np.floor(series(block) / steps[..., None]) - first[..., None]).astype(int)
        for total, shape, place in zip(totals, shapes, places, strict=True):
            flat = np.ravel_multi_index(tuple(place), shape, mode="clip")
            total += [np.bincount(flat, weight, total.shape[1]) for weight in weights]
    steps[is_zero] = 0.0
    return [_occupied(*each) for each in zip(totals, shapes, first, steps, strict=True)]


def _extremes(loads: LoadSet, series: Series) -> tuple[np.ndarray, np.ndarray]:
    """Over the runs that happen at all."""
    happening = (
        block for block, repeats in zip(loads.blocks(), loads.repeats_per_year(), strict=True) if repeats
    )
    ranges = np.array([(values.min(-1), values.max(-1)) for values in map(series, happening)])
    return ranges[:, 0].min(0), ranges[:, 1].max(0)


def _round_up(widths: np.ndarray) -> np.ndarray:
    widths = np.maximum(widths, np.finfo(np.float32).tiny)
    decades = 10.0 ** np.floor(np.log10(widths))
    return decades * _ROUND_STEPS[np.searchsorted(_ROUND_STEPS[:-1], widths / decades)]


def _occupied(total: np.ndarray, shape: Sequence[int], first: np.ndarray, steps: np.ndarray) -> Histogram:
    used = np.flatnonzero(total[1])
    places = np.array(np.unravel_index(used, shape)) + first[:, None]
    return Histogram(places * steps[:, None], (places + 1) * steps[:, None], total[0, used], total[1, used])
