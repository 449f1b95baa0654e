"""The building blocks of plotly figures, as plain dicts."""

import base64
from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape
from textwrap import wrap
from typing import Any, Literal

import numpy as np

from h2supply.timeline import Array

Json = dict[str, Any]

INK, MUTED, RULE, ALARM = "#1B2430", "#5B6673", "#E3E7EC", "#B3261E"
DASHES = ("solid", "6px,2px", "2px,2px", "8px,2px,2px,2px", "12px,4px")
LEGEND = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"}


@dataclass(frozen=True)
class Figure:
    """`title` and `caption` are HTML's to escape. Text in `data` and `layout` has been through `plain`."""

    title: str
    data: list[Json]
    layout: Json
    caption: str = ""
    height: int = 340  # px
    span: Literal["whole", "half", "third"] = "whole"  # of a wide screen
    time: Json = field(default_factory=dict)  # the x of the traces that have none

    @property
    def spec(self) -> Json:
        return {"data": self.data, "layout": self.layout} | ({"time": self.time} if self.time else {})


def plain(text: object) -> str:
    """Text that plotly reads neither as tags nor as a %{template}."""
    return escape(str(text), quote=False).replace("%{", "&#37;{")


def wrapped(text: object, width: int) -> str:
    return "<br>".join(map(plain, wrap(str(text), width, max_lines=3, placeholder="…")))


def axis(title: str, **settings: Any) -> Json:
    return {"title": {"text": plain(title)}, **settings}


def categories(labels: Iterable[object], width: int) -> Json:
    """Labels at 0, 1, 2 and so on. A category axis would merge equal names and read "5.2" as a number."""
    texts = [wrapped(label, width) for label in labels]
    every = len(texts) // 40 + 1
    return {
        "tickvals": list(range(0, len(texts), every)),
        "ticktext": texts[::every],
        "showgrid": False,
        "zeroline": False,
    }


def hover(texts: Iterable[str]) -> Json:
    return {"hovertext": list(map(plain, texts)), "hoverinfo": "text"}


def marker_line(along: str, at: float) -> Json:
    """A dashed line right across the chart, at a value of the axis `along`."""
    across = "y" if along == "x" else "x"
    ends = {f"{along}0": at, f"{along}1": at, f"{across}0": 0, f"{across}1": 1, f"{across}ref": "paper"}
    return {"type": "line", "line": {"color": INK, "width": 1, "dash": "dash"}, **ends}


def packed(values: Array, dtype: str = "f4") -> Json:
    """An array in plotly's binary form, which is a third the size of its digits and far quicker to write."""
    data = base64.b64encode(np.ascontiguousarray(values, dtype=f"<{dtype}").tobytes()).decode()
    return {"dtype": dtype, "bdata": data, "shape": ",".join(map(str, values.shape))}
