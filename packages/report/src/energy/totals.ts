import { add, type Amounts } from '../amounts.ts';
import type { Outlook } from './futures.ts';

/** Amounts by node of the tree, and by a key such as the technology. */
export class Totals {
  private readonly byNode = new Map<string, Amounts>();

  static of<Row extends { node: string }>(
    rows: Iterable<Row>,
    keyOf: (row: Row) => string,
    amountOf: (row: Row) => number,
  ): Totals {
    const totals = new Totals();
    for (const row of rows) {
      const amounts = totals.at(row.node);
      totals.byNode.set(row.node, amounts);
      add(amounts, keyOf(row), amountOf(row));
    }
    return totals;
  }

  get empty(): boolean {
    return this.byNode.size === 0;
  }

  at(node: string): Amounts {
    return this.byNode.get(node) ?? new Map();
  }

  inYear({ weights }: Outlook, year: number): Amounts {
    const amounts: Amounts = new Map();
    for (const { node, weight } of weights) {
      if (node.year === year) for (const [key, amount] of this.at(node.name)) add(amounts, key, weight * amount);
    }
    return amounts;
  }
}
