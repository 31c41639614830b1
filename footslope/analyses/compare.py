"""`compare`: every analytical method, applied to a case."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from footslope.analyses.declaration import Declaration, Study, analysis
from footslope.analyses.finding import Finding, Row, joined
from footslope.analyses.options import Option, Options, Progress, check_choice, flag
from footslope.case import Case
from footslope.case.action_rules import on_the_term
from footslope.formulas.comparison import estimates, obstacle
from footslope.formulas.estimate import TOO_HIGH, Estimate, estimate
from footslope.formulas.methods import METHODS, MULTIBLOCK
from footslope.formulas.plain_site import PlainSite
from footslope.formulas.upper_bounds import marked, upper_bounds
from footslope.notes import Note, code_of
from footslope.output.tables import NO_VALUE, TextRow, TextTable
from footslope.wording import number

if TYPE_CHECKING:
    import pandas as pd

    from footslope.analyses.bounds.result import Bracket

_NONE_APPLIES = Note(
    "no_formula", "No analytical method gives a number. Use footslope solve, bounds or safety for this case."
)


@dataclass(frozen=True)
class Estimates(Finding):
    """What the command shows. In Python, `compare` gives the same rows as a DataFrame."""

    rows: list[Estimate]
    obstacle: str  # what rules out every method at once
    warnings: tuple[str, ...]
    bracket: "Bracket | None" = None

    def answered(self) -> bool:
        return True

    def verdict(self) -> str:
        lines = [self.bracket.verdict()] if self.bracket else []
        if self.obstacle:
            names = ", ".join(row.name for row in self.rows)
            lines += [f"No method applies: {self.obstacle}.", f"The methods are {names}."]
        return "\n".join(lines)

    def tables(self) -> list[TextTable]:
        if self.obstacle:
            return []
        # An assumption that several methods share is spelt out once, under the table.
        counts = Counter(remark for row in self.rows if row.q_u is not None for remark in row.remarks)
        shared = [remark for remark, count in counts.items() if count > 1 and code_of(remark) != TOO_HIGH]
        marks = {remark: f"[{position}]" for position, remark in enumerate(shared, start=1)}
        rows = [_text_row(row, marks) for row in sorted(self.rows, key=lambda row: row.q_u is None)]
        footnotes = [f"{mark} {remark}" for remark, mark in marks.items()]
        footnotes.append("Reduction is q_u over the same method's value on level ground.")
        return [TextTable(("Method", "q_u, kPa", "Reduction", "Note"), ("q_u, kPa", "Reduction"), rows, (*footnotes,))]

    def record(self) -> dict[str, Any]:
        bracket = {"bracket": self.bracket.saved_record()} if self.bracket else {}
        return {"methods": [row.record() for row in self.rows], **bracket}


def _text_row(row: Estimate, marks: dict[str, str]) -> TextRow:
    own = "; ".join(remark for remark in row.remarks if remark not in marks)
    note = " ".join([own, *(marks[remark] for remark in row.remarks if remark in marks)]).strip()
    q_u = NO_VALUE if row.q_u is None else number(row.q_u)
    reduction = NO_VALUE if row.reduction is None else f"{row.reduction:.3f}"
    return TextRow((row.name, q_u, reduction, note), "faint" if row.q_u is None else "")


def _for_the_command(
    case: Case, *, main_only: bool = False, bounds: bool = False, progress: Progress | None = None
) -> Estimates:
    bracket = None
    if bounds:
        from footslope.analyses.bounds import run  # and with it the engines

        bracket = run.bounds(case, progress=progress)
    rows = estimates(case, main_only, ceiling=bracket.upper if bracket else None)
    if bracket and bracket.status == "unstable":  # their numbers would read as an answer
        rows = [Estimate(row.name, None, None, ("the ground is unstable",)) for row in rows]
    warnings = (_NONE_APPLIES,) if all(row.q_u is None for row in rows) and not bracket else ()
    return Estimates(
        rows, obstacle(case), (*warnings, *on_the_term(case), *(bracket.warnings if bracket else ())), bracket
    )


def _method_names(chosen: Any) -> list[str]:
    known = [method.name for method in METHODS]
    groups = {"main": [method.name for method in METHODS if method.main], "all": known}
    words = chosen if isinstance(chosen, list | tuple) and chosen else str(chosen).replace(" ", "").split(",")
    names = {name for word in words for name in groups.get(check_choice("method", word, [*groups, *known]), [word])}
    return [name for name in known if name in names]


def _study(options: Options) -> Study:
    names = options["method"] or _method_names("main")
    loads = tuple(f"q_u_{name}" for name in names)
    reductions = tuple(f"reduction_{name}" for name in names)
    quick = all(method.main for method in METHODS if method.name in names)
    return Study(
        options={"method": names},
        columns=loads + reductions,
        result="q_u",
        plotted=loads,
        batch=200 if quick else 10,
        row=_row,
    )


def _row(case: Case, *, method: list[str]) -> Row:
    site = PlainSite.nearest(case)
    if site.instability:
        return {"status": "unstable", "message": site.instability}
    chosen = [each for each in METHODS if each.name in method]
    found = marked([estimate(each, site) for each in chosen], upper_bounds(site, search=MULTIBLOCK in chosen))
    applies = {each.name for each in found if each.q_u is not None}
    cautions = [f"{each.name}: {each.warning}" for each in chosen if each.warning and each.name in applies]
    return {
        "status": "estimated" if applies else "unsupported",
        "message": " | ".join(f"{each.name}: {each.note}" for each in found if each.note),
        "warnings": joined([*case.warnings, *on_the_term(case), *cautions]),
        **{f"q_u_{each.name}": each.q_u for each in found},
        **{f"reduction_{each.name}": each.reduction for each in found},
    }


@analysis(
    Declaration(
        about="Gives each method's q_u and slope reduction with what it assumes, or says why it does not apply.",
        result=Estimates,
        accepts=None,
        options=(
            flag("main_only", "Show only a few quick formulas."),
            flag("bounds", "Also bracket q_u by limit analysis, and mark each method that exceeds the bracket."),
        ),
        study_options=(Option("method", str, "NAMES", "main, all, or names with commas.", _method_names),),
        study=_study,
        meshes=lambda options: bool(options.get("bounds")),
        run=_for_the_command,
    )
)
def compare(case: Case, *, main_only: bool = False, bounds: bool = False) -> "pd.DataFrame":
    """One row for each analytical method on a `case`, with the columns name, q_u, reduction and note.

    `q_u` is the gross, total-stress, unfactored ultimate vertical load over the base area, in kPa. `reduction` is q_u
    over the same method's value on level ground. Both are missing where a method does not apply, and `note` then says
    why; otherwise it names what the method assumes away. `main_only` keeps a few quick formulas. The case's
    own warnings are in `attrs["warnings"]`. With `bounds`, limit analysis is run too: `attrs` gains its "lower" and
    "upper", and the note of each method that exceeds it starts with "too high".

    Example:
        >>> clay = Case(soil=Soil(phi=0, c=100, gamma=18), footing=Footing(width=1))
        >>> round(compare(clay, main_only=True).set_index("name").q_u["hansen1970"])
        514
    """
    import pandas as pd

    found = _for_the_command(case, main_only=main_only, bounds=bounds)
    table = pd.DataFrame([row.record() for row in found.rows]).astype({"q_u": float, "reduction": float})
    table.attrs["warnings"] = list(case.warnings)
    if found.bracket:
        table.attrs |= {
            "warnings": found.bracket.all_warnings(),
            "lower": found.bracket.lower,
            "upper": found.bracket.upper,
        }
    return table
