"""Wind power."""

from h2supply.keys.section import key
from h2supply.technologies.renewable import Renewable
from h2supply.technologies.site import Site
from h2supply.technologies.wind_weather import WindWeather
from h2supply.timeline import Series


class Wind(Renewable):
    """A wind farm, which may be curtailed. Its size is its rated power."""

    type_name = "wind"

    weather: WindWeather | None = key("A file of wind speeds and the turbine, in place of profile", None)

    def capacity_factor(self, site: Site) -> Series:
        if self.weather is None:
            return super().capacity_factor(site)
        return self.weather.capacity_factor(site.at("weather"))
