"""Lays a plant out like a single-line diagram: buses run across, and components hang between them.

Buses lie in tiers, in the order in which flows pass through them, and boxes in the rows between the tiers.
Every arrow is vertical and has a slot of its own, so no topology makes one run through a box or a label.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from textwrap import wrap
from typing import NamedTuple

from h2supply.plant import Role
from h2supply.reports.page.formats import quantity, shortened
from h2supply.reports.palette import OTHER
from h2supply.results.result import AnnualFlow, Result, Row

MARGIN, SLOT, BOX, REACH, LANE = 120, 94, 48, 50, 26  # px
INSET, ASIDE = 16, 12  # px into a slot; and further, where arrows from above and below could overlap
NO_FLOW = 1e-6
_FIRST = (Role.ELECTROLYSIS, Role.REFORMING, Role.COMPRESSION)


class Link(NamedTuple):
    bus: str
    carrier: str
    is_input: bool
    amount: str
    is_loose: bool = False  # vented or free: it ends in the air


class Box(NamedTuple):
    name: str
    label: str
    size: str
    colour: str
    x: int
    y: int
    width: int
    height: int = BOX


class Arrow(NamedTuple):
    x: int
    start: int
    end: int
    colour: str
    amount: str
    label: str
    label_y: int
    title: str
    joint: int | None  # where it meets its bus


class Line(NamedTuple):
    name: str
    label: list[str]  # its lines
    start: int
    end: int
    y: int


class Diagram(NamedTuple):
    width: int
    height: int
    boxes: list[Box]
    arrows: list[Arrow]
    buses: list[Line]
    idle: list[str]  # the components that nothing flows through


@dataclass
class _Node:
    name: str
    size: str = ""
    colour: str = OTHER
    role: str = ""
    links: list[Link] = field(default_factory=list)
    row: int = 0  # just above the tier of this number
    slot: int = 0

    def buses(self, is_input: bool) -> list[str]:
        return [link.bus for link in self.links if link.is_input == is_input and not link.is_loose]

    def sides(self, tiers: Mapping[str, int]) -> tuple[list[Link], list[Link]]:
        """The links on its top and on its bottom."""
        above = [k for k in self.links if (k.is_input if k.is_loose else tiers[k.bus] < self.row)]
        return above, [link for link in self.links if link not in above]

    def width(self, tiers: Mapping[str, int]) -> int:
        return max(2, *map(len, self.sides(tiers)))


def lay_out(run: Result, colours: Mapping[str, str]) -> Diagram | None:
    nodes = _nodes(run, colours)
    if not nodes:
        return None
    tiers = _tiers(nodes)
    for node in nodes:
        node.row = _row(node, tiers)
    _give_slots(nodes, tiers)
    tops, lanes, height = _heights(nodes, tiers)
    boxes = [_box(node, tiers, tops[node.row]) for node in nodes]
    arrows = [(bus, arrow) for node in nodes for bus, arrow in _arrows(node, tiers, tops[node.row], lanes)]
    ends = {bus: max(arrow.x for own, arrow in arrows if own == bus and arrow.joint) + 64 for bus in lanes}
    buses = [
        Line(bus, wrap(bus, 15, max_lines=2, placeholder="…"), MARGIN - 6, ends[bus], y)
        for bus, y in lanes.items()
    ]
    idle = [name for name in run.components if all(node.name != name for node in nodes)]
    width = max(box.x + box.width for box in boxes) + 30
    return Diagram(width, height, boxes, [arrow for _, arrow in arrows], buses, idle)


def _nodes(run: Result, colours: Mapping[str, str]) -> list[_Node]:
    nodes: dict[object, _Node] = {}
    for owner, link in _links([flow for flow in run.flows if flow.amount > NO_FLOW]):
        if owner is None:
            node = _Node("vented" if link.is_input else "free supply")
        else:
            row = run.components.get(owner, {})
            node = _Node(owner, _size(owner, row), colours.get(owner, OTHER), row.get("role", ""))
        nodes.setdefault(owner or link, node).links.append(link)
    return list(nodes.values())


def _links(flows: list[AnnualFlow]) -> Iterator[tuple[str | None, Link]]:
    """With their component; None for a vent or free supply. One that has no other user needs no bus."""
    users = defaultdict(set)
    for flow in flows:
        users[flow.bus].add(flow.component)
    loose = {flow.bus for flow in flows if flow.role == Role.VENT and len(users[flow.bus]) == 1}
    alike: dict[tuple[str | None, str, bool], list[AnnualFlow]] = defaultdict(list)
    for flow in flows:
        if flow.role != Role.VENT or flow.bus not in loose:
            alike[
                None if flow.role == Role.VENT else flow.component, flow.bus, flow.direction == "in"
            ].append(flow)
    for (owner, bus, is_input), own in alike.items():
        amount = quantity(sum(flow.amount for flow in own), own[0].unit)
        yield owner, Link(bus, own[0].carrier, is_input, amount, bus in loose)


def _size(name: str, component: Row) -> str:
    kind = component.get("type", "").replace("_", " ")
    size = "" if component.get("size") is None else quantity(component["size"], component["unit"])
    return ", ".join(filter(None, [kind * (kind != name.casefold()), size]))


def _tiers(nodes: list[_Node]) -> dict[str, int]:
    """Each bus below those that feed it. Of a loop, the part that makes hydrogen points down."""
    below: dict[str, set[str]] = {k.bus: set() for node in nodes for k in node.links if not k.is_loose}
    for node in sorted(nodes, key=lambda node: node.role not in _FIRST):
        for upper, lower in ((a, b) for a in node.buses(True) for b in node.buses(False)):
            if upper != lower and upper not in below[lower]:
                for bus, under in below.items():
                    if bus == upper or upper in under:
                        under |= {lower, *below[lower]}
    tiers = dict.fromkeys(below, 0)
    for bus in sorted(below, key=lambda bus: -len(below[bus])):
        for lower in below[bus]:
            tiers[lower] = max(tiers[lower], tiers[bus] + 1)
    for bus in below:
        if below[bus] and not tiers[bus]:  # a supply sinks to just above its first use
            tiers[bus] = min(tiers[lower] for lower in below[bus]) - 1
    return tiers


def _row(node: _Node, tiers: Mapping[str, int]) -> int:
    inputs, outputs = ([tiers[bus] for bus in node.buses(is_input)] for is_input in (True, False))
    if inputs and not (outputs and node.role in (Role.GRID, Role.RENEWABLE)):
        return max(inputs) + 1
    return min(outputs, default=0)


def _give_slots(nodes: list[_Node], tiers: Mapping[str, int]) -> None:
    taken: set[tuple[int, int]] = set()
    for node in sorted(nodes, key=lambda node: node.role not in _FIRST):
        cells = set(_cells(node, tiers))
        node.slot = next(n for n in count() if not any((row, slot + n) in taken for row, slot in cells))
        taken |= {(row, slot + node.slot) for row, slot in cells}


def _cells(node: _Node, tiers: Mapping[str, int]) -> Iterator[tuple[int, int]]:
    """The rows and slots that a node's box and arrows need, counted from its first slot."""
    yield from ((node.row, slot) for slot in range(node.width(tiers)))
    for side in node.sides(tiers):
        for slot, link in enumerate(side):
            if not link.is_loose:
                tier = tiers[link.bus]
                yield from ((row, slot) for row in range(min(tier + 1, node.row), max(tier, node.row) + 1))


