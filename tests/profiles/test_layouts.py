"""Each layout is a few rows as its publisher writes them, with the times and values they stand for."""

import datetime as dt
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

from h2supply.errors import InputError
from h2supply.profiles.hints import Hints
from h2supply.profiles.reading import read_file


@pytest.fixture
def read(tmp_path):
    def read(content, column=None, **hints):
        path = tmp_path / f"series{len(list(tmp_path.iterdir()))}.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(path, Hints(**hints)).column(column)

    return read


def assert_series(column, start, minutes, values):
    """The values follow one another without a gap from `start` in UTC."""
    series = column.series
    assert series.index[0] == pd.Timestamp(start, tz="UTC")
    np.testing.assert_allclose(series.values, values)
    np.testing.assert_allclose(series.hours * 60, minutes)
    assert (series.starts[1:] == series.ends[:-1]).all()


# All hold 40 and 50.5 EUR/MWh for the first two hours of 13 January 2024 in Central Europe.
PRICES = {
    "smard": "\ufeffDatum von;Datum bis;Österreich [€/MWh] Originalauflösungen;DE/AT/LU [€/MWh]\n"
    "13.01.2024 00:00;13.01.2024 01:00;40,00;-\n13.01.2024 01:00;12.01.2024 02:00;50,50;-\n",
    "smard english": "Date;Time of day;Austria[€/MWh]\nJan 13, 2024;12:00 AM;40\nJan 13, 2024;1:00 AM;50.5\n",
    "smard start and end": "Datum;Anfang;Ende;Deutschland/Luxemburg [€/MWh] Originalauflösungen\n"
    "13.01.2024;00:00;01:00;40\n13.01.2024;01:00;02:00;50,5\n",
    "entso-e": '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|AT"\n'
    '"13.01.2024 00:00 - 13.01.2024 01:00","40.00","EUR"\n'
    '"13.01.2024 01:00 - 13.01.2024 02:00","50.50","EUR"',
    "entso-e in utc": "MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Period (UTC),Intra"
    "day Price\n"
    "12/01/2024 23:00:00 - 13/01/2024 00:00:00,BZN|AT,Without Sequence,40,,\n"
    "13/01/2024 00:00:00 - 13/01/2024 01:00:00,BZN|AT,Without Sequence,50.5,,\n",
    "entso-e file library": "DateTime(UTC)\tResolutionCode\tMapCode\tPrice[Currency/MWh]\tCurrency\t"
    "UpdateTime(UTC)\n"
    "2024-01-12 23:00:00\tPT60M\tAT\t40\tEUR\t2024-01-11 13:02:11\n"
    "2024-01-13 00:00:00\tPT60M\tAT\t50.5\tEUR\t2024-01-11 13:02:11\n",
    "entso-e day blocks": "Day-ahead Prices\n13.01.2024 00:00 - 14.01.2024 00:00 - CET\n\n13.01.2024\n"
    "MTU (CET);Day-ahead Price\n;[EUR / MWh]\n00:00 - 01:00;40.00\n01:00 - 02:00;50.50\n",
    "energy-charts": '"Licence: CC BY 4.0, see below",\nDate (GMT+1),Day Ahead Auction\n'
    ',"Price (EUR/MWh, EUR/tCO2)"\n'
    "2024-01-13T00:00+01:00,40\n2024-01-13T01:00+01:00,50.5\n",
    "nord pool": "Delivery Start (CET);Delivery End (CET);SE3 Price (EUR)\n"
    "13.01.2024 00:00:00;13.01.2024 01:00:00;40\n13.01.2024 01:00:00;13.01.2024 02:00:00;50.5\n",
    "nord pool archive": "Elspot Prices in EUR/MWh;;\nData was last updated 31-12-2024;;\n;Hours;Oslo\n"
    "13-01-2024;00\xa0-\xa001;40,00\n13-01-2024;01\xa0-\xa002;50,50\n",
    "energinet": "HourUTC;HourDK;PriceArea;SpotPriceEUR\n"
    "2024-01-13 00:00;2024-01-13 01:00;DK1;50,500000\n2024-01-12 23:00;2024-01-13 00:00;DK1;40,000000\n",
    "gme": "Data;Ora;PUN\n20240113;1;40,00\n20240113;2;50,50\n",
    "apg": "Zeit von [CET/CEST];Zeit bis [CET/CEST];Preis MC Auktion [EUR/MWh]\n"
    "13.01.2024 00:00:00;13.01.2024 01:00:00;40,00\n13.01.2024 01:00:00;13.01.2024 02:00:00;50,50\n",
    "zone columns": "Datum;von;Zeitzone von;bis;Zeitzone bis;Spotmarktpreis in EUR/MWh\n"
    "12.01.2024;23:00;UTC;00:00;UTC;40\n13.01.2024;00:00;UTC;01:00;UTC;50,5\n",
    "utc beside local": "Country,Datetime (Local),Datetime (UTC),Price (EUR/MWhe)\n"
    "Austria,2024-01-13 00:00:00,2024-01-12 23:00:00,40\n"
    "Austria,2024-01-13 01:00:00,2024-01-13 00:00:00,50.5\n",
    "epoch seconds": "timestamp,price_eur_per_mwh\n1705100400,40\n1705104000,50.5\n",
    "epoch milliseconds": "start_timestamp,end_timestamp,price,unit\n"
    "1705100400000,1705104000000,40,Eur/MWh\n1705104000000,1705107600000,50.5,Eur/MWh\n",
    "serial dates": "Zeit (MEZ);Preis €/MWh\n45304;40\n45304,04167;50,5\n",
    "year month day hour": "Time zone: Europe/Vienna\nYear,Month,Day,Hour,EUR/MWh\n2024,1,13,0,40\n"
    "2024,1,13,1,50.5\n",
    "date only once": "Date (CET);Hour;Price [EUR/MWh]\n13.01.2024;H01;40\n;H02;50,5\n",
    "hours from and to": "Datum (MEZ);von;bis;Preis €/MWh\n13.01.2024;0;1;40\n13.01.2024;1;2;50,5\n",
    "header of three rows": "Name;Netz 1\nCode;1-1:1.29\nUnit;EUR/MWh\n"
    "2024-01-12T23:00Z;40\n2024-01-13T00:00Z;50,5\n",
    "period above the header": "Von;13.01.2024\nBis;14.01.2024\nZeit (MEZ);EUR/MWh\n"
    "13.01.2024 00:00;40\n13.01.2024 01:00;50,5\n",
    "metadata in two rows": "latitude,longitude,utc_offset_seconds\n47.1,15.4,7200\n\ntime,price (EUR/MWh)\n"
    "2024-01-13T01:00,40\n2024-01-13T02:00,50.5\n",
    "local date with both clocks": "Date;Time UTC;Time CET;EUR/MWh\n"
    "13.01.2024;23:00;00:00;40\n13.01.2024;00:00;01:00;50,5\n",
    "tight spans": "Date;Time CET;Price [EUR/MWh]\n13.01.2024;00:00-01:00;40\n13.01.2024;01:00-02:00;50,5\n",
    "negative offset": "time,price (EUR/MWh)\n2024-01-12 18:00-05:00,40\n2024-01-12 19:00-05:00,50.5\n",
    "end stamps": "Interval end (CET),Price (EUR/MWh)\n2024-01-13 01:00,40\n2024-01-13 02:00,50.5\n",
    "metadata and total": "Exported;14.01.2024\nCustomer no.;4711\nUnit;EUR/MWh\n\n;Time (CET);;Price;\n"
    ";Sa, 13.01.24 00:00;;40;\n;;;;\n;Sa, 13.01.24 01:00;;50,5;\n;Total;;90,5;\nSource: exchange\n",
    "units in cells": "sep=|\nTime (UTC+1)|Price\n13-Jan-2024 00:00|40 €/MWh\n13-Jan-2024 01:00|50.5 €/MWh\n",
    "lines in one cell": '"time,""price (EUR/MWh)"""\n"2024-01-12T23:00Z,""40"""\n'
    '"2024-01-13T00:00Z,""50.5"""\n',
    "spaces": "time price (EUR/MWh)\n2024-01-12T23:00Z   40\n2024-01-13T00:00Z   50.5\n",
    "dates along a row": "time,2024-01-12T23:00Z,2024-01-13T00:00Z\nprice (EUR/MWh),40,50.5\n",
    "row numbers": ",time,price (EUR/MWh)\n0,2024-01-12T23:00:00.000Z,40\n1,2024-01-13T00:00:00.000Z,50.5\n",
    "json columns": json.dumps(
        {"unix_seconds": [1705100400, 1705104000], "price": [40, 50.5], "unit": "EUR / MWh"}
    ),
    "json records": json.dumps(
        {"data": [{"time": f"2024-01-13T0{h}:00+01:00", "EUR/MWh": v} for h, v in enumerate([40, 50.5])]}
    ),
}


