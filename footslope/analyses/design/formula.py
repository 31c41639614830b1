"""The Eurocode's own formula for bearing, as an engineer would apply it by hand: to level ground of one soil."""

from dataclasses import replace

from analytical import OutOfRange, eurocode7
from footslope.analyses.design import base
from footslope.analyses.design.trials import Trial
from footslope.geometry.polylines import levels_at
from footslope.geometry.resolve import whole_section_of
from footslope.geometry.standing_water import water_on_top
from footslope.keys.soils import WATER_UNIT_WEIGHT, saturated_weight
from footslope.model.overburden import overburden
from footslope.model.seepage import top_of_water


def annex_d_resistance(trial: Trial) -> float | None:
    """The design resistance of a bearing trial by EN 1997-1, Annex D, in kN/m or kN. None if the formula has none."""
    assert trial.arrangement
    section, load = whole_section_of(trial.subject.case), trial.arrangement.load
    (left, level), (right, _) = section.corners
    stratum, width = section.stratum_below(section.centre, level), right - left
    soil, footing = stratum.soil, trial.situation.footing

    on_the_left = sum(strip.pressure(left) for strip in trial.pattern.strips if strip.end == left)
    on_the_right = sum(strip.pressure(right) for strip in trial.pattern.strips if strip.start == right)
    beside = min(on_the_left, on_the_right)
    pressure = overburden(replace(section, strips=())) - water_on_top(section) + beside
    uplift, gamma = 0.0, soil.gamma
    if soil.phi:
        uplift = base.uplift(section)
        if table := top_of_water(section):
            # Water counts in full at the base, and not at all one width below it.
            dry_share = min(max((level - max(levels_at(table, section.centre))) / width, 0.0), 1.0)
            gamma = dry_share * gamma + (1 - dry_share) * (saturated_weight(soil) - WATER_UNIT_WEIGHT)
    given = {
        "phi": soil.phi,
        "c": section.cohesion(stratum, section.centre, level),
        "gamma": max(gamma, 0.0),
        "surcharge": max(pressure - uplift / footing.area, 0.0),
        "vertical": load.V - uplift,
        "horizontal": load.H,
    }
    try:
        if footing.is_pad:
            effective = eurocode7.pad_resistance(
                **given, **base.effective_base(footing, load.M / (load.V - uplift))._asdict()
            )
        else:
            effective = eurocode7.strip_resistance(**given, width=width, moment=load.M)
    except OutOfRange:
        return None
    return (effective + uplift) / trial.situation.combination.bearing if effective > 0 else None
