"""The tables of the rerun of Ip (2005), row by row."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.thesis.findings import GROUPINGS, comparable
from benchmarks.thesis.side_studies import SIZES

Cells = dict[str, object]
_FRICTION_BANDS = ((5, 24), (25, 39), (40, 50))
_VERDICTS = {  # for each factor, the cases in which its formula fares differently
    "Rγ": ["b_over_B == 0", "b_over_B > 0"],
    "Rc": ["b_over_B <= 1 or angle <= 10", "b_over_B > 1 and angle > 10"],
    "Rc, embedded": ["b_over_B <= 1", "b_over_B > 1"],
    "Rq": ["phi - angle >= 10", "phi - angle < 10"],
}


def loads(cases: pd.DataFrame) -> Iterator[Cells]:
    for name, group in [*((f"Test {test}", each) for test, each in cases.groupby("test")), *_groups(cases).items()]:
        bracketed = group.dropna(subset="upper")
        yield {
            "Cases": name,
            "Our bracket": _spread(group["middle"] / group["published"]),
            "Our ψ = 0 peak": _spread(group["peak"] / group["published"]),
            "Ip's formula": _spread(group["formula"] / group["published"]),
            "Published above our upper bound": _share(bracketed["published"] > bracketed["upper"]),
            "By over 10%": _share(bracketed["published"] > 1.1 * bracketed["upper"]),
            "Inside our bracket": _share(bracketed["published"].between(bracketed["lower"], bracketed["upper"])),
            "Ip's formula / our peak": _spread(group["formula"] / group["peak"]),
        }


def checks_by_test(cases: pd.DataFrame) -> Iterator[Cells]:
    """How the analyses went, and how much of a difference the domain could explain."""
    for test, group in [*cases.groupby("test"), ("All", cases)]:
        bracketed = group.dropna(subset="upper")
        clear = comparable(bracketed[~bracketed["at_boundary"]])
        failures = group.loc[group["peak"].isna(), "peak_status"].value_counts().items()
        yield {
            "Test": test,
            "Brackets": _share(group["upper"].notna()),
            "Half-width, %": _spread(50 * (group["upper"] - group["lower"]) / group["middle"], digits=1),
            "Peaks": group["peak"].count(),
            "Tried with no peak": ", ".join(f"{count} {status}" for status, count in failures) or 0,
            "Peak / upper bound": _spread(group["peak"] / group["upper"]),
            "Mechanism at a boundary": _share(bracketed["at_boundary"]),
            "Of the rest, published above upper": _share(clear["published"] > clear["upper"]),
        }


def coarse_meshes(cases: pd.DataFrame) -> Iterator[Cells]:
    """How far each model lies from the published loads, on the cases for which every model gave a peak."""
    models = {"peak": "Regularised, adapted mesh"} | {f"plain_{size:g}": f"Plain, {size:g} m" for size in SIZES}
    cases = cases.dropna(subset=list(models))
    above = {"Published above our upper bound": cases[cases["published"] > cases["upper"]]}
    for name, group in (_groups(cases) | above).items():
        gaps = np.log(group[list(models)].div(group["published"], axis=0)).abs().mean()
        for model, label in models.items():
            yield {
                "Cases": f"{name}: {len(group)}",
                "Model": label,
                "Peak / published": _spread(group[model] / group["published"]),
                "Within 10%": _share((group[model] / group["published"]).between(0.9, 1.1)),
                "Above our upper bound": _share(group[model] > group["upper"]),
                "Share of the gap closed": f"{1 - gaps[model] / gaps['peak']:.0%}" if len(group) else "–",
            }


def verdict(factors: pd.DataFrame) -> Iterator[Cells]:
    factors = factors[factors["at_boundary"] == 0]
    for factor, conditions in _VERDICTS.items():
        for condition in conditions:
            group = factors[factors["factor"] == factor].query(condition)
            yield {"Factor": factor, "Where": condition, **_factor_cells(group)}


def factors_by(factors: pd.DataFrame, grouping: str) -> Iterator[Cells]:
    for (factor, value), group in factors.groupby(["factor", grouping]):
        yield {"Factor": factor, GROUPINGS[grouping]: f"{value:g}", **_factor_cells(group)}


def _factor_cells(factors: pd.DataFrame) -> Cells:
    ranged = factors.dropna(subset="least")
    return {
        "Our bracket / formula": _spread(factors["middle"] / factors["formula"]),
        "Formula above our range": _share(ranged["formula"] > ranged["greatest"]),
        "Below it": _share(ranged["formula"] < ranged["least"]),
        "Peaks": factors["peak"].count(),
        "Our ψ = 0 peak / formula": _spread(factors["peak"] / factors["formula"]),
        "Published / formula": _spread(factors["published"] / factors["formula"]),
    }


def free_footings(cases: pd.DataFrame) -> Iterator[Cells]:
    for kind, of_kind in _kinds(cases.dropna(subset="free_upper")).items():
        for behind, group in of_kind.groupby(of_kind["setback"] > 0):
            middle = (group["free_lower"] + group["free_upper"]) / 2
            yield {
                "Cases": f"{kind}, {'behind' if behind else 'at'} the crest",
                "Free footing / thesis's set-up": _spread(middle / group["middle"]),
                "Ip's formula / free footing": _spread(group["formula"] / middle),
                "Formula above the upper bound": _share(group["formula"] > group["free_upper"]),
            }


def whole_formula(cases: pd.DataFrame) -> Iterator[Cells]:
    cases = cases.assign(ratio=2 * cases["formula"] / (cases["lower"] + cases["upper"]))
    for (c, depth), group in cases.groupby(["c", "depth"]):
        worst = group.loc[group["ratio"].idxmax()]
        yield {
            "c (kPa)": f"{c:g}",
            "D/B": f"{depth:g}",
            "Ip's formula / our bracket": _spread(group["ratio"]),
            "Formula above the upper bound": _share(group["formula"] > group["upper"]),
            "Highest at": f"φ = {worst['phi']:g}°, α = {worst['angle']:g}°, b/B = {worst['setback']:g}",
        }


def held_footings(cases: pd.DataFrame) -> Iterator[Cells]:
    for name, group in _groups(cases).items():
        yield {"Cases": name, "Published still above the upper bound": _share(group["published"] > group["upper"])}


def clear_distances(cases: pd.DataFrame) -> Iterator[Cells]:
    for (c, depth), group in cases.groupby(["c", "depth"]):
        yield {
            "c (kPa)": f"{c:g}",
            "D/B": f"{depth:g}",
            "q_u / level ground's": _spread(
                (group["lower"] + group["upper"]) / (group["level_lower"] + group["level_upper"])
            ),
            "Proved below level ground's": _share(group["upper"] < group["level_lower"]),
        }


def unsafe_methods(ratios: pd.DataFrame) -> Iterator[Cells]:
    for method, group in ratios.groupby("method"):
        worst = group.loc[group["over_upper"].idxmax()]
        unsafe = group["over_upper"] > 1
        yield {
            "Method": method,
            "q_u / upper bound": _spread(group["over_upper"]),
            "Below the lower bound": _share(group["over_lower"] <= 1),
            "Unsafe": _share(unsafe),
            "At the crest": _share(unsafe[group["setback"] == 0]),
            "Embedded": _share(unsafe[group["depth"] > 0]),
            "Sand": _share(unsafe[group["c"] == 0]),
            "Highest at": (
                f"φ = {worst['phi']:g}°, α = {worst['angle']:g}°, b/B = {worst['setback'] / worst['width']:.2g}, "
                f"D/B = {worst['depth'] / worst['width']:.2g}, c = {worst['c']:g}, γ = {worst['gamma']:g}"
            ),
        }


def _groups(cases: pd.DataFrame) -> dict[str, pd.DataFrame]:
    bands = {f"φ = {low}° to {high}°": cases[cases["phi"].between(low, high)] for low, high in _FRICTION_BANDS}
    return _kinds(cases) | bands | {"All": cases}


def _kinds(cases: pd.DataFrame) -> dict[str, pd.DataFrame]:
    sand, surface = cases["c"] == 0, cases["depth"] == 0
    return {
        "Sand, surface": cases[sand & surface],
        "Sand, embedded": cases[sand & ~surface],
        "Cohesive, surface": cases[~sand & surface],
        "Cohesive, embedded": cases[~sand & ~surface],
    }


def _spread(values: pd.Series, digits: int = 2) -> str:
    """The median, with the least and the greatest in brackets."""
    median, least, greatest = (f"{value:.{digits}f}" for value in values.dropna().quantile([0.5, 0, 1]))
    return "–" if not values.count() else median if least == greatest else f"{median} ({least} to {greatest})"


def _share(holds: pd.Series) -> str:
    return f"{holds.sum()} of {len(holds)} ({holds.mean():.0%})" if len(holds) else "–"
