"""Pictures of a made-up failure whose shape is known: a half disc of radius 1 that turns about the footing's edge."""

import io
from dataclasses import replace

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.quiver import Quiver

import footslope as fs
from fem.fields import Fields
from footslope.analyses.bracketing import Refinement
from footslope.analyses.registry import saved_results
from footslope.analyses.solve.result import Curve
from footslope.geometry.resolve import section_of
from footslope.geometry.section import Extent
from footslope.model.problem import build
from footslope.output.plots import figures
from footslope.output.plots.view import interpolate
from meshes import Sizes, Source

CASE = fs.Case(soil=fs.Soil(phi=0, c=10, gamma=18), footing=fs.Footing(width=1))
DOMAIN = fs.Domain(left=20, right=20, depth=15)
BOUNDS = {"case": CASE, "domain": DOMAIN, "status": "bracketed", "flow": "associated", "tolerance": 0.1}
LAYER = {"thickness": 0.5, "phi": 25, "c": 10, "gamma": 18}


@pytest.fixture(scope="module")
def result():
    mesh = build(section_of(CASE), Extent(-20, 20, -15), Sizes([Source((0, -0.3), 0.15, 0.4)], largest=10)).mesh
    x, y = np.moveaxis(Fields(mesh, {}).points, 2, 0)
    radius = np.hypot(x, y)
    velocity = np.stack([y, -x], axis=2) * (radius < 1)[..., None]
    band = 1.0 * (abs(radius - 1) < 0.15)
    values = {"velocity": velocity, "displacement": velocity / 100, "shear_strain": band, "utilisation": band}
    fields = Fields(mesh, values | {"stress": np.stack([9 * y, 18 * y, 0 * y], axis=2)})
    history = (Refinement(50, None, 60), Refinement(90, 50, 53))
    return fs.Result(
        case=CASE,
        domain=DOMAIN,
        status="peak",
        quality="draft",
        q_u=52.0,
        settlement=0.02,
        curve=Curve(np.array([0, 0.01, 0.02, 0.03]), np.array([0, 40, 52, 51.0])),
        fields=fields,
        plastic_points=np.column_stack([x[band > 0], y[band > 0]]),
        bracket=fs.Bracket(**BOUNDS, lower=50, upper=53, history=history, fields=fields),
    )


def axes_of(outcome, picture):
    return figures.figure((outcome).drawings(picture)).axes[0]


def words_of(axes):
    legend = axes.get_legend().texts if axes.get_legend() else []
    return "\n".join(text.get_text() for text in [*axes.texts, *legend])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("picture", sorted({name for kind in saved_results().values() for name in kind.PICTURES}))
def test_every_picture_is_drawn_within_its_page(result, picture):
    if picture == "flow_net":
        water = {"left": -3, "right": -1}
        result = fs.seepage(fs.Case(soil={"phi": 30, "gamma": 18}, slope={"angle": 20, "height": 4}, water=water))
    if picture == "reinforcement":
        sheets = {"line": [[-2, -0.4], [3, -0.4]], "strength": 1, "count": 2, "offset": [0, -4]}
        wall = {"polygon": [[4, -1], [5, -1], [5, 1]], "gamma": 0, "V": 1}
        clay, void = {"phi": 0, "c": 10, "gamma": 0}, {"centre": [0.5, -3], "diameter": 1}
        case = fs.Case(soil=clay, footing={"width": 1}, reinforcement=[sheets], structures=[wall], voids=[void])
        result = fs.bounds(case, tolerance=0.1)
    if picture in ("plan", "perspective"):
        pad = fs.Case(soil={"phi": 0, "c": 10, "gamma": 0}, footing={"shape": "square", "width": 1})
        result = fs.bounds(pad, tolerance=0.3)
    figure = figures.figure((result.bracket if picture == "convergence" else result).drawings(picture))
    figure.savefig(io.BytesIO(), format="png", dpi=40)
    drawn = figure.get_tightbbox()
    assert (drawn.min >= 0).all() and (drawn.max <= figure.get_size_inches()).all()


def test_the_mechanism_is_at_true_scale_and_cropped(result):
    axes = axes_of(result, "mechanism")
    (left, right), (bottom, _) = axes.get_xlim(), axes.get_ylim()
    assert axes.get_aspect() == 1
    assert -2 < left < -1 and 1 < right < 2 and -2 < bottom < -1


def test_a_thin_seam_does_not_take_the_whole_scale(result):
    band = result.fields.values["shear_strain"]
    seam = np.zeros_like(band)
    seam.flat[np.flatnonzero(band)[::40]] = 50
    fields = Fields(result.fields.mesh, result.fields.values | {"shear_strain": band + seam})
    colours = axes_of(replace(result, fields=fields), "mechanism").collections[0].get_facecolor()
    assert colours[band.ravel() > 0, 1].max() < 0.49  # the green of the orange that is halfway up the scale


def test_arrows_follow_the_movement(result):
    [arrows] = [artist for artist in axes_of(result, "mechanism").collections if isinstance(artist, Quiver)]
    inside = np.hypot(arrows.X, arrows.Y) < 0.45  # in triangles that lie wholly within the disc
    turning = np.arctan2(arrows.X * arrows.V - arrows.Y * arrows.U, arrows.X * arrows.U + arrows.Y * arrows.V)
    assert inside.sum() > 20 and turning[inside] == pytest.approx(-np.pi / 2, abs=1e-6)


