/** constant + Σ terms[j] × x[j]. */
export interface Affine {
  constant: number;
  terms: Map<number, number>;
}

const CANCELLED = 1e-11;

function addTo(target: Affine, factor: number, source: Affine): void {
  target.constant += factor * source.constant;
  for (const [j, value] of source.terms) {
    const sum = (target.terms.get(j) ?? 0) + factor * value;
    if (Math.abs(sum) > CANCELLED * Math.abs(factor * value)) target.terms.set(j, sum);
    else target.terms.delete(j);
  }
}

/** Solves equalities one at a time, so that each variable is either free or an affine function of the free ones. */
export class Elimination {
  private readonly solved = new Map<number, Affine>();
  /** For each free variable, the solved ones that depend on it. */
  private readonly users = new Map<number, Set<number>>();

  isFree(j: number): boolean {
    return !this.solved.has(j);
  }

  /** The same function, of free variables only. */
  express({ constant, terms }: Affine): Affine {
    const result: Affine = { constant, terms: new Map() };
    for (const [j, value] of terms)
      addTo(result, value, this.solved.get(j) ?? { constant: 0, terms: new Map([[j, 1]]) });
    return result;
  }

  /** Imposes `zero` = 0. Of the well-sized pivots it takes the one that is `cheapest`, then the least used. */
  impose(zero: Affine, cheapest: (j: number) => number): void {
    const { constant, terms } = this.express(zero);
    let largest = 0;
    for (const value of terms.values()) largest = Math.max(largest, Math.abs(value));
    let pivot = -1;
    let least = Infinity;
    for (const [j, value] of terms) {
      const price = cheapest(j) + (this.users.get(j)?.size ?? 0);
      if (Math.abs(value) >= 0.01 * largest && price < least) [pivot, least] = [j, price];
    }
    const divisor = terms.get(pivot);
    if (divisor === undefined) return;
    terms.delete(pivot);
    const formula: Affine = { constant: 0, terms: new Map() };
    addTo(formula, -1 / divisor, { constant, terms });
    for (const user of this.users.get(pivot) ?? []) {
      const known = this.solved.get(user);
      const factor = known?.terms.get(pivot);
      if (!known || factor === undefined) continue;
      known.terms.delete(pivot);
      addTo(known, factor, formula);
      this.noteUses(user, formula);
    }
    this.users.delete(pivot);
    this.solved.set(pivot, formula);
    this.noteUses(pivot, formula);
  }

  private noteUses(user: number, formula: Affine): void {
    for (const j of formula.terms.keys()) this.users.set(j, (this.users.get(j) ?? new Set<number>()).add(user));
  }
}
