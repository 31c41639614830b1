"""Whether an inclined load simply slides the footing along its base."""

import math

from footslope.errors import InputError
from footslope.geometry.polylines import levels_at
from footslope.geometry.section import Section
from footslope.keys.soils import friction


def sliding_pressure(section: Section, flow: str = "associated") -> float:
    """A pressure at which the footing slides, in kPa. It is infinite if soil bears on the sides, or friction holds."""
    footing, lean = section.footing, math.tan(math.radians(abs(section.inclination)))
    is_embedded = any(min(levels_at(section.surface, x)) > base for x, base in section.corners)
    if not (footing and lean) or (footing.depth and is_embedded and footing.sides != "rollers"):
        return math.inf
    if any(
        structure.touches(corner, section.tolerance) for structure in section.structures for corner in section.corners
    ):
        return math.inf  # it may lean on that
    share = footing.base_share
    if not share:
        return 0.0
    pressures = []
    for stratum in section.strata_under_footing():
        cohesion = share * max(section.cohesion(stratum, *corner) for corner in section.corners)
        excess = lean - share * friction(stratum.soil, flow)
        pressures.append(cohesion / excess if excess > 0 else math.inf if cohesion or excess else 0.0)
    return max(pressures, default=math.inf)


def check_grip(section: Section, flow: str) -> None:
    if not section.footing or sliding_pressure(section, flow):
        return
    soil = max((stratum.soil for stratum in section.strata_under_footing()), key=lambda soil: friction(soil, flow))
    share = section.footing.base_share
    if not share:
        cause = 'its base is smooth, and no soil bears on its sides. Give footing.base = "rough", or embed it'
    elif share < 1:
        grip = math.degrees(math.atan(share * friction(soil, flow)))
        cause = f"with footing.base = {share:g} and no cohesion under it, the load must lean less than {grip:.1f}°"
    elif flow == "davis":  # sand that dilates less than it rubs shears before the base itself slips
        grip = math.degrees(math.atan(friction(soil, flow)))
        cause = (
            f"with psi = {soil.dilation:g}, the soil under it shears at {grip:.1f}°. Lessen the inclination, or embed "
            "the footing"
        )
    else:
        cause = f"with no cohesion under its base, the load must lean less than the friction angle, {soil.phi:g}°"
    raise InputError(f"load.inclination = {section.load.inclination:g} simply slides the footing: {cause}.")