@pytest.mark.parametrize("layout", PRICES)
def test_price_layouts(read, layout):
    column = read(PRICES[layout])
    assert_series(column, "2024-01-12 23:00", 60, [40, 50.5])
    assert (column.unit or column.likely_unit).upper() in ("EUR/MWH", "EUR/MWHE")


def test_omie_has_no_header(read):
    column = read("MARGINALPDBC;\n2024;01;13;1;39;40;\n2024;01;13;2;49;50.5;\n*\n", "Spain")
    assert_series(column, "2024-01-12 23:00", 60, [40, 50.5])


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "iso8859-15", "mac-roman"],
)
def test_encodings(read, encoding):
    text = "Zeit\tÖsterreich [€/MWh]\r\n13.01.2024 00:00\t40\r\n13.01.2024 01:00\t50,5\r\n"
    column = read(text.encode(encoding), "Österreich")
    assert (column.unit, list(column.values)) == ("EUR/MWh", [40, 50.5])


@pytest.mark.parametrize("name", ["Österreich", "Ελλάδα"])
def test_a_stray_byte_leaves_the_rest_of_a_utf8_file_as_it_is(read, name):
    text = f"Zeit;{name} [€/MWh]\n13.01.2024 00:00;40\n13.01.2024 01:00;50,5\n"
    column = read("# geprüft\n".encode("cp1252") + text.encode(), name)
    assert (column.unit, list(column.values)) == ("EUR/MWh", [40, 50.5])


