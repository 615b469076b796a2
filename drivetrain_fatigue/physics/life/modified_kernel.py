"""The fused pass for modified life, in which a_ISO divides each sample's damage.

It works in logarithms. `lubrication.py` holds the same equations in NumPy.
"""

import numpy as np

from drivetrain_fatigue.numerics.compiled import kernel, step
from drivetrain_fatigue.numerics.lanes import MOST_LANES
from drivetrain_fatigue.numerics.vector_math import exp, inverse_cube_root, log
from drivetrain_fatigue.physics.life import lubrication as iso
from drivetrain_fatigue.physics.life.life_kernel import (
    EXPONENT,
    SERIES,
    Batch,
    add_gradient,
    batch_at,
    copy_row,
    equivalent_load,
    radial_load,
    revolutions,
    scratch,
)

# A row's terms in one run: ln(kappa) at 1 rpm, then ln g and ln(s Cu) of `contamination_terms`.
KAPPA, GROWTH, LIMIT = range(3)
# A row's sums: the damage's derivatives by those three, then these.
DAMAGE, SECONDS_BELOW_RANGE, DAMAGE_BELOW_RANGE = 3, 4, 5
SUMS = 6
# A row's settings. With a channel, each sample's viscosity is left out of the KAPPA term and added here.
BEARING, CAP, CHANNEL, WALTHER_INTERCEPT, WALTHER_SLOPE = range(5)

_LOWEST, _HIGHEST = (float(np.log(each)) for each in iso.KAPPA_RANGE)
_FIRST_STEP, _SECOND_STEP = (float(np.log(each)) for each in iso.KAPPA_STEPS)
# Series that depend on the lubrication but not on the load, so that a bearing's rows share them.
_LOG_KAPPA, _FILM, _FILM_SLOPE, _LOG_X = range(4)


@step
def _log_kappa(
    batch: Batch, rpm: np.ndarray, setting: np.ndarray, term: float, kelvin: np.ndarray, out: np.ndarray
) -> None:
    count = batch[3]
    for i in range(count):
        out[i] = term + iso.SPEED_EXPONENT * log(abs(rpm[i]) + iso.SLOWEST_RPM)
    if setting[CHANNEL] >= 0:
        copy_row(batch, int(setting[CHANNEL]), kelvin)
        intercept, slope = setting[WALTHER_INTERCEPT], setting[WALTHER_SLOPE]
        for i in range(count):
            out[i] += log(exp(exp(intercept + slope * log(kelvin[i]))) - iso.VISCOSITY_OFFSET)


@step
def _film(count: int, is_ball: bool, terms: np.ndarray, shared: np.ndarray) -> None:
    """(A - B / kappa^c)^m, its derivative by ln(kappa), and ln(e_C Cu)."""
    log_kappa, film, film_slope, log_x = (
        shared[_LOG_KAPPA],
        shared[_FILM],
        shared[_FILM_SLOPE],
        shared[_LOG_X],
    )
    a, (b_low, b_high, _) = (iso.BALL_A, iso.BALL_B) if is_ball else (iso.ROLLER_A, iso.ROLLER_B)
    c_low, c_middle, c_high = iso.KAPPA_EXPONENTS
    growth, limit = terms[GROWTH], terms[LIMIT]
    for i in range(count):
        k = min(max(log_kappa[i], _LOWEST), _HIGHEST)
        c = c_low if k < _FIRST_STEP else c_middle if k < _SECOND_STEP else c_high
        falling = (b_low if k < _FIRST_STEP else b_high) * exp(-c * k)
        film[i], film_slope[i] = a - falling, c * falling
        log_x[i] = limit + min(growth + iso.CLEANLINESS_EXPONENT * k, 0.0)
    m = iso.BALL_POWERS[0]
    for i in range(count if is_ball else 0):
        per_film = exp((m - 1.0) * log(film[i]))
        film[i], film_slope[i] = film[i] * per_film, m * film_slope[i] * per_film


