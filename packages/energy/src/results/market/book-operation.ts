import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import { amountAt, sumOf } from '../../model/amount.ts';
import { MONEY_UNIT } from '../../model/strategy.ts';
import { meanYear, type Solved } from '../balance.ts';
import type { ActivityMetadata, BlockMetadata, CaseMetadata, OperationMetadata } from '../metadata.ts';
import { addCause, type Account, type Accounts, type OtherKind } from './accounts.ts';
import type { Trades } from './trades.ts';

/** What a node's bookings are made from, and into. */
export interface Books {
  metadata: CaseMetadata;
  solved: Solved & { masterDuals: Float64Array };
  accounts: Accounts;
}

/** Who answers for an activity that has no asset. The rest are shedding. */
const OTHER_OWNERS: Partial<Record<ActivityMetadata['kind'], OtherKind>> = {
  curtail: 'given-up',
  'shift-away': 'shifting',
  'shift-back': 'shifting',
  backlog: 'shifting',
  excess: 'co2-excess',
  shortfall: 'shortfall',
};

/** By activity. */
function ownersOf({ activities, buses }: OperationMetadata, accounts: Accounts): Account[] {
  const busOf = new Map(buses.flatMap((bus) => bus.flows.map(({ activity }) => [activity, bus] as const)));
  return activities.map(({ asset, kind }, index) => {
    if (asset !== undefined) return accounts.of(asset);
    return accounts.other(OTHER_OWNERS[kind] ?? 'shedding', busOf.get(index));
  });
}

/** Returns what consumers pay. */
function bookTrades(
  { accounts, solved }: Books,
  operation: OperationMetadata,
  owners: Account[],
  trades: Trades[],
): number {
  const { yearlyWeight } = operation;
  const year = meanYear(operation, solved);
  let paid = 0;
  operation.buses.forEach((bus, index) => {
    const { flows, loads } = trades[index];
    bus.flows.forEach(({ activity, rate }, k) => {
      const [owner, money] = [owners[activity], yearlyWeight * flows[k]];
      if (rate > 0 || owner.kind === 'link') owner.sales += money;
      else owner.purchases -= money;
      if (rate < 0 || owner.carrier !== bus.carrier) return;
      owner.output += yearlyWeight * rate * year.activity(activity);
      owner.outputValue += money;
    });
    bus.loads.forEach(({ asset }, k) => {
      if (asset === undefined) paid -= yearlyWeight * loads[k];
      else accounts.of(asset).purchases -= yearlyWeight * loads[k];
    });
    if (bus.spill)
      accounts.other('spill', bus).purchases += yearlyWeight * sumOf([...flows, ...loads], (money) => money);
  });
  return paid;
}

/** Risk aversion moves weight to the dear scenarios. Their prices carry that factor, so their costs must too. */
function riskFactor({ metadata, solved }: Books, { index, tail }: BlockMetadata): number {
  if (!tail) return 1;
  return 1 - (metadata.assumptions?.risk?.weight ?? 0) - (solved.blocks[index].rowDuals?.[tail.row] ?? NaN) / tail.unit;
}

function bookCosts(books: Books, { activities, blocks, yearlyWeight }: OperationMetadata, owners: Account[]): void {
  const prices = activities.map(({ costs = {} }) => sumOf(Object.values(costs), (price) => price));
  for (const block of blocks) {
    const weight = yearlyWeight * block.probability * block.weight * riskFactor(books, block);
    const { outputs } = books.solved.blocks[block.index];
    prices.forEach((price, activity) => (owners[activity].operatingCost += weight * price * outputs[activity]));
    activities.forEach(({ hourlyCosts = [] }, activity) => {
      for (const { price, output } of hourlyCosts) owners[activity].operatingCost += weight * price * outputs[output];
    });
  }
}

/** A cap's price is paid for permits, and a target's is earned. That of a limit on energy stays with the plant. */
function bookLimits({ solved, accounts }: Books, operation: OperationMetadata, owners: Account[]): void {
  const { limits = [], blocks, steadyEmissions, co2 } = operation;
  const priceOf = (row: number): number => -MONEY_UNIT * solved.masterDuals[row];
  for (const { index, budgets = [] } of blocks) {
    for (const { limit, row, coefficient } of budgets) {
      const { kind, terms } = limits[limit];
      for (const { activity, rate } of terms) {
        const money = priceOf(row) * coefficient * rate * solved.blocks[index].outputs[activity];
        if (kind === 'co2') owners[activity].co2Permits += money;
        else if (kind === 'share') owners[activity].targetPayments -= money;
        else if (money !== 0) addCause(owners[activity], 'energy limit');
      }
    }
  }
  for (const { asset, amount } of steadyEmissions) {
    accounts.of(asset).co2Permits += (sumOf(co2.rows, priceOf) * amountAt(amount, solved.plan)) / HOURS_PER_YEAR;
  }
}

function bookMargins({ solved: { plan, masterDuals }, accounts }: Books, { margins = [] }: OperationMetadata): void {
  for (const { row, credits } of margins) {
    const price = row === undefined ? 0 : MONEY_UNIT * masterDuals[row];
    for (const { asset, amount } of credits) accounts.of(asset).marginPayments += price * amountAt(amount, plan);
  }
}

/** Books one node's hours, and returns what consumers pay for them. */
export function bookOperation(books: Books, operation: OperationMetadata, trades: Trades[]): number {
  const owners = ownersOf(operation, books.accounts);
  bookCosts(books, operation, owners);
  bookLimits(books, operation, owners);
  bookMargins(books, operation);
  operation.activities.forEach(({ kind, inflow }, activity) => {
    if (inflow || kind === 'inflow') addCause(owners[activity], 'inflow');
    if (kind === 'curtail' || kind === 'shift-away') addCause(owners[activity], 'limited flexibility');
  });
  return bookTrades(books, operation, owners, trades);
}
