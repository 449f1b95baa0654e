"""results.xlsx, read back as a user's tools would read it."""

import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx
from spreadsheets import needs_libreoffice, recalculated, row, stored, texts, values

from h2supply.pipeline import run_variant
from h2supply.plant import Status
from h2supply.reports.json_file import read_json, write_json
from h2supply.reports.workbook import bulk, write_workbook
from h2supply.reports.workbook.styles import number_format
from h2supply.results.cash_flow_comparison import against_references
from h2supply.results.glossary import RUN, TABLES, Term
from h2supply.results.result import Column, Detail
from h2supply.results.results import Results
from h2supply.results.study import Chart, Study, Trace
from h2supply.scenario.document import Document
from h2supply.scenario.scenario import Scenario
from h2supply.timeline import Timeline

CASH_FLOW = {
    "reference": "buy",
    "construction_time": "1.5 a",
    "inflation": "2 %",
    "escalation": {"electricity": "1 %", "delivery": "2 %", "co2": "5 %", "equipment": "-3 %"},
    "grant": "20 %",
    "premium": "0.4 EUR/kg",
    "premium_duration": "3.5 a",
    "tax_rate": "25 %",
    "depreciation": "4.5 a",
}
LCOH = RUN["lcoh"].label


def solved(stack="pem", make="make", rate="6 %", **cash_flow) -> Results:
    """Power is free in every other hour, so 100 kW and a tank of 1 kg serve 1 kg/h."""
    components = {
        "grid": {
            "type": "grid",
            "price": {"values": [0, 400] * 2, "unit": "EUR/MWh"},
            "emissions": "40 g/kWh",
        },
        stack: {
            "type": "electrolyser",
            "efficiency": "50 kWh/kg",
            "capex": "1000 EUR/kW",
            "opex": "2 %",
            "lifetime": "4.2 a",
            "replacement": {"every": "1.7 a", "cost": "10 %"},
        },
        "tank": {"type": "tank", "capex": "500 EUR/kg", "lifetime": "30 a", "discount_rate": "9 %"},
        "gas": {"type": "sink", "bus": "oxygen", "price": "0.01 EUR/kg"},
    }
    truck = {"type": "delivery", "price": "7 EUR/kg", "emissions": "10 kg/kg"}
    buy = {f"components.{name}": None for name in components} | {"components.truck": truck}
    data = {
        "time": {"start": "2023-10-29 00:00", "steps": 4, "timezone": "Europe/Vienna"},
        "finance": {"discount_rate": rate, "lifetime": "7.5 a", "co2_price": "50 EUR/t"},
        "cash_flow": CASH_FLOW | cash_flow,
        "components": components | {"use": {"type": "demand", "rate": "1 kg/h"}},
        "cases": {make: {}, "buy": buy, "dear": buy | {"components.truck.price": "9 EUR/kg"}},
    }
    scenario = Scenario(Document(data, Path("site.yaml")))
    return against_references(Results(tuple(run_variant(scenario.variant(case)) for case in scenario.cases)))


@pytest.fixture(scope="module")
def results():
    return solved()


@pytest.fixture
def written(tmp_path):
    def write(results, name="results.xlsx"):
        write_workbook(results, tmp_path / name)
        return tmp_path / name

    return write


def without_figures(run, **changes):
    empty = {
        "figures": {},
        "components": {},
        "ledger": (),
        "flows": (),
        "tables": {},
        "audit": (),
        "detail": None,
    }
    return replace(run, gap=None, **empty, **changes)


def charts_of(path):
    with ZipFile(path) as archive:
        return [archive.read(name).decode() for name in archive.namelist() if name.startswith("xl/charts/")]


def assert_sound(path):
    """Every part is well-formed XML, and every reference names a sheet."""
    with ZipFile(path) as archive:
        sheets = [part.get("name") for part in ElementTree.fromstring(archive.read("xl/workbook.xml")).iter()]
        for name in archive.namelist():
            for element in ElementTree.fromstring(archive.read(name)).iter():
                if element.tag.endswith("}f"):
                    assert set(re.findall(r"'([^']+)'!", element.text)) <= set(sheets)