@pytest.mark.parametrize(("name", "encoding"), [("Цена", "cp1251"), ("Τιμή", "cp1253"), ("电力价格", "gbk")])
def test_a_code_page_of_another_script_is_refused_and_not_garbled(read, name, encoding):
    with pytest.raises(InputError, match="Save it as UTF-8"):
        read(f"time;{name}\n13.01.2024 00:00;40\n13.01.2024 01:00;50\n".encode(encoding))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Satış fiyatı", "cp1254"),
        ("Kainų vidurkis Šiauliuose", "cp1257"),
        ("Elektroenerģijas patēriņš", "cp1257"),
        ("Průměrná spotřeba", "cp1250"),
        ("Preţ în piaţă", "cp1250"),
        ("Größe", "cp850"),
        ("Liège København España", "cp1252"),
    ],
)
def test_a_code_page_is_told_by_its_language_and_named_in_a_note(read, name, encoding):
    column = read(f"time;{name}\n13.01.2024 00:00;40\n13.01.2024 01:00;50\n".encode(encoding), name)
    assert column.name == name
    assert f"({encoding})" in column.notes[0] and "Save it as UTF-8" in column.notes[0]


def test_a_column_that_a_wrong_code_page_hides_is_refused_with_the_cure(read):
    """Latvian ī is the same byte as French î."""
    with pytest.raises(InputError, match=r'which gives "Rîga".*Save it as UTF-8'):
        read("time;Rīga;Tallinn\n13.01.2024 00:00;40;1\n13.01.2024 01:00;50;2\n".encode("cp1257"), "Rīgas")


@pytest.mark.parametrize("around", ["// prices\n{}", "```json\n{}\n```"])
def test_json_under_a_comment_is_not_taken_for_csv(tmp_path, around):
    (file := tmp_path / "prices.json").write_text(around.format('{"price": [\n40,\n50\n]}'))
    column = read_file(file).column()
    assert (column.name, list(column.values)) == ("price", [40, 50])


def test_accented_letters_in_a_row_are_not_another_script(read):
    text = "Czas;Część mocy [kW]\n13.01.2024 00:00;40\n13.01.2024 01:00;50\n"
    assert list(read(text.encode("cp1250"), "Część").values) == [40, 50]


