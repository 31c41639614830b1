"""Pictures of the ground at failure, at true scale and cropped to the mechanism."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from footslope.output.plots.circles import Arc, draw_arcs
from footslope.output.plots.figures import Drawing
from footslope.output.plots.inclusions import draw_forces
from footslope.output.plots.perspective import draw_perspective
from footslope.output.plots.plan import draw_plan
from footslope.output.plots.section import INK, LOAD
from footslope.output.plots.soils import legend_below, soil_keys
from footslope.output.plots.view import FieldView, Pictured, colour_scale, quantile
from footslope.output.solid.pad_fields import PadFields
from footslope.wording import number

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def field_pictures(outcome: Pictured) -> dict[str, Drawing]:
    """Those that any analysis of collapse may have, if this one has the data for them."""
    values = outcome.fields.values if outcome.fields else {}
    flows = "velocity" in values and "shear_strain" in values and values["shear_strain"].any()
    pictures = {
        "mechanism": (draw_mechanism, flows),
        "plan": (draw_plan, flows and isinstance(outcome.fields, PadFields)),
        "perspective": (draw_perspective, flows and isinstance(outcome.fields, PadFields)),
        "reinforcement": (draw_reinforcement, flows and _has_forces(outcome)),
        "stress": (draw_stress, "stress" in values),
        "utilisation": (draw_utilisation, "utilisation" in values),
        "mesh": (draw_mesh, bool(values)),
    }
    return {name: partial(draw, outcome=outcome) for name, (draw, has_data) in pictures.items() if has_data}


def _has_forces(outcome: Pictured) -> bool:
    """Whether there is reinforcement, and the analysis has brought it to a true failure."""
    lines = outcome.analysed_section().lines
    known = outcome.fields.lines if outcome.fields and outcome.status not in ("unstable", "not_converged") else {}
    return bool(lines) and all(line.name in known for line in lines)


def draw_mechanism(axes: Axes, outcome: Pictured, figure: str = "", arcs: Sequence[Arc] = ()) -> None:
    """`figure` is the result in a few words, and `arcs` are any slip circles."""
    forces = outcome.fields.lines if outcome.fields and _has_forces(outcome) else {}
    slipping = [
        line for line in outcome.analysed_section().lines if forces and forces[line.name].governed_by == "pullout"
    ]
    shown = [end for line in slipping for end in (line.head, line.tail)]
    shown += [point for arc in arcs for point in arc.points().tolist()]
    view = FieldView(axes, outcome, also=shown)
    view.shade_over_soils(view.relative_strain(), "relative shear strain")
    at, velocity, spacing = view.on_grid("velocity", 38)
    speed = np.hypot(*velocity.T)
    if fast := quantile(np.hypot(*view["velocity"].T), view.flow(), 0.9):
        moving = speed > 0.08 * fast
        arrows = velocity[moving] * (0.95 * spacing / np.maximum(speed[moving], fast))[:, None]
        style: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "width": 0.0018, "headwidth": 4}
        axes.quiver(*at[moving].T, *arrows.T, color=INK, zorder=4, minlength=0, **style)
    failed = outcome.status == "not_converged"
    title = "Last converged step, not a failure mechanism" if failed else "Failure mechanism"
    if isinstance(view.fields, PadFields):
        figure = figure or "the section through the pad's middle"
    view.finish(f"{title}: {figure or 'increments of shear strain and movement'}")
    draw_arcs(axes, view.section, arcs)
    if forces:
        draw_forces(axes, view.section, view.fields)
    legend_below(axes, [*soil_keys(view.section, view.strata_in_sight()), *axes.get_legend_handles_labels()[0]])


def draw_reinforcement(axes: Axes, outcome: Pictured) -> None:
    ends = [end for line in outcome.analysed_section().lines for end in (line.head, line.tail)]
    view = FieldView(axes, outcome, margin=0.06, also=ends)
    view.paint_slip_bands()
    view.finish("Tension in the reinforcement at failure")
    draw_forces(axes, view.section, view.fields)


def draw_deformed_mesh(axes: Axes, result: Pictured, settlement: float | None) -> None:
    view = FieldView(axes, result)
    displacement = view["displacement"]
    length = np.hypot(*displacement.T)
    room = min(0.03 * view.window.size, 0.25 * view.section.scale)
    wanted = room / quantile(length, view.flow() * (length > 0), 0.9)
    decade = 10 ** math.floor(math.log10(wanted))
    scale = decade * max(step for step in (1, 2, 5) if step * decade <= wanted * (1 + 1e-9))
    # Dilating sand flies off at the footing's corners, and would cover the picture.
    excess = np.maximum(scale * length / (2 * room), 1)
    moved = view.points + scale * displacement / excess[:, None]
    view.fill(moved)
    view.draw_edges(moved, "#6b5d43", 0.3)
    capped = " and capped" if excess.max() > 1 else ""
    when = "" if settlement is None else f" at {number(1000 * settlement, 2)} mm"
    view.finish(f"Deformed mesh{when}, displacements × {scale:g}{capped}, over the first outline")
    for footing in axes.patches:  # solid, it would seem to float above the settled ground
        footing.set(fill=False, linestyle="--")


def draw_plastic_points(axes: Axes, result: Pictured, points: np.ndarray) -> None:
    view = FieldView(axes, result, margin=0.3)
    view.fill(view.points)
    view.draw_edges(view.points, "#cfc4a8", 0.3)
    axes.plot(*points.T, linestyle="", marker="o", markersize=2.2, markeredgewidth=0, color=LOAD)
    view.finish("Plastic points")


def draw_stress(axes: Axes, outcome: Pictured) -> None:
    view = FieldView(axes, outcome, margin=0.2)
    xx, yy, xy = -view["stress"].T
    major = (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)
    most = quantile(major[view.inside], view.areas[view.inside], 0.998)
    colours = colour_scale("#f7f5ee", "#c7e0d4", "#6db7c0", "#3a7fb5", "#3b4a9c")
    view.shade(major, "major principal compression, kPa", cmap=colours, vmin=0, vmax=max(most, 1e-9))
    at, stress, spacing = view.on_grid("stress", 44)
    xx, yy, xy = -stress.T
    angle = np.arctan2(2 * xy, xx - yy) / 2
    tick = 0.33 * spacing * np.column_stack([np.cos(angle), np.sin(angle)])
    ends = np.stack([at - tick, at + tick, np.full_like(tick, np.nan)], axis=1)
    axes.plot(*ends.reshape(-1, 2).T, color=INK, linewidth=0.5)
    view.finish("Total stress: the major principal value and its direction")


def draw_utilisation(axes: Axes, outcome: Pictured) -> None:
    view = FieldView(axes, outcome, margin=0.3)
    # Most of the ground is near its strength, so the colours change fastest there.
    colours = colour_scale((0, "#f7f5ee"), (0.6, "#e6ecc4"), (0.85, "#fde08b"), (0.97, "#f79b53"), (1, "#c9262c"))
    view.shade(view["utilisation"], "shear stress / strength", cmap=colours, vmin=0, vmax=1)
    view.finish("Share of the strength that is used")


def draw_mesh(axes: Axes, outcome: Pictured) -> None:
    view = FieldView(axes, outcome, margin=0.3)
    view.fill(view.points)
    view.draw_edges(view.points, "#6b5d43", 0.25)
    if isinstance(view.fields, PadFields):
        view.finish("The faces of the mechanism's tetrahedra, in the section through the pad's middle")
    else:
        view.finish(f"Mesh around the mechanism; {len(view.fields.mesh.triangles)} elements in all")
