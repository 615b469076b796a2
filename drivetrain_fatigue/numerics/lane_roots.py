"""Roots of lanes, to their own precision. Arguments are positive, and within single precision's range."""

from typing import Any

from drivetrain_fatigue.numerics.compiled import step
from drivetrain_fatigue.numerics.lanes import bits_as_number, is_double, like, number_as_bits, single, sqrt


@step
def inverse_square_root(x: Any) -> Any:
    y = like(x, 1.0 / sqrt(single(x)))
    if is_double(x):
        error = 1.0 - x * y * y
        y += y * error * (1 / 2 + error * (3 / 8))
    return y


@step
def inverse_cube_root(x: Any) -> Any:
    # A float's bits are nearly linear in its logarithm, which gives a first guess within 4 %.
    short = single(x)
    guess = number_as_bits(1419967116.0 - bits_as_number(short) * (1 / 3))
    r = 1.0 - (short * guess) * (guess * guess)
    # Chebyshev's fit to (1 - r)^(-1/3) over the guess's errors, good to 1e-7.
    y = like(
        x, guess * (0.99999993 + r * (0.33332969 + r * (0.22229034 + r * (0.17429562 + r * 0.13641165))))
    )
    if is_double(x):
        error = 1.0 - (x * y) * (y * y)
        y += y * error * (1 / 3 + error * (2 / 9))
    return y
