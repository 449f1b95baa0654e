"""The plant around the membrane reactor at its design point (Lardaioli 2023, section 2.2)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import pandas as pd

from h2supply.physics import machines
from h2supply.physics.exchangers import GAS_TO_GAS, GAS_TO_WATER, Exchanger, Path, Wall, air_cooler, exchange
from h2supply.physics.gases import MOLAR_MASS, Stream, boiling_point, mixed
from h2supply.physics.machines import AMBIENT_PRESSURE, AMBIENT_TEMPERATURE, KNOCK_OUT, Machine, compress
from h2supply.physics.reactor import PREHEAT, Flows, Reactor, solve_reactor
from h2supply.units import HYDROGEN_LHV, ZERO_CELSIUS

VACUUM_INLET = 313.15  # K
AIR_FLUE_OXYGEN, PURE_FLUE_OXYGEN = 0.05, 0.0007  # mole fractions behind the burner: tables 7.6 and 7.5
FAN_POWER = 0.015  # of an air cooler's duty
CONTROL_POWER = 0.10  # of machines and fans
POWER_PLANT_EFFICIENCY = 0.45  # turns electricity into primary energy in eq. 2.2


@dataclass(frozen=True, kw_only=True)
class Design:
    """Powers and duties are in kW."""

    reactor: Reactor
    flows: Flows
    streams: Mapping[str, Stream]
    machines: Mapping[str, Machine]
    exchangers: Mapping[str, Exchanger]
    coolers: Mapping[str, Exchanger]
    heater: float  # electric, for what flue gas and permeate cannot give to the feed

    @property
    def control_power(self) -> float:
        return CONTROL_POWER * self._drives

    @property
    def fan_power(self) -> float:
        return FAN_POWER * sum(cooler.duty for cooler in self.coolers.values())

    @property
    def power(self) -> float:
        return self._drives + self.control_power + self.heater

    @property
    def _drives(self) -> float:
        return sum(machine.power for machine in self.machines.values()) + self.fan_power

    @property
    def biogas_power(self) -> float:
        return self.flows.biogas.heating_value

    @property
    def oxygen(self) -> float:
        """The pure oxygen for reactor and burner, in kg/h."""
        return (self.flows.oxidant.mass + self.streams["burner_oxidant"].mass) * self.reactor.pure_oxygen

    @property
    def make_up_water(self) -> float:
        """The steam that the condensate does not cover, in kg/h."""
        return max(self.flows.steam.mass - self.streams["condensate"].mass, 0.0)

    @property
    def co2(self) -> float:
        """In the off-gas, without its nitrogen and water, in kg/h."""
        return self.streams["off_gas"]["CO2"] * MOLAR_MASS["CO2"]

    @property
    def efficiency(self) -> float:
        return primary_energy_efficiency(self.reactor.hydrogen, self.biogas_power, self.power)

    def stream_table(self) -> pd.DataFrame:
        """A row per stream: kmol/h, kg/h, °C, bar and mole fractions."""
        rows = {
            name: {
                "molar_flow": stream.flow,
                "mass_flow": stream.mass,
                "temperature": stream.temperature - ZERO_CELSIUS,
                "pressure": stream.pressure,
                **{species: stream[species] / (stream.flow or 1.0) for species in MOLAR_MASS},
            }
            for name, stream in self.streams.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index")


def primary_energy_efficiency(hydrogen: float, fuel: float, electricity: float) -> float:
    """Eqs. 2.2 and 2.5, from kg of hydrogen and the kWh that went into it."""
    return hydrogen * HYDROGEN_LHV / (fuel + electricity / POWER_PLANT_EFFICIENCY)


@lru_cache(maxsize=512)
def design_plant(reactor: Reactor, outlet_pressure: float = 20.0) -> Design:
    """The plant that delivers the reactor's hydrogen at `outlet_pressure` (bar). Raises DesignError."""
    flows = solve_reactor(reactor)
    intake = {
        "biogas": _ambient(flows.biogas),
        "oxidant": flows.oxidant.at(AMBIENT_TEMPERATURE) if reactor.pure_oxygen else _ambient(flows.oxidant),
        "water": Stream({}, AMBIENT_TEMPERATURE, AMBIENT_PRESSURE, liquid=flows.steam.flow),
    }
    drives = _machines(intake, flows.permeate, reactor.pressure, outlet_pressure)
    burner_oxidant, flue_gas = _burner(reactor, flows.retentate)
    gas = mixed(drives["biogas_compressor"].outlet, drives["air_compressor"].outlet)
    exchangers, coolers, heater = _heat_recovery(reactor, drives["water_pump"].outlet, gas, flue_gas, flows)
    cooled = flue_gas.at(KNOCK_OUT).settled()
    streams = intake | {
        "steam": flows.steam,
        "feed": flows.feed,
        "retentate": flows.retentate,
        "permeate": flows.permeate,
        "burner_oxidant": burner_oxidant,
        "flue_gas": flue_gas,
        "condensate": replace(cooled, gas={}),
        "off_gas": cooled.drained(),
        "hydrogen": drives["hydrogen_compressor"].outlet,
    }
    return Design(
        reactor=reactor,
        flows=flows,
        streams=streams,
        machines=drives,
        exchangers=exchangers,
        coolers=coolers,
        heater=heater,
    )


