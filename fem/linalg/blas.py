"""SciPy's BLAS and LAPACK, for kernels to call by address with no lock held. Matrices are stored by columns.

Fortran takes every argument by address, so a kernel is given a `workspace` in which to put the sizes.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import get_cython_function_address, intrinsic

from fem.kernel import helper

_POTRF, _TRSM, _SYRK, _TRSV, _GEMV = range(5)
_LOWER, _RIGHT, _TRANSPOSED, _NORMAL, _ZERO, _ONE, _MINUS_ONE = range(5, 12)
_M, _N, _STRIDE, _UNIT, _INFO = range(12, 17)
_operation: Any = intrinsic  # whose own annotations mislead a type checker


def workspace(precision: type) -> np.ndarray:
    """The routines' addresses and their scalar arguments. Little-endian sizes suit BLAS of 32 and 64 bits alike."""
    letter = "s" if precision is np.float32 else "d"
    work = np.zeros(_INFO + 1, dtype=np.int64)
    work[_POTRF] = get_cython_function_address("scipy.linalg.cython_lapack", f"{letter}potrf")
    for place, name in ((_TRSM, "trsm"), (_SYRK, "syrk"), (_TRSV, "trsv"), (_GEMV, "gemv")):
        work[place] = get_cython_function_address("scipy.linalg.cython_blas", letter + name)
    work[[_LOWER, _RIGHT, _TRANSPOSED, _NORMAL]] = list(b"LRTN")
    for place, value in ((_ONE, 1), (_MINUS_ONE, -1)):
        work[place:].view(precision)[0] = value
    work[_UNIT] = 1
    return work


@_operation
def _call(typing: Any, routine: Any, addresses: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        pointer = ir.IntType(8).as_pointer()
        pointers = [builder.inttoptr(builder.extract_value(arguments[1], i), pointer) for i in range(len(addresses))]
        kind = ir.FunctionType(ir.VoidType(), [pointer] * len(addresses))
        builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), pointers)

    return types.void(routine, addresses), build


@_operation
def address(typing: Any, array: Any, index: Any) -> Any:
    """Of array[index]"""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        return builder.ptrtoint(builder.gep(data, [arguments[1]]), ir.IntType(64))

    return types.int64(array, types.intp), build


@helper
def _sizes(work: np.ndarray, m: int, n: int, stride: int) -> tuple[int, int, int]:
    work[_M], work[_N], work[_STRIDE] = m, n, stride
    return address(work, _M), address(work, _N), address(work, _STRIDE)


@helper
def cholesky(work: np.ndarray, size: int, A: int, stride: int) -> bool:
    """Turn the lower triangle of A into L. False if A is not positive definite."""
    _, n, lda = _sizes(work, 0, size, stride)
    _call(work[_POTRF], (address(work, _LOWER), n, A, lda, address(work, _INFO)))
    return work[_INFO] == 0


@helper
def divide_right(work: np.ndarray, rows: int, columns: int, L: int, B: int, stride: int) -> None:
    """Turn B into B L⁻ᵀ."""
    m, n, lda = _sizes(work, rows, columns, stride)
    right, lower, transposed = address(work, _RIGHT), address(work, _LOWER), address(work, _TRANSPOSED)
    _call(work[_TRSM], (right, lower, transposed, address(work, _NORMAL), m, n, address(work, _ONE), L, lda, B, lda))


@helper
def minus_square(work: np.ndarray, rows: int, columns: int, B: int, stride: int, C: int) -> None:
    """Set the lower triangle of C, which has no gaps between its columns, to −B Bᵀ."""
    m, n, ldb = _sizes(work, rows, columns, stride)
    minus_one, zero = address(work, _MINUS_ONE), address(work, _ZERO)
    _call(work[_SYRK], (address(work, _LOWER), address(work, _NORMAL), m, n, minus_one, B, ldb, zero, C, m))


@helper
def divide_vector(work: np.ndarray, transposed: bool, size: int, L: int, stride: int, x: int) -> None:
    """Turn x into L⁻¹ x, or L⁻ᵀ x."""
    _, n, lda = _sizes(work, 0, size, stride)
    way, normal = address(work, _TRANSPOSED if transposed else _NORMAL), address(work, _NORMAL)
    _call(work[_TRSV], (address(work, _LOWER), way, normal, n, L, lda, x, address(work, _UNIT)))


@helper
def subtract_product(
    work: np.ndarray, transposed: bool, rows: int, columns: int, B: int, stride: int, x: int, y: int
) -> None:
    """Take B x, or Bᵀ x, from y."""
    m, n, ldb = _sizes(work, rows, columns, stride)
    way, unit = address(work, _TRANSPOSED if transposed else _NORMAL), address(work, _UNIT)
    _call(work[_GEMV], (way, m, n, address(work, _MINUS_ONE), B, ldb, x, unit, address(work, _ONE), y, unit))
