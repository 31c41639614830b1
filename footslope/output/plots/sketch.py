"""The case as an engineer would sketch it, with its soils and main dimensions."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from footslope.geometry.polylines import Point, crop
from footslope.geometry.section import Extent, Section
from footslope.geometry.strips import CREST_LOAD
from footslope.output.plots.inclusions import legend_keys
from footslope.output.plots.section import INK, LOAD, Window, arrow, footing_top, overlay, strata_in
from footslope.output.plots.soils import legend_below, soil_colours, soil_keys
from footslope.output.plots.water import water_levels

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DIMENSION = "|-|,widthA=0.35,widthB=0.35"


def draw_section(axes: Axes, section: Section, pressure: float | None = None) -> None:
    window = _sketch_window(section)
    _fill_soils(axes, section, window)
    if section.base or window.bottom == section.limits.bottom:
        x, y = np.array(section.floor(Extent(window.left, window.right, window.bottom))).T
        window = window._replace(bottom=window.bottom - 0.02 * window.size)
        axes.fill_between(x, y, window.bottom, facecolor="white", edgecolor=INK, hatch="////", lw=0.6)
    overlay(axes, section, window, "Section")
    _dimension_footing(axes, section, window)
    _dimension_slope(axes, section, window)
    axes.set_ylim(window.bottom, window.top + 0.03 * window.size)
    loads = ([] if pressure is None else [f"pressure {pressure:g} kPa"]) + _load_labels(section)
    axes.set_title(",  ".join(loads), loc="right", fontsize=8, color=LOAD)


def _fill_soils(axes: Axes, section: Section, window: Window) -> None:
    """A soil that is out of sight stays in the legend."""
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    shapes = strata_in(section, window)
    for name, colour in soil_colours(section).items():
        rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shapes[name])))
        if len(rings):
            path = Path.make_compound_path(*(Path(shapely.get_coordinates(ring), closed=True) for ring in rings))
            axes.add_patch(PathPatch(path, color=colour, lw=0))
    legend_below(axes, [*soil_keys(section, section.strata), *legend_keys(section)])


def _sketch_window(section: Section) -> Window:
    scale, limits = section.scale, section.limits
    marks = [(section.origin[0], section.level(section.origin[0])), *(section.footing_corners or ())]
    if section.long_slope:
        marks.append(max((-3 * scale, section.level(-3 * scale)), (-1e-3 * scale, -3 * scale), key=lambda p: p[1]))
    else:
        marks += [*section.surface, *section.drawn_surface, *section.base]
    marks += [(x, section.level(x)) for s in section.strips if s.key != CREST_LOAD for x in (s.start, s.end)]
    x, y = np.array([*marks, *section.inclusions]).T
    bottom = min(y.min(), section.corners[0][1] - 1.5 * scale * bool(section.footing or not section.faces))
    reach = max(np.ptp(x), y.max() - bottom)
    # Deep features are shown only so far as the footing stays legible.
    features = [*section.soil_levels, *water_levels(section), limits.bottom]
    bottom = min([bottom, *(level for level in features if bottom - 1.5 * reach < level)])
    reach = max(reach, y.max() - bottom)
    side = max(0.2 * reach, (2.8 * (y.max() - bottom) - np.ptp(x)) / 2)  # a wide picture suits the page
    left, right = (0, x.max() + 2 * side) if section.axisymmetric else (x.min() - side, x.max() + side)
    if section.site_coordinates:
        left = limits.left if limits.left > left - reach else left
        right = limits.right if limits.right < right + reach else right
    top = max([*(level for _, level in crop(section.surface, left, right)), *water_levels(section)])
    top = max([top, *(level for _, level in section.inclusions)])
    bottom = max(bottom - 0.12 * (min(reach, 3 * (top - bottom)) if section.site_coordinates else reach), limits.bottom)
    return Window(left, right, bottom, top + 0.11 * Window(left, right, bottom, top).size)


def _load_labels(section: Section) -> list[str]:
    load = section.load
    pressures = [pressure for s in section.strips if s.key != CREST_LOAD for pressure in (s.at_start, s.at_end)]
    labels = {
        f"surcharge {load.surcharge:.4g} kPa": load.surcharge,
        f"surcharges up to {max(pressures, default=0):.4g} kPa": any(pressures),
        f"inclination {load.inclination:.4g}°": load.inclination,
        f"eccentricity {load.eccentricity:.4g} m": load.eccentricity,
        f"kh {load.kh:.4g}": load.kh,
        f"kv {load.kv:.4g}": load.kv,
        f"towards the {load.towards}": load.towards and (load.inclination or load.eccentricity or load.kh),
    }
    return [label for label, value in labels.items() if value]


def _dimension(axes: Axes, start: Point, end: Point, label: str, side: str) -> None:
    """A level dimension line with its label beyond one end: "left" or "right"."""
    arrow(axes, start, end, INK, style=_DIMENSION, width=0.7)
    if side == "left":
        _write(axes, label, start, (-5, 0), ha="right", va="center")
    else:
        _write(axes, label, end, (5, 0), ha="left", va="center")


def _write(axes: Axes, label: str, at: Point, offset: Point, **placing: Any) -> None:
    """On a white ground, so that no line runs through it."""
    ground = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}
    axes.annotate(label, at, offset, textcoords="offset points", fontsize=8, zorder=7, bbox=ground, **placing)


def _dimension_footing(axes: Axes, section: Section, window: Window) -> None:
    footing = section.footing
    if footing is None or section.footing_corners is None:
        return
    (left, base), (right, _) = section.footing_corners
    level = max(footing_top(section, window), section.level(section.origin[0])) + 0.07 * window.size
    if section.axisymmetric:
        label = f"radii {left:.4g} and {right:.4g} m" if left else f"radius {right:.4g} m"
        _dimension(axes, (left, level), (right, level), label, "right")
    else:
        plan = {"rectangle": f", L = {footing.length or 0:.4g} m", "square": ", square", "circle": ", round"}
        label = f"B = {footing.width:.4g} m{plan.get(footing.shape, '')}"
        _dimension(axes, (left, level), (right, level), label, "right")
    if len(section.surface) > 1 and footing.setback:
        at = level if left > 0 else level + 0.025 * window.size
        _dimension(axes, (min(0, left), at), (max(0, left), at), f"b = {footing.setback:.4g} m", "left")
        axes.plot([0, 0], [section.level(0), at], color=INK, linewidth=0.4, linestyle=":")
    if footing.depth:
        side = -section.nearest_face.falls if section.nearest_face else 1  # away from the slope, where there is room
        x = (right if side > 0 else left) + side * 0.015 * window.size
        arrow(axes, (x, base), (x, base + footing.depth), INK, style=_DIMENSION, width=0.7)
        clear = min(base + footing.depth / 2, base + footing.depth - 0.016 * window.size)  # of the ground's line
        placing = {"ha": "left" if side > 0 else "right", "va": "center"}
        _write(axes, f"D = {footing.depth:.4g} m", (x, clear), (5 * side, 0), **placing)


def _dimension_slope(axes: Axes, section: Section, window: Window) -> None:
    if (
        section.site_coordinates
        or len(section.surface) != 2
        or section.surface[1] != (0, 0)
        or section.surface[0][1] >= 0
    ):
        return
    run, height = (-length for length in section.surface[0])
    angle = math.atan2(height, run)
    x = max(-height, section.level(window.left), window.bottom) / 2 / math.tan(angle)
    (left, _), (right, _) = section.footing_corners or ((math.inf, 0), (math.inf, 0))
    if left < x < right + 0.1 * window.size and left < 0:  # the label would run into a footing on the face
        x = left - 0.01 * window.size
    middle = (x, x * math.tan(angle))
    label = f"{math.degrees(angle):.3g}°" + (", long" if section.long_slope else "")
    facing = [each for each in section.structures if not each.wrap and each.touches(middle, section.tolerance)]
    if not facing:
        _write(axes, label, middle, (-4, 4), ha="right", va="bottom")
    if not section.long_slope:
        x = min([section.surface[0][0], *(x for wall in facing for x, _ in wall.outline)]) - 0.045 * window.size
        arrow(axes, (x, -height), (x, 0), INK, style=_DIMENSION, width=0.7)
        _write(axes, f"H = {height:.4g} m", (x, -height / 2), (-4, 0), rotation=90, ha="right", va="center")
        axes.plot([x, 0], [0, 0], color=INK, linewidth=0.4, linestyle=":")
