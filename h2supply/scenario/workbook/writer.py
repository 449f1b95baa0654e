"""Writing a scenario as a workbook that is made to be edited."""

import io
from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from h2supply import units
from h2supply.scenario.document import Document
from h2supply.scenario.overrides import value_at
from h2supply.scenario.shapes import UNKNOWN, Overrides, Shape, component_shape, folded, scenario_shape, walk
from h2supply.scenario.workbook import guidance, layout
from h2supply.scenario.workbook.layout import BASE, COMPONENT, DEFAULT, DESCRIPTION, KEY, REMARKS, UNIT, VALUE
from h2supply.scenario.workbook.notation import Entry, entry_of, name_text
from h2supply.scenario.workbook.page import Page, Styles
from h2supply.scenario.workbook.rows import (
    Row,
    attach_remarks,
    is_tabular_sweep,
    key_rows,
    set_rows,
    shared_unit,
    sweep_rows,
)
from h2supply.scenario.workbook.series import lifted
from h2supply.scenario.yaml_writer import quoted
from h2supply.technologies.catalogue import by_type

SPARE_ROWS, SPARE_COLUMNS = 8, 2
_NOTES = [(DESCRIPTION, 76.0), (REMARKS, 70.0)]
_VALUES = [(KEY, 30.0), (VALUE, 32.0), (UNIT, 14.0), (DEFAULT, 13.0), *_NOTES]
_OWN_SHEETS = ("components", "cases")


def workbook_bytes(document: Document) -> bytes:
    output = io.BytesIO()
    book = xlsxwriter.Workbook(output, {"in_memory": True})
    book.set_properties({"title": "h2supply scenario"})
    _Writer(book, document).write()
    book.close()
    return output.getvalue()


