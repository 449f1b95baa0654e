"""Faults in what the user gave, reported with their place and all in one go."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

KeyPath = tuple[str, ...]
DEBUG_VARIABLE = "H2SUPPLY_DEBUG"  # set by --debug, so that worker processes show tracebacks too


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong. `path` is the key it belongs to, `place` its file and line or cell."""

    message: str
    path: KeyPath = ()
    place: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Bad input. Each fault names its place and the cure."""

    def __init__(self, *faults: Fault | str) -> None:
        super().__init__(*faults)
        self.faults = tuple(dict.fromkeys(Fault(f) if isinstance(f, str) else f for f in faults))

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else all of them."""
    options = {option.casefold(): option for option in known}
    if close := get_close_matches(word.casefold(), options, n=1, cutoff=0.7):
        return f'Did you mean "{options[close[0]]}"?'
    return f"Choose from: {', '.join(options.values())}." if options else "There is none to choose from."
