import { sumOf } from '../model/amount.ts';
import { balanceOf, balanceValues, NEGLIGIBLE, summedHours, type Solved, type Interval } from './balance.ts';
import { grouped } from './grouping.ts';
import { hasHours, Hours } from './hourly.ts';
import { atNode, type BlockMetadata, type BusMetadata, type CaseMetadata, type OperationMetadata } from './metadata.ts';
import type { DispatchSample } from './summary.ts';

const SAMPLE_HOURS = 168;
const QUARTER_HOURS = 13 * SAMPLE_HOURS;
const SAMPLE_SEASONS = 6;
/** A year is then shown at every fifth hour, which in time meets every hour of the day. */
const MOST_LEVELS = 1760;
const LOSSES = { flow: 'consumption', name: 'link losses', group: 'link losses' } as const;

/** Sums the lines of each step over all regions, where what links bring and take leaves only their losses. */
function seriesOf(
  metadata: CaseMetadata,
  operation: OperationMetadata,
  buses: BusMetadata[],
  steps: Interval[],
): DispatchSample['series'] {
  const series = new Map<string, DispatchSample['series'][number]>();
  for (const bus of buses) {
    const sums = balanceOf(metadata, operation, bus, steps[0]).map((line) => {
      const { flow, name, group } = line.flow === 'import' || line.flow === 'export' ? LOSSES : line;
      const key = `${flow} ${name}`;
      if (!series.has(key)) series.set(key, { flow, name, group, values: steps.map(() => 0) });
      return series.get(key)!.values;
    });
    for (let step = 0; step < steps.length; step++) {
      const values = balanceValues(bus, steps[step]);
      for (let k = 0; k < values.length; k++) sums[k][step] += values[k];
    }
  }
  return [...series.values()].filter(({ values }) => values.some((value) => Math.abs(value) > NEGLIGIBLE));
}

/** The numbers of some steps' hours, and their clock times where the case has any. */
function whenOf({ times }: CaseMetadata, hours: Hours, steps: number[]): { hours: number[]; times?: number[] } {
  const [{ start }, offsets] = [hours.block, steps.map((step) => hours.hourOf(step))];
  const numbers = offsets.map((hour) => hour + 1);
  return times && start !== undefined
    ? { hours: numbers, times: offsets.map((hour) => times[start + hour]) }
    : { hours: numbers };
}

function storageOf(metadata: CaseMetadata, hours: Hours, carrier: string): Pick<DispatchSample, 'storage'> {
  const stores = hours.operation.activities.flatMap(({ kind, asset }, index) =>
    kind === 'level' && asset !== undefined && metadata.assets[asset].carrier === carrier
      ? { ...metadata.assets[asset], index }
      : [],
  );
  const stride = Math.ceil(hours.block.hours / MOST_LEVELS);
  const shown = Array.from({ length: Math.ceil(hours.block.hours / stride) }, (_, k) => k * stride);
  const levels = grouped(stores, ({ name }) => [name]).map((sites) => {
    const [{ name, group }] = sites;
    return { name, group, values: shown.map((step) => sumOf(sites, ({ index }) => hours.level(index, step))) };
  });
  return levels.length > 0 ? { storage: { ...whenOf(metadata, hours, shown), levels } } : {};
}

/** The steps of a season's first week, and of a week in each further quarter of a year that it lasts. */
function weeksOf({ hours: steps, stepHours = 1 }: BlockMetadata): number[][] {
  const count = Math.max(1, Math.floor((steps * stepHours) / QUARTER_HOURS));
  return Array.from({ length: count }, (_, week) => {
    const first = Math.round((week * QUARTER_HOURS) / stepHours);
    return Array.from({ length: Math.min(steps - first, Math.ceil(SAMPLE_HOURS / stepHours)) }, (__, k) => first + k);
  });
}

function samplesOf(
  metadata: CaseMetadata,
  operation: OperationMetadata,
  block: BlockMetadata,
  solved: Solved,
): DispatchSample[] {
  const { node, year } = atNode(metadata, operation.node);
  const hours = new Hours(operation, block, solved);
  return metadata.outline.carriers.flatMap((carrier): DispatchSample[] => {
    const indices = operation.buses.flatMap((bus, index) => (bus.carrier === carrier ? [index] : []));
    const buses = indices.map((bus) => operation.buses[bus]);
    const sample = { node, year, scenario: block.scenario, season: block.season, carrier };
    if (!hasHours(solved)) {
      const mean = summedHours([block], solved, () => 1 / block.hours);
      return [{ ...sample, series: seriesOf(metadata, operation, buses, [mean]), prices: [] }];
    }
    return weeksOf(block).map((steps, week) => ({
      ...sample,
      series: seriesOf(
        metadata,
        operation,
        buses,
        steps.map((step) => hours.interval(step)),
      ),
      prices: steps.map((step) => sumOf(indices, (bus) => hours.price(bus, step) / buses.length)),
      ...whenOf(metadata, hours, steps),
      ...(week === 0 && storageOf(metadata, hours, carrier)),
    }));
  });
}

/** The likeliest node of the first and of the last period that operate. */
export function sampledOperations(metadata: CaseMetadata): OperationMetadata[] {
  const chance = ({ node }: OperationMetadata): number => atNode(metadata, node).probability;
  return grouped(metadata.operations, ({ node }) => [atNode(metadata, node).year])
    .filter((_, period, periods) => period === 0 || period === periods.length - 1)
    .map((rivals) => rivals.reduce((best, next) => (chance(next) > chance(best) ? next : best)));
}

/** Of many seasons, some at even steps: representative days come in the order of the year. */
function sampledBlocks({ blocks }: OperationMetadata): BlockMetadata[] {
  const seasons = blocks.filter(({ scenario }) => scenario === blocks[0].scenario);
  const count = Math.min(seasons.length, SAMPLE_SEASONS);
  return Array.from({ length: count }, (_, k) => seasons[Math.floor((k * seasons.length) / count)]);
}

export function dispatchSamples(metadata: CaseMetadata, solved: Solved): DispatchSample[] {
  return sampledOperations(metadata)
    .flatMap((operation) => sampledBlocks(operation).flatMap((block) => samplesOf(metadata, operation, block, solved)))
    .filter(({ series }) => series.length > 0);
}
