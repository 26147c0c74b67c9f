# Eight countries through chronological years of generated weather. Every number is illustrative.
formatVersion: 1
name: eight-countries
periods: [2040]

regions:
  Germany: { latitude: 51.5, longitude: 10 }
  France: { latitude: 47, longitude: 2.5 }
  Belgium: { latitude: 50.6, longitude: 4.6 }
  Netherlands: { latitude: 52.3, longitude: 5.5 }
  Switzerland: { latitude: 46.8, longitude: 8.2 }
  Austria: { latitude: 47.5, longitude: 14 }
  Italy: { latitude: 42.8, longitude: 12.5 }
  Britain: { latitude: 54, longitude: -2 }

carriers:
  electricity: { shedCost: 5000 }
  hydrogen: { shedCost: 5000 }

weather: { years: 1, firstYear: 2010 }
series:
  load: { weather: load }
  wind: { weather: wind }
  solar: { weather: solar }
  inflow: { weather: inflow }

fuels:
  gas: { price: 35, emissions: 0.2 }
co2: { cap: 50e6 }

demands:
  - { region: Germany, annual: 600e6, profile: load }
  - { region: France, annual: 480e6, profile: load }
  - { region: Belgium, annual: 90e6, profile: load }
  - { region: Netherlands, annual: 130e6, profile: load }
  - { region: Switzerland, annual: 65e6, profile: load }
  - { region: Austria, annual: 75e6, profile: load }
  - { region: Italy, annual: 330e6, profile: load }
  - { region: Britain, annual: 350e6, profile: load }

generators:
  wind: { profile: wind, annuity: 120e3 }
  solar: { profile: solar, annuity: 42e3 }
  ccgt: { fuel: gas, efficiency: 0.58, variableCost: 4, annuity: 90e3 }
  ocgt: { fuel: gas, efficiency: 0.4, variableCost: 5, annuity: 48e3 }
  nuclear: { variableCost: 12, availability: 0.85, sites: { France: { existing: 45e3 } } }

converters:
  electrolyser: { input: electricity, output: hydrogen, efficiency: 0.68, capacityOf: input, annuity: 60e3 }
  hydrogen-turbine: { input: hydrogen, output: electricity, efficiency: 0.5, annuity: 70e3 }

storage:
  battery: { energy: { annuity: 14e3 }, powerRatio: 0.25, chargeEfficiency: 0.9 }
  cavern: { carrier: hydrogen, energy: { annuity: 130 } }
  reservoir:
    inflow: inflow
    sites:
      France: { energy: { existing: 10e6 }, power: { existing: 13e3 }, inflowScale: 3e3 }
      Switzerland: { energy: { existing: 8e6 }, power: { existing: 10e3 }, inflowScale: 2.2e3 }
      Austria: { energy: { existing: 3e6 }, power: { existing: 6e3 }, inflowScale: 1.2e3 }
      Italy: { energy: { existing: 7e6 }, power: { existing: 9e3 }, inflowScale: 2e3 }

links:
  Germany-France: { from: Germany, to: France, existing: 4800, annuity: 40e3 }
  Germany-Netherlands: { from: Germany, to: Netherlands, existing: 5000, annuity: 25e3 }
  Germany-Switzerland: { from: Germany, to: Switzerland, existing: 4000, annuity: 35e3 }
  Germany-Austria: { from: Germany, to: Austria, existing: 5000, annuity: 35e3 }
  France-Belgium: { from: France, to: Belgium, existing: 4000, annuity: 25e3 }
  France-Switzerland: { from: France, to: Switzerland, existing: 3500, annuity: 35e3 }
  France-Italy: { from: France, to: Italy, existing: 4000, annuity: 60e3 }
  France-Britain: { from: France, to: Britain, existing: 4000, annuity: 90e3 }
  Belgium-Netherlands: { from: Belgium, to: Netherlands, existing: 3000, annuity: 15e3 }
  Netherlands-Britain: { from: Netherlands, to: Britain, existing: 1000, annuity: 80e3 }
  Switzerland-Italy: { from: Switzerland, to: Italy, existing: 4000, annuity: 45e3 }
  Austria-Italy: { from: Austria, to: Italy, existing: 600, annuity: 45e3 }

variants:
  one-year: { weather: { years: 1 } }
  ten-years: { weather: { years: 10 } }
