"""The keys of the year-by-year cash flow. None of them changes the sizes, the operation or the LCOH."""

from collections.abc import Collection
from typing import Annotated

from pydantic import model_validator

from h2supply import units
from h2supply.errors import suggestion
from h2supply.keys.measure import HydrogenCost, Measure, Text, Years
from h2supply.keys.section import KeyFault, Section, key
from h2supply.units import Quantity

Change = Annotated[float, Measure("share", "a share per year", "2 %", low=-0.5, high=1)]
GRANT = Measure(("share", "EUR"), "a share of capex, or money", "30 %", high=1)


class Escalation(Section):
    """Each is the change of a price per year on top of inflation."""

    electricity: Change = key("Of electricity bought and sold, with its fees", 0)
    delivery: Change = key("Of bought hydrogen, with its transport", 0)
    supplies: Change = key("Of water, biogas and other purchases", 0)
    upkeep: Change = key("Of opex, variable costs and starts", 0)
    co2: Change = key("Of the CO2 price", 0)
    sales: Change = key("Of by-products sold", 0)
    equipment: Change = key("Of replacements and reinvestments", 0)


class CashFlow(Section):
    reference: Text | None = key("The case against which NPV, IRR and payback are found", None)
    construction_time: Annotated[float, Measure("a", "a length of time", "2 a", high=20)] = key(
        "The time before operation over which capex is paid", 0
    )
    inflation: Change = key("The general rise of prices per year", 0)
    escalation: Escalation = key("The change of prices per year on top of inflation, by kind", {})
    grant: Annotated[Quantity | None, GRANT] = key("Towards the first investment: a share, or money", None)
    premium: HydrogenCost = key("Paid per kg of hydrogen made on site; it does not follow inflation", 0)
    premium_duration: Years | None = key("How long the premium is paid; by default the project's life", None)
    tax_rate: Annotated[float, Measure("share", "a share", "25 %", high=0.95)] = key(
        "On profit; costs lower the tax on the site's other profits", 0
    )
    depreciation: Years | None = key(
        "The time over which investments are written off for tax; by default the project's life", None
    )
    residual_value: Annotated[float | None, Measure("share", "a share of capex", "10 %", low=-1, high=1)] = (
        key(
            "The plant's real worth at the end, as a share of capex; by default that of its remaining life",
            None,
        )
    )

    @model_validator(mode="after")
    def _has_no_idle_keys(self) -> "CashFlow":
        # A 0 that is written counts as given, so that a sweep may start from it.
        self.only_with(self.given("premium"), "premium", "premium_duration")
        self.only_with(self.given("tax_rate"), "tax_rate", "depreciation")
        return self

    def grant_share(self, capex: float) -> float:
        if self.grant is None or not capex:
            return 0.0
        return self.grant.to("EUR") / capex if units.fits(self.grant.unit, "EUR") else self.grant.to("share")

    def check_reference(self, cases: Collection[str]) -> None:
        if self.reference is not None and self.reference not in cases:
            message = f'is "{self.reference}", which is not a case. {suggestion(self.reference, cases)}'
            raise KeyFault("cash_flow.reference", message)
