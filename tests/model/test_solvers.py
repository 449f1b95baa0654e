"""A case of each kind on the other solvers."""

import shutil

import pytest
from by_hand import POWER_BILL, PRICED_PEM, TANK, TRUCK, demand, failure, near, plant, prices
from support import PEM, solve

NO_GLPK = pytest.mark.skipif(not shutil.which("glpsol"), reason="GLPK is not installed")
pytestmark = pytest.mark.parametrize("name", ["highs", pytest.param("glpk", marks=NO_GLPK)])

CASES = {
    "linear": ({"grid": prices(10, 100), "pem": PRICED_PEM, "tank": TANK}, 87_600 + 20_020),
    "minimum load": (
        {"pem": PRICED_PEM | {"min_load": "50 %"}, "truck": TRUCK, "site": demand(10, 25)},
        10_000 + 4380 * (30 * 2.5 + 5 * 6),
    ),
    "capex curve": (
        {"pem": PEM | {"capex": {"cost": "100 EUR/kW", "at": "4 MW", "exponent": 0.5}}, "truck": TRUCK},
        POWER_BILL + 20_000,
    ),
    "whole loads": (
        {
            "steps": 4,
            "step": "1 d",
            "pem": None,
            "truck": TRUCK | {"payload": "960 kg", "arrivals": {}},
            "tank": TANK,
        },
        175_200 * 6 + 480,
    ),
    "hourly matching": (
        {
            "top": {"limits": {"rfnbo": {"share": 1, "matching": "hourly"}}},
            "park": plant("ppa", 1, 0, price="60 EUR/MWh"),
            "pem": PRICED_PEM,
            "tank": TANK,
        },
        545_620,
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_same_optimum(name, case):
    site, annual_cost = CASES[case]
    result = solve(**site | {"top": site.get("top", {}) | {"solver": {"name": name, "gap": 0}}})
    assert (result.solver, result.status, result.figures["annual_cost"]) == (
        name,
        "optimal",
        near(annual_cost),
    )


def test_the_same_explanation(name):
    assert "short by 10 kg/h" in failure(
        "infeasible", top={"solver": {"name": name}}, pem=PEM | {"size": "500 kW"}
    )
