"""The search for the least setback, whatever gives the capacity, and its answer."""

import math
from collections.abc import Callable
from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import Any, Literal

from footslope.analyses.finding import Finding, Row
from footslope.wording import Q_U_MEANING, number

Status = Literal["found", "unreachable", "unstable", "not_converged"]
CapacityAt = Callable[[float], float]  # q_u at a setback

# Finite-element values from different meshes scatter, so one this near the level-ground value counts as equal to it.
NEARLY_LEVEL = 0.98
COLUMNS = ("setback", "clear_setback", "level_q_u")  # in a study


@dataclass(frozen=True, kw_only=True, repr=False)
class Setback(Finding):
    """Lengths are in m, from the crest to the footing's nearer edge; pressures are in kPa."""

    status: Status
    method: str
    target: float
    setback: float | None = None
    """The least setback beyond which every position carries the target."""
    clear_setback: float | None = None
    """The setback from which the slope no longer matters."""
    level_q_u: float | None = None
    message: str
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return "\n".join([self.message, Q_U_MEANING, *(f"Warning: {warning}" for warning in self.warnings)])

    def answered(self) -> bool:
        return self.status == "found"

    def verdict(self) -> str:
        return self.message

    def record(self) -> dict[str, Any]:
        return asdict(self)

    def row(self) -> Row:
        words = {"status": self.status, "message": "" if self.answered() else self.message}
        return words | {name: getattr(self, name) for name in COLUMNS}


def least_setback(
    capacity: CapacityAt, required: float, positions: list[float], step: float, survey: CapacityAt | None = None
) -> float:
    """Narrow down the last gap in which the capacity climbs past `required`; the last position must carry it.

    Capacity can dip on the way back from the crest, so the search starts from the far end. At the `positions`
    themselves, `survey` may stand in for it: that has only to lie on the same side of `required`.
    """
    survey = survey or capacity
    for far, near in pairwise(sorted(positions, reverse=True)):
        if survey(near) < required:
            return _narrowed(capacity, required, (near, survey(near)), (far, survey(far)), step)
    return min(positions)


def _narrowed(
    capacity: CapacityAt, required: float, short: tuple[float, float], enough: tuple[float, float], step: float
) -> float:
    """From a setback that falls `short` and one that carries `enough`, each with its capacity, by interpolation."""
    (near, at_near), (far, at_far) = short, enough
    gaps = [math.inf, math.inf]
    while (gap := far - near) > step:
        if gap > gaps[-2] / 2 or at_far < required:  # interpolation is slow at a jump
            trial = (near + far) / 2
        else:
            trial = near + gap * (required - at_near) / (at_far - at_near)
            # Close to either end, a trial that is just under a step from it is likely to be the last.
            margin = min(0.99 * step, gap / 2)
            trial = min(max(trial, near + margin), far - margin)
        gaps.append(gap)
        if (value := capacity(trial)) < required:
            near, at_near = trial, value
        else:
            far, at_far = trial, value
    return far


def title_of(method: str) -> str:
    return {"ip2005": "Ip's model", "solve": "finite elements"}.get(method, method)


def answered(
    method: str,
    target: float,
    least: float | None,
    clear: float,
    level: float,
    warnings: tuple[str, ...],
    clear_by: str = "",
) -> Setback:
    if least is None:
        verdict = f"No setback carries {target:g} kPa: widen or deepen the footing."
    elif least == 0:
        verdict = f"No setback is needed: every position from the crest back carries {target:g} kPa."
    else:
        verdict = f"A setback of {number(least, 3, math.ceil)} m or more carries {target:g} kPa."
    stops = f"the slope stops mattering at {number(clear, 3, math.ceil)} m"
    carries = f"level ground carries {number(level)} kPa"
    title = title_of(method)
    reach = f"By {clear_by}, {stops}. By {title}, {carries}." if clear_by else f"By {title}, {stops}, and {carries}."
    return Setback(
        status="unreachable" if least is None else "found",
        method=method,
        target=target,
        setback=least,
        clear_setback=clear,
        level_q_u=level,
        message=f"{verdict} {reach} No factor of safety is included.",
        warnings=warnings,
    )
