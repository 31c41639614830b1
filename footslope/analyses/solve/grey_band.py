"""Ground that stands with psi = phi but not with Davis's strength has no cautious value. This says what to do next."""

import math
from dataclasses import replace

from fem.ground import MeshedGround
from fem.limit.safety import stands
from fem.strength import davis, surface_factor
from footslope.analyses import remarks
from footslope.analyses.solve.pilot import Pilot, Quality, rough_bracket
from footslope.case import Case
from footslope.keys.soils import named_soils
from footslope.notes import Note
from footslope.wording import number

_DILATIONS = (5, 10, 20, 90)  # degrees, tried in turn and never above phi: no test tells psi more closely
_SPARE = 1.01  # ground with less to spare than this is on the verge, where a bracket is slow and wide
_CURE = (
    "the ground must be made flatter or stronger. By how much, safety finds: give it --flow davis --factor 1.05, and "
    "--find with a key such as slope.angle."
)


def why_no_cautious_value(plan: Pilot, quality: Quality) -> Note:
    weakened = plan.weakened
    if weakened.unbounded():
        reason = remarks.why_unbounded(weakened)
        return Note("no_cautious_value", f"There is no cautious value. With Davis's reduced strength: {reason}")
    ground = "fails" if weakened.stage.unstable else "is on the verge of failing"
    text = (
        f"There is no cautious value: with Davis's reduced strength the ground {ground} under its own weight, though "
        "it stands with psi = phi. So with this dilation the answer is no: the ground cannot be shown to carry a "
        f"footing. {_with_more_dilation(plan, quality)}"
    )
    return Note("no_cautious_value", text)


def _with_more_dilation(plan: Pilot, quality: Quality) -> str:
    """The first of a few dilations that gives a cautious value, and that value."""
    tried: list[dict[str, float]] = [{}]
    for psi in _DILATIONS:
        values = _raised(plan.search.case, psi)
        if values in tried:
            continue
        tried.append(values)
        if psi == _DILATIONS[-1]:
            found = plan.search
        elif _stands_well(plan, psi):
            found, _ = rough_bracket(plan.search.case.with_values(values), quality, "davis", lambda stage: None)
        else:
            continue
        if found.stage.lower and found.stage.lower > 0 and not found.unbounded():
            settings = " and ".join(f"{key} = {value:g}" for key, value in values.items())
            cautious = number(found.stage.lower, 3, rounding=math.floor)
            return (
                f"If tests of the soil support {settings}, set that: the cautious value is then about {cautious} kPa. "
                f"If not, {_CURE}"
            )
    return f"More dilation gives none either, so {_CURE}"


def _raised(case: Case, psi: float) -> dict[str, float]:
    """The keys to set, so that each soil dilates by at least this angle, or by its phi if that is less."""
    soils = named_soils(case).items()
    return {f"{name}.psi": min(psi, soil.phi) for name, soil in soils if soil.dilation < min(psi, soil.phi)}


def _stands_well(plan: Pilot, psi: float) -> bool:
    """Whether the pilot's mesh shows some strength to spare, with Davis's strength for at least this dilation."""
    problem = plan.search.stage.ground.problem
    materials = {
        name: soil if soil.psi is None else replace(soil, psi=max(soil.psi, min(psi, soil.phi)))
        for name, soil in problem.materials.items()
    }
    ground = MeshedGround(davis(replace(problem, materials=materials)))
    return surface_factor(ground) >= _SPARE and stands(ground, _SPARE)
