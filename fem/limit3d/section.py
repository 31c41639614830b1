"""What three dimensions need of the plane section: its values at any place, and the lines at which they change."""

import itertools
import math
from functools import cached_property

import numpy as np
import shapely

from fem.ground import ENDS, Faces, MeshedGround, level
from fem.problem import Problem
from meshes.locating import Locator
from meshes.solid.cutting import Wall

_ROUND_OFF = 1e-9
_BEND = 1e-6  # radians. However slight one is, a single tetrahedron that spanned it could not bear its own weight
# With more cohesion than this share of γH, a fan may be so many times as wide.
_COHESIVE, _IN_COHESIVE_SOIL = 0.06, 1.6
# Of a ray, over the distance to the next corner. One that ends at a boundary costs least, unless it crosses many.
_LONG_RAYS, _SHORT_RAYS, _FEW_FANS = 3.0, 0.7, 4


class DrawnSection:
    """Places are (x, y), and anything after those is ignored."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.ground = ground = MeshedGround(problem)
        self.span = float(np.ptp(ground.mesh.points, axis=0).max())
        self._locator = Locator(ground.corners)

        # The loads at the ends of each side of each triangle, and the axes along which that side is held.
        self._traction = np.zeros((len(ground.area), 3, 2, 2))
        for faces, traction in ground.loads:
            self._traction[faces.element, faces.side] += traction
        self._held = np.zeros((len(ground.area), 3, 2), dtype=bool)
        for faces, axis in ground.supports:
            self._held[faces.element, faces.side, axis] = True
        sharing = np.bincount(ground.edges.ravel())
        self._inner = np.flatnonzero(sharing == 2)
        self._outer = ground.sides(*np.nonzero(sharing[ground.edges] == 1))
        self._is_free = ~self._held[self._outer.element, self._outer.side].any(axis=1)

    def triangles(self, places: np.ndarray) -> np.ndarray:
        return self._locator.triangles(places[:, :2])

    def holds(self, places: np.ndarray) -> np.ndarray:
        return self._locator.weights(self.triangles(places), places[:, :2]).min(axis=1) > -_ROUND_OFF

    def linear(self, at_corners: np.ndarray, triangles: np.ndarray, places: np.ndarray) -> np.ndarray:
        """A field of each triangle, carried on to places shaped (triangle, place, axis). Zero stays exactly zero."""
        values = np.einsum("tpc,tc->tp", self._locator.weights(triangles, places[..., :2]), at_corners[triangles])
        return np.where(np.abs(values) > _ROUND_OFF * np.abs(at_corners).max(), values, 0)

    def boundary(self, middles: np.ndarray, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From the outer side nearest to each middle: whether it is held along x and y, and its load at some places."""
        ends = self._outer.ends(self.ground.corners)
        nearest = self._outer_tree.nearest(shapely.points(middles[:, :2]))
        element, side = self._outer.element[nearest], self._outer.side[nearest]
        start, step = ends[nearest, 0], ends[nearest, 1] - ends[nearest, 0]
        along = np.einsum("fpa,fa->fp", places[..., :2] - start[:, None], step) / (step * step).sum(axis=1)[:, None]
        first, second = self._traction[element, side].transpose(1, 0, 2)
        load = first[:, None] + along[..., None] * (second - first)[:, None]
        return self._held[element, side], np.where(np.abs(load) > _ROUND_OFF * np.abs(self._traction).max(), load, 0)

    @cached_property
    def _outer_tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.linestrings(self._outer.ends(self.ground.corners)))

    def standing_water(self, places: np.ndarray) -> np.ndarray:
        """The pressure of any water that stands on the ground."""
        water, field = self.problem.water, self.problem.water_field
        x, y = places[..., 0], places[..., 1]
        if field and field.standing:
            return field.unit_weight * np.maximum(level(field.standing, x, x) - y, 0)
        if water and water.ponded:
            return water.unit_weight * np.maximum(level(water.table, x, x) - y, 0)
        return np.zeros_like(x)

    @cached_property
    def outline(self) -> list[Wall]:
        return self._straight(self._outer)

    @cached_property
    def borders(self) -> list[Wall]:
        """Inside the ground, where a value jumps or bends; and a short line down from where a load does."""
        ground = self.ground
        one, other = ground.both_faces(self._inner)
        constants = np.column_stack([ground.phi, ground.unit_weight, ground.tensile_strength])
        differs = (constants[one.element] != constants[other.element]).any(axis=1)
        for field in (ground.cohesion, ground.pore_pressure):
            carried_on = self.linear(field, one.element, ground.corners[other.element])
            differs |= np.abs(carried_on - field[other.element]).max(axis=1) > 10 * _ROUND_OFF * np.abs(field).max()

        ends = one.ends(ground.mesh.triangles)
        for point in np.setdiff1d(self._load_changes, ends[differs]):
            if len(rays := np.flatnonzero((ends == point).any(axis=1))):
                differs[rays[np.abs(one.normal[rays, 0]).argmax()]] = True  # the steepest
        return self._straight(ground.both_faces(self._inner[differs])[0])

    def rays(self, widest: float) -> list[Wall]:
        """Fans of at most this many degrees, from where the stress has to turn.

        A plane stress field that jumps across them is also one of any mesh that has them, however coarse it is.
        """
        ground, faces = self.ground, self._outer
        points, sides = self._singular_joints()
        # Places and directions are complex numbers here.
        centres = ground.mesh.points[points] @ (1, 1j)
        corners = np.array([end for wall in self.outline for end in wall]) @ (1, 1j)
        middles, normals = faces.ends(ground.corners).mean(axis=1) @ (1, 1j), faces.normal @ (1, 1j)
        reach = _LONG_RAYS if len(centres) <= _FEW_FANS else _SHORT_RAYS
        weight_of_slope = ground.unit_weight.max() * np.ptp(ground.free_faces.ends(ground.corners)[..., 1])
        rays = []
        for centre, pair in zip(centres, sides, strict=True):
            directions = (middles[pair] - centre) / np.abs(middles[pair] - centre)
            # The soil lies anticlockwise from the side whose outward normal is clockwise from it.
            first, last = directions[np.argsort((normals[pair] / directions).imag)]
            angle = np.angle(last / first) % (2 * np.pi)
            is_cohesive = ground.cohesion[faces.element[pair]].min() > _COHESIVE * weight_of_slope
            count = math.ceil(math.degrees(angle) / (widest * (_IN_COHESIVE_SOIL if is_cohesive else 1)))
            distances = np.abs(np.r_[centres, corners] - centre)
            length = reach * distances[distances > _ROUND_OFF * self.span].min()
            for end in centre + length * first * np.exp(1j * angle * np.arange(1, count) / count):
                rays.append(Wall(np.array([centre.real, centre.imag]), np.array([end.real, end.imag])))
        return rays

    def _singular_joints(self) -> tuple[np.ndarray, np.ndarray]:
        """The points at which the surface bends, ends, or changes its load or its soil; and the two sides at each."""
        ground, faces, (points, sides) = self.ground, self._outer, self._joints
        elements, normals = faces.element[sides], faces.normal[sides]
        turn = np.linalg.norm(normals[:, 0] - normals[:, 1], axis=1)
        is_fragile = (ground.cohesion[elements].min(axis=2) == 0).any(axis=1)
        changes_soil = np.ptp(ground.phi[elements], axis=1) > 0
        is_singular = (turn > _BEND) | changes_soil | np.isin(points, self._load_changes)
        # Rollers take no shear, and ground at rest has none to give where it meets them squarely.
        is_square = np.abs((normals[:, 0] * normals[:, 1]).sum(axis=1)) < 1e-6
        is_at_rest = is_square & (not self.problem.kh)
        free_sides = self._is_free[sides].sum(axis=1)
        is_singular &= (free_sides == 2) | ((free_sides == 1) & is_fragile & ~is_at_rest)
        return points[is_singular], sides[is_singular]

    @cached_property
    def _joints(self) -> tuple[np.ndarray, np.ndarray]:
        """The points at which two outer sides meet, and those sides."""
        ends = self._outer.ends(self.ground.mesh.triangles).ravel()
        order = np.argsort(ends, kind="stable")
        first = np.flatnonzero(np.diff(ends[order]) == 0)
        return ends[order[first]], np.column_stack([order[first], order[first + 1]]) // 2

    @cached_property
    def _load_changes(self) -> np.ndarray:
        """The points of a straight surface at which its load jumps or bends."""
        points, sides = self._joints
        before, after = sides.T
        ends = self._outer.ends(self.ground.corners)
        _, carried_on = self.boundary(ends[before].mean(axis=1), ends[after])
        own = self._traction[self._outer.element[after], self._outer.side[after]]
        differs = np.abs(carried_on - own).max(axis=(1, 2)) > 10 * _ROUND_OFF * np.abs(self._traction).max()
        is_straight = np.linalg.norm(self._outer.normal[before] - self._outer.normal[after], axis=1) < _BEND
        return points[differs & is_straight & self._is_free[sides].all(axis=1)]

    def _straight(self, faces: Faces) -> list[Wall]:
        """Sides of triangles, joined into the longest straight lines that meet no other."""
        sides = self.ground.corners[faces.element[:, None], ENDS[faces.side]]
        if not len(sides):
            return []
        chains = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(sides)))
        walls = []
        for chain in shapely.get_parts(chains):
            points = shapely.get_coordinates(chain.simplify(_ROUND_OFF * self.span / 100, preserve_topology=False))
            walls += [Wall(start, end) for start, end in itertools.pairwise(points)]
        return walls
