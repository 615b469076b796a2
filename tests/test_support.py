"""The derivative check passes rounding, and nothing larger."""

import numpy as np
import pytest

from tests.support import assert_derivatives_match

VALUES = {"stress": 1e8, "length": 2.0, "F_hub": 1e-2}


def check(wrt, analytic, expected):
    entry = {"J_fwd": np.array([[analytic]]), "J_fd": np.array([[expected]])}
    assert_derivatives_match({("stress", wrt): entry}, VALUES.get)


def test_rounding_in_a_derivative_that_is_zero_passes():
    check("length", 1e-3, -1e-4)


@pytest.mark.parametrize(
    ("wrt", "analytic", "expected"),
    [("length", 1.0, 0.0), ("length", 0.0, 1.0), ("length", 1.00001e7, 1e7), ("F_hub", 10.0001, 10.0)],
)
def test_a_small_error_fails(wrt, analytic, expected):
    with pytest.raises(AssertionError, match=f"d stress / d {wrt}"):
        check(wrt, analytic, expected)
