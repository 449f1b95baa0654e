"""From a run's plant and ledger to its cash flow."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from h2supply.ageing import wear_of
from h2supply.economics import Cost, Item
from h2supply.plant import Operation, Plant
from h2supply.results import cash_flow
from h2supply.results.cash_flow import INVESTMENT, REINVESTMENT, REPLACEMENT, Payment, Terms
from h2supply.results.glossary import TABLES
from h2supply.results.ledger import operating_hours
from h2supply.results.producers import PRODUCERS
from h2supply.results.result import Entry, Result, Row
from h2supply.scenario.cash_flow import CashFlow
from h2supply.scenario.scenario import Variant
from h2supply.timeline import Array

DIGITS = 10  # of times in years, so that a rounding error moves no payment into the next year
ENDLESS = 1e12  # years; the life of what wears by use and is never used
_EQUIPMENT = (Item.CAPITAL, Item.REPLACEMENT)
_LINE_OF_ITEM: dict[str, str] = {Item.CO2: "co2", Item.POWER_SALES: "power_sales", Item.SALES: "sales"}
_LINE_OF_CARRIER = {"electricity": "electricity", "hydrogen": "delivery"}


def with_cash_flow(result: Result, variant: Variant, operation: Operation) -> Result:
    """The result with its cash flow's tables and figures, if the scenario asks for one."""
    if (keys := variant.options.cash_flow) is None:
        return result
    plant, rate, lifetime = variant.plant, variant.discount_rate, round(variant.lifetime, DIGITS)
    payments, annuities = _schedule(plant, operation, rate, lifetime)
    made = operation.total(plant.keys(*PRODUCERS, carrier="hydrogen", sign=+1), plant.timeline.steps)
    capex = result.figures["capex"] or 0.0
    terms = {
        "discount_rate": rate,
        "lifetime": lifetime,
        **_extras(keys, lifetime, capex),
        "hydrogen": result.figures["hydrogen"],
        "hydrogen_made": plant.timeline.annual(made),
        **_running_costs(plant, result.ledger),
        "financing": _financing(result.ledger, annuities),
    }
    lines = cash_flow.projected(terms, payments, _consumption(plant, operation, terms, result))
    table = cash_flow.as_rows(lines, list(TABLES["cash_flow"]))
    tables: dict[str, list[Row]] = {
        "cash_flow": table,
        "cash_flow_terms": [terms],
        "cash_flow_payments": [asdict(payment) for payment in payments],
    }
    return replace(
        result,
        figures={**result.figures, **cash_flow.levelised(terms, table)},
        tables={**result.tables, **tables},
        notes=(*result.notes, *_notes(keys, terms, capex), *_notes_on_lives(keys, payments, lifetime)),
    )


def _extras(keys: CashFlow, lifetime: float, capex: float) -> dict[str, Any]:
    return {
        "reference": keys.reference,
        "construction_time": round(keys.construction_time, DIGITS),
        "inflation": keys.inflation,
        **{f"escalation_{kind}": change for kind, change in keys.escalation},
        "grant": min(keys.grant_share(capex), 1.0),
        "premium": keys.premium,
        "premium_duration": keys.premium_duration or lifetime,
        "tax_rate": keys.tax_rate,
        "depreciation": keys.depreciation or lifetime,
        "residual_value": keys.residual_value,
    }


def _notes(keys: CashFlow, terms: Terms, capex: float) -> Iterator[str]:
    if keys.grant_share(capex) > 1:
        yield "cash_flow.grant is more than the capex, and is cut to it."
    if keys.grant and keys.grant.value and not capex:
        yield "cash_flow.grant is paid towards capex; this run has none."
    if keys.premium and not terms["hydrogen_made"]:
        yield "cash_flow.premium is paid on hydrogen from an electrolyser or reformer; this run makes none."
    if keys.tax_rate:
        yield "The cash flow takes it that the site has other profits, whose tax these costs lower."
    if keys.tax_rate and keys.depreciation is None and capex:
        yield "cash_flow.depreciation is not given, so investments are written off over the project's life."


def _notes_on_lives(keys: CashFlow, payments: Sequence[Payment], lifetime: float) -> Iterator[str]:
    """Lives that are not the project's."""

    def named(chosen: Iterable[Payment]) -> str:
        return ", ".join(dict.fromkeys(payment.component for payment in chosen))

    if worn_out := named(p for p in payments if p.kind == REINVESTMENT):
        yield f"The cash flow buys {worn_out} again at the end of each life."
    if keys.residual_value is None and (outlasting := named(p for p in payments if p.end > lifetime)):
        yield f"cash_flow.residual_value is not given, so it is the worth of the life left in {outlasting}."


