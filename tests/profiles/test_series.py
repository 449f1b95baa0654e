"""Series as a scenario's keys get them: in the key's unit and on the timeline."""

import numpy as np
import pandas as pd
import pytest

from h2supply.errors import InputError
from h2supply.keys.series import Varies
from h2supply.timeline import Timeline
from h2supply.units import HYDROGEN

MEASURES = {
    "EUR/MWh": Varies("EUR/kWh", "money per energy", "90 EUR/MWh", low=-np.inf),
    "share": Varies("share", "a share of size", "25 %", high=1.2),
    "kW": Varies("kW", "a power", "20 MW"),
    "kg/h": Varies("kg/h", "a flow of hydrogen", "200 kg/h", HYDROGEN),
}
VIENNA = "Europe/Vienna"


def horizon(steps, step=1.0, start="2023-01-01", zone="UTC"):
    return Timeline(pd.Timestamp(start, tz=zone).tz_convert("UTC"), steps, step, zone)


def resolve(given, timeline, target="EUR/MWh"):
    varying = MEASURES[target].read_varying(given, {"currency": "EUR"})
    values, notes = varying.resolve(timeline, target, MEASURES[target].substance)
    return values, " ".join(notes)


@pytest.fixture
def file(tmp_path):
    def write(values, header="price (EUR/MWh)", start="2023-01-01", every="1h", **keys):
        frame = pd.DataFrame({header: values})
        if start:
            frame.insert(0, "time (UTC)", pd.date_range(start, periods=len(frame), freq=every))
        path = tmp_path / f"series{len(list(tmp_path.iterdir()))}.csv"
        frame.to_csv(path, index=False)
        return {"file": str(path), **keys}

    return write


def test_quarters_are_averaged_and_hours_are_held(file):
    values, notes = resolve(file([4, 4, 8, 8], "ct/kWh", every="15min"), horizon(1))
    assert values == pytest.approx([60])  # 40 if sampled, 6 if cents were missed
    assert "15 min are averaged" in notes
    assert resolve(file([40, 60]), horizon(4, 0.5))[0] == pytest.approx([40, 40, 60, 60])
    assert resolve(file([30, 60, 90]), horizon(2, 1.5))[0] == pytest.approx([40, 80])


@pytest.mark.parametrize(
    ("header", "target", "rate"),
    [
        ("kWh", "kW", 100),
        ("kW", "kW", 25),
        ("kg", "kg/h", 100),
        ("kg/h", "kg/h", 25),
        ("kWh", "kg/h", 100 / 33.33),
    ],
)
def test_amounts_per_interval_become_rates(file, header, target, rate):
    assert resolve(file([25] * 4, f"use [{header}]", every="15min"), horizon(1), target)[0] == pytest.approx(
        [rate]
    )


@pytest.mark.parametrize(
    ("header", "value", "keys"),
    [
        ("pv", 0.25, {}),
        ("pv (%)", 25, {}),
        ("pv", 25, {"unit": "%"}),
        ("pv [W]", 5000, {"capacity": "20 kW"}),
        ("pv [kWh]", 2.5, {"capacity": "20 kWp"}),
        ("pv 20 kWp [W]", 5000, {}),
        ("pv [kWh/kWp]", 0.125, {}),
        ("pv [W/kWp]", 250, {}),
    ],
)
def test_capacity_factors(file, header, value, keys):
    given = file([value, value], header, every="30min", **keys)
    assert resolve(given, horizon(1), "share")[0] == pytest.approx([0.25])


@pytest.mark.parametrize(
    ("header", "keys", "target", "words"),
    [
        ("pv", {}, "share", 'has 45 at 2023-01-01 00:00.*at most 120 %.*unit: "%"'),
        ("pv [kW]", {}, "share", "Set capacity"),
        ("price", {}, "EUR/MWh", "states no unit.*with unit"),
        ("price [ct/kWh]", {"unit": "EUR/MWh"}, "EUR/MWh", "in ct/kWh, but unit says EUR/MWh"),
        ("price [GBP/MWh]", {}, "EUR/MWh", "the scenario is in EUR"),
        ("price [GBP/MWh]", {"unit": "EUR/MWh"}, "EUR/MWh", "in GBP/MWh, but"),
        ("price [p/kWh]", {}, "EUR/MWh", "not a known unit"),
        ("use [kW]", {}, "EUR/MWh", "money per energy"),
        ("use [kWh]", {"unit": "kW"}, "kW", "in kWh, but"),
        ("use [kW]", {"scale": -1}, "kW", "at least 0"),
        ("use [kW]", {"capacity": "1 kW"}, "kW", "Remove it"),
        ("use [kW]", {"repeat": True}, "kW", "Remove repeat"),
        ("use [kW]", {"step": "2 h"}, "kW", "Remove step"),
        ("use [kW]", {"sheet": "Data"}, "kW", "Remove sheet"),
        ("use [kW]", {"year": 2020}, "kW", "Set year to 2023"),
    ],
)
def test_what_does_not_fit_is_refused(file, header, keys, target, words):
    with pytest.raises(InputError, match=f"series0.csv.*{words}"):
        resolve(file([45, 45], header, **keys), horizon(2), target)


