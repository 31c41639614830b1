"""The seepage analysis as a user meets it."""

import json

import numpy as np
import pytest
from typer.testing import CliRunner

import footslope as fs
from benchmarks import seepage as benchmark
from footslope.case.toml_file import dumps
from footslope.cli import app

SOIL = {"phi": 30, "c": 8, "gamma": 19, "psi": "associated"}
BANK = fs.Case(soil=SOIL | {"k": 1e-6}, slope={"angle": 25, "height": 5}, water={"left": -4, "right": -1})


def test_exact_solutions_are_met():
    assert benchmark.main([]) == 0


def test_command_gives_json_and_a_folder_that_reads_back(tmp_path):
    path, out = benchmark.CASES / "rectangular_dam.toml", tmp_path / "out"
    run = CliRunner().invoke(app, ["seepage", str(path), "--json", "--out", str(out)])
    record = json.loads(run.stdout)
    assert (run.exit_code, record["status"]) == (0, "converged")
    assert record["discharge"] == pytest.approx(0.75, rel=0.01)
    assert {"flow_net.png", "section.png", "heads.csv", "fields.vtu"} <= {file.name for file in out.iterdir()}
    again = fs.load_result(out)
    assert (again.discharge, np.array(again.phreatic).tolist()) == (record["discharge"], record["phreatic"])
    assert again.heads == pytest.approx(np.loadtxt(out / "heads.csv", delimiter=",", skiprows=1))
    assert again.head_at(0, 0.3) == pytest.approx(1)
    assert again.head_at(0.45, 0.95) is again.head_at(2, 0.1) is None


def test_one_soil_needs_k_only_for_the_discharge_and_open_sides_are_named():
    known, unknown = fs.seepage(BANK), fs.seepage(BANK.with_values({"soil.k": None}))
    assert unknown.discharge is None
    assert np.array(unknown.phreatic) == pytest.approx(np.array(known.phreatic))
    assert "without soil.k" in repr(unknown)
    assert "right side at x = 10" in repr(known)


def test_a_drain_lowers_the_water_and_one_above_it_does_nothing():
    plain, low, high = (
        fs.seepage(BANK.with_values({"domain": {"left": 20, "right": 10, "depth": 9}, "water.drains": drains}))
        for drains in (None, [[-2, -4], [2, -4]], [[[-1, -0.9], [2, -0.9]]])
    )
    assert low.discharge > 1.2 * plain.discharge
    assert plain.head_at(0, -3.5) and low.head_at(0, -3.5) is None
    assert high.discharge == pytest.approx(plain.discharge, rel=0.005)


def test_a_drain_that_opens_under_water_stands_full():
    dam = fs.load(benchmark.CASES / "kozeny_dam.toml").with_values({"water.right": 3})
    found = fs.seepage(dam)
    assert found.head_at(89, 0) == pytest.approx(3)
    assert "water.drains.0 opens under water" in repr(found)


def test_a_hollow_that_no_side_floods_is_warned_of():
    case = BANK.with_values({"slope": {"profile": [[-30, -3], [-20, -6], [-10, -6], [0, 0]]}})
    assert any("x = -20 is below water.left" in warning for warning in fs.seepage(case).warnings)


def test_a_study_of_seepage_is_in_proportion_to_k():
    table = fs.sweep(BANK, vary={"soil.k": [1e-6, 3e-6]}, analysis="seepage", workers=1)
    assert table.discharge[1] == pytest.approx(3 * table.discharge[0])
    assert table.phreatic_right_y.tolist() == pytest.approx([-1, -1])


def test_report_shows_the_flow_and_leaves_cracks_to_the_bounds(tmp_path):
    path, page = tmp_path / "case.toml", tmp_path / "report.html"
    path.write_text(dumps(BANK.with_values({"footing": {"width": 1, "setback": 1}, "crack.depth": 0.5})), "utf-8")
    assert CliRunner().invoke(app, ["report", str(path), "--out", str(page), "--tolerance", "0.1"]).exit_code == 0
    text = page.read_text(encoding="utf-8")
    for part in (
        "The flow net",
        "k, m/s",
        "crack.depth",
        "Suction",
        "cannot represent tension cracks",
        "q_u is between",
    ):
        assert part in text


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"water.depth": 2}, "in their place"),
        ({"water": {"depth": 2, "drains": [[[0, -3], [1, -3]]]}}, "water.drains are for seepage"),
        ({"water": {"depth": 2}}, "water.left and water.right are missing"),
        ({"water.right": 1}, "water.right = 1 is above all the ground"),
        ({"water": {"left": -20}, "domain.depth": 9}, "water.left = -20 is not above the rigid base"),
        ({"water.drains": [[[0, 3], [1, 3]]]}, "water.drains.0 lies outside the ground"),
        ({"layers": [SOIL | {"thickness": 1}]}, "layers.0.k is missing"),
        ({"layers": [SOIL | {"thickness": 1, "k": 1e-15}]}, "times layers.0.k = 1e-15"),
        ({"soil.k_vertical": 0.1}, "not a ratio"),
        ({"soil.k": None, "soil.k_vertical": 1e-7}, "soil.k is missing"),
        ({"soil.ru": 1}, "soil.ru = 1"),
        ({"water.left": -6, "water.drawdown": 1}, "none stands on the ground"),
        ({"water": {"depth": 1, "drawdown": 1}}, "water.ponded = true"),
        ({"slope.height": None}, "slope.height is missing"),
        ({"slope": None}, "Give domain.left and domain.right"),
        ({"slope": None, "footing": {"width": 1, "shape": "ring", "inner_width": 0.5}}, "Leave out water"),
        ({"crack.depth": 1e-5}, "too shallow"),
    ],
)
def test_bad_input_is_refused(values, message):
    with pytest.raises(fs.InputError) as refusal:
        fs.seepage(BANK.with_values(values))
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"water": None}, "soil.k has no effect"),
        ({"soil.free_draining": True}, "soil.free_draining has no effect"),
        ({"soil.ru": 0.2}, "replaces the pore pressure"),
        ({"soil.ru": 0.2, "soil.phi": 0}, "soil.ru has no effect"),
        ({"water.drawdown": 3}, "more than the 1 m of standing water"),
    ],
)
def test_keys_that_do_less_than_they_seem_to_are_warned_of(values, message):
    assert BANK.warnings == ()
    assert message in " ".join(BANK.with_values(values).warnings)
