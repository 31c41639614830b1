"""What `solve` returns."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

import numpy as np

from footslope.analyses.bounds.result import Bracket, sliding_words
from footslope.analyses.bracketing import FLOWS
from footslope.analyses.earthquake import severity
from footslope.analyses.finding import Row
from footslope.analyses.outcome import Outcome
from footslope.analyses.reinforcement import Collapse
from footslope.analyses.solve.side_by_side import Capacity, bars, table_of
from footslope.case import Case
from footslope.keys.soils import dilates_less, stiffness_is_given
from footslope.output.json_records import Numbers
from footslope.output.plots.figures import Drawing
from footslope.output.saved_folder import NumberSheet
from footslope.output.tables import TextTable
from footslope.wording import number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

AGREEMENT = 0.02  # how far outside the pilot's bounds a peak may lie
TRIAL_COLUMNS = {"scatter": "float", "trials": "string"}  # in a study with mesh.trials


@dataclass(frozen=True, eq=False)
class Curve:
    """Load against settlement, from the moment that the footing begins to move."""

    settlement: Numbers
    pressure: Numbers


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Collapse):
    """What `solve` returns: an elasto-plastic analysis to the first peak.

    `q_u` is the gross, total-stress, unfactored ultimate vertical load over the base area, and includes whatever the
    footing weighs. It is None unless `status` is "peak" or "plateau". For a strip, `ceiling` is an upper bound with
    associated flow, and `cautious` is the lower bound with Davis's strength, or q_u if that is less.

    With `mesh.trials`, `trials` has the peak on each mesh, or None where it reached none. `q_u` is their mean, and
    `scatter` their standard deviation over it. The curve and the fields are those of the trial nearest to the mean.

    Attributes:
        quality: As asked.
        settlement: At q_u, m.
        curve: Arrays of `settlement` in m and `pressure` in kPa.
        equilibrium_error, yield_error: Relative errors.
        plastic_points: Rows of x and y, where the soil is at its strength.
        bracket: What `bounds` gives, if that was asked for.
    """

    ANALYSIS = "solve"
    COLUMNS = ("q_u", "settlement", "cautious", "ceiling")
    ANSWERS = ("q_u", "settlement")
    NEVER_NEGATIVE = ("q_u", "ceiling", "scatter")
    PICTURES = (
        *("section", "comparison", "curve", "mechanism", "deformed_mesh", "plastic_points"),
        *("reinforcement", "stress", "utilisation", "mesh"),
    )
    MAIN_PICTURES = ("mechanism", "curve")
    SHEETS = ("curve",)
    ARRAYS: ClassVar[Mapping[str, int]] = {"plastic_points": 2}
    PARTS: ClassVar[Mapping[str, type[Outcome]]] = {"bracket": Bracket}

    status: Literal["peak", "plateau", "unstable", "not_converged"]
    quality: str
    q_u: float | None = None
    cautious: float | None = None
    ceiling: float | None = None
    settlement: float | None = None
    curve: Curve = field(default_factory=lambda: Curve(np.empty(0), np.empty(0)))
    equilibrium_error: float | None = None
    yield_error: float | None = None
    plastic_points: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))
    bracket: Bracket | None = None
    trials: tuple[float | None, ...] | None = None
    scatter: float | None = None

    def excess_over_ceiling(self) -> float | None:
        """The share by which q_u exceeds its ceiling, if that is more than a sound mesh allows."""
        if self.q_u and self.ceiling and self.q_u > (1 + AGREEMENT) * self.ceiling:
            return self.q_u / self.ceiling - 1
        return None

    def answered(self) -> bool:
        # A mechanism proves that the ground fails, whatever the load-settlement curve did.
        disproved = self.bracket and self.bracket.status == "unstable" and self.bracket.proves_failure
        return self.has_number() and not disproved

    def answer(self) -> str:
        assert self.q_u is not None and self.settlement is not None
        ending = "peaks" if self.status == "peak" else "levels off"
        if stiffness_is_given(self.case):
            ending += f" at a settlement of {number(1000 * self.settlement, 2)} mm"
        return (
            f"The footing fails at q_u = {number(self.q_u)} kPa, a load of {_force(self.case, self.q_u)}."
            f"{self._of_the_trials()} The curve {ending}.{sliding_words(self.case, self.q_u)}"
        )

    def _of_the_trials(self) -> str:
        if self.trials is None or self.scatter is None:
            return ""
        peaks = [q_u for q_u in self.trials if q_u is not None]
        return (
            f" That is the mean of {len(peaks)} meshes, from {number(min(peaks))} to {number(max(peaks))} kPa, with a "
            f"scatter of {self.scatter:.1%}."
        )

    def verdict(self) -> str:
        main = super().verdict() + self._cautious_and_ceiling() + self._just_above_the_ceiling()
        if self.bracket and not self.status == self.bracket.status == "unstable":
            return f"{main} {_beside_the_peak(self.bracket, self.q_u)}"
        return main

    def _cautious_and_ceiling(self) -> str:
        if self.ceiling is None:
            return ""
        ceiling = f"{number(self.ceiling, rounding=math.ceil)} kPa"
        if self.excess_over_ceiling():
            return (
                f" That cannot be right: the mesh is too coarse, and the ceiling, {ceiling}, is a proved upper bound."
            )
        if self.cautious is None:
            return (
                " There is no cautious value, and q_u is not one to design with: the warning gives the next step. The "
                f"ceiling, {ceiling}, is a proved upper bound for any dilation."
            )
        cautious = f"{number(self.cautious, rounding=math.floor)} kPa"
        if not dilates_less(self.case):
            return f" It is proved to carry the cautious value, {cautious}, and no more than the ceiling, {ceiling}."
        return (
            f" The cautious value to design with, {cautious}, is what the soil carries with Davis's reduced strength, "
            f"or q_u if that is less, and is not proved. The ceiling, {ceiling}, is a proved upper bound for any "
            "dilation."
        )

    def _just_above_the_ceiling(self) -> str:
        if not (self.q_u and self.ceiling) or self.q_u <= 1.001 * self.ceiling or self.excess_over_ceiling():
            return ""
        return f" q_u is {self.q_u / self.ceiling - 1:.1%} above it, by the error of its mesh."

    def middle(self) -> float | None:
        return self.q_u

    def in_brief(self) -> str:
        return f"q_u = {number(self.q_u or 0, 3)} kPa"

    def covering(self, other: Self) -> Self:
        """With a cautious value, a ceiling and a bracket that hold for the weaker of two cases, whichever that is."""
        result = self
        if self.ceiling and other.ceiling:
            cautious = None if self.cautious is None or other.cautious is None else min(self.cautious, other.cautious)
            result = replace(result, cautious=cautious, ceiling=min(self.ceiling, other.ceiling))
        if self.bracket and other.bracket:
            worse, better = sorted([self.bracket, other.bracket], key=severity)
            result = replace(result, bracket=worse.covering(better))
        return result

    def capacities(self) -> list[Capacity]:
        """The peak, its bracket if it has one, and the main analytical methods."""
        return list(self._capacities)

    @cached_property
    def _capacities(self) -> list[Capacity]:
        from footslope.formulas.comparison import estimates

        rows = [Capacity("peak", "finite elements", self.q_u, self.status.replace("_", " "))]
        weaker = dilates_less(self.case)
        if self.ceiling is not None:
            basis = "Davis's strength; not proved" if weaker else "proved"
            rows.append(Capacity("lower", "cautious", self.cautious, basis))
            rows.append(Capacity("upper", "ceiling", self.ceiling, "proved"))
        if bracket := self.bracket:
            note = FLOWS[bracket.flow] if bracket.status == "bracketed" else bracket.status.replace("_", " ")
            if not weaker:
                rows.append(Capacity("lower", "lower bound", bracket.lower, note))
            if bracket.proves_failure:
                rows.append(Capacity("upper", "upper bound", bracket.upper, note))
        # The formulas know nothing of the ground's own failure, and their numbers would read as an answer.
        if self.status != "unstable":
            least_upper = min((row.q_u for row in rows if row.kind == "upper" and row.q_u is not None), default=None)
            for method in estimates(self.case, main_only=True, ceiling=least_upper):
                rows.append(Capacity("method", method.name, method.q_u, method.note, method.doubt))
        return [row.beside(self.q_u) for row in rows]

    def tables(self) -> list[TextTable]:
        return [table_of(self.capacities()), *super().tables()]

    def record(self) -> dict[str, Any]:
        methods = [row for row in self.capacities() if row.kind == "method"]
        keys = ("name", "q_u", "difference", "note")
        return self.saved_record() | {"methods": [{key: getattr(row, key) for key in keys} for row in methods]}

    def row(self) -> Row:
        peaks = self.trials and " ".join("none" if q_u is None else f"{q_u:.6g}" for q_u in self.trials)
        return super().row() | {"scatter": self.scatter, "trials": peaks}

    def details(self) -> list[tuple[str, str]]:
        if not self.trials:
            return super().details()
        peaks = ", ".join("no peak" if q_u is None else number(q_u) for q_u in self.trials)
        shown = "; the curve and the pictures are of the one nearest to the mean" if self.has_number() else ""
        return [*super().details(), ("Trials", f"{peaks} (kPa){shown}")]

    def mesh_words(self) -> str:
        return f"{self.quality} quality"

    def errors(self) -> Mapping[str, float | None]:
        return {"equilibrium": self.equilibrium_error, "yield": self.yield_error}

    def pictures(self) -> dict[str, Drawing]:
        from footslope.output.plots import fields, graphs

        pictures, curve = super().pictures(), self.curve
        if self.q_u is not None or (self.bracket and self.bracket.status == "bracketed"):
            capacities = bars(self.capacities())
            if len(capacities) > 1:
                pictures["comparison"] = lambda axes: graphs.draw_comparison(axes, capacities, self.q_u, self._band())
        if len(curve.pressure) > 1:
            peak = None if self.q_u is None or self.settlement is None else (self.settlement, self.q_u)
            pictures["curve"] = lambda axes: self._draw_curve(axes, peak)
        pictures |= fields.field_pictures(self)
        values = self.fields.values if self.fields else {}
        if "mechanism" in pictures and "displacement" in values and values["displacement"].any():
            quoted = len(curve.pressure) and stiffness_is_given(self.case)
            settlement = curve.settlement[curve.pressure.argmax()] if quoted else None
            pictures["deformed_mesh"] = lambda axes: fields.draw_deformed_mesh(axes, self, settlement)
        if values and len(self.plastic_points):
            pictures["plastic_points"] = lambda axes: fields.draw_plastic_points(axes, self, self.plastic_points)
        return {name: pictures[name] for name in self.PICTURES if name in pictures}

    def _draw_curve(self, axes: "Axes", peak: tuple[float, float] | None) -> None:
        from footslope.output.plots import graphs

        status = f"mean of {len(self.trials) - self.trials.count(None)} meshes" if self.trials else self.status
        graphs.draw_curve(axes, self.curve.settlement, self.curve.pressure, peak, status, self._band())
        if not stiffness_is_given(self.case):
            axes.set_xlabel(f"{axes.get_xlabel()}, for the default E: not to be quoted")

    def _band(self) -> tuple[float, float, str] | None:
        """The tightest range that is fit to set beside the peak, and its name."""
        bracket = self.bracket
        if bracket and bracket.lower is not None and bracket.upper is not None and not dilates_less(self.case):
            return bracket.lower, bracket.upper, "between the bounds"
        if self.cautious is None or self.ceiling is None:
            return None
        return self.cautious, self.ceiling, "from cautious to ceiling"

    def sheets(self) -> dict[str, NumberSheet]:
        rows = np.column_stack([self.curve.settlement, self.curve.pressure])
        return {"curve": NumberSheet(("settlement_m", "pressure_kPa"), rows, digits=10)} if len(rows) else {}

    def check(self) -> None:
        super().check()
        if self.curve.settlement.shape != self.curve.pressure.shape:
            raise ValueError("curve does not have one pressure for each settlement")
        if (self.scatter is not None) != bool(self.trials and self.has_number()):
            raise ValueError("scatter and trials do not go together")


def _force(case: Case, pressure: float) -> str:
    footing = case.footing
    assert footing is not None
    if footing.shape == "strip":
        return f"{number(pressure * footing.width)} kN per metre run"
    area = math.pi / 4 * (footing.width**2 - (footing.inner_width or 0) ** 2)
    return f"{number(pressure * area)} kN"


def _beside_the_peak(bracket: Bracket, q_u: float | None) -> str:
    if bracket.status != "bracketed":
        found = "no bracket"
        if bracket.status == "unstable":
            weak = "that Davis's reduced strength cannot hold the ground"
            found = "the ground unstable, so do not rely on it" if bracket.proves_failure else weak
        return f"Limit analysis finds {found}. {bracket.message}".strip()
    return bracket.bracket_words() + (_disagreement(bracket, q_u) if q_u else "")


def _disagreement(bracket: Bracket, q_u: float) -> str:
    """Where the peak lies outside the bracket, by how much, and which of the two to believe."""
    if bracket.upper and q_u > 1.001 * bracket.upper:
        gap, expected = f"{q_u / bracket.upper - 1:.1%} above", bracket.flow == "davis"
    elif bracket.lower and q_u < 0.999 * bracket.lower:
        gap, expected = f"{1 - q_u / bracket.lower:.1%} below", bracket.flow == "associated"
    else:
        return ""
    if expected and dilates_less(bracket.case):
        return f" The finite-element value is {gap} that, as it may be where psi is less than phi."
    return f" The finite-element value is {gap} that: go by the bounds."
