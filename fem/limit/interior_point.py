"""A primal-dual interior-point method on the normal equations, which are as sparse as a stiffness matrix.

It is Mehrotra's predictor-corrector with Nesterov-Todd scaling, from a start that need not be feasible.
"""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem.limit.normal_equations import NormalEquations
from fem.limit.program import Program, Solution
from fem.linalg.factorisation import Factorisation

logger = logging.getLogger(__name__)

MAX_ITERATIONS = 90
_REACH = 0.98  # the share of the way to the edge of the cones that a step may go
_STALLED = 1e-4  # a step shorter than this makes no progress
_FLOOR = 0.01  # of the stiffness of a cone that is far from its limit, given to every unknown


class Interior(NamedTuple):
    """A point from which the method can start: both its z and its slacks s lie inside the cones."""

    solution: Solution
    s: np.ndarray


@dataclass(frozen=True, eq=False)
class Iterate:
    """A point on the way, with how far it is from feasible, as fractions of the stresses and strains."""

    solution: Solution
    s: np.ndarray
    dual_value: float
    gap: float
    primal_error: float
    dual_error: float


def iterates(program: Program, matrix: Factorisation, start: Interior | None = None) -> Iterator[Iterate]:
    """Ever better points, until the caller has enough or round-off ends the progress."""
    equations = NormalEquations(program, matrix)
    cone_count = len(program.h)
    solution, s = start or _cold_start(program)
    multiplier, x, v, z = solution.multiplier, solution.x, solution.v, solution.z
    for iteration in range(MAX_ITERATIONS):
        solution, gap = Solution(multiplier, x, v, z), float(np.vdot(s, z))
        if not np.isfinite(gap):
            return
        dual_value = float(np.vdot(program.h, z) - program.b @ v)
        errors = equations.measure(solution, s)
        logger.debug(
            "Iteration %d: primal %.6g, dual %.6g, errors %.1e and %.1e", iteration, multiplier, dual_value, *errors
        )
        yield Iterate(solution, s, dual_value, gap, *errors)

        if not equations.factorise(s, z, floor=_FLOOR * gap / cone_count / program.stress**2):
            return
        # The nearer to no gap the predictor comes, the less the corrector is drawn towards the centre.
        predictor = equations.step(None)
        primal, dual = min(1.0, predictor.longest_primal), min(1.0, predictor.longest_dual)
        predicted_gap = gap + np.dot(predictor.gap_terms, (primal, dual, primal * dual))
        centring = min(1.0, predicted_gap / gap) ** 2
        step = equations.step(centring * gap / cone_count)

        primal, dual = min(1.0, _REACH * step.longest_primal), min(1.0, _REACH * step.longest_dual)
        if not max(primal, dual) > _STALLED:
            return
        multiplier += primal * step.multiplier
        v = v + dual * step.v
        x, s, z = equations.advanced(x, s, z, step, primal, dual)


def _cold_start(program: Program) -> Interior:
    """s and z on the axes of the cones."""
    s, z = np.zeros_like(program.h), np.zeros_like(program.h)
    # A start that is small beside the strengths or the dead loads sends the multipliers far astray.
    dead_stress = np.abs(program.b / program.row_size).max()
    s[:, 0] = max(program.stress / 3, np.abs(program.h).max(), 2 * dead_stress)
    z[:, 0] = len(z) ** -0.5 if program.a.any() else 1 / program.g.sum()
    return Interior(Solution(0.0, np.zeros((len(program.A), 3)), np.zeros(len(program.b)), z), s)
