import type { Converter, Field, Generator, Link, Profiled, Storage, Unit } from './assets.ts';
import type { EnergyShare, ReserveMargin, Scope } from './targets.ts';
import type { Series } from './series.ts';
import type { ShortTerm, Tree } from './uncertainty.ts';
import type { Trajectory, Value } from './value.ts';

export interface Region {
  name: string;
  /** Degrees north and east, for the map. */
  latitude?: number;
  longitude?: number;
}

/** A form of energy that is balanced in every region and hour. */
export interface Carrier {
  name: string;
  /** Money per MWh of demand that is not served. @defaultValue 10000 */
  shedCost?: Value;
  /** More than a region's own demand may be shed, so that shedding acts as a generator of last resort. */
  unlimitedShedding?: boolean;
  /** A surplus may be thrown away at no cost. */
  spill?: boolean;
}

/** Bought, or sold by fields, at a price and without limit. */
export interface Fuel {
  name: string;
  /** Money per MWh of fuel. @defaultValue 0 */
  price?: Value;
  /** A series that multiplies `price`, which then defaults to 1. */
  priceProfile?: string;
  /** Its column. @defaultValue that of the region that buys, or the only one */
  priceColumn?: string;
  /** Tonnes of CO2 per MWh of fuel. @defaultValue 0 */
  emissions?: Value;
  /** Its CO2 counts as nothing when released, and as negative when captured. */
  biogenic?: boolean;
}

/** Demand that is given up where energy costs more than it is worth. */
export interface Curtailment {
  /** Money per MWh given up. @defaultValue 1, with a profile */
  price?: Value;
  /** A series that multiplies `price`. */
  priceProfile?: string;
  /** Its column. @defaultValue the region's, or the only one */
  priceColumn?: string;
  /** Of each hour's demand. @defaultValue 1 */
  share?: Value;
}

/** Demand that can be served at another hour of its season. */
export interface Shift {
  /** Of each hour's demand. */
  share: Value;
  /** How far it can move. */
  hours: number;
  /** @defaultValue 'both' */
  direction?: 'earlier' | 'later' | 'both';
  /** Money per MWh moved. @defaultValue 0 */
  cost?: Value;
  /** The most MW that moved demand may add to an hour. @defaultValue no limit */
  maxRise?: Value;
}

/** Demands for one carrier in one region add up. Give `annual` or `load`; with a profile alone, that is the MW. */
export interface Demand extends Profiled {
  region: string;
  /** @defaultValue the first carrier */
  carrier?: string;
  /** MWh a year, shaped by the profile or else flat. */
  annual?: Value;
  /** MW, or with a profile the factor on it. */
  load?: Value;
  /** Replaces the carrier's in this region. */
  shedCost?: Value;
  curtail?: Curtailment;
  shift?: Shift;
}

export interface Co2 {
  /** Tonnes a year, in each short-term scenario. */
  cap?: Value;
  /** Money per tonne emitted. @defaultValue 0 */
  price?: Value;
  /** Money per tonne captured, for transport and storage. @defaultValue 0 */
  storageCost?: Value;
  /** The cap also counts what is captured. */
  capCountsCaptured?: boolean;
  /**
   * Money per tonne above the cap.
   * @defaultValue the cap is hard; but where emissions can be negative, ten times the highest shed cost
   */
  excessCost?: Value;
}

/** A limit on several generators, converters or stores together, in MW. */
export interface CapacityLimit extends Scope {
  /** Unique for its region. */
  name: string;
  /** By name, or by their `group`. */
  technologies: string[];
  maxBuild?: Value;
  /** Existing capacity may exceed it, but then nothing can be added. */
  maxCapacity?: Value;
  minCapacity?: Value;
}

/** A limit on the yearly output of some generators, converters or stores, such as a region's biomass. */
export interface EnergyLimit extends Scope {
  /** Unique for its region. */
  name: string;
  /** By name, or by their `group`. */
  technologies: string[];
  /** MWh a year. */
  max: Value;
  /** It holds for the mean of a node's short-term scenarios, not for each of them. */
  onAverage?: boolean;
}

/** A planning problem. Power is in MW, energy in MWh, CO2 in tonnes, and money in plain units of `currency`. */
export interface Case {
  name: string;
  description?: string;
  /** A label. @defaultValue 'EUR' */
  currency?: string;
  /** The size of a published instance, which `check` prints beside this case's. */
  reference?: { name?: string; continuous?: number; binary?: number; constraints?: number };

  /** The year in which each period starts, rising. Money is discounted to the first. */
  periods: number[];
  /** The year in which the last period ends. @defaultValue it is as long as the one before, or one year */
  horizon?: number;
  /** Earlier periods only decide, and have no operation or upkeep. @defaultValue the first period */
  operationFrom?: number;
  /** A year. @defaultValue 0 */
  discountRate?: number;
  /** Years from any decision to its effect, where an asset has none of its own. @defaultValue 0 */
  leadTime?: number;
  /**
   * What a build with a lifetime is worth at the horizon: the annuities still to come, its cost in proportion to the
   * life left, or nothing. @defaultValue 'annuity'
   */
  salvage?: 'annuity' | 'linear' | 'none';

  regions: Region[];
  /** @defaultValue electricity alone */
  carriers?: Carrier[];
  fuels?: Fuel[];
  demands?: Demand[];
  generators?: Generator[];
  converters?: Converter[];
  storage?: Storage[];
  units?: Unit[];
  links?: Link[];
  fields?: Field[];
  co2?: Co2;
  capacityLimits?: CapacityLimit[];
  energyLimits?: EnergyLimit[];
  energyShares?: EnergyShare[];
  reserveMargins?: ReserveMargin[];
  /** Ramp limits also hold from a season's last hour to its first. */
  cyclicRamps?: boolean;

  series?: Series[];
  /** The clock time of each row of the series, as milliseconds since 1970 read in UTC. */
  time?: Float64Array;
  /** @defaultValue a full year; without series, one hour that stands for the year */
  shortTerm?: ShortTerm;
  /** Operation is averaged over steps of this many hours, except in peak seasons. @defaultValue 1 */
  stepHours?: number;
  /**
   * What is scaled to a demand's `annual`: the whole series, so that samples differ as the weather does; the mean of a
   * period's scenarios; or that mean without the peak seasons. @defaultValue 'series'
   */
  demandScaling?: 'series' | 'scenarios' | 'regular-seasons';

  /** Named numbers that any `Value` can use, each with its expected path. */
  parameters?: Record<string, Trajectory>;
  /** Independent long-term trees over the parameters; they combine by product. */
  trees?: Tree[];
  /** Each node's operating cost counts as (1 − weight) × its mean + weight × its CVaR at level `cvar`. */
  risk?: { cvar: number; weight: number };
}
