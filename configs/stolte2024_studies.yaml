# The studies of Stolte et al. (2024), each as a case with its own study. Choose one with --case.
# The components are those of stolte2024.yaml, which says where their figures come from. As in the paper,
# the plant follows rules; --set operation=optimal gives it foresight.
format: 1
name: Stolte 2024, studies
description: Five sites, the grid's price and the demand's variation. The weather is synthetic.
time: {year: 2023}
finance: {discount_rate: 5 %, lifetime: 20 a}
operation: rules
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
    efficiency:
      polynomial: [74.977, -0.149]
      below: {load: 15 %, polynomial: [-62.87, 36.675, -4.2014, 0.2372, -0.0061, 0.00005]}
      percent: true
      scale: 1.01004
    heating_value: higher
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
    charge_efficiency: 92.2 %
    discharge_efficiency: 92.2 %
    min_level: 15 %
    max_level: 95 %
    renewables_only: true
  furnace:
    type: demand
    generator:
      annual: 50 GWh
      temperature: {file: ../inputs/synthetic_site_east2.csv, column: temperature}
      weekend: 60 %
      day_shape: [0.8, 1.3, 1]
      variation: 0.41
      seed: 1
cases:
  sites:  # figures 4 and 5
    study.sweep:
      site: &sites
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
    study.indicators: [lcoh_before_power_sales, renewable_full_load_hours, renewable_share, self_consumption]
  prices:  # figures 6 to 10
    study.sweep:
      site: *sites
      components.grid.price: {from: 50 EUR/MWh, to: 250 EUR/MWh, step: 50 EUR/MWh}
    study.indicators: [lcoh_before_power_sales, storage_duration, renewables_ratio, emission_intensity]
  demand:  # figure 11
    study.sweep:
      site: *sites
      components.furnace.generator.variation: [0, 0.22, 0.41]
    study.indicators: [lcoh_before_power_sales, storage_duration]
