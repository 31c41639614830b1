"""A plane fan of triangles, swept round the edge of a pad's base: mitred inside, and revolved about sharp corners.

The stress has to turn about that edge, and the velocity jumps there. Both change slowly along it, so the tetrahedra
are long in that direction.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.spatial import Delaunay

from meshes.solid.plan import Footprint
from meshes.solid.tetrahedra import SolidMesh

# A prism's corners are 0, 1, 2 at one station and 3, 4, 5 at the next. A triangle repeats its last corner.
_PRISM_FACES = np.array([(0, 1, 2, 2), (3, 4, 5, 5), (0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5)])
# Between these distances from the rim, over the mechanism's size, the sizes to tidy to grow by these factors.
# Near the rim, any coarser would lose sectors of the fan, which refinement is slow to win back.
_COARSENING = (0.8, 4.0), (1.0, 3.5)


@dataclass(frozen=True)
class Fan:
    """Lengths are multiples of the pad's breadth."""

    sectors: int = 4  # in a right angle
    rings: tuple[float, ...] = (0.15, 0.5, 1.1)  # their radii straight below the edge
    spiral: float = 0.0  # they widen outwards as exp(spiral × angle), as a mechanism does
    far_growth: float = 2.5  # from each further ring to the next. Those have half the sectors
    corner_steps: int = 2  # round a right angle; even, so that a square's diagonal has a station
    first_step: float = 0.5  # along a side, from a corner
    step_growth: float = 2.0


def swept(footprint: Footprint, fan: Fan, reach: float, copies: int, rises: bool) -> SolidMesh:
    """All within `reach` of the edge, in the one of `copies` mirror images that starts at +x and turns towards +z.

    There is nothing above the base itself. Beside it, there is something only if the ground `rises` above its level.
    """
    plane, triangles = _plane_mesh(fan, reach / footprint.breadth, rises)
    rim, outwards = _stations(footprint, fan, 2 * math.pi / copies)
    spare = np.array([footprint.width - footprint.breadth, 0, footprint.length - footprint.breadth]) / 2
    ridge = footprint.middle + np.clip(rim - footprint.middle, -spare, spare)

    out, up = plane.T[..., None]
    across = np.where(out > 0, footprint.breadth * outwards[:, None], 2 * (rim - ridge)[:, None])
    points = (rim[:, None] + out * across + up * (0, footprint.breadth, 0)).reshape(-1, 3)
    # Stations share their points along the ridge, and inside a corner.
    cells = np.rint((points - footprint.middle) / footprint.breadth * 2**30 + 1 / math.pi)
    _, first, number = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    # The numbering decides the diagonals. Of ten that were tried this gave the best lower bounds: from far to near, and
    # last of all at the stations where a side meets a corner.
    turns = (np.diff(rim, axis=0) == 0).all(axis=1)
    is_late = np.r_[False, turns[1:] != turns[:-1], False]
    station, in_plane = np.divmod(first, len(plane))
    order = np.lexsort((-np.hypot(*plane[in_plane].T), station, is_late[station]))
    first, number = first[order], np.argsort(order)[number]
    at_stations = number.reshape(len(rim), -1)[:, triangles]
    prisms = np.concatenate([at_stations[:-1], at_stations[1:]], axis=2).reshape(-1, 6)
    return SolidMesh(points[first], divided(prisms))


def sizing(footprint: Footprint, fan: Fan, points: np.ndarray) -> np.ndarray:
    """At each point, the matrix that takes the swept edges there to a length of about 1.

    They grow with the distance from the rim, and are longer along it, but for round a corner.
    """
    offset = points - footprint.middle
    half_sides = np.array([footprint.width, 0, footprint.length]) / 2 * (footprint.sides == 4)
    away = (offset - np.clip(offset, -half_sides, half_sides)) * (1, 0, 1)
    nearest_side = footprint.normals[(offset @ footprint.normals.T - footprint.reaches).argmax(axis=1)]
    outwards = np.where(np.linalg.norm(away, axis=1, keepdims=True) > 1e-6 * footprint.breadth, away, nearest_side)
    outwards /= np.linalg.norm(outwards, axis=1, keepdims=True)

    distance = np.maximum(footprint.from_rim(points), fan.rings[0] * footprint.breadth)
    mechanism = footprint.breadth * math.exp(fan.spiral * math.pi / 2)
    coarsening = np.interp(distance / mechanism, *_COARSENING)
    across = coarsening * distance * math.pi / 2 / fan.sectors
    if footprint.sides > 4:
        radius = np.maximum(np.linalg.norm(offset[:, ::2], axis=1), 0.1 * footprint.width)
        along = coarsening * radius * math.pi / footprint.sides
    else:
        at_corner = (np.abs(offset[:, ::2]) > 0.999 * half_sides[::2]).all(axis=1)
        along = np.where(at_corner, across, np.maximum(across, fan.first_step * footprint.breadth))
    upwards, onwards = np.broadcast_to((0, 1, 0), points.shape), np.cross(outwards, (0, 1, 0))
    return np.stack([outwards / across[:, None], upwards / across[:, None], onwards / along[:, None]], axis=1)


