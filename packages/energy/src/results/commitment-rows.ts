import { sumOf } from '../model/amount.ts';
import { meanYear, NEGLIGIBLE, type Solved } from './balance.ts';
import { grouped } from './grouping.ts';
import { atNode, type CaseMetadata, type OperationMetadata } from './metadata.ts';
import type { CommitmentRow } from './summary.ts';

/** A node's fleets that are committed. Listed units of one plant count together. */
export function commitmentRows(metadata: CaseMetadata, operation: OperationMetadata, solved: Solved): CommitmentRow[] {
  const activities = operation.activities.flatMap(({ kind, asset, costs }, index) =>
    asset !== undefined && (kind === 'online' || kind === 'start') ? { kind, asset, index, cost: costs?.start } : [],
  );
  if (activities.length === 0) return [];
  const year = meanYear(operation, solved);
  const rows = grouped(activities, ({ asset }) => [asset]).map((own) => {
    const { name, group, region, carrier } = metadata.assets[own[0].asset];
    const [online, starts] = ['online', 'start'].map((wanted) => own.filter(({ kind }) => kind === wanted));
    const total = (some: typeof own): number => sumOf(some, ({ index }) => year.activity(index));
    // Where a start is free, the program may book more of them than the hours need.
    const started = starts.every(({ cost }) => cost) ? total(starts) : null;
    const fleet = { ...atNode(metadata, operation.node), name, group, region, carrier };
    return { ...fleet, online: total(online) / year.load(), started };
  });
  return rows.filter(({ online }) => online > NEGLIGIBLE);
}
