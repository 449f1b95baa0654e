"""Sizing under the rules. Capex of 10 EUR is 1 EUR a year, and a step of two stands for 4380 h."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from ruled_site import DEMAND, PEM, TRAILER, run, values, variant

from h2supply.results.ledger import annual_cost
from h2supply.simulate import simulate
from h2supply.simulate.dispatch import Dispatcher
from h2supply.simulate.engine import best_operation
from h2supply.simulate.layout import layout_of

SMALL = {"population": 16}
DAY_AND_NIGHT = {
    "pv": {"type": "pv", "profile": values(1, 0), "capex": "1000 EUR/kW"},
    "pem": {"type": "electrolyser", "efficiency": "50 kWh/kg", "capex": "1000 EUR/kW"},
    "tank": {"type": "tank", "capex": "500 EUR/kg"},
    "site": DEMAND,
}
SUN = np.maximum(np.sin(np.arange(48) * np.pi / 12), 0) * np.repeat([1, 0.4], 24)
TWO_DAYS = {
    "pv": {"type": "pv", "profile": values(*SUN), "capex": "400 EUR/kW", "size": {"max": "6 MW"}},
    "pem": DAY_AND_NIGHT["pem"]
    | {
        "min_load": "10 %",
        "capex": {"cost": "700 EUR/kW", "at": "1 MW", "exponent": 0.7},
        "replacement": {"operating_hours": "15000 h", "cost": "30 %"},
    },
    "tank": {"type": "tank", "size": "100 kg"},
    "trailer": TRAILER | {"price": "6 EUR/kg"},
    "site": DEMAND,
}


def sizes(result) -> dict:
    assert result.status == "simulated", result.message
    return {name: figures["size"] for name, figures in result.components.items() if figures["unit"]}


def changed(name: str, **keys) -> dict:
    return DAY_AND_NIGHT | {name: DAY_AND_NIGHT[name] | keys}


def test_free_sizes_are_the_smallest_that_meet_all_demand():
    result = run(2, DAY_AND_NIGHT, swarm=SMALL)
    assert sizes(result) == approx({"pv": 1000, "pem": 1000, "tank": 10}, rel=1e-4)
    assert result.figures["unmet_demand"] == 0
    costs = [row["objective"] for row in result.tables["convergence"]]
    assert costs == sorted(costs, reverse=True)
    assert costs[0] > costs[-1] == approx(result.figures["annual_cost"])


def test_what_does_not_pay_has_a_size_of_exactly_zero():
    result = run(2, DAY_AND_NIGHT | {"trailer": TRAILER | {"price": "2 EUR/kg"}}, swarm=SMALL)
    assert sizes(result) == {"pv": 0, "pem": 0, "tank": 0}
    assert result.lcoh == approx(2, rel=1e-12)


def test_a_plant_that_only_just_pays_is_not_lost_to_building_nothing():
    """Only all three together, at nearly their full sizes, beat the trailer's 3.45 EUR/kg."""
    capex = {"cost": "2000 EUR/kW", "at": "1 MW", "exponent": 0.3}
    result = run(2, changed("pem", capex=capex) | {"trailer": TRAILER | {"price": "3.45 EUR/kg"}})
    assert result.lcoh == approx(300_500 / 87_600, rel=1e-3)


def test_a_limit_is_kept_at_the_least_cost():
    components = DAY_AND_NIGHT | {"trailer": TRAILER | {"price": "1 EUR/kg"}}
    result = run(2, components, limits={"delivered_share": "75 %"}, swarm=SMALL)
    assert sizes(result) == approx({"pv": 250, "pem": 250, "tank": 0}, rel=1e-4)


def test_sizes_come_in_steps_and_one_without_cost_is_the_smallest_that_serves():
    components = changed("pem", size={"step": "300 kW"}) | {"tank": {"type": "tank"}}
    assert sizes(run(2, components, swarm=SMALL)) == approx({"pv": 1000, "pem": 1200, "tank": 10}, rel=1e-4)


@pytest.mark.parametrize(("in_sizing", "expected"), [(False, 1000), (True, 3000)])
def test_sales_drive_the_sizes_only_where_asked(in_sizing, expected):
    """A kW of PV costs 100 EUR a year and sells for 219."""
    grid = {"type": "grid", "max_import": 0, "sale_price": "50 EUR/MWh", "sale_in_sizing": in_sizing}
    components = changed("pv", size={"max": "3 MW"}) | {"grid": grid}
    assert sizes(run(2, components, swarm=SMALL))["pv"] == approx(expected, rel=1e-4)


