"""A run's money year by year. The workbook repeats each step as a formula.

Operation starts at the end of year 0, which is also the date of present values and of real money.
Money moves at the end of its year, and costs are positive.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from h2supply.results.ratio import ratio
from h2supply.results.result import Figure, Row
from h2supply.timeline import Array

# Each cost that comes every year, and the escalation that it follows.
RUNNING_COSTS = {
    "electricity": "electricity",
    "delivery": "delivery",
    "supplies": "supplies",
    "upkeep": "upkeep",
    "co2": "co2",
    "power_sales": "electricity",
    "sales": "sales",
}
INVESTMENT, REPLACEMENT, REINVESTMENT = "investment", "replacement", "reinvestment"
TAXED = (*RUNNING_COSTS, "premium", "residual_value")
CASH = ("investment", "grant", "replacements", *TAXED, "timing", "financing", "tax")

Terms = Mapping[str, float]  # see glossary.TABLES["cash_flow_terms"]


@dataclass(frozen=True)
class Payment:
    """Real money for equipment. It serves the life from `start` to `end`. Times are in years."""

    component: str
    kind: str
    amount: float
    time: float
    start: float
    end: float

    def year(self, lifetime: float) -> int | None:
        """The year in which it is paid; None if the project is over by then."""
        return math.ceil(self.time) if self.time < lifetime else None

    def escalated(self, terms: Terms) -> float:
        growth = 1 + terms["escalation_equipment"]
        return self.amount * growth ** min(self.time, terms["lifetime"])

    def interest(self, terms: Terms) -> float:
        """What it earns between its date and the end of its year."""
        return self.escalated(terms) * (
            (1 + terms["discount_rate"]) ** (math.ceil(self.time) - self.time) - 1
        )

    def residual(self, terms: Terms) -> float:
        """The present value of its annuities after the project's end, less itself if it is yet to be paid."""
        rate, lifetime = terms["discount_rate"], terms["lifetime"]
        if self.end <= lifetime:
            return 0.0
        used = _years_worth(rate, lifetime - self.start) / _years_worth(rate, self.end - self.start)
        return self.escalated(terms) * (1 + rate) ** -self.time * ((self.time < lifetime) - used)


def project_years(terms: Terms) -> Array:
    return np.arange(
        -math.ceil(terms["construction_time"]), math.ceil(terms["lifetime"]) + 1, dtype=np.float64
    )


def operating_shares(terms: Terms) -> Array:
    """1 in each year of operation. A last part of a year counts as it does in the annuity factor."""
    years, rate = project_years(terms), terms["discount_rate"]
    parts = np.clip(terms["lifetime"] - years + 1, 0, 1) * (years > 0)
    return np.array([_years_worth(rate, part) / _years_worth(rate, 1) for part in parts])


def projected(terms: Terms, payments: Sequence[Payment], consumption: Array) -> dict[str, Array]:
    """Each line of the table `cash_flow`. `consumption` is what ageing does to the electricity bill."""
    years, operation = project_years(terms), operating_shares(terms)
    index = (1 + terms["inflation"]) ** years
    lines = {
        "year": years,
        "operation": operation,
        "consumption": consumption,
        "price_index": index,
        "discount_factor": ((1 + terms["discount_rate"]) * (1 + terms["inflation"])) ** -years,
        "hydrogen": terms["hydrogen"] * operation,
        **{name: real * index for name, real in _equipment(terms, payments).items()},
    }
    for name, kind in RUNNING_COSTS.items():
        lines[name] = terms[name] * operation * index * (1 + terms[f"escalation_{kind}"]) ** (years - 1)
    lines["electricity"] = lines["electricity"] * consumption
    lines["financing"] = terms["financing"] * operation * index
    paid = np.minimum(operation, np.maximum(terms["premium_duration"] - years + 1, 0))
    lines["premium"] = -terms["premium"] * terms["hydrogen_made"] * paid
    lines |= _depreciated(terms, lines["investment"] + lines["grant"] + lines["replacements"])
    lines["tax"] = -terms["tax_rate"] * (sum(lines[name] for name in TAXED) + lines["depreciation"])
    lines["net_cost"] = np.sum([lines[name] for name in CASH], axis=0)
    return {name: values + 0.0 for name, values in lines.items()}  # no -0.0


def present_value(table: Sequence[Row], line: str) -> float:
    """Hydrogen is discounted at the real rate, and money, which is nominal, at the nominal one."""
    return sum(
        row[line] * row["discount_factor"] * (row["price_index"] if line == "hydrogen" else 1)
        for row in table
    )


def levelised(terms: Terms, table: Sequence[Row]) -> dict[str, Figure]:
    """The constant real price per kg that covers the cash flow, after the tax on that price."""
    cost, kept = present_value(table, "net_cost"), 1 - terms["tax_rate"]
    hydrogen = present_value(table, "hydrogen")
    return {
        "cash_flow_present_cost": cost,
        "cash_flow_lcoh": ratio(cost / kept, hydrogen),
        "cash_flow_lcoh_before_co2": ratio(cost / kept - present_value(table, "co2"), hydrogen),
    }


def as_rows(lines: Mapping[str, Array], order: Sequence[str]) -> list[Row]:
    columns = {name: lines[name].tolist() for name in order} | {"year": lines["year"].astype(int).tolist()}
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def _equipment(terms: Terms, payments: Sequence[Payment]) -> dict[str, Array]:
    """In real money."""
    years, building = project_years(terms), terms["construction_time"]
    capex = sum(payment.amount for payment in payments if payment.kind == INVESTMENT)
    instalments = np.clip(building + years + 1, 0, 1) / max(building, 1) * (years < 0)
    investment = capex * (instalments + max(1 - building, 0) * (years == 0))
    replacements, timing = np.zeros_like(years), np.zeros_like(years)
    for payment in payments:
        if year := payment.year(terms["lifetime"]):
            replacements[years == year] += payment.escalated(terms)
            timing[years == year] += payment.interest(terms)
    if (share := terms.get("residual_value")) is not None:
        residual = share * capex
    else:
        residual = sum(p.residual(terms) for p in payments) * (1 + terms["discount_rate"]) ** years[-1]
    return {
        "investment": investment,
        "grant": -terms["grant"] * investment,
        "replacements": replacements,
        "timing": timing,
        "residual_value": -residual * (years == years[-1]),
    }


def _depreciated(terms: Terms, outlay: Array) -> dict[str, Array]:
    """In a straight line from the year after the outlay, in operation only. The last year takes the rest."""
    years = project_years(terms)
    age = np.maximum(years, 0)[:, None] - np.maximum(years, 0)
    left = np.maximum(1 - age / terms["depreciation"], 0) * (years[:, None] >= years)
    book_value = left @ outlay * (years < years[-1])
    written_off = (outlay - np.diff(book_value, prepend=0.0)) * (years > 0)
    return {"outlay": outlay, "book_value": book_value, "depreciation": written_off}


def _years_worth(rate: float, years: float) -> float:
    """The present value of 1 in each of so many years."""
    return -math.expm1(-years * math.log1p(rate)) / rate if rate > 1e-12 else years
