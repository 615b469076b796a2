import numba
import numpy as np
import pytest

from drivetrain_fatigue.numerics import vector_math

WIDE = np.geomspace(1e-20, 1e30, 20001)


@pytest.mark.parametrize(
    ("ours", "library", "arguments"),
    [
        (vector_math.inverse_cube_root, lambda x: 1 / np.cbrt(x), WIDE),
        (vector_math.log, np.log, WIDE),
        (vector_math.exp, np.exp, np.linspace(-200, 200, 20001)),
    ],
)
def test_agrees_with_the_maths_library(ours, library, arguments):
    compiled = numba.njit(lambda values: np.array([ours(value) for value in values]))
    np.testing.assert_allclose(compiled(arguments), library(arguments), rtol=1e-13)
