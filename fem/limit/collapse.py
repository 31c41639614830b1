"""Bounds on the footing's greatest pressure."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from fem.cores import both
from fem.limit.adaptation import guide
from fem.limit.bound import RESIDUAL_LIMIT, Bound, Request, lower_bound, upper_bound
from fem.limit.formulation import Margin
from fem.limit.stage import DEGREE, Stage, refinements
from fem.problem import Problem
from fem.rigid_body import RigidBody, adrift
from fem.strength import surface_factor


def collapse_bounds(problem: Problem, *, tolerance: float = 0.01, degree: int = DEGREE) -> Iterator[Stage]:
    """Bounds on the vertical load over the base's width, for associated flow, on ever finer meshes.

    Each stage has `lower` and `upper` in kPa, which are None until they are found; whether it is proved `unstable`; and
    `ground.problem`, the problem on its own mesh.

    Args:
        problem: In plane strain, with a footing.
        tolerance: The half-width at which to stop, (upper − lower)/(upper + lower).
        degree: Of the velocities. The stresses have one less.

    Example:
        With the `problem` of the example under `fem.problem.Problem`, for which Prandtl has 514 kPa:

        >>> *_, last = collapse_bounds(problem, tolerance=0.05)
        >>> last.lower < 514.16 < last.upper
        True
    """
    if problem.footing is None:
        raise ValueError("The problem has no footing to load.")
    return refinements(problem, partial(_examine, degree=degree, tolerance=tolerance), tolerance)


def _examine(stage: Stage, degree: int, tolerance: float) -> Stage:
    ground = stage.ground
    assert ground.problem.footing
    if surface_factor(ground) < 1 - 1e-9 or adrift(ground):
        return replace(stage, unstable=True)
    rough_capacity = RigidBody(ground, ground.problem.footing).rough_capacity
    stress = stage.upper or rough_capacity
    request = Request(degree, stress, accuracy=max(tolerance, min(stage.half_width, 0.3) / 2) / 10)
    upper, lower = _bounds(stage, request)
    if upper and upper.value < -RESIDUAL_LIMIT * stress:  # the footing would have to hold the ground up
        return replace(stage, unstable=True, mechanism=upper, residuals=upper.residuals)
    if upper and ground.problem.footing.inclination and upper.value < RESIDUAL_LIMIT * rough_capacity:
        # Nothing resists its sliding, and any lower bound so far was only round-off.
        return replace(stage, lower=None, unstable=True, mechanism=upper, residuals=upper.residuals)
    if upper is None or upper.value <= 0:
        return _stability(stage, request)
    stage = replace(stage.with_upper(upper.value, upper), mechanism=upper)
    if lower is None or lower.value < 0:
        return _stability(stage, request)
    return replace(stage.with_lower(lower.value, lower), stresses=lower, guide=guide(upper, lower))


def _stability(stage: Stage, request: Request) -> Stage:
    """With no bracket on this mesh, look for a mechanism of the ground alone, or refine where one may hide."""
    request = replace(request, margin=Margin(), accuracy=1e-3)
    upper, lower = _bounds(stage, request)
    if upper is None:
        return stage
    if upper.value < 0:
        return replace(stage, unstable=True, mechanism=upper, residuals=upper.residuals)
    return replace(stage, mechanism=stage.mechanism or upper, guide=guide(upper, lower))


def _bounds(stage: Stage, request: Request) -> tuple[Bound | None, Bound | None]:
    upper = partial(upper_bound, stage.ground, request, stage.earlier_mechanism)
    lower = partial(lower_bound, stage.ground, request, stage.earlier_stresses)
    return both(upper, lower)
