"""Which of the variable loads on the ground are on.

A load helps where the ground rises in a mechanism, and harms where it sinks. So each is cut at the footing and at the
toe of each face, and its parts are tried both on and off.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise, product
from math import isfinite
from typing import Any, NamedTuple

from footslope.case import Case
from footslope.errors import InputError
from footslope.geometry.resolve import whole_section_of
from footslope.geometry.section import Section, Strip
from footslope.geometry.strips import CREST_LOAD, is_between_the_edges, rejoined
from footslope.wording import place

# Past this many parts, only runs of neighbours are on together, since a mechanism sinks along one stretch of ground.
ALL_PATTERNS_UP_TO = 4
MOST_PARTS = 16  # of which a structure counts for two


class Pattern(NamedTuple):
    case: Case  # with every variable load on and factored or, if none is on, without them
    strips: tuple[Strip, ...]  # what is on, in place of the case's own
    factors: dict[str, float]  # by the key of each load on the ground
    note: str  # of the parts that are off, of loads that are otherwise on


def patterns_of(case: Case, factor: float) -> Iterator[Pattern]:
    """With `factor` on the variable loads, those on structures among them. The first has them all on."""
    loaded = {number: each for number, each in enumerate(case.structures) if each.V or each.H or each.M}
    choices = [(factor, 0.0) if each.kind == "variable" else (1.0,) for each in loaded.values()]
    if (count := len(variable_parts(case)) + 2 * sum(len(choice) > 1 for choice in choices)) > MOST_PARTS:
        raise InputError(
            f"The variable loads on the ground and on structures have {count} parts, and design can try {MOST_PARTS} "
            'on and off. Join some, or give kind = "permanent" to those that always stay.'
        )
    for shares in product(*choices):
        structures, factors = list(case.structures), {}
        for (number, each), share in zip(loaded.items(), shares, strict=True):
            structures[number] = each.model_copy(update={key: share * getattr(each, key) for key in "VHM"})
            factors[f"structures.{number}"] = share
        for pattern in _of_surcharges(case.model_copy(update={"structures": tuple(structures)}), factor):
            yield pattern._replace(factors=pattern.factors | factors)


def _of_surcharges(case: Case, factor: float) -> Iterator[Pattern]:
    section = whole_section_of(case)
    variable, strips = variable_keys(case), _all_strips(section)
    parts = variable_parts(case) if factor else []
    permanent = [strip for strip in strips if strip.key not in variable]
    loaded, bare = _factored(case, factor), _factored(case, 0.0)
    for on in (on for on in _subsets(parts) if _follows_its_neighbours(on, parts, section)):
        keys = {part.key for part in on}
        factors = {strip.key: factor * (strip.key in keys) if strip.key in variable else 1.0 for strip in strips}
        off = [f"{part.key} is left off {_span(part)}" for part in parts if part not in on and part.key in keys]
        if len(on) in (0, len(parts)):
            whole = loaded if on else bare
            yield Pattern(whole, tuple(_all_strips(whole_section_of(whole))), factors, "")
        else:
            yield Pattern(loaded, (*permanent, *(_scaled(s, factor) for s in rejoined(on))), factors, "; ".join(off))


def variable_keys(case: Case) -> set[str]:
    keys = {f"surcharges.{number}" for number, each in enumerate(case.surcharges) if each.kind == "variable"}
    return keys | ({CREST_LOAD} if case.load.surcharge_kind == "variable" else set())


def variable_parts(case: Case) -> list[Strip]:
    """From left to right. The section has already cut them at the footing."""
    section, variable = whole_section_of(case), variable_keys(case)
    toes = sorted({face.toe[0] for face in section.faces})
    parts = []
    for strip in (strip for strip in _all_strips(section) if strip.key in variable):
        cuts = [x for x in toes if strip.start + section.tolerance < x < strip.end - section.tolerance]
        for start, end in pairwise([strip.start, *cuts, strip.end]):
            parts.append(
                strip._replace(start=start, end=end, at_start=strip.pressure(start), at_end=strip.pressure(end))
            )
    within = [part for part in parts if part.start < section.limits.right and part.end > section.limits.left]
    return sorted(within, key=lambda part: (part.start, part.end))


def _subsets(parts: list[Strip]) -> list[list[Strip]]:
    if len(parts) <= ALL_PATTERNS_UP_TO:
        switches = product((True, False), repeat=len(parts))
        return [[part for part, on in zip(parts, each, strict=True) if on] for each in switches]
    # A run holds all that lies between two of the loads' ends.
    ends = sorted({x for part in parts for x in (part.start, part.end)})
    runs = {tuple(p for p in parts if left <= p.start and p.end <= right) for left, right in combinations(ends, 2)}
    return [list(run) for run in sorted(runs | {()}, key=lambda run: (-len(run), run))]


def _follows_its_neighbours(on: list[Strip], parts: list[Strip], section: Section) -> bool:
    """The load beyond a pad's ends is on only with the parts that it touches, and is never left as a gap in them."""
    for part in (part for part in parts if is_between_the_edges(section, part)):
        touching = [
            each for each in parts if each.key == part.key and (each.end == part.start or each.start == part.end)
        ]
        all_are_on = all(each in on for each in touching)
        is_alone = part in on and not all_are_on
        is_a_gap = part not in on and all_are_on and len(touching) == 2
        if is_alone or is_a_gap:
            return False
    return True


def _all_strips(section: Section) -> list[Strip]:
    return [*section.strips, *section.alongside]


def _scaled(strip: Strip, factor: float) -> Strip:
    return strip._replace(
        at_start=factor * strip.at_start, at_end=factor * strip.at_end, horizontal=factor * strip.horizontal
    )


def _factored(case: Case, factor: float) -> Case:
    """It is not checked again, since ground that has no strength without its surcharge is a failed check."""
    load, surcharges = case.load, []
    if load.surcharge_kind == "variable":
        load = load.model_copy(update={"surcharge": factor * load.surcharge})
    for each in case.surcharges:
        share = factor if each.kind == "variable" else 1.0
        pressure = (
            tuple(share * p for p in each.pressure) if isinstance(each.pressure, tuple) else share * each.pressure
        )
        values: dict[str, Any] = {"pressure": pressure, "horizontal": share * each.horizontal}
        surcharges.append(each.model_copy(update=values))
    return case.model_copy(update={"load": load, "surcharges": tuple(surcharges)})


def _span(part: Strip) -> str:
    ends = [f"{word} x = {place(x)}" for word, x in (("from", part.start), ("up to", part.end)) if isfinite(x)]
    return " ".join(ends)
