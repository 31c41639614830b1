"""Checking a footing against a code."""

import time
from dataclasses import replace

from footslope.analyses import domain
from footslope.analyses.bounds.result import Bracket, polygon_words
from footslope.analyses.declaration import Declaration, Study, analysis
from footslope.analyses.design.base import kern
from footslope.analyses.design.beside import figures_beside
from footslope.analyses.design.cautions import not_checked, warnings_of
from footslope.analyses.design.check import combination_words
from footslope.analyses.design.limits import Limits
from footslope.analyses.design.result import Verification, governing
from footslope.analyses.design.scene import Scene
from footslope.analyses.design.schedule import Schedule
from footslope.analyses.design.sizing import sized
from footslope.analyses.design.skin import skin_remark
from footslope.analyses.dial import BETWEEN, check_searching, dial_of, find_option
from footslope.analyses.groundwater import needs_flow
from footslope.analyses.options import TIME_LIMIT, TOLERANCE, USUAL_TIME, USUAL_TOLERANCE, LeftOut, Options, Progress
from footslope.analyses.outcome import MODEL_COLUMNS, domain_of
from footslope.analyses.pads import scope
from footslope.case import Case
from footslope.errors import InputError
from footslope.geometry.resolve import whole_section_of
from footslope.model.accepts import MODELLED
from footslope.notes import Note

ANALYSES_OF_TIME = 5  # a design has the time of so many single analyses
_USUAL_TIME = LeftOut(ANALYSES_OF_TIME * USUAL_TIME)
_FIND = find_option("Find the least width, depth or setback that passes, or the limit of another numeric key.")


def _study(options: Options) -> Study:
    searches = options["find"] is not None
    check_searching(options["find"], between=options["between"])
    result = "found" if searches else "utilisation"
    governs = ("check", "combination", "governing_term")
    return Study(
        options=options,
        columns=(*["found"] * searches, *Verification.COLUMNS, *governs, *MODEL_COLUMNS),
        dtypes={"passes": "boolean"} | dict.fromkeys(governs, "string"),
        result=result,
        plotted=(result,),
        quantity=options["find"] or "Utilisation",
    )


@analysis(
    Declaration(
        about="It checks bearing, sliding and the slope in each combination of [design], under the case's [[actions]]. "
        "A pad is analysed in three dimensions, and has 0.05 and 1500 s as its defaults.",
        result=Verification,
        accepts=MODELLED.plus(crack="depth flooded"),
        options=(_FIND, BETWEEN, TOLERANCE, TIME_LIMIT),
        study_options=(_FIND, BETWEEN, TOLERANCE),
        study=_study,
        pad_defaults={"tolerance": scope.TOLERANCE, "time_limit": ANALYSES_OF_TIME * scope.TIME_LIMIT},
    )
)
@needs_flow(Verification)
def design(
    case: Case,
    *,
    find: str | None = None,
    between: tuple[float, float] | None = None,
    tolerance: float = USUAL_TOLERANCE,
    time_limit: float = _USUAL_TIME,
    progress: Progress | None = None,
) -> Verification:
    """Check a strip or a pad under its [[actions]] against the code in [design], with rigorous lower bounds.

    Args:
        find: A key such as "footing.width", whose value is searched for on the safe side.
        between: The range of that search, with lengths in m. Left out, it widens from the present value.
        tolerance: The half-width that the bracket of the governing check must reach. Left out, it is 0.05 for a pad.
        time_limit: Seconds after which no finer mesh is begun. A check that is then still open does not pass.
            Left out, it is 1500 for a pad.
        progress: Called with a line of text and the fraction done.

    Example:
        >>> import footslope as fs
        >>> dead = fs.Action(kind="permanent", V=300)
        >>> clay, strip = fs.Soil(su=100, gamma=0), fs.Footing(width=2)
        >>> fs.design(fs.Case(soil=clay, footing=strip, actions=[dead], design=fs.Design(code="EC7-DA2"))).passes
        True
    """
    started = time.monotonic()
    _check_case(case)
    check_searching(find, between=between)
    limits = Limits(tolerance, started + time_limit, progress, case.has_pad)
    if find is None:
        return replace(verified(case, limits), seconds=time.monotonic() - started)

    dial = dial_of(case, find, between)
    value, words = sized(dial, limits)
    result = verified(dial.case_at(dial.start if value is None else value), limits)
    if value is not None and not result.passes:
        value, words = None, f"No {dial.key} was proved to pass."
    warnings = result.warnings
    if dial.key in ("footing.width", "footing.length", "footing.depth") and case.footing and case.footing.gamma is None:
        text = "The footing's weight does not follow its size: V must include that of the footing that was found."
        warnings += (Note("fixed_weight", f"{text} Or give footing.gamma, and leave it out of V.", "footing.gamma"),)
    seconds = time.monotonic() - started
    return replace(result, find=dial.key, found=value, search=words, warnings=warnings, seconds=seconds)


