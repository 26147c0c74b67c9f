# Four countries in 2040, hour by hour through a year of generated weather. MW, MWh, tonnes of CO2 and euro throughout.
# Every number is illustrative.
formatVersion: 1
name: full-year
description: Power, hydrogen and heat in four countries through a whole year, with reservoirs and caverns

periods: [2040]

regions:
  Norway: { latitude: 60, longitude: 7.5 }
  Germany: { latitude: 51.5, longitude: 10 }
  Netherlands: { latitude: 52.3, longitude: 5.5 }
  France: { latitude: 47, longitude: 2.5 }

carriers:
  electricity: { shedCost: 5000 }
  hydrogen: { shedCost: 600 }
  heat: { shedCost: 1000 }

weather: { years: 1, firstYear: 2015 }
series:
  load: { weather: load }
  heat: { weather: heat }
  cop: { weather: cop }
  wind: { weather: wind }
  solar: { weather: solar }
  inflow: { weather: inflow }

# Gas is dearer when load is high. Your own price series would stand in for `load`.
fuels:
  gas: { price: 35, priceProfile: load, emissions: 0.2 }
co2: { price: 150 }

demands:
  - { region: Norway, annual: 140e6, profile: load }
  - { region: Germany, annual: 600e6, profile: load, shift: { share: 0.05, hours: 4, cost: 5 } }
  - { region: Netherlands, annual: 130e6, profile: load }
  - { region: France, annual: 480e6, profile: load, curtail: { share: 0.03, price: 400 } }
  - { region: Germany, carrier: hydrogen, annual: 80e6 }
  - { region: Netherlands, carrier: heat, annual: 40e6, profile: heat }

generators:
  wind: { group: renewable, profile: wind, capitalCost: 1.3e6, lifetime: 27, costOfCapital: 6%, upkeep: 15e3 }
  solar: { group: renewable, profile: solar, annuity: 42e3, sites: [Germany, Netherlands, France] }
  ccgt:
    fuel: gas
    efficiency: 0.58
    variableCost: 4
    capitalCost: 900e3
    lifetime: 30
    costOfCapital: 9%
    sites:
      Germany: { minLoad: 0.4, startCost: 50 }
      Netherlands: {}
      France: {}
  nuclear: { variableCost: 12, availability: 0.85, minOutput: 0.4, lifetime: 60, sites: [France] }
  imports: { costProfile: load, variableCost: 120, sites: { Netherlands: { existing: 2000 } } }
  boiler: { carrier: heat, fuel: gas, efficiency: 0.95, annuity: 8e3, sites: [Netherlands] }

converters:
  electrolyser:
    { input: electricity, output: hydrogen, efficiency: 0.68, capacityOf: input, annuity: 70e3, sites: [Germany] }
  hydrogen-turbine: { input: hydrogen, output: electricity, efficiency: 0.4, annuity: 50e3, sites: [Germany] }
  heat-pump: { input: electricity, output: heat, efficiencyProfile: cop, annuity: 70e3, sites: [Netherlands] }

storage:
  battery:
    energy: { annuity: 14e3 }
    powerRatio: 0.25
    chargeEfficiency: 0.9
    sites: [Germany, France]
  cavern: { carrier: hydrogen, energy: { annuity: 130 }, linkSeasons: true, sites: [Germany] }
  reservoir:
    group: renewable
    inflow: inflow
    sites:
      Norway: { energy: { existing: 85e6 }, power: { existing: 31e3 }, inflowScale: 15.5e3 }

units: units.csv

links:
  Germany-France: { from: Germany, to: France, existing: 4800, reverseExisting: 3600, reactance: 12 }
  Germany-Netherlands: { from: Germany, to: Netherlands, existing: 5000, reactance: 6 }
  Netherlands-France: { from: Netherlands, to: France, existing: 3400, reactance: 15 }
  Norway-Germany: { from: Norway, to: Germany, existing: 1400, efficiency: 0.96, annuity: 110e3, maxCapacity: 8000 }

capacityLimits:
  onshore: { technologies: [wind], regions: [Germany, Netherlands], maxCapacity: 220e3 }
energyShares:
  renewables: { technologies: [renewable], min: 75% }
reserveMargins:
  continent:
    regions: [Germany, Netherlands, France]
    margin: 5%
    derating: { ccgt: 0.9, nuclear: 0.8, hydrogen-turbine: 0.9, battery: 0.6, wind: 0.08, Norway-Germany: 0.9 }

variants:
  three-hourly: { stepHours: 3 }
  days: { shortTerm: { days: 20 } }
  weeks: { shortTerm: { weeks: 6 } }
