# M. Stolte, F. D. Minuto and A. Lanzini, Optimizing green hydrogen production from wind and solar for
# hard-to-abate industrial sectors across multiple sites in Europe, Int. J. Hydrogen Energy 79 (2024).
# The five sites' weather is synthetic. For real series:
#   --case "South 1" --set components.pv.profile.file=site.csv --set components.wind.profile.file=site.csv
# To run them by rules and size them by particle swarm, as the paper does: --set operation=rules
format: 1
name: Stolte 2024
description: Wind, PV, battery, tank and grid for an industrial heat demand at five sites. The weather is synthetic.
time: {year: 2023}
finance: {discount_rate: 5 %, lifetime: 20 a}
components:
  grid: {type: grid, price: 150 EUR/MWh, sale_price: 70 %, emissions: 250 g/kWh}
  pv:
    type: pv
    profile: {file: ../inputs/synthetic_site_south1.csv, column: pv}
    capex: 1048 EUR/kW
    opex: 20 EUR/kW/a
    lifetime: 25 a
  wind:
    type: wind
    profile: {file: ../inputs/synthetic_site_south1.csv, column: wind}
    capex: 1261 EUR/kW
    opex: 43 EUR/kW/a
    lifetime: 30 a
  electrolyser:
    type: electrolyser
    # Equations 1 and 2, with the misprinted 0.0005 read as 0.00005 and four years of 0.25 % improvement.
    efficiency:
      polynomial: [74.977, -0.149]
      below: {load: 15 %, polynomial: [-62.87, 36.675, -4.2014, 0.2372, -0.0061, 0.00005]}
      percent: true
      scale: 1.01004
    heating_value: higher  # inferred from the paper's emissions on grid power alone
    capex: 1099 EUR/kW
    opex: 48 EUR/kW/a
    lifetime: {operating_hours: 50000 h}
  tank: {type: tank, capex: 700 EUR/kg, opex: 2 %}
  battery:
    type: battery
    capex: 230 EUR/kWh
    power_capex: 249 EUR/kW
    opex: 2.5 %
    lifetime: 10 a
    charge_efficiency: 92.2 %  # 85 % there and back
    discharge_efficiency: 92.2 %
    min_level: 15 %
    max_level: 95 %
    renewables_only: true
  furnace:
    type: demand
    generator:
      annual: 50 GWh
      temperature: {file: ../inputs/synthetic_site_east2.csv, column: temperature}
      weekend: 60 %  # this and the day's shape are assumed
      day_shape: [0.8, 1.3, 1]
      variation: 0.41
      seed: 1
cases:
  South 1: {}
  East 1:
    components.pv.profile.file: ../inputs/synthetic_site_east1.csv
    components.wind.profile.file: ../inputs/synthetic_site_east1.csv
  East 2:
    components.pv.profile.file: ../inputs/synthetic_site_east2.csv
    components.wind.profile.file: ../inputs/synthetic_site_east2.csv
  North 1:
    components.pv.profile.file: ../inputs/synthetic_site_north1.csv
    components.wind.profile.file: ../inputs/synthetic_site_north1.csv
  North 2:
    components.pv.profile.file: ../inputs/synthetic_site_north2.csv
    components.wind.profile.file: ../inputs/synthetic_site_north2.csv