def test_endless_profit_is_unbounded():
    grid = {"type": "grid", "sale_price": "50 EUR/MWh", "sale_in_sizing": True}
    result = run(2, {"pv": DAY_AND_NIGHT["pv"], "pem": PEM, "grid": grid, "site": DEMAND}, swarm=SMALL)
    assert (result.status, result.message) == (
        "unbounded",
        "The cost keeps falling as pv grows; give a size.max.",
    )


def test_sizes_that_cannot_meet_the_demand_are_no_solution():
    result = run(2, changed("tank", size={"max": "6 kg"}), swarm=SMALL)
    assert result.status == "infeasible"
    assert "site is short by 17520 kg" in result.message
    assert "size.max: tank" in result.message


def test_a_peak_that_only_foresight_could_serve_is_no_solution():
    """The optimiser would fill the tank from the grid before the peak."""
    grid, peak = {"type": "grid", "max_import": "500 kW"}, DEMAND | {"rate": values(0, 20, unit="kg/h")}
    result = run(2, {"grid": grid, "pem": PEM, "tank": DAY_AND_NIGHT["tank"], "site": peak}, swarm=SMALL)
    assert result.status == "infeasible"
    assert "site is short by 43800 kg" in result.message


def test_the_rfnbo_share_is_a_constraint():
    grid = {"type": "grid", "price": "25 EUR/MWh"}
    components = changed("pem", size="1 MW") | {"grid": grid, "pv": DAY_AND_NIGHT["pv"] | {"opex": "5 %"}}
    result = run(2, components, limits={"rfnbo": {"share": "40 %", "matching": "hourly"}}, swarm=SMALL)
    assert sizes(result)["pv"] == approx(400, rel=1e-3)


def test_with_an_offtake_the_cost_per_kg_is_minimised():
    """The least annual cost is at no electrolyser. Per kg, 500 kW give 1.71 EUR and 1000 kW 1.52."""
    pv = DAY_AND_NIGHT["pv"] | {"size": "1 MW", "profile": values(1, 0.5)}
    result = run(2, {"pv": pv, "pem": DAY_AND_NIGHT["pem"], "buyer": {"type": "offtake"}}, swarm=SMALL)
    assert sizes(result)["pem"] == approx(1000, rel=1e-4)
    assert result.lcoh == approx(200_000 / (30 * 4380), rel=1e-6)


def test_an_offtake_that_leaves_the_scale_open_gets_a_note():
    components = {"pv": DAY_AND_NIGHT["pv"], "pem": DAY_AND_NIGHT["pem"], "buyer": {"type": "offtake"}}
    result = run(2, components, swarm=SMALL)
    assert result.lcoh == approx(200 / (4380 / 50), rel=1e-5)
    assert any("fix one size to set the scale" in note for note in result.notes)


def test_the_swarm_matches_a_brute_force_grid_of_the_ledger():
    site = variant(48, TWO_DAYS)
    dispatcher = Dispatcher(layout_of(site.plant))
    grid = min(
        annual_cost(site.plant, dispatcher.run({"pv": pv, "pem": pem, "tank": 100.0}).operation)
        for pv, pem in product(np.linspace(0, 6000, 25), np.linspace(0, 3000, 25))
    )
    assert 0.99 * grid <= simulate(site.plant, site.options).objective <= grid


def test_five_seeds_agree_within_half_a_per_cent():
    components, limits = TWO_DAYS | {"tank": DAY_AND_NIGHT["tank"]}, {"delivered_share": "10 %"}
    costs = [run(48, components, limits=limits, swarm=SMALL | {"seed": n}).lcoh for n in range(5)]
    assert max(costs) <= 1.005 * min(costs)


def test_a_tank_filled_by_day_takes_the_peak_off_the_electrolyser():
    """Covering the night's 30 kg/h from the grid takes 1500 kW; with a tank, 500 kW run throughout."""
    site = DEMAND | {"rate": values(0, 0, 30, unit="kg/h")}
    pv = {"type": "pv", "size": "1 MW", "profile": values(1, 1, 0)}
    components = changed("tank", capex="100 EUR/kg") | {"pv": pv, "grid": {"type": "grid"}, "site": site}
    result = run(3, components, swarm=SMALL)
    assert sizes(result) == approx({"pv": 1000, "pem": 500, "tank": 20}, rel=1e-3)


def test_the_number_of_threads_changes_nothing():
    site = variant(48, TWO_DAYS, swarm=SMALL | {"rounds": 10})
    one, three = (best_operation(layout_of(site.plant), site.options.swarm, threads) for threads in (1, 3))
    assert (one.sizes, one.convergence) == (three.sizes, three.convergence)
    assert any("stopped by swarm.rounds" in note for note in one.notes)
