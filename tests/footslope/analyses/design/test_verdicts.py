"""design against exact solutions, and against other analyses of the factored case."""

import json
import math

import pytest

import footslope as fs
from benchmarks.verification.design import EXAMPLES, PRANDTL, WEIGHTLESS_CLAY, by_annex_d
from footslope.analyses.design.limits import Limits, Subject
from footslope.notes import code_of

SAND = {"phi": 32, "gamma": 19, "psi": "associated"}
DA1 = {"code": "EC7-DA1"}


def dead(vertical, **more):
    return {"name": "G", "kind": "permanent", "V": vertical, **more}


def named(result, check, combination, term=None):
    return next(c for c in result.checks if (c.check, c.combination) == (check, combination) and term in (None, c.term))


def codes(result):
    return [code_of(warning) for warning in result.all_warnings()]


def test_weightless_clay_in_design_approach_1():
    result = fs.design(WEIGHTLESS_CLAY)
    first, second = named(result, "bearing", "DA1-1"), named(result, "bearing", "DA1-2")
    assert (first.action, first.factors, second.action) == (555, {"G": 1.35, "Q": 1.5}, 430)
    assert first.least_utilisation <= 555 / (200 * PRANDTL) <= first.utilisation < second.utilisation
    exact = 1.4 * 430 / (200 * PRANDTL)
    assert second.least_utilisation <= exact <= result.utilisation <= 1.025 * exact
    assert result.passes and result.governing == second and "DA1-2" in result.verdict()
    assert "left wide" in first.note and not any(check.check == "slope" for check in result.checks)
    assert "long_term_unchecked" in codes(result)
    assert all(words in repr(result) for words in ("Annex D", "0.586", "Davis", "factor of safety F", "settlement"))


@pytest.mark.parametrize(
    ("design", "demand"),
    [
        ({"code": "EC7-DA2"}, 1.4 * 555),
        ({"code": "EC7-DA3"}, 1.4 * 555),
        ({"code": "global"}, 3 * 400),
        ({"code": "global", "bearing": 2}, 2 * 400),
        ({"combinations": [{"name": "LRFD", "permanent": 1.2, "variable": 1.6, "bearing": 2}]}, 2 * 520),
    ],
)
def test_weightless_clay_in_other_codes(design, demand):
    result, exact = fs.design(WEIGHTLESS_CLAY.with_values({"design": design}), tolerance=0.05), demand / (200 * PRANDTL)
    assert result.governing.least_utilisation <= exact <= result.utilisation <= 1.11 * exact
    assert result.passes == (exact < 1)


def test_a_design_that_is_too_close_to_call_does_not_pass():
    result = fs.design(WEIGHTLESS_CLAY.with_values({"footing.width": 1.175}), tolerance=0.05)
    assert not result.passes and result.answered() and "not proved" in result.verdict()


def test_with_no_time_nothing_passes():
    case = fs.Case(soil=SAND, footing={"width": 2}, load={"surcharge": 5}, actions=[dead(10)], design=DA1)
    result = fs.design(case, time_limit=0.1)
    assert (result.passes, result.utilisation, result.status) == (False, None, "not_converged")


@pytest.mark.parametrize(("kind", "relief"), [("variable", 0), ("permanent", 50)])
def test_a_surcharge_helps_only_if_it_is_permanent(kind, relief):
    case = WEIGHTLESS_CLAY.with_values({"load": {"surcharge": 50, "surcharge_kind": kind}, "design.code": "global"})
    check = fs.design(case, tolerance=0.03).governing
    assert check.least_utilisation <= 1200 / (2 * (100 * PRANDTL + relief)) <= check.utilisation


def test_a_horizontal_load_on_clay_follows_green():
    """V/(B su) = 1 + π/2 + acos(h) + √(1 − h²), with h = H/(B su)."""
    h = 0.6
    vertical = 200 * (1 + math.pi / 2 + math.acos(h) + math.sqrt(1 - h * h))
    values = {"actions": [dead(0.9 * vertical, H=0.9 * 200 * h)], "design": {"combinations": [{"name": "as it is"}]}}
    check = fs.design(WEIGHTLESS_CLAY.with_values(values), tolerance=0.03).governing
    assert check.check == "bearing" and check.least_utilisation <= 0.9 <= check.utilisation