def hourly(*cells, separator=";"):
    rows = (f"2024-01-13 {hour:02}:00{separator}{cell}" for hour, cell in enumerate(cells))
    return "\n".join([f"time{separator}value", *rows])


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1.234", "1.234,5"], [1234, 1234.5]),
        (["1,234", "7.5"], [1234, 7.5]),
        (["1,234", "0,125"], [1.234, 0.125]),
        (["1 234,5", "1'234,5", "1\u202f234"], [1234.5, 1234.5, 1234]),
        (["−4,5", "4,5-", "(4,5)", "+4,5", "4,5E-1"], [-4.5, -4.5, -4.5, 4.5, 0.45]),
        (["1", "-", "N/A", "n/e", "#NV", "#DIV/0!", "", "NaN", "2"], [1, *[np.nan] * 7, 2]),
    ],
)
def test_numbers(read, cells, values):
    np.testing.assert_array_equal(read(hourly(*cells)).values, values)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Preis [ct/kWh]", "ct/kWh"),
        ("Preis in Cent pro kWh", "ct/kWh"),
        ("Carbon Intensity gCO₂eq/kWh (direct)", "g/kWh"),
        ("PV 20 kWp [W]", "W"),
        ("PV 20 kWp", None),
        ("Verbrauch (kWh/15min)", "kWh"),
        ("demand_kg_h", "kg/h"),
        ("Bedarf [Nm³/h]", "Nm3/h"),
        ("Price (£/MWh)", "GBP/MWh"),
        ("Cena [zł/MWh]", "PLN/MWh"),
        ("Deutschland/Luxemburg (A)", None),
    ],
)
def test_units_in_headers(read, header, unit):
    assert read(hourly(1, 2).replace("value", header)).unit == unit


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (hourly("1.234", "987"), ["line 2", '"1.234"', "decimal"]),
        (hourly("1.234", "4.5", "4,5"), ["decimal"]),
        (hourly("40", "forty", "50"), ["line 3", "forty"]),
        (hourly("40", "inf", "50"), ["line 3", "inf"]),
        (hourly("40,5", "50,5", separator=","), ["more cells than the header"]),
        (hourly("4 kW", "5 MW"), ["another unit"]),
        ("time;value\n01/02/2024 00:00;1\n01/02/2024 01:00;2\n", ["2024-02-01", "2024-01-02", "dates"]),
        ("time;value\n30.02.2024 00:00;1\n30.02.2024 01:00;2\n", ["30.02.2024", "not a date"]),
        (hourly(1, 2, 3, 4).replace("2024-01-13 02", "2024-O1-13 02"), ["line 4", "not a date"]),
        (hourly(1, 2, 3).replace("02:00", "01:00"), ["2024-01-13 01:00 comes twice"]),
        ("time;value\n13.01. 00:00;1\n13.01. 01:00;2\n", ["date with a year", "step"]),
        ("time;north;south\n2024-01-13 00:00;1;2\n", ['"north"', '"south"', "column"]),
        ("time;value\n", ["No column of numbers"]),
        ("<html><table></table></html>", ["web page"]),
        (b"PK\x03\x04 and nothing else", ["damaged"]),
        (hourly(*range(5, 11)) + "\ntime;price [ct/kWh]\n2024-01-14 00:00;5\n", ["second table"]),
        ("\n" * 1_200_000, ["limit", "rows"]),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_what_is_unclear_or_wrong_is_refused(read, content, words):
    with pytest.raises(InputError) as caught:
        read(content)
    assert all(word in str(caught.value) for word in ["series0.csv", *words]), caught.value


def test_keys_settle_what_is_unclear(read):
    assert read(hourly("1.234"), decimal="comma").values[0] == 1234
    assert read(hourly("1.234"), decimal="point").values[0] == 1.234
    text = "time;value\n01/02/2024 01:00;1\n01/02/2024 02:00;2\n"
    assert_series(read(text, dates="month first"), "2024-01-02 01:00", 60, [1, 2])
    assert_series(read(text, dates="day first", stamps="end"), "2024-02-01 00:00", 60, [1, 2])


def test_dates_that_follow_one_another_show_their_order(read):
    column = read("time;value\n01/02/2024 23:00;1\n01/03/2024 00:00;2\n")
    assert_series(column, "2024-01-02 23:00", 60, [1, 2])
    assert any("month first" in note for note in column.notes)


