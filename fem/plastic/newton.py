"""Equilibrium at the end of one step, by a primal-dual Newton method.

In sand the elastic trial stress can lie thousands of times further outside the yield surface than the surface is wide,
and plain Newton crawls. So the stress is an unknown of its own. With σ its latest estimate, each point returns

    σ + θ (trial − σ),    0 < θ ≤ 1,

which gives σ back exactly when the trial stress does, but stays near the surface for small θ. This is an augmented
Lagrangian whose penalty is set point by point. The law must be associated, so that the step is a convex minimum.
"""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from fem.linalg.factorisation import NotPositiveDefinite
from fem.plastic import pointwise
from fem.plastic.model import Arrays, Model
from fem.plastic.part import Part

MAX_ITERATIONS = 50
# Ground that only its reinforcement or its walls hold up may yield all over under gravity, and no step can be halved.
MAX_ITERATIONS_HELD_UP = 150
FORCE_TOLERANCE = 4e-3  # the norm of the unbalanced forces, each over the footing's load plus those that meet there
PRESSURE_TOLERANCE = 2e-3
# The share of the strain, weighted by stress, that may break the flow rule. Where the soil's weight does most of the
# work, as on a slope near failure, the error in the pressure is several times this.
FLOW_TOLERANCE = 0.006
GRAVITY_FLOW_TOLERANCE = 0.02  # any admissible stress will do to start from
_FLOOR = 3e-3  # a point's stress counts as at least this share of the footing's pressure
# Damping is the share of the elastic stiffness that is kept where the soil flows. It falls after a whole step, and
# rises after one that the line search has more than halved, as in Levenberg and Marquardt's method.
_FIRST_DAMPING, _LEAST_DAMPING, _DAMPING_STEP = 1e-2, 2e-3, 3.0
# Reach is how far outside the surface θ lets a point lie, over its stress. A short one hastens equilibrium and a long
# one the flow rule, so it is halved or doubled to keep those two errors within a factor of _IMBALANCE.
_LEAST_REACH, _FIRST_REACH, _MOST_REACH, _IMBALANCE = 0.002, 2.0, 4.5, 3.0
_REACH_REGAINED = 1.5  # at the start of a step, since the last ended on a short one
# A short step is much like the last, so its stresses are first guessed to carry on this share of that one's change. It
# mostly needs one iteration, which a stiffer matrix and a short reach keep from overshooting where points unload.
_CARRIED_ON, _SHORT_STEP_DAMPING, _SHORT_STEP_REACH = 0.8, 0.03, 1.0
_RUNAWAY = 1000  # forces that grow by this factor are those of soil that cannot stand, and do not come back
_SLOPE_LEFT = 0.6  # the line search ends with this much of the first slope, as each trial costs a stress update
_MOST_TRIALS = 12

logger = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class State:
    """A point of equilibrium, and the step that led to it."""

    stresses: Arrays
    step: np.ndarray
    pushed: bool = False  # whether the step moved the footing, or loaded it
    pressure: float = 0.0
    equilibrium_error: float = 0.0  # measured like FORCE_TOLERANCE
    reach: float = _FIRST_REACH
    iterations: int = 0
    stresses_before: Arrays = field(default_factory=list)


