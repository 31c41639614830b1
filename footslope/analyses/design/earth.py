"""The resistance of the soil beside an embedded footing, for a check of sliding that asks for it."""

import math

from footslope.analyses.design.arrangements import Arrangement
from footslope.analyses.design.base import effective_base
from footslope.analyses.design.limits import Limits, Subject
from footslope.analyses.design.patterns import patterns_of
from footslope.analyses.design.situations import Situation
from footslope.analyses.design.trials import along
from footslope.geometry.resolve import whole_section_of
from footslope.geometry.section import Section
from footslope.geometry.standing_water import water_on_top
from footslope.keys.actions import Resultant

_CLOSE_ENOUGH = 1.06  # upper over lower bound: it is only a part of the resistance
_CLOSE_ENOUGH_FOR_A_PAD = 1.35  # whose meshes are dear
_STEEPEST = 80.0  # degrees


def earth_resistance(situation: Situation, arrangements: list[Arrangement], limits: Limits) -> dict[bool, float]:
    """A lower bound on the passive less the active force, as an action, against a positive H (True) and a negative one.

    It is the horizontal load that the footing carries if it is smooth all round. Rankine's figure would not do, since
    the ground in front may fall away.
    """
    section = whole_section_of(situation.ground)
    footing = section.footing
    assert footing
    if not (situation.design.passive and footing.depth and footing.sides != "rollers"):
        return {}
    smooth = footing.model_copy(update={"base": "smooth", "sides": "smooth", "restraint": "slides", "tension": False})
    ground = situation.ground.model_copy(update={"footing": smooth})
    close_enough = _CLOSE_ENOUGH_FOR_A_PAD if footing.is_pad else _CLOSE_ENOUGH
    resistance = {}
    for positive in {each.load.H > 0 for each in arrangements if each.load.H and each.load.V > 0}:
        vertical = min(each.load.V for each in arrangements if each.load.V > 0)
        # This line reaches the soil's resistance at about the vertical load that is there.
        lean = min(_rankine(section) * effective_base(footing, 0.0).along / vertical, math.tan(math.radians(_STEEPEST)))
        line = Resultant(1.0, lean if positive else -lean, 0.0)
        pressures = []
        for pattern in patterns_of(ground, situation.combination.surcharge):
            subject = Subject(along(pattern.case, line), pattern.strips, situation.design.flow)
            limits.refine(subject, "The soil in front", lambda lower, upper: upper <= close_enough * lower)
            pressures.append(limits.of(subject).lower or 0.0)
        resistance[positive] = max(min(pressures) - water_on_top(section), 0.0) * footing.area * lean
    return resistance


def _rankine(section: Section) -> float:
    """The passive force of level ground on each metre, roughly."""
    assert section.footing
    depth, (x, base) = section.footing.depth, section.corners[0]
    stratum = section.stratum_below(x, base + depth / 2)
    root = math.tan(math.radians(45 + stratum.soil.phi / 2))
    return stratum.soil.gamma * depth**2 * root**2 / 2 + 2 * section.cohesion(stratum, x, base) * depth * root
