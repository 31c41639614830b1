"""From a case to the problem that the engine gets, with no analysis."""

import numpy as np
import pytest
import shapely

import footslope as fs
from fem.ground import MeshedGround
from fem.limit3d.section import DrawnSection
from footslope.analyses.bounds.of_a_pad import pad_findings
from footslope.analyses.domain import Room
from footslope.analyses.pads.layout import laid_out
from footslope.analyses.pads.search import PadSearch
from footslope.analyses.pads.standing import fallen_ground
from footslope.geometry.resolve import section_of, whole_section_of
from footslope.model.pad.problem import MOST_LINES, pad_model

SLOPE = {"slope.angle": 25, "slope.height": 5}
CIRCLE = {"footing.shape": "circle"}
BANK = {"slope.profile": [[-6, -3], [0, 0], [4, 0], [10, -3]], "footing.setback": 1}


def modelled(case):
    section = whole_section_of(case)
    layout = laid_out(section, Room(), has_radius=section_of(case).axisymmetric and case.domain.left is None)
    return pad_model(section, *layout)


@pytest.mark.parametrize(
    ("values", "copies", "sides"),
    [
        ({}, 8, 4),
        ({"load.surcharge": 5, "water.depth": 1, "load.kv": 0.1}, 8, 4),
        ({"domain": {"left": 3, "right": 5, "length": 8}}, 8, 4),
        ({"domain": {"left": 3, "right": 5, "length": 9}}, 4, 4),
        ({"domain": {"left": 3, "right": 6, "length": 9}}, 2, 4),
        ({"footing.shape": "rectangle", "footing.length": 3}, 4, 4),
        (BANK, 4, 4),
        (BANK | {"footing.setback": 0.5}, 2, 4),
        ({"surcharges": [{"start": -2, "end": 4, "pressure": 5}]}, 4, 4),
        ({"surcharges": [{"start": -2, "end": 4, "pressure": [5, 6]}]}, 2, 4),
        ({"surcharges": [{"start": -2, "end": 4, "pressure": 5, "horizontal": 1}]}, 2, 4),
        ({"water.table": [[0, -1], [2, -1.5]]}, 2, 4),
        ({"load.kh": 0.1}, 2, 4),
        ({"load.eccentricity": 0.1}, 2, 4),
        (SLOPE, 2, 4),
        (CIRCLE, 256, 128),
        (CIRCLE | {"domain.right": 6}, 256, 128),
        (CIRCLE | {"domain.right": 6, "domain.length": 12}, 8, 32),
        (CIRCLE | {"load.inclination": 5}, 2, 16),
        (CIRCLE | SLOPE, 2, 16),
    ],
)
def test_only_a_true_symmetry_is_used(clay, values, copies, sides):
    problem = modelled(clay.with_values(values)).problem
    assert (problem.copies, problem.pad.footprint.sides) == (copies, sides)


def test_a_circle_stands_back_from_a_crest_as_a_square_does(clay):
    footprint = modelled(
        clay.with_values(CIRCLE | SLOPE | {"footing.setback": 1.5, "footing.depth": 0.5})
    ).problem.pad.footprint
    assert footprint.corners[:, 0].min() == pytest.approx(1.5) and footprint.level == -0.5
    assert footprint.corners[:, 2].max() == pytest.approx(1)


def test_a_site_that_faces_the_other_way_gives_the_mirror_image(clay):
    def pad(sign, towards):
        surface = [[100 + sign * x, y] for x, y in ((-8, 46), (0, 50), (9, 50))]
        load = {"inclination": 10, "eccentricity": 0.2, "towards": towards}
        footing = {"width": 2, "length": 3, "shape": "rectangle", "centre": 100 + sign * 2}
        return modelled(
            fs.Case(soil=clay.soil, ground={"surface": surface, "length": 20}, load=load, footing=footing)
        ).problem

    left, right = pad(1, "left"), pad(-1, "right")
    assert (left.pad.load_x, left.pad.inclination, left.length) == pytest.approx((-0.2, 10, 20))
    assert (right.pad.load_x, right.pad.inclination) == pytest.approx((0.2, -10))
    assert left.section.mesh.points[:, 0].min() == pytest.approx(-right.section.mesh.points[:, 0].max())


def test_a_surcharge_passes_the_pad_whole(clay):
    case = clay.with_values({"surcharges": [{"start": 0.5, "end": 1.5, "pressure": [10, 30]}]})
    ground = MeshedGround(modelled(case).problem.section)
    force = sum((faces.length * traction[..., 1].mean(axis=1)).sum() for faces, traction in ground.loads)
    assert force == pytest.approx(-20) and case.warnings == ()


