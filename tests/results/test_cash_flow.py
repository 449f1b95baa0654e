"""The cash flow, on a site that makes 1 kg/h from 50 kW or buys it.

Making: capex 50,000 EUR and 21,900 EUR/a for power. Buying: 8760 kg/a at 5 EUR/kg, or 43,800 EUR/a.
"""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from by_hand import noted
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import h2supply
from h2supply.errors import InputError
from h2supply.pipeline import run_variant
from h2supply.results.cash_flow_comparison import against_references, internal_rate
from h2supply.results.results import Results
from h2supply.scenario.document import Document
from h2supply.scenario.scenario import Scenario

KG, POWER, CAPEX, BOUGHT = 8760, 21_900, 50_000, 43_800
BUY = {
    "components.pem": None,
    "components.grid": None,
    "components.truck": {"type": "delivery", "price": "5 EUR/kg", "emissions": "10 kg/kg"},
}


def site(cash_flow, pem=None, finance=None, **rest) -> Scenario:
    data = {
        "time": {"start": "2023-01-01", "steps": 2},
        "finance": {"discount_rate": "10 %", "lifetime": "3 a"} | (finance or {}),
        "cash_flow": cash_flow,
        "components": {
            "grid": {"type": "grid", "price": "50 EUR/MWh", "emissions": "40 g/kWh"},
            "pem": {"type": "electrolyser", "efficiency": "50 kWh/kg", "capex": "1000 EUR/kW"} | (pem or {}),
            "use": {"type": "demand", "rate": "1 kg/h"},
        },
        "cases": {"make": {}, "buy": BUY},
    }
    return Scenario(Document(data | rest, Path("site.yaml")))


def made(cash_flow, **changes):
    return run_variant(site(cash_flow, **changes).variant("make"))


def compared(cash_flow, **changes):
    scenario = site({"reference": "buy"} | cash_flow, **changes)
    runs = tuple(run_variant(scenario.variant(case)) for case in scenario.cases)
    return against_references(Results(runs)).runs[0]


def line(result, name):
    return [row[name] for row in result.tables["cash_flow"]]


def test_there_is_none_unless_asked_for():
    assert not [name for name in made(None).tables if name.startswith("cash_flow")]


def test_without_extras_it_holds_the_capex_and_the_bills():
    result = made({})
    assert line(result, "net_cost") == approx([CAPEX, POWER, POWER, POWER])
    assert result.figures["cash_flow_present_cost"] == approx(result.figures["net_present_cost"], rel=1e-12)


spans = st.floats(0.3, 40).map(lambda years: f"{years:.2f} a")
hours = st.integers(2000, 400_000).map(lambda n: {"operating_hours": f"{n} h"})
renewals = st.one_of(spans.map(lambda every: {"every": every}), hours).map(lambda r: r | {"cost": "35 %"})
percents = st.sampled_from([0, 3, 12]).map(lambda n: f"{n} %")
own_terms = {
    "lifetime": spans | hours,
    "replacement": renewals,
    "discount_rate": percents,
    "charge_factor": st.just("16 %"),
    "ageing": st.just({"rise": "0.1 %"}),
    "opex": st.just("2 %"),
}


@settings(derandomize=True, deadline=None, max_examples=20)
@given(st.fixed_dictionaries({}, optional=own_terms), percents, spans | st.just("20 a"), percents)
def test_without_extras_it_gives_the_annuity_lcoh_at_any_inflation(pem, rate, lifetime, inflation):
    result = made({"inflation": inflation}, pem=pem, finance={"discount_rate": rate, "lifetime": lifetime})
    assert result.figures["cash_flow_lcoh"] == approx(result.lcoh, rel=1e-9)


def test_a_short_life_is_bought_again_and_its_rest_is_worth_its_annuity():
    """A straight-line residual value would be 25,000."""
    result = made({}, pem={"lifetime": "2 a"})
    assert line(result, "replacements") == approx([0, 0, CAPEX, 0])
    annuity = CAPEX * 1.21 / 2.1
    assert line(result, "residual_value") == approx([0, 0, 0, -annuity / 1.1])
    assert line(result, "financing") == [0, 0, 0, 0]
    assert noted(result, "buys pem again") and noted(result, "life left in pem")


def test_a_replacement_within_a_year_is_booked_at_its_end_with_interest():
    result = made({}, pem={"replacement": {"operating_hours": "13140 h", "cost": "20 %"}})
    assert line(result, "replacements") == approx([0, 0, 10_000, 0])
    assert line(result, "timing") == approx([0, 0, 10_000 * (math.sqrt(1.1) - 1), 0])


def test_a_charge_factor_shows_as_a_financing_difference():
    result = made({}, pem={"charge_factor": "50 %"}, finance={"discount_rate": 0})
    assert line(result, "financing") == approx([0, *[CAPEX / 2 - CAPEX / 3] * 3])


