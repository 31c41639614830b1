"""Placing the footing and the water in the ground, and the limits on proportions."""

import math
from collections.abc import Sequence

from footslope.errors import InputError
from footslope.geometry.polylines import (
    Point,
    bends_only,
    crop,
    faces_of,
    levels_at,
    lower_of,
    relief,
    simplified,
    snap,
    snap_line,
)
from footslope.geometry.section import LONGEST, ROUND_OFF, SNAP, THINNEST
from footslope.keys.footing import Footing
from footslope.notes import Note
from footslope.wording import place

BEDDING = 0.03  # of its width: ground that is this uneven is levelled for a footing
BLINDING = 0.025  # m: and so is this, which a layer of lean concrete takes up
MOST_BENDS = 60  # of a water table
TABLE_FIT = 1e-3  # of the scale: a water table's lesser bends are dropped, since each bend costs a column of triangles


class Overhang(InputError):
    """Part of the footing's base is in the air."""


def edges(surface: Sequence[Point], left: float, width: float, tolerance: float) -> tuple[float, float]:
    """The x of the footing's edges, moved to a bend in the ground that one of them nearly meets."""
    xs = [x for x, _ in surface]
    left = snap(left, xs, tolerance)
    right = snap(left + width, xs, tolerance)
    return (left if right == left + width else snap(right - width, xs, tolerance)), right


def seated(
    surface: list[Point], footing: Footing, left: float, right: float, tolerance: float, notes: list[str]
) -> tuple[list[Point], tuple[Point, Point]]:
    """The surface, bedded if a footing on it would rock, and the corners of the base."""
    middle, under = max(levels_at(surface, (left + right) / 2)), crop(surface, left, right)
    lowest, base = min(y for _, y in under), middle - footing.depth
    overhangs = base > lowest + tolerance
    bedding = max(BEDDING * footing.width, min(BLINDING, footing.width / 10))
    if (overhangs or not footing.depth) and tolerance < relief(under) <= bedding:
        text = (
            f"The ground under the footing is uneven by {1000 * relief(under):.2g} mm, so it is levelled there at "
            f"y = {place(middle)}, the level at the footing's centre."
        )
        notes.append(Note("levelled", text, "footing"))
        surface, lowest = bends_only(_bedded(surface, left, right, middle), tolerance * ROUND_OFF / SNAP), middle
    elif overhangs:
        key = "setback" if footing.centre is None else "centre"
        spans = {face: sorted([face.toe[0], face.crest[0]]) for face in faces_of(surface, 0)}
        crests = [face.crest for face, (start, end) in spans.items() if start < right and left < end]
        below = f", below the crest at {place(*crests[0])}" if crests else ""
        raise Overhang(
            f"The footing overhangs the face: with footing.{key} = {place(getattr(footing, key))} and footing.depth = "
            f"{footing.depth:g}, part of its base is {base - lowest:.4g} m above the ground. It lies from x = "
            f"{place(left)} to {place(right)}{below}. Move it, or make footing.depth at least "
            f"{math.ceil((middle - lowest) / tolerance) * tolerance:.6g}."
        )
    base = min(lowest, snap(base, [lowest, *(y for _, y in surface)], tolerance))
    return surface, ((left, base), (right, base))


def _bedded(surface: list[Point], left: float, right: float, level: float) -> list[Point]:
    """Level from left to right. The change fades out over a width on each side, so that it leaves no step."""
    width, under = right - left, crop(surface, left, right)

    def beside(edge: Point, start: float, end: float) -> list[Point]:
        lift = level - edge[1]
        return [(x, y + lift * (1 - abs(x - edge[0]) / width)) for x, y in crop(surface, start, end)]

    before, after = beside(under[0], left - width, left), beside(under[-1], right, right + width)
    line = [*(p for p in surface if p[0] <= left - width), *before, (left, level), (right, level), *after]
    line += [point for point in surface if point[0] >= right + width]
    return snap_line(line, [], [level], SNAP * width)


def water_table(
    given: Sequence[Point],
    ponded: bool,
    surface: Sequence[Point],
    marks: Sequence[Point],
    scale: float,
    notes: list[str],
) -> list[Point]:
    """The table, snapped to the coordinates of the marks, and clipped to the ground unless it is ponded."""
    xs, ys = [x for x, _ in marks], [y for _, y in marks]
    fit = TABLE_FIT * scale
    while len(line := simplified(given, fit)) > MOST_BENDS:
        fit *= 1.5
    if fit > TABLE_FIT * scale:
        text = f"water.table is thinned from {len(given)} points to {len(line)}, within {fit:.2g} m."
        notes.append(Note("thinned", text, "water.table"))
    table = snap_line(line, xs, ys, SNAP * scale)
    return bends_only(table if ponded else lower_of(table, surface), ROUND_OFF * scale)


def ground_length(key: str, given: float | None, footing: Footing | None) -> float:
    """Along the crest. It is infinite if it is left open, and that of the pad if it all but is."""
    if given is None or footing is None or not footing.is_pad:
        return math.inf
    check_length(key, given, footing.width)
    own, margin = footing.length or footing.width, 2 * THINNEST * footing.width
    if footing.shape != "circle" and abs(given - own) <= 2 * SNAP * footing.width:
        return own
    if given < own + margin * (1 - ROUND_OFF):
        as_long = "" if footing.shape == "circle" else f", or just {own:g} for a slice of a strip"
        raise InputError(
            f"{key} = {given:g} does not hold the footing, which is {own:g} m long: it must be clearly more than "
            f"that{as_long}."
        )
    return given


def check_length(key: str, value: float | None, scale: float) -> None:
    if value is not None and abs(value) > LONGEST * scale:
        raise InputError(
            f"{key} = {value:g} is out of proportion: the limit is {LONGEST * scale:g} m, which is {LONGEST:g} times "
            "the size of the footing or slope. Check that all lengths are in metres."
        )


def check_near(key: str, point: Point, scale: float, origin: Point) -> None:
    if max(abs(point[0] - origin[0]), abs(point[1] - origin[1])) > LONGEST * scale:
        raise InputError(
            f"{key} is out of proportion: {place(*point)} is over {LONGEST * scale:g} m from {place(*origin)}, or "
            f"{LONGEST:g} times the size of the footing or slope. Check that all is in metres, and on one grid."
        )


def in_order(line: Sequence[Point]) -> list[Point]:
    """From left to right, whichever end was listed first."""
    return list(line if line[0][0] <= line[-1][0] else reversed(line))


def check_line(key: str, line: Sequence[Sequence[float]] | None, scale: float, origin: Point = (0, 0)) -> None:
    if line is None:
        return
    step = 0.0  # the last rise or fall of the vertical run that the line is in
    for index, (x, y) in enumerate(line):
        check_near(f"{key}.{index}", (x, y), scale, origin)
        x0, y0 = line[max(index - 1, 0)]
        upright = x - x0 < SNAP * scale
        if x < x0 or (upright and step * (y - y0) < 0):
            raise InputError(
                f"{key} doubles back from {place(x0, y0)} to {place(x, y)}. List its points in order; "
                "two points at one x make a vertical step."
            )
        step = (y - y0 or step) if upright else 0.0
