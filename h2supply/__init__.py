"""Make hydrogen or buy it: sizes, operation and cost per kg for an industrial site."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from h2supply.api import (
        InputError,
        Result,
        Results,
        Scenario,
        Study,
        check,
        energy_system,
        load,
        run,
        save,
    )

__version__: str
__all__ = [
    "InputError",
    "Result",
    "Results",
    "Scenario",
    "Study",
    "check",
    "energy_system",
    "load",
    "run",
    "save",
]


def _load(name: str) -> Any:
    """The API loads on first use, so that the command starts quickly."""
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name in __all__:
        return getattr(import_module("h2supply.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if not TYPE_CHECKING:  # or a type checker would let every misspelt name pass
    __getattr__ = _load


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
