"""Basic rating life (ISO 281) from damage-equivalent loads."""

import numpy as np

from drivetrain_fatigue.numerics.dual import Array
from drivetrain_fatigue.physics.bearings.rows import RollingRow

# A bearing that never turns would last for ever, which neither an optimiser nor JSON can hold.
LONGEST_LIFE = 1e12  # years


def row_damage(
    rows: tuple[RollingRow, ...], load: Array, ratings: Array, revolutions_per_year: Array
) -> Array:
    """The share of each row's L10 that a year uses.

    Parameters
    ----------
    rows : tuple of RollingRow
    load : Array, shape (rows,)
        Damage-equivalent loads, in N.
    ratings : Array, shape (bearings,)
        C of each bearing, in N.
    revolutions_per_year : Array

    Returns
    -------
    Array, shape (rows,)
    """
    rating = ratings[[row.bearing for row in rows]] * np.array([row.rating_share for row in rows])
    exponents = np.array([row.exponent for row in rows])
    return revolutions_per_year * 1e-6 * (load / rating) ** exponents + 1.0 / LONGEST_LIFE


def weibull_slope(exponent: float) -> float:
    """Of the scatter in life: 10/9 for balls, whose life exponent is 3, and 9/8 for rollers."""
    return 10.0 / 9.0 if exponent == 3.0 else 9.0 / 8.0


def combined_life(damage: Array, slope: float) -> Array:
    """The L10 in years of rows or bearings that fail as one, from their damage per year."""
    return (damage**slope).sum(0) ** (-1.0 / slope)


def bearing_life(rows: tuple[RollingRow, ...], damage: Array, bearing: int) -> Array:
    """The L10 in years of the bearing with this index, from `row_damage`."""
    own = [index for index, row in enumerate(rows) if row.bearing == bearing]
    return combined_life(damage[own], weibull_slope(rows[own[0]].exponent))


def system_life(rows: tuple[RollingRow, ...], damage: Array) -> Array:
    """Where balls and rollers are mixed this takes the balls' slope, which gives the shorter life."""
    return combined_life(damage, min(weibull_slope(row.exponent) for row in rows))


def life_ratio(years: Array, design_life: Array, exponent: float) -> Array:
    """The life constraint, met at 1. The root makes it nearly linear in rating and load."""
    return (years / design_life) ** (1.0 / exponent)
