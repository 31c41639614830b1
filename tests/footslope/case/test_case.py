import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import footslope as fs
from footslope.keys.dotted_keys import dotted_keys
from footslope.keys.values import MAX_LAYERS, MAX_POINTS

CASE = fs.Case(
    soil=fs.Soil(phi=30, c=5, gamma=18), slope=fs.Slope(angle=20, height=5), footing=fs.Footing(width=1, setback=1)
)
LAYER = {"phi": 25, "gamma": 17, "thickness": 1}


def refusal(values):
    with pytest.raises(fs.InputError) as caught:
        CASE.with_values(values)
    return str(caught.value)


def test_defaults():
    assert CASE.to_dict()["soil"] == {"phi": 30, "c": 5, "gamma": 18, "psi": 0, "E": 13000, "nu": 0.3, "c_gradient": 0}
    assert fs.Footing(width=1).model_dump(exclude_none=True) == {
        "width": 1,
        "setback": 0,
        "depth": 0,
        "base": "rough",
        "sides": "smooth",
        "restraint": "free",
        "tension": False,
        "shape": "strip",
    }
    assert CASE.warnings == ()


def test_a_layer_inherits_nothing():
    layer = CASE.with_values({"soil.E": 50000, "layers": [LAYER]}).layers[0]
    assert (layer.c, layer.E) == (0, 13000)


def test_associated_flow_follows_phi():
    assert CASE.with_values({"soil.psi": "associated"}).with_values({"soil.phi": 41}).soil.dilation == 41


@pytest.mark.parametrize(
    ("gradient", "tangent"), [("2H:1V", 0.5), ("1V:2H", 0.5), (" 1.5h : 1v ", 2 / 3), ("0H:1V", math.inf)]
)
def test_gradients(gradient, tangent):
    assert fs.Slope(angle=gradient).angle == pytest.approx(math.degrees(math.atan(tangent)))


def test_numpy_values_are_plain_numbers():
    case = CASE.with_values({"soil.phi": np.int64(35), "water.table": np.array([[-5.0, -4], [0, -2]])})
    assert case == CASE.with_values({"soil.phi": 35, "water.table": [[-5, -4], [0, -2]]})


def test_a_case_survives_plain_values_and_pickling():
    case = CASE.with_values({"layers": [LAYER], "water.depth": 2, "title": "Böschung"})
    assert fs.Case(**case.to_dict()) == case == pickle.loads(pickle.dumps(case))


def test_a_case_is_changed_only_by_copying():
    with pytest.raises(AttributeError, match="with_values"):
        CASE.soil.phi = 99
    changed = CASE.with_values({"soil.phi": 35, "slope": None, **{f"layers.0.{k}": v for k, v in LAYER.items()}})
    assert (changed.soil.phi, changed.slope, changed.layers) == (35, None, (fs.Layer(**LAYER),))
    assert CASE.soil.phi == 30


