"""From bytes to text, in whichever encoding they were saved."""

import codecs
import re
from string import ascii_letters
from typing import NamedTuple

CURE = 'Save it as UTF-8: in Excel as "CSV UTF-8", in an editor under "Save as".'

_MARKS = (  # UTF-32 first, because its mark starts like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNS = "€£°²³µ–’\xa0"


class _Page(NamedTuple):
    region: str
    alphabets: str  # the letters of each of its languages, with spaces between


_WESTERN = _Page("Western European", "äöüß àâçèéêëîïôùûüœ áéíñóúüº àáâãçéêíóôõúº àèéìòù åäöé åæøé")
_PAGES = {  # the likeliest first
    "cp1252": _WESTERN,
    "iso8859-15": _WESTERN,
    "cp1250": _Page("Central European", "ąćęłńóśźż áäčďéěíľňóôřšťúůýž áéíóöőúüű ăâîşţ čćđšž äöüß"),
    "cp1254": _Page("Turkish", "âçğıİîöşûü"),
    "cp1257": _Page("Baltic", "ąčęėįšųūž āčēģīķļņšūž äõöüšž"),
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
}
_USUAL = frozenset(_SIGNS + "".join(page.alphabets + page.alphabets.upper() for page in _PAGES.values()))
_SAMPLE = 20_000  # characters that are searched for words to show
_MOST_WORDS = 2000
_MOST_SHOWN = 3
_ASCII = bytes(range(128))
_STRAY = re.compile("[\udc80-\udcff]+")  # bytes that are not UTF-8, as surrogateescape keeps them
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4,}")


class Decoded(NamedTuple):
    text: str
    doubt: str = ""  # a note, where the code page had to be guessed


def decoded(data: bytes) -> Decoded | None:
    """None for a code page of another script than Latin."""
    if wide := _wide_encoding(data):
        return Decoded(data.decode(wide, errors="replace"))
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return Decoded(data.decode("utf-8"))
    except UnicodeDecodeError:
        return _from_code_page(data)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by the zeros beside plain letters."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > odd.count(0) else None


def _from_code_page(data: bytes) -> Decoded | None:
    """Text that is not UTF-8, or only in part, as when two programs wrote to one file."""
    text = data.decode("utf-8", "surrogateescape")
    strays = "".join(_STRAY.findall(text)).encode("utf-8", "surrogateescape")
    valid = re.sub("[\0-\x7f]+", "", _STRAY.sub("", text))
    if len(valid) < len(strays) and b"\0" not in data.rstrip(b"\0") and _is_other_script(data):
        return None
    if len(valid) <= len(strays) and _USUAL.isdisjoint(valid):  # valid by chance
        page = _code_page(data)
        text = data.decode(page, "replace")
    else:
        page = _code_page(" ".join(_STRAY.findall(text)).encode("utf-8", "surrogateescape"))
        text = _STRAY.sub(lambda run: run[0].encode("utf-8", "surrogateescape").decode(page, "replace"), text)
    return Decoded(text, _doubt(text, page))


def _is_other_script(data: bytes) -> bool:
    """Accented letters stand among plain ones, while other scripts have whole words without any."""
    in_words = sum(len(word) for word in _FOREIGN_WORD.findall(data) if len(set(word)) > 2)
    return 2 * in_words > len(data.translate(None, _ASCII))


def _code_page(data: bytes) -> str:
    """The first code page that gives the most letters of one language. Digits are the same in all of them."""
    accents = re.findall(rb"[\x80-\xff]{1,30}", data.translate(None, ascii_letters.encode()))  # of each word
    words = list(dict.fromkeys(accents))[:_MOST_WORDS]

    def fitting(page: str) -> int:
        alphabets = [set(own + own.upper() + _SIGNS) for own in _PAGES[page].alphabets.split()]
        # Western files often list places of many countries, so there each word may have its own language.
        parts = words if _PAGES[page] is _WESTERN else [b"".join(words)]
        texts = (part.decode(page, "replace") for part in parts)
        return sum(max(sum(map(own.__contains__, text)) for own in alphabets) for text in texts)

    return max(_PAGES, key=fitting)


def _doubt(text: str, page: str) -> str:
    """It quotes the first words that depend on the guess, so that a wrong one shows."""
    words = re.findall(r"[A-Za-z]{0,15}(?:[^\0-\xa0][A-Za-z]{0,15}){1,10}", text[:_SAMPLE])
    shown = ", ".join(f'"{word}"' for word in list(dict.fromkeys(words))[:_MOST_SHOWN])
    guess = f"{_PAGES[page].region} ({page})" + f", which gives {shown}" * bool(shown)
    return f"it is not in UTF-8, and its letters are read as {guess}. Are any wrong? {CURE}"
