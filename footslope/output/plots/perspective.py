"""A pad's mechanism in perspective, with one scale on all three axes."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from footslope.geometry.polylines import levels_at
from footslope.output.plots.pad_surface import COLOURS, PadSurface, colour_bar, pad_outline
from footslope.output.plots.section import CONCRETE, INK, LOAD, arrow
from footslope.output.plots.view import Pictured, colour_scale
from footslope.wording import number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ELEVATION = math.radians(28)  # of the eye
_AZIMUTH = math.radians(52)  # round from the line of the crest
_DISTANCE = 2.6  # of the eye, over the size of the view


@dataclass(frozen=True)
class _Camera:
    target: np.ndarray
    eye: np.ndarray

    def seen(self, points: np.ndarray) -> np.ndarray:
        """Rightwards and upwards in the picture, and the distance into it."""
        forwards = (self.target - self.eye) / np.linalg.norm(self.target - self.eye)
        rightwards = np.cross(forwards, (0, 1, 0))
        rightwards /= np.linalg.norm(rightwards)
        seen = (points - self.eye) @ np.column_stack([rightwards, np.cross(rightwards, forwards), forwards])
        return np.concatenate([seen[..., :2] / seen[..., 2:], seen[..., 2:]], axis=-1)


def draw_perspective(axes: Axes, outcome: Pictured) -> None:
    """A block of the ground, seen from below the slope, with its surface moved as the mechanism has it."""
    surface = PadSurface.of(outcome)
    section, points = surface.section, surface.points
    size = float(np.ptp(points.reshape(-1, 3), axis=0).max())
    moved = points + min(0.025 * size, 0.2 * section.scale) * surface.velocity / np.maximum(surface.speed, 1)[..., None]
    floor = min(surface.depth, points[..., 1].min()) - 0.04 * size
    falls = section.nearest_face.falls if section.nearest_face else -1
    towards_the_eye = (falls * math.sin(_AZIMUTH), math.tan(_ELEVATION), math.cos(_AZIMUTH))
    target = (points.min(axis=(0, 1)) + points.max(axis=(0, 1))) / 2
    camera = _Camera(target, target + _DISTANCE * size * math.cos(_ELEVATION) * np.array(towards_the_eye))

    top = _draw_ground_and_pad(axes, camera, surface, moved)
    for rim in (moved[0], moved[:, -1 if falls < 0 else 0]):
        axes.plot(*camera.seen(rim)[:, :2].T, color=INK, linewidth=0.6, zorder=2)
    for rim in (moved[-1], moved[:, 0 if falls < 0 else -1]):  # the two sides that face the eye
        feet = np.column_stack([rim[[-1, 0], 0], (floor, floor), rim[[-1, 0], 2]])
        axes.fill(*camera.seen(np.vstack([rim, feet]))[:, :2].T, facecolor="#d9cdb0", edgecolor=INK, lw=0.6, zorder=3)
        middle = camera.seen(feet.mean(axis=0))[:2]
        aside = 8 * np.sign(middle[0])
        label = f"{float(number(math.dist(*feet), 2)):g} m"
        axes.annotate(
            label,
            tuple(middle),
            (aside, -4),
            textcoords="offset points",
            ha="left" if aside > 0 else "right",
            va="top",
            fontsize=8,
        )
    head = np.array([section.centre - section.eccentricity, top, 0])
    lean = math.radians(section.inclination)
    tail = head + 0.09 * size * np.array([math.sin(lean), math.cos(lean), 0])
    ends = camera.seen(np.array([tail, head]))[:, :2]
    arrow(axes, tuple(ends[0]), tuple(ends[1]), LOAD, width=1.6)
    axes.update_datalim(ends)
    axes.autoscale_view()
    axes.set(aspect="equal", title="The mechanism in perspective, with its movements enlarged")
    axes.set_axis_off()
    colour_bar(axes)


def _draw_ground_and_pad(axes: Axes, camera: _Camera, surface: PadSurface, moved: np.ndarray) -> float:
    """From the far to the near. It gives the level of the pad's top."""
    import shapely
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import to_rgb

    def corners(grid: np.ndarray) -> np.ndarray:
        quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
        return quads.reshape(-1, 4, *grid.shape[2:])

    section, outline = surface.section, pad_outline(surface.section)
    cells = corners(moved)
    colours = colour_scale(*COLOURS)(corners(surface.speed).mean(axis=1).clip(0, 1))[:, :3]
    (x, y, z), base = corners(surface.points).mean(axis=1).T, section.corners[0][1]
    is_pad = shapely.intersects_xy(shapely.Polygon(outline), x, z) & (y > base - section.tolerance)
    colours[is_pad] = to_rgb(CONCRETE)

    # The pad's sides are cut into upright strips, so that each sorts among the ground's cells as a cell would.
    rim = shapely.get_coordinates(shapely.LinearRing(outline).segmentize(section.scale / 24))
    levels = np.array([max(min(levels_at(section.surface, at)), base) for at, _ in rim])
    top = max(section.level(at) for at, _ in rim) + 0.3 * section.scale
    below, above = (np.column_stack([rim[:, 0], level, rim[:, 1]]) for level in (levels, np.full(len(rim), top)))
    strips = np.stack([below[:-1], below[1:], above[1:], above[:-1]], axis=1)
    quads = np.concatenate([cells, strips])
    colours = np.vstack([colours, np.tile(to_rgb(CONCRETE), (len(strips), 1))])

    normals = np.cross(quads[:, 2] - quads[:, 0], quads[:, 3] - quads[:, 1])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True).clip(min=1e-300)
    light = np.array([0.25, 0.9, 0.36])
    colours = colours * (0.55 + 0.5 * np.abs(normals @ light)).clip(max=1)[:, None]
    # Upright things and a surface with one height at each place hide each other by their distance in plan.
    far_first = np.argsort(-np.linalg.norm((quads.mean(axis=1) - camera.eye)[:, ::2], axis=1))
    painted = colours[far_first]
    axes.add_collection(
        PolyCollection(
            list(camera.seen(quads[far_first])[..., :2]),
            facecolors=painted,
            edgecolors=painted,
            linewidths=0.3,
            rasterized=True,
        )
    )
    lid = np.column_stack([outline[:, 0], np.full(len(outline), top), outline[:, 1]])
    axes.fill(*camera.seen(lid)[:, :2].T, facecolor=CONCRETE, edgecolor=INK, linewidth=0.7, zorder=4)
    return top
