"""What each figure of a result is called, its unit and its meaning. ¤ stands for the currency."""

from typing import NamedTuple


class Term(NamedTuple):
    label: str
    unit: str  # "share" is a fraction of 1, shown in per cent
    meaning: str


RUN: dict[str, Term] = {
    "lcoh": Term("Cost of hydrogen (LCOH)", "¤/kg", "Annual cost over hydrogen"),
    "annual_cost": Term("Annual cost", "¤/a", "Annuities, opex and running costs, net of revenue"),
    "hydrogen": Term("Hydrogen", "kg/a", "What leaves the hydrogen buses for a demand, burner or offtake"),
    "lcoh_before_power_sales": Term(
        "LCOH before power sales", "¤/kg", "The same operation, without that revenue"
    ),
    "lcoh_before_revenue": Term("LCOH before all revenue", "¤/kg", "The same operation, without any revenue"),
    "levelised_electrolyser": Term("Electrolyser (LCOEL)", "¤/kg", "Its capital, upkeep and starts"),
    "levelised_compressor": Term("Compressor (LCOCOM)", "¤/kg", "Its capital and upkeep"),
    "levelised_storage": Term("Storage (LCOS)", "¤/kg", "Tanks, batteries and other stores"),
    "levelised_production": Term(
        "Production (LCOH_Pro)", "¤/kg", "Electricity, bought or own, water and fuels"
    ),
    "levelised_reformer": Term("Reformer", "¤/kg", "Its capital and upkeep"),
    "levelised_delivery": Term("Delivery", "¤/kg", "Purchase, transport and conversion of bought hydrogen"),
    "levelised_other": Term("Other", "¤/kg", "Burners, converters and costs on demand"),
    "levelised_co2": Term("CO2 (LCOC)", "¤/kg", "Emissions at the CO2 price"),
    "levelised_revenue": Term("Revenue", "¤/kg", "Sales of power and by-products; negative"),
    "capex": Term("Capex", "¤", "The first investment in all components"),
    "opex": Term("Opex", "¤/a", "The fixed upkeep of all components"),
    "net_present_cost": Term("Net present cost", "¤", "Annual cost over the project's annuity factor"),
    "annuity_factor": Term("Annuity factor", "share", "At the project's discount rate and lifetime"),
    "emissions": Term("Emissions", "kg/a", "All CO2 that the scenario states"),
    "emission_intensity": Term("Emission intensity", "kg/kg", "CO2 per kg of hydrogen"),
    "meets_emission_threshold": Term("Low-carbon", "", "Whether it is within report.emission_threshold"),
    "delivered_share": Term("Delivered share", "share", "Of the hydrogen"),
    "rfnbo_share": Term("RFNBO share", "share", "Of the hydrogen supplied, under limits.rfnbo"),
    "unmet_demand": Term("Unmet demand", "kg/a", "Hydrogen that operation without foresight fails to supply"),
    "unmet_hours": Term("Hours with unmet demand", "h/a", "In which any demand is not met in full"),
    "electricity": Term("Electricity used", "kWh/a", "By converters and demands"),
    "electricity_bought": Term("Electricity bought", "kWh/a", "From grids"),
    "electricity_sold": Term("Electricity sold", "kWh/a", "To grids"),
    "water": Term("Water", "kg/a", "Used by converters"),
    "oxygen": Term("Oxygen made", "kg/a", "By electrolysis"),
    "oxygen_vented": Term("Oxygen vented", "kg/a", "What is neither used nor sold"),
    "oxygen_value": Term("Value of the vented oxygen", "¤/a", "At report.oxygen_value; not in the costs"),
    "price_threshold": Term("Price threshold", "¤/MWh", "Tells dear hours from cheap ones"),
    "grid_share": Term("Grid share", "share", "Electricity bought over electricity used"),
    "renewable_share": Term(
        "Renewable share", "share", "Of the electricity used, from PV, wind and contracts"
    ),
    "pv_share": Term("PV share", "share", "Of the electricity used"),
    "self_consumption": Term("Self-consumption", "share", "Of the renewable output on offer, used on site"),
    "pv_utilisation": Term("PV utilisation", "share", "Of the PV output on offer, used on site"),
    "curtailment": Term("Curtailment", "kWh/a", "Renewable output that is neither used nor sold"),
    "curtailment_share": Term("Curtailed share", "share", "Of the renewable output on offer"),
    "renewable_full_load_hours": Term(
        "Renewable full-load hours", "h/a", "Output on offer over combined size"
    ),
    "lcoe": Term(
        "Cost of own electricity (LCOE)", "¤/MWh", "The renewables' cost over their output on offer"
    ),
    "pv_ratio": Term("PV ratio", "", "PV size over electrolyser size"),
    "renewables_ratio": Term("Renewables ratio", "", "Size of all renewables over electrolyser size"),
    "electrolyser_ratio": Term("Electrolyser ratio", "", "Rated output over mean demand"),
    "electrolyser_utilisation": Term("Electrolyser utilisation", "share", "Mean load"),
    "storage_duration": Term("Storage duration", "h", "Tank size over mean demand; also called autonomy"),
    "battery_autonomy": Term("Battery autonomy", "h", "Battery size over electrolyser size"),
    "reformer_battery_autonomy": Term(
        "Battery autonomy of the reformer",
        "h",
        "Usable energy over the power for reforming, its oxygen and its CO2",
    ),
    "oxygen_autonomy": Term(
        "Oxygen autonomy", "h", "Usable stored oxygen over the reformers' draw at full load"
    ),
    "primary_energy_efficiency": Term(
        "Primary-energy efficiency", "share", "Hydrogen made over biogas plus electricity / 45 %"
    ),
}