def test_figures_are_stored_and_totals_are_formulas(results, written):
    path = written(results)
    book, live = stored(path), openpyxl.load_workbook(path)
    assert values(book["Comparison"], LCOH)[1:5] == ["EUR/kg", *(approx(run.lcoh) for run in results.runs)]
    assert values(book["Components"], "Size")[1:3] == ["kW", approx(100)]
    assert values(book["Components"], "Size", 1)[1:3] == ["kg", approx(1)]
    assert values(book["Costs"], "truck")[1:7] == [
        "purchase",
        "delivery",
        "EUR/a",
        None,
        approx(61320),
        approx(78840),
    ]
    assert values(book["Flows"], "use")[1:4] == ["from the bus", "kg/a", approx(8760)]
    assert values(book["Inputs"], "components.truck.price")[1:] == [None, "7 EUR/kg", "9 EUR/kg"]
    assert values(book["Inputs"], "time.step")[1:] == ["1 h (default)"] * 3
    assert values(book["Inputs"], "time.timezone")[1:] == ["Europe/Vienna"] * 3
    for label in (
        LCOH,
        "Annual cost",
        "Capex",
        "Electrolyser (LCOEL)",
        "Net present cost",
        "Emission intensity",
    ):
        assert row(live["Comparison"], label)[2].data_type == "f"
    assert 'grouping val="stacked"' in charts_of(path)[0]
    assert_sound(path)


def test_a_figure_that_no_glossary_knows_still_shows(results, written):
    run = results.runs[0]
    pem = {**run.components["pem"], "design": {"rated_cell_voltage": 1.9, "novelty": 3.0}}
    run = replace(run, figures={**run.figures, "new_figure": 4.0}, components={**run.components, "pem": pem})
    book = stored(written(Results((run,))))
    assert values(book["Comparison"], "New figure")[2] == 4
    assert values(book["Components"], "Rated cell voltage")[1:3] == ["V", 1.9]
    assert values(book["Components"], "Novelty")[2] == 3


@needs_libreoffice
def test_libreoffice_finds_the_stored_values_and_follows_changed_inputs(results, written, tmp_path):
    paths = [written(results), written(solved("=SUM(A1)*", ">'0!", "0 %", residual_value="5 %"), "odd.xlsx")]
    changes = {
        "Investment case": {"Inflation": 0.05, "Tax rate": 0.4, "Escalation of equipment": 0.02},
        "Cash flow make": {"Grant": 0.1, "Premium": 1},
        "Cash flow dear": {"Tax rate": 0},
    }
    edited = openpyxl.load_workbook(paths[0])
    for sheet, cells in changes.items():
        for label, value in cells.items():
            row(edited[sheet], label, -1)[2].value = value
    *plain, changed = recalculated([*map(openpyxl.load_workbook, paths), edited], tmp_path)

    for path, calculated in zip(paths, plain, strict=True):
        live, kept = openpyxl.load_workbook(path), stored(path)
        formulas = [
            (s.title, c.coordinate) for s in live for r in s.iter_rows() for c in r if c.data_type == "f"
        ]
        assert len(formulas) > 900
        for sheet, cell in formulas:
            value = kept[sheet][cell].value
            expected = value if isinstance(value, str) else approx(value, rel=1e-7, abs=1e-7)
            assert calculated[sheet][cell].value == expected, (path.name, sheet, cell)

    escalation = CASH_FLOW["escalation"] | {"equipment": "2 %"}
    anew = solved(inflation="5 %", tax_rate="40 %", grant="10 %", premium="1 EUR/kg", escalation=escalation)
    names = (
        "npv",
        "irr",
        "nominal_irr",
        "payback",
        "discounted_payback",
        "co2_avoided",
        "co2_avoidance_cost",
    )
    assert values(changed["Investment case"], "make")[2:9] == approx([anew.runs[0].figures[n] for n in names])
    assert [values(changed["Investment case"], run)[9] for run in ("make", "dear")] == ["same", "DIFFER"]


def test_a_return_that_does_not_exist_is_named(results, written):
    assert values(stored(written(results))["Investment case"], "dear")[3:7] == [
        "none",
        "none",
        "never",
        "never",
    ]


