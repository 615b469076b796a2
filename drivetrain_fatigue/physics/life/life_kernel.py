"""The fused life pass: damage and its gradient in one sweep over the samples.

Samples go through in batches that stay in the processor's first cache. Each step is a plain loop over a
batch, which the compiler vectorises. `bearings/rows.py` holds the same equations in NumPy.
"""

import numpy as np

from drivetrain_fatigue.numerics.compiled import allocating_step, kernel, step
from drivetrain_fatigue.numerics.vector_math import inverse_cube_root, inverse_square_root
from drivetrain_fatigue.physics.bearings.rows import RADIAL_FLOOR, ROW_THRUST, ROW_Y, ROW_Z, RollingRow

BATCH = 512
# Columns of the table that `row_table` makes.
E, X1, Y1, X2, Y2, EXPONENT, CARRIES_THRUST, PARTNER, PRELOAD = range(9)
# A row's series in a batch, after its y, z and thrust.
RADIAL, PER_RADIAL = 3, 4
# The equivalent load and its derivatives by the row's radial load, its thrust, and its partner's radial load.
LOAD, BY_RADIAL, BY_THRUST, BY_PARTNER = range(4)
# A row's gradient is by its own y, z and thrust coefficients, then by these of its partner.
PARTNER_Y, PARTNER_Z = 3, 4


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


