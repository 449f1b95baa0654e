"""The PEM stack against Lardaioli (2023) and against its equations worked by hand."""

import numpy as np
import pytest
from pytest import approx

from h2supply.physics.stack import Stack


def test_each_overpotential_at_the_design_point():
    row = Stack().table(1.28).iloc[0]
    # By hand at 60 °C and 21 bar; a Nernst term for the cathode alone would give 1.2409 V.
    assert row.iloc[:5].tolist() == approx([1.2626, 0.1919, 0.1467, 0.2335, 0.0145], abs=1e-4)
    assert row["cell_voltage"] == approx(1.8492, abs=1e-4)


@pytest.mark.parametrize(
    ("cells", "pressure", "published"), [(113, 21, 96.7), (300, 30, 258), (250, 30, 215)]
)
def test_rated_power_is_that_of_the_stack_alone(cells, pressure, published):
    stack = Stack(cells=cells, cathode_pressure=pressure, anode_pressure=pressure)
    assert stack.table(1.5)["stack_power"].item() == approx(published, rel=0.005)


def test_the_point_that_feeds_the_reformer_is_that_of_table_7_11():
    table = Stack().table(np.linspace(0.5, 1.5, 201))

    def at_output(values):
        return np.interp(39.22 / 24, table["hydrogen"], values)

    assert at_output(table.index) == approx(1.28, abs=0.01)
    assert at_output(table["cell_voltage"]) == approx(1.84, abs=0.015)
    assert at_output(table["power"]) == approx(89, rel=0.01)
    assert at_output(table["system_efficiency_lhv"]) == approx(0.612, abs=0.005)


@pytest.mark.parametrize(("cells", "area", "published"), [(226, 150, 12.249), (678, 50, 12.218)])
def test_faraday_efficiency_falls_with_the_cells_as_in_table_7_10(cells, area, published):
    output = Stack(cells=cells, cell_area=area).table(1.283)["hydrogen"].item()
    assert 12.257 * output / Stack().table(1.283)["hydrogen"].item() == approx(published, abs=1e-3)


def test_faraday_efficiency_by_cell_ignores_the_number_of_cells():
    for cells in (1, 500):
        row = Stack(cells=cells, faraday_by_cell=True).table(1.35)
        assert row["faraday_efficiency"].item() == approx(1 - 0.073111 / 1.35)


def test_heat_lowers_the_voltage_and_pressure_raises_it():
    stacks = Stack(temperature=353.15), Stack(), Stack(cathode_pressure=30)
    hot, normal, pressed = (stack.table([0.3, 1.0, 1.9])["cell_voltage"] for stack in stacks)
    assert (hot < normal).all() and (normal < pressed).all()


@pytest.mark.parametrize("density", [0, 2.01, np.nan])
def test_a_current_density_outside_the_curve_is_refused(density):
    with pytest.raises(ValueError, match="between 0 and"):
        Stack().table(density)
