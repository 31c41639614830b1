"""Limit analysis of a case, within a budget, in a domain that grows until it holds the mechanism."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from threadpoolctl import threadpool_limits

from fem.fields import Fields
from fem.ground import MeshedGround
from fem.limit.adaptation import with_fans
from fem.limit.safety import stands
from fem.limit.stage import FASTEST_GROWTH, Stage
from fem.problem import Problem
from fem.strength import davis
from fem.symmetry import whole_fields
from footslope.analyses import domain as domains
from footslope.analyses import halving
from footslope.analyses.bracketing import Refinement
from footslope.analyses.deep_failure import check_long_slope, may_fail_deeper, slides_at_its_skin
from footslope.analyses.outcome import domain_of
from footslope.case import Case, Domain
from footslope.geometry.resolve import section_of
from footslope.geometry.section import Extent, Section, Strip
from footslope.model.problem import build

MOST_ELEMENTS = 30_000  # at degree 3, which keeps a run under 2 GB


@dataclass(frozen=True)
class Budget:
    seconds: float = float("inf")
    elements: float = MOST_ELEMENTS


@dataclass
class Search:
    """Where a search ended."""

    case: Case
    section: Section
    extent: Extent
    problem: Problem  # with the true strength, on the first mesh
    stage: Stage
    halved: bool = False  # whether the problem and the stage are of the right half only
    fields: Fields | None = None  # of the whole
    history: list[Refinement] = field(default_factory=list)
    reached: list[str] = field(default_factory=list)  # the sides of the domain that the mechanism is up against
    cut_short: str = ""  # the budget that ran out: "time" or "size"

    @property
    def domain(self) -> Domain | Extent:
        return domain_of(self.section, self.extent)

    @property
    def elements(self) -> int:
        return self.history[-1].elements

    def unbounded(self) -> list[str]:
        """The automatic sides that the mechanism still reaches, with all the room that is allowed."""
        if slides_at_its_skin(self.section):
            return []
        # A mechanism along the rough base would also form in deeper ground; one along a smooth side might not.
        harmless = "bottom" if self.stage.unstable else ""
        return [side for side in self.reached if not self.section.setting_of(side) and side != harmless]


def search(
    case: Case,
    analyse: Callable[[Problem], Iterator[Stage]],
    report: Callable[[Stage], None],
    *,
    flow: str,
    budget: Budget,
    grading: domains.Grading | None = None,
    factor: Callable[[Stage], float | None] = lambda stage: 1.0,
    weakening: float = 1.0,
    strips: Sequence[Strip] | None = None,
    built: dict[Extent, Problem] | None = None,
) -> Search:
    """`factor` gives the factor of safety that a stage claims for all of the ground.

    `weakening` is the Section's, and `strips` replace the case's own surcharges. Searches that differ only in their
    flow may share `built`, and so their first meshes.
    """
    section = replace(section_of(case), weakening=weakening)
    own_strips = strips is None or list(strips) == list(section.strips)
    section = section if strips is None else replace(section, strips=strips)
    check_long_slope(section)
    deadline = time.monotonic() + budget.seconds
    halved = own_strips and halving.symmetric(case)
    problems = {} if built is None else built

    def modelled(room: domains.Room) -> tuple[Extent, Problem, Problem]:
        part, extent = section, domains.sized(section, room)
        if halved:
            part, extent = halving.right_half(section), halving.evened(section, extent)
        within = extent._replace(left=section.centre) if halved else extent
        if extent not in problems:
            problems[extent] = build(part, within, domains.first_sizes(section, extent, grading or domains.Grading()))
        problem = problems[extent]
        return extent, problem, replace(davis(problem) if flow == "davis" else problem, axisymmetric=False)

    def search_from(room: domains.Room) -> Search:
        extent, problem, analysed = modelled(room)
        found = _refine(case, section, extent, problem, halved, analyse(analysed), report, deadline, budget.elements)
        larger = room.enlarged(sides) if (sides := found.unbounded()) else None
        return search_from(larger) if larger else found

    # The dense blocks are too small to gain from more threads.
    with threadpool_limits(1):
        found = search_from(domains.Room())
        if not may_fail_deeper(section) or found.stage.lower is None or found.unbounded():
            return found
        # A base that we chose must not be what holds the slope up.
        roomiest = domains.Room(domains.MOST_ROOM, domains.MOST_ROOM, domains.MOST_ROOM)
        if stands(MeshedGround(with_fans(modelled(roomiest)[2])), factor(found.stage) or 1.0):
            return found
        return search_from(roomiest)


def _refine(
    case: Case,
    section: Section,
    extent: Extent,
    problem: Problem,
    halved: bool,
    stages: Iterator[Stage],
    report: Callable[[Stage], None],
    deadline: float,
    most_elements: float,
) -> Search:
    history: list[Refinement] = []
    started = time.monotonic()
    for stage in stages:
        report(stage)
        elements, fields = len(stage.ground.area), stage.fields
        fields = whole_fields(fields) if fields and halved else fields
        history.append(Refinement(2 * elements if halved else elements, stage.lower, stage.upper))
        reached = domains.reached(section, extent, fields) if fields else []
        found = Search(case, section, extent, problem, stage, halved, fields, history, reached)
        now = time.monotonic()
        # The first mesh is too coarse far from the footing to tell where the mechanism ends.
        if found.unbounded() and len(history) > 1:
            break
        if now + max(stage.growth, FASTEST_GROWTH) * (now - started) > deadline:
            found.cut_short = "time"
        elif elements * stage.growth > most_elements:
            found.cut_short = "size"
        if found.cut_short:
            break
        started = now
    return found
