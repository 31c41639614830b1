"""The search for bounds on a factor of safety, and what it shows. `safety` and `design` both use it."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from fem.limit.safety import GREATEST, HOPELESS, LEAST
from fem.limit.stage import Stage
from fem.problem import Problem
from footslope.analyses.bounds.findings import findings
from footslope.analyses.deep_failure import on_a_long_slope
from footslope.analyses.remarks import on_a_skin, why_nothing_holds
from footslope.analyses.safety.result import Safety
from footslope.analyses.search import Budget, Search, search
from footslope.analyses.water_remarks import why_it_boils
from footslope.case import Case
from footslope.geometry.resolve import section_of
from footslope.geometry.section import Section, Strip
from footslope.model.surcharge import loaded_crests, tapered
from footslope.wording import number, place

AMPLE = 5.0  # a factor of safety that few slopes have
OUT_OF_RANGE = f"No factor of safety was found between {LEAST:g} and {GREATEST:g}. Check the strengths and the loads."

Analyse = Callable[[Problem], Iterator[Stage]]


def searched_factor(
    case: Case,
    analyse: Analyse,
    report: Callable[[Stage], None],
    flow: str,
    seconds: float,
    strips: Sequence[Strip] | None = None,
) -> Search:
    """Within so many seconds. `strips` replace the case's own surcharges."""
    deadline = time.monotonic() + seconds
    weakening = _weakening(case, analyse, flow, strips)
    budget = Budget(deadline - time.monotonic())
    return search(
        case, analyse, report, flow=flow, budget=budget, factor=lambda s: s.lower, weakening=weakening, strips=strips
    )


def _weakening(case: Case, analyse: Analyse, flow: str, strips: Sequence[Strip] | None) -> float:
    """Roughly the factor of safety, if the edge of a surcharge might fail first.

    A few grains rolling there say nothing of the ground, and no mesh is fine enough to close the bounds on them.
    """
    section = section_of(case)
    section = replace(section, weakening=AMPLE, strips=section.strips if strips is None else strips)
    if not any(load.ramps for load in tapered(section)):
        return 1.0

    def briefly(problem: Problem) -> Iterator[Stage]:
        return islice(analyse(problem), 2)

    rough = search(case, briefly, lambda _: None, flow=flow, budget=Budget(), weakening=AMPLE, strips=strips)
    return max(rough.stage.upper or 1.0, 1.0)


def bracketed_factor(found: Search, flow: str, tolerance: float) -> Safety:
    answer = findings(Safety, found, flow, tolerance, _why_no_bracket(found.stage))
    if answer.lower is not None and answer.upper is not None:
        warnings = (*answer.warnings, *on_a_long_slope(found.section, flow, 0.999 * answer.lower), *on_a_skin(found))
        return replace(answer, factor=answer.middle(), warnings=warnings)
    if boiling := why_it_boils(found.section, found.stage):
        return replace(answer, status="unstable", message=boiling)
    if hopeless := why_nothing_holds(found):
        return replace(answer, status="unstable", message=hopeless.strip())
    if answer.status == "not_converged" and not found.unbounded():
        return replace(answer, message=" ".join([answer.message, *on_a_skin(found)]))
    return answer


def _why_no_bracket(stage: Stage) -> str:
    if stage.upper is None or stage.upper < HOPELESS:
        return OUT_OF_RANGE
    most = number(stage.upper, 3, rounding=math.ceil)
    return f"A mechanism shows that the factor of safety is at most {most}, but no stress field bounds it from below."


def crumbling_crest(section: Section) -> str:
    """Why the factor of safety is zero, if it is: with no cohesion, ever smaller wedges fail at a loaded crest."""
    for x, key in loaded_crests(section).items():
        held = any(structure.touches((x, section.level(x)), section.tolerance) for structure in section.structures)
        if not (held or section.soil_at_surface(x).c):
            cure = "Give load.surcharge_setback" if key == "load.surcharge" else f"Move it back from x = {place(x)}"
            return (
                f"With no cohesion, the soil cannot carry {key} at the very edge of the crest, whatever its friction. "
                f"{cure}, for the factor of safety of the slope as a whole."
            )
    return ""
