# Eight countries through a year of generated weather, with batteries, hydrogen caverns and reservoirs.
# MW, MWh, tonnes of CO2 and euro throughout. Every number is illustrative.
formatVersion: 1
name: eight-countries
description: A large chronological year, in which storage decides the plan

periods: [2040]

regions:
  Norway: { latitude: 60, longitude: 7.5 }
  Sweden: { latitude: 59.5, longitude: 15.5 }
  Denmark: { latitude: 56, longitude: 9.5 }
  Britain: { latitude: 54, longitude: -2 }
  Netherlands: { latitude: 52.3, longitude: 5.5 }
  Germany: { latitude: 51.5, longitude: 10 }
  France: { latitude: 47, longitude: 2.5 }
  Spain: { latitude: 40, longitude: -3.5 }

carriers:
  electricity: { shedCost: 5000 }
  hydrogen: {}

weather: { years: 1, firstYear: 2015 }
series:
  load: { weather: load }
  wind: { weather: wind }
  solar: { weather: solar }
  inflow: { weather: inflow }

fuels:
  gas: { price: 35, emissions: 0.2 }
co2: { price: 400 }

demands:
  Norway: { annual: 140e6, profile: load }
  Sweden: { annual: 160e6, profile: load }
  Denmark: { annual: 50e6, profile: load }
  Britain: { annual: 400e6, profile: load }
  Netherlands: { annual: 140e6, profile: load }
  Germany: { annual: 650e6, profile: load }
  France: { annual: 520e6, profile: load }
  Spain: { annual: 290e6, profile: load }

generators:
  wind: { group: renewable, profile: wind, annuity: 115e3 }
  solar: { group: renewable, profile: solar, annuity: 42e3 }
  gas: { fuel: gas, efficiency: 0.55, variableCost: 4, annuity: 85e3 }

converters:
  electrolyser:
    { input: electricity, output: hydrogen, efficiency: 0.68, capacityOf: input, annuity: 55e3,
      sites: &salt [Denmark, Britain, Netherlands, Germany, France, Spain] }
  hydrogen-turbine: { input: hydrogen, output: electricity, efficiency: 0.55, annuity: 85e3, sites: *salt }

storage:
  battery: { energy: { annuity: 11e3 }, power: { annuity: 10e3 }, chargeEfficiency: 0.9 }
  cavern: { carrier: hydrogen, energy: { annuity: 130 }, linkSeasons: true, sites: *salt }
  reservoir:
    group: renewable
    inflow: inflow
    sites:
      Norway: { energy: { existing: 85e6 }, power: { existing: 31e3 }, inflowScale: 15.5e3 }
      Sweden: { energy: { existing: 33e6 }, power: { existing: 16e3 }, inflowScale: 7.5e3 }
      France: { energy: { existing: 10e6 }, power: { existing: 13e3 }, inflowScale: 3.5e3 }
      Spain: { energy: { existing: 18e6 }, power: { existing: 14e3 }, inflowScale: 3e3 }

x-line: &line { efficiency: 0.98, annuity: 45e3, maxCapacity: 15e3 }
x-cable: &cable { efficiency: 0.96, annuity: 110e3, maxCapacity: 10e3 }
links:
  Norway-Sweden: { <<: *line, from: Norway, to: Sweden, existing: 3700 }
  Norway-Denmark: { <<: *cable, from: Norway, to: Denmark, existing: 1600 }
  Norway-Britain: { <<: *cable, from: Norway, to: Britain, existing: 1400 }
  Norway-Germany: { <<: *cable, from: Norway, to: Germany, existing: 1400 }
  Sweden-Denmark: { <<: *line, from: Sweden, to: Denmark, existing: 2400 }
  Denmark-Germany: { <<: *line, from: Denmark, to: Germany, existing: 4000 }
  Britain-Netherlands: { <<: *cable, from: Britain, to: Netherlands, existing: 1000 }
  Britain-France: { <<: *cable, from: Britain, to: France, existing: 4000 }
  Netherlands-Germany: { <<: *line, from: Netherlands, to: Germany, existing: 5000 }
  Germany-France: { <<: *line, from: Germany, to: France, existing: 4800 }
  France-Spain: { <<: *line, from: France, to: Spain, existing: 5000 }

variants:
  ten-years: { weather: { years: 10 } }
  three-hourly: { stepHours: 3 }
  days: { shortTerm: { days: 20 } }
