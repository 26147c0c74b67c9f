import { loadOf } from '../assets/demand.ts';
import { inScope, isNamed } from '../case/coverage.ts';
import { mainCarrier } from '../case/defaults.ts';
import { seriesColumns } from '../case/profiles.ts';
import type { ReserveMargin } from '../case/targets.ts';
import { valueAt } from '../case/value.ts';
import { seriesRows } from '../resolve/short-term.ts';
import { scaled, type Amount } from './amount.ts';
import { joinNames, type Asset } from './asset.ts';
import { label, type Strategy } from './strategy.ts';
import type { Node } from './timeline.ts';

/** The most MW that an asset can deliver to a region. A link has one of these for each direction. */
export interface Supplier {
  asset: Asset;
  region: string;
  /** Where a link's energy comes from. */
  from?: string;
  delivers: (node: Node) => Amount;
}

/** The highest hour of all the years in use, not of a sample: a plan then meets the margin under any other sample too. */
function peakDemand(strategy: Strategy, margin: ReserveMargin, carrier: string, node: Node): number {
  const { planning } = strategy;
  const { demands = [], shortTerm, time } = planning;
  const columns = seriesColumns(planning);
  const total = new Float64Array(seriesRows(planning));
  for (const demand of demands) {
    if ((demand.carrier ?? mainCarrier(planning)) !== carrier || !inScope(margin, demand.region)) continue;
    const { amount, profile } = loadOf(strategy, demand, node);
    const values = profile && columns[profile.index];
    for (let row = 0; row < total.length; row++) total[row] += amount.constant * (values ? values[row] : 1);
  }
  const years = shortTerm?.method === 'slices' ? undefined : shortTerm?.years;
  const isUsed = (row: number): boolean => !years || !time || years.includes(new Date(time[row]).getUTCFullYear());
  return total.reduce((most, load, row) => (load > most && isUsed(row) ? load : most), 0);
}

/** An asset's own name comes before its group's. */
function deratingOf({ planning }: Strategy, { derating }: ReserveMargin, asset: Asset, node: Node): number {
  const names = Object.keys(derating);
  if (!isNamed(planning, names, asset)) return 0;
  return valueAt(derating[names.includes(asset.name) ? asset.name : asset.group], node);
}

/** Derated capacity must exceed the peak by the margin, at each node. Links count where they lead in from outside. */
export function writeReserveMargins(strategy: Strategy, suppliers: Supplier[]): void {
  const { planning } = strategy;
  for (const margin of planning.reserveMargins ?? []) {
    const { name, region = '', carrier = mainCarrier(planning) } = margin;
    const local = suppliers.filter(
      ({ asset, region: to, from }) =>
        asset.carrier === carrier && inScope(margin, to) && (from === undefined || !inScope(margin, from)),
    );
    for (const node of strategy.operating) {
      const peak = margin.peak === undefined ? peakDemand(strategy, margin, carrier, node) : valueAt(margin.peak, node);
      const required = peak * (1 + valueAt(margin.margin, node));
      const credits = local
        .map(({ asset, delivers }) => ({
          asset,
          amount: scaled(delivers(node), deratingOf(strategy, margin, asset, node)),
        }))
        .filter(({ amount }) => amount.max > 0);
      const amounts = credits.map(({ amount }) => amount);
      const row = strategy.constrain(
        label('reserve-margin', joinNames(name, region), node),
        amounts,
        required,
        Infinity,
      );
      strategy.margins.push({ name, node, row, required, credits });
    }
  }
}
