"""Putting the values of single cells together into nested data."""

from dataclasses import dataclass, field
from typing import Any

from h2supply.errors import Fault, KeyPath
from h2supply.scenario.document import MAX_DEPTH
from h2supply.scenario.workbook.notation import Steps
from h2supply.scenario.workbook.sheets import Cell
from h2supply.technologies.site import label


@dataclass
class _Node:
    cell: Cell  # the first that speaks of it
    value: Any = field(default_factory=dict)  # an empty mapping may still get children
    is_given: bool = False
    children: dict[str | int, "_Node"] = field(default_factory=dict)


@dataclass
class Tree:
    faults: list[Fault] = field(default_factory=list)
    places: dict[KeyPath, str] = field(default_factory=dict)
    remarks: dict[KeyPath, str] = field(default_factory=dict)
    _top: dict[str | int, _Node] = field(default_factory=dict)
    _remarks: dict[Steps, str] = field(default_factory=dict)

    def put(self, steps: Steps, value: Any, cell: Cell) -> None:
        if len(steps) > MAX_DEPTH:
            self.faults.append(cell.fault(f"The key has more than {MAX_DEPTH} parts; check its dots."))
            return
        level = self._top
        for depth, step in enumerate(steps, 1):
            node = level.setdefault(step, _Node(cell))
            is_last = depth == len(steps)
            if (node.is_given or (node.children and value != {})) if is_last else node.value != {}:
                name = label(tuple(map(str, steps[:depth])))
                other = node.cell.place.removeprefix(f"{cell.sheet}, ")
                self.faults.append(cell.fault(f"{name} is given twice, here and in {other}; keep one."))
                return
            level = node.children
        node.value, node.is_given, node.cell = value, True, cell

    def remark(self, steps: Steps, text: str) -> None:
        if text:
            self._remarks[steps] = f"{self._remarks.get(steps, '')}\n{text}".strip()

    def data(self) -> dict[str, Any]:
        """All that was put. It also fills `places` and `remarks`."""
        remarks, self._remarks = self._remarks, {}
        for steps, text in remarks.items():
            kept = self._existing(steps)
            rest = ".".join(map(str, steps[len(kept) :]))
            self.remark(kept or tuple(self._top)[:1], f"{rest}: {text}" if rest else text)
        return {str(step): self._value(node, (step,), (str(step),)) for step, node in self._top.items()}

    def _existing(self, steps: Steps) -> Steps:
        level = self._top
        for depth, step in enumerate(steps):
            if step not in level:
                return steps[:depth]
            level = level[step].children
        return steps

    def _value(self, node: _Node, steps: Steps, path: KeyPath) -> Any:
        self.places[path] = node.cell.place
        if steps in self._remarks:
            self.remarks[path] = self._remarks[steps]
        children = node.children
        if not children:
            return node.value
        if all(isinstance(step, int) for step in children):  # gaps that deleted rows left are closed
            positions = enumerate(sorted(children))
            return [self._value(children[step], (*steps, step), (*path, str(n))) for n, step in positions]
        return {str(s): self._value(child, (*steps, s), (*path, str(s))) for s, child in children.items()}
