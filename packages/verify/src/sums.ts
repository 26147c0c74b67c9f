/** 2^27 + 1: multiplying by it splits a number into two halves whose products are exact (Dekker, 1971). */
const SPLITTER = 134_217_729;

function upperHalf(value: number): number {
  const spread = SPLITTER * value;
  return spread - (spread - value);
}

/**
 * Sums of products that keep their rounding errors, so that they are as good as sums in twice the precision
 * (Ogita, Rump and Oishi, 2005). A penalty of 1e12 then cannot swallow a cost of 1.
 */
export class Sums {
  private readonly sums: Float64Array;
  private readonly errors: Float64Array;
  /** The sum of the terms' magnitudes, for each sum. */
  readonly terms: Float64Array;

  constructor(count: number) {
    [this.sums, this.errors, this.terms] = [0, 0, 0].map(() => new Float64Array(count));
  }

  /** Adds a × b to sum k. */
  add(k: number, a: number, b: number): void {
    if (a === 0 || b === 0) return;
    const product = a * b;
    const aHigh = upperHalf(a);
    const bHigh = upperHalf(b);
    const productError =
      (a - aHigh) * (b - bHigh) - (product - aHigh * bHigh - (a - aHigh) * bHigh - aHigh * (b - bHigh));
    const sum = this.sums[k] + product;
    const added = sum - this.sums[k];
    this.errors[k] += this.sums[k] - (sum - added) + (product - added) + productError;
    this.sums[k] = sum;
    this.terms[k] += Math.abs(product);
  }

  value(k: number): number {
    return this.sums[k] + this.errors[k];
  }
}
