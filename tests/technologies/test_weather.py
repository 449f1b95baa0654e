"""PV and wind from weather files, and their land."""

import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest

from h2supply.economics import Item
from h2supply.errors import InputError
from h2supply.profiles import pv as pv_model
from h2supply.scenario.document import Document
from h2supply.scenario.validation import validate

NOON = {"start": "2023-06-21 11:00", "steps": 2}
YEAR = {"year": 2023}
PLACE = {"latitude": 45, "longitude": 0}
FLAT = {**PLACE, "tilt": 0, "azimuth": 180}
CURVE = {"3 m/s": 0, "13 m/s": "4 MW", "25 m/s": "4000 kW"}
PVGIS_HEAD = "Latitude (decimal degrees): 45.000\nLongitude (decimal degrees): 0.000\nElevation (m): 250\n"
PVGIS_FOOT = "\nT2m: 2-m air temperature (degree Celsius)\n\nPVGIS (c) European Union, 2001-2025\n"


def assembled(component, time=NOON):
    finance = {"discount_rate": 0, "lifetime": "20 a"}
    data = {"time": time, "finance": finance, "components": {"park": component}}
    return validate(Document(data, Path("site.yaml")))[1]


@pytest.fixture
def build(tmp_path):
    def built(kind, text, time=NOON, component=None, name="csv", **weather):
        file = tmp_path / f"{len(list(tmp_path.iterdir()))}.{name}"
        file.write_text(text, encoding="utf-8")
        return assembled({"type": kind, "weather": {"file": str(file), **weather}, **(component or {})}, time)

    return built


def output(plant):
    return plant.parts[0].availability


def notes(plant):
    return "\n".join(plant.notes)


def rows(header, *values, start="2023-06-21 11:00", step="h"):
    stamps = pd.date_range(start, periods=len(values), freq=step)
    return "\n".join(
        [f"time,{header}", *(f"{t:%Y-%m-%dT%H:%MZ},{v}" for t, v in zip(stamps, values, strict=True))]
    )


@cache
def clear_year(latitude=45, longitude=0, minutes=30):
    """Cloudless irradiance, as it is so many minutes into each hour."""
    stamps = pd.date_range("2023", periods=8760, freq="h", tz="UTC", name="time")
    site = pvlib.location.Location(latitude, longitude, altitude=0)
    sky = site.get_clearsky(stamps + pd.Timedelta(minutes=minutes), linke_turbidity=4)
    return sky.set_index(stamps).round(1).assign(temperature=15)


def as_csv(table):
    return table.to_csv(date_format="%Y-%m-%dT%H:%MZ", lineterminator="\n")


BRIGHT = rows("GHI (W/m2),temperature (°C),wind_speed_2m (m/s)", "800,20,3", "400,-7,3")


def test_the_default_is_trapanis_model(build):
    # Cells at 20 + 24 and -7 + 12 °C. With the air's temperature in their place, the first would be 0.698.
    expected = [0.86 * 0.8 * (1 - 0.003 * 19), 0.86 * 0.4 * (1 + 0.003 * 20)]
    assert output(build("pv", BRIGHT, **FLAT)) == pytest.approx(expected)


def test_huld_and_faiman(build):
    # The thesis's extra temperature factor in the k2 term would take 2 % off.
    heat, dim = 20 + 800 / (26.9 + 6.2 * 3) - 25, np.log(0.8)
    relative = 1 - 0.017237 * dim - 0.040465 * dim**2 + 5e-6 * heat**2
    relative += heat * (-0.004702 + 0.000149 * dim + 0.00017 * dim**2)
    plant = build("pv", BRIGHT, **FLAT, model="Huld-Faiman", reflection=False, losses=0)
    assert output(plant)[0] == pytest.approx(0.8 * relative)


def test_ageing_is_the_mean_over_the_components_own_life(build):
    new = output(build("pv", BRIGHT, **FLAT))
    assert output(build("pv", BRIGHT, **FLAT, ageing="0.5 %/a")) == pytest.approx(0.95 * new)
    longer = build("pv", BRIGHT, component={"lifetime": "30 a"}, **FLAT, ageing="0.5 %/a")
    assert output(longer) == pytest.approx(0.925 * new)


