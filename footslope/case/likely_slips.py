"""Values that are legal but look like slips, such as a wrong unit or sign."""

import math
from collections.abc import Iterator, Sequence

from footslope.case.action_rules import unused_keys
from footslope.case.directions import misplaced_crest, wrong_way
from footslope.case.implausible import implausible
from footslope.case.inclusion_slips import inclusion_oddities
from footslope.case.water_rules import idle_keys
from footslope.geometry.placing import in_order
from footslope.geometry.polylines import Point, levels_at, relief
from footslope.geometry.resolve import section_of
from footslope.geometry.section import Section
from footslope.keys.description import Description
from footslope.keys.quantities import metres_in
from footslope.keys.soils import WATER_UNIT_WEIGHT, given_soils, saturated_weight
from footslope.keys.strata import Soil
from footslope.keys.water import Water
from footslope.notes import Note
from footslope.wording import place

CLIPPED = 0.02  # of the ground's height: a water table that is cut down by less was only drawn along the surface


def oddities(case: Description) -> Iterator[str]:
    section = section_of(case)
    if case.ground and case.ground.unit and metres_in(case.ground.unit) != 1:
        footing = f" The footing is {case.footing.width:g} m wide." if case.footing else ""
        text = (
            f'ground.unit = "{case.ground.unit}" covers coordinates only, and results give them in m. Other bare '
            f"numbers are in m, kPa and kN/m³.{footing}"
        )
        yield Note("coordinates_only", text, "ground.unit")
    case = case.in_metres
    yield from implausible(case, section)
    yield from section.notes
    yield from inclusion_oddities(section)
    for name, soil in given_soils(case).items():
        yield from _soil_oddities(name, soil, wet=case.water is not None)
    if case.slope and case.slope.angle and case.slope.angle < math.pi / 2:
        text = f"slope.angle = {case.slope.angle:g} looks like radians or a gradient; it is read as degrees."
        yield Note("wrong_unit", text, "slope.angle")
    if case.footing and case.footing.width >= 100:
        text = f"footing.width = {case.footing.width:g} looks like mm or cm; it is read as m."
        yield Note("wrong_unit", text, "footing.width")
    if case.load.surcharge >= 2000:
        text = f"load.surcharge = {case.load.surcharge:g} looks like Pa; it is read as kPa."
        yield Note("wrong_unit", text, "load.surcharge")
    if case.slope and case.slope.profile:
        yield from _datum_oddities(case, case.slope.profile)
        yield from misplaced_crest(section)
    yield from wrong_way(section)
    yield from idle_keys(section)
    yield from unused_keys(case)
    for key in () if case.has_pad else case.length_keys:
        yield Note("no_effect", f"{key} has no effect: it is for a square, a rectangle or a circle.", key)
    if case.water and not case.water.ponded:
        yield from _water_oddities(section, case.water)
    if case.water and case.site_coordinates:
        yield from _depths_for_levels(section, case.water)


def _datum_oddities(case: Description, profile: Sequence[Point]) -> Iterator[Note]:
    levels, at_origin = [y for _, y in profile], max(levels_at(profile, 0))
    if not 0 < 0.01 * (max(levels) - min(levels)) < abs(at_origin):
        return
    from_the_origin = {
        "layers": case.layers,
        "water.depth": case.water and case.water.depth is not None,
        "load.surcharge": case.load.surcharge,
        "domain.depth": case.domain.depth or min(levels) > 0,  # an automatic base must lie below y = 0 too
    }
    if keys := [key for key, given in from_the_origin.items() if given]:
        text = (
            f"slope.profile is at y = {at_origin:g} where x = 0, but y = 0 is the level for {' and '.join(keys)}. "
            "Check that its origin is the crest, and not the toe or a survey datum."
        )
        yield Note("datum", text, "slope.profile")


def _water_oddities(section: Section, water: Water) -> Iterator[Note]:
    highest_ground = max(y for _, y in section.surface)
    if water.depth is not None and -water.depth > highest_ground:
        given, sign = f"water.depth = {water.depth:g}", "Depths are positive downwards"
    elif water.table and min(y for _, y in water.table) > highest_ground:
        given, sign = "water.table", "Give levels on the same datum as the ground"
        sign = sign if section.site_coordinates else "Levels below the crest are negative"
    else:
        yield from _clipped_water(section, water)
        return
    text = (
        f"{given} lies above all the ground, so it is lowered to the surface. {sign}; for standing water, "
        "give water.ponded = true."
    )
    yield Note("water_above_ground", text, given.partition(" ")[0])