def test_standing_water_is_no_part_of_the_resistance():
    case = WEIGHTLESS_CLAY.with_values({"water": {"depth": -20, "ponded": True}, "design.code": "global"})
    check = fs.design(case, tolerance=0.05).governing
    assert check.least_utilisation <= 1200 / (200 * PRANDTL) <= check.utilisation


def test_a_load_that_slides_the_footing_fails_by_sliding():
    wind = {"kind": "variable", "H": 70}
    result = fs.design(fs.Case(soil=SAND, footing={"width": 2}, actions=[dead(100), wind], design=DA1), tolerance=0.2)
    assert not result.passes and result.answered() and result.governing.check == "sliding"
    assert result.utilisation == pytest.approx(1.3 * 70 / (100 * math.tan(math.radians(32)) / 1.25))


def test_an_eccentric_load_is_noted_and_then_warned_of():
    global_factor = WEIGHTLESS_CLAY.with_values({"design.code": "global"})
    near, far = (fs.design(global_factor.with_values({"actions": [dead(100, M=m)]}), tolerance=0.3) for m in (40, 70))
    assert "middle third" in near.verdict() and "middle third" in near.governing.note
    assert "large_eccentricity" in codes(far) and "large_eccentricity" not in codes(near)


def test_a_footing_too_light_to_hold_the_clay_down_fails_however_much_it_could_carry():
    """The base of a trench heaves under less than γD − Nc su, and Nc is below 7.6 at any depth."""
    case = fs.Case(soil={"su": 8, "gamma": 18}, footing={"width": 2, "depth": 5}, design=DA1, actions=[dead(10)])
    result = fs.design(case, tolerance=0.1)
    assert not result.passes and "too light" in result.verdict()
    assert fs.design(case.with_values({"actions.0.V": 150}), tolerance=0.1).passes


def test_passive_resistance_counts_against_sliding_only_if_asked():
    case = fs.Case(
        soil=SAND | {"phi": 30},
        footing={"width": 2, "depth": 1},
        actions=[dead(100), {"kind": "variable", "H": 40}],
        design={"code": "EC7-DA2"},
    )
    without, asked = (fs.design(case.with_values({"design.passive": on}), tolerance=0.2) for on in (False, True))
    rankine = 19 / 2 * (3 - 1 / 3) / 1.4
    gain = named(asked, "sliding", "DA2").resistance - named(without, "sliding", "DA2").resistance
    assert 0.93 * rankine < gain < 1.001 * rankine
    assert asked.passes and not without.passes and "passive_resistance" in codes(without)


def test_a_skin_that_fails_under_design_strengths_fails_the_design_until_it_has_the_cohesion_named():
    case = fs.Case(
        soil=SAND,
        slope={"angle": 29, "height": 4},
        footing={"width": 1.5, "depth": 0.8, "setback": 3},
        actions=[dead(50)],
        design={"code": "EC7-DA3"},
    )
    result = fs.design(case, tolerance=0.03)
    assert (result.passes, result.utilisation, result.governing.check) == (False, None, "slope") and result.answered()
    skin = math.tan(math.radians(32)) / 1.25 / math.tan(math.radians(29))
    assert result.governing.resistance == pytest.approx(skin, rel=0.03)
    cohesion = float(result.verdict().split("cohesion of ")[1].split()[0])
    cured, short = (fs.safety(case.with_values({"soil.c": c}), tolerance=0.01) for c in (cohesion, cohesion / 2))
    assert short.lower < 1.25 < cured.upper
    assert fs.design(case, find="width", tolerance=0.03).found is None


