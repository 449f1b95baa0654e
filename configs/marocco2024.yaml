# P. Marocco, M. Gandiglio and M. Santarelli, Optimal design of PV-based grid-connected hydrogen
# production systems, Journal of Cleaner Production 434 (2024), on a synthetic Italian PV year.
# For a real one: --set 'components.pv.profile={file: my_pv.csv}'
format: 1
name: Marocco 2024
description: PV, battery, tank and grid for a flat demand. The PV year is synthetic.
time: {year: 2023}
finance: {discount_rate: 4 %, lifetime: 20 a}
components:
  grid: {type: grid, price: 50 EUR/MWh, sale_price: 40 %, emissions: 234 g/kWh}
  pv:
    type: pv
    profile: {file: ../inputs/synthetic_italy.csv, column: pv}
    capex: 650 EUR/kW
    opex: 2 %
  electrolyser:
    type: electrolyser
    # The paper gives the first and the last point; the two between are assumed.
    efficiency: {20 %: 68 %, 45 %: 66.5 %, 70 %: 64 %, 100 %: 61 %}
    min_load: 5 %
    capex: 1188 EUR/kW
    opex: 3 %
    replacement: {every: 10 a, cost: 30 %}
  tank: {type: tank, capex: 500 EUR/kg, opex: 2 %}
  battery:
    type: battery
    capex: 306 EUR/kWh
    opex: 2 %
    replacement: {every: 10 a, cost: 50 %}
    charge_efficiency: 95 %
    discharge_efficiency: 95 %
    min_level: 20 %
    loss: 0.007 %/h
    renewables_only: true
  plant: {type: demand, rate: 100 kg/h}
cases:
  50 EUR/MWh: {}
  120 EUR/MWh: {components.grid.price: 120 EUR/MWh}
  300 EUR/MWh: {components.grid.price: 300 EUR/MWh}
  off-grid: {components.grid: null}
