"""Drawing on one sheet: its title, header, cells and drop-downs."""

import textwrap
from functools import cache
from typing import Any

from h2supply import units
from h2supply.errors import InputError
from h2supply.keys.measure import Measure
from h2supply.scenario.shapes import Kind, Shape
from h2supply.scenario.workbook import layout
from h2supply.scenario.workbook.notation import Entry

HEADER_ROW = 3  # counted from 0, as XlsxWriter does
_INK, _GREY, _RULE = "#1F3A5F", "#6B7280", "#D5D9E0"
_LINED = {"bottom": 1, "bottom_color": _RULE, "valign": "top"}
_INDENTED = {"align": "left", "indent": 1}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": _INK},
    "hint": {"font_color": _GREY, "italic": True},
    "header": {"bold": True, "font_color": "white", "bg_color": _INK, "valign": "vcenter", "text_wrap": True},
    "plain": _LINED,
    "quiet": {**_LINED, "font_color": _GREY},
    "prose": {**_LINED, "font_color": _GREY, "text_wrap": True, **_INDENTED},
    "text": {**_LINED, "text_wrap": True},
    "input": {
        **_LINED,
        "left": 1,
        "left_color": _RULE,
        "bg_color": "#FFFBE6",
        "align": "right",
        "text_wrap": True,
    },
    "unit": {**_LINED, "bg_color": "#FFFBE6", **_INDENTED},
}
_HEADING = {"bold": True, "bg_color": "#DFE8F4", "font_color": _INK}
_USUAL_UNITS = (
    "% %/h %/d kW MW kWh MWh kg t Nm3 kg/h kg/d t/d t/a Nm3/h kWh/kg kWh/Nm3 kg/kg g/kWh t/MWh min h d a bar "
    "MPa °C K km EUR EUR/a EUR/month EUR/MWh ct/kWh EUR/kWh EUR/kg EUR/t EUR/kW EUR/MW EUR/(kg/h) "
    "EUR/kW/a EUR/kW/month EUR/kg/a EUR/kWh/a EUR/kg/km"
)
_LINE_HEIGHT, _MOST_LINES = 15, 6  # a longer text is cut off from sight, not from its cell
_LONGEST_LIST = 255  # characters, in a drop-down that is written out


class _Exact(float):
    """XlsxWriter keeps 16 digits, and some numbers need 17."""

    def __format__(self, _: str) -> str:
        return float.__repr__(self).removesuffix(".0")


class Styles:
    def __init__(self, book: Any, currency: str) -> None:
        self.book, self.currency = book, currency
        self._made: dict[tuple[Any, ...], Any] = {}

    def get(self, name: str, heading: bool = False, **more: Any) -> Any:
        identity = (name, heading, *more.items())
        if identity not in self._made:
            self._made[identity] = self.book.add_format(_STYLES[name] | (_HEADING if heading else {}) | more)
        return self._made[identity]


