import { z } from 'zod';
import type {
  Change,
  CommitmentTerms,
  Converter,
  ConverterTerms,
  Field,
  Generator,
  GeneratorTerms,
  Link,
  LinkRetrofit,
  PlantTerms,
  Profiled,
  Sizing,
  Storage,
  StorageTerms,
  Unit,
} from '../../case/assets.ts';
import {
  collection,
  flag,
  name,
  names,
  number,
  optional,
  required,
  type ShapeOf,
  value,
  valuesByName,
} from './kinds.ts';

/** For a key that names a series of prices or factors. */
export const columnOf = (key: string): z.ZodOptional<typeof name> =>
  optional(name, `The column of \`${key}\`. Default: the region's, or the only one.`);

export const sizing = {
  existing: optional(value, 'MW that stand without being built. Default 0.'),
  retires: optional(number, '`existing` is gone in periods that start in or after this year.'),
  capitalCost: optional(
    value,
    'Money per MW, paid once. Without it or `annuity` nothing can be built; 0 builds for free.',
  ),
  annuity: optional(value, 'In place of `capitalCost`: money per MW built, in each year of its life.'),
  costOfCapital: optional(
    value,
    "The interest at which a build is repaid over its `lifetime`: 0.07 or 7%. Default: the case's `discountRate`.",
  ),
  upkeep: optional(value, 'Money per MW and year, on existing capacity too. Default 0.'),
  lifetime: optional(number, 'Years. A build serves the periods that end within it. Default: for ever.'),
  leadTime: optional(number, "Years from the decision to service. Default: the case's `leadTime`."),
  maxBuild: optional(value, 'The most MW that one node may decide to build.'),
  maxCapacity: optional(
    value,
    'The most MW in service. Existing capacity may exceed it, but then nothing can be added.',
  ),
  unitSize: optional(number, 'Builds come in whole units of this many MW.'),
  fixedCost: optional(value, 'Money paid at each node that builds any amount. Needs `maxBuild` or `maxCapacity`.'),
  hub: optional(
    name,
    'A field that must have become a hub before a build can serve. Needs `maxBuild` or `maxCapacity`.',
  ),
} satisfies ShapeOf<Sizing>;

export const profiled = {
  profile: optional(name, 'The series that gives the hourly shape.'),
  profileColumn: optional(name, "Its column. Default: the region's name."),
} satisfies ShapeOf<Profiled>;

const commitment = {
  minLoad: optional(number, 'The least output, as a share of the capacity that is online. Default 0.'),
  startCost: optional(value, 'Money for each MW that is started. Default 0.'),
  minUpHours: optional(number, 'What is started stays online for this many hours.'),
  minDownHours: optional(number, 'What is stopped stays off for this many hours.'),
} satisfies ShapeOf<CommitmentTerms>;

export const plantTerms = {
  ...sizing,
  ...profiled,
  efficiency: optional(value, 'MWh of output per MWh of fuel or input. Default 1.'),
  variableCost: optional(value, 'Money per MWh of output, besides fuel and CO2. Default 0.'),
  costProfile: optional(name, 'A series that multiplies `variableCost`, which then defaults to 1: an hourly price.'),
  costColumn: columnOf('costProfile'),
  availability: optional(value, 'The usable share of capacity; multiplies the profile. Default 1.'),
  minOutput: optional(
    value,
    'Must-run: the share of capacity that has to run, as far as it is available. At 1 nothing is curtailed. Default 0.',
  ),
  minOutputProfile: optional(name, 'A series that multiplies `minOutput`, which then defaults to 1.'),
  minOutputColumn: columnOf('minOutputProfile'),
  ...commitment,
  rampUp: optional(number, 'The largest rise in an hour, as a share of capacity. Default: no limit.'),
  rampDown: optional(number, 'The largest fall in an hour, as a share of capacity. Default: no limit.'),
  emissions: optional(value, "Tonnes of CO2 per MWh of output, besides the fuel's and before capture. Default 0."),
  captureRate: optional(value, 'The share of the CO2 that is captured and stored. Default 0.'),
  otherFlows: optional(valuesByName, 'By carrier: MWh made (positive) or used (negative) per MWh of output.'),
} satisfies ShapeOf<PlantTerms>;

