"""Slip circles through the ground that the bounds were found for, and why the two differ."""

import math
from collections.abc import Iterator

import numpy as np

from analytical.slip_circles import CriticalCircle, Hillside, critical
from footslope.analyses.safety.result import METHODS, Safety, SlipCircle
from footslope.analyses.search import Search
from footslope.geometry.section import Section
from footslope.geometry.standing_water import side_levels
from footslope.keys.accepts import SOIL_SECTION
from footslope.model.hillside import hillside_of
from footslope.wording import place

ACCEPTS = SOIL_SECTION.plus(
    top="term",
    domain="length",
    ground="length",
    soil="su su_gradient c_datum",
    footing="base gamma",
    load="kv surcharge_kind",
    surcharges="kind",
    crack="depth flooded",
    actions="name kind V H M combination_factor seismic_factor",
    design="code combinations bearing sliding slope flow sliding_phi passive",
)
AGREEMENT = 0.03  # how far outside the bounds a circle may lie with no remark
# Where seepage leaves sand, ever smaller slips have ever lower factors, as a few grains roll. The bounds pass over
# those too. This is the least depth of a circle there, over the height of the ground.
SEEPAGE_SKIN = 0.02


def slip_circles(found: Search, bounds: Safety, min_depth: float | None) -> tuple[SlipCircle, ...]:
    """The least circle by each method, with the same strength and loads as the bounds."""
    if refused := ACCEPTS.refused(found.case):
        return without_numbers(f"There are no slip circles, since they cannot take {' or '.join(refused)}.")
    section = found.section
    hillside = hillside_of(section, found.extent, bounds.pressure, bounds.flow)
    circles = critical(hillside, min_depth=max(min_depth or 0, _skin_left_out(section, hillside)))
    least = min(filter(None, circles.values()), key=lambda circle: circle.factor, default=None)
    if least is None:
        deep = f" that is {place(min_depth)} m deep fits the ground and" if min_depth else ""
        return without_numbers(f"No slip circle{deep} converges.")
    shared = " ".join([*_against_the_bounds(least.factor, found, bounds, min_depth), *_on_room(least, found)])
    return tuple(
        SlipCircle(name, circle.factor, circle.centre, circle.radius, shared, circle.toe, circle.head)
        if circle
        else SlipCircle(name, note=_why_no_root(least, section))
        for name, circle in circles.items()
    )


def without_numbers(reason: str) -> tuple[SlipCircle, ...]:
    return tuple(SlipCircle(name, note=reason) for name in METHODS)


def _why_no_root(worst: CriticalCircle, section: Section) -> str:
    """Of Spencer's equations, where Bishop's have one."""
    reason = "Spencer's method gives no number, since it does not converge on the worst circles."
    if section.cohesion(section.stratum_below(*worst.head), *worst.head) and not section.crack_depth:
        return f"{reason} Their heads may be in tension, which a [crack] would relieve."
    return reason


def _skin_left_out(section: Section, hillside: Hillside) -> float:
    if side_levels(section) and not all(soil.c for soil in section.soils):
        return SEEPAGE_SKIN * float(np.ptp([y for _, y in hillside.surface]))
    return 0.0


def _against_the_bounds(factor: float, found: Search, bounds: Safety, min_depth: float | None) -> Iterator[str]:
    assert bounds.lower is not None and bounds.upper is not None
    section = found.section
    if factor < (1 - AGREEMENT) * bounds.lower:
        cause = "slices only approximate the stresses, and can err on either side"
        if section.crack_depth:
            cause = "a circle lets its crack slide freely, and the bounds do not"
        elif section.footing and section.footing.restraint != "free":
            cause = "a circle lets the footing slide and turn, whatever footing.restraint is"
        yield f"That is {1 - factor / bounds.lower:.0%} below the lower bound: {cause}."
    elif factor > (1 + AGREEMENT) * bounds.upper:
        lower = f"The bounds are {1 - bounds.upper / factor:.0%} lower"
        if min_depth:
            yield f"{lower}, since they take slips of any depth and shape."
        elif any(soil.tensile_strength is not None and soil.c for soil in section.soils):
            yield f"{lower}: the circles ignore tensile_strength, and the slip need not be a circle. Go by the bounds."
        elif {"left", "right"} & set(found.reached):
            yield f"{lower} because the slip is no circle. It also reaches a side of the ground, as no circle may."
        else:
            yield f"{lower} because the slip is no circle. Go by the bounds, and look at the mechanism."


def _on_room(circle: CriticalCircle, found: Search) -> Iterator[str]:
    """The domain was sized for the bounds' mechanism, and a deeper circle may want more."""
    section = found.section
    left, right = sorted([circle.toe[0], circle.head[0]])
    lowest = circle.centre[1] - circle.radius if left < circle.centre[0] < right else math.inf
    gaps = {
        "left": left - found.extent.left,
        "right": found.extent.right - right,
        "bottom": lowest - found.extent.bottom,
    }
    touched = [side for side, gap in gaps.items() if gap < section.tolerance and not section.setting_of(side)]
    is_plane = circle.radius > 10 * (right - left)  # a skin, whose factor owes nothing to its length
    if touched and not is_plane:
        keys = " and ".join(map(section.key_of, touched))
        yield f"The circle reaches the edge of the modelled ground, and a larger one may be lower: give {keys}."
