"""What the signer of a design must be told besides its checks."""

from collections.abc import Iterator

from footslope.analyses.design.check import combination_words
from footslope.analyses.design.patterns import ALL_PATTERNS_UP_TO, variable_parts
from footslope.analyses.design.schedule import Schedule
from footslope.analyses.design.sliding import GAP_IS_CRITICAL
from footslope.analyses.passive import on_passive_resistance
from footslope.case import Case, Soil
from footslope.geometry.resolve import section_of
from footslope.keys.soils import given_soils
from footslope.notes import Note, code_of

# Of a single limit analysis. A design says these things in its own words, or has tried both ways.
_SAID_OTHERWISE = ("only_upper_proved", "wide_bracket", "skin_fails", "long_slope")


def warnings_of(schedule: Schedule) -> Iterator[str]:
    case = schedule.case
    yield from _on_the_strengths(case)
    yield from _on_the_keys(case)
    name, offset = max(schedule.eccentricities.items(), key=lambda each: each[1], default=("", 0.0))
    limit, limit_words = (
        (0.3, "0.6 of the radius") if case.footing and case.footing.shape == "circle" else (1 / 3, "B/3")
    )
    if offset > limit + 1e-9:
        yield Note(
            "large_eccentricity",
            f"In {combination_words(name)} the load lies {offset:.3g} B from the centre, which is beyond "
            f"{limit_words}. A small error in its place or the footing's then costs much of the resistance, and "
            "EN 1997-1 (6.5.4) asks for special precautions.",
        )
    if capped := next((check for check in schedule.exact if GAP_IS_CRITICAL in check.note), None):
        yield Note(
            "gap_under_base",
            f"For {capped.title}, H is more than 0.4 V. If water or air can reach the underside of the footing, the "
            "Eurocode fails it (6.5.3). That cap is not applied here.",
        )
    if case.has_pad and any(trial.subject.least_pressure and limit.lower for trial, limit in schedule.outcomes()):
        yield Note(
            "light_load_as_strip",
            "That the ground does not heave under the lightest load is checked in plane strain, for a trench as wide "
            "and deep as the pad.",
        )
    if len(variable_parts(case)) > ALL_PATTERNS_UP_TO:
        yield Note(
            "runs_of_surcharges",
            "The variable loads on the ground have too many parts to try in every pattern, so each run of neighbours "
            "was tried alone.",
        )
    for kind in ("bearing", "slope"):
        if (trial := schedule.worst_trial(kind)) and (outcome := schedule.limit(trial).outcome):
            own = (note for note in outcome.warnings if note not in outcome.case.warnings)
            yield from (note for note in own if code_of(note) not in _SAID_OTHERWISE)
            for note in on_passive_resistance(outcome.case, outcome.fields, outcome.lower):
                yield note.reworded(f"For {trial.title}: {note}")


def _labelled(case: Case) -> dict[str, Soil]:
    """Each soil as it was given, by its name in messages."""
    return {stratum.label: given_soils(case)[stratum.name] for stratum in section_of(case).strata}


def _on_the_strengths(case: Case) -> Iterator[Note]:
    if undrained := [name for name, soil in _labelled(case).items() if not soil.phi]:
        yield Note(
            "long_term_unchecked",
            f"The long term was not checked for {', '.join(undrained)}, which has only an undrained strength. Give its "
            "phi and c beside su, since a slope in clay is often weakest when it has drained.",
        )


def _on_the_keys(case: Case) -> Iterator[Note]:
    design, footing = case.design, case.footing
    assert design and footing
    under = [given_soils(case)[stratum.name] for stratum in section_of(case).strata_under_footing()]
    if design.sliding_phi is not None and all(design.sliding_phi > soil.phi for soil in under):
        cause = "the soil under the base has less friction"
        if not any(soil.phi for soil in under):
            cause = "undrained soil holds the base by its su. For a share of that, give footing.base"
        text = f"design.sliding_phi = {design.sliding_phi:g} has no effect: {cause}."
        yield Note("no_effect", text, "design.sliding_phi")
    if design.passive and (not footing.depth or footing.sides == "rollers"):
        yield Note("no_effect", "design.passive has no effect: no soil bears on the footing's sides.", "design.passive")
    if case.load.kh and not any(action.kind == "seismic" for action in case.actions):
        yield Note(
            "no_seismic_action",
            "load.kh shakes the ground, but not what the footing carries. Give that inertia as an action with "
            'kind = "seismic", or the footing is checked without it.',
            "load.kh",
        )
    for number, combination in enumerate(design.combinations or ()):
        if variable_parts(case) and combination.surcharge == 1 < combination.variable / max(combination.permanent, 1):
            key = f"design.combinations.{number}.surcharge"
            yield Note("unfactored_surcharge", f"{key} is 1, so variable loads on the ground are not factored.", key)


def not_checked(case: Case) -> str:
    drained_only = [name for name, soil in _labelled(case).items() if soil.phi and soil.c and soil.su is None]
    parts = ["settlement and tilt", "the concrete and its steel", "frost, shrinkage and scour", "piping"]
    parts += ["the strength of the structures"] * bool(case.structures)
    parts += ["liquefaction"] * bool(case.load.kh or case.load.kv)
    parts += [f"the short term, for want of su in {', '.join(drained_only)}"] * bool(drained_only)
    return f"Not checked: {'; '.join(parts)}."
