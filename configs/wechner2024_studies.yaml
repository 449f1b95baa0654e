# The studies of Wechner (2024), each as a case with its own study. Choose one with --case.
# The components are those of wechner2024.yaml, which says where their figures come from.
format: 1
name: Wechner 2024, studies
description: The tank's size, and the sensitivities of making and of buying. Prices are synthetic.
time: {year: 2030, timezone: UTC}
finance: {discount_rate: 5 %, lifetime: 10 a, co2_price: 55 EUR/t}
report: {price_threshold: 5000 h, oxygen_value: 0.08 EUR/kg}
components:
  grid:
    type: grid
    price: {file: ../inputs/synthetic_prices_wechner.csv}
    emissions: 118 g/kWh
  water: {type: source, bus: water, price: 1.85 EUR/t}
  electrolyser: {type: electrolyser, efficiency: 62 %, capex: 519.16 EUR/kW, opex: 1.5 %}
  tank:
    type: tank
    size: 11301 kg
    capex: {cost: 325.09 EUR/kg, at: 5000000 kg, exponent: 1.3}
    opex: 2 %
  delivery:
    type: delivery
    mode: truck
    price: 8.35 EUR/kg
    transport_cost: 0.18 EUR/kg
    conversion_cost: 1.8 EUR/kg  # liquefaction 1.47 and regasification 0.33
    emissions: 0
    payload: 3767 kg  # a third of his tank for trucks
    interval: 1 d
  burner: {type: burner, efficiency: 100 %, size: 10 MW, capex: 0}
  furnace:
    type: demand
    bus: heat
    rate: 10 MW
    shutdowns: [{from: "01-02 00:00", to: "03-01 23:00"}]
cases:
  tank size:  # figure 33; his scenario 5.2, the last point there, has another inflow limit
    <<: &stored {components.delivery: null, components.tank.max_inflow: 200 kg/h}
    study.sweep:
      components.tank.size: [11301 kg, 30 t, 54508 kg, 75 t, 101230 kg, 125 t, 150 t, 200 t, 300 t, 450 t, 664866 kg]
    study.indicators: [levelised_production, levelised_storage, components.electrolyser.share_above_price_threshold]

  # Figure 34: each input by half, either way.
  5.1a:
    <<: *stored
    study.sensitivity: {inputs: [components.grid.price, finance.co2_price], down: 50 %, up: 50 %}
  5.1b:
    <<: *stored
    components.tank.size: 54508 kg
    study.sensitivity: {inputs: [components.tank.size], down: 50 %, up: 50 %}
  "5.3":  # he moves the pressure around 5.1c, but only 5.3 has one; the compression energy stays as it is
    <<: *stored
    components.compressor:
      type: compressor
      applies_to: all
      specific_energy: 2.1004 kWh/kg
      capex: {cost: 4948 EUR/kW, at: 1 kW, exponent: 0.66}
      opex: 2 %
    components.tank.pressure: 200 bar
    components.tank.capex_by_pressure: {at: 30 bar, base: 262.94 EUR/kg, slope: 0.3183 EUR/kg/bar}
    study.sensitivity: {inputs: [components.tank.pressure], down: 50 %, up: 50 %}

  # Figure 35: the price of bought hydrogen, over the range that he found in the literature.
  1 GH2: &bought
    components.grid: null
    components.water: null
    components.electrolyser: null
    study.sensitivity: {inputs: [components.delivery.price], down: 62 %, up: 46.1 %}
  2 GH2 F1:
    <<: *bought
    components.delivery.mode: rail
    components.delivery.payload: 7786.9 kg
    components.delivery.interval: 7 d
    components.delivery.transport_cost: 0.03 EUR/kg
    components.tank.size: 54508.3 kg
  "3":
    <<: *bought
    components.tank: null
    components.delivery:
      type: delivery
      mode: pipeline
      price: 8.35 EUR/kg
      transport_cost: 0.0016 EUR/kg/km
      distance: 100 km
      daily_capacity: 3020 MWh
      emissions: 0
