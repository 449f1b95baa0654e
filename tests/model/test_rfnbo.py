"""The electrolyser takes 1 MWh in each step, unless a tank lets it shift."""

import pytest
from by_hand import PRICED_PEM, TANK, TRUCK, demand, failure, near, noted, plant, prices, refusal, size
from support import GRID, PEM, by_step, solve

PARK = plant("ppa", 1, 0, price="60 EUR/MWh")
TWO_AND_NONE = PARK | {"size": "2 MW"}
STEADY = PEM | {"size": "1 MW"}
BATTERY = {"type": "battery", "size": "5 MWh"}


def rules(matching="hourly", share=0, **keys):
    return {"limits": {"rfnbo": {"share": share, "matching": matching, **keys}}}


def qualifying(*args, **components):
    return solve(*args, **components).figures["rfnbo_share"]


@pytest.mark.parametrize(("matching", "share"), [("monthly", 1), ("hourly", 0.5)])
def test_loads_of_one_and_one_against_two_and_none(matching, share):
    result = solve(top=rules(matching), park=TWO_AND_NONE)
    assert result.figures["rfnbo_share"] == near(share) and noted(result, "not a certificate")
    (month,) = result.tables["rfnbo"]
    assert (month["same_period"], month["qualified"]) == near((2000 * share, 40 * share))


def test_one_month_does_not_cover_the_next():
    time = {"time": {"start": "2023-01-31 23:00", "steps": 2, "timezone": "Europe/Vienna"}}
    result = solve(top=rules("monthly") | time, park=TWO_AND_NONE)
    assert [(row["period"], row["qualified"]) for row in result.tables["rfnbo"]] == [
        ("2023-01", 20),
        ("2023-02", 0),
    ]


def test_quarter_hours_match_within_their_hour():
    assert qualifying(4, "30 min", rules(), park=plant("ppa", 1, 0, 0, 0, price=0, size="4 MW")) == near(0.5)


@pytest.mark.parametrize(
    ("matching", "share", "chosen"), [("monthly", 1, 2000), ("monthly", 0.6, 1200), ("hourly", 0.4, 800)]
)
def test_the_required_share_sizes_the_contract(matching, share, chosen):
    assert size(solve(top=rules(matching, share), park=PARK), "park") == near(chosen)


def test_hydrogen_keeps_its_status_through_the_tank():
    result = solve(top=rules(share=1), park=PARK, pem=PRICED_PEM, tank=TANK)
    assert (result.figures["annual_cost"], size(result, "tank")) == near((545_620, 20))


def test_a_tank_does_not_turn_unmatched_hydrogen_into_matched():
    park = plant("ppa", 0, 1, price=0, size="100 kW")
    assert qualifying(top=rules(cheap_hours=False), grid=prices(30, 100), park=park, tank=TANK) == near(0.05)


@pytest.mark.parametrize("share", [0, 0.9])
def test_a_battery_carries_renewable_power_less_its_losses(share):
    battery = BATTERY | {"charge_efficiency": "80 %"}
    assert qualifying(top=rules(share=share), pem=STEADY, park=TWO_AND_NONE, battery=battery) == near(0.9)


def test_a_battery_launders_nothing():
    site = {"grid": prices(30, 100), "pem": STEADY, "battery": BATTERY, "park": PARK | {"size": "1 MW"}}
    result = solve(top=rules(), **site)
    assert by_step(result, "battery.outflow") == near([0, 1000])
    assert result.figures["rfnbo_share"] == near(0.5)
    assert "limits.rfnbo" in failure("infeasible", top=rules(share=0.51), **site)


@pytest.mark.parametrize(
    ("ets", "price", "share"), [(50, 20.00, 1), (50, 20.01, 0.5), (80, 28.79, 1), (80, 28.80, 0.5)]
)
def test_the_thresholds_of_a_cheap_hour(ets, price, share):
    grid = prices(100, price, fees="40 EUR/MWh")
    assert qualifying(top=rules(ets_price=f"{ets} EUR/t"), grid=grid, park=TWO_AND_NONE) == near(share)


