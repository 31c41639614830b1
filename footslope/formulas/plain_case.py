"""A surveyed section as the plain case that the formulas can take, with an account of what that leaves out."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from analytical import OutOfRange, prandtl
from footslope.case import Case, Soil
from footslope.errors import InputError
from footslope.formulas.nearest_slope import STRAY, PlainSlope, nearest_slope
from footslope.geometry.polylines import crop, relief
from footslope.geometry.resolve import section_of
from footslope.geometry.section import LEAST_FACE, Box, Section, Stratum, Strip
from footslope.geometry.strips import CREST_LOAD
from footslope.wording import place

_LEAST_REACH = 3  # widths: near a slope even clay's mechanism is longer than Prandtl's
_DEPTHS = 2  # of Prandtl's mechanism, within which another soil can draw the failure to itself
_AT_THE_CREST = 0.01  # widths: a survey's setback is never quite zero, which some methods need
_JUST_BEHIND = 0.51  # widths from the footing's centre
_PROBES = 41  # verticals on which the soil is looked up
_NO_BEARING_ON_STRENGTH = {"E", "nu", "psi", "k", "k_vertical"}


class PlainCase(NamedTuple):
    case: Case
    assumed: tuple[str, ...]
    exact: bool  # whether it is the very same problem


@dataclass(frozen=True)
class _Zone:
    """The ground that bears on a footing, or on any that stands between two places."""

    left: float
    right: float
    base: float  # y
    depth: float  # below the base, or below ground that is lower

    def probes(self) -> list[float]:
        return np.linspace(self.left, self.right, _PROBES).tolist()


def plain_case(case: Case, *, moving: bool = False) -> PlainCase:
    """Raises OutOfRange if there is none. If the footing is `moving`, it must hold from the crest to far behind it."""
    section = section_of(case)
    slope, centre = _slope_and_centre(section, moving)
    zone = _zone(section, slope, centre, moving)

    tables = case.to_dict()
    assumed: list[str] = []
    if slope:
        tables = {key: table for key, table in tables.items() if key not in ("ground", "regions", "mesh")}
        assumed += _take_surface(tables, section, slope, centre, moving)
    said_of_the_surface = len(assumed)
    if slope:
        assumed += _other_faces(section, slope)
        assumed += _take_soil(tables, section, zone)
        assumed += _limits(section)
        assumed += _take_water(tables, section, slope, zone)
    tables.pop("surcharges", None)
    level = not any(tables.get("slope", {}).get(key) for key in ("angle", "profile"))
    behind_the_footing = centre - _falls(slope) * _JUST_BEHIND * section.scale
    assumed += _take_surcharges(tables, section, zone, level, behind_the_footing)

    # Level ground is one point, and a plain slope is its crest and its toe.
    plain_surface = slope is None or len(section.surface) <= (1 if level else 2)
    exact = plain_surface and len(assumed) == said_of_the_surface
    try:
        return PlainCase(Case(**tables), tuple(assumed), exact)
    except InputError as error:
        raise OutOfRange(f"the nearest plain slope is no valid case ({str(error).rstrip('.')})") from None


def _friction_under(section: Section) -> float:
    return max(stratum.soil.phi for stratum in section.strata_under_footing())


def _reach(section: Section) -> float:
    """How far the mechanism extends beyond the footing's edge."""
    assert section.footing is not None
    phi = _friction_under(section)
    widths = max(float(prandtl.mechanism_length(phi)), _LEAST_REACH)
    through_the_cover = section.footing.depth * math.tan(math.radians(45 + phi / 2))
    return widths * section.footing.width + through_the_cover


def _travel(section: Section, moving: bool) -> float:
    """How far behind the crest a moving footing may go."""
    return 2 * _reach(section) if moving else 0.0


def _falls(slope: PlainSlope | None) -> int:
    """−1 to the left, as a case that is measured from the crest does; +1 to the right."""
    return -1 if slope is None or slope.falls_left else 1


