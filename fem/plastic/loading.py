"""Gravity, and then the footing pushed along its load in steps that choose themselves."""

import logging
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fem.fields import Fields
from fem.plastic import output
from fem.plastic.model import Model
from fem.plastic.newton import State, equilibrium
from fem.plastic.path import LoadPath
from fem.plastic.peak import first_peak
from fem.plastic.strength import Associated, Plain, Regularised, Strength
from fem.problem import Problem

MAX_STEPS = 1500  # tried, at a step size of 1; a deep circle on layers with psi < phi can need over 500
_LEAST_CUT = 1 / 32  # a step that fails is halved, down to this share of a full one
# A peak of the regularised model is passed again from so many steps before it, in steps of this share of the length.
STEPS_BACK = 12
SHORT_STEP = 1 / 6
# That is for a fall that ends the curve within the first of these numbers of steps. It fades out up to the second, so
# that like cases get like peaks.
_SUDDEN, _GENTLE = 8, 12
# With associated flow, shorter steps than usual go with a mesh whose error is less than the tolerances. So those are
# divided by this near failure.
TIGHTENING = 10.0
_OTHER_RESTING_SHARES = (0.4, 0.15, 0.7, 0.9)  # of the expected load, tried in turn if gravity finds no equilibrium

logger = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Response:
    """The curve, and the state at failure or, if none was reached, at the last step."""

    status: Literal["peak", "plateau", "no_gravity", "stalled"]
    settlement: np.ndarray = field(default_factory=lambda: np.empty(0))  # along the load
    pressure: np.ndarray = field(default_factory=lambda: np.empty(0))  # the vertical load over the base's area
    failure_settlement: float | None = None
    equilibrium_error: float | None = None
    yield_error: float | None = None
    fields: Fields | None = None
    plastic_points: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))

    @property
    def q_u(self) -> float | None:
        return float(self.pressure.max()) if self.status in ("peak", "plateau") else None


def push_to_failure(
    problem: Problem,
    *,
    nodes: Literal[6, 15] = 15,
    expected: float | None = None,
    at_least: float = 0.0,
    resting_pressure: float = 0.0,
    step_size: float = 1.0,
    regularised: bool = True,
    report: Callable[[float], None] | None = None,
) -> Response:
    """Load the footing to its first peak.

    The response has a `status`, the peak `q_u` in kPa or None, and the curve as `settlement` in m and `pressure`.

    Args:
        problem: It must have a footing.
        nodes: Of each triangle.
        expected: The collapse pressure in kPa, within a factor of a few. It only scales the steps and the tolerances.
        at_least: A pressure that the ground is known to carry. The curve does not end below it.
        resting_pressure: What the footing carries while gravity is applied, if the ground can stand with that.
        step_size: A factor on all the steps.
        regularised: Whether soil with psi < phi is kept from forming thin shear bands.
        report: Called with the pressure after each step.

    Example:
        With the `problem` of the example under `fem.problem.Problem`, for which Prandtl has 514 kPa:

        >>> 514 < push_to_failure(problem).q_u < 530
        True
    """
    model = Model(problem, nodes)
    if any(body.adrift for body in model.space.structures.values()):
        return Response("no_gravity")
    expected = expected or model.body.rough_capacity
    logger.info("%d triangles, %d unknowns", len(model.ground.area), model.space.size - 1)

    # The elastic ground gives the first guess for gravity, and for the first push.
    model.factorise([part.elastic for part in model.parts], pushed=False)
    unit_pressure = np.zeros(model.space.size)
    unit_pressure[model.space.push] = model.base_area
    compliance = model.solve(unit_pressure)
    sunk = model.solve(model.dead_load)

    unstressed = State([np.zeros_like(part.water) for part in model.parts], np.zeros_like(sunk))
    # Any admissible stress will do to start from, and associated flow finds one whenever there is one.
    laws = [part.associated for part in model.parts]
    for pressure in _resting_pressures(model, resting_pressure, expected):
        scale = expected - pressure
        at_rest = equilibrium(model, unstressed, laws, sunk + pressure * compliance, scale, pressure)
        logger.info("Gravity, with %.4g kPa on the footing: %s", pressure, "stands" if at_rest else "no equilibrium")
        if at_rest:
            strength = _strength(model, at_rest, regularised)
            path = LoadPath(model, strength, at_rest, compliance, scale, step_size)
            retrace = isinstance(strength, Regularised) and step_size <= 1  # longer steps ask for speed
            tightening = TIGHTENING if model.associated and step_size < 1 else 1.0
            path = _push(path, strength.level, at_least, retrace, tightening, report or (lambda _: None))
            return _response(model, path, strength.level, at_least)
    return Response("no_gravity")


