import { ProgramBuilder, type Term, type VariableOptions } from '@centrecut/program';
import type { Case } from '../case/case.ts';
import { Profiles } from '../case/profiles.ts';
import { sumOf, type Amount } from './amount.ts';
import { joinNames, type Asset } from './asset.ts';
import type { Node } from './timeline.ts';

/** The program counts money in millions. */
export const MONEY_UNIT = 1e6;

/**
 * - `build`: MW or MWh. `units`: whole units built. `project`: 1 if anything is built, where that has a fixed cost.
 * - `retrofit`, `abandon`: 1 at the node that decides it.
 */
export const DECISION_KINDS = ['build', 'units', 'project', 'retrofit', 'abandon'] as const;

/** Besides decisions: states that follow from them, and as budgets, blocks' shares of a yearly limit and linked stores' levels. */
export type ColumnKind = (typeof DECISION_KINDS)[number] | 'capacity' | 'retrofitted' | 'closed' | 'budget';

/** What a master column means. But for budgets, its name is `kind[asset id,node name]`. */
export interface ColumnInfo {
  kind: ColumnKind;
  /** Absent for a budget. */
  asset?: Asset;
  /** An index into the tree's nodes. */
  node: number;
  /** For a budget that is no block's, the short-term scenario that it belongs to. */
  scenario?: string;
}

export type StrategicCost = 'investment' | 'salvage' | 'upkeep' | 'retrofit' | 'abandonment' | 'revenue' | 'co2';

/** A quantity that results report, and what it is of. */
export interface Entry {
  asset: Asset;
  node: Node;
  amount: Amount;
}

/** An investment's price as the case gives it, before financing and discounting: paid once, or each year. */
export interface Quote {
  capitalCost?: number;
  annuity?: number;
}

export function label(kind: string, id: string, node: Node): string {
  return `${kind}[${id},${joinNames(node.name)}]`;
}

/** A reserve margin at one node, in MW. */
export interface Margin {
  name: string;
  node: Node;
  /** In the master; absent where what exists is enough. */
  row?: number;
  required: number;
  /** Derated, and existing capacity too. */
  credits: { asset: Asset; amount: Amount }[];
}

/** The master while it is written, with the books that results are read from. */
export class Strategy {
  readonly builder: ProgramBuilder;
  readonly profiles: Profiles;
  readonly operating: Node[];
  readonly columns: ColumnInfo[] = [];
  /** `price` is what a unit of the amount adds to the objective, in plain money. */
  readonly payments: (Entry & Quote & { part: StrategicCost; price: number })[] = [];
  readonly decisions: (Entry & { kind: 'build' | 'retrofit' | 'abandon'; effective: number })[] = [];
  readonly capacities: (Entry & { existing: number })[] = [];
  readonly margins: Margin[] = [];

  constructor(
    readonly planning: Case,
    readonly nodes: Node[],
  ) {
    this.builder = new ProgramBuilder(planning.name, MONEY_UNIT);
    this.profiles = new Profiles(planning);
    this.operating = nodes.filter(({ scenarios }) => scenarios.length > 0);
  }

  private add(name: string, info: ColumnInfo, options: VariableOptions): Amount {
    const { lower: min = 0, upper: max = Infinity } = options;
    this.columns.push(info);
    return { constant: 0, variable: this.builder.variable(name, options), slope: 1, min, max };
  }

  variable(kind: ColumnKind, asset: Asset, node: Node, options: VariableOptions): Amount {
    return this.add(label(kind, asset.id, node), { kind, asset, node: node.index }, options);
  }

  budget(name: string, node: Node, lower: number, upper: number, scenario?: string): Amount {
    return this.add(
      name,
      { kind: 'budget', node: node.index, ...(scenario !== undefined && { scenario }) },
      { lower, upper, budget: true },
    );
  }

  /** lower ≤ the sum of the amounts ≤ upper. Left out, with no row to return, where it can never bind. */
  constrain(name: string, amounts: Amount[], lower: number, upper: number): number | undefined {
    const rounding = (bound: number): number => 1e-12 * Math.abs(bound);
    const least = sumOf(amounts, ({ min }) => min);
    const most = sumOf(amounts, ({ max }) => max);
    const canBind = least < lower - rounding(lower) || most > upper + rounding(upper);
    return canBind ? this.row(name, amounts, lower, upper) : undefined;
  }

  row(name: string, amounts: Amount[], lower: number, upper: number): number {
    const constant = sumOf(amounts, (amount) => amount.constant);
    const terms = amounts.flatMap(({ variable, slope }): Term[] => (variable === undefined ? [] : [[variable, slope]]));
    return this.builder.constraint(name, terms, lower - constant, upper - constant);
  }

  pay(part: StrategicCost, entry: Entry & Quote, price: number): void {
    const { constant, variable, slope } = entry.amount;
    if (price === 0 || (variable === undefined && constant === 0)) return;
    this.payments.push({ ...entry, part, price });
    this.builder.addConstant((price * constant) / MONEY_UNIT);
    if (variable !== undefined) this.builder.addCost(variable, (price * slope) / MONEY_UNIT);
  }
}
