import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reports.page_samples import plant, priced, unsolved

from h2supply.plant import Status
from h2supply.reports.wording import answer, conventions, leading_run, run_names
from h2supply.results.results import Results

SHORT = {"unmet_demand": 120.0, "unmet_hours": 6.0}


def said(*runs):
    return answer(Results(runs))


def at(price):
    return {"components.grid.price": f"{price} EUR/MWh"}


def test_the_margin_is_over_the_next_cheapest_and_a_share_of_it():
    """Against the dearest it would be 6.00; as a share of the cheapest, 25 %."""
    assert said(priced("pipe", 10.0), priced("buy", 5.0), priced("make", 4.0)) == (
        'The cheapest route is "make" at 4.00 EUR/kg, 1.00 EUR/kg (20 %) below "buy".'
    )


def test_one_run_has_no_margin():
    assert said(priced("base", 5.0)) == "Hydrogen costs 5.00 EUR/kg: 5,000 EUR a year for 1,000 kg."


def test_a_small_margin_does_not_read_as_nothing():
    assert "0.002 EUR/kg (0.04 %)" in said(priced("a", 5.0), priced("b", 5.002))


def test_equal_costs_have_no_winner():
    assert said(priced("a", 5.0), priced("b", 5.0 + 1e-9)) == '"a" and "b" cost the same, 5.00 EUR/kg.'


@pytest.mark.parametrize(("gap", "is_doubted"), [(0.16, False), (0.17, True)])
def test_any_rival_whose_bound_reaches_the_best_cost_leaves_the_order_open(gap, is_doubted):
    """6 x (1 - gap) falls to 5 at a gap of 1/6. The winner's own gap only makes it cheaper."""
    text = said(priced("a", 5.0, gap=0.3), priced("b", 5.5), priced("c", 6.0, gap=gap))
    assert ('over "c" is within the solver\'s gap' in text) == is_doubted


def test_a_run_that_misses_demand_does_not_win():
    runs = Results((priced("short", 3.0, figures=SHORT), priced("buy", 6.0), priced("make", 5.0)))
    assert answer(runs).startswith('The cheapest route is "make"')
    assert 'Demand is missed by 120 kg/a of hydrogen in "short"' in answer(runs)
    assert leading_run(runs) == 2


def test_unproven_and_lost_runs_are_named():
    text = said(priced("a", 5.0, status=Status.FEASIBLE), unsolved("b"))
    assert 'not proven for "a"' in text
    assert 'no result for "b"' in text


def test_without_any_result_the_answer_is_the_reason():
    assert said(unsolved("base")) == 'The run has no result: "base" is infeasible. Hydrogen is short.'


def test_runs_without_hydrogen_compare_by_annual_cost_and_never_beat_a_cost_per_kg():
    gas, oil = priced("gas", None), priced("oil", None, figures={"annual_cost": 100.0})
    assert said(gas, oil) == 'No hydrogen is used, and "oil" costs least: the annual cost is 100 EUR/a.'
    assert said(gas, priced("make", 5.0)).endswith('No hydrogen is used in "gas" (9,000 EUR/a).')


def test_currencies_are_not_compared():
    text = said(priced("a", 5.0), priced("b", 50.0, currency="NOK"))
    assert "cheapest" not in text
    assert "5.00 EUR/kg" in text and "50.00 NOK/kg" in text and "not compared" in text


def test_the_points_of_a_sweep_are_no_routes():
    assert said(priced("base", 4.0, point=at(50)), priced("base", 7.0, point=at(100))) == (
        "Over 2 points of the study, hydrogen costs from 4.00 EUR/kg (grid.price = 50 EUR/MWh) "
        "to 7.00 EUR/kg (grid.price = 100 EUR/MWh)."
    )


def test_cases_compete_at_each_point_of_a_sweep():
    make = [priced("make", cost, point=at(cost)) for cost in (3.0, 4.0, 6.0, 9.0)]
    buy = [priced("buy", 6.0, point=run.point) for run in make]
    assert '"make" at 2 of the 4 points of the study, "buy" at 1 and too close to call at 1' in said(
        *make, *buy
    )


def test_names_leave_out_what_all_runs_share():
    assert run_names(Results((priced("base", 1.0),))) == ["base"]
    assert run_names(Results((priced("base", 1.0), priced("base", 1.0, scenario="b")))) == ["site", "b"]


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(["a", "a (2)", "a (3)", "b"]), st.sampled_from("xy")), max_size=8))
def test_no_two_runs_share_a_name(pairs):
    runs = tuple(priced(case, 1.0, scenario=scenario) for case, scenario in pairs)
    assert len(set(run_names(Results(runs)))) == len(runs)


def test_the_conventions_state_what_the_runs_hold():
    stated = dict(conventions(Results((plant(inputs={"finance.discount_rate": "7 %"}),))))
    assert stated["Included"] == "Purchases and capital. Revenue from power sales is deducted."
    assert "discount rate is 7 %" in stated["Capital"] and "lifetime is 20 a" in stated["Capital"]
    assert stated["Money"].startswith("Real EUR") and "33.33 kWh" in stated["Heating value"]


def test_a_search_and_unequal_foresight_are_owned_up_to():
    searched = priced("b", 6.0, operation="rules", status=Status.SIMULATED, tables={"convergence": [{}]})
    assert "cannot prove" in said(searched) and "foresight" not in said(searched)
    assert "Only some runs have perfect foresight" in said(priced("a", 5.0), searched)


def test_the_answer_says_where_the_cash_flow_favours_another_route():
    """A grant lowers the cost of the cash flow, but not the LCOH."""
    terms = {"cash_flow_terms": [{"reference": "make"}]}
    buy = priced("buy", 5.0, figures={"cash_flow_lcoh": 5.0, "npv": -2500.0}, tables=terms)
    text = said(buy, priced("make", 5.5, figures={"cash_flow_lcoh": 4.6}))
    assert 'Against "make", its net present value is -2,500 EUR.' in text
    assert '"make" is cheaper: 4.60 EUR/kg against 5.00 EUR/kg.' in text
    assert "cash flow" not in said(buy, priced("make", 5.5, figures={"cash_flow_lcoh": 5.1}))
    assert "nominal" in dict(conventions(Results((buy,))))["Cash flow"]


def test_the_conventions_name_an_efficiency_on_the_higher_heating_value():
    stated = dict(conventions(Results((plant(inputs={"components.pem.heating_value": "higher"}),))))
    assert "efficiency of pem is given on the higher value" in stated["Heating value"]


def test_the_answer_owns_up_to_a_reference_case_that_was_not_compared():
    terms = {"cash_flow_terms": [{"reference": "buy"}]}
    assert 'no comparison with the reference case for "make"' in said(priced("make", 5.0, tables=terms))
    assert "comparison" not in said(priced("buy", 5.0, tables=terms))
