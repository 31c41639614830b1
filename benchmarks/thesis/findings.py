"""What the rerun of Ip (2005) shows, worked out from its CSV files."""

import itertools
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import footslope as fs
from benchmarks.thesis.cases import FREE, INPUTS, as_case, by_formula, charted, programme, references, superposition
from footslope.formulas.methods import METHODS
from footslope.papers import rerun
from footslope.papers.as_cases import IP_INPUTS

FACTOR_OF_TEST = {1: "Rγ", 2: "Rq", 3: "Rq", 4: "Rc", 5: "Rc, embedded"}
GROUPINGS = {"phi": "φ (°)", "angle": "α (°)", "b_over_B": "b/B"}


def read_results(folder: Path) -> pd.DataFrame:
    """What `ip2005_all` wrote, beside the thesis's values. A reference that is not among its cases has no test."""
    results = rerun.read(folder).rename(columns=dict(zip(IP_INPUTS, INPUTS, strict=True)))
    results = results.merge(programme(), on=INPUTS, how="left").astype({"test": "Int64"})
    return results.assign(
        formula=by_formula(results),
        middle=(results["lower"] + results["upper"]) / 2,
        at_boundary=results["at_boundary"] == 1,
    )


def comparable(results: pd.DataFrame) -> pd.DataFrame:
    """The rows with a published value that can be trusted to be the thesis's."""
    return results[results["test"].notna() & (results["label"] != "suspect")]


def reduction_factors(results: pd.DataFrame) -> pd.DataFrame:
    """A row for each charted case of Tests 1 to 5: Ip's formula, and the factor from each set of finite-element loads.

    `least` and `greatest` are the factor's range over the brackets of its loads. `at_boundary` is 1 if the
    mechanism of any of them reaches a boundary of the thesis's domain.
    """
    printed = comparable(programme())
    sources = {"middle": results, "peak": results, "published": printed}
    tables = sources | dict.fromkeys(["lower", "upper", "at_boundary"], results)
    loads = {name: table.set_index(INPUTS)[name].to_dict() for name, table in tables.items()}
    rows = []
    for _, case in charted(results[results["test"].notna()]).iterrows():
        if (factor := FACTOR_OF_TEST.get(case["test"])) is None:
            continue
        geometry = superposition(case)
        name = {"Rγ": "r_gamma", "Rq": "r_q"}.get(factor, "r_c")
        keys = [tuple(each[INPUTS]) for each in (case, *references(case))]
        found = {source: [values.get(key, math.nan) for key in keys] for source, values in loads.items()}
        equation = getattr(geometry, name)
        corners = [equation(*ends) for ends in itertools.product(*zip(found["lower"], found["upper"], strict=True))]
        rows.append(
            {"factor": factor, "phi": case["phi"], "angle": case["angle"], "b_over_B": case["setback"] / case["width"]}
            | {"D_over_B": case["depth"] / case["width"], "beta": float(geometry.on_slope.beta)}
            | {"formula": float(getattr(geometry.on_slope, name))}
            | {source: equation(*found[source]) for source in sources}
            | {"least": np.min(corners), "greatest": np.max(corners), "at_boundary": int(any(found["at_boundary"]))}
        )
    factors = pd.DataFrame(
        rows,
        columns=["factor", *GROUPINGS, "D_over_B", "beta", "formula", *sources, "least", "greatest", "at_boundary"],
    )
    return factors.dropna(subset=["middle", "peak"], how="all")  # those whose references were not run


def method_ratios(free: pd.DataFrame) -> pd.DataFrame:
    """Each slope method's q_u over the bounds for a free footing, in every case to which it applies."""
    return pd.DataFrame(_method_rows(free), columns=["method", *INPUTS, "over_lower", "over_upper"])


def _method_rows(free: pd.DataFrame) -> Iterator[list[object]]:
    slope_methods = [method.name for method in METHODS if "slope" in method.covers]
    for _, case in free.dropna(subset="free_upper").iterrows():
        estimates = fs.compare(as_case(FREE, case)).set_index("name")["q_u"]
        for name, q_u in estimates[slope_methods].dropna().items():
            yield [name, *case[INPUTS], q_u / case["free_lower"], q_u / case["free_upper"]]
