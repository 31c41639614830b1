"""One checked bound on one mesh."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from fem.limit.interior_point import Iterate
from fem.limit3d import bernstein, check, interior_point, schemes
from fem.limit3d.adaptation import SolidGuide, guide
from fem.limit3d.fields import NODES, SolidFields
from fem.limit3d.formulation import SolidFormulation
from fem.limit3d.ground import SolidGround
from fem.limit3d.normal_equations import SolidEquations

logger = logging.getLogger(__name__)

DEGREE = 3  # of the velocities; the stresses have one less
RESIDUAL_LIMIT = 1e-6  # a field with a larger error of any kind is no bound
_FEASIBLE = RESIDUAL_LIMIT / 10
_OFFERS = 3  # iterates that are good enough, and may yet fail the check


@dataclass(frozen=True)
class Order:
    stress: float  # the size of stress to expect
    accuracy: float  # how far from the best bound on this mesh to stop, as a fraction of it
    tick: Callable[[], None]


@dataclass(frozen=True, eq=False)
class Attempt:
    """What one mesh gave. With no `value` it may still say where to refine."""

    ground: SolidGround
    operations: float  # of one factorisation
    memory: float  # bytes
    guide: SolidGuide | None = None
    value: float | None = None
    residuals: dict[str, float] | None = None
    fields: SolidFields | None = None


def upper_bound(ground: SolidGround, order: Order) -> Attempt:
    """A mechanism. A negative value proves that the ground cannot stand."""
    form = SolidFormulation(ground, schemes.kinematic(ground, DEGREE), order.stress)
    program, equations = form.program, SolidEquations(form.program)
    cost = equations.matrix.operations, equations.memory
    for point in _candidates(equations, order, upper=True):
        solution = point.solution
        velocity, speeds = form.mechanism(solution.v)
        balance, broken = check.mechanism_balance(ground, velocity, speeds, DEGREE, order.stress)
        checked = balance / ground.base_area / speeds[0]
        claimed = (np.vdot(program.h, solution.z) - program.b @ solution.v) / speeds[0]
        # The program's own sum is the rigorous one, so it may exceed the quadrature but not fall short of it.
        shortfall = (checked - claimed) / (abs(claimed) + order.stress)
        if speeds[0] > 0 and broken <= RESIDUAL_LIMIT and shortfall <= 100 * RESIDUAL_LIMIT:
            rates = check.principal_strain_rates(ground, velocity, DEGREE, NODES)
            values = {"velocity": bernstein.basis(DEGREE, NODES) @ velocity, "shear_strain": np.ptp(rates, axis=2)}
            value = float(max(claimed, checked))
            logger.info("Upper bound on the pressure: %.6g, from %d tetrahedra", value, len(velocity))
            return Attempt(ground, *cost, guide(form, solution), value, {"flow_rule": broken}, _fields(ground, values))
        logger.debug("A mechanism failed its check: flow rule %.1e, dissipation short by %.1e", broken, shortfall)
    logger.info("No upper bound from this mesh")
    return Attempt(ground, *cost)


def lower_bound(ground: SolidGround, order: Order) -> Attempt:
    """A stress field or, if there is none on this mesh, a guide to where the ground is hardest to hold up."""
    degree = DEGREE - 1
    scheme = schemes.static(ground, degree)
    form = SolidFormulation(ground, scheme, order.stress)
    equations = SolidEquations(form.program)
    cost = equations.matrix.operations, equations.memory
    for point in _candidates(equations, order, upper=False):
        value, stress = float(point.solution.multiplier), form.unknowns(point.solution.x)[..., :6]
        residuals = check.stress_residuals(ground, stress, degree, value, _scale(order, value))
        if max(residuals.values()) <= RESIDUAL_LIMIT and value >= 0:
            at_nodes = bernstein.basis(degree, NODES) @ stress
            soil = ground.phi[:, None], ground.cohesion @ NODES.T, ground.tensile_strength[:, None]
            shear, strength = check.shear_and_strength(at_nodes, *soil, ground.pore_pressure @ NODES.T)
            utilisation = np.minimum(shear / np.maximum(strength, 1e-9 * np.abs(stress).max()), 1)
            fields = _fields(ground, {"stress": at_nodes, "utilisation": utilisation})
            logger.info("Lower bound on the pressure: %.6g, from %d tetrahedra", value, len(stress))
            return Attempt(ground, *cost, guide(form, point.solution), value, residuals, fields)
        logger.debug("A stress field failed its check: %s", residuals)

    logger.info("No lower bound from this mesh")
    del equations
    form = SolidFormulation(ground, scheme, order.stress, margin=True)
    for point in interior_point.iterates(SolidEquations(form.program)):
        order.tick()
        if point.gap < 0.1 * abs(point.dual_value) + 1e-3 and point.primal_error < 1e-3 * order.stress:
            break
    logger.info("The margin of strength is %.3g", point.dual_value)
    return Attempt(ground, *cost, guide(form, point.solution))


def _fields(ground: SolidGround, values: dict[str, np.ndarray]) -> SolidFields:
    return SolidFields(ground.mesh, values, ground.problem.copies, ground.problem.pad.footprint.centre)


def _scale(order: Order, value: float) -> float:
    """The stress of which errors are fractions, when the bound has this value."""
    return max(abs(value), 0.01 * order.stress)


def _candidates(equations: SolidEquations, order: Order, upper: bool) -> Iterator[Iterate]:
    """Points for the check: the first that is good enough, a few after it, and then the last that was feasible."""
    offered, last_feasible = 0, None
    for point in interior_point.iterates(equations):
        order.tick()
        scale = _scale(order, point.solution.multiplier)
        stress_error, flow_error = point.primal_error / scale, point.dual_error
        if upper and flow_error < _FEASIBLE and point.dual_value < 0:
            yield point  # the dead loads drive it, which is proof enough however far it is from the best
            continue
        hopeless = -100 * order.stress if upper else -0.01 * order.stress
        if point.dual_value < hopeless and stress_error > _FEASIBLE and flow_error < 1000 * _FEASIBLE:
            return  # no stress field exists, and the optimiser would only run away

        own_error, other_error = (flow_error, stress_error) if upper else (stress_error, flow_error)
        if own_error < _FEASIBLE:
            last_feasible = point
            if point.gap / scale < order.accuracy and other_error < 10 * order.accuracy:
                yield point
                offered += 1
                if offered == _OFFERS:
                    return
    if last_feasible:
        yield last_feasible
