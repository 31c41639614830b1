"""What `design` returns."""

import math
from dataclasses import dataclass
from typing import Literal

from footslope.analyses.design.check import SLIDES, Check, resistance_words, utilisation_words
from footslope.analyses.design.codes import combinations_of
from footslope.analyses.design.scene import Scene
from footslope.analyses.finding import Row
from footslope.analyses.outcome import Outcome
from footslope.case import Combination
from footslope.geometry.resolve import whole_section_of
from footslope.geometry.section import Section
from footslope.output.plots.figures import Drawing
from footslope.output.tables import NO_VALUE, TextRow, TextTable
from footslope.wording import number

UTILISATION_MEANING = (
    "Utilisation is the design action over the design resistance, which is a rigorous lower bound. A check passes if "
    "it is at most 1. The least utilisation is from the upper bound."
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Verification(Outcome):
    """The checks of a footing against a code.

    Attributes:
        passes: True only if every check is proved to pass.
        utilisation: The worst. It is None where nothing resists, as when the ground fails under design strengths.
        checks: Each has `check`, `combination`, `term`, `factors`, `action`, `resistance`, `utilisation`,
            `least_utilisation`, `note` and `working`.
        found: After a search, the value of the key `find` that passes; None if none does. The rest is for that value.
        search: What the search found, in words.
        tolerance: As asked.
        remarks: Sentences that belong to the verdict.
        beside: Sentences on the code's own formula, Davis's figure and F of the loaded slope.
        not_checked: What the checks leave out, in words.
        pictured, scene: The check that the fields are of, and its loads.

    Example:
        >>> print(result.governing.title, result.utilisation)  # doctest: +SKIP
        bearing in DA1-2, long term 0.83
    """

    ANALYSIS = "design"
    MEANING = UTILISATION_MEANING
    COLUMNS = ("passes", "utilisation")
    NEVER_NEGATIVE = ("utilisation", "tolerance")
    PICTURES = ("section", "mechanism", "plan", "perspective", "stress", "utilisation", "mesh")
    MAIN_PICTURES = ("mechanism", "plan")

    status: Literal["checked", "not_converged"]
    passes: bool = False
    utilisation: float | None = None
    checks: tuple[Check, ...] = ()
    tolerance: float
    remarks: tuple[str, ...] = ()
    beside: tuple[str, ...] = ()
    not_checked: str = ""
    pictured: Literal["bearing", "slope"] = "bearing"
    scene: Scene | None = None
    find: str | None = None
    found: float | None = None
    search: str = ""

    @property
    def code(self) -> str:
        assert self.case.design
        return self.case.design.code or "own"

    @property
    def combinations(self) -> tuple[Combination, ...]:
        return combinations_of(self.case)

    @property
    def governing(self) -> Check | None:
        return governing(self.checks)

    def answer(self) -> str:
        return " ".join(filter(None, [self.search, self._judgement(), *self.remarks]))

    def _judgement(self) -> str:
        worst = self.governing
        assert worst
        code = {"own": "its combinations", "global": "the global factors of safety"}.get(self.code, self.code)
        if worst.utilisation is None:
            return f"The design fails {code}, by {worst.title}. {worst.note}"
        governs = f"{worst.title[0].upper()}{worst.title[1:]}, governs, with a utilisation of "
        governs += utilisation_words(worst.utilisation)
        if self.passes:
            return f"The design passes {code}. {governs}."
        if worst.check == "slope" and self.utilisation is None and (worst.resistance or 0) < 1:
            return f"The design fails {code}: the ground fails by itself under design strengths. {governs}."
        if any(check.fails for check in self.checks):
            return f"The design fails {code}. {governs}."
        return (
            f"The design is not proved to pass {code}. {governs}, and the true one may be as low as "
            f"{_least_words(worst)}: a smaller tolerance or more time may settle it."
        )

    def tables(self) -> list[TextTable]:
        if not self.checks:
            return []
        shown = [check for check in self.checks if check.action or not check.passes]
        notes = list(dict.fromkeys(check.note for check in shown if check.note))
        rows = []
        for check in shown:
            unit = f" {check.unit}".rstrip()
            cells = (
                check.check + (f" [{notes.index(check.note) + 1}]" if check.note else ""),
                check.combination,
                check.term,
                f"{number(check.action)}{unit}",
                NO_VALUE if check.resistance is None else f"{resistance_words(check.resistance)}{unit}",
                NO_VALUE if check.utilisation is None else utilisation_words(check.utilisation),
                _least_words(check),
                "pass" if check.passes else "FAIL" if check.fails else "open",
            )
            rows.append(TextRow(cells, "strong" if check is self.governing else ""))
        numeric = ("Action", "Resistance", "Utilisation", "Least")
        footnotes = tuple(f"[{count}] {note}" for count, note in enumerate(notes, 1))
        footnotes += ("Sliding is not listed where there is no horizontal load.",) * (len(shown) < len(self.checks))
        return [TextTable(("Check", "Combination", "Term", *numeric, ""), numeric, rows, footnotes)]

    def details(self) -> list[tuple[str, str]]:
        working = "; ".join(self.governing.working) if self.governing else ""
        own = [("Governing", working), ("Beside it", " ".join(self.beside)), ("Scope", self.not_checked)]
        return [*((label, words) for label, words in own if words), *super().details()]

    def __repr__(self) -> str:
        warnings = (f"Warning: {warning}" for warning in self.all_warnings())
        return "\n".join(filter(None, [self.verdict(), *self.beside, self.not_checked, self.MEANING, *warnings]))

    def mesh_words(self) -> str:
        return f"for the worst check of {'the slope' if self.pictured == 'slope' else 'bearing'}"

    def analysed_section(self) -> Section:
        return self.scene.section(self.case, self.pictured == "bearing") if self.scene else whole_section_of(self.case)

    def pictures(self) -> dict[str, Drawing]:
        from footslope.output.plots.fields import field_pictures
        from footslope.output.plots.sketch import draw_section

        return {"section": lambda axes: draw_section(axes, whole_section_of(self.case))} | field_pictures(self)

    def row(self) -> Row:
        """`rough` tells the store that more time might give a better result."""
        worst = self.governing
        undecided = not self.passes and not any(check.fails for check in self.checks)
        return super().row() | {
            "check": worst and worst.check,
            "combination": worst and worst.combination,
            "governing_term": worst and worst.term,
            "found": self.found,
            "message": self.message or (self.search if self.found is None else ""),
            "rough": undecided,
        }

    def check(self) -> None:
        super().check()
        if self.case.design is None or (self.status == "checked" and not self.checks):
            raise ValueError("the design or its checks are missing")
        if self.passes != (bool(self.checks) and all(check.passes for check in self.checks)):
            raise ValueError("passes does not follow from the checks")


def governing(checks: tuple[Check, ...]) -> Check | None:
    """The worst. A footing that carries nothing because it slides, or the slope falls, is failed by that check."""
    worst = max(checks, key=lambda check: (check.fails, check.severity), default=None)
    if worst and worst.check == "bearing" and worst.utilisation is None:
        causes = [check for check in checks if check.fails and _explains(check, worst)]
        return max(causes, key=lambda check: check.severity, default=worst)
    return worst


def _explains(check: Check, bearing: Check) -> bool:
    if check.check == "slope":
        return (check.resistance or 0) < 1
    return check.check == "sliding" and check.utilisation is not None and bearing.note.startswith(SLIDES)


def _least_words(check: Check) -> str:
    least = check.least_utilisation
    return NO_VALUE if least is None else f"{math.floor(round(1000 * least, 6)) / 1000:.3f}"
