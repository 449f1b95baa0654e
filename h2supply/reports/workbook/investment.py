"""Each run's cash flow against its reference case: NPV, IRR, payback and the cost of avoided CO2."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from types import SimpleNamespace as Addresses
from typing import Any

import numpy as np
from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from h2supply.reports.labels import shown_unit
from h2supply.reports.workbook import charts
from h2supply.reports.workbook.book import Book, Formula, Sheet, width_for
from h2supply.reports.workbook.cash_flow import FIRST_YEAR, VALUE, CashFlowSheet, write_single
from h2supply.reports.workbook.selection import Named, currency_of
from h2supply.reports.workbook.styles import FINE_PER_CENT, decimals, money_format
from h2supply.reports.workbook.table import Field, write_meanings, write_table
from h2supply.results.cash_flow_comparison import (
    COMMON_TERMS,
    NO_MONEY,
    SAME_TERM,
    payback_times,
    references,
    terms_of,
)
from h2supply.results.glossary import RUN, TABLES, Term

HEAD = 3
FIGURES = ("npv", "irr", "nominal_irr", "payback", "discounted_payback", "co2_avoided", "co2_avoidance_cost")
_NUMBERS = {"share": FINE_PER_CENT, "a": decimals(1)}
_NO_VALUE = {"payback": "never", "discounted_payback": "never"}
_TERMS = TABLES["cash_flow_comparison"] | {
    "payback": Term("Payback in this year", "a", ""),
    "discounted_payback": Term("Discounted payback in this year", "a", ""),
}
_SUMS = {"payback": "cumulative", "discounted_payback": "discounted_cumulative"}

# {own.x} and {other.x} are on the two cash flow sheets; for the rest, see cash_flow.py.
LINES = {
    "reference_cost": "SUMIF({other.year},{y.year},{other.net_cost})*{own.hydrogen}/{other.hydrogen}",
    "net_cost": "SUMIF({own.year},{y.year},{own.net_cost})",
    "saving": "{y.reference_cost}-{y.net_cost}",
    "cumulative": "N({before.cumulative})+{y.saving}",
    "discounted_cumulative": "N({before.discounted_cumulative})"
    "+{y.saving}*((1+{own.discount_rate})*(1+{own.inflation}))^-{y.year}",
    **{
        name: f"IF(AND(N({{before.{line}}})<-{NO_MONEY},{{y.{line}}}>=-{NO_MONEY}),"
        f"{{y.year}}-1-{{before.{line}}}/({{y.{line}}}-{{before.{line}}})*MIN({{own.lifetime}}-{{y.year}}+1,1),0)"
        for name, line in _SUMS.items()
    },
}


def write_investment_case(book: Book, runs: Sequence[Named], shown: Sequence[Named]) -> None:
    """The sheets of the cash flows, and before them that of their comparison, if there is one."""
    found = references([run.result for run in runs])
    compared = [run for run in shown if "cash_flow_comparison" in run.result.tables and run.place in found]
    about = "NPV, IRR, payback and the cost of avoided CO2 against the reference case"
    places = {run.place for run in shown} | {found[run.place] for run in compared}
    with_sheets = [runs[place] for place in sorted(places) if "cash_flow" in runs[place].result.tables]
    if not compared:
        _write_cash_flows(book, with_sheets, {})
        return
    sheet, top = book.add("Investment case", "Investment case", about), HEAD + len(compared) + 4
    linked = _write_common_terms(sheet, top, with_sheets)
    pairs = [(run, runs[found[run.place]]) for run in compared]
    _write_comparisons(sheet, pairs, _write_cash_flows(book, with_sheets, linked), top + len(linked) + 2)


def _write_cash_flows(
    book: Book, runs: Sequence[Named], linked: Mapping[str, str]
) -> dict[int, CashFlowSheet]:
    cash_flows = {}
    for run in runs:
        name = f"Cash flow: {run.name}"
        sheet = book.add(name, name, f"Year by year, as live formulas: {run.name}")
        cash_flows[run.place] = CashFlowSheet(sheet, run.result, linked)
    return cash_flows


def _write_common_terms(sheet: Sheet, top: int, runs: Sequence[Named]) -> dict[str, str]:
    """One cell for each term that all runs share, so that it cannot be changed for one side alone."""
    values = {name: {terms_of(run.result)[name] for run in runs} for name in COMMON_TERMS}
    shared = {name: own.pop() for name, own in values.items() if len(own) == 1}
    sheet.put_row(top, 0, ["Input for all cases", "Unit"], "head")
    sheet.put(top, VALUE, "Value", "head right")
    for row, (name, value) in enumerate(shared.items(), top + 1):
        write_single(sheet, row, TABLES["cash_flow_terms"][name], value, "input", currency_of(runs))
    return {name: sheet.cell(row, VALUE) for row, name in enumerate(shared, top + 1)}


def _write_comparisons(
    sheet: Sheet, pairs: Sequence[tuple[Named, Named]], cash_flows: Mapping[int, CashFlowSheet], row: int
) -> None:
    """The table of figures at the top, and from `row` on the charts and each run's savings."""
    runs, names = [run for run, _ in pairs], [reference.name for _, reference in pairs]
    years = max(len(run.result.tables["cash_flow_comparison"]) for run in runs)
    first = width_for((run.name for run in runs), 32, 50)
    sheet.set_widths([first, width_for(names, 13, 40), 15, *[14] * max(years, 8)])
    advice = "Change a blue cell here or on a cash flow sheet, and this sheet follows."
    sheet.put(1, 0, f"{advice} Summary and Comparison keep the figures of the run.", "note")
    write_meanings(sheet, HEAD + len(runs) + 2, [RUN[name] for name in FIGURES])
    currencies = list(dict.fromkeys(run.result.currency for run in runs))
    blocks, top = [], row + charts.ROWS * len(currencies)
    for run, reference in pairs:
        blocks.append(_Block(sheet, top, run, reference, cash_flows))
        top += len(_TERMS) + 2
    fields = [Field(Term("Run", "", ""), [run.name for run in runs]), Field(Term("Against", "", ""), names)]
    for name in FIGURES:
        number = _NUMBERS.get(RUN[name].unit, "")
        values = [block.figure(name, line) for line, block in enumerate(blocks, HEAD + 1)]
        fields.append(Field(RUN[name], values, number=number))
    fields.append(Field(Term("Terms of both cases", "", ""), [block.check() for block in blocks]))
    if len(currencies) > 1:
        fields.append(Field(Term("Currency", "", ""), [run.result.currency for run in runs]))
    write_table(sheet, HEAD, fields, currency_of(runs))
    for currency in currencies:
        chart = _chart(sheet, [block for block in blocks if block.run.result.currency == currency], currency)
        row = charts.place_chart(sheet, row, chart, "The sum of discounted savings by year")
    sheet.new_page(row)
    sheet.raw.repeat_columns(0, 1)


