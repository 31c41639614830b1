import math
from itertools import islice, pairwise

import pytest

from fem.limit.collapse import collapse_bounds
from fem.limit3d.collapse import pad_bounds
from fem.limit3d.section import DrawnSection
from fem.problem import Contact, Footing, Material, Problem, Water
from meshes import Sizes, Source, ground_outline, triangulate

CLAY = {"phi": 0, "c": 1, "gamma": 0}
BONDED = Contact(bonded=True)
WIDE = [(-6, 0), (6, 0)]


def first(problem):
    return next(pad_bounds(problem))


def test_a_square_on_clay_overlaps_an_independent_bracket_ever_more_closely(pad_problem):
    stages = list(pad_bounds(pad_problem({-2: CLAY}, [(-3.5, 0), (3.5, 0)], length=7, base=BONDED), tolerance=0.04))
    assert all(stage.lower < 5.756 and stage.upper > 5.704 for stage in stages)
    assert all(later.lower > earlier.lower and later.upper < earlier.upper for earlier, later in pairwise(stages))
    assert len(stages) > 1
    assert stages[-1].half_width <= 0.04
    assert max(stages[-1].residuals.values()) < 1e-6


@pytest.mark.parametrize(("phi", "exact", "tolerance"), [(0, 2 + math.pi, 0.04), (30, 30.1396, 0.1)])
def test_a_slice_between_smooth_walls_holds_prandtls_value(pad_problem, phi, exact, tolerance):
    stages = list(pad_bounds(pad_problem({-3: CLAY | {"phi": phi}}, WIDE, length=1, copies=4), tolerance=tolerance))
    assert all(stage.lower < exact < stage.upper for stage in stages)
    assert len(stages) <= 3


def test_a_slice_holds_greens_value_for_a_leaning_load(pad_problem):
    vertical = 1 + math.pi / 2 + math.acos(0.8) + 0.6
    stage = first(
        pad_problem({-2: CLAY}, length=1, copies=2, inclination=math.degrees(math.atan(0.8 / vertical)), base=BONDED)
    )
    assert stage.lower < vertical < stage.upper < 1.15 * vertical


@pytest.mark.parametrize(("base", "exact"), [(Contact(), 6.05), (Contact(rough=False), 5.69)])
def test_a_circle_on_clay_holds_the_exact_value(pad_problem, base, exact):
    *_, stage = pad_bounds(pad_problem({-2: CLAY}, sides=128, copies=256, base=base), tolerance=0.028)
    assert stage.lower < exact < stage.upper  # and the bracket is too narrow to hold both


def test_a_circle_on_sand_holds_martins_value(pad_problem):
    *_, stage = islice(pad_bounds(pad_problem({-2: {"phi": 30, "c": 0, "gamma": 2}}, sides=128, copies=256)), 2)
    assert stage.lower < 15.54 < stage.upper
    assert stage.half_width < 0.25


def test_a_slice_of_an_untidy_site_overlaps_the_plane_analysis(pad_problem):
    """Two soils, a slope, an earthquake, a surcharge, and an eccentric, leaning load on an embedded pad."""
    soils = {-0.8: {"phi": 0, "c": 30, "gamma": 18}, -3: {"phi": 15, "c": 12, "gamma": 20, "tensile_strength": 2}}
    loads = {"tractions": {"loaded": (0, -15)}, "kh": 0.1}
    surface, names = [(-4, -1.2), (-1.5, -1.2), (0, 0), (2, 0), (4, 0)], ["surface"] * 3 + ["loaded"]
    pad = {"centre": 0.8, "level": -0.3, "load_x": 0.7, "inclination": 5, "base": Contact(share=0.7)}
    stage = first(pad_problem(soils, surface, names=names, length=1, copies=2, **pad, **loads))

    dug = [*surface[:3], (0.3, 0), (0.3, -0.3), (1.3, -0.3), (1.3, 0), *surface[3:]]
    names = [*["surface"] * 3, "sides", "base", "sides", "surface", "loaded"]
    outline = ground_outline(dug, names, {str(y): y for y in soils}, tolerance=1e-4)
    contacts = {"base": pad["base"], "sides": Contact(rough=False)}
    plane = Problem(
        mesh=triangulate(outline, Sizes([Source((x, -0.3), 0.03, 0.6) for x in (0.3, 1.3)], largest=1)),
        materials={str(y): Material(**soil) for y, soil in soils.items()},
        supports={"left": "x", "right": "x", "bottom": "xy"},
        footing=Footing(contacts=contacts, load_point=(0.7, -0.3), inclination=5),
        **loads,
    )
    *_, strip = collapse_bounds(plane, tolerance=0.02)
    assert stage.lower < strip.upper
    assert strip.lower < stage.upper
    assert stage.half_width < 0.15


def test_shaken_sand_is_held_up_where_it_meets_the_walls(pad_problem):
    sand, more = {-2: {"phi": 30, "c": 0, "gamma": 2}}, {"length": 1, "copies": 2}
    shaken = first(pad_problem(sand, kh=0.15, **more))
    assert 0 < shaken.lower < 14.75  # Martin's value at rest


def test_each_slight_bend_of_a_survey_in_clay_has_a_ray(pad_problem):
    surface = [(-4, -0.02), (-2, 0.03), (2, 0.02), (4, 0.04)]
    section = DrawnSection(pad_problem({-2: CLAY | {"c": 50, "gamma": 18}}, surface, level=-0.3, copies=2).section)
    rays = section.rays(70)
    assert sorted(tuple(ray.start) for ray in rays) == surface[1:3]
    assert all(ray.end[1] < -1 for ray in rays)


def test_under_still_water_a_pad_carries_what_it_does_on_buoyant_ground(pad_problem):
    soil, wedge = {"phi": 25, "c": 2, "gamma": 20}, {"sides": 128, "copies": 256, "level": -0.4}
    wet = first(pad_problem({-2: soil}, water=Water(table=((0, 1),), ponded=True), **wedge))
    dry = first(pad_problem({-2: soil | {"gamma": 20 - 9.81}}, **wedge))
    uplift = 9.81 * 1.4
    assert (wet.lower - uplift, wet.upper - uplift) == pytest.approx((dry.lower, dry.upper), rel=0.015)


def test_symmetry_keeps_the_bracket(pad_problem):
    eighth, quarter = (first(pad_problem({-2: CLAY}, copies=copies)) for copies in (8, 4))
    assert (eighth.lower, eighth.upper) == pytest.approx((quarter.lower, quarter.upper), rel=0.02)


def test_ground_that_the_pad_would_have_to_hold_is_proved_unstable(pad_problem):
    """A suction of 20 c on the surface draws the pad down, unless it is pulled up by about 14 c."""
    stage = first(pad_problem({-3: {"phi": 0, "c": 1, "gamma": 0}}, tractions={"surface": (0, 20)}, base=BONDED))
    assert stage.unstable
    assert stage.lower is None


def test_a_second_core_changes_no_digit(pad_problem, monkeypatch):
    problem, found = pad_problem({-2: {"phi": 20, "c": 1, "gamma": 2}}, sides=128, copies=256), []
    for threads in "12":
        monkeypatch.setenv("FOOTSLOPE_THREADS", threads)
        found.append([(stage.lower, stage.upper) for stage in islice(pad_bounds(problem), 2)])
    assert found[0] == found[1]