def survey(noise, soil):
    rng, x = np.random.default_rng(1), np.linspace(0, 80, 300)
    y = 100 + 6 / (1 + np.exp((x - 40) / 2.5)) + noise * rng.standard_normal(len(x))
    clay = {"top": np.c_[x, 97 + np.sin(x / 5)].tolist(), "phi": 25, "c": 10, "gamma": 20}
    water = {"table": np.c_[x, np.minimum(y, 102)].tolist()}
    footing = {"shape": "square", "width": 2, "centre": 30, "depth": 0.8}
    return fs.Case(ground={"surface": np.c_[x, y].tolist()}, soil=soil, regions=[clay], water=water, footing=footing)


def test_a_survey_is_thinned_by_no_more_than_its_warning_says():
    case = survey(0.01, {"phi": 30, "c": 5, "gamma": 19})
    model, section = modelled(case), section_of(case)
    drawn = DrawnSection(model.problem.section)
    lines = shapely.MultiLineString([np.array(wall[:2]) + section.origin for wall in drawn.outline + drawn.borders])
    assert len(lines.geoms) <= 40
    (note,) = model.notes
    near, anywhere = (float(part.split()[0]) for part in note.split("by up to ")[1:])
    given = shapely.points([*section.surface, *section.strata[1].top])
    given = given[shapely.intersects(shapely.box(*lines.bounds).buffer(-1e-6).envelope, given)]
    moved, away = shapely.distance(lines, given), shapely.distance(shapely.LineString(section.corners), given)
    assert 0.01 < moved.max() <= anywhere + section.gap and moved[away <= 4].max() <= near + section.gap
    assert (moved <= 0.02 * (2 + away) + section.gap).all()


def test_too_many_lines_are_refused(clay):
    steps = [[x, -1 - 3 * (x % 2)] for x in range(-20, 20)]
    with pytest.raises(fs.InputError, match=f"limit is {MOST_LINES}"):
        modelled(
            clay.with_values(
                {"soil": {"phi": 30, "gamma": 20}, "water.table": steps, "domain": {"left": 20, "right": 20}}
            )
        )


def test_ru_is_fitted_exactly_and_seepage_with_its_misfit(clay):
    bank = clay.with_values(SLOPE | {"soil": {"phi": 32, "c": 5, "gamma": 20}, "footing.setback": 1})
    dry = modelled(bank.with_values({"soil.ru": 0.25}))
    field = dry.problem.section.water_field
    x, y = np.moveaxis(field.corners, 2, 0)
    depth = np.interp(x, *np.array(section_of(bank).surface).T) - y
    assert field.pore_pressure == pytest.approx(0.25 * 20 * depth, abs=1e-4) and dry.notes == ()

    case = bank.with_values({"water": {"left": -4, "right": -0.5}})
    wet, flow = modelled(case), fs.seepage(case)
    (note,) = wet.notes
    misfit, drawn = float(note.split("out by up to ")[1].split()[0]), DrawnSection(wet.problem.section)
    places = np.array([(2.0, -3.0), (0.0, -4.0), (5.0, -3.0), (-2.0, -4.0)])
    pressure = drawn.linear(drawn.ground.pore_pressure, drawn.triangles(places), places[:, None])[:, 0]
    assert pressure / 9.81 + places[:, 1] == pytest.approx([flow.head_at(*place) for place in places], abs=1.1 * misfit)
    assert misfit < 0.25


def test_cohesion_that_starts_below_the_surface_bends_where_it_should(clay):
    soil = {"su": 20, "su_gradient": 10, "c_datum": -3, "gamma": 18}
    drawn = DrawnSection(modelled(clay.with_values({"soil": soil})).problem.section)
    places = np.array([(1.0, -0.5), (1.0, -1.5), (3.0, -3.0)])
    cohesion = drawn.linear(drawn.ground.cohesion, drawn.triangles(places), places[:, None])[:, 0]
    assert cohesion == pytest.approx([0, 5, 20])


def test_a_plane_failure_proves_nothing_between_walls_that_are_close_to_a_pit(clay):
    cut = {"soil": {"su": 20, "gamma": 18}, "slope": {"angle": 90, "height": 4.5}, "footing.depth": 3}
    for length, falls in ((2.01, False), (None, True)):
        case = clay.with_values(cut | {"domain.length": length})
        assert bool(fallen_ground(case, whole_section_of(case), "associated")) == falls


def test_a_depth_that_is_snapped_away_gives_no_grip(clay):
    with pytest.raises(fs.InputError, match="simply slides"):
        clay.with_values({"footing.depth": 1e-5, "footing.base": "smooth", "load.inclination": 10})


def test_a_polygon_under_a_load_near_its_edge_is_warned_of(clay):
    for eccentricity, warns in ((0.1, False), (0.9, True)):
        case = clay.with_values(CIRCLE | {"load.eccentricity": eccentricity})
        unsolved = pad_findings(PadSearch(case, flow="associated", tolerance=0.3, deadline=0))
        assert any(warning.code == "polygon_overstates" for warning in unsolved.warnings) == warns
