"""The discrete problem: its parts, its dead loads and its stiffness matrix."""

import numpy as np

from fem.ground import MeshedGround, interpolate
from fem.linalg.cholesky import Cholesky
from fem.plastic import contact, grips
from fem.plastic.links import links
from fem.plastic.part import Part
from fem.plastic.pointwise import times
from fem.plastic.slip_surfaces import slip_surfaces
from fem.plastic.soil import SoilPart
from fem.plastic.space import Space
from fem.problem import Problem
from fem.rigid_body import RigidBody

Arrays = list[np.ndarray]  # one for each part, of which the soil is the first

# Nothing may hold a smooth sheet along its length, or a smooth block on an incline. This share of the soil's E on the
# diagonal keeps the matrix definite all the same. It steers Newton's method, and adds nothing to the forces.
_TETHER = 1e-9


class Model:
    def __init__(self, problem: Problem, nodes: int = 15) -> None:
        if problem.footing is None:
            raise ValueError("The problem has no footing to load.")
        self.ground = MeshedGround(problem)
        if self.ground.cracked.any():
            raise ValueError("Tension cracks are for limit analysis only.")
        self.body = RigidBody(self.ground, problem.footing)
        self.space = space = Space(self.ground, self.body, nodes)
        self.associated = bool((self.ground.psi == self.ground.phi).all())

        self.soil = SoilPart(space)
        self.links = links(space)
        interfaces = [contact.contacts(space), contact.joints(space), grips.sheet_faces(space), slip_surfaces(space)]
        parts = [self.soil, *interfaces, grips.bonds(space), self.links]
        self.parts: list[Part] = [part for part in parts if part is not None]
        self._matrix = Cholesky(space.held, *(part.points.unknowns for part in self.parts))

        self.base_area = 0.0
        for faces, _ in self.body.contacts:
            seen_from_above = np.maximum(faces.normal[:, 1], 0)
            self.base_area += float(space.face_areas(faces).sum(axis=1) @ seen_from_above)
        # The pore water carries part of the load, and the effective stresses the rest.
        self.dead_load = self._external_load() + self.force([part.water for part in self.parts])

    def _external_load(self) -> np.ndarray:
        ground, space = self.ground, self.space
        load = np.zeros(space.size)
        volume_of_nodes = space.volume @ space.shapes(space.points).T
        np.add.at(load, space.unknowns, volume_of_nodes[..., None] * ground.body_force[:, None])
        for faces, traction in ground.loads:
            at_points = space.face_areas(faces)[..., None] * interpolate(traction, space.face_points)
            np.add.at(load, space.face_unknowns(faces), space.face_shapes @ at_points)
        for name, body in space.bodies.items():
            np.add.at(load, space.modes[name], body.dead_load)
        return load

    def strains(self, displacement: np.ndarray) -> Arrays:
        return [part.points.strain(displacement) for part in self.parts]

    def elastic_stresses(self, strains: Arrays) -> Arrays:
        return [times(part.elastic, strain) for part, strain in zip(self.parts, strains, strict=True)]

    def mean_stresses(self, stresses: Arrays) -> Arrays:
        return [part.mean_stress(stress) for part, stress in zip(self.parts, stresses, strict=True)]

    def stand_ins(self, mean_stresses: Arrays) -> list[object]:
        return [part.stand_in(mean) for part, mean in zip(self.parts, mean_stresses, strict=True)]

    def force(self, stresses: Arrays) -> np.ndarray:
        forces = np.zeros(self.space.size)
        for part, stress in zip(self.parts, stresses, strict=True):
            forces += part.points.gather(part.points.cell_forces(stress), len(forces))
        return forces

    def gross_force(self, soil_stress: np.ndarray) -> np.ndarray:
        """The sizes of the forces that meet at each node, summed."""
        return self.soil.points.gather(np.abs(self.soil.points.cell_forces(soil_stress)), self.space.size)

    def factorise(self, tangents: Arrays, pushed: bool) -> None:
        """If `pushed`, the footing's movement along its load is prescribed, so a solve leaves it alone."""
        matrix = self._matrix
        matrix.values[:] = 0
        for part, tangent, slots in zip(self.parts, tangents, matrix.slots, strict=True):
            part.points.add_stiffness(tangent, slots, matrix.values)
        matrix.values[matrix.diagonal[self.space.members]] += _TETHER * self.ground.E.min()
        if pushed:
            matrix.values[matrix.diagonal[self.space.push]] *= 1e40
        matrix.factorise()

    def solve(self, force: np.ndarray) -> np.ndarray:
        """The displacement under a force, by the last matrix factorised."""
        return np.append(self._matrix.solve(force[:-1]), 0)
