"""From sunlight to a PV plant's output, through pvlib. Irradiance is in W/m2, angles are in degrees."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd
import pvlib
from scipy.optimize import minimize

from h2supply.profiles.sunlight import InPlane, Orientation, Sunlight
from h2supply.timeline import Array

# Huld's k1 to k6 for crystalline silicon, from table 5.1 of Lardaioli (2023).
HULD_COEFFICIENTS = (-0.017237, -0.040465, -0.004702, 0.000149, 0.000170, 0.000005)
# Faiman's heat loss of a free-standing module, as PVGIS sets it: in W/(m2 K), and that per m/s.
HEAT_LOSS, HEAT_LOSS_BY_WIND = 26.9, 6.2
LOWEST_SUN = 0.065  # the cosine of a zenith beyond which direct light cannot be told from the horizontal


@dataclass(frozen=True)
class Modules:
    """Without a temperature coefficient, Huld's and Faiman's models apply."""

    temperature_coefficient: float | None  # per K
    nominal_temperature: float  # °C, of the cell at 800 W/m2 in air of 20 °C
    reflection: bool
    albedo: float


@dataclass(frozen=True)
class Sky:
    """Sunlight with the sun's path."""

    light: Sunlight

    @cached_property
    def _sun(self) -> pd.DataFrame:
        light = self.light
        return pvlib.solarposition.get_solarposition(light.moments, light.latitude, light.longitude)

    @cached_property
    def zenith(self) -> Array:
        return self._sun["apparent_zenith"].to_numpy()

    @cached_property
    def azimuth(self) -> Array:
        return self._sun["azimuth"].to_numpy()

    @cached_property
    def _above_atmosphere(self) -> Array:
        return pvlib.irradiance.get_extra_radiation(self.light.moments).to_numpy()

    @cached_property
    def _components(self) -> tuple[Array, Array, Array]:
        """Direct normal, global horizontal and diffuse horizontal irradiance, from those that are known."""
        dni, ghi, dhi = self.light.dni, self.light.ghi, self.light.dhi
        cosine = np.cos(np.radians(self.zenith)).clip(0)
        if ghi is None:
            assert dni is not None and dhi is not None
            return dni, dni * cosine + dhi, dhi
        if dni is not None:
            return dni, ghi, (ghi - dni * cosine).clip(0) if dhi is None else dhi
        if dhi is None:
            dhi = pvlib.irradiance.erbs(ghi, self.zenith, self.light.moments.day_of_year.to_numpy())["dhi"]
        dni = ((ghi - dhi) / cosine.clip(LOWEST_SUN) * (cosine > LOWEST_SUN)).clip(0, self._above_atmosphere)
        return dni, ghi, ghi - dni * cosine

    def in_plane(self, orientation: Orientation, albedo: float) -> InPlane:
        """By Hay and Davies's model of the sky."""
        parts = pvlib.irradiance.get_total_irradiance(
            *orientation,
            self.zenith,
            self.azimuth,
            *self._components,
            dni_extra=self._above_atmosphere,
            albedo=albedo,
            model="haydavies",
        )
        split = (parts["poa_direct"], parts["poa_sky_diffuse"], parts["poa_ground_diffuse"])
        return InPlane(parts["poa_global"], orientation, split)

    def absorbed(self, plane: InPlane) -> Array:
        """What passes the glass, by Martin and Ruiz."""
        assert plane.split and plane.orientation
        direct, sky, ground = plane.split
        angle = pvlib.irradiance.aoi(*plane.orientation, self.zenith, self.azimuth)
        diffuse = pvlib.iam.martin_ruiz_diffuse(plane.orientation.tilt)
        # A pair in older versions of pvlib.
        of_sky, of_ground = (diffuse["sky"], diffuse["ground"]) if isinstance(diffuse, dict) else diffuse
        return direct * pvlib.iam.martin_ruiz(angle) + sky * of_sky + ground * of_ground

    @cached_property
    def night_share(self) -> float:
        """The share of the light that comes more than half an hour's sun path below the horizon."""
        light = np.nan_to_num(self.light.total)
        return float(light[self.zenith > 98].sum() / light.sum()) if light.any() else 0.0

    @cached_property
    def lag(self) -> float:
        """The hours by which the middle of the light comes after solar noon."""
        light = self.light
        hours = np.asarray((light.moments - light.moments.normalize()) / pd.Timedelta(hours=1))
        after_noon = hours - 12 + light.longitude / 15 + self._sun["equation_of_time"].to_numpy() / 60
        return float(np.angle(np.nansum(light.total * np.exp(1j * np.pi * after_noon / 12))) * 12 / np.pi)


@lru_cache(maxsize=8)
def sky_of(light: Sunlight) -> Sky:
    return Sky(light)


def output(sky: Sky, plane: InPlane, modules: Modules) -> Array:
    """Power as a share of peak power, before system losses; NaN where the weather has a gap."""
    light = sky.light
    absorbed = sky.absorbed(plane) if modules.reflection else plane.total
    if modules.temperature_coefficient is None:
        cell = pvlib.temperature.faiman(plane.total, light.air, light.wind, HEAT_LOSS, HEAT_LOSS_BY_WIND)
        power = pvlib.pvarray.huld(absorbed, cell, 1.0, k=HULD_COEFFICIENTS)
    else:
        cell = pvlib.temperature.ross(plane.total, light.air, modules.nominal_temperature)
        power = pvlib.pvsystem.pvwatts_dc(absorbed, cell, 1.0, modules.temperature_coefficient)
    return np.where(plane.total == 0, 0.0, power.clip(0))


@lru_cache(maxsize=64)
def fixed_plant(light: Sunlight, modules: Modules, orientation: Orientation | None) -> Array:
    """The output at an orientation; with None, in the plane that the light is given for."""
    sky = sky_of(light)
    plane = sky.in_plane(orientation, modules.albedo) if orientation else light.plane
    assert plane is not None
    power = output(sky, plane, modules)
    power.setflags(write=False)
    return power


@lru_cache(maxsize=64)
def best_orientation(
    light: Sunlight, modules: Modules, tilt: float | None, azimuth: float | None
) -> Orientation:
    """The angles that are None, chosen in whole degrees for the most output."""
    if tilt is not None and azimuth is not None:
        return Orientation(tilt, azimuth)
    sky, equator = sky_of(light), 180.0 if light.latitude >= 0 else 360.0
    free = np.array([tilt is None, azimuth is None])
    guess = np.array([10 + abs(light.latitude) / 2, equator])
    bounds = np.array([(0, 90), (equator - 180, equator + 180)])

    def oriented(angles: Array) -> Orientation:
        chosen = np.array([tilt, azimuth], dtype=float)
        chosen[free] = angles
        return Orientation(float(chosen[0]), float(chosen[1] % 360))

    def shortfall(angles: Array) -> float:
        return -float(np.nansum(output(sky, sky.in_plane(oriented(angles), modules.albedo), modules)))

    found = minimize(
        shortfall, guess[free], method="Nelder-Mead", bounds=bounds[free], options={"xatol": 0.1}
    )
    return oriented(found.x.round())
