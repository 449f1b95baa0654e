"""A group of keys, and how a key is declared."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import PydanticUndefined

from h2supply.errors import suggestion


class Section(BaseModel):
    """Frozen, and strict about unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", arbitrary_types_allowed=True, defer_build=True)

    @model_validator(mode="wrap")
    @classmethod
    def _has_known_keys(cls, given: Any, validate: Any) -> Any:
        """Name each unknown key with the nearest known one, beside all other faults. Null is no value."""
        if not isinstance(given, dict):
            return validate(given)
        known = [field.alias or name for name, field in cls.model_fields.items()]
        errors: list[Any] = [
            _error(KeyFault(str(name), f"is not a known key. {suggestion(str(name), known)}"))
            for name in given
            if name not in known
        ]
        try:
            section = validate({name: v for name, v in given.items() if name in known and v is not None})
        except ValidationError as error:
            errors += error.errors(include_url=False)
        if errors:
            raise ValidationError.from_exception_data(cls.__name__, errors)
        return section

    def given(self, *names: str) -> list[str]:
        """Those of the keys that the user wrote."""
        return [name for name in names if name in self.model_fields_set]

    def at_most_one(self, *names: str) -> None:
        if len(written := self.given(*names)) > 1:
            raise KeyFault(written[1], f"cannot stand beside {written[0]}; keep one of the two")

    def only_with(self, condition: object, needed: str, *names: str) -> None:
        """Refuse keys that would have no effect."""
        if not condition and (written := self.given(*names)):
            raise KeyFault(written[0], f"has no effect without {needed}; add that, or remove it")


class KeyFault(ValueError):
    """Raised by a section's validator about one of its keys. The message follows the key's name."""

    def __init__(self, name: str, message: str) -> None:
        super().__init__(message)
        self.name = name


def _error(fault: KeyFault) -> dict[str, Any]:
    return {"type": "value_error", "loc": (), "input": None, "ctx": {"error": fault}}


def key(description: str, default: Any = PydanticUndefined, **options: Any) -> Any:
    """Declare a key. The default is written as a user would write it, so that references can show it."""
    return Field(default, description=description, validate_default=default is not None, **options)
