"""A run's own tables, such as its RFNBO matching and its cash flow, each with a chart where one helps."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from h2supply.reports.labels import terms_for
from h2supply.reports.page import tables
from h2supply.reports.page.figures import Figure
from h2supply.reports.page.study_charts import draw
from h2supply.reports.page.tables import Fact, Table
from h2supply.results.design_terms import plain_term
from h2supply.results.glossary import TABLES, Term
from h2supply.results.result import Result
from h2supply.results.study import Chart, Trace

_TITLES = {
    "rfnbo": "RFNBO matching by month",
    "convergence": "The search for sizes",
    "cash_flow": "Cash flow by year",
    "cash_flow_terms": "Terms of the cash flow",
    "cash_flow_payments": "Investments and replacements",
    "cash_flow_comparison": "Savings against the reference case",
}
_MATCHING = {
    "same_period": "#14532D",
    "from_storage": "#3E8E5A",
    "cheap_hours": "#7CC596",
    "renewable_zone": "#24406B",
    "unmatched": "#D5DAE0",
}
_UNFOLDED = ("rfnbo",)


@dataclass(frozen=True)
class Sheet:
    title: str
    table: Table | None
    facts: list[Fact]  # in place of a table of one row
    is_open: bool


@dataclass(frozen=True)
class Topic:
    title: str
    facts: list[Fact] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)


def topics(run: Result) -> Iterator[Topic]:
    names = [name for name, rows in run.tables.items() if rows]
    of_cash = [name for name in names if name.startswith("cash_flow")]
    for name in names:
        if name not in of_cash:
            yield _topic(run, _title(name), [name], [])
    if of_cash:
        yield _topic(run, "Cash flow", of_cash, tables.cash_flow_figures(run))


def _topic(run: Result, title: str, names: Sequence[str], facts: list[Fact]) -> Topic:
    colours = {TABLES["rfnbo"][key].label: colour for key, colour in _MATCHING.items()}
    figures = [draw(chart, run.currency, colours) for name in names if (chart := _chart(run, name))]
    return Topic(title, facts, figures, [_sheet(run, name) for name in names])


def _title(name: str) -> str:
    return _TITLES.get(name) or plain_term(name).label


def _sheet(run: Result, name: str) -> Sheet:
    rows, is_open = run.tables[name], name in _UNFOLDED
    terms = terms_for(rows[0], TABLES.get(name, {}))
    if len(rows) == 1 and not is_open:
        return Sheet(_title(name), None, tables.facts(terms, rows[0], run.currency), is_open)
    if not is_open:
        terms = {key: term for key, term in terms.items() if any(row.get(key) for row in rows)}
    return Sheet(_title(name), tables.table(terms, rows, run.currency), [], is_open)


def _chart(run: Result, name: str) -> Chart | None:
    rows, terms = run.tables[name], TABLES.get(name, {})

    def traces(x: str, keys: Sequence[str]) -> tuple[Trace, ...]:
        along: list[Any] = [row[x] for row in rows]
        return tuple(Trace(terms[key].label, along, [row.get(key) for row in rows]) for key in keys)

    match name:
        case "rfnbo":
            used = [key for key in _MATCHING if any(row.get(key) for row in rows)]
            title = "Electricity for electrolysis, by the rule that covers it"
            return Chart("stacked", title, terms["period"], terms["electricity"], traces("period", used))
        case "convergence":
            per_kg = any(component.get("role") == "offtake" for component in run.components.values())
            best = Term("Best cost so far", "¤/kg" if per_kg else "¤/a", "")
            return Chart("line", "Convergence", terms["round"], best, traces("round", ["objective"]))
        case "cash_flow_comparison":
            sums = traces("year", ["cumulative", "discounted_cumulative"])
            year = Term("Time from the start of operation", "a", "")
            return Chart("line", _title(name), year, Term("Savings", "¤", ""), sums)
    return None
