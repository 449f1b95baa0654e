"""The page's tables, as text. Their labels come from the glossary."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from h2supply.reports.labels import (
    MIXED_CURRENCY,
    component_term,
    is_number,
    shared_currency,
    shown_unit,
    terms_for,
)
from h2supply.reports.page import formats
from h2supply.results import glossary
from h2supply.results.design_terms import plain_term
from h2supply.results.glossary import Term
from h2supply.results.result import Result, Row

MOST_ROWS = 200
MOST_OTHER_SIZES = 3
_COMPARED = ("lcoh", "annual_cost", "capex", "hydrogen", "emission_intensity")
_COMPARED_IF_ANY = ("rfnbo_share", "unmet_demand", "npv", "irr", "payback")
_CASH_FLOW = ("cash_flow_lcoh", "npv", "irr", "payback", "discounted_payback", "co2_avoidance_cost")
_OF_COMPONENTS = ("capex", "annual_cost", "cost_per_kg", "full_load_hours", "cycles")


class Heading(NamedTuple):
    label: str
    unit: str = ""
    meaning: str = ""
    is_numeric: bool = False


@dataclass(frozen=True)
class Table:
    headings: list[Heading]
    rows: list[Sequence[str]]
    left_out: int = 0  # rows


class Fact(NamedTuple):
    label: str
    value: str
    unit: str
    meaning: str


def table(terms: Mapping[str, Term], rows: Sequence[Row], currency: str) -> Table:
    """The columns that hold anything."""
    headings, columns = [], []
    for key, term in terms.items():
        values = [row.get(key) for row in rows[:MOST_ROWS]]
        if any(value is not None for value in values):
            is_numeric = any(map(is_number, values)) or term.unit == "size"
            unit = "" if term.unit == "size" else shown_unit(term, currency)
            headings.append(Heading(term.label, unit, term.meaning, is_numeric))
            columns.append(formats.column(values, term))
    return Table(headings, list(zip(*columns, strict=True)), max(len(rows) - MOST_ROWS, 0))


def facts(terms: Mapping[str, Term], row: Row, currency: str) -> list[Fact]:
    return [
        Fact(term.label, formats.number(row[key], term), shown_unit(term, currency), term.meaning)
        for key, term in terms.items()
        if row.get(key) is not None
    ]


def runs_table(by_name: Mapping[str, Result]) -> Table:
    runs = list(by_name.values())
    currency = shared_currency(runs)
    terms = {"name": Term("Run", "", ""), "status": Term("Status", "", "")}
    if currency == MIXED_CURRENCY:
        terms["currency"] = Term("Currency", "", "")
    terms |= {key: glossary.RUN[key] for key in _telling(runs)}
    rows = [
        {**run.figures, "name": name, "status": run.status.value, "currency": run.currency}
        for name, run in by_name.items()
    ]
    return table(terms, rows, currency)


def key_figures(run: Result) -> list[Fact]:
    keys = [key for key in _telling([run]) if key not in _CASH_FLOW]
    return facts({key: glossary.RUN[key] for key in keys}, run.figures, run.currency)


def cash_flow_figures(run: Result) -> list[Fact]:
    terms = {key: glossary.RUN[key] for key in _CASH_FLOW}
    terms["reference"] = glossary.TABLES["cash_flow_terms"]["reference"]
    given = next(iter(run.tables.get("cash_flow_terms", ())), {})
    return facts(terms, {**run.figures, "reference": given.get("reference")}, run.currency)


def all_figures(run: Result) -> list[Fact]:
    return facts(terms_for(run.figures, glossary.RUN), run.figures, run.currency)


def components_table(run: Result) -> Table:
    terms = {"name": Term("Component", "", ""), "type": Term("Type", "", "")}
    terms |= {key: glossary.COMPONENT[key] for key in ("size", *_OF_COMPONENTS)}
    rows = [{**row, "name": name, "size": sizes(row) or None} for name, row in run.components.items()]
    if len(rows) > 1:
        totals = {key: run.figures.get(key) for key in ("capex", "annual_cost")}
        rows.append({"name": "Total", "type": "", "cost_per_kg": run.lcoh, **totals})
    return table(terms, rows, run.currency)


def sizes(component: Row) -> str:
    def text(row: Row) -> str:
        return formats.with_unit(row["size"], Term("", row["unit"], ""), "")

    main = [text(component)] if component.get("size") is not None else []
    others = component.get("other_sizes", {})
    if len(others) > MOST_OTHER_SIZES:  # a peak for each month
        name, row = max(others.items(), key=lambda other: other[1]["size"])
        return ", ".join([*main, f"{name} {text(row)} (the highest of {len(others)})"])
    return ", ".join([*main, *(f"{name} {text(row)}" for name, row in others.items())])


def component_details(run: Result) -> Table:
    """A row for each figure and a column for each component."""
    rows: list[Sequence[str]] = []
    for key, term in glossary.COMPONENT.items():
        if any(component.get(key) is not None for component in run.components.values()):
            cells = (
                formats.with_unit(own.get(key), component_term(own, key), run.currency)
                for own in run.components.values()
            )
            rows.append([term.label, *cells])
    return Table([Heading("Figure"), *(Heading(name, is_numeric=True) for name in run.components)], rows)


def ledger_table(run: Result) -> Table:
    amounts: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for entry in run.ledger:
        amounts[entry.component][entry.item] += entry.amount
    items = dict.fromkeys(entry.item for entry in run.ledger)
    terms = {item: plain_term(item)._replace(unit="¤/a") for item in items}
    rows = [{**row, "name": name} for name, row in amounts.items()]
    return table({"name": Term("Component", "", ""), **terms}, rows, run.currency)


def audit_table(run: Result) -> Table:
    headings = [Heading("Check"), Heading("Outcome"), Heading("Largest relative deviation", is_numeric=True)]
    return Table(
        headings,
        [
            (check.name, "passed" if check.passed else f"FAILED: {check.where}", f"{check.deviation:.1g}")
            for check in run.audit
        ],
    )


def _telling(runs: Sequence[Result]) -> list[str]:
    def is_telling(run: Result, key: str) -> bool:
        value = run.figures.get(key)
        return bool(value) if key == "unmet_demand" else value is not None

    return [*_COMPARED, *(key for key in _COMPARED_IF_ANY if any(is_telling(run, key) for run in runs))]