@pytest.mark.parametrize(
    "name",
    [
        "=PEM 1",
        "http://x:80/a",
        "<r><t>&</r>",
        "Sheet1!A1",
        "a\x07\ud800b",
        "'[*?]:/\\" * 9,
        "{=1}",
        "😀" * 40,
    ],
)
def test_names_stay_text(results, written, name):
    def renamed(value):
        return name if value == "pem" else value

    run = results.runs[0]
    run = replace(
        run,
        scenario=name,
        case=name,
        notes=(name,),
        inputs={name: name},
        components={renamed(key): value for key, value in run.components.items()},
        ledger=tuple(replace(entry, component=renamed(entry.component)) for entry in run.ledger),
        detail=replace(
            run.detail, columns=tuple(replace(c, component=renamed(c.component)) for c in run.detail.columns)
        ),
    )
    chart = Chart("bars", name, Term(name, "", ""), Term(name, "", ""), (Trace(name, [name], [1.0]),))
    study = Study(
        kind="x", title=name, columns={"a": Term(name, "", "")}, rows=[{"a": name}], charts=(chart,)
    )
    path = written(Results((run, replace(run, case=name.upper())), (study,)))
    book = openpyxl.load_workbook(path)
    cell = book["Comparison"]["C3"]
    assert (cell.data_type, cell.hyperlink) == ("s", None)
    assert cell.value.startswith(re.sub("[\x07\ud800]", "\ufffd", name))
    assert len({sheet.casefold() for sheet in book.sheetnames}) == len(book.sheetnames)
    assert all(len(sheet.encode("utf-16-le")) <= 62 for sheet in book.sheetnames)
    assert not any("<c:f>Sheet1" in chart for chart in charts_of(path))
    assert_sound(path)


def test_the_first_sheet_gives_every_reason_for_doubt(results, written):
    run = results.runs[0]
    runs = (
        without_figures(run, case="none", status=Status.INFEASIBLE, message="Hydrogen is short."),
        replace(run, case="cut", status=Status.FEASIBLE, gap=0.004),
        replace(run, case="loose", gap=0.05),
        replace(run, case="short", figures={**run.figures, "unmet_hours": 12.0, "unmet_demand": 30.0}),
        replace(run, case="good"),
    )
    summary = stored(written(Results(runs))).worksheets[0]
    warnings = {text.split('"')[1]: text for text in texts(summary)[2:] if text.startswith('"')}
    assert "infeasible. Hydrogen is short." in warnings["none"]
    assert "0.40%" in warnings["cut"]
    assert "5.00%" in warnings["loose"]
    assert "12 hours a year, 30.0 kg" in warnings["short"]
    assert "good" not in warnings
    assert set(values(summary, "none")[2:]) == {None}


def test_runs_without_figures_make_a_workbook_too(results, written):
    path = written(Results((without_figures(results.runs[0], status=Status.FAILED, message="It broke."),)))
    assert any("It broke." in text for text in texts(stored(path)["Summary"]))
    assert not charts_of(path)


def test_currencies_are_named_and_never_share_a_chart(results, written):
    make, buy, dear = (replace(run, tables={}, detail=None) for run in results.runs)
    path = written(Results((make, replace(buy, currency="USD", scenario="other"), dear)))
    comparison = stored(path)["Comparison"]
    assert values(comparison, "Currency")[2:5] == ["EUR", "EUR", "USD"]
    assert values(comparison, LCOH)[1:5] == ["currency/kg", *(approx(run.lcoh) for run in (make, dear, buy))]
    assert [re.search(r"Cost \((\w+)/kg\)", chart)[1] for chart in charts_of(path)] == ["EUR", "USD"]


def test_many_runs_get_a_row_each_and_the_cheapest_stands_for_its_case(results, written):
    run = replace(results.runs[0], tables={}, detail=None)
    runs = [
        replace(
            run,
            point={"components.grid.price": f"{n} EUR/MWh"},
            figures={**run.figures, "lcoh": abs(n - 7.0)},
        )
        for n in range(60)
    ]
    path = written(Results((*runs, without_figures(run, status=Status.FAILED, message="It broke."))))
    table = pd.read_excel(path, "Runs", header=2)
    assert table["grid.price (EUR/MWh)"].tolist()[:60] == list(range(60))
    assert table.iloc[60][["Status", "Message"]].tolist() == ["failed", "It broke."]
    assert values(stored(path)["Comparison"], "Figure")[2:] == ["grid.price = 7 EUR/MWh", "Meaning"]


def test_results_read_back_from_json_give_the_same_figures(results, written, tmp_path):
    write_json(results, tmp_path / "results.json")
    first, second = stored(written(results)), stored(written(read_json(tmp_path / "results.json"), "b.xlsx"))
    for name in ("Comparison", "Components", "Investment case", "Cash flow make"):
        assert list(first[name].values) == list(second[name].values)


