import numpy as np
import pytest
from by_hand import (
    KG,
    POWER_BILL,
    PRICED_PEM,
    TANK,
    TRUCK,
    booked,
    cost,
    demand,
    near,
    noted,
    prices,
    refusal,
    size,
)
from support import PEM, solve

ANNUITY = 0.129504575  # 5 %, 10 a
AT_5_PERCENT = {"finance": {"discount_rate": "5 %", "lifetime": "10 a"}}


@pytest.mark.parametrize(
    ("keys", "per_year"),
    [
        ({}, 100_000 * ANNUITY),
        ({"discount_rate": 0}, 10_000),
        ({"lifetime": "20 a"}, 8024.2587),
        ({"charge_factor": "15 %"}, 15_000),
        ({"size": "2 MW"}, 200_000 * ANNUITY),
        ({"size": {"min": "1.5 MW"}}, 150_000 * ANNUITY),
        ({"opex": "2 %"}, 100_000 * ANNUITY + 2000),
        ({"opex": "20 EUR/kW/a"}, 100_000 * ANNUITY + 20_000),
        ({"opex": "5000 EUR/a"}, 100_000 * ANNUITY + 5000),
        ({"replacement": {"every": "10 a", "cost": "30 %"}}, 100_000 * ANNUITY),
        (
            {"replacement": {"every": "4 a", "cost": "30 %"}, "opex": "2 %"},
            (100_000 + 30_000 / 1.05**4 + 30_000 / 1.05**8) * ANNUITY + 2000,
        ),
    ],
)
def test_the_annual_cost_of_a_size(keys, per_year):
    assert cost(top=AT_5_PERCENT, pem=PRICED_PEM | keys) == near(POWER_BILL + per_year)


@pytest.mark.parametrize(("site", "count"), [(demand(20, 20), 2), (demand(20, 0), 1)])
def test_replacements_by_operating_hours(site, count):
    result = solve(
        pem=PRICED_PEM | {"replacement": {"operating_hours": "40000 h", "cost": "30 %"}}, site=site
    )
    assert (result.components["pem"]["replacements"], booked(result, "pem", "replacement")) == (
        count,
        near(3000 * count),
    )


@pytest.mark.parametrize(("site", "years"), [(demand(20, 20), 5), (demand(20, 0), 10)])
def test_a_lifetime_in_operating_hours(site, years):
    figures = solve(pem=PRICED_PEM | {"lifetime": {"operating_hours": "43800 h"}}, site=site).components[
        "pem"
    ]
    assert (figures["lifetime"], figures["annual_cost"]) == near((years, 100_000 / years))


def test_a_replacement_is_dodged_by_running_fewer_hours():
    # Running all year would need one replacement, at 20,000 EUR a year; half of it needs a 20 kg tank.
    pem = PRICED_PEM | {"size": "2 MW", "replacement": {"operating_hours": "50000 h", "cost": "100 %"}}
    result = solve(pem=pem, tank=TANK)
    assert result.figures["annual_cost"] == near(POWER_BILL + 20_000 + 20)


@pytest.mark.parametrize(
    ("exponent", "per_kw"), [(0.6, 3000), (0.6, 9000), (0.6, 20_000), (1.3, 5000), (2, 3000)]
)
def test_a_capex_curve_is_optimised_as_it_is_reported(exponent, per_kw):
    rates, sizes = np.array([4, 10, 20, 40]), np.linspace(0, 2000, 4001)
    made = np.minimum(rates, sizes[:, None] / 50)
    capex = per_kw * 1000 * (sizes / 1000) ** exponent
    by_size = capex / 10 + 2190 * (2.5 * made + 9 * (rates - made)).sum(axis=1)
    pem = PEM | {"capex": {"cost": f"{per_kw} EUR/kW", "at": "1 MW", "exponent": exponent}}
    result = solve(4, pem=pem, truck=TRUCK | {"price": "9 EUR/kg"}, site=demand(*rates.tolist()))
    assert result.figures["annual_cost"] == pytest.approx(by_size.min(), rel=0.002)
    assert result.components["pem"]["capex"] == near(per_kw * 1000 * (size(result, "pem") / 1000) ** exponent)


def test_trapanis_equation_9():
    capex = {
        "base": "585.85 EUR/kW",
        "cost": "9458.2 EUR/kW",
        "at": "1 kW",
        "exponent": 0.622,
        "learning": {"year": 2023, "reference_year": 2020, "exponent": -158.99},
    }
    per_kw = (585.85 + 9458.2 / 1000 * 1000**0.622) * (2023 / 2020) ** -158.99
    assert solve(pem=PEM | {"capex": capex}).components["pem"]["capex"] == near(1000 * per_kw)


@pytest.mark.parametrize(("capex", "chosen"), [(100, 1200), (4000, 900)])
def test_modules_are_rounded_whichever_way_is_cheaper(capex, chosen):
    # The fourth module saves 2 kg/h x 3.50 EUR x 8760 h = 61,320 EUR, and costs 30 x capex.
    pem = PEM | {"capex": f"{capex} EUR/kW", "size": {"step": "300 kW"}}
    assert size(solve(pem=pem, truck=TRUCK), "pem") == near(chosen)


def test_free_sizes_that_cost_nothing_are_the_smallest_that_serve():
    result = solve(grid=prices(10, 100), tank={"type": "tank", "min_level": "20 %"})
    assert (size(result, "pem"), size(result, "tank")) == near((2000, 25))
    assert noted(result, "tank has no capex")


def test_component_costs_add_up_and_give_the_net_present_cost():
    result = solve(top=AT_5_PERCENT, grid=prices(10, 100), pem=PRICED_PEM, tank=TANK)
    total = 87_600 + 200_200 * ANNUITY
    assert sum(figures["annual_cost"] for figures in result.components.values()) == near(total)
    assert (result.lcoh, result.figures["net_present_cost"]) == near((total / KG, total / ANNUITY))


def test_finance_that_is_left_out_is_noted():
    result = solve(top={"finance": {}}, pem=PRICED_PEM)
    assert booked(result, "pem", "capital") == near(8024.2587)
    assert noted(result, "finance.discount_rate is not given") and noted(
        result, "finance.lifetime is not given"
    )


def test_a_replacement_that_never_falls_due_is_noted():
    assert noted(
        solve(pem=PRICED_PEM | {"replacement": {"every": "10 a", "cost": "30 %"}}), "never falls due"
    )


def test_a_share_of_no_capex_is_noted():
    pem = PEM | {"opex": "20 EUR/kW/a", "replacement": {"every": "5 a", "cost": "30 %"}}
    assert noted(solve(pem=pem), "pem.replacement is a share of capex")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"size": {"min": "2 MW", "max": "1 MW"}}, "no size between"),
        ({"size": 1000}, "pem.size"),
        ({"capex": "100 USD/kW"}, "USD"),
        ({"replacement": {"cost": "30 %"}}, "operating_hours"),
    ],
)
def test_faulty_sizing_is_refused(keys, words):
    assert words in refusal(pem=PEM | keys)


def test_a_life_in_hours_that_outlasts_the_project_is_noted():
    pem = PRICED_PEM | {"lifetime": {"operating_hours": "87600 h"}}
    assert noted(solve(pem=pem, site=demand(20, 0)), "pem lasts 20 years")
    assert not noted(solve(pem=pem), "pem lasts")
