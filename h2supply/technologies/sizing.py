"""The keys of anything with a size, and the `Size` they become."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated

from pydantic import model_validator

from h2supply import units
from h2supply.economics import Cost, Curve, Replacement, Span
from h2supply.keys.either import Either
from h2supply.keys.measure import Count, Measure, Rate, Share, SignedNumber, Years
from h2supply.keys.section import KeyFault, Section, key
from h2supply.plant import Size
from h2supply.technologies.component import Measured
from h2supply.technologies.site import Site
from h2supply.units import HOURS_PER_YEAR, PLAIN, Quantity, Substance

LEAP_YEAR = HOURS_PER_YEAR + 24  # h; the most that anything can run
ANY_SIZE = Measure((), "a size with its unit", "5 MW")
ANY_CAPEX = Measure((), "money per unit of size", "500 EUR/kW")
ANY_OPEX = Measure(("share",), "a share of capex, or money per year", "2 %", any_unit=True)
OperatingHours = Annotated[float, Measure("h", "a length of time", "40000 h", low=100)]


def size_measures(
    size_units: tuple[str, ...], kind: str, size: str, capex: str, substance: Substance = PLAIN
) -> dict[str, Measure]:
    """The units that a technology's size, capex and opex take; `size` and `capex` are examples."""
    per_size = tuple(f"EUR/({unit})" if "/" in unit else f"EUR/{unit}" for unit in size_units)
    amount = Measure(size_units, f"a size as {kind}", size, substance)
    money = Measure(per_size, f"money per {kind}", capex, substance)
    yearly = ("share", "share/a", *(f"{unit}/a" for unit in per_size), "EUR/a")
    wanted = f'a share of capex, or money per year as in "20 {per_size[0]}/a"'
    return {
        **dict.fromkeys(("size", "size.min", "size.max", "size.step", "capex.at"), amount),
        **dict.fromkeys(("capex", "capex.cost", "capex.base"), money),
        "opex": Measure(yearly, wanted, "2 %", substance),
    }


class SizeRange(Section):
    min: Annotated[Quantity | None, ANY_SIZE] = key("The smallest size that may be chosen", None)
    max: Annotated[Quantity | None, ANY_SIZE] = key("The largest size that may be chosen", None)
    step: Annotated[Quantity | None, ANY_SIZE] = key("The size of one module, if it comes in modules", None)


class Learning(Section):
    year: Count = key("The year of installation")
    reference_year: Count = key("The year that the costs are from")
    exponent: SignedNumber = key("Capex is multiplied by (year / reference_year)^exponent")

    @model_validator(mode="after")
    def _is_plausible(self) -> "Learning":
        if abs(self.exponent * math.log(self.year / self.reference_year)) > math.log(100):
            raise KeyFault("exponent", "changes capex more than a hundredfold; check it and the two years")
        return self


class CapexCurve(Section):
    """Total capex = base x size + cost x at x (size / at)^exponent."""

    cost: Annotated[Quantity, ANY_CAPEX] = key("Capex per unit of size, at the size `at`")
    at: Annotated[Quantity, ANY_SIZE] = key("The size at which `cost` holds")
    exponent: Annotated[float, Measure("", "a plain number", "0.75", high=3)] = key(
        "Of total capex on size; below 1, large units are cheaper per unit"
    )
    base: Annotated[Quantity | None, ANY_CAPEX] = key("Capex per unit that does not scale", None)
    learning: Learning | None = key("A fall in capex with the year of installation", None)


class LifeInUse(Section):
    operating_hours: OperatingHours = key("The hours of operation that it lasts")


class Renewal(Section):
    every: Years | None = key("The time between replacements", None)
    operating_hours: OperatingHours | None = key("The hours of operation between replacements", None)
    cost: Share = key("Each replacement's cost, as a share of capex")

    @model_validator(mode="after")
    def _has_one_interval(self) -> "Renewal":
        self.at_most_one("every", "operating_hours")
        if self.every is None and self.operating_hours is None:
            raise KeyFault("every", "is missing; give it, or operating_hours")
        return self

    @property
    def span(self) -> Span:
        return Span(self.operating_hours or (self.every or 0) * HOURS_PER_YEAR, self.every is None)


SizeKey = Annotated[Quantity | SizeRange | None, Either(ANY_SIZE, SizeRange)]
CapexKey = Annotated[Quantity | CapexCurve | None, Either(ANY_CAPEX, CapexCurve)]
LIFETIME = Measure("a", "a length of time", "20 a", low=0.01, high=200)


@dataclass(frozen=True)
class SizeUnits:
    """The units that a size may be written in, each with its worth in the first."""

    worth: Mapping[str, float]
    substance: Substance = PLAIN

    @property
    def main(self) -> str:
        return next(iter(self.worth))

    def size(self, quantity: Quantity) -> float:
        unit = self._fitting(quantity, "{}")
        return quantity.to(unit, self.substance) * self.worth[unit]

    def per_size(self, quantity: Quantity, template: str = "EUR/({})") -> float:
        unit = self._fitting(quantity, template)
        return quantity.to(template.format(unit), self.substance) / self.worth[unit]

    def _fitting(self, quantity: Quantity, template: str) -> str:
        fitting = (u for u in self.worth if units.fits(quantity.unit, template.format(u), self.substance))
        return next(fitting, self.main)


