"""Mehrotra's predictor-corrector with Gondzio's correctors, which are cheap beside a factorisation."""

import logging
from collections.abc import Iterator

import numpy as np

from fem.limit.interior_point import Interior, Iterate
from fem.limit.program import Solution
from fem.limit3d import cones
from fem.limit3d.normal_equations import SolidEquations, SolidStep
from fem.limit3d.program import IDENTITY, UNKNOWNS

logger = logging.getLogger(__name__)

MAX_ITERATIONS = 70
P = {
    "reach": 0.95,
    "floor": 0.01,
    "correctors": 3,
    "power": 2,
    "low": 0.2,
    "high": 5.0,
    "more": 0.25,
    "weight": 1.0,
    "least": 0.0,
}


def iterates(equations: SolidEquations, start: Interior | None = None) -> Iterator[Iterate]:
    """Ever better points, until the caller has enough or round-off ends the progress."""
    program = equations.program
    order = 3 * len(program.h)
    x, v, multiplier = np.zeros((len(program.A), UNKNOWNS)), np.zeros(len(program.b)), 0.0
    s, z = _start(equations)
    if start:
        solution, s = start
        x, v, z, multiplier = solution.x, solution.v, solution.z, solution.multiplier
    for iteration in range(MAX_ITERATIONS):
        solution, gap = Solution(multiplier, x, v, z), float(np.vdot(s, z))
        if not np.isfinite(gap):
            return
        dual_value = float(np.vdot(program.h, z) - program.b @ v)
        errors = equations.measure(solution, s)
        logger.debug(
            "Iteration %d: primal %.6g, dual %.6g, gap %.2e errors %.1e and %.1e shift %.0e",
            iteration,
            multiplier,
            dual_value,
            gap,
            *errors,
            equations._shift,
        )
        yield Iterate(solution, s, dual_value, gap, *errors)

        if not equations.factorise(s, z, floor=P["floor"] * gap / order / program.stress**2):
            return
        middle = np.pad(equations.middle, ((0, 0), (0, 3)))
        predictor = equations.step(-middle)
        primal, dual = min(1.0, predictor.longest_primal), min(1.0, predictor.longest_dual)
        predicted_gap = np.vdot(middle + primal * predictor.ds, middle + dual * predictor.dz)
        target = max(min(1.0, predicted_gap / gap) ** P["power"], P["least"]) * gap / order
        aim = np.empty_like(s)
        cones.correct(
            equations.middle,
            predictor.ds,
            predictor.dz,
            target,
            min(1, P["weight"] * (primal * dual) ** 0.5) if P["weight"] != 1 else 1.0,
            aim,
        )
        step = equations.step(aim)
        for _ in range(int(P["correctors"])):
            primal, dual = _lengths(step)
            if min(primal, dual) > 0.9:
                break
            aim = step.aim.copy()
            trial = min(1.0, primal + P["more"]), min(1.0, dual + P["more"])
            cones.recentre(equations.middle, step.ds, step.dz, *trial, P["low"] * target, P["high"] * target, aim)
            better = equations.step(aim)
            if sum(_lengths(better)) < primal + dual + 0.01:
                break
            step = better

        primal, dual = _lengths(step)
        logger.debug("   steps %.2f %.2f  centring %.2f", primal, dual, target * order / gap)
        if not max(primal, dual) > 1e-4:
            return
        multiplier += primal * step.multiplier
        v = v + dual * step.v
        x, s, z = equations.advanced(x, s, z, step, primal, dual)


def _lengths(step: SolidStep) -> tuple[float, float]:
    return min(1.0, P["reach"] * step.longest_primal), min(1.0, P["reach"] * step.longest_dual)


def _start(equations: SolidEquations) -> tuple[np.ndarray, np.ndarray]:
    program = equations.program
    count = len(program.h)
    dead_stress = np.abs(program.b / program.row_size).max()
    size = max(program.stress / 3, np.abs(program.h).max(), 2 * dead_stress)
    flow = 3 / count if program.a.any() else 1 / program.g.sum()
    return np.tile(size * IDENTITY, (count, 1)), np.tile(flow * IDENTITY, (count, 1))
