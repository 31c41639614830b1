"""The linear algebra of one interior-point iteration.

W is Nesterov and Todd's scaling, for which W z = W⁻¹ s, and at each point W⁻¹G = Q R. Working with ξ = R dx, rather
than with the inverse of Gᵀ W⁻² G, halves the digits lost as the gap closes. What remains is
(A R⁻¹)(A R⁻¹)ᵀ dv = a right side, with λ as a border. Steps in s and z are scaled, as W⁻¹ ds and W dz.
"""

from typing import NamedTuple

import numpy as np

from fem.limit import cones
from fem.limit.program import Program, Solution
from fem.linalg.factorisation import Factorisation, NotPositiveDefinite


class Step(NamedTuple):
    multiplier: float
    v: np.ndarray
    longest_primal: float  # the lengths at which s and z would leave the cones
    longest_dual: float
    gap_terms: tuple[float, float, float]  # ds·z, s·dz and ds·dz


class NormalEquations:
    def __init__(self, program: Program, matrix: Factorisation) -> None:
        """`matrix` has a block for each of the program's `rows`."""
        self.program = p = program
        self.matrix = matrix
        self._shift = 1e-14
        self._rows = p.rows.astype(np.uint32)
        self._first = np.searchsorted(p.owner, np.arange(len(p.A) + 1)).astype(np.uint32)  # cone of each point
        self._spare = np.ascontiguousarray(p.g[:, 0])
        self._at_points = np.zeros((len(p.A), cones.POINT_WIDTH))
        self._at_cones = np.zeros((len(p.G), cones.CONE_WIDTH))
        self._layout = p.A, self._rows, self._first, self._at_points, self._at_cones

    def measure(self, point: Solution, s: np.ndarray) -> tuple[float, float]:
        """Find the residuals, and give the primal and the dual error."""
        p = self.program
        self._force = np.append(point.multiplier * p.a - p.b, 0.0)
        cone_error, flow_error = cones.residuals(
            *self._layout,
            p.G,
            self._spare,
            p.h,
            point.multiplier,
            point.x,
            np.append(point.v, 0.0),
            s,
            point.z,
            self._force,
        )
        self._scale = self._spare @ point.z[:, 0] - p.a @ point.v - 1
        return max(np.abs(self._force[:-1] / p.row_size).max(), cone_error), flow_error

    def factorise(self, s: np.ndarray, z: np.ndarray, floor: float) -> bool:
        """False if round-off has won. `floor` is added to RᵀR, to keep an unlimited stress, as at phi = 0, finite."""
        p, matrix = self.program, self.matrix
        cones.decompose(self._first, self._at_points, self._at_cones, p.G, self._spare, s, z, floor)
        # The static equations can be redundant, so the diagonal is raised by the least that gives a factor.
        while self._shift < 1e-7:
            matrix.values[:] = 0
            border = np.append(p.a, 0.0)
            corner = cones.assemble(*self._layout, matrix.slots[0], matrix.values, border)
            matrix.values[matrix.diagonal] *= 1 + self._shift
            try:
                matrix.factorise()
            except NotPositiveDefinite:
                self._shift *= 30
            else:
                self._border = matrix.forward(border)
                self._corner = corner + self._border @ self._border
                return True
        return False

    def step(self, target: float | None) -> Step:
        """The predictor or, with a target for each cone's gap, the corrector of the last step."""
        force = self._force.copy()
        held = cones.reduce(*self._layout, -1.0 if target is None else target, force)
        half = self.matrix.forward(force)
        multiplier = -(self._scale + held + self._border @ half) / self._corner
        v = self.matrix.backward(-half - multiplier * self._border)
        primal, dual, *terms = cones.expand(*self._layout, multiplier, np.append(v, 0.0))
        return Step(multiplier, v, primal, dual, tuple(terms))

    def advanced(
        self, x: np.ndarray, s: np.ndarray, z: np.ndarray, step: Step, primal: float, dual: float
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """x, s and z after these lengths of the last step."""
        x, s, z = x.copy(), s.copy(), z.copy()
        arrays = self._first, self._at_points, self._at_cones, self.program.G, self._spare
        cones.advance(*arrays, step.multiplier, primal, dual, x, s, z)
        return x, s, z
