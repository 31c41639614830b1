"""One row of the table of checks."""

import math
from dataclasses import dataclass, field
from typing import Literal

from footslope.wording import number

SLIDES = "No load that leans so far can be carried: the footing slides."
TOO_LIGHT = "The load is too light: under it the ground heaves, or pushes the footing aside."


@dataclass(frozen=True, kw_only=True)
class Check:
    """One limit state in one combination and term, under the arrangement of loads that is worst for it.

    Attributes:
        check: "bearing", "sliding" or "slope".
        combination: Its name, such as "DA1-2".
        term: "long" or "short".
        factors: The factor on each action and each load on the ground, by name.
        action: The design V or H in kN/m, or in kN on a pad; or the factor of safety that the slope needs.
        resistance: What is proved to resist it, in the same unit. It is 0 if nothing can, and None if it is not known.
        utilisation: Action over resistance; None if there is no resistance.
        least_utilisation: The same from the upper bound. Above 1, it proves that the check fails.
        note: Why it has no utilisation, and anything else that a checker should know.
        working: Lines by which it can be followed by hand.
        force_unit: "kN/m" for a strip, and "kN" for a pad.
    """

    check: Literal["bearing", "sliding", "slope"]
    combination: str
    term: Literal["long", "short"]
    factors: dict[str, float] = field(default_factory=dict)
    action: float
    resistance: float | None
    utilisation: float | None
    least_utilisation: float | None
    note: str = ""
    working: tuple[str, ...] = ()
    force_unit: Literal["kN/m", "kN"] = "kN/m"

    @property
    def passes(self) -> bool:
        """True only if that is proved."""
        return self.utilisation is not None and self.utilisation <= 1

    @property
    def fails(self) -> bool:
        """Whether that is proved. A check that is too close to call neither passes nor fails."""
        return not self.passes and (self.resistance == 0 or (self.least_utilisation or 0) > 1)

    @property
    def unit(self) -> str:
        return "" if self.check == "slope" else self.force_unit

    @property
    def title(self) -> str:
        return f"{subject_words(self.check, self.combination)}, {self.term} term"

    @property
    def severity(self) -> float:
        """Its utilisation, which is infinite if it has none."""
        return math.inf if self.utilisation is None else self.utilisation


def subject_words(check: str, combination: str) -> str:
    """As in "bearing in DA1-2"."""
    return f"{'slope stability' if check == 'slope' else check} in {combination_words(combination)}"


def combination_words(name: str) -> str:
    return f"the {name} combination" if name in ("global", "seismic") else name


def ratio(action: float, resistance: float | None) -> float | None:
    """A utilisation. With no action it is 0, whatever the resistance."""
    if resistance is None or (action and resistance <= 0):
        return None
    return action / resistance if action else 0.0


def utilisation_words(utilisation: float) -> str:
    """Rounded up, so that one above 1 never reads as 1."""
    return f"{math.ceil(round(1000 * utilisation, 6)) / 1000:.3f}"


def resistance_words(resistance: float) -> str:
    return number(resistance, rounding=math.floor)
