"""Reading a file of time series."""

import io
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from h2supply.profiles.hints import Facts, Hints
from h2supply.profiles.stamped import Stamped, to_seconds
from h2supply.profiles.text import read_text, refusal
from h2supply.timeline import Array


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    unit: str | None  # as the file states it
    values: Array  # NaN where one is missing
    series: Stamped | None  # None in a file without stamps
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class DataFile:
    path: Path
    hints: Hints
    facts: Facts
    frame: pd.DataFrame

    @property
    def names(self) -> tuple[str, ...]:
        """The headers of the columns that hold numbers."""
        return tuple(self.frame.select_dtypes("number"))

    def column(self, wanted: str | None = None) -> Column:
        """The column with this header or part of it; without one, the only or the usual column."""
        names = [name for name in self.names if (wanted or "").casefold() in name.casefold()]
        if len(names) != 1:
            raise refusal(self.path, f"Set column to one of: {', '.join(self.names)}.")
        values, series = self.frame[names[0]].to_numpy(float), None
        if (first := self.frame.columns[0]) not in self.names:
            smard = first == "Datum von"
            wall = pd.DatetimeIndex(pd.to_datetime(self.frame[first], dayfirst=smard))
            zone = self.hints.timezone or ("Europe/Berlin" if smard else self.hints.site_timezone)
            starts = to_seconds(wall if wall.tz else wall.tz_localize(zone, ambiguous="infer"))
            series = Stamped(starts, starts + np.diff(starts).min(), values)
        unit = re.search(r"[\[(](.+?)[\])]", names[0])
        return Column(names[0], unit[1] if unit else None, values, series)


def read_file(path: Path, hints: Hints = Hints()) -> DataFile:  # noqa: B008
    """Raises InputError."""
    text = read_text(path)
    german = {"sep": ";", "decimal": ",", "thousands": "."} if ";" in text[:200] else {}
    stamps_as_text = {"Datum von": str, "Datum bis": str}
    frame = pd.read_csv(io.StringIO(text), na_values="-", dtype=stamps_as_text, **german)
    return DataFile(path, hints, Facts(), frame)
