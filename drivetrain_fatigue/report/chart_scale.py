"""The range and the ticks of a chart's axes, which the page and the saved plots share."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from drivetrain_fatigue.report.chart import Axis, Band, Chart, Line, Rule, Shape

_MARGIN = 0.05  # of the marks' range
_MOST_STEPS = 8
_ROUND_STEPS = (1.0, 2.0, 2.5, 5.0, 10.0)


@dataclass(frozen=True)
class Scale:
    start: float
    end: float
    log: bool
    ticks: list[tuple[float, str]]

    def share(self, values: ArrayLike) -> np.ndarray:
        """From 0 at the start to 1 at the end. Not finite for a value that has no place."""
        with np.errstate(all="ignore"):
            warp = np.log10 if self.log else np.asarray
            return (warp(np.asarray(values, float)) - warp(self.start)) / (warp(self.end) - warp(self.start))


def scales_of(chart: Chart) -> tuple[Scale, Scale]:
    across, up = (np.concatenate([[], *map(np.ravel, _values(chart, name))]).astype(float) for name in "xy")
    return _scale(chart.x, across), _scale(chart.y, up)


def _values(chart: Chart, name: str) -> Iterator[ArrayLike]:
    for mark in chart.marks:
        if isinstance(mark, Line | Shape | Rule) and getattr(mark, name) is not None:
            yield getattr(mark, name)
        elif isinstance(mark, Band) and name == "x":
            yield mark.left, mark.right


def _scale(axis: Axis, values: np.ndarray) -> Scale:
    start, end = _limits(axis, values)
    low, high = sorted((start, end))
    if axis.ticks is not None:
        ticks = list(axis.ticks)
    elif axis.log and high > 5 * low:
        ticks = [(value, f"{value:g}") for value in _log_ticks(low, high)]
    else:
        ticks = _round_ticks(low, high, axis.whole)
    slack = 1e-9 * (high - low) * (not axis.log)
    return Scale(start, end, axis.log, [tick for tick in ticks if low - slack <= tick[0] <= high + slack])


def _limits(axis: Axis, values: np.ndarray) -> tuple[float, float]:
    first, last = axis.limits
    if first is not None and last is not None and first != last:
        return first, last
    values = np.append(values, [limit for limit in axis.limits if limit is not None])
    known = values[np.isfinite(values)]
    known = np.log10(known[known > 0]) if axis.log else known
    low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 1.0)
    margin = _MARGIN * (high - low)
    if high - low <= 1e-9 * abs(high):  # rounding would fill the chart
        margin = _MARGIN * abs(high) or 1.0
    low, high = (10.0**end if axis.log else end for end in (low - margin, high + margin))
    return low if first is None else first, high if last is None or last == first else last


def _round_ticks(low: float, high: float, whole: bool) -> list[tuple[float, str]]:
    least = max((high - low) / _MOST_STEPS, 1.0 if whole else 0.0)
    power = math.floor(math.log10(least))
    factor = next(step for step in _ROUND_STEPS if step * 10.0**power >= least and not (whole and step % 1))
    step = factor * 10.0**power
    decimals = max(-power + (factor == 2.5) - (factor == 10.0), 0)
    spec = f"z.{decimals}f" if decimals < 6 and max(-low, high) < 1e7 else "z.6g"
    values = (count * step for count in range(math.floor(low / step), math.ceil(high / step) + 1))
    return [(value, format(value, spec).replace("-", "\N{MINUS SIGN}")) for value in values]


def _log_ticks(low: float, high: float) -> list[float]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    factors = (1, 2, 5) if high < 300 * low else (1,)
    return [factor * 10.0**power for power in powers[:: -(-len(powers) // _MOST_STEPS)] for factor in factors]
