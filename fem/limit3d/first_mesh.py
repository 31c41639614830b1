"""The first mesh: a fan swept round the pad, and then cut to the section.

Each of its tetrahedra lies within one piece of the section in which all is linear. It is lean, since refinement that
follows the solution does better than any that was tried beforehand.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fem.limit3d.ground import tolerance_of
from fem.limit3d.problem import PadProblem
from fem.limit3d.section import DrawnSection
from meshes.solid.cutting import Wall, cut_along, cut_off
from meshes.solid.merging import merged
from meshes.solid.moving import restraints
from meshes.solid.sweep import Fan, sizing, swept
from meshes.solid.tetrahedra import SolidMesh
from meshes.solid.wedge import face_of, wedge

_SPIRAL = 0.7  # of Prandtl's spiral, since a pad's mechanism is smaller than a strip's


def first_mesh(problem: PadProblem, section: DrawnSection, rays: Sequence[Wall] = ()) -> SolidMesh:
    """It has faces along the `rays` too."""
    footprint, tolerance = problem.pad.footprint, tolerance_of(problem, section)
    if math.isclose(footprint.length, problem.length) and footprint.sides == 4:
        footprint = replace(footprint, length=footprint.length + 4 * footprint.width)  # a slice has no ends
    x, y = section.ground.mesh.points.T
    reach = max(math.hypot(np.abs(x - footprint.centre).max(), problem.length / 2), np.abs(y - footprint.level).max())
    below = section.triangles(footprint.middle[None] - (0, footprint.breadth / 4, 0))
    fan = Fan(spiral=_SPIRAL * math.tan(section.ground.phi[below[0]]))
    mesh = swept(footprint, fan, reach, problem.copies, rises=y.max() > footprint.level + tolerance)

    def tidied(mesh: SolidMesh, walls: Sequence[Wall] = ()) -> SolidMesh:
        on_rim = footprint.from_rim(mesh.points) <= tolerance
        return merged(mesh, restraints(mesh, walls, on_rim, tolerance), partial(sizing, footprint, fan), tolerance)

    for axis, limit, sign in ((2, problem.length / 2, 1), (1, y.min(), -1), (0, x.max(), 1), (0, x.min(), -1)):
        if axis < 2 or problem.copies <= 4:  # otherwise the mirror images of the wall at +x close the ground
            mesh = tidied(cut_off(mesh, sign * (mesh.points[:, axis] - limit), tolerance))
    mesh = _cut(mesh, section.outline, tidied, tolerance)
    mesh = tidied(mesh.part(section.holds(mesh.corners.mean(axis=1))))
    mesh = _cut(mesh, [*section.borders, *rays], tidied, tolerance)
    return wedge(face_of(mesh, tolerance), footprint, problem.copies, tolerance) if problem.is_wedge else mesh


def _cut(
    mesh: SolidMesh, walls: list[Wall], tidied: Callable[[SolidMesh, Sequence[Wall]], SolidMesh], tolerance: float
) -> SolidMesh:
    """It is tidied after each wall, or the cuts would multiply one another."""
    for done, wall in enumerate(walls, start=1):
        finer = cut_along(mesh, wall, tolerance)
        if len(finer.points) > len(mesh.points):
            mesh = tidied(finer, walls[:done])
    return mesh
