"""`bounds` on pads. Most are on level clay, where symmetry leaves a small mesh."""

import math

import pytest

import footslope as fs
from footslope.analyses.pads import search
from footslope.analyses.pads.memory import free_in_groups

# Nc of a rough square, from a separate program's bracket; and of a rough circle (Eason and Shield, 1960).
SQUARE, CIRCLE = (5.704, 5.756), 6.05
SLOPE = {"slope.angle": 30, "slope.height": 3}


def codes(found):
    return {warning.code: warning for warning in found.warnings}


def test_a_square_meets_its_own_default_tolerance_round_the_known_value(square):
    assert square.tolerance == 0.05 and square.warnings == ()
    assert square.lower <= 10 * SQUARE[1] and square.upper >= 10 * SQUARE[0]
    assert square.upper - square.lower <= 0.05 * (square.upper + square.lower)
    assert (square.lower_load, square.upper_load) == pytest.approx((4 * square.lower, 4 * square.upper))
    assert f"{math.floor(10 * square.lower_load) / 10} to" in square.verdict() and square.polygon_sides is None


def test_a_circle_holds_the_exact_value_and_names_its_polygon(circle):
    assert circle.lower < 10 * CIRCLE < circle.upper
    assert circle.lower_load == pytest.approx(math.pi * circle.lower)
    assert circle.polygon_sides == 128 and "polygon of 128 sides" in circle.verdict()


def test_a_pad_as_long_as_the_ground_is_prandtls_strip(clay):
    found = fs.bounds(clay.with_values({"domain.length": 2}), tolerance=0.15)
    assert found.lower < 10 * (2 + math.pi) < found.upper < 10 * SQUARE[0] and found.warnings == ()


def test_a_surcharge_and_standing_water_lie_all_round_a_pad_on_a_site(clay):
    # On undrained clay an even pressure adds itself to q_u. It would add less if the pad's ends were bare.
    ground = {"surface": [[5000, 80], [5040, 80]]}
    water = {"table": [[5000, 83], [5040, 83]], "ponded": True}
    site = fs.Case(
        soil=clay.soil,
        ground=ground,
        water=water,
        load={"surcharge": 200},
        footing={"width": 2, "shape": "square", "centre": 5020},
    )
    found, added = fs.bounds(site, tolerance=0.15), 200 + 3 * 9.81
    assert 50 < found.lower - added <= 10 * SQUARE[1] and 10 * SQUARE[0] <= found.upper - added < 70
    assert found.domain.length == found.domain.right - found.domain.left
    assert found.fields.points[..., 0].min() == pytest.approx(found.domain.left)


def test_a_formula_is_marked_where_it_exceeds_the_bracket(square, clay, monkeypatch):
    rows = [row for row in square.record()["methods"] if row["q_u"]]
    assert any(row["q_u"] > square.upper for row in rows)
    assert all(row["note"].startswith("too high") == (row["q_u"] > square.upper) for row in rows)
    monkeypatch.setattr("footslope.analyses.bounds.run.bounds", lambda case, progress: square)
    for table, is_marked in ((fs.compare(clay), False), (fs.compare(clay, bounds=True), True)):
        assert table.set_index("name").note["eurocode7"].startswith("too high") == is_marked


def test_a_tolerance_that_is_given_counts_though_it_is_a_strips_default(clay):
    lines = []
    found = fs.bounds(clay, tolerance=0.01, time_limit=0.1, progress=lambda text, done: lines.append(text))
    assert found.tolerance == 0.01 and found.status == "bracketed" and len(found.history) == 1
    assert "time ran out" in codes(found)["wide_bracket"]
    assert f"{found.lower:.4g} ≤ q_u ≤ {found.upper:.4g}" in lines[-1]


def test_a_stage_that_outlasts_the_time_is_abandoned(clay, monkeypatch):
    found = search.PadSearch(clay, flow="associated", tolerance=0.01, deadline=1e12)
    found.refine()
    first, clock = found.stage, iter([0.0])
    monkeypatch.setattr(search, "time", type("Clock", (), {"monotonic": lambda: next(clock, 2e12)}))
    found.refine()
    assert (found.finished, found.cut_short) == (True, "time") and found.stage is first


def test_it_stops_before_the_memory_runs_out(clay, monkeypatch):
    free = iter([1e10])
    monkeypatch.setattr(search, "free_memory", lambda: next(free, 1e4))
    found = fs.bounds(clay, tolerance=0.01)
    assert len(found.history) == 1 and "memory" in codes(found)["wide_bracket"]
    found = fs.bounds(clay)
    assert found.status == "not_converged" and "memory" in found.message and found.history == ()