class _Block:
    """One run's savings by year, below a heading in the row `top`."""

    def __init__(
        self, sheet: Sheet, top: int, run: Named, reference: Named, cash_flows: Mapping[int, CashFlowSheet]
    ) -> None:
        self.sheet, self.top, self.run, self._reference = sheet, top, run, reference
        self._own, self._other = (_addresses(cash_flows[named.place]) for named in (run, reference))
        self._table = run.result.tables["cash_flow_comparison"]
        self.rows = {name: row for row, name in enumerate(_TERMS, top + 1)}
        self._last = FIRST_YEAR + len(self._table) - 1
        self._write()

    def over_years(self, line: str) -> str:
        return xl_range_abs(self.rows[line], FIRST_YEAR, self.rows[line], self._last)

    def figure(self, name: str, row: int) -> Any:
        """For the table of figures, in which this run has the row `row`."""
        value = self.run.result.figures.get(name)
        shown = _NO_VALUE.get(name, "none") if value is None else value
        text = self._formula(name, row)
        return Formula(text, shown) if text else shown

    def check(self) -> Formula:
        """A term that is changed for one side alone shows up as a saving."""
        own, other = terms_of(self.run.result), terms_of(self._reference.result)
        agree = all(abs(own[name] - other[name]) <= SAME_TERM for name in COMMON_TERMS)
        gaps = (f"ABS({getattr(self._own, name)}-{getattr(self._other, name)})" for name in COMMON_TERMS)
        return Formula(
            f'IF(MAX({",".join(gaps)})>{SAME_TERM:.0E},"DIFFER","same")', "same" if agree else "DIFFER"
        )

    def _formula(self, name: str, row: int) -> str | None:
        own, other, figures = self._own, self._other, self.run.result.figures
        if name == "npv":
            return self._final("discounted_cumulative")
        if name in _SUMS:
            return f'IF({self._final(_SUMS[name])}<-{NO_MONEY},"never",MAX({self.over_years(name)}))'
        if name in ("irr", "nominal_irr"):
            return self._irr(f"/(1+{own.inflation})" * (name == "irr"))
        if name == "co2_avoidance_cost" and figures[name] is not None:
            tonnes = xl_rowcol_to_cell(row, 2 + FIGURES.index("co2_avoided"))
            return f"({own.before_co2}-{other.before_co2})*{own.hydrogen}/{tonnes}"
        return None

    def _irr(self, deflated: str) -> str | None:
        savings, stored = self.over_years("saving"), self.run.result.figures.get("nominal_irr")
        if stored is not None:
            return f'IFERROR((1+IRR({savings},{stored:.6f})){deflated}-1,"none")'
        if self._table[-1]["cumulative"] > 0:
            return None  # Excel would pick one of several rates, or that of a loan
        return f'IF(SUM({savings})>{NO_MONEY},IFERROR((1+IRR({savings})){deflated}-1,"none"),"none")'

    def _final(self, line: str) -> str:
        return xl_rowcol_to_cell(self.rows[line], self._last)

    def _write(self) -> None:
        sheet, currency = self.sheet, self.run.result.currency
        lines = {name: np.array([row[name] for row in self._table]) for name in self._table[0]}
        lifetime = terms_of(self.run.result)["lifetime"]
        lines |= {name: payback_times(lines["year"], lines[line], lifetime) for name, line in _SUMS.items()}
        sheet.put(self.top, 0, self.run.name, "heading")
        sheet.head(self.rows["year"], ["Year", "Unit"], [None, *lines["year"].tolist()])
        columns = [
            Addresses(**{name: xl_rowcol_to_cell(row, column) for name, row in self.rows.items()})
            for column in range(VALUE, self._last + 1)
        ]
        for name, template in LINES.items():
            term, style = _TERMS[name], "total" if name == "saving" else "value"
            labels = [term.label, shown_unit(term, currency), None]
            sheet.put_row(self.rows[name], 0, labels, "total text" if name == "saving" else "text")
            texts = (
                template.format(before=a, y=b, own=self._own, other=self._other) for a, b in pairwise(columns)
            )
            number = money_format(lines["net_cost"]) if term.unit == "¤" else '0.0;-0.0;"–"'
            sheet.put_row(
                self.rows[name], FIRST_YEAR, map(Formula, texts, lines[name].tolist()), style, number
            )


