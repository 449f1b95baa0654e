# The studies of Lardaioli (2023), chapter 7, each as a case with its own study. Choose one with --case.
# The components are those of lardaioli2023.yaml, which says where their figures come from.
format: 1
name: Lardaioli 2023, studies
time: {year: 2023}
finance: {discount_rate: 8 %, lifetime: 20 a}
operation: rules

components:
  grid: {type: grid, price: 120 EUR/MWh, sale_price: 60 EUR/MWh}
  biogas: {type: source, bus: biogas, price: 0.2712 EUR/Nm3}
  reformer:
    type: reformer
    size: 100 kg/d
    oxidant: oxygen
    biogas: {methane: 58.1 %, nitrogen: 3.8 %, oxygen: 1.1 %, water: 3.1 %}
    temperature: 500 °C
    pressure: 12 bar
    membranes: 122
    diameter: 0.4331 m
    catalyst: 32.24 kg
    availability: 7500 h
    opex: 4.5 %
    charge_factor: 16 %
    costs:
      allowable_stress: 31.43 MPa
      exchanger_factor: 0.78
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
    capex: 901 EUR/kW
    opex: 2 %
    variable_cost: 0.08 EUR/kg
    replacement: {every: 10 a, cost: 40 %}
    charge_factor: &commercial 9.2437 %
  pv:
    type: pv
    size: 180 kW
    profile: {file: ../inputs/synthetic_pv_lardaioli.csv, column: pv}
    capex: 831.5 EUR/kW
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

