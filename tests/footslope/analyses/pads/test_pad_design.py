"""Pads in `design`, `report` and studies."""

import json
import math
import sqlite3
from contextlib import closing

import pytest
import shapely
from typer.testing import CliRunner

import footslope as fs
from analytical import eurocode7
from footslope.analyses.design.base import effective_base, uplift
from footslope.analyses.design.limits import Limits
from footslope.analyses.design.patterns import patterns_of
from footslope.analyses.design.schedule import Schedule
from footslope.case.toml_file import dumps
from footslope.cli import app
from footslope.geometry.resolve import whole_section_of
from footslope.geometry.strips import rejoined
from footslope.studies.plan import Plan

NC = 5.704, 5.756  # of a rough square, from a separate program's bracket


@pytest.fixture(scope="module")
def loaded(clay):
    return clay.with_values({"actions": [{"kind": "permanent", "V": 100}], "design.code": "EC7-DA2"})


def test_the_least_square_is_found_in_whole_loads(loaded):
    found = fs.design(loaded, find="footing.width", tolerance=0.1)
    exact = math.sqrt(1.35 * 100 * 1.4 / (10 * NC[1]))
    assert found.passes and exact <= found.found <= 1.15 * exact and "stays square" in found.search
    check = found.governing
    assert check.action == 135 and check.unit == "kN" and "kN/m" not in repr(found) + str(check.working)
    assert check.resistance <= 10 * NC[1] * found.found**2 / 1.4
    # Annex D: (2 + π) su, with a shape factor of 1.2.
    assert f"R = {math.floor(10 * 1.2 * 51.416 * found.found**2 / 1.4) / 10} kN" in found.beside[0]


@pytest.mark.parametrize("eccentricity", [0, 0.3, 0.9])
def test_the_effective_area_of_a_circle_is_what_it_shares_with_its_mirror_image(eccentricity):
    discs = [shapely.Point(x, 0).buffer(1, 512) for x in (0, 2 * eccentricity)]
    base = effective_base(fs.Footing(width=2, shape="circle"), -eccentricity)
    left, bottom, right, top = (lens := discs[0] & discs[1]).bounds
    assert base == pytest.approx((right - left, top - bottom, lens.area), rel=1e-4)


def test_sliding_and_uplift_are_on_the_whole_base(loaded):
    values = {"footing.shape": "rectangle", "footing.length": 3, "actions.0.H": 20, "actions.0.M": 25}
    (sliding,) = Schedule(loaded.with_values(values), Limits(0.1, 0)).exact
    assert (sliding.action, sliding.resistance) == pytest.approx((27, 1.5 * 3 * 10 / 1.1))
    wet = loaded.with_values({"footing.shape": "circle", "footing.depth": 1.5, "water.depth": 0.5, "soil.gamma": 18})
    assert uplift(whole_section_of(wet)) == pytest.approx(9.81 * math.pi)


@pytest.mark.parametrize(("across", "along", "m"), [(2, 4, 2.5 / 1.5), (4, 2, 4 / 3)])
def test_annex_d_leans_along_either_side(across, along, m):
    n_q = math.exp(math.pi / math.sqrt(3)) * 3
    overburden = 10 * n_q * (1 + 0.5 * 0.5) * 0.8**m
    weight = 0.5 * 18 * 2 * 2 * (n_q - 1) / math.sqrt(3) * (1 - 0.3 * 0.5) * 0.8 ** (m + 1)
    loads = {"surcharge": 10, "vertical": 500, "horizontal": 100}
    found = eurocode7.pad_resistance(phi=30, c=0, gamma=18, across=across, along=along, area=8, **loads)
    assert found == pytest.approx(8 * (overburden + weight))


@pytest.mark.parametrize(
    ("setback", "expected"),
    [(1, [[(0, math.inf)], [(0, 1)], [(3, math.inf)], []]), (0, [[(0, math.inf)], [(2, math.inf)], []])],
)
def test_a_variable_surcharge_is_tried_all_round_and_on_each_side_alone(loaded, setback, expected):
    case = loaded.with_values({"slope.angle": 20, "slope.height": 1, "load.surcharge": 5, "footing.setback": setback})
    spans = [[(strip.start, strip.end) for strip in rejoined(pattern.strips)] for pattern in patterns_of(case, 1.3)]
    assert sorted(spans) == sorted(expected)


def test_a_report_has_the_load_the_views_and_a_command_that_repeats_it(clay, tmp_path):
    (tmp_path / "pad.toml").write_text(dumps(clay), encoding="utf-8")
    run = CliRunner().invoke(app, ["report", str(tmp_path / "pad.toml"), "--out", str(tmp_path / "pad.html"), "--json"])
    record, page = json.loads(run.stdout), (tmp_path / "pad.html").read_text(encoding="utf-8")
    assert record["tolerance"] == 0.05 and "--tolerance" not in page
    assert f"{math.floor(10 * record['lower_load']) / 10} kN<" in page
    assert all(words in page for words in ("in perspective", "in plan", "three dimensions", "too high"))


def test_a_ratio_of_length_sets_the_shape(clay):
    plan = Plan(clay, {"L/B": [1, 2.5, "inf"]}, None)
    footings = [(case.footing.shape, case.footing.length) for case in plan.checked_cases(need_footing=True)]
    assert footings == [("rectangle", 2), ("rectangle", 5), ("strip", None)] and plan.shapes == {"rectangle", "strip"}


def test_a_study_gives_strips_and_pads_each_their_own_tolerance(clay, tmp_path):
    runs = fs.sweep(clay, {"L/B": ["inf", 1]}, analysis="bounds", store=tmp_path / "runs.sqlite", workers=1)
    strip, pad = runs.itertuples()
    assert strip.lower < 10 * (2 + math.pi) < strip.upper < 1.021 * strip.lower and math.isnan(strip.lower_load)
    assert pad.lower_load == pytest.approx(4 * pad.lower) and pad.domain_length > 2
    with closing(sqlite3.connect(tmp_path / "runs.sqlite")) as store:
        stored = store.execute("SELECT inputs, options FROM results").fetchall()
    tolerances = {json.loads(case)["footing"]["shape"]: json.loads(options)["tolerance"] for case, options in stored}
    assert tolerances == {"strip": 0.01, "rectangle": 0.05}
