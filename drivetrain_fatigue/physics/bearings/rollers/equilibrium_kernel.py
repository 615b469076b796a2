"""Newton's method on the strain energy of shaft and rollers, compiled. `contact.py` has the loads in NumPy.

Every array has room for two bearings, and every loop a fixed length, which lets the compiler unroll them.
"""

import numpy as np

from drivetrain_fatigue.numerics.compiled import kernel, step
from drivetrain_fatigue.numerics.vector_math import exp, log
from drivetrain_fatigue.physics.bearings.rollers.laminae import PADDED, POSITIONS, padded
from drivetrain_fatigue.physics.bearings.rollers.ring import CELLS, ENERGY_POWER, LEAST_PEAK, LEAST_SWING

SIZE = 10
# A step is the last if it is this small beside the displacement, in the energy's norm. The error left after
# it is about the square.
TIGHT, LOOSE = 1e-6, 4e-3
_MAX_TRIALS = 300
_REACH = 1e-3  # m; about the longest step that the shaft takes through the play
_LEAST_DAMPING = 1e-2  # N/m; holds a direction that nothing else does
_LEAST_ENERGY = 1e-12  # J

_POSITIONS = padded(POSITIONS)
# Where each series over the laminae starts in the scratch array.
PEAK, S, COS, SIN, PER_SWING, MEAN, SLOPE, CURVATURE = range(0, 8 * PADDED, PADDED)
_ROOT, _K00, _K0Y, _K0Z, _KYY, _KYZ, _KZZ, _LOAD_0, _LOAD_Y, _LOAD_Z, _ENERGY = range(
    8 * PADDED, 19 * PADDED, PADDED
)
_SCRATCH = 19 * PADDED


@step
def coordinates_of(to_row: np.ndarray, u: np.ndarray, first: int, out: np.ndarray) -> None:
    for a in range(5):
        total = 0.0
        for b in range(5):
            total += to_row[a, b] * u[np.uint64(first + b)]
        out[a] = total


@step
def lamina_state(w: np.ndarray, drop: np.ndarray, work: np.ndarray) -> None:
    middle, y0, z0, y1, z1 = w[0], w[1], w[2], w[3], w[4]
    for k in range(PADDED):
        y, z = y0 + _POSITIONS[k] * y1, z0 + _POSITIONS[k] * z1
        swing = np.sqrt(y * y + z * z + LEAST_SWING**2)
        peak = middle + swing - drop[k]
        peak = peak if peak > LEAST_PEAK else LEAST_PEAK
        shared = 1.0 / (swing * (peak + swing))
        per_swing = shared * (peak + swing)
        work[PEAK + k], work[S + k] = peak, np.sqrt(peak * swing * shared)
        work[COS + k], work[SIN + k], work[PER_SWING + k] = y * per_swing, z * per_swing, per_swing


@step
def cell_of(s: float) -> tuple[np.uint64, float]:
    """A table's cell, and the distance from its start. NaN gets a valid cell too."""
    cell = np.int64((s if s < 1.0 else 1.0) * CELLS)
    return np.uint64(cell), s - cell * (1.0 / CELLS)


@step
def _lamina_loads(table: np.ndarray, work: np.ndarray) -> None:
    """Each lamina's energy round the ring, and its two derivatives by the mean squeeze and the swing's parts."""
    for k in range(PADDED):
        cell, t = cell_of(work[S + k])
        b, c, d = table[cell, 1], table[cell, 2], table[cell, 3]
        half_curvature = c + 3.0 * d * t
        work[MEAN + k] = table[cell, 0] + t * (b + t * (c + t * d))
        work[SLOPE + k], work[CURVATURE + k] = b + t * (c + half_curvature), 2.0 * half_curvature
    for k in range(PADDED):
        work[_ROOT + k] = log(work[PEAK + k]) * (1.0 / 9.0)
    for k in range(PADDED):
        work[_ROOT + k] = exp(work[_ROOT + k]) * (1.0 / ENERGY_POWER)
    for k in range(PADDED):
        s, slope, curvature = work[S + k], work[SLOPE + k], work[CURVATURE + k]
        root, peak, cos, sin = work[_ROOT + k], work[PEAK + k], work[COS + k], work[SIN + k]
        by_peak, by_swing = 0.5 * s * (1.0 - s * s), -0.5 * s * s * s  # of s, times the peak
        total = ENERGY_POWER * work[MEAN + k] + by_peak * slope
        total_slope = (ENERGY_POWER + 0.5 - 1.5 * s * s) * slope + by_peak * curvature
        radial = root * peak * (total + by_swing * slope)
        k00 = root * ((ENERGY_POWER - 1.0) * total + by_peak * total_slope)
        k0r = k00 + root * by_swing * total_slope
        krr = k0r + root * by_swing * (total_slope - 1.5 * s * s * slope + by_swing * curvature)
        sideways = radial * work[PER_SWING + k]
        work[_ENERGY + k], work[_LOAD_0 + k] = root * peak * peak * work[MEAN + k], root * peak * total
        work[_LOAD_Y + k], work[_LOAD_Z + k] = radial * cos, radial * sin
        work[_K00 + k], work[_K0Y + k], work[_K0Z + k] = k00, k0r * cos, k0r * sin
        work[_KYY + k] = sideways + (krr - sideways) * cos * cos
        work[_KYZ + k] = (krr - sideways) * cos * sin
        work[_KZZ + k] = sideways + (krr - sideways) * sin * sin


