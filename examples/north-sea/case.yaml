# Power, hydrogen and two platform clusters around the North Sea. MW, MWh, tonnes of CO2 and euro throughout.
# README.md says which numbers are sourced and which are illustrative.
formatVersion: 1
name: north-sea
description: Three countries and two platform clusters, under uncertain climate policy and oil and gas prices

# What is decided in one period serves from the next. 2025 only decides.
periods: [2025, 2030, 2040, 2050]
operationFrom: 2030
horizon: 2055
leadTime: 5
discountRate: 0.05

regions:
  Norway: { latitude: 60, longitude: 7.5 }
  Britain: { latitude: 54, longitude: -2 }
  Germany: { latitude: 52.5, longitude: 9.5 }
  North cluster: { latitude: 59.5, longitude: 2 }
  South cluster: { latitude: 55.8, longitude: 4 }

carriers:
  electricity: { shedCost: 10000 }
  hydrogen: { shedCost: 600 }
  gas: { shedCost: 1000 }
  heat: { shedCost: 10000, spill: true }

# The expected paths of what is uncertain.
parameters:
  co2Cap: { 2030: 75e6, 2040: 36e6, 2050: 16e6 }
  co2Price: { 2030: 60, 2050: 100 }
  powerDemand: 1
  hydrogenDemand: 1
  ccsCost: 1
  renewableCost: 1
  oilPrice: 42
  gasPrice: 34

trees:
  # Node by node. Later periods keep each value's ratio to its expected path.
  policy:
    nodes:
      - name: ambitious
        year: 2040
        probability: 0.5
        values: { co2Cap: 27e6, co2Price: 100, powerDemand: 1.08, hydrogenDemand: 1.4, ccsCost: 1.1, renewableCost: 0.85 }
      - name: slow
        year: 2040
        probability: 0.5
        values: { co2Cap: 45e6, co2Price: 60, powerDemand: 0.92, hydrogenDemand: 0.6, ccsCost: 0.9, renewableCost: 1.15 }
  # As a spread around the expected path. The two trees are independent, which makes four futures.
  markets:
    parameters: [oilPrice, gasPrice]
    branchings:
      - { year: 2050, spreads: 0.4, names: [dear, cheap] }

weather: { seed: 1, years: 3 }
series:
  load: { weather: load }
  wind: { weather: wind }
  offshore-wind: { weather: offshore-wind }
  solar: { weather: solar }
  river: { weather: river }
  inflow: { weather: inflow }
shortTerm: { method: moment-matching, scenarios: 2, seasonHours: 24, peakSeasons: 1, peakHours: 13 }

co2: { cap: co2Cap, price: co2Price, storageCost: { value: 45, times: ccsCost } }

fuels:
  oil: { price: oilPrice }
  gas: { price: gasPrice, emissions: 0.198 }
  coal: { price: 11, emissions: 0.34 }
  uranium: { price: 3 }
  biomass: { price: 35, emissions: 0.36, biogenic: true }

demands: demands.csv
tables:
  generators: [generators.csv, generator-sites.csv]
  links: lines.csv

generators:
  # A turbine's exhaust heats the platform's process.
  platform-turbine: { otherFlows: { heat: 0.5 } }
  reformer-ccs:
    carrier: hydrogen
    group: hydrogen
    fuel: gas
    efficiency: 0.69
    captureRate: 0.9
    capitalCost: { value: 1109e3, times: ccsCost }
    upkeep: 55e3
    lifetime: 30
    sites: [Norway, Britain]
  shipped-hydrogen: { carrier: hydrogen, group: hydrogen, variableCost: 150, sites: { Germany: { existing: 20e3 } } }
  # Gas as a carrier is only what the two pipelines could bring to Germany. Shipping it there costs more.
  norwegian-gas:
    { carrier: gas, group: gas supply, variableCost: gasPrice, sites: { Norway: { existing: 20e3 } } }
  shipped-gas:
    { carrier: gas, group: gas supply, variableCost: { value: 1.2, times: gasPrice }, sites: { Germany: { existing: 40e3 } } }

