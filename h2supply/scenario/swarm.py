"""How free sizes are searched under `operation: rules`."""

from typing import Annotated

from pydantic import Field

from h2supply.keys.measure import Count, Measure, Seed
from h2supply.keys.section import Section, key

Pull = Annotated[float, Measure("", "a plain number", "1.5", high=4)]


class Swarm(Section):
    population: Annotated[Count, Field(ge=4, le=10_000)] = key("The number of particles", 40)
    rounds: Annotated[Count, Field(le=100_000)] = key(
        "The most rounds of one search; it ends sooner once the cost has settled", 300
    )
    inertia: Annotated[float, Measure("", "a plain number", "0.5", high=1)] = key(
        "The share of its speed that a particle keeps", 0.5
    )
    cognitive: Pull = key("The pull towards a particle's own best sizes", 1.0)
    social: Pull = key("The pull towards its neighbours' best sizes", 1.5)
    seed: Seed = key("Of the random numbers; the same seed gives the same sizes", 0)
