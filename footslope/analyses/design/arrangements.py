"""Every way that the actions can be factored, and the few of those that can govern.

By the lower-bound theorem, the loads (V, H, M) that a footing carries form a convex set. So if it carries the corners
of the hull of all the arrangements, it carries them all, and of those on one line through the origin only the lightest
and the heaviest matter.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from footslope.analyses.design.situations import Situation
from footslope.case import Action
from footslope.keys.actions import Resultant, summed

_ROUND_OFF = 1e-9


class Arrangement(NamedTuple):
    factors: dict[str, float]  # by the name of each action
    load: Resultant


class Line(NamedTuple):
    """The arrangements that have one inclination and one eccentricity."""

    lightest: Arrangement
    heaviest: Arrangement


def arrangements_of(situation: Situation) -> list[Arrangement]:
    """Each action as favourable and as unfavourable, and each variable one as leading. The heaviest come first."""
    actions = situation.actions
    variable = [name for name, action in actions.items() if action.kind == "variable"]
    all_factors: dict[tuple[float, ...], None] = {}
    for leading in variable or [""]:
        choices = [_choices(action, situation, leads=name == leading) for name, action in actions.items()]
        all_factors |= dict.fromkeys(product(*choices))
    found = [
        Arrangement(dict(zip(actions, factors, strict=True)), summed(zip(factors, actions.values(), strict=True)))
        for factors in all_factors
    ]
    return sorted((each for each in found if any(each.load)), key=lambda each: -each.load.V)


def _choices(action: Action, situation: Situation, leads: bool) -> tuple[float, float]:
    """Its factor where it harms, and where it helps."""
    combination = situation.combination
    if action.kind == "permanent":
        return combination.permanent, combination.favourable
    if action.kind == "seismic":
        return 1.0, 0.0
    share = action.seismic_factor if situation.seismic else None if leads else action.combination_factor
    return round(combination.variable * (1.0 if share is None else share), 12), 0.0


def lines_of(arrangements: list[Arrangement]) -> list[Line]:
    """Those that can govern the bearing, of arrangements that all press downwards."""
    lines: dict[tuple[float, float], Line] = {}
    for each in _corners(arrangements):
        direction = round(each.load.inclination, 9), round(each.load.eccentricity, 9)
        both = [*lines.get(direction, ()), each]
        lines[direction] = Line(min(both, key=lambda a: a.load.V), max(both, key=lambda a: a.load.V))
    return list(lines.values())


def _corners(arrangements: list[Arrangement]) -> Iterator[Arrangement]:
    """Of the convex hull of their loads."""
    from scipy.spatial import ConvexHull, QhullError

    if not arrangements:
        return
    loads = np.array([each.load for each in arrangements])
    spread = (loads - loads.mean(axis=0)) / np.abs(loads).max()
    # The loads often lie in a plane or on a line, and the hull is then found there.
    _, sizes, axes = np.linalg.svd(spread, full_matrices=False)
    points = spread @ axes[sizes > _ROUND_OFF].T
    if points.shape[1] < 2:
        along = points.sum(axis=1)
        corners = {int(along.argmin()), int(along.argmax())}
    else:
        try:
            corners = set(ConvexHull(points).vertices.tolist())
        except QhullError:
            corners = set(range(len(arrangements)))
    yield from (arrangements[index] for index in sorted(corners))


def sum_words(symbol: str, arrangement: Arrangement, situation: Situation) -> str:
    """How V, H or M adds up, as in "V = 1.35 × 300 + 1.5 × 100 = 555 kN/m"."""
    sizes = {name: getattr(action, symbol) for name, action in situation.actions.items()}
    terms = [f"{arrangement.factors[name]:.4g} × {size:.5g}" for name, size in sizes.items() if size]
    unit = situation.footing.force_unit.replace("kN", "kNm" if symbol == "M" else "kN")
    total = f"{getattr(arrangement.load, symbol):.5g} {unit}"
    return f"{symbol} = {' + '.join(terms)} = {total}" if terms else f"{symbol} = 0"
