"""Keys that are written either as one quantity or as a section."""

from dataclasses import dataclass
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from h2supply.keys.measure import Measure
from h2supply.keys.section import Section


@dataclass(frozen=True)
class Either:
    """`Annotated[Quantity | Range, Either(measure, Range)]`. Unlike a union, it reports one fault."""

    measure: Measure
    section: type[Section]

    def __get_pydantic_core_schema__(self, source: Any, _: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        def validate(given: Any, info: core_schema.ValidationInfo) -> Any:
            if isinstance(given, dict):
                return self.section.model_validate(given, context=info.context)
            return self.measure.read(given, (info.context or {}).get("currency"))

        return core_schema.with_info_plain_validator_function(validate)
