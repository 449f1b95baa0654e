"""Write the synthetic example series beside this script: `python inputs/generate.py`.

Nothing here is measured. Seeded noise is shaped like weather and markets, then calibrated to the
figures that README.md lists. The script uses nothing of h2supply, so the examples stay as they
are when its models change.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.signal import lfilter
from scipy.special import expit, ndtr

HOURS = np.arange(8760)
DAY = HOURS / 24
MONTH = pd.date_range("2023", periods=len(HOURS), freq="h").month.to_numpy() - 1
WINTER = np.cos(2 * np.pi * (DAY - 15) / 365)  # 1 in mid-January, -1 in mid-July

# Hub-height speed in m/s and share of rated power, drawn like a 4 MW turbine with a 136 m rotor.
POWER_CURVE = {3: 0, 4: 0.055, 5: 0.12, 6: 0.215, 7: 0.345, 8: 0.515, 9: 0.71, 10: 0.88, 11: 0.97, 12: 1}
CUT_OUT = 27  # m/s


@dataclass(frozen=True)
class Place:
    seed: int
    latitude: float
    longitude: float
    full_load_hours: float  # of PV
    monthly_weights: tuple[float, ...]  # of PV output
    cloud_contrast: float  # low for the average over a country
    wind_speed: float = 6.0  # m/s, the mean at 100 m
    temperature: tuple[float, float] = (10, 10)  # °C: the mean, and the seasonal swing to either side


PV_PLACES = {
    "italy": Place(1, 42.5, 12.5, 1354, (68, 75, 112, 134, 152, 145, 159, 153, 118, 95, 67, 73), 0.7),
    "pv_trapani": Place(2, 45, 8, 1429, (79, 89, 131, 108, 121, 162, 157, 151, 136, 108, 95, 85), 5),
    "pv_lardaioli": Place(3, 37.5, 15.1, 1591, (98, 105, 135, 148, 158, 160, 172, 164, 140, 120, 98, 92), 2),
}
STOLTE_SITES = {
    "south1": Place(
        11, 40.1, -5.6, 1563, (18, 21, 27, 28, 31, 32, 35, 34, 29, 24, 18, 17), 2, 5.85, (15, 9.5)
    ),
    "east1": Place(12, 43, 23.4, 1320, (13, 15, 22, 26, 27, 29, 32, 31, 25, 20, 14, 12), 2, 5.19, (9, 11)),
    "east2": Place(13, 53.3, 21.2, 1106, (6, 10, 18, 26, 29, 29, 29, 27, 22, 14, 6, 4), 2, 6.44, (8, 11)),
    "north1": Place(14, 64.12, 24.5, 924, (1, 6, 17, 24, 28, 28, 27, 21, 14, 7, 2, 0.3), 2, 6.37, (3, 13)),
    "north2": Place(15, 53.9, -3, 965, (6, 10, 17, 23, 26, 25, 24, 21, 17, 12, 7, 5), 2, 8.70, (10, 6)),
}
MARKET = Place(21, 50, 11, 1000, (5, 9, 17, 24, 27, 28, 28, 25, 20, 13, 6, 4), 0.6)


class Noise:
    """Standard normal series with a memory. RandomState's stream is the same in every numpy version."""

    def __init__(self, seed: int) -> None:
        self.random = np.random.RandomState(seed)

    def lasting(self, hours: float) -> np.ndarray:
        white = self.random.standard_normal(2 * len(HOURS))
        # Filtering twice makes the series smooth from hour to hour; the first half is the run-in.
        for memory in (hours, hours / 8):
            white = lfilter([1], [1, -np.exp(-1 / memory)], white)
        return standardised(white[len(HOURS) :])


def standardised(values: np.ndarray) -> np.ndarray:
    return (values - values.mean()) / values.std()


def solar_hour(place: Place) -> np.ndarray:
    """The true solar time in the middle of each hour."""
    angle = 2 * np.pi * (DAY - 80) / 365
    equation_of_time = (9.87 * np.sin(2 * angle) - 7.53 * np.cos(angle) - 1.5 * np.sin(angle)) / 60
    return (HOURS + 0.5 + place.longitude / 15 + equation_of_time) % 24


def clear_sky(place: Place) -> tuple[np.ndarray, np.ndarray]:
    """The direct and the diffuse irradiance in kW/m2 on a plane tilted towards the south."""
    declination = np.radians(23.45) * np.sin(2 * np.pi * (DAY - 80) / 365)
    hour_angle = np.radians(15 * (solar_hour(place) - 12))

    def sun_on_level_ground(latitude: float) -> np.ndarray:
        north = np.radians(latitude)
        height = np.sin(north) * np.sin(declination) + np.cos(north) * np.cos(declination) * np.cos(
            hour_angle
        )
        return height.clip(0)

    height = sun_on_level_ground(place.latitude)
    tilt = 18 + 0.45 * place.latitude
    beam = 1.353 * 0.7 ** (np.maximum(height, 1e-3) ** -0.678)  # Meinel's attenuation with air mass
    return beam * sun_on_level_ground(place.latitude - tilt), 0.13 * np.sqrt(height)


def pv(place: Place, fair_weather: np.ndarray) -> np.ndarray:
    """Capacity factors, with each month's cloudiness set so that the month yields its share."""
    direct, diffuse = clear_sky(place)
    derating = 0.84 + 0.035 * WINTER  # cold modules yield more

    def output(clearness: float) -> np.ndarray:
        sunshine = expit(clearness + place.cloud_contrast * fair_weather)
        return derating * (
            direct * (0.02 + 0.98 * sunshine) + diffuse * (0.35 + 1.85 * sunshine - 1.2 * sunshine**2)
        )

    def in_month(month: int, total: float) -> np.ndarray:
        within = month == MONTH
        return within * output(brentq(lambda clearness: output(clearness)[within].sum() - total, -30, 30))

    totals = np.array(place.monthly_weights) * place.full_load_hours / sum(place.monthly_weights)
    return np.sum([in_month(month, total) for month, total in enumerate(totals)], axis=0)


