"""Refinement by halving edges, which keeps every boundary and wall exactly."""

import numpy as np

from meshes.solid.tetrahedra import EDGES, SolidMesh, split

_ROUNDS = 4  # of halving in one refinement, so that the worst tetrahedra can be divided several times


def refine_along(
    mesh: SolidMesh, errors: np.ndarray, metrics: np.ndarray, growth: float
) -> tuple[SolidMesh, np.ndarray]:
    """Halve the edges whose halving removes the most error, until there are about `growth` times the tetrahedra.

    An error is taken to go as the volume times the squares of the edges, measured in the tetrahedron's own metric.
    Also gives the tetrahedron that each new one lies in.
    """
    count = len(errors)
    parent = np.arange(count)
    density = errors / (mesh.volumes * _squared_lengths(mesh, metrics).sum(axis=1))
    for done in range(1, _ROUNDS + 1):
        wanted = count * growth ** (done / _ROUNDS) - len(parent)
        if wanted > 0:
            ends, edges = mesh.edges
            gain = _squared_lengths(mesh, metrics[parent]) * (density[parent] * mesh.volumes)[:, None]
            cost = np.bincount(edges.ravel())  # in new tetrahedra
            best = np.argsort(-np.bincount(edges.ravel(), gain.ravel()) / cost, kind="stable")
            chosen = best[: np.searchsorted(np.cumsum(cost[best]), wanted) + 1]
            mesh, halved = split(mesh, chosen, mesh.points[ends[chosen]].mean(axis=1))
            parent = parent[halved]
    return mesh, parent


def _squared_lengths(mesh: SolidMesh, metrics: np.ndarray) -> np.ndarray:
    edges = mesh.corners[:, EDGES[:, 1]] - mesh.corners[:, EDGES[:, 0]]
    return ((edges @ metrics) * edges).sum(axis=2)
