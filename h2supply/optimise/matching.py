"""The EU's rules for renewable hydrogen as rows. All amounts are per matching period."""

import numpy as np

from h2supply.optimise.choices import Choice
from h2supply.optimise.graph import point_key
from h2supply.optimise.model import Model
from h2supply.optimise.points import operating_points
from h2supply.optimise.program import Builder, Linear
from h2supply.plant import Converter, Matching, Role, Source, Store
from h2supply.timeline import Indices


def add_matching(builder: Builder, model: Model, matching: Matching) -> None:
    plant, periods, step = model.plant, matching.periods, model.plant.timeline.step
    count = int(periods.max()) + 1

    def balance(
        by_step: Linear, by_period: Linear, lower: float = -np.inf, groups: Indices | None = None
    ) -> None:
        """by_step, summed as amounts, plus by_period is at most 0: in each period, or in each of `groups`."""
        groups = np.arange(count) if groups is None else groups
        rows = builder.add_rows(int(groups.max()) + 1, lower, 0.0)[groups]
        builder.put(rows[periods], by_step * step)
        builder.put(rows, by_period)

    def amounts(**bounds: np.ndarray) -> tuple[Indices, Linear]:
        columns = builder.add_columns(count, **bounds)
        return columns, Linear.of(columns)

    drawn, made, yields = _electrolysis(model)
    renewables = Linear.total(
        model.size(source.size) * source.availability
        if source.contracted and source.size
        else model.series[source.name]
        for source in plant.of(Source, Role.RENEWABLE)
    )
    as_one = np.zeros(count, dtype=np.int64)
    matched = amounts()[1]
    claimed = matched + Linear.total(
        _stored(builder, model, store, matching) for store in plant.matched_stores()
    )
    for store in plant.matched_stores():
        balance(model.series[store.inflow] * -1.0, model.claims[store.inflow])
        balance(model.series[store.outflow] * -1.0, model.claims[store.outflow])
    balance(renewables * -1.0, claimed)
    covered = model.claims["matched"] = matched
    if (cheap_steps := matching.cheap & ~matching.zone).any():
        cheap = model.claims["cheap"] = amounts(upper=np.where(np.bincount(periods, cheap_steps), np.inf, 0))[
            1
        ]
        balance(drawn * cheap_steps * -1.0, cheap)
        balance(renewables * -1.0, claimed + cheap, groups=as_one)
        covered += cheap

    # Each unmatched kWh is taken to spoil what the best kWh makes, which is exact at a constant efficiency.
    lost = Linear()
    if matching.share < 1 and len(yields):
        unmatched = amounts()[1]
        covered, lost = covered + unmatched, unmatched * yields.max()
        if np.ptp(yields) > 1e-12 or np.any(matching.grid_emissions > matching.ceiling * yields.min()):
            (kept_columns, kept), (forfeit_columns, forfeit) = amounts(), amounts()
            written_off = amounts()[1]
            covered, lost = covered + written_off, lost + forfeit
            balance(made * -1.0, kept + forfeit, lower=0.0)
            builder.require(unmatched * matching.grid_emissions - kept * matching.ceiling, upper=0)
            builder.require(written_off * yields.min() - forfeit, upper=0)
            sides = [kept_columns], [forfeit_columns]
            model.choices.append(Choice.between("limits.rfnbo.emission_ceiling", *sides))
    balance(drawn * ~matching.zone * -1.0, covered, lower=0.0)

    def qualifying(part: object) -> float:
        made_here = isinstance(part, Converter) and part.role is Role.ELECTROLYSIS
        return 1.0 if made_here else part.certified if isinstance(part, Source) else 0.0

    supplies = plant.hydrogen_supplies()
    balance(
        Linear.total(model.series[flow.key] * (matching.share - qualifying(part)) for part, flow in supplies),
        lost,
        groups=as_one,
    )


def _electrolysis(model: Model) -> tuple[Linear, Linear, np.ndarray]:
    """The electricity that makes hydrogen, that hydrogen, and the kg per kWh at each operating point."""
    plant, drawn, made, yields = model.plant, Linear(), Linear(), []
    for stack in plant.of(Converter, Role.ELECTROLYSIS):
        carriers = [plant.buses[port.bus].carrier for port in stack.ports]
        for place, point in enumerate(operating_points(plant, stack)):
            power, output = (point.rates[carriers.index(carrier)] for carrier in ("electricity", "hydrogen"))
            if point.load:
                share = model.series[point_key(stack, place)]
                drawn, made = drawn + share * power, made + share * output
                yields += [output / power] * bool(output)
    return drawn, made, np.array(yields)


def _stored(builder: Builder, model: Model, store: Store, matching: Matching) -> Linear:
    """Follows a battery's renewable content; returns what it takes of the renewables less what it gives."""
    steps = np.bincount(matching.periods)
    taken, given, content = (Linear.of(builder.add_columns(len(steps))) for _ in range(3))
    following = content[np.roll(np.arange(len(steps)), -1)]
    kept = content * (1 - store.loss) ** (steps * model.plant.timeline.step)
    builder.require(
        following - kept - taken * store.charge_efficiency + given * (1 / store.discharge_efficiency), upper=0
    )
    builder.require(content - model.series[store.level][np.cumsum(steps) - steps], upper=0)
    model.claims |= {store.inflow: taken, store.outflow: given, store.level: content}
    return taken - given
