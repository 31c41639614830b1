"""Lagrange triangles with evenly spaced nodes, and their rules of integration. All points are barycentric."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial


class Element(NamedTuple):
    places: np.ndarray  # (node, 3) corners, then sides, then the interior
    points: np.ndarray  # (point, 3) of integration
    weights: np.ndarray  # (point,) which add up to 1, and of which none is negative
    degree: int

    def shapes(self, points: np.ndarray) -> np.ndarray:
        """The shape functions, shaped (node, point)."""
        return self._factors(points, derivative=0).prod(axis=2)

    def slopes(self, points: np.ndarray) -> np.ndarray:
        """Their derivatives by each barycentric coordinate, shaped (node, point, coordinate)."""
        factors = self._factors(points, derivative=0)
        other_two = np.roll(factors, 1, axis=2) * np.roll(factors, 2, axis=2)
        return self._factors(points, derivative=1) * other_two

    def _factors(self, points: np.ndarray, derivative: int) -> np.ndarray:
        """A shape function is the product of one for each coordinate: 1 at its node, and 0 on each row before it."""
        factor, by_row = Polynomial([1.0]), []
        for row in range(self.degree + 1):
            by_row.append(factor.deriv(derivative)(points))
            factor = factor * Polynomial([-row, self.degree]) / (row + 1)
        rows = np.rint(self.degree * self.places).astype(int)
        return np.stack([np.array(by_row)[rows[:, axis], :, axis] for axis in range(3)], axis=2)


def _element(degree: int, nodes: list[tuple[int, int]], rule: list[tuple[float, float, float]]) -> Element:
    """Nodes and points are given by their last two coordinates, the nodes' times the degree."""

    def barycentric(last_two: np.ndarray) -> np.ndarray:
        return np.column_stack([1 - last_two.sum(axis=1), last_two])

    table = np.array(rule)
    return Element(barycentric(np.array(nodes) / degree), barycentric(table[:, :2]), table[:, 2], degree)


# Dunavant's (1985) rule of order 6 has two sets of three points and one of six.
_A, _B, _C, _D = 0.249286745170910, 0.063089014491502, 0.053145049844817, 0.310352451033784
_AT_A, _AT_B, _AT_C = 0.116786275726379, 0.050844906370207, 0.082851075618374
_OTHER_A, _OTHER_B, _E = 1 - 2 * _A, 1 - 2 * _B, 1 - _C - _D
_ORDER_6 = [
    *((_A, _OTHER_A, _AT_A), (_B, _OTHER_B, _AT_B)),
    *((_OTHER_A, _A, _AT_A), (_OTHER_B, _B, _AT_B)),
    *((_A, _A, _AT_A), (_B, _B, _AT_B)),
    *((x, y, _AT_C) for x, y in ((_E, _C), (_D, _C), (_C, _D), (_C, _E), (_D, _E), (_E, _D))),
]
_ORDER_2 = [(1 / 6, 1 / 6, 1 / 3), (2 / 3, 1 / 6, 1 / 3), (1 / 6, 2 / 3, 1 / 3)]
_QUARTIC_NODES = [
    *((0, 0), (4, 0), (0, 4)),
    *((1, 0), (2, 0), (3, 0), (3, 1), (2, 2), (1, 3), (0, 1), (0, 2), (0, 3)),
    *((1, 1), (2, 1), (1, 2)),
]
_QUADRATIC_NODES = [(0, 0), (2, 0), (0, 2), (1, 0), (1, 1), (0, 1)]

# By the number of nodes.
ELEMENTS = {15: _element(4, _QUARTIC_NODES, _ORDER_6), 6: _element(2, _QUADRATIC_NODES, _ORDER_2)}
