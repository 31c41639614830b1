"""Seepage, drawdown, ru and cracks as the one field that every analysis reads."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fem import fitting
from fem.problem import Problem
from fem.water_field import WaterField
from footslope.geometry import cracks, standing_water
from footslope.geometry.polylines import Point, levels_at, simplified
from footslope.keys.soils import WATER_UNIT_WEIGHT
from footslope.model.groundwater import Groundwater
from footslope.model.seepage import wet_faces_of_sand
from meshes import Source

# The head may be out by FIT times the depth below the ground, to which SHALLOW times the ground's height is added.
FIT, SHALLOW = 0.015, 0.2
TOTAL_STRESS_FIT = 0.2  # with φ = 0 the water only tells which soil is saturated
# Over the ground's height. A sloping shore always has some seepage face, and a few grains rolling there are no failure.
SHORTEST_FACE, FACE_SIZE = 0.05, 0.2
MOST_UPRIGHTS = 8  # lines of edges under the bends of the ground; under more bends, the fit does the work


def lines(water: Groundwater) -> list[list[Point]]:
    """Where the field bends or jumps, so that the mesh should have edges."""
    section, ground = water.section, water.ground
    bottom = water.extent.bottom
    found = [list(drain) for drain in (section.water and section.water.drains) or ()]
    tops: list[Point] = []  # of upright lines
    for level in (water.first_standing, water.standing):
        tops += standing_water.shores(ground, level)
    bends = simplified(ground, 1e-3 * _height(water))[1:-1]
    if not any(soil.ru for soil in section.soils):
        bends = [(x, y) for x, y in bends if water.fall and y < max(levels_at(water.first_standing, x))]
    steps = {a[0] for a, b in pairwise(ground) if a[0] == b[0]}
    tops += [(x, y) for x, y in bends if len(bends) <= MOST_UPRIGHTS or x in steps]
    if depth := section.crack_depth:
        found.append(underside := cracks.underside(ground, depth))
        if section.water or (section.crack and section.crack.flooded):
            edges = [x for face in cracks.draining_faces(ground, depth) for x in (face.start, face.end)]
            edges += [x for x, _ in underside[1:-1]] if len(underside) <= MOST_UPRIGHTS else []
            found += [[(x, max(levels_at(ground, x))), (x, min(levels_at(underside, x)))] for x in sorted(set(edges))]
    return found + [[(x, y), (x, bottom)] for x, y in sorted(set(tops)) if y > bottom]


def sources(water: Groundwater) -> list[Source]:
    """Sizes along seepage faces in sand, whose skin would otherwise govern on one mesh and be missed on the next."""
    height = _height(water)
    faces = [face for face in wet_faces_of_sand(water.section) if face.length > SHORTEST_FACE * height]
    return [Source(face.coords, min(face.length / 3, FACE_SIZE * height), growth=1.0) for face in faces]


def with_field(
    problem: Problem,
    water: Groundwater,
    slack: Callable[[np.ndarray], np.ndarray | float] = lambda points: 0.0,
    most_added: int = fitting.MOST_ADDED,
) -> Problem:
    """The problem on a mesh that is nested in its own, with the field in place of any water table.

    `slack` gives a further error in head that is allowed at some points, and `most_added` limits the triangles.
    """
    section, height = water.section, _height(water)

    def placed(function: Callable[[np.ndarray, str], np.ndarray]) -> fitting.Function:
        return lambda points, soil: function(points + section.origin, soil)

    def allowed(points: np.ndarray, soil: str) -> np.ndarray:
        share = FIT if water.soils[soil].phi else TOTAL_STRESS_FIT
        return WATER_UNIT_WEIGHT * (share * (water.depth(points).clip(min=0) + SHALLOW * height) + slack(points))

    fit = fitting.fitted(problem.mesh, placed(water.pore_pressure), placed(allowed), most_added)
    mesh = fit.mesh
    saturated = fit.pressure.max(axis=1) > 0
    if water.fall or any(soil.ru is not None for soil in section.soils):
        saturated = fitting.at_middles(mesh, placed(water.saturation)) > 0
    cracked, crack_pressure = np.zeros_like(saturated), np.zeros_like(fit.pressure)
    if section.crack_depth:
        underside = cracks.underside(water.ground, section.crack_depth)
        cracked = fitting.at_middles(mesh, placed(lambda points, _: points[:, 1] - water.level(underside, points))) > 0
        crack_pressure = fitting.at_corners(mesh, placed(water.crack_pressure))
    x0, y0 = section.origin
    field = WaterField(
        corners=mesh.points[mesh.triangles],
        pore_pressure=fit.pressure,
        saturated=saturated,
        cracked=cracked,
        crack_pressure=crack_pressure,
        standing=tuple((x - x0, y - y0) for x, y in water.standing),
        misfit=fit.misfit,
    )
    return replace(problem, mesh=mesh, water=None, water_field=field)


def _height(water: Groundwater) -> float:
    """Of the ground; or its thickness, if it is a thin layer on a sloping base."""
    section, levels = water.section, [y for _, y in water.ground]
    floor = water.level(section.floor(water.extent), np.array(water.ground))
    return min(max(max(levels) - min(levels), section.scale), float(np.max(levels - floor)))
