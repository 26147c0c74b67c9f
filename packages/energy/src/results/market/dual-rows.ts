// Finds the rows of the program whose duals are the prices of limits, targets and risk.
import { blockData, type Master } from '@centrecut/program';
import type { Asset } from '../../model/asset.ts';
import type { Allowance } from '../../model/block.ts';
import type { Model, OperatingNode } from '../../model/build-model.ts';
import { plantKey, type BlockMetadata, type LimitMetadata, type SizeLimits } from '../metadata.ts';

/** By the column of a yearly limit's budget: the one master row that adds it up. */
export type BudgetRows = ReadonlyMap<number, { row: number; coefficient: number }>;

export function budgetRowsOf({ matrix: { starts, indices, values }, budget, rowLower }: Master): BudgetRows {
  const rows = new Map<number, { row: number; coefficient: number }>();
  rowLower.forEach((_, row) => {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (budget[indices[k]]) rows.set(indices[k], { row, coefficient: values[k] });
    }
  });
  return rows;
}

/** A node's yearly limits, and each of its blocks' shares of them. */
export function yearlyLimitsOf(
  { parts }: OperatingNode,
  budgetRows: BudgetRows,
): { limits: LimitMetadata[]; budgets: BlockMetadata['budgets'][] } {
  const limits: LimitMetadata[] = [];
  const indexOf = new Map<Allowance['terms'], number>();
  const budgets = parts.map(({ season, allowances }) =>
    allowances.flatMap(({ terms, budget, limit: about }) => {
      const found = budgetRows.get(budget.variable ?? -1);
      if (!found) return [];
      const { row, coefficient } = found;
      const limit =
        indexOf.get(terms) ??
        limits.push({ ...about, terms: terms.map(({ activity, rate }) => ({ activity: activity.index, rate })) }) - 1;
      indexOf.set(terms, limit);
      return { limit, row, coefficient: coefficient / season.hours };
    }),
  );
  return { limits, budgets };
}

/** `withCvar` links a block to a threshold beyond the case's own columns, and appends one row and one column to it. */
export function cvarTailOf({ program, columns, resolved }: Model, block: number): BlockMetadata['tail'] {
  const { risk } = resolved.case;
  if (!risk || (program.blocks[block].links.at(-1) ?? -1) < columns.length) return undefined;
  const { cost, rowUpper } = blockData(program, block);
  return { row: rowUpper.length - 1, unit: (cost[cost.length - 1] * (1 - risk.cvar)) / risk.weight };
}

export function sizeLimitsOf(model: Model, indexOf: (asset: Asset) => number): SizeLimits {
  const {
    program: { master },
    columns,
    books,
    resolved,
  } = model;
  // What a margin pays is revenue, and leaves no rent.
  const margins = new Set(books.margins.map(({ row }) => row));
  const { starts, indices } = master.matrix;
  const assetsOf = (some: Iterable<number>): Asset[] => [...new Set([...some].flatMap((j) => columns[j]?.asset ?? []))];
  const rows = master.rowNames.flatMap((_, row) => {
    const entries = indices.subarray(starts[row], starts[row + 1]);
    if (margins.has(row) || entries.some((j) => master.budget[j])) return [];
    const assets = assetsOf(entries);
    // An equation within one plant only defines its capacity.
    const defines = master.rowLower[row] === master.rowUpper[row] && new Set(assets.map(plantKey)).size === 1;
    return defines ? [] : { row, assets: assets.map(indexOf) };
  });
  const linksWith = (key: 'reactance' | 'reverseExisting'): number[] => {
    const names = new Set(resolved.case.links?.flatMap((link) => (link[key] === undefined ? [] : link.name)));
    const links = books.capacities.flatMap(({ asset }) =>
      asset.kind === 'link' && names.has(asset.name) ? asset : [],
    );
    return [...new Set(links)].map(indexOf);
  };
  const integers = assetsOf([...columns.keys()].filter((j) => master.integer?.[j])).map(indexOf);
  return { rows, integers, meshed: linksWith('reactance'), reversed: linksWith('reverseExisting') };
}
