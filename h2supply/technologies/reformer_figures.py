"""A reformer's design point as named figures. docs/biogas.md gives their units."""

from collections.abc import Iterator

from h2supply.physics.reformer import Design


def design_figures(design: Design) -> Iterator[tuple[str, float]]:
    reactor, flows = design.reactor, design.flows
    yield from {
        "reactor_size": reactor.hydrogen,
        "recovery_factor": flows.recovery,
        "net_recovery_factor": flows.net_recovery,
        "methane_conversion": flows.conversion,
        "system_efficiency": design.efficiency,
        "biogas_power": design.biogas_power,
        "electric_power": design.power,
        "oxygen_demand": design.oxygen,
        "make_up_water": design.make_up_water,
        "co2_flow": design.co2,
        "membranes": reactor.membranes,
        "membrane_area": reactor.membrane_area,
        "power_fans": design.fan_power,
        "power_control": design.control_power,
        "power_heater": design.heater,
    }.items()
    for name, machine in design.machines.items():
        yield f"power_{name}", machine.power
        if machine.cooling:
            yield f"duty_{name}", machine.cooling
    for name, exchanger in {**design.exchangers, **design.coolers}.items():
        yield f"duty_{name}", exchanger.duty
        yield f"area_{name}", exchanger.area
    for stream, row in design.stream_table().iterrows():
        for column, value in row.items():
            if value or not str(column).isupper():  # a stream lists only the species that it holds
                yield f"stream_{stream}_{str(column).lower()}", value