def _ambient(stream: Stream) -> Stream:
    return replace(stream, temperature=AMBIENT_TEMPERATURE, pressure=AMBIENT_PRESSURE)


def _machines(
    intake: Mapping[str, Stream], permeate: Stream, pressure: float, outlet_pressure: float
) -> dict[str, Machine]:
    vacuum = compress(permeate.at(VACUUM_INLET), AMBIENT_PRESSURE, machines.VACUUM_STAGES)
    return {
        "biogas_compressor": compress(intake["biogas"], pressure, machines.BIOGAS_STAGES),
        "air_compressor": compress(intake["oxidant"], pressure, machines.AIR_STAGES),
        "water_pump": machines.pump(intake["water"], pressure),
        "vacuum_pump": vacuum,
        "hydrogen_compressor": compress(vacuum.outlet, outlet_pressure, machines.HYDROGEN_STAGES),
    }


def _burner(reactor: Reactor, retentate: Stream) -> tuple[Stream, Stream]:
    """The oxidant that burns the retentate, and their flue gas."""
    left = PURE_FLUE_OXYGEN if reactor.pure_oxygen else AIR_FLUE_OXYGEN
    flow = (retentate.oxygen_demand + left * retentate.burnt().flow) / (reactor.oxidant["O2"] - left)
    oxidant = Stream.of(reactor.oxidant, flow, AMBIENT_TEMPERATURE, AMBIENT_PRESSURE)
    mixture = mixed(retentate, oxidant)
    return oxidant, mixture.burnt().with_enthalpy(mixture.enthalpy)


def _heat_recovery(
    reactor: Reactor, water: Stream, gas: Stream, flue_gas: Stream, flows: Flows
) -> tuple[dict[str, Exchanger], dict[str, Exchanger], float]:
    """The exchangers and coolers of his figures 2.1 and 2.2, and the heat that they fall short by."""
    hot = {
        "permeate": Path.of(flows.permeate, VACUUM_INLET),
        "flue_gas": Path.of(flue_gas, KNOCK_OUT, condenses=True),
    }
    exchangers: dict[str, Exchanger] = {}

    def heat(name: str, source: str, cold: Path, temperature: float, wall: Wall) -> Path:
        exchangers[name], hot[source] = exchange(hot[source], cold, cold.heat_to(temperature), wall)
        return cold.heated(exchangers[name].duty)

    liquid, feed = Path.of(water, reactor.steam_temperature, condenses=True), Path.of(gas, PREHEAT)
    below, above = (boiling_point(reactor.pressure) + side for side in (-1e-3, 1e-3))
    boiling, steam = (liquid.heated(liquid.heat_to(temperature)) for temperature in (below, above))
    # Each hot stream meets these exchangers from the top down.
    if reactor.pure_oxygen:
        steam = heat("permeate_superheater", "permeate", steam, reactor.steam_temperature, GAS_TO_GAS)
    liquid = heat("permeate_economiser", "permeate", liquid, below, GAS_TO_WATER)
    heat("superheater", "flue_gas", steam, reactor.steam_temperature, GAS_TO_GAS)
    heat("evaporator", "flue_gas", boiling, above, GAS_TO_WATER)
    heat("preheater", "flue_gas", feed, PREHEAT, GAS_TO_GAS)
    heat("economiser", "flue_gas", liquid, below, GAS_TO_WATER)

    needed = flows.steam.enthalpy - water.enthalpy + max(feed.heat_to(PREHEAT), 0.0)
    short = needed - sum(exchanger.duty for exchanger in exchangers.values())
    coolers = {f"{name}_cooler": air_cooler(path) for name, path in hot.items()}
    return exchangers, coolers, short if short > 1e-6 * needed else 0.0