@step
def moments(work: np.ndarray, start: int) -> tuple[float, float, float]:
    """A series summed along the roller: as it is, times the position, and times its square."""
    plain = first = second = 0.0
    for k in range(PADDED):
        value = work[start + k]
        plain += value
        first += value * _POSITIONS[k]
        second += value * _POSITIONS[k] ** 2
    return plain, first, second


@step
def _row_sums(work: np.ndarray, out: np.ndarray) -> float:
    """A row's stiffness by its coordinates, with its loads as a sixth line. Returns the energy."""
    out[0, 0], out[5, 0] = moments(work, _K00)[0], moments(work, _LOAD_0)[0]
    out[5, 1], out[5, 3], _ = moments(work, _LOAD_Y)
    out[5, 2], out[5, 4], _ = moments(work, _LOAD_Z)
    out[0, 1], out[0, 3], _ = moments(work, _K0Y)
    out[0, 2], out[0, 4], _ = moments(work, _K0Z)
    out[1, 1], out[1, 3], out[3, 3] = moments(work, _KYY)
    out[2, 2], out[2, 4], out[4, 4] = moments(work, _KZZ)
    out[1, 2], out[1, 4], out[3, 4] = moments(work, _KYZ)
    out[2, 3] = out[1, 4]
    for a in range(1, 5):
        for b in range(a):
            out[a, b] = out[b, a]
    return moments(work, _ENERGY)[0]


@step
def _add_row(
    to_row: np.ndarray,
    strength: float,
    first: int,
    sums: np.ndarray,
    hessian: np.ndarray,
    residual: np.ndarray,
) -> None:
    for a in range(5):
        at = np.uint64(first + a)
        for c in range(6):
            total = 0.0
            for b in range(5):
                total += sums[c, b] * to_row[b, a]
            if c == 5:
                residual[at] += strength * total
            else:
                for b in range(5):
                    hessian[at, np.uint64(first + b)] += strength * total * to_row[c, b]


@step
def _factorise(hessian: np.ndarray, damping: float, arms: np.ndarray, factor: np.ndarray) -> None:
    """L D L' of the damped Hessian: L under the diagonal, 1 / D on it, and D L' over it."""
    for j in range(SIZE):
        least = damping * arms[j] * arms[j]
        pivot = hessian[j, j] + least
        for k in range(j):
            pivot -= factor[j, k] * factor[k, j]
        factor[j, j] = inverse = 1.0 / (pivot if pivot > least else least)
        for i in range(j + 1, SIZE):
            total = hessian[i, j]
            for k in range(j):
                total -= factor[i, k] * factor[k, j]
            factor[j, i], factor[i, j] = total, total * inverse


@step
def _substitute(factor: np.ndarray, x: np.ndarray) -> None:
    for i in range(SIZE):
        total = x[i]
        for k in range(i):
            total -= factor[i, k] * x[k]
        x[i] = total
    for back in range(SIZE):
        i = np.uint64(SIZE - 1 - back)  # type: ignore[assignment]
        total = x[i] * factor[i, i]
        for after in range(back):
            k = np.uint64(SIZE - 1 - after)  # type: ignore[assignment]
            total -= factor[k, i] * x[k]
        x[i] = total


