"""A case in words, by which to see that it is read as it was meant."""

import math
from collections.abc import Iterator
from itertools import groupby

from footslope.case.directions import whereabouts
from footslope.geometry.placed import PlacedLine, label_of
from footslope.geometry.polylines import Face, relief
from footslope.geometry.resolve import section_of
from footslope.geometry.section import Box, Extent, Section
from footslope.geometry.standing_water import ponds, side_levels
from footslope.geometry.strips import rejoined
from footslope.keys.description import Description
from footslope.keys.footing import Footing
from footslope.keys.soils import given_soils
from footslope.output.key_text import is_given, keys_in_words, tables_of
from footslope.wording import number, place

Line = tuple[str, str]  # a label and its value

# By table, the keys that are told by what they make of the section. All others are listed as they are.
_TOLD = {
    "slope": ("angle", "height"),
    "ground": ("left", "right", "bottom", "length"),
    "domain": ("left", "right", "depth", "length"),
    "footing": ("shape", "width", "length", "setback", "centre"),
    "water": ("left", "right"),
    "mesh": ("points", "triangles"),
}


def headline(case: Description) -> str:
    """How large and how steep the section is, which shows a wrong unit at a glance."""
    section = section_of(case)
    faces = section.faces
    if not faces:
        slopes = "No slope" if relief(section.surface) else "Level ground"
    elif len(faces) == 1:
        slopes = f"Slope of {_shape(section, faces[0])}"
    else:
        highest, steepest = max(faces, key=lambda face: face.height), max(map(_angle, faces))
        slopes = f"{len(faces)} slopes, up to {steepest:.3g}°. The highest is {_shape(section, highest)}"
    return f"{slopes}. The section is {size}." if (size := _size(case, section)) else f"{slopes}."


def described(case: Description) -> Iterator[Line]:
    """Every input that changes the answer. Coordinates are in metres."""
    section, case = section_of(case), case.in_metres
    for face in section.faces:
        yield "Slope", f"{_shape(section, face)} from a crest at {place(*face.crest)}"
    if not section.faces:
        yield "Slope", "none"
    if size := _size(case, section):
        yield "Section", size
    sides = Box._fields if case.has_pad else Extent._fields
    yield "Sides", ", ".join(section.setting_of(side) or f"{side} automatic" for side in sides)
    if section.footing:
        yield "Footing", f"{_footing_size(section.footing)}, {whereabouts(section)}"
        yield "It is on", ", ".join(dict.fromkeys(stratum.label for stratum in section.strata_under_footing()))
    yield from _consequences(case, section)
    yield "", ""
    yield from _keys(case)


def _footing_size(footing: Footing) -> str:
    length = f" and {footing.length:g} m long along the crest" if footing.length else ""
    return f"{footing.shape}, {footing.width:g} m wide{length}"


def _keys(case: Description) -> Iterator[Line]:
    has_two_strengths = any(soil.su is not None for soil in given_soils(case).values())
    needless = ["title", *["term"] * (case.term == "long" and not has_two_strengths)]
    if words := keys_in_words(case, "", case, needless):
        yield "case", words
    for name, table in tables_of(case):
        words = keys_in_words(case, name, table, ("name", *_TOLD.get(name, ())))
        if words and (is_given(table) or "." in name):
            yield f'{name} ("{title}")' if (title := getattr(table, "name", None)) else name, words


def _consequences(case: Description, section: Section) -> Iterator[Line]:
    """Where the loads and the water come to lie."""
    if case.actions:
        load = section.load
        yield "Actions", f"together inclined at {load.inclination:.3g}°, and {load.eccentricity:.3g} m off centre"
    for _, lines in groupby(section.lines, key=lambda line: line.key):
        yield "Lines", _heads_and_ties(list(lines), section)
    for strip in rejoined([*section.strips, *section.alongside]) if section.alongside else section.strips:
        pressure = " to ".join(dict.fromkeys(f"{value:g}" for value in (strip.at_start, strip.at_end)))
        yield "Surcharge", f"{pressure} kPa, from x = {place(strip.start)} to {place(strip.end)}"
    if section.water_table:
        levels = dict.fromkeys(place(end(y for _, y in section.water_table)) for end in (max, min))
        yield "Water", "y = " + " to ".join(list(levels)[:1] if section.long_slope else levels)
    for side, level in side_levels(section).items():
        yield "Seepage", f"water at y = {place(level)} on the {side}"
    for pond in ponds(section, side_levels(section)) if side_levels(section) else ():
        shore = f"the ground from the {pond.side} to x = {place(pond.shore)}"
        yield "Seepage", f"water stands on {'all the ground' if math.isinf(pond.shore) else shore}"
    if case.own_mesh:
        yield "Mesh", f"your own, of {len(case.own_mesh.triangles or ()):,} triangles"


def _heads_and_ties(lines: list[PlacedLine], section: Section) -> str:
    """Of one table of reinforcement."""
    first, last = lines[0], lines[-1]
    heads = (
        f"its head at {place(*first.head)}"
        if first is last
        else f"heads from {place(*first.head)} to {place(*last.head)}"
    )
    labels = {each.name: "a wrapped face" if each.wrap else each.label for each in section.structures}
    holders = {"head": [line.head_structure for line in lines], "tail": [line.tail_structure for line in lines]}
    ties = []
    for end, names in holders.items():
        if tied := [labels[name] for name in names if name]:
            some = f"{len(tied)} of them " * (len(tied) < len(lines))
            ties.append(f"{some}tied at the {end} to {' or '.join(dict.fromkeys(tied))}")
    table = label_of(first.key, first.given.name)
    return f"{table}: {_length(first.length)} long, with {heads}, {' and '.join(ties) or 'tied to nothing'}"


def _shape(section: Section, face: Face) -> str:
    height = "long" if section.long_slope else f"{_length(face.height)} high"
    return f"{_angle(face):.3g}°, {height}, falling to the {'left' if face.falls < 0 else 'right'}"


def _angle(face: Face) -> float:
    return math.degrees(math.atan2(face.height, abs(face.crest[0] - face.toe[0])))


def _size(case: Description, section: Section) -> str:
    """Of a surface that is given by points."""
    surface = section.drawn_surface or (case.slope and case.slope.profile)
    return f"{_length(surface[-1][0] - surface[0][0])} wide and {_length(relief(surface))} high" if surface else ""


def _length(metres: float) -> str:
    return f"{float(number(metres)):.10g} m"
