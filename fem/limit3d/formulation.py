"""From the ground and a scheme to a semidefinite program, and back from its unknowns to fields."""

import numpy as np

from fem.limit3d import bernstein
from fem.limit3d.ground import SolidGround
from fem.limit3d.parts import NO_NODE, SolidPoints, all_points
from fem.limit3d.program import ROWS, TENSOR, UNKNOWNS, SolidProgram
from fem.limit3d.schemes import SolidScheme


class SolidFormulation:
    """The soil's points come first. Arrays over the nodes have two more rows: the pad's modes, and `NO_NODE`."""

    def __init__(self, ground: SolidGround, scheme: SolidScheme, stress: float) -> None:
        self.ground, self.scheme = ground, scheme
        self._pad_node = scheme.node_count
        points, self._slipping = all_points(ground, scheme, stress)
        self._at_rest, self._is_unknown = points.at_rest, points.is_unknown
        self.element = points.element[points.is_unknown]
        self.soil_count = int(points.is_unknown[: len(ground.phi) * len(scheme.strength_points)].sum())
        self._frames, is_held = self._supports()
        self.program = self._program(points, is_held, stress)

    def _program(self, points: SolidPoints, is_held: np.ndarray, stress: float) -> SolidProgram:
        known, b = ~points.is_unknown, self._loads()
        np.subtract.at(b, points.nodes[known], np.einsum("pnau,pu->pna", points.A[known], points.at_rest[known]))
        nodes, A = points.nodes[~known], points.A[~known]
        a = np.zeros_like(b)
        a[self._pad_node, 0] = -1

        # Each node's equations are taken along its own axes, of which the supports hold some.
        is_turned = (self._frames != np.eye(3)).any(axis=(1, 2))[nodes]
        A[is_turned] = self._frames[nodes[is_turned]].swapaxes(1, 2) @ A[is_turned]
        b = np.einsum("nab,na->nb", self._frames, b)
        # An equation that no unknown enters is dropped. If it is not met, the check will find that.
        sizes, is_active = np.abs(A).max(axis=3), np.zeros(b.shape, dtype=bool)
        np.logical_or.at(is_active, nodes, sizes > 1e-12 * sizes.max(axis=2, keepdims=True))
        is_active &= ~is_held
        self._numbers = np.where(is_active, np.cumsum(is_active).reshape(-1, 3) - 1, is_active.sum())

        owner, G, h = (np.concatenate(arrays) for arrays in zip(*points.cones, strict=True))
        order = np.argsort(owner, kind="stable")
        order = order[points.is_unknown[owner[order]]]
        cell = len(self.ground.phi) + np.arange(len(nodes))
        cell[: self.soil_count] = self.element[: self.soil_count]
        area = self.ground.base_area  # forces are divided by it, so that the pad's is its pressure
        return SolidProgram(
            rows=self._numbers[nodes].reshape(-1, ROWS),
            A=A.reshape(-1, ROWS, UNKNOWNS) / area,
            a=a[is_active],
            b=b[is_active] / area,
            owner=(np.cumsum(points.is_unknown) - 1)[owner[order]],
            G=G[order],
            h=h[order],
            stress=stress,
            cell=cell,
        )

    def _supports(self) -> tuple[np.ndarray, np.ndarray]:
        """Each node's axes as columns, and which of them are held."""
        ground, scheme = self.ground, self.scheme
        held = np.zeros((scheme.node_count + 2, 3, 3))
        normal = ground.rollers.normal
        np.add.at(held, scheme.nodes(ground.rollers), (normal[:, :, None] * normal[:, None, :])[:, None])
        frames, is_held = np.tile(np.eye(3), (len(held), 1, 1)), np.zeros((len(held), 3), dtype=bool)
        rolling = np.unique(scheme.nodes(ground.rollers))
        values, frames[rolling] = np.linalg.eigh(held[rolling])
        is_held[rolling] = values > 1e-10
        is_held[scheme.nodes(ground.fixed)] = is_held[NO_NODE] = True
        is_held[self._pad_node] = ~ground.moves
        return frames, is_held

    def _loads(self) -> np.ndarray:
        ground, scheme = self.ground, self.scheme
        b = np.zeros((scheme.node_count + 2, 3))
        weight = ground.body_force * ground.mesh.volumes[:, None] / scheme.body_nodes.shape[1]
        np.add.at(b, scheme.body_nodes, weight[:, None])
        share = ground.free.area[:, None, None] / len(scheme.traction_points)
        np.add.at(b, scheme.nodes(ground.free), share * (scheme.traction_points @ ground.load))
        b[self._pad_node] = ground.dead_load
        return b

    def in_soil(self, at_points: np.ndarray) -> np.ndarray:
        """The values at the soil's points, shaped (tetrahedron, coefficient, ...), and zero at those left out."""
        values = np.zeros((len(self._is_unknown), *at_points.shape[1:]))
        values[self._is_unknown] = at_points
        shape = self.scheme.stress_nodes.shape[:2]
        return values[: shape[0] * shape[1]].reshape(*shape, *at_points.shape[1:])

    def at_points(self, in_soil: np.ndarray) -> np.ndarray:
        """The reverse of `in_soil`, with zeros at the points of faces."""
        flat = in_soil.reshape(-1, *in_soil.shape[2:])
        values = np.zeros((len(self.program.A), *flat.shape[1:]))
        values[: self.soil_count] = flat[self._is_unknown[: len(flat)]]
        return values

    def unknowns(self, x: np.ndarray) -> np.ndarray:
        """Those of the soil, shaped (tetrahedron, coefficient, unknown). The first six are the stress."""
        values = self._at_rest.copy()
        values[self._is_unknown] = x
        shape = self.scheme.stress_nodes.shape[:2]
        return values[: shape[0] * shape[1]].reshape(*shape, UNKNOWNS)

    def tractions(self, unknowns: np.ndarray) -> np.ndarray:
        """At the points of faces, from the soil's unknowns."""
        degree, found = self.scheme.degree, []
        # The static scheme has a point for each coefficient on a face. The other has more, and any values near will do.
        nearest = (self.scheme.traction_points @ bernstein.control_points(degree, 3).T).argmax(axis=1)
        chosen = bernstein.on_faces(degree)[:, slice(None) if self.scheme.is_static else nearest]
        for faces in self._slipping:
            stress = unknowns[faces.element[:, None], chosen[faces.side]][..., TENSOR]
            found.append(np.einsum("fpab,fa,fbc->fpc", stress, faces.normal, faces.axes).reshape(-1, 3))
        found_all = np.concatenate(found)
        return found_all[self._is_unknown[-len(found_all) :]]

    def multipliers(self, velocity: np.ndarray, speeds: np.ndarray) -> np.ndarray:
        """The reverse of `mechanism`."""
        at_nodes = np.zeros(self._numbers.shape)
        at_nodes[self.scheme.body_nodes], at_nodes[self._pad_node] = velocity, speeds
        v = np.zeros(len(self.program.b) + 1)
        v[self._numbers] = np.einsum("nab,na->nb", self._frames, at_nodes)
        return v[:-1]

    def mechanism(self, v: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The coefficients (tetrahedron, coefficient, axis) of a kinematic velocity, and the pad's speeds."""
        velocity = np.einsum("nab,nb->na", self._frames, np.append(v, 0.0)[self._numbers])
        return velocity[self.scheme.body_nodes], velocity[self._pad_node]