const generatorTerms = {
  ...plantTerms,
  fuel: optional(name, 'One of the `fuels`.'),
  inflow: optional(name, "A series of MWh an hour. A season's output is at most its inflow: regulated hydro."),
  inflowScale: optional(value, 'A factor on the inflow. Default 1.'),
} satisfies ShapeOf<GeneratorTerms>;

const converterTerms = {
  ...plantTerms,
  efficiencyProfile: optional(name, "A series that multiplies `efficiency`, such as a heat pump's hourly COP."),
  efficiencyColumn: columnOf('efficiencyProfile'),
} satisfies ShapeOf<ConverterTerms>;

const storageTerms = {
  energy: optional(z.strictObject(sizing), 'The capacity keys, in MWh.'),
  power: optional(
    z.strictObject(sizing),
    'The capacity keys, in MW: taken from the grid to charge, from the store to discharge.',
  ),
  powerRatio: optional(
    number,
    'MW per MWh. Ties `power` to `energy`, or stands in for it. With neither, power is unlimited.',
  ),
  powerAt: optional(
    z.enum(['store', 'grid']),
    'Where the power of discharging is measured: before its losses, or after them. Default `store`.',
  ),
  chargeRatio: optional(number, 'The power of charging, as a share of `power`. Default 1, or 0 with an `inflow`.'),
  chargeEfficiency: optional(value, 'The share that reaches the store. Default 1.'),
  dischargeEfficiency: optional(value, 'The share that reaches the grid. Default 1.'),
  retention: optional(number, 'The share of the level that is kept from one hour to the next. Default 1.'),
  level: optional(
    z.union([number, z.literal('cyclic')]),
    'The share of the energy capacity at which each season starts and ends. Default `cyclic`: any one level.',
  ),
  linkSeasons: optional(
    flag,
    'It carries energy from season to season, and `level` is that of the year. Default: true with an `inflow`, else false.',
  ),
  inflow: optional(name, 'A series of MWh an hour that flow into it, and may be spilled: a reservoir.'),
  inflowColumn: columnOf('inflow'),
  inflowScale: optional(value, 'A factor on the inflow. Default 1.'),
} satisfies ShapeOf<StorageTerms>;

const technology = {
  name: required(name, 'Unique among generators, converters and storage.'),
  group: optional(name, 'For results, limits and targets, such as `renewable`. Default: its name.'),
};

const carrier = optional(name, 'Default: the first carrier.');

function sites<Terms extends z.ZodRawShape>(terms: Terms) {
  const site = z.strictObject({ region: required(name, 'One of the `regions`.'), ...terms });
  const meaning =
    'By region: where it stands or can be built, with any of its keys that differ there (but not `group` or its carriers). Default: every region.';
  return optional(collection(site, { label: 'region', identity: ['region'] }), meaning);
}

export const generator = z.strictObject({
  ...technology,
  carrier,
  ...generatorTerms,
  sites: sites(generatorTerms),
} satisfies ShapeOf<Generator>);

export const converter = z.strictObject({
  ...technology,
  input: required(name, 'The carrier that it takes.'),
  output: required(name, 'The carrier that it makes.'),
  capacityOf: optional(z.enum(['input', 'output']), 'The side on which its MW are measured. Default `output`.'),
  ...converterTerms,
  sites: sites(converterTerms),
} satisfies ShapeOf<Converter>);

export const storage = z.strictObject({
  ...technology,
  carrier,
  ...storageTerms,
  sites: sites(storageTerms),
} satisfies ShapeOf<Storage>);

