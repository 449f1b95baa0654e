"""The comparison of the runs' costs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from h2supply.plant import Status
from h2supply.reports.labels import is_number, titled
from h2supply.reports.page import formats
from h2supply.reports.page.figures import ALARM, INK, LEGEND, Figure, Json, axis, hover, plain
from h2supply.reports.palette import OTHER
from h2supply.reports.wording import misses_demand
from h2supply.results.glossary import RUN, Term
from h2supply.results.result import Result
from h2supply.results.results import Results

MOST_BARS = 24
MOST_POINTS = 12  # of a sweep, as bars; its study has better charts for more
ROW = 52  # px
_SPANS = {
    "sensitivity": "span the lowest and highest cost as each input moves on its own",
    "monte_carlo": "span P10 to P90 of the Monte Carlo draws",
}


class _Bar(NamedTuple):
    name: str
    run: Result
    cost: float
    spread: tuple[float, float] | None


def cost_charts(results: Results, names: Sequence[str], colours: Mapping[str, str]) -> Iterator[Figure]:
    """Per kg, or per year if no run uses hydrogen; a chart for each currency."""
    key = "lcoh" if any(run.lcoh is not None for run in results.runs) else "annual_cost"
    # Error bars of different meanings must not stand side by side.
    studies = [study for study in results.studies if study.ranges and key == "lcoh"]
    ranges = {place: ends for s in studies if s.kind == studies[0].kind for place, ends in s.ranges.items()}
    by_currency = defaultdict(list)
    for place, (name, run) in enumerate(zip(names, results.runs, strict=True)):
        if is_number(cost := run.figures.get(key)):
            by_currency[run.currency].append(_Bar(name, run, cost, ranges.get(place)))
    spanned = _SPANS.get(studies[0].kind, f"come from: {studies[0].title}") if studies else ""
    for bars in by_currency.values():
        yield from _charts(bars, RUN[key], colours, spanned)


def _charts(bars: list[_Bar], term: Term, colours: Mapping[str, str], spanned: str) -> Iterator[Figure]:
    unvaried = sorted((bar for bar in bars if not bar.run.point), key=lambda bar: bar.cost)
    varied = [bar for bar in bars if bar.run.point]
    has_room = len(bars) <= MOST_POINTS
    if stacked := unvaried + varied * has_room:
        drawn = stacked[:MOST_BARS]
        remarks = [f"Error bars {spanned}."] * any(bar.spread for bar in drawn)
        remarks += [f"The {len(drawn)} cheapest of {len(stacked):,} runs."] * (len(stacked) > len(drawn))
        yield _stacked(drawn, term, colours, remarks)
    if varied and not has_room:
        yield _strips(varied, term)


def _stacked(bars: list[_Bar], term: Term, colours: Mapping[str, str], remarks: list[str]) -> Figure:
    currency = bars[0].run.currency
    shares = [_shares(bar.run, per_kg=term is RUN["lcoh"]) for bar in bars]
    parts = sorted(dict.fromkeys(part for share in shares for part in share), key=lambda part: part[1])
    data = [_segments(part, shares, term, currency, colours) for part in parts]
    ends = [sum(max(value, 0) for value in share.values()) for share in shares]
    starts = [sum(min(value, 0) for value in share.values()) for share in shares]
    reached = [*starts, *ends, *(end for bar in bars for end in bar.spread or ())]
    has_revenue = any(is_revenue for _, is_revenue in parts)
    if has_revenue or any(bar.spread for bar in bars):
        data.append(_net_costs(bars, term))
    layout = _rows([_flagged(bar) for bar in bars], term, currency)
    layout["xaxis"]["range"] = [1.05 * min(reached), max(reached) + 0.14 * (max(reached) - min(reached) or 1)]
    layout["annotations"] += _totals(bars, ends, term)
    layout |= {"barmode": "relative", "showlegend": True, "legend": LEGEND}
    layout["uniformtext"] = {"mode": "hide", "minsize": 11}
    sentences = ["Hatched bars are revenue, and the diamond is the cost net of it."] * has_revenue
    title = "Cost per kg by component" if term is RUN["lcoh"] else "Annual cost by component"
    return Figure(title, data, layout, " ".join(sentences + remarks), 100 + ROW * len(bars))


def _shares(run: Result, per_kg: bool) -> dict[tuple[str, bool], float]:
    """The ledger by component, with revenue apart."""
    shares: dict[tuple[str, bool], float] = defaultdict(float)
    over = (run.figures.get("hydrogen") or 1.0) if per_kg else 1.0
    for entry in run.ledger:
        shares[entry.component, entry.group == "revenue"] += entry.amount / over
    return shares


def _segments(
    part: tuple[str, bool],
    shares: Sequence[Mapping[tuple[str, bool], float]],
    term: Term,
    currency: str,
    colours: Mapping[str, str],
) -> Json:
    component, is_revenue = part
    name = f"{component}, revenue" if is_revenue else component
    values = [share.get(part) for share in shares]
    largest = max(abs(value) for share in shares for value in share.values())  # sets the decimals of all
    marker: Json = {"color": colours.get(component, OTHER), "line": {"color": "white", "width": 1}}
    if is_revenue:
        marker["pattern"] = {"shape": "/", "size": 6, "solidity": 0.45}
    return {
        "type": "bar",
        "orientation": "h",
        "name": plain(formats.shortened(name, 30)),
        "x": values,
        "y": list(range(len(values))),
        "width": 0.5,
        "marker": marker,
        # Names inside the bars keep them apart in grey print.
        "text": [
            "" if is_revenue else plain(f"{formats.shortened(name, 20)} {text}")
            for text in formats.column([largest, *values], term)[1:]
        ],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        **hover(f"{name}: {formats.with_unit(value, term, currency)}" for value in values),
    }


def _net_costs(bars: Sequence[_Bar], term: Term) -> Json:
    def text(bar: _Bar) -> str:
        cost, *ends = (formats.with_unit(v, term, bar.run.currency) for v in (bar.cost, *(bar.spread or ())))
        return f"{cost}, from {ends[0]} to {ends[1]}" if ends else cost

    return {
        "mode": "markers",
        "x": [bar.cost for bar in bars],
        "y": [row + 0.34 for row in range(len(bars))],  # under the bar, clear of its text
        "marker": {"symbol": "diamond", "size": 9, "color": "white", "line": {"color": INK, "width": 1.5}},
        "error_x": {
            "array": [bar.spread and max(bar.spread) - bar.cost for bar in bars],
            "arrayminus": [bar.spread and bar.cost - min(bar.spread) for bar in bars],
            "color": INK,
            "thickness": 1.5,
            "width": 4,
        },
        "showlegend": False,
        **hover(map(text, bars)),
    }


def _totals(bars: Sequence[_Bar], ends: Sequence[float], term: Term) -> list[Json]:
    texts = formats.column([bar.cost for bar in bars], term)
    style = {"xanchor": "left", "xshift": 6, "showarrow": False, "font": {"size": 14}}
    return [
        {"x": end, "y": row, "text": f"<b>{text}</b>", **style}
        for row, (end, text) in enumerate(zip(ends, texts, strict=True))
    ]


def _strips(bars: Sequence[_Bar], term: Term) -> Figure:
    """Too many runs for a bar each: a tick each, in a row for their case."""
    several = len({bar.run.scenario for bar in bars}) > 1
    rows = defaultdict(list)
    for bar in bars:
        rows[f"{bar.run.scenario}: " * several + bar.run.case].append(bar)
    drawn, currency = dict(list(rows.items())[:MOST_BARS]), bars[0].run.currency
    data = [
        {
            "mode": "markers",
            "x": [bar.cost for bar in own],
            "y": [row] * len(own),
            "marker": {"symbol": "line-ns", "size": 16, "opacity": 0.4}
            | {"line": {"color": [ALARM if misses_demand(bar.run) else INK for bar in own], "width": 1.5}},
            **hover(f"{_flagged(bar)}: {formats.with_unit(bar.cost, term, currency)}" for bar in own),
        }
        for row, own in enumerate(drawn.values())
    ]
    layout = _rows([f"{name} ({len(own):,} runs)" for name, own in drawn.items()], term, currency)
    caption = "Each tick is a run." + f" {len(drawn)} of {len(rows):,} cases." * (len(rows) > len(drawn))
    caption += " Red ones miss demand." * any(misses_demand(bar.run) for bar in bars)
    return Figure("Cost at each point of the study", data, layout, caption, 70 + ROW * len(drawn))


def _rows(labels: Sequence[str], term: Term, currency: str) -> Json:
    """Each label stands above its row, where it has the whole width even of a narrow screen."""
    style = {"xref": "paper", "x": 0, "xanchor": "left", "yanchor": "bottom", "showarrow": False}
    return {
        "xaxis": axis(titled(term, currency), fixedrange=True),
        "yaxis": {"visible": False, "range": [len(labels) - 0.45, -0.75], "fixedrange": True},
        "annotations": [
            {"y": row - 0.25, "text": plain(formats.shortened(label, 100)), "bgcolor": "white", **style}
            for row, label in enumerate(labels)
        ],
        "margin": {"l": 8},
        "showlegend": False,
    }


def _flagged(bar: _Bar) -> str:
    flags = ["misses demand"] * misses_demand(bar.run) + ["not proven"] * (bar.run.status is Status.FEASIBLE)
    return f"{bar.name} ({', '.join(flags)})" if flags else bar.name
