"""The loads under which a pictured mechanism formed, which are not those of the case as it was given."""

from dataclasses import dataclass, replace
from typing import Literal, Self

from footslope.analyses.design.trials import Trial
from footslope.case import Case
from footslope.case.case import without_footing
from footslope.geometry.resolve import whole_section_of
from footslope.geometry.section import Section, Strip
from footslope.geometry.strips import is_between_the_edges

_FAR = 1e12  # m, in place of infinity, which JSON cannot hold


@dataclass(frozen=True, kw_only=True)
class Scene:
    """Sideways loads are positive to the left."""

    term: Literal["long", "short"]
    inclination: float
    eccentricity: float
    kh: float
    kv: float
    strips: tuple[tuple[str, float, float, float, float, float], ...]  # the fields of each `Strip` that is on

    @classmethod
    def of(cls, trial: Trial) -> Self:
        section = whole_section_of(trial.subject.case)
        strips = (each._replace(start=max(each.start, -_FAR), end=min(each.end, _FAR)) for each in trial.subject.strips)
        return cls(
            term=trial.situation.term,
            inclination=section.inclination,
            eccentricity=section.eccentricity,
            kh=section.kh,
            kv=section.load.kv,
            strips=tuple(tuple(each) for each in strips),  # type: ignore[misc]
        )

    def section(self, case: Case, with_footing: bool) -> Section:
        """With the characteristic strengths of its term."""
        case = case.model_copy(update={"term": self.term})
        section = whole_section_of(case if with_footing else without_footing(case))
        sideways = {"inclination": self.inclination, "eccentricity": self.eccentricity, "kh": self.kh, "towards": None}
        load = section.load.model_copy(update=sideways | {"kv": self.kv})
        strips = [Strip(*each) for each in self.strips]
        return replace(section, load=load, strips=[each for each in strips if not is_between_the_edges(section, each)])
