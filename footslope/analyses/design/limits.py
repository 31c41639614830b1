"""The limit analyses of a design. Each is refined only as far as it must be, and none is run twice."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from fem.limit.collapse import collapse_bounds
from fem.limit.given_pressure import carries
from fem.limit.safety import safety_bounds, stands
from fem.limit.stage import Stage
from fem.problem import Problem
from fem.strength import surface_factor
from footslope.analyses.bounds.findings import NO_STRESS_FIELD, findings, so_far
from footslope.analyses.bounds.of_a_pad import pad_findings
from footslope.analyses.bounds.result import Bracket
from footslope.analyses.bracketing import Bounds
from footslope.analyses.deep_failure import long_slope_factor
from footslope.analyses.design.check import SLIDES, TOO_LIGHT
from footslope.analyses.design.deep_clay import deep_clay_factor
from footslope.analyses.options import Progress
from footslope.analyses.pads.search import PadSearch
from footslope.analyses.safety.factor import bracketed_factor, crumbling_crest, searched_factor
from footslope.analyses.safety.far_field import far_field_factor
from footslope.analyses.search import Budget, Search, search
from footslope.analyses.sliding import only_slides
from footslope.case import Case
from footslope.geometry.grip import sliding_pressure
from footslope.geometry.resolve import section_of, whole_section_of
from footslope.geometry.section import Section, Strip
from footslope.geometry.strips import is_between_the_edges

_FIRST_LOOK = 2  # meshes, at most, before it is known which checks deserve more
_PLANE_SHARE = 0.2  # of a pad's tolerance, for the slope beside it: plane brackets are cheap
_AMPLE = 20.0  # a factor of safety past which the figure is of no interest

Enough = Callable[[float, float], bool]  # whether a lower and an upper bound will do


class Subject(NamedTuple):
    """What is analysed: the greatest pressure on a footing or, if the case has none, the factor of safety."""

    case: Case
    strips: tuple[Strip, ...]  # in place of the case's own
    flow: str
    least_pressure: float | None = None  # that must also be carried, where too light a load might fail


@dataclass(frozen=True)
class Limit:
    """What is known of that pressure or factor. Both bounds are 0 if the ground is proved to carry nothing."""

    lower: float | None = None
    upper: float | None = None
    settled: bool = False  # whether it has been refined as far as it will be
    note: str = ""  # why a bound is missing, or 0
    outcome: Bounds | None = None
    skin: float = math.inf  # the factor of safety of a bare face with no cohesion


@dataclass
class Limits:
    tolerance: float
    deadline: float  # by `time.monotonic`
    progress: Progress | None = None
    of_a_pad: bool = False  # whether the tolerance is a pad's
    known: dict[Subject, Limit] = field(default_factory=dict)
    _pads: dict[Subject, PadSearch] = field(default_factory=dict, init=False)

    @property
    def _plane_tolerance(self) -> float:
        return self.tolerance * (_PLANE_SHARE if self.of_a_pad else 1)

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def of(self, subject: Subject) -> Limit:
        return self.known.get(subject) or Limit(note="Time ran out before it was analysed.")

    def glance(self, subject: Subject, title: str) -> None:
        """Find the first bracket, however wide."""
        if subject not in self.known and (self.seconds_left > 0 or not self.known):
            self._analyse(subject, title, lambda lower, upper: True, _FIRST_LOOK)

    def refine(self, subject: Subject, title: str, enough: Enough) -> None:
        """To the tolerance, unless the bounds are enough sooner."""
        limit = self.of(subject)
        if limit.lower is not None and limit.upper is not None and enough(limit.lower, limit.upper):
            return
        if not limit.settled and self.seconds_left > 0:
            self._analyse(subject, title, enough, math.inf)

    def advance(self, subject: Subject, title: str) -> None:
        """Take a pad's bounds one pair of meshes further."""
        if not sliding_pressure(section_of(subject.case), subject.flow):
            self.known[subject] = Limit(0.0, 0.0, settled=True, note=SLIDES)
            return
        if subject not in self._pads:
            self._pads[subject] = PadSearch(
                subject.case, flow=subject.flow, tolerance=self.tolerance, deadline=self.deadline, strips=subject.strips
            )
        found = self._pads[subject]
        if not found.finished:
            found.refine()
        if self.progress:
            self.progress(f"{title}: {so_far(found.stage.lower, 'q_u', found.stage.upper)}", found.progress)
        self.known[subject] = self._of_a_pad(subject, title, found)

    def _of_a_pad(self, subject: Subject, title: str, found: PadSearch) -> Limit:
        outcome = pad_findings(found)
        if outcome.status == "unstable":
            return Limit(0.0, 0.0, True, f"The ground fails under design strengths. {outcome.message}", outcome)
        if found.unbounded():  # a box that we chose may be what carries the load
            note = outcome.message or "Time or memory ran out before the domain held the mechanism."
            return Limit(None, None, True, note, outcome)
        if outcome.lower is None:
            return Limit(None, found.stage.upper, found.finished, outcome.message, outcome)
        limit = Limit(outcome.lower, outcome.upper, found.finished, outcome=outcome)
        if subject.least_pressure is None or subject.least_pressure >= outcome.lower:
            return limit
        if (trench := _as_a_trench(subject)) not in self.known:  # however late it is, since it takes a moment
            self._analyse(trench, title, lambda lower, upper: True, math.inf)
        if self.of(trench).lower:
            return limit
        note = f"The lightest load is not shown to be carried by a trench of this section. {self.of(trench).note}"
        return replace(limit, lower=None, settled=True, note=note)

    def _analyse(self, subject: Subject, title: str, enough: Enough, most_meshes: float) -> None:
        if subject.case.has_pad:
            self.advance(subject, title)
            if math.isinf(most_meshes):
                self.refine(subject, title, enough)
            return
        stopped = False

        def until_enough(stages: Iterator[Stage]) -> Iterator[Stage]:
            nonlocal stopped
            stopped = False  # a larger domain starts afresh
            for count, stage in enumerate(stages, 1):
                yield stage
                bracketed = stage.lower is not None and stage.upper is not None
                if stage.half_width <= self._plane_tolerance or stage.unstable:
                    return
                if count >= most_meshes or (bracketed and enough(stage.lower or 0, stage.upper or 0)):
                    stopped = True
                    return

        analyse = self._capacity if subject.case.footing else self._factor
        limit = analyse(subject, until_enough, partial(self._report, title))
        # An earlier bound is not kept, since a finer mesh may have shown that its domain was too small.
        self.known[subject] = replace(limit, settled=limit.settled or not stopped or limit.upper == 0)
        if stopped and limit.lower is None and math.isinf(most_meshes):  # what was enough has not stood up
            self.refine(subject, title, lambda lower, upper: False)

    def _report(self, title: str, stage: Stage) -> None:
        if self.progress:
            done = min(1.0, self._plane_tolerance / max(stage.half_width, 1e-9))
            self.progress(f"{title}, on {len(stage.ground.area)} elements", done)

    def _capacity(
        self, subject: Subject, until: Callable[[Iterator[Stage]], Iterator[Stage]], report: Callable[[Stage], None]
    ) -> Limit:
        case, flow = subject.case, subject.flow
        if not sliding_pressure(section_of(case), flow):
            return Limit(0.0, 0.0, note=SLIDES)

        def analyse(problem: Problem) -> Iterator[Stage]:
            return until(collapse_bounds(problem, tolerance=self._plane_tolerance))

        found = search(case, analyse, report, flow=flow, budget=Budget(self.seconds_left), strips=subject.strips)
        outcome = findings(Bracket, found, flow, self.tolerance, NO_STRESS_FIELD)
        if outcome.status == "unstable":
            note = SLIDES if only_slides(found) else f"The ground fails under design strengths. {outcome.message}"
            return Limit(0.0, 0.0, note=note, outcome=outcome)
        if outcome.lower is None:
            upper = None if found.unbounded() else found.stage.upper
            return Limit(None, upper, note=outcome.message, outcome=outcome)
        return _for_a_light_load(Limit(outcome.lower, outcome.upper, outcome=outcome), found, subject.least_pressure)

    def _factor(
        self, subject: Subject, until: Callable[[Iterator[Stage]], Iterator[Stage]], report: Callable[[Stage], None]
    ) -> Limit:
        case, flow = subject.case, subject.flow
        section = replace(section_of(case), strips=subject.strips)
        if crumbles := crumbling_crest(section):
            return Limit(0.0, 0.0, note=crumbles)

        def analyse(problem: Problem) -> Iterator[Stage]:
            return until(safety_bounds(problem, tolerance=self._plane_tolerance))

        found = searched_factor(case, analyse, report, flow, self.seconds_left, subject.strips)
        outcome, skin = bracketed_factor(found, flow, self.tolerance), surface_factor(found.stage.ground)
        if outcome.status == "unstable":
            return Limit(0.0, 0.0, note=outcome.message, outcome=outcome)
        lower, upper = outcome.lower, None if found.unbounded() else found.stage.upper
        if "bottom" in found.unbounded() and (deep := deep_clay_factor(section, found.extent)) and found.stage.lower:
            note = f"The clay is taken to go down without end. Firm ground, at {section.key_of('bottom')}, would help."
            return Limit(min(found.stage.lower, deep), min(found.stage.upper or deep, deep), True, note, outcome, skin)
        if found.unbounded() and found.stage.lower and (far := _shaken_into_the_slope(section, flow)):
            note = (
                "Shaken into the slope, the ground only slides ever deeper, and this is a cautious limit to that. "
                f"Firm ground, at {section.key_of('bottom')}, would help."
            )
            return Limit(min(found.stage.lower, far), found.stage.upper, True, note, outcome, skin)
        if upper is None and not found.unbounded() and stands(found.stage.ground, _AMPLE):
            lower, upper = _AMPLE, math.inf
        # A slope with no toe is taken to be as high as is worst.
        endless = long_slope_factor(section, flow)
        lower, upper = (None if bound is None else min(bound, endless) for bound in (lower, upper))
        return Limit(lower, upper, note=outcome.message if lower is None else "", outcome=outcome, skin=skin)


