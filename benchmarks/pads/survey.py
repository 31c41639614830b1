"""Seeded random pads, with embedment, strata and water: each must have both bounds or be proved unstable."""

import argparse
import math
import random
import time
from functools import partial
from typing import Any

import footslope as fs
from benchmarks.verification import seeded


def random_pad(seed: int) -> fs.Case:
    """None is drawn again, so every one must be accepted."""
    draw = random.Random(70_000 + seed)
    width = draw.uniform(0.8, 3)
    shape = draw.choice(["square", "square", "rectangle", "rectangle", "circle"])
    footing: dict[str, Any] = {
        "shape": shape,
        "width": width,
        "depth": width * draw.choice([0, draw.uniform(0.1, 1), draw.uniform(0.1, 1)]),
        "base": draw.choice(["rough", "rough", "smooth", 0.67]),
        "sides": draw.choice(["smooth", "smooth", "rough"]),
        "restraint": draw.choice(["free", "free", "slides", "fixed"]),
    }
    if shape == "rectangle":
        footing["length"] = width * draw.choice([draw.uniform(0.5, 1), draw.uniform(1, 5)])
    tables: dict[str, Any] = {"soil": _soil(draw), "footing": footing}
    tables["layers"] = [_soil(draw) | {"thickness": width * draw.uniform(0.3, 2)} for _ in range(draw.randint(0, 2))]

    height = 0.0
    if draw.random() < 0.85:
        height, angle = width * draw.uniform(1, 4), draw.uniform(10, 40)
        tables["slope"] = {"angle": angle, "height": height}
        footing["setback"] = width * draw.choice([0, draw.uniform(0, 3), draw.uniform(0, 3)])
        if draw.random() < 0.2:  # on the face, and dug in deep enough for the whole base to bear
            footing["setback"] = -width * draw.uniform(0.5, 1.1)
            footing["depth"] += 0.6 * width * math.tan(math.radians(angle))
    if draw.random() < 0.5:
        tables["water"] = {"depth": draw.uniform(0.5, 1.3) * height + width * draw.uniform(0, 1)}
    load: dict[str, Any] = {}
    for key, chance, most in (("surcharge", 0.25, 20), ("kh", 0.2, 0.12), ("eccentricity", 0.25, width / 6)):
        if draw.random() < chance:
            load[key] = draw.uniform(0, most)
    if "eccentricity" in load:
        footing["restraint"] = "free"
    if footing["base"] != "smooth" and footing["restraint"] != "fixed" and draw.random() < 0.25:
        load["inclination"] = draw.uniform(-8, 8)
    return fs.Case(**tables, load=fs.Load(**load))


def _soil(draw: random.Random) -> dict[str, float]:
    kind, gamma = draw.random(), draw.uniform(16, 20)
    weights = {"gamma": gamma, "gamma_sat": gamma + 2}
    if kind < 0.25:
        return weights | {"phi": 0.0, "c": draw.uniform(30, 120)}
    if kind < 0.5:
        return weights | {"phi": draw.uniform(30, 42), "c": 0.0}
    return weights | {"phi": draw.uniform(18, 38), "c": draw.uniform(2, 30)}


def _measure(seed: int, tolerance: float, time_limit: float) -> dict[str, Any]:
    case, started = random_pad(seed), time.process_time()
    found = fs.bounds(case, tolerance=tolerance, time_limit=time_limit)
    assert case.footing
    row = {
        "seed": seed,
        "shape": case.footing.shape,
        "status": found.status,
        "lower": found.lower,
        "upper": found.upper,
    }
    return row | {"elements": found.elements, "cpu_seconds": time.process_time() - started}


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks pad_survey", description=__doc__)
    seeded.add_options(parser)
    parser.set_defaults(count=30)
    parser.add_argument("--tolerance", type=float, default=0.5, help="the default stops at about the first bracket")
    parser.add_argument("--time-limit", type=float, default=300)
    options = parser.parse_args(argv)
    table = seeded.run(
        "pad_survey", partial(_measure, tolerance=options.tolerance, time_limit=options.time_limit), options
    )
    half_widths = (table["upper"] - table["lower"]) / (table["upper"] + table["lower"])
    print(table["status"].value_counts().to_string())
    print(f"Half-width: median {half_widths.median():.0%}, from {half_widths.min():.0%} to {half_widths.max():.0%}")
    return int((table["status"] == "not_converged").any() or (half_widths < 0).any())
