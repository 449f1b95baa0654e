"""An input as it is written, times a factor."""

from typing import Any

from h2supply.scenario.study import as_written
from h2supply.units import Quantity, UnitError, parse_quantity


def scaled(value: Any, factor: float) -> Any:
    """A quantity, or a series, curve or range as a whole. Raises ValueError for anything else."""
    if not isinstance(value, dict):
        try:
            quantity = parse_quantity(value)
        except UnitError:
            raise ValueError("it is not a number") from None
        return as_written(Quantity(quantity.value * factor, quantity.unit))
    if "values" in value or "file" in value:
        return value | {"scale": scaled(1 if value.get("scale") is None else value["scale"], factor)}
    return value | {name: scaled(value[name], factor) for name in _amounts(value)}


def _amounts(section: dict[str, Any]) -> list[str]:
    """The keys that together say how much a section stands for."""
    names = [name for name, value in section.items() if value is not None]
    if "exponent" in names and "cost" in names:  # a capex curve, whose shape stays
        return [name for name in names if name in ("cost", "base")]
    is_curve = all(name[:1].isdigit() for name in names)
    if names and (is_curve or set(names) <= {"min", "max"} or names == ["operating_hours"]):
        return names
    raise ValueError(f"it has several parts; name one of them: {', '.join(names)}")
