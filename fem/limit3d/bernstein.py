"""Bernstein polynomials on a triangle or a tetrahedron. A field lies in the convex hull of its coefficients."""

from functools import cache
from itertools import combinations_with_replacement
from math import factorial, prod

import numpy as np

from meshes.solid.tetrahedra import FACES


@cache
def indices(degree: int, corners: int = 4) -> np.ndarray:
    """The exponents of each polynomial."""
    chosen = combinations_with_replacement(range(corners), degree)
    return np.array([[each.count(corner) for corner in range(corners)] for each in chosen])


def position(exponents: np.ndarray) -> np.ndarray:
    """Where exponents of one degree stand in `indices`."""
    known = indices(int(exponents.sum(axis=-1).max()), exponents.shape[-1])
    return (exponents[..., None, :] == known).all(axis=-1).argmax(axis=-1)


@cache
def raised(degree: int) -> np.ndarray:
    """For each polynomial of one degree less and each corner, the one of this degree that has that exponent raised."""
    return position(indices(degree - 1)[:, None] + np.eye(4, dtype=int))


@cache
def on_faces(degree: int) -> np.ndarray:
    """The positions of the coefficients on each face of a tetrahedron."""
    return position(indices(degree, 3) @ np.eye(4, dtype=int)[FACES])


def basis(degree: int, points: np.ndarray) -> np.ndarray:
    """Values at barycentric points, shaped (point, polynomial)."""
    exponents = indices(degree, points.shape[1])
    multinomials = [factorial(degree) / prod(map(factorial, each)) for each in exponents]
    return np.prod(points[:, None] ** exponents, axis=2) * multinomials


def gradient(coefficients: np.ndarray, degree: int, barycentric_gradient: np.ndarray) -> np.ndarray:
    """From coefficients (tetrahedron, polynomial, component), those of the gradient, with one more axis."""
    return degree * coefficients[:, raised(degree)].swapaxes(2, 3) @ barycentric_gradient[:, None]


def control_points(degree: int, corners: int = 4) -> np.ndarray:
    """Where a linear field equals its coefficients."""
    return indices(degree, corners) / degree


def centroids(degree: int, corners: int = 4) -> np.ndarray:
    """Where a linear field equals its mean, weighted by each polynomial."""
    return (indices(degree, corners) + 1) / (degree + corners)


def subdivision(degree: int, corners: np.ndarray) -> np.ndarray:
    """The matrices from the coefficients on tetrahedra to those on pieces of them, whose corners are barycentric."""
    points = control_points(degree)
    in_parents = basis(degree, (points @ corners).reshape(-1, 4)).reshape(len(corners), len(points), -1)
    return np.linalg.inv(basis(degree, points)) @ in_parents
