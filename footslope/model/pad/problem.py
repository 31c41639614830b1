"""A pad, and the section that is drawn out under it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fem.limit3d.problem import Pad, PadProblem
from fem.limit3d.section import DrawnSection
from fem.problem import Problem
from footslope.case.water_rules import beyond_a_table
from footslope.errors import InputError
from footslope.geometry.section import Box, Extent, Section
from footslope.geometry.shapes import explained
from footslope.geometry.strips import beyond_the_pad
from footslope.model import surcharge, water_field
from footslope.model.groundwater import Groundwater
from footslope.model.outline import outline_of
from footslope.model.pad.thinning import Leeway, thinned_borders, thinned_section
from footslope.model.pad.water import MOST_ADDED, lines_near_the_pad, on_the_misfit, with_coarse_field
from footslope.model.problem import footing_of, problem_on
from footslope.notes import Note
from footslope.wording import place
from meshes import Sizes, Source, triangulate
from meshes.solid.plan import Footprint
from meshes.triangulation import spanned

# Each straight line of the section costs 50 to 200 tetrahedra, and 4,000 is a large mesh.
FEW_LINES = 14  # a section with more is thinned
MANY_LINES, MOST_LINES = 35, 60
FITS = (0.002, 0.005, 0.01, 0.02)  # shares of the pad's breadth and the distance from it, which are tried in turn
LAST_FIT = 0.04  # for a section that would otherwise keep many lines
_WORTHWHILE = 1.15  # a coarser fit must save more than this share of the lines
_NEAR = 2.0  # widths from the pad, within which the moves are reported by themselves

WEDGE = 256  # copies of the one thin wedge that stands for a circle on round ground
_SIDES = {WEDGE: 128, 8: 32, 4: 16, 2: 16}  # of the polygon that stands for a circle, by the copies


@dataclass(frozen=True, eq=False)
class PadModel:
    problem: PadProblem
    ground: Section  # as it is modelled: thinned, with no footing, and with its surcharges whole
    lines: int  # the straight ones of that section
    notes: tuple[Note, ...]

    @property
    def is_simplified(self) -> bool:
        return any(note.code in ("thinned_for_pad", "smoothed_pressure") for note in self.notes)


@dataclass(frozen=True, eq=False)
class _Draft:
    """The plane problem with one leeway, before any field of pore pressure is fitted."""

    problem: Problem
    ground: Section
    moves: np.ndarray  # rows of x, y and how far that point of a line has moved
    lines: int


def pad_model(section: Section, box: Box, copies: int) -> PadModel:
    """Measured from the section's origin. Raises InputError if the section has too many lines."""
    footprint = footprint_of(section, copies)
    leeway = Leeway(section.corners, footprint.breadth, FITS[-1])
    draft = _fewest_lines(beyond_the_pad(section), box.extent, leeway)
    plane, notes = draft.problem, [*_on_the_moves(draft, leeway)]
    if beyond_a_table(section) and draft.lines <= MOST_LINES:
        water = Groundwater(draft.ground, box.extent)
        for most_added in MOST_ADDED:
            plane = with_coarse_field(draft.problem, water, leeway, most_added)
            if _count_lines(plane) <= MOST_LINES:
                break
        notes += on_the_misfit(plane, water, leeway)
    lines = _count_lines(plane)
    _check_lines(lines)
    if section.mesh_edges is not None:
        text = "A pad has a mesh of its own, in three dimensions. Your mesh gives only the outlines of the soils."
        notes.append(Note("no_effect", text, "mesh"))
    problem = PadProblem(section=plane, pad=_pad(section, footprint), length=box.length, copies=copies)
    return PadModel(problem, draft.ground, lines, tuple(notes))


def footprint_of(section: Section, copies: int) -> Footprint:
    footing, (x0, y0) = section.footing, section.origin
    assert footing
    (left, base), (right, _) = section.corners
    width = right - left
    is_slice = section.length == (footing.length or footing.width)
    is_equilateral = footing.length in (None, footing.width) and not is_slice
    length = width if is_equilateral else footing.length or footing.width
    sides = _SIDES[copies] if footing.shape == "circle" else 4
    return Footprint(centre=section.centre - x0, level=base - y0, width=width, length=length, sides=sides)


