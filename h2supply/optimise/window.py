"""A plant cut down to some of its steps."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from h2supply.plant import Matching, Part, Plant, Port, Rule
from h2supply.timeline import Indices, Series, Timeline

T = TypeVar("T", bound=Part | Port)


def window(plant: Plant, steps: Indices, stride: int = 1) -> Plant:
    """Each step kept stands for `stride` of them. Limits on sums of steps shrink pro rata."""
    old = plant.timeline
    timeline = Timeline(old.edges[int(steps[0])], len(steps), old.step * stride, old.timezone)
    return replace(
        plant,
        timeline=timeline,
        parts=tuple(_cut_fields(part, steps) for part in plant.parts),
        rules=tuple(rule for rule in (cut_rule(r, steps, old.steps) for r in plant.rules) if rule),
        matching=plant.matching and _cut_matching(plant.matching, steps),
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


def cut_rule(rule: Rule, steps: Indices, horizon: int, pro_rata: bool = True) -> Rule | None:
    """None if it has no say in these steps."""
    old = np.arange(horizon) if rule.groups is None else rule.groups
    inside = old[steps] >= 0
    kept, numbers, counts = np.unique(old[steps][inside], return_inverse=True, return_counts=True)
    if not len(kept):
        return None
    groups = np.full(len(steps), -1)
    groups[inside] = numbers
    share = counts / np.bincount(old[old >= 0])[kept] if pro_rata else np.ones(len(kept))

    def shrunk(value: Series) -> Series:
        return _cut(value, kept) * share

    sizes = {name: shrunk(factor) for name, factor in rule.sizes.items()}
    return replace(rule, terms=_cut(rule.terms, steps), bound=shrunk(rule.bound), sizes=sizes, groups=groups)


def _cut_matching(matching: Matching, steps: Indices) -> Matching:
    kept, periods = np.unique(matching.periods[steps], return_inverse=True)
    masks: dict[str, Any] = {"cheap": matching.cheap[steps], "zone": matching.zone[steps]}
    return replace(matching, periods=periods, grid_emissions=matching.grid_emissions[kept], **masks)
