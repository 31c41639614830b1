"""Whether the ground stands before the pad is built, which plane strain shows in a moment."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial

from fem.ground import MeshedGround
from fem.limit.adaptation import with_fans
from fem.limit.safety import safety_bounds, stands
from fem.limit.stage import Stage
from fem.problem import Problem
from fem.strength import surface_factor
from footslope.analyses.safety.factor import crumbling_crest
from footslope.analyses.search import Budget, Search, search
from footslope.case.case import Case, without_footing
from footslope.errors import InputError
from footslope.geometry.resolve import section_of
from footslope.geometry.section import Section, Strip
from footslope.geometry.strips import beyond_the_pad

_BUDGET = Budget(
    elements=3000
)  # ground that this leaves undecided is on the verge, and is left to the pad's own bounds
_SHORT = 3  # lengths of the pad


def fallen_ground(case: Case, section: Section, flow: str) -> Search | None:
    """The plane analysis that proves the ground unstable, if one does."""
    ground = beyond_the_pad(section)
    is_evenly_loaded = all(math.isinf(strip.start) and math.isinf(strip.end) for strip in ground.strips)
    if len(section.surface) == 1 and is_evenly_loaded and not (section.kh or section.water or _has_ru(section)):
        return None
    assert section.footing
    pads_long = section.length / (section.footing.length or section.footing.width)
    if pads_long == 1:
        return None  # a slice has no ground beyond its ends, and its trench may be what lets it stand
    try:
        site = without_footing(case)
    except InputError:  # the site may need its footing, as an own mesh with a trench does
        return None
    fallen = _fallen(site, tuple(ground.strips), flow)
    # Between walls that are close to the pad its pit may still hold the ground up, but not the skin of a face.
    return None if fallen and pads_long < _SHORT and surface_factor(fallen.stage.ground) >= 1 else fallen


@lru_cache(maxsize=16)  # a design or a study puts many pads on one slope
def _fallen(site: Case, strips: tuple[Strip, ...], flow: str) -> Search | None:
    crumbles = bool(crumbling_crest(replace(section_of(site), strips=strips)))
    found = search(
        site, partial(_until_decided, crumbles=crumbles), lambda _: None, flow=flow, budget=_BUDGET, strips=strips
    )
    return found if found.stage.unstable else None


def _has_ru(section: Section) -> bool:
    return any(soil.ru for soil in section.soils)


def _until_decided(problem: Problem, crumbles: bool) -> Iterator[Stage]:
    ground = MeshedGround(with_fans(problem))
    if crumbles or surface_factor(ground) < 1 - 1e-9:
        yield Stage(ground, unstable=True)
    elif stands(ground, 1.0):
        yield Stage(ground, lower=1.0)
    else:
        for stage in safety_bounds(problem):
            fails = stage.upper is not None and stage.upper < 1 - 1e-6
            yield replace(stage, lower=None, upper=None, unstable=True) if fails else stage
            if fails or (stage.lower or 0) >= 1:
                return
