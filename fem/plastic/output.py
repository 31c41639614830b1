"""What is kept of a state: its fields, its plastic points and its error in yield."""

import numpy as np

from fem.fields import SAMPLES, Fields
from fem.plastic.member_results import body_motions, line_forces
from fem.plastic.model import Model
from fem.plastic.mohr_coulomb import extremes, yield_function
from fem.plastic.newton import State
from fem.plastic.pointwise import norms

_ON_THE_SURFACE = 0.01  # of the strength


def fields(model: Model, state: State, displacement: np.ndarray, velocity: np.ndarray) -> Fields:
    space, ground = model.space, model.ground
    shapes = space.shapes(SAMPLES).T
    gradient = np.einsum("tnpa,tnc->tpca", space.gradients(SAMPLES), velocity[space.unknowns], optimize=True)
    stretch = gradient[..., 0, 0] - gradient[..., 1, 1]
    shear = gradient[..., 0, 1] + gradient[..., 1, 0]
    # Each sample shows the stress at the nearest integration point, since no other stress is known to be admissible.
    nearest = np.linalg.norm(SAMPLES[:, None] - space.points, axis=2).argmin(axis=1)
    total = (state.stresses[0] - model.soil.water).reshape(len(ground.area), -1, 4)[..., :3]
    values = {
        "velocity": shapes @ velocity[space.unknowns],
        "shear_strain": np.hypot(stretch, shear),
        "displacement": shapes @ displacement[space.unknowns],
        "stress": total[:, nearest],
        "utilisation": ground.utilisation(total, space.points)[:, nearest],
    }
    return Fields(ground.mesh, values, line_forces(model, state, velocity), body_motions(model, velocity))


def plastic_points(model: Model, state: State) -> np.ndarray:
    """Where the soil is at its strength, as (x, y)."""
    major, minor = extremes(state.stresses[0])
    plastic = yield_function(model.soil.law, state.stresses[0]) >= -_ON_THE_SURFACE * (major - minor) / 2
    return (model.space.points @ model.ground.corners).reshape(-1, 2)[plastic]


def yield_error(model: Model, state: State) -> float:
    """The excess over the true strength as a fraction of the shear stress, each point weighted by its strain."""
    soil, stress = model.soil, state.stresses[0]
    weight = soil.points.weight * norms(soil.points.strain(state.step))
    major, minor = extremes(stress)
    excess = weight @ np.maximum(yield_function(soil.law, stress), 0)
    shear_stress = weight @ (major - minor) / 2
    return float(excess / max(shear_stress, 1e-300))
