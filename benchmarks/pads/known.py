"""Pads whose loads are known exactly, or from independent brackets. Each of our brackets must hold or overlap them."""

import argparse
import math
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

import footslope as fs
from analytical import prandtl


class Known(NamedTuple):
    name: str
    tables: dict[str, Any]
    low: float  # kPa. It equals `high` if the load is exact
    high: float
    tolerance: float = 0.05


def _boxed(
    name: str, soil: tuple[float, ...], slope: tuple[float, ...], box: tuple[float, float], *known: float
) -> Known:
    """A bonded square of side 1 m. `box` is from it to the walls, and from it down to the base."""
    (phi, c, gamma), (clearance, depth), (low, high) = soil, box, known
    tables: dict[str, Any] = {"soil": {"phi": phi, "c": c, "gamma": gamma, "psi": "associated"}}
    angle, height, setback = slope or (0, 0, 0)
    if slope:
        tables["slope"] = {"angle": angle, "height": height}
    tables["footing"] = {"shape": "square", "width": 1, "setback": setback, "tension": True}
    sides = {"left": clearance - setback, "right": setback + 1 + clearance}
    return Known(name, tables | {"domain": sides | {"depth": depth, "length": 1 + 2 * clearance}}, low, high)


def independent() -> Iterator[Known]:
    """From a separate prototype of three-dimensional limit analysis."""
    yield _boxed("Level clay", (0, 1, 0), (), (3, 2), 5.704, 5.756)
    yield _boxed("Level sand", (30, 0, 18), (), (4, 2.5), 123.4, 132.1)
    yield _boxed("Slope, φ = 30°, c = 10", (30, 10, 18), (30, 3, 1), (8, 5), 646, 707)
    yield _boxed("Clay slope", (0, 50, 18), (45, 3, 0), (5, 4.5), 221.5, 226.8)


def _weightless(phi: float, **footing: Any) -> dict[str, Any]:
    return {"soil": {"phi": phi, "c": 1, "gamma": 0, "psi": "associated"}, "footing": {"width": 1, **footing}}


def slices() -> Iterator[Known]:
    for phi in (0, 30):
        tables, exact = _weightless(phi, shape="square") | {"domain": {"length": 1}}, float(prandtl.n_c(phi))
        yield Known(f"Nc of a slice, φ = {phi}°", tables, exact, exact, 0.02)


def circles() -> Iterator[Known]:
    """Martin's values by characteristics. The two for clay are quoted from memory, to three figures."""
    for base, nc in (("smooth", 5.69), ("rough", 6.05)):
        yield Known(f"Nc of a {base} circle", _weightless(0, shape="circle", base=base), nc - 0.005, nc + 0.005, 0.01)
    for phi, n_gamma, tolerance in ((30, 15.54, 0.05), (35, 41.97, 0.1), (40, 124.10, 0.1)):
        tables = {"soil": {"phi": phi, "gamma": 2, "psi": "associated"}, "footing": {"shape": "circle", "width": 1}}
        yield Known(f"Nγ of a rough circle, φ = {phi}°", tables, n_gamma, n_gamma, tolerance)


def rectangles() -> Iterator[Known]:
    """Between the strip's, and that times Skempton's shape factor 1 + 0.2 B/L, which is generous."""
    for length in (3, 10, 30):
        strip, tables = 2 + math.pi, _weightless(0, shape="rectangle", length=length)
        yield Known(f"Nc of a rectangle, L = {length} B", tables, strip, strip * (1 + 0.2 / length), 0.03)


GROUPS = {group.__name__: group for group in (independent, slices, circles, rectangles)}


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks pads", description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join(GROUPS)}; all if left out")
    names = parser.parse_args(argv).groups or GROUPS
    if unknown := set(names) - set(GROUPS):
        parser.error(f"no such group: {', '.join(unknown)}")
    failures = 0
    for known in (known for name in names for known in GROUPS[name]()):
        started = time.process_time()
        found = fs.bounds(fs.Case(**known.tables), tolerance=known.tolerance, time_limit=600)
        passed = (
            found.lower is not None
            and found.upper is not None
            and found.lower <= known.high
            and known.low <= found.upper
        )
        failures += not passed
        print(
            f"{'ok  ' if passed else 'FAIL'} {known.name}: {known.low:.5g} to {known.high:.5g};",
            f"ours {found.range_words()} on {found.elements} tetrahedra, in {time.process_time() - started:.0f} s",
            flush=True,
        )
    return int(failures > 0)
