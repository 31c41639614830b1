"""Cutting a mesh along the lines of a section, each of which is a strip of plane along z."""

from typing import NamedTuple

import numpy as np

from meshes.solid.tetrahedra import FACES, SolidMesh, split


class Wall(NamedTuple):
    """A straight line of the section, drawn out along z."""

    start: np.ndarray  # (x, y)
    end: np.ndarray

    def coordinates(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The distance of each point along the line from its start, and that across it."""
        x, y = (self.end - self.start) / self.length
        offset = points[..., :2] - self.start
        return offset @ (x, y), offset @ (-y, x)

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))

    def faces(self, mesh: SolidMesh, tolerance: float) -> np.ndarray:
        """The corners of the faces that lie on it, wholly or in part."""
        along, across = self.coordinates(mesh.points)
        faces = mesh.tetrahedra[:, FACES].reshape(-1, 3)
        faces = faces[(np.abs(across) <= tolerance)[faces].all(axis=1)]
        return faces[(along[faces].max(axis=1) > tolerance) & (along[faces].min(axis=1) < self.length - tolerance)]


def cut_along(mesh: SolidMesh, strip: Wall, tolerance: float) -> SolidMesh:
    """With faces over all of the strip. The cut runs on to the far side of the tetrahedra at its ends."""
    along, across = strip.coordinates(mesh.points)
    across[np.abs(across) <= tolerance] = 0
    ends, of_tetrahedra = mesh.edges
    crossed, share = _crossings(across[ends])
    at = along[ends[:, 0]] + share * (along[ends[:, 1]] - along[ends[:, 0]])
    at_edges = np.where(crossed, at, np.nan)[of_tetrahedra]
    at_corners = np.where(across == 0, along, np.nan)[mesh.tetrahedra]
    in_plane = np.hstack([at_edges, at_corners])  # where each tetrahedron meets the plane
    is_met = (in_plane > tolerance).any(axis=1) & (in_plane < strip.length - tolerance).any(axis=1)
    chosen = np.unique(of_tetrahedra[is_met])
    chosen = chosen[crossed[chosen]]
    return _split_at(mesh, chosen, share[chosen])


def cut_off(mesh: SolidMesh, beyond: np.ndarray, tolerance: float) -> SolidMesh:
    """The part on one side of a plane, given how far each point lies beyond it."""
    beyond = np.where(np.abs(beyond) <= tolerance, 0, beyond)
    crossed, share = _crossings(beyond[mesh.edges[0]])
    finer = _split_at(mesh, np.flatnonzero(crossed), share[crossed])
    beyond = np.r_[beyond, np.zeros(crossed.sum())]
    return finer.part((beyond[finer.tetrahedra] <= 0).all(axis=1))


def _crossings(at_ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Whether a linear function changes sign along each edge, and at what share of its length."""
    first, second = at_ends.T
    crossed = first * second < 0
    return crossed, first / np.where(crossed, first - second, np.inf)


def _split_at(mesh: SolidMesh, chosen: np.ndarray, share: np.ndarray) -> SolidMesh:
    start, end = mesh.points[mesh.edges[0][chosen]].transpose(1, 0, 2)
    order = np.argsort(-np.linalg.norm(end - start, axis=1), kind="stable")
    places = start + share[:, None] * (end - start)
    return split(mesh, chosen[order], places[order])[0]
