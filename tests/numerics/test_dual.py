import numpy as np
import pytest

from drivetrain_fatigue.numerics import dual
from drivetrain_fatigue.numerics.dual import Dual

CONSTANT = np.arange(1.0, 10.0).reshape(3, 3) ** 1.5
FUNCTIONS = {
    "arithmetic": lambda x: (2.0 - x) * x / (CONSTANT + x[0]) + 3.0 / x - x**1.7,
    "products": lambda x: CONSTANT @ x @ x.mT @ CONSTANT,
    "batched product": lambda x: dual.stack([x, 2 * x])[:, None] @ dual.stack([x.mT, CONSTANT, x])[None],
    "shapes": lambda x: dual.concatenate([x.cumsum(1), CONSTANT], -1).swapaxes(0, 1).reshape(9, -1).sum(-1),
    "indexing": lambda x: x[..., [2, 0, 2]][None, 1:],
    "branches": lambda x: dual.maximum(x, 1.0) + dual.minimum(x[0], x) + dual.magnitude(x - 1.0),
    "elementary": lambda x: dual.sin(x) * dual.cos(x) + dual.log(x) * dual.exp(x) + dual.norm(x, x[1], 1e-9),
    "solve": lambda x: dual.solve(x + 3 * np.eye(3), x[:, :2] ** 2) + dual.solve(CONSTANT, x[:, 1:]),
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_tangents_equal_the_complex_step(name):
    x, directions = np.random.default_rng(1).uniform(0.5, 1.5, (3, 3)), np.eye(9).reshape(3, 3, 9)
    result = FUNCTIONS[name](Dual(x, directions))
    stepped = np.stack([FUNCTIONS[name](x + 1e-30j * directions[..., k]).imag for k in range(9)], -1)
    np.testing.assert_allclose(result.value, FUNCTIONS[name](x), rtol=1e-12)
    np.testing.assert_allclose(result.tangent, stepped * 1e30, rtol=1e-9, atol=1e-10)
