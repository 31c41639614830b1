"""One checked bound on one mesh."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fem.ground import MeshedGround
from fem.limit import check, interior_point, schemes
from fem.limit.formulation import Formulation, Margin
from fem.limit.interior_point import Interior, Iterate
from fem.limit.last_resort import solve_with_clarabel
from fem.limit.program import Program, Solution
from fem.limit.warm_start import warm_start
from fem.linalg.cholesky import Cholesky
from fem.problem import FOOTING

logger = logging.getLogger(__name__)

RESIDUAL_LIMIT = 1e-6  # a field with a larger error of any kind is no bound
_FEASIBLE = RESIDUAL_LIMIT / 10
_OFFERS = 4  # iterates that are good enough, and may yet fail the check, before the last resorts
# The gap, measured like the accuracy, at which an iterate is kept for the next program to start from.
_WAYPOINT, _MARGIN_WAYPOINT = 0.4, 0.05


@dataclass(frozen=True)
class Request:
    """What to bound: the footing's pressure or, if `margin` is given, the spare strength."""

    degree: int  # of the velocities; the stresses have one less
    stress: float  # the size of stress to expect
    accuracy: float  # how far from the best bound on this mesh to stop, as a fraction of the pressure or the strength
    margin: Margin | None = None

    def stress_scale(self, value: float) -> float:
        """The stress of which errors are fractions, when the bound has this value."""
        return self.stress if self.margin else max(abs(value), 0.01 * self.stress)

    @property
    def subject(self) -> str:
        return "the margin of strength" if self.margin else "the pressure"


@dataclass(frozen=True, eq=False)
class Bound:
    value: float
    residuals: dict[str, float]
    degree: int  # of the field
    formulation: Formulation
    solution: Solution
    waypoint: Interior | None = None  # an iterate on the way to it, for a later program to start from
    matrix: Cholesky | None = None  # a blank one, for a later program of the same pattern


def upper_bound(ground: MeshedGround, request: Request, earlier: Bound | None = None) -> Bound | None:
    """A mechanism. A negative value proves that the ground cannot stand.

    An `earlier` one, for a like request on this mesh or on one that it subdivides, makes the search quicker.
    """
    form = Formulation(ground, schemes.kinematic(ground, request.degree), request.margin, request.stress)
    candidates = _Candidates(form, request, upper=True, earlier=earlier)
    for solution in candidates:
        if bound := _checked_mechanism(form, solution, request):
            logger.info("Upper bound on %s: %.6g", request.subject, bound.value)
            return candidates.with_head_start(bound)
    logger.info("No upper bound on %s from this mesh", request.subject)
    return None


def lower_bound(ground: MeshedGround, request: Request, earlier: Bound | None = None) -> Bound | None:
    """A stress field. With a margin, it shows that the ground stands if its value is not negative.

    `earlier` is as for the upper bound.
    """
    form = Formulation(ground, schemes.static(ground, request.degree - 1), request.margin, request.stress)
    candidates = _Candidates(form, request, upper=False, earlier=earlier)
    for solution in candidates:
        if bound := _checked_stresses(form, solution, request):
            logger.info("Lower bound on %s: %.6g", request.subject, bound.value)
            return candidates.with_head_start(bound)
    logger.info("No lower bound on %s from this mesh", request.subject)
    return None


def _checked_mechanism(form: Formulation, solution: Solution, request: Request) -> Bound | None:
    program, margin = form.program, request.margin
    mechanism = form.mechanism(solution.v)
    balance, broken = check.mechanism_balance(form.ground, mechanism, request.stress)
    checked = balance / form.length
    if margin and margin.pressure and FOOTING in mechanism.speeds:
        checked -= margin.pressure * mechanism.speeds[FOOTING][0]
    claimed = np.vdot(program.h, solution.z) - program.b @ solution.v
    # The work of a unit of what is bounded.
    unit = np.vdot(program.g, solution.z) if margin else mechanism.speeds[FOOTING][0]

    # The program's own sum is the rigorous one, so it may exceed the quadrature but not fall short of it.
    value = float(max(claimed, checked) / unit)
    shortfall = (checked - claimed) / unit / (abs(value) + (1 if margin else request.stress))
    if unit > 0 and broken <= RESIDUAL_LIMIT and shortfall <= 100 * RESIDUAL_LIMIT:
        return Bound(value, {"flow_rule": broken}, mechanism.degree, form, solution)
    logger.debug("A mechanism failed its check: flow rule %.1e, dissipation short by %.1e", broken, shortfall)
    return None


