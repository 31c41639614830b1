"""Sliding on the base, by EN 1997-1:2004, 6.5.3.

Drained, the resistance is V′ tan δ, with no cohesion. Undrained, it is su on the effective width or area.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from footslope.analyses.design.arrangements import Arrangement, sum_words
from footslope.analyses.design.base import effective_base
from footslope.analyses.design.check import Check, ratio, resistance_words
from footslope.analyses.design.situations import Situation, design_friction
from footslope.geometry.resolve import whole_section_of
from footslope.geometry.section import Section, Stratum
from footslope.keys.actions import Resultant

GAP_SHARE = 0.4  # of V: the Eurocode's cap on undrained resistance, where air or water can reach the base
GAP_IS_CRITICAL = "which is less than H"


class _Grip(NamedTuple):
    force: float
    words: str  # how it was found
    undrained: bool = False


def sliding_check(
    situation: Situation, arrangements: list[Arrangement], uplift: float, passive: dict[bool, float]
) -> Check:
    """Under the worst arrangement. `passive` is the soil's resistance to a positive H (True) and to a negative one."""
    section = whole_section_of(situation.ground)
    strata = list({stratum.name: stratum for stratum in section.strata_under_footing()}.values())

    def grip(load: Resultant) -> _Grip:
        return min(_grip(situation, section, stratum, load, uplift) for stratum in strata)

    def resistance(load: Resultant) -> float:
        combination = situation.combination
        return grip(load).force / combination.sliding + passive.get(load.H > 0, 0.0) / combination.bearing

    def severity(each: Arrangement) -> tuple[float, float]:
        resisting = resistance(each.load)
        utilisation = ratio(abs(each.load.H), resisting)
        return math.inf if utilisation is None else utilisation, -resisting

    worst = max(arrangements, key=severity)
    load, resisting = worst.load, resistance(worst.load)
    utilisation = ratio(abs(load.H), resisting)
    earth = passive.get(load.H > 0) if load.H else None
    return Check(
        check="sliding",
        combination=situation.combination.name,
        term=situation.term,
        factors=worst.factors,
        force_unit=situation.footing.force_unit,
        action=abs(load.H),
        resistance=resisting,
        utilisation=utilisation,
        least_utilisation=utilisation,
        note=" ".join(_notes(situation, section, load, grip(load), resisting, len(strata))),
        working=(
            *situation.working,
            *(sum_words(symbol, worst, situation) for symbol in "HV"),
            _resistance_words(situation, grip(load), earth, resisting),
        ),
    )


def _grip(situation: Situation, section: Section, stratum: Stratum, load: Resultant, uplift: float) -> _Grip:
    """As if all of the base lay on this soil."""
    assert section.footing
    share = section.footing.base_share
    rough = "" if share == 1 else f"{share:g} × "
    if uplift >= load.V:
        return _Grip(0.0, "0")
    if not stratum.soil.phi:
        area = effective_base(section.footing, load.eccentricity).area
        size = f"A′ su = {area:.4g} m²" if section.footing.is_pad else f"B′ su = {area:.4g} m"
        su = min(section.cohesion(stratum, *corner) for corner in section.corners)
        return _Grip(area * share * su, f"{size} × {rough}{su:.4g} kPa", undrained=True)
    delta = math.degrees(math.atan(share * math.tan(math.radians(stratum.soil.phi))))
    if situation.design.sliding_phi is not None:
        delta = min(delta, design_friction(situation.design.sliding_phi, situation.combination))
    pressing = f"({load.V:.5g} − {uplift:.4g} of uplift)" if uplift else f"{load.V:.5g}"
    return _Grip((load.V - uplift) * math.tan(math.radians(delta)), f"V′ tan δ = {pressing} × tan {delta:.4g}°")


def _resistance_words(situation: Situation, grip: _Grip, earth: float | None, resistance: float) -> str:
    combination, unit = situation.combination, situation.footing.force_unit
    base = grip.words if combination.sliding == 1 else f"{grip.words}, over {combination.sliding:g}"
    passive = "" if earth is None else f", plus {earth:.4g} {unit} from the soil in front over {combination.bearing:g}"
    return f"R: {base}{passive}, gives {resistance_words(resistance)} {unit}"


def _notes(
    situation: Situation, section: Section, load: Resultant, grip: _Grip, resistance: float, soils: int
) -> Iterator[str]:
    assert section.footing
    if not load.H:
        yield "There is no horizontal load."
        return
    if resistance <= 0:
        yield "Nothing resists sliding."
    if soils > 1:
        yield "The base lies on several soils, and the weakest counts for all of it."
    if section.footing.depth and not situation.design.passive:
        yield "The soil in front of the footing is left out."
    if grip.undrained and resistance > (cap := GAP_SHARE * load.V):
        yield (
            f"Where a gap can open under the base, the Eurocode caps this at 0.4 V = {cap:.4g} "
            f"{section.footing.force_unit}, {GAP_IS_CRITICAL if cap < abs(load.H) else 'which is still enough'}. "
            "That is not applied."
        )
