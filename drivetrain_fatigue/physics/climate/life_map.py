"""Shares of the year for points simulated at several wind speeds and turbulence levels.

Each wind speed stands for its bin, as in any load set. Within a bin, time is split linearly between the two
levels around the turbulence asked for, which interpolates damage. Past the outer levels the nearest one takes it
all, so no share is ever negative. Turbulence is I_ref throughout: sigma over (0.75 u + 5.6 m/s).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from drivetrain_fatigue.physics.climate.wind import TurbulenceModel, WindDistribution

IEC_MEAN_WINDS = {"I": 10.0, "II": 8.5, "III": 7.5}
IEC_TURBULENCE = {"A": 0.16, "B": 0.14, "C": 0.12}
_LONE_REACH = 1.0  # m/s to either side of a single wind speed
_SAME_LEVEL = 1e-6
_CHUNK = 16384  # records; their temporaries then stay in the processor's cache


def reference_turbulence(wind: np.ndarray, std: np.ndarray) -> np.ndarray:
    """The I_ref whose normal turbulence model has this standard deviation at this mean wind."""
    return std / TurbulenceModel(1.0).sigma(wind)


@dataclass(frozen=True, eq=False)
class Exposure:
    """How some period is spent. Its extrapolated parts are shares of the time in production."""

    shares: np.ndarray  # of the period, at each point
    beyond_wind: float  # more than half a step outside the simulated wind speeds
    beyond_turbulence: float  # outside the levels simulated at that wind speed


@dataclass(frozen=True, eq=False)
class LifeGrid:
    """Points are in order of wind speed, then of turbulence."""

    speeds: np.ndarray  # increasing
    speed_index: np.ndarray  # of each point
    turbulence: np.ndarray  # of each point
    cut_in: float
    cut_out: float

    @property
    def spans_turbulence(self) -> bool:
        return len(self.turbulence) > len(self.speeds)

    @cached_property
    def edges(self) -> np.ndarray:
        midway = np.clip((self.speeds[1:] + self.speeds[:-1]) / 2.0, self.cut_in, self.cut_out)
        return np.array([self.cut_in, *midway, self.cut_out])

    @cached_property
    def reach(self) -> np.ndarray:
        """The lowest and highest wind that the runs speak for."""
        half_steps = np.diff(self.speeds)[[0, -1]] / 2.0 if len(self.speeds) > 1 else _LONE_REACH
        return np.clip(self.speeds[[0, -1]] + np.multiply([-1, 1], half_steps), self.cut_in, self.cut_out)

    @cached_property
    def outer_levels(self) -> tuple[np.ndarray, np.ndarray]:
        """The lowest and the highest turbulence at each wind speed."""
        first = np.searchsorted(self.speed_index, np.arange(len(self.speeds) + 1))
        return self.turbulence[first[:-1]], self.turbulence[first[1:] - 1]

    def at_site(self, wind: WindDistribution, turbulence: float) -> Exposure:
        time = np.diff(wind.share_below(self.edges))
        shares, outside = self._spread(np.arange(len(time)), np.full(len(time), turbulence), time)
        beyond = time.sum() - np.diff(wind.share_below(self.reach))[0]
        return _exposure(shares, beyond, outside)

    def over_records(self, wind: np.ndarray, std: np.ndarray) -> Exposure:
        """Each record counts at its own mean wind and its own scatter."""
        parts = range(0, len(wind), _CHUNK)
        sums = [self._count_records(wind[at : at + _CHUNK], std[at : at + _CHUNK]) for at in parts]
        shares, beyond, outside = (np.sum(each, axis=0) / len(wind) for each in zip(*sums, strict=True))
        return _exposure(shares, beyond, outside)

    def _count_records(self, wind: np.ndarray, std: np.ndarray) -> tuple[np.ndarray, float, float]:
        running = (wind >= self.cut_in) & (wind <= self.cut_out)
        # For so few edges, comparing with each is several times as fast as a binary search.
        bins = (wind >= self.edges[1:-1, None].astype(wind.dtype)).sum(0, dtype=np.int16).astype(np.intp)
        counts, outside = self._spread(bins, reference_turbulence(wind, std), running.astype(float))
        beyond = running & ((wind < self.reach[0]) | (wind > self.reach[1]))
        return counts, float(np.count_nonzero(beyond)), outside

    def _spread(self, bins: np.ndarray, turbulence: np.ndarray, time: np.ndarray) -> tuple[np.ndarray, float]:
        """The time at each point, and how much of it was outside the levels."""
        count = len(self.turbulence)
        if not self.spans_turbulence:
            return np.bincount(bins, time, count), 0.0
        lowest, highest = self.outer_levels
        held = np.clip(turbulence, lowest[bins], highest[bins])
        # With the bins laid end to end, one interpolation gives a fractional index of a point.
        stride = self.turbulence.max() + 1.0
        place = np.interp(bins * stride + held, self.speed_index * stride + self.turbulence, np.arange(count))
        below = place.astype(np.intp)
        upper = (place - below) * time
        shares = np.bincount(below, time - upper, count) + np.bincount(below + 1, upper, count + 1)[:count]
        return shares, float((time * (np.abs(held - turbulence) > _SAME_LEVEL)).sum())


def _exposure(shares: np.ndarray, beyond_wind: float, beyond_turbulence: float) -> Exposure:
    running = float(shares.sum()) or 1.0
    parts = (float(np.clip(part / running, 0.0, 1.0)) for part in (beyond_wind, beyond_turbulence))
    return Exposure(shares, *parts)
