import math

import pytest

import footslope as fs

CLAY = {"phi": 0, "c": 10, "gamma": 18}
OF_LIMIT_ANALYSIS = [
    *[("tolerance", value) for value in (0, 1, math.nan, "0.01", None)],
    *[("time_limit", value) for value in (0, math.inf, True)],
    *[("flow", value) for value in ("davies", None)],
]


@pytest.mark.parametrize(
    ("analysis", "name", "value"),
    [
        *[(analysis, *option) for analysis in ("bounds", "safety") for option in OF_LIMIT_ANALYSIS],
        *[("bounds", "degree", value) for value in (0, 1, 7, 2.5, "4")],
        *[("safety", "pressure", value) for value in (-1, math.nan, "100")],
        *[("solve", "quality", value) for value in ("best", None, ["fine"])],
    ],
)
def test_bad_option_is_refused_by_name(site, analysis, name, value):
    with pytest.raises(fs.InputError, match=f"^{name} = "):
        getattr(fs, analysis)(site(CLAY, slope={"angle": 30, "height": 1}), **{name: value})


@pytest.mark.parametrize(
    ("analysis", "options"), [("bounds", {}), ("solve", {"bounds": True}), ("safety", {"pressure": 10})]
)
def test_limit_analysis_refuses_a_ring_by_name(site, analysis, options):
    with pytest.raises(fs.InputError, match=r"footing\.shape"):
        getattr(fs, analysis)(site(CLAY, {"shape": "ring", "inner_width": 0.5}), **options)


@pytest.mark.parametrize(("analysis", "options"), [("bounds", {}), ("solve", {}), ("safety", {"pressure": 10})])
def test_missing_footing_or_case_is_named(analysis, options):
    with pytest.raises(fs.InputError, match=r"\[footing\] is missing"):
        getattr(fs, analysis)(fs.Case(soil=CLAY), **options)
    with pytest.raises(fs.InputError, match="needs a Case"):
        getattr(fs, analysis)("case.toml", **options)


def test_level_ground_has_no_factor_of_safety_of_its_own(site):
    with pytest.raises(fs.InputError, match="level"):
        fs.safety(site(CLAY))


@pytest.mark.parametrize("eccentricity", [0.5, -0.5, 0.7])
def test_load_at_or_past_the_edge_is_refused(site, eccentricity):
    with pytest.raises(fs.InputError, match=r"load\.eccentricity"):
        site(CLAY, load={"eccentricity": eccentricity})
