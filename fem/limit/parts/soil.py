"""The soil: Mohr-Coulomb's condition, a cut-off in tension, and vertical cracks."""

import numpy as np

from fem.ground import Faces, MeshedGround
from fem.limit import bernstein
from fem.limit.parts.part import Cones, Setting, at_most


class SoilStresses:
    """A point is one Bernstein coefficient of one triangle's stress (σx, σy, τ)."""

    faces: Faces | None = None

    def __init__(self, setting: Setting) -> None:
        ground, scheme = setting.ground, setting.scheme
        self._degree = scheme.degree
        count = len(scheme.strength_points)
        self.triangle = np.repeat(np.arange(len(ground.area)), count)

        push = scheme.push * ground.area[:, None, None] * ground.gradient
        A = np.zeros((len(push), 3, 2, 3))  # (triangle, node, axis, stress)
        A[..., 0, 0] = A[..., 1, 2] = push[..., 0]
        A[..., 0, 2] = A[..., 1, 1] = push[..., 1]
        self.A = np.repeat(A.reshape(-1, 6, 3), count, axis=0)
        self.rows = setting.node_rows[scheme.stress_nodes].reshape(-1, 6)

        def at_points(at_corners: np.ndarray) -> np.ndarray:
            return (at_corners @ scheme.strength_points.T).ravel()

        sin, cos = np.sin(ground.phi)[self.triangle], np.cos(ground.phi)[self.triangle]
        c, u = at_points(ground.cohesion), at_points(ground.pore_pressure)
        # ‖(σx − σy, 2τ)‖ ≤ 2c cos φ − (σx + σy + 2u) sin φ
        shear = Cones(np.arange(len(sin)), _mohr_coulomb(sin), 2 * (c * cos - u * sin), 2 * at_points(setting.spare))

        # The cut-off is the same with φ = 90°.
        tensile_strength = ground.tensile_strength[self.triangle]
        cut = np.flatnonzero(np.isfinite(tensile_strength))
        tension = Cones(cut, _mohr_coulomb(np.ones(len(cut))), 2 * (tensile_strength - u)[cut], np.zeros(len(cut)))

        # A vertical crack opens unless σx ≤ −(the pressure of the water in it).
        cracked = np.flatnonzero(ground.cracked[self.triangle])
        cracks = at_most(cracked, (1, 0, 0), -at_points(ground.crack_pressure)[cracked])
        self.cones = [shear, tension, cracks]

    def averaged(self, static: np.ndarray) -> np.ndarray:
        weights = bernstein.weighted_means(self._degree, self._degree)
        return (weights @ static.reshape(-1, len(weights), 3)).reshape(-1, 3)


def spare_strength(ground: MeshedGround) -> np.ndarray:
    """What a margin of 1 takes from the radius of Mohr's circle, at the corners.

    It follows the strength, and so vanishes on the surface of sand, which has none to spare.
    """
    confinement = ground.overburden if ground.overburden.any() else ground.surcharge
    return ground.cohesion * np.cos(ground.phi)[:, None] + confinement * np.sin(ground.phi)[:, None] / 2


def _mohr_coulomb(sin: np.ndarray) -> np.ndarray:
    G = np.zeros((len(sin), 3, 3))
    G[:, 0, 0] = G[:, 0, 1] = sin
    G[:, 1, 0], G[:, 1, 1], G[:, 2, 2] = 1, -1, 2
    return G