@pytest.mark.parametrize(("unit", "energy"), [("Wh/m²", 200), ("J/cm2", 72)])
def test_energy_per_interval_becomes_irradiance(build, unit, energy):
    quarters = rows(f"GHI ({unit}),temperature (°C)", *[f"{energy},20"] * 8, step="15min")
    assert output(build("pv", quarters, **FLAT)) == pytest.approx([0.86 * 0.8 * 0.943] * 2)


def test_reflection_takes_a_few_percent(build):
    year, south = as_csv(clear_year()), {**PLACE, "tilt": 35, "azimuth": 180}
    bare, glazed = (output(build("pv", year, YEAR, **south, reflection=on)).sum() for on in (False, True))
    assert 0.96 < glazed / bare < 0.98


@pytest.mark.parametrize("known", [["ghi"], ["ghi", "dhi"], ["ghi", "dni"], ["dni", "dhi"]])
def test_any_sufficient_irradiance_gives_about_the_same(build, known):
    june, south = clear_year().loc["2023-06-21"], {**PLACE, "tilt": 35, "azimuth": 150}
    day = {"start": "2023-06-21", "steps": 24}
    full = output(build("pv", as_csv(june), day, **south))
    assert output(build("pv", as_csv(june[[*known, "temperature"]]), day, **south)) == pytest.approx(
        full, abs=0.04
    )


def test_east_is_90_degrees(build):
    day = {"start": "2023-06-21", "steps": 24}
    east = output(build("pv", as_csv(clear_year().loc["2023-06-21"]), day, **PLACE, tilt=60, azimuth=90))
    assert east[:12].sum() > 3 * east[12:].sum()


@pytest.mark.parametrize(("latitude", "azimuth"), [(45, 180), (-30, 0)])
def test_the_best_orientation_faces_the_equator_and_beats_its_neighbours(build, latitude, azimuth):
    year, place = as_csv(clear_year(latitude)), {"latitude": latitude, "longitude": 0}
    best = build("pv", year, YEAR, **place)
    tilt = best.design["park"]["tilt"]
    assert best.design["park"]["azimuth"] == azimuth
    assert f"tilt is not given, so it is {tilt:g}°" in notes(best)
    for other in (tilt - 3, tilt + 3):
        assert (
            output(build("pv", year, YEAR, **place, tilt=other, azimuth=azimuth)).sum() < output(best).sum()
        )


def test_a_pvgis_typical_year_has_its_sun_at_the_stated_offset(build):
    # Its light is that of 6 minutes past. With the sun of half past, the best azimuth would not be south.
    table = clear_year(minutes=6).rename(
        columns={"ghi": "G(h)", "dni": "Gb(n)", "dhi": "Gd(h)", "temperature": "T2m"}
    )
    table.index = pd.Index([f"{2005 + t.month}{t:%m%d:%H%M}" for t in table.index], name="time(UTC)")
    months = "".join(f"{month},{2005 + month}\n" for month in range(1, 13))
    text = f"{PVGIS_HEAD}Irradiance Time Offset (h): 0.1\nmonth,year\n{months}{as_csv(table)}{PVGIS_FOOT}"
    plant = build("pv", text, {"year": 2024, "timezone": "Europe/Rome"})
    assert plant.design["park"]["azimuth"] == pytest.approx(180, abs=1)
    assert len(output(plant)) == 8784


def pvgis_hourly(slope):
    values = "".join(f"20230621:{hour}10,600,190,10,68,20,1,0\n" for hour in (11, 12))
    plane = f"Slope: {slope} deg. \nAzimuth: -10 deg. \n"
    return f"{PVGIS_HEAD}{plane}time,Gb(i),Gd(i),Gr(i),H_sun,T2m,WS10m,Int\n{values}{PVGIS_FOOT}"


def test_pvgis_light_in_a_plane_is_not_tilted_again(build):
    plant = build("pv", pvgis_hourly(30))
    assert output(plant) == pytest.approx([0.86 * 0.8 * 0.943] * 2)
    assert plant.design["park"] == {"tilt": 30, "azimuth": 170}
    with pytest.raises(InputError, match=r"tilt has no effect: .* at tilt 30 and azimuth 170"):
        build("pv", pvgis_hourly(30), tilt=40)


