import math

import numpy as np
import pandas as pd
import pytest

import footslope as fs
from analytical import ip2005
from footslope.formulas.estimate import estimate
from footslope.formulas.ip_steps import ip_steps
from footslope.formulas.methods import METHODS
from footslope.formulas.plain_site import PlainSite
from footslope.keys.dotted_keys import dotted_keys

LEVEL = fs.Case(soil=fs.Soil(phi=30, gamma=18, psi="associated"), footing=fs.Footing(width=1))
CREST = LEVEL.with_values({"slope.angle": 20})
CLAY = LEVEL.with_values({"soil.phi": 0, "soil.c": 40, "footing.width": 2})
QUICK = [method for method in METHODS if method.name not in ("multiblock", "characteristics")]


def rows(case, values=None, methods=QUICK):
    site = PlainSite.of(case.with_values(values or {}))
    return {method.name: estimate(method, site) for method in methods}


def loads(case, values=None, methods=QUICK):
    return {name: row.q_u for name, row in rows(case, values, methods).items() if row.q_u is not None}


@pytest.fixture(scope="module")
def crest_table():
    return fs.compare(CREST.with_values({"slope.height": 5})).set_index("name")


def test_each_method_gives_a_number_or_a_reason(crest_table):
    assert list(crest_table.columns) == ["q_u", "reduction", "note"]
    assert list(crest_table.index) == [method.name for method in METHODS]
    assert crest_table["note"].str.startswith("does not apply: ").equals(crest_table["q_u"].isna())
    assert crest_table["reduction"].drop("din4017").dropna().between(0.3, 0.6).all()
    assert crest_table.loc["din4017", "reduction"] == pytest.approx((1 - math.tan(math.radians(20)) / 2) ** 6)
    assert crest_table.loc["hansen1970", "reduction"] == pytest.approx((1 - math.tan(math.radians(20)) / 2) ** 5)
    assert "level ground would give 132.8 kPa" in crest_table.loc["martin2005", "note"]  # ½ γ B × 14.7543


def test_the_mechanisms_agree_with_independent_bounds(crest_table):
    lower, upper = 52.28, 52.73  # benchmarks/published/slope_brackets.csv
    assert lower < crest_table.loc["characteristics", "q_u"] < upper < crest_table.loc["multiblock", "q_u"]
    fixed = loads(CREST, {"footing.restraint": "fixed", "slope.height": 5}, METHODS)
    assert 77.45 < fixed["characteristics"] < 78.65 < fixed["multiblock"]


def test_a_value_above_the_upper_bound_is_marked(crest_table):
    marked = crest_table["note"].str.startswith("too high")
    assert marked.equals(crest_table["q_u"] > crest_table.loc["multiblock", "q_u"])
    assert marked["saran_reddy1990"]


@pytest.mark.parametrize("confining", [{"domain.depth": 0.3}, {"footing.depth": 1, "footing.sides": "rough"}])
def test_the_bound_is_not_claimed_for_a_stronger_problem(confining):
    notes = fs.compare(LEVEL.with_values(confining)).set_index("name")["note"]
    assert "no bound" in notes["multiblock"]
    assert not notes.str.contains("too high").any()


def test_ips_example_and_its_steps():
    values = {"soil.phi": 35, "soil.c": 5, "slope.angle": 25, "footing": {"width": 1.5, "depth": 1.5, "setback": 3}}
    case = CREST.with_values(values)
    table = fs.compare(case, main_only=True).set_index("name")
    assert table.loc["ip2005", "q_u"] == pytest.approx(1030, rel=0.01)
    steps = {symbol: value for _, symbol, value, _ in ip_steps(case)}
    assert (steps["β"], steps["R_Df"], steps["Rq"]) == pytest.approx((5.95, 0.569, 0.865), abs=0.003)
    assert steps["q_u"] == table.loc["ip2005", "q_u"]
    assert ip_steps(case.with_values({"load.kh": 0.1})) == []