def test_the_first_meshes_have_only_so_much_overtime(clay, monkeypatch):
    monkeypatch.setattr(search, "_OVERTIME", -1e6)
    found = fs.bounds(clay)
    assert found.status == "not_converged" and "time_limit" in found.message and found.lower is None


@pytest.mark.parametrize(
    ("line", "folder", "names"),
    [
        ("0::/job/step", "job", ("memory.max", "memory.current", "inactive_file")),
        ("4:memory:/job/step", "memory/job", ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file")),
    ],
)
def test_the_limit_of_a_group_above_counts_less_what_is_in_use(tmp_path, line, folder, names):
    (tmp_path / "own").write_text(f"7:cpu:/other\n{line}\n")
    for group, limit in ((tmp_path / folder, "1000"), (tmp_path / folder / "step", "max")):
        group.mkdir(parents=True)
        for name, text in ((names[0], limit), (names[1], "700"), ("memory.stat", f"anon 5\n{names[2]} 200\n")):
            (group / name).write_text(text)
    assert free_in_groups(tmp_path / "own", tmp_path) == 500
    assert free_in_groups(tmp_path / "none", tmp_path) == math.inf


def test_a_box_that_is_given_too_small_is_warned_of(clay):
    found = fs.bounds(clay.with_values({"domain": {"left": 0.4, "right": 2.4, "length": 2.8}}), tolerance=0.3)
    assert {warning.key for warning in found.warnings} == {"domain.left", "domain.right", "domain.length"}


def test_an_automatic_box_grows_until_it_holds_the_mechanism(clay, monkeypatch):
    room = search.Room
    monkeypatch.setattr(search, "Room", lambda: room(0.08, 0.08, 1))
    found = fs.bounds(clay, tolerance=0.3)
    assert found.domain.left >= 2 * 0.08 * 5 and found.warnings == ()
    assert found.lower <= 10 * SQUARE[1]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"soil": {"phi": 25, "gamma": 18}}, "steeper than friction"),
        ({"soil.gamma": 40}, "dead loads"),
        ({"soil": {"phi": 35, "gamma": 18}, "load.surcharge": 10}, "very crest"),  # which a strip would cover
    ],
)
def test_ground_that_cannot_stand_needs_no_solid_mesh(clay, monkeypatch, values, words):
    monkeypatch.delattr(search, "pad_bounds")
    case = clay.with_values(SLOPE | values)
    found = fs.bounds(case)
    assert found.status == "unstable" and words in found.message and found.case == case


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"crack.depth": 1}, "crack.depth = 1"),
        ({"voids": [{"centre": [1, -3], "diameter": 1}]}, "[[voids]]"),
        ({"reinforcement": [{"line": [[0, -1], [3, -1]], "strength": 30}]}, "[[reinforcement]]"),
        ({"structures": [{"polygon": [[4, 0], [5, 0], [5, -1]], "gamma": 24}]}, "[[structures]]"),
    ],
)
@pytest.mark.parametrize("analysis", [fs.bounds, fs.design])
def test_what_three_dimensions_lack_is_refused_by_name(clay, analysis, values, words):
    checked = {"actions": [{"kind": "permanent", "V": 50}], "design.code": "global"}
    with pytest.raises(fs.InputError) as refusal:
        analysis(clay.with_values(values | checked))
    assert words in str(refusal.value) and 'footing.shape = "strip"' in str(refusal.value)


@pytest.mark.parametrize(
    ("analysis", "values", "words"),
    [
        (fs.solve, SLOPE | {"footing.shape": "circle"}, r"together with \[slope\].*Use bounds"),
        (fs.solve, {"footing.shape": "circle", "domain.length": 9}, "together with domain.length"),
        (lambda case: fs.setback(case, target=9, method="solve"), SLOPE | {"footing.shape": "circle"}, "Use bounds"),
        (lambda case: fs.safety(case, pressure=9), {"footing.shape": "circle"}, "Use bounds or design"),
        (lambda case: fs.bounds(case, degree=4), {}, "degree = 4 is for a strip"),
        (fs.bounds, {"domain.length": 1.9}, "domain.length = 1.9 does not hold.*just 2"),
        (fs.bounds, {"domain.length": 2, "footing.shape": "circle"}, "clearly more than that.$"),
    ],
)
def test_other_refusals_say_what_to_do(clay, analysis, values, words):
    with pytest.raises(fs.InputError, match=words):
        analysis(clay.with_values(values))


def test_a_length_is_warned_of_beside_a_strip_and_not_stored_unless_given(clay):
    strip = clay.with_values({"footing.shape": "strip", "domain.length": 5})
    assert [(warning.code, warning.key) for warning in strip.warnings] == [("no_effect", "domain.length")]
    assert "length" not in clay.to_dict()["domain"]
