"""The figures that stand beside a verdict, for a checker to weigh. None of them decides it."""

import math
from collections.abc import Iterator
from itertools import islice

from fem.limit.safety import safety_bounds
from fem.limit.stage import Stage
from fem.problem import Problem
from footslope.analyses.design.check import Check, resistance_words, utilisation_words
from footslope.analyses.design.formula import annex_d_resistance
from footslope.analyses.design.schedule import Schedule
from footslope.analyses.design.situations import Situation
from footslope.analyses.design.trials import Trial, along
from footslope.analyses.safety.factor import bracketed_factor, crumbling_crest, searched_factor
from footslope.geometry.grip import sliding_pressure
from footslope.geometry.resolve import whole_section_of
from footslope.geometry.standing_water import water_on_top
from footslope.keys.actions import summed
from footslope.keys.soils import dilates_less
from footslope.wording import number

_ROUGH = 0.05  # the half-width of these figures
_ROUGH_FOR_A_PAD = 0.15
_MOST_MESHES = 4


def figures_beside(schedule: Schedule, governing: Check) -> Iterator[str]:
    bearing = schedule.worst_trial("bearing")
    slope = schedule.worst_trial("slope") if governing.check == "slope" else None
    if bearing:
        yield _by_the_formula(bearing, bearing.resistance(schedule.limit(bearing).upper))
    if schedule.limits.seconds_left > 0:
        yield from _by_davis(schedule, [trial for trial in (bearing, slope) if trial])
        situations = (
            s for s in schedule.situations if (s.combination.name, s.term) == (governing.combination, governing.term)
        )
        worst = slope or bearing
        if not schedule.case.has_pad:  # there is no factor of safety in three dimensions
            yield from _loaded_factor(schedule, worst.situation if worst else next(situations))


def _by_the_formula(trial: Trial, most: float | None) -> str:
    """`most` is the resistance from the upper bound."""
    section = whole_section_of(trial.subject.case)
    left_out = {
        "the slope": section.faces,
        "the other soils": len(section.strata) > 1,
        "the gain in strength": any(soil.c_gradient for soil in section.soils),
        "the shaking of the ground": section.kh or section.load.kv,
        "what is built in the ground": section.inclusions,
        "the strength of the soil above the base": section.footing and section.footing.depth,
    }
    *others, last = [words for words, present in left_out.items() if present] or [""]
    ignores = f", which ignores {', '.join(others)}{' and ' * bool(others)}{last}," if last else ""
    subject = f"For {trial.title}, the Eurocode's formula (Annex D){ignores}"
    if (resistance := annex_d_resistance(trial)) is None:
        return f"{subject} finds that the footing slides or tips."
    utilisation = utilisation_words(trial.action / resistance)
    figure = f"{resistance_words(resistance)} {trial.situation.footing.force_unit}"
    too_high = section.footing and section.footing.is_pad and most is not None and resistance > most
    excess = " That is more than the upper bound allows." if too_high else ""
    return f"{subject} gives R = {figure}: a utilisation of {utilisation}.{excess}"


def _by_davis(schedule: Schedule, trials: list[Trial]) -> Iterator[str]:
    if not trials or trials[0].subject.flow == "davis":
        return
    figures = [_davis_figure(schedule, trial) for trial in trials if dilates_less(trial.situation.ground)]
    if not figures:
        yield f"Davis's figure is the same, since no soil has ψ < φ in the {trials[0].situation.term} term."
        return
    yield (
        "The checks take ψ = φ, as the codes' formulas do. With Davis's strength, for soil that dilates less, "
        f'{", and ".join(figures)}. design.flow = "davis" designs for that.'
    )


def _davis_figure(schedule: Schedule, trial: Trial) -> str:
    weakened = trial.with_davis()
    rough = _ROUGH_FOR_A_PAD if weakened.subject.case.has_pad else _ROUGH
    schedule.limits.refine(weakened.subject, "Davis's strength", lambda low, high: high - low <= rough * (high + low))
    limit = schedule.limits.of(weakened.subject)
    most, least = weakened.utilisation(limit.lower), weakened.utilisation(limit.upper)
    if math.isinf(most):
        return f"{trial.title} has no {'' if limit.upper == 0 else 'proved '}resistance"
    return (
        f"{trial.title} has a utilisation of {math.floor(100 * least) / 100:.2f} to {math.ceil(100 * most) / 100:.2f}"
    )


def _loaded_factor(schedule: Schedule, situation: Situation) -> Iterator[str]:
    flow = situation.design.flow
    load = summed((1.0, action) for action in situation.actions.values())
    assert situation.ground.footing
    width = situation.ground.footing.width
    if load.V <= 0 or abs(load.eccentricity) >= width / 2:
        return
    case = along(situation.characteristic, load)
    section = whole_section_of(case)
    if crumbling_crest(section) or not sliding_pressure(section, flow):
        return
    pressure = load.V / width + water_on_top(section)

    def analyse(problem: Problem) -> Iterator[Stage]:
        return islice(safety_bounds(problem, pressure=pressure, tolerance=_ROUGH), _MOST_MESHES)

    found = searched_factor(case, analyse, lambda stage: None, flow, schedule.limits.seconds_left)
    factor = bracketed_factor(found, flow, _ROUGH)
    if factor.lower is not None and factor.upper is not None:
        ground = "slope" if section.faces else "ground"
        yield (
            f"With characteristic strengths and unfactored loads{', in the earthquake' * situation.seismic}, the "
            f"loaded {ground} has a factor of safety F of {number(factor.lower, 3, math.floor)} to "
            f"{number(factor.upper, 3, math.ceil)} in the {situation.term} term."
        )
