"""What the content of a store is worth where the view ahead ends."""

import numpy as np

from h2supply.plant import Converter, Plant, Role, Source, Store
from h2supply.scenario.options import Rolling

BELOW_COST = 1 - 1e-4  # at equal cost, waiting is better than storing
WITHOUT_MARKET = 0.01  # per kWh; with nothing to buy, any worth makes a store take what is spare


def worth_in_store(plant: Plant, options: Rolling) -> dict[str, float]:
    """By store, per kWh or kg inside: the mean cost of the cheapest way to provide it."""
    given = {"hydrogen": options.hydrogen_value, "electricity": options.electricity_value}
    worth = {}
    for store in plant.of(Store):
        bus = plant.buses[store.out_bus]
        value = given.get(bus.carrier)
        if value is None:
            value = BELOW_COST * max(_cost_of(plant, bus.carrier, frozenset()), 0.0)
        worth[store.name] = value * store.discharge_efficiency
    return worth


def _cost_of(plant: Plant, carrier: str, via: frozenset[str]) -> float:
    costs = []
    for part, flow in plant.flows(carrier=carrier, sign=+1):
        if isinstance(part, Source) and part.role not in (Role.DEMAND, Role.RENEWABLE) and np.any(part.limit):
            costs.append(float(np.mean(plant.unit_cost(flow))))
        elif isinstance(part, Converter) and plant.sizes[part.size].maximum > 0:
            ports = {own.key: (port, own) for port, own in zip(part.ports, part.flows, strict=True)}
            inputs = [(port, plant.buses[port.bus].carrier) for port in part.ports if port.sign < 0]
            made = ports[flow.key][0]
            if made.by_product or not made.rates[-1] or any(other in via | {carrier} for _, other in inputs):
                continue
            spent = sum(
                p.rates[-1] * np.mean(p.scale) * _cost_of(plant, c, via | {carrier}) for p, c in inputs
            )
            spent += sum(port.rates[-1] * np.mean(plant.unit_cost(own)) for port, own in ports.values())
            costs.append(float(spent / (made.rates[-1] * np.mean(made.scale))))
    return min(costs, default=WITHOUT_MARKET * (carrier == "electricity"))
