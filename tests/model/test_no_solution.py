import pytest
from by_hand import TANK, TRUCK, demand, failure, plant, prices
from support import GRID, PEM


def test_it_says_which_bus_is_short_when_by_how_much_and_why():
    message = failure("infeasible", grid=GRID | {"max_import": "1 MW"}, site=demand(20, 26))
    assert all(
        words in message for words in ("hydrogen is short by 6 kg/h", "2023-01-02 01:00", "max_import")
    )


@pytest.mark.parametrize(
    ("site", "cause"),
    [
        ({"pem": PEM | {"size": "500 kW"}}, "pem has a fixed size of 500 kW"),
        ({"pem": PEM | {"size": {"max": "500 kW"}}}, "size.max"),
        ({"pem": PEM | {"size": "4 MW", "min_load": "50 %"}}, "min_load"),
        ({"pem": PEM | {"size": "1 MW", "full_load_hours": {"max": "4000 h"}}}, "full_load_hours.max"),
        ({"grid": prices(10, 200, price_limit="149 EUR/MWh")}, "price_limit"),
        ({"grid": None}, "Nothing supplies electricity"),
        ({"grid": None, "pv": plant("pv", 1, 0)}, "no store or grid"),
        ({"grid": None, "pv": plant("pv", 1, 0), "tank": TANK | {"max_inflow": "5 kg/h"}}, "max_inflow"),
        ({"tank": TANK | {"size": "100 kg", "safety_stock": "1 d"}}, "safety_stock"),
        ({"pem": None, "truck": TRUCK | {"daily_capacity": "100 kg/d"}}, "daily_capacity"),
        ({"pem": None, "truck": TRUCK, "top": {"limits": {"delivered_share": "50 %"}}}, "delivered_share"),
        (
            {"grid": GRID | {"emissions": "200 g/kWh"}, "top": {"limits": {"emission_intensity": "3 kg/kg"}}},
            "emission_intensity",
        ),
        ({"spring": {"type": "source", "bus": "hydrogen", "rate": "30 kg/h"}}, "nowhere to go"),
    ],
)
def test_the_limit_that_binds_is_named(site, cause):
    assert cause in failure("infeasible", **site)


def test_a_limit_that_does_not_bind_is_not_blamed():
    message = failure("infeasible", grid=GRID | {"max_import": "5 MW"}, pem=PEM | {"size": "500 kW"})
    assert "max_import" not in message


@pytest.mark.parametrize(
    ("site", "cure"),
    [
        (
            {
                "grid": GRID | {"sale_price": "40 EUR/MWh", "sale_in_sizing": True},
                "pv": plant("pv", 1, 0, capex="100 EUR/kW"),
            },
            "pv.size.max",
        ),
        ({"buyer": {"type": "sink", "bus": "hydrogen", "price": "9 EUR/kg"}}, "buyer.max_rate"),
    ],
)
def test_endless_profit_names_its_cure(site, cure):
    assert cure in failure("unbounded", **site)