def _check_case(case: Case) -> None:
    if case.footing is None:
        raise InputError("[footing] is missing: design needs at least footing.width. For a slope alone, run safety.")
    if case.footing.shape == "ring":
        raise InputError('footing.shape = "ring" is not supported by design. A ring has no bounds: use solve alone.')
    if case.has_pad:
        scope.check_pad(case, "design")
    if not case.actions:
        raise InputError("[[actions]] are missing: design needs the characteristic loads, each with a kind and a V.")
    if case.design is None:
        raise InputError('[design] is missing: give design.code, which is "EC7-DA1", "EC7-DA2", "EC7-DA3" or "global".')


def verified(case: Case, limits: Limits) -> Verification:
    schedule = Schedule(case, limits)
    schedule.settle()
    checks = tuple(schedule.checks())
    worst = governing(checks)
    if worst is None or not any(check.check == "bearing" for check in checks):
        raise InputError(
            "[[design.combinations]] put a factor of 0 on all the [[actions]], so there is nothing to check."
        )
    unknown = next((check for check in checks if check.resistance is None), None)
    if any(check.fails for check in checks):  # the rest can no longer change the verdict
        unknown = None
    carries_nothing = worst.check != "sliding" and any(check.utilisation is None for check in checks)

    trial = schedule.worst_trial("slope" if worst.check == "slope" else "bearing")
    pictured = trial and schedule.limit(trial).outcome
    section = whole_section_of(case)
    return Verification(
        case=case,
        status="not_converged" if unknown else "checked",
        message=f"For {unknown.title}: {unknown.note}" if unknown else "",
        passes=all(check.passes for check in checks),
        utilisation=None if carries_nothing or unknown else worst.utilisation,
        checks=checks,
        tolerance=limits.tolerance,
        warnings=tuple(dict.fromkeys([*warnings_of(schedule), *schedule.on_the_width()])),
        beside=tuple(figures_beside(schedule, worst)),
        remarks=tuple(filter(None, [_outside_the_kern(schedule), skin_remark(schedule), _on_the_polygon(schedule)])),
        not_checked=not_checked(case),
        pictured=trial.kind if trial else "bearing",
        scene=Scene.of(trial) if trial else None,
        domain=pictured.domain if pictured else domain_of(section, domain.sized(section, domain.Room())),
        elements=pictured.elements if pictured else 0,
        fields=pictured.fields if pictured else None,
    )


def _outside_the_kern(schedule: Schedule) -> str:
    name, offset = max(schedule.eccentricities.items(), key=lambda each: each[1], default=("", 0.0))
    share, kern_name = kern(schedule.situations[0].footing)
    if not share + 1e-9 < offset < 0.5:
        return ""
    return f"In {combination_words(name)} the load lies outside {kern_name}, so part of the base lifts."


def _on_the_polygon(schedule: Schedule) -> str:
    trial = schedule.worst_trial("bearing")
    outcome = trial and schedule.limit(trial).outcome
    return polygon_words(outcome.polygon_sides).strip() if isinstance(outcome, Bracket) else ""
