"""What the site needs."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import model_validator

from h2supply.economics import Item
from h2supply.keys.measure import Text
from h2supply.keys.moment import Moment, has_year, to_utc
from h2supply.keys.section import KeyFault, Section, key
from h2supply.keys.series import Varies, Varying
from h2supply.plant import Role, Sink, hydrogen_per_unit
from h2supply.technologies.component import Component, Piece
from h2supply.technologies.demand_generator import DemandGenerator
from h2supply.technologies.site import Site
from h2supply.timeline import Array, Series, Timeline

ANY_RATE = Varies((), "a flow or a power", "20 kg/h")


class Shutdown(Section):
    start: Moment = key("Its start; written without a year, it comes every year", alias="from")
    to: Moment = key("Its end, which is not part of it")

    @model_validator(mode="after")
    def _runs_forward(self) -> "Shutdown":
        if has_year(self.start) != has_year(self.to):
            raise KeyFault("to", "needs a year if from has one, and none if it has none")
        if has_year(self.to) and to_utc(self.to, "UTC") <= to_utc(self.start, "UTC"):
            raise KeyFault("to", "must be after from; the end is not part of the shutdown")
        return self

    def spans(self, timeline: Timeline) -> Iterator[tuple[pd.Timestamp, pd.Timestamp]]:
        zone = timeline.timezone
        if has_year(self.start):
            yield to_utc(self.start, zone), to_utc(self.to, zone)
            return
        for year in range(timeline.local[0].year - 1, timeline.local[-1].year + 1):
            yield to_utc(self.start, zone, year), to_utc(self.to, zone, year + (self.to <= self.start))


class Demand(Component):
    """A flow that must be met in every step: hydrogen, or whatever its bus carries."""

    type_name = "demand"

    rate: Annotated[Varying | None, ANY_RATE] = key(
        "The flow; hydrogen given as power is on the lower heating value", None
    )
    generator: DemandGenerator | None = key("An annual total and its pattern, in place of rate", None)
    bus: Text = key("The bus that it draws from", "hydrogen")
    shutdowns: list[Shutdown] = key("Times without demand, each with from and to", [])

    @model_validator(mode="after")
    def _has_one_flow(self) -> "Demand":
        self.at_most_one("rate", "generator")
        if self.rate is None and self.generator is None:
            raise KeyFault("rate", 'is missing; give a flow such as "20 kg/h", or a generator')
        return self

    def open_buses(self) -> dict[str, list[str]]:
        written = self.generator.annual if self.generator else self.rate
        return {self.bus: [(written and written.unit) or ""]}

    def build(self, site: Site) -> Iterator[Piece]:
        bus, substance = site.buses[self.bus], site.substance(self.bus)
        running: Series = self._share_running(site) if self.shutdowns else 1.0
        rate: Series
        if self.generator:
            rate = self.generator.rate(site.at("generator"), self.bus, site.timeline.spread(running))
        else:
            rate = site.series(self.rate, "rate", bus.unit, substance) * running
        cost = site.series(self.variable_cost, "variable_cost", f"EUR/{bus.amount}", substance)
        yield Sink(
            name=site.name,
            component=site.name,
            role=Role.DEMAND,
            bus=self.bus,
            fixed=rate,
            prices={Item.VARIABLE: cost},
        )

    def _share_running(self, site: Site) -> Array:
        """The share of each step that lies outside all shutdowns."""
        timeline = site.timeline
        length = pd.Timedelta(hours=timeline.step)
        spans = []
        for shutdown in self.shutdowns:
            with site.reading("shutdowns"):
                own = [[(end - timeline.start) / length for end in span] for span in shutdown.spans(timeline)]
            if not any(start < timeline.steps and end > 0 for start, end in own):
                site.note(f"{site.label()}: the shutdown from {shutdown.start} lies outside the horizon.")
            spans += own
        steps, off, reached = np.arange(timeline.steps), np.zeros(timeline.steps), -np.inf
        for start, end in sorted(spans):
            start, reached = max(start, reached), max(end, reached)
            off += np.clip(np.minimum(reached, steps + 1) - np.maximum(start, steps), 0, 1)
        return 1 - off.round(9)


def mean_hydrogen_demand(site: Site, pieces: list[Piece]) -> float:
    """The mean draw in kg/h by demands, and by the first burner on each heat bus."""
    per_unit = hydrogen_per_unit(site.buses, pieces)
    demands = (p for p in pieces if isinstance(p, Sink) and p.role is Role.DEMAND)
    return sum(per_unit.get(p.bus, 0.0) * float(np.mean(p.rate)) for p in demands)
