"""The load-settlement curve of a case, to its first peak."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from fem.cores import both
from fem.fields import Fields
from fem.ground import MeshedGround
from fem.limit.adaptation import with_fans
from fem.limit.safety import stands
from fem.plastic.loading import Response, push_to_failure
from fem.strength import davis
from fem.symmetry import mirrored, whole_fields
from footslope.analyses import domain, inclusion_remarks, remarks
from footslope.analyses.bounds.findings import NO_STRESS_FIELD
from footslope.analyses.bounds.run import bounds as find_bounds
from footslope.analyses.declaration import Declaration, Study, analysis
from footslope.analyses.deep_failure import on_a_long_slope
from footslope.analyses.earthquake import either_way
from footslope.analyses.groundwater import needs_flow
from footslope.analyses.options import QUALITY, Options, Progress, check_footing, flag
from footslope.analyses.outcome import MODEL_COLUMNS, in_place
from footslope.analyses.passive import on_passive_resistance
from footslope.analyses.reinforcement import line_results
from footslope.analyses.slope_alone import on_a_marginal_slope
from footslope.analyses.solve import second_look
from footslope.analyses.solve.bands import on_bands, on_the_plain_model
from footslope.analyses.solve.grey_band import why_no_cautious_value
from footslope.analyses.solve.pilot import QUALITIES, Pilot, Quality, pilot
from footslope.analyses.solve.result import AGREEMENT, Curve, Result
from footslope.analyses.solve.trials import on_failed_trials, over_trials
from footslope.case import Case
from footslope.keys.soils import dilates_less
from footslope.model.accepts import MODELLED
from footslope.model.overburden import overburden
from footslope.notes import Note

VERGE = 1.05  # a factor of safety below which the result is very sensitive to the strength

ACCEPTS = MODELLED.plus({"crack": "Use bounds or safety for [crack]."}, crack="depth=0 flooded")


def _study(options: Options) -> Study:
    return Study(options=options, columns=(*Result.COLUMNS, *MODEL_COLUMNS), result="q_u", plotted=("q_u",))


@analysis(
    Declaration(
        about="Gives q_u and the load-settlement curve to its first peak, a cautious value and a ceiling, and the main "
        "analytical methods.",
        result=Result,
        accepts=ACCEPTS,
        options=(QUALITY, flag("bounds", "Also bracket q_u by limit analysis.")),
        study_options=(QUALITY,),
        study=_study,
    )
)
@either_way
@needs_flow(Result)
def solve(case: Case, *, quality: str = "normal", bounds: bool = False, progress: Progress | None = None) -> Result:
    """Push the footing to its first peak, by elasto-plastic finite elements.

    Args:
        case: With a strip, a circle or a ring.
        quality: "draft", "normal" or "fine", which sets the number of elements and of steps.
        bounds: Whether to add the bracket of `footslope.bounds` to the result.
        progress: Called with a line of text and the fraction done.

    Example:
        >>> case = load("examples/footing_near_slope.toml")
        >>> result = solve(case, quality="draft")
        >>> result.cautious <= result.q_u <= result.ceiling
        True
    """
    started = time.monotonic()
    check_footing(case, "solve with bounds" if bounds else "solve", "strip circle" if bounds else "strip circle ring")
    say = progress or (lambda text, done: None)
    say("Meshing", 0.0)
    plan = pilot(case, QUALITIES[quality], lambda stage: say("Fitting the mesh to the mechanism", 0.1))
    found = plan.search
    result = Result(
        case=case,
        status="not_converged",
        quality=quality,
        domain=found.domain,
        elements=plan.elements,
    )
    with threadpool_limits(1):
        (result, plan), on_the_verge = both(
            partial(_outcome, result, plan, QUALITIES[quality], say), partial(_on_the_verge, plan)
        )
    marginal = () if result.status == "unstable" else on_a_marginal_slope(case, "associated")
    on_the_verge &= dilates_less(case) or not marginal  # which would say the same, with its number
    cautions = [*_cautions(plan, result), *marginal, *[remarks.ON_THE_VERGE] * on_the_verge]
    if plan.problem.axisymmetric and result.fields:  # the pilot's mechanism is a strip's, and reaches further
        found = replace(found, reached=domain.reached(found.section, found.extent, result.fields))
    at_failure = result.fields if result.has_number() else None
    cautions += inclusion_remarks.on_the_failure(found.section, at_failure)
    if not bounds:  # or else they say it
        cautions += on_passive_resistance(case, at_failure, result.q_u)
    plastic_points = result.plastic_points + found.section.origin
    result = replace(result, fields=in_place(result.fields, found.section), plastic_points=plastic_points)
    bracket = find_bounds(case, progress=progress) if bounds else None
    if bracket and bracket.status == "unstable":  # a finer mesh found a mechanism, and that is proof
        result = _unstable(result, bracket.message, bracket.fields)
    warnings = (*remarks.on_the_model(found), *cautions)
    lines = line_results(found.section, at_failure if result.has_number() else None)
    return replace(result, warnings=warnings, reinforcement=lines, bracket=bracket, seconds=time.monotonic() - started)


def _outcome(blank: Result, plan: Pilot, quality: Quality, say: Progress) -> tuple[Result, Pilot]:
    """With the plan that it came from, which a second look may have changed."""
    found = plan.search
    if found.unbounded():
        return replace(blank, message=remarks.why_unbounded(found)), plan
    if found.stage.unstable:
        return _unstable(blank, remarks.why_unstable(found), found.fields), plan
    if plan.expected is None:
        return replace(blank, message=NO_STRESS_FIELD), plan
    mesh_keys = found.case.mesh
    if mesh_keys and mesh_keys.trials:
        result = over_trials(partial(_curve, blank, quality.step_size), plan, quality, mesh_keys.trials, say)
    else:
        plan, response = _checked_push(plan, quality, say)
        result = _with_curve(blank, plan, response)
    if plan.problem.axisymmetric or result.q_u is None:
        return result, plan
    cautious = None if plan.weakened.unbounded() else plan.weakened.stage.lower
    return replace(result, ceiling=plan.search.stage.upper, cautious=cautious and min(cautious, result.q_u)), plan


def _checked_push(plan: Pilot, quality: Quality, say: Progress) -> tuple[Pilot, Response]:
    response = _push(plan, quality.step_size, say)
    q_u = response.q_u
    if q_u is None or not quality.looks_again or not second_look.in_doubt(plan, q_u):
        return plan, response
    say("Checking the peak against tighter bounds", 0.2)
    plan = second_look.tightened(plan, q_u)
    if second_look.in_doubt(plan, q_u) and (finer := second_look.finer(plan)):
        again = _push(finer, quality.step_size, say)
        if again.q_u is not None:
            return finer, again
    return plan, response


def _unstable(result: Result, message: str, fields: Fields | None) -> Result:
    """The same model, with nothing left of any curve."""
    return Result(
        case=result.case,
        status="unstable",
        quality=result.quality,
        domain=result.domain,
        elements=result.elements,
        message=message,
        fields=fields,
    )


def _curve(blank: Result, step_size: float, plan: Pilot, say: Progress) -> Result:
    return _with_curve(blank, plan, _push(plan, step_size, say))


def _push(plan: Pilot, step_size: float, say: Progress) -> Response:
    expected = plan.expected
    assert expected is not None

    def report(pressure: float) -> None:
        say(f"Pushing the footing: {pressure:.4g} kPa", 0.2 + 0.75 * pressure / (pressure + expected / 3))

    say("Applying gravity", 0.2)
    return push_to_failure(
        plan.problem,
        expected=expected,
        at_least=plan.floor,
        resting_pressure=overburden(plan.search.section),
        step_size=step_size,
        regularised=_regularised(plan.search.case),
        report=report,
    )


def _regularised(case: Case) -> bool:
    return case.mesh is None or case.mesh.regularised


def _on_the_verge(plan: Pilot) -> bool:
    """Whether ground that stands with Davis's strength may have little to spare."""
    stage, section = plan.weakened.stage, plan.search.section
    may_fail = len(section.surface) > 1 or bool(section.structures or section.voids)
    if not may_fail or stage.lower is None:
        return False
    # For most ground the first mesh is enough to show that it has, at a third of the cost.
    first = MeshedGround(with_fans(replace(davis(plan.weakened.problem), axisymmetric=False)))
    return not (stands(first, VERGE) or stands(stage.ground, VERGE))