def test_a_title_holds_no_control_characters():
    assert CASE.with_values({"title": "a\x1b[2J\r\nb"}).title == "a [2J b"


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"soil.phi": 95}, ["soil.phi = 95", "at most 60"]),
        ({"soil.phi": math.nan}, ["soil.phi = nan"]),
        ({"soil.c": math.inf}, ["soil.c = inf"]),
        ({"soil.phi": True}, ["soil.phi = true", "a number"]),
        ({"soil.phi": "30"}, ['soil.phi = "30"', "without quotes"]),
        ({"soil.gamma": None}, ["soil.gamma is missing", "kN/m³"]),
        ({"soil.psi": 31}, ["soil.psi = 31", "30"]),
        ({"soil.nu": 0.5}, ["soil.nu = 0.5", "0.499"]),
        ({"soil.phi": 0, "soil.c": 0}, ["soil.phi", "no strength"]),
        ({"soil.c": 0, "soil.gamma": 0}, ["load.surcharge", "all 0"]),
        ({"soil": None}, ["soil is missing", "[soil]"]),
        ({"footing.width": -1}, ["footing.width = -1", "at least 0.001"]),
        ({"footing.width": 1200}, ["footing.width = 1200", "at most 1000"]),
        ({"footing.base": "ruff"}, ['footing.base = "ruff"', '"rough" or "smooth"']),
        ({"footing.tension": 1}, ["footing.tension = 1", "true or false"]),
        ({"slope.angle": "1:2"}, ['slope.angle = "1:2"', "2H:1V"]),
        ({"slope.angle": "2H:1H"}, ['slope.angle = "2H:1H"']),
        ({"slope.angle": 40, "slope.height": None}, ["slope.height is missing", "domain.left"]),
        ({"slope.profile": [[-5, -2], [0, 0]]}, ["leave out slope.angle"]),
        ({"slope": {"profile": [[-5, -2], [-6, -1], [0, 0]]}}, ["slope.profile doubles back"]),
        ({"footing.setback": -0.5}, ["overhangs the face"]),
        ({"layers": [LAYER, LAYER | {"thickness": 0}]}, ["layers.1.thickness = 0", "nothing in it", "above 0"]),
        ({"layers": [LAYER, LAYER | {"thickness": -0.5}]}, ["layers.1.thickness = -0.5", "overlap the layer above"]),
        ({"layers": [LAYER | {"top": 0.5}]}, ["layers.0.top", "Give thickness", "overlap"]),
        ({"layers": [LAYER | {"psi": 26}]}, ["layers.0.psi = 26"]),
        ({"layers": LAYER}, ["[[layers]]"]),
        ({"layers.1.phi": 30}, ["layers.1.phi", "0 layer"]),
        ({"layers": [LAYER] * (MAX_LAYERS + 1)}, [f"at most {MAX_LAYERS}"]),
        ({"water.table": [[x, -9] for x in range(MAX_POINTS + 1)]}, ["water.table", f"2 to {MAX_POINTS} points"]),
        ({"water.ponded": True}, ["water.depth or water.table"]),
        ({"load.eccentricity": 0.5}, ["load.eccentricity = 0.5", "±0.5"]),
        ({"load.eccentricity": 0.1, "footing.restraint": "slides"}, ["load.eccentricity", '"free"']),
        ({"load.inclination": 5, "footing.restraint": "fixed"}, ["load.inclination", '"slides"']),
        ({"load.inclination": 5, "footing.base": "smooth"}, ["simply slides", "smooth"]),
        ({"load.inclination": -30, "soil.c": 0}, ["simply slides", "friction angle"]),
        ({"load.inclination": 5, "footing": None}, ["no [footing]"]),
        ({"footing.shape": "ring", "footing.inner_width": 0.5}, ["level ground", "[slope]"]),
        ({"footing.shape": "ring", "slope": None}, ["footing.inner_width is missing"]),
        ({"footing.shape": "ring", "footing.inner_width": 1, "slope": None}, ["less than footing.width"]),
        ({"footing.inner_width": 0.5}, ['"ring"']),
    ],
)
def test_a_refusal_names_the_key_the_value_and_what_is_allowed(values, words):
    message = refusal(values)
    assert all(word in message for word in words), message


@pytest.mark.parametrize(
    ("values", "nearest"),
    [
        ({"footing.setbak": 1}, "footing.setback"),
        ({"phi": 30}, "soil.phi"),
        ({"soil.cohesion": 5}, "soil.c"),
        ({"layers.0.gama": 18}, "layers.0.gamma"),
        ({"footing.surcharge": 5}, "load.surcharge"),
        ({"layers.phi": 30}, "layers.0.phi"),
        ({"soil": {"phi": 30, "gamma": 18, "gama_sat": 20}}, "gamma_sat"),
        ({"soil": {"phi": 30, "gamma": 18, "e": 9000}}, "E"),
        ({"soil": {"phi": 30, "gamma": 18, "cohesion": 5}}, "c"),
        ({"footing": {"width": 1, "surcharge": 5}}, "load.surcharge"),
    ],
)
def test_an_unknown_key_gets_the_nearest_one(values, nearest):
    assert f"Did you mean {nearest}?" in refusal(values)


