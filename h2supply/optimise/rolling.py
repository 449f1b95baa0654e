"""Operation with a limited view ahead: optimise a window, keep its first part, and move on."""

from dataclasses import dataclass, field, replace

import numpy as np

from h2supply.optimise.engine import held, optimise
from h2supply.optimise.job import Job
from h2supply.optimise.model import Boundary
from h2supply.optimise.reading import with_smallest_free_sizes
from h2supply.optimise.shortfall import last_resort_price, with_stand_ins, without_stand_ins
from h2supply.optimise.solvers import check_available
from h2supply.optimise.window import cut_rule, window
from h2supply.optimise.worth import worth_in_store
from h2supply.plant import Operation, Plant, Rule, Status, Store
from h2supply.progress import announce, listening
from h2supply.scenario.options import Options
from h2supply.scenario.rolling import check_rollable, window_steps
from h2supply.timeline import Array, Indices

WINDOW_GAP = 1e-3


def roll(plant: Plant, options: Options) -> Operation:
    check_available(options.solver.name)
    check_rollable(plant, options)
    notes = [_describe(options)]
    given = Operation(
        status=Status.SIMULATED, sizes={name: size.minimum for name, size in plant.sizes.items()}
    )
    if any(not size.is_fixed and not size.operational for size in plant.sizes.values()):
        given = optimise(plant, options.solver)
        if not given.status.has_figures:
            return given
        notes.append("The sizes that were left free are those of perfect foresight.")
    fixed = held(plant, given)
    widened = with_stand_ins(fixed, last_resort_price(plant))
    roller = _Roller(widened, options)

    # Stores start as full as a first pass from empty leaves them, if a second pass then ends no lower.
    empty = {s.name: s.min_level * given.sizes[s.size] + s.reserve for s in plant.of(Store)}
    operation = roller.run(empty)
    if operation.status.has_figures and any(
        operation.end_levels[name] > empty[name] + 1e-6 for name in empty
    ):
        first, again = operation.end_levels, roller.run(dict(operation.end_levels))
        if again.status.has_figures and all(
            again.end_levels[n] >= level * (1 - 1e-6) for n, level in first.items()
        ):
            operation = again
    if not operation.status.has_figures:
        return operation
    for store in plant.of(Store):
        if (more := operation.end_levels[store.name] - operation.series[store.level][0]) > 1e-3 * given.sizes[
            store.size
        ]:
            unit = plant.buses[store.out_bus].amount
            notes.append(f"{store.name} ends {more:.0f} {unit} fuller than it began, which is not credited.")
    operation = _with_billed_sizes(fixed, without_stand_ins(widened, operation))
    return replace(operation, notes=tuple(notes))


def _describe(options: Options) -> str:
    rolling = options.rolling
    worth = "what it costs to provide in the time seen"
    if rolling.given("hydrogen_value", "electricity_value"):
        worth = f"the value given under rolling, or else {worth}"
    return (
        f"The plant decides {rolling.decide:g} h at a time and sees {rolling.see:g} h ahead. "
        f"What is left in store at the end of the view is worth {worth}."
    )


def _with_billed_sizes(plant: Plant, operation: Operation) -> Operation:
    """Billed peaks and the like follow from the whole operation: the smallest that it allows."""
    billed = [name for name, size in plant.sizes.items() if size.operational]
    unpriced = {name: replace(size, costs=()) for name, size in plant.sizes.items()}
    open_ended = replace(operation, sizes={**operation.sizes, **dict.fromkeys(billed, 1e15)})
    return with_smallest_free_sizes(replace(plant, sizes=unpriced), open_ended)


@dataclass
class _Roller:
    plant: Plant
    options: Options
    _solved: dict[tuple, Operation] = field(default_factory=dict)  # a second pass soon rejoins the first

    def run(self, levels: dict[str, float]) -> Operation:
        plant, timeline = self.plant, self.plant.timeline
        decide, see = window_steps(plant, self.options)
        job = Job.start(self.options.solver.model_copy(update={"gap": self.options.solver.gap or WINDOW_GAP}))
        series: dict[str, Array] = {}
        loads: dict[str, float] = {}
        for start in range(0, timeline.steps, decide):
            announce(f"operating from {timeline.label(start)}")
            kept = min(decide, timeline.steps - start)
            steps = (
                np.arange(start, start + min(see, timeline.steps)) % timeline.steps
            )  # the year comes round
            part = self._window(steps, series)
            boundary = Boundary(levels, worth_in_store(part, self.options.rolling), loads)
            state = [*levels.values(), *loads.values(), *(size.minimum for size in part.sizes.values())]
            key = (start, *np.round(state, 5), *(np.sum(rule.bound).round(5) for rule in part.rules))
            if key not in self._solved:
                with listening(lambda _: None):
                    self._solved[key] = job.solve(part, boundary=boundary)
            found = self._solved[key]
            if not found.status.has_figures:
                reason = found.message or f"the stretch is {found.status}, even with demand left unmet."
                return Operation(
                    status=found.status, message=f"No operation from {timeline.label(start)}: {reason}"
                )
            for name, values in found.series.items():
                series.setdefault(name, np.zeros(timeline.steps))[start : start + kept] = values[:kept]
            levels = {store.name: float(found.levels(store)[kept]) for store in part.of(Store)}
            loads = {
                c.name: found.series[c.throughput][kept - 1] * found.is_on(c)[kept - 1]
                for c in part.converters
            }
        sizes = {name: size.minimum for name, size in plant.sizes.items()}
        return Operation(status=Status.SIMULATED, sizes=sizes, series=series, end_levels=levels)

    def _window(self, steps: Indices, so_far: dict[str, Array]) -> Plant:
        """Sizes are sunk, budgets are less what was used, and a peak already reached is paid for."""
        plant, horizon = self.plant, self.plant.timeline.steps
        sizes = {
            name: size if size.operational else replace(size, costs=()) for name, size in plant.sizes.items()
        }
        rules: list[Rule] = []
        for rule in plant.rules:
            billed = [name for name in rule.sizes if plant.sizes[name].operational]
            terms = [factor * so_far[key] for key, factor in rule.terms.items() if key in so_far]
            used = rule.totals(sum(terms, np.zeros(horizon)))
            if billed and np.any(np.less(rule.bound, 0)):
                continue  # an annual minimum has no price within a window; it is billed afterwards
            if billed:
                share = 1.0 if rule.groups is None else float((rule.groups >= 0).mean())
                costs = tuple(replace(cost, opex=cost.opex * (1 / share)) for cost in sizes[billed[0]].costs)
                sizes[billed[0]] = replace(sizes[billed[0]], minimum=max(used.max(), 0.0), costs=costs)
            elif rule.groups is not None and np.bincount(rule.groups[rule.groups >= 0]).max() > 1:
                past = np.arange(horizon) < steps[0]
                allowed = rule.bound + sum(
                    factor * plant.sizes[n].minimum for n, factor in rule.sizes.items()
                )
                groups = rule.groups.copy()
                groups[steps[past[steps]]] = -1  # steps of the coming year draw on no budget of this one
                left = np.maximum(allowed - used, 0)[: groups.max() + 1]
                rule = replace(rule, bound=left, sizes={}, groups=groups)
            if rule.terms and (cut := cut_rule(rule, steps, horizon)):
                rules.append(cut)
        return replace(window(plant, steps), sizes=sizes, rules=tuple(rules))
