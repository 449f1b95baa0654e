"""The choices as binary variables, for horizons that a MILP solver can finish.

Binaries go only where a solution breaks a rule, and the model is solved again until none does.
"""

import heapq
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from h2supply.optimise import curves
from h2supply.optimise.choices import Choice, OnCurve
from h2supply.optimise.presolve import solve_reduced
from h2supply.optimise.pricing import Priced, operating_hours, price, true_cost
from h2supply.optimise.program import Builder, Envelope, Linear, Program, Solution, with_envelopes
from h2supply.optimise.relaxation import Relaxation
from h2supply.optimise.solvers import Deadline
from h2supply.plant import Status
from h2supply.progress import announce
from h2supply.timeline import Array, Indices, Mask

ROUNDS_BY_STEP = 2  # after these, a choice that is still broken gets binaries in all its steps
MOST_HOUR_RANGES = 60
HEADROOM = 50.0  # for sizes and flows that nothing bounds, times the largest seen
Counts = Mapping[str, tuple[int, int]]  # by component: the fewest and the most steps on


@dataclass
class Exact:
    relaxation: Relaxation
    gap: float
    deadline: Deadline
    seen: Array  # a relaxed solution

    def __post_init__(self) -> None:
        model = self.model = self.relaxation.model
        self._switched = {
            choice.name
            for choice in model.choices
            if isinstance(choice, OnCurve)
            and (choice.converter.start_cost or model.plant.sizes[choice.converter.size].depends_on_use)
        }
        self._binary: list[Mask] = [
            choice.broken(self.seen) | (choice.name in self._switched) for choice in model.choices
        ]

    def solve(self, known: Solution | None) -> Solution:
        """The best solution, `known` included, with a bound."""
        sizes = self.model.program.sizes
        tried = np.minimum(
            HEADROOM * np.maximum(self.seen[:sizes], self.relaxation.typical),
            self.model.program.upper[:sizes],
        )
        if known:
            return self._over_hours(self._largest_sizes(known.cost, tried), known)
        found = self._over_hours(tried, None)
        if found.status.has_figures and np.any((largest := self._largest_sizes(found.cost, tried)) > tried):
            return self._over_hours(largest, found)
        return found

    def _largest_sizes(self, cost: float, otherwise: Array) -> Array:
        """No plant with a larger size can cost less than `cost`. Tight bounds make binaries reliable."""
        priced = price(self.model, {}, {}, {})
        program, largest = priced.program.relaxed(), otherwise.copy()
        builder = Builder(program)
        paid = np.flatnonzero(program.cost)
        row = builder.add_rows(1, upper=cost - program.offset + 1e-6 * abs(cost))
        builder.put(row.repeat(len(paid)), Linear.of(paid) * program.cost[paid])
        capped = builder.build()
        for column in np.flatnonzero((program.lower < program.upper)[: program.sizes]):
            if not self.model.choices:
                break
            aim = -1.0 * (np.arange(len(program.cost)) == column)
            found = self._solve_reduced(replace(capped, cost=aim, offset=0.0))
            if found.status is Status.OPTIMAL:
                largest[column] = min(
                    1.001 * found.x[column] + 1e-6, program.upper[column], 1e3 * otherwise[column]
                )
        return largest

    def _over_hours(self, largest: Array, best: Solution | None) -> Solution:
        """Branch and bound over the numbers of operating hours that costs depend on."""
        model, order = self.model, count()
        weight, steps = model.plant.timeline.weight, model.plant.timeline.steps
        worn = [name for name in operating_hours(model, self.seen) if name in self._switched]
        ranges = [(-math.inf, next(order), dict.fromkeys(worn, (0, steps)))]
        settled, last = math.inf, Solution(Status.INFEASIBLE, bound=math.inf)
        for _ in range(MOST_HOUR_RANGES):
            if not ranges or (best and ranges[0][0] >= best.cost - self.gap * abs(best.cost)):
                break
            bound, _, counts = heapq.heappop(ranges)
            hours = {name: (low * weight, high * weight) for name, (low, high) in counts.items()}
            priced = price(
                model, hours, operating_hours(model, best.x if best else self.seen), model.sizes(largest)
            )
            last = self._with_curves(priced, largest, counts)
            bound, wide = max(bound, last.bound), [name for name, (low, high) in counts.items() if low < high]
            if last.status.has_figures:
                found = replace(last, cost=true_cost(model, last.x))
                best = found if best is None or found.cost < best.cost else best
            if not (last.status.has_figures and wide and found.cost - bound > self.gap * abs(found.cost)):
                settled = min(settled, bound)
                continue
            name = max(wide, key=lambda n: counts[n][1] - counts[n][0])
            (low, high), used = counts[name], round(operating_hours(model, last.x)[name] / weight)
            cut = min(max(used - 1, low), high - 1)
            for half in ((low, cut), (cut + 1, high)):
                heapq.heappush(ranges, (bound, next(order), {**counts, name: half}))
        if best is None:
            return last
        return replace(best, bound=min(best.cost, settled, *(bound for bound, _, _ in ranges)))

    def _with_curves(self, priced: Priced, largest: Array, counts: Counts) -> Solution:
        sizes, cost = slice(priced.program.sizes), priced.program.cost.copy()
        for started in self.model.started.values():
            cost[started] = 0  # the binaries count starts exactly
        program = replace(priced.program, cost=cost)
        if self.model.choices:
            program = program.with_bounds(
                sizes, program.lower[sizes], np.maximum(largest, program.lower[sizes])
            )

        def solve(node: Program, envelopes: Sequence[Envelope], _: float) -> Solution:
            return self._until_obeyed(with_envelopes(node, envelopes), counts)

        return curves.minimise(
            replace(priced, program=program),
            self.relaxation.modules,
            solve,
            self.gap,
            self.relaxation.typical,
        )

    def _until_obeyed(self, program: Program, counts: Counts) -> Solution:
        model, most = self.model, implied_upper_bounds(program)
        for done in count(1):
            announce(f"solving with binaries in {sum(int(steps.sum()) for steps in self._binary)} steps")
            builder = Builder(program)
            modes = [
                self._add_binaries(builder, c, s, most, counts)
                for c, s in zip(model.choices, self._binary, strict=True)
            ]
            mixed = builder.build()
            found = self._solve_reduced(mixed)
            if not found.status.has_figures:
                return found
            x = self._cleaned(mixed, found.x, modes)[: len(model.program.cost)]
            broken = [choice.broken(x) for choice in model.choices]
            if not any(steps.any() for steps in broken):
                return replace(found, x=x)
            if not any((new & ~old).any() for new, old in zip(broken, self._binary, strict=True)):
                return Solution(
                    Status.FAILED, bound=found.bound, message="The solver's binaries were not exact."
                )
            self._binary = [
                old | (new if done < ROUNDS_BY_STEP else new.any())
                for new, old in zip(broken, self._binary, strict=True)
            ]
        raise AssertionError

    def _add_binaries(
        self, builder: Builder, choice: Choice, steps: Mask, most: Array, counts: Counts
    ) -> Indices:
        """A binary for each mode in each of the steps; returned as mode x step."""
        chosen = np.array(
            [builder.add_columns(int(steps.sum()), upper=1, integer=True) for _ in choice.modes]
        )
        builder.require(Linear.total(map(Linear.of, chosen)), 1, 1)
        otherwise = HEADROOM * max(self.seen[choice.members].max(), self.relaxation.typical.max(initial=1))
        for member, allowed in zip(choice.members[:, steps], choice.modes.T, strict=True):
            limit = np.where(np.isfinite(most[member]), most[member], otherwise)
            builder.require(
                Linear.of(member) - Linear.total(map(Linear.of, chosen[allowed])) * limit, upper=0
            )
        if isinstance(choice, OnCurve) and choice.name in self._switched:
            off, timeline = Linear.of(chosen[0]), self.model.plant.timeline
            starts = Linear.of(
                builder.add_columns(timeline.steps, choice.converter.start_cost * timeline.per_year)
            )
            builder.require(off[:-1] - off[1:] - starts[1:], upper=0)
            builder.require(off[:1] + starts[:1], lower=0 if self.model.was_on(choice.name) else 1)
            fewest, most_on = counts.get(choice.name, (0, timeline.steps))
            row = builder.add_rows(1, timeline.steps - most_on, timeline.steps - fewest)
            builder.put(row.repeat(timeline.steps), off)
        return chosen

    def _cleaned(self, mixed: Program, x: Array, modes: list[Indices]) -> Array:
        """A binary that is nearly 0 lets a little through a large bound, so solve again with all set."""
        whole = np.flatnonzero(mixed.integer)
        program = mixed.with_bounds(whole, x[whole].round(), x[whole].round()).relaxed()
        for choice, steps, chosen in zip(self.model.choices, self._binary, modes, strict=True):
            forbidden = choice.members[:, steps][~choice.modes[x[chosen].argmax(axis=0)].T]
            program = program.with_bounds(forbidden, 0.0, 0.0)
        found = replace(self.relaxation, fast=None, deadline=Deadline()).solve(program, [], self.gap)
        return found.x if found.status.has_figures else x

    def _solve_reduced(self, program: Program) -> Solution:
        return solve_reduced(program, self.relaxation.solver, self.gap / 2, self.deadline)


def implied_upper_bounds(program: Program, passes: int = 12) -> Array:
    """What the rows allow each column at most, given the bounds of the others."""
    entries, upper = program.matrix.tocoo(), program.upper.copy()
    row = np.r_[entries.row, entries.row + len(program.row_upper)]
    column, value = np.tile(entries.col, 2), np.r_[entries.data, -entries.data]
    most, rising = np.r_[program.row_upper, -program.row_lower], value > 0
    for _ in range(passes):
        least = value * np.where(rising, program.lower[column], upper[column])
        with np.errstate(invalid="ignore"):
            implied = ((most - np.bincount(row, least, len(most)))[row] + least) / value
        np.fmin.at(upper, column[rising], implied[rising])
    return np.maximum(upper, 0) * (1 + 1e-9)
