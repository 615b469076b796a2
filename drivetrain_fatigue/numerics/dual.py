"""Arrays that carry exact derivatives through the chain rule.

The physics is written once, with operators and the functions here. Given floats it returns values, given
`Dual`s it returns analytic derivatives too, and given complex numbers it takes a complex step, which
is how the tests check those derivatives. Branches look at the real value only.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = Any  # a float, a real or complex ndarray, or a Dual


def _per_seed(factor: Any) -> np.ndarray:
    return np.asarray(factor)[..., None]


class Dual:
    """`tangent` has the value's shape and one more axis: the derivative along each seeded direction."""

    __slots__ = ("tangent", "value")
    __array_ufunc__ = None  # makes NumPy hand `array * dual` to this class

    def __init__(self, value: Any, tangent: np.ndarray) -> None:
        self.value = np.asarray(value)
        if tangent.shape[:-1] != self.value.shape:
            tangent = tangent + np.zeros((*self.value.shape, 1))
        self.tangent = tangent

    @property
    def shape(self) -> tuple[int, ...]:
        return self.value.shape

    @property
    def mT(self) -> "Dual":
        return self.swapaxes(-1, -2)

    def __len__(self) -> int:
        return len(self.value)

    def __iter__(self) -> Iterator["Dual"]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: Any) -> "Dual":
        index = index if isinstance(index, tuple) else (index,)
        return Dual(self.value[index], self.tangent[(*index, slice(None))])

    def reshape(self, *shape: int) -> "Dual":
        value = self.value.reshape(shape)
        return Dual(value, self.tangent.reshape(*value.shape, self.tangent.shape[-1]))

    def swapaxes(self, first: int, second: int) -> "Dual":
        first, second = first % self.value.ndim, second % self.value.ndim
        return Dual(self.value.swapaxes(first, second), self.tangent.swapaxes(first, second))

    def sum(self, axis: int) -> "Dual":
        return Dual(self.value.sum(axis), self.tangent.sum(axis % self.value.ndim))

    def cumsum(self, axis: int) -> "Dual":
        return Dual(self.value.cumsum(axis), self.tangent.cumsum(axis % self.value.ndim))

    def __neg__(self) -> "Dual":
        return Dual(-self.value, -self.tangent)

    def __add__(self, other: Array) -> "Dual":
        if isinstance(other, Dual):
            return Dual(self.value + other.value, self.tangent + other.tangent)
        return Dual(self.value + other, self.tangent)

    def __sub__(self, other: Array) -> "Dual":
        if isinstance(other, Dual):
            return Dual(self.value - other.value, self.tangent - other.tangent)
        return Dual(self.value - other, self.tangent)

    def __rsub__(self, other: Array) -> "Dual":
        return -self + other

    def __mul__(self, other: Array) -> "Dual":
        if isinstance(other, Dual):
            tangent = self.tangent * other.value[..., None] + other.tangent * self.value[..., None]
            return Dual(self.value * other.value, tangent)
        return Dual(self.value * other, self.tangent * _per_seed(other))

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Array) -> "Dual":
        if isinstance(other, Dual):
            quotient = self.value / other.value
            return Dual(
                quotient, (self.tangent - other.tangent * quotient[..., None]) / other.value[..., None]
            )
        return self * (1.0 / other)

    def __rtruediv__(self, other: Array) -> "Dual":
        return self**-1.0 * other

    def __pow__(self, exponent: Any) -> "Dual":
        return Dual(self.value**exponent, self.tangent * _per_seed(exponent * self.value ** (exponent - 1)))

    def __matmul__(self, other: Array) -> "Dual":
        return _matmul(self, other)

    def __rmatmul__(self, other: Array) -> "Dual":
        return _matmul(other, self)


def _matmul(left: Array, right: Array) -> Dual:
    """The left side has at least two axes."""
    a, b = _primal(left), _primal(right)
    if b.ndim == 1:
        return _matmul(left, right[:, None])[..., 0]
    product = a @ b
    tangent: Any = 0.0
    if isinstance(left, Dual):
        tangent = b.mT[..., None, :, :] @ left.tangent
    if isinstance(right, Dual):
        seeds = right.tangent.shape[-1]
        side_by_side = right.tangent.reshape(*b.shape[:-1], b.shape[-1] * seeds)
        tangent = tangent + (a @ side_by_side).reshape(*product.shape, seeds)
    return Dual(product, tangent)


def _primal(x: Array) -> np.ndarray:
    return x.value if isinstance(x, Dual) else np.asarray(x)


def as_array(x: Array) -> Array:
    return x if isinstance(x, Dual) else np.asarray(x)


def real(x: Array) -> np.ndarray:
    """The plain value, for comparisons."""
    return _primal(x).real


def _tangents(items: Sequence[Array]) -> list[np.ndarray] | None:
    seeds = next((item.tangent.shape[-1] for item in items if isinstance(item, Dual)), None)
    if seeds is None:
        return None
    return [item.tangent if isinstance(item, Dual) else np.zeros((*np.shape(item), seeds)) for item in items]


def _join(join: Callable[..., np.ndarray], items: Sequence[Array], axis: int) -> Array:
    value = join([_primal(item) for item in items], axis)
    tangents = _tangents(items)
    return value if tangents is None else Dual(value, join(tangents, axis % value.ndim))


def stack(items: Sequence[Array], axis: int = 0) -> Array:
    return _join(np.stack if axis else lambda arrays, _: np.array(arrays), items, axis)


def concatenate(items: Sequence[Array], axis: int = 0) -> Array:
    return _join(np.concatenate, items, axis)


def where(condition: np.ndarray, yes: Array, no: Array) -> Array:
    value = np.where(condition, _primal(yes), _primal(no))
    tangents = _tangents([yes, no])
    return value if tangents is None else Dual(value, np.where(_per_seed(condition), *tangents))


def maximum(a: Array, b: Array) -> Array:
    return where(real(a) >= real(b), a, b)


def minimum(a: Array, b: Array) -> Array:
    return where(real(a) <= real(b), a, b)


def magnitude(x: Array) -> Array:
    return x * np.sign(real(x))


def norm(y: Array, z: Array, floor: float) -> Array:
    """The length of (y, z). A negligible floor keeps its derivative finite at zero."""
    return (y * y + z * z + floor**2) ** 0.5


def _elementary(function: Any, derivative: Any) -> Callable[[Array], Array]:
    def apply(x: Array) -> Array:
        if isinstance(x, Dual):
            return Dual(function(x.value), x.tangent * _per_seed(derivative(x.value)))
        return function(x)

    return apply


sin = _elementary(np.sin, np.cos)
cos = _elementary(np.cos, lambda x: -np.sin(x))
exp = _elementary(np.exp, np.exp)
log = _elementary(np.log, np.reciprocal)


def solve(matrix: Array, right_side: Array) -> Array:
    """x in `matrix @ x = right_side`, both two-dimensional."""
    a = _primal(matrix)
    x = np.linalg.solve(a, _primal(right_side))
    if not isinstance(matrix, Dual) and not isinstance(right_side, Dual):
        return x
    unbalanced = (right_side - matrix @ x).tangent
    return Dual(x, np.linalg.solve(a, unbalanced.reshape(len(a), -1)).reshape(unbalanced.shape))
