# PEM or alkaline? A site that burns 2 MW of hydrogen, on four weeks of synthetic hourly prices.
# Capex, opex, efficiency and finance are those of L. M. Wechner, Techno-Economic Assessment of H2-Supply for
# an Industrial Site (2024), where the two differ in capex alone. Lines marked "assumed" are placeholders
# for a supplier's figures. For the whole year: --set 'time={year: 2023}'
format: 1
name: PEM or alkaline
description: Two kinds of electrolyser, each with a tank. Prices are synthetic, and four weeks stand for the year.
time: {start: 2023-04-03, steps: 672, timezone: UTC}
finance: {discount_rate: 5 %, lifetime: 10 a, co2_price: 55 EUR/t}
components:
  grid:
    type: grid
    price: {file: ../inputs/synthetic_prices.csv, column: price}
    emissions: 118 g/kWh
  water: {type: source, bus: water, price: 1.85 EUR/t}
  electrolyser: {type: electrolyser, efficiency: 62 %, opex: 1.5 %}
  tank: {type: tank, capex: 400 EUR/kg, opex: 2 %, min_level: 10 %}  # assumed
  furnace: {type: demand, rate: 2 MW}
cases:
  PEM:
    components.electrolyser.capex: 519.16 EUR/kW
    components.electrolyser.min_load: 5 %  # assumed
    components.electrolyser.replacement: {every: 6 a, cost: 35 %}  # assumed
  alkaline:
    components.electrolyser.capex: 718.88 EUR/kW
    components.electrolyser.min_load: 20 %  # assumed: at low load its gases mix through the diaphragm
    components.electrolyser.standby: 1 %  # assumed: its lye is kept warm
    components.electrolyser.replacement: {every: 8 a, cost: 25 %}  # assumed
