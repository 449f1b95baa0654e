"""Sensitivity, fronts, break-even, Monte Carlo and the stress test, each solved by hand."""

import numpy as np
import pytest
from flat_site import CAPEX, CAPITAL, MAKE_OR_BUY, PRICE, TRAILER, lcoh, solve, write
from pytest import approx

import h2supply
from h2supply.scenario.study import Distribution
from h2supply.studies.draws import drawn, quantile
from h2supply.studies.scaling import scaled

TRAILER_PRICE = "components.trailer.price"


def series(*values):
    return {"values": list(values), "unit": "EUR/MWh"}


def column(study, name):
    return [row[name] for row in study.rows]


def test_sensitivity_moves_a_series_as_a_whole_by_different_shares(tmp_path):
    """Replacing the series' own scale of 2, not multiplying it, would give 1.71 for 10 % down."""
    grid = {"price": series(10, 40, 10, 40) | {"scale": 2}}
    study = {"sensitivity": {"inputs": [{"key": CAPEX, "up": "100 %"}, PRICE], "down": "10 %", "up": "50 %"}}
    results = solve(tmp_path, parts={"grid": grid}, study=study)
    (found,) = results.studies
    tornado, spider = found.charts
    assert len(results.runs) == 1
    assert tornado.traces[0].x == ["grid.price", "pem.capex"]
    assert tornado.traces[0].y == approx([lcoh(45), lcoh(capex=900)])
    assert tornado.traces[1].y == approx([lcoh(75), lcoh(capex=2000)])
    assert spider.traces[0].x == approx([-0.1, 0, 0.5])
    assert found.ranges[0] == approx((lcoh(45), lcoh(75)))


@pytest.mark.parametrize(("sizes", "dearest"), [("optimised", 4.0), ("held", 4.0 + CAPITAL)])
def test_held_sizes_still_pay_for_a_plant_that_stands_idle(tmp_path, sizes, dearest):
    """At twice the price all hydrogen is bought; only a held electrolyser adds its capital to that."""
    study = {"sensitivity": {"inputs": [PRICE], "down": 0, "up": "100 %", "sizes": sizes}}
    (found,) = solve(tmp_path, parts={"trailer": TRAILER}, study=study).studies
    assert column(found, "lcoh") == approx([dearest])


def test_a_billed_peak_follows_the_operation_while_sizes_are_held(tmp_path):
    """A held peak of 1000 kW would cost 0.5 EUR/kg more at half the demand."""
    study = {"sensitivity": {"inputs": ["components.site.rate"], "down": "50 %", "up": 0, "sizes": "held"}}
    (found,) = solve(tmp_path, parts={"grid": {"peak_charge": "87.6 EUR/kW/a"}}, study=study).studies
    assert column(found, "lcoh") == approx([2 * CAPITAL + 2.5 + 0.5])


def test_sensitivity_without_inputs_takes_each_case_s_prices_and_capex(tmp_path):
    (found,) = solve(tmp_path, study={"sensitivity": {}}, cases=MAKE_OR_BUY).studies
    moved = {(row["run"], row["input"].rpartition(".")[2]) for row in found.rows}
    assert moved >= {("make", "price"), ("make", "capex"), ("make", "discount_rate"), ("buy", "price")}
    assert found.ranges[1] == approx((3.2, 4.8))


@pytest.mark.parametrize(
    ("value", "doubled"),
    [
        ("5,5 %", "11 %"),
        (0.25, 0.5),
        ({"file": "a.csv"}, {"file": "a.csv", "scale": 2}),
        (
            {"cost": "3 EUR/kg", "at": "5 t", "exponent": 0.7},
            {"cost": "6 EUR/kg", "at": "5 t", "exponent": 0.7},
        ),
        ({"20 %": "34 %", "100 %": "30 %"}, {"20 %": "68 %", "100 %": "60 %"}),
        ({"max": "1 t"}, {"max": "2 t"}),
    ],
)
def test_an_input_is_scaled_in_the_form_it_is_written_in(value, doubled):
    assert scaled(value, 2) == doubled


def test_a_front_runs_from_the_cheapest_plant_to_no_deliveries(tmp_path):
    """Each kg made in place of one bought at 2 EUR adds 1.08 EUR."""
    study = {"front": {"limit": "delivered_share", "points": 3}}
    (found,) = solve(tmp_path, parts={"trailer": TRAILER | {"price": "2 EUR/kg"}}, study=study).studies
    assert column(found, "delivered_share") == approx([1, 0.5, 0], abs=1e-6)
    assert column(found, "lcoh") == approx([2, (2 + lcoh()) / 2, lcoh()])


