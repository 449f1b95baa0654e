"""What a size costs per year. The optimiser, the swarm and the ledger all ask here."""

import math
from dataclasses import dataclass
from enum import StrEnum

from oemof.tools import economics

from h2supply.units import HOURS_PER_YEAR


class Item(StrEnum):
    """The kinds of entry in the ledger. Revenues are negative costs."""

    CAPITAL = "capital"
    REPLACEMENT = "replacement"
    OPEX = "opex"
    VARIABLE = "variable"
    STARTS = "starts"
    PURCHASE = "purchase"
    FEES = "fees"
    TRANSPORT = "transport"
    CONVERSION = "conversion"
    CO2 = "co2"
    POWER_SALES = "power sales"
    SALES = "sales"


@dataclass(frozen=True)
class Curve:
    """Money by size: the sum of coefficient x size^exponent over its terms, and nothing at size 0."""

    terms: tuple[tuple[float, float], ...] = ()

    @classmethod
    def linear(cls, per_unit: float) -> "Curve":
        return cls(((per_unit, 1.0),) if per_unit else ())

    @classmethod
    def lump(cls, amount: float) -> "Curve":
        """The same amount at any size above 0."""
        return cls(((amount, 0.0),) if amount else ())

    @property
    def slope(self) -> float:
        """The linear terms, per unit of size."""
        return sum(coefficient for coefficient, exponent in self.terms if exponent == 1)

    @property
    def bends(self) -> "Curve":
        """The other terms."""
        return Curve(tuple(term for term in self.terms if term[0] and term[1] != 1))

    def __call__(self, size: float) -> float:
        return sum(coefficient * size**exponent for coefficient, exponent in self.terms) if size > 0 else 0.0

    def __add__(self, other: "Curve") -> "Curve":
        return Curve(self.terms + other.terms)

    def __mul__(self, scale: float) -> "Curve":
        return Curve(tuple((coefficient * scale, exponent) for coefficient, exponent in self.terms if scale))

    def __bool__(self) -> bool:
        return any(coefficient for coefficient, _ in self.terms)


def annuity_factor(rate: float, years: float) -> float:
    """The share of an investment that is paid in each of `years`."""
    if rate < 1e-12:
        return 1 / years
    if 1 <= years <= 1000:
        return float(economics.annuity(1.0, years, rate))
    return rate / -math.expm1(-years * math.log1p(rate))  # oemof refuses or overflows out here


@dataclass(frozen=True)
class Span:
    """A length of life: by the calendar, or by use."""

    hours: float
    in_operation: bool = False

    def years(self, operating_hours: float) -> float:
        """Its length for so many operating hours a year; endless for what is never used."""
        per_year = operating_hours if self.in_operation else HOURS_PER_YEAR
        return self.hours / per_year if per_year > 0 else math.inf


@dataclass(frozen=True)
class Replacement:
    every: Span
    share: float  # of capex


@dataclass(frozen=True, kw_only=True)
class Cost:
    """One investment and its upkeep. Methods take the operating hours per year."""

    rate: float
    lifetime: Span
    capex: Curve = Curve()
    opex: Curve = Curve()  # per year
    opex_item: Item = Item.OPEX
    replacement: Replacement | None = None
    charge_factor: float | None = None  # stands in for the annuity factor

    @classmethod
    def yearly(cls, money: Curve, item: Item) -> "Cost":
        """A bill that comes each year, with no investment."""
        return cls(rate=0.0, lifetime=Span(HOURS_PER_YEAR), opex=money, opex_item=item)

    @property
    def depends_on_use(self) -> bool:
        replaced_by_use = self.replacement is not None and self.replacement.every.in_operation
        return bool(self.capex) and (self.lifetime.in_operation or replaced_by_use)

    def capital_factor(self, hours: float) -> float:
        if self.charge_factor is not None:
            return self.charge_factor
        return annuity_factor(self.rate, self.lifetime.years(hours))

    def replacement_years(self, hours: float) -> list[float]:
        """When the replacements before the end of life fall due."""
        life = self.lifetime.years(hours)
        if self.replacement is None or math.isinf(life):
            return []
        every = self.replacement.every.years(hours)
        return [every * n for n in range(1, math.ceil(life / every - 1e-9))]

    def replacement_factor(self, hours: float) -> float:
        """The present value of all replacements, as a share of capex."""
        share = self.replacement.share if self.replacement else 0.0
        return share * sum((1 + self.rate) ** -year for year in self.replacement_years(hours))

    def annual(self, hours: float) -> list[tuple[Item, Curve]]:
        capital = self.capex * self.capital_factor(hours)
        return [
            (Item.CAPITAL, capital),
            (Item.REPLACEMENT, capital * self.replacement_factor(hours)),
            (self.opex_item, self.opex),
        ]
