"""What `bounds` returns."""

import math
from dataclasses import dataclass
from typing import Any

from footslope.analyses.bracketing import FLOWS, Bounds
from footslope.analyses.finding import Row
from footslope.case import Case
from footslope.formulas.comparison import estimates
from footslope.formulas.estimate import Estimate
from footslope.geometry.grip import sliding_pressure
from footslope.geometry.resolve import section_of, whole_section_of
from footslope.geometry.section import Section
from footslope.geometry.strips import beyond_the_pad
from footslope.keys.soils import dilates_less
from footslope.output.plots.figures import Drawing
from footslope.output.tables import TextRow, TextTable
from footslope.wording import number

LOAD_COLUMNS = ("lower_load", "upper_load")  # of a pad, in JSON and in a study
_SLIDES = 0.99  # of the pressure at which the base gives way


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Bracket(Bounds):
    """What `bounds` returns: lower and upper bounds on q_u, in kPa.

    Attributes:
        lower_load, upper_load: For a pad, the bounds times its area, in kN.
        polygon_sides: For a circle, the sides of the regular polygon that is drawn round it and stands for it.
    """

    ANALYSIS = "bounds"
    QUANTITY = "$q_u$, kPa"
    PICTURES = (*Bounds.PICTURES, "plan", "perspective")
    MAIN_PICTURES = ("mechanism", "plan", "convergence")

    polygon_sides: int | None = None

    @property
    def lower_load(self) -> float | None:
        return self._load(self.lower)

    @property
    def upper_load(self) -> float | None:
        return self._load(self.upper)

    def _load(self, pressure: float | None) -> float | None:
        footing = self.case.footing
        return pressure * footing.area if footing and footing.is_pad and pressure is not None else None

    def answer(self) -> str:
        sliding = sliding_words(self.case, self.upper)
        return self.bracket_words() + self._load_words() + polygon_words(self.polygon_sides) + sliding

    def _load_words(self) -> str:
        if self.lower_load is None or self.upper_load is None:
            return ""
        low, high = number(self.lower_load, rounding=math.floor), number(self.upper_load, rounding=math.ceil)
        return f" That is a load of {low} to {high} kN."

    def bracket_words(self) -> str:
        if self.flow == "associated" and dilates_less(self.case) and self.upper is not None:
            return (
                f"Whatever the dilation, q_u is at most {number(self.upper, rounding=math.ceil)} kPa. "
                f"If the soil had associated flow, q_u would be {self.range_words(' kPa')}."
            )
        return f"With {FLOWS[self.flow]}, q_u is {self.range_words(' kPa')}."

    def in_brief(self) -> str:
        return f"a bracket around {number(self.middle() or 0, 3)} kPa"

    def formulas(self) -> list[Estimate]:
        """For a pad, the main methods. Each is marked if it exceeds the upper bound, where that holds for the soil."""
        if not (self.case.has_pad and self.has_number()):
            return []
        return estimates(self.case, main_only=True, ceiling=self.upper if self.proves_failure else None)

    def tables(self) -> list[TextTable]:
        rows = [
            TextRow((row.name, number(row.q_u), f"{row.q_u / (self.middle() or 1) - 1:+.0%}", row.note))
            for row in self.formulas()
            if row.q_u is not None
        ]
        headings, footnote = ("Method", "q_u, kPa", "Difference", "Note"), "Differences are from the bracket's middle."
        return [TextTable(headings, headings[1:3], rows, (footnote,))] if rows else super().tables()

    def saved_record(self) -> dict[str, Any]:
        return super().saved_record() | self._loads()

    def record(self) -> dict[str, Any]:
        methods = {"methods": [row.record() for row in self.formulas()]} if self.case.has_pad else {}
        return super().record() | methods

    def row(self) -> Row:
        return super().row() | self._loads()

    def _loads(self) -> dict[str, float | None]:
        return {name: getattr(self, name) for name in LOAD_COLUMNS} if self.case.has_pad else {}

    def mesh_words(self) -> str:
        if not self.case.has_pad:
            return super().mesh_words()
        return f"which are tetrahedra; {super().mesh_words()}" if self.history else "in plane strain"

    def analysed_section(self) -> Section:
        """Ground that falls under a pad was analysed without it."""
        if self.case.has_pad and self.status == "unstable" and not self.history:
            return beyond_the_pad(whole_section_of(self.case))
        return whole_section_of(self.case)

    def pictures(self) -> dict[str, Drawing]:
        from footslope.output.plots.sketch import draw_section

        return super().pictures() | {"section": lambda axes: draw_section(axes, whole_section_of(self.case))}


def polygon_words(sides: int | None) -> str:
    return f" The circle is modelled as a regular polygon of {sides} sides, drawn round it." if sides else ""


def sliding_words(case: Case, q_u: float | None) -> str:
    if q_u is None or q_u < _SLIDES * sliding_pressure(section_of(case)):
        return ""
    return f" At load.inclination = {section_of(case).load.inclination:g} the footing simply slides on its base."
