import { caseJsonSchema, SCHEMA_FILE } from './json-schema.ts';
import { FORMAT_VERSION } from './schema/case.ts';
import { SCHEMA_LINE } from './write-case.ts';

const links = `name,from,to,existing,capitalCost,lifetime,efficiency,maxCapacity
Coast-City,Coast,City,600,400000,40,0.97,4000
Hills-City,Hills,City,400,500000,40,0.97,2000
`;

const body = `
# Power is in MW, energy in MWh, CO2 in tonnes, money in euro. All numbers here are illustrative.
#   centrecut check .                            lists every problem, and prints the size and the tree
#   centrecut solve .                            finds the cheapest plan
#   centrecut solve . --set co2.price=200        changes one key for this run
#   centrecut solve . --variant no-batteries     solves one of the variants at the end

periods: [2025, 2030, 2035]   # the year in which each starts
discountRate: 0.05

regions:
  Coast: {latitude: 55.5, longitude: 8.2}
  City: {latitude: 53.5, longitude: 10.0}
  Hills: {latitude: 50.8, longitude: 10.7}

# Most numbers can be given by year, as in {2025: 30, 2035: 36}, or by the name of a parameter.
# A parameter holds the expected path of a number that a tree, below, makes uncertain.
parameters:
  gasPrice: {2025: 30, 2035: 36}

fuels:
  gas: {price: gasPrice, emissions: 0.2}   # per MWh of fuel

co2:
  price: {2025: 80, 2035: 140}   # per tonne; there can be a cap too

demands:   # MWh a year, shaped by the hourly series "load"
  Coast: {annual: 3.0e6, profile: load}
  City: {annual: {2025: 12.0e6, 2035: 15.0e6}, profile: load}
  Hills: {annual: 4.0e6, profile: load}

generators:
  gas turbine:
    group: fossil
    fuel: gas
    efficiency: 0.55
    capitalCost: 850000   # per MW, paid once
    upkeep: 20000         # per MW and year
    variableCost: 3       # per MWh
    lifetime: 30
    sites:                # where it stands or can be built, and what differs there
      City: {existing: 2000, retires: 2035}
      Hills: {}
  wind:
    group: renewable
    profile: wind
    capitalCost: {2025: 1.4e6, 2035: 1.2e6}
    upkeep: 30000
    lifetime: 25
    sites:
      Coast: {existing: 500, maxCapacity: 6000}
      Hills: {maxCapacity: 2000}
  solar:                  # without sites: in every region
    group: renewable
    profile: solar
    capitalCost: {2025: 600000, 2035: 450000}
    upkeep: 10000
    lifetime: 25
    maxCapacity: 3000

storage:
  battery:
    energy: {capitalCost: {2025: 200000, 2035: 120000}, lifetime: 15}   # per MWh
    power: {capitalCost: 100000, lifetime: 15}                          # per MW
    chargeEfficiency: 0.95
    dischargeEfficiency: 0.95

# Any of these lists can be a table with the keys as headings: a CSV file, or a sheet as in data.xlsx#Links.
links: links.csv

# Hourly series. These are generated from the regions' coordinates. For your own, write "load: load.csv":
# a table with a column of times and a column for each region.
weather: {years: 2, seed: 1}
series:
  load: {weather: load}
  wind: {weather: wind}
  solar: {weather: solar}

# Short-term uncertainty: each scenario draws a day from every season, and the day of the peak load.
shortTerm:
  method: random
  scenarios: 3
  seasonHours: 24
  seed: 1

# Long-term uncertainty: in 2030 gas turns out 30% dearer or cheaper than expected, and in 2035 another 20%.
# What is built in 2025 must suit all four futures.
trees:
  gas:
    parameters: [gasPrice]
    branchings:
      2030: {spreads: [0.3, -0.3]}
      2035: {spreads: [0.2, -0.2]}

variants:
  no-batteries:
    storage: {battery: null}
  expected-gas-price:
    trees: []
`;

/** The files of a small, commented case to start from, by relative name. */
export function starterCase(name: string): Map<string, string> {
  return new Map([
    ['case.yaml', `${SCHEMA_LINE}formatVersion: ${FORMAT_VERSION}\nname: ${JSON.stringify(name)}\n${body}`],
    ['links.csv', links],
    [SCHEMA_FILE, caseJsonSchema()],
  ]);
}
