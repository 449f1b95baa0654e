"""What every report says in words: the answer, the names of the runs and the conventions."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from h2supply.plant import Status
from h2supply.results.cash_flow_comparison import terms_of
from h2supply.results.result import Result
from h2supply.results.results import Results
from h2supply.technologies.site import Finance
from h2supply.units import HYDROGEN_DENSITY, HYDROGEN_LHV

MOST_NAMED = 3
SAME = 1e-7  # costs nearer than this, relatively, differ by a solver's rounding


class _Named(NamedTuple):
    name: str
    run: Result

    @property
    def cost(self) -> float:
        """Per kg; per year for a run without hydrogen."""
        return self.run.figures.get("annual_cost") or 0.0 if self.run.lcoh is None else self.run.lcoh

    def money(self, amount: float | None = None) -> str:
        amount = self.cost if amount is None else amount
        if self.run.lcoh is None:
            return f"{amount:,.0f} {self.run.currency}/a"
        return f"{amount:{'.2g' if 0 < abs(amount) < 0.01 else ',.2f'}} {self.run.currency}/kg"


def run_names(results: Results) -> list[str]:
    """A name for each run that no other has. It leaves out what all runs share."""
    runs = results.runs
    scenarios = len({run.scenario for run in runs}) > 1
    cases = len({run.case for run in runs}) > 1
    names = []
    for run in runs:
        label = run.label if cases else _point(run)
        names.append(": ".join(filter(None, [run.scenario * scenarios, label])) or run.case)
    return _told_apart(names)


def answer(results: Results) -> str:
    """The cheapest route, its cost and its margin, followed by any reason to doubt them."""
    return " ".join([*findings(results), *doubts(results)])


def findings(results: Results) -> list[str]:
    """The sentences of the answer itself."""
    runs = _named(results)
    solved = [named for named in runs if named.run.status.has_figures]
    if not solved:
        return [_no_answer(runs)]
    by_currency = _grouped(solved, lambda run: run.currency)
    sentences = [sentence for group in by_currency for sentence in _findings(group)]
    return sentences + ["Costs in different currencies are not compared."] * (len(by_currency) > 1)


def doubts(results: Results) -> list[str]:
    """The sentences that qualify the answer."""
    return _doubts(_named(results)) if any(run.status.has_figures for run in results.runs) else []


def leading_run(results: Results) -> int | None:
    """The place of the run to look at first: the cheapest case, at a middle point if there is a sweep."""
    runs = _named(results)
    solved = [named for named in runs if named.run.status.has_figures]
    if not solved:
        return None
    unvaried = [named for named in solved if not named.run.point]
    detailed = [named for named in solved if named.run.detail] or solved
    rivals = _grouped(unvaried or detailed, lambda run: (run.currency, repr(run.point)))
    best = _ranked(rivals[0 if unvaried else len(rivals) // 2])[0]
    return [named.name for named in runs].index(best.name)


def misses_demand(run: Result) -> bool:
    return bool(run.figures.get("unmet_hours") or (run.figures.get("unmet_demand") or 0.0) > 1e-6)


def conventions(results: Results) -> list[tuple[str, str]]:
    """The LCOH's boundary and conventions, by topic. Tools differ most here."""
    currencies = _listed(dict.fromkeys(run.currency for run in results.runs)) or "money"
    ways = dict.fromkeys(run.operation for run in results.runs)
    topics = {
        "Cost per kg": "The levelised cost of hydrogen (LCOH) is the annual cost, net of revenue, over the "
        "hydrogen that reaches a demand, burner or offtake in a year. What is lost on the way is paid for, "
        "but not counted.",
        "Boundary": "The site, from what it buys to the point of use, with the scenario's components and no "
        "others. Compression, storage and transport count where they are among them.",
        "Included": _included(results),
        "Not included": "Tax, depreciation, grants, construction time, price escalation and residual value, "
        "which only the cash flow takes up. Land, permits and installation count as far as the costs given "
        "hold them.",
        "Money": f"Real {currencies}, before tax: prices stay as given in every year, and the discount rate "
        "is a real one.",
        "Capital": "Each investment, with its discounted replacements, is spread over its lifetime as an "
        f"annuity paid at the end of each year.{_given(results, 'discount_rate', 'discount rate')}"
        f"{_given(results, 'lifetime', 'project lifetime')} A component may have terms of its own.",
        "Heating value": f"Lower (LHV): 1 kg of hydrogen is {HYDROGEN_LHV} kWh, and 1 Nm3 is "
        f"{HYDROGEN_DENSITY} kg.{_higher_heating_values(results)}",
        "Year": "A calendar year counts as it is; any other horizon is scaled to 8760 h.",
        "Foresight": " ".join(_FORESIGHT.get(way, "") for way in ways),
        "Emissions": "Only the CO2 that the scenario states.",
    }
    if any(terms_of(run) for run in results.runs):
        topics["Cash flow"] = _CASH_FLOW
    return list(topics.items())