def test_the_only_column_whose_unit_fits_is_used(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("time,load (MW),price (EUR/MWh)\n2023-01-01 00:00,900,40\n")
    values, notes = resolve({"file": str(path)}, horizon(1))
    assert values == pytest.approx([40])
    assert "no other has a unit that fits" in notes


@pytest.mark.parametrize(
    ("fill", "filled"),
    [("interpolate", [20, 30]), ("previous", [10, 10]), ("mean", [25, 25]), ("zero", [0, 0]), (0, [0, 0])],
)
def test_fill(file, fill, filled):
    values, notes = resolve(file([10, None, None, 40], fill=fill), horizon(4))
    assert values == pytest.approx([10, *filled, 40])
    assert "missing for 2 h (2023-01-01 01:00 to 2023-01-01 03:00" in notes


def test_fill_from_the_day_before_or_else_after(file):
    values = [None, *range(1, 30), None, *range(31, 48)]
    assert resolve(file(values, fill="previous day"), horizon(48))[0][[0, 30]] == pytest.approx([24, 6])


def test_a_gap_is_refused_with_its_dates_only_if_the_horizon_needs_it(file):
    given = file([10, 20, None, 40])
    assert resolve(given, horizon(2))[0] == pytest.approx([10, 20])
    with pytest.raises(InputError, match=r"02:00 to 2023-01-01 03:00, 2023-01-01 04:00 to .* 06:00.*fill"):
        resolve(given, horizon(6))


def days(year):
    """Each day's value is its date, as in 228 for 28 February."""
    index = pd.date_range(f"{year}-01-01", f"{year}-12-31")
    return list(index.month * 100 + index.day)


def test_another_year_keeps_its_calendar_days(file):
    values, notes = resolve(file(days(2023), every="1D"), Timeline.of_year(2024, 24))
    assert values[58:61] == pytest.approx([228, 228, 301])
    assert "2023 are laid on" in notes and "copied from the 28th" in notes
    values, notes = resolve(file(days(2024), start="2024-01-01", every="1D"), Timeline.of_year(2023, 24))
    assert values == pytest.approx(days(2023))
    assert "29 February is dropped" in notes


def test_one_year_serves_a_horizon_across_new_year(file):
    assert resolve(file(days(2023), every="1D"), horizon(2, 24, "2030-12-31"))[0] == pytest.approx(
        [1231, 101]
    )


def test_several_years_need_year_unless_one_is_the_scenarios(file):
    given = file([1] * 365 + [2] * 365, start="2021-01-01", every="1D")
    assert resolve(given, Timeline.of_year(2022))[0].mean() == pytest.approx(2)
    assert resolve(given | {"year": 2021}, Timeline.of_year(2022))[0].mean() == pytest.approx(1)
    with pytest.raises(InputError, match="Set year to 2021 or 2022"):
        resolve(given, Timeline.of_year(2030))


@pytest.mark.parametrize(("zone", "shift"), [(VIENNA, 1), ("America/New_York", -5)])
def test_a_utc_year_wraps_round(file, zone, shift):
    values, notes = resolve(file(range(8760)), Timeline.of_year(2023, 1, zone))
    np.testing.assert_allclose(values, np.roll(range(8760), shift))
    assert "wraps round" in notes


def test_a_year_that_lacks_its_first_hour_does_not_wrap(file):
    with pytest.raises(InputError, match="missing for 1 h"):
        resolve(file(range(8759), start="2023-01-01 01:00"), Timeline.of_year(2023))


def test_values_without_dates(file):
    assert resolve(file([1, 2], start=None), horizon(2, 0.25))[0] == pytest.approx([1, 2])
    assert resolve(file([1, 2, 3], start=None, year=2023), horizon(1, 1, "2023-01-01 02:00"))[
        0
    ] == pytest.approx([3])
    with pytest.raises(InputError, match=r"8 values .* 2 steps.*step: 15 min"):
        resolve(file(range(8), start=None), horizon(2))  # its first two would be a wrong answer
    assert resolve(file(range(8), start=None, step="15 min"), horizon(2))[0] == pytest.approx([1.5, 5.5])


def written(values, **keys):
    return {"values": list(values), "unit": "EUR/MWh", **keys}


def test_written_values_last_a_step_unless_they_repeat_or_have_their_own():
    assert resolve(written([1, 2]), horizon(2, 0.5))[0] == pytest.approx([1, 2])
    assert resolve(written([1, 2], step="1 h"), horizon(4, 0.5))[0] == pytest.approx([1, 1, 2, 2])
    assert resolve(written([1, 2], repeat=True), horizon(5, 0.5))[0] == pytest.approx([1, 1, 2, 2, 1])
    with pytest.raises(InputError, match="repeat: true"):
        resolve(written([1, 2]), horizon(3))


def test_a_daily_pattern_follows_the_local_clock():
    year = Timeline.of_year(2024, 1, VIENNA)
    np.testing.assert_allclose(resolve(written(range(24), repeat=True), year)[0], year.local.hour)
    morning = horizon(2, 1, "2024-07-01 06:00", VIENNA)
    assert resolve(written(range(24), repeat=True), morning)[0] == pytest.approx([6, 7])


def test_a_common_year_of_values_fills_a_leap_year():
    values, notes = resolve(written(days(2023), step="1 d"), Timeline.of_year(2024, 24))
    assert values[58:61] == pytest.approx([228, 228, 301])
    assert "copied from the 28th" in notes


@pytest.mark.parametrize("seed", range(8))
def test_resampling_keeps_energy(file, seed):
    random = np.random.default_rng(seed)
    minutes, step = random.choice([5, 15, 60, 120]), random.choice([0.25, 0.75, 1, 3, 24])
    energy = random.uniform(0, 100, 48 * 60 // minutes)
    power, _ = resolve(file(energy, "kWh", every=f"{minutes}min"), horizon(int(48 / step), step), "kW")
    assert power.sum() * step == pytest.approx(energy.sum())
