"""A run's cash flow as live formulas over input cells. They repeat results/cash_flow.py step by step."""

from collections.abc import Mapping
from dataclasses import asdict
from itertools import pairwise
from types import SimpleNamespace as Addresses
from typing import Any

from xlsxwriter.utility import xl_col_to_name, xl_range_abs, xl_rowcol_to_cell

from h2supply.reports.labels import shown_unit, titled
from h2supply.reports.workbook.book import Formula, Sheet, stored
from h2supply.reports.workbook.styles import FINE_PER_CENT, decimals, money_format, number_format
from h2supply.results import cash_flow as model
from h2supply.results.cash_flow_comparison import terms_of
from h2supply.results.glossary import RUN, TABLES, Term
from h2supply.results.result import Result

VALUE, FIRST_YEAR = 2, 3  # columns
FIGURES = ("cash_flow_lcoh", "cash_flow_lcoh_before_co2", "cash_flow_present_cost")
FIXED = (
    "lifetime",
    "construction_time",
    "hydrogen",
    "hydrogen_made",
)  # the columns and the bills follow these
_SECTIONS = {"operation": "Factors", "investment": "Money out, nominal", "outlay": "For tax"}


def _worth(years: str) -> str:
    """The annuity factor's inverse, but for a constant. EXP copes with a life without end."""
    return f"IF({{t.discount_rate}}>1E-12,1-EXP(-({years})*LN(1+{{t.discount_rate}})),{years})"


def _by_year(column: str) -> str:
    return f"SUMIF({{pays.year}},{{y.year}},{{pays.{column}}})*{{y.price_index}}"


# {t.x} is a term, {y.x} a line in the same year, {before.x} in the year before and {all.x} in all years.
# {pays.x} is a column of the payments, and {p.x} a cell of the same payment.
_CAPEX = 'SUMIF({pays.kind},"investment",{pays.amount})'
_AGE = "(MAX({y.year},0)-{all.year}*({all.year}>0))"
LINES = {
    "operation": f"IF({{y.year}}>0,{_worth('MIN({t.lifetime}-{y.year}+1,1)')}/{_worth('1')},0)",
    "price_index": "(1+{t.inflation})^{y.year}",
    "discount_factor": "((1+{t.discount_rate})*(1+{t.inflation}))^-{y.year}",
    "hydrogen": "{t.hydrogen}*{y.operation}",
    "investment": _CAPEX + "*{y.price_index}*IF({y.year}<0,MIN({t.construction_time}+{y.year}+1,1)"
    "/MAX({t.construction_time},1),IF({y.year}=0,MAX(1-{t.construction_time},0),0))",
    "grant": "-{t.grant}*{y.investment}",
    "replacements": f"IF({{y.year}}>0,{_by_year('escalated')},0)",
    **{
        name: f"{{t.{name}}}*{{y.operation}}*{{y.price_index}}*(1+{{t.escalation_{kind}}})^({{y.year}}-1)"
        + "*{y.consumption}" * (name == "electricity")
        for name, kind in model.RUNNING_COSTS.items()
    },
    "premium": "-{t.premium}*{t.hydrogen_made}*MIN({y.operation},MAX({t.premium_duration}-{y.year}+1,0))",
    "residual_value": "IF({y.year}=MAX({all.year}),-{y.price_index}*IF(ISNUMBER({t.residual_value}),"
    f"{{t.residual_value}}*{_CAPEX},SUM({{pays.residual}})*(1+{{t.discount_rate}})^{{y.year}}),0)",
    "timing": _by_year("interest"),
    "financing": "{t.financing}*{y.operation}*{y.price_index}",
    "tax": f"-{{t.tax_rate}}*(SUM({{y.{model.TAXED[0]}}}:{{y.{model.TAXED[-1]}}})+{{y.depreciation}})",
    "net_cost": f"SUM({{y.{model.CASH[0]}}}:{{y.{model.CASH[-1]}}})",
    "outlay": "{y.investment}+{y.grant}+{y.replacements}",
    "book_value": "IF({y.year}<MAX({all.year}),SUMPRODUCT({all.outlay}*({all.year}<={y.year})"
    f"*({_AGE}<{{t.depreciation}})*(1-{_AGE}/{{t.depreciation}})),0)",
    "depreciation": "IF({y.year}>0,{before.book_value}+{y.outlay}-{y.book_value},0)",
}
_PAYMENT_FORMULAS = {
    "year": (Term("Paid in year", "", ""), 'IF({p.time}<{t.lifetime},ROUNDUP({p.time},0),"later")'),
    "escalated": (
        Term("With escalation", "¤", ""),
        "{p.amount}*(1+{t.escalation_equipment})^MIN({p.time},{t.lifetime})",
    ),
    "interest": (
        Term("Interest to the year's end", "¤", ""),
        "{p.escalated}*((1+{t.discount_rate})^(ROUNDUP({p.time},0)-{p.time})-1)",
    ),
    "residual": (
        Term("Present residual value", "¤", ""),
        "IF({p.end}>{t.lifetime},{p.escalated}*EXP(-{p.time}*LN(1+{t.discount_rate}))"
        f"*(IF({{p.time}}<{{t.lifetime}},1,0)-{_worth('{t.lifetime}-{p.start}')}/{_worth('{p.end}-{p.start}')}),0)",
    ),
}
_PAYMENT_TERMS = TABLES["cash_flow_payments"] | {name: pair[0] for name, pair in _PAYMENT_FORMULAS.items()}
_FIGURE_FORMULAS = {
    "cash_flow_lcoh": "{pv.net_cost}/(1-{t.tax_rate})/{pv.hydrogen}",
    "cash_flow_lcoh_before_co2": "({pv.net_cost}/(1-{t.tax_rate})-{pv.co2})/{pv.hydrogen}",
    "cash_flow_present_cost": "{pv.net_cost}",
}


