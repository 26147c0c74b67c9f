import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import type { CsvValue } from '@centrecut/tables';
import { amountAt, sumOf } from '../model/amount.ts';
import { meanYear, unused, type Solved } from './balance.ts';
import { grouped } from './grouping.ts';
import { atNode, type CaseMetadata, type OperationMetadata, type StoreYearMetadata } from './metadata.ts';
import type { EnergyRow, ReservoirRow, StorageYear } from './summary.ts';

const DAYS = 365;
/** With fewer stretches than this, straight lines between them say nothing of the year. */
const LEAST_STRETCHES = 4;

/** What flows into each reservoir of a node, whose `energy` rows these are, and what becomes of it. */
export function reservoirRows(
  metadata: CaseMetadata,
  operation: OperationMetadata,
  solved: Solved,
  energy: EnergyRow[],
): ReservoirRow[] {
  const year = meanYear(operation, solved);
  return operation.activities.flatMap(({ kind, asset, potential }, index) => {
    if (kind !== 'inflow' || asset === undefined || !potential) return [];
    const { name, group, region, carrier } = metadata.assets[asset];
    const inflow = amountAt(potential.amount, solved.plan) * potential.hours;
    const own = energy.filter((row) => row.name === name && row.region === region && row.carrier === carrier);
    const output = sumOf(own, (row) => (row.flow === 'charge' || row.flow === 'discharge' ? row.energy : 0));
    const spilled = unused(inflow, year.activity(index));
    return { ...atNode(metadata, operation.node), name, group, region, carrier, inflow, spilled, output };
  });
}

/** The level as each stretch begins, by the hours since the first. */
function pointsOf(
  { stretches }: StoreYearMetadata,
  plan: Float64Array,
): { season: string; hour: number; level: number }[] {
  let reached = 0;
  return stretches.map(({ season, hours, start }) => {
    const hour = reached;
    reached += hours;
    return { season, hour, level: sumOf(start, (amount) => amountAt(amount, plan)) };
  });
}

export function* storageYearRows(metadata: CaseMetadata, plan: Float64Array): Generator<CsvValue[]> {
  for (const { node: index, storeYears = [] } of metadata.operations) {
    const { node, year, probability } = atNode(metadata, index);
    for (const store of storeYears) {
      const { name, region, carrier } = metadata.assets[store.asset];
      for (const { season, hour, level } of pointsOf(store, plan)) {
        yield [node, year, probability, store.scenario, region, carrier, name, season, hour, level];
      }
    }
  }
}

/** The year ends at the level at which it began. */
function dailyLevels(store: StoreYearMetadata, plan: Float64Array): number[] {
  const points = pointsOf(store, plan);
  const end = sumOf(store.stretches, ({ hours }) => hours) || HOURS_PER_YEAR;
  return Array.from({ length: DAYS }, (_, day) => {
    const hour = (day * end) / DAYS;
    const at = points.findLastIndex((point) => point.hour <= hour);
    const [from, to] = [points[at], points.at(at + 1) ?? { hour: end, level: points[0].level }];
    return from.level + ((to.level - from.level) * (hour - from.hour)) / (to.hour - from.hour);
  });
}

/** The stores that link seasons, in the first scenario of each of these nodes. */
export function storageYears(
  metadata: CaseMetadata,
  operations: OperationMetadata[],
  plan: Float64Array,
): StorageYear[] {
  return operations.flatMap(({ node, blocks, storeYears = [] }) => {
    const shown = storeYears.filter(
      ({ scenario, stretches }) => scenario === blocks[0].scenario && stretches.length >= LEAST_STRETCHES,
    );
    return grouped(shown, ({ asset }) => [metadata.assets[asset].name]).map((sites) => {
      const { name, group, carrier } = metadata.assets[sites[0].asset];
      const levels = sites.map((site) => dailyLevels(site, plan)).reduce((a, b) => a.map((mwh, day) => mwh + b[day]));
      return { node: atNode(metadata, node).node, carrier, name, group, levels };
    });
  });
}
