"""One checked bound on one mesh."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from fem.limit.bound import RESIDUAL_LIMIT
from fem.limit.interior_point import Interior, Iterate
from fem.limit.program import Solution
from fem.limit3d import bernstein, check, interior_point, schemes
from fem.limit3d.adaptation import SolidGuide, guide
from fem.limit3d.fields import NODES, SolidFields
from fem.limit3d.formulation import SolidFormulation
from fem.limit3d.ground import SolidGround
from fem.limit3d.normal_equations import SolidEquations
from fem.limit3d.warm_start import Trace, warm_start

logger = logging.getLogger(__name__)

DEGREE = 3  # of the velocities; the stresses have one less. One more lost at equal time
_FEASIBLE = RESIDUAL_LIMIT / 10
_OFFERS = 3  # iterates that are good enough, and may yet fail the check
_SINGLE_UNTIL = 0.1  # the gap over a lower bound. Any later, and undoing its round-off takes more steps than it saves
_LEAST_FRICTION = 0.1  # radians. Soil that hardly changes its volume is too stiff for single precision
# At φ = 0 the mean stress has no limit. A high floor keeps round-off out of the equilibrium, and a low one keeps the
# volume of the mechanism.
_STATIC_FLOOR, _KINEMATIC_FLOOR = 0.05, 5e-4
_FUTILE = 0.1  # of the gap that is wanted: a point that is not feasible by then is kept from it by round-off
_WAYPOINT = 0.1  # the gap, over the bound, at which an iterate is kept for the next mesh to start from
_WORK_AT_A_POINT = 2.5e5  # all else in an iteration takes about as long as this many operations of a factorisation


@dataclass(frozen=True)
class Order:
    stress: float  # the size of stress to expect
    accuracy: float  # how far from the best bound on this mesh to stop, as a fraction of it
    tick: Callable[[], None]

    def scale(self, value: float) -> float:
        """The stress of which errors are fractions, when the bound has this value."""
        return max(abs(value), 0.01 * self.stress)


@dataclass(frozen=True, eq=False)
class Attempt:
    """What one mesh gave. With no `value` it still says where to refine."""

    ground: SolidGround
    cost: float  # of an iteration, in operations
    memory: float  # bytes
    guide: SolidGuide
    value: float | None = None
    residuals: dict[str, float] = field(default_factory=dict)
    fields: SolidFields | None = None
    trace: Trace | None = None


Checked = tuple[float, dict[str, float], dict[str, np.ndarray]]  # the bound, its residuals, and its values at `NODES`


def upper_bound(ground: SolidGround, order: Order, trace: Trace | None = None) -> Attempt:
    """A mechanism. A negative value proves that the ground cannot stand."""
    form = SolidFormulation(ground, schemes.kinematic(ground, DEGREE), order.stress)
    attempt = _attempt(form, order, trace, _checked_mechanism)
    logger.info("Upper bound on the pressure: %s, from %d tetrahedra", attempt.value, len(ground.phi))
    return attempt


def lower_bound(ground: SolidGround, order: Order, trace: Trace | None = None) -> Attempt:
    """A stress field or, if there is none on this mesh, a guide to where the ground is hardest to hold up."""
    scheme = schemes.static(ground, DEGREE - 1)
    attempt = _attempt(SolidFormulation(ground, scheme, order.stress), order, trace, _checked_stresses)
    logger.info("Lower bound on the pressure: %s, from %d tetrahedra", attempt.value, len(ground.phi))
    return attempt


def _attempt(
    form: SolidFormulation,
    order: Order,
    trace: Trace | None,
    checked: Callable[[SolidFormulation, Solution, Order], Checked | None],
) -> Attempt:
    ground, equations = form.ground, SolidEquations(form.program)
    cost = equations.matrix.operations + _WORK_AT_A_POINT * len(form.program.A)
    for start in [warm_start(form, trace), None] if trace else [None]:
        equations.work_in(np.float32 if ground.phi.min() > _LEAST_FRICTION else np.float64)
        path = _Path(equations, start, order, form.scheme.is_static)
        for point in path.candidates():
            if found := checked(form, point.solution, order):
                value, residuals, values = found
                fields = SolidFields(ground.mesh, values, ground.problem.copies, ground.problem.pad.footprint.centre)
                trace = Trace.of(form, path.waypoint or point)
                return Attempt(ground, cost, equations.memory, guide(form, point), value, residuals, fields, trace)
    return Attempt(ground, cost, equations.memory, guide(form, path.last))


def _checked_mechanism(form: SolidFormulation, solution: Solution, order: Order) -> Checked | None:
    ground, program = form.ground, form.program
    velocity, speeds = form.mechanism(solution.v)
    if not speeds[0] > 0:
        return None
    balance, broken = check.mechanism_balance(ground, velocity, speeds, DEGREE, order.stress)
    checked = balance / ground.base_area / speeds[0]
    claimed = (np.vdot(program.h, solution.z) - program.b @ solution.v) / speeds[0]
    # The program's own sum is the rigorous one, so it may exceed the quadrature but not fall short of it.
    shortfall = (checked - claimed) / (abs(claimed) + order.stress)
    if not (broken <= RESIDUAL_LIMIT and shortfall <= 100 * RESIDUAL_LIMIT):
        logger.debug("A mechanism failed its check: flow rule %.1e, dissipation short by %.1e", broken, shortfall)
        return None
    rates = check.principal_strain_rates(ground, velocity, DEGREE, NODES)
    values = {"velocity": bernstein.basis(DEGREE, NODES) @ velocity, "shear_strain": np.ptp(rates, axis=2)}
    return float(max(claimed, checked)), {"flow_rule": broken}, values


def _checked_stresses(form: SolidFormulation, solution: Solution, order: Order) -> Checked | None:
    ground, degree, value = form.ground, form.scheme.degree, float(solution.multiplier)
    stress = form.unknowns(solution.x)[..., :6]
    residuals = check.stress_residuals(ground, stress, degree, value, order.scale(value))
    if not (all(error <= RESIDUAL_LIMIT for error in residuals.values()) and value >= 0):
        logger.debug("A stress field for %.6g failed its check: %s", value, residuals)
        return None
    at_nodes = bernstein.basis(degree, NODES) @ stress
    soil = ground.phi[:, None], ground.cohesion @ NODES.T, ground.tensile_strength[:, None]
    shear, strength = check.shear_and_strength(at_nodes, *soil, ground.pore_pressure @ NODES.T)
    utilisation = np.minimum(shear / np.maximum(strength, 1e-9 * np.abs(stress).max()), 1)
    return value, residuals, {"stress": at_nodes, "utilisation": utilisation}


class _Path:
    """The optimiser's iterates, as far as they are followed."""

    last: Iterate

    def __init__(self, equations: SolidEquations, start: Interior | None, order: Order, is_static: bool) -> None:
        self._equations, self._start, self._order, self._is_static = equations, start, order, is_static
        self.waypoint: Iterate | None = None  # from which the next mesh can start

    def candidates(self) -> Iterator[Iterate]:
        """Points for the check: the first that is good enough, a few after it, and then the last that was feasible."""
        order, is_static = self._order, self._is_static
        offered, last_feasible = 0, None
        equations = self._equations
        floor = _STATIC_FLOOR if is_static else _KINEMATIC_FLOOR
        for iteration, point in enumerate(interior_point.iterates(equations, self._start, order.accuracy, floor)):
            order.tick()
            self.last = point
            scale = order.scale(point.solution.multiplier)
            stress_error, flow_error, gap = point.primal_error / scale, point.dual_error, point.gap / scale
            if self.waypoint is None and iteration and gap < _WAYPOINT:
                self.waypoint = point
            # A mechanism needs no exact solve, but the last steps to a stress field do.
            if equations.precision is np.float32 and gap < (_SINGLE_UNTIL if is_static else order.accuracy / 2):
                equations.work_in(np.float64)
            if not is_static and flow_error < _FEASIBLE and point.dual_value < 0:
                yield point  # the dead loads drive it, which is proof enough however far it is from the best
                continue
            hopeless = -0.01 * order.stress if is_static else -100 * order.stress
            if point.dual_value < hopeless and stress_error > _FEASIBLE and flow_error < 1000 * _FEASIBLE:
                return  # no stress field exists, and the optimiser would only run away

            own_error, other_error = (stress_error, flow_error) if is_static else (flow_error, stress_error)
            if own_error < RESIDUAL_LIMIT:
                last_feasible = point
            if own_error < _FEASIBLE and gap < order.accuracy and other_error < 10 * order.accuracy:
                yield point
                offered += 1
            if offered == _OFFERS or (last_feasible and gap < _FUTILE * order.accuracy):
                break
        if last_feasible:
            yield last_feasible
