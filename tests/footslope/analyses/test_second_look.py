"""No soil carries more than it would with psi = phi, so no peak may stand above that without a word."""

from dataclasses import replace

import numpy as np
import pytest

import footslope as fs
from benchmarks.verification.repeatability import stable_case
from fem.plastic import loading
from footslope.analyses.solve import run, second_look
from footslope.analyses.solve.mesh_size import crust
from footslope.analyses.solve.pilot import QUALITIES, rough_bracket

SOIL = {"phi": 5, "c": 10, "gamma": 0}
CASE = fs.Case(soil=SOIL, footing={"width": 1})
PRANDTL = 64.89  # for psi = phi; at so small an angle psi = 0 takes off next to nothing


def with_peaks_raised(monkeypatch, *factors):
    """The result if each curve in turn is too high by a factor, and the elements that each had."""
    elements = []

    def too_high(problem, **options):
        response = loading.push_to_failure(problem, **options)
        factor = factors[len(elements)]
        elements.append(len(problem.mesh.triangles))
        return replace(response, pressure=factor * response.pressure)

    monkeypatch.setattr(run, "push_to_failure", too_high)
    return fs.solve(CASE), elements


def test_peak_that_is_too_high_is_found_again_on_a_finer_mesh(monkeypatch):
    result, (first, second) = with_peaks_raised(monkeypatch, 1.03, 1)
    assert result.elements == second > 1.8 * first
    assert result.q_u == pytest.approx(PRANDTL, rel=0.01)
    assert PRANDTL < result.ceiling < 1.02 * PRANDTL
    assert "near_ceiling" not in [note.code for note in result.warnings]


def test_peak_that_stays_above_the_ceiling_is_cut_down_to_it(monkeypatch):
    result, _ = with_peaks_raised(monkeypatch, 1.04, 1.04)
    assert PRANDTL < result.q_u == result.ceiling < 1.02 * PRANDTL
    assert "cut_to_ceiling" in [note.code for note in result.warnings]
    assert np.interp(result.settlement, result.curve.settlement, result.curve.pressure) == pytest.approx(result.q_u)


def test_peak_far_above_the_ceiling_is_withheld(monkeypatch):
    result, _ = with_peaks_raised(monkeypatch, 1.1, 1.1)
    assert (result.status, result.q_u) == ("not_converged", None)


def test_peak_that_no_bracket_clears_is_warned_of(monkeypatch):
    monkeypatch.setattr(second_look, "MOST_ELEMENTS", 0)
    lower = rough_bracket(CASE, QUALITIES["normal"], "associated", lambda stage: None)[0].stage.lower
    result, _ = with_peaks_raised(monkeypatch, 1.021 * lower / fs.solve(CASE).q_u)
    assert "near_ceiling" in [note.code for note in result.warnings]


def test_verdict_owns_to_a_peak_just_above_its_ceiling():
    result = fs.solve(CASE, quality="draft")
    assert "1.0% above it" in replace(result, q_u=1.01 * result.ceiling).verdict()
    assert "above it" not in replace(result, q_u=result.ceiling).verdict()


def test_crust_on_weak_soil_is_not_above_a_tight_upper_bound():
    case = stable_case(95)
    assert fs.solve(case).q_u < 1.01 * fs.bounds(case).upper


@pytest.mark.parametrize(
    ("top", "thickness", "least", "most"),
    [(10.01, 0.3, 0, 0.001), (20, 0.3, 0.15, 1 / 3), (20, 3, 0, 0.01), (8, 0.3, 0, 0)],
)
def test_crust_is_more_cohesive_than_the_soil_that_fails_beneath_it(top, thickness, least, most):
    case = fs.Case(soil=SOIL, layers=[SOIL | {"c": top, "thickness": thickness}], footing={"width": 1})
    found, _ = rough_bracket(case, QUALITIES["draft"], "associated", lambda stage: None)
    assert least <= crust(found.stage) <= most
