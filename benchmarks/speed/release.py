"""This checkout's speed over that of an earlier commit, installed beside it and timed turn by turn. For Linux."""

import argparse
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "footing_near_slope.toml"
Tables = dict[str, Any]
Row = dict[str, float]


def near_slope(seed: int) -> Tables:
    """Every second one has no cohesion."""
    draw, sand = random.Random(500 + seed), seed % 2 == 0
    phi, width = draw.uniform(28, 42) if sand else draw.uniform(15, 40), draw.uniform(0.8, 2.5)
    soil = {"phi": phi, "c": 0 if sand else draw.uniform(3, 25), "gamma": draw.uniform(17, 20), "psi": "associated"}
    slope = {"angle": phi * draw.uniform(0.4, 0.8 if sand else 1.1), "height": width * draw.uniform(3, 6)}
    setback, depth = width * draw.uniform(0, 2.5), width * draw.choice([0, 0, draw.uniform(0.2, 1)])
    return {"soil": soil, "slope": slope, "footing": {"width": width, "setback": setback, "depth": depth}}


def with_seam(depth: float) -> Tables:
    soil = {"phi": 28, "c": 15, "gamma": 19, "psi": "associated"}
    layers = [soil | {"thickness": depth}, {"phi": 10, "c": 2, "gamma": 18, "psi": "associated", "thickness": 0.2}]
    return {"soil": soil | {"phi": 34}, "layers": layers, "slope": {"angle": 30, "height": 10}}


_SAND = {"gamma": 19, "psi": "associated"}
# Sand at a free surface, where the lower bound is hard to find.
HARD_SLOPES = {
    "a loaded strip behind a sand slope": {
        "soil": _SAND | {"phi": 35},
        "slope": {"angle": 18, "height": 5},
        "surcharges": [{"start": 6, "end": 12, "pressure": 100}],
    },
    "a sand slope with ru": {"soil": _SAND | {"phi": 40, "ru": 0.35}, "slope": {"angle": 33, "height": 8}},
}


class Installed:
    """A copy of the package in a folder of its own, with a process that runs its jobs."""

    def __init__(self, source: str, stack: ExitStack) -> None:
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        target = str(self.folder / "site")
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", target, source]
        subprocess.run(pip, check=True, capture_output=True)
        self.environment = os.environ | {"PYTHONPATH": target, "NUMBA_CACHE_DIR": str(self.folder / "cache")}
        self._workers: dict[str, subprocess.Popen[str]] = {}
        self._stack = stack

    def job(self, analysis: str, case: Tables, threads: str = "1", **options: Any) -> Row:
        if threads not in self._workers:
            command = [sys.executable, "-P", str(Path(__file__).with_name("jobs.py"))]
            environment = self.environment | {"FOOTSLOPE_THREADS": threads}
            pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
            self._workers[threads] = self._stack.enter_context(subprocess.Popen(command, env=environment, **pipes))
        worker = self._workers[threads]
        assert worker.stdin and worker.stdout
        print(json.dumps({"analysis": analysis, "case": case, "options": options}), file=worker.stdin, flush=True)
        return dict(json.loads(worker.stdout.readline()))

    def command(self, *arguments: str) -> float:
        started, command = time.perf_counter(), [sys.executable, "-m", "footslope", *arguments]
        subprocess.run(command, env=self.environment, cwd=self.folder, capture_output=True, check=True)
        return time.perf_counter() - started


def _half_width(row: Row) -> float:
    return (row["upper"] - row["lower"]) / (row["upper"] + row["lower"])


def _ratios(name: str, pairs: Iterable[tuple[Row, Row]], clock: str = "cpu") -> str:
    old, new = zip(*((a[clock], b[clock]) for a, b in pairs), strict=True)
    ratios = [a / b for a, b in zip(old, new, strict=True)]
    return (
        f"{name}: {statistics.median(ratios):.1f} times as fast, and at least {min(ratios):.1f} "
        f"(medians {statistics.median(old):.2g} s and {statistics.median(new):.2g} s)"
    )


def _warm_up(analysis: str, case: Tables, *copies: Installed) -> None:
    """So that importing the analysis is not timed."""
    for copy in copies:
        copy.job(analysis, case, tolerance=0.2)


def commands(old: Installed, new: Installed) -> Iterator[str]:
    for name, command, runs in (("First solve", "solve", 1), ("Later solve", "solve", 5), ("report", "report", 1)):
        times = [[copy.command(command, str(EXAMPLE)) for copy in (old, new)] for _ in range(runs)]
        before, now = map(statistics.median, zip(*times, strict=True))
        yield f"{name}, whole command: {before / now:.1f} times as fast ({before:.2f} s and {now:.2f} s)"


