"""Stiff springs across a face, with Coulomb's strength: the law of contacts, joints and the faces of sheets."""

from typing import NamedTuple

import numpy as np

from fem.ground import Faces
from fem.kernel import kernel
from fem.plastic.assembly import Points
from fem.plastic.space import Space


class Grip(NamedTuple):
    """|τ| ≤ cohesion − σ tan φ and σ ≤ the tensile strength, at each point."""

    cohesion: np.ndarray
    tan_phi: np.ndarray
    tensile_strength: np.ndarray


class Springs(NamedTuple):
    """Those of some faces. B and `unknowns` are as for `Points`, and the rest are shaped (face, point)."""

    unknowns: np.ndarray
    B: np.ndarray
    area: np.ndarray
    stiffness: np.ndarray
    cohesion: np.ndarray
    tan_phi: np.ndarray
    tan_psi: np.ndarray
    bonded: np.ndarray
    pore_pressure: np.ndarray


def springs_on_soil(
    space: Space, faces: Faces, unknowns: np.ndarray, B: np.ndarray, share: np.ndarray, bonded: bool, length: float
) -> Springs:
    """Springs as stiff as this length of the soil on some faces, with a share of its c, tan φ and tan ψ on each."""
    ground = space.ground
    area = space.face_areas(faces)

    def at_points(of_faces: np.ndarray) -> np.ndarray:
        return np.broadcast_to(of_faces[:, None], area.shape)

    return Springs(
        unknowns=unknowns,
        B=B,
        area=area,
        stiffness=at_points(ground.E[faces.element] / length),
        cohesion=share[:, None] * faces.along(ground.cohesion, space.face_points),
        tan_phi=at_points(share * np.tan(ground.phi[faces.element])),
        tan_psi=at_points(share * np.tan(ground.psi[faces.element])),
        bonded=np.full(area.shape, bonded),
        pore_pressure=faces.along(ground.pore_pressure, space.face_points),
    )


class Interface:
    """Strains are opening and slip. Stresses are the effective normal traction, tension positive, and the shear."""

    def __init__(self, groups: list[Springs]) -> None:
        springs = Springs(*map(np.concatenate, zip(*groups, strict=True)))
        self.points = Points(springs.unknowns, springs.B, springs.area)
        cohesion, tan_phi = springs.cohesion.ravel(), springs.tan_phi.ravel()
        apex = np.divide(cohesion, tan_phi, out=np.full_like(cohesion, np.inf), where=tan_phi > 0)
        self.law = self.associated = Grip(cohesion, tan_phi, np.where(springs.bonded.ravel(), apex, 0))
        self.water = springs.pore_pressure.reshape(-1, 1) * (1.0, 0.0)
        self._tan_psi, self._stiffness = springs.tan_psi.ravel(), springs.stiffness.ravel()
        self.elastic = self._stiffness[:, None, None] * np.eye(2)

    def update(self, law: Grip, trial: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The nearest admissible traction to the elastic one, and its derivative by the strain."""
        traction, tangent = np.empty_like(trial), np.empty_like(self.elastic)
        _nearest_traction(*law, self._stiffness, trial, traction, tangent)
        return traction, tangent

    def admissible(self, law: Grip, trial: np.ndarray) -> np.ndarray:
        return self.update(law, trial)[0]

    def mean_stress(self, stress: np.ndarray) -> np.ndarray:
        return stress[:, 0]

    def stand_in(self, mean_stress: np.ndarray) -> Grip:
        """The associated law, with friction ψ, that has the true strength at this normal traction."""
        cohesion = self.law.cohesion - mean_stress * (self.law.tan_phi - self._tan_psi)
        return Grip(np.maximum(cohesion, 0), self._tan_psi, self.law.tensile_strength)


@kernel
def _nearest_traction(
    cohesion: np.ndarray,
    tan_phi: np.ndarray,
    tensile_strength: np.ndarray,
    stiffness: np.ndarray,
    trial: np.ndarray,
    traction: np.ndarray,
    tangent: np.ndarray,
) -> None:
    for k in range(len(trial)):
        trial_normal, trial_shear, friction = trial[k, 0], trial[k, 1], tan_phi[k]
        sense = 1.0 * (trial_shear > 0) - 1.0 * (trial_shear < 0)
        secant_squared = 1 + friction * friction

        # Back to Coulomb's line along its normal, and from there to the cut-off if that is passed.
        excess = abs(trial_shear) + trial_normal * friction - cohesion[k]
        normal = trial_normal - excess / secant_squared * friction if excess > 0 else trial_normal
        parted = normal > tensile_strength[k]
        if parted:
            normal = tensile_strength[k]
        shear_strength = cohesion[k] - normal * friction
        slides = abs(trial_shear) >= shear_strength if parted else excess > 0
        traction[k, 0] = normal
        traction[k, 1] = sense * shear_strength if slides else trial_shear

        # The projection on the directions in which the traction can still change.
        if parted:
            in_normal, coupled, in_shear = 0.0, 0.0, 0.0 if slides else 1.0
        elif slides:
            slope = -sense * friction  # of Coulomb's line
            in_normal, coupled, in_shear = 1 / secant_squared, slope / secant_squared, slope * slope / secant_squared
        else:
            in_normal, coupled, in_shear = 1.0, 0.0, 1.0
        tangent[k, 0, 0] = stiffness[k] * in_normal
        tangent[k, 0, 1] = tangent[k, 1, 0] = stiffness[k] * coupled
        tangent[k, 1, 1] = stiffness[k] * in_shear
