"""Ip's reduction factors, with those that our own analyses of his cases give."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from analytical import ip2005
from footslope.papers.files import as_printed

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from footslope.case import Case

_COLOURS = {20: "#0072b2", 30: "#009e73", 40: "#e69f00", 45: "#d55e00"}  # by φ
_PANELS = {
    "Rc": ("$R_c$, surface footing", ip2005.r_c),
    "Rc, embedded": ("$R_c$, embedded footing", ip2005.r_c),
    "Rγ": ("$R_γ$", ip2005.r_gamma),
    "Rq": ("$R_q$", ip2005.r_q),
}
_HIGHEST = 1.6  # Rq is a difference of large loads, and a few of its ranges are far wider than this


def checked_table(case: Case | None) -> pd.DataFrame:
    factors = as_printed("ip2005_rerun_factors")
    return factors[factors["phi"].isin(_COLOURS)].reset_index(drop=True)


def draw_checked(figure: Figure, table: pd.DataFrame) -> None:
    from matplotlib.lines import Line2D

    for axes, (factor, (title, formula)) in zip(figure.subplots(2, 2).ravel(), _PANELS.items(), strict=True):
        of_factor = table[table["factor"] == factor]
        for phi, colour in _COLOURS.items():
            beta = np.linspace(0, min(phi, 30), 121)
            axes.plot(beta, formula(phi=phi, beta=beta), color=colour)
            ours = of_factor[of_factor["phi"] == phi]
            axes.vlines(ours["beta"], ours["least"], ours["greatest"], color=colour, linewidth=0.7)
            axes.plot(ours["beta"], ours["middle"], "o", color=colour, markersize=3)
            axes.plot(ours["beta"], ours["peak"], "x", color=colour, markersize=3.5, markeredgewidth=0.7)
        points = of_factor[["middle", "peak"]].to_numpy()
        beyond = int(((points < 0) | (points > _HIGHEST)).sum())
        top = min(_HIGHEST, max(1.05, 1.02 * of_factor[["greatest", "peak"]].max().max()))
        axes.set(title=title + f" ({beyond} outside the frame)" * bool(beyond), xlim=(-0.5, 30.5), ylim=(0, top))
    figure.suptitle("Ip (2005): slope reduction factors, and ours. A point below its curve shows that curve unsafe")
    figure.supxlabel("β, degrees", size="medium")
    handles = [Line2D([], [], color=colour, label=f"Ip, φ = {phi}°") for phi, colour in _COLOURS.items()]
    for marker, label in (("o", "Our brackets"), ("x", "Our peaks, ψ = 0")):
        handles.append(Line2D([], [], color="0.3", marker=marker, markersize=4, linestyle="", label=label))
    figure.legend(handles=handles, loc="outside right center")
