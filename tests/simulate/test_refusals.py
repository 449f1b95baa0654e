import subprocess
import sys

import pytest
from flat_site import TRAILER, write
from ruled_site import DEMAND, PEM, run, variant

import h2supply
from h2supply.errors import InputError
from h2supply.simulate import check_runnable

SITE = {"grid": {"type": "grid"}, "pem": PEM, "site": DEMAND}
FURNACE = {"burner": {"type": "burner"}, "furnace": {"type": "demand", "bus": "heat", "rate": "1 MW"}}


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"pem": PEM | {"ramp": "10 %/h"}}, "pem: to keep to a ramp"),
        ({"truck": TRAILER | {"payload": "500 kg", "arrivals": {"hour": 1}}}, "truck: whole loads"),
        (
            {"boiler": {"type": "converter", "input": "electricity", "outputs": {"heat": 1}}},
            "boiler: no rule",
        ),
        ({"pond": {"type": "storage", "bus": "water"}}, "pond: the rules store only"),
        ({"other": {"type": "grid", "buses": {"electricity": "yard"}}}, "other: .* one bus for electricity"),
        ({"truck": TRAILER | {"buses": {"hydrogen": "yard"}}}, "truck: it is not connected"),
        ({"waste": {"type": "source", "bus": "hydrogen", "rate": "1 kg/h"}}, "waste: .* max_rate"),
        ({"pem": PEM | {"heat_recovery": "50 %"}, **FURNACE}, "pem: its heat"),
    ],
)
def test_what_the_rules_cannot_run_is_refused_with_the_reason(changes, reason):
    ruled = variant(4, SITE | changes)
    with pytest.raises(InputError, match=f"operation: rules cannot run {reason}"):
        check_runnable(ruled.plant, ruled.options)
    check_runnable(ruled.plant, ruled.options.model_copy(update={"operation": "optimal"}))


def test_check_gives_the_refusal_with_its_place(tmp_path):
    scenario = write(tmp_path, parts={"pem": {"ramp": "10 %/h"}}, operation="rules")
    with pytest.raises(InputError, match=r"site.yaml, line \d+: operation: rules cannot run pem"):
        h2supply.check(scenario)


def test_checking_does_not_load_numba(tmp_path):
    code = "import sys, h2supply; h2supply.check(sys.argv[1]); sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, write(tmp_path, operation="rules")]).returncode == 0


@pytest.mark.parametrize(
    ("keys", "note"),
    [
        ({"operation": "optimal", "swarm": {"seed": 1}}, "swarm has no effect under operation: optimal."),
        ({"solver": {"gap": "1 %"}}, "solver has no effect under operation: rules."),
        ({"swarm": {"seed": 1}}, "swarm has no effect, as no size is left to search."),
    ],
)
def test_settings_without_effect_get_a_note(keys, note):
    assert note in run(2, SITE, **keys).notes