class Page:
    """A sheet with one table, written row by row."""

    def __init__(self, styles: Styles, name: str, hint: str, widths: list[tuple[str, float]]) -> None:
        self.styles, self.name, self.sheet = styles, name, styles.book.add_worksheet(name)
        self.columns = {header: column for column, (header, _) in enumerate(widths)}
        self.widths = dict(widths)
        self.row, self.is_heading = HEADER_ROW, False
        self._lines, self._options = 1, dict[str, Any]()
        sheet = self.sheet
        sheet.write_string(0, 0, layout.TITLE.format(name), styles.get("title"))
        sheet.write_string(1, 0, hint, styles.get("hint"))
        for column, (header, width) in enumerate(widths):
            sheet.set_column(column, column, width)
            self._check(sheet.write_string(HEADER_ROW, column, header, self._header_style(header)))
            self._make_room(header, header)
        sheet.hide_gridlines(2)
        sheet.freeze_panes(HEADER_ROW + 1, self.columns.get(layout.KEY, -1) + 1)
        sheet.outline_settings(True, False)  # a group's + stands above it
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(HEADER_ROW)

    def _header_style(self, header: str) -> Any:
        if header in (layout.UNIT, layout.DESCRIPTION, layout.REMARKS):
            return self.styles.get("header", indent=1)
        is_left = header in (layout.COMPONENT, layout.KEY) or self.name == layout.HELP
        return self.styles.get("header", align="left" if is_left else "right", num_format="@")

    def next_row(self, is_heading: bool = False, **options: Any) -> None:
        self.row, self.is_heading, self._lines, self._options = self.row + 1, is_heading, 1, options
        if options:
            self.sheet.set_row(self.row, None, None, options)

    def put(self, header: str, content: str | float | bool, style: str = "plain", **more: Any) -> None:
        """Text stays text, whatever it looks like."""
        at, form = (self.row, self.columns[header]), self.styles.get(style, self.is_heading, **more)
        if content == "":
            self._check(self.sheet.write_blank(*at, None, form))
        elif isinstance(content, str):
            self._check(self.sheet.write_string(*at, content, form))
            if _STYLES[style].get("text_wrap"):
                self._make_room(header, content)
        elif isinstance(content, bool):
            self._check(self.sheet.write_boolean(*at, content, form))
        else:
            self._check(self.sheet.write_number(*at, _Exact(content), form))

    def _make_room(self, header: str, text: str) -> None:
        """Not every program fits a row to its wrapped text on opening."""
        width = int(self.widths[header] * 1.1)  # widths count digits, and letters are narrower
        lines = sum(len(textwrap.wrap(line, width)) or 1 for line in text[: width * _MOST_LINES].split("\n"))
        if lines > self._lines:
            self._lines = min(lines, _MOST_LINES)
            self.sheet.set_row(self.row, self._lines * _LINE_HEIGHT, None, self._options)

    def put_name(self, header: str, name: str, style: str = "plain") -> None:
        """The format keeps Excel from making a number, a date or a formula of what is typed here."""
        self.put(header, name, style, num_format="@")

    def put_entry(self, header: str, entry: Entry | None, shape: Shape, strict: bool = True) -> None:
        number_format = "@" if shape.is_text else "General"
        if entry and entry.decimals:
            number_format = "0." + "0" * entry.decimals + "#" * 10
        self.put(header, entry.content if entry else "", "input", num_format=number_format)
        choices = ("yes", "no") if shape.kind is Kind.FLAG else shape.choices
        if choices:
            self.offer(header, choices if strict else (*choices, layout.NONE), strict and not shape.forms)

    def put_unit(self, unit: str, shape: Shape) -> None:
        measure = shape.measure
        takes_one = bool(
            unit or shape.kind is Kind.UNKNOWN or (measure and (measure.targets != ("",) or measure.any_unit))
        )
        self.put(layout.UNIT, unit, "unit" if takes_one else "plain")
        if measure:
            self.offer(layout.UNIT, tuple(map(self.in_currency, _fitting_units(measure))), strict=False)

    def in_currency(self, unit: str) -> str:
        return unit.replace("EUR", self.styles.currency)

    def offer(self, header: str, choices: tuple[str, ...], strict: bool) -> None:
        if choices and len(",".join(choices)) <= _LONGEST_LIST:
            at = (self.row, self.columns[header])
            self.sheet.data_validation(
                *at, *at, {"validate": "list", "source": list(choices), "show_error": strict}
            )

    def _check(self, outcome: int) -> None:
        if outcome:
            raise InputError(
                f"Row {self.row + 1} of the sheet {self.name} does not fit into a workbook: a cell holds "
                "32767 characters, and a sheet 16384 columns and a million rows. Put long series into files."
            )


def _fitting_units(measure: Measure) -> tuple[str, ...]:
    fitting = (unit for target in measure.targets for unit in _units_like(target, measure.substance))
    return tuple(dict.fromkeys(fitting))


@cache
def _units_like(target: str, substance: units.Substance) -> list[str]:
    return [unit for unit in _USUAL_UNITS.split() if units.fits(unit, target, substance)]
