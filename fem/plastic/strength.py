"""The strength that each step is taken with, and how long a step that allows.

With ψ < φ a step is no convex problem, and may have no solution or many. So it is taken with an associated stand-in of
friction ψ, whose cohesion gives it the true strength at a mean stress that is known beforehand (after Krabbenhøft et
al. 2012). A `share` is a step's growth in the settlement.
"""

from typing import Protocol

import numpy as np

from fem.plastic.averaging import Averaging
from fem.plastic.model import Model
from fem.plastic.newton import State

LAG = 0.18  # in the plain model, the growth in settlement over which the strength catches up with the mean stress
# The regularised model carries on this share, times d = sin φ − sin ψ, of the last step's change in the mean stress.
# With much more, the curve overshoots its knee.
TREND = 0.7
# Being behind holds the regularised curve down by up to 2 d (1 − TREND d)/(1 − d) times the rise in a step, as
# measured from φ = 15° to 45°. This keeps that near 2% of q_u.
_RISE, _MOST_RISE = 0.011, 0.05
_GROWTH_PER_RISE = 1.4  # about what a rising curve needs; longer steps at the knee would put off its fall
# Soil that fails against a stronger one can level off early, and then gain several percent as it is wedged in. That is
# looked for once the support is this share of the footing's pressure.
_CONFINED = 0.002


class Strength(Protocol):
    rise: float  # the share of the expected load that a step may add
    growth: float  # the most that a step may add to the settlement, as a share of it
    short_steps: bool  # whether each is much like the last
    level: float  # a curve that gains less than this over a long stretch has failed
    may_pause: bool  # whether it may rise again after one such stretch

    def laws(self) -> list[object]:
        """For the next step, one for each part."""

    def follow(self, state: State, share: float) -> None:
        """Take note of a step that has been made."""

    def relent(self) -> bool:
        """After a step that found no equilibrium, change the laws if that may help, and tell whether it did so."""


class Associated:
    """A straight line across the knee misses it by a quarter of the rise."""

    rise, growth, level = 0.11, 0.35, 0.003
    short_steps = may_pause = False

    def __init__(self, model: Model) -> None:
        self._laws = [part.associated for part in model.parts]

    def laws(self) -> list[object]:
        return self._laws

    def follow(self, state: State, share: float) -> None:
        """The strength is the soil's own."""

    def relent(self) -> bool:
        return False


class Plain:
    """Each point follows its own mean stress with a fixed lag, which vanishes on a level curve.

    A mesh that has failed goes on gaining a little, over settlements of many widths.
    """

    rise, growth, level = 0.075, 0.05, 0.015
    short_steps = may_pause = False

    def __init__(self, model: Model, at_rest: State) -> None:
        self._model = model
        self._means = model.mean_stresses(at_rest.stresses)

    def laws(self) -> list[object]:
        return self._model.stand_ins(self._means)

    def follow(self, state: State, share: float) -> None:
        caught_up = min(share / LAG, 1)
        latest = self._model.mean_stresses(state.stresses)
        self._means = [old + caught_up * (new - old) for old, new in zip(self._means, latest, strict=True)]

    def relent(self) -> bool:
        return False


class Regularised:
    """The soil follows the average of its mean stress, less than a short step behind. Other parts follow their own."""

    level = 0.01
    short_steps = True
    may_pause = False

    def __init__(self, model: Model, at_rest: State) -> None:
        shortfall = model.soil.law.sin_phi - model.soil.law.sin_psi  # d, at each point
        self._trend = TREND * shortfall
        greatest = float(shortfall.max())
        lag = greatest * (1 - TREND * greatest) / (1 - greatest)
        self.rise = min(_RISE / lag, _MOST_RISE)
        self.growth = _GROWTH_PER_RISE * self.rise

        self._model = model
        self._resting_pressure = at_rest.pressure
        self._averaging = Averaging(model, at_rest.stresses[0])
        self._means = model.mean_stresses(at_rest.stresses)
        self._at_rest = self._last_average = self._means[0]
        self._stood_with: np.ndarray | None = None  # the soil's mean stress for the last step that was made

    def laws(self) -> list[object]:
        return self._model.stand_ins(self._means)

    def follow(self, state: State, share: float) -> None:
        self._stood_with = self._means[0]
        self._means = self._model.mean_stresses(state.stresses)
        average = self._averaging(state.stresses[0], self._means[0], gain=state.pressure - self._resting_pressure)
        expected = average + self._trend * (average - self._last_average)
        self._last_average = average
        self.may_pause = self._averaging.greatest_support > _CONFINED
        # Soil keeps the strength of its own stress or of that at rest, whichever is less. Without it, a face of sand
        # would run. Tension is positive.
        weakest = np.maximum(self._means[0], self._at_rest)
        self._means[0] = np.minimum(expected, weakest)

    def relent(self) -> bool:
        """Sand on a face may have lost the strength to bear its own weight, and then no shorter step helps.

        So for this step no point loses any of the strength that it had in the last, with which the ground stood.
        """
        if self._stood_with is None:
            return False
        soil, *others = self._means
        self._means = [np.minimum(soil, self._stood_with), *others]
        self._stood_with = None
        return True
