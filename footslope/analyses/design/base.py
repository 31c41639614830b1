"""The footing's base: the part of it that an eccentric load bears on, and the water that lifts it."""

import math
from typing import NamedTuple

import numpy as np

from footslope.analyses import domain
from footslope.geometry.section import Section
from footslope.geometry.standing_water import water_on_top
from footslope.keys.footing import Footing
from footslope.model.groundwater import Groundwater

_STRIPS = 20  # into which the base is cut, to add up the water's pressure


class EffectiveBase(NamedTuple):
    """The greatest part of the base that has the load at its centre (Meyerhof). A strip's is for one metre."""

    across: float  # m, in the direction of H
    along: float  # m, along the crest
    area: float


def effective_base(footing: Footing, eccentricity: float) -> EffectiveBase:
    across = max(footing.width - 2 * abs(eccentricity), 0.0)
    if footing.shape != "circle":
        along = footing.area / footing.width
        return EffectiveBase(across, along, across * along)
    # It is the lens that the circle shares with its mirror image about the load.
    radius = footing.width / 2
    angle = math.acos(min(abs(eccentricity) / radius, 1.0))
    return EffectiveBase(across, 2 * radius * math.sin(angle), radius**2 * (2 * angle - math.sin(2 * angle)))


def kern(footing: Footing) -> tuple[float, str]:
    """The eccentricity, over the width, past which part of an elastic base lifts; and the name of what lies within."""
    return (1 / 8, "the middle quarter") if footing.shape == "circle" else (1 / 6, "the middle third")


def uplift(section: Section) -> float:
    """The force of the water under the base less that on the top, as an action. It never presses the footing down."""
    if not section.water and not any(soil.ru for soil in section.soils):
        return 0.0
    assert section.footing
    (left, base), (right, _) = section.corners
    water = Groundwater(section, domain.sized(section, domain.Room()))
    pressures = []
    for x in left + (right - left) * (np.arange(_STRIPS) + 0.5) / _STRIPS:
        stratum = section.stratum_below(x, base)
        pressure_of = water.pore_pressure if stratum.soil.phi else water.free_water  # ru is nothing in total stress
        pressures.append(max(float(pressure_of(np.array([(x, base)]), stratum.name)[0]), 0.0))
    return max(sum(pressures) / _STRIPS - water_on_top(section), 0.0) * section.footing.area