@pytest.mark.parametrize(
    ("kind", "x"),
    [(kind, [1.0, 2.0, 3.0]) for kind in ("line", "scatter", "stacked", "map")]
    + [(kind, ["a", "b", "c"]) for kind in ("line", "bars", "tornado")],
)
def test_each_kind_of_chart_is_drawn_with_units(results, written, kind, x):
    traces = (Trace("pem", x, [4.0, None, 6.0]), Trace("tank", x[1:], [1.0, 2.0]))
    chart = Chart(kind, "The chart", Term("Price", "¤/MWh", ""), Term("Cost", "¤/kg", ""), traces, 5.0)
    columns = {"name": Term("Input", "", ""), "share": Term("Share", "share", "")}
    study = Study(
        kind="k", title="A/B", columns=columns, rows=[{"name": "a", "share": 0.25}, {}], charts=(chart,)
    )
    path = written(Results((replace(results.runs[1], tables={}, detail=None),), (study,)))
    sheet = stored(path)["A B"]
    assert (row(sheet, "a")[1].value, row(sheet, "a")[1].number_format) == (0.25, "0.0%")
    if kind == "map":
        assert values(sheet, "tank")[1:4] == [None, 1, 2]
    else:
        drawn = next(text for text in charts_of(path) if "The chart" in text)
        assert "(EUR/kg)" in drawn
        assert f"<c:v>{-1.0 if kind == 'tornado' else 4.0}</c:v>" in drawn.replace("1<", "1.0<").replace(
            "4<", "4.0<"
        )


def test_a_study_s_ranges_become_error_bars(results, written):
    lcoh = results.runs[1].lcoh
    study = Study(kind="sensitivity", title="S", columns={}, rows=[], ranges={1: (lcoh - 1, lcoh + 9)})
    path = written(replace(results, studies=(study,)))
    assert "<c:errBars>" in charts_of(path)[0]
    assert float(re.search(r'<c:max val="(.*?)"', charts_of(path)[0])[1]) >= lcoh + 9
    assert values(stored(path)["Chart data"], "buy")[1:3] == approx([1, 9])


def test_the_rfnbo_table_has_totals_and_a_search_its_chart(results, written):
    months = [dict.fromkeys(TABLES["rfnbo"], amount) | {"period": f"2023-0{amount}"} for amount in (1, 2)]
    rounds = [{"round": n, "objective": best} for n, best in enumerate([None, 110.0, 100.0])]
    path = written(Results((replace(results.runs[0], tables={"rfnbo": months, "convergence": rounds}),)))
    assert values(stored(path)["RFNBO"], "Total")[1:] == [3] * (len(TABLES["rfnbo"]) - 1)
    assert "<c:v>0.1</c:v>" in next(chart for chart in charts_of(path) if "Convergence" in chart)


def test_steps_show_both_clocks_where_an_hour_repeats(results, written):
    steps = pd.read_excel(written(results), "Steps make")
    assert steps["Start (Europe/Vienna)"].dt.hour.tolist() == [0, 1, 2, 2]
    assert steps["Start (UTC)"].dt.hour.tolist() == [22, 23, 0, 1]
    assert steps["grid.price (EUR/MWh)"].tolist() == [0, 400, 0, 400]
    assert steps["tank.level (kg)"].tolist() == approx([0, 1, 0, 1])


@pytest.mark.parametrize("count", [1, 2, 3, 1500])
def test_rows_written_in_bulk_read_back_as_they_were(results, written, monkeypatch, count):
    monkeypatch.setattr(bulk, "CHUNK", 1000)
    numbers = np.random.default_rng(1).normal(size=count) * 10.0 ** (np.arange(count) % 16 - 4)
    numbers[5::7] = np.nan
    timeline = Timeline(pd.Timestamp("2024-01-01", tz="UTC"), count, 0.25)
    columns = (
        Column("grid", "grid", "grid", "flow", "electricity", "kW", numbers),
        Column("tank.level", "tank", "storage", "level", "hydrogen", "kg", np.linspace(0, 1, count)),
    )
    path = written(Results((replace(results.runs[0], tables={}, detail=Detail(timeline, columns)),)))
    steps = pd.read_excel(path, "Steps make")
    assert steps["grid (kW)"].to_numpy() == approx(numbers, rel=1e-8, nan_ok=True)
    assert steps["Start (UTC)"].tolist() == timeline.local.tz_localize(None).tolist()
    sheet = openpyxl.load_workbook(path)["Steps make"]
    assert len({cell.number_format for cell in sheet["B"][1:]}) == 1
    assert sheet.freeze_panes == "B2"


@pytest.mark.parametrize(
    ("unit", "numbers", "expected"),
    [
        ("kW", [12345.6, None], "#,##0"),
        ("kg", [1.5, 20.25], "#,##0.00"),
        ("m", [0.00123], "#,##0.00000"),
        ("", [2024], "0"),
        ("share", [0.002], "0.00%"),
        ("kg", [1e-12], "#,##0"),
    ],
)
def test_number_formats_keep_the_digits_that_count(unit, numbers, expected):
    assert number_format(unit, numbers) == expected
