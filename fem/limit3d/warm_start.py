"""A start for the optimiser, from a point on its path on the last mesh, as in `fem.limit.warm_start`."""

from typing import NamedTuple

import numpy as np

from fem.limit.interior_point import Interior, Iterate
from fem.limit.program import Solution
from fem.limit3d import bernstein
from fem.limit3d.formulation import SolidFormulation
from fem.limit3d.program import IDENTITY, PACKING, TENSOR

W = {"least": 0, "share": 0.0, "lift": 0.0, "at": 0.1, "most": 1e9, "gap": 0.3, "a": 0.7, "mode": 1, "slip": 0}


class Trace(NamedTuple):
    """An iterate as polynomials in the soil, each shaped (tetrahedron, coefficient, ...)."""

    multiplier: float
    mean_gap: float  # of one eigenvalue of one cone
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
        return cls(solution.multiplier, point.gap / 3 / len(point.s), form.unknowns(solution.x), s, z, velocity, speeds)

    def divided(self, parent: np.ndarray, corners: np.ndarray, degree: int) -> "Trace":
        """On smaller tetrahedra, with these barycentric corners in their parents. `degree` is that of the stresses."""
        weights = bernstein.subdivision(degree, corners)
        x, s, z = (np.einsum("tmn,tn...->tm...", weights, each[parent], optimize=True) for each in (self.x, self.s, self.z))
        # The flow is in proportion to the volume. The side that gives no bound makes up for that, to keep s·z even.
        share = np.abs(np.linalg.det(corners))[:, None, None, None]
        if self.velocity is None:
            return self._replace(x=x, s=s, z=z * share ** (1 - W["share"]))
        velocity = bernstein.subdivision(degree + 1, corners) @ self.velocity[parent]
        return self._replace(x=x, s=s / share ** W["share"], z=z * share, velocity=velocity)


def warm_start(form: SolidFormulation, trace: Trace) -> Interior:
    """The side that gives the bound is kept, and the other is moved so that no cone has much less than the mean gap."""
    program, gap = form.program, trace.mean_gap
    x = form.at_points(trace.x)
    s, z = (program.by_cone(form.at_points(each)) for each in (trace.s, trace.z))
    slips = form.soil_count <= program.owner  # these start on the central path
    x[form.soil_count :, :3] = form.tractions(trace.x)
    gap = max(gap, W["gap"] * trace.multiplier / 3 / len(s))
    s[slips] = _lifted(program.slack(x, trace.multiplier)[slips], 0)
    v = np.zeros(len(program.b))
    if trace.velocity is not None and trace.speeds is not None:
        v = form.multipliers(trace.velocity, trace.speeds)
        z[slips] = _slipping(form, v, gap) * W["slip"]
    s, z = _lifted(s, 0), _lifted(z, 0)
    element = form.element[program.owner]
    S, Z = (np.bincount(element, each @ IDENTITY)[element] / np.bincount(element)[element] / 3 for each in (s, z))
    S = S + 1e-4 * program.stress
    Z = np.maximum(Z, gap / S) if W["mode"] else Z + 1e-9 * gap / program.stress
    s += W["a"] * np.sqrt(gap * S / Z)[:, None] * IDENTITY
    z += W["a"] * np.sqrt(gap * Z / S)[:, None] * IDENTITY
    if W["least"]:
        z = _centred(s, z, gap, slips & (trace.velocity is None))
    return Interior(Solution(trace.multiplier, x, v, z), s)


def _slipping(form: SolidFormulation, v: np.ndarray, gap: float) -> np.ndarray:
    """The flow at each point of a face, for the cone of `parts.tractions`, that goes with its jump in velocity."""
    program, points = form.program, slice(form.soil_count, None)
    opening, first, second = np.einsum("pru,pr->up", program.A[points], np.append(v, 0.0)[program.rows[points]])[:3]
    cones = program.first[:-1][points]
    tan, can_part, strength = program.G[cones, 0, 0], program.G[cones, 2, 0] > 0, program.h[cones, 0]
    slip, least = np.hypot(first, second), gap / program.stress
    most = opening / np.maximum(tan, 1e-300)  # at which the opening is all dilation
    trace = np.where(tan > 0, np.where(can_part, (slip + most) / 2, most), slip + gap / np.maximum(strength, 1e-9 * program.stress))
    trace = np.maximum(trace, slip)
    parting = np.where(can_part, np.maximum(opening - tan * trace, 0), least)
    nothing = np.zeros(len(tan))
    z = np.column_stack([(trace - first) / 2, (trace + first) / 2, parting, -second / 2**0.5, nothing, nothing])
    return z + W["lift"] * least * IDENTITY


def _lifted(packed: np.ndarray, least: float) -> np.ndarray:
    """With no eigenvalue below the least."""
    lowest = np.linalg.eigvalsh((packed / PACKING)[:, TENSOR])[:, :1]
    return packed + np.maximum(least - lowest, 0) * IDENTITY


def _centred(own: np.ndarray, other: np.ndarray, gap: float, is_unknown: np.ndarray) -> np.ndarray:
    """The other side, with the eigenvalues of its product with `own` brought within a range about the gap."""
    root = np.linalg.cholesky((own / PACKING)[:, TENSOR])
    products, axes = np.linalg.eigh(root.swapaxes(1, 2) @ (other / PACKING)[:, TENSOR] @ root)
    products = np.where(is_unknown[:, None], gap, products.clip(W["least"] * gap, W["most"] * gap))
    back = np.linalg.solve(root.swapaxes(1, 2), axes)
    return ((back * products[:, None]) @ back.swapaxes(1, 2))[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]] * PACKING
