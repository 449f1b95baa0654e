"""One run that is still to be built and solved."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from h2supply.scenario.overrides import Override
from h2supply.scenario.scenario import Scenario, Variant


@dataclass(frozen=True, eq=False)
class Job:
    """Holds no arrays, so a study may have thousands."""

    scenario: Scenario
    case: str
    overrides: tuple[Override, ...] = ()
    point: Mapping[str, Any] = field(default_factory=dict)

    def variant(self) -> Variant:
        """Raises InputError."""
        return replace(self.scenario.variant(self.case, self.overrides), point=self.point)
