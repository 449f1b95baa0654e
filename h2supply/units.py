"""Quantities as people write them, and their conversion.

Base units are kW, kWh, kg, h, bar and the scenario's currency. In a target unit, EUR stands for
any currency: nothing is ever converted between two of them.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

HOURS_PER_YEAR = 8760.0
HYDROGEN_LHV = 33.33  # kWh/kg
HYDROGEN_HHV = 39.41  # kWh/kg
HYDROGEN_DENSITY = 0.08988  # kg/Nm3
ZERO_CELSIUS = 273.15  # K
JOULE_PER_KWH = 3.6e6

# ISO 4217 codes. A list, so that a mistyped unit of three letters is not taken for money.
CURRENCIES = frozenset(
    re.findall(
        r"\w+",
        "AED ARS AUD BAM BGN BRL CAD CHF CLP CNY COP CZK DKK DZD EGP EUR GBP HKD HUF IDR ILS INR ISK JPY "
        "KES KRW KZT MAD MKD MXN MYR NAD NGN NOK NZD OMR PEN PHP PKR PLN QAR RON RSD RUB SAR SEK SGD THB "
        "TND TRY TWD UAH USD UYU VND ZAR",
    )
)
_SYMBOLS = {"€": "EUR", "$": "USD", "£": "GBP"}

_DEFINITIONS = """
kW = [power]; h = [time]; kg = [mass]; m = [length]; money = [money]; Nm3 = [normal_volume]
bar = [pressure]; K = [temperature]; deg = [angle]; share = [share]; A = [current]; mol = [substance]
percent = 0.01 * share; ct = 0.01 * money; kmoney = 1e3 * money; Mmoney = 1e6 * money
W = 1e-3 * kW; MW = 1e3 * kW; GW = 1e6 * kW
kWh = kW * h; Wh = W * h; MWh = MW * h; GWh = GW * h; TWh = 1e9 * kWh
kJ = kWh / 3600; J = 1e-3 * kJ; MJ = 1e3 * kJ; GJ = 1e6 * kJ; TJ = 1e9 * kJ; MMBtu = 1.055056 * GJ
s = h / 3600; min = h / 60; d = 24 * h; week = 168 * h; month = 730 * h; a = 8760 * h
g = 1e-3 * kg; t = 1e3 * kg; kt = 1e6 * kg; lb = 0.45359237 * kg
um = 1e-6 * m; mm = 1e-3 * m; cm = 1e-2 * m; km = 1e3 * m; mile = 1609.344 * m; knot = 1852 * m / h
cm2 = cm ** 2; m2 = m ** 2; ha = 1e4 * m2; km2 = km ** 2; m3 = m ** 3; l = 1e-3 * m3
Pa = 1e-5 * bar; hPa = 1e-3 * bar; mbar = 1e-3 * bar; kPa = 1e-2 * bar; MPa = 10 * bar
atm = 1.01325 * bar; psi = 0.0689476 * bar; kmol = 1e3 * mol; mA = 1e-3 * A; V = W / A
"""
_SPELLINGS = {
    "h": "hr hrs hour hours std",
    "min": "mins minute minutes",
    "s": "sec second seconds",
    "d": "day days",
    "week": "weeks",
    "month": "months",
    "a": "y yr yrs year years",
    "t": "tonne tonnes",
    "l": "litre litres liter liters",
    "ct": "c cent cents eurocent",
    "deg": "degree degrees",
    "um": "μm",
    "knot": "knots",
    "mile": "miles",
}
# What people add to a unit to say of what: gCO2eq, kg H2, kWel.
_LABEL = re.compile(
    r"(?<=\w)(?:[ _-]?(?:co2[ -]?(?:eq?|äq)?|h2o|h2|o2)|(?:(?<=w)|(?<=wh))[ _-]?(?:el|th))(?![a-z0-9])",
    re.IGNORECASE,
)
_NUMBER = r"[-+]?(?:\d[\d.,']*(?: \d{3}(?!\d)[\d.,]*)*|[.,]\d+)(?:[eE][-+]?\d+)?"
_QUANTITY = re.compile(rf"([€$£]?) ?({_NUMBER}) ?(.*)", re.DOTALL)


class UnitError(ValueError):
    """A number or unit that cannot be read, or a unit of the wrong kind."""


@dataclass(frozen=True)
class Substance:
    """What lets amounts of one carrier convert between mass, energy and volume."""

    heating_value: float | None = None  # kWh/kg
    normal_density: float | None = None  # kg/Nm3
    density: float | None = None  # kg/m3, for liquids


PLAIN = Substance()
HYDROGEN = Substance(HYDROGEN_LHV, HYDROGEN_DENSITY)
# For units whose kWh are electric, such as kWh/Nm3: the heating value must not step in.
HYDROGEN_GAS = Substance(normal_density=HYDROGEN_DENSITY)


@dataclass(frozen=True)
class Quantity:
    """A number with the unit it was written in; the unit is empty for a bare number."""

    value: float
    unit: str

    def to(self, target: str, substance: Substance = PLAIN) -> float:
        if self.value == 0 and not self.unit:
            return 0.0
        return convert(self.value, self.unit, target, substance)

    def __str__(self) -> str:
        return f"{self.value:.12g} {self.unit}".strip()


def parse_quantity(given: object) -> Quantity:
    """Read `519 EUR/kW`, `5,5 %`, `€ 500/kg` or a bare number."""
    if isinstance(given, bool) or not isinstance(given, int | float | str):
        raise UnitError("it is not a number")
    text = " ".join(unicodedata.normalize("NFKC", str(given)).replace("−", "-").replace("’", "'").split())
    match = _QUANTITY.fullmatch(text)
    if not match:
        raise UnitError("it does not start with a number")
    symbol, digits, unit = match.groups()
    return Quantity(_parse_number(digits), f"{symbol}{unit}".strip())


def _parse_number(text: str) -> float:
    digits = re.sub(r"[ ']", "", text)
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise UnitError(f"{text} could mean {whole} or {decimal}, so write one of these")
    for group, mark in (",.", ".,"):
        grouped = re.fullmatch(rf"[-+]?\d{{1,3}}(\{group}\d{{3}})+(\{mark}\d*)?", digits)
        if grouped and (mark in digits or digits.count(group) > 1):
            digits = digits.replace(group, "")
            break
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        raise UnitError(f"{text} is not a number") from None
    if not math.isfinite(value):
        raise UnitError(f"{text} is too large")
    return value


def convert(value: Any, unit: str, target: str, substance: Substance = PLAIN) -> Any:
    """A number or array from `unit` to `target`. Temperatures convert as points on their scale."""
    if _is_celsius(unit) and target == "K":
        return value + ZERO_CELSIUS
    if _is_celsius(target):
        return value if _is_celsius(unit) else value * factor(unit, "K") - ZERO_CELSIUS
    return value * factor(unit, target, substance)


def _is_celsius(unit: str) -> bool:
    return unit.replace(" ", "").replace("º", "°").casefold() in {"°c", "oc", "degc", "c", "celsius"}


@cache
def factor(unit: str, target: str, substance: Substance = PLAIN) -> float:
    """What one `unit` is in `target`."""
    ratio = _parse_unit(unit) / _parse_unit(target)
    bridges = [
        size * _parse_unit(name)
        for size, name in (
            (substance.heating_value, "kWh/kg"),
            (substance.normal_density, "kg/Nm3"),
            (substance.density, "kg/m3"),
        )
        if size
    ]
    for powers in product((0, 1, -1), repeat=len(bridges)):
        bridged = math.prod((b**p for b, p in zip(bridges, powers, strict=True)), start=ratio)
        if bridged.dimensionless:
            return float(bridged.to_base_units().magnitude)
    raise UnitError(f'"{unit}" cannot be converted to {target}' if unit else "it has no unit")


def fits(unit: str, target: str, substance: Substance = PLAIN) -> bool:
    """Whether `unit` is known and converts to `target`."""
    try:
        convert(1.0, unit, target, substance)
    except UnitError:
        return False
    return True


def check_known(unit: str) -> None:
    """Raise if any word of `unit` is not a unit."""
    _parse_unit(unit)


def currency_of(unit: str) -> str | None:
    """The currency that a unit names, if any. Cents are those of the scenario's currency."""
    for word in re.findall(r"[^\W\d]+", _spelt_out(unit)):
        if money := _money(word):
            return money[1]
    return None


