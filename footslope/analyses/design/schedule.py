"""All the checks of a design, and the order in which they are refined."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby

from footslope.analyses.design import base
from footslope.analyses.design.arrangements import Arrangement, arrangements_of
from footslope.analyses.design.check import Check
from footslope.analyses.design.earth import earth_resistance
from footslope.analyses.design.limits import Limit, Limits
from footslope.analyses.design.situations import Situation, situations_of
from footslope.analyses.design.sliding import sliding_check
from footslope.analyses.design.trials import Trial, bearing_trials, load_words, slope_trials
from footslope.case import Case
from footslope.errors import InputError
from footslope.geometry.resolve import whole_section_of
from footslope.notes import Note

MOST_TRIALS = 1000  # each takes up to a second
KINDS = ("bearing", "sliding", "slope")
GROUND_FAILS = "The ground fails by itself under design strengths, so it carries nothing."
LEFT_WIDE = "Its bracket was left wide, since it cannot govern."


class Schedule:
    """Checks of these kinds. `limits` holds what is known of the trials, and may be shared with other schedules."""

    def __init__(self, case: Case, limits: Limits, kinds: tuple[str, ...] = KINDS) -> None:
        self.case, self.limits = case, limits
        self.situations = list(situations_of(case))
        self.trials: list[Trial] = []
        self.exact: list[Check] = []  # those that need no bracket
        self.eccentricities: dict[str, float] = {}  # the greatest in each combination, over the width
        for situation in self.situations:
            if "slope" in kinds:
                self.trials += slope_trials(situation)
            if "bearing" in kinds:
                self._add_footing(situation)
            if len(self.trials) > MOST_TRIALS:
                raise InputError(
                    f"The loads can be arranged in more than {MOST_TRIALS:,} ways that each need an analysis. Join "
                    '[[actions]] that act together, or give kind = "permanent" to loads on the ground that always stay.'
                )

    def _add_footing(self, situation: Situation) -> None:
        section, arrangements = whole_section_of(situation.ground), arrangements_of(situation)
        assert section.footing
        if not arrangements:
            return
        uplift, width, name = base.uplift(section), section.footing.width, situation.combination.name
        unit = section.footing.force_unit
        passive = earth_resistance(situation, arrangements, self.limits)
        self.exact.append(sliding_check(situation, arrangements, uplift, passive))

        def offset(each: Arrangement) -> float:
            """Of what the soil carries, which is the load less the water's uplift; over the width."""
            return abs(each.load.M) / (each.load.V - uplift) / width

        offsets = [offset(each) for each in arrangements if uplift < each.load.V]
        self.eccentricities[name] = max([self.eccentricities.get(name, 0.0), *offsets])
        lightest = min(arrangements, key=lambda each: each.load.V)
        if uplift >= lightest.load.V:
            cause = f"The water's uplift of {uplift:.4g} {unit} floats" if lightest.load.V > 0 else "The load lifts"
            self.exact.append(_unbalanced(situation, lightest, f"{cause} the footing."))
        elif max(offsets) >= 0.5:
            load = f"The load, less the water's uplift of {uplift:.4g} {unit}," if uplift else "The load"
            note = f"{load} lies outside the base: the footing overturns."
            self.exact.append(_unbalanced(situation, max(arrangements, key=offset), note))
        else:
            self.trials += bearing_trials(situation, arrangements, uplift)

    def limit(self, trial: Trial) -> Limit:
        if trial.kind == "bearing" and self._ground_fails(trial.situation):
            return Limit(0.0, 0.0, settled=True, note=GROUND_FAILS)
        return self.limits.of(trial.subject)

    def _ground_fails(self, situation: Situation) -> bool:
        slopes = (trial for trial in self.trials if trial.kind == "slope" and trial.situation is situation)
        factors = (trial.resistance(self.limits.of(trial.subject).upper) for trial in slopes)
        return any(factor is not None and factor < 1 for factor in factors)

    def glance(self) -> None:
        """A first, wide bracket on every trial. Each slope comes before the footing on it."""
        for trial in self.trials:
            if not self.limit(trial).settled:
                self.limits.glance(trial.subject, trial.title)

    def settle(self, bar: float = 0.0, enough: Callable[[], bool] = lambda: False) -> None:
        """Refine the likeliest to govern first, and the rest only until they pass or fail below it, or `bar`.

        A pad's brackets are left as soon as they are `enough`.
        """
        self.glance()
        bar = max([bar, *(check.utilisation or 0.0 for check in self.exact)])
        plane = [trial for trial in self.trials if not trial.subject.case.has_pad]
        for trial in sorted(plane, key=lambda trial: (-self._likely(trial), trial.kind == "bearing")):
            if not self.limit(trial).settled:
                self.limits.refine(trial.subject, trial.title, partial(_cannot_govern, trial, bar))
            if (limit := self.limit(trial)).settled and limit.lower:
                bar = max(bar, trial.utilisation(limit.lower))
        while not enough() and self.limits.seconds_left > 0 and (pad := self._next_pad(bar)):
            self.limits.advance(pad.subject, pad.title)

    def _next_pad(self, bar: float) -> Trial | None:
        """A pad's meshes are dear, so each goes to the trial that is then the worst."""
        pads = [(trial, self.limit(trial)) for trial in self.trials if trial.subject.case.has_pad]
        bar = max([bar, *(trial.utilisation(limit.lower) for trial, limit in pads if limit.settled and limit.lower)])
        unsettled = [(trial, limit) for trial, limit in pads if not limit.settled]
        may_govern = [trial for trial, limit in unsettled if not _cannot_govern(trial, bar, limit.lower, limit.upper)]
        return max(may_govern, key=lambda trial: trial.utilisation(self.limit(trial).lower), default=None)

    def _likely(self, trial: Trial) -> float:
        """Its utilisation, from the middle of its bracket."""
        limit = self.limit(trial)
        if limit.lower is None or limit.upper is None or math.isinf(limit.upper):
            return trial.utilisation(limit.lower)
        return trial.utilisation((limit.lower + limit.upper) / 2)

    def likely_utilisation(self) -> float:
        return max([*map(self._likely, self.trials), *(check.severity for check in self.exact)], default=0.0)

    def utilisation(self) -> float:
        """The worst that is proved, which is infinite if a check has none."""
        return max((check.severity for check in self.checks()), default=0.0)

    def worst_trial(self, *kinds: str) -> Trial | None:
        """None if the worst failed with no need of an analysis, since the others would then mislead."""
        if any(check.check in kinds for check in self.exact):
            return None
        trials = (trial for trial in self.trials if trial.kind in kinds)
        worst = max(trials, key=lambda trial: trial.utilisation(self.limit(trial).lower), default=None)
        return worst if worst and self.limit(worst).outcome else None

    def checks(self) -> list[Check]:
        """The worst of each kind, in each combination and term."""
        order = list(dict.fromkeys((each.combination.name, each.term) for each in self.situations))

        def row(check: Check) -> tuple[int, int]:
            return order.index((check.combination, check.term)), KINDS.index(check.check)

        everything = sorted([*self.exact, *map(self._check, self.trials)], key=row)
        return [self._worst(list(alike)) for _, alike in groupby(everything, key=row)]

    def _check(self, trial: Trial) -> Check:
        limit = self.limit(trial)
        check = trial.as_check(limit)
        if limit.lower and not limit.settled and math.isfinite(limit.upper or 0) and self.limits.seconds_left > 0:
            return _noted(check, LEFT_WIDE)
        return check

    def _worst(self, alike: list[Check]) -> Check:
        worst = max(alike, key=lambda check: (check.resistance == 0 and check.action > 0, check.severity))
        if worst.resistance != 0:
            least = [check.least_utilisation for check in alike if check.least_utilisation is not None]
            worst = replace(worst, least_utilisation=max(least, default=None))
        offset = self.eccentricities.get(worst.combination, 0.0)
        kern, kern_name = base.kern(self.situations[0].footing)
        if worst.check == "bearing" and kern + 1e-9 < offset < 0.5:
            return _noted(worst, f"The load can lie outside {kern_name}, at e = {offset:.3g} B.")
        return worst

    def on_the_width(self) -> Iterator[Note]:
        """A warning if the bracket that governs is wider than was asked for."""
        trial = self.worst_trial("bearing", "slope")
        limit, tolerance = self.limit(trial) if trial else Limit(), self.limits.tolerance
        if not (trial and limit.lower and limit.upper and trial.utilisation(limit.lower) >= self.utilisation()):
            return
        if (half_width := (limit.upper - limit.lower) / (limit.upper + limit.lower)) > tolerance:
            text = f"The governing bracket is ±{half_width:.1%}, wider than the ±{tolerance:.1%} asked for"
            yield Note("wide_bracket", f"{text}, which errs on the safe side. A higher time_limit may narrow it.")

    def outcomes(self) -> Iterator[tuple[Trial, Limit]]:
        return ((trial, self.limit(trial)) for trial in self.trials)


def _cannot_govern(trial: Trial, bar: float, lower: float | None, upper: float | None) -> bool:
    most, least = trial.utilisation(lower), trial.utilisation(upper)
    return most <= bar and (most <= 1 or least > 1)


def _noted(check: Check, note: str) -> Check:
    return replace(check, note=f"{check.note} {note}".strip())


def _unbalanced(situation: Situation, arrangement: Arrangement, note: str) -> Check:
    """A bearing check that fails whatever the ground."""
    return Check(
        check="bearing",
        combination=situation.combination.name,
        term=situation.term,
        factors=arrangement.factors,
        force_unit=situation.footing.force_unit,
        action=arrangement.load.V,
        resistance=0.0,
        utilisation=None,
        least_utilisation=None,
        note=note,
        working=tuple(load_words(arrangement, situation)),
    )
