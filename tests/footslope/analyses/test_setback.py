import math
from types import SimpleNamespace

import pytest

import footslope as fs
from analytical import ip2005
from footslope.analyses.earthquake import BOTH_WAYS
from footslope.notes import Note

NUMBERS = {"phi": 35, "c": 5, "gamma": 18, "width": 1.5, "depth": 1.5, "angle": 25}
CASE = fs.Case(
    soil=fs.Soil(phi=35, c=5, gamma=18), slope=fs.Slope(angle=25), footing=fs.Footing(width=1.5, depth=1.5, setback=7)
)


@pytest.mark.parametrize("distance", [0.2, 3, 8])
def test_it_inverts_ips_model(distance):
    found = fs.setback(CASE, target=float(ip2005.capacity(**NUMBERS, setback=distance)))
    assert (found.status, found.setback) == ("found", pytest.approx(distance))
    # Ip's slope stops mattering at 5.77 widths, which is too near for a footing this deep.
    assert found.clear_setback > 5.77 * 1.5 and "may matter beyond 8.66 m" in repr(found)


def test_for_a_surface_footing_on_sand_the_slope_stops_mattering_where_ip_says():
    sand = CASE.with_values({"soil.c": 0, "footing.depth": 0})
    assert fs.setback(sand, target=10).clear_setback == pytest.approx(5.77 * 1.5, abs=0.01)


def test_the_message_rounds_to_the_safe_side():
    assert "3.01 m or more" in fs.setback(CASE, target=float(ip2005.capacity(**NUMBERS, setback=3.001))).message


def test_a_low_target_needs_no_setback_and_a_high_one_has_none():
    low = fs.setback(CASE, target=10)
    level = low.level_q_u
    assert low.setback == 0
    assert level == pytest.approx(ip2005.capacity(**NUMBERS | {"angle": 0}))
    assert fs.setback(CASE, target=level).setback == pytest.approx(5.77 * 1.5, abs=0.01)
    beyond = fs.setback(CASE, target=level * 1.001)
    assert (beyond.status, beyond.setback) == ("unreachable", None)
    assert "No setback carries" in repr(beyond)


def test_a_setback_that_an_upper_bound_refutes_is_called_unsafe():
    # Independent bounds put this footing's capacity at the crest under 128.31 kPa, where Ip's model finds 142.8.
    clay = fs.Case(soil=fs.Soil(phi=0, c=40, gamma=18), slope=fs.Slope(angle=45, height=4), footing=fs.Footing(width=2))
    found = fs.setback(clay, target=140)
    assert found.setback == 0
    assert found.message.startswith("Ip's model is unsafe here")
    assert found.warnings[0] in found.message
    assert "unsafe" not in repr(fs.setback(clay, target=120))


def test_the_slope_is_not_said_to_stop_mattering_where_the_bounds_show_that_it_does():
    soil, slope = fs.Soil(phi=30, gamma=19, psi="associated"), fs.Slope(angle=28, height=40)
    hill = fs.Case(soil=soil, slope=slope, footing=fs.Footing(width=1, depth=1))
    found, by_ip = fs.setback(hill, target=100), 4.29  # the length of Prandtl's mechanism at 30°
    level = fs.bounds(hill.with_values({"slope": None}), tolerance=0.1)
    near, far = (
        fs.bounds(hill.with_values({"footing.setback": at}), tolerance=0.1) for at in (by_ip, found.clear_setback)
    )
    assert near.upper < level.lower < far.upper
    assert "The slope may matter beyond 4.29 m" in found.warnings[0]
    assert "mattering at 4.29" not in found.message


def test_an_unstable_slope_has_no_setback():
    found = fs.setback(CASE.with_values({"soil.c": 0, "slope.angle": 40}), target=100)
    assert (found.status, found.setback, found.clear_setback) == ("unstable", None, None)


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        *(({}, {"target": target}, "target") for target in (0, -1, math.nan, math.inf, "100", True)),
        ({}, {"method": "ip"}, "ip2005"),
        ({"slope": None}, {}, "level"),
        ({"footing": None}, {}, "footing"),
        ({"load.kh": 0.1}, {}, "kh.*--method solve"),
        ({"slope.angle": 45, "slope.height": 2}, {}, "steeper.*--method solve"),
    ],
)
def test_bad_input_is_refused(values, options, words):
    with pytest.raises(fs.InputError, match=words):
        fs.setback(CASE.with_values(values), **{"target": 500} | options)


@pytest.fixture
def search(monkeypatch):
    """The engine's search, run on a given curve of q_u against setback. Level ground carries 1000 kPa."""

    def run(curve, target, case=CASE, draft_error=0.0):
        def solve(case, quality):
            q_u = curve(case.footing.setback) if case.slope else 1000
            run.qualities.append(quality)
            if q_u is None:
                return SimpleNamespace(status="not_converged", q_u=None, message="", warnings=())
            peak = q_u * (1 + draft_error * (quality == "draft"))
            return SimpleNamespace(status="peak", q_u=peak, cautious=0.92 * q_u, ceiling=1.08 * q_u, warnings=())

        run.qualities = []
        monkeypatch.setattr("footslope.analyses.solve.run.solve", solve)
        return fs.setback(case, target=target, method="solve")

    return run


