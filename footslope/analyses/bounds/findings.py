"""What a search in plane strain shows, as a bracket."""

import math
from dataclasses import replace
from typing import TypeVar

from footslope.analyses import remarks
from footslope.analyses.bracketing import Bounds
from footslope.analyses.outcome import in_place
from footslope.analyses.reinforcement import line_results
from footslope.analyses.search import Search

Kind = TypeVar("Kind", bound=Bounds)

NO_STRESS_FIELD = (
    "No stress field was found that holds the ground up, and no mechanism that brings it down. It may be on the verge "
    "of failing: run safety for its factor of safety."
)


def findings(kind: type[Kind], found: Search, flow: str, tolerance: float, failure: str) -> Kind:
    """What a search shows, as either kind of bracket. `failure` explains a missing bound."""
    stage = found.stage
    no_answer = kind(
        case=found.case,
        status="not_converged",
        domain=found.domain,
        warnings=(
            *remarks.on_the_model(found),
            *remarks.on_the_flow_rule(found.case, flow),
            *remarks.on_the_mesh_keys(found.case),
        ),
        elements=found.elements,
        fields=in_place(found.fields, found.section),
        flow=flow,
        tolerance=tolerance,
        history=tuple(found.history),
        residuals=stage.residuals,
        reinforcement=line_results(found.section, None),
    )
    if found.unbounded():
        return replace(no_answer, message=remarks.why_unbounded(found))
    if stage.unstable:
        return replace(no_answer, status="unstable", message=remarks.why_unstable(found))
    if math.isinf(stage.half_width):
        late = " Time ran out: a higher time_limit may settle it." if found.cut_short == "time" else ""
        return replace(no_answer, message=failure + late)
    return replace(
        no_answer,
        status="bracketed",
        lower=stage.lower,
        upper=stage.upper,
        warnings=(
            *no_answer.warnings,
            *remarks.on_the_width(stage.half_width, tolerance, found.cut_short),
            *remarks.on_the_failure(found, kind.ANALYSIS == "safety"),
        ),
        reinforcement=line_results(found.section, found.fields),
    )


def so_far(lower: float | None, name: str, upper: float | None) -> str:
    """A bracket, for a line of progress."""
    low, high = ("?" if value is None else f"{value:.4g}" for value in (lower, upper))
    return f"{low} ≤ {name} ≤ {high}"
