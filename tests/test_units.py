import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from h2supply.units import HYDROGEN, HYDROGEN_GAS, UnitError, convert, currency_of, fits, parse_quantity


@pytest.mark.parametrize(
    ("written", "target", "value"),
    [
        ("1.5 MW", "kW", 1500),
        ("2 MWp", "kW", 2000),
        ("1 a", "h", 8760),
        ("15 min", "h", 0.25),
        ("5,5 %", "share", 0.055),
        ("1.234,5 kWh", "kWh", 1234.5),
        ("1,234.5 kWh", "kWh", 1234.5),
        ("12 000 kg", "t", 12),
        ("−5 €/MWh", "EUR/kWh", -0.005),
        ("€ 500/kg", "EUR/kg", 500),
        ("8 ct/kWh", "EUR/MWh", 80),
        ("1.2 Mio. EUR/MW", "EUR/kW", 1200),
        ("10 EUR/kW/month", "EUR/kW/a", 120),
        ("20 EUR per kW p.a.", "EUR/kW/a", 20),
        ("118 gCO2eq/kWh", "kg/kWh", 0.118),
        ("3.6 GJ", "kWh", 1000),
        ("3 MPa", "bar", 30),
        ("20 °C", "K", 293.15),
        (0, "kW", 0),
    ],
)
def test_quantities_as_people_write_them(written, target, value):
    assert parse_quantity(written).to(target) == pytest.approx(value)


@pytest.mark.parametrize(
    ("written", "target", "value"),
    [
        ("33.33 MW", "kg/h", 1000),
        ("1000 Nm3", "kg", 89.88),
        ("1000 Nm3/h", "kW", 89.88 * 33.33),
        ("100 EUR/MWh", "EUR/kg", 3.333),
        ("28.2 g/MJ", "kg/kg", 3.38366),
    ],
)
def test_hydrogen_converts_between_mass_energy_and_volume(written, target, value):
    assert parse_quantity(written).to(target, HYDROGEN) == pytest.approx(value, rel=1e-5)


def test_electric_energy_is_not_taken_for_a_heating_value():
    assert not fits("kW", "kg/h", HYDROGEN_GAS)
    assert convert(4.494, "kWh/Nm3", "kWh/kg", HYDROGEN_GAS) == pytest.approx(50)


@pytest.mark.parametrize(
    "written", ["1,500 kW", "5 kWh", "5", "5 bananas", "kW", "1e999 kW", "5 kW)", True, None]
)
def test_what_is_unclear_or_of_the_wrong_kind_is_refused(written):
    with pytest.raises(UnitError):
        parse_quantity(written).to("kW")


@pytest.mark.parametrize(
    ("unit", "currency"), [("$/kg", "USD"), ("kCHF/a", "CHF"), ("ct/kWh", None), ("kW", None)]
)
def test_the_currency_of_a_unit(unit, currency):
    assert currency_of(unit) == currency


FLOWS = st.sampled_from(["kg/h", "t/d", "t/a", "Nm3/h", "MW", "GWh/a"])


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.floats(1e-6, 1e9), FLOWS, FLOWS)
def test_there_and_back_changes_nothing(value, one, other):
    assert convert(convert(value, one, other, HYDROGEN), other, one, HYDROGEN) == pytest.approx(value)
