"""What the user should know about how a number was reached."""

from collections.abc import Iterable, Iterator
from typing import Protocol

import numpy as np

from fem.ground import MeshedGround
from fem.rigid_body import adrift
from fem.strength import surface_factor
from footslope.analyses import inclusion_remarks, water_remarks
from footslope.analyses.search import Search
from footslope.case import Case
from footslope.case.action_rules import on_the_term
from footslope.geometry.polylines import Point
from footslope.geometry.section import Section, Stratum
from footslope.keys.soils import dilates_less
from footslope.model import surcharge
from footslope.notes import Note
from footslope.wording import place
from meshes import gmsh_advice

ON_THE_VERGE = Note(
    "on_the_verge",
    "The ground may be close to failing under its own weight, and then a small loss of strength costs much of q_u. Run "
    "safety for its factor of safety.",
)
COARSE_MESH = Note(
    "coarse_mesh",
    "The mesh is coarse for this mechanism, so q_u may be several percent high. Raise quality, or run bounds.",
)
WHY_NO_PEAK = {
    "no_gravity": "No equilibrium was found under gravity. Run safety to see how near failure the ground is.",
    "stalled": "The steps ended before a peak was reached. Try another quality, or bounds.",
    "outside_bounds": "The curve ended outside rigorous bounds on q_u. Try another quality, or bounds.",
}


class Bounded(Protocol):
    """A search, in two dimensions or in three."""

    section: Section

    def unbounded(self) -> list[str]: ...


def on_the_model(found: Search) -> Iterator[str]:
    section = found.section
    yield from on_the_case(found.case)
    yield from surcharge.remarks(section)
    if advice := gmsh_advice():
        yield Note("no_gmsh", advice)
    yield from water_remarks.assumptions(section, found.extent)
    yield from water_remarks.on_the_flow(section)
    yield from water_remarks.on_the_field(section, found.stage)
    yield from inclusion_remarks.on_the_water(section)
    yield from on_the_adhesion(section)
    yield from on_the_sides(section, found.reached)


def on_the_case(case: Case) -> Iterator[str]:
    yield from case.warnings
    if case.design:
        yield from on_the_term(case)


def on_the_adhesion(section: Section) -> Iterator[Note]:
    footing, load = section.footing, section.load
    lifts = footing and not footing.tension and abs(load.eccentricity) > footing.width / 6
    if lifts and load.inclination and any(soil.c for soil in section.soils):
        yield Note(
            "adhesion_unpressed",
            "Where the base carries no pressure it keeps the soil's cohesion, unless it lifts clear. Under a load both "
            "inclined and this eccentric, that can overstate the resistance to sliding: check the effective width.",
            "load.eccentricity",
        )


def on_the_sides(section: Section, reached: Iterable[str]) -> Iterator[Note]:
    """Those that the case has set, and the mechanism reaches."""
    for side in reached:
        if not (setting := section.setting_of(side)):
            continue
        if side == "bottom":
            yield Note(
                "reaches_boundary",
                f"The mechanism reaches the rigid base, so the result depends on {setting}.",
                section.key_of(side),
            )
        else:
            boundary = "the walls that end the ground" if side == "length" else f"the {side} boundary"
            yield Note(
                "reaches_boundary",
                f"The mechanism reaches {boundary}: with {setting} the ground is too small, and the "
                "result depends on it. Move it out, or leave it out.",
                section.key_of(side),
            )


def on_the_flow_rule(case: Case, flow: str) -> Iterator[Note]:
    if not dilates_less(case):
        return
    if flow == "associated":
        yield Note(
            "only_upper_proved",
            "This soil has psi < phi, so only the higher figure is proved for it; the lower is that of soil with "
            'psi = phi. For a cautious estimate, run bounds or safety with flow "davis".',
        )
    else:
        yield Note(
            "davis_strength",
            "These figures are for Davis's reduced strength, which gives a cautious estimate for psi < phi. They are "
            "proved for that weaker soil, and not for this one.",
        )


def on_the_mesh_keys(case: Case) -> Iterator[Note]:
    if case.mesh and case.mesh.size:
        yield Note("no_effect", "mesh.size is for the curve of solve. Bounds choose their own meshes.", "mesh.size")
    if case.mesh and case.mesh.trials:
        yield Note("no_effect", "mesh.trials is for the curve of solve. Bounds hold on any mesh.", "mesh.trials")


def on_the_width(half_width: float, tolerance: float, cut_short: str) -> Iterator[Note]:
    if half_width <= tolerance:
        return
    cause = {
        "time": "time ran out. Raise time_limit to go on",
        "size": "the mesh reached its size limit",
        "memory": "a finer mesh would not fit in the memory that is free",
        "": "the optimiser could go no further",
    }[cut_short]
    yield Note(
        "wide_bracket",
        f"The bracket is ±{half_width:.2%}, wider than the ±{tolerance:.2%} asked for: {cause}.",
    )


