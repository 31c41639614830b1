"""How much a slope takes from a pad, beside what it takes from a strip and Ip's (2005) factor."""

import argparse
from collections.abc import Iterator
from functools import cache, partial
from itertools import product
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

import footslope as fs
from analytical import OutOfRange, ip2005
from benchmarks.verification.seeded import RESULTS

TABLE = RESULTS / "pad_reduction.csv"
FIGURE = Path(__file__).parents[2] / "docs" / "figures" / "pad_reduction.png"
WIDTH, HEIGHT, GAMMA = 1.0, 4.0, 20.0
# φ, c and the half-width to reach. The more friction and the less cohesion, the more slowly a bracket closes.
SOILS = [(0, 50, 0.04), (20, 10, 0.07), (30, 10, 0.1), (35, 0, 0.22)]
ANGLES, SETBACKS, LENGTHS = (15, 30), (0, 0.5, 1.5), (1, 3)
KEYS = ["phi", "c", "angle", "setback", "length"]
STRIP_TOLERANCE, TIME_LIMIT = 0.02, 90


@cache
def _bracket(
    phi: float, c: float, angle: float, setback: float, length: float | None, tolerance: float
) -> tuple[float, float]:
    """Of a rough, free footing on the surface: a strip if it has no length."""
    footing = fs.Footing(shape="rectangle" if length else "strip", width=WIDTH, length=length, setback=setback)
    soil = fs.Soil(phi=phi, c=c, gamma=GAMMA, psi="associated")
    case = fs.Case(soil=soil, footing=footing, slope=fs.Slope(angle=angle, height=HEIGHT if angle else None))
    found = fs.bounds(case, tolerance=tolerance, time_limit=TIME_LIMIT)
    return found.lower or float("nan"), found.upper or float("nan")


def _rows(done: set[tuple[float, ...]]) -> Iterator[dict[str, float]]:
    for length, (phi, c, tolerance), angle, setback in product(LENGTHS, SOILS, ANGLES, SETBACKS):
        if (phi, c, angle, setback, length) in done:
            continue
        row: dict[str, float] = dict(zip(KEYS, (phi, c, angle, setback, length), strict=True))
        for name, size in (("pad", (length, tolerance)), ("strip", (None, STRIP_TOLERANCE))):
            row[f"{name}_lower"], row[f"{name}_upper"] = _bracket(phi, c, angle, setback, *size)
            row[f"level_{name}_lower"], row[f"level_{name}_upper"] = _bracket(phi, c, 0, 0, *size)
        yield row | {"ip": _ips_reduction(phi, c, angle, setback)}


def _ips_reduction(phi: float, c: float, angle: float, setback: float) -> float:
    """There is none where the slope is steeper than a φ above 0."""
    capacity = partial(ip2005.capacity, phi=phi, c=c, gamma=GAMMA, width=WIDTH, setback=setback)
    try:
        return float(capacity(angle=angle) / capacity(angle=0))
    except OutOfRange:
        return float("nan")


def reductions(table: pd.DataFrame) -> pd.DataFrame:
    """Each load over its own on level ground: from the middles of the brackets, and its least and its most."""
    table = table.copy()
    for name in ("pad", "strip"):
        lower, upper, level_lower, level_upper = (
            table[f"{ground}{name}_{bound}"] for ground in ("", "level_") for bound in ("lower", "upper")
        )
        table[name] = (lower + upper) / (level_lower + level_upper)
        table[f"{name}_least"], table[f"{name}_most"] = lower / level_upper, upper / level_lower
    return table


def figure(table: pd.DataFrame) -> Figure:
    drawn = Figure(figsize=(10, 5.2), layout="constrained")
    panels = drawn.subplots(1, 2, sharey=True)
    for axes, column, label in zip(
        panels, ("strip", "ip"), ("A strip's factor, by bounds", "Ip's factor"), strict=True
    ):
        axes.axline((0, 0), slope=1, color="0.4", linewidth=0.8)
        for number, (phi, c, _) in enumerate(SOILS):
            for length, marker in zip(LENGTHS, "sD", strict=True):
                rows = table[(table["phi"] == phi) & (table["length"] == length)]
                axes.vlines(
                    rows[column], rows["pad_least"], rows["pad_most"], color=f"C{number}", linewidth=0.7, alpha=0.4
                )
                name = f"φ = {phi}°, c/γB = {c / GAMMA / WIDTH:g}, L/B = {length}"
                fill = f"C{number}" if length == LENGTHS[0] else "white"
                axes.plot(
                    rows[column],
                    rows["pad"],
                    marker,
                    color=f"C{number}",
                    markerfacecolor=fill,
                    markersize=5,
                    label=name,
                )
        axes.set(xlabel=label, xlim=(0, 1.1), ylim=(0, 1.1), aspect="equal")
        axes.text(0.97, 0.03, "Below the line, it is\nunsafe for the pad", ha="right", transform=axes.transAxes)
    panels[0].set_ylabel("The pad's reduction factor, with its rigorous range")
    drawn.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, fontsize="small")
    return drawn


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks pad_reduction", description=__doc__)
    parser.add_argument("--afresh", action="store_true", help="run the cases that the table already has too")
    kept = TABLE.exists() and not parser.parse_args(argv).afresh
    rows = pd.read_csv(TABLE).to_dict("records") if kept else []
    for row in _rows({tuple(row[key] for key in KEYS) for row in rows}):
        print(*(f"{key} {value:.4g}" for key, value in row.items()), flush=True)
        rows.append(row)
        pd.DataFrame(rows).to_csv(TABLE, index=False, float_format="%.5g")

    table = reductions(pd.DataFrame(rows))
    figure(table).savefig(FIGURE, dpi=110)
    for name, least, most in (("strip", "strip_least", "strip_most"), ("ip", "ip", "ip")):
        gain = (table["pad"] / table[name]).groupby([table["phi"], table["length"]]).agg(["min", "median", "max"])
        safe, unsafe = (table["pad_least"] >= table[most]).sum(), (table["pad_most"] < table[least]).sum()
        print(f"The pad's factor over that of {name}:", gain.to_string(float_format="{:.2f}".format), sep="\n")
        print(f"Of {table[name].count()} cases, that factor is proved safe in {safe}, and unsafe in {unsafe}.")
    return int(table["pad"].isna().any())
