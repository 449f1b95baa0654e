import json

import pytest

from h2supply.cli import main


@pytest.fixture
def profile(tmp_path, capsys):
    def run(text, *options):
        path = tmp_path / "series.csv"
        path.write_text(text, encoding="utf-8")
        with pytest.raises(SystemExit) as stopped:
            main(["profile", str(path), *options])
        printed = capsys.readouterr()
        return stopped.value.code, printed.out + printed.err

    return run


PRICES = (
    "Zeit;[bold]Preis [ct/kWh]\n01.01.2023 00:00 - 01:00;4\n01.01.2023 01:00 - 01:15;9\n"
    "01.01.2023 01:15 - 01:30;-\n01.01.2023 01:45 - 02:00;-\n"
)


def test_prices_come_per_megawatt_hour_and_weighted_by_time(profile):
    status, printed = profile(PRICES, "--timezone", "Europe/Vienna", "--json")
    expected = {
        "values": 2,
        "missing": 3,
        "mean": 50,
        "min": 40,
        "max": 90,
        "unit": "EUR/MWh",
    }  # unweighted: 65
    expected |= {"start": "2022-12-31T23:00:00Z", "end": "2023-01-01T00:00:00Z"}
    assert status == 0
    assert {name: json.loads(printed)[name] for name in expected} == pytest.approx(expected)


def test_the_terminal_shows_what_was_understood(profile):
    _, printed = profile(PRICES)
    for text in (
        "[bold]Preis",
        "15 min and 1 h",
        "2023-01-01 01:15 to 2023-01-01 02:00",
        "###",
        "??",
        "as UTC",
    ):
        assert text in printed


def test_output_becomes_a_capacity_factor(profile):
    text = "time,roof [kWh]\n2023-06-01 12:00,2.5\n2023-06-01 12:15,5\n"
    figures = json.loads(profile(text, "--capacity", "20 kW", "--json")[1])
    assert (figures["max"], figures["full_load_hours"]) == pytest.approx((1, 0.375))


@pytest.mark.parametrize("option", ["--timezone", "--decimal", "--dates", "--step", "--unit", "--capacity"])
def test_a_bad_option_is_named(profile, option):
    status, printed = profile(PRICES, option, "nonsense")
    assert status == 2
    assert f'{option} is "nonsense"' in printed