def test_interpolation_is_exact_for_quartics_and_skips_the_air(result):
    mesh = result.fields.mesh
    fields = Fields(mesh, {"quartic": result.fields.points**4})
    points, values = interpolate(fields, "quartic", np.array([[0.3, -0.7], [1, 5], [-7, -3], [0, 0]]))
    assert points.tolist() == [[0.3, -0.7], [-7, -3], [0, 0]]
    assert values == pytest.approx(points**4, abs=1e-9)


def test_the_curve_is_in_millimetres_with_its_peak_and_bracket(result):
    axes = axes_of(result, "curve")
    assert axes.lines[0].get_xydata().tolist() == [[0, 0], [10, 40], [20, 52], [30, 51]]
    assert "52.00 kPa" in words_of(axes) and "between the bounds" in words_of(axes)


def test_one_figure_sets_peak_bracket_and_methods_side_by_side(result):
    axes = axes_of(result, "comparison")
    names = [label.get_text() for label in axes.get_yticklabels()]
    bars = dict(zip(names, axes.containers[0].datavalues, strict=True))
    assert (bars["finite elements"], bars["lower bound"], bars["upper bound"]) == (52, 50, 53)
    assert bars["hansen1970"] == pytest.approx(10 * (2 + np.pi), rel=1e-3)


@pytest.mark.parametrize(("c", "depth", "ceiling", "words"), [(10, 1, 580, "too high"), (0, 0, 400, "can be unsafe")])
def test_a_doubtful_method_is_marked_in_the_figure(result, c, depth, ceiling, words):
    soil, footing = {"phi": 35, "c": c, "gamma": 18}, {"width": 1, "depth": depth, "setback": 2 - 2 * depth}
    case = fs.Case(soil=soil, slope={"angle": 30, "height": 8}, footing=footing)
    axes = axes_of(replace(result, case=case, bracket=None, ceiling=ceiling), "comparison")
    names = [label.get_text() for label in axes.get_yticklabels()]
    marks = {names[text.get_position()[1]]: text.get_text() for text in axes.texts if text.get_position()[0] < 1}
    assert marks["nf_p94_261"] == words and "ip2005" not in marks


def test_a_failed_run_is_not_drawn_as_an_answer(result):
    failed = replace(result, status="not_converged", q_u=None, settlement=None, bracket=None)
    assert "comparison" not in failed.pictures()
    assert "no answer" in axes_of(failed, "curve").get_title("left")
    assert "not a failure mechanism" in axes_of(failed, "mechanism").get_title("left")


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (
            {"slope.angle": 25, "slope.height": 4, "footing.setback": 1.5, "footing.depth": 0.5},
            ["B = 1 m", "b = 1.5 m", "D = 0.5 m", "H = 4 m", "25°"],
        ),
        ({"soil.phi": 30, "slope.angle": 20, "footing.setback": -3, "footing.depth": 1}, ["b = -3 m", "20°, long"]),
        (
            {"layers": [LAYER, LAYER | {"thickness": 90}], "water.depth": 1},
            ["0.5 m thick", "90 m thick", "Layer 2", "su = 10"],
        ),
        ({"footing.shape": "ring", "footing.inner_width": 0.5, "load.surcharge": 5}, ["radii 0.25 and 0.5 m"]),
    ],
)
def test_the_section_is_dimensioned_and_names_every_soil(values, words):
    shown = words_of(axes_of(fs.Bracket(**BOUNDS | {"case": CASE.with_values(values)}), "section"))
    assert all(word in shown for word in words), shown


def test_the_safety_of_a_slope_alone_shows_no_footing():
    bounds = BOUNDS | {"case": CASE.with_values({"slope.angle": 25, "slope.height": 2, "load.inclination": 5})}
    assert "B = " not in words_of(axes_of(fs.Safety(**bounds), "section"))
    assert "B = " in words_of(axes_of(fs.Safety(**bounds, pressure=20), "section"))


def test_plot_gives_a_pyplot_figure_and_refuses_an_unknown_picture(result):
    pyplot.switch_backend("agg")
    figure = result.plot()
    assert pyplot.fignum_exists(figure.number)
    titles = [axes.get_title("left").partition(":")[0] for axes in figure.axes]
    assert titles == ["Failure mechanism", "Load against settlement"]
    pyplot.close(figure)
    with pytest.raises(fs.InputError, match="Did you mean mechanism"):
        result.plot("mechansim")


def test_the_section_shows_dilation_saturated_weight_and_the_working_pressure():
    case = CASE.with_values({"soil.phi": 30, "soil.psi": 5, "soil.gamma_sat": 20})
    axes = axes_of(fs.Safety(**BOUNDS | {"case": case}, pressure=150), "section")
    [soil] = (text.get_text() for text in axes.get_legend().texts)
    assert "ψ = 5°" in soil and "20 saturated" in soil
    assert "pressure 150 kPa" in axes.get_title("right")


def test_a_plateau_is_drawn_as_a_level(result):
    level = axes_of(replace(result, status="plateau"), "curve").lines[-1]
    assert list(level.get_ydata()) == [52, 52]


def test_the_deformed_mesh_says_which_settlement_it_shows(result):
    stiff = replace(result, case=result.case.with_values({"soil.E": 30_000}), settlement=0.015)
    assert "at 20 mm" in axes_of(stiff, "deformed_mesh").get_title("left")


def test_no_picture_quotes_a_settlement_that_comes_from_the_default_stiffness(result):
    assert " mm" not in axes_of(result, "deformed_mesh").get_title("left")
    assert "default E" in axes_of(result, "curve").get_xlabel()
