"""What every technology has in common."""

from collections.abc import Iterable
from typing import Annotated, Any, ClassVar

from pydantic import ValidationInfo, field_validator

from h2supply.errors import suggestion
from h2supply.keys.measure import Measure, Text
from h2supply.keys.section import KeyFault, Section, key
from h2supply.keys.series import Varies, Varying
from h2supply.plant import Part, Rule, Size
from h2supply.technologies.site import Site
from h2supply.units import Substance

Piece = Size | Part | Rule

ANY_COST = Varies((), "money per amount", "0.08 EUR/kg")
ENERGY_COST = Varies("EUR/kWh", "money per energy", "2 EUR/MWh")


class Measured(Section):
    """A section whose shared keys take units that depend on the technology."""

    measures: ClassVar[dict[str, Measure]] = {}  # by dotted key

    @field_validator("*", mode="before")
    @classmethod
    def _fits_the_technology(cls, given: Any, info: ValidationInfo) -> Any:
        currency = (info.context or {}).get("currency")
        if not isinstance(given, dict):
            if measure := cls.measures.get(info.field_name or ""):
                measure.read(given, currency)
            return given
        for name, value in given.items():
            if measure := cls.measures.get(f"{info.field_name}.{name}"):
                try:
                    measure.read(value, currency)
                except ValueError as error:
                    raise KeyFault(name, f'is "{value}"; {error}') from None
        return given


class Component(Measured):
    """A technology's keys, and the plant parts they become. Its docstring describes it to users."""

    type_name: ClassVar[str]
    carriers: ClassVar[tuple[str, ...]] = ()

    type: Text = key("The kind of component")
    buses: dict[str, Text] = key("Other names for its buses, such as {hydrogen: low pressure}", {})
    variable_cost: Annotated[Varying | None, ANY_COST] = key("Cost per unit of throughput", None)

    @field_validator("buses")
    @classmethod
    def _renames_its_own(cls, buses: dict[str, str]) -> dict[str, str]:
        for carrier in buses:
            if not cls.carriers:
                raise KeyFault(carrier, f"is not needed: a {cls.type_name} names its buses in its own keys")
            if carrier not in cls.carriers:
                hint = suggestion(carrier, cls.carriers)
                raise KeyFault(carrier, f"is not a bus of a {cls.type_name}. {hint}")
        return buses

    def bus_of(self, carrier: str) -> str:
        return self.buses.get(carrier, carrier)

    def open_buses(self) -> dict[str, list[str]]:
        """Buses that the user names freely, with the units that hint at what each carries."""
        return {}

    def substances(self) -> dict[str, Substance]:
        """By bus: what it knows of a carrier whose properties vary, as those of biogas do."""
        return {}

    @property
    def connects_last(self) -> bool:
        """Whether its `connect` must follow those of the others, whatever the scenario's order."""
        return False

    def build(self, site: Site) -> Iterable[Piece]:
        raise NotImplementedError

    def connect(self, site: Site, pieces: list[Piece]) -> list[Piece]:
        """Change or add what depends on other components' parts. Called once all are built."""
        return pieces
