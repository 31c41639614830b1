"""The rows of the verification table, by group."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, pairwise

import footslope as fs
from benchmarks.verification import exact, reinforced
from fem.plastic.loading import push_to_failure
from footslope.analyses.solve.pilot import QUALITIES, pilot
from footslope.model.overburden import overburden


@dataclass(frozen=True)
class Row:
    name: str
    reference: str
    found: str
    error: str
    allowed: str
    passed: bool


def _near(name: str, found: float | None, reference: float, below: float, above: float | None = None) -> Row:
    above = below if above is None else above
    error = math.nan if found is None else found / reference - 1
    allowed = f"±{100 * below:g}%" if above == below else f"under {above:+.0%}" if below >= 1 else f"over {-below:+.0%}"
    return Row(name, f"{reference:.5g}", f"{found or math.nan:.5g}", f"{error:+.2%}", allowed, -below <= error <= above)


def _peak(case: fs.Case, quality: str = "normal") -> float:
    return fs.solve(case, quality=quality).q_u or math.nan


def _in_bracket(name: str, q_u: float, lower: float, upper: float) -> Row:
    error = f"{q_u / min(max(q_u, lower), upper) - 1:+.2%}"
    return Row(name, f"{lower:.5g}–{upper:.5g}", f"{q_u:.5g}", error, "−1% to +3%", 0.99 * lower <= q_u <= 1.03 * upper)


def _ends(bounds: fs.Bracket | fs.Safety) -> tuple[float, float]:
    return bounds.lower or math.nan, bounds.upper or math.nan


def _middle(case: fs.Case) -> float:
    return sum(_ends(fs.bounds(case))) / 2


def _overlaps(name: str, case: fs.Case, low: float, high: float, tolerance: float) -> Row:
    """Whether the bracket on every mesh reaches the range from low to high."""
    bracket = fs.bounds(case, tolerance=tolerance)
    lower, upper = _ends(bracket)
    holds = all((step.lower or 0) <= high and (step.upper or math.inf) >= low for step in bracket.history)
    width = (upper - lower) / (upper + lower)
    reference = f"{low:.5g}–{high:.5g}" if high > 1.002 * low else f"{(low + high) / 2:.5g}"
    return Row(
        name,
        reference,
        f"{lower:.5g}–{upper:.5g}",
        f"±{width:.2%}",
        f"holds it, ±{tolerance:.0%}",
        holds and width <= tolerance,
    )


def peaks() -> Iterator[Row]:
    sand = (20, 30, 40)
    for known, allowed in (
        (exact.nc(), 0.01),
        (exact.nq(), 0.015),
        (exact.ngamma(sand), 0.03),
        (exact.crests(), 0.015),
    ):
        for name, case, answer in known:
            yield _near(name, _peak(case), answer, allowed)
    for name, case, answer in (*exact.nc(), *exact.nq(), *exact.ngamma(sand)):
        yield _near(f"{name}, fine", _peak(case, "fine"), answer, 0.002)
    for name, case, lower, upper in exact.slope_brackets():
        yield _in_bracket(name, _peak(case), lower, upper)


def reinforced_peaks() -> Iterator[Row]:
    name, case, answer = reinforced.half_rough()
    yield _near(name, _peak(case), answer, 0.03)
    for name, case, lower, upper in reinforced.independent():
        yield _in_bracket(name, _peak(case), lower, upper)
    for name, case in reinforced.our_own():
        lower, upper = _ends(fs.bounds(case))
        yield _in_bracket(name, _peak(case), lower, upper)
        yield _near(f"{name}: ψ = 0, against the upper bound", _peak(case.with_values({"soil.psi": 0})), upper, 1, 0.02)


def no_dilation() -> Iterator[Row]:
    level = list(exact.ngamma((20, 30, 35, 40, 45)))
    slopes = [(name, case, lower) for name, case, lower, _ in exact.slope_brackets() if case.soil and case.soil.phi]
    for name, associated, answer in level + slopes:
        case = associated.with_values({"soil.psi": 0})
        q_u = _peak(case)
        yield _near(f"{name}: against ψ = φ", q_u, answer, 1, 0.03)
        if case.soil and case.soil.phi <= 35:
            plan = pilot(case, QUALITIES["normal"], lambda stage: None)
            halved = push_to_failure(
                plan.problem,
                expected=plan.expected,
                at_least=plan.floor,
                resting_pressure=overburden(plan.search.section),
                step_size=0.5,
            )
            yield _near(f"{name}: steps halved", halved.q_u, q_u, 0.03)


def brackets() -> Iterator[Row]:
    sand = chain(exact.ngamma(tuple(exact.NGAMMA_ROUGH)), exact.ngamma(tuple(exact.NGAMMA_SMOOTH), "smooth"))
    for known, tolerance, rounding in ((chain(exact.nc(), exact.nq(), exact.crests()), 0.02, 1e-6), (sand, 0.05, 4e-4)):
        for name, case, answer in known:
            yield _overlaps(name, case, answer * (1 - rounding), answer * (1 + rounding), tolerance)
    for name, case, lower, upper in exact.slope_brackets():
        yield _overlaps(name, case, lower, upper, 0.01)


def reinforced_brackets() -> Iterator[Row]:
    for name, case, lower, upper in reinforced.independent():
        yield _overlaps(name, case, lower, upper, 0.01)
    name, case, answer = reinforced.half_rough()
    yield _overlaps(name, case, answer * (1 - 4e-4), answer * (1 + 4e-4), 0.01)
    # The prototype's brackets for the same slopes with no reinforcement.
    yield _overlaps("Sheets with no strength", reinforced.with_sheets(3, strength=0), 200.39, 202.09, 0.01)
    yield _overlaps("Nails with no strength", reinforced.with_nails(3, strength=0), 123.33, 123.58, 0.01)
    for name, case, answer in chain(reinforced.block_on_clay(), reinforced.smooth_walls()):
        lower, upper = _ends(fs.safety(case))
        width = (upper - lower) / (upper + lower)
        passed = lower <= answer <= upper and width <= 0.01
        yield Row(name, f"{answer:.5g}", f"{lower:.5g}–{upper:.5g}", f"±{width:.2%}", "holds it, ±1%", passed)
    for build, key, values in (
        (reinforced.with_sheets, "strength", (3, 30, 300)),
        (reinforced.with_sheets, "interaction", (0.2, 0.6, 1)),
        (reinforced.with_nails, "bond", (2.5, 25, 250)),
    ):
        ends = {value: _ends(fs.bounds(build(3, **{key: value}), tolerance=0.02)) for value in values}
        for less, more in pairwise(values):
            name = f"Upper bound with {key} {more:g}, against the lower with {less:g}"
            yield _near(name, ends[more][1], ends[less][0], 0, math.inf)


def close_sheets() -> Iterator[Row]:
    """What sheets add tends to Michalowski's value from below, about in proportion to their spacing."""
    added = []
    for spacing in (0.2, 0.1, 0.05):
        case, bare, smeared = reinforced.close_sheets(spacing)
        added.append(sum(_ends(fs.bounds(case, time_limit=600))) / 2 - bare)
        yield _near(f"What sheets {spacing}B apart add", added[-1], smeared, 1, 0)
    yield _near("The last two, carried on to no spacing", 2 * added[-1] - added[-2], smeared, 0.05)


