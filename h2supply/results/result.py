"""One run's result. All but its `detail` is plain data, and is what results.json holds."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from h2supply.plant import Status
from h2supply.timeline import Array, Timeline

if TYPE_CHECKING:
    import pandas as pd

Figure = float | int | bool | None
Row = Mapping[str, Any]


@dataclass(frozen=True)
class Entry:
    """One line of the ledger, in money per year. Revenue is negative."""

    component: str
    group: str  # electrolyser, compressor, storage, production, reformer, delivery, co2, revenue or other
    item: str  # an economics.Item
    amount: float


@dataclass(frozen=True)
class AnnualFlow:
    """What passes between a component and a bus in a year."""

    key: str
    component: str
    role: str
    bus: str
    carrier: str
    direction: str  # "in" to the component, or "out" of it
    amount: float
    unit: str


@dataclass(frozen=True)
class Check:
    """One test of the audit. `deviation` is the worst found, relative to the figures compared."""

    name: str
    passed: bool
    deviation: float
    where: str = ""


@dataclass(frozen=True)
class Column:
    """A value for each step. A level is that at the step's start."""

    key: str
    component: str
    role: str
    kind: str  # price, flow, load, level, unmet or rfnbo
    carrier: str
    unit: str
    values: Array


@dataclass(frozen=True)
class Detail:
    timeline: Timeline
    columns: tuple[Column, ...]


@dataclass(frozen=True, kw_only=True)
class Result:
    scenario: str
    case: str
    point: Mapping[str, Any] = field(default_factory=dict)
    description: str = ""
    currency: str
    operation: str = "optimal"
    solver: str | None
    status: Status
    message: str | None = None
    gap: float | None = None
    figures: Mapping[str, Figure] = field(default_factory=dict)  # see glossary.RUN
    components: Mapping[str, Row] = field(default_factory=dict)  # see glossary.COMPONENT
    ledger: tuple[Entry, ...] = ()
    flows: tuple[AnnualFlow, ...] = ()
    tables: Mapping[str, list[Row]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    audit: tuple[Check, ...] = ()
    inputs: Mapping[str, Any] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)
    versions: Mapping[str, str] = field(default_factory=dict)
    detail: Detail | None = field(default=None, compare=False, repr=False)

    @property
    def lcoh(self) -> float | None:
        return self.figures.get("lcoh")

    @property
    def label(self) -> str:
        """The case and the point, as tables and charts name the run."""
        values = (f"{key.removeprefix('components.')} = {short(v)}" for key, v in self.point.items())
        return ", ".join([self.case, *values])

    def as_json(self) -> dict[str, Any]:
        """The run as results.json holds it, with the figures among its own keys."""
        head = {name: getattr(self, name) for name in _HEAD}
        records = {name: [asdict(record) for record in getattr(self, name)] for name in _RECORDS}
        rest = {name: getattr(self, name) for name in _REST}
        return (
            head | dict(self.figures) | {"components": self.components, "notes": self.notes} | records | rest
        )

    @classmethod
    def from_json(cls, run: Mapping[str, Any]) -> "Result":
        known = {*_HEAD, *_RECORDS, *_REST, "components", "notes"}
        fields = {name: value for name, value in run.items() if name in known}
        fields |= {name: tuple(kind(**r) for r in run.get(name, ())) for name, kind in _RECORDS.items()}
        fields |= {"status": Status(run["status"]), "notes": tuple(run.get("notes", ()))}
        return cls(figures={name: value for name, value in run.items() if name not in known}, **fields)

    def by_step(self) -> "pd.DataFrame":
        """Every price, flow and level by step, on the site's clock. Headers end in the unit."""
        import pandas as pd

        if self.detail is None:
            raise ValueError(f"The run {self.label} holds no values by step.")
        columns = {f"{column.key} ({column.unit})": column.values for column in self.detail.columns}
        return pd.DataFrame(columns, index=self.detail.timeline.local.rename("time"))


_HEAD = (
    "scenario",
    "case",
    "point",
    "description",
    "currency",
    "operation",
    "solver",
    "status",
    "message",
    "gap",
)
_RECORDS: dict[str, type] = {"ledger": Entry, "flows": AnnualFlow, "audit": Check}
_REST = ("tables", "inputs", "defaults", "versions")


def short(value: Any) -> str:
    if isinstance(value, Mapping):
        return " ".join(short(inner) for inner in value.values())
    text = "none" if value is None else str(value)
    is_file = text.casefold().endswith((".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".json", ".epw"))
    return text.replace("\\", "/").rpartition("/")[2] if is_file else text
