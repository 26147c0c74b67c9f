import { z } from 'zod';
import type { Carrier, Case, Co2, Curtailment, Demand, Fuel, Region, Shift } from '../../case/case.ts';
import { columnOf, converter, field, generator, link, profiled, storage, unit } from './assets.ts';
import { collection, flag, name, number, optional, required, type ShapeOf, text, trajectory, value } from './kinds.ts';
import { capacityLimit, energyLimit, energyShare, reserveMargin } from './limits.ts';
import { seriesSource, weather } from './series.ts';
import { shortTerm, tree } from './uncertainty.ts';

export const FORMAT_VERSION = 1;

const region = z.strictObject({
  name: required(name, 'Unique among regions.'),
  latitude: optional(number, 'Degrees north, for the map and for generated weather.'),
  longitude: optional(number, 'Degrees east.'),
} satisfies ShapeOf<Region>);

const carrier = z.strictObject({
  name: required(name, 'Unique among carriers.'),
  shedCost: optional(value, 'Money per MWh of demand that is not served. Default 10000.'),
  unlimitedShedding: optional(flag, "More than a region's own demand may be shed. Default false."),
  spill: optional(flag, 'A surplus may be thrown away at no cost. Default false.'),
} satisfies ShapeOf<Carrier>);

const hourlyPrice = {
  priceProfile: optional(name, 'A series that multiplies `price`, which then defaults to 1.'),
  priceColumn: columnOf('priceProfile'),
};

const fuel = z.strictObject({
  name: required(name, 'Unique among fuels.'),
  price: optional(value, 'Money per MWh of fuel. Default 0.'),
  ...hourlyPrice,
  emissions: optional(value, 'Tonnes of CO2 per MWh of fuel. Default 0.'),
  biogenic: optional(flag, 'Its CO2 counts as nothing when released, and as negative when captured. Default false.'),
} satisfies ShapeOf<Fuel>);

const curtail = z.strictObject({
  price: optional(value, 'Money per MWh that is given up.'),
  ...hourlyPrice,
  share: optional(value, "The share of each hour's demand that can be given up. Default 1."),
} satisfies ShapeOf<Curtailment>);

const shift = z.strictObject({
  share: required(value, "The share of each hour's demand that can move."),
  hours: required(number, 'How far it can move.'),
  direction: optional(z.enum(['earlier', 'later', 'both']), 'Default `both`.'),
  cost: optional(value, 'Money per MWh moved. Default 0.'),
  maxRise: optional(value, 'The most MW that moved demand may add to an hour. Default: no limit.'),
} satisfies ShapeOf<Shift>);

const demand = z.strictObject({
  region: required(name, 'One of the `regions`.'),
  carrier: optional(name, 'Default: the first carrier.'),
  annual: optional(value, 'MWh a year, shaped by the profile or else flat.'),
  load: optional(
    value,
    'In place of `annual`: MW, or with a profile the factor on it. With neither, the profile is the MW.',
  ),
  ...profiled,
  shedCost: optional(value, "Money per MWh, in place of the carrier's in this region."),
  curtail: optional(curtail, 'Demand with a price: it is given up where energy costs more.'),
  shift: optional(shift, 'Demand that can be served at another hour of its season.'),
} satisfies ShapeOf<Demand>);

const co2 = z.strictObject({
  cap: optional(value, 'Tonnes a year, in each short-term scenario. Default: none.'),
  price: optional(value, 'Money per tonne emitted. Default 0.'),
  storageCost: optional(value, 'Money per tonne captured, for transport and storage. Default 0.'),
  capCountsCaptured: optional(flag, 'The cap also counts what is captured. Default false.'),
  excessCost: optional(
    value,
    'Money per tonne above the cap. Default: the cap is hard; but where emissions can be negative, ten times the highest shed cost.',
  ),
} satisfies ShapeOf<Co2>);

const byNameAndRegion = { label: 'name', identity: ['name', 'region'] };

