"""What the equipment of a membrane reformer costs, in EUR (Lardaioli 2023, section 6.6)."""

import math
from dataclasses import dataclass

from h2supply.economics import Curve
from h2supply.physics.reformer import Design

COST_INDEX = 607.5  # the CEPCI that he takes for 2022
INSTALLATION, INDIRECT, CONTINGENCY = 0.65, 0.14, 0.15  # each on top of all before it: eq. 6.8
UPKEEP = 0.045  # insurance and maintenance per year, of the total plant cost

VESSEL_HEIGHT = 1.0  # m
PRESSURE_MARGIN = 1.5  # he designs for 18 bar and works at 12
WELD_EFFICIENCY = 0.85
STEEL_ALLOWANCE = 1.75
STEEL_DENSITY = 8000.0  # kg/m3
VESSEL_PRICE = 3.5 * 7  # per kg: T316 steel, times the factor for labour


@dataclass(frozen=True)
class ScalingLaw:
    """Eq. 6.13: `cost` at the size `at`, in a year whose cost index was `index`."""

    cost: float
    at: float
    exponent: float
    index: float

    def curve(self, per_size: float = 1.0, index: float = COST_INDEX) -> Curve:
        """Cost by the size of a plant that needs `per_size` of this equipment for each unit."""
        coefficient = self.cost * (per_size / self.at) ** self.exponent * index / self.index
        return Curve(((coefficient, self.exponent),) if per_size > 0 else ())


# Table 6.10
EXCHANGERS = ScalingLaw(15500, 2, 0.59, 525.4)  # m2, all together
AIR_COOLERS = ScalingLaw(103214, 200, 0.89, 394.3)  # m2, all together
COMPRESSOR = ScalingLaw(3300, 5, 0.82, 499.6)  # kW
WATER_PUMP = ScalingLaw(1200, 90, 0.7, 585.7)  # l/h
DEMINERALISER = ScalingLaw(2100, 90, 0.68, 585.7)  # l/h of make-up water
VACUUM_PUMP = ScalingLaw(9820, 10, 0.44, 394.3)  # kW
HYDROGEN_COMPRESSOR = ScalingLaw(1200, 0.7457, 0.3, 324)  # kW
BURNER = ScalingLaw(5000, 1, 0, 567.3)


def plant_cost_factor(*surcharges: float) -> float:
    """The total plant cost over that of the equipment."""
    return math.prod(1 + surcharge for surcharge in surcharges)


def wall_thickness(diameter: float, pressure: float, stress: float) -> float:
    """Eq. 6.11, in the unit of `diameter`. The working pressure and the allowable stress share a unit."""
    highest = PRESSURE_MARGIN * pressure
    return highest * diameter / (2 * (stress * WELD_EFFICIENCY - 0.6 * highest))


def vessel_mass(diameter: float, wall: float) -> float:
    """The kg of a shell with two flat ends, from lengths in m: eq. 6.10, with the inner radius squared."""
    inner, outer = diameter / 2, diameter / 2 + wall
    volume = math.pi * VESSEL_HEIGHT * (outer**2 - inner**2) + 2 * math.pi * wall * outer**2
    return volume * STEEL_ALLOWANCE * STEEL_DENSITY


def balance_of_plant_costs(design: Design, index: float = COST_INDEX) -> dict[str, Curve]:
    """Each item's cost by the plant's size in kg/h, with its duty in proportion to that of `design`."""
    power = {name: machine.power for name, machine in design.machines.items()}
    items = {
        "exchangers": (EXCHANGERS, sum(exchanger.area for exchanger in design.exchangers.values())),
        "air_coolers": (AIR_COOLERS, sum(cooler.area for cooler in design.coolers.values())),
        "biogas_compressor": (COMPRESSOR, power["biogas_compressor"]),
        "air_compressor": (COMPRESSOR, power["air_compressor"]),
        "water_pump": (WATER_PUMP, design.flows.steam.mass),
        "demineraliser": (DEMINERALISER, design.make_up_water),
        "vacuum_pump": (VACUUM_PUMP, power["vacuum_pump"]),
        "hydrogen_compressor": (HYDROGEN_COMPRESSOR, power["hydrogen_compressor"]),
        "burner": (BURNER, 1.0),
    }
    return {name: law.curve(duty / design.reactor.hydrogen, index) for name, (law, duty) in items.items()}