def test_both_terms_are_checked_and_the_slope_has_its_design_strengths(tmp_path):
    case = fs.Case(
        soil={"phi": 25, "c": 10, "su": 24, "gamma": 19, "psi": "associated"},
        slope={"angle": 25, "height": 4},
        footing={"width": 1, "setback": 3},
        domain={"depth": 8},
        surcharges=[{"start": 5, "end": 9, "pressure": 5, "kind": "permanent"}],
        actions=[dead(15)],
        design={"code": "EC7-DA3"},
    )
    result = fs.design(case, tolerance=0.03)
    worst = result.governing
    assert (worst.check, worst.term) == ("slope", "short") and "one_term" not in codes(result)
    alone = fs.safety(case.with_values({"soil": {"su": 24 / 1.4, "gamma": 19}}), tolerance=0.02)
    assert 0.94 * alone.lower < worst.resistance < alone.upper
    assert named(result, "slope", "DA3", "long").utilisation < worst.utilisation

    result.save(tmp_path)
    again = fs.load_result(tmp_path)
    assert (again.checks, again.verdict(), again.scene) == (result.checks, result.verdict(), result.scene)
    record = json.loads((tmp_path / "result.json").read_text())
    (tmp_path / "result.json").write_text(json.dumps(record | {"passes": not result.passes}))
    with pytest.raises(fs.InputError, match="passes"):
        fs.load_result(tmp_path)


def test_clay_with_no_base_fails_as_deep_as_is_worst():
    case = WEIGHTLESS_CLAY.with_values(
        {"soil.gamma": 20, "slope": {"angle": 25, "height": 5}, "design.code": "EC7-DA2"}
    )
    check = named(fs.design(case, tolerance=0.1), "slope", "DA2")
    assert check.action == pytest.approx(1.485) and 0.93 * PRANDTL < check.resistance <= PRANDTL + 1e-9


def test_davis_flow_lowers_the_resistance_to_that_of_his_strength():
    case = fs.Case(soil={"phi": 30, "c": 10, "gamma": 0}, footing={"width": 1}, actions=[dead(50)])
    result = fs.design(case.with_values({"design": {"code": "global", "flow": "davis"}}), tolerance=0.03)
    tan, cohesion = 0.5, 10 * math.cos(math.radians(30))
    n_c = (math.exp(math.pi * tan) * (tan + math.hypot(1, tan)) ** 2 - 1) / tan
    assert result.governing.least_utilisation <= 150 / (cohesion * n_c) <= result.utilisation


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_the_formula_beside_the_verdict_reproduces_the_worked_examples(example):
    """One source rounds its factors to two figures, and one takes a pad's exponent for its strip."""
    allowed = {"Class exercise": 0.02, "Sachpazis": 0.03}.get(example.name.partition(",")[0], 0.002)
    assert by_annex_d(example.case()) == pytest.approx(example.resistance, rel=allowed)


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ({"actions": None}, {}, r"\[\[actions\]\] are missing"),
        ({"design": None}, {}, r"\[design\] is missing"),
        ({"slope": None, "footing.shape": "ring", "footing.inner_width": 0.5}, {}, "ring. is not supported by design"),
        (
            {"design": {"combinations": [{"name": "A", "permanent": 0, "favourable": 0, "variable": 0}]}},
            {},
            "nothing to",
        ),
        ({}, {"between": (1, 2)}, "Give find too"),
        ({}, {"find": "width", "between": (2, 1)}, "lower number first"),
        ({}, {"find": "footing.wdth"}, "Did you mean footing.width"),
        ({}, {"find": "footing.base"}, "needs a number"),
        ({}, {"find": "slope.height"}, "is not given"),
    ],
)
def test_bad_input(values, options, message):
    with pytest.raises(fs.InputError, match=message):
        fs.design(WEIGHTLESS_CLAY.with_values(values), **options)


def test_a_slope_that_is_shaken_into_itself_needs_no_rigid_base():
    """Far down, an endless layer slides when kh γ reaches the gain in su over F."""
    case = fs.Case(soil={"su": 40, "su_gradient": 6, "gamma": 20}, slope={"angle": 20, "height": 4}, load={"kh": -0.15})
    limits, subject = Limits(0.05, math.inf), Subject(case, (), "associated")
    limits.glance(subject, "")
    assert limits.of(subject).lower == pytest.approx(6 / (0.15 * 20))
    assert "into the slope" in limits.of(subject).note


def test_an_earthquake_with_no_seismic_action_gets_a_warning():
    case = fs.Case(soil=SAND, footing={"width": 2}, load={"kh": 0.1}, actions=[dead(100, M=150)], design=DA1)
    assert "no_seismic_action" in codes(fs.design(case))
    shaken = case.with_values({"actions": [dead(100, M=150), {"kind": "seismic", "H": 10}]})
    assert "no_seismic_action" not in codes(fs.design(shaken))
