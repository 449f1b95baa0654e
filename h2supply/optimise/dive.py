"""One attempt to get from a relaxed solution to one that obeys every choice.

Each step that breaks a choice is given a mode, and whatever that mode forbids becomes dear. The
dispatch is solved again from its last basis, and so on until nothing is broken. Dear, not impossible:
where the solver pays up, the mode was a bad one, and another is tried. A step that falls back to its
first mode, such as off, is held there for good, so that this ends.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from h2supply.optimise.choices import OnCurve
from h2supply.optimise.model import Model
from h2supply.optimise.pricing import Priced, at_hours, operating_hours
from h2supply.optimise.program import Program, Solution
from h2supply.optimise.relaxation import Relaxation
from h2supply.optimise.schedule import steps_on
from h2supply.optimise.whole_loads import whole_counts
from h2supply.plant import Source, Store
from h2supply.progress import announce
from h2supply.timeline import Array, Indices

MOST_PASSES = 30
PASS_FOR_ALL_SWITCHES, PASS_FOR_ALL_MODES, PASSES_BEFORE_RESIZING = 2, 5, 8
SOURCE_GROWTH, STORE_GROWTH = 1.03, 1.5
GROWTHS = (0, 1e-3, 1, 2, 4, 8)  # how often they grow so, in each try; a leap can end a hair too small
MOST_DEARNESS = 100.0
OPEN = -1


def at_sizes(priced: Priced, x: Array, relaxation: Relaxation) -> Priced:
    """With the sizes held; those that follow from the operation stay free."""
    held = np.flatnonzero([not size.operational for size in relaxation.model.plant.sizes.values()])
    return replace(priced, program=priced.program.with_bounds(held, x[held], x[held]))


def worth_of_a_step(model: Model, program: Program) -> float:
    """The most that one unit in one step is likely to cost."""
    steps = np.abs(program.cost[program.sizes :]).max(initial=0)
    sizes = np.abs(program.cost[: program.sizes]).max(initial=0) / model.plant.timeline.steps
    return float(max(steps, 20 * sizes)) or 1.0


@dataclass
class Dive:
    relaxation: Relaxation
    gap: float
    rounding: float | None
    modes: list[Indices] = field(init=False)  # by choice and step
    kept_on: list[Indices] = field(default_factory=list)  # idle shares that are dear while no mode is set
    forbidden: list[Indices] = field(default_factory=list)  # in steps whose mode is set for good
    dearness: float = 1.0

    def __post_init__(self) -> None:
        self.modes = [np.full(choice.members.shape[1], OPEN) for choice in self.relaxation.model.choices]

    def run(self, x: Array, counts_switching: bool) -> Iterator[Solution]:
        """One solution near the sizes of `x`, if they allow one, then one with the sizes chosen again."""
        model = self.relaxation.model
        if counts_switching:
            self._switch_all(x, only_where_it_costs=True)
        loads = [(loads.counts, whole_counts(model, loads, x, self.rounding)) for loads in model.loads]
        resize = self._decide_for_good(x) or bool(loads)
        resized = all(size.is_fixed for size in model.plant.sizes.values())
        broken = 0
        for done in range(MOST_PASSES):
            before, broken = (
                broken,
                self._settle(x, every_step=done == PASS_FOR_ALL_MODES, skip_decided=not done),
            )
            resize |= resized and done > 1 and broken > before > 0  # these sizes cannot keep the modes
            if done == PASS_FOR_ALL_SWITCHES:
                self._switch_all(x, only_where_it_costs=False)
            announce(f"mending {broken} steps that break an on/off rule" if broken else "sizing")
            if done >= PASSES_BEFORE_RESIZING:
                resize, self.dearness = resize or not resized, min(self.dearness * 2, MOST_DEARNESS)
            priced = at_hours(model, operating_hours(model, x))
            program = self._with_dear_modes(priced.program)
            program = program.with_bounds(np.concatenate([np.empty(0, np.int64), *self.forbidden]), 0.0, 0.0)
            for columns, counts in loads:
                program = program.with_bounds(columns, counts, counts)
            priced = replace(priced, program=program)
            found = None if resize else self._near(priced, x, GROWTHS[:2] if resized else GROWTHS)
            if found is None:
                resized, found = True, self.relaxation.minimise(priced, self.gap)
            if not found.status.has_figures:
                return
            x, resize = found.x, False
            if model.obeys(x):
                yield found
                if resized:
                    return
                resize = True

    def _near(self, priced: Priced, x: Array, growths: tuple[float, ...]) -> Solution | None:
        """At the sizes of `x`, or with more room to store and to produce where those are too tight.

        Sizing anew while the modes are still unsettled would chase after modes that cannot be kept.
        """
        plant, sizes = self.relaxation.model.plant, x[: priced.program.sizes]
        growth = dict.fromkeys((source.size for source in plant.of(Source)), SOURCE_GROWTH)
        growth |= dict.fromkeys((store.size for store in plant.of(Store)), STORE_GROWTH)
        factors = np.array(
            [1.0 if size.step else growth.get(name, 1.0) for name, size in plant.sizes.items()]
        )
        for times in growths:
            grown = np.minimum(sizes * factors**times, priced.program.upper[: len(sizes)])
            if times and np.array_equal(grown, sizes):
                break
            found = self.relaxation.minimise(at_sizes(priced, grown, self.relaxation), self.gap)
            if found.status.has_figures:
                return found
        return None

    def _settle(self, x: Array, every_step: bool, skip_decided: bool) -> int:
        """Give a mode to each step that is broken, and count them."""
        total = 0
        for choice, modes in zip(self.relaxation.model.choices, self.modes, strict=True):
            if skip_decided and choice.shapes_sizes(x):
                continue
            broken = choice.broken(x)
            chosen = np.where(modes == OPEN, choice.nearest(x, self.rounding), choice.instead(x, modes))
            fell_back = broken & (modes > 0) & (chosen == 0)
            self.forbidden.append(choice.members[~choice.modes[0]][:, fell_back].ravel())
            changing = broken | (every_step & (modes == OPEN))
            modes[changing], total = chosen[changing], total + int(broken.sum())
        return total

    def _decide_for_good(self, x: Array) -> bool:
        """Forbid outright where mending step by step would only move the faults; returns whether it did."""
        deciding = [choice for choice in self.relaxation.model.choices if choice.shapes_sizes(x)]
        for choice in deciding:
            self.forbidden.append(choice.members[~choice.modes[choice.nearest(x, self.rounding)].T])
        return bool(deciding)

    def _switch_all(self, x: Array, only_where_it_costs: bool) -> None:
        """Decide on or off for every open step, so that a fault cannot just move to the next one."""
        model = self.relaxation.model
        for choice, modes in zip(model.choices, self.modes, strict=True):
            if not isinstance(choice, OnCurve):
                continue
            converter = choice.converter
            if only_where_it_costs:
                if not (converter.start_cost or model.plant.sizes[converter.size].depends_on_use):
                    continue
                stays_on = steps_on(model.plant, choice, x, self.rounding or 0.5)
            else:
                stays_on = choice.nearest(x, self.rounding) > 0
            if converter.min_load or only_where_it_costs:
                modes[(modes == OPEN) & ~stays_on] = 0
            if converter.min_load:
                self.kept_on.append(choice.members[0][stays_on])

    def _with_dear_modes(self, program: Program) -> Program:
        model = self.relaxation.model
        penalty = self.dearness * 30 * worth_of_a_step(model, program)
        extra = np.zeros(len(program.cost))
        for idle in self.kept_on:
            extra[idle] = penalty
        for choice, modes in zip(model.choices, self.modes, strict=True):
            decided = modes != OPEN
            extra[choice.members[:, decided]] = penalty * ~choice.modes[modes[decided]].T
        return replace(program, cost=program.cost + extra)