def equilibrium(
    model: Model,
    start: State,
    laws: list[object],
    guess: np.ndarray,
    scale: float,
    pressure: float | None = None,
    *,
    short: bool = False,
    tightening: float = 1.0,
) -> State | None:
    """The state after one more step, or None if it is not found.

    The footing carries `pressure` or, if that is None, is pushed as far as it is in `guess`. `scale` is the size of the
    pressure that it has to gain. `short` says that the step is one of many short ones. The tolerances are divided by
    `tightening`.
    """
    push = model.space.push
    pushed = pressure is None
    moves = pushed and guess[push] != 0
    flow_tolerance = FLOW_TOLERANCE if moves else GRAVITY_FLOW_TOLERANCE
    applied = pressure or 0.0
    load = model.dead_load.copy()
    load[push] += applied * model.base_area
    held = [push, -1] if pushed else [-1]  # the unknowns whose forces are reactions

    step = guess.copy()
    damping = _SHORT_STEP_DAMPING if short else _FIRST_DAMPING
    reach = min(_REACH_REGAINED * start.reach, _SHORT_STEP_REACH if short else _MOST_REACH)
    changes = model.elastic_stresses(model.strains(step))
    trials = [stress + change for stress, change in zip(start.stresses, changes, strict=True)]
    # A change of load and the first push are mostly elastic. Later, the stress hardly changes where the soil flows.
    if not (pushed and start.pushed):
        estimates = trials
    elif short:
        estimates = _carried_on(start, step[push] / start.step[push])
    else:
        estimates = start.stresses
    points = [
        _Points(*each, floor=_FLOOR * scale)
        for each in zip(model.parts, laws, start.stresses, trials, estimates, strict=True)
    ]
    # Far from the footing, large elements pass on forces beside which its load is small.
    passed_on = model.gross_force(points[0].estimate)

    least_misfit = np.inf
    problem = model.ground.problem
    held_up = not pushed and (problem.bodies or problem.reinforcement)
    for iteration in range(MAX_ITERATIONS_HELD_UP if held_up else MAX_ITERATIONS):
        stresses = [each.returned(reach) for each in points]
        unbalanced = load - model.force(stresses)
        carried = float(applied - unbalanced[push] / model.base_area)
        unbalanced[held] = 0

        # Each misfit is an error over its tolerance.
        # Early steps carry little, so their errors are measured against that, and not the whole load.
        footing_force = model.base_area * (min(scale, abs(carried) + scale / 10) if moves else scale)
        force_error = float(np.linalg.norm(unbalanced / (footing_force + passed_on)))
        force_misfit = force_error / FORCE_TOLERANCE
        if moves:
            # The work of the unbalanced forces in the step is the error in the pressure.
            pressure_error = abs(unbalanced @ step / (footing_force * step[push]))
            force_misfit = max(force_misfit, pressure_error / PRESSURE_TOLERANCE)
        flow_misfit = _flow_error(points) / flow_tolerance
        logger.debug(
            "Iteration %d: %.4g kPa; errors over tolerances: force %.2g, flow %.2g; reach %.2g, damping %.2g",
            *(iteration, carried, force_misfit, flow_misfit, reach, damping),
        )
        # Guesses that passed untouched, step after step, would let their errors pile up.
        if tightening * force_misfit < 1 and tightening * flow_misfit < 1 and (iteration or not moves):
            return State(stresses, step, pushed, carried, force_error, reach, iteration, start.stresses)

        least_misfit = min(least_misfit, force_misfit)
        if moves and force_misfit > _RUNAWAY * max(least_misfit, 1):
            logger.debug("The unbalanced forces have run away")
            return None

        try:
            model.factorise([each.stiffness(damping) for each in points], pushed)
        except NotPositiveDefinite:
            logger.debug("The stiffness is not positive definite")
            return None
        direction = model.solve(unbalanced)
        for each, strain in zip(points, model.strains(direction), strict=True):
            each.aim(strain)
        length = _line_search(partial(_slope, points, load @ direction), first=-unbalanced @ direction)

        step += length * direction
        for each in points:
            each.advance(length)
        reach = _next_reach(reach, force_misfit, flow_misfit, length)
        damping = _next_damping(damping, length)
    return None


def _carried_on(start: State, lengthening: float) -> Arrays:
    """The stresses after a step that is so many times as long as the last, if they change much as they did in it."""
    share = _CARRIED_ON * min(lengthening, 1.5)
    return [now + share * (now - before) for now, before in zip(start.stresses, start.stresses_before, strict=True)]


def _next_reach(reach: float, force_misfit: float, flow_misfit: float, length: float) -> float:
    if force_misfit > _IMBALANCE * flow_misfit and length < 1:
        return max(reach / 2, _LEAST_REACH)
    if force_misfit < flow_misfit:
        return min(2 * reach, _MOST_REACH)
    return reach


