"""Several samples side by side, as one value in compiled code.

A loop over lanes is vectorised as it is written, where the compiler does badly on a long loop with many sums.
Operators take lanes or plain numbers and keep the lanes' precision, so one source serves single and double.
Only Numba's documented extension API and portable LLVM instructions are used.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

MOST_LANES = 32  # every count of lanes divides it
_INDEX = ir.IntType(32)
_MAY_FUSE = ("contract", "nsz")


class Lanes(types.Type):
    """Numba's type for them."""

    def __init__(self, dtype: types.Type, count: int) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(f"Lanes({dtype}, {count})")

    def of(self, dtype: types.Type) -> "Lanes":
        return Lanes(dtype, self.count)


@extending.register_model(Lanes)
class _Model(extending.models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(
            manager, lanes, ir.VectorType(manager.lookup(lanes.dtype).get_value_type(), lanes.count)
        )


class _Call:
    """One call while it is being compiled: its arguments, and the instructions that functions here share."""

    def __init__(self, context: Any, builder: Any, signature: Any, values: Any) -> None:
        self.context, self.builder, self.values = context, builder, values
        self.kinds, self.result = signature.args, signature.return_type

    def argument(self, index: int, lanes: Lanes) -> Any:
        """As such lanes. A number fills all of them."""
        value, kind, builder = self.values[index], self.kinds[index], self.builder
        if isinstance(kind, Lanes):
            return self.converted(value, kind, lanes)
        number = self.context.cast(builder, value, kind, lanes.dtype)
        first = builder.insert_element(self.context.get_value_type(lanes)(None), number, _INDEX(0))
        return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, lanes.count)(None))

    def converted(self, value: Any, given: Lanes, wanted: Lanes) -> Any:
        convert = self.builder.fpext if wanted.dtype == types.float64 else self.builder.fptrunc
        return value if given == wanted else convert(value, self.context.get_value_type(wanted))

    def address(self, lanes: Lanes) -> Any:
        """Of the first argument's entry whose index is the second."""
        entries = self.context.make_array(self.kinds[0])(self.context, self.builder, self.values[0]).data
        entry = self.builder.gep(entries, [self.values[1]])
        return self.builder.bitcast(entry, self.context.get_value_type(lanes).as_pointer())

    def llvm(self, name: str, *arguments: Any, **options: Any) -> Any:
        """One of LLVM's own functions, for the first argument's type."""
        lanes = self.kinds[0]
        kind = ir.FunctionType(self.context.get_value_type(self.result), [value.type for value in arguments])
        name = f"llvm.{name}.v{lanes.count}f{lanes.dtype.bitwidth}"
        return self.builder.call(
            cgutils.get_or_insert_function(self.builder.module, kind, name), arguments, **options
        )


def _emits(emit: Callable[[_Call], Any]) -> Callable[..., Any]:
    return lambda context, builder, signature, values: emit(_Call(context, builder, signature, values))


def _shared(*kinds: types.Type) -> Any:
    """The one type of lanes among these, or None."""
    found = {kind for kind in kinds if isinstance(kind, Lanes)}
    return found.pop() if len(found) == 1 else None


def _operator(function: Callable[..., Any], emit: Callable[..., Any], compares: bool = False) -> None:
    def result(a: types.Type, b: types.Type) -> Lanes | None:
        lanes = _shared(a, b)
        return lanes.of(types.boolean) if lanes and compares else lanes

    def lower(call: _Call) -> Any:
        lanes = _shared(*call.kinds)
        return emit(call.builder, call.argument(0, lanes), call.argument(1, lanes))

    extending.type_callable(function)(lambda context: result)
    for pair in ((Lanes, Lanes), (Lanes, types.Number), (types.Number, Lanes)):
        extending.lower_builtin(function, *pair)(_emits(lower))


_operator(operator.add, lambda builder, a, b: builder.fadd(a, b, flags=_MAY_FUSE))
_operator(operator.iadd, lambda builder, a, b: builder.fadd(a, b, flags=_MAY_FUSE))
_operator(operator.sub, lambda builder, a, b: builder.fsub(a, b, flags=_MAY_FUSE))
_operator(operator.mul, lambda builder, a, b: builder.fmul(a, b, flags=_MAY_FUSE))
_operator(operator.truediv, lambda builder, a, b: builder.fdiv(a, b))
_operator(operator.gt, lambda builder, a, b: builder.fcmp_ordered(">", a, b), compares=True)


