"""What the engines ask of a factorisation."""

from typing import Protocol

import numpy as np


class NotPositiveDefinite(ArithmeticError):
    """The matrix has no Cholesky factor."""


class Factorisation(Protocol):
    """A symmetric positive definite matrix of a fixed pattern, which is filled, factorised and solved many times.

    The matrix is a sum of small dense blocks. To fill it, zero `values` and add each block's entries at its `slots`.
    """

    slots: list[np.ndarray]  # for each array of blocks, (block, entry) uint32: its lower triangle's places, row by row
    diagonal: np.ndarray  # (unknown,) the place of each diagonal entry

    @property
    def values(self) -> np.ndarray:
        """The stored entries, in any order and with any padding."""

    def factorise(self) -> None:
        """Find L, for which L Lᵀ is the matrix, or raise NotPositiveDefinite. This may overwrite `values`."""

    def forward(self, right_side: np.ndarray) -> np.ndarray:
        """L⁻¹ b, in any fixed order. So forward(a) · forward(b) = a · solve(b)."""

    def backward(self, half: np.ndarray) -> np.ndarray:
        """The solution, from what `forward` gave, which this may overwrite."""

    def solve(self, right_side: np.ndarray) -> np.ndarray:
        """backward(forward(right_side))"""