def test_a_header_in_full_beats_one_that_contains_it(read):
    text = "time;Germany/Austria[€/MWh];Austria[€/MWh];Dänemark 1;Dänemark 10\n2024-01-13 00:00;1;2;3;4\n"
    assert [read(text, name).values[0] for name in ("austria", "germany", "Danemark 1")] == [2, 1, 3]


def day(date, times, header="time;value"):
    """Rows whose values count up from 1, except where a time comes with its own."""
    counted = iter(range(1, 200))
    rows = (
        f"{date}{time}" if time.endswith((";", ";0")) else f"{date}{time};{next(counted)}" for time in times
    )
    return "\n".join([header, *rows])


def hours(*numbers):
    return [f";{number}" for number in numbers]


SPRING, AUTUMN, NUMBERED = "2024-03-31", "2024-10-27", "date;hour;value"
CLOCK_CHANGES = {
    "skipped hour left out": day(SPRING, [" 00:00", " 01:00", " 03:00", " 04:00"]),
    "skipped hour empty": day(SPRING, [" 00:00", " 01:00", " 02:00;", " 03:00", " 04:00"]),
    "skipped hour zero": day(SPRING, [" 00:00", " 01:00", " 02:00;0", " 03:00", " 04:00"]),
    "hours 1 to 23": day(SPRING, hours(*range(1, 24)), NUMBERED),
    "hours 1 to 23 and an empty 24": day(SPRING, hours(*range(1, 24), "24;"), NUMBERED),
    "hour 3 left out": day(SPRING, hours(1, 2, *range(4, 25)), NUMBERED),
    "spring ends by the old clock": day(SPRING, [" 01:00", " 02:00", " 04:00", " 05:00"], "bis;value"),
    "spring ends by the new clock": day(SPRING, [" 01:00", " 03:00", " 04:00", " 05:00"], "bis;value"),
    "hour twice": day(AUTUMN, [" 00:00", " 01:00", " 02:00", " 02:00", " 03:00"]),
    "2A and 2B": day(AUTUMN, [" 00:00:00", " 01:00:00", " 2A:00:00", " 2B:00:00", " 03:00:00"]),
    "A and B after": day(AUTUMN, [" 00:00", " 01:00", " 02:00 A", " 02:00 B", " 03:00"]),
    "star": day(AUTUMN, [" 00:00", " 01:00", " 02:00", " 02:00*", " 03:00"]),
    "zone names": day(AUTUMN, [" 00:00", " 01:00", " 02:00 (CEST)", " 02:00 (CET)", " 03:00"]),
    "zone column": day(
        AUTUMN, [" 00:00;MESZ", " 01:00;MESZ", " 02:00;MESZ", " 02:00;MEZ"], "time;zone;value"
    ),
    "hours 1 to 25": day(AUTUMN, hours(*range(1, 26)), NUMBERED),
    "hours 0 to 24": day(AUTUMN, hours("00", *range(1, 25)), NUMBERED),
    "3A and 3B": day(AUTUMN, hours(1, 2, "3A", "3B", *range(4, 25)), NUMBERED),
    "hour 3 twice": day(AUTUMN, hours(1, 2, 3, 3, *range(4, 25)), NUMBERED),
    "autumn ends by the old clock": day(
        AUTUMN, [" 01:00", " 02:00", " 03:00", " 03:00", " 04:00"], "bis;value"
    ),
    "autumn ends by the new clock": day(
        AUTUMN, [" 01:00", " 02:00", " 02:00", " 03:00", " 04:00"], "bis;value"
    ),
}


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize("way", CLOCK_CHANGES)
def test_clock_changes(read, way, newest_first):
    header, *rows = CLOCK_CHANGES[way].split("\n")
    column = read("\n".join([header, *(rows[::-1] if newest_first else rows)]), timezone="Europe/Vienna")
    count = sum(not row.endswith((";", ";0")) for row in rows)
    start = "2024-03-30 23:00" if SPRING in rows[0] else "2024-10-26 22:00"
    assert_series(column, start, 60, np.arange(count) + 1)


def test_a_doubled_hour_in_a_zone_without_one_names_timezone(read):
    for way in ("hour twice", "hours 1 to 25"):
        with pytest.raises(InputError, match="timezone"):
            read(CLOCK_CHANGES[way])


