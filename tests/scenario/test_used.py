"""The inputs and defaults that a run reports as used."""

from support import PEM, scenario_data, variant_of


def test_a_key_is_either_written_or_a_default():
    data = scenario_data(tank={"type": "tank", "min_level": "10 %", "max_level": None})
    variant = variant_of(data)
    assert variant.inputs["components.tank.min_level"] == "10 %"
    assert variant.defaults["components.tank.max_level"] == "100 %"
    assert variant.defaults["time.timezone"] == "UTC"
    assert not variant.inputs.keys() & variant.defaults.keys()


def test_a_group_of_keys_has_defaults_only_where_it_is_used():
    plain = variant_of(scenario_data()).defaults
    assert plain["solver.name"] == "cbc"
    assert not [key for key in plain if key.startswith(("rolling", "swarm", "cash_flow", "limits", "study"))]
    assert "components.pem.ageing.per" not in plain

    ruled = variant_of(scenario_data(top={"operation": "rules"}, pem=PEM | {"ageing": {"rise": "0.1 %"}}))
    assert ruled.defaults["components.pem.ageing.per"] == "1000 h"
    assert "swarm.seed" in ruled.defaults and "solver.name" not in ruled.defaults
