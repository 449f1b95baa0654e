"""The keys that turn a weather file into PV output."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BeforeValidator, model_validator

from h2supply.errors import InputError
from h2supply.keys.measure import Measure, Share, Text
from h2supply.keys.section import KeyFault, Section, key
from h2supply.profiles.hints import Facts
from h2supply.profiles.sunlight import LIGHT_AIR, MILD_AIR, Headers, Orientation, Sunlight, sunlight_in
from h2supply.technologies.site import Site
from h2supply.technologies.weather_file import WeatherFile
from h2supply.timeline import Array

if TYPE_CHECKING:
    from h2supply.profiles.pv import Modules

MOST_LIGHT_AT_NIGHT = 0.01
MOST_LAG = 0.6  # h; clouds and mountains move the middle of a year's light by less
SAME_PLACE = 0.5  # degrees


def _degrees(example: str, low: float, high: float) -> Measure:
    return Measure("deg", "an angle in degrees", example, low=low, high=high, bare=True)


def _model_name(given: Any) -> str:
    name = " ".join(str(given).casefold().replace("-", " ").replace("_", " ").split())
    return "huld-faiman" if name in ("huld", "huld faiman") else name


Model = Annotated[Literal["temperature coefficient", "huld-faiman"], BeforeValidator(_model_name)]
COEFFICIENT = Measure("share/K", "a negative share per kelvin", "-0.3 %/K", low=-0.02, high=0)
NOMINAL_TEMPERATURE = Measure("°C", "a temperature", "44 °C", low=20, high=90)
AGEING = Measure("share/a", "a share per year", "0.5 %/a", high=0.1)


class WeatherColumns(Section):
    global_horizontal: Text | None = key("The header of the global horizontal irradiance (GHI)", None)
    direct_normal: Text | None = key("The header of the direct normal irradiance (DNI)", None)
    diffuse_horizontal: Text | None = key("The header of the diffuse horizontal irradiance (DHI)", None)
    temperature: Text | None = key("The header of the air temperature", None)
    wind_speed: Text | None = key("The header of the wind speed", None)


class PvWeather(WeatherFile):
    columns: WeatherColumns = key("The file's columns, if their headers are not usual ones", {})
    latitude: Annotated[float, _degrees("47.1", -90, 90)] | None = key("North, if the file has none", None)
    longitude: Annotated[float, _degrees("15.4", -180, 180)] | None = key("East, if the file has none", None)
    tilt: Annotated[float, _degrees("35", 0, 90)] | None = key(
        "From the horizontal; by default the best", None
    )
    azimuth: Annotated[float, _degrees("180", 0, 360)] | None = key(
        "90 is east and 180 south; by default the best", None
    )
    model: Model = key("How heat and dim light change the output", "temperature coefficient")
    temperature_coefficient: Annotated[float, COEFFICIENT] = key("Of power, above 25 °C", "-0.3 %/K")
    nominal_cell_temperature: Annotated[float, NOMINAL_TEMPERATURE] = key(
        "The NOCT of the data sheet: at 800 W/m2 in air of 20 °C", "44 °C"
    )
    reflection: bool | None = key("Count what the glass reflects; by default only with huld-faiman", None)
    albedo: Share = key("What the ground reflects", "25 %")
    losses: Share = key("In inverters, cables and dirt", "14 %")
    ageing: Annotated[float, AGEING] = key("Output lost each year, averaged over the lifetime", 0)

    @model_validator(mode="after")
    def _has_effect(self) -> "PvWeather":
        self.only_with(
            not self._is_huld,
            "model: temperature coefficient",
            "temperature_coefficient",
            "nominal_cell_temperature",
        )
        if self.columns.wind_speed and not self._is_huld:
            raise KeyFault("columns", "names a wind_speed, which only model: huld-faiman uses; remove it")
        return self

    @property
    def _is_huld(self) -> bool:
        return self.model == "huld-faiman"

    def capacity_factor(self, site: Site, lifetime: float) -> Array:
        """`lifetime` is in years."""
        from h2supply.profiles import pv

        light = self.sunlight(site)
        self._check_clock(site, light)
        self._note_assumptions(site, light)
        if orientation := self.orientation(site):
            site.report("tilt", orientation.tilt)
            site.report("azimuth", orientation.azimuth)
        if self.ageing * lifetime > 1:
            site.refuse(
                "ageing", f"leaves no output before the {lifetime:g} a of lifetime are over; lower it"
            )
        output = pv.fixed_plant(light, self._modules(), None if light.plane else orientation)
        kept = (1 - self.losses) * (1 - self.ageing * lifetime / 2)
        return self.laid(site, light.rows.with_values(output * kept))

    def sunlight(self, site: Site) -> Sunlight:
        file = self.table(site)
        place = (
            self._coordinate(site, "latitude", file.facts),
            self._coordinate(site, "longitude", file.facts),
        )
        with self.reading(site):
            return sunlight_in(file, Headers(**dict(self.columns)), place, self._is_huld)

    def orientation(self, site: Site) -> Orientation | None:
        """None if the file holds the light on a plane that it does not describe."""
        from h2supply.profiles import pv

        light = self.sunlight(site)
        if light.plane:
            self._check_fits_plane(site, light)
            return light.plane.orientation
        found = pv.best_orientation(light, self._modules(), self.tilt, self.azimuth)
        for name, angle in found._asdict().items():
            if not self.given(name) and (name == "tilt" or found.tilt):
                site.note(
                    f"{site.label(name)} is not given, so it is {angle:g}°, the best for the file's weather."
                )
        if self.azimuth is not None and found.tilt and _faces_the_pole(found.azimuth, light.latitude):
            site.note(
                f"{site.label('azimuth')} of {found.azimuth:g}° faces away from the midday sun. "
                "Here 0 is north and 180 is south, whereas PVGIS calls south 0."
            )
        return found

    def _modules(self) -> "Modules":
        from h2supply.profiles.pv import Modules

        return Modules(
            temperature_coefficient=None if self._is_huld else self.temperature_coefficient,
            nominal_temperature=self.nominal_cell_temperature,
            reflection=self._is_huld if self.reflection is None else self.reflection,
            albedo=self.albedo,
        )

    def _coordinate(self, site: Site, name: str, facts: Facts) -> float:
        given, stated = getattr(self, name), getattr(facts, name)
        if given is None and stated is None:
            site.refuse(name, "is missing, and the file does not state it; give it in degrees")
        if given is not None and stated is not None and abs(given - stated) > SAME_PLACE:
            site.refuse(name, f"is {given:g}, but the file's weather is for {stated:g}; remove it")
        return float(stated if given is None else given)

    def _check_fits_plane(self, site: Site, light: Sunlight) -> None:
        """Light on a tilted plane cannot be turned to another."""
        assert light.plane
        own = light.plane.orientation
        held = "the file holds the light on its own plane" + (
            f", at tilt {own.tilt:g} and azimuth {own.azimuth:g}" if own else ""
        )
        for name in self.given("tilt", "azimuth", "albedo"):
            if getattr(self, name) != getattr(own, name, None):
                site.refuse(name, f"has no effect: {held}; remove it, or use a file of horizontal irradiance")
        if self._modules().reflection and not (own and light.plane.split):
            site.refuse(
                "reflection",
                "needs the direct and the diffuse light on a fixed plane; use a file with them, "
                "or set it to false and add about 3 % to losses",
            )
        site.note(f"{site.label()}: {held}, so that plane is used.")
        if self.table(site).facts.capacity:
            self.tell(site, ["the output that it holds is not used; to use that, give the file as profile."])

    def _check_clock(self, site: Site, light: Sunlight) -> None:
        """A wrong zone or sign of longitude would give a plausible but wrong yield."""
        from h2supply.profiles.pv import sky_of

        sky = sky_of(light)
        side = "after" if sky.lag > 0 else "before"
        finding = (
            f"centres {abs(sky.lag):.1f} h {side} solar noon. Check timezone, stamps, latitude and longitude."
        )
        if sky.night_share > MOST_LIGHT_AT_NIGHT:
            with self.reading(site):
                raise InputError(f"{sky.night_share:.0%} of the light comes at night, and it {finding}")
        if abs(sky.lag) > MOST_LAG and light.rows.hours.sum() >= 7 * 24:
            self.tell(site, [f"the light {finding}"])

    def _note_assumptions(self, site: Site, light: Sunlight) -> None:
        self.tell(site, light.notes)
        if not light.plane and light.dni is None and light.dhi is None:
            self.tell(site, ["the direct and the diffuse light are estimated from the global, after Erbs."])
        if light.temperature is None:
            self.tell(site, [f"no air temperature was found, so it is taken as {MILD_AIR:g} °C."])
        if self._is_huld and light.wind_speed is None:
            self.tell(site, [f"no wind speed was found, so it is taken as {LIGHT_AIR:g} m/s."])
        relevant = ["model", "losses"]
        relevant += [] if self._is_huld else ["temperature_coefficient", "nominal_cell_temperature"]
        relevant += [] if light.plane else ["albedo"]
        fields = type(self).model_fields
        if taken := [f"{name}: {fields[name].default}" for name in relevant if not self.given(name)]:
            site.note(f"{site.label()} uses the defaults {', '.join(taken)}.")


def _faces_the_pole(azimuth: float, latitude: float) -> bool:
    from_south = abs(azimuth - 180)
    return (from_south > 120 and latitude > 20) or (from_south < 60 and latitude < -20)
