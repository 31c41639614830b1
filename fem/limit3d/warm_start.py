"""A start for the optimiser, from a point on its path on the last mesh. It saves about half of the iterations."""

from typing import NamedTuple

import numpy as np

from fem.limit.interior_point import Interior, Iterate
from fem.limit.program import Solution
from fem.limit3d import bernstein
from fem.limit3d.formulation import SolidFormulation
from fem.limit3d.program import IDENTITY, PACKING, TENSOR

# In trials, a third or three times either of these changed the number of iterations by two at most.
_GAP = 0.6  # that the start is centred for, over the bound
_BLEND = 0.7  # of a point on the central path, which is added to the old one
_SLIPPING = 10.0  # a mechanism's flow on faces is not carried over, and starts at so many times that beside them
_SLIGHT = 1e-4  # of the expected stress: the least slack that a tetrahedron is taken to have


class Trace(NamedTuple):
    """An iterate as polynomials in the soil, each shaped (tetrahedron, coefficient, ...)."""

    degree: int  # of the stresses
    multiplier: float
    x: np.ndarray
    s: np.ndarray  # with an axis for the cones of a point, like z
    z: np.ndarray
    velocity: np.ndarray | None  # of a mechanism
    speeds: np.ndarray | None

    @classmethod
    def of(cls, form: SolidFormulation, point: Iterate) -> "Trace":
        solution = point.solution
        velocity, speeds = (None, None) if form.scheme.is_static else form.mechanism(solution.v)
        s, z = (form.in_soil(form.program.by_point(each)) for each in (point.s, solution.z))
        return cls(form.scheme.degree, solution.multiplier, form.unknowns(solution.x), s, z, velocity, speeds)

    def divided(self, parent: np.ndarray, corners: np.ndarray) -> "Trace":
        """On smaller tetrahedra, with these barycentric corners in their parents."""
        weights = bernstein.subdivision(self.degree, corners)

        def carried(values: np.ndarray) -> np.ndarray:
            return np.einsum("tmn,tn...->tm...", weights, values[parent], optimize=True)

        share = np.abs(np.linalg.det(corners))[:, None, None, None]  # the flow is in proportion to the volume
        trace = self._replace(x=carried(self.x), s=carried(self.s), z=share * carried(self.z))
        if self.velocity is None:
            return trace
        return trace._replace(velocity=bernstein.subdivision(self.degree + 1, corners) @ self.velocity[parent])


def warm_start(form: SolidFormulation, trace: Trace) -> Interior:
    """The old point, drawn into its cones in proportion to the slack and the flow that each tetrahedron has."""
    program = form.program
    x = form.at_points(trace.x)
    x[form.soil_count :, :3] = form.tractions(trace.x)
    s, z = (program.by_cone(form.at_points(each)) for each in (trace.s, trace.z))
    on_faces = program.owner >= form.soil_count
    s[on_faces] = _within_cones(program.slack(x)[on_faces])
    v = np.zeros(len(program.b))
    if trace.velocity is not None and trace.speeds is not None:
        v = form.multipliers(trace.velocity, trace.speeds)

    element = form.element[program.owner]
    slack, flow = (
        (np.bincount(element, each @ IDENTITY / 3) / np.bincount(element).clip(1))[element] for each in (s, z)
    )
    product = _GAP * max(abs(trace.multiplier), 0.1 * program.stress) / (3 * len(s))
    slack += _SLIGHT * program.stress
    flow = np.maximum(flow, product / slack)
    s += _BLEND * np.outer(np.sqrt(product * slack / flow), IDENTITY)
    z += _BLEND * np.outer(np.sqrt(product * flow / slack), IDENTITY)
    if not form.scheme.is_static:
        z[on_faces] *= _SLIPPING
    return Interior(Solution(trace.multiplier, x, v, z), s)


def _within_cones(packed: np.ndarray) -> np.ndarray:
    lowest = np.linalg.eigvalsh((packed / PACKING)[:, TENSOR])[:, 0]
    return packed + np.outer(np.maximum(-lowest, 0), IDENTITY)