@pytest.mark.parametrize(
    ("top", "share"),
    [
        (rules(cheap_price="25 EUR/MWh"), 1),
        (rules(cheap_price="25 EUR/MWh", cheap_hours=False), 0.5),
        (rules(ets_price="50 EUR/t", ets_factor="0.6 t/MWh"), 1),
        (rules() | {"finance": {"co2_price": "80 EUR/t"}}, 1),
    ],
)
def test_the_thresholds_are_parameters(top, share):
    assert qualifying(top=top, grid=prices(100, 25), park=TWO_AND_NONE) == near(share)


def test_a_cheap_hour_waives_the_timing_but_not_the_volume():
    assert qualifying(top=rules(), grid=prices(100, 10), park=PARK | {"size": "1.5 MW"}) == near(0.75)
    assert size(solve(top=rules(share=1), grid=prices(100, 10), park=PARK), "park") == near(2000)


@pytest.mark.parametrize(
    ("keys", "share"),
    [
        ({"zone_share": "95 %"}, 0.95),
        ({"zone_share": "90 %"}, 0),
        ({"zone_share": "85 %", "zone_threshold": "80 %"}, 0.85),
    ],
)
def test_a_renewable_zone_counts_for_its_share_of_the_hours(keys, share):
    assert qualifying(20, top=rules(**keys)) == near(share)


def test_the_optimiser_keeps_to_the_hours_of_a_renewable_zone():
    result = solve(20, top=rules(share=1, zone_share="95 %"), pem=PRICED_PEM, tank=TANK)
    assert result.components["pem"]["operating_hours"] == near(0.95 * 8760)


# At 55 kWh/kg and 99.3 g/MJ, at most 17.2 % of the power may be unmatched.
FOSSIL = {"grid": GRID | {"emissions": "99.3 g/MJ"}, "pem": PEM | {"efficiency": "55 kWh/kg"}}


@pytest.mark.parametrize(
    ("matched", "keys", "share"),
    [(0.828, {}, 0.828), (0.827, {}, 0), (0.827, {"emission_ceiling": "30 g/MJ"}, 0.827)],
)
def test_a_period_above_the_emission_ceiling_loses_all_its_output(matched, keys, share):
    park = PARK | {"size": f"{2200 * matched} kW"}
    assert qualifying(top=rules("monthly", **keys), **FOSSIL, park=park) == near(share)


def test_the_ceiling_sizes_the_contract_beyond_the_share():
    result = solve(top=rules("monthly", 0.5), **FOSSIL, park=PARK)
    assert size(result, "park") == near(2200 * (1 - 3.384 / (55 * 3.6 * 0.0993)))


def test_an_hour_above_the_ceiling_is_written_off_and_the_other_kept():
    assert size(solve(top=rules(share=0.5), **FOSSIL, park=PARK), "park") == near(1100)


def test_a_certified_delivery_counts_by_its_share():
    result = solve(top=rules(share=0.2), truck=TRUCK | {"rfnbo_share": "80 %"})
    assert result.figures["delivered_share"] == near(0.25)


def test_own_pv_counts_as_far_as_it_is_not_curtailed():
    pv = plant("pv", 1, 0, size="2 MW")
    assert qualifying(top=rules("monthly"), pv=pv) == near(0.5)
    assert qualifying(top=rules("monthly"), pv=pv, grid=GRID | {"sale_price": "9 EUR/MWh"}) == near(1)


def test_standby_power_needs_no_match():
    pem = STEADY | {"standby": "5 %", "min_load": "10 %"}
    assert qualifying(top=rules(share=1), pem=pem, park=PARK, site=demand(20, 0)) == near(1)


def test_hourly_matching_needs_steps_of_an_hour_or_less():
    assert "time.step" in refusal(2, "1 d", rules())


@pytest.mark.parametrize("share", [0, 1])
def test_a_zone_covers_a_plant_that_runs_only_in_the_dearest_hour(share):
    site = {"grid": prices(*range(30, 50)), "site": demand(*[0] * 19, 20)}
    assert qualifying(20, top=rules(share=share, zone_share="95 %"), **site) == near(1)


