# Lardaioli (2023): hydrogen from biogas in a membrane reformer, fed with air, with free oxygen, or with
# oxygen from a PEM stack. The cases are those of his tables 7.9, 7.13 and 8.2, at the sizes he found.
# The PV year is synthetic. docs/biogas.md explains the models, docs/validation.md compares the figures.
# His sweeps and break-even values are in lardaioli2023_studies.yaml.
format: 1
name: Lardaioli 2023
time: {year: 2023}
finance: {discount_rate: 8 %, lifetime: 20 a}
operation: rules  # as he runs it: on the grid, the stack makes just the oxygen that the reformer takes

components:
  grid: {type: grid, price: 120 EUR/MWh, sale_price: 60 EUR/MWh}
  biogas: {type: source, bus: biogas, price: 0.2712 EUR/Nm3}
  reformer:
    type: reformer
    size: 100 kg/d
    oxidant: oxygen
    biogas: {methane: 58.1 %, nitrogen: 3.8 %, oxygen: 1.1 %, water: 3.1 %}  # the rest is CO2
    temperature: 500 °C
    pressure: 12 bar
    membranes: 122
    diameter: 0.4331 m   # from table A.2; it needs a particle size, which the thesis does not give
    catalyst: 32.24 kg   # from table A.1, for the same reason
    availability: 7500 h
    opex: 4.5 %
    charge_factor: 16 %  # as printed; his 13.1 % over 20 years would give 14.3 %
    costs:
      allowable_stress: 31.43 MPa  # inferred from the walls of table A.2; the text has 48.57 MPa
      exchanger_factor: 0.78       # inferred from table A.2
  electrolyser:
    type: electrolyser
    efficiency:
      stack:
        cells: 113
        cell_area: 300 cm2
        temperature: 60 °C
        pressure: 21 bar
        min_current_density: 0.5 A/cm2
    breakpoints: 10
    capex: 901 EUR/kW  # his 1000 EUR per kW of the stack alone; the size here includes the auxiliaries
    opex: 2 %
    variable_cost: 0.08 EUR/kg
    replacement: {every: 10 a, cost: 40 %}
    charge_factor: &commercial 9.2437 %  # as printed: 21 payments at 8 %
  pv:
    type: pv
    size: 180 kW
    profile: {file: ../inputs/synthetic_pv_lardaioli.csv, column: pv}
    capex: 831.5 EUR/kW  # with the land
    opex: 13 EUR/kW/a
    charge_factor: *commercial
  battery:
    type: battery
    size: 50 kWh
    discharge_efficiency: 95 %
    min_level: 10 %
    capex: 500 EUR/kWh
    opex: 10 EUR/kWh/a
    variable_cost: 0.003 EUR/kWh
    replacement: {every: 10 a, cost: 60 %}
    charge_factor: *commercial
  oxygen tank:
    type: oxygen_tank
    size: 300 kg
    pressure: 30 bar
    min_pressure: 13 bar
    capex: 1230.9 EUR/m3
    opex: 1 %
    charge_factor: *commercial
  oxygen sales: {type: sink, bus: oxygen, price: 150 EUR/t}
  co2 sales: {type: sink, bus: co2, price: 35 EUR/t}
  co2 compressor:
    type: co2_compressor
    size: 7.4 kW
    outlet_pressure: 125 bar
    opex: 4.5 %
    charge_factor: *commercial
  offtake: {type: offtake}

# Each case takes away what it does not have. "<<: *name" repeats the keys that are marked "&name".
cases:
  air:
    <<:
      - &on-grid {components.oxygen tank: null, components.oxygen sales: null}
      - &grid-only {components.pv: null, components.battery: null}
      - &co2-vented {components.co2 sales: null, components.co2 compressor: null}
      - &air-fed
        components.electrolyser: null
        components.reformer.oxidant: air
        components.reformer.membranes: 147
        components.reformer.diameter: 0.4716 m
        components.reformer.membrane_gap: 1.98 cm  # at his own 2 cm, only 145 fit
        components.reformer.catalyst: 39.91 kg
        components.reformer.costs.air_compressor: 130 EUR  # as printed; he gives no correlation
  oxygen:
    <<: [*on-grid, *grid-only, *co2-vented]
    components.electrolyser: null
    components.oxygen: {type: source, bus: oxygen, price: 0}
  pem:
    <<: [*on-grid, *grid-only, *co2-vented]
  pem ambient:
    <<: [*on-grid, *grid-only]
    components.co2 compressor: null
  pem pipeline:
    <<:
      - *on-grid
      - *grid-only
      - &pipeline {components.co2 sales.price: 50 EUR/t, components.co2 sales.emissions: -1 kg/kg}
  pv air:
    <<: [*on-grid, *co2-vented, *air-fed]
    components.pv.size: 48.8 kW
    components.battery: null
  pv ambient:
    <<: *on-grid
    components.battery: null
    components.co2 compressor: null
  pv pipeline:
    <<: [*on-grid, *pipeline]
    components.pv.size: 195 kW
    components.battery: null
  battery ambient:
    <<: *on-grid
    components.pv.size: 195 kW
    components.co2 compressor: null
  battery pipeline:
    <<: [*on-grid, *pipeline]
    components.pv.size: 211 kW
  off-grid ambient:
    <<: &off-grid
      components.grid: null
      components.pv.size: 812.5 kW
      components.reformer.availability: null
      components.reformer.min_load: 100 %
      components.electrolyser.efficiency.stack.pressure: 30 bar
      components.electrolyser.efficiency.stack.min_current_density: 0.21 A/cm2
    components.electrolyser.efficiency.stack.cells: 300
    components.battery.size: 800 kWh
    components.co2 compressor: null
  off-grid pipeline:
    <<: [*off-grid, *pipeline]
    components.electrolyser.efficiency.stack.cells: 250
    components.battery.size: 900 kWh
