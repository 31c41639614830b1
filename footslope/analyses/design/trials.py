"""The checks that need a limit analysis, each under one arrangement of the loads."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from footslope.analyses.design.arrangements import Arrangement, Line, lines_of, sum_words
from footslope.analyses.design.check import TOO_LIGHT, Check, ratio, resistance_words, subject_words
from footslope.analyses.design.limits import Limit, Subject
from footslope.analyses.design.patterns import Pattern, patterns_of
from footslope.analyses.design.situations import Situation
from footslope.case import Case
from footslope.case.case import without_footing
from footslope.geometry.resolve import whole_section_of
from footslope.geometry.section import Section
from footslope.geometry.standing_water import water_on_top
from footslope.keys.actions import Resultant
from footslope.wording import number


@dataclass(frozen=True, eq=False, kw_only=True)
class Trial:
    """Its resistance is `scale` × (bound − `offset`), from a bound on its subject."""

    kind: Literal["bearing", "slope"]
    situation: Situation
    pattern: Pattern
    subject: Subject
    action: float
    scale: float
    offset: float = 0.0
    arrangement: Arrangement | None = None
    lightest: Arrangement | None = None  # on the same line

    @property
    def title(self) -> str:
        return subject_words(self.kind, self.situation.combination.name)

    def resistance(self, bound: float | None) -> float | None:
        return None if bound is None else self.scale * max(bound - self.offset, 0.0)

    def utilisation(self, bound: float | None) -> float:
        """Infinite if there is no bound."""
        found = ratio(self.action, self.resistance(bound))
        return math.inf if found is None else found

    def with_davis(self) -> "Trial":
        """Davis's strength is not in proportion to tan φ, so a slope is then analysed with its design strengths."""
        if self.kind == "bearing":
            return replace(self, subject=self.subject._replace(flow="davis"))
        soils = {key: getattr(self.situation.ground, key) for key in ("soil", "layers", "regions")}
        return replace(
            self, subject=Subject(self.subject.case.model_copy(update=soils), self.subject.strips, "davis"), scale=1.0
        )

    def as_check(self, limit: Limit) -> Check:
        if limit.note == TOO_LIGHT and self.lightest:
            return replace(self, arrangement=self.lightest, action=self.lightest.load.V, lightest=None).as_check(limit)
        resistance = self.resistance(limit.lower)
        off = f"{self.pattern.note}." if self.pattern.note else ""
        return Check(
            check=self.kind,
            combination=self.situation.combination.name,
            term=self.situation.term,
            factors=(self.arrangement.factors if self.arrangement else {}) | self.pattern.factors,
            force_unit=self.situation.footing.force_unit,
            action=self.action,
            resistance=resistance,
            utilisation=ratio(self.action, resistance),
            least_utilisation=ratio(self.action, self.resistance(limit.upper)),
            note=" ".join(filter(None, [limit.note, off])),
            working=(*self.situation.working, *self._load_words(), *self._resistance_words(limit)),
        )

    def _load_words(self) -> Iterator[str]:
        if self.arrangement:
            yield from load_words(self.arrangement, self.situation)
        if factors := self.pattern.factors:
            yield "On the ground: " + ", ".join(f"{factor:.4g} × {key}" for key, factor in factors.items())

    def _resistance_words(self, limit: Limit) -> Iterator[str]:
        if not limit.lower or limit.upper is None:
            return
        resistance = resistance_words(self.resistance(limit.lower) or 0)
        lower = number(limit.lower, rounding=math.floor)
        bounds = f"at least {lower}"
        if math.isfinite(limit.upper):
            bounds = f"between {lower} and {number(limit.upper, rounding=math.ceil)}"
        if self.kind == "slope" and self.scale == 1:
            yield f"With these strengths, F is {bounds}"
        elif self.kind == "slope":
            yield f"With characteristic strengths, F is {bounds}"
            yield f"With design strengths, F = {lower} / {1 / self.scale:g} = {resistance}"
        else:
            footing = self.situation.footing
            size = f"{footing.area:.5g} m²" if footing.is_pad else f"{footing.width:g} m"
            net = f"({lower} − {self.offset:.4g} of standing water)" if self.offset else lower
            divisor = self.situation.combination.bearing
            over = "" if divisor == 1 else f" / {divisor:g}"
            yield f"Under this line of load, q_u is {bounds} kPa"
            yield f"R = {net} kPa × {size}{over} = {resistance} {footing.force_unit}"


def load_words(arrangement: Arrangement, situation: Situation) -> Iterator[str]:
    load = arrangement.load
    yield sum_words("V", arrangement, situation)
    if load.H:
        yield f"{sum_words('H', arrangement, situation)}, so the load leans at {load.inclination:.3g}°"
    if load.M:
        yield sum_words("M", arrangement, situation) + (f", so e = {load.eccentricity:.3g} m" if load.V > 0 else "")


def along(case: Case, load: Resultant) -> Case:
    """With the footing's load on this line. It is not checked again, since a load that slides is a failed check."""
    line = {"inclination": round(load.inclination, 9) + 0.0, "eccentricity": round(load.eccentricity, 9) + 0.0}
    return case.model_copy(update={"load": case.load.model_copy(update=line)})


def bearing_trials(situation: Situation, arrangements: list[Arrangement], uplift: float) -> Iterator[Trial]:
    """For arrangements that all press down within the base."""
    section, combination = whole_section_of(situation.ground), situation.combination
    assert section.footing
    area, on_top = section.footing.area, water_on_top(section)
    lines: list[Line] = lines_of(arrangements)
    for pattern in patterns_of(situation.ground, combination.surcharge):
        needs_load = uplift or _may_need_a_load(replace(section, strips=pattern.strips))
        for lightest, heaviest in lines:
            least_pressure = on_top + lightest.load.V / area if needs_load else None
            yield Trial(
                kind="bearing",
                situation=situation,
                pattern=pattern,
                subject=Subject(
                    along(pattern.case, heaviest.load), pattern.strips, situation.design.flow, least_pressure
                ),
                action=heaviest.load.V,
                scale=area / combination.bearing,
                offset=on_top,
                arrangement=heaviest,
                lightest=lightest,
            )


def _may_need_a_load(section: Section) -> bool:
    """An unloaded footing on bare ground changes nothing, so the slope's own check has proved the lightest load."""
    assert section.footing
    return bool(section.footing.depth or section.strips or section.inclusions or section.water)


def slope_trials(situation: Situation) -> Iterator[Trial]:
    """There are none on level ground, unless something is built in it."""
    section, flow = whole_section_of(situation.ground), situation.design.flow
    if len(section.surface) == 1 and not (section.structures or section.voids):
        return
    # One divisor on all strengths only divides F, so combinations can share the analysis of the characteristic ones.
    divisor = situation.divisor if flow == "associated" and not section.lines else None
    ground = without_footing(situation.characteristic if divisor else situation.ground)
    for pattern in patterns_of(ground, situation.combination.surcharge):
        yield Trial(
            kind="slope",
            situation=situation,
            pattern=pattern,
            subject=Subject(pattern.case, pattern.strips, flow),
            action=situation.combination.slope,
            scale=1 / (divisor or 1.0),
        )