def _slope_and_centre(section: Section, moving: bool) -> tuple[PlainSlope | None, float]:
    """The slope that fits a surveyed surface, and the x of the footing: at the crest, if it is moving."""
    assert section.footing is not None
    width = section.footing.width
    if not section.site_coordinates:
        return None, width / 2 if moving else section.centre
    reach = _reach(section)
    slope = nearest_slope(section.surface, section.centre, width, reach, width)
    if not moving:
        return slope, section.centre
    centre = slope.crest[0] - _falls(slope) * width / 2
    return nearest_slope(section.surface, centre, width, reach, width + _travel(section, moving)), centre


def _zone(section: Section, slope: PlainSlope | None, centre: float, moving: bool) -> _Zone:
    assert section.footing is not None
    width = section.footing.width
    each_way = width / 2 + _reach(section)
    front = centre + _falls(slope) * each_way
    back = centre - _falls(slope) * (each_way + _travel(section, moving))
    base = section.level(centre) - section.footing.depth
    mechanism_depth = max(float(prandtl.mechanism_depth(_friction_under(section))), 1) * width
    return _Zone(min(front, back), max(front, back), base, _DEPTHS * mechanism_depth)


def _take_surface(
    tables: dict[str, Any], section: Section, slope: PlainSlope, centre: float, moving: bool
) -> Iterator[str]:
    if not slope.fits:
        raise OutOfRange(f"no plain slope fits the ground near the footing, least of all at {place(*slope.worst)}")
    width, towards_slope = section.scale, 1 if slope.falls_left else -1
    footing = {key: value for key, value in tables["footing"].items() if key != "centre"}
    load = {key: value for key, value in tables["load"].items() if key != "towards"}
    load |= {key: towards_slope * getattr(section, key) + 0.0 for key in ("kh", "inclination", "eccentricity")}
    tables |= {"footing": footing, "load": load}
    within = f", within {slope.misfit:.2g} m near the footing" if slope.misfit > 1e-3 * width else ""
    if slope.height < LEAST_FACE * width:
        yield f"the ground is taken as level{within}"
        return
    setback = towards_slope * (centre - slope.crest[0]) - width / 2
    footing["setback"] = setback if abs(setback) > _AT_THE_CREST * width else 0.0
    tables["slope"] = {"angle": slope.angle, "height": slope.height}
    yield (
        f"the ground is taken as a plain slope of {slope.angle:.3g}°, {slope.height:.3g} m high, falling "
        f"{'left' if slope.falls_left else 'right'} from a crest at {place(*slope.crest)}{within}"
        + ("" if moving else f", with a setback of {footing['setback']:.3g} m")
    )


def _other_faces(section: Section, slope: PlainSlope) -> Iterator[str]:
    """Those that are high enough to matter, and are no part of the plain slope."""
    left, right = sorted((slope.toe[0], slope.crest[0]))
    others = [
        face
        for face in section.faces
        if not (slope.height and left <= (face.crest[0] + face.toe[0]) / 2 <= right)
        if face.height > STRAY * (section.scale + abs(face.crest[0] - section.centre))
    ]
    if others:
        nearest = min(others, key=lambda face: abs(face.crest[0] - section.centre))
        which = "the face" if len(others) == 1 else f"{len(others)} faces, of which the nearest is the one"
        yield f"ignores {which} from {place(*nearest.crest)} down to {place(*nearest.toe)}"


def _take_soil(tables: dict[str, Any], section: Section, zone: _Zone) -> Iterator[str]:
    # A lens may lie between two probes.
    middles = [float(np.mean([x for x, _ in each.points])) for each in section.strata if each.outlines]
    first = section.stratum_below((zone.left + zone.right) / 2, zone.base)
    near: dict[str, Stratum] = {}
    for x in [*zone.probes(), *(x for x in middles if zone.left < x < zone.right)]:
        if section.limits.left < x < section.limits.right:
            floor = max(min(zone.base, section.level(x)) - zone.depth, section.limits.bottom)
            near |= {each.name: each for top, _, each in section.column(x, section.level(x)) if top > floor}
    if unlike := [each for each in near.values() if _strength(each) != _strength(first)]:
        raise OutOfRange(
            f"the formulas take one soil, and both {first.label} and {unlike[0].label} bear on the footing"
        )
    tables["soil"] = first.soil.model_dump(include=set(Soil.model_fields), exclude_none=True)
    if any(_strength(each) != _strength(first) for each in section.strata):
        yield (
            f"all the ground is taken as {first.label}, since no other soil lies {_span(zone)} down to "
            f"{zone.depth:.3g} m below the base"
        )


