"""Load tests of pads on sand beside our brackets. Nothing was tuned to them, and they are no gate."""

import argparse
from functools import cache

import pandas as pd

import footslope as fs
from benchmarks.verification.outside import MEASURED
from benchmarks.verification.seeded import RESULTS

WIDTH, LONGEST = 0.5, 1.0  # m. All the tests of this width, and of no greater length, are taken


@cache
def _bracket(length: float, depth: float, phi: float, tolerance: float, time_limit: float) -> tuple[float, float]:
    """For a unit weight of 1: with no cohesion, q_u is in proportion to it. The base is rough and the sides smooth."""
    footing = fs.Footing(shape="rectangle", width=WIDTH, length=length, depth=depth)
    case = fs.Case(soil=fs.Soil(phi=phi, gamma=1, psi="associated"), footing=footing)
    found = fs.bounds(case, tolerance=tolerance, time_limit=time_limit)
    print(f"L = {length}, D = {depth}, φ = {phi}: {found.verdict()}", flush=True)
    return found.lower or float("nan"), found.upper or float("nan")


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks pad_loads", description=__doc__)
    parser.add_argument("--tolerance", type=float, default=0.1)
    parser.add_argument("--time-limit", type=float, default=60)
    options = parser.parse_args(argv)
    tests = pd.read_csv(MEASURED).query("width_m == @WIDTH and length_m <= @LONGEST")
    pads = tests[["length_m", "depth_m", "phi_deg"]].to_numpy().tolist()
    factors = pd.DataFrame([_bracket(*pad, options.tolerance, options.time_limit) for pad in pads], tests.index)
    tests[["lower", "upper"]] = factors.mul(tests["effective_gamma_kN_m3"], axis=0)
    tests.to_csv(RESULTS / "pad_loads.csv", index=False, float_format="%.4g")
    print(tests.to_string(index=False, float_format="{:.4g}".format))
    ratios = tests[["lower", "upper"]].div(tests["q_u_kPa"], axis=0)
    print(
        "Over the measured load:",
        ratios.agg(["min", "median", "max"]).to_string(float_format="{:.2f}".format),
        sep="\n",
    )
    return int(ratios.isna().any(axis=None))
