"""Wind-speed bins from the runs' own means, and their shares of a Weibull year."""

import math
from collections.abc import Sequence

import numpy as np

from drivetrain_fatigue.physics.climate.wind import WindDistribution

# A gap between sorted means starts a new bin when it is over this share of the widest gap, within limits.
GAP_SHARE, LEAST_GAP, MOST_GAP = 0.35, 0.4, 0.7  # -, m/s, m/s
WIDEST_GROUP, SPLIT_WIDTH = 1.5, 1.0  # m/s: sampled wind speeds leave no gaps, so they are cut into steps


def bin_shares(wind: WindDistribution, speeds: Sequence[float], low: float, high: float) -> list[float]:
    """For increasing speeds, with edges midway between them and at `low` and `high`."""
    midway = (np.array(speeds[1:]) + speeds[:-1]) / 2.0
    return np.diff(wind.share_below([low, *np.clip(midway, low, high), high])).tolist()


def group_by_speed(speeds: Sequence[float]) -> list[np.ndarray]:
    """The indices in each bin, from the lowest wind up."""
    order = np.argsort(speeds, kind="stable")
    ascending = np.asarray(speeds)[order]
    gaps = np.diff(ascending)
    threshold = np.clip(GAP_SHARE * gaps.max(initial=0.0), LEAST_GAP, MOST_GAP)
    cuts = np.flatnonzero(gaps > threshold) + 1
    groups = []
    for members, values in zip(np.split(order, cuts), np.split(ascending, cuts), strict=True):
        span = values[-1] - values[0]
        parts = math.ceil(span / SPLIT_WIDTH) if span > WIDEST_GROUP else 1
        inner_edges = values[0] + span * np.arange(1, parts) / parts
        groups += np.split(members, np.searchsorted(values, inner_edges))
    return [group for group in groups if len(group)]
