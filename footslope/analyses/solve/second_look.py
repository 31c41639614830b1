"""No soil carries more than it would with psi = phi.

A peak that may do so gets a tighter bracket, and then a finer mesh. What is left above the ceiling is cut off.
"""

from collections.abc import Iterator
from dataclasses import replace

from fem.limit.adaptation import adapted
from fem.limit.collapse import collapse_bounds
from footslope.analyses.solve.mesh_size import MOST_ELEMENTS
from footslope.analyses.solve.pilot import Pilot, on_mesh_of
from footslope.analyses.solve.result import AGREEMENT
from footslope.keys.soils import dilates_less
from footslope.notes import Note

_TOLERANCE = 0.01  # the half-width at which the tighter bracket gives up
_FINER = 2.0  # times the elements
# Under a smooth base the averaged stress can lend sand a few percent that no mesh takes away. More is a fault.
_MOST_CUT_OFF = 0.06


def in_doubt(plan: Pilot, q_u: float | None) -> bool:
    """Whether the peak may be too high. One that lies near or under the lower bound is under every upper bound.

    With psi = phi most sound peaks lie further above so rough a lower bound, so only one above the ceiling is doubted.
    """
    case, stage = plan.search.case, plan.search.stage
    if q_u is None or stage.lower is None or stage.upper is None or plan.problem.axisymmetric:
        return False
    if case.mesh and (case.mesh.size or not case.mesh.regularised):  # the user's own choice, with its own warning
        return False
    return q_u > (1 + AGREEMENT) * stage.lower and (dilates_less(case) or q_u > stage.upper)


def tightened(plan: Pilot, q_u: float) -> Pilot:
    """With bounds from finer meshes, until they clear this peak or are tight."""
    best = plan.search.stage
    if best.guide is None or len(best.ground.area) * best.growth > MOST_ELEMENTS:
        return plan
    for stage in collapse_bounds(adapted(best.ground, best.guide, _FINER**0.5), tolerance=_TOLERANCE):
        if stage.lower is None or stage.upper is None:
            break
        assert best.lower is not None and best.upper is not None
        best = replace(best, lower=max(stage.lower, best.lower), upper=min(stage.upper, best.upper))
        plan = replace(plan, search=replace(plan.search, stage=best))
        if not in_doubt(plan, q_u) or len(stage.ground.area) * stage.growth > MOST_ELEMENTS:
            break
    return plan


def finer(plan: Pilot) -> Pilot | None:
    """On the pilot's last mesh, or a finer one still. None if that would take too long."""
    found = plan.search
    now = plan.elements / (2 if found.halved else 1)
    wanted = max(_FINER * now, len(found.stage.ground.area))
    if wanted > MOST_ELEMENTS:
        return None
    return replace(on_mesh_of(found, found.stage, wanted), weakened=plan.weakened)


def cut_off(plan: Pilot, peak: float) -> bool:
    """Whether q_u is the ceiling in place of this peak."""
    ceiling = plan.search.stage.upper or 0
    return in_doubt(plan, peak) and ceiling < peak <= (1 + _MOST_CUT_OFF) * ceiling


def on_the_doubt(plan: Pilot, peak: float) -> Iterator[Note]:
    if cut_off(plan, peak):
        excess = peak / (plan.search.stage.upper or peak) - 1
        text = (
            f"The curve peaks {excess:.1%} above the ceiling, which is proved, so q_u is cut down to the ceiling. "
            "The ground may carry less than that: go by the cautious value, or run bounds."
        )
        yield Note("cut_to_ceiling", text)
    elif in_doubt(plan, peak):
        excess = peak / (plan.search.stage.lower or peak) - 1
        text = (
            f"q_u is {excess:.1%} above what the ground is proved to carry with psi = phi, and may be too high by that "
            "much. Raise quality, or run bounds."
        )
        yield Note("near_ceiling", text)
