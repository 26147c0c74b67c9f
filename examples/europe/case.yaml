# A European system in the shape of the case study of Zhang, Heir, Nisi and Tomasgard. MW, MWh, tonnes of CO2 and euro.
# README.md says which numbers are sourced and which are illustrative. Without a variant this is case 1.
formatVersion: 1
name: europe
description: 22 countries or groups of countries and 5 platform clusters, to 2050

# Decisions from 2020 to 2045, operation from 2025 to 2050.
periods: [2020, 2025, 2030, 2035, 2040, 2045, 2050]
operationFrom: 2025
leadTime: 5
discountRate: 0.05

regions: regions.csv
carriers:
  electricity: { shedCost: 10000 }
  hydrogen: { shedCost: 600 }
  gas: {}

parameters:
  co2Cap: { 2025: 650e6, 2030: 400e6, 2040: 130e6, 2050: 30e6 }
  powerDemand: 1
  hydrogenDemand: 1
  ccsCost: 1
  renewableCost: 1
  oilPrice: 42
  gasPrice: 28

weather: { seed: 1, years: 3 }
series:
  load: { weather: load }
  wind: { weather: wind }
  offshore-wind: { weather: offshore-wind }
  solar: { weather: solar }
  river: { weather: river }
  inflow: { weather: inflow }
shortTerm: { method: random, scenarios: 4, seasonHours: 96, peakSeasons: 1, peakHours: 25 }

co2: { cap: co2Cap, storageCost: { value: 35, times: ccsCost } }
fuels:
  oil: { price: oilPrice, emissions: 0.27 }
  gas: { price: gasPrice, emissions: 0.198 }
  coal: { price: 11, emissions: 0.34 }
  lignite: { price: 6, emissions: 0.39 }
  uranium: { price: 3 }
  biomass: { price: 35 }
  # Biomass with a tenth of lignite; only the lignite's CO2 counts.
  cofiring: { price: 32, emissions: 0.039 }

demands: demands.csv
fields: fields.csv
energyLimits: hydro-limits.csv
tables:
  generators: [generators.csv, generator-sites.csv]
  storage: pumped-hydro.csv
  links: [lines.csv, pipelines.csv, gas-pipelines.csv]

x-countries: &countries
  [Norway, Sweden, Finland, Denmark, Baltics, Ireland, Britain, Netherlands, Belgium, Germany, Poland, Czechia, France,
   Switzerland, Austria, Slovakia, Hungary, Romania, Balkans, Italy, Spain, Portugal]
x-hubs: &hubs
  Cluster 1: { hub: Field 1 }
  Cluster 2: { hub: Field 2 }
  Cluster 3: { hub: Field 3 }
  Cluster 4: { hub: Field 4 }
  Cluster 5: { hub: Field 5 }

converters:
  electrolyser: &electrolyser
    group: hydrogen
    input: electricity
    output: hydrogen
    capacityOf: input
    efficiency: { 2030: 0.622, 2050: 0.699 }
    capitalCost: { 2030: 1886e3, 2050: 1257e3 }
    upkeep: { 2030: 75e3, 2050: 50e3 }
    lifetime: 25
    sites: *countries
  offshore-electrolyser: { <<: *electrolyser, maxCapacity: 10e3, sites: *hubs }
  fuel-cell: &fuel-cell
    group: hydrogen
    input: hydrogen
    output: electricity
    efficiency: 0.5
    capitalCost: { 2030: 1469e3, 2050: 1069e3 }
    upkeep: { 2030: 73e3, 2050: 53e3 }
    lifetime: 10
    sites: [Britain, Netherlands, Germany, France, Italy, Spain, Poland]
  offshore-fuel-cell: { <<: *fuel-cell, maxCapacity: 2e3, sites: *hubs }

storage:
  pumped-hydro: { chargeEfficiency: 0.78 }
  lithium:
    energy: { capitalCost: { 2020: 260e3, 2045: 100e3 }, lifetime: 15 }
    power: { capitalCost: { 2020: 220e3, 2045: 90e3 }, upkeep: 3e3, lifetime: 15 }
    chargeEfficiency: 0.92
    sites: [Ireland, Britain, Netherlands, Germany, Poland, France, Hungary, Balkans, Italy, Spain]
  hydrogen-cavern:
    carrier: hydrogen
    energy: { capitalCost: { 2030: 2670, 2050: 1600 }, lifetime: 100 }
    powerRatio: 0.02
    linkSeasons: false # With true it could also carry summer into winter.
    sites: [Denmark, Britain, Netherlands, Germany, Poland, France, Romania, Spain]
  hydrogen-tank:
    carrier: hydrogen
    energy: { capitalCost: { 2030: 60e3, 2050: 28.1e3 }, upkeep: 600, lifetime: 30, maxCapacity: 100e3 }
    sites:
      Cluster 2: { energy: { hub: Field 2 } }
      Cluster 5: { energy: { hub: Field 5 } }

x-tree: &tree
  future:
    parameters: [co2Cap, powerDemand, hydrogenDemand, ccsCost, renewableCost, oilPrice, gasPrice]
    branchings:
      - { year: 2030, spreads: 0.1 }
      - { year: 2040, spreads: 0.1 }
      - { year: 2050, spreads: 0.1 }

variants:
  case1:
    description: 409 hours in each of 4 short-term scenarios, 1 long-term scenario
    reference: { name: 'Table 1, case 1', continuous: 6.6e6, binary: 804, constraints: 1.4e7 }
  case2:
    description: 985 hours in each of 4 short-term scenarios, 1 long-term scenario
    shortTerm: { seasonHours: 240 }
    # The table prints 1.6e6 variables; its other rows make it 1.6e7.
    reference: { name: 'Table 1, case 2', continuous: 1.6e7, binary: 804, constraints: 3.3e7 }
  case3:
    description: 409 hours in each of 4 short-term scenarios, 8 long-term scenarios
    trees: *tree
    reference: { name: 'Table 1, case 3', continuous: 2.3e7, binary: 1876, constraints: 4.9e7 }
  case4:
    description: 985 hours in each of 4 short-term scenarios, 8 long-term scenarios
    shortTerm: { seasonHours: 240 }
    trees: *tree
    reference: { name: 'Table 1, case 4', continuous: 5.5e7, binary: 1876, constraints: 1.2e8 }
  small:
    description: 6 countries and 2 clusters around the North Sea, 121 hours in 1 short-term scenario
    regions: [Norway, Denmark, Britain, Netherlands, Germany, France, Cluster 2, Cluster 5]
    parameters: { co2Cap: { 2025: 280e6, 2030: 170e6, 2040: 60e6, 2050: 15e6 } }
    shortTerm: { scenarios: 1, seasonHours: 24 }
  small-tree:
    description: The small variant with 8 long-term scenarios
    extends: small
    trees: *tree
