"""The fuel cell of docs/architecture.md needs no more than that page says."""

import json
import subprocess
import sys

import openpyxl
from manual import ROOT, blocks
from pytest import approx

SITE = """
format: 1
time: {start: 2023-01-02, steps: 2}
finance: {discount_rate: 0 %, lifetime: 10 a}
components:
  truck: {type: delivery, price: 5 EUR/kg}
  cell: {type: fuel_cell, efficiency: 50 %, capex: 876 EUR/kW}
  load: {type: demand, bus: electricity, rate: 333.3 kW}
"""
# In a process of its own, so that no other test sees the new type.
PROGRAM = """
from pathlib import Path
from fuel_cell import FuelCell
from h2supply.technologies.catalogue import TECHNOLOGIES

TECHNOLOGIES.append(FuelCell)

import h2supply
from h2supply.scenario.files import read_document, write_document
from h2supply.scenario.reference import reference_text

Path("reference.md").write_text(reference_text(), encoding="utf-8")
write_document(read_document(Path("site.yaml")), Path("site.xlsx"))
h2supply.run("site.xlsx", out=".")
"""
DESCRIPTION = "Electricity over the hydrogen's lower heating value"


def test_one_file_and_one_line_reach_the_results_the_reference_and_the_workbook(tmp_path):
    (source,) = blocks(ROOT / "docs" / "architecture.md", "python")
    for name, text in {"fuel_cell.py": source, "site.yaml": SITE, "program.py": PROGRAM}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    subprocess.run([sys.executable, "program.py"], cwd=tmp_path, check=True)

    # 333.3 kW at 50 % take 20 kg/h, and cost 3.333 EUR/h of capex. Without the efficiency it is 5.33.
    (run,) = json.loads((tmp_path / "results.json").read_bytes())["runs"]
    assert run["components"]["cell"]["size"] == approx(333.3)
    assert run["lcoh"] == approx(5 + 3.333 / 20)

    reference = (tmp_path / "reference.md").read_text(encoding="utf-8")
    assert DESCRIPTION in reference.partition("### fuel_cell")[2]
    book = openpyxl.load_workbook(tmp_path / "site.xlsx")
    for sheet in ("Components", "All keys"):
        assert any(DESCRIPTION in str(cell) for row in book[sheet].values for cell in row)
