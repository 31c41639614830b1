"""A problem spelt out triangle by triangle and face by face, as every analysis needs it."""

import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.problem import Material, Problem
from fem.water_field import pieces
from meshes import Mesh

# Side i of a triangle lies opposite corner i, between these corners.
ENDS = np.array([(1, 2), (0, 2), (0, 1)])


@dataclass(frozen=True, eq=False)
class Faces:
    """Sides of triangles, each running from its lower point number to its higher."""

    element: np.ndarray
    side: np.ndarray
    length: np.ndarray
    normal: np.ndarray  # outward

    def ends(self, at_corners: np.ndarray) -> np.ndarray:
        """From values at the corners of all triangles, those at the two ends of each face."""
        return at_corners[self.element[:, None], ENDS[self.side]]

    def along(self, at_corners: np.ndarray, positions: np.ndarray) -> np.ndarray:
        """A linear field at positions from 0 to 1 along each face."""
        return interpolate(self.ends(at_corners), positions)

    @property
    def tangent(self) -> np.ndarray:
        return self.normal[:, ::-1] * (1, -1)


@dataclass(frozen=True, eq=False)
class Slit:
    """A numbering of points and edges in which the soil on one face of a cut is not joined to that on the other."""

    points: np.ndarray  # (triangle, corner)
    point_count: int
    edges: np.ndarray  # (triangle, side)
    edge_count: int


def interpolate(at_ends: np.ndarray, positions: np.ndarray) -> np.ndarray:
    return np.einsum("pe,fe...->fp...", np.column_stack([1 - positions, positions]), at_ends)


def distance_to(segments: np.ndarray, points: np.ndarray) -> np.ndarray:
    """From each point to the nearest of some segments, which are shaped (segment, end, axis)."""
    start, end = (segments @ (1, 1j)).T
    along = ((points @ (1, 1j))[:, None] - start) / (end - start)
    return (np.abs(along - along.real.clip(0, 1)) * np.abs(end - start)).min(axis=1, initial=np.inf)


