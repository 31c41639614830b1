"""Eight numbers at a time, for kernels whose loops are too short for the compiler to vectorise well by itself.

These operations exist only in kernels: `simd_instructions` gives LLVM's for each, which it maps to the vector registers
of any processor. A plain number stands for itself in every lane. Indices count through a whole array as if it were
flat. They are not checked, and do not wrap round.
"""

from typing import Any

import numpy as np

WIDTH = 8


def aligned_zeros(size: int) -> np.ndarray:
    """Zeros that start on a boundary of whole vectors."""
    zeros = np.zeros(size + WIDTH)
    skipped = -zeros.ctypes.data // zeros.itemsize % WIDTH
    return zeros[skipped : skipped + size]


def load(array: np.ndarray, index: int) -> Any:
    """array[index : index + 8]"""
    raise NotImplementedError


def spread(array: np.ndarray, index: int) -> Any:
    """array[index] in every lane"""
    raise NotImplementedError


def store(array: np.ndarray, index: int, value: Any) -> None:
    """array[index : index + 8] = value"""
    raise NotImplementedError


def times(a: Any, b: Any) -> Any:
    """a * b"""
    raise NotImplementedError


def less(value: Any, a: Any, b: Any) -> Any:
    """value − a * b"""
    raise NotImplementedError


def total(value: Any) -> float:
    """The sum of the lanes."""
    raise NotImplementedError
