"""The search for a pad's bounds, and what it shows."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from footslope.analyses import remarks, water_remarks
from footslope.analyses.bounds.findings import NO_STRESS_FIELD, findings, so_far
from footslope.analyses.bounds.result import Bracket
from footslope.analyses.options import Progress
from footslope.analyses.outcome import domain_of
from footslope.analyses.pads.scope import check_pad
from footslope.analyses.pads.search import PadSearch
from footslope.case import Case
from footslope.model import surcharge
from footslope.notes import Note
from footslope.output.solid.pad_fields import PadFields
from footslope.wording import number

_SLIGHT_EXCESS = 0.01
_RAN_OUT = {
    "time": "Time ran out: a higher time_limit may settle it.",
    "memory": "The next mesh would not fit in the memory that is free.",
}
_FAILS_UNLOADED = "A mechanism forms under the dead loads alone, with the footing in place and no load on it."
_SIMPLIFIED_FAILS = (
    "The section as it was simplified for three dimensions fails with no load on the footing, which proves nothing of "
    'the real one. Run safety for its factor of safety, or give footing.shape = "strip".'
)


def of_a_pad(case: Case, tolerance: float, flow: str, time_limit: float, progress: Progress | None) -> Bracket:
    check_pad(case, "bounds")
    say = progress or (lambda text, done: None)
    say("Meshing", 0.0)
    found = PadSearch(case, flow=flow, tolerance=tolerance, deadline=time.monotonic() + time_limit)
    while not found.finished:
        found.refine()
        say(f"{so_far(found.stage.lower, 'q_u', found.stage.upper)} on {found.stage.elements} elements", found.progress)
    return pad_findings(found)


def pad_findings(found: PadSearch) -> Bracket:
    if found.fallen:
        return _of_fallen_ground(found)
    stage, section, problem = found.stage, found.section, found.model.problem
    fields = None
    if stage.mechanism:
        fields = PadFields.of(stage.mechanism, stage.stresses, problem.section.mesh, section.origin)
    sides = problem.pad.footprint.sides
    no_answer = Bracket(
        case=found.case,
        status="not_converged",
        domain=domain_of(section, found.layout.box),
        warnings=tuple(_on_the_model(found)),
        elements=stage.elements,
        fields=fields,
        flow=found.flow,
        tolerance=found.tolerance,
        history=tuple(found.history),
        residuals=stage.residuals,
        polygon_sides=sides if sides > 4 else None,
    )
    if found.unbounded() and not found.cut_short:
        return replace(no_answer, message=remarks.why_unbounded(found))
    if stage.unstable and found.model.is_simplified:
        return replace(no_answer, message=_SIMPLIFIED_FAILS)
    if stage.unstable:
        return replace(no_answer, status="unstable", message=_FAILS_UNLOADED)
    if math.isinf(stage.half_width):
        return replace(no_answer, message=" ".join(_why_no_bracket(found)))
    warnings = (
        *no_answer.warnings,
        *remarks.on_the_width(stage.half_width, found.tolerance, found.cut_short),
        *_on_the_box(found),
    )
    return replace(no_answer, status="bracketed", lower=stage.lower, upper=stage.upper, warnings=warnings)


def _of_fallen_ground(found: PadSearch) -> Bracket:
    assert found.fallen
    plane = findings(Bracket, found.fallen, found.flow, found.tolerance, NO_STRESS_FIELD)
    own = [warning for warning in plane.warnings if warning not in plane.case.warnings]
    message = f"{plane.message} That is in plane strain, without the footing."
    return replace(plane, case=found.case, message=message, history=(), warnings=(*found.case.warnings, *own))


def _on_the_model(found: PadSearch) -> Iterator[str]:
    case, section, ground = found.case, found.section, found.model.ground
    yield from remarks.on_the_case(case)
    yield from found.model.notes
    yield from surcharge.remarks(ground)
    yield from water_remarks.assumptions(ground, found.layout.box.extent)
    yield from water_remarks.on_the_flow(ground)
    yield from water_remarks.on_springs(ground)
    yield from remarks.on_the_adhesion(section)
    yield from _on_the_polygon(found)
    yield from remarks.on_the_sides(section, found.reached)
    yield from remarks.on_the_flow_rule(case, found.flow)
    yield from remarks.on_the_mesh_keys(case)
    if section.footing and section.footing.depth and section.footing.sides != "rollers" and section.inclination:
        yield Note(
            "passive_resistance",
            "The soil beside the footing carries part of the horizontal load. If that soil may be dug out or shrink "
            'away, leave it out with footing.sides = "rollers".',
            "footing.sides",
        )


def _on_the_polygon(found: PadSearch) -> Iterator[Note]:
    """Near its edge, a polygon has more room round the load than its circle has."""
    footprint, offset = found.model.problem.pad.footprint, abs(found.section.eccentricity)
    if footprint.sides == 4 or not offset:
        return

    def effective_share(shape: shapely.Geometry) -> float:
        return (
            shape.intersection(shapely.transform(shape, lambda points: points + np.array([2 * offset, 0]))).area
            / shape.area
        )

    circle = shapely.Point(0, 0).buffer(footprint.width / 2, 256)
    excess = effective_share(shapely.Polygon(footprint.corners[:, ::2])) / max(effective_share(circle), 1e-12) - 1
    if excess > _SLIGHT_EXCESS:
        yield Note(
            "polygon_overstates",
            f"Under a load this far off centre, the effective area of the polygon is {excess:.0%} more than that of "
            "the circle. Both bounds may be too high for the circle by that much or more, which is on the unsafe side.",
            "load.eccentricity",
        )


def _on_the_box(found: PadSearch) -> Iterator[Note]:
    if sides := found.unbounded():
        keys = " and ".join(map(found.section.key_of, sides))
        yield Note(
            "reaches_boundary",
            f"The mechanism reaches the edge of the ground that was modelled, and {found.cut_short} ran out before "
            f"that could be enlarged. The bounds are for this domain only. Give it more {found.cut_short}, or a larger "
            f"{keys}.",
        )


def _why_no_bracket(found: PadSearch) -> Iterator[str]:
    if found.history:
        yield "No stress field was found that holds the ground up, and no mechanism that brings it down."
    if found.stage.upper is not None:
        yield f"A mechanism shows that q_u is at most {number(found.stage.upper, 3, math.ceil)} kPa."
    if found.cut_short:
        yield _RAN_OUT[found.cut_short]
    if found.history:
        yield "Run safety, to see whether the ground is on the verge of failing."
    else:
        yield f'The section has {found.model.lines} straight lines. Fewer would help, or footing.shape = "strip".'