def test_pvgis_light_on_the_horizontal_can_be_tilted(build):
    flat, upright = (output(build("pv", pvgis_hourly(0), tilt=tilt, azimuth=180)) for tilt in (0, 90))
    assert flat == pytest.approx([0.86 * 0.8 * 0.943] * 2)
    assert (upright < 0.7 * flat).all()


def epw(missing=()):
    """At 75° W, five hours behind UTC. Hour 13 is from noon to one, and only it is bright."""
    head = [
        "LOCATION,Town,-,USA,TMY,0,40.0,-75.0,-5.0,10.0",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
    ]
    head += ["GROUND TEMPERATURES,0", "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0", "COMMENTS 1,", "COMMENTS 2,"]
    lines = [*head, "DATA PERIODS,1,1,Data,Sunday,1/1,12/31"]
    for row, t in enumerate(pd.date_range("2023", periods=8760, freq="h")):
        light = 9999 if row in missing else 800 * (t.hour == 12)
        values = f"20,5,50,101000,0,0,300,{light},0,{light},0,0,0,0,180,8" + ",0" * 13
        lines.append(f"{1990 + t.month},{t.month},{t.day},{t.hour + 1},60,?,{values}")
    return "\n".join(lines)


def test_an_epw_file_is_on_local_standard_time_and_marks_the_hours_end(build):
    plant = build("pv", epw(), {"start": "2023-06-21", "steps": 24}, name="epw", tilt=0, azimuth=180)
    assert output(plant) == pytest.approx(np.eye(24)[17] * 0.86 * 0.8 * 0.943)


def test_an_epw_file_of_pvgis_is_in_utc_whatever_it_states(build):
    text = epw().replace("Town,-,USA,TMY,0,40.0,-75.0,-5.0", "unknown,-,unknown,ECMWF/ERA,unknown,45,0,1")
    plant = build("pv", text, {"start": "2023-06-21", "steps": 24}, name="epw", tilt=0, azimuth=180)
    assert output(plant).argmax() == 12


def test_an_epw_file_gives_wind_at_10_m(build):
    plant = build("wind", epw(), name="epw", power_curve=CURVE, hub_height="160 m", shear=0.25)
    assert plant.design["park"]["mean_wind_speed"] == pytest.approx(16)


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        ("", {}, "starts with its LOCATION"),
        (epw()[:1000], {}, r"line \d+: This is not a row"),
        (epw()[:1000].rpartition("\n")[0].replace("1,1,2,60", "1,1,1,30"), {}, "one row for each hour"),
        (epw()[:1000], {"stamps": "end"}, "no effect on an EPW file"),
    ],
    ids=["empty", "cut off", "half hours", "idle key"],
)
def test_a_broken_epw_file_is_refused(build, text, keys, message):
    with pytest.raises(InputError, match=message):
        build("pv", text, name="epw", **keys)


@pytest.mark.parametrize(("unit", "speed"), [("knots", 15.551), ("mph", 17.895), ("km/h", 28.8)])
def test_wind_in_other_units(build, unit, speed):
    plant = build("wind", rows(f"wind speed ({unit})", speed, speed), power_curve=CURVE)
    assert output(plant) == pytest.approx([0.5, 0.5], abs=1e-4)


def test_an_epw_files_missing_values_are_gaps(build):
    with pytest.raises(InputError, match="missing for 1 h"):
        build("pv", epw(missing=[12]), YEAR, name="epw", tilt=0, azimuth=180)


def test_a_gap_needs_fill(build):
    gap = rows("GHI (W/m2),temperature (°C)", "800,20", ",20", "800,20")
    with pytest.raises(InputError, match="set fill"):
        build("pv", gap, **FLAT)
    assert output(build("pv", gap, **FLAT, fill="zero")) == pytest.approx([0.86 * 0.8 * 0.943, 0])


