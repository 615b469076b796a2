"""Means round the ring, tabulated once for every bearing and load.

With rigid rings, one lamina's compression round a row is `peak - swing (1 - cos(phi))`, wherever that is
positive. The mean of its p-th power is `peak^p F(s)`, with `s^2 = peak / (peak + swing)`: Sjovall's integral,
in a variable that keeps it smooth down to the narrowest load zone. So no sum over rollers is needed.
"""

from functools import cache

import numpy as np

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Array

CELLS = 512
ENERGY_POWER = 19.0 / 9.0  # a lamina's load goes with the power 10/9
LEAST_PEAK, LEAST_SWING = 1e-30, 1e-9  # mm; they keep an unloaded or evenly loaded ring's terms finite


def _means(power: float) -> tuple[np.ndarray, np.ndarray]:
    """F and its slope at the cells' edges, by tanh-sinh quadrature, which suits the root at the zone's end."""
    s = np.maximum(np.linspace(0.0, 1.0, CELLS + 1), 1e-9)[:, None]
    fall = np.maximum(2.0 * (1.0 - s * s) / (s * s), 1e-300)
    zone = 2.0 * np.arcsin(np.minimum(fall**-0.5, 1.0))
    steps, step = np.linspace(-3.0, 3.0, 49, retstep=True)
    inner = 0.5 * np.pi * np.sinh(steps)
    weights = zone * 0.25 * step * np.cosh(steps) / np.cosh(inner) ** 2
    away = np.sin(0.25 * zone * (1.0 + np.tanh(inner))) ** 2
    share = np.maximum(1.0 - fall * away, 0.0)
    lower = weights * share ** (power - 1.0)
    return (lower * share).sum(1), 4.0 * power * (lower * away).sum(1) / s[:, 0] ** 3


def _cubics(values: np.ndarray, slopes: np.ndarray) -> np.ndarray:
    """Hermite's coefficients, cells by 4, in the distance from the cell's start. A last cell holds s = 1."""
    secant, start, end = np.diff(values) * CELLS, slopes[:-1], slopes[1:]
    square, cube = (3.0 * secant - 2.0 * start - end) * CELLS, (start + end - 2.0 * secant) * CELLS**2
    last = values[-1], slopes[-1], square[-1] + 3.0 * cube[-1] / CELLS, cube[-1]
    return np.vstack([np.stack([values[:-1], start, square, cube], 1), last])


@cache
def energy_table() -> np.ndarray:
    """F for the strain energy. Loads and stiffness are its derivatives, so the three agree exactly."""
    return _cubics(*_means(ENERGY_POWER))


@cache
def life_tables() -> np.ndarray:
    """What multiplies peak^5 in the damage of the ring that turns, and of the ring that stands still."""
    mean, slope = _means(40.0 / 9.0)
    return np.stack([_cubics(mean**1.125, 1.125 * mean**0.125 * slope), _cubics(*_means(5.0))])


def look_up(table: np.ndarray, s: Array) -> tuple[Array, Array]:
    """A table's value and slope."""
    cell = np.clip(np.nan_to_num(dual.real(s)) * CELLS, 0, CELLS).astype(int)
    t, (a, b, c, d) = s - cell / CELLS, np.moveaxis(table[cell], -1, 0)
    return a + t * (b + t * (c + t * d)), b + t * (2.0 * c + t * (3.0 * d))
