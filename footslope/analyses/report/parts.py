"""The analyses that go into a report, and their running."""

from dataclasses import dataclass, field, replace

from footslope.analyses.bounds.result import Bracket
from footslope.analyses.bounds.run import bounds
from footslope.analyses.design.result import Verification
from footslope.analyses.design.run import ANALYSES_OF_TIME, design
from footslope.analyses.options import FLOW, QUALITY, TIME_LIMIT, TOLERANCE, LeftOut, Options, Progress
from footslope.analyses.safety.result import Safety
from footslope.analyses.safety.run import MIN_DEPTH, safety
from footslope.analyses.seepage.result import Seepage
from footslope.analyses.seepage.run import seepage
from footslope.analyses.solve.result import Result
from footslope.analyses.solve.run import ACCEPTS, solve
from footslope.case import Case
from footslope.errors import InputError
from footslope.geometry.resolve import section_of
from footslope.geometry.standing_water import side_levels
from footslope.keys.soils import dilates_less

OPTIONS = {QUALITY: "solve", TOLERANCE: "bounds", FLOW: "bounds", TIME_LIMIT: "bounds", MIN_DEPTH: "safety"}
"""Each with the analysis whose default it has."""


@dataclass(frozen=True, kw_only=True)
class Parts:
    """Each is None if the case has no use for it, or if `left_out` says why it could not be run."""

    case: Case
    design: Verification | None = None
    slope: Safety | None = None  # with no footing on it
    peak: Result | None = None  # it holds the bracket too
    bracket: Bracket | None = None
    davis: Bracket | None = None  # for a cautious value, where the peak brings none
    flow: Seepage | None = None
    left_out: dict[str, str] = field(default_factory=dict)  # by "slope", "peak" or "bracket"

    @property
    def main(self) -> Result | Bracket | Verification | Safety:
        """The one whose keys are those of the report's JSON."""
        main = self.peak or self.bracket or self.design or self.slope
        assert main
        return main


def analysed(case: Case, options: Options, progress: Progress | None = None) -> Parts:
    """Run all that the case has a use for. `options` has a value for each of OPTIONS."""
    for option in OPTIONS:  # before any wait
        if options[option.name] is not None:
            option.checked(options[option.name])
    limits = {"tolerance": options["tolerance"], "time_limit": options["time_limit"], "progress": progress}
    parts = Parts(case=case)
    if case.design and case.footing:
        checked = design(case, tolerance=options["tolerance"], time_limit=_time_for_design(options), progress=progress)
        parts = replace(parts, design=checked)
    if case.footing:
        try:
            parts = _with_capacity(parts, options, limits)
        except InputError as refusal:
            if not parts.design:  # to which a load that slides the footing is a failed check
                raise
            parts = replace(parts, left_out={"bracket": str(refusal)})
    try:
        parts = replace(parts, slope=safety(case, flow=options["flow"], min_depth=options["min_depth"], **limits))
    except InputError as refusal:
        if not case.footing:
            raise
        is_level = len(section_of(case).surface) == 1
        parts = replace(
            parts, left_out=parts.left_out | {"slope": "The ground is level." if is_level else str(refusal)}
        )
    return replace(parts, flow=seepage(case) if side_levels(section_of(case)) else None)


def _time_for_design(options: Options) -> float:
    """It is many analyses in one. By default this gives it the time that it has by itself."""
    seconds = min(ANALYSES_OF_TIME * options["time_limit"], 86400)
    return LeftOut(seconds) if isinstance(options["time_limit"], LeftOut) else seconds


def _with_capacity(parts: Parts, options: Options, limits: Options) -> Parts:
    case = parts.case
    assert case.footing
    bracket = None if case.footing.shape == "ring" else bounds(case, flow=options["flow"], **limits)
    if case.has_pad and not section_of(case).axisymmetric:
        parts = replace(parts, bracket=bracket, left_out={"peak": "It is in two dimensions, and this pad needs three."})
    elif bracket and (refused := ACCEPTS.refused(case)):
        what = "tension cracks" if case.crack and case.crack.depth else ", ".join(refused)
        parts = replace(parts, bracket=bracket, left_out={"peak": f"It cannot represent {what}."})
    else:
        peak = replace(solve(case, quality=options["quality"], progress=limits["progress"]), bracket=bracket)
        parts = replace(parts, bracket=bracket, peak=peak)
    has_tried_davis = options["flow"] == "davis" or (parts.peak and parts.peak.ceiling)
    if bracket and bracket.has_number() and dilates_less(case) and not has_tried_davis:
        return replace(parts, davis=bounds(case, flow="davis", **limits))
    return parts
