"""The Section of a case that is measured from the crest."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from footslope.errors import InputError
from footslope.geometry import placing
from footslope.geometry.polylines import Point, bends_only, snap, snap_line
from footslope.geometry.round_footing import is_centred
from footslope.geometry.section import ROUND_OFF, SNAP, THINNEST, Extent, Section, Stratum
from footslope.geometry.strips import with_strips
from footslope.keys.description import Description
from footslope.keys.ground import Domain, Slope
from footslope.keys.soils import named_soils

FAR = 1e6  # how far the face of a long slope is drawn, as a multiple of the scale


def from_crest(case: Description, axisymmetric: bool) -> Section:
    slope, water, scale = case.slope, case.water, _scale(case)
    _check_proportions(case, scale)
    tolerance = SNAP * scale
    surface = bends_only(snap_line(_surface(slope, scale), [0.0], [0.0], tolerance), ROUND_OFF * scale)
    notes: list[str] = []
    corners = None
    if case.footing:
        edges = _edges(case, axisymmetric, surface, tolerance)
        surface, corners = placing.seated(surface, case.footing, *edges, tolerance, notes)
    marks = [(0.0, 0.0), *surface, *(corners or ())]
    depths = accumulate(layer.thickness for layer in case.layers)
    tops = [(0.0, snap(-depth, [y for _, y in marks], tolerance)) for depth in depths]
    first, *others = named_soils(case).items()
    strata = [Stratum(*first, datum=max(0.0, *(y for _, y in surface)))]
    strata += [Stratum(*named, datum=top[1], top=[top]) for named, top in zip(others, tops, strict=True)]
    table = None
    if water and (water.table or water.depth is not None):
        given = water.table or [(0.0, -(water.depth or 0.0))]
        table = placing.water_table(given, water.ponded, surface, marks + tops, scale, notes)
    section = Section(
        axisymmetric=axisymmetric,
        scale=scale,
        surface=surface,
        long_slope=slope.angle if slope and slope.angle and slope.height is None else 0.0,
        strata=strata,
        limits=_limits(case, axisymmetric),
        length=placing.ground_length("domain.length", case.domain.length, case.footing),
        footing=case.footing,
        footing_corners=corners,
        load=case.load,
        water=water,
        water_table=table,
        crack=case.crack,
    )
    _check_room(section, case.domain)
    return replace(with_strips(case, section, notes), notes=notes)


def extent_of(domain: Domain) -> Extent:
    left, right, depth = (math.inf if side is None else side for side in (domain.left, domain.right, domain.depth))
    return Extent(-left, right, -depth)


def _limits(case: Description, axisymmetric: bool) -> Extent:
    """Round a centred footing, domain.right is a radius, and so sets both sides."""
    limits = extent_of(case.domain)
    if is_centred(case) and not axisymmetric and case.domain.left is None:
        return limits._replace(left=-limits.right)
    return limits


def _scale(case: Description) -> float:
    footing, slope = case.footing, case.slope
    if footing is not None:
        return (footing.width - (footing.inner_width or 0.0)) / 2 if footing.shape == "ring" else footing.width
    levels = [y for _, y in (slope and slope.profile) or ()]
    height = max(levels) - min(levels) if levels else slope and slope.height
    return height or case.domain.depth or case.domain.left or 1.0


def _surface(slope: Slope | None, scale: float) -> Sequence[Point]:
    if slope is None or not slope.angle:
        return (slope and slope.profile) or [(0.0, 0.0)]
    angle = math.radians(slope.angle)
    height = slope.height or FAR * scale * math.sin(angle)
    run = 0.0 if math.cos(angle) < SNAP else height / math.tan(angle)
    return [(0.0 - run, -height), (0.0, 0.0)]


def _edges(case: Description, axisymmetric: bool, surface: list[Point], tolerance: float) -> tuple[float, float]:
    footing = case.footing
    assert footing
    if axisymmetric:
        return snap((footing.inner_width or 0.0) / 2, [0.0], tolerance), footing.width / 2
    if is_centred(case):
        return -footing.width / 2, footing.width / 2
    return placing.edges(surface, footing.setback, footing.width, tolerance)


def _check_proportions(case: Description, scale: float) -> None:
    for table, keys in {"slope": "height", "footing": "width setback depth", "domain": "left right depth"}.items():
        for key in keys.split():
            placing.check_length(f"{table}.{key}", getattr(getattr(case, table), key, None), scale)
    placing.check_line("slope.profile", case.slope.profile if case.slope else None, scale)
    placing.check_line("water.table", case.water.table if case.water else None, scale)
    for index, layer in enumerate(case.layers):
        if layer.thickness < THINNEST * scale * (1 - ROUND_OFF):
            raise InputError(
                f"layers.{index}.thickness = {layer.thickness:g} is too thin to mesh: the least is "
                f"{THINNEST * scale:g} m, which is {THINNEST:g} times the size of the footing or slope."
            )


def _check_room(section: Section, domain: Domain) -> None:
    """Those sides of the domain that are set must leave room for the footing or the slope."""
    (left, base), (right, _) = section.corners
    held = "footing" if section.footing else "crest"
    if len(section.surface) > 1:  # a side at the crest would prop a vertical face
        left = min(left, 0.0)
    margin = THINNEST * section.scale * (1 - ROUND_OFF)
    if not section.axisymmetric and domain.left is not None and section.limits.left > left - margin:
        raise InputError(
            f"domain.left = {domain.left:g} leaves no room in front of the {held}: "
            f"it must be clearly more than {0 - left:g}."
        )
    if section.limits.right < right + margin:
        raise InputError(
            f"domain.right = {domain.right:g} does not hold the {held}, which reaches x = {right:g}: "
            "it must be clearly more than that."
        )
    if section.limits.bottom > base - margin:
        raise InputError(
            f"domain.depth = {domain.depth:g} leaves no soil between the {held} and the rigid base: "
            f"it must be at least {margin - base:g}."
        )
