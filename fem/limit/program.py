"""The cone program that both bounds come to."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True, eq=False)
class Program:
    """Maximise λ over x, three unknowns to a point, subject to A x + λ a = b and h − G x − λ g in each cone.

    A cone holds the vectors s with s₀ ≥ ‖(s₁, s₂)‖. The dual is to minimise h·z − b·v over velocities v and z in the
    cones, subject to Aᵀv = Gᵀz and g·z − a·v = 1.
    """

    rows: np.ndarray  # (point, 6) the equations that a point enters, each at most once; len(b) is none
    A: np.ndarray  # (point, 6, 3)
    a: np.ndarray
    b: np.ndarray
    owner: np.ndarray  # (cone,) the point that a cone limits, in rising order
    G: np.ndarray  # (cone, 3, 3)
    g: np.ndarray  # (cone, 3)
    h: np.ndarray  # (cone, 3)
    stress: float  # the size of x to expect
    cell: np.ndarray  # (point,) points of one cell enter much the same equations

    def slack(self, x: np.ndarray, multiplier: float) -> np.ndarray:
        """h − G x − λ g"""
        return self.h - multiplier * self.g - np.einsum("kij,kj->ki", self.G, x[self.owner])

    @cached_property
    def row_size(self) -> np.ndarray:
        """The force that a unit stress brings to each equation."""
        return np.bincount(self.rows.ravel(), np.abs(self.A).reshape(-1, 3) @ np.ones(3))[: len(self.b)]


@dataclass(frozen=True, eq=False)
class Solution:
    """Where an optimiser stopped. It is no bound until it has been checked."""

    multiplier: float  # λ
    x: np.ndarray  # (point, 3)
    v: np.ndarray
    z: np.ndarray  # (cone, 3)