def _plane_mesh(fan: Fan, reach: float, rises: bool) -> tuple[np.ndarray, np.ndarray]:
    """Points (outwards, up) from the edge, and triangles. The middle of the pad is at −0.5."""
    far = 1.5 * reach  # so that the chords round a corner still clear it
    points = [(0.0, 0.0), (-0.5, 0.0), (-0.5, -far), (0.0, -far), (far, -far), (far, 0.0), (far, far), (0.0, far)]
    rings = [(radius, fan.sectors) for radius in fan.rings]
    while (radius := rings[-1][0] * fan.far_growth) * math.exp(fan.spiral * math.pi / 2) < reach:
        rings.append((radius, max(fan.sectors // 2, 1)))
    for radius, sectors in rings:
        for step in range(-sectors, 2 * sectors + 1):
            angle = step * math.pi / 2 / sectors  # from straight down
            distance = radius * math.exp(fan.spiral * min(max(angle, 0), math.pi / 2))
            out, up = round(distance * math.sin(angle), 12), round(-distance * math.cos(angle), 12)
            if out > -0.4 and max(out, abs(up)) < 0.8 * far:
                points.append((out, up))
        if 0.4 < radius < 0.8 * far:
            points.append((-0.5, -radius))
    plane = np.array(points)

    # Each quadrant is convex and is triangulated alone, so no triangle crosses the base's level or the pad's side.
    triangles = []
    for quadrant in [(-1, -1), (1, -1), (1, 1)][: 3 if rises else 2]:
        within = np.flatnonzero((plane * quadrant >= 0).all(axis=1))
        triangles.append(within[Delaunay(plane[within]).simplices])
    return plane, np.vstack(triangles)


def _stations(footprint: Footprint, fan: Fan, angle: float) -> tuple[np.ndarray, np.ndarray]:
    """Points on the rim, in turn up to that angle about the middle, and the direction outwards at each."""
    rim, outwards = [], []
    for side in range(footprint.sides // 2 + 1):
        start, end = footprint.corners[side - 1], footprint.corners[side]
        normal, next_normal = footprint.normals[side], footprint.normals[side + 1]
        middle = (start + end) / 2
        if footprint.sides > 4:
            # A plane of symmetry may cross the middle of a side, but otherwise its corners are enough.
            if side == 0 or math.isclose(2 * math.pi * side / footprint.sides, angle):
                rim.append(middle)
                outwards.append(normal)
            rim.append(end)
            outwards.append((normal + next_normal) / (1 + normal @ next_normal))
            continue
        shares = _shares_of_half(fan, float(np.linalg.norm(end - middle)) / footprint.breadth)
        for share in [*-shares[:0:-1], *shares]:
            rim.append(middle + share * (end - middle))
            outwards.append(normal)
        for turned in np.linspace(0, math.pi / 2, fan.corner_steps + 1):
            rim.append(end)
            outwards.append(normal * round(math.cos(turned), 15) + next_normal * math.sin(turned))
    x, _, z = (np.array(rim) + np.array(outwards) * footprint.breadth - footprint.middle).T
    within = (z > -1e-9) & (np.arctan2(np.abs(z), x) < angle + 1e-9)
    return np.array(rim)[within], np.array(outwards)[within]


def _shares_of_half(fan: Fan, half_side: float) -> np.ndarray:
    """From the middle of a side, at 0, to just short of its corner, at 1."""
    from_corner, step = [0.0], fan.first_step
    while from_corner[-1] + 1.5 * step < half_side:
        from_corner.append(from_corner[-1] + step)
        step *= fan.step_growth
    return 1 - np.array([half_side, *from_corner[:0:-1]]) / half_side


def divided(prisms: np.ndarray) -> np.ndarray:
    """Join each prism's lowest-numbered corner to the faces that lack it, each cut from its own lowest corner.

    Neighbours then agree on every diagonal (Dompierre and others 1999), even where some corners are one point.
    """
    faces = prisms[:, _PRISM_FACES]
    apex = np.broadcast_to(prisms.min(axis=1)[:, None, None], (*faces.shape[:2], 1))
    from_lowest = np.take_along_axis(faces, (faces.argmin(axis=2)[..., None] + np.arange(4)) % 4, axis=2)
    halves = [np.concatenate([apex, from_lowest[..., [0, i, j]]], axis=2) for i, j in pairwise((1, 2, 3))]
    tetrahedra = np.sort(np.concatenate(halves).reshape(-1, 4), axis=1)
    return tetrahedra[(np.diff(tetrahedra, axis=1) > 0).all(axis=1)]
