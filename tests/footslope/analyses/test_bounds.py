import math
from itertools import combinations

import pytest

import footslope as fs
from benchmarks.verification import random_cases
from footslope.analyses import domain
from footslope.analyses.bounds import run as engine

CLAY, SOIL = {"phi": 0, "c": 10, "gamma": 0}, {"phi": 25, "c": 5, "gamma": 18}
SLOPE = {"angle": 25, "height": 2}
NC = 2 + math.pi


def bracket(case, tolerance=0.03, **options):
    found = fs.bounds(case, tolerance=tolerance, **options)
    assert found.status == "bracketed", found.message
    return found


def overlap(*brackets):
    return all(a.lower <= b.upper and b.lower <= a.upper for a, b in combinations(brackets, 2))


@pytest.mark.parametrize("angle", [30, 90])
def test_weightless_crest_lies_inside_a_closing_bracket(site, mesher, angle):
    found = bracket(site(CLAY, {"restraint": "slides"}, slope={"angle": angle, "height": 3}), 0.01)
    assert all(step.lower <= 10 * (NC - 2 * math.radians(angle)) <= step.upper for step in found.history)
    assert found.upper - found.lower <= 0.01 * (found.upper + found.lower)
    assert set(found.residuals) == {"equilibrium", "traction", "yield", "flow_rule"}


@pytest.mark.parametrize(
    ("restraint", "lower", "upper"), [("free", 52.28, 52.73), ("slides", 58.64, 59.30), ("fixed", 77.45, 78.65)]
)
def test_each_restraint_overlaps_an_independent_programs_bounds(site, restraint, lower, upper):
    footing = {"restraint": restraint, "tension": True}
    found = bracket(site({"phi": 30, "gamma": 18}, footing, slope={"angle": 20, "height": 5}), 0.08)
    assert found.lower <= upper and lower <= found.upper


def test_sliding_footing_between_rollers_has_no_horizontal_reaction(site):
    def reaction(restraint):
        footing = {"depth": 0.2, "setback": 0.2, "sides": "rollers", "restraint": restraint}
        found = bracket(site(SOIL | {"gamma": 0}, footing, slope={"angle": 50, "height": 3}), 0.1)
        x, y = found.fields.points.transpose(2, 0, 1)
        under, shear = (abs(y + 0.2) < 1e-9) & (abs(x - 0.7) < 0.5 + 1e-9), found.fields.values["stress"][..., 2]
        # Boole's rule on the five samples along each face is exact for the stress field.
        faces = [(x[f, on], shear[f, on]) for f, on in enumerate(under) if on.sum() == 5]
        return sum((at.max() - at.min()) * tau @ (7, 32, 12, 32, 7) / 90 for at, tau in faces) / found.lower

    assert abs(reaction("slides")) < 1e-6
    assert abs(reaction("fixed")) > 0.05


def test_two_equal_layers_are_one(site):
    layer = SOIL | {"psi": "associated", "thickness": 0.4}
    assert overlap(bracket(site(SOIL, slope=SLOPE)), bracket(site(SOIL, slope=SLOPE, layers=[layer])))


@pytest.mark.parametrize("sides", ["smooth", "rough", "rollers"])
def test_submerged_slope_is_the_dry_one_with_buoyant_weight(site, sides):
    footing = {"setback": -1.5, "depth": 0.5, "sides": sides}  # on the face, so that its sides are unequal
    dry = bracket(site(SOIL | {"gamma": 20 - 9.81}, footing, slope=SLOPE), 0.05)
    wet = bracket(site(SOIL | {"gamma_sat": 20}, footing, slope=SLOPE, water={"depth": -1, "ponded": True}), 0.04)
    water = 9.81 * (1.5 + math.tan(math.radians(25)))
    assert dry.lower <= wet.upper - water and wet.lower - water <= dry.upper


@pytest.mark.parametrize("load", [{"eccentricity": 0.2}, {"inclination": 15}], ids=str)
def test_standing_water_does_not_make_level_sand_unstable(site, load):
    case = site({"phi": 30, "gamma": 20}, load=load, water={"depth": -5, "ponded": True})
    assert fs.bounds(case, tolerance=0.1, time_limit=5).status == "bracketed"


def test_mirrored_loads_on_level_ground_give_equal_results(site):
    loads = [{"inclination": 10 * k, "eccentricity": k / 6, "kh": 0.1 * k, "surcharge": 5} for k in (1, -1)]
    assert overlap(*(bracket(site(SOIL, load=load)) for load in loads))


@pytest.mark.parametrize(("key", "value"), [("inclination", 10), ("eccentricity", 0.2), ("kh", 0.2)])
def test_positive_loads_act_towards_the_slope(site, key, value):
    towards, away = (bracket(site(SOIL, slope={"angle": 35, "height": 2}, load={key: k * value})) for k in (1, -1))
    assert towards.upper < away.lower


