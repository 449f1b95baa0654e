"""Properties that hold across technologies, limits, step lengths and operation modes."""

import copy

import pytest
from random_plants import random_plant
from support import run_data

from h2supply.errors import InputError
from h2supply.plant import Status


@pytest.mark.parametrize("operation", ["optimal", "rolling", "rules"])
@pytest.mark.parametrize("seed", range(100, 112))
def test_every_run_passes_its_audit_or_is_refused_with_a_reason(seed, operation):
    data = random_plant(seed, steps=8, linear=False) | {"operation": operation}
    try:
        result = run_data(data)
    except InputError as error:
        assert "operation" in str(error)
        return
    assert result.status is not Status.FAILED, result.message
    if result.status.has_figures:
        assert all(check.passed for check in result.audit)
        assert sum(c["annual_cost"] for c in result.components.values()) == pytest.approx(
            result.figures["annual_cost"]
        )
    else:
        assert len(result.message) > 30


def annual_cost(data):
    result = run_data(data)
    assert result.status in (Status.OPTIMAL, Status.INFEASIBLE), result.message
    return result.figures.get("annual_cost", float("inf"))


@pytest.mark.parametrize("seed", range(200, 210))
def test_doubling_demand_and_limits_doubles_a_linear_plant(seed):
    assert annual_cost(random_plant(seed, 12, scale=2)) == pytest.approx(
        2 * annual_cost(random_plant(seed, 12))
    )


@pytest.mark.parametrize("seed", range(210, 220))
def test_an_extra_option_never_raises_the_cost(seed):
    data = random_plant(seed, 12)
    wider = copy.deepcopy(data)
    wider["components"] |= {
        "pipeline": {"type": "delivery", "price": "7 EUR/kg", "emissions": "2 kg/kg"},
        "cavern": {"type": "tank", "capex": "80 EUR/kg"},
    }
    assert annual_cost(wider) <= annual_cost(data) * (1 + 1e-7)


@pytest.mark.parametrize("seed", range(220, 230))
def test_units_and_the_order_of_components_do_not_matter(seed):
    data = random_plant(seed, 12)
    other = copy.deepcopy(data)
    parts = other["components"] = dict(reversed(other["components"].items()))
    parts["pem"]["capex"] = f"{float(parts['pem']['capex'].split()[0]) * 1000} EUR/MW"
    parts["pem"]["efficiency"] = "187.2 MJ/kg"
    rate = parts["site"]["rate"]
    rate |= {"values": [value * 33.33 / 1000 for value in rate["values"]], "unit": "MW"}
    assert annual_cost(other) == pytest.approx(annual_cost(data), rel=1e-6)
