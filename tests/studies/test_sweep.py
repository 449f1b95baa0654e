import pytest
from flat_site import CAPEX, CAPITAL, MAKE_OR_BUY, PRICE, TRAILER, lcoh, prices, solve, write
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import h2supply
from h2supply import pipeline
from h2supply.scenario.files import read_document, write_document
from h2supply.scenario.study import Range


def chart(results, kind, title=""):
    return next(c for c in results.studies[0].charts if c.kind == kind and title in c.title)


def faults(path, overrides=None):
    with pytest.raises(h2supply.InputError) as caught:
        h2supply.check(h2supply.load(path, overrides))
    return [str(fault) for fault in caught.value.faults]


def test_the_last_key_varies_fastest_and_two_keys_make_a_map(tmp_path):
    """With the first key fastest, the second run would cost 5.58."""
    sweep = {
        PRICE: {"from": "50 EUR/MWh", "to": "15 ct/kWh", "points": 3},
        CAPEX: ["1000 EUR/kW", "2 MEUR/MW"],
    }
    results = solve(tmp_path, study={"sweep": sweep})
    expected = [lcoh(price, capex) for price in (50, 100, 150) for capex in (1000, 2000)]
    assert [run.lcoh for run in results.runs] == approx(expected)
    assert results.runs[3].point == {PRICE: "100 EUR/MWh", CAPEX: "2 MEUR/MW"}
    cells = chart(results, "map")
    assert (cells.x.unit, cells.rows.unit) == ("EUR/MWh", "EUR/kW")
    assert [(row.name, row.x) for row in cells.traces] == [("1000", [50, 100, 150]), ("2000", [50, 100, 150])]
    assert cells.traces[1].y == approx(expected[1::2])


def test_charts_run_along_rising_numbers_and_split_the_cost(tmp_path):
    results = solve(tmp_path, study=prices(100, 50) | {"indicators": ["components.pem.full_load_hours"]})
    parts = {trace.name: trace.y for trace in chart(results, "stacked").traces}
    assert parts == {"grid": approx([2.5, 5]), "pem": approx([CAPITAL, CAPITAL])}
    assert chart(results, "line", "Full-load hours of pem").traces[0].y == approx([8760, 8760])


def test_named_sets_move_several_keys_together(tmp_path):
    """As a grid, the two keys would make four runs."""
    sites = {"north": {PRICE: "20 EUR/MWh", CAPEX: "2000 EUR/kW"}, "south": {PRICE: "80 EUR/MWh"}}
    results = solve(tmp_path, study={"sweep": {"site": sites}})
    assert [run.point for run in results.runs] == [{"site": "north"}, {"site": "south"}]
    (bars,) = chart(results, "bars").traces
    assert (bars.x, bars.y) == (["north", "south"], approx([lcoh(20, 2000), lcoh(80)]))


def test_swept_files_are_relative_to_the_scenario(tmp_path):
    for name, price in (("cheap.csv", 10), ("dear.csv", 90)):
        (tmp_path / name).write_text("price\n" + f"{price}\n" * 4)
    grid = {"price": {"file": "cheap.csv", "unit": "EUR/MWh"}}
    results = solve(
        tmp_path, parts={"grid": grid}, study={"sweep": {f"{PRICE}.file": ["cheap.csv", "dear.csv"]}}
    )
    assert [run.lcoh for run in results.runs] == approx([lcoh(10), lcoh(90)])


def test_a_swept_limit_is_drawn_as_a_front_over_the_share_reached(tmp_path):
    """At 4 EUR/kg nothing is delivered, so a chart over the limit would wrongly reach 50 %."""
    study = {"sweep": {"limits.delivered_share": ["50 %", 0]}}
    results = solve(tmp_path, parts={"trailer": TRAILER}, study=study)
    assert chart(results, "line", "Pareto").traces[0].x == approx([0, 0], abs=1e-6)


def test_a_case_may_change_or_remove_the_study(tmp_path):
    cases = {"all": {}, "one": {f"study.sweep.{PRICE}": ["70 EUR/MWh"]}, "none": {"study": None}}
    results = solve(tmp_path, study=prices(10, 20), cases=cases)
    assert [run.lcoh for run in results.runs] == approx([lcoh(10), lcoh(20), lcoh(70), lcoh(50)])


def test_a_key_of_a_component_that_only_another_case_has_is_skipped(tmp_path):
    study = {"sweep": {"components.trailer.price": ["1 EUR/kg"]}}
    make, buy = solve(tmp_path, study=study, cases=MAKE_OR_BUY).runs
    assert (make.lcoh, buy.lcoh) == approx((lcoh(), 1))
    assert any("is skipped" in note for note in make.notes)


