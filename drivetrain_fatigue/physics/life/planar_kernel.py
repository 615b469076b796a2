"""The life pass for the usual case: hub loads alone, on supports that keep the two planes apart.

It gives `basic_pass`'s results in two thirds of the time, as it knows which feature loads which direction,
reads the samples where they lie, and takes no root for a floating bearing's radial load.
"""

import numpy as np

from drivetrain_fatigue.numerics.compiled import kernel, step
from drivetrain_fatigue.numerics.vector_math import inverse_cube_root, inverse_square_root
from drivetrain_fatigue.physics.bearings.rows import RADIAL_FLOOR, ROW_THRUST, ROW_Y, ROW_Z
from drivetrain_fatigue.physics.life.life_kernel import (
    BATCH,
    CARRIES_THRUST,
    EXPONENT,
    PARTNER,
    PARTNER_Y,
    X1,
    load_law,
    opposed_load,
    power_less_one,
    scratch,
    single_load,
)

_FX, _FY, _FZ, _MY, _MZ, _RPM, _DT = range(7)
_CONSTANT = 5
# A row's series in a batch: its radial load and direction, and its damage's derivatives by that load and by
# its partner's.
_RADIAL, _UNIT_Y, _UNIT_Z, _BY_RADIAL, _BY_PARTNER = range(5)
_Samples = tuple[np.ndarray, ...]


@step
def _coefficients(c: np.ndarray) -> tuple[float, float, float, float, float]:
    return c[ROW_Y, _FY], c[ROW_Y, _MZ], c[ROW_Z, _FZ], c[ROW_Z, _MY], c[ROW_Z, _CONSTANT]


@step
def _add(out: np.ndarray, line: int, scale: float, sums: tuple[float, ...]) -> None:
    """`sums` are in the order of `_coefficients`, and `line` is that of y."""
    for (plane, feature), total in zip(((0, _FY), (0, _MZ), (1, _FZ), (1, _MY), (1, _CONSTANT)), sums):  # noqa: B905
        out[line + plane, feature] += scale * total


@step
def _floating_row(samples: _Samples, count: int, law: np.ndarray, c: np.ndarray, out: np.ndarray) -> float:
    _, fy, fz, my, mz, rpm, dt = samples
    a, b, d, e, constant = _coefficients(c)
    exponent = law[EXPONENT]
    total = s0 = s1 = s2 = s3 = s4 = 0.0
    for i in range(count):
        y, z = a * fy[i] + b * mz[i], d * fz[i] + e * my[i] + constant
        square = y * y + z * z + RADIAL_FLOOR**2
        if exponent > 3.0:
            weight = square * inverse_cube_root(square)
        else:
            weight = inverse_square_root(square) * (square if exponent == 3.0 else 1.0)
        weight *= abs(np.float64(rpm[i])) * dt[i]
        total += weight * square
        y, z = weight * y, weight * z
        s0, s1, s2, s3, s4 = s0 + y * fy[i], s1 + y * mz[i], s2 + z * fz[i], s3 + z * my[i], s4 + z
    scale = law[X1] ** exponent / 60.0
    _add(out, ROW_Y, exponent * scale, (s0, s1, s2, s3, s4))
    return scale * total


@step
def _radial_load(samples: _Samples, count: int, c: np.ndarray, out: np.ndarray) -> None:
    _, fy, fz, my, mz, _, _ = samples
    a, b, d, e, constant = _coefficients(c)
    radial, unit_y, unit_z = out[_RADIAL], out[_UNIT_Y], out[_UNIT_Z]
    for i in range(count):
        y, z = a * fy[i] + b * mz[i], d * fz[i] + e * my[i] + constant
        square = y * y + z * z + RADIAL_FLOOR**2
        root = inverse_square_root(square)
        radial[i], unit_y[i], unit_z[i] = square * root, y * root, z * root