def _checked_stresses(form: Formulation, solution: Solution, request: Request) -> Bound | None:
    value, margin = float(solution.multiplier), request.margin
    field = form.stress_field(solution.x)
    pressure = margin.pressure if margin else value
    residuals = check.stress_residuals(form.ground, field, pressure, request.stress_scale(value))
    claims = dict(residuals)
    if margin and value < 0:
        del claims["yield"]  # a negative margin claims nothing about yield
    if all(error <= RESIDUAL_LIMIT for error in claims.values()):
        return Bound(value, residuals, field.degree, form, solution)
    logger.debug("A stress field failed its check: %s", residuals)
    return None


class _Candidates:
    """Solutions for the check: the first that is good enough, a few after it, then the last resorts."""

    def __init__(self, form: Formulation, request: Request, upper: bool, earlier: Bound | None) -> None:
        self._form, self._request, self._upper = form, request, upper
        self._matrix = _matrix_for(form.program, earlier)
        self._warm_start = None
        if earlier and earlier.waypoint:
            self._warm_start = warm_start(form, earlier.formulation, earlier.waypoint, upper)
        self._last_feasible: Solution | None = None
        self._hopeless = False
        self._waypoint: Interior | None = None

    def with_head_start(self, bound: Bound) -> Bound:
        return replace(bound, waypoint=self._waypoint, matrix=self._matrix.blank())

    def __iter__(self) -> Iterator[Solution]:
        if self._warm_start:
            yield from self._good_iterates(self._warm_start)
            self._hopeless = False  # only a cold start is trusted to show that
        yield from self._good_iterates(None)
        if self._hopeless:
            return
        if self._last_feasible:
            yield self._last_feasible
        logger.debug("Trying Clarabel")
        yield solve_with_clarabel(self._form.program)

    def _good_iterates(self, start: Interior | None) -> Iterator[Solution]:
        request, upper = self._request, self._upper
        offered, last_error, self._waypoint = 0, np.inf, None
        for steps, point in enumerate(interior_point.iterates(self._form.program, self._matrix, start)):
            if upper and _needs_no_load(point, request):
                yield point.solution
                continue
            scale = request.stress_scale(point.solution.multiplier)
            stress_error, flow_error = point.primal_error / scale, point.dual_error
            # Round-off in large multipliers can sink the dual value too, but not while there is a stress field.
            sunk = point.dual_value < _hopeless_value(request, upper)
            if sunk and stress_error > _FEASIBLE and flow_error < 1000 * _FEASIBLE:
                self._hopeless = True  # no stress field exists, and the optimiser would only run away
                return

            gap = point.gap if request.margin else point.gap / scale
            if steps and not self._waypoint and gap < (_MARGIN_WAYPOINT if request.margin else _WAYPOINT):
                self._waypoint = Interior(point.solution, point.s)
            own_error, other_error = (flow_error, stress_error) if upper else (stress_error, flow_error)
            # Where round-off keeps the error from falling any further, it is left to the check.
            stalled, last_error = own_error > last_error, own_error
            if own_error < (10 * RESIDUAL_LIMIT if stalled else _FEASIBLE):
                self._last_feasible = point.solution if own_error < _FEASIBLE else self._last_feasible
                if gap < request.accuracy and other_error < request.accuracy:
                    yield point.solution
                    offered += 1
                    if offered == _OFFERS:
                        return


def _matrix_for(program: Program, earlier: Bound | None) -> Cholesky:
    if earlier and earlier.matrix and np.array_equal(earlier.formulation.program.rows, program.rows):
        return earlier.matrix.blank()
    return Cholesky(len(program.b), program.rows, cells=program.cell)


def _needs_no_load(point: Iterate, request: Request) -> bool:
    """Whether it is a mechanism that the dead loads drive, which is proof enough however far it is from the best."""
    return point.dual_error < _FEASIBLE and point.dual_value < (-1 if request.margin else 0)


def _hopeless_value(request: Request, upper: bool) -> float:
    """The dual value below which there is no use in going on."""
    if request.margin:
        return -np.inf if upper else -1
    return -100 * request.stress if upper else -0.01 * request.stress
