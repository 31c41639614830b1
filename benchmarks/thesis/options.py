"""Where the thesis's studies run, and where they resume from."""

import argparse
from pathlib import Path
from typing import Any


def add_study_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--store", type=Path, default=Path("results/ip2005.sqlite"), help="to resume from (%(default)s)"
    )
    parser.add_argument("--workers", type=int, help="cases at a time (one for each core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this dask scheduler")


def study_options(options: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(options, name) for name in ("store", "workers", "scheduler")}
