"""Results put together by hand, so that the page's tests need no solver."""

from dataclasses import replace

import numpy as np
import pandas as pd

from h2supply.plant import Status
from h2supply.results.glossary import RUN, Term
from h2supply.results.result import AnnualFlow, Check, Column, Detail, Entry, Result
from h2supply.results.study import Chart, Study, Trace
from h2supply.timeline import Timeline

TWO_DAYS = Timeline(pd.Timestamp("2024-01-01", tz="UTC"), 48)
KINDS = ("line", "scatter", "bars", "stacked", "tornado", "map")


def priced(case, lcoh, *, figures=None, **fields):
    """A run of 1000 kg a year that has only its cost."""
    own = {"lcoh": lcoh, "annual_cost": 1000 * (lcoh or 9.0), "hydrogen": 0.0 if lcoh is None else 1000.0}
    usual = {"scenario": "site", "currency": "EUR", "solver": "cbc", "status": Status.OPTIMAL, "gap": 0.0}
    return Result(case=case, figures=own | (figures or {}), **usual | fields)


def unsolved(case, message="Hydrogen is short.", **fields):
    return replace(priced(case, 0.0, status=Status.INFEASIBLE, message=message, **fields), figures={})


def flow(component, bus, direction, amount=1000.0, role="other"):
    unit = "kWh/a" if bus == "electricity" else "kg/a"
    return AnnualFlow(f"{component}.{bus}", component, role, bus, bus, direction, amount, unit)


def plant(case="make", timeline=TWO_DAYS, names=("grid", "pem", "tank", "works"), **fields):
    """5 EUR/kg: 4 for power, 1.5 for the electrolyser and 0.5 for the tank, less 1 from sales."""
    grid, pem, tank, works = names
    wave = np.sin(np.arange(timeline.steps) * timeline.step * np.pi / 12)
    columns = (
        Column(f"{grid}.price", grid, "grid", "price", "electricity", "EUR/MWh", 80 - 30 * wave),
        Column(f"{pem}.load", pem, "electrolysis", "load", "", "%", 100.0 * (wave > 0)),
        Column(f"{tank}.level", tank, "storage", "level", "hydrogen", "kg", 20 + 20 * wave),
    )
    usual = {
        "components": {
            grid: {"type": "grid", "role": "grid", "size": None, "annual_cost": 3000.0},
            pem: {"type": "electrolyser", "role": "electrolysis", "size": 1500.0, "unit": "kW"},
            tank: {"type": "tank", "role": "storage", "size": 40.0, "unit": "kg"},
            works: {"type": "demand", "role": "demand", "size": None},
        },
        "ledger": (
            Entry(grid, "production", "purchase", 4000.0),
            Entry(grid, "revenue", "power sales", -1000.0),
            Entry(pem, "electrolyser", "capital", 1500.0),
            Entry(tank, "storage", "capital", 500.0),
        ),
        "flows": (
            flow(grid, "electricity", "out", 52_300.0, "grid"),
            flow(pem, "electricity", "in", 52_300.0),
            flow(pem, "hydrogen", "out"),
            flow(pem, "oxygen", "out", 7936.0),
            flow(pem, "oxygen", "in", 7936.0, "vent"),
            flow(tank, "hydrogen", "in", 500.0),
            flow(tank, "hydrogen", "out", 500.0),
            flow(works, "hydrogen", "in"),
        ),
        "audit": (Check("Every bus is in balance in every step", True, 1e-12),),
        "detail": Detail(timeline, columns),
    }
    return priced(case, 5.0, **usual | fields)


def study(words=("first", "second"), **fields):
    """A chart of each kind, named throughout by `words`."""
    traces = tuple(
        Trace(
            word, list(words), [None if place == rank else 4.0 + place + rank for place in range(len(words))]
        )
        for rank, word in enumerate(words)
    )
    term = Term(words[0], words[-1], words[0])
    usual = {
        "kind": "sweep",
        "title": words[0],
        "finding": words[-1],
        "columns": {"name": term, "lcoh": RUN["lcoh"]},
        "rows": [{"name": word, "lcoh": 5.0} for word in words],
        "charts": tuple(Chart(kind, words[0], term, RUN["lcoh"], traces, 5.0, term) for kind in KINDS),
        "notes": tuple(words),
    }
    return Study(**usual | fields)