_CASH_FLOW = (
    "It adds what the LCOH leaves out, and changes no size. Its table and the payback are nominal; the NPV, "
    "the IRR and its cost per kg are real. NPV, IRR and payback are after tax and without debt. Money moves "
    "at the end of its year. Present values, real money and the payback date from the start of operation."
)
_FORESIGHT = {
    "optimal": "Optimal operation knows all prices, weather and demand in advance, which no real plant does.",
    "rolling": "Rolling operation sees a limited time ahead.",
    "rules": "Operation by rules follows fixed priorities and sees nothing ahead.",
}
_ITEMS = {
    "replacement": "replacements",
    "opex": "fixed upkeep",
    "variable": "variable costs",
    "starts": "start costs",
    "purchase": "purchases",
    "co2": "the price of CO2",
}


def _included(results: Results) -> str:
    items = dict.fromkeys((e.group == "revenue", e.item) for run in results.runs for e in run.ledger)
    costs = _listed((_ITEMS.get(item, item) for revenue, item in items if not revenue), most=len(items))
    revenues = _listed(item for revenue, item in items if revenue)
    credit = f"Revenue from {revenues} is deducted." if revenues else "There is no revenue."
    return f"{costs[:1].upper()}{costs[1:] or 'No costs'}. {credit}"


def _higher_heating_values(results: Results) -> str:
    inputs = (pair for run in results.runs for pair in run.inputs.items())
    keys = (key for key, value in inputs if key.endswith(".heating_value") and value == "higher")
    names = _listed(dict.fromkeys(key.split(".")[1] for key in keys))
    return names and f" Only the efficiency of {names} is given on the higher value."


def _given(results: Results, key: str, label: str) -> str:
    default = Finance.model_fields[key].default
    values = dict.fromkeys(str(run.inputs.get(f"finance.{key}", default)) for run in results.runs)
    return f" The {label} is {_listed(values)}{', by run' * (len(values) > 1)}." if values else ""


def _no_answer(runs: Sequence[_Named]) -> str:
    if not runs:
        return "There are no runs."
    name, run = runs[0]
    head = "The run has no result" if len(runs) == 1 else f"None of the {len(runs):,} runs has a result"
    return f'{head}: "{name}" {_FATES[run.status]}. {run.message or ""}'.strip()


_FATES = {Status.INFEASIBLE: "is infeasible", Status.UNBOUNDED: "is unbounded", Status.FAILED: "failed"}


def _findings(solved: Sequence[_Named]) -> list[str]:
    """Only runs at the same point of a study are alternatives to choose from."""
    unvaried = [named for named in solved if not named.run.point]
    varied = [named for named in solved if named.run.point]
    sentences = _choice(unvaried) if unvaried else []
    sweeps = _grouped(varied, lambda run: run.scenario)
    several = len({named.run.scenario for named in solved}) > 1
    for sweep in sweeps[:MOST_NAMED]:
        first, *rest = _sweep(sweep)
        sentences += [f"{sweep[0].run.scenario}: {first}" if several else first, *rest]
    return sentences + ["The tables hold the other sweeps."] * (len(sweeps) > MOST_NAMED)


