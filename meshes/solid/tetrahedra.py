"""The mesh of tetrahedra, with its edges and faces, and the one way in which it is divided."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

EDGES = np.array(list(combinations(range(4), 2)))  # the corners that each edge joins; edge 5 − i lies opposite edge i
FACES = np.array([(1, 2, 3), (0, 2, 3), (0, 1, 3), (0, 1, 2)])  # face i lies opposite corner i


@dataclass(frozen=True, eq=False)
class SolidMesh:
    """Four-node tetrahedra. Their corners are in rising order, so neighbours agree on the order of those they share."""

    points: np.ndarray  # (point, 3) x across the crest, y up, z along the crest
    tetrahedra: np.ndarray  # (tetrahedron, 4)

    @cached_property
    def corners(self) -> np.ndarray:
        return self.points[self.tetrahedra]

    @cached_property
    def volumes(self) -> np.ndarray:
        return np.abs(signed_volumes(self.corners))

    @cached_property
    def gradients(self) -> np.ndarray:
        """Of the barycentric coordinates, shaped (tetrahedron, corner, axis)."""
        inverse = np.linalg.inv((self.corners[:, 1:] - self.corners[:, :1]).transpose(0, 2, 1))
        return np.concatenate([-inverse.sum(axis=1, keepdims=True), inverse], axis=1)

    @cached_property
    def edges(self) -> tuple[np.ndarray, np.ndarray]:
        """The two ends of each edge, and the six edges of each tetrahedron."""
        return distinct(self.tetrahedra[:, EDGES])

    @cached_property
    def faces(self) -> tuple[np.ndarray, np.ndarray]:
        """The three corners of each face, and the four faces of each tetrahedron."""
        return distinct(self.tetrahedra[:, FACES])

    @cached_property
    def outer(self) -> np.ndarray:
        """(tetrahedron, 4) whether each face lies on the boundary."""
        _, numbers = self.faces
        return np.bincount(numbers.ravel())[numbers] == 1

    def part(self, kept: np.ndarray) -> "SolidMesh":
        """Some of the tetrahedra, with only the points that they use."""
        used, numbers = np.unique(self.tetrahedra[kept], return_inverse=True)
        return SolidMesh(self.points[used], numbers.reshape(-1, 4))


def signed_volumes(corners: np.ndarray) -> np.ndarray:
    a, b, c = (corners[..., i, :] - corners[..., 0, :] for i in (1, 2, 3))
    return (a * np.cross(b, c)).sum(axis=-1) / 6


def distinct(lists: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From short lists of numbers along the last axis, the different ones, and the place of each list among those."""
    rows = lists.reshape(-1, lists.shape[-1])
    keys = np.ravel_multi_index(tuple(rows.T), (rows.max() + 1,) * rows.shape[1])
    _, first, numbers = np.unique(keys, return_index=True, return_inverse=True)
    return rows[first], numbers.reshape(lists.shape[:-1])


def split(mesh: SolidMesh, chosen: np.ndarray, places: np.ndarray) -> tuple[SolidMesh, np.ndarray]:
    """Put a point at a place on each chosen edge. Also gives the tetrahedron that each new one came from.

    Every tetrahedron is cut across its edges in the order in which they are listed, so neighbours cut a face alike.
    """
    ends, of_tetrahedra = mesh.edges
    never = len(chosen)
    turn = np.full(len(ends), never)
    turn[chosen] = np.arange(never)
    tetrahedra, turns, parent = mesh.tetrahedra.copy(), turn[of_tetrahedra], np.arange(len(mesh.tetrahedra))
    while len(cut := np.flatnonzero(turns.min(axis=1) < never)):
        edge = turns[cut].argmin(axis=1)
        new_point = len(mesh.points) + turns[cut, edge]
        twins = len(tetrahedra) + np.arange(len(cut))
        tetrahedra, turns, parent = (np.concatenate([each, each[cut]]) for each in (tetrahedra, turns, parent))
        for halves, corner in zip((cut, twins), EDGES[edge].T, strict=True):
            tetrahedra[halves, corner] = new_point
            is_new_edge = (corner[:, None, None] == EDGES).any(axis=2)
            turns[halves] = np.where(is_new_edge, never, turns[halves])
    return SolidMesh(np.vstack([mesh.points, places]), np.sort(tetrahedra, axis=1)), parent
