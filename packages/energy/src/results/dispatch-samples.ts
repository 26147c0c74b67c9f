import { sumOf } from '../model/amount.ts';
import { balanceOf, balanceValues, NEGLIGIBLE, summedHours, type Solved, type Interval } from './balance.ts';
import { grouped } from './grouping.ts';
import { hasHours, Hours } from './hourly.ts';
import { atNode, type BlockMetadata, type BusMetadata, type CaseMetadata, type OperationMetadata } from './metadata.ts';
import type { DispatchSample } from './summary.ts';

const SAMPLE_HOURS = 168;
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
    steps.forEach((interval, step) => balanceValues(bus, interval).forEach((value, k) => (sums[k][step] += value)));
  }
  return [...series.values()].filter(({ values }) => values.some((value) => Math.abs(value) > NEGLIGIBLE));
}

/** Clock times of some of a block's hours, where the case has any. */
function timesOf({ times }: CaseMetadata, { start }: BlockMetadata, hours: number[]): { times?: number[] } {
  return times && start !== undefined && hours.length > 0 ? { times: hours.map((hour) => times[start + hour]) } : {};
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
    return { name, group, values: shown.map((hour) => sumOf(sites, ({ index }) => hours.activity(index, hour))) };
  });
  if (levels.length === 0) return {};
  return { storage: { hours: shown.map((hour) => hour + 1), ...timesOf(metadata, hours.block, shown), levels } };
}

function samplesOf(
  metadata: CaseMetadata,
  operation: OperationMetadata,
  block: BlockMetadata,
  solved: Solved,
): DispatchSample[] {
  const { node, year } = atNode(metadata, operation.node);
  const hours = new Hours(operation, block, solved);
  const shown = Array.from({ length: hasHours(solved) ? Math.min(block.hours, SAMPLE_HOURS) : 0 }, (_, hour) => hour);
  const steps =
    shown.length > 0
      ? shown.map((hour) => hours.interval(hour))
      : [summedHours([block], solved, () => 1 / block.hours)];
  return metadata.outline.carriers.map((carrier) => {
    const buses = operation.buses.flatMap((bus, index) => (bus.carrier === carrier ? [index] : []));
    const prices = shown.map((hour) => sumOf(buses, (bus) => hours.price(bus, hour) / buses.length));
    const series = seriesOf(
      metadata,
      operation,
      buses.map((bus) => operation.buses[bus]),
      steps,
    );
    const sample = { node, year, scenario: block.scenario, season: block.season, carrier, series, prices };
    return shown.length > 0
      ? { ...sample, ...timesOf(metadata, block, shown), ...storageOf(metadata, hours, carrier) }
      : sample;
  });
}

export function dispatchSamples(metadata: CaseMetadata, solved: Solved): DispatchSample[] {
  const chance = ({ node }: OperationMetadata): number => atNode(metadata, node).probability;
  return grouped(metadata.operations, ({ node }) => [atNode(metadata, node).year])
    .filter((_, period, periods) => period === 0 || period === periods.length - 1)
    .map((rivals) => rivals.reduce((best, next) => (chance(next) > chance(best) ? next : best)))
    .flatMap((operation) =>
      operation.blocks
        .filter(({ scenario }) => scenario === operation.blocks[0].scenario)
        .slice(0, SAMPLE_SEASONS)
        .flatMap((block) => samplesOf(metadata, operation, block, solved)),
    )
    .filter(({ series }) => series.length > 0);
}