def _intrinsic(typing: Callable[..., Any]) -> Any:
    """Its first parameter is Numba's own. The others hold the types of the arguments that a caller gives."""
    return extending.intrinsic(typing)


def _zeros_of(bits: int) -> Any:
    def zeros(_: Any, array: Any) -> Any:
        lanes = Lanes(array.dtype, bits // array.dtype.bitwidth)
        return lanes(array), _emits(lambda call: call.context.get_value_type(lanes)(None))

    return _intrinsic(zeros)


# Zeros in an array's precision. Narrow lanes leave registers for many sums; wide ones hide a long chain's waits.
narrow_zeros, wide_zeros = _zeros_of(256), _zeros_of(512)


@_intrinsic
def lane_count(_: Any, lanes: Any) -> Any:
    return types.intp(lanes), _emits(lambda call: call.context.get_constant(types.intp, lanes.count))


@_intrinsic
def is_double(_: Any, lanes: Any) -> Any:
    answer = lanes.dtype == types.float64
    return types.boolean(lanes), _emits(lambda call: call.context.get_constant(types.boolean, answer))


@_intrinsic
def like(_: Any, lanes: Any, value: Any) -> Any:
    """A number or other lanes, in the precision of these."""
    return lanes(lanes, value), _emits(lambda call: call.argument(1, lanes))


@_intrinsic
def single(_: Any, lanes: Any) -> Any:
    return lanes.of(types.float32)(lanes), _emits(lambda call: call.argument(0, call.result))


@_intrinsic
def where(_: Any, condition: Any, chosen: Any, other: Any) -> Any:
    lanes = _shared(chosen, other)
    return lanes(condition, chosen, other), _emits(
        lambda call: call.builder.select(call.values[0], call.argument(1, lanes), call.argument(2, lanes))
    )


@_intrinsic
def sqrt(_: Any, lanes: Any) -> Any:
    return lanes(lanes), _emits(lambda call: call.llvm("sqrt", *call.values))


@_intrinsic
def magnitude(_: Any, lanes: Any) -> Any:
    return lanes(lanes), _emits(lambda call: call.llvm("fabs", *call.values))


@_intrinsic
def total(_: Any, lanes: Any) -> Any:
    def emit(call: _Call) -> Any:
        zero = call.context.get_constant(lanes.dtype, 0.0)
        return call.llvm("vector.reduce.fadd", zero, *call.values, fastmath=("reassoc", "nsz"))

    return lanes.dtype(lanes), _emits(emit)


@_intrinsic
def bits_as_number(_: Any, lanes: Any) -> Any:
    """Each single's bits, read as an integer and rounded to a single."""

    def emit(call: _Call) -> Any:
        whole = call.builder.bitcast(call.values[0], ir.VectorType(_INDEX, lanes.count))
        return call.builder.sitofp(whole, call.values[0].type)

    return lanes(lanes), _emits(emit)


@_intrinsic
def number_as_bits(_: Any, lanes: Any) -> Any:
    """The inverse of `bits_as_number`."""

    def emit(call: _Call) -> Any:
        whole = call.builder.fptosi(call.values[0], ir.VectorType(_INDEX, lanes.count))
        return call.builder.bitcast(whole, call.values[0].type)

    return lanes(lanes), _emits(emit)


@_intrinsic
def read(_: Any, array: Any, at: Any, lanes: Any) -> Any:
    """Consecutive entries of a contiguous array, counted flat and unchecked, as such lanes."""
    stored = lanes.of(array.dtype)
    return lanes(array, types.intp, lanes), _emits(
        lambda call: call.converted(call.builder.load(call.address(stored), align=4), stored, lanes)
    )


@_intrinsic
def write(_: Any, array: Any, at: Any, lanes: Any) -> Any:
    """The inverse of `read`."""
    stored = lanes.of(array.dtype)

    def emit(call: _Call) -> None:
        call.builder.store(call.argument(2, stored), call.address(stored), align=4)

    return types.none(array, types.intp, lanes), _emits(emit)