def brackets(old: Installed, new: Installed) -> Iterator[str]:
    _warm_up("bounds", near_slope(1), old, new)
    new.job("bounds", near_slope(1), "2", tolerance=0.2)
    cases = map(near_slope, range(20))
    rows = [(old.job("bounds", case), new.job("bounds", case), new.job("bounds", case, "2")) for case in cases]
    assert all((one["lower"], one["upper"]) == (two["lower"], two["upper"]) for _, one, two in rows)
    yield _ratios("±1% near slopes, CPU", [(before, one) for before, one, _ in rows])
    yield _ratios("The same, wall time on two cores", [(before, two) for before, _, two in rows], "wall")
    yield f"Peak memory so far: {rows[-1][1]['megabytes']:.0f} MB"


def level(old: Installed, new: Installed) -> Iterator[str]:
    for phi in (30, 40):
        case = {"soil": {"phi": phi, "gamma": 18, "psi": "associated"}, "footing": {"width": 1}}
        pairs = [(old.job("bounds", case), new.job("bounds", case)) for _ in range(3)]
        before, now = pairs[0]
        widths = f"reaching ±{_half_width(before):.2%} and ±{_half_width(now):.2%}"
        yield f"{_ratios(f'Level sand at {phi}°', pairs)}, {widths}"


def tight(old: Installed, new: Installed) -> Iterator[str]:
    rows = [new.job("bounds", near_slope(seed), "2", tolerance=0.0025) for seed in range(20)]
    seconds = [row["wall"] for row in rows]
    yield (
        f"±0.25% near slopes: {sum(_half_width(row) <= 0.0025 for row in rows)} of 20 reached, in a median of "
        f"{statistics.median(seconds):.1f} s and at most {max(seconds):.0f} s, in {rows[-1]['megabytes']:.0f} MB"
    )


def safety(old: Installed, new: Installed) -> Iterator[str]:
    _warm_up("safety", with_seam(4), old, new)
    cases = map(with_seam, (4, 7, 9.5, 10.5, 12))
    yield _ratios("safety with a thin seam", [(old.job("safety", case), new.job("safety", case)) for case in cases])
    bracket = statistics.median(new.job("bounds", near_slope(seed))["cpu"] for seed in range(9))
    for name, case in HARD_SLOPES.items():
        row = new.job("safety", case)
        yield (
            f"safety of {name}: ±{_half_width(row):.2%} in {row['cpu']:.2g} s, "
            f"which is {row['cpu'] / bracket:.1f} times the median bracket near a slope"
        )


def setback(old: Installed, new: Installed) -> Iterator[str]:
    example = tomllib.loads(EXAMPLE.read_text(encoding="utf-8"))
    for name, psi, target in (("ψ = φ", "associated", 300), ("ψ = 0", 0, 240)):
        case = example | {"soil": example["soil"] | {"psi": psi}}
        before, now = (copy.job("setback", case, target=target, method="solve") for copy in (old, new))
        found = f"finding {before['setback']:.2f} m and {now['setback']:.2f} m"
        yield f"{_ratios(f'setback by solve, {name}', [(before, now)])}, {found}"


def peaks(old: Installed, new: Installed) -> Iterator[str]:
    cases = list(map(near_slope, range(10)))
    pairs = [(old.job("solve", case), new.job("solve", case)) for case in cases]
    changes = [now["q_u"] / before["q_u"] - 1 for before, now in pairs]
    yield f"{_ratios('solve, ψ = φ', pairs)}; q_u changes by {min(changes):+.1%} to {max(changes):+.1%}"
    cases = [case | {"soil": case["soil"] | {"psi": 0}} for case in cases]
    rows = [(old.job("solve", case), new.job("solve", case), new.job("solve", case, "2")) for case in cases]
    yield _ratios("solve, ψ = 0", [(before, one) for before, one, _ in rows])
    yield _ratios("The same, wall time on two cores", [(before, two) for before, _, two in rows], "wall")


def main(argv: list[str]) -> int:
    parts = {part.__name__: part for part in (commands, brackets, level, tight, safety, setback, peaks)}
    parser = argparse.ArgumentParser(prog="python -m benchmarks release_speed", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all if left out")
    parser.add_argument("--commit", default="29aef11", help="its dependencies must be installed")
    options = parser.parse_args(argv)
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}")
    with ExitStack() as stack:
        old, new = Installed(f"git+{ROOT.as_uri()}@{options.commit}", stack), Installed(str(ROOT), stack)
        for name in options.parts or parts:
            for line in parts[name](old, new):
                print(line, flush=True)
    return 0
