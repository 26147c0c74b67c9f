import type { SparseRows, Template } from '@centrecut/program';

/** For arrays of one template, which are often the very same. */
export function sameValues(a: Float64Array, b: Float64Array): boolean {
  if (a === b) return true;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

/**
 * A template's rows, sorted by how they are solved. A row with one column, such as output ≤ availability × capacity,
 * is a bound on that column, and a row with none is a test of the point; HiGHS sees only the others.
 */
export class BlockShape {
  readonly keptRows: Int32Array;
  readonly boundRows: Int32Array;
  private readonly starts: Int32Array;
  private readonly indices: Int32Array;
  /** The template's entry behind each entry of the kept rows. */
  private readonly entries: Int32Array;
  private last?: { values: Float64Array; kept: SparseRows };

  constructor({ matrix }: Template) {
    const kept: number[] = [];
    const bounds: number[] = [];
    const starts = [0];
    const entries: number[] = [];
    for (let row = 0; row + 1 < matrix.starts.length; row++) {
      if (matrix.starts[row + 1] - matrix.starts[row] < 2) {
        bounds.push(row);
        continue;
      }
      kept.push(row);
      for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) entries.push(k);
      starts.push(entries.length);
    }
    this.keptRows = Int32Array.from(kept);
    this.boundRows = Int32Array.from(bounds);
    this.starts = Int32Array.from(starts);
    this.entries = Int32Array.from(entries);
    this.indices = this.entries.map((k) => matrix.indices[k]);
  }

  keptMatrix({ numCols, values }: SparseRows): SparseRows {
    if (this.last?.values === values) return this.last.kept;
    const kept = { numCols, starts: this.starts, indices: this.indices, values: new Float64Array(this.entries.length) };
    for (let k = 0; k < kept.values.length; k++) kept.values[k] = values[this.entries[k]];
    this.last = { values, kept };
    return kept;
  }
}