def test_ageing_raises_the_bill_until_the_stack_is_replaced():
    """The stack's mean age is half a year, a year and a half, and half a year."""
    pem = {"ageing": {"rise": "10 %", "per": "8760 h"}, "replacement": {"every": "2 a", "cost": "20 %"}}
    assert line(made({}, pem=pem), "electricity") == approx([0, 1.05 * POWER, 1.15 * POWER, 1.05 * POWER])


@pytest.mark.parametrize(
    ("time", "shares"), [("2 a", [0.5, 0.5, 0]), ("18 month", [1 / 3, 2 / 3, 0]), ("6 month", [0.5, 0.5])]
)
def test_capex_is_paid_during_construction(time, shares):
    result = made({"construction_time": time})
    assert line(result, "investment") == approx([CAPEX * share for share in (*shares, 0, 0, 0)])
    assert result.figures["cash_flow_lcoh"] > result.lcoh


def test_escalation_starts_after_the_first_year_and_comes_on_top_of_inflation():
    escalation = {"electricity": "10 %", "equipment": "-50 %", "delivery": "99 %"}
    result = made({"inflation": "2 %", "escalation": escalation}, pem={"lifetime": "2 a"})
    assert line(result, "electricity") == approx([0, *(POWER * 1.02**n * 1.1 ** (n - 1) for n in (1, 2, 3))])
    assert line(result, "replacements")[2] == approx(CAPEX / 4 * 1.02**2)
    assert line(result, "discount_factor")[1] == approx(1 / 1.122)  # 10 % + 2 % would give 1.12


@pytest.mark.parametrize(("grant", "amount"), [("30 %", 15_000), ("20 kEUR", 20_000), ("1 MEUR", CAPEX)])
def test_a_grant_is_a_share_or_money_up_to_the_capex(grant, amount):
    result = made({"grant": grant})
    assert line(result, "grant") == approx([-amount, 0, 0, 0])
    assert noted(result, "is cut") == (amount == CAPEX)


def test_the_premium_is_nominal_limited_in_time_and_not_for_bought_hydrogen():
    keys = {"premium": "1 EUR/kg", "premium_duration": "1.5 a", "inflation": "5 %"}
    assert line(made(keys), "premium") == approx([0, -KG, -KG / 2, 0])
    bought = run_variant(site(keys).variant("buy"))
    assert line(bought, "premium") == [0, 0, 0, 0]
    assert noted(bought, "makes none")


def test_tax_falls_on_costs_and_on_depreciation_net_of_the_grant():
    result = made({"tax_rate": "25 %", "depreciation": "2 a", "grant": "20 %", "residual_value": "10 %"})
    assert line(result, "depreciation") == approx([0, 20_000, 20_000, 0])
    assert line(result, "tax") == approx([0, *[-(POWER + 20_000) / 4] * 2, -(POWER - 5000) / 4])


def test_the_last_year_writes_off_what_is_left():
    assert line(made({"tax_rate": "25 %", "depreciation": "10 a"}), "depreciation") == approx(
        [0, 5e3, 5e3, 4e4]
    )


def test_tax_leaves_the_price_of_bought_hydrogen_as_it_is():
    """The cost after tax, 3.75 EUR/kg, could not be compared with any price."""
    assert run_variant(site({"tax_rate": "25 %"}).variant("buy")).figures["cash_flow_lcoh"] == approx(5)


def test_npv_irr_and_payback():
    figures, saving = compared({}).figures, BOUGHT - POWER
    assert figures["npv"] == approx(saving * (1 / 1.1 + 1 / 1.21 + 1 / 1.331) - CAPEX)
    assert sum(saving / (1 + figures["irr"]) ** year for year in (1, 2, 3)) == approx(CAPEX)
    assert figures["payback"] == approx(CAPEX / saving)
    assert figures["discounted_payback"] == approx(
        2 + (CAPEX - saving / 1.1 - saving / 1.21) / (saving / 1.331)
    )


def test_inflation_changes_the_nominal_irr_only():
    real, nominal = compared({}).figures, compared({"inflation": "4 %"}).figures
    assert (nominal["npv"], nominal["irr"]) == approx((real["npv"], real["irr"]))
    assert 1 + nominal["nominal_irr"] == approx((1 + real["irr"]) * 1.04)


def test_avoided_co2_costs_the_price_at_which_both_break_even():
    """8 kg/kg are avoided. Counting the CO2 price as a saving would give 100 EUR/t less."""
    figures = compared({}, finance={"discount_rate": 0, "co2_price": "100 EUR/t"}).figures
    assert figures["co2_avoided"] == approx(8 * KG / 1000)
    assert figures["co2_avoidance_cost"] == approx((CAPEX / 3 + POWER - BOUGHT) / (8 * KG / 1000))


