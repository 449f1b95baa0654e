from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st
from reports.page_samples import flow, plant, priced

from h2supply.reports.page.diagram import lay_out


def test_a_plant_reads_from_top_to_bottom_with_sizes_and_flows():
    diagram = lay_out(plant(), {})
    boxes, buses = {box.name: box for box in diagram.boxes}, {bus.name: bus.y for bus in diagram.buses}
    assert boxes["grid"].y < buses["electricity"] < boxes["pem"].y < buses["hydrogen"] < boxes["works"].y
    assert boxes["pem"].size == "electrolyser, 1.5 MW"
    assert "52.3 MWh/a of electricity to pem" in [arrow.title for arrow in diagram.arrows]
    assert ("7.94 t/a", "oxygen, vented") in [(arrow.amount, arrow.label) for arrow in diagram.arrows]


def test_a_vent_beside_a_buyer_is_not_drawn_as_an_input_of_its_maker():
    flows = (
        flow("pem", "oxygen", "out", 10.0),
        flow("pem", "oxygen", "in", 4.0, "vent"),
        flow("clinic", "oxygen", "in", 6.0),
        flow("spare", "oxygen", "out", 0.0),
    )
    diagram = lay_out(priced("a", 1.0, flows=flows, components={"pem": {}, "clinic": {}, "spare": {}}), {})
    assert "4 kg/a of oxygen to vented" in [arrow.title for arrow in diagram.arrows]
    assert diagram.idle == ["spare"]


@settings(derandomize=True, deadline=None)
@given(
    st.lists(
        st.tuples(st.sampled_from("abcdefgh"), st.sampled_from("uvwxyz"), st.sampled_from(["in", "out"])),
        min_size=1,
        max_size=30,
        unique=True,
    )
)
def test_in_any_topology_every_flow_meets_its_bus_and_nothing_overlaps(links):
    diagram = lay_out(priced("a", 1.0, flows=tuple(flow(*link) for link in links)), {})
    buses = {bus.name: bus for bus in diagram.buses}
    assert len(diagram.arrows) == len(links)
    for arrow in diagram.arrows:
        bus = buses[arrow.label]
        assert arrow.joint == bus.y and bus.start < arrow.x < bus.end <= diagram.width
    lines = [(a.x, a.x + 1, *sorted((a.start, a.end))) for a in diagram.arrows]
    boxes = [(box.x, box.x + box.width, box.y, box.y + box.height) for box in diagram.boxes]
    for one, other in combinations(lines + boxes, 2):
        assert one[1] <= other[0] or other[1] <= one[0] or one[3] <= other[2] or other[3] <= one[2]
    assert not any(top <= bus.y <= bottom for *_, top, bottom in boxes for bus in buses.values())
