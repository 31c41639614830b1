"""How far from the crest a footing must stand to carry a pressure."""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from analytical import prandtl
from footslope.analyses.declaration import Declaration, Study, analysis
from footslope.analyses.options import QUALITY, Option, Options, Progress, check_choice, check_footing
from footslope.analyses.setback.by_engine import by_engine
from footslope.analyses.setback.result import COLUMNS, NEARLY_LEVEL, Setback, answered, least_setback, title_of
from footslope.case import Case
from footslope.case.rules import check_carried
from footslope.case.water_rules import beyond_a_table
from footslope.errors import InputError
from footslope.formulas.estimate import estimate
from footslope.formulas.methods import IP, MULTIBLOCK, Method, named
from footslope.formulas.plain_site import PlainSite
from footslope.geometry.resolve import section_of
from footslope.keys.accepts import SOIL_SECTION
from footslope.model.accepts import INCLUSIONS, OF_DESIGN
from footslope.notes import Note
from footslope.wording import number

METHODS = ("ip2005", "din4017", "nf_p94_261", "garnier1994", "gemperline1988", "georgiadis2010", "solve")

_CLEARLY_LESS = 0.95  # two searches for an upper bound may end this far apart
_FARTHEST = 1e4  # widths, at which a formula is tried


def _checked_target(target: Any) -> float:
    if isinstance(target, bool) or not isinstance(target, Real) or not 0 < float(target) < math.inf:
        raise InputError(f"target = {target!r} is not allowed: give a pressure above 0, in kPa.")
    return float(target)


_TARGET = Option("target", float, "KPA", "The q_u required, with your factor of safety in it.", _checked_target)
_METHOD = Option(
    "method",
    str,
    "NAME",
    "A formula such as din4017, or solve for finite elements.",
    lambda method: check_choice("method", method, METHODS),
)


def _by_solve(options: Options) -> bool:
    return options["method"] == "solve"


def _study(options: Options) -> Study:
    by_solve = _by_solve(options)
    return Study(
        options={name: value for name, value in options.items() if by_solve or name != "quality"},
        columns=COLUMNS,
        result="setback",
        plotted=("setback",),
        quantity="Least setback (m)",
        batch=1 if by_solve else 10,
    )


@analysis(
    Declaration(
        about="Gives the least setback beyond which every position carries the target, and the one at which the slope "
        "stops mattering. Exits with 3 if there is no such setback.",
        result=Setback,
        # The search moves the footing and takes the slope away, so it must know what else a case holds.
        accepts=SOIL_SECTION.plus({"": "Use sweep to move the footing, with bounds."}, **OF_DESIGN, **INCLUSIONS).plus(
            soil="c_datum", footing="base", load="kv", crack="depth flooded"
        ),
        options=(_TARGET, _METHOD, QUALITY),
        study_options=(_TARGET, _METHOD, QUALITY),
        study=_study,
        meshes=_by_solve,
    )
)
def setback(
    case: Case, *, target: float, method: str = "ip2005", quality: str = "normal", progress: Progress | None = None
) -> Setback:
    """The least setback beyond which q_u reaches a target, with no factor of safety.

    The result has a `status`, and in m the `setback` and the `clear_setback`, from which the slope stops mattering.

    Args:
        case: Its own setback plays no part.
        target: The pressure to carry, kPa.
        method: A formula that knows of a setback, or "solve" for about fifteen finite-element analyses.
        quality: Of those analyses.
        progress: Called with a line of text and the fraction done.

    Example:
        >>> case = load("examples/footing_near_slope.toml")
        >>> setback(case, target=250).status
        'found'
    """
    check_carried(case)
    site = replace(PlainSite.of(case), case=case) if method == "solve" else PlainSite.nearest(case, moving=True)
    if keys := [key for key in beyond_a_table(section_of(case)) if method != "solve" or not key.endswith(".ru")]:
        raise InputError(f"setback cannot represent {' and '.join(keys)}. Use sweep to move the footing, with bounds.")
    if site.obstacle and method != "solve":
        raise InputError(f"No formula applies: {site.obstacle}. Use finite elements (--method solve).")
    if not (site.angle or "profile" in site.features):
        raise InputError("The ground is level, so there is no crest to stand back from: give slope.angle above 0.")
    if method != "solve":
        return _by_formula(named(method), site.at(0.0), float(target))
    check_footing(case, "setback with solve", "strip circle ring")
    return by_engine(site, float(target), quality, progress)


