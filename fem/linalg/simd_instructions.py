"""The types and the LLVM instructions of the operations in `simd`. Only the compiler imports this."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable

from fem.linalg import simd
from fem.linalg.simd import WIDTH

_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_FUSED = ("contract",)


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def register() -> None:
    """Make the operations known to numba."""
    register_model(_Lanes)(_Model)
    lanes = _Lanes()
    _define(simd.load, lambda array, index: lanes(array, types.intp), _load)
    _define(simd.spread, lambda array, index: lanes(array, types.intp), _spread)
    _define(simd.store, lambda array, index, value: types.void(array, types.intp, value), _store)
    _define(simd.times, lambda a, b: lanes(a, b), _times)
    _define(simd.less, lambda value, a, b: lanes(value, a, b), _less)
    _define(simd.total, lambda value: types.float64(value), _total)


def _define(operation: Callable[..., Any], signature: Callable[..., Any], build: Callable[..., Any]) -> None:
    type_callable(operation)(lambda typing: signature)
    lower_builtin(operation, types.VarArg(types.Any))(build)


def _address(context: Any, builder: Any, signature: Any, array: Any, index: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, array).data
    return builder.bitcast(builder.gep(data, [index]), _VECTOR.as_pointer())


def _in_lanes(builder: Any, value: Any) -> Any:
    """A number in every lane; lanes stay as they are."""
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(_VECTOR(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(_address(context, builder, signature, *arguments), align=8)


def _spread(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = builder.bitcast(_address(context, builder, signature, *arguments), ir.DoubleType().as_pointer())
    return _in_lanes(builder, builder.load(address))


def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    builder.store(_in_lanes(builder, arguments[2]), _address(context, builder, signature, *arguments[:2]), align=8)


def _times(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.fmul(*(_in_lanes(builder, value) for value in arguments), flags=_FUSED)


def _less(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    value, a, b = (_in_lanes(builder, value) for value in arguments)
    return builder.fsub(value, builder.fmul(a, b, flags=_FUSED), flags=_FUSED)


def _total(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    lanes, width = arguments[0], WIDTH
    while width := width // 2:
        halves = [ir.VectorType(ir.IntType(32), width)(list(range(start, start + width))) for start in (0, width)]
        lanes = builder.fadd(*(builder.shuffle_vector(lanes, lanes, half) for half in halves))
    return builder.extract_element(lanes, ir.IntType(32)(0))