def test_what_never_saves_has_no_irr_payback_or_avoidance_cost():
    result = compared({}, pem={"efficiency": "300 kWh/kg"})
    figures = result.figures
    assert figures["npv"] < 0
    assert [figures[name] for name in ("irr", "payback", "co2_avoidance_cost")] == [None] * 3
    assert noted(result, "There is no IRR") and noted(result, "There is no payback")


def test_payback_in_a_last_part_of_a_year_falls_within_the_project():
    """Spread over the whole third year, it would come after the end, at 2.57 years."""
    figures = compared({}, finance={"discount_rate": 0, "lifetime": "2.5 a"}).figures
    assert figures["payback"] == approx(CAPEX / (BOUGHT - POWER))


@pytest.mark.parametrize(
    ("savings", "rate"),
    [
        ([0, -100, 110], 0.1),
        ([-100, 90], -0.1),
        ([-100, 130, -22], 0.1),  # the other root is -80 %
        ([-100, 230, -132], None),  # 10 % and 20 %
        ([100, -110], None),  # a loan
        ([-1e-9, 100], None),  # no investment but a rounding error
        ([0, 0], None),
    ],
)
def test_the_irr_is_one_rate_or_none(savings, rate):
    assert internal_rate(np.array(savings, dtype=float)) == (rate and approx(rate))


def test_the_reference_is_scaled_to_the_same_hydrogen():
    result = compared({}, cases={"make": {}, "buy": BUY | {"components.use.rate": "2 kg/h"}})
    assert result.figures["npv"] == approx(compared({}).figures["npv"])
    assert noted(result, "scaled by 0.5")


def test_a_reference_without_construction_time_starts_later():
    cases = {"make": {}, "buy": BUY | {"cash_flow.construction_time": None}}
    table = compared({"construction_time": "1 a"}, cases=cases).tables["cash_flow_comparison"]
    assert [(row["year"], row["saving"]) for row in table[:3]] == [
        (-1, approx(-CAPEX)),
        (0, 0),
        (1, approx(POWER)),
    ]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"finance.lifetime": "4 a"}, "another finance.lifetime"),
        ({"cash_flow.inflation": "1 %"}, "another cash_flow.inflation"),
        ({"cash_flow.tax_rate": "25 %"}, "another cash_flow.tax_rate"),
        ({"cash_flow": None}, "has no cash_flow"),
        ({"components.truck.max_rate": "0.5 kg/h"}, "has no result"),
    ],
)
def test_a_reference_that_does_not_compare_gives_a_note_and_no_figures(change, reason):
    result = compared({}, cases={"make": {}, "buy": BUY | change})
    assert "npv" not in result.figures
    assert reason in result.notes[-1]


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("finance.discount_rate", "5 %"),
        ("finance.co2_price", "90 EUR/t"),
        ("cash_flow.escalation.co2", "3 %"),
    ],
)
def test_a_reference_on_other_terms_is_compared_with_a_note(key, value):
    result = compared({}, cases={"make": {}, "buy": BUY | {key: value}})
    assert "npv" in result.figures and noted(result, f"has another {key}, so the comparison")


def test_a_reference_that_was_not_run_gives_a_note_until_it_is_joined():
    scenario = site({"reference": "buy"})
    alone = against_references(Results((run_variant(scenario.variant("make")),)))
    assert "is not among the runs" in alone.runs[0].notes[-1]
    both = against_references(replace(alone, runs=(*alone.runs, run_variant(scenario.variant("buy")))))
    assert both.runs[0] == compared({})


def test_each_point_of_a_sweep_is_compared_at_that_point():
    scenario = site({"reference": "buy"}, study={"sweep": {"finance.discount_rate": ["0 %", "10 %"]}})
    runs = [run for run in h2supply.run(scenario, jobs=1).runs if run.case == "make"]
    assert [run.figures["npv"] for run in runs] == approx(
        [3 * (BOUGHT - POWER) - CAPEX, compared({}).figures["npv"]]
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"reference": "by"}, 'cash_flow.reference is "by", which is not a case. Did you mean "buy"'),
        ({"depreciation": "5 a"}, "has no effect without tax_rate"),
        ({"premium_duration": "5 a"}, "has no effect without premium"),
        ({"grant": "120 %"}, "at most 100 %"),
        ({"grant": "5 USD"}, "the scenario is in EUR"),
        ({"inflation": 2}, 'write "2 %"'),
    ],
)
def test_bad_keys_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        site(keys).variant("make")


@pytest.mark.parametrize(
    "study",
    [
        {"break_even": {"key": "cash_flow.premium", "from": "0 EUR/kg", "to": "9 EUR/kg"}},
        {"sensitivity": {"inputs": ["cash_flow.premium"]}},
    ],
)
def test_a_study_of_the_lcoh_refuses_a_key_of_the_cash_flow(study):
    """It would find that no premium makes any difference."""
    with pytest.raises(InputError, match="does not change the LCOH"):
        h2supply.check(site({"premium": "1 EUR/kg"}, study=study))
