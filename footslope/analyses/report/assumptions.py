"""What a report's results take for granted."""

from collections.abc import Iterator

from footslope.analyses import water_remarks
from footslope.analyses.report.parts import Parts
from footslope.geometry.from_crest import extent_of
from footslope.geometry.resolve import section_of
from footslope.geometry.section import Box, Extent
from footslope.keys.soils import WATER_UNIT_WEIGHT, all_soils, dilates_less, stiffness_is_given


def assumptions(parts: Parts) -> list[str]:
    return [*_of_the_model(parts), *_of_the_ground(parts), *_of_what_is_built(parts), *_of_the_methods(parts)]


def _of_the_model(parts: Parts) -> Iterator[str]:
    footing = parts.case.footing
    if footing and footing.is_pad:
        yield (
            "The footing's bounds are in three dimensions: the section, with its strata, water and surcharges, is "
            "drawn out along the crest between two smooth walls. The slope alone is in plane strain."
        )
        if parts.peak:
            yield "The elasto-plastic analysis is axisymmetric."
    elif footing and footing.shape == "ring":
        yield "The analysis is axisymmetric, for which there are no bounds."
    else:
        yield "The analysis is in plane strain: all that the section shows is long and uniform along the crest."
    if parts.design:
        yield "Partial factors are applied in the design checks only. Every other figure is unfactored."
    elif footing:
        yield "No partial factor or factor of safety is applied: q_u is not an allowable or a design pressure."
    else:
        yield "No partial factor is applied to strengths or loads."
    yield "The soil is perfectly plastic, with the Mohr-Coulomb criterion, and strains are small."
    if footing:
        yield "The footing is rigid."
    if parts.peak and stiffness_is_given(parts.case):
        yield "Settlement rests on a constant stiffness, and is no serviceability check."
    elif parts.peak:
        yield "Not every soil was given its stiffness, E, so no settlement is quoted."
    yield "The sides of the domain are on rollers, and its base is rigid and rough."


def _of_the_ground(parts: Parts) -> Iterator[str]:
    case, soils = parts.case, all_soils(parts.case)
    if any(soil.phi == 0 for soil in soils):
        yield "Undrained soil is in total stress: φ is 0, and its strength is su or else c."
    if any((soil.c or soil.c_gradient) and soil.tensile_strength is None for soil in soils):
        where = "Below the cracks, cohesive" if case.crack and case.crack.depth else "Cohesive"
        yield f"{where} soil with no tensile_strength carries tension, as far as the Mohr-Coulomb criterion allows."
    if case.water:
        yield f"Water weighs {WATER_UNIT_WEIGHT} kN/m³."
    elif not any(soil.ru for soil in soils):
        yield "There is no groundwater."
    if any(soil.ru for soil in soils):
        yield "In a soil with ru, the pore pressure is ru times the weight of the soil above, without any surcharge."
    sides = parts.main.domain
    sides = sides.extent if isinstance(sides, Box) else sides
    yield from water_remarks.assumptions(section_of(case), sides if isinstance(sides, Extent) else extent_of(sides))
    if case.load.kh or case.load.kv:
        but = ", not on the footing's load" if case.footing else ""
        yield f"The earthquake is a static force on the soil and the surcharge{but}."


def _of_what_is_built(parts: Parts) -> Iterator[str]:
    case = parts.case
    if case.reinforcement:
        yield "Reinforcement carries tension only, up to its strength, which is taken as a design value."
    if case.structures:
        yield "Structures are rigid, and their own strength is not checked."
    if case.voids:
        yield "Voids are unlined, and flooded below the water table."


def _of_the_methods(parts: Parts) -> Iterator[str]:
    case = parts.case
    if parts.peak and dilates_less(case):
        bands = "as thin as the mesh allows" if case.mesh and not case.mesh.regularised else "suppressed"
        yield f"Soil with ψ < φ has no one collapse load. The finite-element peak is that with shear bands {bands}."
    if parts.bracket or parts.slope or parts.design:
        yield "The bounds hold for rigid-plastic soil with associated flow, and the lower one for the stated domain."
    if parts.slope and case.footing:
        yield "The slope alone has its water and surcharges, but neither the footing nor its trench."
    if parts.slope and any(circle.factor for circle in parts.slope.methods):
        yield "The slip circles are by Bishop's simplified method and Spencer's. They are a cross-check, and no bounds."
