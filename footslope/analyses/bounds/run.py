"""Rigorous lower and upper bounds on a case's collapse load."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from fem.limit.collapse import collapse_bounds
from fem.limit.stage import DEGREE, Stage
from footslope.analyses.bounds.findings import NO_STRESS_FIELD, findings, so_far
from footslope.analyses.bounds.result import Bracket
from footslope.analyses.declaration import Declaration, Study, analysis
from footslope.analyses.earthquake import either_way
from footslope.analyses.groundwater import needs_flow
from footslope.analyses.options import (
    FLOW,
    TIME_LIMIT,
    TOLERANCE,
    USUAL_TIME,
    USUAL_TOLERANCE,
    Option,
    Options,
    Progress,
    check_footing,
)
from footslope.analyses.outcome import MODEL_COLUMNS
from footslope.analyses.pads import scope
from footslope.analyses.passive import on_passive_resistance
from footslope.analyses.search import MOST_ELEMENTS, Budget, search
from footslope.analyses.sliding import check_sliding
from footslope.analyses.slope_alone import on_a_marginal_slope
from footslope.case import Case
from footslope.errors import InputError
from footslope.geometry.grip import check_grip
from footslope.geometry.resolve import section_of
from footslope.model.accepts import MODELLED


def _checked_degree(degree: int) -> int:
    if degree not in range(2, 7):
        raise InputError(f"degree = {degree!r} is not allowed: give a whole number from 2 to 6.")
    return degree


def _study(options: Options) -> Study:
    return Study(options=options, columns=(*Bracket.COLUMNS, *MODEL_COLUMNS), result="q_u", plotted=Bracket.COLUMNS)


_DEGREE = Option("degree", int, "N", "Polynomial degree of the elements; left out, it is chosen.", _checked_degree)


@analysis(
    Declaration(
        about="Finite-element limit analysis refines its mesh until the bounds meet the tolerance. A square, a "
        "rectangle or a circle is analysed in three dimensions, and has 0.05 and 300 s as its defaults.",
        result=Bracket,
        accepts=MODELLED.plus(crack="depth flooded"),
        options=(TOLERANCE, FLOW, _DEGREE, TIME_LIMIT),
        study_options=(TOLERANCE, FLOW),
        study=_study,
        pad_defaults={"tolerance": scope.TOLERANCE, "time_limit": scope.TIME_LIMIT},
    )
)
@either_way
@needs_flow(Bracket)
def bounds(
    case: Case,
    *,
    tolerance: float = USUAL_TOLERANCE,
    flow: str = "associated",
    degree: int | None = None,
    time_limit: float = USUAL_TIME,
    progress: Progress | None = None,
) -> Bracket:
    """Bracket q_u by finite-element limit analysis.

    Args:
        case: With a strip; or with a square, a rectangle or a circle, which is analysed in three dimensions.
        tolerance: The half-width to reach, (upper − lower)/(upper + lower). Left out, it is 0.05 for a pad.
        flow: "associated", or "davis" to reduce the strength of soil with psi < phi.
        degree: Of a strip's velocities, from 2 to 6; the stresses have one less. Left out, the fastest is used.
        time_limit: Seconds after which no finer mesh is begun, and the best bracket so far is returned. Left
            out, it is 300 for a pad.
        progress: Called with a line of text and the fraction done.

    Example:
        Prandtl's answer for this clay is 514 kPa.

        >>> bracket = bounds(Case(soil=Soil(phi=0, c=100, gamma=18), footing=Footing(width=1)), tolerance=0.05)
        >>> bracket.lower < 514.16 < bracket.upper
        True
    """
    started = time.monotonic()
    check_footing(case, "bounds", "strip square rectangle circle")
    check_grip(section_of(case), flow)
    if case.has_pad:
        if degree is not None:
            raise InputError(f"degree = {degree} is for a strip. A pad's elements are always cubic: leave it out.")
        from footslope.analyses.bounds.of_a_pad import of_a_pad  # and with it the engine in three dimensions

        bracket = of_a_pad(case, tolerance, flow, time_limit, progress)
    else:
        bracket = _of_a_strip(case, tolerance, flow, int(degree or DEGREE), time_limit, progress)
    marginal = () if bracket.status == "unstable" else on_a_marginal_slope(case, flow)
    return replace(bracket, warnings=(*bracket.warnings, *marginal), seconds=time.monotonic() - started)


def _of_a_strip(
    case: Case, tolerance: float, flow: str, order: int, time_limit: float, progress: Progress | None
) -> Bracket:
    analyse = partial(collapse_bounds, tolerance=tolerance, degree=order)
    budget = Budget(time_limit, MOST_ELEMENTS * (DEGREE / order) ** 2.5)
    found = search(case, analyse, reporter(progress, tolerance, "q_u"), flow=flow, budget=budget)
    check_sliding(found)
    bracket = findings(Bracket, found, flow, tolerance, NO_STRESS_FIELD)
    return replace(bracket, warnings=(*bracket.warnings, *on_passive_resistance(case, bracket.fields, bracket.lower)))


def reporter(progress: Progress | None, tolerance: float, name: str) -> Callable[[Stage], None]:
    """Shows the bracket closing."""

    def report(stage: Stage) -> None:
        if progress:
            # The time taken grows about as the half-width shrinks.
            done = min(1.0, tolerance / max(stage.half_width, 1e-9))
            progress(f"{so_far(stage.lower, name, stage.upper)} on {len(stage.ground.area)} elements", done)

    if progress:
        progress("Meshing", 0.0)
    return report
