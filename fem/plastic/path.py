"""The footing's path so far, and the next step along it."""

import logging
import math
from copy import copy

import numpy as np

from fem.plastic.model import Model
from fem.plastic.newton import State, equilibrium
from fem.plastic.strength import Strength

_MOST_LENGTHENING = 1.5  # from one step to the next
_EVEN_STEP = 2.0  # until the settlement has grown, no step is longer than so many of the first

logger = logging.getLogger(__name__)


class StepControl:
    """How far to push the footing next: far enough to add a set rise in pressure, and a set share of the settlement.

    Args:
        rise: The pressure that a full step may add.
        growth: The share of the settlement so far that it may add.
        flexibility: The elastic settlement under a unit pressure.
        size: A factor on all the steps.
    """

    def __init__(self, rise: float, growth: float, flexibility: float, size: float) -> None:
        self._rise, self._growth, self.size = rise, growth, size
        self._first = rise * flexibility
        self._for_the_rise = self._first  # the length that would add the rise, at the curve's last slope
        self.cut = 1.0  # below 1 after a step has failed

    @property
    def share(self) -> float:
        """The growth in the settlement that the next step may bring."""
        return self.cut * self.size * self._growth

    def length(self, settlement: float) -> float:
        for_the_growth = max(_EVEN_STEP * self._first, self._growth * settlement)
        return self.cut * self.size * min(self._for_the_rise, for_the_growth)

    def succeeded(self, length: float, gain: float) -> None:
        """Take note of the pressure that a step of this length has gained."""
        least_gain = self._rise * self.cut * self.size / _MOST_LENGTHENING
        self._for_the_rise = length * self._rise / max(gain, least_gain)
        self.cut = min(_MOST_LENGTHENING * self.cut, 1)

    def failed(self) -> None:
        self.cut /= 2


class LoadPath:
    """The curve up to the latest point of equilibrium, with all that is needed to go on from there.

    Args:
        state: At rest.
        compliance: The elastic displacement under a unit pressure.
        scale: The pressure that the footing is expected to gain.
    """

    def __init__(
        self, model: Model, strength: Strength, state: State, compliance: np.ndarray, scale: float, step_size: float
    ) -> None:
        self._model, self.strength, self._scale = model, strength, scale
        self._along_load = math.cos(math.radians(model.body.footing.inclination))
        self._direction = compliance  # of the last step, which is the guess for the next
        self.control = StepControl(strength.rise * scale, strength.growth, compliance[model.space.push], step_size)
        self.tightening = 1.0  # what the tolerances are divided by
        self.state = state
        self.displacement = np.zeros_like(compliance)
        self.settlement: tuple[float, ...] = (0.0,)
        self.pressure: tuple[float, ...] = (state.pressure,)
        self.worst_error = state.equilibrium_error
        self.strongest, self.displacement_at_strongest = state, self.displacement

    def branch(self) -> "LoadPath":
        """A copy that stays here as this goes on. A step changes no array in place, so they are shared."""
        other = copy(self)
        other.strength, other.control = copy(self.strength), copy(self.control)
        return other

    def step(self) -> bool:
        """Try to go on. If no equilibrium is found, the next try is shorter."""
        push = self._model.space.push
        number = len(self.pressure)
        length = self.control.length(self.displacement[push])
        guess = self._direction * length / self._direction[push]
        found = self._equilibrium(guess)
        if found is None and self.strength.relent():
            logger.info("Step %d: no equilibrium, so it is tried with no loss of strength", number)
            found = self._equilibrium(guess)
        if found is None:
            logger.info("Step %d: no equilibrium after %.3g m more, so it is halved", number, length)
            self.control.failed()
            return False

        self.strength.follow(found, self.control.share)
        self.control.succeeded(length, found.pressure - self.state.pressure)
        self.state = found
        self._direction = found.step
        self.displacement = self.displacement + found.step
        settlement = self.displacement[push] * self._along_load
        self.settlement += (settlement,)
        self.pressure += (found.pressure,)
        self.worst_error = max(self.worst_error, found.equilibrium_error)
        if found.pressure >= self.strongest.pressure:
            self.strongest, self.displacement_at_strongest = found, self.displacement
        logger.info(
            "Step %d: %.4g kPa at %.4g m, in %d iterations", number, found.pressure, settlement, found.iterations
        )
        return True

    def _equilibrium(self, guess: np.ndarray) -> State | None:
        strength = self.strength
        short, tightening = strength.short_steps, self.tightening
        return equilibrium(
            self._model, self.state, strength.laws(), guess, self._scale, short=short, tightening=tightening
        )
