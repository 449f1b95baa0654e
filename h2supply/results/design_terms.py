"""Labels and units of the figures under a component's `design`, whose names technologies choose."""

from fnmatch import fnmatchcase

from h2supply.results.glossary import Term

# By pattern; the first that fits a name holds.
DESIGN: dict[str, tuple[str, str]] = {
    "specific_energy": ("kWh/kg", "Electricity per kg compressed"),
    "density": ("kg/m3", "Of the content when full"),
    "safety_stock": ("kg", "Always kept in the tank"),
    "arriving_load": ("kg", "A payload less its boil-off"),
    "curve_error": ("share", "Of the breakpoints against the curve given"),
    "coefficient_of_variation": ("share", "Of the generated demand"),
    "*_consumption_factor": ("", "Electricity per kg over that of a new stack"),
    "land_use": ("m2/kW", "Area per size"),
    "mean_wind_speed": ("m/s", "At hub height"),
    "tilt": ("°", "From the horizontal"),
    "azimuth": ("°", "180 is south"),
    "cost_*": ("¤", "Bare equipment, for one reactor"),
    "yearly_*": ("¤/a", "For one reactor"),
    "stream_*_molar_flow": ("kmol/h", ""),
    "stream_*_mass_flow": ("kg/h", ""),
    "stream_*_temperature": ("°C", ""),
    "stream_*_pressure": ("bar", ""),
    "stream_*": ("share", "Mole fraction"),
    "*recovery_factor": ("share", "Of the hydrogen that the methane could give"),
    "methane_conversion": ("share", ""),
    "*efficiency*": ("share", ""),
    "*_voltage": ("V", "Of a cell"),
    "*_overpotential": ("V", "Of a cell"),
    "*power*": ("kW", ""),
    "duty_*": ("kW", "Heat passed"),
    "*area*": ("m2", ""),
    "diameter": ("m", "Of the vessel"),
    "vessel_wall": ("m", "Its thickness"),
    "vessel_mass": ("kg", ""),
    **dict.fromkeys(
        ("reactor_size", "rated_hydrogen", "oxygen_demand", "make_up_water", "co2_flow"), ("kg/h", "")
    ),
}
_CAPITALS = {"co2", "co", "ch4", "h2", "h2o", "o2", "n2", "lhv", "hhv"}


def design_term(name: str) -> Term:
    unit, meaning = next((term for pattern, term in DESIGN.items() if fnmatchcase(name, pattern)), ("", ""))
    return plain_term(name)._replace(unit=unit, meaning=meaning)


def plain_term(name: str) -> Term:
    """For a figure that no glossary knows."""
    label = " ".join(word.upper() if word in _CAPITALS else word for word in name.split("_"))
    return Term(label[:1].upper() + label[1:], "", "")
