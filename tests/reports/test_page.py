"""What the page holds, without a browser."""

import json
import re
import subprocess
import sys
from dataclasses import replace

import pytest
from reports.page_samples import KINDS, plant, priced, study, unsolved

from h2supply.reports.page import formats, write_page
from h2supply.reports.page.content import content
from h2supply.reports.page.study_charts import draw
from h2supply.reports.page.tables import sizes
from h2supply.reports.palette import colours
from h2supply.results.glossary import RUN, Term
from h2supply.results.results import Results
from h2supply.results.study import Chart, Trace


@pytest.fixture
def written(tmp_path):
    def write(*runs, studies=()):
        write_page(Results(runs, studies), tmp_path / "report.html")
        return (tmp_path / "report.html").read_text(encoding="utf-8").partition("<script>")[0]

    return write


def test_the_bars_are_the_ledger_per_kg_with_revenue_apart_and_error_bars_from_the_study():
    results = Results((plant(),), (study(ranges={0: (4.5, 7.0)}),))
    *segments, net = content(results)["cost_charts"][0].data
    bars = {trace["name"]: trace["x"] for trace in segments}
    assert bars == {"grid": [4.0], "pem": [1.5], "tank": [0.5], "grid, revenue": [-1.0]}
    assert (net["x"], net["error_x"]["arrayminus"], net["error_x"]["array"]) == ([5.0], [0.5], [2.0])


def test_a_component_has_one_colour_throughout():
    results = Results((plant(),))
    page = content(results)
    view = page["views"][0]
    traces = [
        t for figure in (*page["cost_charts"], *view.charts) for t in figure.data if t.get("name") == "pem"
    ]
    used = [(trace.get("marker") or trace["line"])["color"] for trace in traces]
    used += [box.colour for box in view.diagram.boxes if box.name == "pem"]
    assert used == [colours(results)["pem"]] * 4


def test_every_axis_of_a_run_names_its_unit():
    page = content(Results((plant(),)))
    figures = [*page["cost_charts"], *page["views"][0].charts]
    axes = [
        axis for f in figures for name, axis in f.layout.items() if "axis" in name and "visible" not in axis
    ]
    assert len(axes) == 13
    assert all(re.search(r"\(.+\)$", axis["title"]["text"]) for axis in axes)


def test_a_tornado_runs_from_its_reference_and_shares_are_per_cent():
    traces = (Trace("down", ["price"], [0.25]), Trace("up", ["price"], [None]))
    figure = draw(Chart("tornado", "", Term("Input", "", ""), RUN["grid_share"], traces, 0.75), "EUR", {})
    assert [(trace["base"], trace["x"]) for trace in figure.data] == [(75, [-50]), (75, [None])]
    assert figure.layout["xaxis"]["title"]["text"] == "Grid share (%)"


def test_the_cells_of_a_map_go_by_their_x():
    traces = (Trace("low", [1.0, 2.0], [5.0, 6.0]), Trace("high", [2.0], [7.0]))
    figure = draw(Chart("map", "", RUN["capex"], RUN["lcoh"], traces), "EUR", {})
    assert figure.data[0]["z"] == [[5, 6], [None, 7]]


def test_values_that_json_lacks_become_gaps(written):
    traces = (Trace("a", [1.0, 2.0], [float("nan"), float("inf")]),)
    charts = tuple(Chart(kind, "", RUN["capex"], RUN["lcoh"], traces) for kind in KINDS)
    page = written(plant(), studies=(study(charts=charts),))
    specs = re.findall(r'application/json">(.*?)</script>', page)
    assert len([json.loads(spec, parse_constant=pytest.fail) for spec in specs]) == 12


@pytest.mark.parametrize(
    ("values", "unit", "texts"),
    [
        ([1234567.8, -0.2, None], "¤", ["1,234,568", "-0.2", "–"]),
        ([5.0, -1e-12], "¤/kg", ["5.00", "0.00"]),
        ([0.125, 0.5], "share", ["12.5", "50.0"]),
        ([0.9996, 1.0], "share", ["99.96", "100"]),
        ([2024, True], "", ["2024", "yes"]),
    ],
)
def test_numbers_are_rounded_but_never_to_nothing_or_all(values, unit, texts):
    assert formats.column(values, Term("", unit, "")) == texts


def test_a_runs_tables_show_under_the_glossarys_labels_or_else_their_own(written):
    tables = {
        "rfnbo": [{"period": "2024-01", "same_period": 12345.0}],
        "convergence": [{"round": 0, "objective": 9.0}, {"round": 1, "objective": 8.0}],
        "cash_flow": [{"year": 0, "investment": 777000.0}, {"year": 1, "investment": 0.0}],
        "spare_parts": [{"new_column": 42}],
    }
    page = written(plant(tables=tables, figures={"npv": 54321.0, "new_figure": 1.5, "unmet_hours": 6.0}))
    expected = ["Matched in time", "12,345", "Convergence", "777,000", "54,321", "New column", "New figure"]
    assert [text for text in [*expected, "not met in full in 6 h"] if text not in page] == []


def test_a_note_stands_once_with_the_runs_it_holds_for():
    runs = (priced("a", 1.0, notes=("Own.", "Shared.")), priced("b", 2.0, notes=("Shared.",)))
    assert content(Results(runs))["notes"] == [("Shared.", ""), ("Own.", "a")]


def test_of_thousands_of_runs_those_with_detail_can_be_selected_and_the_page_stays_small(written):
    run = plant()
    runs = [replace(run, point={"n": n}, detail=run.detail if n == 2500 else None) for n in range(3000)]
    page = written(*runs)
    assert '<option value="2500" selected>' in page and "Of 3,000 runs" in page
    assert len(page) < 1_500_000


@pytest.mark.parametrize("runs", [(), (unsolved("a"),), (priced("gas", None),), (plant("bad \udcff name"),)])
def test_there_is_a_page_whatever_the_runs_hold(written, runs):
    assert 'class="answer">' in written(*runs)


def test_plotly_is_not_imported(tmp_path):
    code = (
        "import sys, pathlib; from h2supply.reports.page import write_page; "
        "from h2supply.results.results import Results; "
        "write_page(Results(()), pathlib.Path('report.html')); sys.exit('plotly' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)


def test_of_a_year_s_monthly_peaks_the_highest_is_shown():
    peaks = {f"peak 2024-{month:02}": {"size": 100.0 * (month % 12), "unit": "kW"} for month in range(1, 13)}
    assert sizes({"size": None, "other_sizes": peaks}) == "peak 2024-11 1,100 kW (the highest of 12)"
