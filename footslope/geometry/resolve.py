"""From the tables of a case to its Section."""

from dataclasses import replace
from functools import lru_cache

from footslope.geometry.from_crest import from_crest
from footslope.geometry.round_footing import is_centred, lopsided
from footslope.geometry.section import Section
from footslope.keys.description import Description
from footslope.keys.in_effect import in_effect
from footslope.keys.soils import given_soils


def section_of(case: Description) -> Section:
    """Raises InputError if the parts of the case do not fit together."""
    return _resolved(case, is_centred(case) and not lopsided(case))


def whole_section_of(case: Description) -> Section:
    """The same, but with both sides of a circle that could be axisymmetric."""
    return _resolved(case, False) if case.has_pad else section_of(case)


@lru_cache(maxsize=32)
def _resolved(case: Description, axisymmetric: bool) -> Section:
    soils, case = given_soils(case), in_effect(case).in_metres
    section = _bare_section(case, axisymmetric)
    strata = [replace(each, su=soils[each.name].su if each.soil.phi else None) for each in section.strata]
    section = replace(section, strata=strata)
    if not (case.reinforcement or case.structures or case.voids):
        return section
    from footslope.geometry.inclusions import with_inclusions  # which needs shapely too

    return with_inclusions(section, case)


def _bare_section(case: Description, axisymmetric: bool) -> Section:
    if not case.site_coordinates:
        return from_crest(case, axisymmetric)
    from footslope.geometry.from_site import from_site  # and with it shapely, which a plain case does without

    return from_site(case)
