import type { Asset } from '../../model/asset.ts';
import { plantKey, type CaseMetadata } from '../metadata.ts';
import type { OfAsset } from '../summary.ts';

/** Why a plant may earn more or less than it costs at an optimum. */
export type RentCause =
  | 'existing capacity'
  | 'capacity limit'
  | 'energy limit'
  | 'inflow'
  | 'loop flows'
  | 'yes/no decision'
  | 'limited flexibility'
  | 'all demand shed';

/** Besides assets, what else enters a balance or a limit. */
const OTHER_NAMES = {
  shedding: 'unserved demand',
  'given-up': 'demand given up',
  shifting: 'demand shifted',
  spill: 'spill',
  'co2-excess': 'CO2 over the cap',
  shortfall: 'targets missed',
} as const;

export type OtherKind = keyof typeof OTHER_NAMES;
export type AccountKind = Asset['kind'] | OtherKind;

/** One plant, store, link or field over all periods. Money is discounted and weighted by probability. */
export interface Account extends Omit<OfAsset, 'kind' | 'unit'> {
  kind: AccountKind;
  /** MWh of its own carrier, discounted and weighted as money is, and what they sell for. */
  output: number;
  outputValue: number;
  /** All that it sells at the hourly prices. For a link, its congestion rent. */
  sales: number;
  /** What it is paid for firm capacity, and for helping to meet a target. */
  marginPayments: number;
  targetPayments: number;
  /** The carriers that it converts, stores or draws, at the hourly prices. */
  purchases: number;
  /** Fuel, variable cost and the CO2 price. */
  operatingCost: number;
  /** Its emissions at the shadow price of the cap. */
  co2Permits: number;
  /** Investment less salvage, upkeep, retrofit and abandonment, less a field's oil and gas revenue. */
  fixedCost: number;
  /** Its revenue less all of its costs. */
  rent: number;
  /** Without any, an optimum leaves it no rent. */
  causes: RentCause[];
}

export function revenueOf({ sales, marginPayments, targetPayments }: Account): number {
  return sales + marginPayments + targetPayments;
}

export function costOf({ purchases, operatingCost, co2Permits, fixedCost }: Account): number {
  return purchases + operatingCost + co2Permits + fixedCost;
}

export function addCause({ causes }: Account, cause: RentCause): void {
  if (!causes.includes(cause)) causes.push(cause);
}

/** Opens each account when it is first asked for. */
export class Accounts {
  private readonly byKey = new Map<string, Account>();
  private readonly byAsset: Account[];

  constructor({ assets }: CaseMetadata) {
    this.byAsset = assets.map(({ id: _id, unit, ...asset }) => this.open(plantKey({ ...asset, unit }), asset));
  }

  get all(): Account[] {
    return [...this.byKey.values()];
  }

  of(asset: number): Account {
    return this.byAsset[asset];
  }

  other(kind: OtherKind, { region = '', carrier = '' } = {}): Account {
    const name = OTHER_NAMES[kind];
    return this.open(JSON.stringify([kind, region, carrier]), { kind, name, group: name, region, carrier });
  }

  private open(key: string, owner: Pick<Account, 'kind' | 'name' | 'group' | 'region' | 'to' | 'carrier'>): Account {
    const account = this.byKey.get(key) ?? {
      ...owner,
      output: 0,
      outputValue: 0,
      sales: 0,
      marginPayments: 0,
      targetPayments: 0,
      purchases: 0,
      operatingCost: 0,
      co2Permits: 0,
      fixedCost: 0,
      rent: 0,
      causes: [],
    };
    this.byKey.set(key, account);
    return account;
  }
}
