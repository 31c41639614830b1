"""The first mesh: a fan swept round the pad, and then cut to the section."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from fem.limit3d.ground import tolerance_of
from fem.limit3d.problem import PadProblem
from fem.limit3d.section import DrawnSection
from meshes.solid.cutting import Wall, cut_along, cut_off
from meshes.solid.merging import merged
from meshes.solid.plan import Footprint
from meshes.solid.refine import fan_about
from meshes.solid.sweep import Fan, swept
from meshes.solid.tetrahedra import SolidMesh

_SPIRAL = 0.7  # of Prandtl's spiral, since a pad's mechanism is smaller than a strip's
BEND_FAN = 65  # the widest angle of a tetrahedron at a crest or a toe, in degrees


def first_mesh(problem: PadProblem, section: DrawnSection, fan: Fan, bend_fan: float | None) -> SolidMesh:
    """Each tetrahedron lies within one piece of the section in which all is linear."""
    footprint, tolerance = problem.pad.footprint, tolerance_of(problem, section)
    if math.isclose(footprint.length, problem.length):  # a slice, whose ends must lie clear of the mitres
        footprint = replace(footprint, length=footprint.length + 4 * footprint.width)
    x, y = section.ground.mesh.points.T
    reach = max(math.hypot(np.abs(x - footprint.centre).max(), problem.length / 2), np.abs(y - footprint.level).max())
    below = section.triangles(footprint.middle[None] - (0, footprint.breadth / 4, 0))
    fan = replace(fan, spiral=_SPIRAL * math.tan(section.ground.phi[below[0]]))
    mesh = swept(footprint, fan, reach, problem.copies, rises=y.max() > footprint.level + tolerance)

    def tidied(mesh: SolidMesh, walls: list[Wall]) -> SolidMesh:
        on_rim = footprint.from_rim(mesh.points) <= tolerance
        return merged(mesh, walls, partial(_sizing, footprint, fan), on_rim, tolerance)

    for axis, limit, sign in ((2, problem.length / 2, 1), (1, y.min(), -1), (0, x.max(), 1), (0, x.min(), -1)):
        if axis < 2 or problem.copies <= 4:  # otherwise the mirror images of the wall at +x close the ground
            mesh = tidied(cut_off(mesh, sign * (mesh.points[:, axis] - limit), tolerance), [])
    walls: list[Wall] = []
    for wall in section.outline:
        walls.append(wall)
        mesh = _cut_and_tidied(mesh, walls, tidied, tolerance)
    mesh = tidied(mesh.part(section.holds(mesh.corners.mean(axis=1))), [])
    walls = []
    for wall in section.borders:
        walls.append(wall)
        mesh = _cut_and_tidied(mesh, walls, tidied, tolerance)
    if bend_fan and len(section.singular_places):
        mesh = fan_about(mesh, section.singular_places, bend_fan, tolerance)
    return mesh


def _cut_and_tidied(mesh: SolidMesh, walls: list[Wall], tidied: Any, tolerance: float) -> SolidMesh:
    finer = cut_along(mesh, walls[-1], tolerance)
    return tidied(finer, walls) if len(finer.points) > len(mesh.points) else mesh


def _sizing(footprint: Footprint, fan: Fan, points: np.ndarray) -> np.ndarray:
    """The sizes of the swept fan: they grow with the distance from the rim, and are longer along it."""
    offset = points - footprint.middle
    spare = np.array([footprint.width, 0, footprint.length]) / 2 * (footprint.sides == 4)
    away = (offset - np.clip(offset, -spare, spare)) * (1, 0, 1)
    beside = footprint.normals[(offset @ footprint.normals.T - footprint.reaches).argmax(axis=1)]
    outwards = np.where(np.linalg.norm(away, axis=1, keepdims=True) > 1e-6 * footprint.breadth, away, beside)
    outwards /= np.linalg.norm(outwards, axis=1, keepdims=True)

    distance = np.maximum(footprint.from_rim(points), fan.rings[0] * footprint.breadth)
    across = distance * math.pi / 2 / fan.sectors
    if footprint.sides > 4:
        along = np.maximum(np.linalg.norm(offset[:, ::2], axis=1), 0.1 * footprint.width) * math.pi / footprint.sides
    else:
        at_corner = (np.abs(away[:, ::2]) > 0).all(axis=1) | (np.abs(offset[:, ::2]) > spare[::2] * 0.999).all(axis=1)
        along = np.where(at_corner, across, np.maximum(across, fan.first_step * footprint.breadth))
    upwards, onwards = np.broadcast_to((0, 1, 0), points.shape), np.cross(outwards, (0, 1, 0))
    return np.stack([outwards / across[:, None], upwards / across[:, None], onwards / along[:, None]], axis=1)
