"""A file's text, in whichever encoding it was saved."""

import codecs
import re
from pathlib import Path

from h2supply.errors import Fault, InputError, suggestion

MAX_FILE_BYTES = 100_000_000

_MARKS = (  # UTF-32 first, because its mark starts like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "iso8859-15", "cp1250", "mac-roman", "cp850")
_USUAL = frozenset("äöüÄÖÜßéèêàáâçíìîñóòôúùãõåøæØ€£°²³µ–’\xa0ąćęłńśźżčěřšžőűăţş")
_SAMPLE = 200_000
_ASCII = bytes(range(128))
_STRAY = re.compile("[\udc80-\udcff]+")  # bytes that are not UTF-8, as surrogateescape keeps them
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4,}")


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


def read_text(path: Path, limit: int = MAX_FILE_BYTES) -> str:
    """The text without byte-order mark, with every line ending as \\n. Raises InputError."""
    data = read_bytes(path, limit)
    if (text := _decoded(data)) is None:
        raise refusal(
            path,
            "The file is in a code page that cannot be told for certain, such as a Cyrillic, Greek or Asian "
            'one, so its words would be garbled. Save it as UTF-8: in Excel as "CSV UTF-8".',
        )
    text = text.rstrip("\0\x1a")
    if "\0" in text and "\0" in (text := re.sub(r'(?<!\0)\0+(?=[,;|"\t\r\n])', "", text)):  # padding
        raise refusal(path, "This is not a text file.")
    return text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decoded(data: bytes) -> str | None:
    """None for a code page of another script than Latin."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return data.decode("utf-16-le", errors="replace")
    if even.count(0) > len(even) / 2 > odd.count(0):
        return data.decode("utf-16-be", errors="replace")
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return _from_code_page(data)


def _from_code_page(data: bytes) -> str | None:
    """Text that is not UTF-8, or only in part, as when two programs wrote to one file."""
    text = data.decode("utf-8", "surrogateescape")
    strays = "".join(_STRAY.findall(text)).encode("utf-8", "surrogateescape")
    valid = re.sub("[\0-\x7f]+", "", _STRAY.sub("", text))
    if len(valid) < len(strays) and b"\0" not in data.rstrip(b"\0") and _is_other_script(data):
        return None
    if len(valid) <= len(strays) and _USUAL.isdisjoint(valid):  # valid by chance
        return data.decode(_code_page(data), "replace")
    page = _code_page(strays)
    return _STRAY.sub(lambda run: run[0].encode("utf-8", "surrogateescape").decode(page, "replace"), text)


def _is_other_script(data: bytes) -> bool:
    """Accented letters stand among plain ones, while other scripts have whole words without any."""
    in_words = sum(len(word) for word in _FOREIGN_WORD.findall(data) if len(set(word)) > 2)
    return 2 * in_words > len(data.translate(None, _ASCII))


def _code_page(data: bytes) -> str:
    """The first code page that gives the most usual letters. Digits are the same in all of them."""
    special = data.translate(None, _ASCII)[:_SAMPLE]
    return max(_CODE_PAGES, key=lambda page: sum(map(_USUAL.__contains__, special.decode(page, "replace"))))
