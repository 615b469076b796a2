"""A share of a large set's runs that stands for all of them. Cycles need whole runs, so samples cannot be drawn."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from drivetrain_fatigue.physics.samples import LoadSet, Shard

_LEAST_GROUPS = 16  # of bins, however long the runs


@dataclass(frozen=True)
class RunShare:
    """
    Attributes
    ----------
    loads : LoadSet
        The chosen runs. Each of its bins stands for one or more neighbouring bins of the whole set.
    runs : ndarray of int
        Their numbers in the whole set.
    groups : ndarray of int, shape (the whole set's bins,)
        The bin of `loads` that stands for each.
    parts : ndarray, shape (the whole set's bins,)
        Its part of that bin's time.
    """

    loads: LoadSet
    runs: np.ndarray
    groups: np.ndarray
    parts: np.ndarray

    @classmethod
    def whole(cls, loads: LoadSet) -> "RunShare":
        return cls(loads, np.arange(len(loads.runs)), np.arange(len(loads.bins)), np.ones(len(loads.bins)))

    @classmethod
    def of(cls, loads: LoadSet, samples: int) -> "RunShare":
        """Runs of about this many samples in all, spread evenly over each bin's time, and copied into memory."""
        if loads.sample_count <= samples:
            return cls.whole(loads)
        wanted = max(samples * len(loads.runs) // loads.sample_count, 1)
        groups = _neighbours(loads, max(wanted, _LEAST_GROUPS))
        count, of_run = groups.max() + 1, groups[loads.run_bins]
        seconds = loads.repeats_per_year() * [run.seconds for run in loads.runs]
        chosen = np.sort(
            np.concatenate(
                [_spread(np.flatnonzero(of_run == group), seconds, wanted // count) for group in range(count)]
            )
        )
        if len(chosen) == len(loads.runs):
            return cls.whole(loads)
        probabilities = np.array([wind_bin.probability for wind_bin in loads.bins])
        totals = np.bincount(groups, probabilities)
        kept = set(chosen.tolist())
        share = LoadSet(
            loads.features,
            tuple(
                replace(loads.bins[first], probability=float(total))
                for first, total in zip(np.unique(groups, return_index=True)[1], totals, strict=True)
            ),
            tuple(replace(loads.runs[run], bin=int(of_run[run])) for run in chosen),
            (Shard.of([block.copy() for run, block in enumerate(loads.blocks()) if run in kept]),),
            loads.extras,
            shaft_rows=loads.shaft_rows,
        )
        return cls(share, chosen, groups, probabilities / np.maximum(totals, np.finfo(float).tiny)[groups])

    def by_whole_bin(self, by_bin: np.ndarray) -> np.ndarray:
        """From yearly sums in the share's bins to those in the whole set's."""
        return by_bin[self.groups] * self.parts


def _neighbours(loads: LoadSet, most: int) -> np.ndarray:
    """Each bin's group. Where there are too many, production bins are joined in the order of their wind speeds."""
    bins, size = loads.bins, -(-len(loads.bins) // most)
    order = sorted(range(len(bins)), key=lambda index: (bins[index].kind, bins[index].wind_speed or 0.0))
    groups, count = np.empty(len(bins), int), 0
    for kind, members in groupby(order, lambda index: bins[index].kind):
        own = list(members)
        groups[own] = count + np.arange(len(own)) // (size if kind == "production" else 1)
        count = groups[own[-1]] + 1
    return groups


def _spread(runs: np.ndarray, seconds: np.ndarray, count: int) -> np.ndarray:
    """At least one of these runs, at even steps through the time that they stand for."""
    if len(runs) <= max(count, 1):
        return runs
    passed, steps = np.cumsum(seconds[runs]), max(count, 1)
    return np.unique(runs[np.searchsorted(passed, passed[-1] * (np.arange(steps) + 0.5) / steps)])
