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
            # Halving an edge takes its square to a quarter, and two others to medians: 5/4 of it goes in the mean.
            gain = _squared_lengths(mesh, metrics[parent]) * (density[parent] * mesh.volumes)[:, None]
            cost = np.bincount(edges.ravel())  # in new tetrahedra
            best = np.argsort(-np.bincount(edges.ravel(), gain.ravel()) / cost, kind="stable")
            chosen = _apart(best, edges, cost, wanted)
            mesh, halved = split(mesh, chosen, mesh.points[ends[chosen]].mean(axis=1))
            parent = parent[halved]
    return mesh, parent


def _apart(best: np.ndarray, edges: np.ndarray, cost: np.ndarray, wanted: float) -> np.ndarray:
    """The best edges, for as many new tetrahedra as are wanted."""
    return best[: np.searchsorted(np.cumsum(cost[best]), wanted) + 1]


def _squared_lengths(mesh: SolidMesh, metrics: np.ndarray) -> np.ndarray:
    edges = mesh.corners[:, EDGES[:, 1]] - mesh.corners[:, EDGES[:, 0]]
    return ((edges @ metrics) * edges).sum(axis=2)


def fan_about(mesh: SolidMesh, lines: np.ndarray, angle: float, tolerance: float) -> SolidMesh:
    """Divide the tetrahedra along lines parallel to z, given by (x, y), until none spans more than `angle` degrees."""
    for _ in range(8):
        distance = np.linalg.norm(mesh.points[:, None, :2] - lines, axis=2)
        line = np.where(distance.min(axis=1, initial=np.inf) <= tolerance, distance.argmin(axis=1), -1)
        first, second = line[mesh.tetrahedra[:, EDGES]].transpose(2, 0, 1)
        tetrahedron, edge = np.nonzero((first == second) & (first >= 0))
        centre = lines[first[tetrahedron, edge]] @ (1, 1j)
        opposite = mesh.edges[1][tetrahedron, 5 - edge]
        ends = mesh.points[mesh.edges[0][opposite]]
        rays = ends[..., :2] @ (1, 1j) - centre[:, None]
        is_wide = np.abs(np.angle(rays[:, 1] / rays[:, 0], deg=True)) > angle
        if not is_wide.any():
            break
        chosen, wide = np.unique(opposite[is_wide], return_index=True)
        (near, far), ends = np.abs(rays[is_wide][wide]).T, ends[is_wide][wide]
        share = (near / (near + far)).clip(0.1, 0.9)  # where the bisector of the angle meets the edge
        mesh, _ = split(mesh, chosen, ends[:, 0] + share[:, None] * (ends[:, 1] - ends[:, 0]))
    return mesh
