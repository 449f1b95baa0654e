"""The keys that all stores share."""

from typing import Any

from pydantic import model_validator

from h2supply.economics import Item
from h2supply.keys.measure import Efficiency, Loss, Share
from h2supply.keys.section import KeyFault, key
from h2supply.plant import Role, Store
from h2supply.technologies.component import Component
from h2supply.technologies.site import Site
from h2supply.technologies.sizing import Sizing


class Storing(Sizing, Component):
    charge_efficiency: Efficiency = key("The share of the inflow that is stored", "100 %")
    discharge_efficiency: Efficiency = key("The share of what is taken out that arrives", "100 %")
    min_level: Share = key("The share of its size that always stays inside", 0)
    max_level: Efficiency = key("The share of its size that may be filled", "100 %")
    loss: Loss = key("The share of its content that is lost over time, compounding", 0)

    @model_validator(mode="after")
    def _has_room(self) -> "Storing":
        if self.min_level >= self.max_level:
            raise KeyFault("min_level", "must be below max_level")
        return self

    def store(self, site: Site, bus: str, **options: Any) -> Store:
        unit = f"EUR/{site.buses[bus].amount}"
        shared: dict[str, Any] = {
            "charge_efficiency": self.charge_efficiency,
            "discharge_efficiency": self.discharge_efficiency,
            "min_level": self.min_level,
            "max_level": self.max_level,
            "loss": self.loss,
            "prices": {
                Item.VARIABLE: site.series(self.variable_cost, "variable_cost", unit, site.substance(bus))
            },
        }
        name = site.name
        return Store(
            name=name,
            component=name,
            role=Role.STORAGE,
            size=name,
            in_bus=bus,
            out_bus=bus,
            **shared | options,
        )
