"""The surface round a pad at failure, from above and in perspective. Both show all of it, at true scale."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from fem.limit3d.fields import NODES
from footslope.geometry.polylines import crop, levels_at, simplified
from footslope.geometry.section import Section
from footslope.output.plots.section import CONCRETE, INK, LOAD, arrow
from footslope.output.plots.view import Pictured, colour_scale, quantile
from footslope.output.solid.mirrors import values_at
from footslope.output.solid.pad_fields import PadFields
from footslope.wording import number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLOURS = ("#f4ecd8", "#fdc877", "#f47d3c", "#c9262c", "#67001f")
_LABEL = "relative speed of the surface"
_CELLS = 100  # along the longer side of the view
_STILL = 0.06  # of the speed of fast ground
_UNDER = 2e-4  # of the pad's width: how far below the surface it is read
_ARROWS = 5  # cells between the arrows in plan
_ELEVATION, _AZIMUTH = (
    math.radians(28),
    math.radians(52),
)  # of the eye: above the level, and round from the crest's line
_DISTANCE = 2.6  # of the eye, over the size of the view


@dataclass(frozen=True, eq=False)
class _Surface:
    """A grid on the ground, shaped (along the crest, across it, axis)."""

    section: Section
    points: np.ndarray
    velocity: np.ndarray  # over that of fast ground
    depth: float  # the y of the foot of the mechanism

    @classmethod
    def of(cls, outcome: Pictured) -> Self:
        fields, section = outcome.fields, outcome.analysed_section()
        assert isinstance(fields, PadFields)
        left, right, half_length, depth = _window(fields, section)
        spacing = max(right - left, 2 * half_length) / _CELLS
        line = _stations(crop(section.surface, left, right), spacing)
        along = np.linspace(-half_length, half_length, 2 * math.ceil(half_length / spacing) + 1)
        points = np.stack(np.broadcast_arrays(line[:, 0], line[:, 1], along[:, None]), axis=-1)
        velocity = values_at(fields.mechanism, _in_the_ground(points, fields, section))["velocity"].reshape(
            points.shape
        )
        speed = np.linalg.norm(velocity, axis=2)
        fast = quantile(speed.ravel(), speed.ravel(), 0.8) if speed.any() else 1.0
        return cls(section, points, velocity / fast, depth)

    @property
    def speed(self) -> np.ndarray:
        return np.linalg.norm(self.velocity, axis=2)


def _window(fields: PadFields, section: Section) -> tuple[float, float, float, float]:
    """The left, the right, the half-length and the bottom of all that moves, with a margin and any near crest."""
    solid, footing = fields.mechanism, section.footing
    assert footing
    nodes = NODES @ solid.mesh.corners
    speed = np.linalg.norm(solid.values["velocity"], axis=2)
    fast = quantile(speed.ravel(), (speed * solid.mesh.volumes[:, None]).ravel(), 0.75)
    x, y, z = nodes[speed >= 2 * _STILL * fast].T
    (near, base), (far, _) = section.corners
    margin = 0.15 * max(np.ptp(x), z.max()) + section.scale / 2
    left, right = min(x.min(), near) - margin, max(x.max(), far) + margin
    for face in section.faces:
        if left - 2 * margin < face.crest[0] < right + 2 * margin:
            left, right = min(left, face.crest[0] - margin), max(right, face.crest[0] + margin)
    half_length = max(z.max(), (footing.length or footing.width) / 2) + margin
    least, most = fields.mesh.points[:, 0].min(), fields.mesh.points[:, 0].max()
    if solid.copies > 2:
        left = min(left, 2 * solid.centre - right)
        right = 2 * solid.centre - left
    wall = most - solid.centre if solid.copies > 4 else nodes[..., 2].max()
    half_length = right - solid.centre if solid.copies > 4 else half_length
    return max(left, least), min(right, most), min(half_length, wall), min(y.min(), base)


def _stations(line: list[tuple[float, float]], spacing: float) -> np.ndarray:
    """Points along a line, about so far apart, with its main bends among them."""
    bends = simplified(line, spacing / 4)
    pieces = [np.linspace(a, b, math.ceil(math.dist(a, b) / spacing), endpoint=False) for a, b in pairwise(bends)]
    return np.vstack([*pieces, bends[-1]])


def _in_the_ground(points: np.ndarray, fields: PadFields, section: Section) -> np.ndarray:
    """Just under the surface that was meshed, which may have been thinned. Over a pit they stay where they are."""
    import shapely

    meshed = shapely.union_all(
        shapely.polygons(fields.mesh.points[fields.mesh.triangles]), grid_size=1e-7 * section.scale
    )
    line, (near, _), (far, _) = points[0, :, :2], *section.corners
    inner = meshed.buffer(-_UNDER * section.scale)
    nearest = shapely.get_coordinates(shapely.shortest_line(inner, shapely.points(line)))[::2]
    beside_the_pad = (near <= line[:, 0]) & (line[:, 0] <= far)
    nearest[beside_the_pad] = line[beside_the_pad] - (0, _UNDER * section.scale + section.fit)
    return np.concatenate([np.broadcast_to(nearest, (*points.shape[:2], 2)), points[..., 2:]], axis=2).reshape(-1, 3)


def _outline(section: Section) -> np.ndarray:
    """Of the pad in plan, as rows of x and z."""
    footing = section.footing
    assert footing
    if footing.shape == "circle":
        angles = np.linspace(0, 2 * math.pi, 48, endpoint=False)
        unit = np.column_stack([np.cos(angles), np.sin(angles)])
    else:
        unit = np.array([(1, -1), (1, 1), (-1, 1), (-1, -1)])
    return unit * (footing.width / 2, (footing.length or footing.width) / 2) + (section.centre, 0)


def _colour_bar(axes: Axes) -> None:
    from matplotlib.cm import ScalarMappable

    scale = ScalarMappable(cmap=colour_scale(*_COLOURS))
    axes.figure.colorbar(scale, cax=axes.inset_axes((1.02, 0.1, 0.022, 0.8)), label=_LABEL)


def draw_plan(axes: Axes, outcome: Pictured) -> None:
    surface = _Surface.of(outcome)
    section, (x, _, z) = surface.section, np.moveaxis(surface.points, 2, 0)
    axes.pcolormesh(
        x, z, surface.speed, cmap=colour_scale(*_COLOURS), vmin=0, vmax=1, shading="gouraud", rasterized=True
    )
    _colour_bar(axes)

    some = np.s_[len(x) // 2 % _ARROWS :: _ARROWS, 1::_ARROWS]
    speed, level = surface.speed[some], surface.velocity[some][..., ::2]
    moves = speed > _STILL
    spacing = _ARROWS * (z[1, 0] - z[0, 0])
    arrows = level[moves] * (0.95 * spacing / np.maximum(speed[moves], 1))[:, None]
    style: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "width": 0.0022, "headwidth": 4}
    axes.quiver(x[some][moves], z[some][moves], *arrows.T, color=INK, minlength=0, **style)

    for face in section.faces:
        for name, at, dashes, drop in (("crest", face.crest[0], "-", 4), ("toe", face.toe[0], "--", 15)):
            if x.min() < at < x.max():
                axes.axvline(at, color=INK, linewidth=0.8, linestyle=dashes)
                axes.annotate(name, (at, z.max()), (3, -drop), textcoords="offset points", va="top", fontsize=8)
    axes.fill(*_outline(section).T, facecolor=CONCRETE, edgecolor=INK, linewidth=0.9, zorder=5)
    axes.set(xlim=(x.min(), x.max()), ylim=(z.min(), z.max()), aspect="equal", xlabel="x, m")
    axes.set(title="The mechanism in plan", ylabel="z, along the crest, m")
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(axis="x", nbins=5 if abs(x.min()) > 1e4 else 8)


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
    surface = _Surface.of(outcome)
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
    _colour_bar(axes)


def _draw_ground_and_pad(axes: Axes, camera: _Camera, surface: _Surface, moved: np.ndarray) -> float:
    """From the far to the near. It gives the level of the pad's top."""
    import shapely
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import to_rgb

    def corners(grid: np.ndarray) -> np.ndarray:
        quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
        return quads.reshape(-1, 4, *grid.shape[2:])

    section, outline = surface.section, _outline(surface.section)
    cells = corners(moved)
    colours = colour_scale(*_COLOURS)(corners(surface.speed).mean(axis=1).clip(0, 1))[:, :3]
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