def _cautions(plan: Pilot, result: Result) -> Iterator[Note]:
    if plan.expected and (plan.weakened.stage.lower is None or plan.weakened.unbounded()):
        yield why_no_cautious_value(plan, QUALITIES[result.quality])
    if result.q_u is None:
        return
    if dilates_less(result.case):
        yield on_bands(plan.search.section) if _regularised(result.case) else on_the_plain_model(result)
    yield from on_failed_trials(result)
    if plan.coarse:
        yield remarks.COARSE_MESH
    if QUALITIES[result.quality].looks_again:
        yield from second_look.on_the_doubt(plan, float(result.curve.pressure.max()))
    if excess := result.excess_over_ceiling():
        text = f"q_u is {excess:.0%} above the ceiling, which is proved: mesh.size is too coarse to rely on."
        yield Note("above_ceiling", text, "mesh.size")
    yield from on_a_long_slope(plan.search.section, "davis", 1.0)


def _outside_bounds(plan: Pilot, q_u: float) -> bool:
    """A mesh of the user's own size gives its peak whatever that is, since that is what a mesh study is for."""
    case, stage = plan.search.case, plan.search.stage
    if plan.problem.axisymmetric or (case.mesh and case.mesh.size):
        return False
    least = 0 if dilates_less(case) else stage.lower or 0
    return not (1 - AGREEMENT) * least <= q_u <= (1 + AGREEMENT) * (stage.upper or q_u)


def _with_curve(blank: Result, plan: Pilot, response: Response) -> Result:
    message, q_u = remarks.WHY_NO_PEAK.get(response.status, ""), response.q_u
    settlement = response.failure_settlement
    if q_u and QUALITIES[blank.quality].looks_again and second_look.cut_off(plan, q_u):
        q_u = plan.search.stage.upper
        reached = int(np.argmax(response.pressure >= q_u))
        step = slice(reached - 1, reached + 1)
        settlement = float(np.interp(q_u or 0, response.pressure[step], response.settlement[step]))
    elif q_u and _outside_bounds(plan, q_u):
        q_u, message = None, remarks.WHY_NO_PEAK["outside_bounds"]
    fields, plastic_points = response.fields, response.plastic_points
    if plan.halved and fields:
        fields, plastic_points = (
            whole_fields(fields),
            np.vstack([plastic_points, mirrored(plastic_points, fields.mesh)]),
        )
    return replace(
        blank,
        elements=plan.elements,
        status="not_converged" if message else "peak" if response.status == "peak" else "plateau",
        message=message,
        q_u=q_u,
        settlement=None if message else settlement,
        curve=Curve(response.settlement, response.pressure),
        equilibrium_error=response.equilibrium_error,
        yield_error=response.yield_error,
        plastic_points=plastic_points,
        fields=fields,
    )
