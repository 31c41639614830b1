"""Bounds on a pad's greatest pressure, each on its own ever finer meshes."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from fem.cores import both
from fem.limit3d.bound import RESIDUAL_LIMIT, Attempt, Order, lower_bound, upper_bound
from fem.limit3d.fields import SolidFields
from fem.limit3d.first_mesh import BEND_FAN, first_mesh
from fem.limit3d.ground import SolidGround
from fem.limit3d.problem import PadProblem
from fem.limit3d.section import DrawnSection
from meshes.solid.refine import refine_along
from meshes.solid.sweep import Fan

GROWTH = 1.5


@dataclass(frozen=True, eq=False)
class PadStage:
    """The best checked bounds so far, in kPa."""

    lower: float | None = None
    upper: float | None = None
    unstable: bool = False  # a mechanism shows that the ground fails with no help from the pad
    residuals: dict[str, float] = field(default_factory=dict)
    mechanism: SolidFields | None = None
    stresses: SolidFields | None = None
    elements: int = 0  # of the larger of the two latest meshes
    next_cost: float = 1.0  # the time of the next stage over this one's, about
    next_memory: float = 0.0  # bytes, about

    @property
    def half_width(self) -> float:
        if self.lower is None or self.upper is None:
            return math.inf
        return (self.upper - self.lower) / (self.upper + self.lower)


def pad_bounds(
    problem: PadProblem, *, tolerance: float = 0.05, tick: Callable[[], None] = lambda: None
) -> Iterator[PadStage]:
    """Bounds on the vertical load over the base's area, for associated flow, until they meet the tolerance.

    `tick` is called after each iteration of the optimiser, from either of two threads, and may raise to end the run.
    """
    section = DrawnSection(problem.section)
    grounds = [SolidGround(problem, section, first_mesh(problem, section, Fan(), BEND_FAN))] * 2
    stage = PadStage()
    while True:
        stress = stage.upper or grounds[0].rough_capacity
        order = Order(stress, max(tolerance, min(stage.half_width, 0.3) / 2) / 10, tick)
        upper, lower = both(partial(upper_bound, grounds[0], order), partial(lower_bound, grounds[1], order))
        stage = _with(stage, upper, lower, order)
        yield stage
        if stage.unstable or stage.half_width <= tolerance or upper.guide is None or lower.guide is None:
            return
        grounds = [
            SolidGround(problem, section, refine_along(a.ground.mesh, *a.guide, GROWTH)[0])
            for a in (upper, lower)
            if a.guide
        ]


def _with(stage: PadStage, upper: Attempt, lower: Attempt, order: Order) -> PadStage:
    elements = max(len(upper.ground.phi), len(lower.ground.phi))
    stage = replace(stage, elements=elements, next_cost=2.2, next_memory=1.8 * (upper.memory + lower.memory))
    if upper.value is not None and upper.value < -RESIDUAL_LIMIT * order.stress:
        return replace(stage, unstable=True, mechanism=upper.fields, residuals=upper.residuals or {})
    if upper.value is not None and 0 < upper.value < (stage.upper or math.inf):
        stage = replace(
            stage, upper=upper.value, mechanism=upper.fields, residuals=stage.residuals | (upper.residuals or {})
        )
    if lower.value is not None and lower.value >= (stage.lower or 0):
        stage = replace(
            stage, lower=lower.value, stresses=lower.fields, residuals=stage.residuals | (lower.residuals or {})
        )
    return stage
