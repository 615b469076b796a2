"""The compiled rainflow count of one run, at every angle round the shaft.

A run is a closed loop that starts and ends at its largest value, so it leaves no half cycles. Few samples are
turning points, so those are found as bits, 64 samples at a time, and only they reach the rainflow's stack.
"""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from drivetrain_fatigue.numerics.compiled import kernel, step
from drivetrain_fatigue.numerics.vector_math import exp, log
from drivetrain_fatigue.physics.life.blocks import BLOCKS, block_edges

ANGLES = np.arange(12) * (np.pi / 6.0)
_COSINES, _SINES = np.cos(ANGLES), np.sin(ANGLES)
_WORD = 64
_GATHER = np.uint64(0x0102040810204080)  # times eight bytes of 0 or 1, its top byte holds them as bits
_NEGLIGIBLE = float(np.log(1e-12))  # of the damage of a signal's largest cycle
_LEAST_LOGARITHM = -690.0
_SMALLEST_AMPLITUDE = 1e-30  # of the strength


def _counting_zeros(typing_context: Any, word: Any) -> Any:
    """The place of the lowest bit that is set."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, False))

    return word(word), generate


_lowest_bit: Any = intrinsic(_counting_zeros)


def count_run(
    rows: np.ndarray,
    azimuth: np.ndarray,
    lines: np.ndarray,
    slopes: np.ndarray,
    listed: np.ndarray | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """Count several stresses at each of `ANGLES`.

    Parameters
    ----------
    rows : ndarray, shape (rows, samples)
    azimuth : ndarray, shape (samples,)
        The shaft's turn in rad.
    lines : ndarray, shape (stresses, 3, rows)
        Each stress's P, Q and R for a unit of each row, over its strength at the knee.
    slopes : ndarray, shape (stresses, 2)
        Over the knee, and under it.
    listed : ndarray of bool, shape (stresses, angles), optional
        Count these signals alone, and list their cycles.

    Returns
    -------
    damage : ndarray, shape (stresses, angles, BLOCKS)
        In cycles at the knee. Each cycle gives half to the block of each of its turning points.
    cycles : ndarray of int, shape (cycles, 3)
        The signal's place in the flattened `listed`, and the samples of both turning points. Cycles with under
        1e-12 of the damage of a signal's largest are left out, here and from the damage.
    """
    samples, turn = rows.shape[1], azimuth.astype(float)
    padded = -(-samples // _WORD) * _WORD
    counted = np.ones((len(lines), len(ANGLES)), bool) if listed is None else listed
    damage = np.zeros((*counted.shape, BLOCKS))
    cycles = np.empty((0 if listed is None else int(listed.sum()) * (samples // 2 + 1), 3), np.int32)
    rising = np.empty(padded, np.uint8)
    found = _count(
        np.ascontiguousarray(rows, float),
        np.array([np.cos(turn), np.sin(turn)]),
        np.ascontiguousarray(lines, float),
        np.ascontiguousarray(slopes, float),
        np.repeat(np.arange(BLOCKS, dtype=np.uint8), np.diff(block_edges(samples))),
        np.ascontiguousarray(counted),
        damage,
        cycles,
        np.empty((6, samples + 1)),
        np.empty((3, padded), np.float32),
        rising,
        rising.view(np.uint64),
        np.empty((4, samples + 1), np.uint32),
    )
    return damage, cycles[:found]


def closed_ranges(series: np.ndarray) -> np.ndarray:
    """The ranges of one series' cycles, in the order in which they close."""
    values = np.asarray(series, float)
    only_first = np.eye(1, len(ANGLES), dtype=bool)
    _, cycles = count_run(
        values[None], np.zeros(len(values)), np.eye(3)[None, :, 2:], np.ones((1, 2)), only_first
    )
    return np.abs(values[cycles[:, 1]] - values[cycles[:, 2]])


@step
def _combine(rows: np.ndarray, weights: np.ndarray, line: np.ndarray) -> None:
    samples = rows.shape[1]
    for sample in range(samples):
        line[sample] = 0.0
    for row in range(len(weights)):
        weight = weights[row]
        if weight != 0.0:
            for sample in range(samples):
                line[sample] += weight * rows[row, sample]


@step
def _turn_with_shaft(turn: np.ndarray, first: np.ndarray, second: np.ndarray) -> None:
    cosine, sine = turn[0], turn[1]
    for sample in range(len(cosine)):
        p, q = first[sample], second[sample]
        first[sample] = p * cosine[sample] + q * sine[sample]
        second[sample] = q * cosine[sample] - p * sine[sample]


@step
def _differences(line: np.ndarray, steps: np.ndarray) -> None:
    """From each sample to the next, and from the last to the first. Only their signs matter."""
    samples = len(line) - 1
    line[samples] = line[0]
    following = line[1:]
    for sample in range(samples):
        steps[sample] = following[sample] - line[sample]
    for sample in range(samples, len(steps)):
        steps[sample] = steps[samples - 1]


