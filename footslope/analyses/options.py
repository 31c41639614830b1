"""The options of analyses. Each is stated once, for Python, the command line and studies alike."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from numbers import Real
from typing import Any

from footslope.case import Case
from footslope.case.rules import check_carried
from footslope.errors import InputError, suggestion
from footslope.geometry.round_footing import lopsided

Progress = Callable[[str, float], None]  # a line of text, and the fraction done
Options = dict[str, Any]


@dataclass(frozen=True)
class Option:
    """Its default is that in the signature of the analysis."""

    name: str
    kind: Any  # the type that the command line reads
    metavar: str
    help: str
    checked: Callable[[Any], Any] = lambda value: value  # raises InputError, or gives the value in its plain form


def choice(name: str, choices: Collection[str], help: str) -> Option:
    return Option(name, str, "|".join(choices), help, lambda value: check_choice(name, value, choices))


def quantity(name: str, least: float, most: float, meaning: str, metavar: str, help: str) -> Option:
    return Option(name, float, metavar, help, lambda value: check_number(name, value, least, most, meaning))


def flag(name: str, help: str) -> Option:
    return Option(name, bool, "", help)


def check_choice(name: str, value: object, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} = {value!r} is not allowed. {suggestion(str(value), choices)}")
    return value


def check_number(name: str, value: object, least: float, most: float, meaning: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= float(value) <= most:
        raise InputError(f"{name} = {value!r} is not allowed: give {meaning}, from {least:g} to {most:g}.")
    return float(value)


class LeftOut(float):
    """A default that can be told from the same number when it is given, since a pad may have another."""

    def __repr__(self) -> str:
        return f"{self:g}"


USUAL_TOLERANCE, USUAL_TIME = LeftOut(0.01), LeftOut(120)
GREATEST_PRESSURE = 1e7  # kPa

QUALITY = choice("quality", ("draft", "normal", "fine"), "How fine the elasto-plastic mesh is.")
FLOW = choice("flow", ("associated", "davis"), "davis reduces the strength of soil whose psi is below phi.")
TOLERANCE = quantity(
    "tolerance",
    0.0005,
    0.5,
    "the half-width as a fraction",
    "FRACTION",
    "The half-width to reach, (upper − lower)/(upper + lower).",
)
TIME_LIMIT = quantity(
    "time_limit", 0.1, 86400, "seconds", "SECONDS", "Stop refining after this long, with the best bracket so far."
)


def check_is_case(case: object, analysis: str) -> None:
    if not isinstance(case, Case):
        raise InputError(f"{analysis} needs a Case, not a {type(case).__name__}. Read a case file with footslope.load.")


def check_footing(case: Case, analysis: str, shapes: str = "strip") -> None:
    """That there is one, of one of these shapes, and that its actions neither slide nor tip it.

    An analysis that takes no square is in two dimensions, and so takes a circle only if all is axisymmetric.
    """
    if case.footing is None:
        raise InputError(f"[footing] is missing: {analysis} needs at least footing.width.")
    shape, taken = case.footing.shape, shapes.split()
    obstacles = lopsided(case) if shape == "circle" and shape in taken and "square" not in taken else []
    if shape not in taken or obstacles:
        refusal = f'footing.shape = "{shape}" is not supported by {analysis}'
        if shape == "ring":
            raise InputError(f"{refusal}. A ring has no bounds: use solve alone.")
        beside = f" together with {' or '.join(obstacles)}" if obstacles else ""
        raise InputError(
            f"{refusal}{beside}, since its finite elements are in two dimensions. Use bounds or design, which analyse "
            "a pad in three, or compare, whose formulas have shape factors. For a long footing of this width, give "
            'footing.shape = "strip" and no footing.length.'
        )
    check_carried(case)
