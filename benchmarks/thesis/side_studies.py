"""Small studies beside the rerun of Ip (2005), each into a CSV file.

free      footings that nothing holds, beside a long slope, to check the slope formulas
design    such footings in soil with weight, at all setbacks, to check the whole of Ip's formula
held      published loads above our upper bound, with the footing bonded and held sideways
mesh      the plain model on coarse meshes, to see how much of the published loads they explain
distance  footings at the setback from which the thesis has the slope stop mattering
"""

import argparse
import itertools
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

import footslope as fs
from analytical import prandtl
from benchmarks.thesis.cases import FREE, INPUTS, THESIS, by_formula, near_the_crest, programme, share_of, thesis_table
from benchmarks.thesis.findings import comparable, read_results
from benchmarks.thesis.options import add_study_options, quiet_sweep, study_options
from footslope.files import check_writable, write_text
from footslope.papers import rerun

RESULTS = Path(__file__).parents[1] / "results" / "ip2005"
SIZES = (1.0, 0.5, 0.25)  # m, for a footing of about 1 m
_MESH_SHARE = 0.0125  # of each test, which makes about 70 cases
_HELD_SHARE = 0.1
Study = Callable[..., pd.DataFrame]


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks ip2005", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("name", choices=STUDIES)
    parser.add_argument("--out", type=Path, default=RESULTS, help="the folder (benchmarks/results/ip2005)")
    add_study_options(parser)
    options = parser.parse_args(argv)

    study = partial(quiet_sweep, **study_options(options))
    path = options.out / f"{options.name}.csv"
    try:
        check_writable(options.out, path)
        results = STUDIES[options.name](study)
        write_text(path, results.to_csv(index=False, float_format="%.5g", lineterminator="\n"))
    except fs.InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    print(f"{len(results)} cases are in {path}.")
    return 0


def free_footings(study: Study) -> pd.DataFrame:
    cases = near_the_crest(programme())[["test", *INPUTS]]
    runs = study(FREE, cases[INPUTS], analysis="bounds", tolerance=0.02)
    return cases.assign(free_status=runs["status"], free_lower=runs["lower"], free_upper=runs["upper"])


def design_grid(study: Study) -> pd.DataFrame:
    slopes = [(20, 10), (20, 18), (30, 15), (30, 27), (35, 20), (35, 30), (40, 20), (40, 30)]  # φ and α
    grid = itertools.product(slopes, (0, 10, 100), (0, 1), (0, 1, 2, 4, 6, 8))
    rows = [(phi, c, 18, angle, 1, depth, setback, 10) for (phi, angle), c, depth, setback in grid]
    cases = pd.DataFrame(rows, columns=[*INPUTS, "height"])
    runs = study(FREE, cases, analysis="bounds", tolerance=0.02)
    return cases.assign(formula=by_formula(cases), lower=runs["lower"], upper=runs["upper"])


def held_footings(study: Study) -> pd.DataFrame:
    """The thesis does not say how its footing was held. No way of holding it carries more than this one."""
    results = comparable(read_results(rerun.RESULTS))
    cases = share_of(results[results["published"] > results["upper"]], _HELD_SHARE)[["test", *INPUTS, "published"]]
    held = THESIS.with_values({"footing.restraint": "fixed", "footing.tension": True})
    runs = study(held, thesis_table(cases), analysis="bounds", tolerance=0.02)
    return cases.assign(lower=runs["lower"], upper=runs["upper"])


def coarse_meshes(study: Study) -> pd.DataFrame:
    """The cases are among those whose regularised peaks `ip2005_all` finds."""
    cases = share_of(programme(), _MESH_SHARE).query("label != 'suspect'")[["test", *INPUTS]]
    for size in SIZES:
        plain = THESIS.with_values({"mesh.size": size, "mesh.regularised": False})
        runs = study(plain, thesis_table(cases), analysis="solve", quality="draft")
        cases[f"plain_{size:g}"] = runs["q_u"]
    return cases


def clear_distances(study: Study) -> pd.DataFrame:
    """Each footing stands the length of Prandtl's mechanism behind the crest, and then on level ground."""
    slopes = [(20, 10), (20, 18), (30, 15), (30, 28), (40, 15), (40, 30)]  # φ and α: a gentle and a steep one
    cases = pd.DataFrame(
        [
            (phi, c, 18, angle, 1, depth, float(prandtl.mechanism_length(phi)), height)
            for (phi, angle), c, depth, height in itertools.product(slopes, (0, 10, 100), (0, 1), (5, 40))
        ],
        columns=[*INPUTS, "height"],
    )
    runs = study(FREE, cases, analysis="bounds", tolerance=0.01)
    level = study(FREE, cases[INPUTS].assign(angle=0, setback=0), analysis="bounds", tolerance=0.01)
    return cases.assign(
        lower=runs["lower"], upper=runs["upper"], level_lower=level["lower"], level_upper=level["upper"]
    )


STUDIES = {
    "free": free_footings,
    "design": design_grid,
    "held": held_footings,
    "mesh": coarse_meshes,
    "distance": clear_distances,
}