def test_the_search_errs_on_the_safe_side(search):
    found = search(lambda x: min(400 + 100 * x, 1000), 700)
    assert 3 <= found.setback < 3.1
    assert 5.8 <= found.clear_setback < 6.2


@pytest.mark.parametrize("draft_error", [-0.06, 0.06])
@pytest.mark.parametrize("target", [520, 700, 830, 950])
def test_drafts_save_work_and_their_error_never_reaches_the_answer(search, target, draft_error):
    associated = CASE.with_values({"soil.psi": "associated"})
    found = search(lambda x: min(400 + 100 * x, 1000), target, associated, draft_error)
    assert 0 <= found.setback - (target - 400) / 100 < 0.1
    assert 5.8 <= found.clear_setback < 6.2
    assert target > 900 or search.qualities.count("normal") <= 7


def test_the_search_passes_over_a_dip(search):
    assert 6 <= search(lambda x: 600 if 4 < x < 6 else 1000, 700).setback < 6.1


def test_the_search_follows_a_slope_that_matters_far_back(search):
    assert 30 <= search(lambda x: min(400 + 10 * x, 1000), 700).setback < 31


def test_the_footing_keeps_its_room_in_a_fixed_domain(search):
    assert 3 <= search(lambda x: min(400 + 100 * x, 1000), 700, CASE.with_values({"domain.right": 9})).setback < 3.1


@pytest.mark.parametrize("curve", [lambda x: None if 2 < x < 5 else min(400 + 100 * x, 1000), lambda x: 500])
def test_a_failed_or_endless_search_gives_no_number(search, curve):
    found = search(curve, 700)
    assert (found.status, found.setback) == ("not_converged", None)


def test_the_engine_finds_no_setback_behind_an_unstable_slope():
    sand = CASE.with_values({"soil.c": 0, "slope.angle": 40})
    found = fs.setback(sand, target=100, method="solve", quality="draft")
    assert (found.status, found.setback) == ("unstable", None)


@pytest.mark.parametrize(
    ("ground", "furthest"), [({}, 40), ({"left": 80}, 16), ({"surface": [[72, 0], [84, 5], [100, 5], [112, 0]]}, 7)]
)
def test_the_footing_moves_along_a_surveyed_section_away_from_its_nearest_crest(monkeypatch, ground, furthest):
    ground = {"surface": [[100, 5], [112, 0]]} | ground
    case = fs.Case(soil=CASE.soil, ground=ground, footing={"width": 2, "centre": 97})
    tried = []

    def solve(case, quality):
        tried.append(100 - case.footing.centre - 1)
        return SimpleNamespace(status="peak", q_u=min(400 + 100 * tried[-1], 1000), message="", warnings=())

    monkeypatch.setattr("footslope.analyses.solve.run.solve", solve)
    found = fs.setback(case, target=700, method="solve")
    assert 3 <= found.setback < 3.2 and min(tried) == 0 and 6 < max(tried) <= furthest
    assert (
        "left of the crest at [100, 5]" in found.message and f"x = {round(99 - found.setback, 3):g} m" in found.message
    )
    assert fs.setback(case, target=1100, method="solve").status == "unreachable"


def test_a_section_in_feet_is_searched_in_metres(monkeypatch):
    ground = {"surface": [[1000, 15], [1040, 0]], "unit": "ft"}
    case = fs.Case(soil=CASE.soil, ground=ground, footing={"width": 2, "centre": 990})

    def solve(case, quality):
        q_u = min(400 + 100 * (304.8 - 1 - 0.3048 * case.footing.centre), 1000)
        return SimpleNamespace(status="peak", q_u=q_u, message="", warnings=())

    monkeypatch.setattr("footslope.analyses.solve.run.solve", solve)
    assert 3 <= fs.setback(case, target=700, method="solve").setback < 3.2


def test_the_search_says_what_it_goes_by_and_names_no_one_way_for_the_earthquake(monkeypatch):
    def solve(case, quality):
        way = "left" if case.footing.centre < 96 else "right"
        remark = Note(BOTH_WAYS, f"load.kh was tried both ways, and this is the worse: towards the {way}.", "load.kh")
        return fs.Result(case=case, domain=fs.Domain(), status="peak", quality=quality, q_u=300.0, warnings=(remark,))

    monkeypatch.setattr("footslope.analyses.solve.run.solve", solve)
    ground, footing = {"surface": [[100, 50], [114, 45]]}, {"width": 1, "centre": 98}
    case = fs.Case(soil={"phi": 30, "gamma": 18}, ground=ground, footing=footing, load={"kh": 0.05})
    said = " ".join(fs.setback(case, target=200, method="solve").warnings)
    assert said.count("both ways") == 1 and "towards the" not in said and "not by the cautious value" in said
