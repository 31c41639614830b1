"""A surface on which the soil can slip: against the footing, a body, a sheet, fixed ground or itself."""

from typing import NamedTuple

import numpy as np

from fem.discontinuities import discontinuities
from fem.ground import Faces
from fem.limit.parts.part import Cones, Setting, at_most, averaged_on_faces, filled


class Side(NamedTuple):
    """What lies on one side of an interface."""

    rows: np.ndarray  # (face, node, row)
    modes: np.ndarray  # (face, node, axis, row) how each row's velocity moves the node

    @classmethod
    def along_axes(cls, rows: np.ndarray) -> "Side":
        """Nodes that have an equation along x and one along y."""
        return cls(rows, np.broadcast_to(np.eye(2), (*rows.shape, 2)))


class InterfaceTractions:
    """A point is the normal and shear traction (σ, τ) at one node of one face, whose normal points from near to far.

    The strength is `share` of the c and tan φ of the faces' triangles.
    """

    def __init__(self, setting: Setting, faces: Faces, near: Side, far: Side, share: np.ndarray, bonded: bool) -> None:
        ground, scheme = setting.ground, setting.scheme
        self._degree = scheme.degree
        self.faces: Faces | None = faces
        nodes = len(scheme.traction_points)
        self.triangle = np.repeat(faces.element, nodes)

        axes = np.stack([faces.normal, (share > 0)[:, None] * faces.tangent], axis=2)
        force = (faces.length / nodes)[:, None, None, None] * axes[:, None]  # (face, 1, axis, traction)
        relative_modes = np.concatenate([-near.modes, far.modes], axis=3)
        rows = np.concatenate([near.rows, far.rows], axis=2)
        self.rows, self.A = filled(rows, relative_modes.swapaxes(2, 3) @ force)

        def at_points(at_corners: np.ndarray) -> np.ndarray:
            return faces.along(at_corners, scheme.traction_points).ravel()

        share = np.repeat(share, nodes)
        c, tan = share * at_points(ground.cohesion), share * np.tan(ground.phi[self.triangle])
        u, spare = at_points(ground.pore_pressure), share * at_points(setting.spare)
        # |τ| ≤ c − (σ + u) tan φ
        rough = np.flatnonzero(share > 0)
        G = np.zeros((len(rough), 3, 3))
        G[:, 0, 0], G[:, 1, 1] = tan[rough], 1
        self.cones = [Cones(rough, G, (c - u * tan)[rough], spare[rough])]
        if not bonded:
            self.cones.append(at_most(np.arange(len(u)), (1, 0, 0), -u))

    def averaged(self, static: np.ndarray) -> np.ndarray:
        return averaged_on_faces(static, self._degree)


def slip_surfaces(setting: Setting) -> list[InterfaceTractions]:
    """The discontinuities, within the soil and along fixed ground."""
    ground = setting.ground
    rays, supports, _ = discontinuities(ground)
    parts = []
    for faces in map(ground.faces, supports):
        soil = Side.along_axes(setting.rows_on(faces))
        fixed = Side(soil.rows[..., :0], soil.modes[..., :0])
        parts.append(InterfaceTractions(setting, faces, soil, fixed, np.ones(len(faces.length)), bonded=True))
    if len(rays):
        faces, opposite = ground.both_faces(rays)
        near_rows, far_rows = setting.rows_on(faces), setting.rows_on(opposite)
        # Where a ray ends in whole soil, both sides are one node, and nothing can move apart.
        modes = np.eye(2) * (near_rows != far_rows)[..., None]
        near, far = Side(near_rows, modes), Side(far_rows, modes)
        parts.append(InterfaceTractions(setting, faces, near, far, np.ones(len(rays)), bonded=True))
    return parts