/** The keys that a file gives just as the case holds them. */
const plainKeys = {
  name: optional(name, "Names the results. Default: the folder's name."),
  description: optional(text, 'Free text.'),
  currency: optional(name, 'A label for money. Default `EUR`.'),
  reference: optional(
    z.strictObject({
      name: optional(name, 'Where it is published.'),
      continuous: optional(number, 'Its continuous variables.'),
      binary: optional(number, 'Its binary variables.'),
      constraints: optional(number, 'Its constraints.'),
    }),
    "The size of a published instance, which `check` prints beside this case's.",
  ),
  periods: required(z.array(number), 'The year in which each period starts, rising. Money is discounted to the first.'),
  horizon: optional(
    number,
    'The year in which the last period ends. Default: it is as long as the one before, or one year.',
  ),
  operationFrom: optional(
    number,
    'Earlier periods only decide, and have no operation or upkeep. Default: the first period.',
  ),
  discountRate: optional(number, 'A year: 0.05 or 5%. Default 0.'),
  leadTime: optional(number, 'Years from any decision to its effect, where an asset has none of its own. Default 0.'),
  salvage: optional(
    z.enum(['annuity', 'linear', 'none']),
    'What a build is worth at the horizon: the annuities to come, its cost in proportion to the life left, or nothing. Default `annuity`.',
  ),
  cyclicRamps: optional(flag, "Ramp limits also hold from a season's last hour to its first. Default false."),
  stepHours: optional(
    number,
    'Operation is averaged over steps of this many hours, except in peak seasons. Default 1.',
  ),
  demandScaling: optional(
    z.enum(['series', 'scenarios', 'regular-seasons']),
    "What is scaled to a demand's `annual`: the whole series, the mean of a period's scenarios, or that mean without the peak seasons. Default `series`.",
  ),
  parameters: optional(
    z.record(z.string(), trajectory),
    'By name: numbers that any value can use and that trees make uncertain, each with its expected path.',
  ),
  regions: required(collection(region), 'The places in which each carrier is balanced every hour.'),
  carriers: optional(collection(carrier), 'Forms of energy. Default: electricity alone.'),
  fuels: optional(collection(fuel), 'Bought, or sold by fields, at a price and without limit.'),
  demands: optional(collection(demand, { label: 'region' }), 'Demands for one carrier in one region add up.'),
  generators: optional(
    collection(generator),
    'Make a carrier from a fuel or from nothing: thermal plant, renewables, hydro, reformers, imports.',
  ),
  converters: optional(collection(converter), 'Turn one carrier into another: electrolysers, fuel cells, boilers.'),
  storage: optional(collection(storage), 'Stores of any carrier, and reservoirs.'),
  units: optional(collection(unit, { label: 'technology' }), 'Existing plant, unit by unit. They add up.'),
  links: optional(collection(link), 'Power lines and pipelines. Flow and capacity are measured at the sending end.'),
  fields: optional(collection(field), 'Oil and gas fields. Each produces until it is abandoned or becomes a hub.'),
  co2: optional(co2, 'A cap, a price, or both.'),
  capacityLimits: optional(
    collection(capacityLimit, byNameAndRegion),
    'Limits on the capacity of several technologies together.',
  ),
  energyLimits: optional(
    collection(energyLimit, byNameAndRegion),
    'Limits on the yearly output of several technologies together.',
  ),
  energyShares: optional(
    collection(energyShare, byNameAndRegion),
    "Targets for some technologies' share of a year's energy.",
  ),
  reserveMargins: optional(collection(reserveMargin, byNameAndRegion), 'Margins of firm capacity over peak demand.'),
  risk: optional(
    z.strictObject({
      cvar: required(number, 'The level: 0.9 looks at the worst tenth of the short-term scenarios.'),
      weight: required(number, "A node's operating cost counts as (1 − weight) × its mean + weight × its CVaR."),
    }),
    'Risk aversion. Default: none.',
  ),
} satisfies ShapeOf<Omit<Case, 'name' | 'series' | 'time' | 'shortTerm' | 'trees'> & { name?: string }>;

/** A case once its tables, its variant and its overrides are merged, with every collection as a list. */
export const caseSchema = z.strictObject({
  ...plainKeys,
  series: optional(
    collection(seriesSource, { label: 'name', identity: ['name'], shorthand: 'file' }),
    'Hourly quantities such as load and wind, with a column for each place.',
  ),
  timeZone: optional(
    name,
    'Such as `Europe/Berlin` or `UTC`. Series whose zone is known are shifted to its standard time; the others are taken to be on it.',
  ),
  weather: optional(weather, 'Settings for generated series.'),
  shortTerm: optional(
    shortTerm,
    'The short-term scenarios. Default: a full year; without series, one hour that stands for the year.',
  ),
  trees: optional(collection(tree), 'Independent long-term trees over the parameters. They combine by product.'),
});

export type CaseDocument = z.infer<typeof caseSchema>;
