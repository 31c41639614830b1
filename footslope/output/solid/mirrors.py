"""From the part of the ground that was meshed to the whole, and the values at any place in it."""

import math
from dataclasses import replace

import numpy as np

from fem.limit3d.fields import NODES, SolidFields

_TENSOR = np.array([(0, 3, 5), (3, 1, 4), (5, 4, 2)])  # the place of each entry among xx, yy, zz, xy, yz, xz
_ROWS, _COLUMNS = (0, 1, 2, 0, 1, 0), (0, 1, 2, 1, 2, 2)
_ENDS = np.array([np.flatnonzero(node) for node in NODES[4:]])  # the corners between which each later node lies
_OUTSIDE = 1e-7  # in barycentric coordinates: a point that is further out of a tetrahedron is not in it


def turns(angles: np.ndarray) -> np.ndarray:
    """Matrices that turn about the upright axis, from +x towards +z."""
    cos, sin, zero = np.cos(angles), np.sin(angles), np.zeros_like(angles)
    rows = [(cos, zero, -sin), (zero, zero + 1, zero), (sin, zero, cos)]
    return np.stack([np.stack(row, axis=-1) for row in rows], axis=-2)


def images(copies: int) -> np.ndarray:
    """The matrix that carries the meshed part on to each of its images, in turn round the axis."""
    number = np.arange(copies)
    is_mirrored = number % 2
    matrices = turns(2 * math.pi / copies * (number + is_mirrored))
    matrices[..., 2] *= 1 - 2 * is_mirrored[:, None]
    return matrices


def carried(name: str, values: np.ndarray, matrices: np.ndarray) -> np.ndarray:
    """The values of a field, as they are once their places have been turned or mirrored."""
    if name == "velocity":
        return (matrices @ values[..., None])[..., 0]
    if name == "stress":
        return (matrices @ values[..., _TENSOR] @ matrices.swapaxes(-1, -2))[..., _ROWS, _COLUMNS]
    return values


def moved(solid: SolidFields, origin: tuple[float, float]) -> SolidFields:
    """An engine measures from the section's origin, and a result from that of its case."""
    mesh = replace(solid.mesh, points=solid.mesh.points + np.array([*origin, 0]))
    return replace(solid, mesh=mesh, centre=solid.centre + origin[0])


def values_at(solid: SolidFields, points: np.ndarray) -> dict[str, np.ndarray]:
    """At points of the whole, shaped (point, 3). They are 0 where there is no ground."""
    axis = np.array([solid.centre, 0, 0])
    angles = np.arctan2(points[:, 2], points[:, 0] - solid.centre) % (2 * math.pi)
    image = np.minimum(angles * solid.copies // (2 * math.pi), solid.copies - 1).astype(int)
    matrices = images(solid.copies)[image]
    in_the_part = np.einsum("pab,pa->pb", matrices, points - axis) + axis
    holders, weights = _located(solid, in_the_part)
    at_corners, on_edges = weights * (2 * weights - 1), 4 * weights[:, _ENDS].prod(axis=2)
    shapes = np.hstack([at_corners, on_edges])
    return {
        name: carried(name, np.einsum("pn,pn...->p...", shapes, np.nan_to_num(values[holders])), matrices)
        for name, values in solid.values.items()
    }


def _located(solid: SolidFields, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The tetrahedron that holds each point, and the point's barycentric coordinates, which are 0 if none does."""
    corners, gradients = solid.mesh.corners, solid.mesh.gradients
    slack = _OUTSIDE * np.ptp(corners, axis=1).max(axis=1, keepdims=True)
    low, high = corners.min(axis=1) - slack, corners.max(axis=1) + slack
    order = np.argsort(points[:, 0])
    in_order = points[order]
    starts, ends = np.searchsorted(in_order[:, 0], [low[:, 0], high[:, 0]])
    is_near = ((low <= points.max(axis=0)) & (points.min(axis=0) <= high)).all(axis=1) & (starts < ends)

    holders, weights = np.zeros(len(points), dtype=int), np.zeros((len(points), 4))
    for tetrahedron in np.flatnonzero(is_near):
        near = slice(starts[tetrahedron], ends[tetrahedron])
        local = (in_order[near] - corners[tetrahedron, 0]) @ gradients[tetrahedron].T + (1, 0, 0, 0)
        inside = (local > -_OUTSIDE).all(axis=1)
        found = order[near][inside]
        holders[found], weights[found] = tetrahedron, local[inside]
    return holders, weights