def test_light_at_the_wrong_time_is_noted_or_refused(build):
    march, week = as_csv(clear_year().loc["2023-03"]), {"start": "2023-03-01", "steps": 168}
    assert "solar noon" not in notes(build("pv", march, week, **FLAT))
    assert "centres 1.0 h after solar noon" in notes(build("pv", march, week, **{**FLAT, "longitude": 15}))
    with pytest.raises(InputError, match="comes at night"):
        build("pv", march, week, **{**FLAT, "longitude": -75})


def test_assumptions_are_noted(build):
    told = notes(
        build(
            "pv", rows("Sonne", 800, 400), **PLACE, tilt=30, azimuth=0, columns={"global_horizontal": "Sonne"}
        )
    )
    for assumption in ("in W/m2", "Erbs", "15 °C", "losses: 14 %", "faces away from the midday sun"):
        assert assumption in told


def test_a_sweep_reuses_the_output_until_the_file_changes(tmp_path):
    file = tmp_path / "sun.csv"
    file.write_text(BRIGHT, encoding="utf-8")
    park = {"type": "pv", "weather": {"file": str(file), **FLAT}}
    first, computed = output(assembled(park)), pv_model.fixed_plant.cache_info().misses
    assembled({**park, "capex": "700 EUR/kW"})
    assert pv_model.fixed_plant.cache_info().misses == computed
    file.write_text(BRIGHT.replace("800", "80"), encoding="utf-8")
    assert output(assembled(park))[0] < first[0] / 5


def test_pvlib_is_not_loaded_without_weather():
    code = "import sys, h2supply.scenario.validation; sys.exit('pvlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (BRIGHT, {"longitude": 0}, "latitude is missing"),
        (BRIGHT, {**PLACE, "tilt": 95}, "at most 90"),
        (BRIGHT, {**PLACE, "azimuth": -5}, "at least 0"),
        (BRIGHT, {**FLAT, "temperature_coefficient": "0.3 %/K"}, "at most 0"),
        (BRIGHT, {**FLAT, "model": "huld", "temperature_coefficient": "-0.4 %/K"}, "no effect"),
        (BRIGHT, {**FLAT, "columns": {"wind_speed": "wind"}}, "only model: huld-faiman"),
        (BRIGHT, {**FLAT, "ageing": "8 %/a"}, "leaves no output"),
        (BRIGHT, {**FLAT, "component": {"profile": 0.2}}, "cannot stand beside profile"),
        (pvgis_hourly(30), {"latitude": 50}, "weather is for 45"),
        (pvgis_hourly(30), {"albedo": "60 %"}, "albedo has no effect"),
        (rows("poa_global (W/m2)", 800, 400), {**PLACE, "reflection": True}, "needs the direct and"),
        (rows("pv", 0.5, 0.5), FLAT, "give it as profile"),
        (rows("GHI (W/m2)", 800, -999), FLAT, "cannot be global horizontal"),
        (rows("GHI", *[0.8] * 48), FLAT, "in kW/m2"),
        (rows("GHI (W/m2),temperature", "800,293", "400,293"), FLAT, "cannot be an air temperature"),
        (rows("GHI (W/m2)", 200, 200, step="D"), FLAT, "more than an hour"),
        ("GHI (W/m2)\n800\n400", FLAT, "No time stamps"),
    ],
)
def test_bad_pv_weather_is_refused(build, text, keys, message):
    with pytest.raises(InputError, match=message):
        build("pv", text, **keys)


def test_wind_is_raised_to_the_hub_and_follows_its_curve(build):
    # Speeds double from 10 to 160 m. Without shear the second would be 0.09; without a cut-out the last 0.9.
    speeds = rows("wind_speed_10m (m/s)", 1, 4, 10, 13)
    keys = {"hub_height": "160 m", "shear": 0.25, "power_curve": CURVE, "losses": "10 %"}
    assert output(build("wind", speeds, {**NOON, "steps": 4}, **keys)) == pytest.approx([0, 0.45, 0.9, 0])


