"""All that a scenario asks to be run, checked before anything is solved."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from h2supply.errors import Fault, InputError
from h2supply.scenario.overrides import value_at
from h2supply.scenario.rolling import check_rollable
from h2supply.scenario.scenario import Scenario, Variant
from h2supply.scenario.study import MOST_RUNS, Studies
from h2supply.scenario.validation import read_section
from h2supply.simulate import check_runnable
from h2supply.studies.axes import Axis, axes_of, hidden_keys, spread
from h2supply.studies.break_even import BreakEven
from h2supply.studies.front import Front
from h2supply.studies.job import Job
from h2supply.studies.method import Method, Subject
from h2supply.studies.monte_carlo import MonteCarlo
from h2supply.studies.sensitivity import Sensitivity
from h2supply.studies.stress_test import StressTest
from h2supply.studies.sweep import Sweep
from h2supply.studies.tally import Tally

METHODS: tuple[type[Method[Any]], ...] = (Sensitivity, Front, BreakEven, MonteCarlo, StressTest)
MOST_FAULTS_PER_PLACE = 10  # a range or a distribution can have one for each of its values


@dataclass(frozen=True)
class Plan:
    scenario: Scenario
    jobs: tuple[Job, ...]  # one per case and sweep point
    methods: tuple[Method[Any], ...]

    @property
    def count(self) -> int:
        return len(self.jobs) + sum(method.count() for method in self.methods)


class _Faults(list[Fault]):
    @contextmanager
    def gathered(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.extend(error.faults)

    def raise_any(self) -> None:
        seen: Counter[object] = Counter()
        kept = []
        for fault in dict.fromkeys(self):
            seen[fault.place, fault.path] += 1
            if seen[fault.place, fault.path] <= MOST_FAULTS_PER_PLACE or not fault.path:
                kept.append(fault)
        if kept:
            raise InputError(*kept)


def checked_plans(
    scenarios: Iterable[Scenario | InputError], tally: Tally | None = None, solves_here: bool = True
) -> list[Plan]:
    """Builds every run once. Raises InputError with all faults, those of unreadable files among them."""
    faults, plans = _Faults(), []
    for scenario in scenarios:
        with faults.gathered():
            if isinstance(scenario, InputError):
                raise scenario
            plan = _plan(scenario, faults)
            if (count := plan.count) > MOST_RUNS:
                message = (
                    f"It asks for {count:,} runs, and the most is {MOST_RUNS:,}. Give fewer values or cases."
                )
                raise scenario.document.error(Fault(message, ("study",)))
            _check(plan, faults, tally or Tally(), solves_here)
            plans.append(plan)
    faults.raise_any()
    return plans


def _plan(scenario: Scenario, faults: _Faults) -> Plan:
    runs: list[tuple[Job, Studies]] = []
    for case in scenario.cases:
        with faults.gathered():
            runs += _runs_of(Job(scenario, case), faults)
    sweeping = [Subject(n, job, studies) for n, (job, studies) in enumerate(runs) if job.point]
    methods: list[Method[Any]] = [Sweep(sweeping)]
    for method in METHODS:
        asked = ((n, job, getattr(studies, method.kind)) for n, (job, studies) in enumerate(runs))
        methods.append(method([Subject(*subject) for subject in asked if subject[2] is not None]))
    return Plan(scenario, tuple(job for job, _ in runs), tuple(m for m in methods if m.subjects))


def _runs_of(job: Job, faults: _Faults) -> list[tuple[Job, Studies]]:
    document = job.document
    try:
        written = document.data.get("study")
        studies = read_section(Studies, {} if written is None else written, ("study",), document)
    except InputError:
        return [(job, Studies())]  # building the job tells of it, beside all its other faults
    axes = axes_of(studies.sweep)
    faults.extend(_sweep_faults(job, axes))
    if studies.indicators and not axes and not value_at(job.scenario.document.data, ("study", "sweep")):
        message = "study.indicators has no effect without study.sweep; add that, or remove it."
        faults.extend(document.error(Fault(message, ("study", "indicators"))).faults)
    runs = []
    for point in spread(job, axes, ("sweep",)):
        with faults.gathered():
            _ = point.document  # so the studies can count on it
            runs.append((point, studies))
    return runs


def _sweep_faults(job: Job, axes: Sequence[Axis]) -> Iterator[Fault]:
    for axis in axes:
        for name in axis.keys:
            if name.partition(".")[0] in ("cases", "study", "name", "currency", "format"):
                path = ("study", "sweep", axis.name)
                yield Fault(
                    f"{name} cannot be swept; use cases, or several files.", path, job.document.locate(path)
                )
        for override in (*job.scenario.case_overrides(job.case), *job.scenario.overrides):
            if hidden_keys([override.key], axis.keys):
                cure = f"Remove it, or take the key out of the sweep: set study.sweep.{axis.name} to null"
                message = f"{override.key} is swept, so setting it would have no effect. {cure}."
                yield Fault(message, (), override.places.get((), ""))


def _check(plan: Plan, faults: _Faults, tally: Tally, solves_here: bool) -> None:
    jobs = [(job, "") for job in plan.jobs]
    for method in plan.methods:
        with faults.gathered():
            faults.extend(method.faults())
            jobs += [(job, f" This is in a run of study.{method.kind}.") for job in method.probes()]
    told: set[str] = set()
    for number, (job, origin) in enumerate(jobs, start=1):
        tally.activity = f"checking {plan.scenario.document.file.name}, run {number:,} of {len(jobs):,}"
        try:
            _check_engine(job, job.variant(), solves_here)
        except InputError as error:
            new = [fault for fault in error.faults if not origin or fault.message not in told]
            faults.extend(replace(fault, message=fault.message + origin) for fault in new)
            told.update(fault.message for fault in new)


def _check_engine(job: Job, variant: Variant, solves_here: bool) -> None:
    from h2supply.optimise.solvers import check_available

    try:
        check_runnable(variant.plant, variant.options)
        if variant.options.operation == "rolling":
            check_rollable(variant.plant, variant.options)
        if solves_here:
            check_available(variant.options.solver.name)
    except InputError as error:
        raise job.document.error(
            *(replace(f, path=f.path or ("solver", "name")) for f in error.faults)
        ) from None
