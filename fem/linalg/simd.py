"""Eight numbers at a time, for kernels whose loops are too short for the compiler to vectorise well by itself.

LLVM maps these operations to the vector registers of any processor. Indices count through a whole array as if it were
flat. They are not checked, and do not wrap round.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

WIDTH = 8
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_FUSED = ("contract",)


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


LANES = _Lanes()
_operation: Any = intrinsic  # whose own annotations mislead a type checker


def aligned_zeros(size: int) -> np.ndarray:
    """Zeros that start on a boundary of whole vectors."""
    zeros = np.zeros(size + WIDTH)
    skipped = -zeros.ctypes.data // zeros.itemsize % WIDTH
    return zeros[skipped : skipped + size]


def _address(context: Any, builder: Any, signature: Any, array: Any, index: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, array).data
    return builder.bitcast(builder.gep(data, [index]), _VECTOR.as_pointer())


def _spread(builder: Any, value: Any) -> Any:
    """A number in every lane; lanes stay as they are."""
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(_VECTOR(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


@_operation
def load(typing: Any, array: Any, index: Any) -> Any:
    """array[index : index + 8]"""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, *arguments), align=8)

    return LANES(array, types.intp), build


@_operation
def spread(typing: Any, array: Any, index: Any) -> Any:
    """array[index] in every lane"""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = builder.bitcast(_address(context, builder, signature, *arguments), ir.DoubleType().as_pointer())
        return _spread(builder, builder.load(address))

    return LANES(array, types.intp), build


@_operation
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    """array[index : index + 8] = value"""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(_spread(builder, arguments[2]), _address(context, builder, signature, *arguments[:2]), align=8)

    return types.void(array, types.intp, value), build


@_operation
def times(typing: Any, a: Any, b: Any) -> Any:
    """a * b"""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fmul(*(_spread(builder, value) for value in arguments), flags=_FUSED)

    return LANES(a, b), build


@_operation
def less(typing: Any, value: Any, a: Any, b: Any) -> Any:
    """value − a * b"""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value, a, b = (_spread(builder, value) for value in arguments)
        return builder.fsub(value, builder.fmul(a, b, flags=_FUSED), flags=_FUSED)

    return LANES(value, a, b), build


@_operation
def total(typing: Any, value: Any) -> Any:
    """The sum of the lanes."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        lanes, width = arguments[0], WIDTH
        while width := width // 2:
            halves = [ir.VectorType(ir.IntType(32), width)(list(range(start, start + width))) for start in (0, width)]
            lanes = builder.fadd(*(builder.shuffle_vector(lanes, lanes, half) for half in halves))
        return builder.extract_element(lanes, ir.IntType(32)(0))

    return types.float64(value), build