def _by_formula(method: Method, site: PlainSite, target: float) -> Setback:
    if site.instability:
        return Setback(status="unstable", method=method.name, target=target, message=f"No setback: {site.instability}.")
    title, at_crest = title_of(method.name), estimate(method, site)
    if at_crest.q_u is None:
        other = 'footing.shape = "strip" and ' if site.aspect else ""
        raise InputError(f'{title} {at_crest.note}. Use {other}the finite-element method "solve" (--method solve).')

    def capacity(distance: float) -> float:
        return method.capacity(replace(site, setback=distance))

    level = method.capacity(site.level)
    positions = [0.0, *np.geomspace(site.width / 100, _FARTHEST * site.width, 100).tolist()]
    step = 1e-9 * site.width
    if method is IP:
        clear = float(prandtl.mechanism_length(site.phi)) * site.width
    else:  # some only ever approach the level-ground value
        clear = least_setback(capacity, NEARLY_LEVEL * level, positions, step)
    least = least_setback(capacity, target, positions, step) if target <= capacity(positions[-1]) else None
    limits = f"{title} is an estimate, and is not always on the safe side. Its limits here: {at_crest.note}."
    caution = Note("formula_limits", limits)
    if further := _slope_still_matters(site, clear):
        clear, why = further
        answer = answered(method.name, target, least, clear, level, (why, caution), clear_by="the upper bound")
    else:
        answer = answered(method.name, target, least, clear, level, (caution,))
    if least is not None and (refutation := _refutation(site, least, target)):
        refutation = Note("formula_unsafe", f"{title} is unsafe here: {refutation}")
        message = f"{refutation}\nWhat the model claims: {answer.message}"
        return replace(answer, message=message, warnings=(refutation, *answer.warnings))
    return answer


def _bound(site: PlainSite, distance: float) -> float | None:
    return estimate(MULTIBLOCK, site.at(distance), with_reduction=False).q_u if site.unconfined else None


def _refutation(site: PlainSite, least: float, target: float) -> str:
    """The proof, if an upper bound shows that a position which a formula allows cannot carry the target."""
    # Where the whole slope can fail, the worst place for the footing lies some way back from the crest.
    height = (site.height or 0) if site.share_of_critical_height else 0
    for distance in sorted({least, max(least, height / 4), max(least, height / 2)}):
        bound = _bound(site, distance)
        if bound is not None and bound < target:
            return (
                f"at a setback of {number(distance, 3)} m an upper bound shows that q_u is at most "
                f'{number(bound, 4, math.ceil)} kPa. Use the finite-element method "solve" (--method solve).'
            )
    return ""


def _slope_still_matters(site: PlainSite, clear: float) -> tuple[float, str] | None:
    """The setback at which the upper bound is that of level ground, with a warning, if at `clear` it is well below.

    A formula's mechanism is that of a surface footing on level ground. Under an embedded footing, or behind a cohesive
    slope, a larger one can govern.
    """
    there = _bound(site, clear) if site.c or site.depth else None
    level = there and estimate(MULTIBLOCK, site.level).q_u
    if not (there and level and there < _CLEARLY_LESS * level):
        return None

    def bound(distance: float) -> float:
        return _bound(site, distance) or level

    positions = [clear, 2 * max(clear, site.width)]
    while bound(positions[-1]) < NEARLY_LEVEL * level and positions[-1] < _FARTHEST * site.width:
        positions.append(2 * positions[-1])
    further = least_setback(bound, NEARLY_LEVEL * level, positions[-2:], positions[-1] / 32)
    return further, Note(
        "slope_matters_further",
        f"The slope may matter beyond {number(clear, 3, math.ceil)} m, where the formula has it stop: there the upper "
        f"bound of multiblock is still {1 - there / level:.0%} below its value on level ground. The formula's q_u is "
        f"in doubt up to {number(further, 3, math.ceil)} m.",
    )