def _pad(section: Section, footprint: Footprint) -> Pad:
    strip = footing_of(section, boundaries=("base", "sides"))
    assert strip
    return Pad(
        footprint=footprint,
        base=strip.contacts["base"],
        sides=strip.contacts.get("sides"),
        load_x=strip.load_point[0],
        restraint=strip.restraint,
        inclination=strip.inclination,
        standing_water=strip.standing_water,
    )


def _fewest_lines(ground: Section, extent: Extent, leeway: Leeway) -> _Draft:
    """Thinned no more than is worth while."""
    drafts = [_drafted(ground, extent, replace(leeway, fit=0))]
    for fit in FITS:
        if drafts[-1].lines <= FEW_LINES:
            return drafts[-1]
        drafts.append(_drafted(ground, extent, replace(leeway, fit=fit)))
    if drafts[-1].lines > MANY_LINES:
        return _drafted(ground, extent, replace(leeway, fit=LAST_FIT))
    enough = max(FEW_LINES, _WORTHWHILE * min(draft.lines for draft in drafts))
    return next(draft for draft in drafts if draft.lines <= enough)


def _drafted(ground: Section, extent: Extent, leeway: Leeway) -> _Draft:
    moves = np.empty((0, 3))
    if leeway.fit:
        ground, moves = thinned_section(ground, leeway, extent)
    loads, origin = list(surcharge.tapered(ground)), ground.origin
    has_field = bool(beyond_a_table(ground))
    with explained(origin):
        lines = water_field.lines(Groundwater(ground, extent)) if has_field else []
        lines += lines_near_the_pad(ground, leeway, extent)
        outline = outline_of(ground, extent, {x for load in loads for x, _ in load.shares}, lines)
        if leeway.fit:
            outline, more = thinned_borders(outline, leeway, origin)
            moves = np.vstack([moves, more])
        # Each edge of a fitted field is a line. So is one edge under each change in the load, which had best be short.
        mesh = spanned(outline) if has_field or not loads else triangulate(outline, _sizes(ground, extent, loads))
    problem = problem_on(mesh, ground, extent, loads)
    return _Draft(problem, ground, moves, _count_lines(replace(problem, water=None) if has_field else problem))


def _sizes(ground: Section, extent: Extent, loads: list[surcharge.Tapered]) -> Sizes:
    changes = {x for load in loads for x, _ in load.shares if extent.left < x < extent.right}
    sources = [Source((x, ground.level(x)), ground.scale, growth=1.0) for x in sorted(changes)]
    sources += surcharge.edge_sources(ground, loads)
    local = [replace(source, points=np.subtract(source.points, ground.origin)) for source in sources]
    return Sizes(local, largest=extent.right - extent.left)


def _count_lines(problem: Problem) -> int:
    drawn = DrawnSection(problem)
    return len(drawn.outline) + len(drawn.borders)


def _check_lines(count: int) -> None:
    if count > MOST_LINES:
        raise InputError(
            f"The section is too intricate for a pad: near the footing it has {count} straight lines of surface, "
            f"strata, water and surcharges even when it is thinned, and the limit is {MOST_LINES}. Join thin strata, "
            'smooth the surface or the water table, or give footing.shape = "strip".'
        )


def _on_the_moves(draft: _Draft, leeway: Leeway) -> Iterator[Note]:
    moved = draft.moves[:, 2]
    if moved.max(initial=0) > draft.ground.tolerance:
        reach = _NEAR * draft.ground.scale
        near = moved[leeway.distance(draft.moves[:, :2]) <= reach].max(initial=0)
        yield Note(
            "thinned_for_pad",
            f"In three dimensions the section is thinned to {draft.lines} straight lines, and the bounds are for "
            f"those. Its surface, strata and water have moved by up to {place(near)} m within {place(reach)} m of the "
            f"footing, and by up to {place(moved.max())} m anywhere.",
        )