def _heights(nodes: list[_Node], tiers: Mapping[str, int]) -> tuple[dict[int, int], dict[str, int], int]:
    """The top of each row's boxes, the height of each bus, and that of the whole."""
    tops: dict[int, int] = {}
    lanes: dict[str, int] = {}
    y = 8
    for row in range(max(tiers.values(), default=0) + 2):
        if sides := [node.sides(tiers) for node in nodes if node.row == row]:
            tops[row] = y + (REACH if any(above for above, _ in sides) else LANE * (row > 0))
            y = tops[row] + BOX + (REACH if any(below for _, below in sides) else LANE)
        else:
            y += LANE
        buses = [bus for bus, tier in tiers.items() if tier == row]
        lanes |= {bus: y + LANE * place for place, bus in enumerate(buses)}
        y += LANE * max(len(buses) - 1, 0)
    return tops, lanes, y - LANE // 2


def _box(node: _Node, tiers: Mapping[str, int], top: int) -> Box:
    slots = node.width(tiers)
    label, x = shortened(node.name, 10 * slots), MARGIN + SLOT * node.slot
    return Box(node.name, label, node.size, node.colour, x, top, SLOT * slots - 14)


def _arrows(
    node: _Node, tiers: Mapping[str, int], top: int, lanes: Mapping[str, int]
) -> Iterator[tuple[str, Arrow]]:
    above, below = node.sides(tiers)
    for links, edge, away in ((above, top, -1), (below, top + BOX, +1)):
        for slot, link in enumerate(links):
            joint = None if link.is_loose else lanes[link.bus]
            far = edge + away * REACH // 2 if joint is None else joint - away * 4
            start, end = (far, edge) if link.is_input else (edge, far)
            label = shortened(link.carrier, 13) + (", free" if link.is_input else ", vented") * link.is_loose
            title = f"{link.amount} of {link.bus} {'to' if link.is_input else 'from'} {node.name}"
            shares_tier = away > 0 and list(tiers.values()).count(tiers.get(link.bus, -1)) > 1
            x, label_y = (
                MARGIN + SLOT * (node.slot + slot) + INSET + ASIDE * shares_tier,
                edge + away * 23 - 2,
            )
            yield link.bus, Arrow(x, start, end, node.colour, link.amount, label, label_y, title, joint)
