"""Each run's cash flow against that of its reference case."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from h2supply.results.cash_flow import as_rows
from h2supply.results.glossary import TABLES
from h2supply.results.result import Figure, Result, Row
from h2supply.results.results import Results
from h2supply.scenario.cash_flow import Escalation
from h2supply.timeline import Array

NO_MONEY = 0.005  # less than this is rounding
LEAST_AVOIDED = 1e-6  # kg CO2 per kg; less than this is a solver's rounding
LOWEST_RETURN = -0.99
_NONE = "There is no NPV, IRR or payback"
# The terms that belong to the site and its markets, and not to a case, with their keys.
COMMON_TERMS = {
    "discount_rate": "finance.discount_rate",
    "inflation": "cash_flow.inflation",
    **{f"escalation_{kind}": f"cash_flow.escalation.{kind}" for kind in Escalation.model_fields},
    "tax_rate": "cash_flow.tax_rate",
}
SAME_TERM = 1e-9
_MUST_AGREE = ("finance.lifetime", "cash_flow.inflation", "cash_flow.tax_rate")  # or costs do not subtract


def against_references(results: Results) -> Results:
    """Add NPV, IRR, payback and the cost of avoided CO2 to each run that names a reference case."""
    runs, found = list(results.runs), references(results.runs)
    for place, run in enumerate(results.runs):
        name = terms_of(run).get("reference")
        if name in (None, run.case) or "cash_flow_comparison" in run.tables:
            continue
        reference = results.runs[found[place]] if place in found else None
        if reference is not None and not _obstacle(run, reference):
            notes = tuple(note for note in run.notes if not note.startswith(_NONE))  # from before a join
            runs[place] = _compared(replace(run, notes=notes), reference)
        else:
            ran = any(other.case == name and other.scenario == run.scenario for other in results.runs)
            absent = "was not run at the same point of the sweep" if ran else "is not among the runs"
            reason = absent if reference is None else _obstacle(run, reference)
            note = f'{_NONE}, as the reference case "{name}" {reason}.'
            runs[place] = replace(run, notes=tuple(dict.fromkeys((*run.notes, note))))
    return replace(results, runs=tuple(runs))


def references(runs: Sequence[Result]) -> dict[int, int]:
    """By a run's place, that of the nearest run of its reference case at the same point of a study."""
    places: dict[tuple[str, Any, str], list[int]] = {}
    for place, run in enumerate(runs):
        places.setdefault((run.scenario, run.case, repr(run.point)), []).append(place)
    found = {}
    for place, run in enumerate(runs):
        if matches := places.get((run.scenario, terms_of(run).get("reference"), repr(run.point))):
            # Joined results may hold a scenario twice: the nth run of a case goes with its nth reference.
            rank = places[run.scenario, run.case, repr(run.point)].index(place)
            found[place] = matches[min(rank, len(matches) - 1)]
    return found


def terms_of(run: Result) -> Mapping[str, Any]:
    """What the run's cash flow rests on; empty if it has none."""
    return run.tables.get("cash_flow_terms", [{}])[0]


def internal_rate(savings: Array) -> float | None:
    """The return on what is first paid out. None if nothing is, or if no one rate brings the NPV to 0."""
    savings = np.trim_zeros(savings * (np.abs(savings) > NO_MONEY))
    if len(savings) < 2 or savings[0] > 0:
        return None
    roots = np.roots(savings)  # of the polynomial in 1 + rate
    rates = [float(root.real) - 1 for root in roots if abs(root.imag) < 1e-9]
    rates = [rate for rate in rates if rate > LOWEST_RETURN]
    if savings.sum() > 0:  # a cost in the last years adds a rate far below 0, which means nothing
        rates = [rate for rate in rates if rate > 0]
    return rates[0] if len(rates) == 1 else None


def payback_times(years: Array, cumulative: Array, lifetime: float) -> Array:
    """In each year in which the sum of savings comes up to 0, the time at which it does; 0 in the others."""
    before = np.append(0.0, cumulative[:-1])
    crosses = (before < -NO_MONEY) & (cumulative >= -NO_MONEY)
    share = -before / np.where(crosses, cumulative - before, 1.0)
    return np.where(crosses, years - 1 + share * np.minimum(lifetime - years + 1, 1), 0.0)