export const unit = z.strictObject({
  technology: required(name, 'A generator, converter or store.'),
  region: required(name, 'One of the `regions`.'),
  name: optional(name, 'For the reader alone.'),
  capacity: required(number, "MW. They add to the technology's `existing` there."),
  energy: optional(number, "MWh, for a store. Default: `capacity` over the store's `powerRatio`."),
  commissioned: optional(number, 'It serves the periods that start in or after this year. Default: all.'),
  retires: optional(
    number,
    "It is gone in periods that start in or after this year. Default: `commissioned` plus the technology's `lifetime`.",
  ),
  efficiency: optional(number, "For a generator or converter. Default: the technology's."),
  variableCost: optional(number, "For a generator or converter. Default: the technology's."),
} satisfies ShapeOf<Unit>);

const change = {
  cost: required(value, 'Money, paid at the node that decides.'),
  leadTime: optional(number, "Years from the decision to its effect. Default: the case's `leadTime`."),
  earliest: optional(number, 'The first year in which it can be decided.'),
} satisfies ShapeOf<Change>;

const linkRetrofit = z.strictObject({
  ...change,
  carrier: required(name, 'What the link carries afterwards, in place of its own carrier.'),
  capacity: required(value, 'MW afterwards.'),
  efficiency: optional(value, "The share that arrives afterwards. Default: the link's."),
  upkeep: optional(value, "Money per MW and year afterwards, in place of the link's. Default 0."),
  afterFields: optional(names, 'Fields that must have stopped producing by the time it takes effect.'),
} satisfies ShapeOf<LinkRetrofit>);

export const link = z.strictObject({
  name: required(name, 'Unique among links.'),
  from: required(name, 'A region.'),
  to: required(name, 'Another region.'),
  carrier,
  group: optional(name, 'For results. Default: the carrier and "link".'),
  ...sizing,
  efficiency: optional(value, 'The share that arrives. Default 1.'),
  reverseEfficiency: optional(value, 'From `to` to `from`. Default: `efficiency`.'),
  oneWay: optional(flag, 'Nothing flows from `to` to `from`. Default false.'),
  reverseExisting: optional(value, 'MW that stand from `to` to `from`. Builds add to both. Default: `existing`.'),
  availability: optional(value, 'The usable share of capacity. Default 1.'),
  reverseAvailability: optional(value, 'From `to` to `from`. Default: `availability`.'),
  reactance: optional(number, "In any one unit. Links that have one obey Kirchhoff's voltage law among themselves."),
  variableCost: optional(value, 'Money per MWh sent. Default 0.'),
  length: optional(number, 'km.'),
  capitalCostPerKm: optional(value, 'Money per MW and km, added to `capitalCost`. Either makes the link buildable.'),
  limitedByGenerationIn: optional(names, 'Its capacity is at most the generating capacity in each of these regions.'),
  retrofit: optional(linkRetrofit, 'A yes/no change to another carrier. Only for a link that cannot be built.'),
} satisfies ShapeOf<Link>);

export const field = z.strictObject({
  name: required(name, 'Unique among fields.'),
  region: required(name, 'One of the `regions`.'),
  production: optional(valuesByName, "By fuel: MWh a year, sold at that fuel's price."),
  upkeep: optional(value, 'Money a year. Default 0.'),
  draws: optional(valuesByName, 'By carrier: MW that the platform draws, times the profile.'),
  ...profiled,
  supplies: optional(valuesByName, 'By carrier: MW that it can deliver to its region at no cost.'),
  emissions: optional(value, 'Tonnes of CO2 a year, besides those of making what it draws. Default 0.'),
  abandonment: optional(z.strictObject(change), 'A yes/no decision to close the field.'),
  retrofit: optional(
    z.strictObject({ ...change, upkeep: optional(value, 'Money a year afterwards. Default 0.') }),
    'A yes/no decision to make its platform an offshore energy hub.',
  ),
  closeBy: optional(number, 'It must have stopped producing in periods that start in or after this year.'),
} satisfies ShapeOf<Field>);
