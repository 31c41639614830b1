"""Moving the points of a mesh, without moving any boundary or wall."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from meshes.solid.cutting import Wall
from meshes.solid.tetrahedra import FACES, SolidMesh, signed_volumes

_LEAST_VOLUME = 0.5  # of what it had, that a tetrahedron keeps


class Restraints(NamedTuple):
    directions: np.ndarray  # (point, 3, 3) unit rows along which it may not move, and rows of zeros
    kept: np.ndarray  # (point,) whether it must stay altogether


def restraints(mesh: SolidMesh, walls: Sequence[Wall], kept: np.ndarray, tolerance: float) -> Restraints:
    """A point stays in each plane of the boundary, and in each wall, that it is a corner of."""
    tetrahedron, side = np.nonzero(mesh.outer)
    inwards = mesh.gradients[tetrahedron, side]
    normals = inwards / np.linalg.norm(inwards, axis=1, keepdims=True)
    held, kept = np.zeros((len(mesh.points), 3, 3)), kept.copy()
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
    return Restraints(vectors.transpose(0, 2, 1) * (values > 1e-13 * values[:, 2:] + 1e-300)[..., None], kept)


def moved(mesh: SolidMesh, forces: np.ndarray, restrained: Restraints, reach: float) -> SolidMesh:
    """Each point yields to its force, by at most about the share `reach` of the tetrahedra round it."""
    held = restrained.directions.swapaxes(1, 2) @ restrained.directions
    free = np.eye(3) - held
    # With this stiffness, the work of a step is the mean square of the change in the point's barycentric coordinate.
    stiffness = np.zeros((len(mesh.points), 3, 3))
    np.add.at(stiffness, mesh.tetrahedra, mesh.gradients[..., :, None] * mesh.gradients[..., None, :])
    stiffness /= np.bincount(mesh.tetrahedra.ravel())[:, None, None]
    stiffness = free @ stiffness @ free + held * np.trace(stiffness, axis1=1, axis2=2)[:, None, None]
    forces = np.where(restrained.kept[:, None, None], 0, free @ forces[..., None])
    steps = (free @ np.linalg.solve(stiffness, forces))[..., 0]

    # The points with the greatest forces all go about as far, and the others in proportion.
    sizes = np.sqrt(np.maximum((steps * forces[..., 0]).sum(axis=1), 0)) + 1e-300
    typical = sizes @ sizes / sizes.sum()
    steps *= (reach / (sizes + typical / 2))[:, None]
    sign = np.sign(signed_volumes(mesh.corners))
    while True:
        points = mesh.points + steps
        is_crushed = sign * signed_volumes(points[mesh.tetrahedra]) < _LEAST_VOLUME * mesh.volumes
        if not is_crushed.any():
            return SolidMesh(points, mesh.tetrahedra)
        steps[np.unique(mesh.tetrahedra[is_crushed])] *= 0.6
