"""Where the surcharges of a case lie."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from footslope.geometry.placing import check_near
from footslope.geometry.polylines import Point, relief, snap
from footslope.geometry.section import Section, Strip, leftwards
from footslope.keys.description import Description
from footslope.notes import Note
from footslope.wording import place

Range = tuple[float, float]
CREST_LOAD = "load.surcharge"
_CLEARLY = 0.1  # of the relief: a smaller difference in level may be only roughness


def with_strips(case: Description, section: Section, notes: list[str]) -> Section:
    """Each surcharge is cut at the footing's edges. What lies between those is dropped, unless it passes a pad."""
    strips = []
    if pressure := case.load.surcharge:
        strips += _parts(section, _crest_load(section, notes))
        if not _modelled(section, strips):
            text = (
                f"load.surcharge = {pressure:g} has no effect: it acts only behind the crest and "
                "load.surcharge_setback, and the domain holds no such ground."
            )
            notes.append(Note("no_effect", text, CREST_LOAD))
    for given in _listed(case, section):
        key, parts = given.key, _parts(section, [given])
        if not _modelled(section, parts):
            notes.append(
                Note("no_effect", f"{key} has no effect: it lies on none of the ground that is modelled.", key)
            )
        elif _length(parts) < _length([given]) - 4 * section.tolerance:
            text = f"{key} runs over the footing. An analysis with the footing leaves that part of it out."
            notes.append(Note("over_the_footing", text, key))
        strips += parts
    return replace(
        section,
        strips=[strip for strip in strips if not is_between_the_edges(section, strip)],
        alongside=[strip for strip in strips if is_between_the_edges(section, strip)],
    )


def beyond_the_pad(section: Section) -> Section:
    """The ground past either end of a pad, where nothing interrupts the surcharges."""
    strips = rejoined([*section.strips, *section.alongside])
    return replace(section, footing=None, footing_corners=None, strips=strips, alongside=(), mesh_edges=None)


def rejoined(parts: Iterable[Strip]) -> list[Strip]:
    """Neighbouring parts of one load as one strip again, since each edge of a strip may be tapered."""
    joined: list[Strip] = []
    for part in sorted(parts):
        if joined and (joined[-1].key, joined[-1].end) == (part.key, part.start):
            joined[-1] = joined[-1]._replace(end=part.end, at_end=part.at_end)
        else:
            joined.append(part)
    return joined


def is_between_the_edges(section: Section, strip: Strip) -> bool:
    (left, _), (right, _) = section.corners
    return left <= strip.start and strip.end <= right


def _parts(section: Section, strips: Iterable[Strip]) -> list[Strip]:
    """Cut at the footing, with ends that nearly touch it or a bend in the ground made to meet them."""
    marks = [x for x, _ in [*(section.footing_corners or ()), *section.surface]]
    parts: list[Strip] = []
    for strip in strips:
        start, end = (snap(x, marks, section.tolerance) for x in (strip.start, strip.end))
        parts += _cut_at_the_footing(section, strip._replace(start=start, end=end))
    return parts


def _modelled(section: Section, strips: Iterable[Strip]) -> bool:
    return any(strip.start < section.limits.right and strip.end > section.limits.left for strip in strips)


def _length(strips: Iterable[Strip]) -> float:
    return sum(strip.end - strip.start for strip in strips)


def _listed(case: Description, section: Section) -> Iterator[Strip]:
    for number, given in enumerate(case.surcharges):
        key = f"surcharges.{number}"
        pressures = given.pressure if isinstance(given.pressure, tuple) else (given.pressure,) * 2
        (start, at_start), (end, at_end) = sorted(zip((given.start, given.end), pressures, strict=True))
        for x in (start, end):
            check_near(key, (x, section.origin[1]), section.scale, section.origin)
        if at_start or at_end or given.horizontal:
            yield Strip(key, start, end, at_start, at_end, leftwards(case.load, given.horizontal))


def _cut_at_the_footing(section: Section, strip: Strip) -> Iterator[Strip]:
    (left, _), (right, _) = section.footing_corners or ((math.inf, 0), (math.inf, 0))
    spans = [(strip.start, min(strip.end, left)), (max(strip.start, right), strip.end)]
    if section.footing and section.footing.is_pad:
        spans.append((max(strip.start, left), min(strip.end, right)))
    for start, end in spans:
        if end - start >= section.tolerance:
            yield strip._replace(start=start, end=end, at_start=strip.pressure(start), at_end=strip.pressure(end))