converters:
  electrolyser:
    group: hydrogen
    input: electricity
    output: hydrogen
    capacityOf: input
    efficiency: { 2030: 0.622, 2050: 0.699 }
    capitalCost: { value: { 2030: 1886e3, 2050: 1257e3 }, times: renewableCost }
    upkeep: { 2030: 75e3, 2050: 50e3 }
    lifetime: 25
    sites:
      Norway: {}
      Britain: {}
      Germany: {}
      South cluster: { hub: South field, maxCapacity: 8000 }
  fuel-cell:
    group: hydrogen
    input: hydrogen
    output: electricity
    efficiency: 0.5
    capitalCost: { 2030: 1469e3, 2050: 1069e3 }
    upkeep: { 2030: 73e3, 2050: 53e3 }
    lifetime: 10
    sites: [Germany]
  electric-boiler:
    input: electricity
    output: heat
    efficiency: 0.9
    capitalCost: 200e3
    lifetime: 25
    sites: [North cluster, South cluster]

storage:
  battery:
    energy: { capitalCost: { 2025: 200e3, 2040: 110e3 }, lifetime: 20 }
    power: { capitalCost: { 2025: 180e3, 2040: 100e3 }, upkeep: 3e3, lifetime: 20 }
    chargeEfficiency: 0.92
    sites: [Britain, Germany]
  pumped-hydro:
    chargeEfficiency: 0.78
    sites:
      Germany: { energy: { existing: 40e3 }, power: { existing: 6500 } }
  hydrogen-cavern:
    carrier: hydrogen
    energy: { capitalCost: { 2030: 2670, 2050: 1600 }, lifetime: 100 }
    powerRatio: 0.02
    linkSeasons: false # With true it could also carry summer into winter.
    sites: [Germany]

links:
  Norway-Germany gas:
    { from: Norway, to: Germany, carrier: gas, oneWay: true, length: 660, existing: 20e3, upkeep: 2e3,
      retrofit: { carrier: hydrogen, capacity: 10e3, cost: 1327e6, upkeep: 4e3, efficiency: 0.987, earliest: 2030 } }
  South-Germany gas:
    { from: South cluster, to: Germany, carrier: gas, oneWay: true, length: 440, existing: 12e3, upkeep: 2e3,
      retrofit: { carrier: hydrogen, capacity: 6e3, cost: 531e6, upkeep: 2.7e3, efficiency: 0.992, earliest: 2030, afterFields: [South field] } }
  Britain-Germany hydrogen:
    { from: Britain, to: Germany, carrier: hydrogen, length: 600, capitalCostPerKm: 573, upkeep: 10e3, lifetime: 30,
      efficiency: 0.989, fixedCost: 200e6, maxCapacity: 8000 }

fields:
  North field:
    region: North cluster
    production: { oil: { 2030: 120e6, 2040: 55e6, 2050: 25e6 }, gas: { 2030: 100e6, 2040: 45e6, 2050: 15e6 } }
    upkeep: 1500e6
    draws: { electricity: 134, heat: 37 }
    emissions: 100e3
    # With no lead time, this decision can wait for the oil price.
    abandonment: { cost: 1500e6, leadTime: 0, earliest: 2040 }
  South field:
    region: South cluster
    production: { oil: { 2030: 60e6, 2040: 12e6, 2050: 3e6 } }
    supplies: { gas: { 2030: 3000, 2040: 800, 2050: 200 } }
    upkeep: 800e6
    draws: { electricity: 62.5, heat: 21.5 }
    emissions: 50e3
    abandonment: { cost: 1000e6, earliest: 2030 }
    retrofit: { cost: 1300e6, upkeep: 30e6, earliest: 2030 }
    closeBy: 2050

capacityLimits:
  - { name: offshore supply chain, technologies: [offshore-wind, hub-wind], maxBuild: { 2025: 40e3, 2030: 100e3 } }

energyLimits:
  - { name: reservoirs, region: Norway, technologies: [reservoir-hydro], max: 112e6 }
  - { name: sustainable biomass, technologies: [biomass, biomass-ccs], max: 25e6, onAverage: true }

variants:
  expected:
    description: The expected path alone, with no tree
    trees: []
  thorough:
    description: Four short-term scenarios, each with four days of every season and two peaks
    shortTerm: { scenarios: 4, seasonHours: 96, peakSeasons: 2, peakHours: 25 }
