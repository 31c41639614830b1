"""How much ground to model, and the first mesh over it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from fem.fields import Fields
from footslope.geometry.polylines import crop
from footslope.geometry.section import LONGEST, Extent, Section
from footslope.geometry.strips import CREST_LOAD
from meshes import Sizes, Source
from meshes.triangulation import SMALLEST

MOST_ROOM = 8  # times the first margin around the footing and the slope
OUTER_BAND = 0.12  # the outer part of the domain, in which a mechanism counts as reaching the boundary
FLOW_IN_BAND = 0.01  # of its plastic flow
_BEND = 0.15  # the size of element at a bend in the ground, over the height of the ground
# Rollers pin the soil at a corner that the footing slides past. The upper bound pays for that until the element there
# is about this small, over the width, and bisection would take many meshes to get there.
_PINNED, _PINNED_GROWTH = 1e-6, 1.2
_SLOW_GROWTH = 0.15  # in size, over the distance, with mesh.size


@dataclass(frozen=True)
class Grading:
    """Of the first mesh."""

    corner: float = 0.01  # the size of element at the footing's corners, over its width
    growth: float = 0.65  # in size, over the distance


@dataclass(frozen=True)
class Room:
    """The margins around the footing and the slope, as multiples of the first ones."""

    left: float = 1
    right: float = 1
    bottom: float = 1

    def enlarged(self, sides: list[str]) -> "Room | None":
        """None if one of the sides has all the room that is allowed."""
        if any(getattr(self, side) >= MOST_ROOM for side in sides):
            return None
        # A deeper mechanism is also a wider one.
        grown = Extent._fields if "bottom" in sides else sides
        return replace(self, **{side: min(2 * getattr(self, side), MOST_ROOM) for side in grown})


def sized(section: Section, room: Room) -> Extent:
    """The section's own limits, with each open side set well clear of the expected mechanism."""
    given, scale, reach = section.limits, section.scale, _reach(section)
    (near, base), (far, _) = section.corners
    if section.long_slope:
        left = min(near, 0) - max(1.5 * reach * math.cos(math.radians(section.long_slope)), scale / 2) * room.left
        lowest, back, margin = max(section.level(left), base - 4 * reach * room.left), max(far, 0), reach
    else:
        loaded = [x for strip in section.strips if strip.key != CREST_LOAD for x in (strip.start, strip.end)]
        xs, ys = np.r_[[x for x, _ in section.surface], loaded], np.array([y for _, y in section.surface])
        # With no footing and no slope, it is the surcharges that bring failure.
        height = np.ptp(ys) if section.footing or section.faces or not loaded else np.ptp(loaded)
        lowest, back, margin = ys.min(), max(far, xs.max()), max(reach, 1.5 * height)
        left = 0.0 if section.axisymmetric else min(near, xs.min()) - margin * room.left
    # A structure may fail as a footing does, and is then as wide a one.
    margin = max([margin, *(2 * np.ptp([x for x, _ in each.outline]) for each in section.structures if not each.wrap)])
    if math.isfinite(given.left):
        lowest = min(y for _, y in crop(section.surface, given.left, back + margin))
    # A weak layer can draw the mechanism down to it, however little the soil above it yields.
    deepest = min([lowest, base, *(level for level in section.soil_levels if level > lowest - 2 * margin)])
    if inclusions := section.inclusions:
        left = min(left, min(x for x, _ in inclusions) - _clearance(section, margin) * room.left)
        back = max(back, max(x for x, _ in inclusions) + (_clearance(section, margin) - margin) * room.right)
        deepest = min(deepest, *(y for _, y in inclusions))
    # A profile may lie wholly to one side of the origin, and a domain always holds the origin.
    limit, (x, y) = min(LONGEST * scale, 1e4), section.origin
    automatic = (
        np.clip(left, x - limit, x),
        np.clip(back + margin * room.right, x + scale, x + limit),
        np.clip(deepest - 0.6 * margin * room.bottom, y - limit, y - scale / 10),
    )
    return Extent(*(own if math.isfinite(own) else float(ours) for own, ours in zip(given, automatic, strict=True)))


def _clearance(section: Section, margin: float) -> float:
    """Beyond the reinforcement, structures and voids. A wedge behind them rises about as far out as they are deep."""
    depth = max(section.level(x) - y for x, y in section.inclusions)
    return max(margin if section.structures else margin / 2, 1.5 * depth)


def _reach(section: Section) -> float:
    """Half as much again as Prandtl's mechanism extends beyond the footing, in the soil with the most friction."""
    footing, scale = section.footing, section.scale
    if footing is None:
        return 2 * scale
    phi = math.radians(max(soil.phi for soil in section.soils))
    wedge = math.tan(math.pi / 4 + phi / 2)
    return 1.5 * wedge * (scale * math.exp(math.pi / 2 * math.tan(phi)) + 2 * footing.depth) + scale


def reached(section: Section, extent: Extent, fields: Fields) -> list[str]:
    """The sides of the extent that a mechanism comes up against."""
    (near, base), (far, _) = section.corners
    x, y = np.moveaxis(fields.points + section.origin, 2, 0)
    flow = fields.values["shear_strain"] * fields.mesh.areas[:, None]
    bands = {
        "left": x < extent.left + OUTER_BAND * (near - extent.left),
        "right": x > extent.right - OUTER_BAND * (extent.right - far),
        "bottom": y < extent.bottom + OUTER_BAND * (base - extent.bottom),
    }
    for side in ("left", "right"):  # ground that ends in a face has no such side
        if side not in fields.mesh.boundaries or (section.axisymmetric and side == "left"):
            del bands[side]
    return [side for side, band in bands.items() if flow[band].sum() > FLOW_IN_BAND * flow.sum()]


def first_sizes(section: Section, extent: Extent, grading: Grading) -> Sizes:
    """Graded steeply from the footing's corners and the bends in the ground. Refinement does the rest."""
    corners = [corner for corner in section.footing_corners or () if not (section.axisymmetric and corner[0] == 0)]
    sources = [Source(corner, grading.corner * section.scale, grading.growth) for corner in corners]
    footing, span = section.footing, max(extent.right - extent.left, section.origin[1] - extent.bottom)
    if footing and footing.depth and footing.sides == "rollers" and footing.restraint != "fixed":
        least = max(_PINNED * section.scale, 10 * SMALLEST * span)
        sources += [Source(corner, least, _PINNED_GROWTH) for corner in corners]
    ground = np.array(section.ground(extent))
    if height := np.ptp(ground[:, 1]):
        height = max(height, section.scale) if len(section.surface) > 2 else height  # mere roughness needs no care
        sources += [Source(bend, _BEND * height, grading.growth) for bend in ground if bend[0] < extent.right]
    return Sizes(sources, largest=span / 3)


def even_sizes(section: Section, extent: Extent, size: float) -> Sizes:
    """One size for a width around the footing, and slowly growing ones beyond."""
    (near, base), (far, _) = section.corners
    top, bottom = section.level(section.centre), base - section.scale
    # Between lines that are three elements apart, the size grows by under a quarter.
    levels = np.linspace(top, bottom, min(math.ceil((top - bottom) / (3 * size)) + 1, 20))
    lines = [Source([(near - section.scale, y), (far + section.scale, y)], size, _SLOW_GROWTH) for y in levels]
    return Sizes(lines, largest=max(first_sizes(section, extent, Grading()).largest, size))
