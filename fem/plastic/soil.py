"""The soil at its integration points."""

import numpy as np

from fem.plastic import mohr_coulomb
from fem.plastic.assembly import Points, Triangles
from fem.plastic.mohr_coulomb import NORMAL, Law
from fem.plastic.space import Space


class SoilPart:
    """Strains and effective stresses are (xx, yy, xy, zz), where zz is the hoop direction of a round footing."""

    def __init__(self, space: Space) -> None:
        ground = space.ground
        shapes = space.gradients(space.points).transpose(0, 2, 3, 1)  # (triangle, point, axis, node)
        if ground.problem.axisymmetric:
            radius = ground.corners[..., 0] @ space.points.T
            hoop = space.shapes(space.points).T / radius[..., None]
            shapes = np.concatenate([shapes, hoop[:, :, None]], axis=2)
        self.points: Points = Triangles(space.unknowns, shapes, space.volume)

        E, nu, phi, psi, cutoff = (
            np.repeat(of_triangles, len(space.points))
            for of_triangles in (ground.E, ground.nu, ground.phi, ground.psi, ground.tensile_strength)
        )
        cohesion = (ground.cohesion @ space.points.T).ravel()
        pore_pressure = (ground.pore_pressure @ space.points.T).ravel()
        shear_modulus = E / (2 * (1 + nu))
        self.law = Law(
            lame=2 * shear_modulus * nu / (1 - 2 * nu),
            shear_modulus=shear_modulus,
            strength=cohesion * np.cos(phi),
            sin_phi=np.sin(phi),
            sin_psi=np.sin(psi),
            tensile_strength=cutoff,
        )
        self.associated = self.law._replace(sin_psi=self.law.sin_phi)
        self.water = pore_pressure[:, None] * NORMAL  # effective less total stress
        self.elastic = mohr_coulomb.elasticity(self.law)

        tip_of_cone = np.divide(cohesion, np.tan(phi), out=np.full_like(phi, np.inf), where=phi > 0)
        self._apex = np.minimum(tip_of_cone, cutoff)
        # With less friction, a stand-in's own apex would lie beyond the true one.
        self._cutoff = np.where(psi < phi, self._apex, cutoff)

    def update(self, law: Law, trial: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return mohr_coulomb.update(law, trial)

    def admissible(self, law: Law, trial: np.ndarray) -> np.ndarray:
        return mohr_coulomb.admissible(law, trial)

    def mean_stress(self, stress: np.ndarray) -> np.ndarray:
        """The centre of the largest Mohr circle, which sets the strength."""
        major, minor = mohr_coulomb.extremes(stress)
        return np.minimum((major + minor) / 2, self._apex)

    def stand_in(self, mean_stress: np.ndarray) -> Law:
        """The associated law, with friction ψ, that has the true strength at this mean stress."""
        law = self.law
        strength = law.strength - np.minimum(mean_stress, self._apex) * (law.sin_phi - law.sin_psi)
        return law._replace(strength=np.maximum(strength, 0), sin_phi=law.sin_psi, tensile_strength=self._cutoff)
