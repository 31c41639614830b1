"""The time to ±5% on four pads, over that of an earlier commit for the example's ±1% bracket. For Linux."""

import argparse
import statistics
import tomllib
from contextlib import ExitStack

from benchmarks.pads.known import independent
from benchmarks.speed.release import EXAMPLE, ROOT, Installed

GREATEST_RATIO = 60
MOST_MEGABYTES = 4000


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks pad_speed", description=__doc__)
    parser.add_argument("--commit", default="29aef11", help="its dependencies must be installed")
    commit = parser.parse_args(argv).commit
    example = tomllib.loads(EXAMPLE.read_text(encoding="utf-8"))
    failures = 0
    with ExitStack() as stack:
        old, new = Installed(f"git+{ROOT.as_uri()}@{commit}", stack), Installed(str(ROOT), stack)
        small = {"soil": {"phi": 20, "c": 1, "gamma": 0}, "footing": {"shape": "square", "width": 1}}
        new.job("bounds", small, "2", tolerance=0.5)  # which compiles
        for known in independent():
            unit = statistics.median(old.job("bounds", example, "2")["wall"] for _ in range(3))
            row = new.job("bounds", known.tables, "2", time_limit=600)
            lower, upper, ratio = row["lower"], row["upper"], row["wall"] / unit
            half_width = (upper - lower) / (upper + lower)
            overlaps = lower <= known.high and known.low <= upper
            passed = overlaps and half_width <= 0.05 and ratio <= GREATEST_RATIO and row["megabytes"] < MOST_MEGABYTES
            failures += not passed
            print(
                f"{'ok  ' if passed else 'FAIL'} {known.name}: {lower:.5g} to {upper:.5g} (±{half_width:.1%}) in "
                f"{row['wall']:.1f} s, which is {ratio:.0f} times {unit:.2f} s; {row['megabytes']:.0f} MB so far",
                flush=True,
            )
    return int(failures > 0)
