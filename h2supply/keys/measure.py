"""Keys that hold a number with a unit."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, get_args

from pydantic import BeforeValidator, Field, GetCoreSchemaHandler
from pydantic_core import core_schema

from h2supply import units
from h2supply.units import PLAIN, Quantity, Substance, UnitError

LARGEST = 1e15  # beyond this a number is a slip, and solvers take it for infinity


@dataclass(frozen=True)
class Measure:
    """Marks a key as a quantity: `Annotated[float, Measure("kW", "power", "400 kW")]`.

    On `float` the value is converted to the first of `units`. On `Quantity` it keeps the unit it was
    written in, which fits one of `units`; with no `units`, any known unit passes until its bus is known.
    Bounds are in the first unit. The unit "share" takes `62 %` or `0.62`, and "" a plain number.
    """

    units: str | tuple[str, ...]
    kind: str
    example: str
    substance: Substance = PLAIN
    low: float = 0.0
    high: float = math.inf
    above_low: bool = False  # the lower bound itself is not allowed
    bare: bool = False  # a bare number is in the first unit
    any_unit: bool = False  # other known units pass too

    @property
    def targets(self) -> tuple[str, ...]:
        return (self.units,) if isinstance(self.units, str) else self.units

    @property
    def wanted(self) -> str:
        return f'it needs {self.kind}, such as "{self.example}"'

    def __get_pydantic_core_schema__(self, source: Any, _: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        as_float = float in (source, *get_args(source))

        def validate(given: Any, info: core_schema.ValidationInfo) -> float | Quantity:
            quantity = self.read(given, (info.context or {}).get("currency"))
            return quantity.to(self.targets[0], self.substance) if as_float else quantity

        return core_schema.with_info_plain_validator_function(validate)

    def read(self, given: Any, currency: str | None = None) -> Quantity:
        """The quantity that `given` stands for. An error's text follows `KEY is "VALUE";`."""
        try:
            quantity = units.parse_quantity(given)
        except UnitError as error:
            raise ValueError(f"{error}; {self.wanted}") from None
        if not quantity.unit and quantity.value == 0 and not self.bare and self.targets != ("K",):
            self.check_range(0.0, 0.0, "")
            return quantity
        if not quantity.unit and "share" in self.targets and abs(quantity.value) > 1:
            percent = f"{quantity.value:g} %"
            other = f", or else add its unit: it takes {self.kind}" * (len(self.targets) > 1)
            raise ValueError(f'a bare share is at most 1; write "{percent}" if that is meant{other}')
        unit = self.check_unit(quantity.unit, currency)
        self.check_range(quantity.value, quantity.value, unit)
        return Quantity(quantity.value, unit)

    def check_unit(self, unit: str, currency: str | None) -> str:
        """The unit, with the one that a bare number implies filled in."""
        if not unit:
            if "share" in self.targets:
                return "share"
            if self.bare or self.targets == ("",):
                return self.targets[0]
            raise ValueError(self.wanted)
        if not any(units.fits(unit, target, self.substance) for target in self.targets):
            try:
                units.check_known(unit)
            except UnitError as error:
                raise ValueError(f"{error}; {self.wanted}") from None
            if self.targets and not self.any_unit:
                raise ValueError(self.wanted)
        if currency and (named := units.currency_of(unit)) not in (None, currency):
            raise ValueError(f"the scenario is in {currency}; convert it, or set currency to {named}")
        return unit

    def check_range(self, lowest: float, highest: float, unit: str) -> None:
        if max(-lowest, highest) > LARGEST:
            raise ValueError("that is too large; leave a limit out to have none")
        first = self.targets[0] if self.targets else ""
        comparable = units.fits(unit, first, self.substance)
        if comparable and unit:
            lowest, highest = (units.convert(x, unit, first, self.substance) for x in (lowest, highest))
        if lowest < self.low or (self.above_low and lowest == self.low):
            raise ValueError(f"it must be {'above' if self.above_low else 'at least'} {self._show(self.low)}")
        if comparable and highest > self.high * (1 + 1e-12):
            raise ValueError(f"it must be at most {self._show(self.high)}")

    def _show(self, bound: float) -> str:
        first = self.targets[0] if self.targets else ""
        if bound == 0 and first != "K":
            return "0"
        return f"{bound * 100:g} %" if first == "share" else f"{bound:g} {first}".strip()


def _loss_per_hour(given: Any) -> Any:
    """A loss compounds, so 24 %/d is not 1 %/h."""
    quantity = Measure("share/h", "a share per time", "0.1 %/d").read(given)
    if not quantity.value:
        return 0
    share_unit, _, period = quantity.unit.replace(" per ", "/").replace("p.a.", "/a").partition("/")
    share = units.convert(quantity.value, share_unit, "share")
    if share >= 1:
        raise ValueError("it must be below 100 %")
    return f"{-100 * math.expm1(math.log1p(-share) / units.factor(period, 'h'))!r} %/h"


def _as_text(given: Any) -> Any:
    return str(given) if isinstance(given, int | float) and not isinstance(given, bool) else given


def _not_boolean(given: Any) -> Any:
    if isinstance(given, bool):
        raise ValueError("it needs a whole number")
    return given


Text = Annotated[str, BeforeValidator(_as_text), Field(min_length=1)]
Count = Annotated[int, BeforeValidator(_not_boolean), Field(ge=1)]
Seed = Annotated[int, BeforeValidator(_not_boolean), Field(ge=0)]
Number = Annotated[float, Measure("", "a plain number", "0.75")]
SignedNumber = Annotated[float, Measure("", "a plain number", "0.75", low=-math.inf)]
Share = Annotated[float, Measure("share", "a share", "20 %", high=1)]
Efficiency = Annotated[float, Measure("share", "a share", "95 %", high=1, above_low=True)]
Rate = Annotated[float, Measure("share", "a share per year", "5 %", high=1)]
Loss = Annotated[float, Measure("share/h", "a share per time", "0.1 %/d"), BeforeValidator(_loss_per_hour)]
Duration = Annotated[float, Measure("h", "a length of time", "24 h", above_low=True)]
Years = Annotated[float, Measure("a", "a length of time", "20 a", low=0.01, high=200)]
Money = Annotated[float, Measure("EUR", "money", "500 EUR")]
Power = Annotated[float, Measure("kW", "a power", "5 MW")]
Pressure = Annotated[float, Measure("bar", "a pressure", "30 bar", above_low=True)]
Temperature = Annotated[float, Measure("K", "a temperature", "20 °C", above_low=True)]
HydrogenFlow = Annotated[float, Measure("kg/h", "a flow of hydrogen", "200 kg/h", units.HYDROGEN)]
HydrogenCost = Annotated[float, Measure("EUR/kg", "money per amount", "0.2 EUR/kg", units.HYDROGEN)]
