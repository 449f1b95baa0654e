"""A buyer for all that the plant makes."""

import math
from collections.abc import Iterator
from typing import Annotated

from h2supply.economics import Item
from h2supply.keys.section import key
from h2supply.keys.series import Varies, Varying
from h2supply.plant import Role, Sink
from h2supply.technologies.component import Component, Piece
from h2supply.technologies.site import Site
from h2supply.units import HYDROGEN


class Offtake(Component):
    """Takes any amount of hydrogen. With it, the objective is the lowest cost per kg."""

    type_name = "offtake"
    carriers = ("hydrogen",)
    measures = {"variable_cost": Varies("EUR/kg", "money per amount", "0.05 EUR/kg", HYDROGEN)}

    max_rate: Annotated[Varying | None, Varies("kg/h", "a flow of hydrogen", "200 kg/h", HYDROGEN)] = key(
        "The most that it takes at any time", None
    )

    def build(self, site: Site) -> Iterator[Piece]:
        yield Sink(
            name=site.name,
            component=site.name,
            role=Role.OFFTAKE,
            bus=self.bus_of("hydrogen"),
            limit=site.series(self.max_rate, "max_rate", "kg/h", HYDROGEN, default=math.inf),
            prices={Item.VARIABLE: site.series(self.variable_cost, "variable_cost", "EUR/kg", HYDROGEN)},
        )