def on_the_failure(found: Search, of_safety: bool) -> Iterator[Note]:
    """How the reinforcement, structures and voids take part in the mechanism of a bracket."""
    if of_safety and (found.stage.upper or 0) >= surface_factor(found.stage.ground):
        return  # a skin, which is told of by itself
    yield from inclusion_remarks.on_the_failure(found.section, found.fields)
    if of_safety:
        yield from inclusion_remarks.on_a_local_failure(found.section, found.fields)


def on_a_skin(found: Search) -> Iterator[Note]:
    """For a factor of safety that a bare face sets, which may be no more than the outcrop of a seam."""
    if found.stage.upper is None or found.stage.upper < surface_factor(found.stage.ground):
        return
    if ravelling := _ravelling(found):
        yield Note("face_ravels", ravelling)
    else:
        yield Note(
            "skin_fails",
            f"What fails first is a thin skin of soil with no cohesion, in {_loosest_face(found)}. For the factor of "
            "safety of a deeper slip, give that soil a little cohesion, or see the slip circles with --min-depth.",
        )


def _ravelling(found: Search) -> str:
    """Empty unless the loosest face is that of a void, or lies between reinforcement or beside a structure."""
    return inclusion_remarks.loose_face(found.section, _loosest_place(found)[1]) if found.section.inclusions else ""


def _loosest_face(found: Search) -> str:
    soil, point = _loosest_place(found)
    return f"{soil.label} near {place(*point)}"


def _loosest_place(found: Search) -> tuple[Stratum, Point]:
    """The soil and the place of the cohesionless face whose tilt most exceeds its friction."""
    ground = found.stage.ground
    faces = ground.free_faces
    excess = np.arccos(faces.normal[:, 1].clip(-1, 1)) - ground.phi[faces.element]
    worst = np.where(faces.ends(ground.cohesion).any(axis=1), -np.inf, excess.round(6) + 1e-9 * faces.length).argmax()
    soil = next(s for s in found.section.strata if faces.element[worst] in ground.mesh.regions.get(s.name, ()))
    x, y = faces.ends(ground.corners)[worst].mean(axis=0) + found.section.origin
    return soil, (x, y)


def why_unstable(found: Search) -> str:
    if sliding := _adrift(found):
        return sliding
    if boiling := water_remarks.why_it_boils(found.section, found.stage):
        return boiling
    if surface_factor(MeshedGround(found.problem)) >= 1 > surface_factor(found.stage.ground):
        return "A face with no cohesion is steeper than that strength can hold. Flatten it, or raise psi."
    if surface_factor(found.stage.ground) < 1:
        return _ravelling(found) or (
            f"A face with no cohesion is steeper than friction can hold, in {_loosest_face(found)}. Flatten it, or "
            "give the soil some cohesion."
        )
    if cause := inclusion_remarks.what_fails(found.section, found.fields):
        return f"A mechanism forms under the dead loads alone. {cause} Run safety for its factor of safety."
    if surcharge.loaded_crests(found.section):
        return (
            "A mechanism forms under the dead loads alone. A surcharge at the very crest brings down soil with little "
            "cohesion: move it back, as by load.surcharge_setback."
        )
    return "A mechanism forms under the dead loads alone. Run safety for its factor of safety."


def _adrift(found: Search) -> str:
    loose = adrift(found.stage.ground)
    for structure in found.section.structures:
        if structure.name in loose:
            return f"Nothing resists the load on {structure.label}. Give it some friction, embed it, or tie it back."
    return ""


def why_nothing_holds(found: Search) -> str:
    """For reinforcement, structures or voids that fail however strong the soil is made. Otherwise it is empty."""
    stage = found.stage
    fails = stage.lower is None and stage.upper is not None and stage.upper < 1
    if not (found.section.inclusions and fails):
        return ""
    if sliding := _adrift(found):
        return sliding
    if surface_factor(stage.ground) < 1:
        return _ravelling(found)
    return (
        f"No strength of the soil was found that holds it. {inclusion_remarks.what_fails(found.section, found.fields)}"
    )


def why_unbounded(found: Bounded) -> str:
    sides, section = found.unbounded(), found.section
    if section.long_slope:
        return "The mechanism keeps growing down the slope as the domain does. Give slope.height."
    if "bottom" in sides:
        return f"The mechanism keeps deepening as the domain grows. Give {section.key_of('bottom')}, for firm ground."
    keys = " and ".join(map(section.key_of, sides))
    return f"The mechanism keeps spreading as the domain grows. Give {keys}."
