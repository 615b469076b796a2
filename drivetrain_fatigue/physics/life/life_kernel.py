"""The fused life pass: damage and its gradient in one sweep over the samples.

Samples go through in batches that stay in the processor's first cache, and each step is one loop over a batch's
lanes. The arithmetic has the precision of the coefficients. `bearings/rows.py` holds the same equations in NumPy.
"""

from typing import Any

import numpy as np

from drivetrain_fatigue.numerics.compiled import allocating_step, kernel, step
from drivetrain_fatigue.numerics.lane_roots import inverse_cube_root, inverse_square_root
from drivetrain_fatigue.numerics.lanes import (
    MOST_LANES,
    lane_count,
    like,
    magnitude,
    narrow_zeros,
    read,
    total,
    where,
    wide_zeros,
    write,
)
from drivetrain_fatigue.physics.bearings.rows import RADIAL_FLOOR, ROW_THRUST, ROW_Y, ROW_Z, RollingRow

BATCH = 256
# Columns of the table that `row_table` makes.
E, X1, Y1, X2, Y2, EXPONENT, CARRIES_THRUST, PARTNER, PRELOAD = range(9)
# A row's series in a batch: its radial load and that load's direction, then its damage's derivatives by that
# load, by its thrust and by its partner's radial load.
_RADIAL, _UNIT_Y, _UNIT_Z, BY_RADIAL, BY_THRUST, BY_PARTNER = range(6)
SERIES = 6
# A row's gradient is by its own y, z and thrust coefficients, then by these of its partner.
PARTNER_Y, PARTNER_Z = 3, 4
# The samples, where the batch starts in them, the distance to the next row, and a count of whole lanes.
Batch = tuple[np.ndarray, int, int, int]


def row_table(rows: tuple[RollingRow, ...]) -> np.ndarray:
    return np.array(
        [
            (
                *(row.factors.e, row.factors.X1, row.factors.Y1, row.factors.X2, row.factors.Y2),
                *(row.exponent, row.carries_thrust, -1 if row.partner is None else row.partner, row.preload),
            )
            for row in rows
        ],
        dtype=float,
    )


