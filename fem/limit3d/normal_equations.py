"""The linear algebra of one interior-point iteration, as in `fem.limit.normal_equations`.

Steps in s and z are scaled by Nesterov and Todd's M, and at each point the scaled G is Q R. With ξ = R dx, what
remains is (A R⁻¹)(A R⁻¹)ᵀ dv = a right side, with λ as a border.
"""

from typing import NamedTuple

import numpy as np

from fem.limit.program import Solution
from fem.limit3d import cones
from fem.limit3d.program import UNKNOWNS, SolidProgram
from fem.linalg.factorisation import NotPositiveDefinite
from fem.linalg.large_fronts import DissectedCholesky

# Of the diagonal, in each precision: the least and the most that it is raised by.
_SHIFTS: dict[type, tuple[float, float]] = {np.float32: (4e-7, 1e-6), np.float64: (1e-14, 1e-7)}


class SolidStep(NamedTuple):
    multiplier: float
    v: np.ndarray
    xi: np.ndarray
    aim: np.ndarray  # ds + dz
    ds: np.ndarray
    dz: np.ndarray
    longest_primal: float  # the lengths at which s and z would leave the cones
    longest_dual: float


class SolidEquations:
    def __init__(self, program: SolidProgram) -> None:
        self.program = p = program
        self.matrix = DissectedCholesky(len(p.b), p.rows, cells=p.cell)
        self.work_in(np.float64)
        self._rows, self._owner = p.rows.astype(np.uint32), p.owner.astype(np.uint32)
        self._M, self.middle = np.empty((len(p.G), 9)), np.empty((len(p.G), 3))
        self._Q, self._inverse = np.empty_like(p.G), np.empty((len(p.A), UNKNOWNS, UNKNOWNS))
        self._scaled = np.empty_like(p.A)

    @property
    def memory(self) -> float:
        """In bytes. The program, its scaled copy and the vectors are about three times A and G."""
        return self.matrix.memory + 3.5 * (self.program.A.nbytes + self.program.G.nbytes)

    def work_in(self, precision: type) -> None:
        """That of the factor. All else is in double precision."""
        self.precision = precision
        self._shift, self._greatest_shift = _SHIFTS[precision]
        self.matrix.work_in(precision)

    def unbalanced(self, step: SolidStep) -> np.ndarray:
        """The forces that a whole step would leave, through round-off in the factor."""
        return self._force + self._push(self._scaled, step.xi) + step.multiplier * self.program.a

    def _push(self, blocks: np.ndarray, x: np.ndarray) -> np.ndarray:
        force = np.zeros(len(self.program.b) + 1)
        cones.push(blocks, self._rows, x, force)
        return force[:-1]

    def _pull(self, blocks: np.ndarray, v: np.ndarray) -> np.ndarray:
        out = np.zeros((len(blocks), UNKNOWNS))
        cones.pull(blocks, self._rows, np.append(v, 0.0), out)
        return out

    def _spread(self, blocks: np.ndarray, x: np.ndarray, onto: np.ndarray) -> np.ndarray:
        cones.spread(blocks, self._owner, x, onto)
        return onto

    def _collect(self, blocks: np.ndarray, z: np.ndarray) -> np.ndarray:
        out = np.zeros((len(self.program.A), UNKNOWNS))
        cones.collect(blocks, self._owner, z, out)
        return out

    def _transformed(self, values: np.ndarray, back: bool = False) -> np.ndarray:
        out = np.empty_like(values)
        cones.transform(self._M, back, values, out)
        return out

    def measure(self, point: Solution, s: np.ndarray) -> tuple[float, float]:
        """Find the residuals, and give the primal and the dual error."""
        p = self.program
        self._force = self._push(p.A, point.x) + point.multiplier * p.a - p.b
        self._excess = self._spread(p.G, point.x, s - p.h)
        flow = self._collect(p.G, point.z)
        self._flow = flow - self._pull(p.A, point.v)
        self._scale = -p.a @ point.v - 1
        primal = max(np.abs(self._force / p.row_size).max(), np.abs(self._excess).max())
        return float(primal), float(np.abs(self._flow).sum() / (np.abs(flow).sum() + 1e-300))

    def factorise(self, s: np.ndarray, z: np.ndarray, floor: float) -> bool:
        """False if round-off has won. `floor` is added to RᵀR, to keep an unlimited stress, as at phi = 0, finite."""
        p = self.program
        cones.scale(s, z, p.G, self._M, self.middle, self._Q)
        if not np.isfinite(self.middle).all():
            return False
        cones.orthonormalise(p.first, floor, self._Q, self._inverse, np.empty(UNKNOWNS))
        np.matmul(p.A, self._inverse, out=self._scaled)
        self._scaled_excess = self._transformed(self._excess)
        self._scaled_flow = np.einsum("nij,ni->nj", self._inverse, self._flow)
        return self._factorised()

    def _factorised(self) -> bool:
        """The static equations can be redundant, so the diagonal is raised by the least that gives a factor."""
        matrix = self.matrix
        while self._shift < self._greatest_shift:
            matrix.values[:] = 0
            cones.assemble(self._scaled, matrix.slots[0], matrix.values)
            matrix.values[matrix.diagonal] *= 1 + self._shift
            try:
                matrix.factorise()
            except NotPositiveDefinite:
                self._shift *= 30
            else:
                self._border = matrix.forward(self.program.a)
                return True
        if self.precision is np.float32:
            self.work_in(np.float64)
            return self._factorised()
        return False

    def step(self, aim: np.ndarray) -> SolidStep:
        """The step whose scaled ds + dz is the aim."""
        known = aim + self._scaled_excess
        xi = -self._scaled_flow - self._collect(self._Q, known)
        half = self.matrix.forward(self._force + self._push(self._scaled, xi))
        multiplier = -(self._scale + self._border @ half) / (self._border @ self._border)
        v = self.matrix.backward(-half - multiplier * self._border)
        xi += self._pull(self._scaled, v)
        dz = self._spread(self._Q, xi, known)
        ds = aim - dz
        return SolidStep(multiplier, v, xi, aim, ds, dz, cones.longest(self.middle, ds), cones.longest(self.middle, dz))

    def advanced(
        self, x: np.ndarray, s: np.ndarray, z: np.ndarray, step: SolidStep, primal: float, dual: float
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """x, s and z after these lengths of a step. That in s follows from dx, so that the excess goes exactly."""
        p = self.program
        dx = np.einsum("nij,nj->ni", self._inverse, step.xi)
        ds = -self._spread(p.G, dx, self._excess.copy())
        return x + primal * dx, s + primal * ds, z + dual * self._transformed(step.dz, back=True)
