"""Linear triangles as a network of pipes along their edges.

The flow along an edge is its conductance times the fall in head. It runs downhill in head only if no conductance is
negative, which is so if the mesh is Delaunay in the coordinates that make each soil isotropic.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from meshes import Mesh
from meshes.cutting import Cut, Edges, cut

_MOST_FLIPS = 60  # passes; each flips edges that share no triangle
_ROUND_OFF = 1e-9


def _darcy(u: Any, v: Any, w: dict[str, np.ndarray]) -> np.ndarray:
    return w["kx"] * u.grad[0] * v.grad[0] + w["ky"] * u.grad[1] * v.grad[1]


def by_triangle(mesh: Mesh, permeability: dict[str, tuple[float, float]]) -> np.ndarray:
    """The horizontal and vertical permeability of each triangle."""
    k = np.empty((len(mesh.triangles), 2))
    for name, members in mesh.regions.items():
        k[members] = permeability[name]
    return k


def conductances(mesh: Mesh, edges: Edges, k: np.ndarray) -> np.ndarray:
    """Of each edge: minus its entry in the stiffness matrix."""
    import skfem

    grid = skfem.MeshTri(np.ascontiguousarray(mesh.points.T), np.ascontiguousarray(mesh.triangles.T))
    basis = skfem.Basis(grid, skfem.ElementTriP1(), quadrature=(np.full((2, 1), 1 / 3), np.array([0.5])))
    matrix = skfem.BilinearForm(_darcy).assemble(basis, kx=k[:, :1], ky=k[:, 1:])
    return -np.asarray(matrix[tuple(edges.ends.T)]).ravel()


def _cotangents(mesh: Mesh, k: np.ndarray) -> np.ndarray:
    """Of each triangle's angles, in the coordinates that make its soil isotropic."""
    corners = mesh.points[mesh.triangles] / np.sqrt(k)[:, None]
    a, b = np.roll(corners, -1, axis=1) - corners, np.roll(corners, -2, axis=1) - corners
    return (a * b).sum(axis=2) / np.abs(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


def delaunay(mesh: Mesh, k: np.ndarray) -> Mesh:
    """The mesh with edges flipped until none within a region has a negative conductance."""
    region = np.empty(len(k), dtype=int)
    for number, members in enumerate(mesh.regions.values()):
        region[members] = number
    for _ in range(_MOST_FLIPS):
        edges = Edges(mesh)
        sides = edges.of_triangles
        weight = np.bincount(sides.ravel(), _cotangents(mesh, k).ravel())
        order = np.argsort(sides, axis=None)
        twice = np.flatnonzero(np.diff(sides.ravel()[order]) == 0)
        (one, corner), (other, facing) = np.divmod(order[twice], 3), np.divmod(order[twice + 1], 3)
        edge = sides[one, corner]
        wrong = np.zeros(len(weight), dtype=bool)
        wrong[edge] = (weight[edge] < -_ROUND_OFF) & (region[one] == region[other])
        for pairs in mesh.boundaries.values():
            wrong[edges.numbers(pairs)] = False
        if not wrong.any():
            break
        rank = np.argsort(np.argsort(np.where(wrong, weight, 0)))
        worst = rank[sides].min(axis=1)
        flip = wrong[edge] & (worst[one] == rank[edge]) & (worst[other] == rank[edge])
        triangles = mesh.triangles.copy()
        diagonal = np.c_[triangles[one, corner], triangles[other, facing]][flip]
        triangles[one[flip]], triangles[other[flip]] = (np.c_[diagonal, end] for end in edges.ends[edge[flip]].T)
        mesh = replace(mesh, triangles=triangles)
    return mesh


def cut_opposite_obtuse_angles(mesh: Mesh, edges: Edges, k: np.ndarray) -> Cut:
    """Mend the negative conductances that no flip can, by a point at the foot of the obtuse corner's perpendicular."""
    cotangents, sides = _cotangents(mesh, k), edges.of_triangles
    parts = cotangents * np.sqrt(k.prod(axis=1, keepdims=True))
    total, size = (np.bincount(sides.ravel(), each.ravel()) for each in (parts, np.abs(parts)))
    triangle, corner = np.nonzero((cotangents < -1e-3) & (total < -1e-3 * size)[sides])
    chosen, first = np.unique(sides[triangle, corner], return_index=True)
    triangle, corner = triangle[first], corner[first]
    start, end, apex = (
        mesh.points[point] / np.sqrt(k[triangle]) for point in (*edges.ends[chosen].T, mesh.triangles[triangle, corner])
    )
    along = ((apex - start) * (end - start)).sum(axis=1) / ((end - start) ** 2).sum(axis=1)
    return cut(mesh, edges, chosen, along.clip(0.05, 0.95))