def test_a_zones_hours_go_where_most_is_made():
    site = {"grid": prices(*range(30, 50)), "site": demand(10, *[20] * 19)}
    assert qualifying(20, top=rules(zone_share="95 %"), **site) == near(380 / 390)


def test_the_ceiling_counts_a_generator_as_it_does_the_grid():
    diesel = {"type": "source", "bus": "electricity", "price": "50 EUR/MWh", "emissions": "800 g/kWh"}
    assert qualifying(top=rules("monthly"), grid=None, diesel=diesel, park=PARK | {"size": "1 MW"}) == 0


def test_hydrogen_for_a_sink_is_noted_as_part_of_the_share():
    result = solve(top=rules(), park=TWO_AND_NONE, flare={"type": "sink", "bus": "hydrogen"})
    assert noted(result, "with what flare takes")


def test_a_share_is_met_on_a_curve_and_the_safe_side_is_noted():
    pem = PEM | {"size": "1.25 MW", "efficiency": {"50 %": "40 kWh/kg", "100 %": "50 kWh/kg"}}
    result = solve(top=rules("monthly", 0.5), pem=pem, park=PARK | {"price": "200 EUR/MWh"})
    assert result.figures["rfnbo_share"] >= 0.5 and noted(result, "may exceed its RFNBO share")


def test_reformed_biogas_does_not_qualify():
    reformer = {"type": "reformer", "size": "5 kg/h"}
    site = {"reformer": reformer, "biogas": {"type": "source", "bus": "biogas"}}
    result = solve(top=rules("monthly"), pem=PEM | {"size": "750 kW"}, park=PARK | {"size": "9 MW"}, **site)
    assert result.figures["rfnbo_share"] == near(0.75)


@pytest.mark.parametrize(
    ("top", "words"),
    [
        (rules(cheap_hours=False, cheap_price="90 EUR/MWh"), "cheap_price has no effect"),
        (rules(zone_threshold="50 %"), "zone_threshold has no effect"),
        (rules(ets_factor="2 t/MWh"), "only cheap_price makes an hour cheap"),
        (rules() | {"finance": {"co2_price": "80 EUR/t"}}, "finance.co2_price stands in"),
        (rules(cheap_price="25 EUR/MWh"), "50 % of the hours are cheap"),
    ],
)
def test_idle_and_assumed_thresholds_are_noted(top, words):
    assert noted(solve(top=top, grid=prices(100, 25), park=TWO_AND_NONE), words)


def test_matched_grid_power_still_emits_and_that_is_noted():
    result = solve(top=rules("monthly"), grid=GRID | {"emissions": "400 g/kWh"}, park=TWO_AND_NONE)
    assert (result.figures["rfnbo_share"], result.figures["emission_intensity"]) == near((1, 10))
    assert noted(result, "count all grid power")


def test_electrolysis_has_the_first_claim_on_renewable_output_and_that_is_noted():
    office = {"type": "demand", "bus": "electricity", "rate": "1 MW"}
    result = solve(top=rules(), park=PARK | {"size": "1 MW"}, office=office)
    assert result.figures["rfnbo_share"] == near(0.5) and noted(result, "The power for office needs no match")


@pytest.mark.parametrize(("emissions", "is_noted"), [("3.3 kg/kg", False), ("11 kg/kg", True)])
def test_a_certified_delivery_above_the_ceiling_is_noted(emissions, is_noted):
    result = solve(top=rules(), truck=TRUCK | {"rfnbo_share": "100 %", "emissions": emissions})
    assert noted(result, "more than emission_ceiling") == is_noted


def test_another_currency_needs_its_cheap_price_only_beside_a_grid():
    top, truck = rules() | {"currency": "CHF"}, {"type": "delivery", "price": "6 CHF/kg"}
    assert "give it in CHF" in refusal(top=top, grid=GRID | {"price": "50 CHF/MWh"})
    assert solve(top=top, grid=None, pem=None, truck=truck).lcoh == near(6)
