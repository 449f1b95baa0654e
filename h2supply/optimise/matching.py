"""The EU's rules for renewable hydrogen as rows. All amounts are per matching period."""

from dataclasses import replace

import numpy as np

from h2supply.optimise.choices import WriteOff
from h2supply.optimise.graph import point_key
from h2supply.optimise.model import Model
from h2supply.optimise.points import operating_points
from h2supply.optimise.program import Builder, Linear
from h2supply.plant import Converter, Matching, Role, Source, Store
from h2supply.timeline import Array, Indices, Mask


class _Periods:
    """Adds columns and rows by matching period."""

    def __init__(self, builder: Builder, model: Model, matching: Matching) -> None:
        self.builder, self._of_step, self._step = builder, matching.periods, model.plant.timeline.step
        self.count = int(matching.periods.max()) + 1

    def amounts(self) -> Linear:
        return Linear.of(self.builder.add_columns(self.count))

    def having(self, steps: Mask) -> Mask:
        return np.bincount(self._of_step, steps) > 0

    def limit(
        self, by_step: Linear, by_period: Linear, where: Mask | bool = True, exact: bool = False
    ) -> None:
        """In each period, by_step summed as amounts, plus by_period, is at most 0."""
        chosen, rows = np.broadcast_to(where, self.count), np.full(self.count, -1)
        rows[chosen] = self.builder.add_rows(int(chosen.sum()), 0.0 if exact else -np.inf, 0.0)
        self._put(rows, by_step, by_period)

    def limit_total(self, by_step: Linear, by_period: Linear) -> None:
        """The same over the whole horizon."""
        self._put(self.builder.add_rows(1, upper=0.0).repeat(self.count), by_step, by_period)

    def _put(self, rows: Indices, by_step: Linear, by_period: Linear) -> None:
        self.builder.put(rows[self._of_step], by_step * self._step)
        self.builder.put(rows, by_period)


def add_matching(builder: Builder, model: Model, matching: Matching) -> None:
    plant, periods = model.plant, _Periods(builder, model, matching)
    drawn, made, yields = _electrolysis(model)
    renewables = Linear.total(
        model.size(source.size) * source.availability
        if source.contracted and source.size
        else model.series[source.name]
        for source in plant.of(Source, Role.RENEWABLE)
    )
    stored = Linear.total(_stored(periods, model, store, matching) for store in plant.matched_stores())
    unmatched = lost = Linear()
    if matching.share < 1 and len(yields):
        unmatched, lost = _unmatched(periods, model, matching, made, yields)
        periods.limit(drawn * ~matching.zone * -1.0, unmatched)
        model.claims["unmatched"] = unmatched

    cheap, timed = matching.cheap & ~matching.zone, ~matching.cheap & ~matching.zone
    periods.limit(drawn * timed - renewables, stored - unmatched * periods.having(timed))
    if stored.terms and unmatched.terms:
        periods.limit(renewables * -1.0, stored, where=periods.having(timed) & periods.having(cheap))
    if cheap.any():
        periods.limit_total(drawn * ~matching.zone - renewables, stored - unmatched)

    def qualifying(part: object) -> float:
        made_here = isinstance(part, Converter) and part.role is Role.ELECTROLYSIS
        return 1.0 if made_here else part.certified if isinstance(part, Source) else 0.0

    supplies = plant.hydrogen_supplies()
    periods.limit_total(
        Linear.total(model.series[flow.key] * (matching.share - qualifying(part)) for part, flow in supplies),
        lost,
    )


def _unmatched(
    periods: _Periods, model: Model, matching: Matching, made: Linear, yields: Array
) -> tuple[Linear, Linear]:
    """The electricity that no rule covers, and the hydrogen that does not qualify because of it.

    Each such kWh is taken to spoil what the best kWh makes, which is exact at a constant efficiency.
    """
    unmatched = periods.amounts()
    if np.ptp(yields) <= 1e-12 and np.all(matching.grid_emissions <= matching.ceiling * yields.min()):
        return unmatched, unmatched * yields.max()
    kept, forfeit, written_off = periods.amounts(), periods.amounts(), periods.amounts()
    periods.limit(made * -1.0, kept + forfeit, exact=True)
    periods.builder.require(unmatched * matching.grid_emissions - kept * matching.ceiling, upper=0)
    periods.builder.require(written_off * yields.min() - forfeit, upper=0)
    sides = ([columns for columns, _ in side.terms] for side in (kept, forfeit))
    choice = WriteOff.between("limits.rfnbo.emission_ceiling", *sides)
    model.choices.append(replace(choice, may_lose=1 - matching.share))
    return unmatched + written_off, unmatched * yields.max() + forfeit


def _electrolysis(model: Model) -> tuple[Linear, Linear, Array]:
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


def _stored(periods: _Periods, model: Model, store: Store, matching: Matching) -> Linear:
    """Follows a battery's renewable content; returns what it takes of the renewables less what it gives."""
    builder, steps = periods.builder, np.bincount(matching.periods)
    taken, given, content = periods.amounts(), periods.amounts(), periods.amounts()
    periods.limit(model.series[store.inflow] * -1.0, taken)
    periods.limit(model.series[store.outflow] * -1.0, given)
    following = content[np.roll(np.arange(len(steps)), -1)]
    kept = content * (1 - store.loss) ** (steps * model.plant.timeline.step)
    builder.require(
        following - kept - taken * store.charge_efficiency + given * (1 / store.discharge_efficiency), upper=0
    )
    builder.require(content - model.series[store.level][np.cumsum(steps) - steps], upper=0)
    model.claims |= {store.inflow: taken, store.outflow: given, store.level: content}
    return taken - given