def test_a_front_ends_at_the_lowest_emissions_that_can_be_reached(tmp_path):
    """Electrolysis emits 50 kWh x 60 g = 3 kg/kg, so a front down to 0 would hold impossible points."""
    parts = {"trailer": TRAILER | {"price": "2 EUR/kg"}, "grid": {"emissions": "60 g/kWh"}}
    (found,) = solve(
        tmp_path, parts=parts, study={"front": {"limit": "emission_intensity", "points": 4}}
    ).studies
    reached = np.array(column(found, "emission_intensity"))
    assert (reached[0], reached[-1], found.unsolved) == (approx(10), approx(3.02, abs=0.02), 0)
    assert column(found, "lcoh") == approx(2 + (10 - reached) / 7 * (lcoh() - 2))


def break_even(folder, start, end, cases=MAKE_OR_BUY):
    study = {"break_even": {"key": TRAILER_PRICE, "from": f"{start} EUR/kg", "to": f"{end} EUR/kg"}}
    return solve(folder, study=study, cases=cases).studies[0]


def test_break_even_is_the_delivered_price_that_equals_the_cost_of_making(tmp_path):
    (row,) = break_even(tmp_path, 1, 9).rows
    assert (row["value"], row["below"], row["above"]) == (approx(lcoh(), rel=1e-4), "buy", "make")


def test_break_even_finds_where_an_option_begins_to_pay(tmp_path):
    """Up to 3.08 EUR/kg both cases buy and cost the same, so a root finder would answer 1."""
    cases = MAKE_OR_BUY | {"make": {"components.trailer": TRAILER}}
    (row,) = break_even(tmp_path, 1, 9, cases).rows
    assert (row["value"], row["below"], row["above"]) == (approx(lcoh(), rel=1e-4), "neither", "make")


def test_break_even_on_a_tried_value_is_one_crossing(tmp_path):
    (row,) = break_even(tmp_path, lcoh() - 1, lcoh() + 1).rows
    assert (row["value"], row["below"], row["above"]) == (approx(lcoh()), "buy", "make")


def test_break_even_says_so_when_there_is_no_crossing(tmp_path):
    found = break_even(tmp_path, 5, 9)
    assert column(found, "value") == [None]
    assert "do not cross" in found.finding and '"make" is cheaper' in found.finding


def test_monte_carlo_gives_all_cases_the_same_draws(tmp_path):
    """With draws of its own, the case with the dearer stack would win nearly half the time."""
    uniform = {"from": "20 EUR/MWh", "to": "120 EUR/MWh"}
    study = {"monte_carlo": {"inputs": {PRICE: uniform}, "draws": 12, "seed": 3}}
    cases = MAKE_OR_BUY | {"dear": {CAPEX: "1010 EUR/kW"}}
    summary, draws = solve(tmp_path, study=study, cases=cases).studies
    costs = np.array(
        [lcoh(price) for price in drawn(PRICE, Distribution.model_validate(uniform), 12, 3).numbers]
    )
    make, buy, dear = summary.rows
    assert column(draws, "lcoh")[:12] == approx(costs)
    assert [make["p10"], make["p50"], make["p90"]] == approx(np.percentile(costs, [10, 50, 90]))
    assert (make["wins"], buy["wins"], dear["wins"]) == approx(((costs < 4).mean(), (costs > 4).mean(), 0))
    assert 0 < make["wins"] < 1


def test_monte_carlo_tells_of_draws_in_which_held_sizes_fall_short(tmp_path):
    inputs = {"components.site.rate": ["10 kg/h", "30 kg/h"]}
    summary, _ = solve(
        tmp_path, study={"monte_carlo": {"inputs": inputs, "draws": 8, "sizes": "held"}}
    ).studies
    assert 0 < summary.rows[0]["lost"] == summary.unsolved < 8
    assert summary.rows[0]["p50"] == approx(2 * CAPITAL + 2.5)
    assert "leaves out" in summary.finding


