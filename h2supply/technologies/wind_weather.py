"""The keys that turn a file of wind speeds into a wind farm's output."""

from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, model_validator

from h2supply import units
from h2supply.errors import InputError
from h2supply.keys.measure import Measure, Share, Text
from h2supply.keys.section import KeyFault, key
from h2supply.profiles.amounts import agreed_unit
from h2supply.profiles.reading import Column
from h2supply.profiles.unstamped import lay_in_order
from h2supply.profiles.weather import WIND_SPEED, height_in, unit_in
from h2supply.profiles.wind import PowerCurve, at_hub_height, turbine_curve
from h2supply.technologies.site import Site
from h2supply.technologies.weather_file import WeatherFile
from h2supply.timeline import Array

Height = Annotated[float, Measure("m", "a height", "100 m", low=1, high=400)]
SHEAR = Measure("", "a plain number", "0.2", high=0.6)
SPEED = Measure("m/s", "a wind speed", "12 m/s", high=WIND_SPEED.high)
OUTPUT = Measure(("share", "kW"), "a power or a share of rated power", "3450 kW", high=1.1)
LOWEST_CUT_OUT = 20  # m/s; usual turbines run at least this far
FAR_EXTRAPOLATION = 3  # hub height over measuring height
LOWEST_HUB = 30  # m


def _power_curve(given: Any) -> PowerCurve:
    if not isinstance(given, dict) or len(given) < 2:
        raise ValueError("it needs output by speed, such as {3 m/s: 0 kW, 12 m/s: 4 MW, 25 m/s: 4 MW}")
    outputs = {}
    for speed, output in given.items():
        try:
            outputs[SPEED.read(speed).to("m/s")] = OUTPUT.read(output)
        except ValueError as error:
            raise ValueError(f'at "{speed}: {output}" {error}') from None
    if len(outputs) < len(given):
        raise ValueError("it has one speed twice; keep one of the two")
    kinds = {"kW" if units.fits(each.unit, "kW") else "share" for each in outputs.values() if each.value}
    if len(kinds) != 1:
        raise ValueError("it needs some output, given throughout as power or as shares")
    kind = kinds.pop()
    points = {speed: each.to(kind) if each.value else 0.0 for speed, each in outputs.items()}
    return PowerCurve.through(points, max(points.values()) if kind == "kW" else 1.0)


class WindWeather(WeatherFile):
    column: Text | None = key("The wind speed's header, if it is not a usual one", None)
    unit: Text | None = key("The unit of the speeds, where the file does not state it", None)
    height: Height | None = key("At which the speeds were measured, if the file does not state it", None)
    hub_height: Height | None = key("By default the height of the speeds", None)
    shear: Annotated[float, SHEAR] = key("The exponent by which speed grows with height", 0.143)
    turbine: Text | None = key("A turbine of windpowerlib's table, such as V126/3450", None)
    power_curve: Annotated[PowerCurve | None, BeforeValidator(_power_curve)] = key(
        "Power, or share of rated power, by wind speed; in place of turbine", None
    )
    losses: Share = key("In wakes, cables and downtime", 0)

    @model_validator(mode="after")
    def _has_one_curve(self) -> "WindWeather":
        self.at_most_one("turbine", "power_curve")
        if not self.given("turbine", "power_curve"):
            raise KeyFault("turbine", "is missing; name one, such as V126/3450, or give a power_curve")
        self.only_with(self.hub_height, "hub_height", "height", "shear")
        return self

    def capacity_factor(self, site: Site) -> Array:
        with site.reading("turbine"):
            curve = self.power_curve or turbine_curve(self.turbine or "")
        column, speed, height = self._measured(site)
        speed = self._at_hub(site, speed, height)
        site.report("mean_wind_speed", float(np.nanmean(speed)))
        if curve.speeds[-1] < LOWEST_CUT_OUT and (beyond := np.mean(speed > curve.speeds[-1])):
            site.note(
                f"{site.label()}: the power curve ends at {curve.speeds[-1]:g} m/s, so there is no output "
                f"in the {beyond:.1%} of the time with more wind."
            )
        if not self.given("losses"):
            site.note(f"{site.label('losses')} is not given, so none are counted; farms lose 10 to 15 %.")
        output = curve(speed) * (1 - self.losses)
        return (
            self.laid(site, column.series.with_values(output))
            if column.series
            else self._in_order(site, output)
        )

    def _measured(self, site: Site) -> tuple[Column, Array, float | None]:
        """The column, its speeds in m/s, and the height that the file states for them."""
        file = self.table(site)
        with self.reading(site):
            if (column := WIND_SPEED.find(file, self.column, "column")) is None:
                raise InputError(
                    f"No wind speed was found among: {', '.join(file.names)}. Name it in column; "
                    "or, if the file holds a farm's output, give it as profile."
                )
            unit = agreed_unit(column.name, unit_in(column), self.unit)
            speed = WIND_SPEED.values(column, unit)
        self.tell(site, column.notes)
        if not unit:
            self.tell(site, [f'"{column.name}" states no unit, so it is taken to be in m/s.'])
        if (np.median(column.series.hours) if column.series else self.step or site.timeline.step) > 1:
            self.tell(site, ["means over more than an hour hide gusts and lulls, which biases the output."])
        stated = height_in(column.name)
        # A height in the metadata may be the station's above the sea, so the user's key goes before it.
        if not (stated or self.height) and (stated := file.facts.height):
            self.tell(site, [f"its speeds are taken to be for {stated:g} m; if they are not, set height."])
        return column, speed, stated

    def _at_hub(self, site: Site, speed: Array, stated: float | None) -> Array:
        if stated and self.height and stated != self.height:
            site.refuse(
                "height", f"is {self.height:g} m, but the file's speeds are for {stated:g} m; remove it"
            )
        height = self.height or stated
        if self.hub_height is None:
            if height and height < LOWEST_HUB:
                site.refuse(
                    "hub_height", f"is missing, and the file's speeds are for only {height:g} m; give it"
                )
            site.note(f"{site.label('hub_height')} is not given, so the speeds are taken to be at the hub.")
            return speed
        if height is None:
            site.refuse("height", "is missing, and the file does not state at which height its speeds are")
        if height == self.hub_height:
            if self.given("shear"):
                site.note(f"{site.label('shear')} has no effect, since the speeds are at hub height.")
        elif not self.given("shear"):
            site.note(f"{site.label('shear')} is not given, so it is taken as {self.shear:g}, for open land.")
        if self.hub_height > FAR_EXTRAPOLATION * height:
            self.tell(site, [f"speeds at {height:g} m are a rough guide to those at {self.hub_height:g} m."])
        return at_hub_height(speed, height, self.hub_height, self.shear)

    def _in_order(self, site: Site, output: Array) -> Array:
        for name in self.given("year", "timezone", "dates", "stamps"):
            site.refuse(name, "has no effect, since the file has no time stamps; remove it")
        with self.reading(site):
            values, notes = lay_in_order(site.timeline, output, self.step, self.fill)
        self.tell(
            site, ["it has no time stamps, so its values are used in order from the first step.", *notes]
        )
        return values