def _spelt_out(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit.replace("º", "°"))
    text = re.sub(r"€ ?(ct|cents?)\b", "ct", text)
    text = re.sub(r"\b(mio|million)\.? ?", "M", text, flags=re.IGNORECASE)
    for symbol, code in _SYMBOLS.items():
        text = text.replace(symbol, code)
    text = re.sub(r"euros?\b", "EUR", text, flags=re.IGNORECASE)
    text = re.sub(r"° ?C\b", "K", text).replace("°", " deg").replace("%", " percent ")
    return re.sub(r"\bper\b", "/", re.sub(r"p\. ?a\.", "/a", text)).replace("·", "*").replace("^", "")


def _money(word: str) -> tuple[str, str] | None:
    if word.upper() in CURRENCIES:
        return "money", word.upper()
    if word[0] in "kKTM" and word[1:].upper() in CURRENCIES:
        return ("Mmoney" if word[0] == "M" else "kmoney"), word[1:].upper()
    return None


@cache
def _names() -> dict[str, str]:
    defined = re.findall(r"(\w+) =", _DEFINITIONS)
    names = {name.casefold(): name for name in defined if name != "A"} | {name: name for name in defined}
    names |= {word: name for name, words in _SPELLINGS.items() for word in words.split()}
    return names | {f"{name.casefold()}{tag}": name for name in ("W", "kW", "MW", "GW") for tag in "pe"}


@cache
def _registry() -> Any:
    import pint

    # Only our own units: pint's full list reads "a" and "ct" differently and is slow to load.
    registry: Any = pint.UnitRegistry(None)
    registry.load_definitions([line.strip() for line in re.split(r"[;\n]", _DEFINITIONS.strip())])
    return registry


@cache
def _parse_unit(unit: str) -> Any:
    def canonical(match: re.Match[str]) -> str:
        word = match.group()
        money = _money(word)
        name = money[0] if money else _names().get(word) or _names().get(word.casefold())
        if not name:
            raise UnitError(f'"{word}" is not a known unit')
        return name

    unreadable = UnitError(f'"{unit}" is not a known unit')
    text = _LABEL.sub("", _spelt_out(unit).strip())
    if len(text) > 60 or not re.fullmatch(r"(?:1 ?/)?(?:[^\W\d]++\d?|[ /()]|\*(?! *\*))*+", text):
        raise unreadable
    expression = re.sub(r"[^\W\d]\w*", canonical, text)
    try:
        return _registry().Quantity(1.0) * _registry()(re.sub(r"^/", "1/", expression) or "1")
    except Exception:  # pint's parser raises many kinds of error on stray brackets and slashes
        raise unreadable from None