def _addresses(cash_flow: CashFlowSheet) -> Addresses:
    cell = cash_flow.sheet.cell
    return Addresses(
        year=cash_flow.over_years("year"),
        net_cost=cash_flow.over_years("net_cost"),
        before_co2=cell(cash_flow.figures["cash_flow_lcoh_before_co2"], VALUE),
        **{name: cell(cash_flow.terms[name], VALUE) for name in ("hydrogen", "lifetime", *COMMON_TERMS)},
    )


def _chart(sheet: Sheet, blocks: Sequence[_Block], currency: str) -> Any:
    chart = charts.new_chart(
        sheet.book, "Sum of discounted savings against the reference", "scatter", "straight"
    )
    for place, block in enumerate(blocks):
        years, sums = (
            f"='{sheet.name}'!{block.over_years(line)}" for line in ("year", "discounted_cumulative")
        )
        name = f"={sheet.cell(block.top, 0)}"
        chart.add_series({"name": name, "categories": years, "values": sums, "line": charts.line_of(place)})
    longest = max((block.run.result.tables["cash_flow_comparison"] for block in blocks), key=len)
    chart.set_x_axis(
        charts.axis("Years from the start of operation", major_unit=1 if len(longest) < 15 else 5)
    )
    chart.set_y_axis(charts.axis(f"Present value ({currency})", decimals(0), grid=True))
    return chart
