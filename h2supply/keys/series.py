"""Keys whose value may vary in time: a constant, values written out, or a column of a file."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field, GetCoreSchemaHandler
from pydantic_core import core_schema

from h2supply import units
from h2supply.keys.file_values import Need, file_values
from h2supply.keys.measure import Measure, SignedNumber, Text
from h2supply.keys.section import Section, key
from h2supply.keys.time_file import FileSeries, Step
from h2supply.profiles.unstamped import lay_in_order, lay_repeated
from h2supply.timeline import Series, Timeline
from h2supply.units import PLAIN, Quantity, Substance


class WrittenSeries(Section):
    values: list[Annotated[float, Field(allow_inf_nan=False)]] = key("One value per step", min_length=1)
    unit: Text | None = key("The unit of the values", None)
    step: Step | None = key("How long each value lasts, if not one step of the scenario", None)
    repeat: bool = key("Repeat the values to fill the horizon", False)
    scale: SignedNumber = key("A factor on all values", 1)


@dataclass(frozen=True)
class Varying:
    """A key's value in time, with the measure it has to meet."""

    source: Quantity | WrittenSeries | FileSeries
    measure: Measure
    currency: str | None = None

    @property
    def unit(self) -> str | None:
        """The unit as written in the scenario; None where only a file states it."""
        return self.source.unit

    def resolve(
        self, timeline: Timeline, target: str, substance: Substance = PLAIN
    ) -> tuple[Series, list[str]]:
        """The values on the timeline in the unit `target`, and notes on what was assumed.

        Raises InputError for a fault in a file, and ValueError for a unit or value that does not fit.
        """
        source = self.source
        if isinstance(source, Quantity):
            return source.to(target, substance), []
        if isinstance(source, FileSeries):
            return file_values(source, Need(self.measure, self.currency, timeline, target, substance))
        unit = self.measure.check_unit(source.unit or "", self.currency)
        values = np.asarray(source.values) * source.scale
        self.measure.check_range(values.min(), values.max(), unit)
        lay = lay_repeated if source.repeat else lay_in_order
        return lay(timeline, units.convert(values, unit, target, substance), source.step)


@dataclass(frozen=True)
class Varies(Measure):
    """Marks a key that may vary in time: `Annotated[Varying, Varies("EUR/kWh", ...)]`."""

    def __get_pydantic_core_schema__(self, source: Any, _: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        def validate(given: Any, info: core_schema.ValidationInfo) -> Varying:
            return self.read_varying(given, info.context or {})

        return core_schema.with_info_plain_validator_function(validate)

    def read_varying(self, given: Any, context: dict[str, Any]) -> Varying:
        currency = context.get("currency")
        if isinstance(given, list):
            raise ValueError("a series is written as {values: [...], unit: ...}")
        if not isinstance(given, dict):
            return Varying(self.read(given, currency), self, currency)
        form = WrittenSeries if "values" in given else FileSeries
        return Varying(form.model_validate(given, context=context), self, currency)


PowerPrice = Annotated[Varying, Varies("EUR/kWh", "money per energy", "90 EUR/MWh", low=-np.inf)]
CapacityFactor = Annotated[Varying, Varies("share", "a share of size", "25 %", high=1.2)]
HydrogenPrice = Annotated[
    Varying, Varies("EUR/kg", "money per amount", "6 EUR/kg", units.HYDROGEN, low=-np.inf)
]