@pytest.mark.parametrize(
    ("written", "chance", "value"),
    [
        ({"from": 2, "to": 12}, 0.3, 5),
        ({"from": 0, "to": 4, "mode": 1}, 1 / 16, 0.5),
        ({"from": 0, "to": 4, "mode": 1}, 11 / 12, 3),
        ({"mean": 10, "deviation": 2}, 0.841345, 12),
        ({"mean": 10, "deviation": 2, "from": 10}, 0.682689, 12),
    ],
)
def test_each_distribution_has_its_textbook_quantiles(written, chance, value):
    assert quantile(Distribution.model_validate(written), chance) == approx(value, rel=1e-5)


def test_more_draws_keep_the_earlier_ones_and_another_key_or_seed_does_not():
    uniform = Distribution.model_validate({"from": 0, "to": 1})
    first = drawn("a", uniform, 5, 0).values
    assert drawn("a", uniform, 9, 0).values[:5] == first
    assert first not in (drawn("b", uniform, 5, 0).values, drawn("a", uniform, 5, 1).values)


def test_the_stress_test_replays_the_sizes_and_reports_what_is_missing(tmp_path):
    """A 1000 kW stack makes 20 of 30 kg/h; resized, it would miss nothing."""
    study = {"stress_test": {"operation": [], "sweep": {"components.site.rate": ["30 kg/h"]}}}
    (found,) = solve(tmp_path, study=study).studies
    assert column(found, "unmet_demand") == approx([0, 10 * 8760], abs=1e-3)
    assert column(found, "lcoh") == approx([lcoh(), lcoh()])


def test_the_stress_test_measures_the_worth_of_foresight(tmp_path):
    """Rules buy at the mean of 100 EUR/MWh; the optimiser fills the tank at 10."""
    parts = {
        "grid": {"price": series(10, 10, 10, 370)},
        "pem": {"size": "4 MW", "capex": 0},
        "tank": {"type": "tank", "size": "30 kg"},
    }
    (found,) = solve(tmp_path, parts=parts, study={"stress_test": {"operation": ["rules"]}}).studies
    assert column(found, "lcoh") == approx([0.5, 5])
    assert column(found, "foresight_gap") == approx([0, 9])


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ({"sensitivity": {"inputs": ["components.pem.capx"]}}, 'Did you mean "capex"'),
        ({"sensitivity": {"inputs": ["components.pen.capex"]}}, "is not in the scenario"),
        ({"sensitivity": {"inputs": ["components.pem"]}}, "several parts"),
        ({"sensitivity": {"inputs": ["components.pem.efficiency"], "down": "50 %"}}, "above 100 %"),
        ({"break_even": {"key": PRICE, "from": 0, "to": "9 EUR/MWh"}}, "needs two cases"),
        (
            {"monte_carlo": {"inputs": {CAPEX: {"mean": "1 EUR/kW", "deviation": "9 EUR/kW"}}, "draws": 9}},
            "at least 0",
        ),
        ({"monte_carlo": {"inputs": {CAPEX: {"mean": "1 EUR/kW"}}}}, "deviation must be given"),
        ({"front": {"limit": "delivered_share"}, "sweep": {"limits.delivered_share": [0]}}, "is swept"),
        ({"stress_test": {"sweep": {PRICE: [{"file": "gone.csv"}]}}}, "gone.csv"),
        ({"indicators": ["lcoh"]}, "no effect without"),
        ({"sensitivty": {}}, 'Did you mean "sensitivity"'),
    ],
)
def test_a_faulty_study_is_refused_without_solving(tmp_path, study, words):
    with pytest.raises(h2supply.InputError, match=words):
        h2supply.check(write(tmp_path, study=study))


@pytest.mark.parametrize(
    "parts", [{"pem": {"size": "1 kW"}}, {"site": {"bus": "electricity", "rate": "1 MW"}}]
)
def test_every_study_is_reported_without_a_solution_or_without_hydrogen(tmp_path, parts):
    study = {
        "sweep": {CAPEX: ["1 EUR/kW"], "finance.lifetime": ["9 a"]},
        "sensitivity": {"inputs": [PRICE]},
        "front": {"limit": "delivered_share"},
        "break_even": {"key": PRICE, "from": 0, "to": "9 EUR/MWh", "points": 2},
        "monte_carlo": {"inputs": {PRICE: ["9 EUR/MWh"]}, "draws": 2, "sizes": "held"},
        "stress_test": {"operation": []},
    }
    results = solve(tmp_path, parts=parts, study=study, cases={"a": {}, "b": {}})
    assert {found.kind for found in results.studies} == set(study)
    assert all(path.stat().st_size for path in h2supply.save(results, tmp_path / "out"))
