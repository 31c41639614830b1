"""Cases that raise, kill their process or never end. An analysis that does so on request stands in for the engine."""

import importlib
import sys

import psutil
import pytest

import footslope as fs
from footslope.analyses.declaration import Study
from footslope.studies import analyses
from footslope.studies.solver_process import Job
from footslope.studies.store import open_store

pytestmark = pytest.mark.filterwarnings("ignore:.*cases have no result")

FAULTY = """
import os, pathlib, re, signal, time

def compute(case, *, folder, time_limit=None):
    mark = pathlib.Path(folder, "tried")
    os.write(1, b"chatter from a native library")
    if case.soil.phi == 31:
        raise ZeroDivisionError("no pivot")
    if case.soil.phi == 32 or (case.soil.phi == 33 and not mark.exists()):
        mark.touch()
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    if case.soil.phi == 34:
        re.fullmatch("(a+)+b", "a" * 200)  # never ends, and holds the interpreter's lock as native code can
    if case.soil.phi == 36 and not mark.exists():
        from fem.kernel import WATCHERS

        mark.touch()
        with WATCHERS[0]():  # as while a kernel is compiled
            time.sleep(1.5)
        return {"status": "peak", "q_u": 0, "rough": True}
    if case.soil.phi == 37:
        return {"status": "peak", "q_u": float(os.environ["FOOTSLOPE_THREADS"])}
    return {"status": "peak", "q_u": 10 * case.soil.phi}
"""


@pytest.fixture
def study(base, client, tmp_path, monkeypatch):
    (tmp_path / "faulty.py").write_text(FAULTY)
    monkeypatch.syspath_prepend(tmp_path)
    compute = importlib.import_module("faulty").compute

    def faulty(name, given, time_limit):
        meshed = {"refine_seconds": time_limit / 2, "finite_elements": True} if given.pop("meshed", False) else {}
        job = Job(compute, "footslope.geometry.section", {"folder": str(tmp_path)}, time_limit or 600, **meshed)
        return analyses.Chosen(Study(options={}, columns=("q_u",), result="q_u", plotted=("q_u",)), job)

    monkeypatch.setattr(sys.modules[fs.sweep.__module__], "choose", faulty)
    shared = {"analysis": "faulty", "scheduler": client, "store": tmp_path / "study.sqlite"}
    yield lambda angles, **options: fs.sweep(base, {"soil.phi": angles}, **shared, **options)
    del sys.modules["faulty"]


def test_errors_and_crashes_become_rows_and_the_rest_go_on(study):
    runs = study([30, 31, 32, 35])
    assert runs["status"].tolist() == ["peak", "error", "crashed", "peak"]
    assert runs["q_u"].dropna().to_dict() == {0: 300, 3: 350}
    assert runs["message"][1] == "ZeroDivisionError: no pivot"
    assert study([30, 31, 35]).attrs["computed"] == 1  # a fault may have been the machine's


def test_a_case_whose_process_is_killed_gets_a_second_try(study, tmp_path):
    assert study([33])["q_u"].tolist() == [330]
    assert (tmp_path / "tried").exists()


def test_an_overrun_becomes_a_row_and_is_retried_only_with_more_time(study):
    before = set(psutil.Process().children())
    runs = study([34, 30], time_limit=0.5)
    assert runs["status"].tolist() == ["timed_out", "peak"]
    assert study([34, 30], time_limit=0.5).attrs["computed"] == 0
    assert study([34, 30], time_limit=0.6).attrs["computed"] == 1
    assert set(psutil.Process().children()) <= before


def test_compiling_neither_ends_a_case_nor_leaves_it_rough(study):
    runs = study([36, 34], time_limit=1, meshed=True)
    assert runs["status"].tolist() == ["peak", "timed_out"]
    assert runs["q_u"][0] == 360


def test_each_solver_keeps_to_one_core(study, monkeypatch):
    monkeypatch.setenv("FOOTSLOPE_THREADS", "2")
    assert study([37])["q_u"].tolist() == [1]


def test_a_bracket_wider_than_asked_is_computed_again_with_more_time(tmp_path):
    def store(time_limit):
        return open_store(tmp_path / "study.sqlite", "1", "bounds", analyses.choose("bounds", {}, time_limit).job)

    with store(None) as kept:
        rows = {"wide": {"status": "bracketed", "rough": True}, "narrow": {"status": "bracketed", "rough": False}}
        kept.commit({"wide": {}, "narrow": {}}, rows)
        assert kept.is_settled("wide")
    with store(1000) as kept:
        assert (kept.is_settled("wide"), kept.is_settled("narrow")) == (False, True)
