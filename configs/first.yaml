# Make or buy? A site that burns 2 MW of hydrogen, on a year of synthetic hourly prices.
# For your own prices: --set 'components.grid.price={file: prices.csv}' --set time.year=2024
format: 1
name: First example
description: Trailers against an electrolyser, with and without a tank. Prices are synthetic.
time: {year: 2023, timezone: UTC}
finance: {discount_rate: 7 %, lifetime: 20 a, co2_price: 55 EUR/t}
components:
  grid:
    type: grid
    price: {file: ../inputs/synthetic_prices.csv, column: price}
    fees: 15 EUR/MWh
    emissions: 150 g/kWh
  water: {type: source, bus: water, price: 2 EUR/t}
  electrolyser:
    type: electrolyser
    efficiency: 53 kWh/kg
    capex: 800 EUR/kW
    opex: 2 %
    replacement: {every: 10 a, cost: 30 %}
  tank: {type: tank, capex: 400 EUR/kg, opex: 2 %, min_level: 10 %}
  trailers:
    type: delivery
    mode: truck
    price: 6 EUR/kg
    transport_cost: 0.8 EUR/kg
    emissions: 9.5 kg/kg
    payload: 1000 kg
    interval: 1 d
  furnace: {type: demand, rate: 2 MW}
cases:
  buy: {components.grid: null, components.water: null, components.electrolyser: null}
  make: {components.trailers: null, components.tank: null}
  make with a tank: {components.trailers: null}
