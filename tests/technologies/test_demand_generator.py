"""The demand generator, on weeks that can be added up by hand. 2024 starts on a Monday."""

from pathlib import Path

import numpy as np
import pytest

from h2supply.errors import InputError
from h2supply.scenario.document import Document
from h2supply.scenario.validation import validate

WEEK = {"start": "2024-01-01", "steps": 7, "step": "1 d"}
YEAR = {"year": 2024, "timezone": "Europe/Vienna"}
SHIFTS = {"weekend": "60 %", "day_shape": [0.8, 1.3, 1]}


def plant(time=WEEK, demand=None, **generator):
    site = {"type": "demand", "generator": {"annual": "8760 kg", **generator}, **(demand or {})}
    return validate(Document({"time": time, "components": {"site": site}}, Path("site.yaml")))[1]


def rate(*arguments, **generator):
    return plant(*arguments, **generator).parts[0].fixed


def variation(values):
    return values.std() / values.mean()


def test_weekends_take_their_share_and_the_total_holds():
    # Five days at x and two at x/4 average 1 kg/h. Without scaling to the total, x would be 1.
    assert rate(weekend="25 %") == pytest.approx(np.array([4, 4, 4, 4, 4, 1, 1]) * 7 / 22)


@pytest.mark.parametrize("annual", ["50 GWh", "50 GWh/a", "1500.15 t"])
def test_a_leap_year_needs_the_annual_total_and_not_a_day_more(annual):
    assert rate(YEAR, annual=annual, **SHIFTS).sum() == pytest.approx(50e6 / 33.33)


def test_other_buses_take_their_own_unit():
    assert rate(WEEK, {"bus": "steam"}, annual="87.6 MWh") == pytest.approx([10] * 7)


def test_holidays_by_country_and_date_count_as_weekend():
    working = rate(weekend=0, holidays=["AT", "01-03", "2024-01-04", "2023-01-05"]) > 0
    assert working.tolist() == [False, True, False, False, True, False, False]


def test_a_region_adds_its_own_holidays():
    epiphany = {"start": "2025-01-06", "steps": 2, "step": "1 d"}
    assert rate(epiphany, weekend=0, holidays="DE-BY") == pytest.approx([0, 2])
    assert rate(epiphany, weekend=0, holidays="DE") == pytest.approx([1, 1])


def test_the_day_shape_follows_the_local_clock_in_summer_too():
    hourly = rate(YEAR, day_shape=[0] * 6 + [1] + [0] * 17)
    assert set(plant(YEAR).timeline.local[hourly > 0].hour) == {6}


def test_cold_days_need_more():
    days = {**WEEK, "steps": 2}
    temperature = {"values": [-10, 20], "unit": "°C"}
    cold, warm = rate(days, temperature=temperature)
    assert cold / warm == pytest.approx((1.0852 + 0.1544) / (1.0610 - 0.1419))
    assert rate(days, temperature=temperature, temperature_sensitivity="2 %/K") == pytest.approx([1.3, 0.7])


def test_temperature_acts_through_the_daily_mean():
    half_days = {**WEEK, "steps": 4, "step": "12 h"}
    assert rate(half_days, temperature={"values": [0, 20, 10, 10], "unit": "°C"}) == pytest.approx([1] * 4)


@pytest.mark.parametrize("step", ["10 min", "90 min", "7 h", "1 week"])
def test_any_step_holds_the_same_demand(step):
    minutes = {"10 min": 10, "90 min": 90, "7 h": 420, "1 week": 10080}[step]
    time = {"start": "2024-03-28 05:05", "timezone": "Europe/Vienna"}
    fine = rate({**time, "steps": 2016, "step": "5 min"}, **SHIFTS)
    coarse = rate({**time, "steps": 10080 // minutes, "step": step}, **SHIFTS)
    assert coarse == pytest.approx(fine.reshape(len(coarse), -1).mean(axis=1))


@pytest.mark.parametrize("target", [0, 0.05, 0.2, 0.3, 0.41, 0.9])
@pytest.mark.parametrize("seed", [0, 7])
def test_the_variation_is_met_from_flat_upwards(target, seed):
    hourly = rate(YEAR, variation=target, seed=seed, **SHIFTS)
    assert variation(hourly) == pytest.approx(target, abs=1e-9)
    assert hourly.min() >= 0
    assert hourly.sum() == pytest.approx(8760)


def test_the_seed_decides_the_days():
    first, again, other = (rate(variation=0.3, seed=seed) for seed in (1, 1, 2))
    assert first.tolist() == again.tolist() != other.tolist()


def test_total_and_variation_are_met_outside_shutdowns():
    stop = {"shutdowns": [{"from": "2024-01-02", "to": "2024-01-04"}]}
    assert rate(WEEK, stop, variation=0, weekend="50 %") == pytest.approx([1.4, 0, 0, 1.4, 1.4, 1.4, 1.4])
    assert variation(np.delete(rate(WEEK, stop, variation=0.3), [1, 2])) == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"variation": "300 %"}, r"variation cannot be used: .* reach 0 to \d+"),
        ({"annual": "5 m2"}, "needs an amount of hydrogen"),
        ({"annual": "10 MW"}, "needs an amount of hydrogen"),
        ({"seed": 3}, "no effect without variation"),
        ({"holidays": "AT"}, "no effect without weekend"),
        ({"holidays": "Atlantis", "weekend": 0}, "country's code"),
        ({"holidays": "DE-XX", "weekend": 0}, "not a part of DE"),
        ({"holidays": "02-30", "weekend": 0}, "nor a day"),
        ({"holidays": False, "weekend": 0}, '"NO"'),
        ({"temperature": "10 °C"}, "no effect as a constant"),
        ({"temperature_sensitivity": "1 %/K"}, "no effect without temperature"),
        ({"day_shape": [1] * 23}, "23 weights"),
        ({"day_shape": [0, 0]}, "above 0"),
        ({"demand": {"rate": "1 kg/h"}}, "cannot stand beside rate"),
        ({"demand": {"generator": None}}, "rate is missing"),
        ({"demand": {"shutdowns": [{"from": "2024-01-01", "to": "2024-02-01"}]}}, "never runs"),
    ],
)
def test_bad_keys_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        plant(**keys)
