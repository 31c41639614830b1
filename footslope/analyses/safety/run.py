"""Bounds on a case's factor of safety on strength."""

import time
from dataclasses import replace
from functools import partial

from fem.limit.safety import safety_bounds
from footslope.analyses.bounds.run import reporter
from footslope.analyses.declaration import Declaration, Study, analysis
from footslope.analyses.dial import BETWEEN, check_searching, dial_of, find_option
from footslope.analyses.earthquake import either_way
from footslope.analyses.groundwater import needs_flow
from footslope.analyses.options import (
    FLOW,
    GREATEST_PRESSURE,
    TIME_LIMIT,
    TOLERANCE,
    Options,
    Progress,
    check_footing,
    flag,
    quantity,
)
from footslope.analyses.outcome import MODEL_COLUMNS
from footslope.analyses.safety.circles import slip_circles, without_numbers
from footslope.analyses.safety.factor import bracketed_factor, crumbling_crest, searched_factor
from footslope.analyses.safety.find import at_factor
from footslope.analyses.safety.result import Safety
from footslope.case.case import Case, without_footing
from footslope.errors import InputError
from footslope.geometry.resolve import section_of
from footslope.geometry.standing_water import water_on_top
from footslope.keys.in_effect import unfactored_sum
from footslope.model.accepts import MODELLED

_PRESSURE = quantity(
    "pressure", 0, GREATEST_PRESSURE, "kPa", "KPA", "The footing's working pressure; left out, the slope alone."
)
MIN_DEPTH = quantity("min_depth", 0, 1e4, "metres", "METRES", "Keep the slip circles at least this deep.")
_LOADED = flag("loaded", "Load the footing with the unfactored sum of its actions.")
_FIND = find_option("Find the value of a numeric key, such as load.kh or soil.c, at which F meets --factor.")
_FACTOR = quantity(
    "factor", 0.05, 20, "a factor of safety", "F", "The factor of safety that --find seeks; 1 if left out."
)
_ADDED = (MIN_DEPTH, _LOADED, _FIND, _FACTOR, BETWEEN)  # since the first release, whose stored studies do not name them


def _study(options: Options) -> Study:
    check_searching(options["find"], factor=options["factor"], between=options["between"])
    unused = {each.name for each in _ADDED if options[each.name] is None or options[each.name] is False}
    result = "found" if options["find"] else "factor"
    return Study(
        options={name: value for name, value in options.items() if name not in unused},
        columns=(*["found"] * bool(options["find"]), *Safety.COLUMNS, *MODEL_COLUMNS),
        result=result,
        plotted=(result,),
        quantity=options["find"] or "Factor of safety",
        needs_footing=options["pressure"] is not None or options["loaded"],
    )


@analysis(
    Declaration(
        about="It is that of the slope alone, or of the slope with the footing at a working pressure.",
        result=Safety,
        accepts=MODELLED.plus(crack="depth flooded"),
        options=(_PRESSURE, TOLERANCE, FLOW, TIME_LIMIT, *_ADDED),
        study_options=(_PRESSURE, TOLERANCE, FLOW, *_ADDED),
        study=_study,
    )
)
def safety(
    case: Case,
    *,
    pressure: float | None = None,
    tolerance: float = 0.01,
    flow: str = "associated",
    time_limit: float = 120,
    progress: Progress | None = None,
    min_depth: float | None = None,
    loaded: bool = False,
    find: str | None = None,
    factor: float | None = None,
    between: tuple[float, float] | None = None,
) -> Safety:
    """Bracket the factor of safety by strength reduction: the number that must divide c and tan φ to bring failure.

    Args:
        case: It needs a footing only if that is to be loaded.
        pressure: On the footing, in kPa and measured like q_u. With none, the footing and its trench are left out.
        tolerance, flow, time_limit, progress: As for `bounds`.
        min_depth: The slip circles in the result's `methods` lie somewhere at least this far below the surface, m.
        loaded: Whether to take the pressure from the unfactored sum of the case's [[actions]].
        find: A numeric key, such as "load.kh". The result's `found` is its value at which the lower bound just reaches
            `factor`.
        factor: For that search; 1 if left out.
        between: The range of that search. Left out, it widens from the present value.

    Example:
        >>> case = load("examples/footing_near_slope.toml")
        >>> safety(case, tolerance=0.05).lower > 1.5
        True
    """
    started = time.monotonic()
    check_searching(find, factor=factor, between=between)
    if loaded and pressure is not None:
        raise InputError(f"pressure = {pressure:g} and loaded both give the footing's load. Leave one of them out.")

    def analyse(each: Case, within: float, seconds: float) -> Safety:
        load = _working_pressure(each) if loaded else pressure
        options: Options = {"tolerance": within, "flow": flow, "time_limit": seconds, "progress": progress}
        return bounds_on_safety(each, pressure=load, circles=within <= tolerance, min_depth=min_depth, **options)

    if find is None:
        found = analyse(case, tolerance, time_limit)
    else:
        dial = dial_of(case, find, between)
        if dial.key.startswith(("footing.", "actions.")) and not loaded and pressure is None:
            raise InputError(f"{dial.key} has no effect on the slope alone. Give the footing a pressure, or loaded.")
        found = at_factor(dial, factor or 1.0, analyse, tolerance, time_limit)
        found = replace(found, seconds=time.monotonic() - started)
    if found.methods:
        return found
    return replace(found, methods=without_numbers("Slip circles are sought only beside a bracket."))


@either_way
@needs_flow(Safety)
def bounds_on_safety(
    case: Case,
    *,
    pressure: float | None = None,
    tolerance: float = 0.01,
    flow: str = "associated",
    time_limit: float = 120,
    progress: Progress | None = None,
    circles: bool = False,
    min_depth: float | None = None,
) -> Safety:
    """`safety` for other analyses, which have checked their input, and seldom need the circles."""
    started = time.monotonic()
    loaded = pressure is not None
    if loaded:
        check_footing(case, "safety with a pressure")
    site = case if loaded else without_footing(case)
    section = section_of(site)
    if (
        not loaded
        and len(section.surface) == 1
        and not (section.kh or case.surcharges or case.structures or case.voids)
    ):
        raise InputError("The ground is level, so it cannot fail by itself. Give a [slope], or a footing's pressure.")
    if crumbles := crumbling_crest(section):
        raise InputError(crumbles)

    analyse = partial(safety_bounds, pressure=pressure, tolerance=tolerance)
    found = searched_factor(site, analyse, reporter(progress, tolerance, "F"), flow, time_limit)
    answer = replace(bracketed_factor(found, flow, tolerance), pressure=pressure, min_depth=min_depth)
    if circles and answer.factor is not None:
        answer = replace(answer, methods=slip_circles(found, answer, min_depth))
    return replace(answer, case=case, seconds=time.monotonic() - started)


def _working_pressure(case: Case) -> float:
    """Of the unfactored sum of the actions, measured like q_u."""
    if not case.actions:
        raise InputError("loaded needs the footing's [[actions]]. Give them, or give its pressure in kPa instead.")
    check_footing(case, "safety with its actions")
    assert case.footing
    return float(f"{unfactored_sum(case).V / case.footing.width + water_on_top(section_of(case)):.12g}")
