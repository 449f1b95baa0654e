"""All costs and emissions of an operation, per year."""

from collections import defaultdict

from h2supply.economics import Item
from h2supply.plant import Operation, Part, Plant, Role
from h2supply.results.result import Entry

# The groups are Wechner's levelised costs (LCOEL, LCOCOM, LCOS, LCOH_Pro, LCOC), and what he has none for.
GROUPS = (
    "electrolyser",
    "compressor",
    "storage",
    "production",
    "reformer",
    "delivery",
    "other",
    "co2",
    "revenue",
)
_GROUP_OF_ROLE = {
    Role.ELECTROLYSIS: "electrolyser",
    Role.COMPRESSION: "compressor",
    Role.STORAGE: "storage",
    Role.GRID: "production",
    Role.RENEWABLE: "production",
    Role.REFORMING: "reformer",
    Role.DELIVERY: "delivery",
}
_GROUP_OF_ITEM = {Item.CO2: "co2", Item.POWER_SALES: "revenue", Item.SALES: "revenue"}


def operating_hours(plant: Plant, operation: Operation, component: str) -> float:
    """The hours per year in which a component's main part works."""
    return plant.timeline.annual(operation.is_on(plant.main_part(component)).astype(float))


def starts(plant: Plant, operation: Operation, part: Part) -> float:
    """Changes from off to on, per year. A part is off before the first step."""
    on = operation.is_on(part)
    return (int(on[0]) + int((on[1:] & ~on[:-1]).sum())) * plant.timeline.per_year


def emissions(plant: Plant, operation: Operation) -> dict[str, float]:
    """kg of CO2 per year, by component."""
    emitted = dict.fromkeys(plant.components, 0.0)
    for part, flow in plant.flows():
        emitted[part.component] += plant.timeline.annual(flow.emissions * operation.series[flow.key])
    return emitted


def ledger(plant: Plant, operation: Operation) -> tuple[Entry, ...]:
    annual = plant.timeline.annual
    amounts: dict[tuple[str, Item], float] = defaultdict(float)
    for size in plant.sizes.values():
        hours = operating_hours(plant, operation, size.component)
        for cost in size.costs:
            for item, curve in cost.annual(hours):
                amounts[size.component, item] += curve(operation.sizes[size.name])
    for part, flow in plant.flows():
        for item, price in {**flow.prices, Item.CO2: plant.co2_price * flow.emissions}.items():
            amounts[part.component, item] += annual(price * operation.series[flow.key])
    for converter in plant.converters:
        amounts[converter.component, Item.STARTS] += converter.start_cost * starts(
            plant, operation, converter
        )
    return tuple(
        Entry(component, _group(plant.main_part(component), item), item.value, amounts[component, item])
        for component in plant.components
        for item in Item
        if amounts.get((component, item))
    )


def annual_cost(plant: Plant, operation: Operation) -> float:
    return sum(entry.amount for entry in ledger(plant, operation))


def _group(part: Part, item: Item) -> str:
    supplies = all(flow.sign > 0 for flow in part.flows)  # water, biogas and the like
    return (
        _GROUP_OF_ITEM.get(item) or _GROUP_OF_ROLE.get(part.role) or ("production" if supplies else "other")
    )