def test_a_crash_or_an_impossible_point_fails_only_its_own_run(tmp_path, monkeypatch):
    def fragile(variant, real=pipeline.run_variant):
        return 1 / 0 if "2 MW" in variant.point.values() else real(variant)

    monkeypatch.setattr(pipeline, "run_variant", fragile)
    runs = solve(tmp_path, study={"sweep": {"components.pem.size": ["500 kW", "2 MW", "1 MW"]}}).runs
    assert [run.status for run in runs] == ["infeasible", "failed", "optimal"]
    assert "ZeroDivisionError" in runs[1].message


def test_the_faults_of_all_cases_and_values_come_at_once(tmp_path):
    study = {"sweep": {PRICE: ["50 EUR/MWh", "60 kg", "70"]}, "indicators": ["lcho"]}
    found = faults(write(tmp_path, study=study, cases={"a": {}, "b": {CAPEX: "dear"}}))
    assert len(found) == 4
    assert all(any(word in fault for fault in found) for word in ('"60 kg"', '"70"', '"dear"', '"lcoh"?'))
    assert all(fault.startswith("site.yaml, line ") for fault in found)


@pytest.mark.parametrize("key", [PRICE, f"{PRICE}.scale"])
def test_setting_a_swept_key_is_refused(tmp_path, key):
    grid = {"price": {"values": [1], "repeat": True, "unit": "EUR/MWh"}}
    (fault,) = faults(write(tmp_path, parts={"grid": grid}, study=prices(10, 20)), {key: 0})
    assert "is swept" in fault


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ([], "needs a list"),
        ("50 EUR/MWh", "needs a list"),
        ({"from": "1 EUR/MWh", "to": 90}, "write it in EUR/MWh"),
        ({"from": "1 EUR/MWh", "to": "9 EUR/MWh", "step": 0}, "must not be 0"),
        ({"from": "1 EUR/MWh", "to": "9 EUR/kWh", "step": "0.01 EUR/MWh"}, "between 2 and 10,000"),
        ({"from": "1 EUR/MWh", "too": "9 EUR/MWh"}, 'Did you mean "to"'),
    ],
)
def test_bad_values_of_a_sweep_are_explained(tmp_path, values, words):
    assert words in " ".join(faults(write(tmp_path, study={"sweep": {PRICE: values}})))


def test_too_many_runs_are_refused_before_any_is_built(tmp_path):
    sweep = {key: {"from": 0, "to": "1 EUR/kW", "points": 1000} for key in (PRICE, CAPEX)}
    assert "1,000,000 points" in faults(write(tmp_path, study={"sweep": sweep}))[0]


@pytest.mark.parametrize(
    ("written", "values"),
    [
        ({"from": "100 %", "to": 0, "step": "40 %"}, ["100 %", "60 %", "20 %", "0 %"]),
        ({"from": 2021, "to": 2023, "step": 1}, [2021, 2022, 2023]),
        ({"from": -0.1, "to": 0.2, "step": 0.1}, [-0.1, 0, 0.1, 0.2]),
        ({"from": "10 °C", "to": "30 °C", "step": "10 K"}, ["10 °C", "20 °C", "30 °C"]),
    ],
)
def test_a_range_holds_both_its_ends(written, values):
    assert Range.model_validate(written).values() == values


@settings(derandomize=True, deadline=None, max_examples=50)
@given(start=st.integers(-500, 500), step=st.integers(1, 99), count=st.integers(1, 40))
def test_a_range_in_decimals_neither_drifts_nor_doubles_its_end(start, step, count):
    written = {"from": start / 100, "to": (start + count * step) / 100, "step": step / 100}
    assert Range.model_validate(written).values() == [(start + n * step) / 100 for n in range(count + 1)]


def test_every_form_of_study_survives_a_workbook(tmp_path):
    sets = {"north": {CAPEX: "900 EUR/kW"}, "south": {CAPEX: "950 EUR/kW"}}
    study = {
        "sweep": {"site": sets, PRICE: {"from": "1 EUR/MWh", "to": "3 EUR/MWh", "points": 2}},
        "sensitivity": {"inputs": [PRICE, {"key": CAPEX, "down": "5 %"}]},
        "monte_carlo": {"inputs": {"year": sets, PRICE: {"mean": "5 EUR/MWh", "deviation": "1 EUR/MWh"}}},
        "stress_test": {"sweep": {"year": sets, PRICE: ["1 EUR/MWh"]}},
    }
    write_document(read_document(write(tmp_path, study=study)), tmp_path / "site.xlsx")
    assert read_document(tmp_path / "site.xlsx").data["study"] == study
