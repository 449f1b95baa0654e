"""Shorthand for cases that are solved by hand. With two steps, each stands for 4380 h a year."""

import pytest
from support import PEM, run_data, scenario_data, series, solve, variant_of

from h2supply.errors import InputError

KG = 175_200  # a year of the default demand
POWER_BILL = 438_000  # for its 8760 MWh at the default price
PRICED_PEM = PEM | {"capex": "100 EUR/kW"}  # 10 EUR/kW a year
TANK = {"type": "tank", "capex": "10 EUR/kg"}  # 1 EUR/kg a year
TRUCK = {"type": "delivery", "price": "6 EUR/kg"}


def near(expected):
    return pytest.approx(expected, rel=1e-5, abs=1e-4)


def prices(*per_mwh, **keys):
    return {"type": "grid", "price": series("EUR/MWh", *per_mwh), **keys}


def demand(*kg_per_hour):
    return {"type": "demand", "rate": series("kg/h", *kg_per_hour)}


def plant(kind, *factors, **keys):
    """PV, wind or a contract, with its capacity factors."""
    return {"type": kind, "profile": {"values": list(factors)}, **keys}


def cost(*args, **components):
    return solve(*args, **components).figures["annual_cost"]


def size(result, name):
    return result.components[name]["size"]


def booked(result, component, item):
    return sum(e.amount for e in result.ledger if (e.component, e.item) == (component, item))


def noted(result, words):
    return any(words in note for note in result.notes)


def refusal(*args, **components):
    with pytest.raises(InputError) as caught:
        variant_of(scenario_data(*args, **components))
    return str(caught.value)


def failure(status, *args, **components):
    """The message of a run that ends with `status`, and so without figures."""
    result = run_data(scenario_data(*args, **components))
    assert (result.status, result.figures) == (status, {})
    return result.message
