"""A field that is wrong in any one way must not pass as a bound."""

from dataclasses import replace

import numpy as np
import pytest

from fem.ground import MeshedGround
from fem.limit import bound, check, interior_point
from fem.limit.collapse import collapse_bounds
from fem.problem import FOOTING, Water

SOIL = {"phi": 20, "c": 10, "gamma": 18}
LOADS = {"bonded": True, "eccentricity": 0.3, "inclination": 10, "tractions": {"surface": (0, -5)}}


@pytest.fixture(scope="module")
def stage(strip):
    return next(collapse_bounds(strip(SOIL, **LOADS), degree=3))


@pytest.fixture
def stress(stage):
    return stage.stresses.formulation.in_soil(stage.stresses.solution.x).copy()


def residuals(stage, stress, problem=None, load=1.0):
    ground = MeshedGround(replace(problem, mesh=stage.ground.mesh)) if problem else stage.ground
    field = replace(stage.stresses.formulation.stress_field(stage.stresses.solution.x), stress=stress)
    return check.stress_residuals(ground, field, load * stage.lower, stage.lower)


def test_true_stress_field_passes_but_not_for_a_greater_load(stage, stress):
    assert max(residuals(stage, stress).values()) < 1e-6
    assert residuals(stage, stress, load=1.001)["equilibrium"] == pytest.approx(0.001, rel=0.01)


@pytest.mark.parametrize(
    ("soil", "loads", "kind"),
    [
        ({"c": 9.9}, {}, "yield"),
        ({"phi": 19.8}, {}, "yield"),
        ({"tensile_strength": 0}, {}, "yield"),
        ({}, {"water": Water(table=((0, 0),))}, "yield"),
        ({}, {"rough": False, "inclination": 0}, "yield"),
        ({}, {"bonded": False}, "yield"),
        ({"gamma": 18.1}, {}, "equilibrium"),
        ({}, {"kh": 0.01}, "equilibrium"),
        ({}, {"eccentricity": 0.31}, "equilibrium"),
        ({}, {"inclination": 10.1}, "equilibrium"),
        ({}, {"tractions": {"surface": (0.1, -5)}}, "traction"),
    ],
)
def test_stress_field_fails_for_a_slightly_different_problem(strip, stage, stress, soil, loads, kind):
    assert residuals(stage, stress, strip(SOIL | soil, **LOADS | loads))[kind] > 1e-4


def test_any_one_wrong_coefficient_is_found(stage, stress):
    for index in np.random.default_rng(0).integers(stress.shape, size=(40, 3)):
        wrong = stress.copy()
        wrong[tuple(index)] += 0.01 * stage.lower
        found = residuals(stage, wrong)
        assert max(found["equilibrium"], found["traction"]) > 1e-4


def test_jump_in_traction_between_triangles_is_found(stage, stress):
    stress[len(stress) // 2, :, :2] -= 0.01 * stage.lower
    assert residuals(stage, stress)["traction"] > 1e-4


def test_mechanism_that_breaks_the_flow_rule_or_the_supports_is_found(stage):
    true = stage.mechanism.formulation.mechanism(stage.mechanism.solution.v)
    velocity, speeds = true.velocity, true.speeds[FOOTING]

    def broken(velocity, speeds):
        mechanism = replace(true, velocity=velocity, speeds={FOOTING: speeds})
        return check.mechanism_balance(stage.ground, mechanism, stage.upper)[1]

    assert broken(velocity, speeds) < 1e-6
    assert broken(-velocity, -speeds) > 0.1
    assert broken(velocity, speeds * (1.05, 1, 1)) > 1e-4
    rise = 0.01 * speeds[0]
    assert broken(velocity + np.array([0, rise]), speeds - (rise, 0, 0)) > 1e-4


@pytest.mark.parametrize(
    ("find", "name", "factor"),
    [
        (bound.lower_bound, "multiplier", 1.01),
        (bound.lower_bound, "x", 1.01),
        (bound.lower_bound, "x", np.nan),
        (bound.upper_bound, "z", 0.9),
        (bound.upper_bound, "v", -1),
        (bound.upper_bound, "v", np.nan),
    ],
)
def test_optimiser_that_errs_gives_no_false_bound(stage, monkeypatch, find, name, factor):
    true = (stage.stresses if find is bound.lower_bound else stage.mechanism).solution
    request = bound.Request(3, stage.upper, accuracy=1e-3)
    monkeypatch.setattr(interior_point, "iterates", lambda *arguments: iter(()))
    monkeypatch.setattr(bound, "solve_with_clarabel", lambda program: true)
    assert find(stage.ground, request) is not None
    monkeypatch.setattr(bound, "solve_with_clarabel", lambda _: replace(true, **{name: factor * getattr(true, name)}))
    assert find(stage.ground, request) is None
