"""Bounds on the factor of safety on strength.

Dividing tan φ by a factor is not linear, so one program cannot find it. Each program finds the margin of strength that
is left at a trial factor: a negative one from a mechanism makes that factor an upper bound, and a positive one from a
stress field makes it a lower bound. Newton's method finds the factors at which the margins vanish.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fem.ground import MeshedGround
from fem.limit.adaptation import guide
from fem.limit.bound import Bound, Request, lower_bound, upper_bound
from fem.limit.fans import narrowed
from fem.limit.formulation import Formulation, Margin
from fem.limit.stage import DEGREE, FASTEST_GROWTH, Stage, refinements
from fem.problem import Problem
from fem.rigid_body import adrift
from fem.strength import reduced, surface_factor

LEAST, GREATEST = 0.01, 100.0  # the factors that are searched
HOPELESS = 1.1 * LEAST  # an upper bound that leaves nothing to search, on any mesh
_TRIALS = 12
_DIFFERENCE = 1e-4  # the relative change in the factor that gives the slope
_LONGEST_STEP = 1.5  # of Newton's method, in the logarithm of the factor
_ROOM_FOR_FANS = 300  # triangles beyond the usual growth, since a survey may have hundreds of bends
_LEAST_ADDED = 150  # triangles: setting up a program costs about as much as solving so many
_NARROWINGS = 12  # of fans, on one mesh
_SETTLED = 0.25  # of the gap: a fall of the upper bound, from one mesh to the next, that is small beside it
_STALLED = 0.1  # of the gap: a rise of the lower bound that is next to none


@dataclass(frozen=True)
class _Trial:
    factor: float
    bound: Bound | None  # None if no field passed the check
    root: float  # where the margin is expected to vanish


def safety_bounds(
    problem: Problem, *, pressure: float | None = None, tolerance: float = 0.01, degree: int = DEGREE
) -> Iterator[Stage]:
    """Bounds on the factor of safety, for associated flow, on ever finer meshes. A footing carries `pressure`."""
    if (problem.footing is None) != (pressure is None):
        raise ValueError("A footing needs a pressure, and a pressure needs a footing.")
    examine = partial(_examine, pressure=pressure, degree=degree, tolerance=tolerance)
    return refinements(problem, examine, tolerance, _LEAST_ADDED)


def stands(ground: MeshedGround, factor: float) -> bool:
    """Whether a stress field on this mesh shows that the dead loads alone have this factor of safety."""
    if surface_factor(ground) < factor:
        return False
    bound = lower_bound(_reduced(ground, factor), _rough_request(ground))
    return bound is not None and bound.value >= 0


def _reduced(ground: MeshedGround, factor: float) -> MeshedGround:
    return ground.with_strengths_of(reduced(ground.problem, factor))


def _rough_request(ground: MeshedGround) -> Request:
    return Request(3, _stress_scale(ground), accuracy=0.01, margin=Margin())


def _stress_scale(ground: MeshedGround) -> float:
    return float(np.mean(ground.overburden + ground.cohesion)) + ground.surcharge


def _examine(stage: Stage, pressure: float | None, degree: int, tolerance: float) -> Stage:
    slack = max(tolerance, min(stage.half_width, 0.1) / 2) / 8  # how near its root a bound has to come
    request = Request(degree, pressure or _stress_scale(stage.ground), accuracy=slack / 8, margin=Margin(pressure))
    earlier_lower, earlier_upper = stage.lower, stage.upper or math.inf
    stage = _bracketed(stage, request, slack)
    settled, stalled = _upper_has_settled(stage, earlier_upper), _lower_has_stalled(stage, earlier_lower)
    fanned = _with_narrower_fans(stage, request, tolerance, settled, stalled)
    if fanned is stage.ground:
        return stage
    return _bracketed(stage.on(fanned.problem), request, slack)


def _bracketed(stage: Stage, request: Request, slack: float) -> Stage:
    """With both bounds on its mesh, and the guide to the next."""
    ground = stage.ground
    skin = 0.0 if adrift(ground) else surface_factor(ground)
    if skin <= GREATEST:
        stage = stage.with_upper(skin, None)
    if skin < LEAST:
        return stage
    start = min(max(stage.upper or 1.0, LEAST), GREATEST)
    upper = _seek(ground, request, start, slack, upper=True, earlier=stage.earlier_mechanism)
    if upper is None or upper.bound is None:
        return stage
    stage = replace(stage.with_upper(upper.factor, upper.bound), mechanism=upper.bound)
    if upper.factor < HOPELESS:
        return stage

    # The gaps need both programs at one factor.
    beside = _try(ground, request, upper.factor, upper=False, earlier=stage.earlier_stresses)
    stage = replace(stage, guide=guide(upper.bound, beside.bound))
    start = min(beside.root, skin) * (1 - slack / 2)
    lower = _seek(ground, request, start, slack, upper=False, earlier=beside.bound, high=min(upper.factor, skin))
    if lower is None or lower.bound is None:
        return stage
    return replace(stage.with_lower(lower.factor, lower.bound), stresses=lower.bound)


def _upper_has_settled(stage: Stage, earlier_upper: float) -> bool:
    """Whether what is left of the gap is mostly the lower bound's."""
    if stage.lower is None or stage.upper is None:
        return True
    return earlier_upper - stage.upper < _SETTLED * (stage.upper - stage.lower)