@pytest.mark.parametrize("phi", [0, 1e-9])
def test_each_method_keeps_its_own_undrained_factor(phi):
    found = loads(CLAY, {"soil.phi": phi, "soil.c": 1, "soil.gamma": 0}, METHODS)
    for name in ("terzaghi1943", "saran_reddy1990"):  # both have a wedge with base angles φ
        assert found.pop(name) == pytest.approx(1 + 1.5 * math.pi, rel=1e-4)
    assert found.pop("multiblock") == pytest.approx(2 + math.pi, rel=0.01)
    assert len(found) >= 12
    assert found == pytest.approx(dict.fromkeys(found, 2 + math.pi), rel=1e-4)


@pytest.mark.parametrize("case", [LEVEL, CREST])
def test_on_sand_the_capacity_doubles_with_the_geometry(case):
    small, large = (loads(case, {"footing": {"width": k, "depth": k / 2, "setback": k}}) for k in (1, 2))
    assert large.pop("gemperline1988") == pytest.approx(2**0.8 * small.pop("gemperline1988"))  # its size factor
    assert large == pytest.approx({name: 2 * q_u for name, q_u in small.items()})


@pytest.mark.parametrize("case", [LEVEL, LEVEL.with_values({"soil.c": 5}), CLAY])
@pytest.mark.parametrize("remote", [{"slope.angle": 1e-5}, {"slope.angle": 20, "footing.setback": 1000}])
def test_a_vanishing_or_distant_slope_is_level_ground(case, remote):
    level, near = loads(case), loads(case, remote | {"slope.height": 2})
    assert len(near) >= 6
    assert near == pytest.approx({name: level[name] for name in near}, rel=1e-3)


@pytest.mark.parametrize("values", [{}, {"soil.phi": 35, "slope.angle": 25}, {"soil.c": 10, "footing.depth": 0.5}])
def test_on_a_slope_flatter_than_phi_capacity_never_falls_with_setback(values):
    methods = [method for method in QUICK if "setback" in method.covers]
    curves = pd.DataFrame(loads(CREST, values | {"footing.setback": x / 2}, methods) for x in range(18))
    assert len(curves.columns) >= 4
    assert [name for name, curve in curves.items() if not (curve.pct_change()[1:] > -1e-3).all()] == []


# A new value for every key that can change the collapse load of a strip.
CHANGES = {
    "soil.phi": 32,
    "soil.c": 3,
    "soil.gamma": 20,
    "soil.psi": 0,
    "soil.c_gradient": 2,
    "soil.tensile_strength": 0,
    "slope.angle": 15,
    "slope.height": 0.3,
    "footing.width": 1.2,
    "footing.setback": 0.5,
    "footing.depth": 0.4,
    "footing.base": "smooth",
    "footing.restraint": "fixed",
    "footing.tension": True,
    "load.surcharge": 1,
    "load.inclination": 5,
    "load.eccentricity": 0.15,
    "load.kh": 0.1,
    "water.depth": 0.5,
    "water.table": [[-5, -1], [5, 0]],
    "domain.left": 1,
    "domain.right": 2,
    "domain.depth": 0.5,
}


def test_no_key_of_the_case_is_forgotten():
    elsewhere = {"slope.profile", "footing.sides", "footing.shape", "footing.inner_width", "load.surcharge_setback"}
    elsewhere |= {"footing.length", "footing.centre", "load.towards"}
    elsewhere |= {"ground.surface", "ground.left", "ground.right", "ground.bottom"}
    elsewhere |= {"ground.file", "ground.unit", "mesh.file", "mesh.points", "mesh.triangles"}
    elsewhere |= {"water.left", "water.right", "water.drains", "water.drawdown", "crack.depth", "crack.flooded"}
    elsewhere |= {"soil.k", "soil.k_vertical", "soil.ru", "soil.free_draining"}
    # Those of design are in tests/footslope/analyses/test_keys_in_effect.py.
    elsewhere |= {"term", "soil.su", "soil.su_gradient", "soil.c_datum", "footing.gamma", "load.kv"}
    elsewhere |= {"load.surcharge_kind", *(f"design.{key}" for key in fs.Design.model_fields)}
    elsewhere |= {"ground.layer", "ground.scale", "domain.length", "ground.length"}
    elsewhere |= {"soil.name", "report.job", "report.author", "report.checker", "report.revision"}  # labels
    with_water, no_effect = (
        {"soil.gamma_sat", "water.ponded"},
        {"title", "soil.E", "soil.nu", "mesh.size", "mesh.regularised", "mesh.trials"},
    )
    assert set(dotted_keys(layers=0)) == set(CHANGES) | elsewhere | with_water | no_effect


