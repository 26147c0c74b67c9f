import type { Value } from './value.ts';

/** What exists of a capacity, and on what terms more can be built. In MW, or MWh for a store's energy. */
export interface Sizing {
  /** Capacity that stands without being built. @defaultValue 0 */
  existing?: Value;
  /** `existing` is gone in periods that start in or after this year. */
  retires?: number;
  /** Money per MW, paid once, at the node that decides to build. Without it nothing can be built; 0 builds for free. */
  capitalCost?: Value;
  /** In place of `capitalCost`: money per MW built, in each year of its life before the horizon. */
  annuity?: Value;
  /** The interest at which a build's cost is repaid over its `lifetime`. @defaultValue the case's `discountRate` */
  costOfCapital?: Value;
  /** Money per MW and year, on all capacity in service, existing too. @defaultValue 0 */
  upkeep?: Value;
  /** Years. A build serves the periods that end within its lifetime. @defaultValue for ever */
  lifetime?: number;
  /** Years from the decision to service. @defaultValue the case's `leadTime` */
  leadTime?: number;
  /** The most that one node may decide to build. */
  maxBuild?: Value;
  /** The most in service. Existing capacity may exceed it, but then nothing can be added. */
  maxCapacity?: Value;
  /** Builds come in whole units of this size. */
  unitSize?: number;
  /** Money paid at each node that builds any amount at all: a yes/no decision. Needs `maxBuild` or `maxCapacity`. */
  fixedCost?: Value;
  /** A field whose platform must have become a hub before a build can serve. Needs `maxBuild` or `maxCapacity`. */
  hub?: string;
}

/** Takes an hourly shape from the case's `series`. */
export interface Profiled {
  /** The name of a series. */
  profile?: string;
  /** Its column. @defaultValue the region's name */
  profileColumn?: string;
}

/** Relaxed unit commitment: any part of a fleet can be online. */
export interface CommitmentTerms {
  /** The least output, as a share of the capacity that is online. @defaultValue 0 */
  minLoad?: number;
  /** Money for each MW that is started. @defaultValue 0 */
  startCost?: Value;
  /** What is started stays online for this long. */
  minUpHours?: number;
  /** What is stopped stays off for this long. */
  minDownHours?: number;
}

/** What generators and converters share. "Output" is the main product. */
export interface PlantTerms extends Sizing, Profiled, CommitmentTerms {
  /** MWh of output per MWh of fuel or input. @defaultValue 1 */
  efficiency?: Value;
  /** Money per MWh of output, besides fuel and CO2. @defaultValue 0 */
  variableCost?: Value;
  /** A series that multiplies `variableCost`, which then defaults to 1: an hourly import price. */
  costProfile?: string;
  /** Its column. @defaultValue the region's, or the only one */
  costColumn?: string;
  /** The share of capacity that must run, as far as it is available. @defaultValue 0, or 1 with a profile for it */
  minOutput?: Value;
  /** A series that multiplies `minOutput`. */
  minOutputProfile?: string;
  /** Its column. @defaultValue the region's, or the only one */
  minOutputColumn?: string;
  /** The usable share of capacity; multiplies the profile. At 0 no profile is needed. @defaultValue 1 */
  availability?: Value;
  /** The largest rise from one hour to the next, as a share of capacity. @defaultValue no limit */
  rampUp?: number;
  /** The largest fall. @defaultValue no limit */
  rampDown?: number;
  /** Tonnes of CO2 per MWh of output, besides the fuel's and before capture. May be negative. @defaultValue 0 */
  emissions?: Value;
  /** The share of the CO2 that is captured and stored. @defaultValue 0 */
  captureRate?: Value;
  /** By carrier: MWh made (positive) or used (negative) per MWh of output, such as recovered heat. */
  otherFlows?: Record<string, Value>;
}

export interface GeneratorTerms extends PlantTerms {
  /** One of the case's `fuels`. */
  fuel?: string;
  /** A series of MWh an hour, in the region's column: a season's output is at most its inflow. For regulated hydro. */
  inflow?: string;
  /** A factor on the inflow. @defaultValue 1 */
  inflowScale?: Value;
}

export interface ConverterTerms extends PlantTerms {
  /** A series that multiplies `efficiency`, such as a heat pump's coefficient of performance. */
  efficiencyProfile?: string;
  /** Its column. @defaultValue the region's, or the only one */
  efficiencyColumn?: string;
}

export interface StorageTerms {
  /** MWh. */
  energy?: Sizing;
  /** MW, taken from the grid when charging and from the store when discharging. */
  power?: Sizing;
  /** MW per MWh. Ties `power` to `energy`, or stands in for it. With neither, power is unlimited. */
  powerRatio?: number;
  /** Where the power of discharging is measured: before its losses, or after them. @defaultValue 'store' */
  powerAt?: 'store' | 'grid';
  /** The power of charging, as a share of `power`. @defaultValue 1, or 0 with an inflow */
  chargeRatio?: number;
  /** @defaultValue 1 */
  chargeEfficiency?: Value;
  /** @defaultValue 1 */
  dischargeEfficiency?: Value;
  /** The share of the level that is kept from one hour to the next. @defaultValue 1 */
  retention?: number;
  /** Each season starts and ends at this share of the energy capacity, or at any one level. @defaultValue 'cyclic' */
  level?: number | 'cyclic';
  /** It carries energy from season to season, and `level` is that of the year. @defaultValue whether it has an inflow */
  linkSeasons?: boolean;
  /** A series of MWh an hour that flow into it, and may be spilled: a reservoir. */
  inflow?: string;
  /** Its column. @defaultValue the region's, or the only one */
  inflowColumn?: string;
  /** A factor on the inflow. @defaultValue 1 */
  inflowScale?: Value;
}