def _payback(years: Array, cumulative: Array, lifetime: float) -> float | None:
    """The time after which the sum stays at or above 0."""
    return None if cumulative[-1] < -NO_MONEY else float(payback_times(years, cumulative, lifetime).max())


def _obstacle(run: Result, reference: Result) -> str | None:
    if not reference.status.has_figures:
        return "has no result"
    if not terms_of(reference):
        return "has no cash_flow; set that for all cases"
    if run.currency != reference.currency:
        return "is in another currency"
    for key in _differing_keys(run, reference):
        if key in _MUST_AGREE:
            return f"has another {key}; give both the same"
    return "or this run uses no hydrogen" if run.lcoh is None or reference.lcoh is None else None


def _differing_keys(run: Result, reference: Result) -> list[str]:
    own, other = terms_of(run), terms_of(reference)
    terms = {"lifetime": "finance.lifetime"} | COMMON_TERMS
    keys = [key for name, key in terms.items() if abs(own[name] - other[name]) > SAME_TERM]
    first, second = (
        {key: value for key, value in one.inputs.items() if key.startswith("finance.co2_price")}
        for one in (run, reference)
    )
    return keys + ["finance.co2_price"] * (first != second)


def _compared(run: Result, reference: Result) -> Result:
    terms = terms_of(run)
    scale = terms["hydrogen"] / terms_of(reference)["hydrogen"]
    lines = _savings(run, reference, scale)
    nominal = internal_rate(lines["saving"])
    figures = {
        "npv": float(lines["discounted_cumulative"][-1]),
        "irr": None if nominal is None else (1 + nominal) / (1 + terms["inflation"]) - 1,
        "nominal_irr": nominal,
        "payback": _payback(lines["year"], lines["cumulative"], terms["lifetime"]),
        "discounted_payback": _payback(lines["year"], lines["discounted_cumulative"], terms["lifetime"]),
        **_avoided(run.figures, reference.figures),
    }
    table = as_rows(lines, list(TABLES["cash_flow_comparison"]))
    return replace(
        run,
        figures={**run.figures, **figures},
        tables={**run.tables, "cash_flow_comparison": table},
        notes=(*run.notes, *_notes(run, reference, scale), *_notes_on_returns(figures)),
    )


def _notes(run: Result, reference: Result, scale: float) -> Iterator[str]:
    lead = f'The reference case "{reference.case}"'
    if abs(scale - 1) > 1e-4:
        yield f"{lead} is scaled by {scale:.4g} to this run's hydrogen."
    if terms_of(reference)["grant"]:
        yield f"{lead} gets a grant too; null in that case removes it."
    if keys := _differing_keys(run, reference):
        yield f"{lead} has another {' and '.join(keys)}, so the comparison is not on equal terms."


def _notes_on_returns(figures: Mapping[str, Figure]) -> Iterator[str]:
    if figures["irr"] is None:
        yield (
            "There is no IRR, as the savings do not start with an outlay or no single rate brings the NPV "
            "to 0; go by the NPV."
        )
    if figures["payback"] is None:
        yield "There is no payback, as the savings add up to less than 0."


def _savings(run: Result, reference: Result, scale: float) -> dict[str, Array]:
    tables, terms = (run.tables["cash_flow"], reference.tables["cash_flow"]), terms_of(run)
    years = np.array([row["year"] for row in max(tables, key=len)], dtype=float)

    def net_cost(table: Sequence[Row]) -> Array:
        return np.pad([row["net_cost"] for row in table], (len(years) - len(table), 0))

    own, other = net_cost(tables[0]), scale * net_cost(tables[1])
    discounted = (other - own) * ((1 + terms["discount_rate"]) * (1 + terms["inflation"])) ** -years
    return {
        "year": years,
        "reference_cost": other,
        "net_cost": own,
        "saving": other - own,
        "cumulative": np.cumsum(other - own),
        "discounted_cumulative": np.cumsum(discounted),
    }


def _avoided(own: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Figure]:
    per_kg = other["emission_intensity"] - own["emission_intensity"]
    dearer = own["cash_flow_lcoh_before_co2"] - other["cash_flow_lcoh_before_co2"]
    return {
        "co2_avoided": per_kg * own["hydrogen"] / 1000,
        "co2_avoidance_cost": 1000 * dearer / per_kg if per_kg > LEAST_AVOIDED else None,
    }