def feature_pairs(reach: np.ndarray) -> np.ndarray:
    """For y, z and thrust, the features that can load them, two by two. -1 ends each list.

    A list of odd length repeats its last feature.
    """
    pairs = np.full((3, reach.shape[1] // 2 + 1, 2), -1)
    for line, mask in enumerate(reach[:, :-1]):
        features = np.flatnonzero(mask)
        evened = np.append(features, features[-1:][: len(features) % 2])
        pairs[line, : len(evened) // 2] = evened.reshape(-1, 2)
    return pairs


@allocating_step
def scratch(count: int) -> np.ndarray:
    """Zeroed series for a batch. Each starts on a cache line, and they are not a power of two apart."""
    size = count * (BATCH + 8)
    memory = np.zeros(size + 8)
    start = (8 - np.int64(memory.ctypes.data % 64) // 8) % 8
    return memory[start : start + size].reshape(count, BATCH + 8)


@step
def load_batch(data: np.ndarray, start: int, stride: int, count: int, batch: np.ndarray) -> None:
    """Copy a batch of every row of a run's block, in double precision."""
    for row in range(len(batch)):
        source = data[start + row * stride : start + row * stride + count]
        for i in range(count):
            batch[row, i] = source[i]


@step
def revolutions(rpm: np.ndarray, dt: np.ndarray, count: int, turns: np.ndarray) -> None:
    for i in range(count):
        turns[i] = abs(rpm[i]) * dt[i] * (1 / 60)


@step
def _project(batch: np.ndarray, count: int, pairs: np.ndarray, line: np.ndarray, series: np.ndarray) -> None:
    for pair in range(len(pairs)):
        j, k = pairs[pair, 0], pairs[pair, 1]
        if j < 0:
            return
        first, second, a, b, constant = batch[j], batch[k], line[j], (line[k] if k != j else 0.0), line[-1]
        if pair == 0:
            for i in range(count):
                series[i] = constant + a * first[i] + b * second[i]
        else:
            for i in range(count):
                series[i] += a * first[i] + b * second[i]


@step
def row_series(
    batch: np.ndarray,
    count: int,
    table: np.ndarray,
    pairs: np.ndarray,
    influence: np.ndarray,
    out: np.ndarray,
) -> None:
    """Every row's y, z, thrust, radial load and its reciprocal."""
    for row in range(len(table)):
        for line in range(3 if table[row, CARRIES_THRUST] else 2):
            _project(batch, count, pairs[line], influence[row, line], out[row, line])
        y, z, radial, per_radial = out[row, ROW_Y], out[row, ROW_Z], out[row, RADIAL], out[row, PER_RADIAL]
        for i in range(count):
            square = y[i] * y[i] + z[i] * z[i] + RADIAL_FLOOR**2
            root = inverse_square_root(square)
            radial[i], per_radial[i] = square * root, root


@step
def load_law(table: np.ndarray, row: int) -> tuple[float, ...]:
    """A row's factors, its preload, and the axial force that it and its partner induce for a unit radial load."""
    law, partner = table[row], max(int(table[row, PARTNER]), 0)
    return law[E], law[X1], law[Y1], law[X2], law[Y2], law[PRELOAD], 0.5 / law[Y2], 0.5 / table[partner, Y2]


@step
def single_load(law: tuple[float, ...], radial: float, thrust: float) -> tuple[float, float, float, float]:
    """P and its derivatives, in the order of LOAD to BY_PARTNER."""
    e, x1, y1, x2, y2, _, _, _ = law
    heavy = abs(thrust) > e * radial
    x, y = (x2 if heavy else x1), (y2 if heavy else y1)
    return x * radial + y * abs(thrust), x, (y if thrust > 0.0 else -y), 0.0


@step
def opposed_load(
    law: tuple[float, ...], radial: float, thrust: float, partner: float
) -> tuple[float, float, float, float]:
    """As `single_load`, for a tapered row whose partner has the given radial load."""
    e, x1, y1, x2, y2, preload, own_share, partner_share = law
    own, pushed, preloaded = own_share * radial, partner_share * partner + thrust, preload + 0.5 * thrust
    is_pushed = pushed >= preloaded
    outside = pushed if is_pushed else preloaded
    is_own = own >= outside
    axial = own if is_own else outside
    heavy = axial > e * radial
    x, y = (x2 if heavy else x1), (y2 if heavy else y1)
    y_outside = 0.0 if is_own else y
    by_thrust, by_partner = (
        (y_outside if is_pushed else 0.5 * y_outside),
        (y_outside * partner_share if is_pushed else 0.0),
    )
    return x * radial + y * axial, x + (y - y_outside) * own_share, by_thrust, by_partner


@step
def power_less_one(load: float, exponent: float) -> float:
    """P^(p - 1), for p of 1, 3 or 10/3."""
    if exponent > 3.0:
        root = load * inverse_cube_root(load)
        return load * root * root
    return load * load if exponent == 3.0 else 1.0


@step
def equivalent_load(series: np.ndarray, count: int, table: np.ndarray, row: int, out: np.ndarray) -> None:
    """P and its derivatives. A row that carries no thrust has zeros in its thrust series."""
    law, partner = load_law(table, row), int(table[row, PARTNER])
    radial, thrust, partner_radial = (
        series[row, RADIAL],
        series[row, ROW_THRUST],
        series[max(partner, 0), RADIAL],
    )
    load, by_radial, by_thrust, by_partner = out[LOAD], out[BY_RADIAL], out[BY_THRUST], out[BY_PARTNER]
    if partner < 0:
        for i in range(count):
            load[i], by_radial[i], by_thrust[i], _ = single_load(law, radial[i], thrust[i])
    else:
        for i in range(count):
            load[i], by_radial[i], by_thrust[i], by_partner[i] = opposed_load(
                law, radial[i], thrust[i], partner_radial[i]
            )


@step
def _power_sum(load: np.ndarray, turns: np.ndarray, count: int, exponent: float, slope: np.ndarray) -> float:
    """The sum of revolutions times P^p. `slope` gets each term's derivative by P."""
    total = 0.0
    for i in range(count):
        per_load = turns[i] * power_less_one(load[i], exponent)
        total += per_load * load[i]
        slope[i] = exponent * per_load
    return total


@step
def _gather(
    batch: np.ndarray, count: int, pairs: np.ndarray, a: np.ndarray, b: np.ndarray, out: np.ndarray
) -> None:
    """Add the sum of a b times each feature, and times one, to `out`."""
    for pair in range(len(pairs)):
        j, k = pairs[pair, 0], pairs[pair, 1]
        if j < 0:
            return
        first, second = batch[j], batch[k]
        by_first = by_second = by_one = 0.0
        for i in range(count):
            weight = a[i] * b[i]
            by_first += weight * first[i]
            by_second += weight * second[i]
            by_one += weight
        out[j] += by_first
        out[k] += by_second if k != j else 0.0
        out[-1] += by_one if pair == 0 else 0.0


@step
def add_gradient(
    batch: np.ndarray,
    count: int,
    table: np.ndarray,
    pairs: np.ndarray,
    series: np.ndarray,
    row: int,
    load: np.ndarray,
    slope: np.ndarray,
    out: np.ndarray,
) -> None:
    """Carry `slope`, the derivative by the row's P, back to the influence coefficients. Spoils `load`."""
    if table[row, CARRIES_THRUST]:
        _gather(batch, count, pairs[ROW_THRUST], slope, load[BY_THRUST], out[ROW_THRUST])
    for source, by, first_line in (
        (row, BY_RADIAL, ROW_Y),
        (int(table[row, PARTNER]), BY_PARTNER, PARTNER_Y),
    ):
        if source >= 0:
            scaled, per_radial = load[by], series[source, PER_RADIAL]
            for i in range(count):
                scaled[i] *= slope[i] * per_radial[i]
            for line in (ROW_Y, ROW_Z):
                _gather(batch, count, pairs[line], scaled, series[source, line], out[first_line + line])


@kernel
def basic_pass(
    data: np.ndarray,
    pieces: np.ndarray,
    table: np.ndarray,
    pairs: np.ndarray,
    influence: np.ndarray,
    sums: np.ndarray,
    gradients: np.ndarray,
) -> None:
    """For every row, add each piece's sum of revolutions times P^p, and its gradient to its chunk's."""
    rows, features = len(table), influence.shape[2] - 1
    batch, series, load = scratch(features + 2), scratch(5 * rows).reshape(rows, 5, -1), scratch(4)
    turns, slope = scratch(1)[0], scratch(1)[0]
    for piece in range(len(pieces)):
        start, stride, samples, chunk, _ = pieces[piece]
        for done in range(0, samples, BATCH):
            count = min(BATCH, samples - done)
            load_batch(data, start + done, stride, count, batch)
            revolutions(batch[features], batch[features + 1], count, turns)
            row_series(batch, count, table, pairs, influence, series)
            for row in range(rows):
                equivalent_load(series, count, table, row, load)
                sums[piece, row] += _power_sum(load[LOAD], turns, count, table[row, EXPONENT], slope)
                add_gradient(batch, count, table, pairs, series, row, load, slope, gradients[chunk, row])
