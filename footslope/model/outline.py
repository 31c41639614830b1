"""The outline of a section, with the footing's trench dug, measured from the section's origin."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import shapely

from footslope.geometry.polylines import Point, crop, levels_at, snap
from footslope.geometry.section import Extent, Section
from footslope.geometry.shapes import drawn_shapes
from meshes import Outline
from meshes.regions import region_outline


def outline_of(
    section: Section, extent: Extent, cuts: Iterable[float] = (), more: Iterable[Sequence[Point]] = ()
) -> Outline:
    """The surface has a point at each x of `cuts`, and edges follow the water table, any own mesh and `more` lines.

    Structures and voids are regions of their own, and each line of reinforcement is a boundary.
    """
    ground, bottom = _ground(section, extent)
    surface, names = _named_surface(section, ground, sorted(cuts))
    table = section.water_line(ground[0][0], ground[-1][0])
    # The pore pressure bends along the table and under each of its bends.
    lines = [table, *([(x, y), (x, bottom)] for x, y in table[1:-1] if y > bottom)] if table else []
    if any(soil.follows_surface for soil in section.soils):  # then the cohesion bends under each bend of the ground
        feet = {x: min(levels_at(ground, x)) for x, _ in ground[1:-1]}
        lines += [[(x, y), (x, bottom)] for x, y in feet.items() if y > bottom]
    lines += [[(ground[0][0], y), (ground[-1][0], y)] for y in _ends_of_cohesion(section) if y > bottom]
    lines += [] if section.mesh_edges is None else list(section.mesh_edges)

    def local(points: Iterable[Point]) -> np.ndarray:
        return np.subtract(np.array(points), section.origin)

    return region_outline(
        local(surface),
        names,
        local(section.floor_under(surface, bottom)),
        {name: shapely.transform(shape, local) for name, shape in drawn_shapes(section, extent).items()},
        [local(line) for line in [*lines, *more]],
        fill=section.fill,
        tolerance=section.tolerance / 2,
        gap=section.gap,
        inserts={shape.name: shapely.Polygon(local(shape.outline)) for shape in (*section.structures, *section.voids)},
        segments={line.name: local(line.grip) for line in section.lines if line.grips},
    )


def _ends_of_cohesion(section: Section) -> list[float]:
    """The levels above which a soil with a low c_datum has none. Its cohesion bends there."""
    levels = set()
    for stratum in section.strata:
        soil = stratum.soil
        if soil.c_gradient and soil.c_datum is not None and not soil.follows_surface:
            level = section.datum(stratum, section.centre) + soil.c / soil.c_gradient
            if level < stratum.datum - section.tolerance:  # which is its top
                levels.add(level)
    return sorted(levels)


def bare(section: Section) -> Section:
    """The soil and the water alone, with the same surface and origin."""
    unloaded = replace(section, footing=None, footing_corners=None, strips=(), alongside=(), length=math.inf)
    return replace(unloaded, mesh_edges=None, lines=(), structures=(), voids=())


def _ground(section: Section, extent: Extent) -> tuple[list[Point], float]:
    """The surface and the level of the base, with the extent's sides snapped to the ground's corners."""
    xs = [x for x, _ in section.surface]
    left = 0.0 if section.axisymmetric else snap(extent.left, xs, section.tolerance)
    right = snap(extent.right, xs, section.tolerance)
    bottom = snap(extent.bottom, [y for _, y in crop(section.surface, left, right)], section.tolerance)
    return section.ground(Extent(left, right, bottom)), bottom


def _named_surface(section: Section, ground: list[Point], cuts: list[float]) -> tuple[list[Point], list[str]]:
    """The ground with the trench dug, and the boundary name of each of its segments."""
    path = [(point, "surface") for point in ground]  # each point with the name of the segment that ends there
    if section.footing_corners:
        (left, base), (right, _) = section.footing_corners
        # Beside a cliff, the trench's wall ends where the lower ground stood.
        left_top, right_top = (min(levels_at(section.surface, x)) for x in (left, right))
        before = [(x, y) for x, y in ground if x < left]
        after = [(x, y) for x, y in ground if x > right]
        if before:
            before.append((left, levels_at(ground, left)[0]))
        elif ground[0][1] < base:  # the face is vertical, and stands on the rigid base
            before.append(ground[0])
        if after:
            after.insert(0, (right, levels_at(ground, right)[1]))
        else:
            after.append(ground[-1])
        path = [(point, "surface") for point in before]
        if before and left_top > base:
            path += [((left, left_top), "surface"), ((left, base), "sides")]
        path += [((left, base), "surface"), ((right, base), "base")]
        if right_top > base:
            path.append(((right, right_top), "sides"))
        path += [(point, "surface") for point in after]

    points, names = [path[0][0]], list[str]()
    for point, name in path[1:]:
        if name == "base" or math.dist(point, points[-1]) >= section.tolerance / 2:
            (x0, y0), (x1, y1) = points[-1], point
            for x in cuts if name == "surface" else ():
                if points[-1][0] + section.tolerance / 2 <= x <= x1 - section.tolerance / 2:
                    points.append((x, y1 + (y0 - y1) * (x - x1) / (x0 - x1)))
                    names.append(name)
            points.append(point)
            names.append(name)
        elif point in (section.footing_corners or ()):  # of two points that nearly meet, the footing's is kept
            points[-1] = point
    return points, names
