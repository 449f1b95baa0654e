"""Figures of a result by their dotted keys, as tables and charts need them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from h2supply.errors import suggestion
from h2supply.results import glossary
from h2supply.results.glossary import Term
from h2supply.results.result import Result

RUN = Term("Run", "", "")
STATUS = Term("Status", "", "As in results.json")
MESSAGE = Term("Message", "", "Why there are no figures")


@dataclass(frozen=True)
class Indicator:
    """`lcoh`, or `components.tank.size`."""

    key: str
    term: Term
    currency: str

    @classmethod
    def named(cls, key: str, runs: Sequence[Result]) -> "Indicator":
        """Its units are those of the runs."""
        component, name = _split(key)
        term = (glossary.COMPONENT if component else glossary.RUN)[name]
        if not component:
            return cls(key, term, runs[0].currency)
        own = next((run.components[component] for run in runs if component in run.components), {})
        flow = own.get("throughput_unit") or ""
        rate = "kW" if flow == "kWh/a" else flow.replace("/a", "/h")
        unit = {"size": own.get("unit") or "", "throughput": flow, "rate": rate}.get(term.unit, term.unit)
        return cls(key, Term(f"{term.label} of {component}", unit, term.meaning), runs[0].currency)

    def of(self, run: Result) -> float | None:
        component, name = _split(self.key)
        value = (run.components.get(component, {}) if component else run.figures).get(name)
        return None if value is None else float(value)

    def varies(self, runs: Iterable[Result]) -> bool:
        values = [value for run in runs if (value := self.of(run)) is not None]
        return bool(values) and max(values) - min(values) > 1e-6 * max(1.0, *map(abs, values))

    def text(self, value: float) -> str:
        if self.term.unit == "share":
            return per_cent(value)
        unit = self.term.unit.replace("¤", self.currency)
        return f"{value:,.{0 if abs(value) >= 1000 else 2}f} {unit}".strip()


def cost_of(runs: Sequence[Result]) -> Indicator:
    """What runs are compared by: the cost per kg, or per year if one of them uses no hydrogen."""
    has_hydrogen = all(run.lcoh is not None for run in runs if run.status.has_figures)
    return Indicator.named("lcoh" if has_hydrogen else "annual_cost", runs)


def sizes_of(runs: Sequence[Result]) -> list[Indicator]:
    names = (name for run in runs for name, own in run.components.items() if own.get("size") is not None)
    return [Indicator.named(f"components.{name}.size", runs) for name in dict.fromkeys(names)]


def indicator_fault(key: str, components: Iterable[str]) -> str | None:
    """What is wrong with an indicator's key, if anything."""
    component, name = _split(key)
    if component and component not in components:
        return f"there is no component {component}. {suggestion(component, components)}"
    known = glossary.COMPONENT if component else glossary.RUN
    return None if name in known else f"{name} is not a figure of the results. {suggestion(name, known)}"


def falls_short(run: Result) -> bool:
    return bool(run.figures.get("unmet_hours"))


def relative(value: float | None, reference: float | None) -> float | None:
    return None if value is None or not reference else (value - reference) / abs(reference)


def per_cent(share: float, sign: str = "") -> str:
    return f"{round(100 * share, 1) + 0.0:{sign}g} %"


def _split(key: str) -> tuple[str, str]:
    component, _, name = key.removeprefix("components.").rpartition(".")
    return component, name