def wind(place: Place, storminess: np.ndarray) -> np.ndarray:
    """Capacity factors from Weibull-distributed speeds, which are higher in winter and at night."""
    speed = (-np.log(ndtr(-storminess))) ** (1 / 2.3)
    speed *= 1 + 0.16 * WINTER + 0.04 * np.cos(2 * np.pi * solar_hour(place) / 24)
    speed *= place.wind_speed / speed.mean()
    return np.interp(speed, list(POWER_CURVE), list(POWER_CURVE.values())) * (speed < CUT_OUT)


def weather(place: Place) -> pd.DataFrame:
    """PV, wind and temperature. Windy days tend to be cloudy, and clear days swing more in temperature."""
    noise = Noise(place.seed)
    storminess = standardised(noise.lasting(30) + 0.35 * noise.lasting(3))
    fair_weather = standardised(noise.lasting(36) + 0.45 * noise.lasting(2) - 0.3 * storminess)
    mean, swing = place.temperature
    daily = (3.5 - 1.5 * WINTER) * 2 * expit(fair_weather) * np.cos(2 * np.pi * (solar_hour(place) - 15) / 24)
    temperature = mean - swing * WINTER + daily + (3 + 0.7 * WINTER) * noise.lasting(90)
    return pd.DataFrame(
        {
            "pv (share)": pv(place, fair_weather).round(4),
            "wind (share)": wind(place, storminess).round(3),
            "temperature (degC)": temperature.round(1),
        }
    )


def residual_load(year: int, solar_share: float) -> np.ndarray:
    """What a central European market's thermal plants must supply, in standard deviations."""
    clock = stamps(year).tz_convert("Europe/Vienna")
    hour = clock.hour.to_numpy()
    day_shape = sum(
        height * np.exp(-(((hour - peak) / width) ** 2))
        for peak, width, height in ((8, 2.2, 0.2), (13, 4, 0.16), (19, 2.8, 0.28))
    )
    weekday = np.array([1, 1, 1, 1, 0.98, 0.87, 0.8])[clock.day_of_week]
    supply = weather(MARKET)
    wind_fleet = supply["wind (share)"].rolling(9, center=True, min_periods=1).mean()
    load = (0.8 + day_shape + 0.04 * WINTER) * weekday
    return standardised((load - solar_share * supply["pv (share)"] - 0.45 * wind_fleet).to_numpy())


def ordinary_prices() -> pd.DataFrame:
    noise, load = Noise(31), residual_load(2023, solar_share=0.75)
    fuel = 1 + 0.1 * noise.lasting(700)
    merit_order = np.interp(load, [-4, -2.6, -1.9, -1, 0, 1, 1.7, 3], [-70, -8, 0, 50, 88, 115, 150, 330])
    price = merit_order * fuel + 5 * noise.lasting(2)
    emissions = 90 + 520 * expit(0.95 * load + 0.15 * noise.lasting(48))
    return pd.DataFrame(
        {"price (EUR/MWh)": (price * 85 / price.mean()).round(2), "emissions (g/kWh)": emissions.round()}
    )


def wechner_prices() -> pd.DataFrame:
    """The level and the last quarter's surcharge are fitted to the two known figures of Wechner's profile."""
    load = residual_load(2030, solar_share=0.9) + 0.3 * Noise(32).lasting(2)
    shape = np.interp(load, [-4, -2, -1, 0, 0.6, 1.5, 4], [0, 8, 50, 115, 160, 250, 420])
    # The dear season ends just soon enough for the published tank of his scenario 5.2 to bridge it.
    scarcity = np.interp(DAY, [266, 275, 320, 358, 363], [0, 0.85, 1.1, 1, 0]) * (1 + 0.15 * np.tanh(load))
    burning = (HOURS < 24) | (HOURS >= 24 + 1415)

    def prices(surcharge: float) -> np.ndarray:
        unscaled = shape + surcharge * scarcity
        return unscaled * 149 / np.sort(unscaled)[5000]

    fitted = brentq(lambda surcharge: prices(surcharge)[burning].mean() - 190.057, 0, 1000)
    return pd.DataFrame({"price (EUR/MWh)": prices(fitted).round(2)})


def stamps(year: int) -> pd.DatetimeIndex:
    return pd.date_range(str(year), periods=len(HOURS), freq="h", tz="UTC", name="time")


def tables() -> Iterator[tuple[str, str, pd.DataFrame]]:
    """Each file's name, what it holds, and its table."""
    yield "prices", "day-ahead prices and grid emissions", ordinary_prices().set_index(stamps(2023))
    yield "prices_wechner", "prices calibrated to Wechner (2024)", wechner_prices().set_index(stamps(2030))
    for name, place in PV_PLACES.items():
        yield name, "PV capacity factors", weather(place).iloc[:, :1].set_index(stamps(2023))
    for name, place in STOLTE_SITES.items():
        yield f"site_{name}", "capacity factors and air temperature", weather(place).set_index(stamps(2023))


def write(folder: Path) -> None:
    for name, content, table in tables():
        rows = (table + 0.0).to_csv(date_format="%Y-%m-%dT%H:%MZ", float_format="%g", lineterminator="\n")
        text = f"# synthetic {content}: written by generate.py and not measured\n{rows}"
        (folder / f"synthetic_{name}.csv").write_bytes(text.encode("utf-8"))


if __name__ == "__main__":
    write(Path(__file__).parent)