def _ranked(runs: Sequence[_Named]) -> list[_Named]:
    """The runs that compete, cheapest first: those with hydrogen that meet demand, if there are any."""
    runs = [named for named in runs if named.run.lcoh is not None] or runs
    return sorted(
        [named for named in runs if not misses_demand(named.run)] or runs, key=lambda named: named.cost
    )


def _choice(runs: Sequence[_Named]) -> list[str]:
    best, *others = _ranked(runs)
    if best.run.lcoh is None:
        cheapest = f', and "{best.name}" costs least' if others else f' in "{best.name}"'
        return [f"No hydrogen is used{cheapest}: the annual cost is {best.money()}."]
    without = [f'"{n.name}" ({n.money()})' for n in runs if n.run.lcoh is None]
    aside = [f"No hydrogen is used in {_listed(without)}."] if without else []
    if not others:
        subject = "Hydrogen" if best.name == "base" else f'With "{best.name}", hydrogen'
        return [f"{subject} costs {best.money()}{_scale(best.run)}.", *aside]
    second = others[0]
    if _are_level(best, second):
        level = _listed(f'"{named.name}"' for named in (best, *others) if _are_level(best, named))
        return [f"{level} cost the same, {best.money()}.", *aside]
    margin = second.cost - best.cost
    share = f" ({_per_cent(margin / second.cost)})" if best.cost > 0 else ""
    sentences = [
        f'The cheapest route is "{best.name}" at {best.money()}, '
        f'{best.money(margin)}{share} below "{second.name}".'
    ]
    if rival := next((named for named in others if _may_undercut(named, best)), None):
        sentences.append(
            f'The margin over "{rival.name}" is within the solver\'s gap, so the order is not proven.'
        )
    return [*sentences, *_investment([best, *others]), *aside]


def _investment(ranked: Sequence[_Named]) -> Iterator[str]:
    """What the cash flow says of the cheapest run, and whether it favours another."""
    best = ranked[0]
    npv, reference = best.run.figures.get("npv"), terms_of(best.run).get("reference")
    if reference and npv is not None:
        yield f'Against "{reference}", its net present value is {_amount(npv)} {best.run.currency}.'
    costs = {n.name: cost for n in ranked if (cost := n.run.figures.get("cash_flow_lcoh")) is not None}
    if best.name in costs:
        name, cost = min(costs.items(), key=lambda pair: pair[1])
        if costs[best.name] - cost > SAME * abs(cost):
            yield (
                f'With the tax, grants and price trends of the cash flow, "{name}" is cheaper: '
                f"{best.money(cost)} against {best.money(costs[best.name])}."
            )


def _sweep(runs: Sequence[_Named]) -> list[str]:
    points = [_ranked(group) for group in _grouped(runs, lambda run: repr(run.point))]
    if len(points) == 1:
        return _choice(runs)
    winners = [ranked[0] for ranked in points]
    priced = [named for named in winners if named.run.lcoh is not None] or winners
    low, high = min(priced, key=lambda named: named.cost), max(priced, key=lambda named: named.cost)
    span = f"from {low.money()} ({low.name}) to {high.money()} ({high.name})"
    span = low.money() if _are_level(low, high) else span
    if len({repr(named.run.point) for named in runs}) == len(runs):  # no two compete at any point
        subject = "the site" if low.run.lcoh is None else "hydrogen"
        return [f"Over {len(points):,} points of the study, {subject} costs {span}."]
    clear = [best for best, *rest in points if not any(_may_undercut(other, best) for other in rest)]
    wins = Counter(f'"{named.run.case}"' for named in clear).most_common()
    wins += [("too close to call", len(points) - len(clear))] * (len(clear) < len(points))
    (first, most), *rest = wins
    tally = [f"{first} at {f'{most:,} of the' if rest else 'all'} {len(points):,} points of the study"]
    tally += [f"{route} at {count:,}" for route, count in rest]
    return [f"The cheapest route is {_listed(tally, most=4)}.", f"It costs {span}."]


