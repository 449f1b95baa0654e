"""Properties of the reader: what is written is read back, and any bytes give a result or an input error."""

import contextlib
import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from h2supply.errors import InputError
from h2supply.profiles import xlsx
from h2supply.profiles.align import lay_on
from h2supply.profiles.hints import Hints
from h2supply.profiles.reading import read_file
from h2supply.profiles.summary import summarise
from h2supply.timeline import Timeline

QUICK = settings(derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
CELLS = [
    *("2024-10-27 02:00", "2024-03-31 02:00", "2024-01-01T00:00Z", "01/02/2024", "27.10.2024", "20240101"),
    *(
        "24:00",
        "00:00 - 01:00",
        "2B:00",
        "3A",
        "25",
        "1",
        "0",
        "45304.5",
        "1705100400",
        "1.234",
        "4,5",
        "5 %",
    ),
    *("", "-", '"', "#", "time", "hour", "bis", "Total", "price (EUR/MWh)", "kWh", "CET", "Zählerstand"),
]


@pytest.fixture(scope="module")
def save(tmp_path_factory):
    folder, numbers = tmp_path_factory.mktemp("files"), iter(range(10**9))

    def save(content):
        path = folder / f"{next(numbers)}.csv"
        path.write_bytes(content)
        return path

    return save


def read_all(path):
    with contextlib.suppress(InputError):
        file = read_file(path, Hints(site_timezone="Europe/Vienna"))
        for name in file.names:
            column = file.column(name)
            assert np.isfinite(summarise(file, column, None, None, None).figures()["mean"])
            if series := column.series:
                assert (series.starts < series.ends).all() and (series.ends[:-1] <= series.starts[1:]).all()
                assert np.isfinite(lay_on(Timeline.of_year(2024, 24), series, fill="previous")[0]).all()


@settings(QUICK, max_examples=100)
@given(st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b'{"a":', b"[["]), st.binary(max_size=200))
def test_any_bytes(save, start, content):
    read_all(save(start + content))


@settings(QUICK, max_examples=250)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=6), st.sampled_from(";,\t "))
def test_any_table(save, rows, separator):
    read_all(save("\n".join(map(separator.join, rows)).encode()))


@settings(QUICK, max_examples=40)
@given(
    st.sampled_from(["2024-03-30", "2024-10-26", "2023-12-31"]),
    st.sampled_from(["15min", "30min", "1h"]),
    st.sampled_from(
        ["%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M %p", "%Y-%m-%dT%H:%M:%S%z", "%d %b %Y, %H:%M", "%Y%m%d%H%M"]
    ),
    st.sampled_from([",.", ";,", "\t,", "|."]),
    st.sampled_from(["utf-8", "utf-16", "cp1252"]),
    st.booleans(),
)
def test_what_is_written_is_read_back(save, start, step, spelling, marks, encoding, newest_first):
    index = pd.date_range(start, periods=150, freq=step, tz="Europe/Vienna")
    values = np.random.default_rng(0).normal(100, 900, len(index)).round(2)
    frame = pd.DataFrame({"time": index.strftime(spelling), "€/MWh": values})[:: -1 if newest_first else 1]
    path = save(frame.to_csv(index=False, sep=marks[0], decimal=marks[1]).encode(encoding))
    column = read_file(path, Hints(site_timezone="Europe/Vienna")).column()
    assert (column.series.index == index).all()
    assert (column.unit, list(column.values)) == ("EUR/MWh", list(values))


def test_a_workbook_that_unpacks_past_the_limit_is_refused(save, monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_UNPACKED_BYTES", 1_000_000)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(2_000_000))
    with pytest.raises(InputError, match="2 MB, and the limit is 1 MB"):
        read_file(save(content.getvalue()))
