"""The figures of the rerun of Ip (2005)."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

_SOURCES = {  # each column's label and colour
    "formula": ("Ip's formula", "0.7"),
    "middle": ("The middle of our bracket, ψ = φ", "C0"),
    "peak": ("Our peak, ψ = 0", "C1"),
}
_TESTS = {
    1: "sand, surface",
    2: "sand, D = B/2",
    3: "sand, D = B",
    4: "weightless, surface",
    5: "weightless, D = B",
    6: "level ground",
    7: "sand, B = 0.5 m",
    8: "sand, B = 1.5 m",
    9: "c = 10 kPa, D = 2B",
    10: "c = 25 kPa, D = B/3",
}


def loads_by_test(cases: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(13, 6.5), layout="constrained")
    panels = figure.subplots(2, 5, sharex=True, sharey=True).ravel()
    for axes, (test, description) in zip(panels, _TESTS.items(), strict=True):
        group = cases[cases["test"] == test]
        for source, (label, colour) in _SOURCES.items():
            axes.plot(group["phi"], group[source] / group["published"], ".", color=colour, markersize=3, label=label)
        axes.set_title(f"Test {test}: {description}", fontsize="medium")
        _ratio_axis(axes)
    figure.supxlabel("φ (°)")
    figure.supylabel("q_u over the published value")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3, markerscale=4)
    return figure


def unsafe_methods(ratios: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(11, 5.5), layout="constrained")
    axes = figure.subplots()
    ratios = ratios.sort_values(["method", "phi"])
    order, methods = pd.factorize(ratios["method"])
    along = _side_by_side(pd.Series(order, ratios.index), 0.7)
    soil = np.select([ratios["c"] == 0, ratios["gamma"] == 0], ["Sand", "Weightless"], "c and γ")
    for colour, name in enumerate(("Sand", "Weightless", "c and γ")):
        for embedded, marker, place in ((False, "o", "surface"), (True, "x", "embedded")):
            chosen = (soil == name) & ((ratios["depth"] > 0) == embedded)
            axes.plot(
                along[chosen],
                ratios["over_upper"][chosen],
                f"C{colour}{marker}",
                markersize=4,
                label=f"{name}, {place}",
            )
    axes.set_xticks(range(len(methods)), methods, rotation=30, ha="right")
    axes.set(xlabel="For each method, φ rises to the right", ylabel="q_u over our upper bound for a free footing")
    axes.set_title("A point above 1 is unsafe", fontsize="medium")
    _ratio_axis(axes)
    figure.legend(loc="outside right upper")
    return figure


def _side_by_side(values: pd.Series, spread: float) -> pd.Series:
    """Equal values moved apart, so that their points do not hide one another."""
    equals = values.groupby(values)
    return values + spread * ((equals.cumcount() + 0.5) / equals.transform("size") - 0.5)


def _ratio_axis(axes: Axes) -> None:
    axes.axhline(1, color="black", linewidth=0.8)
    axes.set_yscale("log")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7)))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.3)
