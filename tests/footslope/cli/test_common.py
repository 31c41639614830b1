"""What all commands share: a quick start, options, messages and exit codes."""

import json
import os
import subprocess
import sys

import pytest
from typer.testing import CliRunner

import footslope as fs
from fem.kernel import kernel
from footslope.cli import COMMANDS, app
from footslope.cli.analysis import compile_notice
from footslope.cli.common import print_json, progress_bar

CASE = fs.Case(soil=fs.Soil(phi=30, gamma=18), footing=fs.Footing(width=1))


@pytest.fixture(autouse=True)
def _folder_with_a_case(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FOOTSLOPE_TRACEBACK", raising=False)
    assert run("init").exit_code == 0


def run(line):
    return CliRunner().invoke(app, line.split())


def bounds_raises(monkeypatch, error):
    def bounds(case, **options):
        raise error

    monkeypatch.setitem(vars(fs), "bounds", bounds)


def test_help_loads_no_heavy_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "footslope", "--help"], capture_output=True, encoding="utf-8"
    )
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}
    assert done.returncode == 0 and "solve" in done.stdout and "typer" in loaded
    assert not loaded & {"numpy", "scipy", "pandas", "gmsh", "numba", "dask", "matplotlib", "fem", "meshes"}


def test_version():
    assert run("--version").stdout == f"footslope {fs.__version__}\n"


def test_init_writes_the_settings_and_never_overwrites(tmp_path):
    assert run("init new.toml --set soil.phi=35 --set title=2024 --set slope.angle=3H:1V").exit_code == 0
    assert run("init new.toml").exit_code == 2
    case = fs.load("new.toml")
    assert (case.soil.phi, case.title, round(case.slope.angle, 2)) == (35, "2024", 18.43)
    assert run("init bad.toml --set soil.phi=95").exit_code == 2
    assert not (tmp_path / "bad.toml").exists()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("bounds absent.toml", "Cannot read absent.toml"),
        ("bounds case.toml --json --set soil.phi=95", "soil.phi = 95"),
        ("bounds case.toml --set soil.fi=30", "Did you mean soil.phi?"),
        ("bounds case.toml --set soil.phi", "KEY=VALUE"),
        ("bounds case.toml --tolerance 5", "tolerance = 5"),
        ("bounds case.toml --tolerance tight", "--tolerance"),
        ("bounds case.toml --flow davies", "Did you mean davis?"),
        ("bounds case.toml --set footing=", "[footing] is missing"),
        ("solve case.toml --set footing.shape=circle", "circle"),
        ("bounds case.toml --out case.toml", "is a file"),
        ("solve case.toml --quality best", "draft"),
        ("safety case.toml --set slope=", "level"),
        ("safety case.toml --pressure -5", "pressure = -5"),
        ("report case.toml --out report.pdf", ".html"),
    ],
)
def test_bad_input_exits_with_2_and_prints_no_result(line, words):
    done = run(line)
    assert (done.exit_code, done.stdout) == (2, "")
    assert words in done.stderr


@pytest.mark.parametrize("wrapped", [False, True])
def test_ctrl_c_stops_cleanly(monkeypatch, tmp_path, wrapped):
    error = KeyboardInterrupt()
    if wrapped:  # as it comes out of a numba kernel that returns arrays
        error, error.__cause__ = SystemError("returned a result with an exception set"), error
    bounds_raises(monkeypatch, error)
    done = run("bounds case.toml --out results")
    assert (done.exit_code, done.stdout, done.stderr.strip()) == (130, "", "Stopped.")
    assert not (tmp_path / "results").exists()


def test_a_peak_on_ground_that_the_bounds_find_unstable_exits_with_3(monkeypatch):
    common = {"case": CASE, "domain": fs.Domain()}
    bracket = fs.Bracket(**common, status="unstable", flow="associated", tolerance=0.01)
    result = fs.Result(**common, status="peak", quality="draft", q_u=100.0, settlement=0.01, bracket=bracket)
    monkeypatch.setitem(vars(fs), "solve", lambda case, **options: result)
    done = run("solve case.toml --bounds")
    assert done.exit_code == 3 and "do not rely on it" in done.stdout


UNSTABLE = fs.Bracket(case=CASE, domain=fs.Domain(), status="unstable", flow="associated", tolerance=0.01)


@pytest.mark.parametrize(("command", "file"), [("bounds --out out", "out/result.json"), ("report", "report.html")])
def test_files_are_saved_before_the_result_is_printed(monkeypatch, tmp_path, command, file):
    result = fs.Result(case=CASE, domain=fs.Domain(), status="unstable", quality="draft")
    monkeypatch.setitem(vars(fs), "bounds", lambda case, **options: UNSTABLE)
    monkeypatch.setitem(vars(fs), "solve", lambda case, **options: result)
    saved = []
    monkeypatch.setattr("footslope.cli.analysis.show", lambda *_: saved.append((tmp_path / file).exists()))
    run(f"{command} case.toml")
    assert saved == [True]


def test_a_result_that_cannot_be_saved_is_still_printed(monkeypatch, tmp_path):
    def bounds(case, **options):
        (tmp_path / "out").write_text("made meanwhile")
        return UNSTABLE

    monkeypatch.setitem(vars(fs), "bounds", bounds)
    done = run("bounds case.toml --out out")
    assert (done.exit_code, done.stdout) == (2, "") and "Unstable" in done.stderr


def test_a_command_goes_on_when_its_reader_has_gone(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    line = "-m footslope sweep case.toml --vary soil.phi=30,35 --analysis compare --workers 1 --out runs.csv --json"
    done = subprocess.run([sys.executable, *line.split()], stdout=writing, stderr=writing)
    os.close(writing)
    assert done.returncode == 0 and (tmp_path / "runs.csv").read_text().count("estimated") == 2


@pytest.mark.parametrize("command", sorted(set(COMMANDS) - {"init", "chart", "published"}))
def test_a_missing_case_gets_a_usage_message(command):
    done = run(command)
    assert done.exit_code == 2 and "Usage:" in done.stderr and "CASE" in done.stderr


def test_our_own_fault_shows_a_traceback_only_on_request(monkeypatch):
    bounds_raises(monkeypatch, ZeroDivisionError("slip"))
    done = run("bounds case.toml")
    assert done.exit_code == 1 and "footslope itself failed (ZeroDivisionError: slip)" in done.stderr
    monkeypatch.setenv("FOOTSLOPE_TRACEBACK", "1")
    assert isinstance(run("bounds case.toml").exception, ZeroDivisionError)


def test_json_holds_no_nan(capsys):
    print_json(CASE, {"values": [float("nan"), {"q_u": float("inf")}, 2.5]})
    assert json.loads(capsys.readouterr().out)["values"] == [None, {"q_u": None}, 2.5]


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_drawn_only_on_a_terminal_and_never_among_the_results(monkeypatch, capsys, terminal):
    monkeypatch.setattr("rich.console.Console.is_terminal", terminal)
    monkeypatch.setenv("TERM", "xterm")
    with progress_bar() as progress:
        progress("[halfway]", 0.5)
    printed = capsys.readouterr()
    assert (printed.out, "[halfway]" in printed.err) == ("", terminal)


def test_compiling_is_announced_once_and_only_when_it_happens(capsys, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    @kernel
    def double(x: float):
        return 2 * x

    @kernel
    def halve(x: float):
        return x / 2

    for notices in (1, 0):
        with compile_notice():
            assert double(1) + halve(6) == 5
        said = capsys.readouterr().err
        assert said.count("Compiling") == said.count("NUMBA_CACHE_DIR") == notices
