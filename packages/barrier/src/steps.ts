/** A number for the levels and slacks, and one for the multipliers. */
export interface Steps {
  primal: number;
  dual: number;
}

/** What a correction to the direction is to do. */
export type Aim =
  /** Begin a direction that meets the rows and the costs, and takes the products of slacks and multipliers to zero. */
  | { kind: 'predict' }
  /** Meet what rounding and regularisation have left unmet. */
  | { kind: 'refine' }
  /** Take the products to `mu`. */
  | { kind: 'correct'; mu: number }
  /** Mend those that would end far from `mu` after these steps. */
  | ({ kind: 'centre'; mu: number } & Steps);

/** The shares of a correction that are tried (Colombo and Gondzio, 2008). */
export const SHARES = [1, 0.6, 0.3] as const;

/** Of the direction with a trial correction. */
export interface Reach {
  /** For each of the `SHARES`, the longest step that stays inside. */
  primal: number[];
  dual: number[];
  /** With all of the correction: the terms by which steps change the sum of the products. */
  byPrimal: number;
  byDual: number;
  byBoth: number;
}

export function total<T>(items: readonly T[], value: (item: T) => number): number {
  return items.reduce((sum, item) => sum + value(item), 0);
}

export function joinedReach(reaches: readonly Reach[]): Reach {
  const least = (side: keyof Steps): number[] =>
    SHARES.map((_, k) => Math.min(...reaches.map((each) => each[side][k])));
  return {
    primal: least('primal'),
    dual: least('dual'),
    byPrimal: total(reaches, ({ byPrimal }) => byPrimal),
    byDual: total(reaches, ({ byDual }) => byDual),
    byBoth: total(reaches, ({ byBoth }) => byBoth),
  };
}
