"""A pad's problem spelt out tetrahedron by tetrahedron and face by face."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fem.ground import distance_to
from fem.limit3d.problem import PadProblem
from fem.limit3d.section import DrawnSection
from fem.problem import Contact
from meshes.solid.tetrahedra import FACES, SolidMesh

TOLERANCE = 1e-10  # of the size of the ground: a point that is nearer to a plane lies in it


@dataclass(frozen=True, eq=False)
class Facets:
    """Faces of tetrahedra."""

    element: np.ndarray
    side: np.ndarray
    area: np.ndarray
    normal: np.ndarray  # outward

    def corners(self, at_corners: np.ndarray) -> np.ndarray:
        """From values at the corners of all tetrahedra, those at the three corners of each face."""
        return at_corners[self.element[:, None], FACES[self.side]]

    def within(self, at_corners: np.ndarray, points: np.ndarray) -> np.ndarray:
        """A linear field at barycentric points of each face."""
        return np.einsum("pc,fc...->fp...", points, self.corners(at_corners))

    def only(self, kept: np.ndarray) -> "Facets":
        return Facets(self.element[kept], self.side[kept], self.area[kept], self.normal[kept])

    @property
    def axes(self) -> np.ndarray:
        """The normal and two tangents, as columns."""
        aside = np.cross(self.normal, np.eye(3)[np.abs(self.normal).argmin(axis=1)])
        aside /= np.linalg.norm(aside, axis=1, keepdims=True)
        return np.stack([self.normal, aside, np.cross(self.normal, aside)], axis=2)


def tolerance_of(problem: PadProblem, section: DrawnSection) -> float:
    return TOLERANCE * max(section.span, problem.length)


class SolidGround:
    """Arrays with a row to a tetrahedron. Angles are in radians; cohesion and pressures are at the corners.

    Attributes:
        contacts: The faces that touch the pad.
        free, load: Those of the surface, and the traction at their corners.
        rollers, fixed: Those that are held square to themselves, and altogether.
        on_outline: The outer faces that are on neither the pad nor a wall, and so should be on the section's outline.
    """

    def __init__(self, problem: PadProblem, section: DrawnSection, mesh: SolidMesh) -> None:
        self.problem, self.section, self.mesh = problem, section, mesh
        self.tolerance = tolerance_of(problem, section)
        plane, triangles = section.ground, section.triangles(mesh.corners.mean(axis=1))
        self.phi, self.tensile_strength = plane.phi[triangles], plane.tensile_strength[triangles]
        self.body_force = np.column_stack([plane.body_force[triangles], np.zeros(len(triangles))])
        self.cohesion = np.maximum(section.linear(plane.cohesion, triangles, mesh.corners), 0)
        self.pore_pressure = section.linear(plane.pore_pressure, triangles, mesh.corners)
        self._read_boundary()

    def facets(self, element: np.ndarray, side: np.ndarray) -> Facets:
        inward = self.mesh.gradients[element, side]
        size = np.linalg.norm(inward, axis=1)
        return Facets(element, side, 3 * self.mesh.volumes[element] * size, -inward / size[:, None])

    @cached_property
    def inner(self) -> tuple[Facets, Facets]:
        """The two sides of each face within the ground."""
        numbers = self.mesh.faces[1].ravel()
        order = np.argsort(numbers, kind="stable")
        first = np.flatnonzero(np.diff(numbers[order]) == 0)
        return self.facets(*np.divmod(order[first], 4)), self.facets(*np.divmod(order[first + 1], 4))

    def _read_boundary(self) -> None:
        pad, footprint, tolerance = self.problem.pad, self.problem.pad.footprint, 10 * self.tolerance
        outer = self.facets(*np.nonzero(self.mesh.outer))
        corners = outer.corners(self.mesh.corners)
        middles = corners.mean(axis=1)

        def in_plane(distance: np.ndarray) -> np.ndarray:
            return (np.abs(distance) <= tolerance).all(axis=1)

        angle, (x, _, z) = 2 * math.pi / self.problem.copies, np.moveaxis(corners - footprint.middle, 2, 0)
        on_mirror = in_plane(z) | in_plane(z * math.cos(angle) - x * math.sin(angle))
        on_wall = on_mirror | in_plane(z - self.problem.length / 2)
        outside, height = footprint.outside(middles), middles[:, 1] - footprint.level
        on_pad = ~on_wall & (outside <= tolerance) & (height >= -tolerance)
        on_base = on_pad & (outer.normal[:, 1] > 0.5)
        on_sides = on_pad & ~on_base
        held, load = self.section.boundary(middles, corners)
        elsewhere = ~on_wall & ~on_pad
        is_free = elsewhere & ~held.any(axis=1)
        is_fixed = elsewhere & held.all(axis=1)
        on_rollers = on_wall | (elsewhere & ~is_free & ~is_fixed) | (on_sides & (pad.sides is None))

        self.contacts: list[tuple[Facets, Contact]] = [(outer.only(on_base), pad.base)]
        if pad.sides and on_sides.any():
            self.contacts.append((outer.only(on_sides), pad.sides))
        self.base_area = float(outer.area[on_base].sum())
        self.free, self.load = outer.only(is_free), np.pad(load[is_free], ((0, 0), (0, 0), (0, 1)))
        self.rollers, self.fixed = outer.only(on_rollers), outer.only(is_fixed)
        self.on_outline = outer.only(elsewhere)

    def modes(self, points: np.ndarray) -> np.ndarray:
        """The movement of points on the pad, shaped (..., axis, mode).

        It settles, moves square to the load, and turns about the load's point. The load works on the first alone.
        """
        pad = self.problem.pad
        x = (points[..., 0] - pad.load_x) / pad.footprint.width
        y = (points[..., 1] - pad.footprint.level) / pad.footprint.width
        modes = np.zeros((*points.shape, 3))
        modes[..., 1, 0] = -1
        modes[..., :2, 1] = 1, -math.tan(math.radians(pad.inclination))
        modes[..., 0, 2], modes[..., 1, 2] = -y, x
        return modes

    @cached_property
    def moves(self) -> np.ndarray:
        """Which modes are free. A smooth pad on the surface has nothing to resist its sliding, so that is pinned."""
        pad = self.problem.pad
        grips = any(contact.strength or np.abs(faces.normal[:, 0]).max() > 1e-9 for faces, contact in self.contacts)
        if pad.inclination and not grips:
            raise ValueError("An inclined load simply slides a smooth footing on the surface.")
        is_whole = self.problem.copies == 2
        return np.array([True, is_whole and pad.restraint != "fixed" and grips, is_whole and pad.restraint == "free"])

    @cached_property
    def dead_load(self) -> np.ndarray:
        """On each mode of the pad, from standing water. That on its top counts as part of the load."""
        pad, load = self.problem.pad, np.zeros(3)
        load[1:] = -pad.standing_water * self.base_area * self.modes(pad.footprint.middle)[1, 1:]
        # The water surrounds the pad, so its thrust on unequal buried sides is balanced above the ground.
        for faces, _ in self.contacts:
            middles = faces.within(self.mesh.corners, (1 - np.eye(3)) / 2)  # of the edges, exact for a quadratic
            thrust = -self.section.standing_water(middles) * (faces.normal[:, 0] * faces.area / 3)[:, None]
            load += np.einsum("fp,fpm->m", thrust, self.modes(middles)[..., 0, :])
        return load

    @cached_property
    def overburden(self) -> np.ndarray:
        """A rough measure of the vertical stress at the corners, for scales and weights only."""
        plane = self.section.ground
        depth = distance_to(plane.free_faces.ends(plane.corners), self.mesh.points[:, :2])
        return plane.unit_weight.max() * np.where(depth > self.tolerance, depth, 0)[self.mesh.tetrahedra]

    @property
    def rough_capacity(self) -> float:
        """The order of magnitude of the greatest pressure, for scales only."""
        footprint = self.problem.pad.footprint
        near = footprint.from_rim(self.mesh.corners).min(axis=1) < footprint.breadth
        tan = np.tan(self.phi[near].mean())
        confinement = self.overburden[near].mean() + self.section.ground.surcharge
        return float((5 * self.cohesion[near].mean() + (1 + 2 * tan) * confinement) * np.exp(3 * tan)) or 1.0
