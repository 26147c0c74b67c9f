# Each variant is the system of the same name in systems.py. Two days stand for the year. All numbers are illustrative.
periods: [2030]
regions: [North, South, East]
carriers:
  electricity: { shedCost: 3000 }
series:
  load: { file: series.csv, columns: { North: load North, South: load South, East: load East } }
  wind: { file: series.csv, columns: { North: wind North, East: wind East } }
  sun: { file: series.csv, columns: { South: sun } }
  inflow: { file: series.csv, columns: { North: inflow } }
  heat: { file: series.csv, columns: { South: heat } }
  cop: { file: series.csv, columns: { South: cop } }
  gas: { file: series.csv, columns: { hub: gas price } }
  abroad: { file: series.csv, columns: { abroad: import price } }
fuels:
  gas: { price: 31, emissions: 0.2 }
demands:
  North: { profile: load }
  South: { profile: load }
  East: { profile: load }
generators:
  gas: { fuel: gas, efficiency: 0.5, variableCost: 3, annuity: 61000, sites: [South] }
  peaker: { variableCost: 170, annuity: 33000, sites: [East] }
  wind: { group: renewable, profile: wind, annuity: 185000, sites: [North, East] }
  solar: { group: renewable, profile: sun, annuity: 83000, sites: [South] }
links:
  North-South: { from: North, to: South, existing: 420 }
  South-East: { from: South, to: East, existing: 230 }

x-battery: &battery
  power: { annuity: 24000 }
  energy: { annuity: 0 }
  powerRatio: 0.25
  powerAt: grid
  chargeEfficiency: 0.92
  dischargeEfficiency: 0.9
  retention: 0.995
  sites: [South]
x-reservoir: &reservoir
  group: renewable
  inflow: inflow
  energy: { existing: 900 }
  power: { existing: 160 }
  powerAt: grid
  dischargeEfficiency: 0.9
  sites: [North]

variants:
  annuities: {}
  cost_of_capital:
    generators:
      gas: { annuity: null, capitalCost: 620000, lifetime: 30, costOfCapital: 0.09 }
      wind: { annuity: null, capitalCost: 2400000, lifetime: 25, costOfCapital: 0.045 }
  reservoir:
    storage: { reservoir: *reservoir }
  pumped_reservoir:
    storage: { reservoir: { <<: *reservoir, inflowScale: 0.3, chargeRatio: 0.5, chargeEfficiency: 0.85 } }
  must_run:
    generators:
      nuclear: { annuity: 350000, variableCost: 11, availability: 0.9, minOutput: 0.7, sites: [South] }
      chp: { existing: 120, variableCost: 90, minOutput: 0.8, minOutputProfile: heat, sites: [South] }
  priced_demand:
    demands:
      South: { curtail: { share: 0.1, price: 140 } }
      East: { curtail: { share: 0.2, price: 1.5, priceProfile: abroad } }
  shifted_demand:
    demands:
      South: { shift: { share: 0.15, hours: 3, cost: 4, maxRise: 130 } }
      East: { shift: { share: 0.2, hours: 5, direction: later, cost: 2 } }
  hourly_prices:
    fuels: { gas: { price: null, priceProfile: gas } }
    generators:
      imports: { existing: 150, costProfile: abroad, sites: [East] }
  heat_pumps:
    carriers: { heat: { shedCost: 3000 } }
    demands: [{ region: North, profile: load }, { region: South, profile: load }, { region: East, profile: load },
      { region: South, carrier: heat, load: 400, profile: heat }]
    generators:
      boiler: { carrier: heat, fuel: gas, efficiency: 0.9, annuity: 9000, sites: [South] }
    converters:
      air: { input: electricity, output: heat, efficiencyProfile: cop, capacityOf: input, annuity: 150000,
        maxCapacity: 30, variableCost: 1, sites: [South] }
      ground: { input: electricity, output: heat, efficiency: 1.2, efficiencyProfile: cop, annuity: 90000, sites: [South] }
  share_of_demand:
    energyShares: { green: { technologies: [renewable], min: 0.8 } }
  share_of_generation:
    storage: { reservoir: *reservoir }
    energyShares: { fossil: { technologies: [gas, peaker], regions: [South, East], of: generation, max: 0.3 } }
  reserve_margin:
    storage: { battery: *battery }
    reserveMargins:
      firm:
        regions: [South, East]
        margin: 0.25
        derating: { gas: 0.95, peaker: 0.9, renewable: 0.1, solar: 0.02, battery: 0.5, North-South: 0.4 }
  group_limits:
    storage: { battery: *battery }
    capacityLimits:
      land: { technologies: [renewable], regions: [South, East], maxCapacity: 500 }
      flexible: { technologies: [battery, peaker], minCapacity: 600 }
    energyLimits:
      windy: { technologies: [wind], regions: [North, East], max: 2500000 }
  one_way_wider:
    links:
      North-South: { existing: 300, reverseExisting: 60, annuity: 30000 }
      South-East: { availability: 0.9, reverseAvailability: 0.3 }
  kirchhoff:
    links:
      North-South: { reactance: 0.1, annuity: 21000, availability: 0.7 }
      South-East: { reactance: 0.25 }
      East-North: { from: East, to: North, existing: 90, reactance: 0.15 }
      South-North: { from: South, to: North, existing: 110, reactance: 0.4 }
  commitment:
    generators:
      coal: { existing: 700, variableCost: 41, minLoad: 0.6, startCost: 37, minUpHours: 4, minDownHours: 9, sites: [South] }
      wind: { annuity: 120000 }
      solar: { annuity: 35000 }
  units:
    units:
      - { technology: gas, region: South, capacity: 150, efficiency: 0.58 }
      - { technology: gas, region: South, capacity: 150, efficiency: 0.58 }
      - { technology: gas, region: South, capacity: 120, efficiency: 0.36, variableCost: 6 }
      - { technology: gas, region: South, capacity: 80 }
      - { technology: gas, region: South, capacity: 500, retires: 2030 }
      - { technology: gas, region: South, capacity: 500, commissioned: 2031 }
      - { technology: gas, region: North, capacity: 70 }
  steps:
    stepHours: 3
    storage: { battery: *battery, reservoir: *reservoir }
    generators: { gas: { rampUp: 0.07, rampDown: 0.09 } }
  linked_seasons:
    shortTerm: { seasons: 5 }
    storage: { battery: { <<: *battery, linkSeasons: true }, reservoir: *reservoir }
  repeated_days:
    shortTerm:
      slices:
        - { season: first, start: 0, hours: 24, order: [1, 2, 3, 5], runs: 4 }
        - { season: second, start: 24, hours: 24, order: [4, 6, 7], runs: 3 }
    storage:
      cavern: { energy: { annuity: 700 }, linkSeasons: true, sites: [North] }
