"""The rules that tie a case's keys together."""

import math

from footslope.case.action_rules import check_actions
from footslope.case.water_rules import check_water
from footslope.errors import InputError
from footslope.geometry.grip import check_grip
from footslope.geometry.resolve import section_of
from footslope.geometry.round_footing import lopsided
from footslope.geometry.section import Section
from footslope.keys.description import Description
from footslope.keys.drawn import refuse_unread_layers
from footslope.keys.footing import Footing
from footslope.keys.ground import Domain
from footslope.keys.in_effect import in_effect
from footslope.keys.soils import all_soils


def check_case(case: Description) -> None:
    refuse_unread_layers(case)
    if case.site_coordinates:
        _check_site_keys(case)
    elif case.load.towards == "right":
        raise InputError(
            'load.towards = "right" needs site coordinates. Measured from the crest, positive loads point left: '
            "give negative values."
        )
    soils = all_soils(case)
    if not soils or (case.layers and not case.soil):
        raise InputError("soil is missing: give one table, headed [soil] (in Python, a Soil).")
    weighs = any(soil.gamma or (case.water and soil.gamma_sat) for soil in soils)
    if not (weighs or case.load.surcharge or case.surcharges or any(soil.c or soil.c_gradient for soil in soils)):
        raise InputError(
            "soil.c, soil.gamma and load.surcharge are all 0, so nothing gives the ground any strength. "
            "Give one of them a value."
        )
    check_actions(case)
    if case.footing:
        _check_ring(case, case.footing)
        _check_line_of_load(case, case.footing)
    else:
        for key in ("inclination", "eccentricity"):
            if value := getattr(case.load, key):
                raise InputError(f"load.{key} = {value:g} describes the footing's load, but there is no [footing].")
    section = section_of(case)
    check_water(section)
    _check_long_slope(section)
    if not case.actions:
        check_grip(section, "associated")


def check_carried(case: Description) -> None:
    """For an analysis that follows the line of the [[actions]]. It needs one along which the footing carries a load."""
    if not (case.actions and case.footing):
        return
    try:
        _check_line_of_load(in_effect(case), case.footing)
        check_grip(section_of(case), "associated")
    except InputError as error:
        raise InputError(f"From the sum of the [[actions]], {error} Run design to see which check fails.") from None


def _check_site_keys(case: Description) -> None:
    footing, load = case.footing, case.load
    of_the_crest = {
        "[slope] with ground.surface": case.slope,
        "[[layers]] with [[regions]]": case.layers,
        "footing.setback with footing.centre": footing and "setback" in footing.model_fields_set,
        "[domain] with ground.left, ground.right and ground.bottom": case.domain != Domain(),
        "water.depth with water.table": case.water and case.water.depth is not None,
    }
    if mixed := [advice for advice, given in of_the_crest.items() if given]:
        sign = "[ground]" if case.ground else "[[regions]]" if case.regions else "footing.centre"
        sign = "mesh.file" if case.own_mesh else sign
        raise InputError(
            f"{sign} is for a case in site coordinates, which cannot be mixed with keys that are measured from the "
            f"crest. Leave it out, or replace {'; '.join(mixed)}."
        )
    for number, region in enumerate(case.regions):
        if region.polygon is None and region.top is None:
            raise InputError(
                f"regions.{number} has no place: give either regions.{number}.polygon or regions.{number}.top, or name "
                "a layer of a DXF drawing in ground.file."
            )
    if case.own_mesh and case.ground and case.ground.surface:
        raise InputError("The mesh and ground.surface both describe the ground. Give only one.")
    if not (case.own_mesh or (case.ground and case.ground.surface)) and (case.soil or not case.regions):
        raise InputError(
            "ground.surface is missing: give its points, as [[x, y], [x, y], ...]. Only a case with [[regions]] and no "
            "[soil] can do without it."
        )
    if footing and footing.centre is None:
        raise InputError("footing.centre is missing: give the x of the footing's centre, in site coordinates.")
    sideways = {"load.inclination": load.inclination, "load.eccentricity": load.eccentricity}
    sideways |= {f"surcharges.{number}.horizontal": each.horizontal for number, each in enumerate(case.surcharges)}
    for number, structure in enumerate(case.structures):
        sideways |= {f"structures.{number}.H": structure.H, f"structures.{number}.M": structure.M}
    if load.towards is None and (keys := [key for key, value in sideways.items() if value]):
        raise InputError(f'load.towards is missing: give "left" or "right", the way that a positive {keys[0]} points.')


def _check_long_slope(section: Section) -> None:
    """Cohesion holds up a slope steeper than its friction angle only to a certain height."""
    angle, soil = section.long_slope, section.deepest_soil
    if not angle or math.isfinite(section.limits.left):
        return
    tilt = math.degrees(math.atan2(max(section.kh, 0), 1 - section.load.kv))  # of gravity, towards the slope
    if soil.c > 0 and soil.gamma > 0 and angle + tilt > soil.phi:
        shaken = f" with load.kh = {section.kh:g}" if tilt else ""
        raise InputError(
            f"slope.height is missing: at slope.angle = {angle:g}{shaken} the slope is too steep for "
            f"soil.phi = {soil.phi:g} alone, so whether it stands depends on its height. "
            "Give slope.height or domain.left."
        )


def _check_ring(case: Description, footing: Footing) -> None:
    if footing.shape == "ring" and (given := lopsided(case)):
        raise InputError(
            'footing.shape = "ring" needs level ground, a level water table if any, and a central, vertical load. '
            f"Leave out {' and '.join(given)}, or use a strip or a circle."
        )


def _check_line_of_load(case: Description, footing: Footing) -> None:
    eccentricity, inclination = case.load.eccentricity, case.load.inclination
    if abs(eccentricity) >= footing.width / 2:
        raise InputError(
            f"load.eccentricity = {eccentricity:g} puts the load at or past the footing's edge: "
            f"keep it within half of footing.width, ±{footing.width / 2:g} m."
        )
    if eccentricity and footing.restraint != "free":
        raise InputError(
            f'load.eccentricity = {eccentricity:g} needs footing.restraint = "free": '
            f'with "{footing.restraint}" the restraint would carry the moment.'
        )
    if inclination and footing.restraint == "fixed":
        raise InputError(
            f'load.inclination = {inclination:g} needs footing.restraint = "free" or "slides": '
            'with "fixed" the restraint would carry the horizontal load.'
        )
