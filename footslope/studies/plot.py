"""A result of a study against one of its inputs."""

import textwrap
from itertools import cycle
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from footslope.files import replacing
from footslope.formulas.methods import METHODS
from footslope.keys.quantities import COORDINATES
from footslope.readers.units import unit_of

COLOURS = [*colormaps["tab20"](range(0, 20, 2)), *colormaps["tab20"](range(1, 20, 2))]
MARKERS, _DASHES = "os^vDx+*PX<>p", ("-", "--", ":", "-.")


def draw(
    runs: pd.DataFrame,
    inputs: list[str],
    x: str,
    results: list[str],
    quantity: str | None = None,
    coordinates: str = "m",
) -> Figure:
    """A colour for each combination of the other inputs, or bare points if there are too many to tell apart.

    Each result has its own marker. `quantity` is what they measure, where their names do not say, and
    `coordinates` the unit of the case's own.
    """
    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    data = runs.assign(**{name: pd.to_numeric(runs[name], errors="coerce").astype(float) for name in results})
    along = pd.to_numeric(runs[x], errors="coerce").astype(float)
    numeric = along.count() == runs[x].count() and runs[x].dtype != bool
    data = data.assign(**{x: along}).sort_values(x) if numeric else data.assign(**{x: runs[x].map(literal)})
    names = _combinations(runs, [key for key in inputs if key != x])
    joined = names.nunique() <= len(COLOURS)
    groups = {name: data[names[data.index] == name] for name in names.unique()} if joined else {"": data}
    styles: dict[str, dict[str, Any]] = {
        result: {"marker": marker, "markersize": 4, "linestyle": dashes if joined and numeric else ""}
        for result, marker, dashes in zip(filter(data.count().get, results), cycle(MARKERS), cycle(_DASHES))
    }
    legend: list[Artist] = []
    for (name, group), colour in zip(groups.items(), COLOURS, strict=False):
        for (result, style), own in zip(styles.items(), cycle(COLOURS)):
            axes.plot(group[x], group[result], color=colour if len(groups) > 1 else own, label=literal(result), **style)
        if len(groups) > 1:
            legend.append(Patch(color=colour, label=literal(name)))
    if len(results) > 1:
        greys = [Line2D([], [], color="0.3", label=result, **style) for result, style in styles.items()]
        legend += greys if len(groups) > 1 else axes.lines
    if legend:
        figure.legend(handles=legend, loc="outside right upper", fontsize="small")
    axes.set(xlabel=_label(x, coordinates), ylabel=quantity or _label(results[0], coordinates))
    axes.grid(alpha=0.3)
    shown = [each for each in METHODS if each.warning and any(name.endswith(each.name) for name in styles)]
    if shown:
        cautions = (textwrap.fill(f"{each.name}: {each.warning}.", 130) for each in shown)
        figure.supxlabel("\n".join(cautions), fontsize="x-small")
    if missing := int((data[results].isna().all(axis=1) | data[x].isna()).sum()):
        axes.set_title(f"{missing} of {len(data)} cases have no value and are not shown", fontsize="medium")
    return figure


def _combinations(runs: pd.DataFrame, keys: list[str]) -> pd.Series:
    """For each case, the values of those keys that vary, as text."""

    def spelt(value: object) -> str:
        """A key that is left out, as the length of a strip is, has no number."""
        return "none" if pd.isna(value) is True else f"{value:g}" if isinstance(value, float) else str(value)

    columns = [[f"{key} = {spelt(value)}" for value in runs[key]] for key in keys]
    varied = [column for column in columns if len(set(column)) > 1]
    return pd.Series([", ".join(parts) for parts in zip(*varied, strict=True)] or "", runs.index)


def write_plot(figure: Figure, path: Path) -> None:
    with replacing(path) as draft:
        figure.savefig(draft, dpi=150)


def _label(column: str, coordinates: str) -> str:
    unit = "kPa" if column.startswith(("q_u", "level_q_u")) else "m" if column == "settlement" else unit_of(column)
    if column.rpartition(".")[2] in COORDINATES.get(column.partition(".")[0], ()):
        unit = coordinates
    return literal(f"{column} ({unit})" if unit and "(" not in column else column)


def literal(text: object) -> str:
    """Matplotlib would read the user's dollar signs as mathematics."""
    return str(text).replace("$", r"\$")
