/** A sum that carries its own rounding error along (Neumaier, 1974), so that large terms cannot swallow small ones. */
export class CompensatedSum {
  /** The sum of the terms' magnitudes. */
  size = 0;
  private total = 0;
  private lost = 0;

  add(term: number): void {
    const next = this.total + term;
    this.lost += Math.abs(this.total) >= Math.abs(term) ? this.total - next + term : term - next + this.total;
    this.total = next;
    this.size += Math.abs(term);
  }

  get value(): number {
    return Number.isFinite(this.total) ? this.total + this.lost : this.total;
  }
}

/** Σ a·b, with the size of its terms. */
export function compensatedDot(a: ArrayLike<number>, b: ArrayLike<number>): CompensatedSum {
  const sum = new CompensatedSum();
  for (let i = 0; i < a.length; i++) if (a[i] !== 0 && b[i] !== 0) sum.add(a[i] * b[i]);
  return sum;
}
