"""The rules for seepage, drawdown, ru and cracks, and the keys among them that have no effect."""

import math
from collections.abc import Iterator

from footslope.errors import InputError
from footslope.geometry import placing, standing_water
from footslope.geometry.section import THINNEST, Section
from footslope.keys.strata import Soil
from footslope.notes import Note

GREATEST_CONTRAST = 1e8  # between any two permeabilities; past it, round-off in one soil drowns the flow in another
GREATEST_ANISOTROPY = 1000


def beyond_a_table(section: Section) -> list[str]:
    """The keys in use that a hydrostatic water table cannot stand for."""
    keys = [f"water.{side}" for side in standing_water.side_levels(section)]
    keys += ["water.drawdown"] if section.water and section.water.drawdown else []
    keys += [f"{stratum.name}.ru" for stratum in section.strata if stratum.soil.ru is not None]
    return keys + (["[crack]"] if section.crack_depth else [])


def check_water(section: Section) -> None:
    for stratum in section.strata:
        if stratum.soil.k_vertical is not None and stratum.soil.k is None:
            raise InputError(f"{stratum.name}.k is missing: {stratum.name}.k_vertical needs the horizontal one, m/s.")
    if 0 < section.crack_depth < THINNEST * section.scale:
        raise InputError(
            f"crack.depth = {section.crack_depth:g} is too shallow to mesh: give 0, or at least "
            f"{THINNEST * section.scale:g} m."
        )
    keys = [key for key in beyond_a_table(section) if key.startswith("water.")]
    if keys and section.long_slope and math.isinf(section.limits.left):
        raise InputError(
            f"slope.height is missing: with {keys[0]}, the slope needs a toe. Give slope.height or domain.left."
        )
    if levels := standing_water.side_levels(section):
        _check_permeabilities(section)
        _check_levels(section, levels)
    if section.water and section.water.drawdown and not standing_water.deepest_water(section):
        cure = (
            "Give a level above the ground at that side"
            if levels
            else "Give a table above it, with water.ponded = true"
        )
        raise InputError(
            f"water.drawdown = {section.water.drawdown:g} lowers standing water, but none stands on the ground. {cure}."
        )


def permeability(soil: Soil) -> tuple[float, float]:
    """Horizontal and vertical. A lone soil that gives none has 1, which is right for all but the discharge."""
    return soil.k or 1.0, soil.k_vertical or soil.k or 1.0


def _check_permeabilities(section: Section) -> None:
    missing = [f"{stratum.name}.k" for stratum in section.strata if stratum.soil.k is None]
    if missing and len(section.strata) > 1:
        raise InputError(f"{missing[0]} is missing: seepage through several soils needs the permeability of each, m/s.")
    values: dict[str, float] = {}
    for stratum in section.strata:
        across, down = permeability(stratum.soil)
        if max(across / down, down / across) > GREATEST_ANISOTROPY * (1 + 1e-9):
            raise InputError(
                f"{stratum.name}.k_vertical = {down:g} is not allowed: keep it within {GREATEST_ANISOTROPY} times of "
                f"k = {across:g}. It is a permeability in m/s, not a ratio."
            )
        values |= {f"{stratum.name}.k": across, f"{stratum.name}.k_vertical": down}
    least, most = min(values, key=values.__getitem__), max(values, key=values.__getitem__)
    if values[most] > GREATEST_CONTRAST * values[least] * (1 + 1e-9):
        raise InputError(
            f"{most} = {values[most]:g} is more than {GREATEST_CONTRAST:g} times {least} = {values[least]:g}. Bring "
            "them closer: so great a contrast hardly changes the pressures."
        )


def _check_levels(section: Section, levels: dict[str, float]) -> None:
    extent = standing_water.seepage_extent(section)
    if not all(map(math.isfinite, extent)):
        raise InputError(
            f"Seepage under level ground needs to know where water.{next(iter(levels))} acts. Give "
            f"{section.key_of('left')} and {section.key_of('right')}."
        )
    ground = standing_water.seepage_ground(section)
    if (
        section.footing
        and extent.left < section.centre < extent.right
        and not ground[0][0] < section.centre < ground[-1][0]
    ):
        raise InputError(
            f"The rigid base parts the footing from the highest ground. For seepage, lower {section.key_of('bottom')}."
        )
    top = max(y for _, y in ground)
    for side, level in levels.items():
        placing.check_length(f"water.{side}", level - top, section.scale)
    if len(set(levels.values())) > 1 and max(levels.values()) > top:
        side = max(levels, key=levels.__getitem__)
        raise InputError(
            f"water.{side} = {levels[side]:g} is above all the ground, whose top is at y = {top:g}, so the water would "
            "run over it to the other side. The levels are values of y, not depths or heights above the base."
        )
    if max(levels.values()) <= extent.bottom:
        side = max(levels, key=levels.__getitem__)
        raise InputError(
            f"water.{side} = {levels[side]:g} is not above the rigid base at y = {extent.bottom:g}, so no water "
            "enters. The levels are values of y, not depths."
        )


def idle_keys(section: Section) -> Iterator[Note]:
    """Warnings of what was given but changes nothing, or less than it seems to."""
    water, seeps = section.water, bool(standing_water.side_levels(section))
    for name, soil in ((stratum.name, stratum.soil) for stratum in section.strata):
        if soil.k is not None and not seeps:
            text = f"{name}.k has no effect: only water.left or water.right asks for a seepage analysis."
            yield Note("no_effect", text, f"{name}.k")
        if soil.k is not None and soil.k > 1:
            text = f"{name}.k = {soil.k:g} is more than open gravel's, and looks like m/day or cm/s; it is read as m/s."
            yield Note("wrong_unit", text, f"{name}.k")
        if soil.free_draining and not (water and water.drawdown is not None):
            text = f"{name}.free_draining has no effect without water.drawdown."
            yield Note("no_effect", text, f"{name}.free_draining")
        if soil.ru and not soil.phi:
            yield Note("no_effect", f"{name}.ru has no effect: with phi = 0 the soil is in total stress.", f"{name}.ru")
        elif soil.ru is not None and water:
            text = f"In {name}, ru = {soil.ru:g} replaces the pore pressure of [water], even under standing water."
            yield Note("ru_replaces_water", text, f"{name}.ru")
    if (
        water
        and water.drawdown
        and water.drawdown > (depth := standing_water.deepest_water(section)) + section.tolerance
    ):
        text = f"water.drawdown = {water.drawdown:g} is more than the {depth:.4g} m of standing water, which all goes."
        yield Note("all_water_goes", text, "water.drawdown")