def _resting_pressures(model: Model, wanted: float, expected: float) -> list[float]:
    """What the footing may carry under gravity. Too little lets the ground heave, and too much is failure."""
    water_on_contacts = [part.water * (part is not model.soil) for part in model.parts]
    afloat = -model.force(water_on_contacts)[model.space.push] / model.base_area
    if model.body.footing.inclination and not model.associated:
        # A lagging strength that starts from nothing would let the footing slide for ever.
        wanted = max(wanted, afloat + (expected - afloat) / 10)
    others = [afloat + share * (expected - afloat) for share in _OTHER_RESTING_SHARES]
    return [wanted, *others] if wanted < expected else others


def _strength(model: Model, at_rest: State, regularised: bool) -> Strength:
    if model.associated:
        return Associated(model)
    return Regularised(model, at_rest) if regularised else Plain(model, at_rest)


def _push(
    path: LoadPath, level: float, at_least: float, retrace: bool, tightening: float, report: Callable[[float], None]
) -> LoadPath:
    """Step until the curve ends or stalls.

    A fall takes a few steps to get under way, however long they are, which makes the peak before it late and high. So
    with `retrace`, the stretch around a sudden one is gone over again in shorter steps.
    """
    full_size = path.control.size
    recent = deque([path.branch()], maxlen=STEPS_BACK + 1)
    before_the_peak = recent[0]
    short, retraced_to = 1.0, 0.0  # steps have this share of their size, up to this settlement

    for _ in range(round(MAX_STEPS / full_size)):
        path.control.size = full_size * (short if path.settlement[-1] < retraced_to else 1)
        # A step that has failed is given the usual tolerances, as it may be those that it could not meet.
        path.tightening = tightening if path.state.pressure > 0.9 * at_least and path.control.cut == 1 else 1.0
        if not path.step():
            if path.control.cut < _LEAST_CUT:
                break
            continue
        report(path.state.pressure)
        recent.append(path.branch())
        if path.strongest is path.state:
            before_the_peak = recent[0]

        ending = _ending(path, level, at_least)
        if not ending:
            continue
        short = _shortening(path) if retrace and not retraced_to and ending[0] == "peak" else 1.0
        if short == 1:
            break
        logger.info("Back to step %d, with steps %.2f as long", len(before_the_peak.pressure) - 1, short)
        retraced_to = path.settlement[-1]
        path = before_the_peak
    return path


def _shortening(path: LoadPath) -> float:
    """The factor on the steps with which to pass this path's peak again."""
    falling_steps = len(path.pressure) - 1 - int(np.argmax(path.pressure))
    suddenness = np.interp(falling_steps, [_SUDDEN, _GENTLE], [1, 0])
    return float(SHORT_STEP**suddenness)


def _ending(path: LoadPath, level: float, at_least: float) -> tuple[Literal["peak", "plateau"], float] | None:
    if path.strongest.pressure < at_least:
        return None
    return first_peak(path.settlement, path.pressure, level, path.strength.may_pause)


def _response(model: Model, path: LoadPath, level: float, at_least: float) -> Response:
    status, failure_settlement = _ending(path, level, at_least) or ("stalled", None)
    strongest = path.strongest
    logger.info("The curve ends: %s, with %.4g kPa at most", status, strongest.pressure)
    return Response(
        status=status,
        settlement=np.array(path.settlement),
        pressure=np.array(path.pressure),
        failure_settlement=failure_settlement,
        equilibrium_error=path.worst_error,
        yield_error=output.yield_error(model, strongest),
        fields=output.fields(model, strongest, path.displacement_at_strongest, velocity=path.state.step),
        plastic_points=output.plastic_points(model, strongest),
    )