@step
def _damage(
    samples: _Samples,
    count: int,
    table: np.ndarray,
    row: int,
    c: np.ndarray,
    series: np.ndarray,
    out: np.ndarray,
) -> float:
    """Adds the gradient by the thrust, and leaves that by the radial loads in `series`."""
    fx, rpm, dt = samples[_FX], samples[_RPM], samples[_DT]
    law, exponent, partner = load_law(table, row), table[row, EXPONENT], int(table[row, PARTNER])
    radial, partner_radial = series[row, _RADIAL], series[max(partner, 0), _RADIAL]
    by_radial, by_partner = series[row, _BY_RADIAL], series[row, _BY_PARTNER]
    a, constant = c[ROW_THRUST, _FX], c[ROW_THRUST, _CONSTANT]
    total = by_force = by_constant = 0.0
    for i in range(count):
        thrust = a * fx[i] + constant
        if partner < 0:
            load, own, axial, other = single_load(law, radial[i], thrust)
        else:
            load, own, axial, other = opposed_load(law, radial[i], thrust, partner_radial[i])
        weight = abs(np.float64(rpm[i])) * dt[i] * power_less_one(load, exponent)
        total += weight * load
        by_radial[i], by_partner[i] = weight * own, weight * other
        by_force += weight * axial * fx[i]
        by_constant += weight * axial
    out[ROW_THRUST, _FX] += exponent / 60.0 * by_force
    out[ROW_THRUST, _CONSTANT] += exponent / 60.0 * by_constant
    return total / 60.0


@step
def _gather(
    samples: _Samples, count: int, table: np.ndarray, row: int, series: np.ndarray, out: np.ndarray
) -> None:
    """The gradient by this row's y and z coefficients, of its own damage and of its partner's."""
    _, fy, fz, my, mz, _, _ = samples
    partner = int(table[row, PARTNER])
    unit_y, unit_z = series[row, _UNIT_Y], series[row, _UNIT_Z]
    own, other = series[row, _BY_RADIAL], series[max(partner, 0), _BY_PARTNER]
    s0 = s1 = s2 = s3 = s4 = t0 = t1 = t2 = t3 = t4 = 0.0
    for i in range(count):
        y, z, u, v = unit_y[i], unit_z[i], own[i], other[i]
        p0, p1, p2, p3 = y * fy[i], y * mz[i], z * fz[i], z * my[i]
        s0, s1, s2, s3, s4 = s0 + u * p0, s1 + u * p1, s2 + u * p2, s3 + u * p3, s4 + u * z
        t0, t1, t2, t3, t4 = t0 + v * p0, t1 + v * p1, t2 + v * p2, t3 + v * p3, t4 + v * z
    _add(out[row], ROW_Y, table[row, EXPONENT] / 60.0, (s0, s1, s2, s3, s4))
    if partner >= 0:
        _add(out[partner], PARTNER_Y, table[partner, EXPONENT] / 60.0, (t0, t1, t2, t3, t4))


@step
def _batch(
    data: np.ndarray,
    start: int,
    stride: int,
    count: int,
    table: np.ndarray,
    with_thrust: np.ndarray,
    influence: np.ndarray,
    series: np.ndarray,
    sums: np.ndarray,
    out: np.ndarray,
) -> None:
    first, n = data[start:], stride
    samples = (
        first,
        first[n:],
        first[2 * n :],
        first[3 * n :],
        first[4 * n :],
        first[5 * n :],
        first[6 * n :],
    )
    for row in range(len(table)):
        if table[row, CARRIES_THRUST]:
            _radial_load(samples, count, influence[row], series[row])
        else:
            sums[row] += _floating_row(samples, count, table[row], influence[row], out[row])
    for row in with_thrust:
        sums[row] += _damage(samples, count, table, row, influence[row], series, out[row])
    for row in with_thrust:
        _gather(samples, count, table, row, series, out)


@kernel
def planar_pass(
    data: np.ndarray,
    pieces: np.ndarray,
    table: np.ndarray,
    pairs: np.ndarray,
    influence: np.ndarray,
    sums: np.ndarray,
    gradients: np.ndarray,
) -> None:
    """As `basic_pass`, whose `pairs` it has no need of."""
    series = scratch(5 * len(table)).reshape(len(table), 5, -1)
    with_thrust = np.flatnonzero(table[:, CARRIES_THRUST])
    for piece in range(len(pieces)):
        start, n, length, chunk, _ = pieces[piece]
        for done in range(0, length, BATCH):
            count, out = min(BATCH, length - done), gradients[chunk]
            _batch(data, start + done, n, count, table, with_thrust, influence, series, sums[piece], out)
