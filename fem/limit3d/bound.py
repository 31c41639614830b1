"""One checked bound on one mesh."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from fem.limit.bound import RESIDUAL_LIMIT
from fem.limit.program import Solution
from fem.limit3d import bernstein, check, schemes
from fem.limit3d.adaptation import SolidGuide, guide
from fem.limit3d.fields import NODES, SolidFields
from fem.limit3d.formulation import SolidFormulation
from fem.limit3d.ground import SolidGround
from fem.limit3d.normal_equations import SolidEquations
from fem.limit3d.path import OptimiserPath, Order
from fem.limit3d.warm_start import Trace, warm_start

logger = logging.getLogger(__name__)

DEGREE = 3  # of the velocities; the stresses have one less. One more lost at equal time
_WORK_AT_A_POINT = 2.5e5  # all else in an iteration takes about as long as this many operations of a factorisation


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
        path = OptimiserPath(form, equations, start, order)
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
    shear, strength = check.shear_and_strength(at_nodes, *check.soil_of(ground, NODES))
    utilisation = np.minimum(shear / np.maximum(strength, 1e-9 * np.abs(stress).max()), 1)
    return value, residuals, {"stress": at_nodes, "utilisation": utilisation}
