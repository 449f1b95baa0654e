"""An operation that is tampered with must lose its figures."""

from dataclasses import replace

import numpy as np
import pytest
from by_hand import PRICED_PEM, TANK, TRUCK, plant, prices
from support import scenario_data, variant_of

from h2supply.pipeline import operate
from h2supply.results.audit import audit
from h2supply.results.evaluate import evaluate


def solved(**site):
    variant = variant_of(scenario_data(**site))
    return variant, operate(variant.plant, variant.options)


@pytest.fixture(scope="module")
def stored():
    """2000 kW in the first step, and 20 kg in the tank for the second."""
    return solved(grid=prices(10, 100, sale_price=0), pem=PRICED_PEM, tank=TANK, truck=TRUCK)


def failed(plant, operation):
    return " | ".join(f"{c.name}: {c.where}" for c in audit(plant, operation) if not c.passed)


def shifted(operation, changes):
    series = {key: operation.series[key] + np.array(change) for key, change in changes.items()}
    return replace(operation, series={**operation.series, **series}, objective=None)


def test_the_honest_operation_passes(stored):
    assert failed(stored[0].plant, stored[1]) == ""


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"grid.import": [-1, 0]}, "in balance in every step: electricity at 2023-01-02 00:00"),
        ({"grid.import": [np.nan, 0]}, "in balance"),
        ({"grid.import": [-1, 0], "pem.electricity": [-1, 0]}, "on their curves"),
        ({"grid.import": [5, 0], "grid.export": [5, 0]}, "buys and sells"),
        ({"tank.inflow": [0, 1], "tank.outflow": [0, 1]}, "charges and discharges"),
        ({"tank.outflow": [0, 1], "site": [0, 1]}, "Store levels"),
        ({"tank.level": [1, 1]}, "Store levels"),
        ({"tank.level": [-1, -1]}, "Store levels"),
        ({"truck": [0, 1], "site": [0, 1]}, "demand is accounted for: site"),
        (
            {"truck": [-1, 0], "tank.inflow": [-1, 0]},
            "within their bounds, and demand is accounted for: truck",
        ),
    ],
)
def test_changed_flows_are_caught(stored, changes, words):
    variant, operation = stored
    assert words in failed(variant.plant, shifted(operation, changes))


@pytest.mark.parametrize(("name", "words"), [("pem", "load ranges"), ("tank", "Store levels")])
def test_a_size_too_small_for_the_operation_is_caught(stored, name, words):
    variant, operation = stored
    sizes = {**operation.sizes, name: operation.sizes[name] * 0.99}
    assert words in failed(variant.plant, replace(operation, sizes=sizes, objective=None))


@pytest.mark.parametrize(
    ("stricter", "words"),
    [
        ({"pem": PRICED_PEM | {"size": {"max": "1.9 MW"}}}, "Sizes are within"),
        ({"pem": PRICED_PEM | {"size": {"step": "300 kW"}}}, "Sizes are within"),
        ({"pem": PRICED_PEM | {"ramp": "50 %/h"}}, "the ramp of pem"),
        ({"pem": PRICED_PEM | {"standby": "1 %"}}, "pem.electricity"),
        ({"pem": PRICED_PEM | {"full_load_hours": {"min": "5000 h"}}}, "full_load_hours.min"),
        ({"grid": prices(10, 100, sale_price=0, max_import="1.9 MW")}, "grid.import"),
        ({"tank": TANK | {"max_inflow": "19 kg/h"}}, "tank.inflow"),
        ({"tank": TANK | {"loss": "1 %/h"}}, "tank.level"),
        ({"tank": TANK | {"safety_stock": "1 h"}}, "tank.level"),
        ({"top": {"limits": {"rfnbo": {"share": "10 %", "matching": "monthly"}}}}, "limits.rfnbo"),
    ],
)
def test_an_operation_is_caught_under_a_rule_that_it_ignored(stored, stricter, words):
    site = {"grid": prices(10, 100, sale_price=0), "pem": PRICED_PEM, "tank": TANK, "truck": TRUCK}
    assert words in failed(variant_of(scenario_data(**site | stricter)).plant, stored[1])


def test_a_load_below_the_minimum_and_part_loads_are_caught():
    site = {
        "steps": 3,
        "step": "1 d",
        "pem": PRICED_PEM | {"size": "1 MW"},
        "grid": prices(9, 9, 9, max_import="500 kW"),
    }
    _, operation = solved(**site, truck=TRUCK)
    stricter = site | {
        "pem": site["pem"] | {"min_load": "60 %"},
        "truck": TRUCK | {"payload": "1 t", "arrivals": {}},
    }
    found = failed(variant_of(scenario_data(**stricter)).plant, operation)
    assert "the min_load of pem" in found and "the loads of truck" in found


def test_claims_of_renewable_power_are_granted_only_as_far_as_the_flows_allow():
    top = {"limits": {"rfnbo": {"share": "50 %", "matching": "hourly"}}}
    variant, operation = solved(top=top, park=plant("ppa", 1, 0, price=0, size="1 MW"))
    greedy = replace(operation, claims={"unmatched": np.full(2, -1e6)})
    assert evaluate(variant, greedy).figures["rfnbo_share"] == pytest.approx(0.5)


def test_a_wrong_cost_withholds_the_result(stored):
    variant, operation = stored
    result = evaluate(variant, replace(operation, objective=operation.objective * 0.999))
    assert (result.status, result.figures, result.components) == ("failed", {}, {})
    assert "The ledger adds up" in result.message