cases:
  # Figures 7.2 to 7.11. The diameter stays as it is, where his follows the gas flow.
  membranes air:
    <<:
      - &on-grid {components.oxygen tank: null, components.oxygen sales: null}
      # Without PV all hours are alike, so long steps give the same result.
      - &grid-only {components.pv: null, components.battery: null, time.step: 12 h}
      - &co2-vented {components.co2 sales: null, components.co2 compressor: null}
      - &air-fed
        components.electrolyser: null
        components.reformer.oxidant: air
        components.reformer.diameter: 0.4716 m
        components.reformer.membrane_gap: 1.98 cm
        components.reformer.catalyst: 39.91 kg
        components.reformer.costs.air_compressor: 130 EUR
    study:
      sweep: {components.reformer.membranes: [132, 135, 138, 141, 144, 147]}
      indicators: &reactor
        - components.reformer.recovery_factor
        - components.reformer.methane_conversion
        - primary_energy_efficiency
  membranes oxygen:
    <<: [*on-grid, *grid-only, *co2-vented]
    components.electrolyser: null
    components.oxygen: {type: source, bus: oxygen, price: 0}
    study:
      sweep: {components.reformer.membranes: [107, 110, 113, 116, 119, 122]}
      indicators: *reactor

  # Figure 7.15 and table 7.10
  cell count:
    <<: [*on-grid, *grid-only, *co2-vented]
    study:
      sweep: {components.electrolyser.efficiency.stack.cells: [100, 106, 113, 120, 130, 150, 200, 280]}
      indicators: &stack [components.electrolyser.own_lcoh, hydrogen]
  cell area:
    <<: [*on-grid, *grid-only, *co2-vented]
    study:
      sweep:
        cells:
          113 x 300 cm2: {}
          170 x 200 cm2:
            components.electrolyser.efficiency.stack.cells: 170
            components.electrolyser.efficiency.stack.cell_area: 200 cm2
          339 x 100 cm2:
            components.electrolyser.efficiency.stack.cells: 339
            components.electrolyser.efficiency.stack.cell_area: 100 cm2
          678 x 50 cm2:
            components.electrolyser.efficiency.stack.cells: 678
            components.electrolyser.efficiency.stack.cell_area: 50 cm2
      indicators: *stack

  # Figures 7.19, 7.21, 7.23 and 7.24. He chooses sizes by the cost before power sales.
  pv size air:
    <<: [*on-grid, *co2-vented, *air-fed]
    components.reformer.membranes: 147
    components.battery: null
    study:
      sweep: {components.pv.size: [16.25 kW, 32.5 kW, 48.75 kW, 65 kW, 97.5 kW]}
      indicators: &sales [lcoh_before_power_sales, electricity_bought]
  pv size:
    <<: &pv-ambient
      <<: *on-grid
      components.battery: null
      components.co2 compressor: null
    study:
      sweep: {components.pv.size: [80 kW, 130 kW, 162.5 kW, 180 kW, 195 kW, 260 kW, 400 kW, 800 kW]}
      indicators: *sales
  battery size:
    <<: *on-grid
    components.co2 compressor: null
    study:
      sweep:
        components.pv.size: [195 kW, 400 kW]
        components.battery.size: [50 kWh, 200 kWh, 400 kWh, 800 kWh]
      indicators: *sales

  # Figures 7.28 to 7.31
  off-grid stack:
    <<: &off-grid
      components.grid: null
      components.co2 compressor: null
      components.reformer.availability: null
      components.reformer.min_load: 100 %
      components.electrolyser.efficiency.stack.pressure: 30 bar
      components.electrolyser.efficiency.stack.min_current_density: 0.21 A/cm2
    components.battery.size: 800 kWh
    study:
      sweep:
        components.pv.size: &fields [650 kW, 812.5 kW, 975 kW]
        components.electrolyser.efficiency.stack.cells: [200, 250, 300, 400]
      indicators: &hours [components.reformer.operating_hours, curtailment]
  off-grid battery:
    <<: *off-grid
    components.electrolyser.efficiency.stack.cells: 300
    study:
      sweep:
        components.pv.size: *fields
        components.battery.size: [400 kWh, 600 kWh, 800 kWh, 1200 kWh]
      indicators: *hours
  off-grid tank:
    <<: *off-grid
    components.electrolyser.efficiency.stack.cells: 300
    components.pv.size: 812.5 kW
    components.battery.size: 800 kWh
    study:
      sweep: {components.oxygen tank.size: [100 kg, 175 kg, 300 kg, 500 kg]}
      indicators: [components.reformer.operating_hours, oxygen_autonomy]

  # Figure 7.26
  power price air:
    <<: [*on-grid, *co2-vented, *air-fed]
    components.reformer.membranes: 147
    components.battery: null
    components.pv.size: 48.8 kW
    study: &power-price
      break_even: {key: components.grid.price, from: 50 EUR/MWh, to: 250 EUR/MWh}
  power price pem:
    <<: *pv-ambient
    study: *power-price

  # Figure 7.17
  co2 price air:
    <<: [*on-grid, *grid-only, *co2-vented, *air-fed]
    components.reformer.membranes: 147
    study: &co2-price
      break_even: {key: components.co2 sales.price, from: 0 EUR/t, to: 100 EUR/t, points: 3}
  co2 price ambient:
    <<: [*on-grid, *grid-only]
    components.co2 compressor: null
    study: *co2-price
  co2 price pipeline:
    <<: [*on-grid, *grid-only]
    components.co2 sales.price: 50 EUR/t
    components.co2 sales.emissions: -1 kg/kg
    study: *co2-price

  # Table 7.14. His lowest cost, 400 EUR per kW of the stack alone, is 360 EUR/kW here.
  stack cost air:
    <<: [*on-grid, *grid-only, *co2-vented, *air-fed]
    components.reformer.membranes: 147
    study: &stack-cost
      break_even: {key: components.electrolyser.capex, from: 0 EUR/kW, to: 900 EUR/kW, points: 6}
  stack cost ambient:
    <<: [*on-grid, *grid-only]
    components.co2 compressor: null
    study: *stack-cost
  stack cost pipeline:
    <<: [*on-grid, *grid-only]
    components.co2 sales.price: 50 EUR/t
    components.co2 sales.emissions: -1 kg/kg
    study: *stack-cost
