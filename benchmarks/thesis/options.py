"""How the thesis's studies run, and where they resume from."""

import argparse
import warnings
from pathlib import Path
from typing import Any

import pandas as pd

import footslope as fs


def add_study_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--store", type=Path, default=Path("results/ip2005.sqlite"), help="to resume from (%(default)s)"
    )
    parser.add_argument("--workers", type=int, help="cases at a time (one for each core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this dask scheduler")


def study_options(options: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(options, name) for name in ("store", "workers", "scheduler")}


def quiet_sweep(base: fs.Case, table: pd.DataFrame, **options: Any) -> pd.DataFrame:
    """A study with the table's index. Its failures keep their status, and so need no warning."""
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return fs.sweep(base, table=table, **options).set_axis(table.index)
