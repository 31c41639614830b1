import csv
import datetime
import tempfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import footslope as fs
from footslope.studies.plot import draw
from footslope.studies.table_files import write_or_rescue, write_table
from footslope.studies.tables import read_table

LABELS = ["=1+1", "@SUM(A1)", "-north", "007", "-1.5", 'Süd, "φ"']
RUNS = pd.DataFrame({"=label": LABELS, "q_u": [1.5, np.nan, 3, 4, 5, 6]})


def test_text_stays_text_in_a_workbook(tmp_path):
    write_table(RUNS, tmp_path / "runs.xlsx")
    labels, loads = openpyxl.load_workbook(tmp_path / "runs.xlsx").active.columns
    assert [(cell.value, cell.data_type) for cell in labels] == [(text, "s") for text in ["=label", *LABELS]]
    assert [cell.value for cell in loads[1:3]] == [1.5, None]


@pytest.mark.parametrize(
    ("label", "read"),
    [
        (pd.Timestamp("2024-05-01 12:00", tz="UTC"), "2024-05-01 12:00:00+00:00"),
        (datetime.time(12, tzinfo=datetime.UTC), "12:00:00+00:00"),
        (pd.Timestamp("2024-05-01 12:00"), datetime.datetime(2024, 5, 1, 12)),
        (datetime.date(1850, 1, 2), "1850-01-02"),
        (pd.Interval(1, 2), "(1, 2]"),
        (pd.Period("2024-05"), "2024-05"),
        ("a\uffff\ufffe\x0b\udc80b", "a\ufffd\ufffd\ufffd\ufffdb"),
        (2**60, "1152921504606846976"),
        (np.inf, "inf"),
        (np.array([1, 2]), "[1, 2]"),
        ({"a": 1}, "{'a': 1}"),
        (np.True_, True),
    ],
    ids=ascii,
)
def test_any_label_reaches_a_sound_workbook(tmp_path, label, read):
    table = read_table(pd.DataFrame({"phi": [30], "label": pd.Series([label], dtype=object)}))
    runs = pd.DataFrame([table.rows[0].extras], dtype=object)
    write_table(runs, tmp_path / "runs.csv")
    write_table(runs, tmp_path / "runs.xlsx")
    assert openpyxl.load_workbook(tmp_path / "runs.xlsx").active["A2"].value == read


def test_no_cell_of_a_csv_file_is_a_formula(tmp_path):
    write_table(RUNS, tmp_path / "runs.csv")
    labels, loads = zip(*csv.reader((tmp_path / "runs.csv").read_text("utf-8-sig").splitlines()), strict=True)
    assert labels == ("'=label", "'=1+1", "'@SUM(A1)", "'-north", *LABELS[3:])
    assert loads[1:3] == ("1.5", "")


def test_results_are_rescued_when_their_file_cannot_be_written(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (tmp_path / "runs.csv").mkdir()
    with pytest.raises(fs.InputError, match="The results are in"):
        write_or_rescue(RUNS, tmp_path / "runs.csv")
    (rescued,) = tmp_path.glob("footslope-*/runs.csv")
    assert len(pd.read_csv(rescued)) == len(RUNS)


def test_a_plot_has_a_line_for_each_value_of_the_other_inputs():
    runs = pd.DataFrame({"soil.phi": [30.0, 30, 35, 35], "footing.setback": [1.0, 0, 1, 0], "q_u": [2, 1, 4, np.nan]})
    figure = draw(runs, ["soil.phi", "footing.setback"], "footing.setback", ["q_u"])
    (axes,) = figure.axes
    assert [text.get_text() for text in figure.legends[0].texts] == ["soil.phi = 30", "soil.phi = 35"]
    assert axes.lines[0].get_xydata().tolist() == [[0, 1], [1, 2]]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("footing.setback (m)", "q_u (kPa)")
    assert "1 of 4 cases have no value" in axes.get_title()


def test_no_two_lines_look_alike_and_a_result_with_no_values_is_left_out():
    runs = pd.DataFrame({"soil.c": range(12), "soil.phi": 30, "lower": 1, "upper": 2, "absent": np.nan})
    (axes,) = draw(runs, ["soil.phi", "soil.c"], "soil.phi", ["lower", "upper", "absent"], "q_u (kPa)").axes
    assert len({(tuple(line.get_color()), line.get_marker()) for line in axes.lines}) == len(axes.lines) == 24
    assert axes.get_ylabel() == "q_u (kPa)"


def test_a_count_of_elements_is_written_and_plotted_as_a_whole_number(tmp_path):
    clay = fs.Case(soil=fs.Soil(phi=0, c=10, gamma=0), footing=fs.Footing(width=1), crack=fs.Crack(depth=0.1))
    files = {"out": tmp_path / "runs.csv", "plot": tmp_path / "runs.png"}
    with pytest.warns(UserWarning, match="1 unsupported"):
        shapes = {"footing.shape": ["strip", "circle"]}
        fs.sweep(clay, shapes, analysis="bounds", tolerance=0.3, workers=1, y="elements", **files)
    counts = pd.read_csv(files["out"], dtype=str, keep_default_na=False)["elements"]
    assert counts[0].isdecimal() and counts[1] == ""


def test_a_plot_tells_of_cases_that_have_no_place_on_its_axis():
    runs = pd.DataFrame({"L/B": [1.0, None], "b/B": [0.0, 0.0], "lower": [5.0, 4.0]})
    assert "1 of 2 cases" in draw(runs, ["L/B", "b/B"], "L/B", ["lower"]).axes[0].get_title()
    legend = draw(runs, ["L/B", "b/B"], "b/B", ["lower"]).legends[0]
    assert [text.get_text() for text in legend.texts] == ["L/B = 1", "L/B = none"]
