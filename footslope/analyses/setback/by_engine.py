"""The least setback by finite elements."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from analytical import prandtl
from footslope.analyses.earthquake import BOTH_WAYS
from footslope.analyses.options import Progress
from footslope.analyses.setback.result import NEARLY_LEVEL, Setback, Status, answered, least_setback
from footslope.case import Case
from footslope.errors import InputError
from footslope.formulas.plain_site import PlainSite
from footslope.geometry.placing import Overhang
from footslope.geometry.polylines import Face, relief
from footslope.geometry.resolve import section_of
from footslope.geometry.surroundings import Clash
from footslope.keys.soils import all_soils, dilates_less
from footslope.notes import Note, code_of, one_of_each
from footslope.readers.units import Metres
from footslope.wording import number, place

if TYPE_CHECKING:
    from footslope.analyses.solve.result import Result

_EXPECTED_POSITIONS = 14
_DRAFT_SCATTER = 0.012  # of a draft's q_u over that on level ground, from the same ratio at a finer quality
_PROVED_BY_A_DRAFT = 0.9  # about its cautious value, over q_u
_STEP_PAST = 0.05  # widths, in looking for room for the footing
# Which way is the worse may change from one position to the next.
_EITHER_WAY = Note(BOTH_WAYS, "load.kh was tried both ways at each position, and the worse counts.", "load.kh")


def moved(site: PlainSite, distance: float) -> Case:
    """The case with its footing moved, and the same room behind it."""
    if site.case.site_coordinates:
        return site.case.with_values({"footing.centre": Metres(_centre(site, distance))})
    right = site.case.domain.right
    return site.case.with_values(
        {"footing.setback": distance, "domain.right": right and right + distance - site.footing.setback}
    )


class _NoAnswer(Exception):
    def __init__(self, status: Status, message: str) -> None:
        super().__init__(message)
        self.status = status


class _Trials:
    """The analyses of one search, and what they warned of."""

    def __init__(self, site: PlainSite, quality: str, progress: Progress | None) -> None:
        self._site, self._quality, self._progress = site, quality, progress
        self.known: dict[float, float] = {}  # q_u by setback, at the quality that was asked for
        self._drafts: dict[float, Result | None] = {}
        self.warnings: list[str] = []
        case = site.case
        # With psi < phi, or around members, a draft scatters too much to settle anything.
        has_members = case.reinforcement or case.structures or case.voids
        self.drafts_help = not (quality == "draft" or dilates_less(case) or has_members or case.site_coordinates)

    @property
    def positions(self) -> list[float]:
        return list(self.known.keys() | self._drafts.keys())

    def capacity(self, distance: float) -> float:
        site = self._site
        if distance not in self.known:
            try:
                free = _first_free(site, distance, self.warnings)
                where = f"at a setback of {distance:.3g} m"
                q_u = self.capacity(free) if free > distance else self.solved(moved(site, distance), where)
            except Overhang as error:
                if not site.case.site_coordinates:
                    raise
                q_u = 0.0
                text = f"A position that is too uneven counts as carrying nothing. {error}"
                self.warnings.append(Note("uneven", text))
            self.known[distance] = q_u
        return self.known[distance]

    def against_target(self, distance: float, target: float) -> float:
        """q_u, from a draft only if that one's bounds prove on which side of the target it lies."""
        draft = self.draft(distance)
        if not (draft and draft.q_u and draft.cautious and draft.ceiling):
            return self.capacity(distance)
        proved = target <= draft.cautious or max(draft.ceiling, draft.q_u) < target
        return draft.q_u if proved else self.capacity(distance)

    def against_level(self, distance: float, level: float) -> float:
        """q_u, from a draft if that is clearly level or clearly not. Most of a draft's error is the same everywhere."""
        draft = self.draft(distance)
        if draft and draft.q_u and self._level_draft and self._level_draft.q_u:
            share = draft.q_u / self._level_draft.q_u
            if abs(share - NEARLY_LEVEL) > _DRAFT_SCATTER:
                return share * level
        return self.capacity(distance)

    def draft(self, distance: float) -> "Result | None":
        """None if it would be of no use."""
        if distance in self.known or not self.drafts_help:
            return None
        if distance not in self._drafts:
            case, where = moved(self._site, distance), f"at a setback of {distance:.3g} m"
            self._drafts[distance] = self._result(case, where, "draft")
        return self._drafts[distance]

    @cached_property
    def _level_draft(self) -> "Result":
        return self._result(_levelled(self._site), "on level ground", "draft")

    def solved(self, case: Case, where: str) -> float:
        result = self._result(case, where, self._quality)
        if result.q_u is None:
            raise _NoAnswer("not_converged", f"the analysis {where} did not converge. {result.message}")
        return result.q_u

    def _result(self, case: Case, where: str, quality: str) -> "Result":
        from footslope.analyses.remarks import COARSE_MESH
        from footslope.analyses.solve.run import solve

        if self._progress:
            self._progress(f"Solving {where}", min(len(self.positions) / _EXPECTED_POSITIONS, 0.95))
        result = solve(case, quality=quality)
        if result.status == "unstable":
            raise _NoAnswer("unstable", f"the ground fails before the footing is loaded. {result.message}")
        for warning in result.warnings:
            if quality == self._quality or warning != COARSE_MESH:
                self.warnings.append(_EITHER_WAY if code_of(warning) == BOTH_WAYS else warning)
        return result


