"""Which runs are made, and the process that each gets."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from benchmarks.peers.problems import PROBLEMS, Answer
from benchmarks.peers.worker import REPORT

US = "footslope"
DISTRIBUTIONS = {US: US, "opensees": "openseespy", "kratos": "KratosGeoMechanicsApplication", "xslope": "xslope"}
THREADS = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS", "FOOTSLOPE_THREADS"]

Settings = dict[str, Any]

_OUR_FOOTING: list[Settings] = [
    *({"analysis": "solve", "quality": quality} for quality in ("draft", "normal", "fine")),
    *({"analysis": "bounds", "tolerance": tolerance} for tolerance in (0.1, 0.03, 0.01, 0.003)),
]
LADDERS: dict[str, dict[str, list[Settings]]] = {
    "clay": {
        US: _OUR_FOOTING,
        # With too few steps Newton's method fails on a fine mesh, which takes eight times as long.
        "opensees": [
            {"cells": cells, "steps": steps}
            for cells, steps in ((3, 10), (5, 10), (8, 10), (10, 10), (12, 30), (16, 30), (19, 40))
        ],
        # The looser tolerance halves the time, but keeps the finer meshes at an error of 2.5% or more.
        "kratos": [
            {"cells": cells, "steps": 10, "tolerance": tolerance}
            for cells, tolerance in ((3, 1e-3), (5, 1e-3), (7, 1e-4), (10, 1e-4))
        ],
    },
    "friction": {
        US: _OUR_FOOTING,
        # With 8 cells it did not finish in 100 s on a shared core.
        "opensees": [{"cells": cells, "steps": 400} for cells in (3, 4, 5, 6)],
        "kratos": [{"cells": 3, "steps": 40, "tolerance": 1e-3}],
    },
    "slope": {
        US: [{"analysis": "safety", "tolerance": tolerance} for tolerance in (0.1, 0.03, 0.01, 0.003)],
        "xslope": [{"size": size, "tolerance": tolerance} for size, tolerance in ((2.5, 0.05), (1.5, 0.05), (1, 0.02))],
    },
}


@dataclass(frozen=True)
class Run:
    problem: str
    program: str
    settings: Settings


@dataclass(frozen=True)
class Timed:
    """A run that gave an answer. Times are CPU seconds."""

    run: Run
    answer: Answer
    warm: float  # meshing and solving
    whole: float  # a fresh process: starting Python, imports and the first call

    @property
    def error(self) -> float:
        return self.answer.value / PROBLEMS[self.run.problem].reference - 1

    @property
    def worst_error(self) -> float:
        """For a bracket, that of its further end: its middle may be right by chance."""
        return abs(self.error) + (self.answer.half_width or 0) * (1 + self.error)


def measure(run: Run, time_limit: float) -> Timed | str:
    """Make the run in a process of its own. Where there is no answer, say why."""
    command = [sys.executable, "-m", "benchmarks.peers.worker", run.program, run.problem, json.dumps(run.settings)]
    with tempfile.TemporaryDirectory() as folder:
        try:
            ended = subprocess.run(
                command, cwd=folder, env=_environment(run.program), capture_output=True, timeout=time_limit
            )
            last_words = ended.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            failure = f"ended with code {ended.returncode}: {last_words}"
        except subprocess.TimeoutExpired:
            failure = f"not finished in {time_limit:g} s"
        path = Path(folder, REPORT)
        report: dict[str, Any] = json.loads(path.read_text()) if path.exists() else {"failure": failure}
    if "failure" in report:
        return str(report["failure"])
    return Timed(run, Answer(**report["answer"]), report["warm"], report["whole"])


def _environment(program: str) -> dict[str, str]:
    environment = dict(os.environ) | dict.fromkeys(THREADS, "1")
    paths = {"PYTHONPATH": Path(__file__).parents[2]}
    # OpenSeesPy's Linux wheel does not find the BLAS that it ships.
    if program == "opensees" and (package := find_spec("openseespylinux")) and package.origin:
        paths["LD_LIBRARY_PATH"] = Path(package.origin).with_name("lib")
    for name, path in paths.items():
        environment[name] = os.pathsep.join(filter(None, [str(path), environment.get(name)]))
    return environment
