"""From a section to the meshed problem that every analysis reads."""

import math
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np

from fem.problem import Contact, Footing, Material, Problem, Water
from footslope.case.water_rules import beyond_a_table
from footslope.geometry.section import Extent, Section, Stratum
from footslope.geometry.shapes import explained
from footslope.geometry.standing_water import depth_at
from footslope.geometry.strips import CREST_LOAD
from footslope.model import inclusions, water_field
from footslope.model.bodies import with_bodies
from footslope.model.groundwater import Groundwater
from footslope.model.outline import outline_of
from footslope.model.surcharge import Tapered, edge_sources, tapered
from meshes import Mesh, Sizes, triangulate
from meshes.regions import seam_sources
from meshes.triangulation import spanned


def build(section: Section, extent: Extent, sizes: Sizes) -> Problem:
    """Mesh a section within a finite extent, and attach its materials, supports and loads.

    The problem is measured from the section's origin. Its regions are named as the strata are. Its boundaries are
    "left", "right", "bottom", "base", "sides" (of the trench), one to a stretch of load, and "surface" for the rest.
    Each line of reinforcement, structure and void has a boundary of its own name.
    Names with nothing in the extent are left out.
    """
    origin, loads = section.origin, list(tapered(section))
    edges = edge_sources(section, loads)
    groundwater = Groundwater(section, extent) if beyond_a_table(section) else None
    edges += water_field.sources(groundwater) if groundwater else []
    edges += inclusions.sources(section)
    sources = [replace(source, points=np.subtract(source.points, origin)) for source in [*sizes.sources, *edges]]
    with explained(origin):
        lines = water_field.lines(groundwater) if groundwater else []
        outline = outline_of(section, extent, {x for load in loads for x, _ in load.shares}, lines)
        hollows = [shape.name for shape in (*section.structures, *section.voids)]
        seams = seam_sources(outline, but=hollows) if section.site_coordinates else []
        sizes = Sizes([*sources, *seams], sizes.largest)
        mesh = triangulate(outline, sizes) if section.mesh_edges is None else spanned(outline)
    problem = problem_on(inclusions.carved(mesh, section), section, extent, loads)
    return water_field.with_field(problem, groundwater) if groundwater else problem


def problem_on(mesh: Mesh, section: Section, extent: Extent, loads: list[Tapered]) -> Problem:
    """On a mesh of the section's outline. Of its water, it has only a table."""
    origin = section.origin
    supports: dict[str, Literal["x", "y", "xy"]] = {"left": "x", "right": "x", "bottom": "xy"}
    if section.footing and section.footing.sides == "rollers":
        supports["sides"] = "x"
    water = None
    if section.water and (table := section.water_line(extent.left, extent.right)):
        water = Water(table=tuple((x - origin[0], y - origin[1]) for x, y in table), ponded=section.water.ponded)
    problem = Problem(
        mesh=mesh,
        materials={s.name: _material(section, s) for s in section.strata if s.name in mesh.regions},
        supports={name: held for name, held in supports.items() if name in mesh.boundaries},
        footing=footing_of(section, mesh.boundaries),
        water=water,
        kh=section.kh,
        kv=section.load.kv,
        axisymmetric=section.axisymmetric,
    )
    problem = _with_surcharges(problem, loads, origin[0])
    if section.structures:
        problem = with_bodies(problem, section, extent, loads, partial(_material, section))
    if section.inclusions:
        problem = replace(
            problem,
            reinforcement={line.name: inclusions.reinforcement_line(line, origin) for line in section.lines},
            voids={void.name: "flooded" for void in section.voids if void.name in mesh.boundaries},
        )
    return problem


def _with_surcharges(problem: Problem, loads: list[Tapered], origin: float) -> Problem:
    """Each takes its part of the surface as a boundary of its own. They may overlap."""
    boundaries = dict(problem.mesh.boundaries)
    edges = boundaries.pop("surface")
    (x0, y0), (x1, y1) = problem.mesh.points[edges].transpose(1, 2, 0)
    xs = np.sort([x0, x1], axis=0).T
    level_share = np.abs(x1 - x0) / np.hypot(x1 - x0, y1 - y0)  # a load is given for each horizontal metre
    parts: dict[str, np.ndarray] = {}  # kPa at the left and right end of each edge
    directions: dict[str, tuple[float, float]] = {}
    for load in loads:
        name = "surcharge" if load.strip.key == CREST_LOAD else load.strip.key
        knots, shares = np.array(load.shares).T
        on = (knots[0] < xs.mean(axis=1) + origin) & (xs.mean(axis=1) + origin < knots[-1])
        sizes = {name: [load.strip.pressure(x) for x in knots], f"{name}.horizontal": abs(load.strip.horizontal)}
        directions |= {name: problem.gravity, f"{name}.horizontal": (-math.copysign(1, load.strip.horizontal), 0)}
        for part, size in sizes.items():
            along = np.interp(xs, np.clip(knots - origin, -1e9, 1e9), shares * size)
            parts[part] = parts.get(part, 0) + along * (on * level_share)[:, None]

    bare, tractions, tapers = np.ones(len(edges), dtype=bool), {}, {}
    for name, values in parts.items():
        if len(on := np.flatnonzero(values.any(axis=1))):
            on = on[np.argsort(xs[on, 0])]
            boundaries[name], bare[on], most = edges[on], False, float(values.max())
            tractions[name] = (most * directions[name][0], most * directions[name][1])
            if np.ptp(values[on]):
                tapers[name] = tuple(zip(xs[on].ravel().tolist(), (values[on] / most).ravel().tolist(), strict=True))
    boundaries |= {"surface": edges[bare]} if bare.any() else {}
    return replace(problem, mesh=replace(problem.mesh, boundaries=boundaries), tractions=tractions, tapers=tapers)


def _material(section: Section, stratum: Stratum) -> Material:
    soil, (x0, y0) = stratum.soil, section.origin
    return Material(
        phi=soil.phi,
        c=soil.c,
        gamma=soil.gamma,
        psi=soil.dilation,
        E=soil.E,
        nu=soil.nu,
        gamma_sat=soil.gamma_sat,
        c_gradient=soil.c_gradient,
        top=section.datum(stratum, x0) - y0,
        surface=tuple((x - x0, y - y0) for x, y in section.surface) if soil.follows_surface else None,
        tensile_strength=soil.tensile_strength,
    )


def footing_of(section: Section, boundaries: Collection[str]) -> Footing | None:
    footing = section.footing
    if footing is None:
        return None
    share = footing.base_share
    contacts = {"base": Contact(rough=share > 0, bonded=footing.tension, share=share or 1.0)}
    if "sides" in boundaries and footing.sides != "rollers":
        contacts["sides"] = Contact(rough=footing.sides == "rough", bonded=footing.tension)
    middle, base = section.centre, section.corners[0][1]
    return Footing(
        contacts=contacts,
        load_point=(middle - section.origin[0] - section.eccentricity, base - section.origin[1]),
        restraint="fixed" if section.axisymmetric else footing.restraint,
        inclination=section.inclination,
        standing_water=Water.unit_weight * depth_at(section, middle),
    )
