import { amountAt } from '../model/amount.ts';
import { meanYear, NEGLIGIBLE, unused, type Solved } from './balance.ts';
import type { Trades } from './market/trades.ts';
import { atNode, plantKey, type CaseMetadata, type OperationMetadata } from './metadata.ts';
import type { CapacityRow, CongestionRow, OutputRow } from './summary.ts';

/** An asset's year: MWh, and money at the hourly prices. */
interface Tally {
  asset: number;
  output: number;
  /** What it takes of the carrier at which its capacity is measured, if that is an input. */
  ratedInput?: number;
  potential?: number;
  revenue: number;
}

function talliesOf(metadata: CaseMetadata, operation: OperationMetadata, solved: Solved, trades?: Trades[]): Tally[] {
  const year = meanYear(operation, solved);
  const inputs = new Map(metadata.ratedAtInput?.map(({ name, carrier }) => [name, carrier]));
  const renewables = new Set(metadata.assumptions?.renewables);
  const tallies = new Map<number, Tally>();
  operation.buses.forEach((bus, index) =>
    bus.flows.forEach(({ activity, rate }, k) => {
      const { asset, potential } = operation.activities[activity];
      if (asset === undefined) return;
      const { kind, name, carrier } = metadata.assets[asset];
      const tally = tallies.get(asset) ?? { asset, output: 0, revenue: 0 };
      tallies.set(asset, tally);
      const energy = rate * year.activity(activity);
      const rated = kind === 'link' || (kind === 'converter' && inputs.get(name) === bus.carrier);
      if (rate < 0 && rated) tally.ratedInput = (tally.ratedInput ?? 0) - energy;
      if (carrier !== bus.carrier) return;
      if (rate > 0) tally.output += energy;
      if (rate > 0 || kind === 'link') tally.revenue += trades?.[index].flows[k] ?? 0;
      if (!potential || kind !== 'generator' || !renewables.has(name)) return;
      tally.potential = (tally.potential ?? 0) + amountAt(potential.amount, solved.plan) * potential.hours;
    }),
  );
  return [...tallies.values()];
}

/** How each plant, store and link runs at one node, whose `capacities` these are. */
export function outputRows(
  metadata: CaseMetadata,
  operation: OperationMetadata,
  solved: Solved,
  { capacities, trades }: { capacities: CapacityRow[]; trades?: Trades[] },
): { outputs: OutputRow[]; congestion: CongestionRow[] } {
  const hours = meanYear(operation, solved).load();
  const powers = new Map(capacities.filter(({ unit }) => unit === 'MW').map((row) => [plantKey(row), row.amount]));
  const [outputs, congestion]: [OutputRow[], CongestionRow[]] = [[], []];
  for (const { asset, output, ratedInput, potential, revenue } of talliesOf(metadata, operation, solved, trades)) {
    const { id: _id, unit: _unit, ...owner } = metadata.assets[asset];
    const capacity = powers.get(plantKey(metadata.assets[asset])) ?? null;
    if (capacity === null && output <= NEGLIGIBLE) continue;
    const [row, money] = [{ ...atNode(metadata, operation.node), ...owner }, trades ? revenue : null];
    if (owner.kind === 'link') {
      congestion.push({ ...row, capacity: capacity ?? 0, sent: ratedInput ?? 0, rent: money });
      continue;
    }
    const capacityFactor = capacity === null ? null : (ratedInput ?? output) / (capacity * hours);
    const curtailed = potential === undefined ? null : unused(potential, output);
    outputs.push({ ...row, capacity, output, capacityFactor, curtailed, revenue: money });
  }
  return { outputs, congestion };
}
