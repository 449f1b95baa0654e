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
    "cash_flow_lcoh": Term("LCOH of the cash flow", "¤/kg", "The real price before tax that covers it"),
    "cash_flow_lcoh_before_co2": Term("LCOH of the cash flow before CO2", "¤/kg", "Without the CO2 price"),
    "cash_flow_present_cost": Term(
        "Present cost of the cash flow", "¤", "After tax, at the start of operation"
    ),
    "npv": Term("Net present value (NPV)", "¤", "Of the savings against the reference case, after tax"),
    "irr": Term("Internal rate of return (IRR)", "share", "Real and after tax, like the discount rate"),
    "nominal_irr": Term("Nominal IRR", "share", "With inflation"),
    "payback": Term("Payback", "a", "From the start of operation until the savings stay ahead"),
    "discounted_payback": Term("Discounted payback", "a", "The same, on present values"),
    "co2_avoided": Term("CO2 avoided", "t/a", "Against the reference case"),
    "co2_avoidance_cost": Term("Cost of avoided CO2", "¤/t", "The CO2 price at which both cost the same"),
}

# "size" stands for the component's `unit`, "throughput" for its `throughput_unit`, "rate" for that per hour.
COMPONENT: dict[str, Term] = {
    "size": Term("Size", "size", "Chosen or given"),
    "capex": Term("Capex", "¤", "The first investment"),
    "opex": Term("Opex", "¤/a", "Fixed upkeep"),
    "annual_cost": Term("Annual cost", "¤/a", "All its ledger entries, its CO2 and revenue included"),
    "cost_per_kg": Term("Cost per kg", "¤/kg", "Its annual cost over the run's hydrogen"),
    "own_lcoh": Term("Own LCOH", "¤/kg", "Its cost and that of its inputs, over the hydrogen it makes"),
    "recovery_factor": Term("Recovery factor", "share", "Hydrogen over four times the methane fed, in moles"),
    "methane_conversion": Term("Methane conversion", "share", "In the reactor"),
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
    "land_area": Term("Land area", "m2", "Of PV or wind with a land use"),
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
    "cash_flow": {
        "year": Term("Year", "", "Operation starts at the end of year 0"),
        "operation": Term("Operation", "share", "Of a full year"),
        "consumption": Term("Electricity with ageing", "share", "Of the run's, which is the discounted mean"),
        "price_index": Term("Price index", "", "Inflation since year 0"),
        "discount_factor": Term("Discount factor", "", "At the nominal rate"),
        "hydrogen": Term("Hydrogen", "kg", "Used in the year"),
        "investment": Term("Investment", "¤", "The first capex"),
        "grant": Term("Grant", "¤", "Paid along with the investment"),
        "replacements": Term("Replacements", "¤", "Of parts, and of components at the end of their life"),
        "electricity": Term("Electricity", "¤", "From grids and contracts, with fees"),
        "delivery": Term("Delivery", "¤", "Bought hydrogen, with its transport"),
        "supplies": Term("Supplies", "¤", "Water, biogas and other purchases"),
        "upkeep": Term("Upkeep", "¤", "Opex, variable costs and starts"),
        "co2": Term("CO2", "¤", "Emissions at the CO2 price"),
        "power_sales": Term("Power sales", "¤", "To grids"),
        "sales": Term("Other sales", "¤", "Of by-products"),
        "premium": Term("Premium", "¤", "On hydrogen made on site"),
        "residual_value": Term("Residual value", "¤", "The plant's worth at the end"),
        "timing": Term("Interest within the year", "¤", "On replacements, from their date to the year's end"),
        "financing": Term("Financing difference", "¤", "From own discount rates and charge factors"),
        "tax": Term("Tax", "¤", "Negative where it lowers the tax on other profits"),
        "net_cost": Term("Net cost", "¤", "All money out, less all money in"),
        "outlay": Term("Outlay to write off", "¤", "Investment and replacements, less the grant"),
        "book_value": Term("Book value", "¤", "At the year's end"),
        "depreciation": Term("Depreciation", "¤", "In a straight line; the last year takes the rest"),
    },
    "cash_flow_terms": {
        "discount_rate": Term("Discount rate", "share", "Real; the project's"),
        "lifetime": Term("Lifetime", "a", "Of the project"),
        "reference": Term("Reference case", "", "For NPV, IRR and payback"),
        "construction_time": Term(
            "Construction time", "a", "Capex is paid at the start of each of its years"
        ),
        "inflation": Term("Inflation", "share", "Per year"),
        "escalation_electricity": Term("Escalation of electricity", "share", "Per year, on top of inflation"),
        "escalation_delivery": Term("Escalation of delivery", "share", "Per year, on top of inflation"),
        "escalation_supplies": Term("Escalation of supplies", "share", "Per year, on top of inflation"),
        "escalation_upkeep": Term("Escalation of upkeep", "share", "Per year, on top of inflation"),
        "escalation_co2": Term("Escalation of CO2", "share", "Per year, on top of inflation"),
        "escalation_sales": Term("Escalation of other sales", "share", "Per year, on top of inflation"),
        "escalation_equipment": Term("Escalation of equipment", "share", "Per year, on top of inflation"),
        "grant": Term("Grant", "share", "Of the first investment"),
        "premium": Term("Premium", "¤/kg", "Nominal, on hydrogen made on site"),
        "premium_duration": Term("Premium duration", "a", "From the start of operation"),
        "tax_rate": Term("Tax rate", "share", "On profit"),
        "depreciation": Term("Depreciation", "a", "The time over which an outlay is written off"),
        "residual_value": Term("Residual value", "share", "Of capex; if empty, by the remaining life"),
        "hydrogen": Term("Hydrogen used", "kg/a", "What costs are levelised over"),
        "hydrogen_made": Term("Hydrogen made", "kg/a", "By electrolysers and reformers"),
        "electricity": Term("Electricity", "¤/a", "From grids and contracts, with fees"),
        "delivery": Term("Delivery", "¤/a", "Bought hydrogen, with its transport"),
        "supplies": Term("Supplies", "¤/a", "Water, biogas and other purchases"),
        "upkeep": Term("Upkeep", "¤/a", "Opex, variable costs and starts"),
        "co2": Term("CO2", "¤/a", "Emissions at the CO2 price"),
        "power_sales": Term("Power sales", "¤/a", "To grids; negative"),
        "sales": Term("Other sales", "¤/a", "Of by-products; negative"),
        "financing": Term("Financing difference", "¤/a", "From own discount rates and charge factors"),
    },
    "cash_flow_payments": {
        "component": Term("Component", "", "Its like payments of one year are joined"),
        "kind": Term("Kind", "", "investment, replacement or reinvestment"),
        "amount": Term("Amount", "¤", "Real, before escalation"),
        "time": Term("Due", "a", "From the start of operation"),
        "start": Term("Life from", "a", "The start of the life that it serves"),
        "end": Term("Life until", "a", "The end of that life"),
    },
    "cash_flow_comparison": {
        "year": Term("Year", "", "Operation starts at the end of year 0"),
        "reference_cost": Term("Net cost of the reference", "¤", "For as much hydrogen as this run uses"),
        "net_cost": Term("Net cost", "¤", "Of this run"),
        "saving": Term("Saving", "¤", "The first less the second"),
        "cumulative": Term("Sum of savings", "¤", "Up to the year's end"),
        "discounted_cumulative": Term("Sum of discounted savings", "¤", "The last is the NPV"),
    },
}
