"""Our own results for the cases of Ip (2005), which `python -m benchmarks ip2005_all` writes, a file to a test."""

from pathlib import Path

import pandas as pd

from footslope.papers.as_cases import AS_CASES, IP_INPUTS
from footslope.papers.files import FOLDER

RESULTS = FOLDER / "ip2005_rerun"
COLUMNS = {"brackets": ["lower", "upper", "bracket_status", "at_boundary"], "peaks": ["peak", "peak_status"]}


def read(folder: Path = RESULTS) -> pd.DataFrame:
    """The inputs and results of every case that was run. Each file's first line names the solver and its options."""
    results = pd.DataFrame(columns=IP_INPUTS, dtype=float)
    for kind, columns in COLUMNS.items():
        files = [pd.read_csv(path, skiprows=1) for path in sorted(folder.glob(f"{kind}_*.csv"))]
        found = pd.concat(files) if files else pd.DataFrame(columns=[*IP_INPUTS, *columns], dtype=float)
        found = found.astype(dict.fromkeys(IP_INPUTS, float)).drop_duplicates(IP_INPUTS)
        results = results.merge(found, on=IP_INPUTS, how="outer")
    return results


def beside_the_published() -> pd.DataFrame:
    return AS_CASES["ip2005_qu"]().merge(read(RESULTS), on=IP_INPUTS)