def write_single(sheet: Sheet, row: int, term: Term, value: Any, style: str, currency: str) -> None:
    """One value, with its label, unit and meaning."""
    _write_label(sheet, row, term, style, currency)
    number = FINE_PER_CENT if term.unit == "share" else number_format(term.unit, [stored(value)])
    sheet.put(row, VALUE, value, style, number)
    sheet.put(row, VALUE + 1, term.meaning, "note inset")


def _write_label(sheet: Sheet, row: int, term: Term, style: str, currency: str) -> None:
    labels = [term.label, shown_unit(term, currency)]
    sheet.put_row(row, 0, labels, "total text" if style == "total" else "text")


class CashFlowSheet:
    """From the top: the figures, the years, the inputs and the payments for equipment."""

    def __init__(self, sheet: Sheet, result: Result, linked: Mapping[str, str]) -> None:
        """`linked` has the addresses of the terms that are entered on another sheet."""
        self.sheet, self._result, self._table = sheet, result, result.tables["cash_flow"]
        self._terms = {name: value for name, value in terms_of(result).items() if name != "reference"}
        self._linked = linked
        self._payments = [model.Payment(**row) for row in result.tables["cash_flow_payments"]]
        self._last = FIRST_YEAR + len(self._table) - 1
        self.figures = {name: row for row, name in enumerate(FIGURES, 3)}
        self.lines, row = {}, 3 + len(FIGURES)
        for name in TABLES["cash_flow"]:
            self.lines[name] = row = row + 1 + (name in _SECTIONS)
        self.terms = {name: line for line, name in enumerate(self._terms, row + 3)}
        self._first_payment = row + len(self._terms) + 6
        self._names = self._shared_addresses()
        self._write()

    def over_years(self, line: str) -> str:
        """A line's cells, for formulas on other sheets."""
        return self.sheet.cells(self.lines[line], FIRST_YEAR, self.lines[line], self._last)

    def _shared_addresses(self) -> dict[str, Addresses]:
        top, end = self._first_payment, self._first_payment + max(len(self._payments), 1) - 1
        addresses = {
            "t": {name: xl_rowcol_to_cell(row, VALUE, True, True) for name, row in self.terms.items()},
            "pv": {name: xl_rowcol_to_cell(row, VALUE) for name, row in self.lines.items()},
            "all": {name: xl_range_abs(row, FIRST_YEAR, row, self._last) for name, row in self.lines.items()},
            "pays": {name: xl_range_abs(top, c, end, c) for c, name in enumerate(_PAYMENT_TERMS)},
        }
        return {name: Addresses(**cells) for name, cells in addresses.items()}

    def _write(self) -> None:
        sheet = self.sheet
        sheet.set_widths([32, 13, 15, *[14] * max(len(self._table), 7)])
        advice = "Change a blue input below and all else follows; sizes and operation stay as they are."
        sheet.put(1, 0, f"{advice} Costs are positive.", "note")
        for name, row in self.figures.items():
            value = self._result.figures.get(name)
            formula = None if value is None else Formula(_FIGURE_FORMULAS[name].format(**self._names), value)
            write_single(sheet, row, RUN[name], formula, "total", self._result.currency)
        self._write_years()
        self._write_terms()
        self._write_payments()
        sheet.raw.freeze_panes(0, VALUE)
        sheet.raw.repeat_columns(0, 1)
        sheet.new_page(min(self.terms.values()) - 1)

    def _write_years(self) -> None:
        sheet, table = self.sheet, self._table
        sheet.head(self.lines["year"], ["Year", "Unit"], ["Present value", *(row["year"] for row in table)])
        columns = [
            Addresses(**{name: f"{xl_col_to_name(column)}{row + 1}" for name, row in self.lines.items()})
            for column in range(VALUE, self._last + 1)
        ]
        money = money_format(row["net_cost"] for row in table)
        for name, term in list(TABLES["cash_flow"].items())[1:]:
            row, style = self.lines[name], "total" if name == "net_cost" else "value"
            if name in _SECTIONS:
                sheet.section(row - 1, _SECTIONS[name], self._last + 1)
            values = [line[name] for line in table]
            number = {"¤": money, "": decimals(4)}.get(term.unit) or number_format(term.unit, values)
            _write_label(sheet, row, term, style, self._result.currency)
            sheet.put(row, VALUE, self._present_value(name), style, number)
            if name in LINES:
                texts = (LINES[name].format(before=a, y=b, **self._names) for a, b in pairwise(columns))
                values = list(map(Formula, texts, values))
            sheet.put_row(row, FIRST_YEAR, values, style if name in LINES else "input", number)

    def _present_value(self, name: str) -> Formula | None:
        if name not in ("hydrogen", *model.CASH, "net_cost"):
            return None
        factors = "{all.discount_factor}" + ",{all.price_index}" * (name == "hydrogen")
        text = f"SUMPRODUCT({{all.{name}}},{factors})".format(**self._names)
        return Formula(text, model.present_value(self._table, name))

    def _write_terms(self) -> None:
        self.sheet.head(min(self.terms.values()) - 1, ["Input, in real money", "Unit"], ["Value"])
        for name, row in self.terms.items():
            term, value, style = TABLES["cash_flow_terms"][name], self._terms[name], "input"
            if name in FIXED:
                term, style = term._replace(meaning=f"{term.meaning}; change it in the scenario"), "value"
                rule = {"validate": "decimal", "criteria": "==", "value": value}
                advice = "The table cannot follow this. Change it in the scenario and run again."
                self.sheet.raw.data_validation(row, VALUE, row, VALUE, rule | {"error_message": advice})
            elif name in self._linked:
                term = term._replace(meaning=f'{term.meaning}; change it on the sheet "Investment case"')
                value, style = Formula(self._linked[name], value), "value"
            write_single(self.sheet, row, term, value, style, self._result.currency)

    def _write_payments(self) -> None:
        sheet, terms, currency = self.sheet, self._terms, self._result.currency
        sheet.put(self._first_payment - 2, 0, "Payments for equipment, in real money", "heading")
        alone = "Each amount stands alone: replacements and upkeep do not follow a changed investment."
        sheet.put(self._first_payment - 2, VALUE + 1, alone, "note inset")
        heads = [titled(term, currency) for term in _PAYMENT_TERMS.values()]
        sheet.head(self._first_payment - 1, heads[:2], heads[2:])
        money = money_format(payment.amount for payment in self._payments)
        for row, payment in enumerate(self._payments, self._first_payment):
            year = payment.year(terms["lifetime"])
            values = asdict(payment) | {
                "year": "later" if year is None else year,
                "escalated": payment.escalated(terms),
                "interest": payment.interest(terms),
                "residual": payment.residual(terms),
            }
            own = Addresses(**{name: xl_rowcol_to_cell(row, c) for c, name in enumerate(_PAYMENT_TERMS)})
            for column, (name, term) in enumerate(_PAYMENT_TERMS.items()):
                value, number = values[name], {"¤": money, "a": "[<1000000]0.00;0E+00"}.get(term.unit, "0")
                style = "text" if column < VALUE else "input" if name == "amount" else "value"
                if name in _PAYMENT_FORMULAS:
                    value = Formula(_PAYMENT_FORMULAS[name][1].format(p=own, **self._names), value)
                sheet.put(row, column, value, style, number)