def _strength(stratum: Stratum) -> dict[str, Any]:
    return stratum.soil.model_dump(include=set(Soil.model_fields) - _NO_BEARING_ON_STRENGTH)


def _limits(section: Section) -> Iterator[str]:
    if given := [setting for side in Box._fields if (setting := section.setting_of(side))]:
        yield f"ignores {', '.join(given)}"


def _take_water(tables: dict[str, Any], section: Section, slope: PlainSlope, zone: _Zone) -> Iterator[str]:
    if section.water is None:
        return
    if keys := sorted(section.water.model_dump(exclude_defaults=True).keys() - {"table", "ponded"}):
        raise OutOfRange(f"the formulas cannot represent water.{keys[0]}")
    assert section.water_table is not None
    near, crest = crop(section.water_table, zone.left, zone.right), slope.crest[1]
    highest = max(y for _, y in near)
    if relief(near) <= STRAY * section.scale:
        water: dict[str, Any] = {"depth": crest - highest}
        if relief(section.water_table):
            yield f"the water table is taken as level at y = {place(highest)}"
    else:  # no method takes a sloping table, unless all of it is too deep to matter
        water = {"table": [[-section.scale, min(y for _, y in near) - crest], [0.0, highest - crest]]}
    tables["water"] = water | {"ponded": section.water.ponded}


def _take_surcharges(
    tables: dict[str, Any], section: Section, zone: _Zone, level: bool, behind: float
) -> Iterator[str]:
    """The formulas know only one even pressure on all the level ground. `behind` is just behind the footing."""
    near = [strip for strip in section.strips if strip.start < zone.right and strip.end > zone.left]
    listed = list(dict.fromkeys(strip.key for strip in near if strip.key != CREST_LOAD))
    if section.site_coordinates or listed:
        tables["load"] = tables["load"] | {
            "surcharge": _even_pressure(section, near, zone, level, behind) if near else 0.0
        }
        if level:
            tables["load"]["surcharge_setback"] = 0.0
    if listed:
        yield f"takes {' and '.join(listed)} as an even surcharge on all the ground"
    far = {strip.key for strip in section.strips} - {strip.key for strip in near}
    if ignored := sorted(far if section.site_coordinates else far - {CREST_LOAD}):
        yield f"ignores {', '.join(ignored)}, no part of which lies {_span(zone)}"


def _even_pressure(section: Section, near: list[Strip], zone: _Zone, level: bool, behind: float) -> float:
    (left, _), (right, _) = section.corners
    if level:
        ends = (end for strip in near for end in (strip.start, strip.end))
        marks = sorted({zone.left, zone.right, left, right, *ends})
        spans = [(a, b) for a, b in pairwise(marks) if zone.left <= a < b <= zone.right and not left <= a < right]
        totals = [
            sum(strip.pressure(x) for strip in near if strip.start <= a and b <= strip.end)
            for a, b in spans
            for x in (a, b)
        ]
        if math.isclose(min(totals), max(totals)) and not any(strip.horizontal for strip in near):
            return max(totals)
    elif all(strip.key == CREST_LOAD for strip in near) and (
        left <= behind <= right or any(strip.start <= behind <= strip.end for strip in near)
    ):
        return section.load.surcharge
    keys = " and ".join(dict.fromkeys(strip.key for strip in near))
    raise OutOfRange(f"the formulas take only an even surcharge on all the level ground, and cannot represent {keys}")


def _span(zone: _Zone) -> str:
    return f"between x = {place(round(zone.left, 1))} and {place(round(zone.right, 1))}"
