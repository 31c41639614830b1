"""The results that come with the package, against exact solutions and what must hold between cases."""

import numpy as np
import pytest

import footslope as fs
from analytical import ngamma

RERUN = fs.published("ip2005_rerun").rename(
    columns=lambda name: name.rpartition(".")[2] if "domain" not in name else name
)
SURFACE = RERUN.query("depth == 0 and at_boundary == 0")


def test_every_case_has_a_bracket_of_two_percent_and_a_fifth_have_a_peak():
    assert len(RERUN) == RERUN["upper"].count() == 5874
    assert ((RERUN["upper"] - RERUN["lower"]) / (RERUN["upper"] + RERUN["lower"])).between(0, 0.0201).all()  # rounded
    assert (
        RERUN.groupby(RERUN["test"].str.partition("-")[0])["peak_status"].agg(lambda s: s.notna().mean()) >= 0.2
    ).all()


def test_the_brackets_hold_the_exact_load_at_the_crest_of_weightless_soil():
    cases = SURFACE.query("gamma == 0 and setback == 0")
    phi, fan = np.radians(cases["phi"]), np.radians(180 - 2 * cases["angle"])
    exact = cases["c"] / np.tan(phi) * (np.tan(np.pi / 4 + phi / 2) ** 2 * np.exp(fan * np.tan(phi)) - 1)
    assert len(cases) > 150
    assert exact.between(cases["lower"], cases["upper"]).all()


def test_the_brackets_hold_martins_load_on_level_sand():
    cases = SURFACE.query("c == 0 and angle == 0 and phi % 5 == 0 and phi <= 45")
    exact = cases["gamma"] * cases["width"] / 2 * ngamma.exact(cases["phi"].to_numpy())
    assert len(cases) >= 8
    assert exact.between(cases["lower"], cases["upper"]).all()


@pytest.mark.parametrize(("rising", "sign"), [("phi", 1), ("angle", -1)])
def test_no_bracket_contradicts_that_of_weaker_ground(rising, sign):
    others = [name for name in ("phi", "c", "gamma", "angle", "width", "depth", "setback") if name != rising]
    # The thesis's domain loses soil as the slope steepens, and so confines a mechanism that reaches its side.
    cases = RERUN.query("at_boundary == 0").sort_values(rising, ascending=sign > 0)
    assert (cases.groupby(others)["lower"].cummax() <= cases["upper"]).all()


@pytest.mark.parametrize("row", RERUN.query("gamma == 0 and phi == 20 and peak > 0").index[:2])
def test_a_stored_bracket_overlaps_a_fresh_one(row):
    case = fs.published("ip2005_rerun").loc[[row]].filter(like=".")
    found = fs.sweep(table=case, analysis="bounds", tolerance=0.03, workers=1).iloc[0]
    assert found["lower"] <= RERUN["upper"][row] and RERUN["lower"][row] <= found["upper"]
