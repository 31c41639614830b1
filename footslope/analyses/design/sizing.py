"""The least width, depth or setback that passes, or the value of any other key at which a design just does."""

import math
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from footslope.analyses.design.formula import annex_d_resistance
from footslope.analyses.design.limits import Limits
from footslope.analyses.design.schedule import KINDS, Schedule
from footslope.analyses.dial import SIZES, Dial
from footslope.analyses.threshold import Threshold, threshold
from footslope.errors import InputError

_SIZES = (*SIZES.values(), "footing.length")  # of which more is safer
_FORMULA_STEPS = 12
_NOTHING = 1e-9  # a utilisation that stands for 0, which has no log


class Sizing(NamedTuple):
    value: float | None
    words: str


def sized(dial: Dial, limits: Limits) -> Sizing:
    # The slope's checks leave out the footing, so they are the same at every value.
    of_the_footing = dial.key.startswith(("footing.", "actions."))
    if of_the_footing:
        slopes = Schedule(dial.case_at(dial.start), limits, ("slope",))
        slopes.settle(bar=1.0)
        if slopes.utilisation() > 1:
            return Sizing(None, f"No {dial.key} will do, since the slope does not pass even without the footing.")
    kinds = ("bearing", "sliding") if of_the_footing else KINDS

    def rough(value: float) -> float:
        schedule = Schedule(dial.case_at(value), limits, kinds)
        schedule.glance()
        return math.log(max(schedule.likely_utilisation(), _NOTHING))

    def fine(value: float) -> float:
        schedule = Schedule(dial.case_at(value), limits, kinds)
        schedule.settle(enough=lambda: _far_from_the_limit(schedule) is not None)
        return math.log(max(_far_from_the_limit(schedule) or schedule.utilisation(), _NOTHING))

    found = threshold(
        dial,
        rough,
        fine,
        limits.tolerance,
        in_time=lambda: limits.seconds_left > 0,
        way=1 if dial.key in _SIZES else None,
        guess=partial(_by_the_formula, dial, limits),
    )
    return Sizing(found.value, _in_words(dial, found) + _on_the_length(dial))


def _far_from_the_limit(schedule: Schedule) -> float | None:
    """The utilisation that a pad would come to, if wide brackets already prove that it fails or has much to spare."""
    if not schedule.case.has_pad:
        return None
    tolerance = schedule.limits.tolerance
    expected = min(schedule.likely_utilisation() * (1 + tolerance), schedule.utilisation())
    fails = any(check.fails for check in schedule.checks())
    has_much_to_spare = schedule.utilisation() <= 1 and expected < 1 - tolerance
    return expected if (fails and expected > 1) or has_much_to_spare else None


def _on_the_length(dial: Dial) -> str:
    """What became of a pad's length as its width changed."""
    footing = dial.case_at(dial.start).footing
    if dial.key != "footing.width" or footing is None or footing.shape not in ("square", "rectangle"):
        return ""
    return " The footing stays square." if footing.shape == "square" else f" Its length stays {footing.length:g} m."


def _by_the_formula(dial: Dial, limits: Limits, measure: float) -> float | None:
    """The size at which the code's formula just passes, once it is scaled to agree with the bounds at the start."""
    if dial.key not in ("footing.width", "footing.length", "footing.depth") or dial.case_at(dial.start).design.passive:  # type: ignore[union-attr]
        return None

    def formula(value: float) -> float:
        with suppress(InputError):
            trials = Schedule(dial.case_at(value), limits, ("bearing",)).trials
            resistances = [(trial.action, annex_d_resistance(trial)) for trial in trials]
            utilisations = [action / resistance if resistance else math.inf for action, resistance in resistances]
            return math.log(max(utilisations, default=math.inf))
        return math.inf

    if math.isinf(error := formula(dial.start) - measure):
        return None
    size = max(dial.start, 2 * dial.step)
    low, high = (dial.start, dial.start + 4 * size) if measure > 0 else (dial.start / 5, dial.start)
    for _ in range(_FORMULA_STEPS):
        middle = (low + high) / 2
        low, high = (middle, high) if formula(middle) > error else (low, middle)
    return high


def _in_words(dial: Dial, found: Threshold) -> str:
    if found.value is None:
        late = "" if found.close else " The search stopped early: a higher time_limit, or a range, may find one."
        return f"No {dial.key} {found.range_words(dial.key)} will do.{late} The rest is for {dial.words(dial.start)}."
    value = dial.words(found.value)
    if not found.close:
        return f"{value} passes, but the search stopped early, so it may have some to spare."
    if not found.crossed:
        return f"{value} passes, at the end of the range that was searched: {found.range_words(dial.key)}."
    if dial.key in _SIZES:
        return f"The least that is proved to pass is {value}."
    return f"The design just passes at {value}."
