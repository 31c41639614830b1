"""The whole of the surface round a pad, and how it moves at failure."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Self

import numpy as np

from fem.limit3d.fields import NODES
from footslope.geometry.polylines import crop, simplified
from footslope.geometry.section import Section
from footslope.output.plots.view import Pictured, colour_scale, quantile
from footslope.output.solid.mirrors import values_at
from footslope.output.solid.pad_fields import PadFields

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLOURS = ("#f4ecd8", "#fdc877", "#f47d3c", "#c9262c", "#67001f")
_LABEL = "relative speed of the surface"
_CELLS = 100  # along the longer side of the view
STILL = 0.06  # of the speed of fast ground
_UNDER = 2e-4  # of the pad's width: how far below the surface it is read


@dataclass(frozen=True, eq=False)
class PadSurface:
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
    x, y, z = nodes[speed >= 2 * STILL * fast].T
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


def pad_outline(section: Section) -> np.ndarray:
    """Of the pad in plan, as rows of x and z."""
    footing = section.footing
    assert footing
    if footing.shape == "circle":
        angles = np.linspace(0, 2 * math.pi, 48, endpoint=False)
        unit = np.column_stack([np.cos(angles), np.sin(angles)])
    else:
        unit = np.array([(1, -1), (1, 1), (-1, 1), (-1, -1)])
    return unit * (footing.width / 2, (footing.length or footing.width) / 2) + (section.centre, 0)


def colour_bar(axes: Axes) -> None:
    from matplotlib.cm import ScalarMappable

    scale = ScalarMappable(cmap=colour_scale(*COLOURS))
    axes.figure.colorbar(scale, cax=axes.inset_axes((1.02, 0.1, 0.022, 0.8)), label=_LABEL)