def test_a_doubled_hour_written_once_serves_twice(read):
    column = read(day(AUTUMN, [" 01:00", " 02:00", " 03:00"]), timezone="Europe/Vienna")
    assert_series(column, "2024-10-26 23:00", 60, [1, 2, 2, 3])
    assert any("written once" in note for note in column.notes)


def test_a_file_that_ignores_summer_time_keeps_every_value(read):
    column = read(day(SPRING, [" 01:00", " 02:00", " 03:00"]), site_timezone="Europe/Vienna")
    assert_series(column, "2024-03-31 00:00", 60, [1, 2, 3])
    assert any("winter time" in note for note in column.notes)


def test_a_wrong_offset_yields_to_the_wall_clock(read):
    column = read(day("2022-02-27", ["T02:00+01:00", "T03:00+00:00", "T04:00+01:00"]))
    assert_series(column, "2022-02-27 01:00", 60, [1, 2, 3])


def test_a_row_for_each_day(read):
    header = ["Delivery day", *(f"Hour {h}" for h in (1, 2, "3A", "3B", *range(4, 25))), "Baseload"]
    rows = [["27/10/2024", *range(25, 50), 37], ["26/10/2024", 1, 2, 3, "", *range(4, 25), 12.5]]
    column = read("\n".join(["# Prices in EUR/MWh", *(",".join(map(str, row)) for row in [header, *rows])]))
    assert_series(column, "2024-10-25 22:00", 60, range(1, 50))
    assert column.likely_unit == "EUR/MWh"


def test_hours_as_spans_above_the_columns(read):
    rows = [["Tag", *(f"{hour}-{hour + 1}" for hour in range(24))], ["13.01.2024", *map(str, range(24))]]
    assert_series(read("\n".join(map(";".join, rows))), "2024-01-13", 60, range(24))


def test_a_column_for_each_day(read):
    rows = ["Hour;13.01.2024;14.01.2024", *(f"{hour};{hour};{hour + 24}" for hour in range(1, 25))]
    assert_series(read("\n".join(rows)), "2024-01-13", 60, range(1, 49))


def test_periods_that_turn_from_hours_into_quarters(read):
    rows = [f"30.09.2025;{n};1" for n in range(1, 25)] + [f"01.10.2025;{n};2" for n in range(1, 97)]
    column = read("\n".join(["Date;Period;Price", *rows]))
    assert_series(column, "2025-09-30", [60] * 24 + [15] * 96, [1] * 24 + [2] * 96)


@pytest.mark.parametrize("last", ["13.01.2024;24:00", "13.01.2024;00:00", "14.01.2024;00:00"])
def test_a_meter_stamps_the_ends_of_its_quarters(read, last):
    rows = [f"13.01.2024;{n // 4:02}:{n % 4 * 15:02};{n};W" for n in range(1, 96)]
    column = read("\n".join(["Datum;Uhrzeit;Verbrauch [kWh];Status", *rows, f"{last};96;E"]))
    assert_series(column, "2024-01-13", 15, range(1, 97))


def test_meter_readings_become_amounts(read):
    column = read(hourly(100, 104, 110).replace("value", "Zählerstand [kWh]"))
    assert_series(column, "2024-01-13", 60, [4, 6])


def test_areas_or_sequences_that_share_stamps_are_columns(read):
    rows = [f"2024-01-13 0{h}:00,BZN|AT,Sequence {s},{10 * s + h}" for h in range(3) for s in (1, 2)]
    text = "\n".join(["MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh)", *rows])
    assert_series(read(text, "Sequence 2"), "2024-01-13", 60, [20, 21, 22])
    with pytest.raises(InputError, match=r"Sequence 1.*Sequence 2"):
        read(text)


def test_rows_left_out_are_a_gap_and_not_a_longer_interval(read):
    series = read(day("2024-01-13", [" 00:00", " 00:15", " 00:30", " 01:30", " 01:45"])).series
    assert list(series.hours) == [0.25] * 5


def test_hourly_values_among_quarter_hourly_rows(read):
    rows = [f"2024-01-13 0{n // 4}:{n % 4 * 15:02};{'' if n % 4 else n + 1}" for n in range(12)]
    assert_series(read("\n".join(["time;value", *rows])), "2024-01-13", 60, [1, 5, 9])


def test_months_last_as_long_as_they_do(read):
    series = read("month;price\n2024-02;1\n2024-03;2\n", timezone="Europe/Vienna").series
    assert list(series.hours) == [29 * 24, 31 * 24 - 1]