def test_walls_near_the_ends_of_a_pad_are_not_ignored_in_silence():
    walled = rows(CREST, {"footing.shape": "square", "domain.length": 3})
    answered = [row for row in walled.values() if row.q_u is not None]
    assert answered
    assert all("domain.length" in row.note for row in answered)


@pytest.mark.parametrize("key", CHANGES)
def test_no_part_of_a_case_is_ignored_in_silence(key):
    # These represent the key, which counts only where their slip surface meets it: at the toe, or behind the crest.
    local = {"slope.height": ("meyerhof1957", "saran_reddy1990"), "load.surcharge": ("meyerhof1957",)}.get(key, ())
    before, after = rows(CREST), rows(CREST, {key: CHANGES[key]})
    for name, old in before.items():
        assert old.q_u is None or after[name].q_u != old.q_u or key in after[name].note or name in local, name


def test_a_toe_or_a_surcharge_counts_where_the_slip_surface_meets_it():
    assert not {"meyerhof1957", "saran_reddy1990"} & set(loads(CREST, {"slope.height": 0.05}))
    behind = CREST.with_values({"soil.c": 5, "footing.setback": 2})
    assert loads(behind, {"load.surcharge": 5})["meyerhof1957"] > loads(behind)["meyerhof1957"]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"layers": [{"thickness": 1, "phi": 25, "gamma": 18}]}, "layers"),
        ({"soil.c_gradient": 1}, "c_gradient"),
        ({"slope": {"profile": [[-9, -3], [-5, -1], [-3, -1], [0, 0]]}}, "profile"),
        ({"load.kh": 0.1}, "kh"),
        ({"water.depth": 1}, "water table"),
        ({"load.surcharge": 5, "load.surcharge_setback": 2}, "starts behind the crest"),
        ({"slope.height": 1, "footing.setback": -5}, "toe"),
    ],
)
def test_a_real_site_is_refused_by_name(values, words):
    found = rows(CREST, values, METHODS)
    assert all(row.q_u is None and "cannot represent" in row.note for row in found.values())
    assert words in found["ip2005"].note


def test_side_friction_is_named_once_the_footing_is_embedded():
    found = rows(CREST, {"footing.depth": 1, "footing.sides": "rough"}, METHODS)
    assert all("footing.sides" in row.note for row in found.values() if row.q_u is not None)
    assert found["ip2005"].q_u > 0


def test_equal_layers_and_deep_water_change_no_number():
    layer = {"thickness": 1, "phi": 30, "gamma": 18, "psi": "associated"}
    assert loads(LEVEL, {"layers": [layer, layer]}) == loads(LEVEL, {"water.depth": 20}) == loads(LEVEL)
    assert "water" in rows(LEVEL, {"water.depth": 20})["ip2005"].note


def test_submerged_ground_is_dry_ground_with_its_buoyant_weight():
    wet = loads(LEVEL, {"footing.depth": 1, "soil.gamma_sat": 20, "water": {"depth": -2, "ponded": True}})
    dry = loads(LEVEL, {"footing.depth": 1, "soil.gamma": 20 - 9.81})
    assert {"hansen1970", "vesic1975", "meyerhof1963", "eurocode7", "terzaghi1943"} <= set(wet)
    assert wet == pytest.approx({name: dry[name] + 3 * 9.81 for name in wet})