def _doubts(runs: Sequence[_Named]) -> list[str]:
    def those(keep: Callable[[Result], bool]) -> str:
        names = [f'"{name}"' for name, run in runs if keep(run)]
        return f"{len(names):,} of the {len(runs):,} runs" if len(names) > 2 else _listed(names)

    sentences = []
    if short := [named.run for named in runs if misses_demand(named.run)]:
        unmet = max(run.figures.get("unmet_demand") or 0.0 for run in short)
        amount = f" by {'up to ' * (len(short) > 1)}{_amount(unmet)} kg/a of hydrogen" * bool(unmet)
        ranking = "; runs that meet it rank first" * any(_meets_demand(named.run) for named in runs)
        sentences.append(
            f"Demand is missed{amount} in {those(misses_demand)}, at no cost in the figures{ranking}."
        )
    if unproven := those(lambda run: run.status is Status.FEASIBLE):
        sentences.append(f"The optimum is not proven for {unproven}, so a cheaper plant may exist.")
    if any("convergence" in named.run.tables for named in runs):
        sentences.append("Sizes under rules come from a search, which cannot prove that they are the best.")
    ways = {named.run.operation for named in runs if named.run.status.has_figures}
    if "optimal" in ways and len(ways) > 1:
        sentences.append("Only some runs have perfect foresight, which favours them.")
    if alone := those(_lacks_its_reference):
        sentences.append(f"There is no comparison with the reference case for {alone}; the notes say why.")
    if lost := those(lambda run: not run.status.has_figures):
        sentences.append(f"There is no result for {lost}.")
    return sentences


def _named(results: Results) -> list[_Named]:
    return [_Named(*pair) for pair in zip(run_names(results), results.runs, strict=True)]


def _meets_demand(run: Result) -> bool:
    return run.status.has_figures and not misses_demand(run)


def _lacks_its_reference(run: Result) -> bool:
    return terms_of(run).get("reference") not in (None, run.case) and "npv" not in run.figures


def _are_level(one: _Named, other: _Named) -> bool:
    return abs(one.cost - other.cost) <= SAME * abs(one.cost)


def _may_undercut(rival: _Named, best: _Named) -> bool:
    """Whether the rival's proven lower bound reaches down to the best cost."""
    return rival.cost - max(rival.run.gap or 0.0, SAME) * abs(rival.cost) <= best.cost


def _scale(run: Result) -> str:
    cost, hydrogen = run.figures.get("annual_cost"), run.figures.get("hydrogen")
    if cost is None or hydrogen is None:
        return ""
    return f": {_amount(cost)} {run.currency} a year for {_amount(hydrogen)} kg"


def _amount(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def _per_cent(share: float) -> str:
    return f"{100 * share:.2g} %" if share < 0.1 else f"{100 * share:.0f} %"


def _point(run: Result) -> str:
    return run.label.removeprefix(run.case).removeprefix(", ")


def _grouped(runs: Iterable[_Named], by: Callable[[Result], Hashable]) -> list[list[_Named]]:
    groups = defaultdict(list)
    for named in runs:
        groups[by(named.run)].append(named)
    return list(groups.values())


def _listed(words: Iterable[str], most: int = MOST_NAMED) -> str:
    words = list(words)
    if len(words) > most + 1:
        words[most:] = [f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def _told_apart(names: Sequence[str]) -> list[str]:
    taken, unique = set(names), []
    seen: Counter[str] = Counter()
    for name in names:
        seen[name] += 1
        while seen[name] > 1 and f"{name} ({seen[name]})" in taken:
            seen[name] += 1
        unique.append(f"{name} ({seen[name]})" if seen[name] > 1 else name)
        taken.add(unique[-1])
    return unique
