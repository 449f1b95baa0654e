"""The technologies that a scenario can name."""

from h2supply.technologies import (
    battery,
    burner,
    co2_compressor,
    compressor,
    delivery,
    demand,
    electrolyser,
    generic,
    grid,
    offtake,
    oxygen_tank,
    ppa,
    pv,
    reformer,
    tank,
    wind,
)
from h2supply.technologies.component import Component

TECHNOLOGIES: list[type[Component]] = [
    grid.Grid,
    pv.Pv,
    wind.Wind,
    ppa.Ppa,
    electrolyser.Electrolyser,
    reformer.Reformer,
    compressor.Compressor,
    co2_compressor.Co2Compressor,
    tank.Tank,
    oxygen_tank.OxygenTank,
    battery.Battery,
    delivery.Delivery,
    demand.Demand,
    offtake.Offtake,
    burner.Burner,
    generic.Source,
    generic.Sink,
    generic.Converter,
    generic.Storage,
]


def by_type() -> dict[str, type[Component]]:
    return {technology.type_name: technology for technology in TECHNOLOGIES}