@pytest.mark.parametrize("eccentricity", [0.1, 0.3, 0.45])
def test_eccentric_load_on_clay_is_a_little_above_meyerhofs_effective_width(site, eccentricity):
    found = bracket(site(CLAY, load={"eccentricity": eccentricity}))
    assert found.lower / 1.25 < 10 * NC * (1 - 2 * eccentricity) <= found.upper


def test_cut_off_limits_what_a_bonded_footing_can_pull(site):
    case = site(CLAY, {"tension": True}, load={"eccentricity": 0.4})
    assert bracket(case.with_values({"soil.tensile_strength": 0}), 0.1).upper < bracket(case, 0.1).lower


def test_sand_on_a_rigid_base_gains_strength_as_it_thins(site):
    thin = bracket(site({"phi": 30, "gamma": 18}, domain={"depth": 0.3}), 0.4)
    assert thin.lower > 9 * 14.7543
    assert any("rigid base" in warning for warning in thin.warnings)


def test_davis_is_the_associated_result_with_reduced_strength_and_each_says_what_holds(site):
    case = site({"phi": 30, "psi": 0, "c": 10, "gamma": 0})
    davis, associated = (bracket(case, 0.05, flow=flow) for flow in ("davis", "associated"))
    nq = math.tan(math.pi / 4 + math.atan(0.5) / 2) ** 2 * math.exp(math.pi / 2)
    assert davis.lower <= 5 * math.sqrt(3) * (nq - 1) / 0.5 <= davis.upper < associated.lower
    assert any("Davis" in warning for warning in davis.warnings)
    assert any("only the higher figure is proved" in warning for warning in associated.warnings)


def test_automatic_domain_grows_until_it_holds_the_mechanism(site, monkeypatch):
    monkeypatch.setattr(domain, "_reach", lambda section: 0.6)
    found = bracket(site(CLAY))
    assert found.lower <= 10 * NC <= found.upper
    assert found.domain.left > 1
    assert not found.warnings


def test_time_budget_ends_with_the_best_bracket_and_a_warning(site):
    found = bracket(site(CLAY), 0.0005, time_limit=0.1)
    assert found.lower <= 10 * NC <= found.upper
    assert any("time ran out" in warning for warning in found.warnings)


def test_size_budget_ends_with_the_best_bracket_and_a_warning(site, monkeypatch):
    monkeypatch.setattr(engine, "MOST_ELEMENTS", 400)
    found = bracket(site(CLAY), 0.0005)
    assert found.lower <= 10 * NC <= found.upper
    assert any("size limit" in warning for warning in found.warnings)


@pytest.mark.parametrize("seed", [49, 58], ids=["cut-off at the surface", "bonded on sand under water"])
def test_bracket_closes_where_the_multipliers_have_no_limit(seed):
    found = fs.bounds(random_cases.site(seed), tolerance=0.025, time_limit=30)
    assert (found.upper - found.lower) / (found.upper + found.lower) <= 0.025
    assert found.elements < 3000


def test_rollers_beside_a_sliding_footing_do_not_stall_the_upper_bound(site):
    footing = {"depth": 1, "setback": 2, "sides": "rollers", "restraint": "slides"}
    found = fs.bounds(site({"phi": 45, "c": 5, "gamma": 0}, footing, slope={"angle": 20, "height": 4}), tolerance=0.04)
    assert found.elements < 3000


@pytest.mark.parametrize(("phi", "angle"), [(5, 5), (30, 29.98)])
def test_the_bounds_close_beside_sand_at_its_angle_of_repose(phi, angle, monkeypatch):
    monkeypatch.setattr(engine, "MOST_ELEMENTS", 3000)  # about twice what a flatter slope takes
    case = fs.Case(
        soil=fs.Soil(phi=phi, gamma=18),
        slope=fs.Slope(angle=angle),
        footing=fs.Footing(width=0.5, restraint="slides"),
        domain=fs.Domain(left=10, right=15, depth=7),
    )
    found = bracket(case, tolerance=0.02)
    assert found.upper - found.lower <= 0.02 * (found.upper + found.lower)


def test_a_smooth_footing_that_nothing_holds_is_said_to_slide():
    footing = {"width": 2, "depth": 1, "setback": 0, "base": "smooth"}
    site = {"slope": {"angle": 90, "height": 3}, "domain": {"depth": 8}, "load": {"inclination": 10}}
    with pytest.raises(fs.InputError, match="simply slides"):
        fs.bounds(fs.Case(soil={"phi": 0, "c": 50, "gamma": 18}, footing=footing, **site))
