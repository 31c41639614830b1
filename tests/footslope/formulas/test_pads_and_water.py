"""Squares and rectangles, and water under an inclined or eccentric load."""

import math

import pytest

import footslope as fs
from footslope.formulas.estimate import estimate
from footslope.formulas.methods import METHODS
from footslope.formulas.plain_site import PlainSite

SAND = fs.Case(soil=fs.Soil(phi=30, gamma=18), footing=fs.Footing(width=2))
SQUARE = SAND.with_values({"footing.shape": "square"})
GENERAL = {"hansen1970", "vesic1975", "meyerhof1963", "eurocode7"}


def rows(case, values=None):
    site = PlainSite.of(case.with_values(values or {}))
    return {m.name: estimate(m, site) for m in METHODS if m.name not in ("multiblock", "characteristics")}


def loads(case, values=None):
    return {name: row.q_u for name, row in rows(case, values).items() if row.q_u is not None}


def rectangle(width, length):
    return {"footing.shape": "rectangle", "footing.width": width, "footing.length": length}


def test_each_method_has_its_own_shape_factor_or_does_not_apply():
    strip, square = loads(SAND), loads(SQUARE)
    factors = {"hansen1970": 0.6, "vesic1975": 0.6, "meyerhof1963": 1.3, "ip2005": 1.3, "gemperline1988": 0.73}
    factors |= {"eurocode7": 0.7, "din4017": 0.7, "nf_p94_261": 0.7, "terzaghi1943": 0.8}
    assert {name: q_u / strip[name] for name, q_u in square.items()} == pytest.approx(factors)
    assert loads(SAND, rectangle(2, 2)) == square
    half = {name: strip[name] * (1 + factor) / 2 for name, factor in factors.items() if name != "terzaghi1943"}
    assert loads(SAND, rectangle(2, 4)) == pytest.approx(half)
    assert "a square footing" in rows(SQUARE)["meyerhof1957"].note


def test_a_rectangle_may_be_turned_where_its_direction_plays_no_part():
    assert loads(SAND, rectangle(4, 2)) == loads(SAND, rectangle(2, 4))
    crest = SAND.with_values({"slope.angle": 20})
    assert set(loads(crest, rectangle(4, 2))) == {"hansen1970", "vesic1975"}
    assert "longer side" in rows(SAND, rectangle(4, 2) | {"load.eccentricity": 0.2})["eurocode7"].note


def test_an_eccentric_load_on_a_square_acts_on_a_narrower_rectangle():
    eccentric, narrow = loads(SQUARE, {"load.eccentricity": 0.25}), loads(SAND, rectangle(1.5, 2))
    assert eccentric == pytest.approx({name: 0.75 * narrow[name] for name in GENERAL})


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"footing.shape": "rectangle"}, "footing.length is missing"),
        ({"footing.length": 3}, 'needs footing.shape = "rectangle"'),
        ({"footing.shape": "square", "footing.length": 3}, 'needs footing.shape = "rectangle"'),
    ],
)
def test_a_length_goes_with_a_rectangle(values, words):
    with pytest.raises(fs.InputError, match=words):
        SAND.with_values(values)


@pytest.mark.parametrize(
    "analysis",
    [
        fs.solve,
        fs.factors,
        lambda case: fs.safety(case, pressure=50),
        lambda case: fs.setback(case, target=50, method="solve"),
    ],
)
def test_analyses_in_two_dimensions_refuse_a_square_and_say_what_to_do(analysis):
    with pytest.raises(fs.InputError, match=r'(?s)"square".*compare.*"strip"'):
        analysis(SQUARE.with_values({"slope.angle": 20}))


@pytest.mark.parametrize("method", ["ip2005", "din4017", "nf_p94_261", "gemperline1988"])
def test_the_setback_of_a_square_carries_the_target(method):
    case = SQUARE.with_values({"slope.angle": 27})
    level = loads(SQUARE)[method]
    found = fs.setback(case, target=0.8 * level, method=method)
    assert found.level_q_u == pytest.approx(level)
    assert loads(case, {"footing.setback": found.setback})[method] == pytest.approx(0.8 * level)
    assert loads(case, {"footing.setback": found.clear_setback})[method] > 0.979 * level
    assert (method == "nf_p94_261") == any("takes D for De" in warning for warning in found.warnings)


@pytest.mark.parametrize("load", [{"load.eccentricity": 0.3}, {"load.inclination": 10}])
def test_water_at_the_base_only_lightens_the_soil(load):
    wet, buoyant = loads(SAND, load | {"water.depth": 0}), loads(SAND, load | {"soil.gamma": 18 - 9.81})
    assert wet == pytest.approx({name: buoyant[name] for name in GENERAL})


def test_uplift_leaves_the_soil_all_of_the_moment_and_the_shear():
    given = {"footing.depth": 1.5, "water.depth": 0, "load.eccentricity": 0.2, "load.inclination": 8}
    for name in GENERAL:
        vertical = loads(SAND, given)[name]
        on_soil = vertical - 1.5 * 9.81
        lean = math.degrees(math.atan(vertical * math.tan(math.radians(8)) / on_soil))
        dry = {"footing.depth": 1.5, "soil.gamma": 18 - 9.81}
        felt = {"load.eccentricity": 0.2 * vertical / on_soil, "load.inclination": lean}
        assert loads(SAND, dry | felt)[name] == pytest.approx(on_soil)


def test_a_footing_that_uplift_would_tip_gets_no_number():
    row = rows(SAND, {"water": {"depth": -10, "ponded": True}, "load.eccentricity": 0.6})["eurocode7"]
    assert row.q_u is None
    assert "uplift" in row.note
