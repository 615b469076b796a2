"""Cycles that are counted once, at one design, and give a smooth damage with exact gradients at any other.

Stress is linear in a run's rows, so a cycle's amplitude is the stress lines times half the difference of the rows
between its turning points. Only the lines depend on the design.
"""

from dataclasses import dataclass, replace

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array, Dual
from drivetrain_fatigue.physics.shaft.fatigue.count import ShaftCount, on_threads
from drivetrain_fatigue.physics.shaft.fatigue.counter import ANGLES
from drivetrain_fatigue.physics.shaft.fatigue.share import RunShare
from drivetrain_fatigue.physics.shaft.fatigue.stations import FatigueModel

FROZEN_SAMPLES = 250_000  # of a larger set, cycles come from a share of the runs
_KEPT_ANGLES = 3  # of each stress: those that take the most damage
_KEPT_DAMAGE = 0.999
_MOST_CYCLES = 1000  # of each signal; past this, one stands for several of about its size
_AMPLITUDE_FLOOR = 1e-3  # Pa


@dataclass(frozen=True)
class FrozenCycles:
    """The arrays' first axes are stresses (normal and shear, of one station after another), angles and cycles.

    Attributes
    ----------
    model : FatigueModel
    halves : ndarray
        On its last axis, what multiplies the flattened P, Q and R of the stress to give the amplitude.
    runs : ndarray of int
        The column of `mean_rows` that each cycle belongs to.
    weights : ndarray
        The share of the allowed damage that the cycle would do in a year, at the amplitude of the knee.
    mean_rows : ndarray, shape (rows, runs)
    """

    model: FatigueModel
    halves: np.ndarray
    runs: np.ndarray
    weights: np.ndarray
    mean_rows: np.ndarray

    def yearly(self, lines: Array) -> Array:
        """A year's share of the allowed damage at the worst angle, (stations, 2), from `model.stress_lines`."""
        count = len(self.halves)
        flat, strengths = (
            lines.reshape(count, -1),
            self.model.strengths(lines, self.mean_rows).reshape(count, -1),
        )
        if isinstance(flat, Dual):
            return self._with_tangents(flat, strengths).reshape(-1, 2)
        totals = self._cycle_damage(flat, strengths)[0].sum(-1)
        return totals[np.arange(count), totals.real.argmax(1)].reshape(-1, 2)

    def by_angle(self, lines: np.ndarray) -> np.ndarray:
        """The same for each stress and each of the angles that are kept."""
        count = len(self.halves)
        strengths = self.model.strengths(lines, self.mean_rows).reshape(count, -1)
        return self._cycle_damage(lines.reshape(count, -1), strengths)[0].sum(-1)

    def _cycle_damage(
        self, lines: np.ndarray, strengths: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each cycle's damage, its slope, and its amplitude with a sign."""
        count, size = lines.shape
        signed = (self.halves.reshape(count, -1, size) @ lines[..., None]).reshape(self.weights.shape)
        own_strengths = strengths[np.arange(count)[:, None, None], self.runs]
        logarithm = 0.5 * np.log((signed * signed + _AMPLITUDE_FLOOR**2) / (own_strengths * own_strengths))
        over, under = (np.repeat(slopes, 2)[:, None, None] for slopes in self.model.slopes.T)
        slopes = np.where(logarithm.real > 0.0, over, under)
        return self.weights * np.exp(slopes * logarithm), slopes, signed

    def _with_tangents(self, lines: Dual, strengths: Dual) -> Dual:
        """The sums over the cycles are differentiated by hand, so that no cycle carries tangents."""
        everywhere, (count, runs) = self._cycle_damage(lines.value, strengths.value), strengths.shape
        worst = np.arange(count), everywhere[0].sum(-1).argmax(1)
        damage, slopes, signed = (array[worst] for array in everywhere)
        growth = damage * slopes  # by the logarithm of the amplitude
        by_lines = (growth * signed / (signed * signed + _AMPLITUDE_FLOOR**2))[:, None] @ self.halves[worst]
        places = (self.runs[worst] + runs * np.arange(count)[:, None]).ravel()
        by_strengths = (
            -np.bincount(places, growth.ravel(), count * runs).reshape(count, runs) / strengths.value
        )
        tangent = by_lines @ lines.tangent + by_strengths[:, None] @ strengths.tangent
        return Dual(damage.sum(-1), tangent[:, 0])

    def utilisation(self, lines: Array, years: Array) -> Array:
        """At each station. It passes up to 1."""
        return self.model.utilisation(dual.as_array(years) * self.yearly(lines))


def freeze(count: ShaftCount, share: RunShare) -> FrozenCycles:
    """Keep the cycles that matter at the design that was counted.

    Parameters
    ----------
    count : ShaftCount
    share : RunShare
        The runs to take cycles from. They are scaled so that, at this design, they give the count's damage.
    """
    shaft, model = count.shaft, count.shaft.model
    yearly = count.yearly.reshape(-1, len(ANGLES))
    angles = np.argsort(-yearly, axis=1, kind="stable")[:, :_KEPT_ANGLES]
    listed = np.zeros(yearly.shape, bool)
    np.put_along_axis(listed, angles, True, axis=1)

    whole_lengths = np.concatenate([shard.lengths for shard in share.loads.shards])
    lengths = np.minimum(whole_lengths, FROZEN_SAMPLES)
    repeats, firsts = share.loads.repeats_per_year() * whole_lengths / lengths, np.cumsum(lengths) - lengths
    rows, azimuth = np.empty((lengths.sum(), shaft.lines.shape[-1])), np.empty(lengths.sum())

    def list_cycles(index: int, block: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
        """The rows' means, and each signal's turning points in `rows`, which gets this run's."""
        series = shaft.series(int(share.runs[index]), block[:, :FROZEN_SAMPLES])
        own = slice(firsts[index], firsts[index] + lengths[index])
        rows[own], azimuth[own] = series.rows.T, series.azimuth
        cycles = shaft.count(series, listed)[1]
        points = cycles[:, 1:] + np.int32(own.start)
        return series.means, np.split(points, np.searchsorted(cycles[:, 0], np.arange(1, yearly.size)))

    means, by_signal = zip(
        *on_threads(list_cycles, range(len(lengths)), list(share.loads.blocks())), strict=True
    )
    mean_rows = np.column_stack(means)
    lines = shaft.lines.reshape(len(yearly), -1)
    strengths = model.strengths(shaft.lines, mean_rows).reshape(len(yearly), -1)

    kept = {}
    for (stress, place), angle in np.ndenumerate(angles):
        by_run = [signals[stress * len(ANGLES) + angle] for signals in by_signal]
        points, runs = np.concatenate(by_run).T, np.repeat(np.arange(len(by_run)), list(map(len, by_run)))
        halves = _halves(rows[points], azimuth[points] + ANGLES[angle])
        amplitude = np.abs(halves @ lines[stress]) / strengths[stress, runs]
        damage = repeats[runs] * amplitude ** np.where(amplitude > 1.0, *model.slopes[stress // 2])
        chosen, stands_for = _that_matter(damage)
        kept[stress, place] = halves[chosen], runs[chosen], repeats[runs[chosen]] * stands_for
    frozen = _padded(model, kept, (*angles.shape, lines.shape[1]), mean_rows)
    found = frozen.by_angle(shaft.lines)
    scale = np.divide(np.take_along_axis(yearly, angles, 1), found, out=np.zeros_like(found), where=found > 0)
    return replace(frozen, weights=frozen.weights * scale[..., None])


def _halves(rows: np.ndarray, turn: np.ndarray) -> np.ndarray:
    """From the rows (2, cycles, rows) at both turning points, and the fibre's angle in fixed axes there."""
    factors = np.stack([np.cos(turn), np.sin(turn), np.ones_like(turn)], -1)
    first, second = factors[..., None] * rows[:, :, None]
    return 0.5 * (first - second).reshape(len(first), 3 * rows.shape[2])


def _that_matter(damage: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The cycles that make up `_KEPT_DAMAGE`, and how many each stands for."""
    order = np.argsort(-damage)
    order = order[: np.searchsorted(np.cumsum(damage[order]), _KEPT_DAMAGE * damage.sum()) + 1]
    if len(order) <= _MOST_CYCLES:
        return order, np.ones(len(order))
    largest, rest = np.split(order, [_MOST_CYCLES // 2])
    every = -(-len(rest) // len(largest))
    some = rest[every // 2 :: every]
    return np.append(largest, some), np.repeat([1.0, len(rest) / len(some)], [len(largest), len(some)])


def _padded(
    model: FatigueModel,
    kept: dict[tuple[int, int], tuple[np.ndarray, np.ndarray, np.ndarray]],
    shape: tuple[int, ...],
    mean_rows: np.ndarray,
) -> FrozenCycles:
    """Signals with fewer cycles than the others are filled up with cycles of no weight."""
    cycles = (*shape[:2], max(max(len(own[1]) for own in kept.values()), 1))
    arrays = np.zeros((*cycles, shape[2])), np.zeros(cycles, int), np.zeros(cycles)
    for signal, own in kept.items():
        for array, entries in zip(arrays, own, strict=True):
            array[signal][: len(entries)] = entries
    return FrozenCycles(model, *arrays, mean_rows)