@step
def _damage(
    count: int,
    exponent: float,
    cap: float,
    load: np.ndarray,
    turns: np.ndarray,
    shared: np.ndarray,
    out: np.ndarray,
) -> None:
    """Each sample's damage, and its derivatives by P, by ln x and by the film term."""
    is_ball = exponent == 3.0
    _, n, q = iso.BALL_POWERS if is_ball else iso.ROLLER_POWERS
    least = (10.0 * cap) ** (-1.0 / q)
    film, log_x, damage, by_load, by_log_x, by_film = (
        shared[_FILM],
        shared[_LOG_X],
        out[0],
        out[1],
        out[2],
        out[3],
    )
    # Short loops, as one long chain of dependent operations would leave the processor waiting.
    for i in range(count):
        by_film[i] = exp(n * (log_x[i] - log(load[i])))
    for i in range(count):
        by_log_x[i] = exp((q - 1.0) * log(max(1.0 - film[i] * by_film[i], least)))
    for i in range(count):
        p, power = load[i], by_film[i]
        bracket, root = 1.0 - film[i] * power, inverse_cube_root(p)
        scale = 10.0 * turns[i] * p * p * (1.0 if is_ball else p * root * root) * by_log_x[i]
        per_load = scale * max(bracket, least)
        relief = scale * q * power if bracket > least else 0.0
        damage[i], by_load[i] = per_load * p, exponent * per_load + n * film[i] * relief
        by_log_x[i], by_film[i] = -n * film[i] * relief * p, -relief * p


@step
def _add_sums(
    count: int, dt: np.ndarray, limit: float, shared: np.ndarray, each: np.ndarray, out: np.ndarray
) -> None:
    log_kappa, film_slope, log_x = shared[_LOG_KAPPA], shared[_FILM_SLOPE], shared[_LOG_X]
    damage, by_log_x, by_film = each[0], each[2], each[3]
    by_kappa = by_growth = by_limit = total = seconds_below = damage_below = 0.0
    for i in range(count):
        below = log_kappa[i] < _LOWEST
        growing = by_log_x[i] if log_x[i] < limit else 0.0
        inside = by_film[i] * film_slope[i] + iso.CLEANLINESS_EXPONENT * growing
        by_kappa += 0.0 if below | (log_kappa[i] > _HIGHEST) else inside
        by_growth += growing
        by_limit += by_log_x[i]
        total += damage[i]
        seconds_below += dt[i] if below else 0.0
        damage_below += damage[i] if below else 0.0
    for index, value in enumerate((by_kappa, by_growth, by_limit, total, seconds_below, damage_below)):
        out[index] += value


@kernel
def modified_pass(
    data: np.ndarray,
    pieces: np.ndarray,
    table: np.ndarray,
    across: np.ndarray,
    along: np.ndarray,
    influence: np.ndarray,
    settings: np.ndarray,
    block_rows: int,
    terms: np.ndarray,
    sums: np.ndarray,
    gradients: np.ndarray,
) -> None:
    """As `basic_pass`, with each run's `terms` for every row."""
    rows, features = len(table), influence.shape[2] - 2
    series, shared, each = scratch(SERIES * rows, np.float64), scratch(4, np.float64), scratch(4, np.float64)
    work, by_row = scratch(5, np.float64), series.reshape(rows, SERIES, -1)
    turns, load, rpm, dt, kelvin = work[0], work[1], work[2], work[3], work[4]
    few = np.empty(block_rows * MOST_LANES, data.dtype)
    for piece in range(len(pieces)):
        start, stride, left, chunk, run = pieces[piece]
        while left > 0:
            batch = batch_at(data, start, stride, left, features + 1, few)
            count = batch[3]
            revolutions(batch, features, turns)
            copy_row(batch, features, rpm)
            copy_row(batch, features + 1, dt)
            for row in range(rows):
                radial_load(batch, across, influence[row], by_row[row])
            for row in range(rows):
                own, exponent = terms[run, row], table[row, EXPONENT]
                if row == 0 or settings[row, BEARING] != settings[row - 1, BEARING]:
                    _log_kappa(batch, rpm, settings[row], own[KAPPA], kelvin, shared[_LOG_KAPPA])
                    _film(count, exponent == 3.0, own, shared)
                equivalent_load(batch, along, influence[row], table, row, by_row, load)
                _damage(count, exponent, settings[row, CAP], load, turns, shared, each)
                _add_sums(count, dt, own[LIMIT], shared, each, sums[piece, row])
                add_gradient(batch, across, along, table, row, by_row, each[1], 1.0, gradients[chunk, row])
            start, left = start + count, left - count
