"""The interior-point method of `fem.limit.interior_point`, for semidefinite cones.

A factorisation costs so much more here that it pays to correct each step several times (Gondzio 1996).
"""

import logging
from collections.abc import Iterator

import numpy as np

from fem.limit.interior_point import Interior, Iterate
from fem.limit.program import Solution
from fem.limit3d import cones
from fem.limit3d.normal_equations import SolidEquations, SolidStep
from fem.limit3d.program import IDENTITY, UNKNOWNS, SolidProgram

logger = logging.getLogger(__name__)

MAX_ITERATIONS = 60
_REACH = 0.97  # the share of the way to the edge of the cones that a step may go
_STALLED = 1e-4  # a step shorter than this makes no progress
# Three correctors take a third off the iterations, and more gain nothing.
_CORRECTORS = 3
_LONGER = 0.25  # than the step so far, is what a corrector tries for
_WELL_CENTRED = 0.2, 5.0  # the range of a product of s and z, over the target, that it leaves alone
_LONG_ENOUGH = 0.9
_ENOUGH = 0.6  # of the gap that is wanted, or of the present one if that is less: the least to aim for
_STRAY_WORK = 0.1  # of the gap. Single precision is given up once round-off's forces do more work than this
_FIRST_FLOW = 30.0  # in all the cones, for a unit of settlement. Soil that dilates flows far more than the pad moves


def iterates(
    equations: SolidEquations, start: Interior | None = None, accuracy: float = 0.0, floor: float = 0.01
) -> Iterator[Iterate]:
    """Ever better points, until the caller has enough or round-off ends the progress.

    No step aims for a gap far below `accuracy` times λ: a whole step is then likelier, which leaves no residual.
    `floor` is the share of the stiffness of a cone far from its limit that is given to every unknown.
    """
    program = equations.program
    eigenvalues = 3 * len(program.h)
    solution, s = start or _cold_start(program)
    for iteration in range(MAX_ITERATIONS):
        gap = float(np.vdot(s, solution.z))
        if not np.isfinite(gap):
            return
        dual_value = float(np.vdot(program.h, solution.z) - program.b @ solution.v)
        errors = equations.measure(solution, s)
        logger.debug("Iteration %d: dual %.6g, gap %.2g, errors %.1e and %.1e", iteration, dual_value, gap, *errors)
        yield Iterate(solution, s, dual_value, gap, *errors)

        if not equations.factorise(s, solution.z, floor=floor * gap / eigenvalues / program.stress**2):
            return
        # The nearer to no gap the predictor comes, the less the corrector is drawn towards the centre.
        scaled = np.pad(equations.middle, ((0, 0), (0, 3)))  # both s and z
        predictor = equations.step(-scaled)
        primal, dual = _lengths(predictor)
        predicted_gap = float(np.vdot(scaled + primal * predictor.ds, scaled + dual * predictor.dz))
        enough = min(_ENOUGH * accuracy * abs(solution.multiplier), _ENOUGH * gap)
        target = max(min(1.0, predicted_gap / gap) ** 2 * gap, enough) / eigenvalues
        step = _corrected(equations, predictor, target)

        if equations.precision is np.float32 and _stray_work(equations, solution, step) > _STRAY_WORK * gap:
            equations.work_in(np.float64)

        primal, dual = _lengths(step)
        if not max(primal, dual) > _STALLED:
            return
        x, s, z = equations.advanced(solution.x, s, solution.z, step, primal, dual)
        solution = Solution(solution.multiplier + primal * step.multiplier, x, solution.v + dual * step.v, z)


def _corrected(equations: SolidEquations, predictor: SolidStep, target: float) -> SolidStep:
    """By Mehrotra's corrector, and then by Gondzio's for as long as they lengthen the step."""
    aim = np.empty_like(predictor.aim)
    cones.correct(equations.middle, predictor.ds, predictor.dz, target, aim)
    step = equations.step(aim)
    low, high = (target * share for share in _WELL_CENTRED)
    for _ in range(_CORRECTORS):
        lengths = _lengths(step)
        if min(lengths) > _LONG_ENOUGH:
            break
        aim = step.aim.copy()
        primal, dual = (min(1.0, length + _LONGER) for length in lengths)
        cones.recentre(equations.middle, step.ds, step.dz, primal, dual, low, high, aim)
        better = equations.step(aim)
        if not sum(_lengths(better)) > sum(lengths) + 0.01:
            break
        step = better
    return step


def _stray_work(equations: SolidEquations, solution: Solution, step: SolidStep) -> float:
    """That of the forces which round-off in the factor would leave."""
    return abs(equations.unbalanced(step) @ (solution.v + step.v))


def _lengths(step: SolidStep) -> tuple[float, float]:
    return min(1.0, _REACH * step.longest_primal), min(1.0, _REACH * step.longest_dual)


def _cold_start(program: SolidProgram) -> Interior:
    """s and z on the axes of the cones."""
    count = len(program.h)
    # A start that is small beside the strengths or the dead loads sends the multipliers far astray.
    dead_stress = np.abs(program.b / program.row_size).max()
    slack = max(program.stress / 3, np.abs(program.h).max(), 2 * dead_stress)
    flow = _FIRST_FLOW / count
    x, v, z = np.zeros((len(program.A), UNKNOWNS)), np.zeros(len(program.b)), np.tile(flow * IDENTITY, (count, 1))
    return Interior(Solution(0.0, x, v, z), np.tile(slack * IDENTITY, (count, 1)))
