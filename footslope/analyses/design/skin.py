"""A face with no cohesion, whose skin fails a design, and the cohesion that would cure it."""

import math
from dataclasses import replace
from itertools import pairwise

from footslope.analyses.design.check import combination_words
from footslope.analyses.design.schedule import Schedule
from footslope.analyses.dial import Dial
from footslope.analyses.threshold import threshold
from footslope.case import Case
from footslope.geometry.resolve import section_of
from footslope.geometry.section import Stratum
from footslope.wording import number

_TOLERANCE = 0.02  # of F, since the cohesion is wanted to two figures only
_FIRST_TRY = 0.01  # of γH: about what a face a few degrees too steep needs


def skin_remark(schedule: Schedule) -> str:
    """Empty unless the skin of a bare face fails the slope's check."""
    skins = [
        (trial.scale * limit.skin / trial.action, trial, limit)
        for trial, limit in schedule.outcomes()
        if trial.kind == "slope" and trial.scale * limit.skin < trial.action * (1 - 1e-9)
    ]
    if not skins:
        return ""
    _, trial, limit = min(skins, key=lambda each: each[0])
    loose = _loose_at_the_surface(trial.situation.ground)
    remark = (
        f"The skin of the face fails in {combination_words(trial.situation.combination.name)}: with no cohesion and "
        f"design strengths, its factor of safety is {number(trial.scale * limit.skin, 3, math.floor)}, where "
        f"{trial.action:.4g} is needed. No footing mends that."
    )
    if not loose:
        return remark
    names = " and ".join(stratum.label for stratum in loose)
    if section_of(schedule.case).long_slope:
        return f"{remark} Flatten the face or, to learn what cohesion in {names} would hold it, give slope.height."
    if (cohesion := _cure(schedule, loose)) is None:
        return f"{remark} Flatten the face: no cohesion in {names} was found that would hold it."
    return (
        f"{remark} A characteristic cohesion of {cohesion:g} kPa in {names}, as roots or a facing may give, would make "
        "the slope pass. So may a flatter face."
    )


def _loose_at_the_surface(case: Case) -> list[Stratum]:
    """The soils with no cohesion that crop out in ground that slopes."""
    section, loose = section_of(case), {}
    for (x0, y0), (x1, y1) in pairwise(section.surface):
        for step in range(50 * (y0 != y1)):
            x, y = (start + (end - start) * (step + 0.5) / 50 for start, end in ((x0, x1), (y0, y1)))
            stratum = section.stratum_below(x + math.copysign(section.tolerance, y1 - y0), y)
            if stratum.soil.phi and not stratum.soil.c:
                loose[stratum.name] = stratum
    return list(loose.values())


def _cure(schedule: Schedule, loose: list[Stratum]) -> float | None:
    """The least cohesion that is proved to pass every check of the slope, rounded up to two figures."""
    case = schedule.case
    limits = replace(schedule.limits, tolerance=_TOLERANCE, of_a_pad=False, known={})

    def case_at(cohesion: float) -> Case:
        return case.with_values({f"{stratum.name}.c": cohesion for stratum in loose})

    def rough(cohesion: float) -> float:
        slopes = Schedule(case_at(cohesion), limits, ("slope",))
        slopes.glance()
        return math.log(slopes.likely_utilisation())

    def fine(cohesion: float) -> float:
        slopes = Schedule(case_at(cohesion), limits, ("slope",))
        slopes.settle()
        return math.log(slopes.utilisation())

    height = max((face.height for face in section_of(case).faces), default=1.0)
    start = float(number(_FIRST_TRY * height * max(*(stratum.soil.gamma for stratum in loose), 1.0), 2))
    dial = Dial(f"{loose[0].name}.c", start, start, start / 20, math.inf, case_at)
    found = threshold(dial, rough, fine, _TOLERANCE, in_time=lambda: limits.seconds_left > 0, way=1).value
    return None if found is None else float(number(found, 2, math.ceil))
