import pytest
from by_hand import TRUCK, booked, near, noted, plant, size
from support import GRID, by_step, solve

GREY = TRUCK | {"price": "2 EUR/kg", "emissions": "10 kg/kg"}


@pytest.mark.parametrize("most", [0, 0.3, 1])
def test_the_delivered_share_is_a_ceiling(most):
    result = solve(top={"limits": {"delivered_share": most}}, truck=GREY)
    assert (result.figures["delivered_share"], result.lcoh) == near((most, 2.5 - 0.5 * most))


def test_an_emission_limit_mixes_grey_and_made_hydrogen():
    # Made hydrogen has 2 kg/kg, so one kg in eight may be grey.
    limits = {"limits": {"emission_intensity": "3 kg/kg"}}
    figures = solve(top=limits, grid=GRID | {"emissions": "40 g/kWh"}, truck=GREY).figures
    assert (figures["delivered_share"], figures["emission_intensity"]) == near((0.125, 3))
    assert figures["meets_emission_threshold"] is True


def test_an_emission_limit_builds_pv_that_would_not_pay():
    limits, grid = {"limits": {"emission_intensity": "7.5 kg/kg"}}, GRID | {"emissions": "200 g/kWh"}
    assert size(solve(top=limits, grid=grid, pv=plant("pv", 1, 0, capex="9000 EUR/kW")), "pv") == near(500)


def test_an_emission_limit_without_emissions_is_noted():
    assert noted(solve(top={"limits": {"emission_intensity": "3 kg/kg"}}), "cannot bind")


def test_a_contract_is_paid_as_produced_and_its_fees_as_taken():
    result = solve(park=plant("ppa", 1, 0.25, size="2 MW", price="30 EUR/MWh", fees="5 EUR/MWh"))
    assert (booked(result, "park", "purchase"), booked(result, "park", "fees")) == near(
        (4380 * 75, 4380 * 7.5)
    )


def test_the_surplus_of_a_contract_is_resold():
    result = solve(
        grid=GRID | {"sale_price": "100 %"}, park=plant("ppa", 1, 0, size="3 MW", price="30 EUR/MWh")
    )
    assert by_step(result, "grid.export") == near([2000, 0])
    assert result.figures["annual_cost"] == near(4380 * (90 + 50 - 100))


@pytest.mark.parametrize(("price", "chosen"), [(16, 2000), (17, 1000), (51, 0)])
def test_the_size_of_a_contract_is_chosen(price, chosen):
    # Past 1000 kW only one kWh in three is used, which pays below 50 / 3 EUR/MWh.
    assert size(solve(park=plant("ppa", 1, 0.5, price=f"{price} EUR/MWh")), "park") == near(chosen)
