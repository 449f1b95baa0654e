"""Whole runs of plants with a reformer, on horizons short enough to work out by hand."""

from pathlib import Path

import pytest
from pytest import approx

from h2supply.pipeline import run_variant
from h2supply.scenario.document import Document
from h2supply.scenario.files import read_document
from h2supply.scenario.scenario import Scenario

CONFIGS = Path(__file__).parents[2] / "configs"
FREE = {"capex": 0, "costs": {"labour": 0, "resin": 0, "membranes": 0, "catalyst": 0}}
SITE = {
    "grid": {"type": "grid", "price": "100 EUR/MWh"},
    "biogas": {"type": "source", "bus": "biogas", "price": "50 EUR/MWh"},
    "reformer": {"type": "reformer", "size": "1 kg/h", "oxidant": "oxygen", **FREE},
    "pem": {"type": "electrolyser", "size": "100 kW", "efficiency": "50 kWh/kg"},
    "offtake": {"type": "offtake"},
}


def run(**changes):
    components = {name: keys for name, keys in (SITE | changes).items() if keys}
    data = {"time": {"start": "2023-01-01", "steps": 2}, "components": components}
    result = run_variant(Scenario(Document(data, Path("site.yaml"))).variant("base"))
    assert result.status.has_figures, result.message
    return result


def per_kg(result, *figures):
    design = result.components["reformer"]["design"]
    return [design[figure] / design["reactor_size"] for figure in figures]


def test_each_producer_bears_its_own_inputs():
    result = run()
    biogas, power, oxygen = per_kg(result, "biogas_power", "electric_power", "oxygen_demand")
    electrolysed, reformed = oxygen / 7.936, 0.05 * biogas + 0.1 * power
    assert result.components["reformer"]["own_lcoh"] == approx(reformed)
    assert result.components["pem"]["own_lcoh"] == approx(5.0)
    assert result.lcoh == approx((reformed + 5 * electrolysed) / (1 + electrolysed), rel=1e-4)
    # Electricity counts at 1 / 45 %; at its face value the efficiency would be about 72 %.
    assert result.figures["primary_energy_efficiency"] == approx(
        (1 + electrolysed) * 33.33 / (biogas + (power + 50 * electrolysed) / 0.45), rel=1e-4
    )


def test_own_lcoh_takes_the_price_of_the_hours_in_which_a_producer_runs():
    result = run(
        grid={"type": "grid", "price": {"values": [20, 100], "unit": "EUR/MWh"}},
        reformer=SITE["reformer"] | {"oxidant": "air"},
        offtake=None,
        demand={"type": "demand", "rate": {"values": [3, 1], "unit": "kg/h"}},
    )
    # The electrolyser runs in the cheap hour alone. At the mean price paid it would cost 1.2 EUR/kg.
    assert result.components["pem"]["own_lcoh"] == approx(1.0)


def test_co2_is_compressed_and_stored_only_as_far_as_it_is_sold():
    pipe = {"type": "sink", "bus": "co2", "price": "100 EUR/t", "emissions": "-1 kg/kg", "max_rate": "5 kg/h"}
    compressor = {"type": "co2_compressor", "serves": "pipe", "capex": "100 EUR/kW", "charge_factor": "10 %"}
    glasshouse = {"type": "sink", "bus": "co2", "price": "10 EUR/t"}
    result = run(
        pipe=pipe, compressor=compressor, glasshouse=glasshouse, reformer=SITE["reformer"] | {"min_load": 1}
    )
    (co2,), hydrogen = per_kg(result, "co2_flow"), result.figures["hydrogen"]
    compressor, pipe = result.components["compressor"], result.components["pipe"]
    assert compressor["size"] == approx(5 * compressor["design"]["specific_energy"], rel=1e-4)
    assert result.figures["emissions"] == approx(-5 * 8760, rel=1e-4)
    assert pipe["lcoh_without_its_revenue"] == approx(result.lcoh + 0.5 * 8760 / hydrogen, rel=1e-4)
    assert pipe["lcoh_with_only_its_revenue"] == approx(
        result.lcoh + 0.01 * (co2 - 5) * 8760 / hydrogen, rel=1e-4
    )


def test_autonomy_counts_only_what_can_be_drawn():
    tank = {"type": "oxygen_tank", "size": "90 kg", "pressure": "30 bar", "min_pressure": "20 bar"}
    result = run(tank=tank, battery={"type": "battery", "size": "100 kWh", "min_level": "10 %"})
    power, oxygen = per_kg(result, "electric_power", "oxygen_demand")
    assert result.figures["oxygen_autonomy"] == approx(30 / oxygen)
    assert result.figures["reformer_battery_autonomy"] == approx(90 / (power + 50 * oxygen / 7.936))


@pytest.mark.parametrize(("demand", "size"), [(0.5, 0.0), (20, 20)])
def test_a_reformer_beats_delivery_only_where_its_fixed_costs_are_spread_thinly(demand, size):
    result = run(
        reformer={"type": "reformer"},
        pem=SITE["pem"] | {"size": None, "capex": "1000 EUR/kW"},
        offtake=None,
        demand={"type": "demand", "rate": f"{demand} kg/h"},
        truck={"type": "delivery", "price": "5 EUR/kg"},
    )
    assert result.components["reformer"]["size"] == approx(size, abs=1e-3)
    assert result.figures["delivered_share"] == approx(1 - size / demand, abs=1e-3)


@pytest.mark.parametrize(
    ("case", "published", "tolerance"),
    [("air", 4.96, 0.05), ("oxygen", 4.64, 0.05), ("pem ambient", 5.17, 0.1), ("pv pipeline", 4.86, 0.1)],
)
def test_the_shipped_cases_are_near_the_thesis(case, published, tolerance):
    variant = Scenario(read_document(CONFIGS / "lardaioli2023.yaml")).variant(case)
    assert run_variant(variant).lcoh == approx(published, abs=tolerance)


def test_the_shipped_studies_are_of_the_same_plant():
    cases, studies = (read_document(CONFIGS / f"lardaioli2023{end}.yaml").data for end in ("", "_studies"))
    assert all(cases[name] == studies[name] for name in ("time", "finance", "operation", "components"))
