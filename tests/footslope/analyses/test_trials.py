"""The plain model over several meshes, and what the command says of settlements and of the grey band."""

import re
import statistics
from dataclasses import replace

import pytest

import footslope as fs
from footslope.analyses.solve import run
from footslope.analyses.solve.bands import on_bands
from footslope.analyses.solve.pilot import QUALITIES, pilot, remeshed
from footslope.geometry.resolve import section_of
from meshes import gmsh_mesher

SAND = fs.Case(soil={"phi": 25, "gamma": 18}, footing={"width": 1}, mesh={"regularised": False, "trials": 3})


@pytest.fixture(scope="module")
def result():
    return fs.solve(SAND, quality="draft")


def test_peak_is_the_mean_of_different_trials_that_lie_between_the_bounds(result):
    assert len(set(result.trials)) == 3
    assert result.q_u == pytest.approx(statistics.mean(result.trials))
    assert result.scatter == pytest.approx(statistics.stdev(result.trials) / result.q_u)
    assert all(result.cautious < q_u < 1.02 * result.ceiling for q_u in result.trials)
    assert result.curve.pressure.max() == min(result.trials, key=lambda q_u: abs(q_u - result.q_u))
    assert "mean of 3 meshes" in repr(result)


def test_two_cores_give_the_same_trials_and_fewer_are_the_first_of_more(result, monkeypatch):
    monkeypatch.setattr("fem.cores.spare_core", lambda: True)
    assert fs.solve(SAND.with_values({"mesh.trials": 2}), quality="draft").trials == pytest.approx(result.trials[:2])


def test_trials_are_saved_and_go_into_a_row(result, tmp_path, monkeypatch):
    monkeypatch.setattr(fs.Result, "pictures", lambda self: {})
    result.save(tmp_path)
    again = fs.load_result(tmp_path)
    assert (again.trials, again.scatter) == (result.trials, result.scatter)
    assert [float(word) for word in result.row()["trials"].split()] == pytest.approx(result.trials, rel=1e-5)


@pytest.mark.parametrize("size", [None, 0.4])
@pytest.mark.parametrize("built_in", [False, True])
def test_meshes_differ_but_are_about_as_fine(size, built_in, monkeypatch):
    if built_in:
        monkeypatch.setattr(gmsh_mesher, "gmsh_advice", lambda: "gmsh is missing.")
    plan = pilot(SAND.with_values({"mesh.size": size}), QUALITIES["draft"], lambda stage: None)
    plans = [remeshed(plan, QUALITIES["draft"], seed) for seed in range(3)]
    assert len({each.problem.mesh.points.tobytes() for each in plans}) == 3
    assert [each.elements for each in plans] == pytest.approx([plan.elements] * 3, rel=0.25)


@pytest.mark.parametrize(("peaks", "q_u"), [((50, None, 54), 52), ((50, None, None), None), ((None, 50), None)])
def test_trial_with_no_peak_is_left_out_and_half_such_give_no_answer(result, peaks, q_u, monkeypatch):
    waiting = iter(peaks)

    def curve(blank, *_):
        peak = next(waiting)
        return replace(result, q_u=peak, trials=None, scatter=None) if peak else replace(blank, message="It stalled.")

    monkeypatch.setattr("fem.cores.spare_core", lambda: False)
    monkeypatch.setattr(run, "_curve", curve)
    found = fs.solve(SAND.with_values({"mesh.trials": len(peaks)}), quality="draft")
    assert (found.q_u, found.trials) == (q_u, peaks)
    assert ("1 of 3 trials reached no peak" if q_u else "Only 1 of") in repr(found)
    assert (found.status == "not_converged") == (found.scatter is None) == (q_u is None)


@pytest.mark.parametrize("values", [{"mesh.regularised": True}, {"mesh.trials": 1}, {"mesh.trials": 2.5}])
def test_trials_that_make_no_sense_are_refused(values):
    with pytest.raises(fs.InputError, match=r"mesh\.trials"):
        SAND.with_values(values)


@pytest.mark.parametrize(
    ("phi", "psi", "base", "parts"),
    [(30, 0, "rough", False), (42, 12, "rough", False), (42, 0, "rough", True), (33, 0, "smooth", True)],
)
def test_default_says_how_much_less_bands_can_give_only_where_the_models_part(phi, psi, base, parts):
    case = fs.Case(soil={"phi": phi, "psi": psi, "gamma": 18}, footing={"width": 1, "base": base})
    assert ("% less" in on_bands(section_of(case))) == parts


def test_plain_model_gives_about_as_much_less_as_the_default_says():
    case = fs.Case(soil={"phi": 40, "gamma": 18}, footing={"width": 1, "base": "smooth"})
    default, plain = fs.solve(case), fs.solve(case.with_values({"mesh.regularised": False, "mesh.trials": 3}))
    said = int(re.search(r"about (\d+)% less", repr(default))[1])
    assert 100 * (1 - plain.q_u / default.q_u) == pytest.approx(said, abs=10)


def test_settlement_is_quoted_only_if_every_soil_has_its_own_stiffness(result):
    stiff = SAND.with_values({"soil.E": 30_000})
    partly = stiff.with_values({"layers": [{"thickness": 1, "phi": 30, "gamma": 18}]})
    quoted = [" mm" in replace(result, case=case).verdict() for case in (SAND, partly, stiff)]
    assert quoted == [False, False, True]


def test_next_step_from_the_grey_band_ends_in_the_number_that_it_promises():
    footing = {"width": 3, "setback": 1.5, "depth": 1.2}
    case = fs.Case(soil={"phi": 29.3, "gamma": 20}, slope={"angle": "2H:1V", "height": 6}, footing=footing)
    result = fs.solve(case, quality="draft")
    (advice,) = (warning for warning in result.warnings if "no cautious value" in warning)
    assert result.cautious is None and "the answer is no" in advice
    psi, promised = re.search(r"soil\.psi = (\d+).* about ([\d.]+) kPa", advice).groups()
    followed = fs.solve(case.with_values({"soil.psi": float(psi)}), quality="draft")
    assert followed.cautious == pytest.approx(float(promised), rel=0.01)
