"""How the page and the workbook name figures and their units."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeGuard

from h2supply.results.design_terms import plain_term
from h2supply.results.glossary import COMPONENT, Term
from h2supply.results.result import Result, Row

MIXED_CURRENCY = "currency"


def is_number(value: Any) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


def shared_currency(runs: Iterable[Result]) -> str:
    """What stands for money in a unit that the runs share."""
    currencies = {run.currency for run in runs}
    return currencies.pop() if len(currencies) == 1 else MIXED_CURRENCY


def shown_unit(term: Term, currency: str) -> str:
    return "%" if term.unit == "share" else term.unit.replace("¤", currency)


def titled(term: Term, currency: str) -> str:
    """The label with its unit in brackets, which an abbreviation shares: "Cost (LCOH, EUR/kg)"."""
    if not term.unit:
        return term.label
    lead = f"{term.label[:-1]}, " if term.label.endswith(")") else f"{term.label} ("
    return f"{lead}{shown_unit(term, currency)})"


def terms_for(keys: Iterable[str], known: Mapping[str, Term]) -> dict[str, Term]:
    """The glossary's terms in its order, then the keys that it lacks under their own names."""
    wanted = dict.fromkeys(keys)
    return {key: known.get(key) or plain_term(key) for key in (*known, *wanted) if key in wanted}


def component_term(component: Row, figure: str) -> Term:
    """With the component's own units filled in."""
    term, yearly = COMPONENT.get(figure) or plain_term(figure), component.get("throughput_unit") or ""
    rate = "kW" if yearly == "kWh/a" else yearly.replace("/a", "/h")
    units = {"size": component.get("unit") or "", "throughput": yearly, "rate": rate}
    return term._replace(unit=units.get(term.unit, term.unit))