def _next_damping(damping: float, length: float) -> float:
    if length == 1:
        return max(damping / _DAMPING_STEP, _LEAST_DAMPING)
    if length <= 0.5:
        return min(damping * _DAMPING_STEP, 1)
    return damping


class _Points:
    """The iteration at the points of one part.

    Args:
        start: The stress before the step.
        trial: What the first guess at the step would make of it, if it were elastic.
        estimate: The first guess at the true stress after the step.
        floor: The least stress that errors and distances are measured against.
    """

    def __init__(
        self, part: Part, law: object, start: np.ndarray, trial: np.ndarray, estimate: np.ndarray, floor: float
    ) -> None:
        self.part, self.law, self.floor = part, law, floor
        self.start, self.trial, self.estimate = start, trial, estimate
        self._volume_over_stiffness = part.points.weight / part.elastic[:, 0, 0]

    def returned(self, reach: float) -> np.ndarray:
        """The admissible stress, from σ + θ (trial − σ)."""
        self.theta, self.blend = pointwise.blended(self.estimate, self.trial, reach, self.floor)
        self.stress = self.part.admissible(self.law, self.blend)
        return self.stress

    def flow_work(self) -> tuple[float, float]:
        """The work of the strain that is neither elastic nor allowed by the flow rule, and of all the strain."""
        stresses = self.start, self.trial, self.estimate, self.stress
        wrong, whole = pointwise.flow_work(*stresses, self.theta, self._volume_over_stiffness, self.floor)
        return wrong, whole

    def stiffness(self, damping: float) -> np.ndarray:
        """A share of the elastic stiffness keeps the matrix definite where the soil flows freely."""
        _, self.tangent = self.part.update(self.law, self.blend)
        pointwise.damp(self.tangent, self.part.elastic, self.theta, damping)
        return self.tangent

    def aim(self, strain: np.ndarray) -> None:
        """Take the strain of Newton's direction."""
        self.strain = strain
        self.trial_change = pointwise.times(self.part.elastic, strain)
        self._blend_change = pointwise.scaled(self.theta, self.trial_change)
        self._weighted_strain = pointwise.scaled(self.part.points.weight, strain)

    def work_ahead(self, length: float) -> float:
        """The work in that strain of the stress that lies this far along it."""
        stress = self.part.admissible(self.law, self.blend + length * self._blend_change)
        return float(np.vdot(stress, self._weighted_strain))

    def advance(self, length: float) -> None:
        # The estimate takes the whole step, however short the displacement's: it is then in equilibrium.
        self.estimate = self.stress + pointwise.times(self.tangent, self.strain)
        self.trial += length * self.trial_change


def _flow_error(points: list[_Points]) -> float:
    """The share of the step's strain, weighted by stress, that breaks the flow rule."""
    wrong, whole = np.sum([each.flow_work() for each in points], axis=0)
    return float(wrong / max(whole, 1e-300))


def _slope(points: list[_Points], load_work: float, length: float) -> float:
    """The derivative of the step's energy, this far along Newton's direction."""
    return sum(each.work_ahead(length) for each in points) - load_work


def _line_search(slope: Callable[[float], float], first: float) -> float:
    """A length up to 1 at which the slope of a convex function has mostly gone. `first` is its slope at 0."""
    if not first < 0:
        return 1.0
    length = 1.0
    low, slope_at_low = 0.0, first
    high, slope_at_high = 1.0, 0.0
    for _ in range(_MOST_TRIALS):
        now = slope(length)
        mostly_gone = abs(now) <= _SLOPE_LEFT * abs(first)
        falls_all_the_way = now <= 0 and length == 1
        if mostly_gone or falls_all_the_way:
            break
        if now < 0:
            low, slope_at_low = length, now
        else:
            high, slope_at_high = length, now
        # The secant's root, kept off the ends so that the range always shrinks.
        root = slope_at_low / (slope_at_low - slope_at_high)
        length = low + (high - low) * min(max(root, 0.2), 0.8)
    return length
