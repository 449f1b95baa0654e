# Trapani et al. (2023): PV and electrolysis for a semiconductor plant, with grey hydrogen by trailer as back-up.
# The sweep gives the sizes of their table 2, the front of figure 2 and the cost breakdown of figure 3.
# The PV year is synthetic. docs/operation.md explains the rules, docs/validation.md compares the figures.
format: 1
name: Trapani 2023
time: {year: 2023}
finance: {discount_rate: 4.9 %, lifetime: 20 a}
operation: rules
swarm: {population: 100, cognitive: 1.9, social: 1.9, inertia: 0.3}  # the paper gives no inertia

components:
  pv:
    type: pv
    profile: {file: ../inputs/synthetic_pv_trapani.csv, column: pv}
    capex: 800 EUR/kW
    opex: 2 %
  grid: {type: grid, max_import: 0, sale_price: 36.3 EUR/MWh, sale_in_sizing: true}
  electrolyser:
    type: electrolyser
    efficiency: 55 %
    min_load: 10 %
    capex:  # equation 9; the year of installation is assumed
      base: 585.85 EUR/kW
      cost: 9458.2 EUR/kW
      at: 1 kW
      exponent: 0.622
      learning: {year: 2023, reference_year: 2020, exponent: -158.99}
    opex: 3 %
    replacement: {operating_hours: 40000 h, cost: 26.7 %}
  compressor: {type: compressor, applies_to: stored, specific_energy: 4 MJ/kg, capex: 1600 EUR/kW, opex: 2 %}
  tank: {type: tank, pressure: 200 bar, min_pressure: 20 bar, capex: 500 EUR/kg, opex: 2 %}
  trailer: {type: delivery, price: 4 EUR/kg, emissions: 9.5 kg/kg}
  plant: {type: demand, rate: 110 t/a}  # flat, as the real profile is confidential

study:
  sweep:
    limits.delivered_share: [100 %, 90 %, 80 %, 70 %, 60 %, 50 %, 40 %, 30 %, 20 %, 10 %, 0 %]