def sites() -> Iterator[Row]:
    for name, case, answer in chain(exact.inclined(), exact.rising_strength()):
        yield _near(f"{name}: peak", _peak(case), answer, 0.02)
        yield _near(f"{name}: middle of bounds", _middle(case), answer, 0.02)
    for name, case, answer in exact.circles():
        yield _near(f"{name}, fine", _peak(case, "fine"), answer, 0.05)
    ring = exact.case(0, c=1, footing={"shape": "ring", "width": 100, "inner_width": 98})
    yield _near("Thin ring against the strip", _peak(ring), 2 + math.pi, 0.02)
    thicker = exact.GAMMA / 2 * exact.NGAMMA_ROUGH[30]
    for depth in (0.4, 0.25):
        q_u = _peak(exact.case(30, gamma=exact.GAMMA, domain_depth=depth))
        yield _near(f"Sand {depth}B deep against deeper sand", q_u, thicker, 0, math.inf)
        thicker = q_u
    for eccentricity in (1 / 6, 1 / 3):
        upper = fs.bounds(exact.case(0, c=1, load_eccentricity=eccentricity)).upper
        yield _near(
            f"Upper bound against Meyerhof, e/B = {eccentricity:.2f}",
            upper,
            (2 + math.pi) * (1 - 2 * eccentricity),
            0,
            math.inf,
        )


def invariants() -> Iterator[Row]:
    soil = {"phi": 30, "c": 5, "gamma": 20, "psi": "associated"}
    dry = exact.case(30, 5, 20, slope={"angle": 25, "height": 4}, footing_setback=1)
    drowned = dry.with_values({"water.depth": -2, "water.ponded": True})
    leaning = exact.case(30, 5, 20, load={"inclination": 10, "eccentricity": 1 / 6})
    mirrored = leaning.with_values({"load.inclination": -10, "load.eccentricity": -1 / 6})
    pairs = (
        ("Two equal layers against one", dry.with_values({"layers": [soil | {"thickness": 0.7}]}), dry, 0),
        ("Submerged, net, against buoyant", drowned, dry.with_values({"soil.gamma": 20 - 9.81}), 2 * 9.81),
        ("Mirrored loads", mirrored, leaning, 0),
    )
    for name, case, twin, water in pairs:
        for engine, analyse in (("peak", _peak), ("middle of bounds", _middle)):
            yield _near(f"{name}: {engine}", analyse(case) - water, analyse(twin), 0.01)


def safety() -> Iterator[Row]:
    for name, case, answer in exact.slopes():
        yield _near(name, fs.safety(case).factor, answer, 0.02 if case.load.kh else 0.03)


GROUPS: dict[str, Callable[[], Iterator[Row]]] = {
    group.__name__: group
    for group in (
        peaks,
        reinforced_peaks,
        no_dilation,
        brackets,
        reinforced_brackets,
        close_sheets,
        sites,
        invariants,
        safety,
    )
}
