"""What a header says: the unit of its column, and whether it is the one that the user asked for."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from h2supply.units import CURRENCIES

_CODES = "|".join(sorted(CURRENCIES))
_SPELLINGS = {
    r"(?:€|\beuro?)[ -]?(?:ct|cents?)\b|\bc€|\bcents?\b|\bct\.": "ct",
    r"€|\beuros?\b": "EUR",
    r"(?:\bUS)?\$": "USD",
    r"£": "GBP",
    r"\bz[ł3](?=/)": "PLN",
    r"\bKč": "CZK",
    r"\b(?:percent(?:age)?|prozent|pct)\b": "%",
    r"\bdegrees? (?:celsius|c)\b|\bdeg ?c\b|\boC\b": "°C",
    r" ?(?:co[2?][ -]?(?:eq?|äq)?\.?|h2)(?= ?/| per | kwh| mwh)": "",
    r" (?:per|pro|je|par) | ?/ ?": "/",
    r"/(?:\d+ ?min\w*|1/4 ?h|interval\w*|step)": "",
    rf"\b({_CODES}|ct|g|kg|t) ([kMG]Wh|kg)\b": r"\1/\2",
    r"\b(kg|t|Nm3) (h|d)\b": r"\1/\2",
}
_RATIO = (
    rf"(?:[kMT]?(?:{_CODES})|currency|ct|c|p|rp\.?|[öø]re|[kMG]?Wh?|[kMG]J|kg|g|t|lb|N?m3|l|km|m)(?:/\w+)+"
)
_SIMPLE = r"[kMG]Wh?(?:el|th|p)?|Wh|[MG]J|kg|Nm3|h?Pa|%|°C|EUR|USD|GBP|CHF|[DNS][KOE]K|PLN|CZK|HUF|ct"
_ALONE = rf"W|t|g|l|m3|K|{_CODES}"
_UNIT = re.compile(rf"(?<![\w/])(?:({_RATIO})|(?<!\d )({_SIMPLE}))(?![\w/])", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_SCALED = re.compile(
    r"[(\[]10{2,} |\bin 10{2,} |[x×*] ?10{2,}\b|\b10\^|\b(tsd|thousand|mio|million)", re.IGNORECASE
)
_LONGEST = 400


def _spelt_out(text: str) -> str:
    text = unicodedata.normalize("NFKC", text[:_LONGEST]).replace("_", " ")
    text = " ".join(re.sub(r"(?<=[a-z]{3})(?=EUR|DKK|[kMG]Wh?\b)", " ", text).split())
    for pattern, spelling in _SPELLINGS.items():
        text = re.sub(pattern, spelling, text, flags=re.IGNORECASE)
    return text


@lru_cache(maxsize=4096)
def is_unit(cell: str) -> bool:
    """Whether the cell holds a unit and nothing else."""
    text = _spelt_out(cell).removeprefix("in ").strip("()[] ")
    return bool(_UNIT.fullmatch(text) or re.fullmatch(_ALONE, text))


def units_in(text: str) -> list[str]:
    """The units that a text names, the most telling first: in brackets, ratios, others, bare currencies."""
    text = _spelt_out(text)
    if _SCALED.search(text):
        return []
    bracketed = [part.partition(",")[0].strip().removeprefix("in ") for part in _BRACKETED.findall(text)]
    found = [part for part in reversed(bracketed) if _UNIT.fullmatch(part) or re.fullmatch(_ALONE, part)]
    loose = _UNIT.findall(text) or _UNIT.findall(re.sub(r"^[PEQ]/", "", text))  # as in P/kW
    found += [ratio for ratio, _ in loose if ratio] + [simple for _, simple in loose if simple]
    found += re.findall(r"(?:^|\bin )(W|t)$", text)
    return sorted(dict.fromkeys(found), key=CURRENCIES.__contains__)


def unit_of(header: str) -> str | None:
    return next(iter(units_in(header)), None)


def described(name: str, lines: Sequence[str], read: Callable[[str], str | None]) -> str | None:
    """What `read` finds in the column's legend: `P: power (W)`, `P in W`, `P.units: W` or `units.P: W`."""
    own = re.escape(name)
    legend = re.compile(
        rf"^\W*{own}: (.*)|\b{own} in ([^,;]+)|\.{own}\.units?: (.*)|units\.{own}: (.*)", re.IGNORECASE
    )
    matches = (legend.search(line) for line in lines if name)
    found = (read(match[match.lastindex or 0]) for match in matches if match)
    return next(filter(None, found), None)


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.replace("_", " "))
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).casefold().split())


def matching(wanted: str, names: Sequence[str]) -> list[int]:
    """The places of the headers that match best: in full, without unit, by whole words, or by any part."""
    for test in _tests(wanted):
        if found := [place for place, name in enumerate(names) if test(name)]:
            return found
    return []


def _tests(wanted: str) -> Iterator[Callable[[str], object]]:
    part = _folded(wanted)
    yield lambda name: name == wanted
    yield lambda name: _folded(name).replace(" ", "") == part.replace(" ", "")
    yield lambda name: re.split(r" ?\[| \(", _folded(name))[0] == part
    yield lambda name: re.search(rf"(?<!\w){re.escape(part)}(?!\w)", _folded(name))
    yield lambda name: part in _folded(name)
    words = set(re.findall(r"\w+", part))
    yield lambda name: words and words <= set(re.findall(r"\w+", _folded(name)))