def feature_lists(reach: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The features that can load y and z, as rows of two for each; and those that can load the thrust.

    The kernel's coefficients and gradient have a spare column after the features, which fills up a row.
    """
    spare = reach.shape[1] - 1
    y, z, thrust = (np.flatnonzero(mask) for mask in reach[:, :-1])
    across = np.full((2, 2 * -(-max(len(y), len(z)) // 2)), spare)
    across[0, : len(y)], across[1, : len(z)] = y, z
    return np.hstack([*across.reshape(2, -1, 2)]), thrust


@allocating_step
def scratch(count: int, dtype: Any) -> np.ndarray:
    """Zeroed series for a batch. Each starts on a cache line, and they are not a power of two apart."""
    size = count * (BATCH + 16)
    memory = np.zeros(size + 16, dtype)
    start = (64 - np.int64(memory.ctypes.data % 64)) % 64 // memory.itemsize
    return memory[start : start + size].reshape(count, BATCH + 16)


@allocating_step
def batch_at(data: np.ndarray, start: int, stride: int, left: int, dt: int, few: np.ndarray) -> Batch:
    """The next batch of a piece. Its last few samples are copied to `few`, and repeated with no duration."""
    source, count = data, min(BATCH, left - left % MOST_LANES)
    if count == 0:
        for row in range(len(few) // MOST_LANES):
            for i in range(MOST_LANES):
                is_idle = row == dt and i >= left
                few[row * MOST_LANES + i] = 0.0 if is_idle else data[start + row * stride + min(i, left - 1)]
        source, start, stride, count = few, 0, MOST_LANES, MOST_LANES
    return source, start, stride, count


@step
def _row_at(batch: Batch, row: int, i: int, zero: Any) -> Any:
    data, start, stride, _ = batch
    return read(data, start + row * stride + i, zero)


@step
def copy_row(batch: Batch, row: int, out: np.ndarray) -> None:
    zero = wide_zeros(out)
    for i in range(0, batch[3], lane_count(zero)):
        write(out, i, _row_at(batch, row, i, zero))


@step
def revolutions(batch: Batch, rpm: int, turns: np.ndarray) -> None:
    zero = wide_zeros(turns)
    for i in range(0, batch[3], lane_count(zero)):
        write(turns, i, magnitude(_row_at(batch, rpm, i, zero)) * _row_at(batch, rpm + 1, i, zero) * (1 / 60))


@step
def _terms(across: np.ndarray, entry: int, c: np.ndarray) -> tuple:
    """One row of `feature_lists`, and its coefficients."""
    j, k, m, n = across[entry, 0], across[entry, 1], across[entry, 2], across[entry, 3]
    return j, k, m, n, c[ROW_Y, j], c[ROW_Y, k], c[ROW_Z, m], c[ROW_Z, n]


@step
def _add_terms(batch: Batch, terms: tuple, i: int, y: Any, z: Any) -> tuple[Any, Any]:
    j, k, m, n, a, b, c, d = terms
    return (
        y + a * _row_at(batch, j, i, y) + b * _row_at(batch, k, i, y),
        z + c * _row_at(batch, m, i, y) + d * _row_at(batch, n, i, y),
    )


@step
def _radial_parts(
    batch: Batch, across: np.ndarray, c: np.ndarray, first: tuple, i: int, y: Any, z: Any
) -> tuple:
    """y, z and the radial load's square. Hub loads alone need only the `first` terms, which stay in registers."""
    y, z = _add_terms(batch, first, i, y, z)
    for entry in range(1, len(across)):
        y, z = _add_terms(batch, _terms(across, entry, c), i, y, z)
    return y, z, y * y + (z * z + RADIAL_FLOOR**2)


@step
def radial_load(batch: Batch, across: np.ndarray, c: np.ndarray, out: np.ndarray) -> None:
    zero, first = wide_zeros(out), _terms(across, 0, c)
    steady_y, steady_z = like(zero, c[ROW_Y, -1]), like(zero, c[ROW_Z, -1])
    for i in range(0, batch[3], lane_count(zero)):
        y, z, square = _radial_parts(batch, across, c, first, i, steady_y, steady_z)
        root = inverse_square_root(square)
        write(out[_RADIAL], i, square * root)
        write(out[_UNIT_Y], i, y * root)
        write(out[_UNIT_Z], i, z * root)


@step
def _floating_roller(
    batch: Batch, across: np.ndarray, c: np.ndarray, turns: np.ndarray, out: np.ndarray
) -> float:
    """Where P is the radial load, P^(10/3) needs no square root, nor the direction any scaling."""
    damage = zero = wide_zeros(out)
    first, steady_y, steady_z = _terms(across, 0, c), like(zero, c[ROW_Y, -1]), like(zero, c[ROW_Z, -1])
    for i in range(0, batch[3], lane_count(zero)):
        y, z, square = _radial_parts(batch, across, c, first, i, steady_y, steady_z)
        weight = read(turns, i, zero) * square * inverse_cube_root(square)
        damage += weight * square
        write(out[_UNIT_Y], i, y)
        write(out[_UNIT_Z], i, z)
        write(out[BY_RADIAL], i, weight)
    return total(damage)


@step
def _single_load(law: tuple, radial: Any, thrust: Any) -> tuple[Any, Any, Any, Any]:
    """P and its derivatives, in the order of BY_RADIAL to BY_PARTNER."""
    e, x1, y1, x2, y2, _, _, _ = law
    axial = magnitude(thrust)
    heavy = axial > e * radial
    x, y = where(heavy, like(radial, x2), x1), where(heavy, like(radial, y2), y1)
    return x * radial + y * axial, x, where(thrust > 0.0, y, 0.0 - y), like(radial, 0.0)


@step
def _opposed_load(law: tuple, radial: Any, thrust: Any, partner: Any) -> tuple[Any, Any, Any, Any]:
    """As `_single_load`, for a tapered row whose partner has the given radial load."""
    e, x1, y1, x2, y2, preload, own_share, partner_share = law
    own, outside = own_share * radial, partner_share * partner + thrust
    by_thrust, by_partner = like(radial, 1.0), like(radial, partner_share)
    if preload > 0.0:
        preloaded = preload + 0.5 * thrust
        holds = preloaded > outside
        outside = where(holds, preloaded, outside)
        by_thrust, by_partner = where(holds, 0.5, by_thrust), where(holds, 0.0, by_partner)
    is_outside = outside > own
    axial = where(is_outside, outside, own)
    heavy = axial > e * radial
    x, y = where(heavy, like(radial, x2), x1), where(heavy, like(radial, y2), y1)
    y_outside = where(is_outside, y, 0.0)
    return (
        x * radial + y * axial,
        x + (y - y_outside) * own_share,
        y_outside * by_thrust,
        y_outside * by_partner,
    )


@step
def equivalent_load(
    batch: Batch,
    along: np.ndarray,
    c: np.ndarray,
    table: np.ndarray,
    row: int,
    series: np.ndarray,
    out: np.ndarray,
) -> None:
    """Write P to `out`, and its derivatives to the row's series."""
    own, partner, zero = table[row], int(table[row, PARTNER]), wide_zeros(series)
    other = max(partner, 0)
    law = own[E], own[X1], own[Y1], own[X2], own[Y2], own[PRELOAD], 0.5 / own[Y2], 0.5 / table[other, Y2]
    first, by_first, steady = along[0], c[ROW_THRUST, along[0]], c[ROW_THRUST, -1]
    for i in range(0, batch[3], lane_count(zero)):
        radial, thrust = (
            read(series[row, _RADIAL], i, zero),
            steady + by_first * _row_at(batch, first, i, zero),
        )
        for entry in range(1, len(along)):
            thrust += c[ROW_THRUST, along[entry]] * _row_at(batch, along[entry], i, zero)
        if partner < 0:
            found = _single_load(law, radial, thrust)
        else:
            found = _opposed_load(law, radial, thrust, read(series[other, _RADIAL], i, zero))
        write(out, i, found[0])
        write(series[row, BY_RADIAL], i, found[1])
        write(series[row, BY_THRUST], i, found[2])
        write(series[row, BY_PARTNER], i, found[3])


@step
def _power_sum(
    load: np.ndarray, turns: np.ndarray, count: int, exponent: float, weights: np.ndarray
) -> float:
    """The sum of revolutions times P^p, for p of 1, 3 or 10/3. `weights` gets each term over P."""
    damage = zero = wide_zeros(load)
    for i in range(0, count, lane_count(zero)):
        p, weight = read(load, i, zero), read(turns, i, zero)
        if exponent > 3.0:
            root = p * inverse_cube_root(p)
            weight = (weight * p) * (root * root)
        elif exponent == 3.0:
            weight = weight * p * p
        damage += weight * p
        write(weights, i, weight)
    return total(damage)


@step
def _gather_across(
    batch: Batch,
    across: np.ndarray,
    series: np.ndarray,
    by: np.ndarray,
    weights: np.ndarray,
    scale: float,
    out: np.ndarray,
) -> None:
    """Add to `out`'s first two lines the gradient by the y and z coefficients of the row with these series."""
    zero = narrow_zeros(series)
    for entry in range(len(across)):
        j, k, m, n = across[entry, 0], across[entry, 1], across[entry, 2], across[entry, 3]
        by_j = by_k = by_m = by_n = by_y = by_z = zero
        for i in range(0, batch[3], lane_count(zero)):
            weight = read(weights, i, zero) * read(by, i, zero)
            y, z = weight * read(series[_UNIT_Y], i, zero), weight * read(series[_UNIT_Z], i, zero)
            by_j += y * _row_at(batch, j, i, zero)
            by_k += y * _row_at(batch, k, i, zero)
            by_m += z * _row_at(batch, m, i, zero)
            by_n += z * _row_at(batch, n, i, zero)
            by_y, by_z = by_y + y, by_z + z
        out[0, j] += scale * total(by_j)
        out[0, k] += scale * total(by_k)
        out[1, m] += scale * total(by_m)
        out[1, n] += scale * total(by_n)
        if entry == 0:
            out[0, -1] += scale * total(by_y)
            out[1, -1] += scale * total(by_z)


@step
def _gather_along(
    batch: Batch, along: np.ndarray, by: np.ndarray, weights: np.ndarray, scale: float, out: np.ndarray
) -> None:
    zero = wide_zeros(by)
    for entry in range(len(along)):
        feature, by_feature, by_one = along[entry], zero, zero
        for i in range(0, batch[3], lane_count(zero)):
            weight = read(weights, i, zero) * read(by, i, zero)
            by_feature += weight * _row_at(batch, feature, i, zero)
            by_one += weight
        out[feature] += scale * total(by_feature)
        if entry == 0:
            out[-1] += scale * total(by_one)


@step
def add_gradient(
    batch: Batch,
    across: np.ndarray,
    along: np.ndarray,
    table: np.ndarray,
    row: int,
    series: np.ndarray,
    weights: np.ndarray,
    scale: float,
    out: np.ndarray,
) -> None:
    """Carry `scale` times `weights`, the derivative by the row's P, back to the influence coefficients."""
    if table[row, CARRIES_THRUST]:
        _gather_along(batch, along, series[row, BY_THRUST], weights, scale, out[ROW_THRUST])
    for source, by, line in ((row, BY_RADIAL, ROW_Y), (int(table[row, PARTNER]), BY_PARTNER, PARTNER_Y)):
        if source >= 0:
            _gather_across(batch, across, series[source], series[row, by], weights, scale, out[line:])


@kernel
def basic_pass(
    data: np.ndarray,
    pieces: np.ndarray,
    table: np.ndarray,
    across: np.ndarray,
    along: np.ndarray,
    influence: np.ndarray,
    sums: np.ndarray,
    gradients: np.ndarray,
) -> None:
    """For every row, add each piece's sum of revolutions times P^p, and its gradient to its chunk's."""
    rows, rpm = len(table), influence.shape[2] - 2
    work = scratch(SERIES * rows + 4, influence.dtype)
    turns, load, weights, ones, series = (
        work[0],
        work[1],
        work[2],
        work[3],
        work[4:].reshape(rows, SERIES, -1),
    )
    few = np.empty((rpm + 2) * MOST_LANES, data.dtype)
    for i in range(BATCH):
        ones[i] = 1.0
    for piece in range(len(pieces)):
        start, stride, left, chunk, _ = pieces[piece]
        while left > 0:
            batch = batch_at(data, start, stride, left, rpm + 1, few)
            revolutions(batch, rpm, turns)
            for row in range(rows):
                if _floats(table, row):
                    sums[piece, row] += _floating_roller(batch, across, influence[row], turns, series[row])
                else:
                    radial_load(batch, across, influence[row], series[row])
            for row in range(rows):
                exponent, own = table[row, EXPONENT], ones
                if not _floats(table, row):
                    equivalent_load(batch, along, influence[row], table, row, series, load)
                    sums[piece, row] += _power_sum(load, turns, batch[3], exponent, weights)
                    own = weights
                add_gradient(batch, across, along, table, row, series, own, exponent, gradients[chunk, row])
            start, left = start + batch[3], left - batch[3]


@step
def _floats(table: np.ndarray, row: int) -> bool:
    return table[row, CARRIES_THRUST] == 0.0 and table[row, X1] == 1.0 and table[row, EXPONENT] > 3.0
