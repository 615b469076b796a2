"""`contact.damage_terms` and its derivatives, compiled."""

import numpy as np

from drivetrain_fatigue.numerics.compiled import kernel, step
from drivetrain_fatigue.numerics.vector_math import exp, log
from drivetrain_fatigue.physics.bearings.rollers.equilibrium_kernel import (
    COS,
    PEAK,
    SIN,
    S,
    cell_of,
    coordinates_of,
    lamina_state,
    moments,
)
from drivetrain_fatigue.physics.bearings.rollers.laminae import (
    BRACKET_POWER,
    LOAD_POWER,
    PADDED,
    RISERS,
    padded,
)

# Where the derivatives of one row's sum start: by its coordinates, the weights, the relief and the drop.
BY_WEIGHTS, BY_RELIEF, BY_DROP = 5, 9, 10
DERIVATIVES = BY_DROP + PADDED

_RISERS = padded(RISERS, 1.0)
_GAIN = 10.0**1.125
_TURNING, _STANDING, _TURNING_SLOPE, _STANDING_SLOPE, _FACTOR, _INSIDE, _BRACKET, _BY_Y, _BY_Z = range(
    5 * PADDED, 14 * PADDED, PADDED
)
_SCRATCH = 14 * PADDED


@step
def _rings(tables: np.ndarray, work: np.ndarray) -> None:
    """Each lamina's damage on the two rings before their weights, and its slope by s."""
    for k in range(PADDED):
        cell, t = cell_of(work[S + k])
        peak = work[PEAK + k]
        scale = _RISERS[k] * peak * (peak * peak) ** 2
        for side in range(2):
            b, c, d = tables[side, cell, 1], tables[side, cell, 2], tables[side, cell, 3]
            work[_TURNING + side * PADDED + k] = scale * (tables[side, cell, 0] + t * (b + t * (c + t * d)))
            work[_TURNING_SLOPE + side * PADDED + k] = scale * (b + t * (2.0 * c + 3.0 * t * d))
        work[_FACTOR + k], work[_BRACKET + k], work[_INSIDE + k] = 1.0, 0.0, 0.0


@step
def _lubricate(weights: np.ndarray, relief: float, least: float, work: np.ndarray) -> None:
    """Each lamina's a_ISO^(-9/8), with its derivative by the bracket and what multiplies the relief there."""
    turning, standing = weights[2], weights[3]
    for k in range(PADDED):
        work[_INSIDE + k] = log(turning * work[_TURNING + k] + standing * work[_STANDING + k])
    for k in range(PADDED):
        work[_INSIDE + k] = exp(LOAD_POWER * work[_INSIDE + k])
    for k in range(PADDED):
        bracket = 1.0 - relief * work[_INSIDE + k]
        work[_FACTOR + k] = log(bracket if bracket > least else least)
    for k in range(PADDED):
        bracket, lower = (
            1.0 - relief * work[_INSIDE + k],
            _GAIN * exp((BRACKET_POWER - 1.0) * work[_FACTOR + k]),
        )
        work[_FACTOR + k] = lower * (bracket if bracket > least else least)
        work[_BRACKET + k] = lower * BRACKET_POWER if bracket > least else 0.0


@step
def _differentiate(weights: np.ndarray, relief: float, work: np.ndarray, out: np.ndarray) -> None:
    w0, w1, w2, w3 = weights[0], weights[1], weights[2], weights[3]
    by_0 = by_1 = by_2 = by_3 = by_relief = by_middle = 0.0
    for k in range(PADDED):
        turning, standing, factor, s = work[_TURNING + k], work[_STANDING + k], work[_FACTOR + k], work[S + k]
        eased = -(w0 * turning + w1 * standing) * work[_BRACKET + k] * work[_INSIDE + k]
        by_load = eased * relief * LOAD_POWER / (w2 * turning + w3 * standing)
        by_turning, by_standing = factor * w0 + by_load * w2, factor * w1 + by_load * w3
        by_s = by_turning * work[_TURNING_SLOPE + k] + by_standing * work[_STANDING_SLOPE + k]
        by_scale, per_peak = 5.0 * (by_turning * turning + by_standing * standing), 1.0 / work[PEAK + k]
        by_peak = (by_scale + by_s * 0.5 * s * (1.0 - s * s)) * per_peak
        by_swing = by_peak - by_s * 0.5 * s * s * s * per_peak
        work[_BY_Y + k], work[_BY_Z + k] = by_swing * work[COS + k], by_swing * work[SIN + k]
        out[BY_DROP + k] = -by_peak
        by_0, by_1 = by_0 + factor * turning, by_1 + factor * standing
        by_2, by_3 = by_2 + by_load * turning, by_3 + by_load * standing
        by_relief, by_middle = by_relief + eased, by_middle + by_peak
    out[0], out[BY_RELIEF] = by_middle, by_relief
    out[1], out[3], _ = moments(work, _BY_Y)
    out[2], out[4], _ = moments(work, _BY_Z)
    out[BY_WEIGHTS], out[BY_WEIGHTS + 1], out[BY_WEIGHTS + 2], out[BY_WEIGHTS + 3] = by_0, by_1, by_2, by_3


@kernel
def damage_points(
    maps: np.ndarray,
    first: int,
    drop: np.ndarray,
    tables: np.ndarray,
    weights: np.ndarray,
    reliefs: np.ndarray,
    least_bracket: float,
    displacements: np.ndarray,
    terms: np.ndarray,
    derivatives: np.ndarray,
) -> None:
    """Add one bearing's sums to `terms`, which is points by kinds: reference, and then perhaps modified.

    `derivatives` is points by kinds by rows by `DERIVATIVES`, or empty.
    """
    work, w = np.empty(_SCRATCH), np.empty(5)
    for point in range(len(displacements)):
        for row in range(len(maps)):
            coordinates_of(maps[row], displacements[point], first, w)
            lamina_state(w, drop, work)
            _rings(tables, work)
            for kind in range(terms.shape[1]):
                if kind:
                    _lubricate(weights, reliefs[point], least_bracket, work)
                turning = standing = 0.0
                for k in range(PADDED):
                    turning += work[_FACTOR + k] * work[_TURNING + k]
                    standing += work[_FACTOR + k] * work[_STANDING + k]
                terms[point, kind] += weights[0] * turning + weights[1] * standing
                if len(derivatives):
                    _differentiate(weights, reliefs[point], work, derivatives[point, kind, row])