def test_wind_is_averaged_after_the_curve(build):
    # The mean speed of 8 m/s would give 0.75.
    speeds = rows("wind speed (km/h)", 0, 57.6, 0, 0, step="30min")
    shares = {"3 m/s": 0, "13 m/s": "100 %", "25 m/s": 1, "9 m/s": 0.9}
    assert output(build("wind", speeds, power_curve=shares)) == pytest.approx([0.5, 0])
    assert output(build("wind", rows("ws (m/s)", 9, 6), power_curve=shares)) == pytest.approx([0.9, 0.45])


def test_a_named_turbine_and_speeds_without_stamps(build):
    plant = build("wind", "wind speed\n15\n-0.06", turbine="v126/3450")
    assert output(plant) == pytest.approx([1, 0])
    for assumption in ("in m/s", "to be at the hub", "losses is not given", "no time stamps"):
        assert assumption in notes(plant)


def test_a_curve_that_ends_early_is_noted(build):
    plant = build("wind", rows("ws (m/s)", 8, 15), power_curve={"3 m/s": 0, "13 m/s": 1})
    assert "ends at 13 m/s, so there is no output in the 50.0%" in notes(plant)


@pytest.mark.parametrize(
    ("header", "keys", "message"),
    [
        ("ws", {}, "turbine is missing"),
        ("ws", {"turbine": "V126/3540"}, 'Did you mean "V126/3450"'),
        ("ws", {"turbine": "V126/3450", "power_curve": CURVE}, "cannot stand beside"),
        ("ws", {"power_curve": {"3": 0, "13": 1}}, "needs a wind speed"),
        ("ws", {"power_curve": {"3 m/s": "5 %", "13 m/s": "4 MW"}}, "throughout as power or as shares"),
        ("ws", {"power_curve": CURVE, "shear": 0.2}, "no effect without hub_height"),
        ("ws", {"power_curve": CURVE, "hub_height": "100 m"}, "height is missing"),
        ("WS10m", {"power_curve": CURVE}, "hub_height is missing"),
        ("WS10m", {"power_curve": CURVE, "hub_height": "100 m", "height": "50 m"}, "are for 10 m"),
        ("wind (share)", {"power_curve": CURVE}, "give it as profile"),
    ],
)
def test_bad_wind_weather_is_refused(build, header, keys, message):
    with pytest.raises(InputError, match=message):
        build("wind", rows(header, 8, 9), **keys)


def on_land(size=None, **land):
    costs = {"capex": "800 EUR/kW", "opex": "2 %", "replacement": {"every": "10 a", "cost": "10 %"}}
    return assembled({"type": "pv", "profile": 0.2, "size": size, "land": land, **costs})


def test_land_is_capex_that_bears_no_opex_or_replacement():
    # Inside the plant's capex, its 31.50 EUR would cost 2.36 a year.
    plant = on_land("2 kW", use="10.5 m2/kW", price="3 EUR/m2")
    assert plant.sizes["park"].annual_cost(0)(1) == pytest.approx(880 / 20 + 16 + 31.5 / 20)
    assert plant.design["park"] == {"land_use": 10.5}


def test_land_may_be_rented():
    rent = on_land(use="1 ha/MW", price="2000 EUR/ha/a").sizes["park"].costs[-1]
    assert (rent.opex(1), rent.opex_item, bool(rent.capex)) == (pytest.approx(2), Item.OPEX, False)


def test_the_area_limits_the_size():
    land = {"use": "10 m2/kW", "max_area": "1 ha"}
    assert on_land(**land).sizes["park"].maximum == pytest.approx(1000)
    assert on_land({"step": "300 kW"}, **land).sizes["park"].maximum == pytest.approx(900)
    with pytest.raises(InputError, match="holds 1000 kW, but size asks for 2000 kW"):
        on_land("2 MW", **land)
    with pytest.raises(InputError, match=r"land\.use is missing"):
        on_land(price="3 EUR/m2")


def test_rows_without_shade_take_lardaiolis_area(build):
    # His sun stands 26.74° high, which at solar noon in midwinter it does at 39.82° N.
    keys = {"latitude": 39.82, "longitude": 0, "tilt": 34, "azimuth": 180}
    plant = build("pv", BRIGHT, component={"land": {"price": "3 EUR/m2"}}, **keys)
    assert plant.design["park"]["land_use"] == pytest.approx(10.5, abs=0.05)