def _crest_load(section: Section, notes: list[str]) -> list[Strip]:
    """load.surcharge covers the ground behind the crest, set back from each edge at which that ground falls away."""
    pressure = section.load.surcharge
    ranges = _behind_the_nearest_crest(section) if section.site_coordinates else _behind_the_origin(section)
    ranges = [_set_back(section, start, end) for start, end in ranges]
    strips = [Strip(CREST_LOAD, start, end, pressure, pressure) for start, end in ranges if start < end]

    plain_slope = len(section.faces) <= 1 and not any(face.falls > 0 for face in section.faces)
    if strips and (section.site_coordinates or not plain_slope):
        spans = " and ".join(map(_span, strips))
        text = f"load.surcharge lies {spans}. To load other ground, use [[surcharges]]."
        notes.append(Note("surcharge_lies", text, CREST_LOAD))
    return strips


def _span(strip: Strip) -> str:
    ends = (("from", strip.start), ("up to", strip.end))
    return " ".join(f"{word} x = {place(x)}" for word, x in ends if math.isfinite(x)) or "everywhere"


def _behind_the_nearest_crest(section: Section) -> list[Range]:
    crests = [face.crest for face in section.faces] or [section.origin]
    _, level = min(crests, key=lambda crest: abs(crest[0] - section.centre))
    return _high_ground(section, level)


def _behind_the_origin(section: Section) -> list[Range]:
    """Of a case that is measured from its crest."""
    behind = [(max(start, 0), end) for start, end in _high_ground(section, 0) if end > 0]
    origin_is_high = abs(section.level(0)) < _CLEARLY * relief(section.surface)
    if behind and origin_is_high:
        start, end = behind[0]
        if _rises_to(section, start):  # however rounded the crest is, the load starts at the origin
            behind[0] = (0, end)
    return _joined([*behind, *_at_crest_level(section.surface), *_behind_a_mirrored_crest(section)])


def _set_back(section: Section, start: float, end: float) -> Range:
    """From each end beyond which the ground next falls."""
    start_level, end_level = section.level(start), section.level(end)
    levels_before = (y for x, y in reversed(section.surface) if x <= start and y != start_level)
    levels_after = (y for x, y in section.surface if x >= end and y != end_level)
    if next(levels_before, math.inf) < start_level:
        start += section.load.surcharge_setback
    if next(levels_after, math.inf) < end_level:
        end -= section.load.surcharge_setback
    return start, end


def _behind_a_mirrored_crest(section: Section) -> list[Range]:
    """Where the crest nearest a profile's origin looks to the right, the ground behind it lies to its left."""
    face = min(section.faces, key=lambda face: (abs(face.crest[0]), face.falls), default=None)
    if face is None or face.falls < 0 or abs(face.crest[1]) > _CLEARLY * relief(section.surface):
        return []
    return [(start, end) for start, end in _high_ground(section, 0) if end == face.crest[0]]


def _rises_to(section: Section, x: float) -> bool:
    """Whether no face falls away between the origin and x."""
    return not any(face.falls > 0 and 0 <= face.toe[0] <= x for face in section.faces)


def _high_ground(section: Section, level: float) -> list[Range]:
    """The ground behind each crest, as far as the next face that leads clearly below the level."""
    low = level - _CLEARLY * relief(section.surface)
    faces = [face for face in section.faces if face.toe[1] < low]
    if not faces:
        return [(-math.inf, math.inf)]
    # Between two faces, the ground runs from the right end of one to the left end of the next.
    left_ends = [face.crest if face.falls > 0 else face.toe for face in faces]
    right_ends = [face.toe if face.falls > 0 else face.crest for face in faces]
    starts = [(-math.inf, -math.inf), *right_ends]
    ends = [*left_ends, (math.inf, -math.inf)]
    return [(x0, x1) for (x0, y0), (x1, y1) in zip(starts, ends, strict=True) if max(y0, y1) >= low]


def _at_crest_level(surface: list[Point]) -> list[Range]:
    line = [(-math.inf, surface[0][1]), *surface, (math.inf, surface[-1][1])]
    return [(x0, x1) for (x0, y0), (x1, y1) in pairwise(line) if y0 == y1 == 0]


def _joined(ranges: list[Range]) -> list[Range]:
    joined: list[Range] = []
    for start, end in sorted(ranges):
        if joined and start <= joined[-1][1]:
            start, earlier_end = joined.pop()
            end = max(end, earlier_end)
        joined.append((start, end))
    return joined