def by_engine(site: PlainSite, target: float, quality: str, progress: Progress | None) -> Setback:
    trials = _Trials(site, quality, progress)
    capacity, warnings, along_ground = trials.capacity, trials.warnings, site.case.site_coordinates
    against_target = partial(trials.against_target, target=target)

    def is_beyond(distance: float) -> bool:
        nearly_level = trials.against_level(distance, level) >= NEARLY_LEVEL * level
        return nearly_level and (target > level or against_target(distance) >= target)

    try:
        against_target(0.0)  # first, since it shows whether the slope stands at all
        if along_ground:  # which need not be level anywhere, so the furthest position stands in
            level = capacity(far := _furthest(site, capacity))
        else:
            level = trials.solved(_levelled(site), "on level ground")
            trials.drafts_help &= not _PROVED_BY_A_DRAFT * level < target <= level
            far = _beyond_the_slope(site, is_beyond, max(NEARLY_LEVEL * level, target if target <= level else 0))
        positions = [*np.linspace(0, far, 7).tolist(), *(each for each in _likely_dips(site) if 0 < each < far)]
        step = max(far / 100, site.width / 20)
        least = None
        if target <= level:
            least = least_setback(capacity, target, [*positions, *trials.positions], step, against_target)
        against_level = partial(trials.against_level, level=level)
        clear = least_setback(capacity, NEARLY_LEVEL * level, [*positions, *trials.positions], 4 * step, against_level)
        if least is not None:  # that second search may have come upon a dip
            least = least_setback(capacity, target, trials.positions, step, against_target)
            least = _first_free(site, least, warnings)
    except _NoAnswer as failure:
        return Setback(status=failure.status, method="solve", target=target, message=f"No setback: {failure}".strip())
    reference = "its value at the furthest position" if along_ground else "the level-ground value"
    sampling = Note(
        "sampled",
        f"The setback is found to within {number(step, 2)} m from {len(trials.positions)} positions, and a narrow "
        "dip in capacity could lie between them. The slope is taken not to matter once q_u is within "
        f"{1 - NEARLY_LEVEL:.0%} of {reference}.",
    )
    if dilates_less(site.case):
        text = "The search goes by q_u, and not by the cautious value, which solve gives at that setback."
        warnings.append(Note("not_cautious", text))
    if site.case.reinforcement:
        text = "The reinforcement stays where it is as the footing moves, so q_u may fall again beyond its reach."
        warnings.append(Note("reinforcement_stays", text, "reinforcement"))
    answer = answered("solve", target, least, clear, level, (*one_of_each(warnings), sampling))
    return replace(answer, message=_along_ground(site, answer, trials.known, far)) if along_ground else answer


def _first_free(site: PlainSite, distance: float, warnings: list[str]) -> float:
    """The setback itself or, if something is in the footing's way there, the next one back that is clear of it."""
    while True:
        try:
            moved(site, distance)
        except Clash as clash:
            warnings.append(Note("no_room", f"Positions with no room for the footing are passed over. {clash}"))
            distance += _STEP_PAST * site.width
        else:
            return distance


def _setback_of(site: PlainSite, x: float) -> float:
    """How far behind the crest a place is."""
    if not site.case.site_coordinates:
        return x
    face = _face(site.case)
    return (face.crest[0] - x) * face.falls


def _likely_dips(site: PlainSite) -> list[float]:
    """The setbacks that put the footing's centre over a void, which evenly spread positions could miss."""
    return [_setback_of(site, void.polygon.centroid.x) - site.width / 2 for void in section_of(site.case).voids]


