"""How a plant is run and reported. All that a run needs besides the plant itself."""

import math
from typing import Annotated, Literal

from pydantic import model_validator

from h2supply.keys.measure import Duration, Measure, Text
from h2supply.keys.section import KeyFault, Section, key
from h2supply.scenario.cash_flow import CashFlow
from h2supply.scenario.swarm import Swarm
from h2supply.technologies.rfnbo import Intensity
from h2supply.technologies.site import CARRIERS
from h2supply.units import Quantity

THRESHOLD = Measure(("EUR/kWh", "h"), "a price or a number of hours", "5000 h", low=-math.inf)
OXYGEN_VALUE = Measure("EUR/kg", "money per amount", "0.08 EUR/kg", CARRIERS["oxygen"][1])


class Solver(Section):
    name: Text = key("cbc, highs, or any solver that Pyomo finds, such as glpk", "cbc")
    gap: Annotated[float | None, Measure("share", "a share", "0.5 %", high=0.5)] = key(
        "How close to the proven bound counts as optimal; by default 0.001 % for linear plants, "
        "0.2 % with cost curves, 0.5 % with on/off decisions and 1 % with whole loads",
        None,
    )
    time_limit: Annotated[float | None, Measure("s", "a length of time", "10 min", above_low=True)] = key(
        "The longest that one run may search", None
    )
    method: Literal["auto", "fast", "plain"] = key(
        "fast searches the sizes around a warm dispatch; plain hands the whole model to the solver", "auto"
    )


class Rolling(Section):
    decide: Duration = key("The stretch that each decision fixes", "24 h")
    see: Duration = key("How far ahead each decision looks", "36 h")
    hydrogen_value: Annotated[float | None, Measure("EUR/kg", "money per amount", "4 EUR/kg")] = key(
        "The worth of hydrogen left in store; by default what it costs to make or buy in the time seen", None
    )
    electricity_value: Annotated[float | None, Measure("EUR/kWh", "money per energy", "80 EUR/MWh")] = key(
        "The worth of electricity left in store; by default its mean price in the time seen", None
    )

    @model_validator(mode="after")
    def _sees_what_it_decides(self) -> "Rolling":
        if self.see < self.decide:
            raise KeyFault("see", "must be at least as long as decide")
        return self


class Report(Section):
    price_threshold: Annotated[Quantity | None, THRESHOLD] = key(
        "Tells dear hours from cheap ones: a price, or the number of cheapest hours in a year; "
        "by default 5000 h",
        None,
    )
    oxygen_value: Annotated[float | None, OXYGEN_VALUE] = key(
        "Shows what the vented oxygen would be worth, apart from the costs", None
    )
    emission_threshold: Intensity = key("The CO2 per kg up to which hydrogen counts as low-carbon", "3 kg/kg")


class Options(Section):
    operation: Literal["optimal", "rolling", "rules"] = key(
        "With perfect foresight, with a limited view ahead, or by priority rules", "optimal"
    )
    solver: Solver = key("How the optimum is searched", {})
    rolling: Rolling = key("The view ahead under operation: rolling", {})
    swarm: Swarm = key("How free sizes are searched under operation: rules", {})
    report: Report = key("Thresholds and values that only the results use", {})
    cash_flow: CashFlow | None = key("Adds a cash flow year by year, with NPV, IRR and payback", None)
