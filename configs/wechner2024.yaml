# L. M. Wechner, Techno-Economic Assessment of H2-Supply for an Industrial Site (2024): all fifteen scenarios.
# His electricity prices are unpublished; these are synthetic, calibrated to what he says of them.
# For real ones: --set 'components.grid.price={file: prices.csv}' --set time.year=2024
format: 1
name: Wechner 2024
description: A 10 MW burner supplied by truck, rail, pipeline or electrolysis. Prices are synthetic.
time: {year: 2030, timezone: UTC}
finance: {discount_rate: 5 %, lifetime: 10 a, co2_price: 55 EUR/t}
report: {price_threshold: 5000 h, oxygen_value: 0.08 EUR/kg}
components:
  grid:
    type: grid
    price: {file: ../inputs/synthetic_prices_wechner.csv}
    emissions: 118 g/kWh
  water: {type: source, bus: water, price: 1.85 EUR/t}
  # PEM. His alkaline one differs in capex alone: --set 'components.electrolyser.capex=718.88 EUR/kW'
  electrolyser: {type: electrolyser, efficiency: 62 %, capex: 519.16 EUR/kW, opex: 1.5 %}
  compressor:
    type: compressor
    applies_to: all
    specific_energy: 2.1004 kWh/kg  # his difference of two compressions from 1 bar, to 200 and to 30 bar
    capex: {cost: 4948 EUR/kW, at: 1 kW, exponent: 0.66}
    opex: 2 %
  tank:
    type: tank
    size: 11301 kg
    # He scales the cost per kg, not the total, with size^0.3 (gas) or size^0.6 (liquid).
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
  1 LH2:
    <<: &bought {components.grid: null, components.water: null, components.electrolyser: null, components.compressor: null}
    components.tank.state: liquid
    components.tank.capex: &liquid {cost: 811.83 EUR/kg, at: 5000000 kg, exponent: 1.6}
  1 GH2: *bought
  2 LH2 F1:
    <<: &weekly
      <<: *bought
      components.delivery.mode: rail
      components.delivery.payload: 7786.9 kg  # his tanks for rail hold 7, 13 and 20 of these
      components.delivery.interval: 7 d
      components.delivery.transport_cost: 0.03 EUR/kg
      components.tank.size: 54508.3 kg
    components.tank.state: liquid
    components.tank.capex: *liquid
  2 LH2 F2:
    <<: &fortnightly
      <<: *weekly
      components.delivery.interval: 14 d
      components.delivery.transport_cost: 0.02 EUR/kg
      components.tank.size: 101229.7 kg
    components.tank.state: liquid
    components.tank.capex: *liquid
  2 LH2 F3:
    <<: &every_third_week
      <<: *weekly
      components.delivery.interval: 21 d
      components.delivery.transport_cost: 0.01 EUR/kg
      components.tank.size: 155738 kg
    components.tank.state: liquid
    components.tank.capex: *liquid
  2 GH2 F1: *weekly
  2 GH2 F2: *fortnightly
  2 GH2 F3: *every_third_week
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
  "4": {components.delivery: null, components.compressor: null, components.tank: null}
  5.1a: &stored {components.delivery: null, components.compressor: null, components.tank.max_inflow: 200 kg/h}
  5.1b: {<<: *stored, components.tank.size: 54508 kg}
  5.1c: {<<: *stored, components.tank.size: 101230 kg}
  "5.2":
    <<: *stored
    components.tank.size: 664866.49 kg
    components.tank.max_inflow: 1000 kg/h
    components.grid.price_limit: 149 EUR/MWh
  "5.3":
    components.delivery: null
    components.tank.max_inflow: 200 kg/h
    components.tank.pressure: 200 bar
    components.tank.capex_by_pressure: {at: 30 bar, base: 262.94 EUR/kg, slope: 0.3183 EUR/kg/bar}
