"""The one number that a report leads with, and the table of all the others."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from footslope.analyses.bracketing import FLOWS, Bounds
from footslope.analyses.deep_failure import long_slope_factor
from footslope.analyses.design.check import utilisation_words
from footslope.analyses.design.result import Verification
from footslope.analyses.report.parts import Parts
from footslope.analyses.safety.result import METHODS, Safety
from footslope.case import Case
from footslope.keys.soils import dilates_less, given_soils, stiffness_is_given
from footslope.output.tables import NO_VALUE, TextRow, TextTable
from footslope.wording import number, place

_UNFACTORED = (
    "It is gross and unfactored, so it is no allowable pressure: divide it by a factor of safety, or give [[actions]] "
    "and [design] for a check against a code. It says nothing of settlement."
)


class Headline(NamedTuple):
    figure: str  # a few words, with no more than one number
    basis: str  # what that is
    use: str = ""  # what it may be used for
    alarming: bool = False


def headline(parts: Parts) -> Headline:
    if parts.design:
        return _of_the_design(parts.design)
    if parts.case.footing:
        return _of_the_footing(parts)
    assert parts.slope
    return _of_the_slope(parts.slope)


def _of_the_design(design: Verification) -> Headline:
    if not design.has_number():
        return Headline("No answer", design.message, alarming=True)
    failed = any(check.fails for check in design.checks)
    figure = "The design passes" if design.passes else "The design fails" if failed else "Not proved to pass"
    if design.utilisation is not None:
        figure += f": utilisation {utilisation_words(design.utilisation)}"
    if not (design.passes and design.governing):
        return Headline(figure, design.verdict(), design.not_checked, alarming=True)
    code = {"own": "your combinations", "global": "the global factors of safety"}.get(design.code, design.code)
    basis = f"Every check below is proved to pass {code}. The worst is that of {design.governing.title}."
    return Headline(figure, " ".join([basis, *design.remarks]), design.not_checked)


def _of_the_slope(slope: Safety) -> Headline:
    if slope.lower is None or slope.upper is None:
        return Headline("Unstable" if slope.status == "unstable" else "No answer", slope.message, alarming=True)
    if slope.upper < 1 and slope.proves_failure:
        figure = f"The slope fails: factor of safety at most {number(slope.upper, 3, math.ceil)}"
        return Headline(figure, "A mechanism proves it, whatever the soil's dilation.", alarming=True)
    basis = "It is a lower bound, proved for slips of any shape"
    if dilates_less(slope.case):
        davis = " with Davis's reduced strength, and so a cautious estimate for this soil"
        basis += davis if slope.flow == "davis" else " in soil with ψ = φ. With less dilation it can be lower"
    use = "Compare it with the factor on strength that your code asks of a slope. No partial factor has been applied."
    if slope.lower < 1:
        use = "It is below 1, so the slope is not shown to stand."
    figure = f"Factor of safety: at least {number(slope.lower, 3, math.floor)}"
    return Headline(figure, f"{basis}.{_in_which_term(slope.case)}", use, alarming=slope.lower < 1)


def _of_the_footing(parts: Parts) -> Headline:
    for found in filter(None, [parts.bracket, parts.peak]):
        if found.status == "unstable" and (not isinstance(found, Bounds) or found.proves_failure):
            return Headline("Unstable: the ground fails before the footing is loaded", found.message, alarming=True)
    if parts.slope and parts.slope.proves_failure and (parts.slope.upper or 1) < 1:
        use = "The ground must stand before the footing is built, so rely on none of the pressures below."
        return _of_the_slope(parts.slope)._replace(use=use)

    term = _in_which_term(parts.case)
    if (pressure := _pressure_to_use(parts)) is not None:
        figure = f"{number(pressure, rounding=math.floor)} kPa"
        if not dilates_less(parts.case):
            basis = f"It is a lower bound: the ground as modelled is proved to carry it.{term}"
            return Headline(f"Ultimate bearing pressure: at least {figure}", basis, _UNFACTORED)
        basis = f"It is a cautious estimate for ψ < φ, from Davis's reduced strength, and is not proved.{term}"
        return Headline(f"Ultimate bearing pressure: {figure}", basis, _UNFACTORED)
    is_round = parts.case.footing and parts.case.footing.shape in ("circle", "ring")
    if is_round and parts.peak and parts.peak.q_u is not None:
        basis = f"It is the peak of finite elements, and is not proved: there is no lower bound.{term}"
        return Headline(f"Ultimate bearing pressure: about {number(parts.peak.q_u, 3)} kPa", basis, _UNFACTORED)
    if parts.main.has_number() or (parts.bracket and parts.bracket.status == "unstable"):
        basis = "Davis's reduced strength gives no cautious value, so none of the pressures below is fit for design."
        return Headline("No bearing pressure can be relied on", basis, "The warnings say what to do.", alarming=True)
    return Headline("No answer: the analysis did not converge", parts.main.message, alarming=True)


def _pressure_to_use(parts: Parts) -> float | None:
    """The lower bound or, for soil with ψ < φ, that with Davis's strength, unless the peak is less."""
    peak, weaker = parts.peak, dilates_less(parts.case)
    brackets = [each for each in (parts.bracket, parts.davis) if each and (each.flow == "davis" or not weaker)]
    lower = next((each.lower for each in brackets if each.lower), peak.cautious if peak else None)
    return min(lower, peak.q_u) if lower and weaker and peak and peak.q_u else lower or None