def test_all_faults_are_named_at_once():
    lines = refusal({"soil.phi": -1, "footing.width": 0, "load.kh": 2}).splitlines()
    assert [line.split()[0] for line in lines] == ["soil.phi", "footing.width", "load.kh"]


@pytest.mark.parametrize(
    ("key", "value", "likeness"),
    [
        ("soil.phi", 0.52, "radians"),
        ("soil.gamma", 1800, "kg/m³"),
        ("soil.gamma", 18000, "N/m³"),
        ("soil.gamma", 1.8, "t/m³"),
        ("soil.gamma", 115, "lb/ft³"),
        ("soil.c", 5000, "Pa"),
        ("soil.E", 30, "MPa"),
        ("soil.gamma_sat", 10, "a buoyant"),
        ("slope.angle", 0.35, "radians"),
        ("footing.width", 600, "mm"),
    ],
)
def test_odd_units_get_a_warning(key, value, likeness):
    [warning] = CASE.with_values({key: value}).warnings
    assert warning.startswith(f"{key} = {value}") and f"looks like {likeness}" in warning


@pytest.mark.parametrize("water", [{"depth": -2}, {"table": [[-5, 1], [5, 2]]}])
def test_water_above_all_the_ground_gets_a_warning_unless_it_is_ponded(water):
    [warning] = CASE.with_values({"water": water}).warnings
    assert warning.startswith("water.") and "water.ponded = true" in warning
    assert not CASE.with_values({"water": water | {"ponded": True}}).warnings
    hill = {"profile": [[-5, -2], [0, 0], [10, 0], [20, 5]]}
    [warning] = CASE.with_values({"water": water, "slope": hill}).warnings
    assert warning.code == "clipped_water"  # as it is above only some of that ground


@pytest.mark.parametrize(
    ("toe", "values", "key"),
    [
        (0, {"water.depth": 1}, "water.depth"),
        (0, {"load.surcharge": 10}, "load.surcharge"),
        (0, {"layers": [LAYER]}, "layers"),
        (95, {}, "domain.depth"),
    ],
)
def test_a_profile_whose_origin_is_not_the_crest_gets_a_warning(toe, values, key):
    [warning] = CASE.with_values({"slope": {"profile": [[-14, toe], [0, toe + 5]]}, **values}).warnings
    assert warning.startswith(f"slope.profile is at y = {toe + 5}") and key in warning
    from_the_crest = CASE.with_values({"slope": {"profile": [[-14, -5], [0, 0]]}, **values})
    assert "datum" not in [warning.code for warning in from_the_crest.warnings]


def test_water_at_the_surface_gets_no_warning():
    assert not CASE.with_values({"water.depth": 0}).warnings


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.floats(-50, 50) | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["phi", "depth", "x"]), inner),
    max_leaves=6,
)


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.dictionaries(st.sampled_from([*dotted_keys(1), *fs.Case.model_fields]), ANYTHING, max_size=3))
def test_any_values_give_a_case_or_the_one_exception(values):
    try:
        case = CASE.with_values(values)
    except fs.InputError as error:
        assert "pydantic" not in str(error)
    else:
        assert fs.Case(**case.to_dict()) == case


def test_words_are_read_in_any_letter_case():
    words = {"soil.psi": "associated", "footing.base": "smooth", "footing.restraint": "slides", "load.towards": "left"}
    shouted = CASE.with_values({key: word.upper() for key, word in words.items()} | {"title": "ROUGH"})
    assert shouted == CASE.with_values(words | {"title": "ROUGH"}) and shouted.title == "ROUGH"
