"""One numeric key of a case, which a search turns."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from footslope.analyses.options import Option, check_number
from footslope.case import Case
from footslope.case.case import reading_of
from footslope.errors import InputError, suggestion
from footslope.geometry.resolve import section_of, whole_section_of
from footslope.keys.dotted_keys import overlaid
from footslope.keys.strict_table import shown
from footslope.readers.units import Metres, unit_of

SIZES = {"width": "footing.width", "depth": "footing.depth", "setback": "footing.setback"}
_STEPS = {"kPa": 5.0, "degrees": 3.0, "kN/m³": 1.0, "kN/m": 20.0, "kNm/m": 20.0}  # a first step from nothing, by unit
_STEP_OF_A_RATIO = 0.1
_NOT_BELOW_ZERO = ("footing.setback", "load.kh")  # unless asked: below 0 they mean another question


def _checked_key(key: Any) -> str:
    if not isinstance(key, str):
        raise InputError(f'find = {key!r} is not allowed: give a key of the case, such as "footing.width".')
    return SIZES.get(key, key)


def _checked_range(between: Any) -> tuple[float, float]:
    if not isinstance(between, tuple | list) or len(between) != 2:
        raise InputError(f"between = {between!r} is not allowed: give two numbers, the lower first.")
    low, high = (check_number("between", end, -1e10, 1e10, "two numbers") for end in between)
    if low >= high:
        raise InputError(f"between = {low:g} {high:g} is not allowed: give the lower number first.")
    return low, high


def find_option(help: str) -> Option:
    return Option("find", str, "KEY", help, _checked_key)


BETWEEN = Option("between", tuple[float, float], "LOW HIGH", "The range in which --find searches.", _checked_range)


@dataclass(frozen=True)
class Dial:
    """Values are in the key's own unit, and lengths in m whatever ground.unit is."""

    key: str
    start: float
    step: float  # a first change that should be felt
    low: float
    high: float
    case_at: Callable[[float], Case]  # raises InputError
    whole: bool = False  # whether it counts something

    @property
    def resolution(self) -> float:
        return 1.0 if self.whole else 10.0 ** (math.floor(math.log10(self.step)) - 3 + (self.step < 1 and self.length))

    @property
    def length(self) -> bool:
        return unit_of(self.key) == "m"

    def rounded(self, value: float) -> float:
        """To a value that can be typed again, within the range."""
        return min(max(float(f"{round(value / self.resolution) * self.resolution:.12g}"), self.low), self.high) + 0.0

    def words(self, value: float) -> str:
        return f"{self.key} = {value_words(self.key, value)}"

    def allows(self, value: float) -> bool:
        try:
            self.case_at(value)
        except InputError:
            return False
        return True

    def towards(self, allowed: float, wanted: float) -> float:
        """The value that is wanted or, if the case cannot have that, the nearest to it that it can."""
        wanted = self.rounded(wanted)
        if self.allows(wanted):
            return wanted
        if allowed * wanted < 0 and self.allows(0.0):  # where most keys end
            allowed = 0.0
        while (middle := self.rounded((allowed + wanted) / 2)) not in (allowed, wanted):
            allowed, wanted = (middle, wanted) if self.allows(middle) else (allowed, middle)
        return allowed


def value_words(key: str, value: float) -> str:
    unit = {"degrees": "°", "g": "", "": ""}.get(unit_of(key), f" {unit_of(key)}")
    return f"{value:.12g}{unit}"


def check_searching(find: str | None, **options: Any) -> None:
    for name, value in options.items():
        if find is None and value is not None:
            raise InputError(f"{name} is an option of a search. Give find too, with the key to search for.")


def dial_of(case: Case, key: str, between: tuple[float, float] | None) -> Dial:
    key = _checked_key(key)
    if key == "footing.setback" and case.site_coordinates and case.footing:
        present, case_at = _setback_on_site(case)
    else:
        tables = case.to_dict()
        keys = reading_of(case).keys_for(key, tables)
        overlaid(tables, {keys[0]: 0.0})  # for its message, if there is no such key
        if key == "footing.width" and case.footing and case.footing.shape == "square" and case.footing.length:
            keys = [key, "footing.length"]
        present, case_at = _value_of(case.in_metres, keys[0]), _setter(case, *keys)
    if not (present is None and between) and (isinstance(present, bool) or not isinstance(present, int | float)):
        now = "is not given" if present is None else f"is {shown(present)}"
        raise InputError(f"find = {key!r} needs a number to start from, and that key {now}. Give it one.")

    low, high = _checked_range(between) if between else (-math.inf, math.inf)
    start = (low + high) / 2 if present is None else min(max(present, low), high)
    if not between and key in _NOT_BELOW_ZERO and start >= 0:
        low = 0.0
    step = _first_step(case, key, start)
    whole = isinstance(present, int)
    dial = Dial(key, start, min(step, (high - low) / 4), low, high, case_at, whole)
    if whole:
        dial = replace(dial, step=max(dial.step, 1.0), case_at=lambda value: case_at(round(value)))
    try:
        dial.case_at(start)
    except InputError as error:
        raise InputError(f"The search would start from {dial.words(start)}. {error}") from None
    return dial


def _first_step(case: Case, key: str, start: float) -> float:
    unit = unit_of(key)
    if unit == "m":  # it may be a coordinate, whose size means nothing
        return section_of(case).scale / 2
    if unit == "m/s":
        return start
    return max(0.2 * abs(start), _STEPS.get(unit, _STEP_OF_A_RATIO))


def _setter(case: Case, *keys: str) -> Callable[[float], Case]:
    return lambda value: case.with_values({key: Metres(value) if unit_of(key) == "m" else value for key in keys})


def _value_of(case: Case, key: str) -> Any:
    value: Any = case
    for part in key.split("."):
        if isinstance(value, tuple):
            value = value[int(part)] if int(part) < len(value) else None
        elif value is not None:
            if part not in type(value).model_fields:
                raise InputError(f"{key} is not a known key. {suggestion(part, type(value).model_fields)}")
            value = getattr(value, part)
    return value


def _setback_on_site(case: Case) -> tuple[float, Callable[[float], Case]]:
    """It counts from the crest of the nearest face, and moves footing.centre."""
    section = whole_section_of(case)
    face = section.nearest_face
    if face is None or case.footing is None:
        raise InputError('find = "footing.setback" needs a slope to count from, and this ground is level.')
    crest, half = face.crest[0], case.footing.width / 2
    present = (crest - section.centre) * face.falls - half
    move = _setter(case, "footing.centre")
    return round(present, 9), lambda setback: move(round(crest - face.falls * (setback + half), 9))
