"""A plant cut down to some of its steps."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from h2supply.plant import Part, Plant, Port, Rule
from h2supply.timeline import Indices, Timeline

T = TypeVar("T", bound=Part | Port)


def window(plant: Plant, steps: Indices) -> Plant:
    """Without its rules and matching, which may span more than these steps."""
    old = plant.timeline
    return replace(
        plant,
        timeline=Timeline(old.edges[int(steps[0])], len(steps), old.step, old.timezone),
        parts=tuple(_cut_fields(part, steps) for part in plant.parts),
        rules=(),
        matching=None,
        co2_price=_cut(plant.co2_price, steps),
    )


def _cut(value: Any, steps: Indices) -> Any:
    if isinstance(value, np.ndarray):
        return value[steps] if value.ndim else value
    if isinstance(value, Mapping):
        return {name: _cut(inner, steps) for name, inner in value.items()}
    if isinstance(value, tuple) and value and isinstance(value[0], Port):
        return tuple(_cut_fields(port, steps) for port in value)
    return value


def _cut_fields(item: T, steps: Indices) -> T:
    return replace(item, **{field.name: _cut(getattr(item, field.name), steps) for field in fields(item)})


def cut_rule(rule: Rule, steps: Indices, horizon: int) -> Rule | None:
    """Each group that these steps touch keeps its whole bound. None if they touch none."""
    old = np.arange(horizon) if rule.groups is None else rule.groups
    inside = old[steps] >= 0
    kept, numbers = np.unique(old[steps][inside], return_inverse=True)
    if not len(kept):
        return None
    groups = np.full(len(steps), -1)
    groups[inside] = numbers
    terms, bound, sizes = _cut(rule.terms, steps), _cut(rule.bound, kept), _cut(rule.sizes, kept)
    return replace(rule, terms=terms, bound=bound, sizes=sizes, groups=groups)
