import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import { amountAt, sumOf } from '../model/amount.ts';
import { MONEY_UNIT } from '../model/strategy.ts';
import { meanYear, type Solved } from './balance.ts';
import { atNode, type CaseMetadata, type OperationMetadata, type ShareMetadata } from './metadata.ts';
import type { EnergyRow, TargetRow } from './summary.ts';

type Figures = Omit<TargetRow, 'node' | 'year' | 'probability'>;

/** As a share of the whole. A barrier leaves every variable a little above 0, and so a shortfall too. */
const NO_SHORTFALL = 1e-6;

/** MWh in a mean year: what the target's technologies supply, and what that is a share of. */
function suppliedOf(
  { carrier, regions, technologies, base }: ShareMetadata,
  energy: EnergyRow[],
): [part: number, whole: number] {
  const local = energy.filter((row) => row.carrier === carrier && regions.includes(row.region));
  const made = local.filter(({ flow }) => flow === 'production' || flow === 'charge' || flow === 'discharge');
  const madeBy = (names: string[]): number => sumOf(made, (row) => (names.includes(row.name) ? row.energy : 0));
  const demand = sumOf(local, (row) => (row.flow === 'demand' && row.group === 'demand' ? -row.energy : 0));
  return [madeBy(technologies), base ? madeBy(base) : demand];
}

function shareFigures(
  operation: OperationMetadata,
  solved: Solved,
  target: ShareMetadata,
  energy: EnergyRow[],
): Figures {
  const { name, region, side, share } = target;
  const { limits = [], blocks, activities, yearlyWeight } = operation;
  const key = JSON.stringify([name, region ?? '', side]);
  const limit = limits.findIndex(({ kind, names }) => kind === 'share' && JSON.stringify(names) === key);
  const rows = new Set(
    blocks.flatMap(({ budgets = [] }) => budgets.flatMap((one) => (one.limit === limit ? one.row : []))),
  );
  const missed = limits[limit]?.terms.find(({ activity }) => activities[activity].kind === 'shortfall');
  const duals = solved.masterDuals;
  const [part, whole] = suppliedOf(target, energy);
  const shortfall = missed ? meanYear(operation, solved).activity(missed.activity) : 0;
  return {
    kind: `${side} share`,
    name: region === undefined ? name : `${name}, ${region}`,
    of: target.base ? 'generation' : 'demand',
    required: share,
    reached: whole > 0 ? part / whole : null,
    shortfall: shortfall > NO_SHORTFALL * whole ? shortfall : 0,
    price: duals ? (MONEY_UNIT * sumOf(rows, (row) => -duals[row])) / (HOURS_PER_YEAR * yearlyWeight) : null,
  };
}

/** A node's energy shares and reserve margins. */
export function targetRows(
  metadata: CaseMetadata,
  operation: OperationMetadata,
  solved: Solved,
  energy: EnergyRow[],
): TargetRow[] {
  const { shares = [], margins = [], yearlyWeight } = operation;
  const { plan, masterDuals } = solved;
  const priceOf = (row?: number): number | null => {
    if (row === undefined) return 0;
    return masterDuals ? (MONEY_UNIT * masterDuals[row]) / yearlyWeight + 0 : null;
  };
  return [
    ...shares.map((target) => shareFigures(operation, solved, target, energy)),
    ...margins.map(({ name, row, required, credits }): Figures => {
      const reached = sumOf(credits, ({ amount }) => amountAt(amount, plan));
      return { kind: 'reserve margin', name, required, reached, shortfall: 0, price: priceOf(row) };
    }),
  ].map((figures) => ({ ...atNode(metadata, operation.node), ...figures }));
}