@pytest.mark.parametrize(
    "text",
    [
        "price\n4.5\n5\n",
        "4.5\n5",
        "Preis, ct/kWh\n4,5\n5,0\n",
        "hour,price\n1,4.5\n2,5\n",
        "Title\n\nNr;x\n1;4,5\n2;5\nSumme;9,5",
    ],
)
def test_values_without_dates(read, text):
    column = read(text)
    assert (list(column.values), column.series) == ([4.5, 5], None)


def test_pvgis_gives_its_facts_and_hours(tmp_path):
    path = tmp_path / "pv.csv"
    path.write_text(
        "Latitude (decimal degrees):\t47.1\nLongitude (decimal degrees):\t15.4\n\nAzimuth: -3 deg.\n"
        "Nominal power of the PV system (c-Si) (kWp):\t20.0\ntime,P,H_sun\n"
        "20200601:1010,9000.0,55.1\n20200601:1110,9500.0,60.2\n\nP: PV system power (W)\nPVGIS (c) 2024\n"
    )
    file = read_file(path, Hints(site_timezone="Europe/Vienna"))
    assert (file.facts.latitude, file.facts.azimuth, file.facts.capacity) == (47.1, 177, 20)
    assert (file.facts.time_offset, file.column().unit) == (pytest.approx(1 / 6), "W")
    assert_series(file.column(), "2020-06-01 10:00", 60, [9000, 9500])


def test_a_typical_year_is_one_year(read):
    column = read("time(UTC),G(h)\n20180131:2300,1\n20070201:0000,2\n20070201:0100,3\n")
    assert column.series.typical
    assert_series(column, "2001-01-31 23:00", 60, [1, 2, 3])


def test_renewables_ninja_is_in_utc_whatever_its_local_column_says(read):
    column = read(
        "# Renewables.ninja Wind\n# Units: time in UTC, local_time in Europe/Rome, electricity in kW\n"
        '# {"params": {"lat": "39.7", "capacity": "2000"}}\ntime,local_time,electricity,wind_speed\n'
        "2010-10-31 00:00,2010-10-31 02:00,1.125,5\n2010-10-31 01:00,2010-10-31 02:00,1.250,6\n",
        site_timezone="Europe/Rome",
    )
    assert column.unit == "kW"
    assert_series(column, "2010-10-31", 60, [1.125, 1.25])


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
            if isinstance(row[-1], float) and row[-1] < 1:
                page.cell(page.max_row, len(row)).number_format = "0.0%"
    book.save(path)
    return path


def test_a_workbook_with_its_data_on_a_later_sheet(tmp_path):
    date = dt.datetime(2024, 1, 13)
    rows = [
        [None, date, dt.time(hour), value, share]
        for hour, value, share in [(0, 1.234, 0.125), (1, "2,5", 0.5)]
    ]
    data = [["Prices"], [None, "Date", "Time", "Price", "PV (%)"], *rows]
    file = read_file(workbook(tmp_path / "a.xlsm", Cover=[["Made", date], ["Version", 2]], Data=data))
    assert_series(file.column("Price"), "2024-01-13", 60, [1.234, 2.5])
    assert (list(file.column("PV").values), file.column("PV").unit) == ([12.5, 50], "%")


def test_two_sheets_with_tables_need_a_choice(tmp_path):
    def rows(value):
        return [["time", "price"], *([dt.datetime(2024, 1, 13, hour), value] for hour in range(5))]

    path = workbook(tmp_path / "a.xlsx", North=rows(40), South=rows(50))
    with pytest.raises(InputError, match=r"set sheet.*North.*South"):
        read_file(path).column()
    assert read_file(path, Hints(sheet="south")).column().values[0] == 50


def test_a_formula_without_a_value_is_named(tmp_path):
    path = workbook(tmp_path / "a.xlsx", Data=[["price"], [40], ["=A2*2"]])
    with pytest.raises(InputError, match=r"sheet Data, row 3.*=A2\*2 has no stored value"):
        read_file(path).column()


def test_a_changed_file_is_read_again(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text(hourly(1, 2))
    assert read_file(path) is read_file(path)
    path.write_text(hourly(1, 25))
    assert read_file(path).column().values[1] == 25
