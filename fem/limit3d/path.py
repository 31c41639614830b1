"""How far to follow the optimiser, in which precision, and which of its points to check."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from fem.limit.bound import RESIDUAL_LIMIT
from fem.limit.interior_point import Interior, Iterate
from fem.limit3d import interior_point
from fem.limit3d.formulation import SolidFormulation
from fem.limit3d.normal_equations import SolidEquations

_FEASIBLE = RESIDUAL_LIMIT / 10
_OFFERS = 3  # iterates that are good enough, and may yet fail the check
_SINGLE_UNTIL = 0.1  # the gap over a lower bound. Any later, and undoing its round-off takes more steps than it saves
_LEAST_FRICTION = 0.1  # radians. Soil that hardly changes its volume is too stiff for single precision
# At φ = 0 the mean stress has no limit. A high floor keeps round-off out of the equilibrium, and a low one keeps the
# volume of the mechanism.
_STATIC_FLOOR, _KINEMATIC_FLOOR = 0.05, 5e-4
_FUTILE = 0.1  # of the gap that is wanted: a point that is not feasible by then is kept from it by round-off
_WAYPOINT = 0.1  # the gap, over the bound, at which an iterate is kept for the next mesh to start from


@dataclass(frozen=True)
class Order:
    stress: float  # the size of stress to expect
    accuracy: float  # how far from the best bound on this mesh to stop, as a fraction of it
    tick: Callable[[], None]

    def scale(self, value: float) -> float:
        """The stress of which errors are fractions, when the bound has this value."""
        return max(abs(value), 0.01 * self.stress)


class OptimiserPath:
    """The optimiser's iterates, as far as they are followed."""

    last: Iterate

    def __init__(self, form: SolidFormulation, equations: SolidEquations, start: Interior | None, order: Order) -> None:
        self._equations, self._start, self._order, self._is_static = equations, start, order, form.scheme.is_static
        equations.work_in(np.float32 if form.ground.phi.min() > _LEAST_FRICTION else np.float64)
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