def _as_a_trench(subject: Subject) -> Subject:
    """The strip that has a pad's own section."""
    case, section = subject.case, whole_section_of(subject.case)
    assert case.footing
    place = {} if case.site_coordinates else {"setback": section.corners[0][0]}
    strip = case.footing.model_copy(update={"shape": "strip", "length": None, **place})
    strips = tuple(each for each in subject.strips if not is_between_the_edges(section, each))
    return subject._replace(case=case.model_copy(update={"footing": strip}), strips=strips)


def _shaken_into_the_slope(section: Section, flow: str) -> float:
    """The factor of safety of the level ground far away, if the earthquake points down no face. Otherwise it is 0."""
    into_the_slope = section.kh and all(face.falls * section.kh > 0 for face in section.faces)
    return far_field_factor(section, flow) if into_the_slope else 0.0


def _for_a_light_load(limit: Limit, found: Search, pressure: float | None) -> Limit:
    """A bound on the greatest load does not show that a lesser one is carried: the ground may heave under the footing.

    The loads that are carried are convex, so a stress field at any pressure up to the lightest will do.
    """
    assert limit.lower is not None and found.stage.ground.problem.footing
    if pressure is None or pressure >= limit.lower:
        return limit
    ground, on_top = found.stage.ground, found.stage.ground.problem.footing.standing_water
    midway = (on_top + limit.lower) / 2
    carried = True if midway < pressure and carries(ground, midway) else carries(ground, pressure)
    if carried:
        return limit
    if carried is None:
        return replace(limit, lower=None, note="No stress field was found that carries the lightest load.")
    return replace(limit, lower=0.0, upper=0.0, note=TOO_LIGHT)
