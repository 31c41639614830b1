"""What the command prints of a report."""

from dataclasses import dataclass
from typing import Any

from footslope.analyses.finding import Finding
from footslope.analyses.report.headline import headline, other_results
from footslope.analyses.report.parts import Parts
from footslope.notes import Note, code_of
from footslope.output.tables import TextTable

_NO_DESIGN = Note(
    "no_effect", "[design] is not applied, since it checks a footing. The factor of safety is unfactored.", "design"
)


@dataclass(frozen=True)
class Summary(Finding):
    parts: Parts

    @property
    def MEANING(self) -> str:  # type: ignore[override]
        return self.parts.main.MEANING

    def meanings(self) -> str:
        """Of the quantities that it holds."""
        parts = self.parts
        return " ".join(dict.fromkeys(each.MEANING for each in (parts.design, parts.main, parts.slope) if each))

    def answered(self) -> bool:
        return (self.parts.design or self.parts.main).answered()

    def verdict(self) -> str:
        lead = headline(self.parts)
        return f"{lead.figure}. {lead.basis} {lead.use}".strip()

    def tables(self) -> list[TextTable]:
        parts = self.parts
        detailed = parts.design or parts.peak or (parts.bracket if parts.case.has_pad else None)
        return [other_results(parts), *(detailed.tables() if detailed else ())]

    def all_warnings(self) -> list[str]:
        """One that only a side analysis gives says which that is."""
        parts = self.parts
        # The table of results says of each figure what term it is for, and what is proved of it.
        needless = ("one_term", "only_upper_proved") if parts.design else ()
        leading = (parts.design or parts.main).all_warnings()
        if parts.case.design and not parts.design:
            leading.append(_NO_DESIGN)
        named = {warning: warning for warning in leading}
        sides = [("q_u", parts.peak or parts.bracket), ("q_u", parts.davis), ("the slope alone", parts.slope)]
        for name, found in sides:
            for warning in found.all_warnings() if found else ():
                code = code_of(warning) or ""
                is_tapered_already = code.startswith("tapered") and code in map(code_of, leading)
                if code not in needless and not is_tapered_already:
                    named.setdefault(warning, Note(code, f"For {name}: {warning}"))
        return list(named.values())

    def record(self) -> dict[str, Any]:
        parts = self.parts
        return parts.main.record() | {
            "headline": self.verdict(),
            "safety": parts.slope and parts.slope.record(),
            "design": parts.design and parts.design.record(),
        }
