# The studies of Marocco et al. (2024), each as a case with its own study. Choose one with --case.
# The components are those of marocco2024.yaml, which says where their figures come from.
format: 1
name: Marocco 2024, studies
description: Sizes, cost and emissions over the grid's price. The PV year is synthetic.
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
  prices:  # figures 4 to 8
    study.sweep:
      components.grid.price: &prices [50 EUR/MWh, 75 EUR/MWh, 100 EUR/MWh, 120 EUR/MWh, 150 EUR/MWh, 200 EUR/MWh, 300 EUR/MWh]
    study.indicators:
      - grid_share
      - pv_share
      - pv_ratio
      - pv_utilisation
      - electrolyser_ratio
      - electrolyser_utilisation
      - storage_duration
      - lcoh_before_power_sales
      - emission_intensity
  carbon map:  # figure 9; the map changes colour at 3 kg of CO2 per kg
    study.sweep:
      components.grid.price: *prices
      components.grid.emissions: [100 g/kWh, 234 g/kWh, 400 g/kWh]
    study.indicators: [emission_intensity]
  sale prices:  # figure A1
    study.sweep:
      components.grid.price: [50 EUR/MWh, 120 EUR/MWh, 200 EUR/MWh, 300 EUR/MWh]
      components.grid.sale_price: [0 %, 20 %, 40 %, 60 %]
    study.indicators: [levelised_revenue]
