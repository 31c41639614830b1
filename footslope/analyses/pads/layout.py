"""How much ground to model round a pad, and how many mirror images of one part make it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fem.limit3d.fields import NODES, SolidFields
from footslope.analyses import domain
from footslope.geometry.polylines import Point, crop, relief
from footslope.geometry.section import Box, Extent, Section
from footslope.geometry.standing_water import side_levels
from footslope.geometry.strips import beyond_the_pad
from footslope.model.pad.problem import WEDGE

_IN_SIGHT = 2.0  # times its height, or the reach of a strip's mechanism: how far off a face may matter


class Layout(NamedTuple):
    box: Box
    copies: int


def laid_out(section: Section, room: domain.Room, has_radius: bool) -> Layout:
    """Open sides lie as far off as a strip's would. With `has_radius`, those that are set are a cylinder's."""
    footing = section.footing
    assert footing
    near = _near_the_pad(section, room)
    extent = domain.sized(near, room)
    mirrored = _is_mirrored(section)
    if mirrored:
        extent = _evened(section, extent)
    length = section.length
    if math.isinf(length):
        length = (footing.length or footing.width) + 2 * _margin_along(near, room)
    is_centred = math.isclose(section.centre - extent.left, extent.right - section.centre, rel_tol=1e-9)
    if not (mirrored and is_centred):
        return Layout(Box(*extent, length), 2)

    width = extent.right - extent.left
    if not _is_level(section) or footing.length not in (None, footing.width):
        return Layout(Box(*extent, length), 4)
    has_open_sides = math.isinf(section.limits.left) and math.isinf(section.limits.right)
    if math.isinf(section.length) and (has_open_sides or has_radius):
        return Layout(Box(*extent, width), WEDGE if footing.shape == "circle" else 8)
    return Layout(Box(*extent, length), 8 if math.isclose(length, width, rel_tol=1e-9) else 4)


def _near_the_pad(section: Section, room: domain.Room) -> Section:
    """Without the far parts of a long survey. Whether those stand is for the plane analysis."""
    if section.long_slope:
        return section
    centre = section.centre
    level = replace(section, surface=[(centre, section.level(centre))], strips=(), limits=Extent())
    left, right, _ = domain.sized(level, room)
    strips = [strip for strip in section.strips if left < strip.start and strip.end < right]
    # A slope that is near to failure may go as a whole, so the box takes in all of each face that is in sight.
    reach = max(centre - left, right - centre)
    for face in section.faces:
        start, end = sorted([face.crest[0], face.toe[0]])
        if max(start - centre, centre - end) < _IN_SIGHT * max(reach, face.height):
            left, right = min(left, start), max(right, end)
    (first, _), (last, _) = section.surface[0], section.surface[-1]
    if left <= first and last <= right:
        return replace(section, strips=strips)
    left, right = max(left, first), min(right, last)
    return replace(
        section, surface=crop(section.surface, left, right) if left < right else level.surface, strips=strips
    )


def _margin_along(section: Section, room: domain.Room) -> float:
    """From each end of the pad to its wall: as much as the ground behind a strip would have."""
    behind = domain.sized(replace(section, limits=Extent()), domain.Room()).right
    last = max(section.corners[1][0], 0.0 if section.long_slope else section.surface[-1][0])
    return (behind - last) * max(room.left, room.right)


def _evened(section: Section, extent: Extent) -> Extent:
    """With its open sides as far from the pad as the further one is."""
    reach = max(section.centre - extent.left, extent.right - section.centre)
    left = section.centre - reach if math.isinf(section.limits.left) else extent.left
    right = section.centre + reach if math.isinf(section.limits.right) else extent.right
    return Extent(left, right, extent.bottom)


def _lines(section: Section) -> list[Sequence[Point]]:
    lines = [section.surface, section.base, section.water_table or (), *(stratum.top for stratum in section.strata)]
    return [line for line in lines if line]


def _is_mirrored(section: Section) -> bool:
    """Whether the ground and all its loads are the same on both sides of the pad's centre."""
    if section.inclination or section.eccentricity or section.kh or side_levels(section):
        return False
    strips = beyond_the_pad(section).strips
    if any(stratum.outlines for stratum in section.strata) or any(strip.horizontal for strip in strips):
        return False
    loads = np.reshape(sorted(strip[1:5] for strip in strips), (-1, 4))
    images = np.reshape(
        sorted((2 * section.centre - end, 2 * section.centre - start, q, p) for start, end, p, q in loads), (-1, 4)
    )
    return np.allclose(loads, images, rtol=0, atol=1e-9) and all(_is_even(line, section) for line in _lines(section))


def _is_even(line: Sequence[Point], section: Section) -> bool:
    image = [(2 * section.centre - x, y) for x, y in reversed(line)]
    return not relief(line) or np.allclose(line, image, rtol=0, atol=1e-9 * section.scale)


def _is_level(section: Section) -> bool:
    """With one even load on all of it, if any."""
    is_evenly_loaded = all(
        math.isinf(strip.start) and math.isinf(strip.end) for strip in beyond_the_pad(section).strips
    )
    return is_evenly_loaded and not any(map(relief, _lines(section)))


def reached(section: Section, layout: Layout, mechanism: SolidFields) -> list[str]:
    """The sides of the box that a mechanism comes up against. Its two ends are "length"."""
    footing, box = section.footing, layout.box
    assert footing
    (near, base), (far, _) = section.corners
    x, y, z = np.moveaxis(NODES @ mechanism.mesh.corners + (*section.origin, 0), 2, 0)
    flow = mechanism.values["shear_strain"] * mechanism.mesh.volumes[:, None]
    clear = (box.length - (footing.length or footing.width)) / 2
    bands = {
        "left": x < box.left + domain.OUTER_BAND * (near - box.left),
        "right": x > box.right - domain.OUTER_BAND * (box.right - far),
        "bottom": y < box.bottom + domain.OUTER_BAND * (base - box.bottom),
        "length": (z > box.length / 2 - domain.OUTER_BAND * clear) & (clear > 0),
    }
    if layout.copies > 2:
        bands["left"] = bands["right"]
    if layout.copies == 8:
        bands["length"] = bands["right"]
    ground = section.ground(box.extent)
    for side, end, limit in (("left", ground[0], box.left), ("right", ground[-1], box.right)):
        if abs(end[0] - limit) > section.tolerance:  # ground that ends in a face has no such side
            del bands[side]
    return [side for side, band in bands.items() if flow[band].sum() > domain.FLOW_IN_BAND * flow.sum()]