class MeshedGround:
    """Arrays with a row to a triangle. Angles are in radians; cohesion and pressures are at the corners."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        mesh = problem.mesh
        # Sorted corners make neighbours run along their common edge in the same direction.
        self.mesh = Mesh(mesh.points, np.sort(mesh.triangles, axis=1), mesh.regions, mesh.boundaries)
        self.corners = mesh.points[self.mesh.triangles]
        self.area = mesh.areas
        inverse = np.linalg.inv((self.corners[:, 1:] - self.corners[:, :1]).transpose(0, 2, 1))
        self.gradient = np.concatenate([-inverse.sum(axis=1, keepdims=True), inverse], axis=1)  # of barycentrics
        self._keys, self._first, edges, self._sharing = np.unique(
            self._key(self.mesh.triangles[:, ENDS]), return_index=True, return_inverse=True, return_counts=True
        )
        self.edges = edges.reshape(-1, 3)
        self.edge_count = len(self._keys)
        self._saturated = self._read_water()
        self._read_materials()

    def with_strengths_of(self, problem: Problem) -> "MeshedGround":
        """The ground of a problem that differs from this one in its strengths alone, none of which has become zero."""
        other = copy.copy(self)
        other.problem = problem
        other._read_materials()
        return other

    def _key(self, pairs: np.ndarray) -> np.ndarray:
        return pairs.min(axis=-1).astype(np.int64) * len(self.mesh.points) + pairs.max(axis=-1)

    def _read_materials(self) -> None:
        table = np.empty((len(self.area), 7))
        self.cohesion = np.empty((len(self.area), 3))
        for name, elements in self.mesh.regions.items():
            m = self.problem.materials[name]
            psi = m.phi if m.psi is None else m.psi
            cutoff = np.inf if m.tensile_strength is None else m.tensile_strength
            saturated = m.gamma if m.gamma_sat is None else m.gamma_sat
            table[elements] = m.phi, psi, m.E, m.nu, cutoff, m.gamma, saturated
            self.cohesion[elements] = cohesion_of(m, self.corners[elements])
        self.phi, self.psi = np.radians(table.T[:2])
        self.E, self.nu, self.tensile_strength, gamma, saturated_gamma = table.T[2:].copy()
        self.unit_weight = np.where(self._saturated, saturated_gamma, gamma)
        self.pore_pressure = self._water_pressure * (self.phi > 0)[:, None]
        self.body_force = self.unit_weight[:, None] * self.problem.gravity

    def _read_water(self) -> np.ndarray:
        """Set the water's pressures and the cracks, and tell which triangles are saturated."""
        water, field = self.problem.water, self.problem.water_field
        if water and field:
            raise ValueError("A problem has either a water table or a water field, and not both.")
        if field:
            piece, weights = pieces(field, self.problem.mesh)
            self._water_pressure, self.crack_pressure = (
                np.einsum("tck,tk->tc", weights, values[piece])
                for values in (field.pore_pressure, field.crack_pressure)
            )
            self.cracked, self.ponded = field.cracked[piece], bool(field.standing)
            return field.saturated[piece]
        self.cracked, self.crack_pressure = np.zeros(len(self.area), dtype=bool), np.zeros((len(self.area), 3))
        self.ponded = bool(water and water.ponded)
        self._water_pressure = water.unit_weight * _head(water.table, self.corners) if water else self.crack_pressure
        return self._water_pressure.any(axis=1)

    def sides(self, element: np.ndarray, side: np.ndarray) -> Faces:
        inward = self.gradient[element, side]
        size = np.linalg.norm(inward, axis=1)
        return Faces(element, side, 2 * self.area[element] * size, -inward / size[:, None])

    def _edges_of(self, boundary: str) -> np.ndarray:
        keys = self._key(self.mesh.boundaries[boundary])
        edges = np.searchsorted(self._keys, keys).clip(max=self.edge_count - 1)
        if (self._keys[edges] != keys).any():
            raise ValueError(f"The boundary {boundary!r} has an edge that is no side of a triangle.")
        return edges

    def _faces(self, edges: np.ndarray) -> Faces:
        return self.sides(*np.divmod(self._first[edges], 3))

    def faces(self, boundary: str) -> Faces:
        return self._faces(self._edges_of(boundary))

    def both_faces(self, edges: np.ndarray) -> tuple[Faces, Faces]:
        """The two sides that meet at each of some inner edges."""
        return self._faces(edges), self.sides(*np.divmod(self._last[edges], 3))

    @cached_property
    def _last(self) -> np.ndarray:
        """For each edge, the last of the sides on it, numbered three to a triangle."""
        last = np.zeros(self.edge_count, dtype=int)
        np.maximum.at(last, self.edges.ravel(), np.arange(self.edges.size))
        return last

    @cached_property
    def gripped_edges(self) -> dict[str, np.ndarray]:
        """The edges of each line of reinforcement beyond its free length, in order from its head."""
        gripped = {}
        for name, line in self.problem.reinforcement.items():
            if name not in self.mesh.boundaries and not (line.head_body and line.tail_body):
                raise ValueError(f"The mesh has no boundary {name!r} for that reinforcement to lie along.")
            edges = np.unique(self._edges_of(name)) if name in self.mesh.boundaries else np.empty(0, dtype=int)
            if line.bond is not None and not (line.bond and line.strength):
                edges = edges[:0]  # such a bar grips nothing
            middles = self._faces(edges).ends(self.corners).mean(axis=1)
            distance = (middles - line.head) @ np.subtract(line.tail, line.head) / line.length
            order = np.argsort(distance)
            gripped[name] = edges[order[distance[order] > line.free_length]]
            if (self._sharing[gripped[name]] == 1).any():
                raise ValueError(f"The reinforcement {name!r} must have soil on both sides of its edges.")
        return gripped

    @cached_property
    def sheet_edges(self) -> np.ndarray:
        sheets = [self.gripped_edges[name] for name, line in self.problem.reinforcement.items() if line.is_sheet]
        return np.unique(np.concatenate([np.empty(0, dtype=int), *sheets]))

    @cached_property
    def slit(self) -> Slit:
        """The numbers of corners and sides, once the soil has been cut along every sheet."""
        return self.cut_along(self.sheet_edges)

    def inner_edges_at(self, points: np.ndarray) -> np.ndarray:
        ends = np.divmod(self._keys, len(self.mesh.points))
        return np.flatnonzero(np.isin(ends, points).any(axis=0) & (self._sharing == 2))

    def cut_along(self, cut: np.ndarray) -> Slit:
        """The numbering for some inner edges, each of which is listed once."""
        if not len(cut):
            return Slit(self.mesh.triangles, len(self.mesh.points), self.edges, self.edge_count)
        edges = self.edges.copy()
        edges.flat[self._last[cut]] = self.edge_count + np.arange(len(cut))

        # Two corners stay one point if their triangles meet at an edge that is not cut.
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        corners = np.arange(self.edges.size).reshape(-1, 3)
        whole = np.setdiff1d(np.flatnonzero(self._sharing == 2), cut)
        one, other = (faces.ends(corners).ravel() for faces in self.both_faces(whole))
        joined = coo_array((np.ones(len(one)), (one, other)), shape=(corners.size, corners.size))
        point_count, points = connected_components(joined, directed=False)
        return Slit(points.reshape(-1, 3).astype(int), point_count, edges, self.edge_count + len(cut))

    def _outer_faces(self, but: list[str]) -> Faces:
        outer = self._sharing == 1
        for name in but:
            outer[self._edges_of(name)] = False
        return self._faces(np.flatnonzero(outer))

    @cached_property
    def free_faces(self) -> Faces:
        """The ground's surface and the walls of voids."""
        return self._outer_faces(but=[*self.problem.supports, *self.problem.contacts])

    @cached_property
    def loads(self) -> list[tuple[Faces, np.ndarray]]:
        """Loaded faces, with the traction at their ends."""
        loads = []
        for name, traction in self.problem.tractions.items():
            faces = self.faces(name)
            x, share = np.array(self.problem.tapers.get(name, [(0, 1)])).T
            # Read inside each face and carried on to its ends, so that a step in the share stays sharp.
            inside = np.interp(faces.along(self.corners, np.array([0.25, 0.75]))[..., :1], x, share)
            loads.append((faces, interpolate(inside, np.array([-0.5, 1.5])) * traction))
        if self.ponded:
            surface = self._outer_faces(but=[*self.problem.supports, *self.problem.contacts, *self.problem.voids])
            loads.append((surface, self.water_traction(surface)))
        for name, filling in self.problem.voids.items():
            if filling == "flooded":
                walls = self.faces(name)
                loads.append((walls, -walls.ends(self._water_pressure)[..., None] * walls.normal[:, None]))
        return loads

    def water_traction(self, faces: Faces) -> np.ndarray:
        if field := self.problem.water_field:
            pressure = field.unit_weight * _head(field.standing, faces.ends(self.corners))
        else:
            pressure = faces.ends(self._water_pressure)
        return -pressure[..., None] * faces.normal[:, None]

    @cached_property
    def supports(self) -> list[tuple[Faces, int]]:
        """Supported faces, once for each axis along which they are held."""
        return self.supports_but([])

    def supports_but(self, names: list[str]) -> list[tuple[Faces, int]]:
        supports = {name: held for name, held in self.problem.supports.items() if name not in names}
        return [(self.faces(name), "xy".index(axis)) for name, held in supports.items() for axis in held]

    @cached_property
    def overburden(self) -> np.ndarray:
        """A rough measure of the vertical stress at the corners, for scales and weights only."""
        free, y = self.free_faces.ends(self.corners), self.mesh.points[:, 1]
        depth = distance_to(free, self.mesh.points) if len(free) else y.max() - y
        return self.unit_weight.max() * depth[self.mesh.triangles]

    @property
    def surcharge(self) -> float:
        """The greatest traction, for scales only."""
        return max((float(np.hypot(*traction)) for traction in self.problem.tractions.values()), default=0.0)

    def utilisation(self, stress: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Shear stress over strength, from total stresses (xx, yy, xy) at barycentric points of each triangle."""
        xx, yy, xy = np.moveaxis(stress, 2, 0)
        mean = (xx + yy) / 2 + self.pore_pressure @ points.T
        strength = np.cos(self.phi)[:, None] * (self.cohesion @ points.T) - np.sin(self.phi)[:, None] * mean
        strength = np.minimum(strength, self.tensile_strength[:, None] - mean)
        return np.minimum(np.hypot((xx - yy) / 2, xy) / np.maximum(strength, 1e-9 * np.abs(stress).max()), 1)


def cohesion_of(soil: Material, corners: np.ndarray) -> np.ndarray:
    x, y = corners[..., 0], corners[..., 1]
    if soil.surface is None:
        depth = soil.top - y
    else:
        just_inside = x + 1e-6 * (x.mean(axis=1, keepdims=True) - x)  # so that a step in the surface stays sharp
        depth = level(soil.surface, x, just_inside) - y
        depth[np.abs(depth) < 1e-9] = 0
    return np.maximum(soil.c + soil.c_gradient * depth, 0)


def level(line: tuple[tuple[float, float], ...], at: np.ndarray, piece_at: np.ndarray) -> np.ndarray:
    """The height at some x of a line that is level beyond its ends, by the straight piece of it above `piece_at`."""
    x, y = np.array(line, float).T
    x, y = np.r_[x[0] - 1, x, x[-1] + 1], np.r_[y[0], y, y[-1]]
    piece = np.clip(np.searchsorted(x, piece_at) - 1, 0, len(x) - 2)
    return y[piece] + (at - x[piece]) * (y[piece + 1] - y[piece]) / (x[piece + 1] - x[piece])


def _head(table: tuple[tuple[float, float], ...], corners: np.ndarray) -> np.ndarray:
    """Depth below the table, by the piece of it above each triangle's middle, so that a step in it stays sharp."""
    x, y = corners[..., 0], corners[..., 1]
    head = level(table, x, x.mean(axis=1, keepdims=True)) - y
    return np.maximum(head, 0) * (head.mean(axis=1, keepdims=True) > 0)