def _running_costs(plant: Plant, ledger: Sequence[Entry]) -> dict[str, float]:
    costs = dict.fromkeys(cash_flow.RUNNING_COSTS, 0.0)
    for entry in ledger:
        if entry.item not in _EQUIPMENT:
            costs[_line(plant, entry)] += entry.amount
    return costs


def _line(plant: Plant, entry: Entry) -> str:
    if entry.item in _LINE_OF_ITEM:
        return _LINE_OF_ITEM[entry.item]
    if entry.group == "delivery":
        return "delivery"
    if entry.item in (Item.OPEX, Item.VARIABLE, Item.STARTS):
        return "upkeep"
    bus = plant.buses[plant.main_part(entry.component).flows[0].bus]
    return _LINE_OF_CARRIER.get(bus.carrier, "supplies")


def _financing(ledger: Sequence[Entry], annuities: float) -> float:
    """What components' own discount rates and charge factors add to the annuities at the project's rate."""
    difference = sum(entry.amount for entry in ledger if entry.item in _EQUIPMENT) - annuities
    return difference if abs(difference) > 1e-12 * annuities else 0.0


def _schedule(
    plant: Plant, operation: Operation, rate: float, lifetime: float
) -> tuple[list[Payment], float]:
    """All payments for equipment, and the annuity that they come to at the project's rate."""
    groups: dict[tuple[Any, ...], list[Payment]] = defaultdict(list)
    annuities = 0.0
    for size in plant.sizes.values():
        hours = operating_hours(plant, operation, size.component)
        for own in size.costs:
            cost = replace(own, rate=rate, charge_factor=None)
            if not (capex := cost.capex(operation.sizes[size.name])):
                continue
            annuities += capex * cost.capital_factor(hours) * (1 + cost.replacement_factor(hours))
            for p in _payments(size.component, cost, capex, hours, lifetime):
                outlasting = (p.start, p.end) if p.end > lifetime else None
                groups[p.component, p.kind, p.year(lifetime), outlasting].append(p)
    return sorted((_merged(group, rate) for group in groups.values()), key=lambda p: p.time), annuities


def _payments(component: str, cost: Cost, capex: float, hours: float, lifetime: float) -> Iterator[Payment]:
    """Life after life until the project ends, as an annuity assumes. The last life is listed in full."""
    life, renewals = min(cost.lifetime.years(hours), ENDLESS), cost.replacement_years(hours)
    share = cost.replacement.share if cost.replacement else 0.0
    number = 0
    while (start := round(number * life, DIGITS)) < lifetime:
        end = round((number + 1) * life, DIGITS)
        yield Payment(component, REINVESTMENT if number else INVESTMENT, capex, start, start, end)
        for age in renewals if share else ():
            yield Payment(
                component, REPLACEMENT, share * capex, round(number * life + age, DIGITS), start, end
            )
        number += 1


def _merged(payments: Sequence[Payment], rate: float) -> Payment:
    """Like payments as one, with the same sum and the same present value."""
    first, amount = min(payments, key=lambda p: p.time), sum(p.amount for p in payments)
    worth = sum(p.amount * (1 + rate) ** (first.time - p.time) for p in payments) / amount
    delay = -math.log(worth) / math.log1p(rate) if rate > 1e-12 else 0.0
    return replace(first, amount=amount, time=round(first.time + delay, DIGITS), end=payments[-1].end)


def _consumption(plant: Plant, operation: Operation, terms: Mapping[str, Any], result: Result) -> Array:
    """Each year's electricity over that of the run, which stands for the discounted mean of all years."""
    years = cash_flow.project_years(terms)
    weights = (cash_flow.operating_shares(terms) * (1 + terms["discount_rate"]) ** -years)[years > 0]
    consumption, used = np.ones_like(years), result.figures["electricity"]
    if not used:
        return consumption
    hours = {name: figures["operating_hours"] for name, figures in result.components.items()}
    for stack, wear in wear_of(plant, hours):
        by_year = wear.by_year(terms["lifetime"])
        drawn = sum(plant.timeline.annual(operation.series[stack.key(p)]) for p in stack.ports if p.ages)
        consumption[years > 0] += drawn / used * (by_year / np.average(by_year, weights=weights) - 1)
    return consumption
