"""Cube root, logarithm and exponential to double precision, as inline arithmetic.

A call to the maths library would stop the life pass's loops from vectorising. Arguments are finite and
positive, within single precision's range; `exp` takes any argument between -700 and 700.
"""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from drivetrain_fatigue.numerics.compiled import step

_SAME_WIDTH = {
    types.float32: types.int32,
    types.int32: types.float32,
    types.float64: types.int64,
    types.int64: types.float64,
}
_LOG_2 = float(np.log(2.0))
_BITS_OF_ROOT_HALF = int(np.sqrt(0.5).view(np.int64))


def _reinterpreting(typing_context: Any, value: Any) -> Any:
    """The same bits, as an integer if given a float and the other way round."""
    result = _SAME_WIDTH[value]

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(result))

    return result(value), generate


_reinterpret: Any = intrinsic(_reinterpreting)


@step
def inverse_cube_root(x: float) -> float:
    # A float's bits are nearly linear in its logarithm, which gives a first guess within 4 %.
    single = np.float32(x)
    guess = _reinterpret(
        np.int32(np.float32(1419967116.0) - np.float32(_reinterpret(single)) * np.float32(1 / 3))
    )
    rough = np.float32(1.0) - single * guess * guess * guess
    y = np.float64(
        guess
        + guess * rough * (np.float32(1 / 3) + rough * (np.float32(2 / 9) + rough * np.float32(14 / 81)))
    )
    error = 1.0 - x * y * y * y
    return y + y * error * (1 / 3 + error * (2 / 9 + error * (14 / 81)))


@step
def log(x: float) -> float:
    """Splits off a power of two, and sums the series of 2 artanh((m - 1) / (m + 1)) for the rest."""
    bits = _reinterpret(np.float64(x))
    power = (bits - _BITS_OF_ROOT_HALF) >> 52
    m = _reinterpret(bits - (power << 52))
    s = (m - 1.0) / (m + 1.0)
    z = s * s
    tail = 2 / 9 + z * (2 / 11 + z * (2 / 13 + z * (2 / 15 + z * (2 / 17))))
    return np.int32(power) * _LOG_2 + s * (2.0 + z * (2 / 3 + z * (2 / 5 + z * (2 / 7 + z * tail))))


@step
def exp(x: float) -> float:
    """Splits off a power of two, and sums the Taylor series for the rest."""
    power = np.floor(x * (1.0 / _LOG_2) + 0.5)
    r = x - power * _LOG_2
    tail = 1 / 720 + r * (1 / 5040 + r * (1 / 40320 + r * (1 / 362880 + r * (1 / 3628800 + r / 39916800))))
    series = 1.0 + r * (1.0 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * tail)))))
    return series * _reinterpret((np.int64(np.int32(power)) + 1023) << 52)