def _lower_has_stalled(stage: Stage, earlier_lower: float | None) -> bool:
    if earlier_lower is None or stage.lower is None or stage.upper is None:
        return False
    return stage.lower - earlier_lower < _STALLED * (stage.upper - stage.lower)


def _with_narrower_fans(stage: Stage, request: Request, tolerance: float, settled: bool, stalled: bool) -> MeshedGround:
    """The multipliers show only the worst fan, so one after another is narrowed before the whole mesh grows."""
    ground = stage.ground
    if stage.upper is None or stage.guide is None or stage.half_width <= tolerance:
        return ground
    enough = stage.upper * (1 - tolerance) / (1 + tolerance)
    most = FASTEST_GROWTH * len(ground.area) + _ROOM_FOR_FANS
    stresses, expected = stage.stresses, stage.lower or enough
    for _ in range(_NARROWINGS):
        finer = narrowed(ground, stresses, tolerance / 2, in_cohesive_soil=settled, on_straight_faces=stalled)
        if finer is None or len(finer.mesh.triangles) > most:
            break
        ground = MeshedGround(finer)
        trial = _try(ground, request, expected, upper=False, earlier=stresses)
        stresses = trial.bound
        if stresses:
            expected = trial.root
            if expected >= enough:
                break
    return ground


def _seek(
    ground: MeshedGround,
    request: Request,
    factor: float,
    slack: float,
    upper: bool,
    earlier: Bound | None,
    high: float = GREATEST,
) -> _Trial | None:
    """The best trial that proves its bound, aiming just to the safe side of the root."""
    low, best = LEAST, None
    for _ in range(_TRIALS):
        trial = _try(ground, request, factor, upper, earlier)
        earlier = trial.bound or earlier
        stands = trial.bound is not None and trial.bound.value >= 0
        low, high = (factor, high) if stands else (low, factor)
        if trial.bound and stands != upper:
            best = trial
        if (best and abs(best.root / best.factor - 1) < slack) or high < low * (1 + slack):
            break
        factor = trial.root * (1 + slack / 2 if upper else 1 - slack / 2)
        if not low < factor < high:
            factor = math.sqrt(low * high)
    return best


def _try(ground: MeshedGround, request: Request, factor: float, upper: bool, earlier: Bound | None) -> _Trial:
    find = upper_bound if upper else lower_bound
    bound = find(_reduced(ground, factor), request, earlier)
    if bound is None:
        return _Trial(factor, None, factor / 1.5)
    # The dual solution prices a change in strength, which gives the margin's slope without another solve.
    form, solution = bound.formulation, bound.solution
    weaker_ground = _reduced(form.ground, 1 + _DIFFERENCE)
    _, G, g, h = Formulation(weaker_ground, form.scheme, form.margin, request.stress).cones()
    weaker = replace(form.program, G=G, g=g, h=h)
    before = np.vdot(solution.z, form.program.slack(solution.x, bound.value))
    after = np.vdot(solution.z, weaker.slack(solution.x, bound.value))
    fall = max((before - after) / _DIFFERENCE, 1e-9)  # of the margin, with the logarithm of the factor
    step = min(max(bound.value / fall, -_LONGEST_STEP), _LONGEST_STEP)
    return _Trial(factor, bound, factor * math.exp(step))
