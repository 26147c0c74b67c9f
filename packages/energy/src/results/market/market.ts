import { amountAt, sumOf, type Amount } from '../../model/amount.ts';
import { NEGLIGIBLE, type Solved } from '../balance.ts';
import type { CaseMetadata, SizeLimits } from '../metadata.ts';
import { Accounts, addCause, costOf, revenueOf, type Account } from './accounts.ts';
import { bookOperation, type Books } from './book-operation.ts';
import type { Trades } from './trades.ts';

/** A plan within a gap stands a little short of the limits that hold at the optimum. */
const NEAR_LIMIT = 0.99;
/** Money under this share of the consumers' payments is the solver's rounding. */
const ROUNDING = 1e-10;

/** Where consumers' money goes, over all periods: discounted, and weighted by probability. */
export interface Payments {
  /** What they pay: all of the demand at the hourly prices, and the prices of capacity margins and of targets. */
  energy: number;
  margins: number;
  targets: number;
  /** The objective. This and the rest add up to the three above. */
  cost: number;
  /** What the permits under the CO2 cap are worth. */
  co2Rent: number;
  /** Links' congestion rents, and the other assets' revenues, beyond their costs, where there is a cause for that. */
  linkRents: number;
  plantRents: number;
  /** The profits and losses that have no cause. An exact optimum leaves none, and any plan at most its gap. */
  unexplained: number;
}

/** The plan as a market would settle it, at the prices of the program's dual solution. */
export interface Market {
  accounts: Account[];
  payments: Payments;
}

/** A retrofit is decided for the old pipeline, and is paid for by what the new one earns. */
function bookPlan({ metadata: { assets, payments }, solved, accounts }: Books): void {
  const renewed = new Map(assets.flatMap(({ kind, name }, index) => (kind === 'link' ? [[name, index] as const] : [])));
  for (const { asset, part, amount, price } of payments) {
    const { kind, name } = assets[asset];
    const payer = part === 'retrofit' && kind === 'link' ? (renewed.get(name) ?? asset) : asset;
    accounts.of(payer).fixedCost += price * amountAt(amount, solved.plan);
  }
}

function findCauses(
  { metadata, solved: { plan, masterDuals }, accounts }: Books,
  { rows, integers, meshed = [], reversed = [] }: SizeLimits,
): void {
  const { assets, capacities, decisions } = metadata;
  const atMost = (amount: Amount): boolean =>
    amount.max > amount.min && amountAt(amount, plan) >= NEAR_LIMIT * amount.max;
  const built = new Set(decisions.flatMap(({ kind, asset }) => (kind === 'build' ? accounts.of(asset) : [])));
  const standing = capacities.filter(({ existing }) => existing > 0).map(({ asset }) => accounts.of(asset));
  // The decision to convert a pipeline is also what sizes it for its new carrier.
  const decided = new Set(
    integers.map((asset) => assets[asset]).flatMap(({ kind, name }) => (kind === 'link' ? name : [])),
  );
  const converted = [...assets.keys()].filter(
    (asset) => assets[asset].kind === 'link' && decided.has(assets[asset].name),
  );
  const indivisible = new Set([...integers, ...converted].map((asset) => accounts.of(asset)));
  const given = assets
    .map((_, asset) => accounts.of(asset))
    .filter((account) => !built.has(account) && !indivisible.has(account));
  for (const account of [...standing, ...given, ...reversed.map((asset) => accounts.of(asset))])
    addCause(account, 'existing capacity');
  for (const account of indivisible) addCause(account, 'yes/no decision');
  for (const asset of meshed) addCause(accounts.of(asset), 'loop flows');
  const limited = [
    ...[...capacities, ...decisions].flatMap(({ asset, amount }) => (atMost(amount) ? asset : [])),
    ...rows.flatMap((shared) => (masterDuals[shared.row] === 0 ? [] : shared.assets)),
  ];
  for (const asset of limited) if (built.has(accounts.of(asset))) addCause(accounts.of(asset), 'capacity limit');
}

/** Undefined without the master's duals, or for a job that was queued without what explains them. */
export function marketOf(metadata: CaseMetadata, solved: Solved, trades: Trades[][]): Market | undefined {
  const [{ sizeLimits, operations }, { masterDuals }] = [metadata, solved];
  if (!sizeLimits || !masterDuals) return undefined;
  const books = { metadata, solved: { ...solved, masterDuals }, accounts: new Accounts(metadata) };
  const energy = sumOf(operations.entries(), ([k, operation]) => bookOperation(books, operation, trades[k]));
  bookPlan(books);
  findCauses(books, sizeLimits);

  const { all } = books.accounts;
  const rounding = Math.max(NEGLIGIBLE, ROUNDING * Math.abs(energy));
  for (const account of all) {
    account.rent = revenueOf(account) - costOf(account);
    // A price rises above the cost of shedding only where no more can be shed.
    if (account.kind === 'shedding' && account.rent > rounding) addCause(account, 'all demand shed');
  }
  const rents = (counts: (account: Account) => boolean): number => sumOf(all.filter(counts), ({ rent }) => rent);
  const payments = {
    energy,
    margins: sumOf(all, ({ marginPayments }) => marginPayments),
    targets: sumOf(all, ({ targetPayments }) => targetPayments),
    cost: sumOf(all, ({ operatingCost, fixedCost }) => operatingCost + fixedCost),
    co2Rent: sumOf(all, ({ co2Permits }) => co2Permits),
    linkRents: rents(({ kind, causes }) => kind === 'link' && causes.length > 0),
    plantRents: rents(({ kind, causes }) => kind !== 'link' && causes.length > 0),
    unexplained: rents(({ causes }) => causes.length === 0),
  };
  const isActive = (account: Account): boolean =>
    [account.output, account.rent, revenueOf(account), account.fixedCost].some((value) => Math.abs(value) > rounding);
  return { accounts: all.filter(isActive), payments };
}
