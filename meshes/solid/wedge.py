"""One thin wedge of round, level ground, which is a plane mesh swept once.

Dividing its tetrahedra one by one would twist them, and twisted slivers lock. So the plane mesh is what is refined.
"""

import math

import numpy as np

from meshes.locating import Locator
from meshes.mesh import Mesh
from meshes.refine import refine_along
from meshes.solid.plan import Footprint
from meshes.solid.sweep import divided
from meshes.solid.tetrahedra import SolidMesh


def face_of(mesh: SolidMesh, tolerance: float) -> Mesh:
    """The triangles in the plane z = 0."""
    faces, _ = mesh.faces
    used, triangles = np.unique(faces[(np.abs(mesh.points[faces, 2]) <= tolerance).all(axis=1)], return_inverse=True)
    return Mesh(mesh.points[used, :2], triangles.reshape(-1, 3), {}, {})


def wedge(plane: Mesh, footprint: Footprint, copies: int, tolerance: float) -> SolidMesh:
    """Between z = 0 and the next plane of symmetry."""
    # The numbering decides the diagonals. From far to near, a coarse lower bound is a third higher than the other way.
    order = np.argsort(-footprint.from_rim(np.pad(plane.points, ((0, 0), (0, 1)))), kind="stable")
    points, triangles = plane.points[order], np.argsort(order)[plane.triangles]
    radius = points[:, 0] - footprint.centre
    off_axis = radius > tolerance
    twin = np.where(off_axis, len(radius) + np.cumsum(off_axis) - 1, np.arange(len(radius)))
    near = np.column_stack([points, np.zeros(len(radius))])
    far = np.column_stack([points, radius * math.tan(2 * math.pi / copies)])[off_axis]
    return SolidMesh(np.vstack([near, far]), divided(np.hstack([triangles, twin[triangles]])))


def on_the_face(mesh: SolidMesh, at_points: np.ndarray) -> np.ndarray:
    """With the value at each point of the far face handed to its twin at z = 0."""
    _, first, place = np.unique(mesh.points[:, :2], axis=0, return_index=True, return_inverse=True)
    gathered = np.zeros_like(at_points)
    np.add.at(gathered, first[place], at_points)
    return gathered


def refined_face(
    mesh: SolidMesh, moved: SolidMesh, errors: np.ndarray, metrics: np.ndarray, growth: float, tolerance: float
) -> Mesh:
    """The face of the `moved` wedge, with about `growth` times the triangles. The errors are those of the `mesh`."""
    plane = face_of(mesh, tolerance)
    triangle = Locator(plane.points[plane.triangles]).triangles(mesh.corners.mean(axis=1)[:, :2])
    in_plane = np.zeros((len(plane.triangles), 2, 2))
    np.add.at(in_plane, triangle, (errors / errors.max() + 1e-9)[:, None, None] * metrics[:, :2, :2])
    return refine_along(face_of(moved, tolerance), np.bincount(triangle, errors), in_plane, growth)
