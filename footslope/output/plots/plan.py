"""A pad's mechanism from above, at true scale."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from footslope.output.plots.pad_surface import COLOURS, STILL, PadSurface, colour_bar, pad_outline
from footslope.output.plots.section import CONCRETE, INK
from footslope.output.plots.view import Pictured, colour_scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ARROWS = 5  # cells between the arrows in plan


def draw_plan(axes: Axes, outcome: Pictured) -> None:
    surface = PadSurface.of(outcome)
    section, (x, _, z) = surface.section, np.moveaxis(surface.points, 2, 0)
    axes.pcolormesh(
        x, z, surface.speed, cmap=colour_scale(*COLOURS), vmin=0, vmax=1, shading="gouraud", rasterized=True
    )
    colour_bar(axes)

    some = np.s_[len(x) // 2 % _ARROWS :: _ARROWS, 1::_ARROWS]
    speed, level = surface.speed[some], surface.velocity[some][..., ::2]
    moves = speed > STILL
    spacing = _ARROWS * (z[1, 0] - z[0, 0])
    arrows = level[moves] * (0.95 * spacing / np.maximum(speed[moves], 1))[:, None]
    style: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "width": 0.0022, "headwidth": 4}
    axes.quiver(x[some][moves], z[some][moves], *arrows.T, color=INK, minlength=0, **style)

    for face in section.faces:
        for name, at, dashes, drop in (("crest", face.crest[0], "-", 4), ("toe", face.toe[0], "--", 15)):
            if x.min() < at < x.max():
                axes.axvline(at, color=INK, linewidth=0.8, linestyle=dashes)
                axes.annotate(name, (at, z.max()), (3, -drop), textcoords="offset points", va="top", fontsize=8)
    axes.fill(*pad_outline(section).T, facecolor=CONCRETE, edgecolor=INK, linewidth=0.9, zorder=5)
    axes.set(xlim=(x.min(), x.max()), ylim=(z.min(), z.max()), aspect="equal", xlabel="x, m")
    axes.set(title="The mechanism in plan", ylabel="z, along the crest, m")
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(axis="x", nbins=5 if abs(x.min()) > 1e4 else 8)
