# An investment case: a site needs renewable hydrogen (RFNBO). docs/tutorial.md walks through it.
# Every series is synthetic and every cost is an assumption; replace them with your own offers.
format: 1
name: Make or buy
description: Trailers, a pipeline, electrolysis under the EU's matching rules, and a mix. Inputs are synthetic.
time: {year: 2023, timezone: UTC}
finance: {discount_rate: 7 %, lifetime: 20 a, co2_price: 80 EUR/t}
limits:
  rfnbo: {share: 100 %, matching: hourly}
cash_flow: {reference: trailers, construction_time: 1 a, inflation: 2 %, tax_rate: 25 %, depreciation: 10 a}
components:
  grid:
    type: grid
    price: {file: ../inputs/synthetic_prices.csv, column: price}
    fees: 10 EUR/MWh
    peak_charge: 40 EUR/kW/a
    emissions: 150 g/kWh
  wind park:  # pay as produced, over a direct line; if the grid carries its power, add grid: grid
    type: ppa
    profile: {file: ../inputs/synthetic_site_east2.csv, column: wind}
    price: 65 EUR/MWh
    fees: 10 EUR/MWh
  water: {type: source, bus: water, price: 2 EUR/t}
  electrolyser:
    type: electrolyser
    efficiency: 53 kWh/kg
    capex: 1400 EUR/kW
    opex: 2 %
    replacement: {every: 10 a, cost: 30 %}
    ageing: {rise: 0.12 %, per: 1000 h}
  tank: {type: tank, capex: 500 EUR/kg, opex: 2 %, min_level: 10 %}
  trailers:
    type: delivery
    mode: truck
    price: 8.5 EUR/kg
    rfnbo_share: 100 %
    emissions: 1 kg/kg
    payload: 1000 kg
    trip_cost: 700 EUR
    trailer_rent: 8000 EUR/month
    arrivals: {weekdays: [mon, tue, wed, thu, fri], hour: 8}
  pipeline:
    type: delivery
    mode: pipeline
    price: 8.5 EUR/kg
    transport_cost: 0.9 EUR/kg
    rfnbo_share: 100 %
    emissions: 0.8 kg/kg
  furnace: {type: demand, rate: 100 kg/h}
cases:
  trailers:
    <<: &bought {components.grid: null, components.wind park: null, components.water: null, components.electrolyser: null}
    components.pipeline: null
  pipeline: {<<: *bought, components.trailers: null, components.tank: null}
  make monthly:
    <<: &made {components.trailers: null, components.pipeline: null}
    limits.rfnbo.matching: monthly
  make hourly: *made
  mix: {components.trailers: null}
study:
  break_even:
    key: components.pipeline.price
    from: 3 EUR/kg
    to: 15 EUR/kg
    cases: [pipeline, make monthly, make hourly]
