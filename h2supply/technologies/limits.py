"""Limits on the site as a whole."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from h2supply.keys.measure import Share
from h2supply.keys.section import Section, key
from h2supply.plant import Plant, Role, Rule, Source
from h2supply.technologies.rfnbo import Intensity, Rfnbo, matching_rules
from h2supply.technologies.site import Site
from h2supply.timeline import Series


class Limits(Section):
    emission_intensity: Intensity | None = key("The most CO2 per kg of hydrogen, over the year", None)
    delivered_share: Share | None = key("The most of the demand that may be delivered", None)
    rfnbo: Rfnbo | None = key("The EU's rules for renewable hydrogen", None)

    def apply(self, site: Site, plant: Plant) -> Plant:
        rules = []
        if self.emission_intensity is not None:
            emitting = {flow.key: flow.emissions for _, flow in plant.flows() if np.any(flow.emissions)}
            if not emitting:
                site.note("limits.emission_intensity cannot bind: no component states emissions.")
            rules.append(_per_hydrogen(plant, "limits.emission_intensity", emitting, self.emission_intensity))
        if self.delivered_share is not None and self.delivered_share < 1:
            delivered: dict[str, Series] = dict.fromkeys(plant.keys(Role.DELIVERY), 1.0)
            rules.append(_per_hydrogen(plant, "limits.delivered_share", delivered, self.delivered_share))
        for source in plant.of(Source, Role.DELIVERY):
            if source.certified and not self.rfnbo:
                site.note(f"{source.name}.rfnbo_share has no effect without limits.rfnbo.")
        matching = matching_rules(self.rfnbo, site.at("rfnbo"), plant) if self.rfnbo else None
        return replace(plant, rules=(*plant.rules, *rules), matching=matching)


def _per_hydrogen(plant: Plant, name: str, factors: dict[str, Series], most: float) -> Rule:
    terms: dict[str, Series] = defaultdict(float, factors)
    for used in plant.hydrogen_used():
        terms[used] = terms[used] - most
    weighted = {flow: factor * plant.timeline.weight for flow, factor in terms.items()}
    return Rule(name=name, terms=weighted, groups=plant.timeline.as_one())