# "size" stands for the component's `unit`, "throughput" for its `throughput_unit` and "rate" for that per hour.
COMPONENT: dict[str, Term] = {
    "size": Term("Size", "size", "Chosen or given"),
    "capex": Term("Capex", "¤", "The first investment"),
    "opex": Term("Opex", "¤/a", "Fixed upkeep"),
    "annual_cost": Term("Annual cost", "¤/a", "All its ledger entries, its CO2 and revenue included"),
    "cost_per_kg": Term("Cost per kg", "¤/kg", "Its annual cost over the run's hydrogen"),
    "own_lcoh": Term("Own LCOH", "¤/kg", "Its cost and that of its inputs, over the hydrogen it makes"),
    "lcoh_without_its_revenue": Term("LCOH without its revenue", "¤/kg", "The run's, with all other revenue"),
    "lcoh_with_only_its_revenue": Term("LCOH with only its revenue", "¤/kg", "The run's, without the others"),
    "lifetime": Term("Lifetime", "a", "As given, or as its operating hours make it"),
    "replacements": Term("Replacements", "", "Before the end of its life"),
    "emissions": Term("Emissions", "kg/a", "CO2"),
    "throughput": Term("Throughput", "throughput", "A converter's load, a store's outflow, or else the flow"),
    "peak": Term("Peak throughput", "rate", "In any step"),
    "operating_hours": Term("Operating hours", "h/a", "With any throughput"),
    "full_load_hours": Term("Full-load hours", "h/a", "Throughput over size"),
    "hours_at_full_load": Term("Hours at full load", "h/a", "At 99.99 % of size or more"),
    "part_load_hours": Term("Part-load hours", "h/a", "The other operating hours"),
    "lowest_load": Term("Lowest load", "share", "Of size, while on"),
    "load_shifts": Term("Load shifts", "1/a", "Steps in which load moves by 90 % of size or more"),
    "starts": Term("Starts", "1/a", "From off to on; it is off before the first step"),
    "share_above_price_threshold": Term("Operation at high prices", "share", "Of its operating hours"),
    "hours_full_below_price_threshold": Term(
        "Full at low prices", "h/a", "Cheap hours that end with it full"
    ),
    "peak_inflow": Term("Peak inflow", "rate", "In any step"),
    "cycles": Term("Cycles", "1/a", "Outflow over size"),
    "losses": Term("Losses", "throughput", "Inflow less outflow"),
    "volume": Term("Volume", "m3", "Of a tank with a pressure, or of a liquid one"),
    "available": Term("Output on offer", "throughput", "What the weather allows"),
    "curtailment": Term("Curtailment", "throughput", "On offer, but neither used nor sold"),
    "loads": Term("Loads", "1/a", "Trailers or wagons that arrive"),
}

# The columns of each of a result's `tables`.
TABLES: dict[str, dict[str, Term]] = {
    "rfnbo": {
        "period": Term("Month", "", "Amounts are within the horizon, not scaled to a year"),
        "electricity": Term("Electrolysis", "kWh", "Electricity that made hydrogen"),
        "renewables": Term("Renewable output", "kWh", "Own and contracted"),
        "same_period": Term("Matched in time", "kWh", "By renewable output of the same period"),
        "from_storage": Term("Matched from a battery", "kWh", "That was charged with matched output"),
        "cheap_hours": Term("Matched in cheap hours", "kWh", "By renewable output of other periods"),
        "renewable_zone": Term("Renewable zone", "kWh", "Grid power that counts without a contract"),
        "unmatched": Term("Unmatched", "kWh", "Covered by no rule"),
        "hydrogen": Term("Hydrogen made", "kg", "By electrolysis"),
        "lost_to_ceiling": Term("Lost to the ceiling", "kg", "Matched, but in a period with too much CO2"),
        "qualified": Term("Qualified", "kg", "RFNBO"),
    },
    "convergence": {
        "round": Term("Round", "", "Of the search for sizes"),
        "objective": Term("Best objective", "", "Annual cost, or cost per kg with an offtake"),
    },
}