/** A technology in one region. Whatever it gives replaces the technology's own; `energy` and `power` key by key. */
export type Site<Terms> = Terms & { region: string };

export interface Technology<Terms> {
  /** Unique among generators, converters and storage. */
  name: string;
  /** For results, such as `renewable` or `fossil`. @defaultValue its name */
  group?: string;
  /** Where it stands or can be built. @defaultValue every region */
  sites?: Site<Terms>[];
}

/** Makes a carrier from a fuel or from nothing: thermal plant, renewables, hydro, reformers, imports. */
export interface Generator extends Technology<GeneratorTerms>, GeneratorTerms {
  /** @defaultValue the first carrier */
  carrier?: string;
}

/** Turns one carrier into another: electrolysers, fuel cells, boilers. */
export interface Converter extends Technology<ConverterTerms>, ConverterTerms {
  input: string;
  output: string;
  /** The side on which its MW are measured. @defaultValue 'output' */
  capacityOf?: 'input' | 'output';
}

export interface Storage extends Technology<StorageTerms>, StorageTerms {
  /** @defaultValue the first carrier */
  carrier?: string;
}

/** A plant that stands, or is decided. Its capacity adds to its technology's `existing` in its region. */
export interface Unit {
  /** A generator, converter or store. */
  technology: string;
  region: string;
  /** For the reader alone. */
  name?: string;
  /** MW. */
  capacity: number;
  /** MWh, for a store. @defaultValue `capacity` over the store's `powerRatio` */
  energy?: number;
  /** It serves the periods that start in or after this year. @defaultValue all */
  commissioned?: number;
  /** It is gone in periods that start in or after this year. @defaultValue `commissioned` + the technology's lifetime */
  retires?: number;
  /** @defaultValue the technology's */
  efficiency?: number;
  /** @defaultValue the technology's */
  variableCost?: number;
}

/** A yes/no change that is made at most once along any path of the tree, and lasts to the horizon. */
export interface Change {
  /** Money, paid at the node that decides. */
  cost: Value;
  /** Years from the decision to its effect. @defaultValue the case's `leadTime` */
  leadTime?: number;
  /** The first year in which it can be decided. */
  earliest?: number;
}

export interface LinkRetrofit extends Change {
  /** What the link carries afterwards, in place of its own carrier. */
  carrier: string;
  /** MW afterwards. */
  capacity: Value;
  /** @defaultValue the link's */
  efficiency?: Value;
  /** Money per MW and year afterwards, in place of the link's. @defaultValue 0 */
  upkeep?: Value;
  /** Fields that export through it: they must have stopped producing by the time the retrofit takes effect. */
  afterFields?: string[];
}

/** A power line or a pipeline. Flow and capacity are measured at the sending end. */
export interface Link extends Sizing {
  /** Unique among links. */
  name: string;
  from: string;
  to: string;
  /** @defaultValue the first carrier */
  carrier?: string;
  /** For results. @defaultValue the carrier and "link" */
  group?: string;
  /** The share that arrives. @defaultValue 1 */
  efficiency?: Value;
  /** From `to` to `from`. @defaultValue `efficiency` */
  reverseEfficiency?: Value;
  oneWay?: boolean;
  /** MW that stand from `to` to `from`. Builds add to both directions. @defaultValue `existing` */
  reverseExisting?: Value;
  /** The usable share of capacity. @defaultValue 1 */
  availability?: Value;
  /** From `to` to `from`. @defaultValue `availability` */
  reverseAvailability?: Value;
  /** In any one unit. Links that have one obey Kirchhoff's voltage law among themselves. */
  reactance?: number;
  /** Money per MWh sent. @defaultValue 0 */
  variableCost?: Value;
  /** km. */
  length?: number;
  /** Money per MW and km, added to `capitalCost`. Either makes the link buildable. */
  capitalCostPerKm?: Value;
  /** Its capacity is at most the generating capacity in each of these regions, as for an offshore wind farm's cable. */
  limitedByGenerationIn?: string[];
  /** Only for a link that cannot be built. */
  retrofit?: LinkRetrofit;
}

/** An oil or gas field with its platform. It produces until it is abandoned or becomes a hub; never both. */
export interface Field extends Profiled {
  name: string;
  region: string;
  /** By fuel: MWh a year, sold at that fuel's price. */
  production?: Record<string, Value>;
  /** Money a year. */
  upkeep?: Value;
  /** By carrier: MW that the platform draws, times the profile. */
  draws?: Record<string, Value>;
  /** By carrier: MW that it can deliver to its region at no cost, such as gas for a pipeline. */
  supplies?: Record<string, Value>;
  /** Tonnes of CO2 a year, besides those of making what it draws. */
  emissions?: Value;
  abandonment?: Change;
  /** To an offshore energy hub. `upkeep` is money a year afterwards. */
  retrofit?: Change & { upkeep?: Value };
  /** It must have stopped producing in periods that start in or after this year. */
  closeBy?: number;
}
