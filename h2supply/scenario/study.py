"""The keys under `study`."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import Field, GetCoreSchemaHandler, model_validator
from pydantic_core import core_schema

from h2supply import units
from h2supply.keys.measure import Count, Measure, Seed, Text
from h2supply.keys.section import KeyFault, Section, key
from h2supply.units import Quantity

MOST_RUNS = 10_000
RANGE_POINTS = 11

_AMOUNT = Measure("", "a number, with the key's unit", "50 EUR/MWh", low=-math.inf, any_unit=True)
Amount = Annotated[Quantity, _AMOUNT]
Points = Annotated[Count, Field(ge=2, le=MOST_RUNS)]
Down = Annotated[float, Measure("share", "a share", "20 %", high=1)]
Up = Annotated[float, Measure("share", "a share", "20 %", high=100)]
Sizes = Literal["optimised", "held"]
NamedSets = dict[str, dict[str, Any] | None]  # written as cases are


class _Amounts(Section):
    """Quantities that stand for values of one key, and so have one kind of unit."""

    @property
    def unit(self) -> str:
        return next((value.unit for _, value in self if isinstance(value, Quantity) and value.unit), "")

    def number(self, amount: Quantity, is_difference: bool = False) -> float:
        """One of its quantities, in `unit`."""
        if amount.unit == self.unit or amount == Quantity(0, ""):
            return amount.value
        if is_difference:
            return amount.value * units.factor(amount.unit or "share", self.unit)
        return units.convert(amount.value, amount.unit or "share", self.unit)

    def written(self, number: float) -> str | float:
        return as_written(Quantity(number, self.unit))

    @model_validator(mode="after")
    def _has_one_kind_of_unit(self) -> "_Amounts":
        for name, value in self:
            if not isinstance(value, Quantity) or value.unit == self.unit or value == Quantity(0, ""):
                continue
            if not units.fits(value.unit or "share", self.unit) or (not value.unit and abs(value.value) > 1):
                written = type(self).model_fields[name].alias or name
                raise KeyFault(written, f'is "{value}"; write it in {self.unit}, like the others')
        return self


class _Interval(_Amounts):
    start: Amount = key("The first value", alias="from")
    end: Amount = key("The last value", alias="to")

    @model_validator(mode="after")
    def _has_a_width(self) -> "_Interval":
        if self.number(self.start) == self.number(self.end):
            raise KeyFault("to", "is the same as from; give two different values")
        return self

    def spaced(self, points: int) -> list[float]:
        start, end = self.number(self.start), self.number(self.end)
        return [(start * (points - 1 - n) + end * n) / (points - 1) for n in range(points)]


class Range(_Interval):
    step: Amount | None = key("The distance between two values", None)
    points: Points = key("The number of evenly spaced values, in place of step", RANGE_POINTS)

    @model_validator(mode="after")
    def _can_be_walked(self) -> "Range":
        self.at_most_one("step", "points")
        if self.step is not None and not self.step.value:
            raise KeyFault("step", "must not be 0")
        if not 1 <= self._steps() < MOST_RUNS:
            raise KeyFault("step", f"must make between 2 and {MOST_RUNS:,} values; check it and its unit")
        return self

    def _steps(self) -> float:
        if self.step is None:
            return self.points - 1
        width = self.number(self.end) - self.number(self.start)
        return round(abs(width / self.number(self.step, is_difference=True)), 9)

    def values(self) -> list[str | float]:
        """Both ends are among them; the last step may be shorter than the others."""
        start, end, steps = self.number(self.start), self.number(self.end), self._steps()
        inner = [(start * (steps - n) + end * n) / steps for n in range(math.ceil(steps))]
        noise = 1e-9 * abs(end - start)
        return [self.written(float(f"{x:.9g}") if abs(x) > noise else 0.0) for x in (*inner, end)]


class Distribution(_Amounts):
    start: Amount | None = key("The lowest value; with to alone, all are equally likely", None, alias="from")
    end: Amount | None = key("The highest value", None, alias="to")
    mode: Amount | None = key("The likeliest value of a triangular distribution", None)
    mean: Amount | None = key("The centre of a normal distribution, which from and to cut off", None)
    deviation: Amount | None = key("The standard deviation of a normal distribution", None)

    @property
    def bounds(self) -> tuple[float, float]:
        low = self.number(self.start) if self.start else -math.inf
        return low, self.number(self.end) if self.end else math.inf

    @model_validator(mode="after")
    def _is_one_distribution(self) -> "Distribution":
        self.at_most_one("mean", "mode")
        self.only_with(self.mean, "mean", "deviation")
        if self.mean and not (self.deviation and self.deviation.value > 0):
            raise KeyFault("deviation", "must be given with mean, and be above 0")
        if not self.mean and not (self.start and self.end):
            raise KeyFault(
                "to" if self.start else "from", "is missing; give from and to, or mean and deviation"
            )
        low, high = self.bounds
        if low >= high:
            raise KeyFault("to", "must be above from")
        if (centre := self.mean or self.mode) and not low <= self.number(centre) <= high:
            raise KeyFault("mean" if self.mean else "mode", "must lie between from and to")
        return self


@dataclass(frozen=True)
class _ValuesOr:
    """A list of values, named sets of overrides, or a section. Unlike a union, it reports one fault."""

    section: type[Section]

    def __get_pydantic_core_schema__(self, source: Any, _: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        def validate(given: Any, info: core_schema.ValidationInfo) -> Any:
            if isinstance(given, dict) and not all(
                isinstance(inner, dict | None) for inner in given.values()
            ):
                return self.section.model_validate(given, context=info.context)
            if given is None or (given and isinstance(given, list | dict)):
                return given
            raise ValueError("it needs a list of values, such as [a, b], or from and to")

        return core_schema.with_info_plain_validator_function(validate)


Swept = Annotated[list[Any] | Range | NamedSets | None, _ValuesOr(Range)]
Drawn = Annotated[list[Any] | Distribution | NamedSets | None, _ValuesOr(Distribution)]


class Moved(Section):
    name: Text = key("The input's dotted key", alias="key")
    down: Down | None = key("Its own share down", None)
    up: Up | None = key("Its own share up", None)

    @model_validator(mode="before")
    @classmethod
    def _from_a_bare_key(cls, given: Any) -> Any:
        return {"key": given} if isinstance(given, str) else given


class _AsMoved:
    """Tells the reference that a bare key will do, while `Moved` alone validates."""

    def __get_pydantic_core_schema__(self, _: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return handler.generate_schema(Moved)


class Sensitivity(Section):
    inputs: list[Annotated[str | Moved, _AsMoved()]] = key(
        "Dotted keys, moved one at a time; by default every price and capex, and the discount rate", []
    )
    down: Down = key("The share by which each input falls", "20 %")
    up: Up = key("The share by which each input rises", "20 %")
    points: Annotated[Count, Field(le=50)] = key("Runs on each side, for the spider chart's curves", 1)
    sizes: Sizes = key("Chosen again for each change, or held at those of the unchanged run", "optimised")


class Front(Section):
    limit: Literal["delivered_share", "emission_intensity"] = key("The limit that is tightened step by step")
    points: Points = key("Runs from the cheapest plant to the tightest limit that can be met", RANGE_POINTS)


class BreakEven(_Interval):
    name: Text = key("The dotted key whose value is searched between from and to", alias="key")
    cases: Annotated[list[Text], Field(min_length=2)] | None = key(
        "The first is held against each of the others; by default all, in their order", None
    )
    points: Points = key("Values tried before each crossing is narrowed down", 5)


class MonteCarlo(Section):
    inputs: dict[str, Drawn] = key(
        "Dotted keys, each with a distribution or a list to draw from", min_length=1
    )
    draws: Points = key("The number of runs of each case", 200)
    seed: Seed = key("The same seed gives the same draws", 0)
    sizes: Sizes = key("Chosen again for each draw, or held at those of the unchanged run", "optimised")


class StressTest(Section):
    operation: list[Literal["optimal", "rolling", "rules"]] = key(
        "The ways to operate the run's sizes; optimal always runs, as the yardstick", ["rolling", "rules"]
    )
    sweep: dict[str, Swept] = key("Other conditions, such as weather or price years, as in study.sweep", {})


class Studies(Section):
    sweep: dict[str, Swept] = key(
        "Dotted keys, each with a list or a range of values; or a name, with named sets of overrides", {}
    )
    indicators: list[Text] = key("Result keys that the sweep's table and charts show beside the cost", [])
    sensitivity: Sensitivity | None = key("Each input up and down by a share", None)
    front: Front | None = key("Cost against delivered share or emissions", None)
    break_even: BreakEven | None = key("The value of one input at which two cases cost the same", None)
    monte_carlo: MonteCarlo | None = key("The spread of cost when inputs are drawn at random", None)
    stress_test: StressTest | None = key("The same sizes under other operation or in other years", None)


def as_written(quantity: Quantity) -> str | float:
    """A quantity as a scenario holds it: text with a unit, or else a number."""
    if quantity.unit:
        return str(quantity)
    number = float(f"{quantity.value:.12g}")
    return int(number) if number.is_integer() else number
