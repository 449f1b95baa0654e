"""A file's bytes or text, or the reason why it cannot be read."""

import os
import re
from pathlib import Path

from h2supply.errors import Fault, InputError, suggestion
from h2supply.profiles.decoding import CURE, Decoded, decoded

MAX_FILE_BYTES = 100_000_000


def user_path(name: str | os.PathLike[str]) -> Path:
    """With ~ as the home folder. `Path.expanduser` would raise for a file such as ~old.csv."""
    return Path(os.path.expanduser(name))  # noqa: PTH111


def refusal(path: Path, message: str) -> InputError:
    return InputError(Fault(message, (), path.name or str(path)))


def checked_size(path: Path, limit: int = MAX_FILE_BYTES) -> int:
    """The size of a file that exists and is within the limit."""
    try:
        if path.is_dir():
            raise refusal(path, "This is a folder; name a file in it.")
        if not path.is_file():
            raise refusal(path, f"There is no file {path}. {_nearest(path)}".strip())
        size = path.stat().st_size
    except OSError as error:
        raise refusal(path, f"The file cannot be opened: {error.strerror}.") from None
    if size > limit:
        raise refusal(path, f"The file has {size / 1e6:.0f} MB, and the limit is {limit / 1e6:g} MB.")
    return size


def signature(path: Path) -> tuple[Path, int, int]:
    """A cache key that changes when the file does."""
    return path.absolute(), checked_size(path), path.stat().st_mtime_ns


def _nearest(path: Path) -> str:
    names = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
    hint = suggestion(path.name, names)
    return hint if hint.startswith("Did") else ""


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    checked_size(path, limit)
    try:
        return path.read_bytes()
    except OSError as error:
        message = f"The file cannot be read: {error.strerror}. If another program has it open, close that."
        raise refusal(path, message) from None


def read_text(path: Path, limit: int = MAX_FILE_BYTES) -> Decoded:
    """The text without byte-order mark, with every line ending as \\n. Raises InputError."""
    if (found := decoded(read_bytes(path, limit))) is None:
        raise refusal(
            path,
            "The file is in a code page that cannot be told for certain, such as a Cyrillic, Greek or Asian "
            f"one, so its words would be garbled. {CURE}",
        )
    text = found.text.rstrip("\0\x1a")
    if "\0" in text and "\0" in (text := re.sub(r'(?<!\0)\0+(?=[,;|"\t\r\n])', "", text)):  # padding
        raise refusal(path, "This is not a text file.")
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text, found.doubt)
