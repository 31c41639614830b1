"""Removing the points that cutting leaves too near to others, without moving any boundary or wall."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from meshes.solid.cutting import Wall
from meshes.solid.tetrahedra import EDGES, FACES, SolidMesh

Sizing = Callable[[np.ndarray], np.ndarray]  # at each point, the matrix that takes an edge of the wanted size to 1

SHORT = 0.7  # of the wanted size: a shorter edge is merged away if it can be
_FAIR_SHAPE = 0.1  # merging may spoil tetrahedra down to this, where 1 is regular
_FLAT = 1e-9  # radians


def merged(mesh: SolidMesh, walls: Sequence[Wall], sizing: Sizing, kept: np.ndarray, tolerance: float) -> SolidMesh:
    """Merge the ends of short edges, the shortest first. `kept` tells which points must stay."""
    merger = _Merger(mesh, walls, sizing, kept, tolerance)
    while merger.sweep():
        pass
    return SolidMesh(mesh.points, np.sort(merger.tetrahedra, axis=1)).part(merger.alive)


class _Merger:
    """A point is merged into a neighbour, which must lie in every plane that the point helps to hold in place."""

    def __init__(self, mesh: SolidMesh, walls: Sequence[Wall], sizing: Sizing, kept: np.ndarray, tolerance: float):
        self.points, self.tetrahedra = mesh.points, mesh.tetrahedra.copy()
        self.alive = np.ones(len(mesh.tetrahedra), dtype=bool)
        self._scaling = sizing(mesh.points)
        self._kept = kept.copy()
        self._planes = _plane_directions(mesh, walls, self._kept, tolerance)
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


def _plane_directions(mesh: SolidMesh, walls: Sequence[Wall], kept: np.ndarray, tolerance: float) -> np.ndarray:
    """For each point, the projection on to the directions in which it may not move. It adds to `kept`."""
    tetrahedron, side = np.nonzero(mesh.outer)
    inwards = mesh.gradients[tetrahedron, side]
    normals = inwards / np.linalg.norm(inwards, axis=1, keepdims=True)
    held = np.zeros((len(mesh.points), 3, 3))
    on_boundary = mesh.tetrahedra[tetrahedron[:, None], FACES[side]]
    np.add.at(held, on_boundary, (normals[:, :, None] * normals[:, None, :])[:, None])
    for wall in walls:
        faces = wall.faces(mesh, tolerance)
        along, _ = wall.coordinates(mesh.points[faces])
        x, y = (wall.end - wall.start) / wall.length
        held[np.unique(faces)] += np.outer((-y, x, 0), (-y, x, 0))
        for end in (0, wall.length):
            held[np.unique(faces[np.abs(along - end) <= tolerance])] += np.diag([1.0, 1.0, 0.0])
            # A face that runs past the end must stay until the next wall has cut it there.
            runs_past = (along.min(axis=1) < end - tolerance) & (along.max(axis=1) > end + tolerance)
            kept[faces[runs_past]] = True
    values, vectors = np.linalg.eigh(held)
    return vectors.transpose(0, 2, 1) * (values > 1e-13 * values[:, 2:] + 1e-300)[..., None]
