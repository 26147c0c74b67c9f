import { largestMagnitude } from '@centrecut/program';

/** constant + Σ values[k] × x[columns[k]], with no column twice. */
export interface Affine {
  constant: number;
  columns: ArrayLike<number>;
  values: ArrayLike<number>;
}

const CANCELLED = 1e-11;

/** Solves equalities one at a time, so that each variable is either free or an affine function of the free ones. */
export class Elimination {
  private readonly solved: (Affine | undefined)[];
  /** For each free variable, the solved ones that have depended on it. */
  private readonly users: (Set<number> | undefined)[];
  /** All zero between uses. */
  private readonly sums: Float64Array;

  constructor(size: number) {
    this.solved = Array.from({ length: size });
    this.users = Array.from({ length: size });
    this.sums = new Float64Array(size);
  }

  /** Undefined for a free variable. */
  formulaOf(j: number): Affine | undefined {
    return this.solved[j];
  }

  /** The same function, of free variables only: the very same object if it has no others. */
  express(affine: Affine): Affine {
    const { solved, sums } = this;
    let stale = false;
    for (let k = 0; k < affine.columns.length; k++) stale ||= solved[affine.columns[k]] !== undefined;
    if (!stale) return affine;
    const touched: number[] = [];
    let { constant } = affine;
    for (let k = 0; k < affine.columns.length; k++) {
      const formula = solved[affine.columns[k]];
      if (!formula) {
        this.add(affine.columns[k], affine.values[k], touched);
        continue;
      }
      constant += affine.values[k] * formula.constant;
      for (let i = 0; i < formula.columns.length; i++)
        this.add(formula.columns[i], affine.values[k] * formula.values[i], touched);
    }
    const columns: number[] = [];
    const values: number[] = [];
    for (let k = 0; k < touched.length; k++) {
      const j = touched[k];
      if (sums[j] === 0) continue;
      columns.push(j);
      values.push(sums[j]);
      sums[j] = 0;
    }
    return { constant, columns, values };
  }

  /**
   * Imposes `zero` = 0. Of the well-sized pivots it takes the one with the lowest price, then the least used. Long
   * equalities should come last, since each later one rewrites them.
   */
  impose(zero: Affine, prices: ArrayLike<number>): void {
    const { solved, users } = this;
    const { constant, columns, values } = this.express(zero);
    const largest = largestMagnitude(values);
    let place = -1;
    let least = Infinity;
    for (let k = 0; k < columns.length; k++) {
      const price = prices[columns[k]] + (users[columns[k]]?.size ?? 0);
      if (values[k] === 0 || Math.abs(values[k]) < 0.01 * largest || price >= least) continue;
      place = k;
      least = price;
    }
    if (place < 0) return;
    const pivot = columns[place];
    const formula = { constant: -constant / values[place], columns: [] as number[], values: [] as number[] };
    for (let k = 0; k < columns.length; k++) {
      if (k === place) continue;
      formula.columns.push(columns[k]);
      formula.values.push(-values[k] / values[place]);
    }
    solved[pivot] = formula;
    this.noteUses(pivot, formula);
    users[pivot]?.forEach((user) => {
      solved[user] = this.express(solved[user]!);
      this.noteUses(user, formula);
    });
    users[pivot] = undefined;
  }

  private add(j: number, term: number, touched: number[]): void {
    const { sums } = this;
    if (sums[j] === 0) touched.push(j);
    const sum = sums[j] + term;
    sums[j] = Math.abs(sum) > CANCELLED * Math.abs(term) ? sum : 0;
  }

  private noteUses(user: number, { columns }: Affine): void {
    for (let k = 0; k < columns.length; k++) (this.users[columns[k]] ??= new Set()).add(user);
  }
}