def _clipped_water(section: Section, water: Water) -> Iterator[Note]:
    """A table that stands above part of the ground may well be a river or a reservoir."""
    if water.table is None and not water.depth:  # a depth of 0 is the usual way to ask for water at the surface
        return
    key = "water.table" if water.table else "water.depth"
    table = in_order(water.table) if water.table else [(0.0, -(water.depth or 0.0))]
    left, right, bottom = section.limits
    xs = {min(max(x, left), right) for x, _ in [*section.surface, *table]}
    cuts = {x: max(levels_at(table, x)) - max(min(levels_at(section.surface, x)), bottom) for x in xs}
    x = max(sorted(xs, key=lambda x: abs(x - section.origin[0])), key=cuts.__getitem__)
    height = section.scale if section.long_slope else relief(section.surface) or section.scale
    if cuts[x] <= CLIPPED * height + section.fit:
        return
    where = "the lower face" if section.long_slope else f"the ground by up to {cuts[x]:.3g} m, at x = {place(x)}"
    text = (
        f"{key} puts the water above {where}, so it is cut down to the surface there. If water stands on the ground, "
        "give water.ponded = true."
    )
    yield Note("clipped_water", text, key)


def _depths_for_levels(section: Section, water: Water) -> Iterator[Note]:
    """Water that is nearer the datum than the ground, and too deep to matter, was likely given by its depth."""
    levels = {"left": water.left, "right": water.right, "table": water.table and max(y for _, y in water.table)}
    given = [(level, key) for key, level in levels.items() if isinstance(level, float | int)]
    level, key = max(given, default=(math.inf, ""))
    depth = min(y for _, y in section.surface) - level
    if depth > max(abs(level), 2 * relief(section.surface), 2 * section.scale):
        text = (
            f"water.{key} lies {depth:.3g} m below the lowest ground. Its levels are values of y, on the same datum "
            "as the ground, and not depths."
        )
        yield Note("depth_for_level", text, f"water.{key}")


def _soil_oddities(name: str, soil: Soil, wet: bool) -> Iterator[Note]:
    if 0.01 < soil.phi < 1:
        yield Note("wrong_unit", f"{name}.phi = {soil.phi:g} looks like radians; it is read as degrees.", f"{name}.phi")
    if soil.phi > 50:
        text = f"{name}.phi = {soil.phi:g} is higher than almost any soil's, and the capacity is very sensitive to it."
        yield Note("high_friction", text, f"{name}.phi")
    for key, weight in (("gamma", soil.gamma), ("gamma_sat", soil.gamma_sat or 0)):
        if weight > 35:
            unit = "N/m³" if weight > 5000 else "kg/m³" if weight > 500 else "lb/ft³"
            text = f"{name}.{key} = {weight:g} looks like {unit}; it is read as kN/m³."
            yield Note("wrong_unit", text, f"{name}.{key}")
        elif 1 < weight < 3:
            text = f"{name}.{key} = {weight:g} looks like t/m³; it is read as kN/m³."
            yield Note("wrong_unit", text, f"{name}.{key}")
    for key, strength in (("c", soil.c), ("su", soil.su or 0)):
        if strength >= 2000:
            yield Note("wrong_unit", f"{name}.{key} = {strength:g} looks like Pa; it is read as kPa.", f"{name}.{key}")
    if soil.E < 300:
        text = f"{name}.E = {soil.E:g} looks like MPa; it is read as kPa. It changes settlements, but not q_u."
        yield Note("wrong_unit", text, f"{name}.E")
    if soil.gamma_sat is not None and soil.gamma_sat < soil.gamma:
        text = (
            f"{name}.gamma_sat = {soil.gamma_sat:g} is less than gamma = {soil.gamma:g} and looks like a buoyant "
            "weight; it is read as the full saturated weight."
        )
        yield Note("buoyant_weight", text, f"{name}.gamma_sat")
    elif wet and soil.phi > 0 and saturated_weight(soil) < WATER_UNIT_WEIGHT:
        text = f"{name} is lighter than water, so it floats below the water table. Give its full weight as gamma_sat."
        yield Note("buoyant_weight", text, f"{name}.gamma")
