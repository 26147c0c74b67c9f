import type { Case } from '../../case/case.ts';
import { horizonOf, linksSeasons, sitesOf } from '../../case/defaults.ts';
import type { ShortTerm } from '../../case/uncertainty.ts';
import type { ResolvedCase } from '../../resolve/resolved-case.ts';
import { assumedValues } from './assumed-values.ts';
import type { AssumedValue } from './notes.ts';
import { renewablesOf } from './renewables.ts';

export interface AssumedSeries {
  name: string;
  columns: number;
  file?: string;
  /** Generated, not measured. */
  synthetic?: boolean;
  /** Sentences on what was done to the data when it was read. */
  changes?: string[];
}

/** The short-term scenarios of the first period that operates. */
export interface AssumedScenarios {
  method: ShortTerm['method'];
  scenarios: number;
  /** Of the first scenario. `weight` is how often a season occurs in a year. */
  seasons: { name: string; hours: number; weight: number }[];
}

/** What a reader who does not have the case must know of it. */
export interface Assumptions {
  periods: number[];
  horizon: number;
  discountRate: number;
  /** Years, where an asset has none of its own. */
  leadTime: number;
  salvage: NonNullable<Case['salvage']>;
  risk?: Case['risk'];
  /** The number of paths through the long-term tree, and the parameters in which they differ. */
  longTerm: { scenarios: number; parameters: string[] };
  shortTerm?: AssumedScenarios;
  /** Operation is averaged over steps of this many hours. */
  stepHours?: number;
  /** The stores that carry energy from one season to the next. */
  linkedStores?: string[];
  /** How many links obey Kirchhoff's voltage law. */
  meshedLinks?: number;
  series: AssumedSeries[];
  /** The first and the last time of the series, as milliseconds since 1970 read in UTC. */
  seriesTimes?: [first: number, last: number];
  /** Their time zone, such as `UTC+1`, where it is known. */
  clock?: string;
  /** The generators and reservoirs that count towards the renewable share. */
  renewables: string[];
  values: AssumedValue[];
  /** Of the parameters whose use tells it. */
  parameterUnits?: [name: string, unit: string][];
}

function longTermOf({ case: { periods }, tree: { nodes, parameters } }: ResolvedCase): Assumptions['longTerm'] {
  const sample = new Map(nodes.map(({ period, values }) => [period, values]));
  return {
    scenarios: nodes.filter(({ period }) => period === periods.length - 1).length,
    parameters: parameters.filter((_, k) => nodes.some(({ period, values }) => values[k] !== sample.get(period)?.[k])),
  };
}

function shortTermOf({ case: planning, shortTerm }: ResolvedCase): AssumedScenarios | undefined {
  const scenarios = shortTerm.find(({ length }) => length > 0);
  if (!scenarios) return undefined;
  return {
    method: planning.shortTerm?.method ?? 'full-year',
    scenarios: scenarios.length,
    seasons: scenarios[0].seasons.map(({ name, hours, weight }) => ({ name, hours, weight })),
  };
}

function seriesOf({ case: { series = [], demands = [] }, sources = [] }: ResolvedCase): AssumedSeries[] {
  return series.map(({ name, columns }) => {
    const { file, synthetic, changes = [] } = sources.find((source) => source.series === name) ?? {};
    const scaled = demands.some(({ profile, annual }) => profile === name && annual !== undefined);
    const scaling = scaled ? ['It gives demand its shape, and is scaled to a yearly total (annual).'] : [];
    return { name, columns: columns.length, file, synthetic, changes: [...changes, ...scaling] };
  });
}

export function assumptionsOf(resolved: ResolvedCase): Assumptions {
  const { periods, discountRate = 0, leadTime = 0, salvage = 'annuity', risk, time } = resolved.case;
  const { stepHours, storage = [], links = [] } = resolved.case;
  const { rows, parameterUnits } = assumedValues(resolved);
  return {
    periods,
    horizon: horizonOf(resolved.case),
    discountRate,
    leadTime,
    salvage,
    ...(risk?.weight ? { risk } : {}),
    longTerm: longTermOf(resolved),
    shortTerm: shortTermOf(resolved),
    stepHours,
    linkedStores: storage.filter((store) => sitesOf(store, resolved.case).some(linksSeasons)).map(({ name }) => name),
    meshedLinks: links.filter(({ reactance }) => reactance !== undefined).length,
    series: seriesOf(resolved),
    clock: resolved.clock,
    ...(time && { seriesTimes: [time[0], time[time.length - 1]] }),
    renewables: renewablesOf(resolved.case),
    values: rows,
    parameterUnits: [...parameterUnits],
  };
}