@step
def _turning_points(
    steps: np.ndarray, angle: int, rising: np.ndarray, words: np.ndarray, at: np.ndarray
) -> int:
    """`words` is a view of `rising`. A level stretch counts as falling, which adds at most a cycle of no range."""
    cosine, sine = np.float32(_COSINES[angle]), np.float32(_SINES[angle])
    first, second, third = steps[0], steps[1], steps[2]
    for sample in range(len(rising)):
        rising[sample] = cosine * first[sample] + sine * second[sample] + third[sample] > np.float32(0.0)
    one, found, before = np.uint64(1), np.uint64(0), np.uint64(rising[len(rising) - 1])
    for word in range(len(rising) // _WORD):
        bits = np.uint64(0)
        for byte in range(8):
            bits |= ((words[np.uint64(8 * word + byte)] * _GATHER) >> np.uint64(56)) << np.uint64(8 * byte)
        turns, before = bits ^ ((bits << one) | before), bits >> np.uint64(_WORD - 1)
        while turns:
            at[found] = np.uint64(_WORD * word) + _lowest_bit(turns)
            found += one
            turns &= turns - one
    return np.int64(found)  # type: ignore[return-value]


@step
def _logarithm_of_damage(amplitude: float, slopes: np.ndarray) -> float:
    logarithm = log(amplitude)
    return max(logarithm * (slopes[0] if logarithm > 0.0 else slopes[1]), _LEAST_LOGARITHM)


@step
def _close_cycles(points: int, top: int, least: float, series: np.ndarray, places: np.ndarray) -> int:
    """Three-point rainflow once round the turning points from `top`. It keeps the cycles with a range over `least`."""
    values, stack, amplitudes = series[3], series[4], series[5]
    at, stacked_at, starts, ends = places[0], places[1], places[2], places[3]
    one, two = np.uint64(1), np.uint64(2)
    depth, found, point = np.uint64(0), np.uint64(0), np.uint64(top)
    for _ in range(points + 1):
        value = values[point]
        while depth >= two:
            latest = stack[depth - one]
            span = abs(latest - stack[depth - two])
            if abs(value - latest) < span:
                break
            depth -= two
            amplitudes[found], starts[found], ends[found] = (
                0.5 * span,
                stacked_at[depth],
                stacked_at[depth + one],
            )
            found += np.uint64(span > least)
        stack[depth], stacked_at[depth] = value, at[point]
        depth += one
        point = np.uint64(0) if point + one == np.uint64(points) else point + one
    return np.int64(found)  # type: ignore[return-value]


@step
def _cycles_at(angle: int, points: int, slopes: np.ndarray, series: np.ndarray, places: np.ndarray) -> int:
    """Leaves each cycle's damage in the last row of `series`, and its turning points in the last two of `places`."""
    at, values, damages = places[0], series[3], series[5]
    top, highest, lowest = 0, -np.inf, np.inf
    for point in range(points):
        sample = at[point]
        value = _COSINES[angle] * series[0, sample] + _SINES[angle] * series[1, sample] + series[2, sample]
        values[point], lowest = value, min(lowest, value)
        if value > highest:
            top, highest = point, value
    if not 0.5 * (highest - lowest) > _SMALLEST_AMPLITUDE:
        return 0
    negligible = _logarithm_of_damage(0.5 * (highest - lowest), slopes) + _NEGLIGIBLE
    least = 2.0 * exp(max(negligible / (slopes[0] if negligible > 0.0 else slopes[1]), _LEAST_LOGARITHM))
    cycles = _close_cycles(points, top, least, series, places)
    for cycle in range(cycles):
        damages[cycle] = exp(min(_logarithm_of_damage(damages[cycle], slopes), -_LEAST_LOGARITHM))
    return cycles


@kernel
def _count(
    rows: np.ndarray,
    turn: np.ndarray,
    lines: np.ndarray,
    slopes: np.ndarray,
    blocks: np.ndarray,
    counted: np.ndarray,
    damage: np.ndarray,
    listing: np.ndarray,
    series: np.ndarray,
    steps: np.ndarray,
    rising: np.ndarray,
    words: np.ndarray,
    places: np.ndarray,
) -> int:
    """The arrays from `series` on are scratch. Gives the number of cycles in `listing`."""
    listed = 0
    for stress in range(len(lines)):
        for line in range(3):
            _combine(rows, lines[stress, line], series[line])
        _turn_with_shaft(turn, series[0], series[1])
        for line in range(3):
            _differences(series[line], steps[line])
        for angle in range(len(ANGLES)):
            if not counted[stress, angle]:
                continue
            points = _turning_points(steps, angle, rising, words, places[0])
            for cycle in range(_cycles_at(angle, points, slopes[stress], series, places)):
                start, end = places[2, cycle], places[3, cycle]
                damage[stress, angle, blocks[start]] += 0.5 * series[5, cycle]
                damage[stress, angle, blocks[end]] += 0.5 * series[5, cycle]
                if listed < len(listing):
                    listing[listed, 0] = stress * len(ANGLES) + angle
                    listing[listed, 1], listing[listed, 2] = start, end
                    listed += 1
    return listed
