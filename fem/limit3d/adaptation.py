"""Where, and in which direction, a bound's own mesh holds it back.

At the optimum each cone's slack s and flow z have s·z = 0. Between two coefficients that are neighbours along an edge,
−Δs·Δz = Δσ : Δε̇ is then the work that is lost if the stress of each meets the flow of the other. It is nil where either
is constant, and halving the edge recovers most of it. The same measure serves both bounds.
"""

from typing import NamedTuple

import numpy as np

from fem.limit.program import Solution
from fem.limit3d import bernstein
from fem.limit3d.formulation import SolidFormulation
from meshes.solid.tetrahedra import EDGES

ROUNDNESS = 0.1  # the weight of plain length, which keeps needles from forming
# The gradients of the barycentric coordinates in a regular tetrahedron, to some scale.
_REGULAR = np.array([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]) / 2


class SolidGuide(NamedTuple):
    errors: np.ndarray  # (tetrahedron,)
    metrics: np.ndarray  # (tetrahedron, 3, 3) the square of an edge's length is e · metric · e


def guide(form: SolidFormulation, solution: Solution) -> SolidGuide:
    program, mesh = form.program, form.ground.mesh
    raised = bernstein.raised(form.scheme.degree)
    in_shear = np.minimum(program.first[:-1, None] + np.arange(2), len(program.h) - 1)  # each point's first two cones

    def slopes(at_cones: np.ndarray) -> np.ndarray:
        """As they would be in a regular tetrahedron, shaped (tetrahedron, value, axis)."""
        values = form.in_soil(at_cones[in_shear].reshape(len(in_shear), -1))
        return values[:, raised].swapaxes(2, 3).reshape(len(values), -1, 4) @ _REGULAR

    lost = -slopes(program.slack(solution.x, solution.multiplier)).swapaxes(1, 2) @ slopes(solution.z)
    sizes, axes = np.linalg.eigh(lost + lost.swapaxes(1, 2))
    sizes = np.maximum(sizes, 0) + 1e-300
    to_regular = axes.swapaxes(1, 2) @ _REGULAR.T @ mesh.gradients
    own = to_regular.swapaxes(1, 2) @ (to_regular * (sizes / sizes.sum(axis=1, keepdims=True))[..., None])

    edges = mesh.corners[:, EDGES[:, 1]] - mesh.corners[:, EDGES[:, 0]]
    spread = edges.swapaxes(1, 2) @ edges

    def normalised(metrics: np.ndarray) -> np.ndarray:
        return metrics / (metrics * spread).sum(axis=(1, 2), keepdims=True)

    return SolidGuide(sizes.sum(axis=1), normalised(own) + ROUNDNESS * normalised(np.eye(3)))
