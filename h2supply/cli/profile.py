"""`h2supply profile`: how a file of time series is understood."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from h2supply.cli.terminal import printable
from h2supply.errors import InputError

if TYPE_CHECKING:
    from h2supply.keys.time_file import FileSeries
    from h2supply.profiles.summary import Summary

PLOT_WIDTH = 60
PLOT_HEIGHT = 8


def _option(text: str, metavar: str) -> Any:
    return typer.Option(help=text, metavar=metavar, show_default=False)


def profile(
    file: Annotated[Path, typer.Argument(help="A CSV, TSV, xlsx or JSON file.", show_default=False)],
    column: Annotated[
        str | None, _option("The column's header, or an unambiguous part of it.", "NAME")
    ] = None,
    timezone: Annotated[str | None, _option("The zone of stamps that carry none.", "ZONE")] = None,
    sheet: Annotated[str | None, _option("The workbook's sheet.", "NAME")] = None,
    unit: Annotated[str | None, _option("The unit, where the file does not state it.", "UNIT")] = None,
    year: Annotated[int | None, _option("Show this year only.", "YEAR")] = None,
    decimal: Annotated[str | None, _option("The decimal mark: point or comma.", "MARK")] = None,
    dates: Annotated[str | None, _option("day-first, month-first or year-first.", "ORDER")] = None,
    stamps: Annotated[str | None, _option("Whether stamps mark an interval's start or end.", "WHICH")] = None,
    step: Annotated[str | None, _option('How long each value lasts, such as "15 min".', "LENGTH")] = None,
    capacity: Annotated[str | None, _option('The size of the plant, such as "20 kW".', "POWER")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the figures as JSON.")] = False,
) -> None:
    """Show how a file of time series is read. It gives the column, unit, zone, gaps and statistics."""
    from h2supply.profiles.summary import summarise

    keys = {"column": column, "timezone": timezone, "sheet": sheet, "unit": unit, "year": year}
    keys |= {"decimal": decimal, "dates": dates, "stamps": stamps, "step": step, "capacity": capacity}
    source = _validated({"file": str(file), **keys})
    with source.named():
        data = source.read()
        found = data.column(source.column)
        if not found.series:
            source.refuse_without_dates("year", "timezone")
        summary = summarise(data, found, source.unit, source.capacity, source.year)
    print(json.dumps(summary.figures(), indent=2) if as_json else "\n".join(_lines(file, summary)))


def _validated(keys: dict[str, Any]) -> "FileSeries":
    """The options pass the same checks as a scenario's keys."""
    from pydantic import ValidationError

    from h2supply import units
    from h2supply.keys.time_file import FileSeries

    try:
        units.check_known(keys["unit"] or "")
        return FileSeries.model_validate(keys)
    except units.UnitError as error:
        raise InputError(f'--unit is "{keys["unit"]}"; {error}.') from None
    except ValidationError as error:
        faults = (
            (str(found["loc"][0]), found["msg"].removeprefix("Value error, ")) for found in error.errors()
        )
        raise InputError(
            *(
                f'--{name} is "{keys[name]}"; {why.replace("Input", "it").rstrip(".")}.'
                for name, why in faults
            )
        ) from None


def _lines(file: Path, summary: "Summary") -> Iterator[str]:
    for label, text in {"File": file.name, **_facts(summary)}.items():
        yield f"{label:<17}{printable(text)}"
    yield ""
    yield from _plot(summary)
    if summary.notes:
        yield ""
        yield from (f"Note: {printable(note)}" for note in summary.notes)


def _facts(summary: "Summary") -> dict[str, str]:
    from h2supply.profiles.clocks import show_zone
    from h2supply.profiles.stamped import show_gaps, show_moment

    figures, valid, zone = summary.figures(), summary.series.valid(), summary.timezone or "UTC"
    unit = "capacity factor" if summary.is_capacity_factor else summary.unit or "not stated"
    facts = {"Column": summary.column, "Unit": unit}
    if summary.dated:
        span = f"{show_moment(valid.starts[0], zone)} to {show_moment(valid.ends[-1], zone)}"
        facts["Zone"] = (
            show_zone(summary.timezone) if summary.timezone else "given with each stamp; shown in UTC"
        )
        facts["Resolution"] = figures["resolution"]
        facts["Span"] = "a typical year" if valid.typical else span
        facts["Gaps"] = show_gaps(summary.gaps, zone) or "none"
    else:
        facts["Span"] = "no dates; the values are in order"
    facts["Values"] = f"{figures['values']}, and {figures['missing']} missing"
    facts["Mean"] = f"{figures['mean']:.6g}"
    facts["Range"] = f"{figures['min']:.6g} to {figures['max']:.6g}"
    if summary.is_capacity_factor:
        facts["Full-load hours"] = f"{figures['full_load_hours']:.1f}"
    return facts


def _plot(summary: "Summary") -> Iterator[str]:
    """Bars of the mean over time, in characters that every console has. `?` marks a gap."""
    import numpy as np

    means = summary.means(PLOT_WIDTH)
    low, high = min(np.nanmin(means), 0.0), max(np.nanmax(means), 0.0)
    scale = PLOT_HEIGHT / (high - low or 1)
    levels, zero = np.round((means - low) * scale), round(-low * scale)
    for row in reversed(range(PLOT_HEIGHT)):
        label = f"{high:.4g}" if row == PLOT_HEIGHT - 1 else f"{low:.4g}" if row == 0 else ""
        bars = ("#" if level > row >= zero or level <= row < zero else " " for level in levels)
        yield f"{label:>10} |{''.join(bars)}".rstrip()
    yield f"{'':>10} +{''.join('?' if np.isnan(mean) else '-' for mean in means)}"