class Sizing(Measured):
    size: SizeKey = key("A quantity fixes it; min and max, or nothing, let the optimiser choose", None)
    capex: CapexKey = key("Investment per unit of size, or a curve", None)
    opex: Annotated[Quantity | None, ANY_OPEX] = key("Per year: a share of capex, or money per size", None)
    lifetime: Annotated[Quantity | LifeInUse | None, Either(LIFETIME, LifeInUse)] = key(
        "In years or in operating hours; by default the project's", None
    )
    discount_rate: Rate | None = key("By default the project's", None)
    charge_factor: Share | None = key("The share of capex charged per year, in place of the annuity", None)
    replacement: Renewal | None = key("A part that is renewed within the lifetime", None)

    def sized(
        self, site: Site, size_units: SizeUnits, capex_factor: float = 1.0, expects_capex: bool = True
    ) -> Size:
        """The component's main size."""
        capex = capex_curve(self.capex, site, "capex", size_units) * capex_factor
        size = bounded_size(self.size, site, "size", size_units, site.name)
        cost = self.cost(site, capex, self.opex_curve(site, capex, size_units))
        if expects_capex and self.capex is None and not cost.opex and size.maximum > 0:
            chosen = "" if size.is_fixed else "; its size is the smallest that serves the operation found"
            site.note(f"{site.label()} has no capex, so it costs nothing to build{chosen}.")
        elif cost.replacement and not self.given("capex", "power_capex"):
            site.note(f"{site.label('replacement')} is a share of capex, so without one it costs nothing.")
        elif cost.replacement and not cost.lifetime.in_operation and not cost.replacement_years(LEAP_YEAR):
            site.note(f"{site.label('replacement')} never falls due before the end of the lifetime.")
        return replace(size, costs=(cost,))

    def opex_curve(self, site: Site, capex: Curve, size_units: SizeUnits) -> Curve:
        if self.opex is None:
            return Curve()
        if (share := self.opex_share) is not None:
            return capex * share
        if units.fits(self.opex.unit, "EUR/a"):
            return Curve.lump(self.opex.to("EUR/a"))
        with site.reading("opex"):
            return Curve.linear(size_units.per_size(self.opex, "EUR/({})/a"))

    @property
    def opex_share(self) -> float | None:
        for unit in ("share", "share/a"):
            if self.opex is not None and units.fits(self.opex.unit, unit):
                return self.opex.to(unit)
        return None

    def life(self, site: Site) -> Span:
        if isinstance(self.lifetime, LifeInUse):
            return Span(self.lifetime.operating_hours, in_operation=True)
        return Span(self.lifetime.to("h") if self.lifetime else site.finance.lifetime * HOURS_PER_YEAR)

    def cost(self, site: Site, capex: Curve, opex: Curve) -> Cost:
        """An investment on this component's terms."""
        for name, default in (("discount_rate", "5 %"), ("lifetime", "20 a")):
            if capex and self.charge_factor is None and not (self.given(name) or site.finance.given(name)):
                site.note(f"finance.{name} is not given, so it is taken as {default}.")
        return Cost(
            capex=capex,
            opex=opex,
            rate=site.finance.discount_rate if self.discount_rate is None else self.discount_rate,
            lifetime=self.life(site),
            charge_factor=self.charge_factor,
            replacement=Replacement(self.replacement.span, self.replacement.cost)
            if self.replacement
            else None,
        )


def bounded_size(
    given: Quantity | SizeRange | None, site: Site, key_name: str, size_units: SizeUnits, name: str
) -> Size:
    """A size without costs, from a key that fixes or bounds it."""
    limits = (given.min, given.max, given.step) if isinstance(given, SizeRange) else (given, given, None)
    with site.reading(key_name):
        low, high, step = (
            default if limit is None else size_units.size(limit)
            for limit, default in zip(limits, (0.0, math.inf, 0.0), strict=True)
        )
    if step:
        low = math.ceil(low / step - 1e-9) * step
        high = math.floor(high / step + 1e-9) * step if math.isfinite(high) else high
    if low > high:
        site.refuse(key_name, "leaves no size between its min and max; widen them")
    return Size(name=name, component=site.name, unit=size_units.main, minimum=low, maximum=high, step=step)


def capex_curve(given: Quantity | CapexCurve | None, site: Site, name: str, size_units: SizeUnits) -> Curve:
    with site.reading(name):
        if not isinstance(given, CapexCurve):
            return Curve.linear(size_units.per_size(given) if given else 0.0)
        at = size_units.size(given.at)
        if at <= 0:
            site.refuse(f"{name}.at", "must be above 0")
        curve = Curve(((size_units.per_size(given.cost) * at ** (1 - given.exponent), given.exponent),))
        curve += Curve.linear(size_units.per_size(given.base) if given.base else 0.0)
    if learning := given.learning:
        curve *= (learning.year / learning.reference_year) ** learning.exponent
    return curve
