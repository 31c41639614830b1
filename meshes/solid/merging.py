"""Removing the points that cutting leaves too near to others, without moving any boundary or wall."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from meshes.solid.moving import Restraints
from meshes.solid.tetrahedra import EDGES, SolidMesh

Sizing = Callable[[np.ndarray], np.ndarray]  # at each point, the matrix that takes an edge of the wanted size to 1

SHORT = 0.7  # of the wanted size: a shorter edge is merged away if it can be
_FAIR_SHAPE = 0.05  # merging may spoil tetrahedra down to this, where 1 is regular
_FLAT = 1e-9  # radians


def merged(mesh: SolidMesh, restrained: Restraints, sizing: Sizing, tolerance: float) -> SolidMesh:
    """Merge the ends of short edges, the shortest first."""
    merger = _Merger(mesh, restrained, sizing, tolerance)
    while merger.sweep():
        pass
    return SolidMesh(mesh.points, np.sort(merger.tetrahedra, axis=1)).part(merger.alive)


class _Merger:
    """A point is merged into a neighbour, which must lie in every plane that the point helps to hold in place."""

    def __init__(self, mesh: SolidMesh, restrained: Restraints, sizing: Sizing, tolerance: float) -> None:
        self.points, self.tetrahedra = mesh.points, mesh.tetrahedra.copy()
        self.alive = np.ones(len(mesh.tetrahedra), dtype=bool)
        self._scaling = sizing(mesh.points)
        self._planes, self._kept = restrained
        self._tolerance = tolerance
        self._balls: dict[int, set[int]] = defaultdict(set)  # the tetrahedra at each point
        for tetrahedron, corners in enumerate(mesh.tetrahedra.tolist()):
            for point in corners:
                self._balls[point].add(tetrahedron)
        self._changed = np.ones(len(mesh.points), dtype=bool)

    def sweep(self) -> bool:
        """Try each point whose surroundings have changed since it was last tried. False if none was removed."""
        pairs = np.unique(np.sort(self.tetrahedra[self.alive][:, EDGES].reshape(-1, 2), axis=1), axis=0)
        point, target = np.vstack([pairs, pairs[:, ::-1]]).T
        step = self.points[target] - self.points[point]
        length = np.linalg.norm(np.einsum("eab,eb->ea", self._scaling[point], step), axis=1)
        off_planes = np.linalg.norm(np.einsum("eab,eb->ea", self._planes[point], step), axis=1)
        stays_in_planes = off_planes <= self._tolerance + _FLAT * np.linalg.norm(step, axis=1)
        moves = np.flatnonzero((length < SHORT) & stays_in_planes & self._changed[point] & ~self._kept[point])
        # Of the two ends of an edge, the later came from a cut, and goes first.
        moves = moves[np.argsort(length[moves] * np.where(point[moves] > target[moves], 1, 2), kind="stable")]
        self._changed[:] = False
        return sum(self._merge(int(point[move]), int(target[move])) for move in moves) > 0

    def _merge(self, point: int, target: int) -> bool:
        ball, shared = self._balls[point], self._balls[point] & self._balls[target]
        if not shared or ball == shared:
            return False
        moved = list(ball - shared)
        before = self.tetrahedra[moved + list(shared)]
        after = np.where(before == point, target, before)[: len(moved)]
        shapes = _shapes(self.points[np.vstack([before, after])] @ self._scaling[point].T)
        old, new = shapes[: len(before)], shapes[len(before) :]
        if (new * np.sign(old[: len(moved)])).min() < min(_FAIR_SHAPE, np.abs(old).min()):
            return False
        self.tetrahedra[moved] = after
        self.alive[list(shared)] = False
        for neighbour in np.unique(before).tolist():
            self._balls[neighbour] -= shared
        self._balls[target].update(moved)
        self._balls[point] = set()
        self._changed[before] = True
        return True


def _shapes(corners: np.ndarray) -> np.ndarray:
    """The signed volume over that of the regular tetrahedron whose edges have the same mean square."""
    edges = corners[:, EDGES[:, 1]] - corners[:, EDGES[:, 0]]
    return 2**0.5 * np.linalg.det(edges[:, :3]) / ((edges * edges).sum(axis=(1, 2)) / 6) ** 1.5
