"""What the user should know about how water and cracks were modelled."""

import math
from collections.abc import Iterator

from fem.limit.stage import Stage
from fem.strength import boils
from footslope.geometry import cracks
from footslope.geometry.section import Extent, Section
from footslope.geometry.standing_water import ponds, seepage_extent, seepage_ground, side_levels
from footslope.model.seepage import drowned_drains, flow_of, wet_faces_of_sand
from footslope.notes import Note
from footslope.wording import place

NO_SUCTION = Note(
    "no_suction", "Pore pressures come from steady seepage. Suction, and the flow that it draws, are ignored."
)
_ROUGH_DISCHARGE = 0.01  # a change over the last meshes that is worth a warning
_POOR_FIT = 2.0  # times the error that was aimed at


def assumptions(section: Section, extent: Extent) -> Iterator[Note]:
    """How the pressures were found."""
    water = section.water
    if side_levels(section):
        yield NO_SUCTION
    elif water:
        yield Note(
            "hydrostatic",
            "Pore pressures are hydrostatic below the water table. For seepage, give water.left and water.right.",
        )
    if water and water.drawdown:
        yield Note(
            "drawdown",
            f"All standing water has fallen suddenly by {water.drawdown:g} m. Except in free-draining soil, pore "
            "pressure has fallen only by the weight of the water that was taken off the ground above.",
            "water.drawdown",
        )
    if section.crack and section.crack.depth:
        yield Note("cracks", _on_cracks(section, extent), "crack.depth")


def _on_cracks(section: Section, extent: Extent) -> str:
    assert section.crack
    opening = f"Vertical cracks may open, but not slide, anywhere within {section.crack.depth:g} m of the surface"
    if not (section.crack.flooded or section.water):
        return f"{opening}, and are dry."
    filling = "are full to the surface" if section.crack.flooded else "fill with any groundwater that they reach"
    faces = cracks.draining_faces(section.ground(extent), section.crack.depth)
    if not faces:
        return f"{opening}, and {filling}."
    places = ", ".join(f"from x = {place(face.start)} to {place(face.end)}" for face in faces[:3])
    more = f" and at {len(faces) - 3} more" if len(faces) > 3 else ""
    return f"{opening}, and {filling}. On and just behind a face of 45° or more they drain: {places}{more}."


def on_the_flow(section: Section) -> Iterator[Note]:
    levels = side_levels(section)
    if not levels:
        return
    extent = seepage_extent(section)
    if sides := [side for side in Extent._fields if math.isinf(getattr(section.limits, side))]:
        names = {"left": "left side at x", "right": "right side at x", "bottom": "sealed base at y"}
        ground = seepage_ground(section)
        # Ground that comes down to the base ends there, wherever its side is put.
        ends = {"left": ground[0][0] > extent.left, "right": ground[-1][0] < extent.right, "bottom": False}
        if sides := [side for side in sides if not ends[side]]:
            placed = ", ".join(f"its {names[side]} = {place(getattr(extent, side))}" for side in sides)
            keys = ", ".join(map(section.key_of, sides))
            yield Note(
                "seepage_sides",
                f"The seepage analysis has {placed}. The flow depends on that. Give {keys} to suit the site.",
            )
    yield from _on_hollows(section, levels)
    for key, level in drowned_drains(section).items():
        yield Note(
            "drowned_drain",
            f"{key} opens under water, so it stands full to y = {place(level)}, and not at atmospheric pressure.",
            key,
        )
    if (flow := flow_of(section)).change > _ROUGH_DISCHARGE:
        yield Note(
            "rough_flow",
            f"The flow is rough: its discharge still changed by {flow.change:.1%} over the last three meshes.",
        )


def _on_hollows(section: Section, levels: dict[str, float]) -> Iterator[Note]:
    """Low ground that the user may expect to be under water."""
    ground, shores = seepage_ground(section), {pond.side: pond.shore for pond in ponds(section, levels)}
    summit = max(ground, key=lambda point: point[1])[0]
    start, end = shores.get("left", -math.inf), shores.get("right", math.inf)
    for side, level in levels.items():
        near = [(y, x) for x, y in ground if start < x < end and (x < summit) == (side == "left")]
        if near and min(near)[0] < level - section.tolerance:
            yield Note(
                "dry_hollow",
                f"The ground at x = {place(min(near)[1])} is below water.{side} = {level:g}, but higher ground parts "
                "it from that side. No water stands there: what seeps out is taken to drain away.",
                f"water.{side}",
            )


def on_the_field(section: Section, stage: Stage) -> Iterator[Note]:
    field = stage.ground.problem.water_field
    if field and field.misfit > _POOR_FIT:
        yield Note(
            "smoothed_pressure",
            "The pore pressure varies too sharply for the mesh to follow it everywhere, so the result is for a "
            "smoothed one.",
        )
    yield from on_springs(section)


def on_springs(section: Section) -> Iterator[Note]:
    if springs := [x for face in wet_faces_of_sand(section) for x, _ in face.coords]:
        where = " to ".join(dict.fromkeys(map(place, (min(springs), max(springs)))))
        yield Note(
            "seepage_face_of_sand",
            f"Water seeps out of soil with no cohesion at x = {where}. Its surface may slough or boil there, at a "
            "factor that depends on exit gradients finer than the mesh follows: check for piping.",
        )


def why_it_boils(section: Section, stage: Stage) -> str:
    """Empty unless rising water lifts the ground."""
    places = boils(stage.ground)
    # A roof of sand falls in with or without water.
    if not len(places) or any(void.touches(places[0] + section.origin, section.tolerance) for void in section.voids):
        return ""
    return (
        f"Rising water lifts soil with no cohesion near {place(*(places[0] + section.origin))}, so it boils whatever "
        "its friction. Drain it, or weigh it down with a filter."
    )
