"""Photovoltaics."""

from h2supply.keys.section import key
from h2supply.profiles.sunlight import MODULE_EFFICIENCY, row_area
from h2supply.technologies.pv_weather import PvWeather
from h2supply.technologies.renewable import Renewable
from h2supply.technologies.site import Site
from h2supply.timeline import Series
from h2supply.units import HOURS_PER_YEAR


class Pv(Renewable):
    """A PV plant, which may be curtailed. Its size is its peak power."""

    type_name = "pv"

    weather: PvWeather | None = key("A file of irradiance and the plant's design, in place of profile", None)

    def capacity_factor(self, site: Site) -> Series:
        if self.weather is None:
            return super().capacity_factor(site)
        return self.weather.capacity_factor(site.at("weather"), self.life(site).years(HOURS_PER_YEAR))

    def usual_land_use(self, site: Site) -> float:
        at_weather = site.at("weather")
        orientation = self.weather and self.weather.orientation(at_weather)
        use = (
            self.weather
            and orientation
            and row_area(orientation.tilt, self.weather.sunlight(at_weather).latitude)
        )
        if not use:
            return super().usual_land_use(site)
        site.note(
            f"{site.label('land.use')} is not given, so it is {use:.1f} m2/kW: rows of modules of "
            f"{MODULE_EFFICIENCY:.1%} efficiency that cast no shade on each other at noon in midwinter."
        )
        return use
