"""Draw the figures and write the tables of the rerun of Ip (2005), from the results of ip2005_all and ip2005."""

import argparse
from pathlib import Path

import pandas as pd

import footslope as fs
from benchmarks.thesis import figures, side_studies, tables
from benchmarks.thesis.cases import INPUTS
from benchmarks.thesis.findings import GROUPINGS, comparable, method_ratios, read_results, reduction_factors
from footslope.files import replacing, write_text
from footslope.papers import files, rerun

_DPI = 110


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks ip2005_report", description=__doc__)
    parser.add_argument("--whole", type=Path, default=rerun.RESULTS, help="the folder that ip2005_all wrote")
    parser.add_argument(
        "--side", type=Path, default=side_studies.RESULTS, help="the folder that ip2005 wrote; the tables go below it"
    )
    parser.add_argument("--figures", type=Path, default=Path(__file__).parents[2] / "docs/figures", help="their folder")
    parser.add_argument(
        "--factors", type=Path, default=files.FOLDER / "ip2005_rerun_factors.csv", help="(the package's own table)"
    )
    options = parser.parse_args(argv)
    if not any(options.whole.glob("*.csv")):
        parser.error(f"{options.whole} has no results: run `python -m benchmarks ip2005_all brackets` first")
    paths = {name: options.side / f"{name}.csv" for name in side_studies.STUDIES}
    for name, path in paths.items():
        if not path.is_file():
            parser.error(f"{path} is missing: run `python -m benchmarks ip2005 {name}` first")

    results = read_results(options.whole)
    side = {name: pd.read_csv(path, dtype=dict.fromkeys(INPUTS, float)) for name, path in paths.items()}
    cases, factors, ratios = comparable(results), reduction_factors(results), method_ratios(side["free"])
    write_text(options.factors, factors.to_csv(index=False, float_format="%.4g", lineterminator="\n"))
    summaries = {
        "loads": tables.loads(cases),
        "checks": tables.checks_by_test(results[results["test"].notna()]),
        "coarse_meshes": tables.coarse_meshes(side["mesh"].drop(columns="test").merge(cases, on=INPUTS)),
        **{f"factors_by_{key}": tables.factors_by(factors, key) for key in GROUPINGS},
        "verdict": tables.verdict(factors),
        "free_footings": tables.free_footings(side["free"].drop(columns="test").merge(results, on=INPUTS)),
        "methods": tables.unsafe_methods(ratios),
        "clear_distances": tables.clear_distances(side["distance"]),
        "whole_formula": tables.whole_formula(side["design"]),
        "held_footings": tables.held_footings(side["held"]),
    }
    folder = options.side / "tables"
    for name, rows in summaries.items():
        write_text(folder / f"{name}.csv", pd.DataFrame(rows).to_csv(index=False, lineterminator="\n"))
    print(f"Wrote the tables in {folder}. Ratios are medians, with their range.")
    drawn = {
        "loads": figures.loads_by_test(cases),
        "factors": fs.chart("reductions_checked").figure,  # of the package's own table
        "methods": figures.unsafe_methods(ratios),
    }
    for name, figure in drawn.items():
        with replacing(options.figures / f"ip2005_{name}.png") as draft:
            figure.savefig(draft, dpi=_DPI)
    return 0