@kernel
def solve_points(
    maps: np.ndarray,
    firsts: np.ndarray,
    strengths: np.ndarray,
    drops: np.ndarray,
    table: np.ndarray,
    shaft: np.ndarray,
    arms: np.ndarray,
    applied: np.ndarray,
    follows: np.ndarray,
    displacements: np.ndarray,
    roller_sums: np.ndarray,
    hessians: np.ndarray,
    row_states: np.ndarray,
    slopes: np.ndarray,
) -> None:
    """Solve `bearings' load + shaft @ u = applied` at each point. One that has no solution gets NaN.

    A point that `follows` starts from the one before, moved on by its stiffness, and ends at `LOOSE`. Any other
    starts from its entry of `displacements`. The last three arrays are filled unless they are empty.
    """
    rows = len(maps)
    work, w, sums = np.empty(_SCRATCH), np.empty(5), np.empty((rows, 6, 5))
    hessian, factor = np.empty((SIZE, SIZE)), np.empty((SIZE, SIZE))
    u, residual, move = np.empty(SIZE), np.empty(SIZE), np.empty(SIZE)
    solved = False
    for point in range(len(applied)):
        continues = follows[point] and solved
        if continues:
            for i in range(SIZE):
                move[i] = applied[point, i] - applied[point - 1, i]
            _substitute(factor, move)
            distance = _REACH
            for i in range(SIZE):
                distance = max(distance, abs(move[i]) * arms[i])
            for i in range(SIZE):
                u[i] += move[i] * (_REACH / distance)
        else:
            for i in range(SIZE):
                u[i] = displacements[point, i]
        tolerance = LOOSE if continues else TIGHT
        solved, last_energy, decrement, length = False, np.inf, 0.0, 1.0
        for _ in range(_MAX_TRIALS):
            energy = strain = 0.0
            for i in range(SIZE):
                force = 0.0
                for j in range(SIZE):
                    hessian[i, j] = shaft[i, j]
                    force += shaft[i, j] * u[j]
                residual[i] = force - applied[point, i]
                energy += u[i] * (0.5 * force - applied[point, i])
            for row in range(rows):
                coordinates_of(maps[row], u, firsts[row], w)
                lamina_state(w, drops[row], work)
                _lamina_loads(table, work)
                strain += strengths[row] * _row_sums(work, sums[row])
                _add_row(maps[row], strengths[row], firsts[row], sums[row], hessian, residual)
                if len(slopes):
                    for k in range(3 * PADDED):
                        slopes[point, row, k] = work[_K00 + k]
            energy += strain
            rise = unbalanced = distance = 0.0
            for i in range(SIZE):
                rise += residual[i] * move[i]
                unbalanced += abs(residual[i]) / arms[i]
                distance = max(distance, abs(u[i]) * arms[i])
            if not unbalanced < np.inf:
                break
            if energy > last_energy and rise > 0.0:  # too far: go back towards where the slope changes sign
                kept = min(max(decrement / (decrement + rise), 0.2), 0.7)
                for i in range(SIZE):
                    u[i] -= (1.0 - kept) * length * move[i]
                length *= kept
                continue
            # Inside the play nothing resists, so a damping that vanishes with the residual bounds the step.
            _factorise(hessian, _LEAST_DAMPING + 0.25 * unbalanced / (_REACH + distance), arms, factor)
            for i in range(SIZE):
                move[i] = -residual[i]
            _substitute(factor, move)
            last_energy, decrement, length = energy, 0.0, 1.0
            for i in range(SIZE):
                decrement -= residual[i] * move[i]
                u[i] += move[i]
            if decrement <= tolerance * tolerance * strain + _LEAST_ENERGY:
                solved = True
                break
        for i in range(SIZE):
            displacements[point, i] = u[i] if solved else np.nan
        for row in range(rows):
            coordinates_of(maps[row], move, firsts[row], w)
            total = sums[row, 5, 0]
            for a in range(5):
                total += sums[row, 0, a] * w[a]
            roller_sums[point, row] = total
        if len(slopes):
            for i in range(SIZE):
                for j in range(SIZE):
                    hessians[point, i, j] = hessian[i, j]
                hessians[point, i, i] += _LEAST_DAMPING * arms[i] * arms[i]
            for row in range(rows):
                for a in range(6):
                    for b in range(5):
                        row_states[point, row, a, b] = sums[row, a, b]
