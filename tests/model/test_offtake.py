import pytest
from by_hand import PRICED_PEM, failure, near, noted, plant, prices, size
from support import PEM, by_step, solve

OFFTAKE = {"type": "offtake"}


@pytest.mark.parametrize(("second", "taken", "lcoh"), [(59, [20, 20], 2.975), (61, [20, 0], 3)])
def test_an_hour_is_used_if_it_costs_less_than_the_average_kg(second, taken, lcoh):
    # The first step alone: 1 EUR/kg of power, and 175,200 EUR of capex on 87,600 kg.
    pem = PEM | {"size": "1 MW", "capex": "1752 EUR/kW"}
    result = solve(grid=prices(20, second), pem=pem, site=OFFTAKE)
    assert [*by_step(result, "site"), result.lcoh] == near([*taken, lcoh])
    assert noted(result, "lowest cost per kg")


def test_the_electrolyser_is_sized_for_a_given_pv_plant():
    pv = plant("pv", 1, 0.5, size="2 MW", capex="1000 EUR/kW")
    result = solve(grid=None, pv=pv, pem=PRICED_PEM, site=OFFTAKE)
    assert (size(result, "pem"), result.lcoh) == near((2000, 220_000 / 262_800))


def test_an_offtake_takes_what_a_demand_leaves_up_to_its_rate():
    pem = PRICED_PEM | {"size": "2 MW"}
    result = solve(pem=pem, buyer=OFFTAKE | {"max_rate": "10 kg/h"})
    assert (result.figures["hydrogen"], result.lcoh) == near((262_800, 2.5 + 20_000 / 262_800))


def test_a_plant_without_a_scale_is_explained():
    assert "size.max" in failure("unbounded", pem=PRICED_PEM, site=OFFTAKE)


def test_a_plant_that_can_make_nothing_is_explained():
    assert "no hydrogen" in failure("infeasible", pem=PEM | {"size": 0}, site=OFFTAKE)
