"""What a component may ask of the site while it builds its parts."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Annotated, NoReturn, TypeVar

from h2supply.errors import Fault, InputError, KeyPath
from h2supply.keys.measure import Rate, Years
from h2supply.keys.section import Section, key
from h2supply.keys.series import Varies, Varying
from h2supply.plant import Bus
from h2supply.timeline import Series, Timeline
from h2supply.units import HYDROGEN, PLAIN, Quantity, Substance

if TYPE_CHECKING:
    from h2supply.technologies.component import Component

T = TypeVar("T")

# Each carrier's unit of amount, and how other units convert to it.
CARRIERS: dict[str, tuple[str, Substance]] = {
    "electricity": ("kWh", PLAIN),
    "hydrogen": ("kg", HYDROGEN),
    "water": ("kg", Substance(density=1000.0)),
    "oxygen": ("kg", Substance(normal_density=1.429)),
    "heat": ("kWh", PLAIN),
    "co2": ("kg", Substance(normal_density=1.977)),
    "biogas": ("kWh", PLAIN),
}


class Finance(Section):
    discount_rate: Rate = key("The cost of capital per year, in real terms", "5 %")
    lifetime: Years = key("The project's life, and that of each component without its own", "20 a")
    co2_price: Annotated[Varying, Varies("EUR/kg", "money per mass", "55 EUR/t")] = key(
        "Charged on all emissions that the scenario states", 0
    )


@dataclass(frozen=True)
class Site:
    """One component's view of the scenario. Faults and notes are filed under its `path`."""

    timeline: Timeline
    finance: Finance
    components: Mapping[str, "Component"]
    buses: dict[str, Bus]
    path: KeyPath = ()
    notes: list[str] = field(default_factory=list)
    design: dict[str, dict[str, float]] = field(default_factory=dict)

    def at(self, *path: str) -> "Site":
        return replace(self, path=self.path + path)

    @property
    def name(self) -> str:
        """The name of the component that is being built."""
        return self.path[1]

    def label(self, name: str = "") -> str:
        """A key as messages call it."""
        return label(self._path_to(name))

    def note(self, text: str) -> None:
        """Tell the user of an assumption made on their behalf."""
        if text not in self.notes:
            self.notes.append(text)

    def report(self, figure: str, value: float) -> None:
        """Add a design figure to the component's results."""
        self.design.setdefault(self.name, {})[figure] = float(value)

    def refuse(self, name: str, message: str) -> NoReturn:
        """Stop with a fault in one of the component's keys. The message follows the key's name."""
        raise InputError(Fault(f"{self.label(name)} {message.rstrip('.')}.", self._path_to(name)))

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        """File what goes wrong inside under the key `name`."""
        try:
            yield
        except InputError as error:
            path, lead = self._path_to(name), self.label(name)
            filed = (f if f.path else Fault(f"{lead}: {f}", path) for f in error.faults)
            raise InputError(*filed) from None
        except ValueError as error:
            self.refuse(name, f"cannot be used: {error}")

    def series(
        self, value: Varying | None, name: str, unit: str, substance: Substance = PLAIN, default: float = 0.0
    ) -> Series:
        if value is None:
            return default
        with self.reading(name):
            values, notes = value.resolve(self.timeline, unit, substance)
        for note in notes:
            self.note(f"{self.label(name)}: {note}")
        return values

    def number(
        self, value: Quantity | None, name: str, unit: str, substance: Substance, default: float = math.inf
    ) -> float:
        with self.reading(name):
            return default if value is None else value.to(unit, substance)

    def substance(self, bus: str) -> Substance:
        stated = {name: s for other in self.components.values() for name, s in other.substances().items()}
        return stated.get(bus) or CARRIERS.get(self.buses[bus].carrier, ("", PLAIN))[1]

    def add_bus_like(self, bus: str, end: str) -> str:
        """A bus of the component's own that carries the same as `bus`."""
        name = f"{self.name}.{end}"
        self.buses[name] = replace(self.buses[bus], name=name)
        return name

    def others(self, kind: type[T]) -> dict[str, T]:
        return {name: other for name, other in self.components.items() if isinstance(other, kind)}

    def _path_to(self, name: str) -> KeyPath:
        return self.path + (tuple(name.split(".")) if name else ())


def label(path: KeyPath) -> str:
    """A key's dotted name, without the `components.` that adds nothing to a message."""
    return ".".join(path[1:] if len(path) > 1 and path[0] == "components" else path)
