"""The semidefinite program that both bounds come to."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

UNKNOWNS = 7  # of a point: six stresses, and a limit on the greatest principal one
ROWS = 12  # that a point may enter
# A symmetric 3 × 3 matrix is the vector (xx, yy, zz, √2 xy, √2 yz, √2 xz), so that dot products are those of matrices.
IDENTITY = np.array([1.0, 1, 1, 0, 0, 0])
TENSOR = np.array([(0, 3, 5), (3, 1, 4), (5, 4, 2)])  # the place of each entry of the matrix
PACKING = np.array([1, 1, 1, 2**0.5, 2**0.5, 2**0.5])


@dataclass(frozen=True, eq=False)
class SolidProgram:
    """Maximise λ over x, subject to A x + λ a = b, with each matrix h − G x positive semidefinite.

    The dual is to minimise h·z − b·v over velocities v and semidefinite z, subject to Aᵀv = Gᵀz and −a·v = 1.
    """

    rows: np.ndarray  # (point, ROWS) the equations that a point enters, each at most once; len(b) is none
    A: np.ndarray  # (point, ROWS, UNKNOWNS)
    a: np.ndarray
    b: np.ndarray
    owner: np.ndarray  # (cone,) the point that a cone limits, in rising order. Each point has at least one
    G: np.ndarray  # (cone, 6, UNKNOWNS)
    h: np.ndarray  # (cone, 6)
    stress: float  # the size of x to expect
    cell: np.ndarray  # (point,) points of one cell enter much the same equations

    @cached_property
    def first(self) -> np.ndarray:
        """Point n owns the cones from first[n] to first[n + 1]."""
        return np.searchsorted(self.owner, np.arange(len(self.A) + 1))

    @cached_property
    def row_size(self) -> np.ndarray:
        """The force that a unit stress brings to each equation."""
        return np.bincount(self.rows.ravel(), np.abs(self.A).sum(axis=2).ravel(), len(self.b) + 1)[:-1]

    def slack(self, x: np.ndarray) -> np.ndarray:
        """h − G x"""
        return self.h - np.einsum("kij,kj->ki", self.G, x[self.owner])

    def by_point(self, at_cones: np.ndarray) -> np.ndarray:
        """Shaped (point, cone of that point, 6), with zeros where a point has fewer cones than others."""
        values = np.zeros((len(self.A), np.diff(self.first).max(), 6))
        values[self.owner, np.arange(len(self.owner)) - self.first[self.owner]] = at_cones
        return values

    def by_cone(self, at_points: np.ndarray) -> np.ndarray:
        """The reverse of `by_point`."""
        return at_points[self.owner, np.arange(len(self.owner)) - self.first[self.owner]]
