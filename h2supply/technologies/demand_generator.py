"""The keys of a generated demand, and the rate they become."""

import re
from datetime import date
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, TypeAdapter, field_validator, model_validator

from h2supply import units
from h2supply.keys.measure import Measure, Number, Seed, Text
from h2supply.keys.moment import ANY_LEAP_YEAR, Moment, has_year
from h2supply.keys.section import KeyFault, Section, key
from h2supply.keys.series import Varies, Varying
from h2supply.profiles import demand
from h2supply.profiles.demand import QUARTERS_PER_DAY, Calendar
from h2supply.technologies.site import Site
from h2supply.timeline import Array
from h2supply.units import Quantity

ANY_AMOUNT = Measure((), "an amount", "50 GWh", above_low=True)
AIR_TEMPERATURE = Varies("°C", "an air temperature", "12 °C", low=-90, high=60)
SENSITIVITY = Measure("share/K", "a share per kelvin", "1.5 %/K", low=-0.5, high=0.5)
_PER_YEAR = re.compile(r"(/|per|p\.) ?(a|y|yr|year)\.?$")
Ratio = Annotated[float, Measure("share", "a share", "40 %")]


def _days_or_regions(given: Any) -> list[str]:
    """Dates in ISO form, and regions as they are."""
    entries = []
    for entry in given if isinstance(given, list) else [given]:
        if entry is False:
            raise ValueError('YAML reads NO as false; for Norway write "NO" in quotes')
        if isinstance(entry, str) and entry[:1].isalpha():
            entries.append(entry.strip())
            continue
        try:
            day = TypeAdapter(Moment).validate_python(entry).removesuffix(" 00:00:00")
            date.fromisoformat(day if has_year(day) else f"{ANY_LEAP_YEAR}-{day}")
        except ValueError:
            raise ValueError(
                f'{entry} is neither a country\'s code nor a day; write "AT", "2024-12-24" or "12-24"'
            ) from None
        entries.append(day)
    return entries


class DemandGenerator(Section):
    """A demand that follows the working week and the weather."""

    annual: Annotated[Quantity, ANY_AMOUNT] = key("The total per year, such as 50 GWh or 1500 t")
    temperature: Annotated[Varying | None, AIR_TEMPERATURE] = key(
        "A series of air temperature; cold days need more", None
    )
    temperature_sensitivity: Annotated[float, SENSITIVITY] | None = key(
        "The rise in a day's demand per kelvin colder; by default that of heavy industry", None
    )
    weekend: Ratio = key("Demand on Saturdays, Sundays and holidays, as a share of a working day's", "100 %")
    holidays: Annotated[list[Text], BeforeValidator(_days_or_regions)] = key(
        "A country such as AT or DE-BY, dates, or a list of both", []
    )
    day_shape: list[Number] = key("Weights for equal parts of the day from midnight, such as 24 hours", [1])
    variation: Ratio | None = key("The coefficient of variation to meet; 0 is flat", None)
    seed: Seed = key("Picks the random factors of the days", 0)

    @field_validator("day_shape")
    @classmethod
    def _divides_the_day(cls, weights: list[float]) -> list[float]:
        if not weights or QUARTERS_PER_DAY % len(weights):
            raise ValueError(f"it has {len(weights)} weights; give 24, or another number that divides 96")
        if not any(weights):
            raise ValueError("it needs a weight above 0")
        return weights

    @model_validator(mode="after")
    def _has_effect(self) -> "DemandGenerator":
        self.only_with(self.temperature, "temperature", "temperature_sensitivity")
        self.only_with(self.given("weekend"), "weekend", "holidays")
        self.only_with(self.variation is not None, "variation", "seed")
        if self.temperature and isinstance(self.temperature.source, Quantity):
            raise KeyFault("temperature", "has no effect as a constant; give a series, or remove it")
        return self

    def rate(self, site: Site, bus: str, running: Array) -> Array:
        """The flow in each step, given the share of it in which the site runs."""
        shape = self._shape(site, running)
        total = self._total(site, bus)
        site.report("coefficient_of_variation", demand.variation(shape, running))
        if not site.timeline.is_calendar_year:
            site.note(f"{site.label()}: the horizon is taken to need as much per hour as the whole year.")
        if running.min() < 1:
            site.note(f"{site.label()}: the annual total and the variation are met outside the shutdowns.")
        return shape * running * total / site.timeline.annual(shape * running)

    def _total(self, site: Site, bus: str) -> float:
        amount, substance = site.buses[bus].amount, site.substance(bus)
        # A power would convert to an amount per year, but is more likely a peak than the mean.
        unit = f"{amount}/a" if _PER_YEAR.search(self.annual.unit) else amount
        if not units.fits(self.annual.unit, unit, substance):
            site.refuse("annual", f'is "{self.annual}"; it needs an amount of {bus}, such as "5000 {amount}"')
        return self.annual.to(unit, substance)

    def _shape(self, site: Site, running: Array) -> Array:
        calendar = Calendar(site.timeline)
        daily = calendar.off_factor(self._holidays(site, calendar), self.weekend)
        daily = daily * self._weather_factor(site, calendar)
        by_clock = calendar.by_clock(self.day_shape)
        regular = calendar.per_step(daily, by_clock)
        if not (regular * running).any():
            site.refuse("annual", "cannot be met: the site never runs in this horizon; check the times off")
        if self.variation is None:
            return regular
        own = demand.variation(regular, running)
        lead = f"{site.label()}: the regular pattern has a variation of {own:.1%}"
        if self.variation <= own + 1e-9:
            if self.variation < own - 1e-9:
                site.note(f"{lead}, so it is flattened to {self.variation:.1%} and nothing is random.")
            return demand.flattened(regular, running, self.variation if own > 1e-9 else 0.0)
        site.note(f"{lead}; random daily factors (seed {self.seed}) raise it to {self.variation:.1%}.")
        with site.reading("variation"):
            return demand.scattered(
                lambda factors: calendar.per_step(daily * factors, by_clock),
                len(daily),
                running,
                self.variation,
                self.seed,
            )

    def _holidays(self, site: Site, calendar: Calendar) -> set[date]:
        days, found = calendar.days, set[date]()
        for entry in self.holidays:
            if entry[0].isalpha():
                with site.reading("holidays"):
                    own = demand.public_holidays(entry, range(days[0].year, days[-1].year + 1))
                own &= set(days.date)
            else:
                own = {day for day in days.date if day.isoformat().endswith(entry)}
            if not own:
                site.note(f"{site.label('holidays')}: {entry} gives no day in the horizon.")
            found |= own
        return found

    def _weather_factor(self, site: Site, calendar: Calendar) -> Array:
        if self.temperature is None:
            return np.ones(len(calendar.days))
        if self.temperature_sensitivity is None:
            site.note(
                f"{site.label('temperature_sensitivity')} is not given, so it is taken as in heavy "
                "industry: about 0.7 %/K, and 1.5 %/K below 3 °C."
            )
        temperature = site.timeline.spread(site.series(self.temperature, "temperature", "°C"))
        return demand.temperature_factor(calendar.daily_mean(temperature), self.temperature_sensitivity)
