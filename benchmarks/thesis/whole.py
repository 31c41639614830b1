"""Run all 5,874 cases of Ip (2005), or a seeded share of them, into the package's own tables, test by test.

No case is another to scale, as the thesis keeps one domain for every width. It resumes from its store.
"""

import argparse
import math
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

import footslope as fs
from benchmarks.thesis.cases import INPUTS, THESIS, charted, programme, share_of, thesis_table, with_references
from benchmarks.thesis.options import add_study_options, quiet_sweep, study_options
from footslope.files import check_writable, write_text
from footslope.papers import rerun
from footslope.papers.as_cases import IP_INPUTS
from footslope.wording import number

_LEVEL_FIRST = (6, 1, 4, 2, 3, 5, 7, 8, 9, 10)  # then the surface footings, which give Rγ and Rc


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks ip2005_all", description=__doc__)
    parser.add_argument("kind", choices=rerun.COLUMNS, help="brackets for associated flow, or peaks for ψ = 0")
    parser.add_argument("--tests", type=int, nargs="+", choices=range(1, 11), default=_LEVEL_FIRST, metavar="N")
    parser.add_argument("--share", type=float, default=1.0, help="of each test; a larger share holds a smaller one")
    parser.add_argument("--tolerance", type=float, default=0.02, help="of a bracket (%(default)s)")
    parser.add_argument("--quality", default="draft", help="of the mesh for a peak (%(default)s)")
    parser.add_argument("--time-limit", type=float, default=240, help="seconds; half for refining (%(default)s)")
    parser.add_argument("--out", type=Path, default=rerun.RESULTS, help="the folder (that of the package)")
    add_study_options(parser)
    options = parser.parse_args(argv)
    if not 0 < options.share <= 1:
        parser.error("--share must be above 0 and at most 1")

    study = study_options(options) | {"time_limit": options.time_limit}
    if options.kind == "brackets":
        study |= {"analysis": "bounds", "tolerance": options.tolerance}
    else:
        study |= {"analysis": "solve", "quality": options.quality}
    try:
        check_writable(options.out, options.out)
        for test in options.tests:
            print(run_test(test, options.share, options.kind, options.out, **study), flush=True)
    except fs.InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    return 0


def cases_of(test: int, share: float) -> pd.DataFrame:
    """A seeded share of a test's cases, then their references."""
    cases = share_of(programme(), share)
    cases = cases[cases["test"] == test]
    return pd.concat([cases, with_references(charted(cases))])[INPUTS].drop_duplicates(ignore_index=True)


def run_test(test: int, share: float, kind: str, folder: Path, **study: Any) -> str:
    """Write the test's file, and say how it went."""
    cases = cases_of(test, share)
    runs = quiet_sweep(THESIS, thesis_table(cases), **study)
    if kind == "brackets":
        reaches = runs["warnings"].str.contains("The mechanism reaches").astype(int)
        results = [_rounded(runs["lower"], math.floor), _rounded(runs["upper"], math.ceil), runs["status"], reaches]
    else:
        results = [_rounded(runs["q_u"], round), runs["status"]]
    table = cases.set_axis(IP_INPUTS, axis=1).assign(**dict(zip(rerun.COLUMNS[kind], results, strict=True)))
    settings = ", ".join(f"{name} {value}" for name, value in runs.attrs["options"].items())
    write_text(
        folder / f"{kind}_{test:02}.csv",
        f"# footslope {runs.attrs['solver']}; {settings}; share {share:g}\n"
        + table.to_csv(index=False, float_format="%g", lineterminator="\n"),
    )
    counts = [f"{count} {status}" for status, count in runs["status"].value_counts().items()]
    if kind == "brackets":
        wide = (runs["upper"] - runs["lower"]) > study["tolerance"] * (runs["upper"] + runs["lower"])
        counts.append(f"{wide.sum()} wider than asked")
    return f"Test {test}, with its references: {', '.join(counts)}; {runs['seconds'].sum():.0f} s of analysis."


def _rounded(values: pd.Series, rounding: Callable[[float], float]) -> pd.Series:
    return values.map(lambda value: number(value, 5, rounding), na_action="ignore")
