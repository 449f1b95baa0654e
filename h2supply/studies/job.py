"""One run that is still to be built and solved."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from h2supply.errors import KeyPath
from h2supply.plant import Plant
from h2supply.results.result import Result
from h2supply.scenario.document import Document
from h2supply.scenario.overrides import Override
from h2supply.scenario.scenario import Scenario, Variant
from h2supply.scenario.tidy import tidy_key


@dataclass(frozen=True, eq=False)
class Job:
    """Holds no arrays, so a study may have thousands."""

    scenario: Scenario
    case: str
    overrides: tuple[Override, ...] = ()
    point: Mapping[str, Any] = field(default_factory=dict)
    is_trial: bool = False  # serves a study, which needs no values by step
    sizes_of: Result | None = None  # the run whose sizes are held
    may_fall_short: bool = False

    def variant(self) -> Variant:
        """Raises InputError."""
        variant = self.scenario.variant(self.case, self.overrides)
        plant = _with_sizes(variant.plant, self.sizes_of) if self.sizes_of else variant.plant
        if self.may_fall_short:
            plant = replace(plant, may_fall_short=True)
        return replace(variant, point=self.point, plant=plant)

    @cached_property
    def document(self) -> Document:
        return self.scenario.written(self.case, self.overrides)[0]

    def override(self, name: str, value: Any, asked_at: KeyPath) -> Override:
        """An override whose faults point at the key under `study` that asks for it."""
        return Override(tidy_key(name), value, {(): self.document.locate(("study", *asked_at))})

    def trial(self, overrides: Iterable[Override], sizes_of: Result | None = None) -> "Job":
        return replace(self, overrides=(*self.overrides, *overrides), is_trial=True, sizes_of=sizes_of)


def _with_sizes(plant: Plant, run: Result) -> Plant:
    """Fix each size that is open to choice at the run's. One that the scenario fixes stays as written."""
    built = {}
    for name, figures in run.components.items():
        built[name] = figures.get("size")
        built |= {f"{name}.{other}": size["size"] for other, size in figures.get("other_sizes", {}).items()}
    held = {
        name: replace(size, minimum=value, maximum=value, step=0.0)
        for name, size in plant.sizes.items()
        if (value := built.get(name)) is not None and not (size.is_fixed or size.operational)
    }
    return replace(plant, sizes={**plant.sizes, **held})
