"""From the ground and a scheme to a semidefinite program, and back from its unknowns to fields."""

import numpy as np

from fem.limit3d import bernstein, parts
from fem.limit3d.ground import SolidGround
from fem.limit3d.parts import MatrixCones, SolidPoints
from fem.limit3d.program import ROWS, TENSOR, UNKNOWNS, SolidProgram
from fem.limit3d.schemes import SolidScheme
from meshes.solid.tetrahedra import EDGES


class SolidFormulation:
    """The soil's points come first. The pad's three modes are one more node, after the scheme's."""

    def __init__(self, ground: SolidGround, scheme: SolidScheme, stress: float) -> None:
        self.ground, self.scheme = ground, scheme
        self._pad_node = scheme.node_count
        nodes, A, element, limits, self._at_rest, self._is_unknown = self._points(stress)
        self._frames, is_held = self._supports()

        b = self._loads()
        given = ~self._is_unknown
        np.subtract.at(b, nodes[given], np.einsum("pnau,pu->pna", A[given], self._at_rest[given]))
        nodes, A, self.element = nodes[self._is_unknown], A[self._is_unknown], element[self._is_unknown]

        # Each node's equations are taken along its own axes, of which the supports hold some.
        is_turned = (self._frames != np.eye(3)).any(axis=(1, 2))[nodes]
        A[is_turned] = self._frames[nodes[is_turned]].swapaxes(1, 2) @ A[is_turned]
        b = np.einsum("nab,na->nb", self._frames, b)
        is_active = np.zeros(b.shape, dtype=bool)
        np.logical_or.at(is_active, nodes, np.abs(A).max(axis=3) > 1e-12 * np.abs(A).max(axis=(2, 3))[..., None])
        is_active &= ~is_held
        self._numbers = np.where(is_active, np.cumsum(is_active).reshape(-1, 3) - 1, is_active.sum())
        a = np.zeros(b.shape)
        a[self._pad_node, 0] = -1

        owner, G, h = (np.concatenate(arrays) for arrays in zip(*limits, strict=True))
        order = np.argsort(owner, kind="stable")
        order = order[self._is_unknown[owner[order]]]
        soil_count = len(ground.phi) * len(scheme.strength_points)
        is_soil = np.flatnonzero(self._is_unknown) < soil_count
        self.soil_count = int(is_soil.sum())
        self.program = SolidProgram(
            rows=self._numbers[nodes].reshape(-1, ROWS),
            # Forces are divided by the area, so that the pad's is its pressure.
            A=A.reshape(-1, ROWS, UNKNOWNS) / ground.base_area,
            a=a[is_active],
            b=b[is_active] / ground.base_area,
            owner=(np.cumsum(self._is_unknown) - 1)[owner[order]],
            G=G[order],
            h=h[order],
            stress=stress,
            cell=np.where(is_soil, self.element, len(ground.phi) + np.arange(len(nodes))),
        )

    def _points(
        self, stress: float
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[MatrixCones], np.ndarray, np.ndarray]:
        ground, scheme = self.ground, self.scheme
        groups = [parts.soil_stresses(ground, scheme)]
        is_idle = self._unstressed() if scheme.is_static else np.zeros(scheme.stress_nodes.shape[:2], dtype=bool)
        is_unknown = [~is_idle.ravel()]
        self._slipping = [faces for faces, _ in ground.contacts]
        for faces, contact in ground.contacts:
            modes = ground.modes(faces.within(ground.mesh.corners, scheme.lever_points))
            pad = np.full(modes.shape[:2], self._pad_node)
            groups.append(parts.tractions(ground, scheme, faces, pad, modes, contact.strength, contact.bonded, stress))
            on_faces = is_idle[faces.element[:, None], bernstein.on_faces(scheme.degree)[faces.side]]
            is_unknown.append(~on_faces.ravel() if scheme.is_static else np.ones(pad.size, dtype=bool))

        # Where neighbours do not share a node, the soil can slip between them.
        one, other = ground.inner
        differs = scheme.nodes(one) != scheme.nodes(other)
        if (slips := differs.any(axis=1)).any():
            far = scheme.nodes(other)[slips]
            self._slipping.append(one.only(slips))
            modes = np.broadcast_to(np.eye(3), (*far.shape, 3, 3))
            groups.append(parts.tractions(ground, scheme, one.only(slips), far, modes, 1.0, True, stress))
            groups[-1].A[~differs[slips].ravel()] = 0
            is_unknown.append(differs[slips].ravel())

        starts = np.cumsum([0, *(len(group.nodes) for group in groups[:-1])])
        limits = [
            each._replace(owner=each.owner + start)
            for group, start in zip(groups, starts, strict=True)
            for each in group.limits
        ]
        joined = SolidPoints(
            *(np.concatenate(arrays) for arrays in zip(*(g._replace(limits=[]) for g in groups), strict=True))
        )
        return joined.nodes, joined.A, joined.element, limits, joined.at_rest, np.concatenate(is_unknown)

    def _unstressed(self) -> np.ndarray:
        """(tetrahedron, coefficient) those on a bare surface of soil with no cohesion, where effective stress is nil.

        Left as unknowns, they would lie at the apex of their cones, and the program would have no interior.
        """
        ground, mesh = self.ground, self.ground.mesh
        free = ground.free
        effective_load = ground.load + free.corners(ground.pore_pressure)[..., None] * free.normal[:, None]
        is_bare = np.abs(effective_load).max(axis=2) <= 1e-9 * np.abs(ground.load).max(initial=0)
        is_bare &= free.corners(ground.cohesion) == 0
        points = np.where(is_bare, free.corners(mesh.tetrahedra), -1)

        # A coefficient lies on the surface if the corners of its non-zero exponents are all corners of one such face.
        count = len(mesh.points)
        pairs = points[:, [0, 0, 1, 0, 1, 2]], points[:, [1, 2, 2, 0, 1, 2]]
        bare_pairs = (pairs[0] * count + pairs[1])[(pairs[0] >= 0) & (pairs[1] >= 0)]
        is_used = bernstein.indices(self.scheme.degree) > 0
        is_idle = (ground.cohesion @ is_used.T) == 0
        for i, j in [*EDGES, *((corner, corner) for corner in range(4))]:
            is_bare_pair = np.isin(mesh.tetrahedra[:, i] * count + mesh.tetrahedra[:, j], bare_pairs)
            is_idle &= is_bare_pair[:, None] | ~(is_used[:, i] & is_used[:, j])
        return is_idle

    def _supports(self) -> tuple[np.ndarray, np.ndarray]:
        """Each node's axes as columns, and which of them are held. The last node, which −1 points at, is none."""
        ground, scheme = self.ground, self.scheme
        held = np.zeros((scheme.node_count + 2, 3, 3))
        normal = ground.rollers.normal
        np.add.at(held, scheme.nodes(ground.rollers), (normal[:, :, None] * normal[:, None, :])[:, None])
        frames, is_held = np.tile(np.eye(3), (len(held), 1, 1)), np.zeros((len(held), 3), dtype=bool)
        rolling = np.unique(scheme.nodes(ground.rollers))
        values, frames[rolling] = np.linalg.eigh(held[rolling])
        is_held[rolling] = values > 1e-10
        is_held[scheme.nodes(ground.fixed)] = is_held[-1] = True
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
