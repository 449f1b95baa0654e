"""Every price, flow and level of a run by step. The head is the first row, so that any tool can read it."""

import numpy as np
import pandas as pd

from h2supply.reports.workbook.book import Sheet, width_for
from h2supply.reports.workbook.bulk import TIME_DIGITS, LongTable, Numbers
from h2supply.reports.workbook.styles import MOMENT, decimals
from h2supply.results.result import Column, Detail
from h2supply.timeline import Array

EXCEL_EPOCH = pd.Timestamp("1899-12-30")
NOISE = 1e-9  # a solver's rounding, which would show as -0.00


def serial_days(stamps: pd.DatetimeIndex) -> Array:
    """What the clock shows, as Excel counts it."""
    seconds = stamps.tz_localize(None).as_unit("s") - EXCEL_EPOCH.as_unit("s")
    return np.asarray(seconds.total_seconds() / 86400)


def write_steps(sheet: Sheet, detail: Detail) -> LongTable:
    """Returns the table whose rows are still to be added."""
    timeline = detail.timeline
    # A local clock repeats an hour in autumn, so UTC stands beside it.
    clocks = {timeline.timezone: timeline.local, "UTC": timeline.edges[:-1]}
    moment = MOMENT + ":ss" * bool(round(timeline.step * 3600) % 60)
    times = [Numbers(serial_days(stamps), moment, TIME_DIGITS) for stamps in clocks.values()]
    names = [f"{column.key} ({column.unit})" for column in detail.columns]
    sheet.set_widths([*[20] * len(times), *(width_for([c.key], 11, 30) + 2 for c in detail.columns)])
    sheet.head(0, [], [*(f"Start ({zone})" for zone in clocks), *names])
    sheet.freeze(0, 1)
    sheet.raw.hide_gridlines(1)
    table = LongTable(sheet, 1, [*times, *map(_numbers, detail.columns)])
    table.write_ends()
    return table


def _numbers(column: Column) -> Numbers:
    sizes = np.abs(column.values)
    largest = float(sizes.max(initial=0.0, where=np.isfinite(sizes)))
    places = 2 if column.kind == "price" else 1 if largest >= 100 else 2 if largest >= 1 else 4
    noisy = bool(((sizes < NOISE) & ((sizes > 0) | np.signbit(column.values))).any())
    return Numbers(np.where(sizes < NOISE, 0.0, column.values) if noisy else column.values, decimals(places))
