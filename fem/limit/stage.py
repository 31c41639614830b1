"""What limit analysis knows after each mesh, and the loop that refines the mesh until the bounds meet."""

import logging
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from fem.fields import Fields
from fem.ground import MeshedGround
from fem.limit.adaptation import Guide, adapted, with_fans
from fem.limit.bound import Bound
from fem.limit.output import fields
from fem.problem import Problem

logger = logging.getLogger(__name__)

DEGREE = 3
FASTEST_GROWTH = 2.2  # of the number of triangles, from one mesh to the next
FASTEST_KNOWN_GROWTH = 3.0  # the same, once two meshes have shown how the bounds close
_SLOWEST_GROWTH = 1.25
# The half-width falls as a power of the number of triangles, which is high at first and fades from mesh to mesh.
# These err on the low side, since a mesh that just falls short costs far more than one that is a little too fine.
_LEAST_RATE, _USUAL_RATE, _GREATEST_RATE = 0.88, 1.25, 1.35
_FADING = 0.58
_MARGIN = 1.1  # on the number that is expected to do, until then


@dataclass(frozen=True, eq=False)
class Stage:
    """The best checked bounds so far, on the footing's pressure or on the factor of safety."""

    ground: MeshedGround
    lower: float | None = None
    upper: float | None = None
    unstable: bool = False  # a mechanism shows that the ground fails with no help from the footing
    residuals: dict[str, float] = field(default_factory=dict)
    mechanism: Bound | None = None  # on this mesh, like the next two
    stresses: Bound | None = None
    guide: Guide | None = None  # for the next mesh
    growth: float = FASTEST_GROWTH  # planned for the next mesh
    earlier_mechanism: Bound | None = None  # on the mesh before, like the next, for the optimiser to start from
    earlier_stresses: Bound | None = None

    @property
    def half_width(self) -> float:
        if self.lower is None or self.upper is None:
            return math.inf
        return (self.upper - self.lower) / (self.upper + self.lower)

    @property
    def fields(self) -> Fields | None:
        return fields(self.mechanism, self.stresses) if self.mechanism else None

    def on(self, finer: Problem) -> "Stage":
        """Ready to be examined on a finer mesh."""
        moved = replace(self, earlier_mechanism=self.mechanism, earlier_stresses=self.stresses)
        return replace(moved, ground=MeshedGround(finer), mechanism=None, stresses=None, guide=None)

    def with_upper(self, value: float, mechanism: Bound | None) -> "Stage":
        if self.upper is not None and self.upper < value:
            return self
        return replace(self, upper=value, residuals=self.residuals | (mechanism.residuals if mechanism else {}))

    def with_lower(self, value: float, stresses: Bound) -> "Stage":
        if self.lower is not None and self.lower > value:
            return self
        return replace(self, lower=value, residuals=self.residuals | stresses.residuals)


def refinements(
    problem: Problem, examine: Callable[[Stage], Stage], tolerance: float, least_added: int = 0
) -> Iterator[Stage]:
    """Examine ever finer meshes until the half-width meets the tolerance. The caller may stop sooner.

    Each mesh has at least `least_added` triangles more than the last.
    """
    if problem.axisymmetric:
        raise ValueError("Limit analysis is for plane strain only.")
    stage = Stage(MeshedGround(with_fans(problem)))
    before = None
    while True:
        logger.info("Mesh of %d triangles", len(stage.ground.area))
        stage = examine(stage)
        logger.info("The bounds so far are %s and %s", stage.lower, stage.upper)
        growth = max(_growth(before, stage, tolerance), 1 + least_added / len(stage.ground.area))
        stage = replace(stage, growth=growth, earlier_mechanism=None, earlier_stresses=None)
        yield stage
        if stage.unstable or stage.guide is None or stage.half_width <= tolerance:
            return
        before = stage
        stage = stage.on(adapted(stage.ground, stage.guide, stage.growth))


def _growth(before: Stage | None, now: Stage, tolerance: float) -> float:
    """Of the number of triangles, going by the last refinement if it showed a trend."""
    if math.isinf(now.half_width):
        return FASTEST_GROWTH
    excess = max(now.half_width / tolerance, 1)
    if before is None or not 0 < now.half_width <= before.half_width < math.inf:
        return _equal_step(_MARGIN * excess ** (1 / _USUAL_RATE), FASTEST_GROWTH)
    grown = len(now.ground.area) / len(before.ground.area)
    last_rate = math.log(before.half_width / now.half_width) / math.log(grown)
    rate = min(max(_FADING * last_rate, _LEAST_RATE), _GREATEST_RATE)
    return _equal_step(excess ** (1 / rate), FASTEST_KNOWN_GROWTH)


def _equal_step(needed: float, longest: float) -> float:
    """Equal steps to the mesh that is expected to meet the tolerance, since a short last step costs a whole solve."""
    needed = max(needed, _SLOWEST_GROWTH)
    return needed ** (1 / math.ceil(math.log(needed, longest)))