def _past_the_inclusions(site: PlainSite) -> float:
    return max([0.0, *(_setback_of(site, x) for x, _ in section_of(site.case).inclusions)])


def _face(case: Case) -> Face:
    if face := section_of(case).nearest_face:
        return face
    raise InputError("The ground is level, so there is no crest to stand back from.")


def _centre(site: PlainSite, distance: float) -> float:
    face = _face(site.case)
    return face.crest[0] - face.falls * (distance + site.width / 2)


def _furthest(site: PlainSite, capacity: Callable[[float], float]) -> float:
    """The setback at which q_u has stopped rising, or at which the ground behind the crest gives out."""
    section, face = section_of(site.case), _face(site.case)

    def behind(x: float) -> float:
        return (face.crest[0] - x) * face.falls

    # Beyond half-way to the crest of a face that falls the other way, that one is the nearer.
    rooms = [
        behind(other.toe[0]) - site.width if other.falls == face.falls else (behind(other.crest[0]) - site.width) / 2
        for other in section.faces
        if other != face and behind(other.crest[0]) >= 0
    ]
    # A side on rollers would prop the footing.
    side = behind(section.limits.left if face.falls > 0 else section.limits.right) - site.width
    room = max(min([side - min(_first_reach(site, 0), side / 2), *rooms]), 0)
    far = min(_first_reach(site, face.height) + _past_the_inclusions(site), room)
    for _ in range(4):
        near, far = far, min(1.5 * far, room)
        if capacity(near) >= NEARLY_LEVEL * capacity(far):
            break
    return far


def _along_ground(site: PlainSite, answer: Setback, known: dict[float, float], far: float) -> str:
    face = _face(site.case)
    way = f"to the {'left' if face.falls > 0 else 'right'} of the crest at {place(*face.crest)}"
    if answer.setback is None:
        best = max(known, key=known.__getitem__)
        verdict = (
            f"There is no setback beyond which every position carries {answer.target:g} kPa. The best that was "
            f"tried, {number(best, 3)} m {way}, carries {number(known[best])} kPa."
        )
    else:
        verdict = (
            f"A setback of {number(answer.setback, 3, math.ceil)} m or more, {way}, carries {answer.target:g} kPa: "
            f"the footing's centre is then at x = {place(_centre(site, answer.setback))} m."
        )
    return (
        f"{verdict} Positions were tried by finite elements as far as {number(far, 3)} m, where q_u is "
        f"{number(known[far])} kPa. No factor of safety is included."
    )


def _first_reach(site: PlainSite, height: float) -> float:
    phi = max(soil.phi for soil in all_soils(site.case))
    return max(float(prandtl.mechanism_length(phi)) * site.width, 2 * site.width, min(height, 10 * site.width))


def _last_feature(case: Case) -> float:
    """The x from which the ground, the water and the surcharge no longer change."""
    lines = (case.slope and case.slope.profile, case.water and case.water.table)
    ends = [x for each in case.surcharges for x in (each.start, each.end)]
    return max(case.load.surcharge_setback, *ends, *(line[-1][0] if line else 0.0 for line in lines))


def _levelled(site: PlainSite) -> Case:
    """The ground far behind the crest, carried on in both directions."""
    case = site.case
    level = case.slope.profile[-1][1] if case.slope and case.slope.profile else 0.0
    values: dict[str, object] = {
        "slope": {"profile": [[-site.width, level], [0, level]]} if level else None,
        "footing.setback": 0,
        "load.surcharge_setback": 0,
        **dict.fromkeys(["surcharges", "reinforcement", "structures", "voids"]),
        "domain": {"depth": case.domain.depth},
    }
    if case.water and case.water.table:
        values["water"] = {"depth": -case.water.table[-1][1], "ponded": case.water.ponded}
    return case.with_values(values)


def _beyond_the_slope(site: PlainSite, carries: Callable[[float], bool], required: float) -> float:
    """A setback that `carries` the `required` pressure, as does one half as far again."""
    height = (
        relief(section_of(site.case).surface) if "profile" in site.features and not site.angle else site.height or 0
    )
    far = _first_reach(site, height) + max(_last_feature(site.case), _past_the_inclusions(site))
    for _ in range(6):
        if carries(far) and carries(1.5 * far):
            return far
        far *= 1.5
    raise _NoAnswer(
        "not_converged",
        f"q_u had not settled above {number(required)} kPa by a setback of {number(far / 1.5, 3)} m. "
        "A target this near the level-ground value needs a finer quality.",
    )
