import math

import pandas as pd
import pytest

import footslope as fs
from analytical import ip2005
from benchmarks.thesis import report, side_studies, tables, whole
from benchmarks.thesis.cases import FREE, INPUTS, THESIS, as_case, programme
from benchmarks.thesis.findings import comparable, method_ratios, read_results, reduction_factors
from footslope.papers import rerun


def formula(cases, names=INPUTS):
    return pd.Series(ip2005.capacity(**{name: cases[key].to_numpy() for name, key in zip(INPUTS, names, strict=True)}))


def sweep_by_formula(base, table, analysis, **options):
    """Ip's formula stands in for the engines, so it must come back in every row, and as every factor."""
    q_u = formula(table)
    runs = pd.DataFrame({"q_u": q_u, "lower": 0.98 * q_u, "upper": 1.02 * q_u, "status": analysis})
    runs = runs.assign(warnings="", seconds=1)
    runs.attrs = {"solver": "0+0", "options": {}}
    return runs


@pytest.fixture(scope="module")
def made_up(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ip2005")
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(vars(fs), "sweep", sweep_by_formula)
        for kind, share in (("brackets", "0.04"), ("peaks", "0.02")):
            assert whole.main([kind, "--share", share, "--out", str(folder / "whole")]) == 0
        for name in side_studies.STUDIES:
            assert side_studies.main([name, "--out", str(folder)]) == 0
    return folder


def test_no_case_is_another_to_scale():
    """All share one domain, so similar cases would have equal lengths, and the same ratio of c to γ."""
    cases = programme()
    shapes = cases.assign(c=cases["c"] / (cases["c"] + cases["gamma"]), gamma=0)
    assert not shapes.duplicated(INPUTS).any()


def test_the_whole_holds_every_case_and_a_share_holds_a_smaller_one():
    def rows(test, share):
        return set(whole.cases_of(test, share).itertuples(index=False, name=None))

    of_test = set(programme().query("test == 4")[INPUTS].itertuples(index=False, name=None))
    assert rows(4, 0.05) < rows(4, 0.2) < rows(4, 1) >= of_test
    assert len(rows(4, 0.2) & of_test) == math.ceil(0.2 * len(of_test))


def test_a_case_has_the_lengths_and_the_set_up_of_the_thesis():
    row = programme().query("test == 10").sort_values("setback").iloc[-1]
    thesis, free = as_case(THESIS, row), as_case(FREE, row)
    assert (thesis.footing.width, thesis.footing.depth, thesis.footing.setback) == (1.5, 0.5, 6)  # its Table 4.1
    assert (thesis.domain.left + thesis.domain.right, thesis.domain.depth, thesis.soil.psi) == (25, 7, 0)
    assert (thesis.footing.restraint, thesis.footing.sides) == ("slides", "rollers")
    assert (free.footing.restraint, free.footing.sides, free.domain.left) == ("free", "smooth", None)


def test_results_go_from_a_study_to_the_published_tables(made_up, monkeypatch):
    monkeypatch.setattr(rerun, "RESULTS", made_up / "whole")
    table = fs.published("ip2005_rerun")
    expected = formula(table, rerun.IP_INPUTS)
    assert ((table["lower"] <= 0.98 * expected * (1 + 1e-9)) & (1.02 * expected <= table["upper"] * (1 + 1e-9))).all()
    assert table["upper"].tolist() == pytest.approx((1.02 * expected).tolist(), rel=2e-4)
    assert 0 < table["peak"].count() < table["published"].count() == len(table)


def test_loads_from_the_formula_give_its_reduction_factors_back(made_up):
    factors = reduction_factors(read_results(made_up / "whole"))
    assert set(factors["factor"]) == {"Rc", "Rc, embedded", "Rq", "Rγ"}
    for source in ("middle", "peak"):
        found = factors.dropna(subset=source)
        assert found[source].tolist() == pytest.approx(found["formula"].tolist(), rel=3e-3)  # setbacks are in mm
    ratios = factors[factors["factor"] != "Rq"]
    assert (ratios["greatest"] / ratios["middle"]).to_numpy() == pytest.approx(1.02 / 0.98, rel=1e-3)


def test_the_share_above_the_upper_bound_leaves_out_what_cannot_be_compared():
    loads = dict.fromkeys(["peak", "lower", "middle", "formula", "phi", "c", "depth"], 30)
    rows = {"published": [99, 105, 120, 500, 500], "upper": [100, 100, 100, math.nan, 100]}
    results = pd.DataFrame({"test": 1, "label": ["clean"] * 4 + ["suspect"], **loads, **rows})
    *_, every = tables.loads(comparable(results))
    assert (every["Published above our upper bound"], every["By over 10%"]) == ("2 of 3 (67%)", "1 of 3 (33%)")


def test_a_mesh_closes_its_share_of_the_gap_from_either_side():
    loads = {"published": 100, "peak": 25, "plain_1": 200, "plain_0.5": 100, "plain_0.25": 25}
    rows = list(tables.coarse_meshes(pd.DataFrame([loads | {"phi": 30, "c": 0, "depth": 0, "upper": 150}])))[:4]
    assert [row["Share of the gap closed"] for row in rows] == ["0%", "50%", "100%", "0%"]


def test_a_method_above_the_free_footings_upper_bound_is_unsafe():
    case = programme().query("test == 1 and phi == 30").head(1).reset_index()
    free = case.assign(free_lower=0.4 * formula(case), free_upper=0.5 * formula(case))
    rows = {row["Method"]: row for row in tables.unsafe_methods(method_ratios(free))}
    assert (rows["ip2005"]["q_u / upper bound"], rows["ip2005"]["Unsafe"]) == ("2.00", "1 of 1 (100%)")
    assert "meyerhof1963" not in rows


def test_one_command_makes_the_tables_and_the_figures(made_up, tmp_path):
    free = pd.read_csv(made_up / "free.csv", dtype=dict.fromkeys(INPUTS, float))
    free.merge(read_results(made_up / "whole")[INPUTS]).head(1).to_csv(made_up / "free.csv", index=False)  # for speed
    folders = {"whole": made_up / "whole", "side": made_up, "figures": tmp_path, "factors": tmp_path / "factors.csv"}
    assert report.main([f"--{name}={path}" for name, path in folders.items()]) == 0
    assert len(list(tmp_path.glob("*.png"))) == 3
    written = [path.read_text(encoding="utf-8") for path in (made_up / "tables").iterdir()]
    assert len(written) == 12 and not any("nan" in table for table in written)


def test_the_packages_factors_are_those_of_its_loads():
    worked = reduction_factors(read_results(rerun.RESULTS).query("phi == 30"))
    kept = fs.published("ip2005_rerun_factors").query("phi == 30").reset_index(drop=True)
    pd.testing.assert_frame_equal(worked.reset_index(drop=True), kept, rtol=1e-3, atol=1e-6, check_dtype=False)


def test_the_checked_chart_puts_each_factor_at_the_beta_that_gives_ips_value():
    chart = fs.chart("reductions_checked")
    formulas = {"Rc": ip2005.r_c, "Rc, embedded": ip2005.r_c, "Rγ": ip2005.r_gamma, "Rq": ip2005.r_q}
    for axes, (factor, curve) in zip(chart.figure.axes, formulas.items(), strict=True):
        rows = chart.table[chart.table["factor"] == factor]
        on_curve = curve(phi=rows["phi"].to_numpy(), beta=rows["beta"].to_numpy())
        assert rows["formula"].tolist() == pytest.approx(on_curve, rel=2e-3)
        drawn = [y for line in axes.lines if line.get_marker() == "o" for y in line.get_ydata()]
        assert sorted(drawn) == sorted(rows["middle"]) != []