def _in_which_term(case: Case) -> str:
    """A sentence, if a soil has two strengths."""
    if not any(soil.su is not None and soil.phi for soil in given_soils(case).values()):
        return ""
    return f" It is for the {case.term} term only."


def other_results(parts: Parts) -> TextTable:
    rows = [*_on_the_slope(parts), *_on_the_footing(parts)]
    heading = "Unfactored result" if parts.design else "Result"
    if _in_which_term(parts.case):
        heading += f", {parts.case.term} term"
    return TextTable((heading, "Value", "What it is"), ("Value",), [TextRow(row) for row in rows])


def _on_the_slope(parts: Parts) -> Iterator[tuple[str, str, str]]:
    slope, name = parts.slope, "F of the slope alone"
    if slope is None:
        yield name, NO_VALUE, parts.left_out.get("slope", "")
        return
    if not slope.has_number():
        limit = long_slope_factor(slope.analysed_section(), slope.flow)
        if math.isfinite(limit):
            meaning = "The slope has no toe, so cohesion counts for nothing. For a real one, give slope.height"
            yield name, f"at most {number(limit, 3, math.ceil)}", meaning
        else:
            yield name, NO_VALUE, slope.verdict()
        return
    yield name, _range(slope), f"Bounds on the factor of safety, with {FLOWS[slope.flow]}"
    if circles := [circle for circle in slope.methods if circle.factor]:
        deep = f", at least {place(slope.min_depth)} m deep" if slope.min_depth else ""
        methods = " and ".join(METHODS[circle.name] for circle in circles)
        values = " and ".join(number(circle.factor or 0, 3) for circle in circles)
        yield f"F of slip circles{deep}", values, f"By {methods}, as a cross-check. {circles[0].note}".strip(". ")


def _on_the_footing(parts: Parts) -> Iterator[tuple[str, str, str]]:
    peak, footing, weaker = parts.peak, parts.case.footing, dilates_less(parts.case)
    if "bracket" in parts.left_out:
        yield "q_u", NO_VALUE, parts.left_out["bracket"]
    for bracket in filter(None, [parts.bracket, parts.davis]):
        if not bracket.has_number():
            yield "q_u by limit analysis", NO_VALUE, bracket.verdict()
        elif not weaker:
            yield "q_u by limit analysis", f"{_range(bracket)} kPa", "Both bounds are proved"
        elif bracket.flow == "davis":
            yield "q_u with Davis's strength", f"{_range(bracket)} kPa", "A cautious estimate"
        else:
            yield "q_u if ψ were φ", f"{_range(bracket)} kPa", "This soil is proved to carry no more than the higher"
    if peak and peak.q_u is None:
        yield "q_u by finite elements", NO_VALUE, peak.message
    elif peak and peak.q_u is not None:
        yield "q_u by finite elements", f"{number(peak.q_u)} kPa", "The peak of the load-settlement curve: an estimate"
        if weaker and peak.cautious:
            yield (
                "Cautious q_u",
                f"{number(peak.cautious, rounding=math.floor)} kPa",
                "From a rough analysis with Davis's strength; not proved",
            )
        if peak.settlement is not None and stiffness_is_given(parts.case):
            yield "Settlement at that peak", f"{number(1000 * peak.settlement, 2)} mm", "No check of serviceability"
    if footing and (pressure := _pressure_to_use(parts)) and not parts.design and not headline(parts).alarming:
        load = number(footing.area * pressure, rounding=math.floor)
        meaning = (
            f"The pressure at the head of this report, times the footing's {'area' if footing.is_pad else 'width'}"
        )
        yield "Ultimate load", f"{load} {footing.force_unit}", meaning


def _range(found: Bounds) -> str:
    """Rounded outwards."""
    return f"{number(found.lower or 0, rounding=math.floor)} to {number(found.upper or 0, rounding=math.ceil)}"
