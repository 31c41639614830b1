"""The Section of a case in site coordinates."""

import math
from collections.abc import Sequence
from dataclasses import replace

from footslope.errors import InputError
from footslope.geometry import pinching, placing, regions
from footslope.geometry.own_mesh import rim_and_edges
from footslope.geometry.polylines import Point, bends_only, crop, faces_of, levels_at, relief, simplified, snap_line
from footslope.geometry.section import ROUND_OFF, SNAP, THINNEST, Extent, Section, Stratum
from footslope.geometry.strips import with_strips
from footslope.keys.description import Description
from footslope.keys.ground import Ground
from footslope.keys.inclusions import corners_of
from footslope.notes import Note
from footslope.wording import place
from meshes.healing import healing_gap

# Each bend of the surface costs about ten triangles in every mesh.
FEW_BENDS = 60  # a surface with more is thinned
MANY_BENDS = 250  # which it keeps only if fewer would stray by more than FAIR_FIT
FAIR_FIT = 0.005  # of its height, or of five widths of the footing
CLOSER = 4  # times: the fit within two widths of the footing
MESH_GAP = 1e-6  # of the height: a mesh has round-off to heal, but no slips


def from_site(case: Description) -> Section:
    ground, footing, water = case.ground or Ground(), case.footing, case.water
    notes: list[str] = []
    strata = regions.strata_of(case)
    drawn = placing.in_order(ground.surface) if ground.surface else []
    rim, mesh_edges = rim_and_edges(case.own_mesh) if case.own_mesh else ((), None)
    points = [*drawn, *rim, *(point for stratum in strata for point in stratum.points)]
    gap = MESH_GAP * relief(points) if rim else healing_gap(max(relief(points), footing.width if footing else 0) or 1.0)
    _check_proportions(case, drawn, strata, footing.width if footing else _size(case, points), points[0])
    strata = pinching.wedged_out(strata, gap, notes)

    own, base = Extent(), list[Point]()
    if rim:
        drawn, base, own = regions.union([replace(strata[0], top=(), outlines=[rim])], gap)
    elif not case.soil:
        # What lies in a structure or a void needs no region. The first is lent to it, and all others cover that.
        patches = [*(structure.polygon for structure in case.structures), *map(corners_of, case.voids)]
        plain, strata = strata, [replace(strata[0], patches=patches), *strata[1:]]
        top, base, own = _union(plain, strata, gap, is_surface=not drawn)
        notes += [] if drawn else pinching.raised_ground(plain, top, gap)
        drawn = drawn or top
    limits = _limits(ground, own)
    drawn = _within(drawn, limits)
    scale = footing.width if footing else _size(case, drawn)
    tolerance = SNAP * scale
    surface, fit = (drawn, 0.0) if rim else _thinned(drawn, case, gap, notes)
    surface = _without_level_ends(bends_only(snap_line(surface, [], [], tolerance), ROUND_OFF * scale))

    corners = None
    if footing and footing.centre is not None:
        edges = placing.edges(surface, footing.centre - footing.width / 2, footing.width, tolerance)
        unbedded = surface
        surface, corners = placing.seated(surface, footing, *edges, tolerance, notes)
        fit += relief(crop(unbedded, *edges)) * (surface is not unbedded)
        middle = footing.centre
    else:
        middle = _highest_crest(surface, drawn)
    table = None
    if water and water.table:
        marks = [*surface, *(corners or ())]
        table = placing.water_table(placing.in_order(water.table), water.ponded, surface, marks, scale, notes)
    section = Section(
        site_coordinates=True,
        origin=(middle, max(levels_at(surface, middle))),
        scale=scale,
        surface=surface,
        strata=strata,
        gap=gap,
        drawn_surface=drawn,
        fit=fit,
        base=base,
        mesh_edges=mesh_edges,
        limits=limits,
        sides_of_regions=[s for s, a, b in zip(Extent._fields, own, limits, strict=True) if a == b],
        length=placing.ground_length("ground.length", ground.length, footing),
        footing=footing,
        footing_corners=corners,
        load=case.load,
        water=water,
        water_table=table,
        crack=case.crack,
    )
    _check_room(section)
    if max(drawn[0][0] - middle, middle - drawn[-1][0]) > max(10 * scale, 2 * relief(drawn)):
        text = (
            f"footing.centre = {place(middle)} lies far beyond the surface, which runs from x = "
            f"{place(drawn[0][0])} to {place(drawn[-1][0])}. The ground there is taken as level."
        )
        notes.append(Note("far_away", text, "footing.centre"))
    section = replace(section, strata=regions.settled(section, notes))
    return replace(with_strips(case, section, notes), notes=notes)


def _union(
    plain: list[Stratum], patched: list[Stratum], gap: float, *, is_surface: bool
) -> tuple[list[Point], list[Point], Extent]:
    """Of the regions alone if they make a section, and otherwise with the structures that they lean over."""
    try:
        return regions.union(plain, gap, is_surface=is_surface)
    except InputError:
        if not patched[0].patches:
            raise
    top, base, own = regions.union(patched, gap, is_surface=is_surface)
    xs = [x for stratum in plain for x, _ in stratum.points]
    if own.left < min(xs) - gap or own.right > max(xs) + gap:  # its face would become a side, and be propped
        raise InputError(
            f"A structure reaches past the regions, which run from x = {place(min(xs))} to {place(max(xs))}. Draw the "
            "ground on both sides of it."
        )
    return top, base, own