class _Writer:
    def __init__(self, book: Any, document: Document) -> None:
        self.styles = Styles(book, units.currency_of(str(document.data.get("currency"))) or "EUR")
        self.remarks = dict(document.remarks)
        self.rest, self.series = lifted(document.data)
        self.components = self._taken("components", lambda keys: isinstance(keys, dict) and bool(keys))
        self.cases = self._taken("cases", lambda changes: isinstance(changes, dict))
        self.sweep = self._taken_sweep()
        self.shape = scenario_shape({"components": self.components})
        self.with_added = scenario_shape(document.data)  # knows the components that cases add, too
        self.homes: dict[str, tuple[str, str, Entry]] = {}  # the cells of each value and its unit, by key
        self.keys: list[str] = []  # all that a case could set

    def _taken(self, name: str, fits: Any) -> dict[str, Any]:
        """What has a sheet of its own. In any other form it stays on Settings, so that no draft is lost."""
        given = self.rest.get(name)
        is_tabular = isinstance(given, dict) and given and all(map(fits, given.values()))
        return self.rest.pop(name) if is_tabular else {}

    def _taken_sweep(self) -> dict[str, Any]:
        if not is_tabular_sweep(value_at(self.rest, ("study", "sweep"))):
            return {}
        sweep = self.rest["study"].pop("sweep")
        if not self.rest["study"]:
            del self.rest["study"]
        return sweep

    def write(self) -> None:
        settings = self._settings_blocks()
        components = {name: self._component_rows(name, keys) for name, keys in self.components.items()}
        cases, sweep = set_rows(self.cases, self.shape, ("cases",)), list(sweep_rows(self.sweep, self.shape))
        about_cases = {name: self.remarks.pop(("cases", name), "") for name in self.cases}
        blocks = [*settings, *components.values(), cases, sweep]
        attach_remarks([row for block in blocks for row in block], self.remarks)

        page = self._page(layout.SETTINGS, _VALUES)
        for block in settings:
            self._block(page, block, is_open=block is settings[0])
        page = self._page(layout.COMPONENTS, [(COMPONENT, 18), *_VALUES])
        for name, block in components.items():
            self._block(page, block, name)
        self._spare_component(page)
        self._cases(cases, about_cases)
        self._sweep(sweep)
        self._series()
        self._catalogue()
        self._help()

    def _page(self, name: str, widths: list[tuple[str, float]]) -> Page:
        return Page(self.styles, name, guidance.HINTS[name], widths)

    def _settings_blocks(self) -> list[list[Row]]:
        """Rows by section, each under a heading; keys that stand alone come first."""
        sections = {n: s for n, s in self.shape.keys.items() if s.keys and n not in _OWN_SHEETS}
        blocks = {"": [Row("", Shape(), description="The scenario as a whole")]}
        for name, shape in sections.items():
            blocks[name] = [Row(name, shape, paths={VALUE: (name,)} if name in self.rest else {})]
        for row in key_rows(self.rest, self.shape, ()):
            if row.entries or (row.key not in _OWN_SHEETS and not isinstance(row.shape, Overrides)):
                blocks.get(row.key.partition(".")[0], blocks[""]).append(row)
        return [block for block in blocks.values() if len(block) > 1]

    def _component_rows(self, name: str, keys: dict[str, Any]) -> list[Row]:
        shape = component_shape(None).narrowed(keys)
        rows = sorted(key_rows(keys, shape, ("components", name)), key=lambda row: row.key != "type")
        rows[0].description = shape.description
        return rows

    def _block(
        self, page: Page, rows: list[Row], component: str | None = None, is_open: bool = False
    ) -> None:
        """A heading, the keys that are given, and folded away under them those that are not."""
        unused = [row for row in rows[1:] if not row.entries]
        shown = [row for row in rows[1:] if row.entries]
        for row in (rows[0], *shown):
            page.next_row(is_heading=row is rows[0])
            self._key_row(page, row, component)
        if unused and not is_open:
            page.next_row(collapsed=True)
            more = guidance.MORE_KEYS.format(len(unused))
            page.sheet.write_string(
                page.row, page.columns[DESCRIPTION], more, self.styles.get("hint", indent=1)
            )
        for row in unused:
            page.next_row(level=int(not is_open), hidden=not is_open)
            self._key_row(page, row, component)
        page.next_row()

    def _key_row(self, page: Page, row: Row, component: str | None) -> None:
        entry, shape = row.entries.get(VALUE), row.shape
        if component is not None:
            page.put_name(COMPONENT, name_text(component), "quiet")
        page.put_name(KEY, row.key, "plain" if entry else "quiet")
        page.put_entry(VALUE, entry, shape)
        page.put_unit(entry.unit if entry else page.in_currency(_usual_unit(shape)), shape)
        page.put(
            DEFAULT, "" if page.is_heading else guidance.default_text(shape, row.key), "quiet", align="right"
        )
        self._notes(page, row)
        if page.name != layout.CATALOGUE and row.key:
            dotted = row.key if component is None else f"components.{component}.{row.key}"
            self.keys.append(dotted.removesuffix(".type") if page.is_heading else dotted)
            if entry:
                cells = (f"{page.name}!{xl_rowcol_to_cell(page.row, page.columns[c])}" for c in (VALUE, UNIT))
                self.homes[dotted] = (next(cells), next(cells), entry)

    def _notes(self, page: Page, row: Row) -> None:
        page.put(
            DESCRIPTION, (row.description or row.shape.description).replace("`", ""), "prose", bold=False
        )
        page.put(REMARKS, "\n".join(row.remarks).strip(), "prose", bold=False)

    def _spare_component(self, page: Page) -> None:
        first = Row("type", component_shape(None).keys["type"], description=guidance.NEW_COMPONENT)
        for row in (first, *[Row("", UNKNOWN)] * SPARE_ROWS):
            page.next_row()
            page.put_name(COMPONENT, "", "unit")
            page.put_name(KEY, row.key, "plain" if row.key else "unit")
            page.put_entry(VALUE, None, row.shape)
            page.put(UNIT, "", "unit")
            page.put(DEFAULT, "")
            self._notes(page, row)

    def _cases(self, rows: list[Row], about: dict[str, str]) -> None:
        reserved = {word for words in layout.HEADERS.values() for word in words}
        headers = {name: quoted(name) if folded(name) in reserved else name_text(name) for name in self.cases}
        columns = [
            (header, _width(row.entries.get(name) for row in rows)) for name, header in headers.items()
        ]
        page = self._grid(layout.CASES, [(BASE, 18), (UNIT, 12), *columns], rows, headers)
        if any(about.values()):
            page.next_row()
            page.put_name(KEY, layout.CASE_REMARKS, "quiet")
            for name, header in headers.items():
                page.put(header, about[name], "prose")

    def _sweep(self, rows: list[Row]) -> None:
        used = [header for row in rows for header in row.entries]
        count = max([5, *(len(row.entries) for row in rows)]) + SPARE_COLUMNS
        ends = [end.capitalize() for end in self.shape.follow("study.sweep.key")[1].keys]
        names = dict.fromkeys([*(f"{VALUE} {n}" for n in range(1, count + 1)), *ends, *used])
        columns = [(name, _width(row.entries.get(name) for row in rows)) for name in names]
        self._grid(layout.SWEEP, [(UNIT, 12), *columns], rows, {name: name for name in names})

    def _grid(
        self, name: str, columns: list[tuple[str, float]], rows: list[Row], headers: dict[str, str]
    ) -> Page:
        """A sheet with a row for each dotted key and several columns of values."""
        width = min(max([36, *(len(row.key) + 3 for row in rows)]), 70)
        spare = [" " * (n + 1) for n in range(SPARE_COLUMNS)] if name == layout.CASES else []
        page = self._page(name, [(KEY, width), *columns, *((blank, 12.0) for blank in spare), *_NOTES])
        for row in (*rows, *(Row("", UNKNOWN) for _ in range(SPARE_ROWS))):
            page.next_row()
            page.put_name(KEY, row.key, "plain" if row.key else "unit")
            row.description = self.with_added.follow(row.key)[1].description
            in_unit = [e for column, e in row.entries.items() if _takes_unit(name, column)]
            unit = shared_unit(in_unit)
            page.put_unit(unit, row.shape)
            for column, header in (*headers.items(), *zip(spare, spare, strict=True)):
                entry = row.entries.get(column)
                shown = entry.whole if entry and entry.unit != unit else entry
                page.put_entry(header, shown, row.shape, strict=False)
            if BASE in page.columns:
                self._base(page, row.key)
            self._notes(page, row)
        source = f"='{layout.HELP}'!$D$1:$D${len(self.keys)}"
        offer = {"validate": "list", "source": source, "show_error": False}
        page.sheet.data_validation(page.row - len(rows) - SPARE_ROWS + 1, 0, page.row, 0, offer)
        return page

    def _base(self, page: Page, key: str) -> None:
        """The value that a case changes, as a formula so that it never goes stale."""
        style = self.styles.get("quiet", align="right", shrink=True)
        if key not in self.homes:
            page.put(BASE, "", "quiet")
            return
        value, unit, entry = self.homes[key]
        shown = f"{entry.content:.15g}" if isinstance(entry.content, float) else str(entry.content)
        formula = f'=TRIM({value}&" "&{unit})'
        page.sheet.write_formula(
            page.row, page.columns[BASE], formula, style, f"{shown} {entry.unit}".strip()
        )

    def _series(self) -> None:
        page = self._page(layout.SERIES, [(layout.STEP, 9), *((n, max(len(n) + 3, 14)) for n in self.series)])
        for step, values in enumerate(zip_longest(*self.series.values()), 1):
            page.next_row()
            page.put(layout.STEP, step, "quiet")
            for name, value in zip(self.series, values, strict=True):
                if value is not None:
                    page.put(name, value, "input")

    def _catalogue(self) -> None:
        page = self._page(layout.CATALOGUE, [(COMPONENT, 18), *_VALUES])
        for name in by_type():
            self._block(page, self._component_rows(name, {"type": name}), name, is_open=True)
        series = next(shape for _, shape in walk(self.shape) if shape.varies)
        heading = Row("", Shape(), description=guidance.SERIES_KEYS)
        rows = [Row(".".join(("KEY", *path)), shape) for path, shape in walk(series)]
        self._block(page, [heading, *rows], "any series", is_open=True)

    def _help(self) -> None:
        page = self._page(layout.HELP, [("To", 34), ("Do this", 110)])
        for aim, advice in guidance.HELP:
            page.next_row()
            page.put("To", aim, "text", bold=True)
            page.put("Do this", advice, "text")
        # The drop-down of keys on Cases and Sweep draws on this hidden column.
        page.sheet.set_column(3, 3, None, None, {"hidden": True})
        for row, key in enumerate(self.keys):
            page.sheet.write_string(row, 3, key)


def _takes_unit(sheet: str, column: str) -> bool:
    return sheet == layout.CASES or column.startswith(VALUE) or column.lower() in layout.RANGE_ENDS


def _usual_unit(shape: Shape) -> str:
    """The unit that stands ready beside a key that is not given."""
    if not shape.measure or shape.measure.targets == ("",):
        return ""
    return entry_of(shape.default, shape).unit or entry_of(shape.measure.example, shape).unit


def _width(entries: Iterable[Entry | None]) -> float:
    return min(max([12, *(len(str(entry.whole.content)) for entry in entries if entry)]), 30)