def test_capacity_rises_as_the_water_table_falls():
    q_u = [loads(LEVEL, {"footing.depth": 1, "water.depth": depth})["eurocode7"] for depth in np.linspace(0, 2, 9)]
    assert np.all(np.diff(q_u) > 0)
    assert q_u[-1] == pytest.approx(loads(LEVEL, {"footing.depth": 1})["eurocode7"])


def test_mirrored_loads_on_level_ground_are_equal():
    towards, away = (loads(LEVEL, {"load.inclination": 8 * sign, "load.eccentricity": sign / 6}) for sign in (1, -1))
    assert towards == pytest.approx(away)
    assert towards["eurocode7"] < loads(LEVEL)["eurocode7"] * 4 / 9


def test_round_footings_use_their_own_factors():
    assert loads(LEVEL, {"footing.shape": "circle"})["martin2005"] == pytest.approx(9 * 15.54)
    assert loads(CLAY, {"footing.shape": "circle"})["eurocode7"] == pytest.approx(40 * (2 + math.pi) * 1.2)
    assert loads(LEVEL, {"footing.shape": "ring", "footing.inner_width": 0.5}) == pytest.approx(
        {"gholami2017": 9 * 9.38}
    )


def test_parmar_says_why_it_finds_no_strength_in_bare_sand_at_its_steepest():
    at_phi = rows(CREST, {"slope.angle": 30})["parmar2018"]
    assert at_phi.q_u is None
    assert "blocks balance" in at_phi.note
    # With Kp = Ka, only half the cover's weight is left.
    covered = rows(CREST, {"slope.angle": 30, "footing.depth": 0.5})["parmar2018"]
    assert covered.q_u == pytest.approx(18 * 0.5 / 2)
    assert "runs very low" in covered.note
    assert "runs very low" in rows(CREST, {"slope.angle": 29.9})["parmar2018"].note
    assert "runs very low" not in rows(CREST)["parmar2018"].note


def test_a_footing_on_the_face_is_left_to_the_methods_made_for_it():
    found = loads(CREST, {"footing.setback": -3, "footing.depth": 1}, METHODS)
    assert set(found) == {"hansen1970", "vesic1975", "parmar2018"}


@pytest.mark.parametrize(
    ("case", "values"),
    [
        (CREST, {"slope.angle": 31}),
        (CREST, {"slope.angle": 31, "footing.setback": 100}),
        (CREST, {"load.surcharge": 10, "footing.setback": 1}),
        (CLAY, {"slope": {"angle": 90, "height": 3.9 * 40 / 18}}),
    ],
)
def test_an_unstable_slope_gets_no_number(case, values):
    assert all(row.q_u is None and "unstable" in row.note for row in rows(case, values, METHODS).values())


def test_a_slope_near_its_critical_height_is_said_to_be():
    row = rows(CLAY, {"slope": {"angle": 90, "height": 3.5 * 40 / 18}})["ip2005"]
    assert row.q_u == pytest.approx(ip2005.capacity(phi=0, c=40, gamma=0, width=2, angle=90))
    assert "91% of its critical height" in row.note  # 3.5/3.83
    assert "runs high" in row.note


def test_random_sites_give_only_finite_numbers_and_reasons():
    random, tried = np.random.default_rng(3), 0
    while tried < 40:
        values = {key: value for key, value in CHANGES.items() if random.random() < 0.08}
        values |= {"soil.phi": float(random.choice([0, 0.01, 25, 60])), "soil.c": float(random.choice([0, 20]))}
        try:
            found = rows(CREST if tried % 2 else LEVEL, values)
        except fs.InputError:
            continue
        tried += 1
        for row in found.values():
            assert row.note if row.q_u is None else 0 <= row.q_u < math.inf, (values, row)


@pytest.mark.parametrize(("given", "words"), [("case.toml", "footslope.load"), (fs.Case(soil=LEVEL.soil), "footing")])
def test_bad_input_is_refused(given, words):
    with pytest.raises(fs.InputError, match=words):
        fs.compare(given)