def _size(case: Description, points: Sequence[Point]) -> float:
    """The height, unless the ground is all but level."""
    xs = [*(x for x, _ in points), *(x for each in case.surcharges for x in (each.start, each.end))]
    return max(relief(points), (max(xs) - min(xs)) / 100) or 1.0


def _check_proportions(
    case: Description, surface: list[Point], strata: list[Stratum], scale: float, origin: Point
) -> None:
    lines = {"ground.surface": surface, **{f"{stratum.name}.top": stratum.top for stratum in strata}}
    lines["water.table"] = placing.in_order(case.water.table) if case.water and case.water.table else []
    for key, line in lines.items():
        placing.check_line(key, line, scale, origin)
    places = [(f"{stratum.name}.polygon", point) for stratum in strata for point in stratum.points]
    ground, centre = case.ground or Ground(), case.footing.centre if case.footing else None
    xs = {"ground.left": ground.left, "ground.right": ground.right, "footing.centre": centre}
    places += [(key, (x, origin[1])) for key, x in xs.items() if x is not None]
    places += [] if ground.bottom is None else [("ground.bottom", (origin[0], ground.bottom))]
    for key, point in places:
        placing.check_near(key, point, scale, origin)
    placing.check_length("footing.depth", case.footing.depth if case.footing else None, scale)


def _limits(ground: Ground, own: Extent) -> Extent:
    """The sides that are given, which can cut the regions short but not carry them on."""
    given = Extent(**ground.model_dump(include=set(Extent._fields), exclude_none=True))
    limits = Extent(max(given.left, own.left), min(given.right, own.right), max(given.bottom, own.bottom))
    for side, wanted, found in zip(Extent._fields, given, limits, strict=True):
        if math.isfinite(wanted) and abs(wanted - found) > healing_gap(math.inf):
            raise InputError(
                f"ground.{side} = {place(wanted)} lies beyond the regions, which end at {place(found)}. Leave it out, "
                "or give a [soil] to fill the rest."
            )
    if limits.left >= limits.right:
        raise InputError(
            f"ground.left, at {place(limits.left)}, must be less than ground.right, at {place(limits.right)}."
        )
    return limits


def _within(line: list[Point], limits: Extent) -> list[Point]:
    left, right, _ = limits
    first = [(left, levels_at(line, left)[1])] if left >= line[0][0] else []
    last = [(right, levels_at(line, right)[0])] if right <= line[-1][0] else []
    return [*first, *(point for point in line if left < point[0] < right), *last]


def _thinned(line: list[Point], case: Description, gap: float, notes: list[str]) -> tuple[list[Point], float]:
    """The surface with few enough bends, and how far it may then lie from the given one."""
    if len(line) <= FEW_BENDS:
        return line, 0.0
    first = last = 0
    if case.footing and (centre := case.footing.centre) is not None:
        first = max(sum(x < centre - 2.5 * case.footing.width for x, _ in line) - 1, 0)
        last = min(sum(x <= centre + 2.5 * case.footing.width for x, _ in line), len(line) - 1)
    fit, height = gap / 2, max(relief(line), 5 * case.footing.width if case.footing else 0)
    while True:
        parts = [(line[: first + 1], fit), (line[first : last + 1], fit / CLOSER), (line[last:], fit)]
        thin = [line[0], *(point for part, within in parts for point in simplified(part, within)[1:])]
        if len(thin) <= (FEW_BENDS if 1.25 * fit < FAIR_FIT * height else MANY_BENDS):
            break
        fit *= 1.25
    if len(thin) < len(line):
        text = f"The surface is thinned from {len(line)} points to {len(thin)}, which follow it within {fit:.2g} m."
        notes.append(Note("thinned", text, "ground.surface"))
    return thin, fit


def _without_level_ends(line: list[Point]) -> list[Point]:
    """They say nothing, since a line is level beyond its ends."""
    while len(line) > 1 and line[0][1] == line[1][1]:
        line = line[1:]
    while len(line) > 1 and line[-1][1] == line[-2][1]:
        line = line[:-1]
    return line


def _highest_crest(surface: list[Point], drawn: list[Point]) -> float:
    faces = faces_of(surface, 0.0)
    return max(faces, key=lambda face: face.height).crest[0] if faces else (drawn[0][0] + drawn[-1][0]) / 2


def _check_room(section: Section) -> None:
    (left, base), (right, _) = section.corners
    limits, margin = section.limits, THINNEST * section.scale
    if section.footing:
        where = f"the footing, which lies from x = {place(left)} to {place(right)} with its base at y = {place(base)}"
        floor = max(y for _, y in section.floor(Extent(left, right, limits.bottom))) if section.base else limits.bottom
        room = {"left": left - limits.left, "right": limits.right - right, "bottom": base - floor}
    else:
        where, room = f"the ground, whose crest is at {place(left, base)}", {"bottom": base - limits.bottom}
    for side, clear in room.items():
        if clear < margin:
            raise InputError(f"There is no room between {section.setting_of(side)} and {where}.")
