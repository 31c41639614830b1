"""The value of a key at which a case just passes.

A measure gives the log of a utilisation, so a value passes if its measure is at most 0. A rough measure, from wide
brackets, finds the place and the gradient. A fine one, from a rigorous bound, then closes in. Only a value that the
fine one has passed is ever returned.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from footslope.analyses.dial import Dial, value_words
from footslope.errors import InputError

Measure = Callable[[float], float]  # infinite where there is no resistance

_NEAR = 0.03  # a rough measure is no better than this
_HOPELESS = 0.15  # a rough measure that no finer mesh would bring down to 0
_WIDENINGS = 8  # each doubles the step
_MOST_ROUGH, _MOST_FINE = 20, 9
_MARGIN = 0.08  # of a bracket: a trial keeps this far from its ends, so that it always shrinks


class Threshold(NamedTuple):
    value: float | None  # the nearest to failure that passes; None if none does
    crossed: bool  # whether a value beyond it fails, or it passes with next to nothing to spare
    close: bool  # whether the search closed in, rather than running out of time or trials
    best: float  # the value that came nearest to passing
    tried: tuple[float, float]  # the range

    def range_words(self, key: str) -> str:
        return f"from {self.tried[0]:.12g} to {value_words(key, self.tried[1])}"


@dataclass
class _Hunt:
    """The trials of one measure, in search of the `goal`. Going the `way`, 1 or −1, is taken to be safer."""

    dial: Dial
    measure: Measure
    way: int
    goal: float = 0.0
    gradient: float | None = None  # of the measure along the key, from elsewhere
    found: dict[float, float] = field(default_factory=dict)
    widenings: int = 0
    stride: float = 0.0  # of the last widening

    def probe(self, value: float) -> float:
        if value not in self.found:
            try:
                self.found[value] = self.measure(value)
            except InputError:  # a case that cannot be analysed does not pass
                if value == self.dial.start:
                    raise
                self.found[value] = math.inf
        return self.found[value]

    def ends(self) -> tuple[float | None, float | None]:
        """The passing value that is furthest from safety, and the next beyond it or, if none passes, the safest."""
        values = sorted(self.found, key=lambda value: self.way * value)
        passing = next((value for value in values if self.found[value] <= 0), None)
        failing = values if passing is None else values[: values.index(passing)]
        return passing, failing[-1] if failing else None

    def slope(self) -> float | None:
        """Between the two trials that came nearest, if it falls the safe way."""
        nearest = sorted((each for each in self.found.items() if math.isfinite(each[1])), key=lambda e: abs(e[1]))[:2]
        if len(nearest) == 2 and (self.gradient is None or abs(nearest[0][1] - nearest[1][1]) > _NEAR / 2):
            (x0, y0), (x1, y1) = nearest
            if self.way * (y1 - y0) / (x1 - x0) < 0:
                return (y1 - y0) / (x1 - x0)
        return self.gradient

    def aim(self, value: float) -> float | None:
        """Where the goal should lie, as seen from a trial."""
        slope, measure = self.slope(), self.found[value]
        return value + (self.goal - measure) / slope if slope and math.isfinite(measure) else None

    def next_value(self) -> float | None:
        """None if there is nowhere left to try."""
        passing, failing = self.ends()
        if passing is not None and failing is not None:
            value = self.dial.rounded(self._between(passing, failing))
            value = self.dial.rounded((passing + failing) / 2) if value in self.found else value
        else:
            last = failing if passing is None else passing
            assert last is not None
            self.widenings += 1
            value = self.dial.towards(last, self._beyond(last, self.way if passing is None else -self.way))
        return None if value in self.found or self.widenings > _WIDENINGS else value

    def _between(self, passing: float, failing: float) -> float:
        aim = self.aim(min(passing, failing, key=lambda value: abs(self.found[value] - self.goal)))
        share = 0.5 if aim is None else (aim - passing) / (failing - passing)
        share = min(max(share, _MARGIN), 1 - _MARGIN) if 0 < share < 1 else 0.5
        return passing + share * (failing - passing)

    def _creeps(self) -> bool:
        """Whether the last trial came less than halfway to the goal, as where the key has almost ceased to matter."""
        before, last = (abs(measure - self.goal) for measure in list(self.found.values())[-2:])
        return last > before / 2 and math.isfinite(last)

    def _beyond(self, last: float, direction: int) -> float:
        step, aim = self.dial.step * 2 ** (self.widenings - 1), self.aim(last)
        distance = step if aim is None else min(max(abs(aim - last), self.dial.resolution), 3 * step)
        if self.stride and self._creeps():
            distance = max(distance, 3 * self.stride)
        self.stride = distance
        if (
            self.dial.key in ("footing.width", "footing.length") and direction < 0
        ):  # a footing of no width cannot be meshed
            distance = min(distance, 0.75 * last)
        return last + direction * distance


def threshold(
    dial: Dial,
    rough: Measure,
    fine: Measure,
    tolerance: float,
    *,
    in_time: Callable[[], bool],
    way: int | None = None,
    guess: Callable[[float], float | None] = lambda measure: None,
) -> Threshold:
    """`way` is 1 if a greater value is known to be safer. `guess` gives a value from the rough measure at the start."""
    hunt = _rough_hunt(dial, rough, way, guess, in_time)
    best = min(hunt.found, key=lambda value: (hunt.found[value], abs(value - dial.start)))
    if hunt.found[best] > _HOPELESS:
        return Threshold(None, False, in_time(), best, (min(hunt.found), max(hunt.found)))

    # A lower bound lies about one tolerance below the middle of its bracket.
    spare = 0.8 * tolerance
    hunt.goal = -spare / 2 - tolerance
    passing, failing = hunt.ends()
    value: float | None = best if passing is None else passing
    nearest = min(hunt.found, key=lambda value: abs(hunt.found[value]))
    if abs(hunt.found[nearest]) <= _NEAR:
        value = dial.towards(nearest, aim) if (aim := hunt.aim(nearest)) is not None else nearest

    final = _Hunt(dial, fine, hunt.way, goal=-spare / 2, gradient=hunt.slope(), widenings=max(hunt.widenings - 4, 0))
    if failing is None and hunt.found[nearest] < -_HOPELESS:  # it passes with ease wherever it was tried
        final.widenings = _WIDENINGS
    if failing is not None and passing is not None and math.isinf(hunt.found[failing]):
        final.found[failing] = math.inf  # nothing is carried there, on any mesh
    close = False
    for _ in range(_MOST_FINE):
        if value is None or (final.found and not in_time() and final.ends()[0] is not None):
            break
        final.probe(value)
        if close := _closed(final, spare, tolerance):
            break
        value = final.next_value() if in_time() and not _levelled_off(final, tolerance) else None
    passing, failing = final.ends()
    tried = [*hunt.found, *final.found]
    crossed = passing is not None and (failing is not None or close)
    return Threshold(passing, crossed, close or (value is None and in_time()), best, (min(tried), max(tried)))


def _rough_hunt(
    dial: Dial, rough: Measure, way: int | None, guess: Callable[[float], float | None], in_time: Callable[[], bool]
) -> _Hunt:
    hunt = _Hunt(dial, rough, way or 1)
    first = hunt.probe(dial.start)
    if math.isfinite(first) and (guessed := guess(first)) is not None:
        hunt.probe(dial.towards(dial.start, guessed))
    if way:
        _close_in_roughly(hunt, in_time)
        return hunt
    other = dial.towards(dial.start, dial.start + dial.step)
    other = dial.towards(dial.start, dial.start - dial.step) if other == dial.start else other
    hunt.way = 1 if (hunt.probe(other) < first) == (other > dial.start) else -1
    if _close_in_roughly(hunt, in_time):
        return hunt
    # One step may have been too little to tell which way is safe.
    reverse = _Hunt(dial, rough, -hunt.way, found={dial.start: first})
    if _close_in_roughly(reverse, in_time):
        return reverse
    hunt.found |= reverse.found
    return hunt


def _close_in_roughly(hunt: _Hunt, in_time: Callable[[], bool]) -> bool:
    """Whether it found a place where the measure passes through 0."""
    for _ in range(_MOST_ROUGH):
        passing, failing = hunt.ends()
        if hunt.slope() and any(abs(hunt.found[end]) <= _NEAR for end in (passing, failing) if end is not None):
            return True
        if _narrow(hunt, _NEAR / 3) or not in_time() or (value := hunt.next_value()) is None:
            break
        hunt.probe(value)
    return None not in hunt.ends()


def _closed(hunt: _Hunt, spare: float, tolerance: float) -> bool:
    passing, _ = hunt.ends()
    return passing is not None and (hunt.found[passing] >= -spare or _narrow(hunt, tolerance / 2))


def _levelled_off(hunt: _Hunt, tolerance: float) -> bool:
    """Whether ever longer strides have stopped helping, with no value that passes."""
    last = list(hunt.found.values())[-3:]
    return hunt.widenings > 3 and hunt.ends()[0] is None and max(last) - min(last) < tolerance / 2


def _narrow(hunt: _Hunt, share: float) -> bool:
    """Whether a passing and a failing value lie within this share of their size."""
    passing, failing = hunt.ends()
    if passing is None or failing is None:
        return False
    size = min(abs(passing), 5 * hunt.dial.step)
    return abs(passing - failing) <= max(share * size, 1.5 * hunt.dial.resolution)
