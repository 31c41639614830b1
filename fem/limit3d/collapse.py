"""Bounds on a pad's greatest pressure, each on its own ever finer meshes."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from fem.cores import both
from fem.limit.bound import RESIDUAL_LIMIT
from fem.limit3d.adaptation import adapted
from fem.limit3d.bound import Attempt, lower_bound, upper_bound
from fem.limit3d.fields import SolidFields
from fem.limit3d.first_mesh import first_mesh
from fem.limit3d.ground import SolidGround
from fem.limit3d.path import Order
from fem.limit3d.problem import PadProblem
from fem.limit3d.section import DrawnSection

# These were measured on squares, as powers of the number of tetrahedra.
_RATES = 0.6, 0.85  # at which the half-width falls: in sand, and in soil with cohesion
_COST = 1.5  # at which the time grows
_MEMORY = 1.3
_FASTEST_GROWTH, _SLOWEST_GROWTH = 2.0, 1.15  # from one mesh to the next
_MARGIN = 1.05  # on the number that is expected to do
_FANS = 70, 35  # degrees. Two sectors at a crest do not hold up a slope of sand, and three mostly do
_CROSSING = 1e-4  # bounds that meet may cross by their residuals
_GREATEST_TILT = 1.2  # of each bound's growth, towards an equal cost for the two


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
    ground = SolidGround(problem, section, first_mesh(problem, section))
    stage, order = PadStage(), Order(ground.rough_capacity, _accuracy(math.inf, tolerance), tick)
    upper, lower = both(partial(upper_bound, ground, order), partial(_first_lower_bound, problem, section, order))
    growths = 1.0, 1.0
    while True:
        last, stage = stage, _improved(stage, upper, lower, order)
        if stage.half_width < -_CROSSING:  # so one of them is wrong, though it passed its check
            yield PadStage(elements=stage.elements)
            return
        growths = _growths(stage.half_width / tolerance, _rate(last, stage, growths), upper, lower)
        costs = [each.cost * growth**_COST for each, growth in zip((upper, lower), growths, strict=True)]
        memory = sum(each.memory * growth**_MEMORY for each, growth in zip((upper, lower), growths, strict=True))
        yield replace(stage, next_cost=sum(costs) / (upper.cost + lower.cost), next_memory=memory)
        if stage.unstable or stage.half_width <= tolerance:
            return
        order = Order(stage.upper or order.stress, _accuracy(stage.half_width, tolerance), tick)
        upper, lower = both(
            partial(_again, upper_bound, upper, growths[0], order),
            partial(_again, lower_bound, lower, growths[1], order),
        )


def _first_lower_bound(problem: PadProblem, section: DrawnSection, order: Order) -> Attempt:
    """With narrower fans at the bends of the surface, if wide ones cannot hold the ground up."""
    for widest in _FANS:
        rays = section.rays(widest)
        attempt = lower_bound(SolidGround(problem, section, first_mesh(problem, section, rays)), order)
        if attempt.value is not None or not rays:
            break
    return attempt


def _again(bound: Callable[..., Attempt], last: Attempt, growth: float, order: Order) -> Attempt:
    ground, trace = adapted(last.ground, last.guide, growth, last.trace)
    return bound(ground, order, trace)


def _accuracy(half_width: float, tolerance: float) -> float:
    """A tenth of the half-width that the next meshes should give."""
    return max(tolerance, min(half_width, 0.3) / _FASTEST_GROWTH) / 10


def _rate(last: PadStage, stage: PadStage, growths: tuple[float, float]) -> float:
    """At which the half-width has been falling, less a little, since it slows."""
    if math.isinf(last.half_width) or stage.half_width <= 0:
        return max(_RATES)
    measured = 2 * math.log(last.half_width / stage.half_width) / math.log(math.prod(growths))
    return min(max(0.9 * measured, min(_RATES)), max(_RATES))


def _growths(excess: float, rate: float, upper: Attempt, lower: Attempt) -> tuple[float, float]:
    """Equal steps to the meshes that should meet the tolerance, with the same work for each of two cores."""
    needed = max(_MARGIN * min(max(excess, 1), 100) ** (1 / rate), _SLOWEST_GROWTH)
    growth = needed ** (1 / math.ceil(math.log(needed, _FASTEST_GROWTH)))
    tilt = min(max((lower.cost / upper.cost) ** (0.5 / _COST), 1 / _GREATEST_TILT), _GREATEST_TILT)
    return max(growth * tilt, _SLOWEST_GROWTH), max(growth / tilt, _SLOWEST_GROWTH)


def _improved(stage: PadStage, upper: Attempt, lower: Attempt, order: Order) -> PadStage:
    stage = replace(stage, elements=max(len(upper.ground.phi), len(lower.ground.phi)))
    if upper.value is not None and upper.value < -RESIDUAL_LIMIT * order.stress:  # the pad would have to pull
        return replace(stage, unstable=True, mechanism=upper.fields, residuals=upper.residuals)
    if upper.value is not None and 0 < upper.value < (stage.upper or math.inf):
        stage = replace(stage, upper=upper.value, mechanism=upper.fields, residuals=stage.residuals | upper.residuals)
    if lower.value is not None and lower.value >= (stage.lower or 0):
        stage = replace(stage, lower=lower.value, stresses=lower.fields, residuals=stage.residuals | lower.residuals)
    return stage
