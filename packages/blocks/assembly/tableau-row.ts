import { Doubles, doubles, Integers, integers, pairAt } from '../../program/assembly/lists';
import { SparseVector } from './sparse-vector';
import { Vertex } from './vertex';

/** Keeps an entry that cancels from reading as untouched. */
const TRACE = 1e-100;

/** The leaving variable's row of the tableau. */
export class TableauRow {
  /** By variable, and one more so that they can be read in pairs. */
  entries: Doubles;
  /** Whether so many entries are nonzero that they are not listed in `touched`. */
  dense: bool = false;
  touched: Integers;
  count: i32 = 0;

  constructor(private vertex: Vertex) {
    this.entries = doubles(vertex.count + 1);
    this.touched = integers(vertex.count + 1);
  }

  /** From the variable's row of B⁻¹. `subtract` must follow. */
  fill(inverseRow: SparseVector): void {
    const rows = this.vertex.rows;
    const rowOfSlot = this.vertex.factors.rowOfSlot;
    let work = 0;
    for (let n = 0; n < inverseRow.count; n++) {
      const row = rowOfSlot[inverseRow.indices[n]];
      work += rows.starts[row + 1] - rows.starts[row];
    }
    this.dense = 4 * work > this.vertex.count;
    this.count = 0;
    if (this.dense) this.addRows(inverseRow, false);
    else this.addRows(inverseRow, true);
  }

  /** Takes this multiple of the row from the reduced costs, and forgets the row. */
  subtract(length: f64): void {
    const entries = this.entries;
    const touched = this.touched;
    const reducedCosts = this.vertex.reducedCosts;
    for (let k = 0, count = this.count; k < count; k++) {
      const j = touched[k];
      reducedCosts[j] -= length * entries[j];
      entries[j] = 0;
    }
    if (!this.dense) return;
    const lengths = f64x2.splat(length);
    for (let j = 0, count = this.vertex.count; j < count; j += 2) {
      const change = f64x2.mul(lengths, v128.load(pairAt(entries, j)));
      v128.store(pairAt(reducedCosts, j), f64x2.sub(v128.load(pairAt(reducedCosts, j)), change));
      v128.store(pairAt(entries, j), f64x2.splat(0));
    }
  }

  @inline private addRows(inverseRow: SparseVector, listing: bool): void {
    const entries = this.entries;
    const touched = this.touched;
    const vertex = this.vertex;
    const starts = vertex.rows.starts;
    const indices = vertex.rows.indices;
    const values = vertex.rows.values;
    let count = 0;
    for (let n = 0; n < inverseRow.count; n++) {
      const slot = inverseRow.indices[n];
      const factor = inverseRow.values[slot];
      const row = vertex.factors.rowOfSlot[slot];
      entries[vertex.width + row] = -factor;
      if (listing) touched[count++] = vertex.width + row;
      for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
        const j = indices[k];
        const before = entries[j];
        entries[j] = listing ? before + factor * values[k] + TRACE : before + factor * values[k];
        if (!listing) continue;
        touched[count] = j;
        count += i32(reinterpret<u64>(before) === 0);
      }
    }
    this.count = count;
  }
}
