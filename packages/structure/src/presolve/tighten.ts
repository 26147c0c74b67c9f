import { NumberList, type LinearProgram } from '@centrecut/program';
import { indicesWhere, picked, placesIn } from '../lists.ts';
import type { Reduction } from './reduction.ts';
import { FORCED_HIGH, FORCED_LOW, GAVE_LOWER, GAVE_UPPER, LOOSE_DOWN, LOOSE_UP, untighten } from './untighten.ts';

/** Bounds that cross by less than this, relative to their terms, only touch. */
const TOUCHING = 1e-11;
const MOST_SWEEPS = 12;

/** Turns rows with one column into bounds, and drops the rows and columns that the bounds settle. */
class Tightening {
  readonly colLower: Float64Array;
  readonly colUpper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly dropped: Uint8Array;
  /** Triples of what was done, to which row and which column. */
  readonly steps = new NumberList(Int32Array);
  infeasible = false;
  changes = 0;

  constructor(private readonly lp: LinearProgram) {
    this.colLower = lp.colLower.slice();
    this.colUpper = lp.colUpper.slice();
    this.rowLower = lp.rowLower.slice();
    this.rowUpper = lp.rowUpper.slice();
    this.dropped = new Uint8Array(lp.rowLower.length);
  }

  sweepRows(): void {
    const { colLower, colUpper, rowLower, rowUpper, dropped } = this;
    const { starts, indices, values } = this.lp.matrix;
    for (let row = 0; row < dropped.length; row++) {
      if (dropped[row]) continue;
      let least = 0;
      let most = 0;
      let fixed = 0;
      let size = 0;
      let open = 0;
      let last = 0;
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        const j = indices[k];
        const value = values[k];
        if (value === 0) continue;
        if (colLower[j] === colUpper[j]) {
          fixed += value * colLower[j];
          size += Math.abs(value * colLower[j]);
          continue;
        }
        least += value * (value > 0 ? colLower[j] : colUpper[j]);
        most += value * (value > 0 ? colUpper[j] : colLower[j]);
        open++;
        last = k;
      }
      const lower = rowLower[row] - fixed;
      const upper = rowUpper[row] - fixed;
      const over = least - upper;
      const under = lower - most;
      if (lower > upper || over > TOUCHING * (1 + size + Math.abs(upper))) this.infeasible = true;
      else if (under > TOUCHING * (1 + size + Math.abs(lower))) this.infeasible = true;
      else if (open === 0 || (least >= lower && most <= upper)) this.drop(row);
      else if (over >= 0 || under >= 0) this.force(row, over >= 0);
      else if (open === 1) this.bound(row, last, lower, upper);
      else if (least >= lower) rowLower[row] = -Infinity;
      else if (most <= upper) rowUpper[row] = Infinity;
    }
  }

  /** A column that neither its cost nor a row holds back goes to its bound. With no bound, it meets all its rows. */
  sweepColumns(): void {
    const { colLower, colUpper, rowLower, rowUpper, dropped } = this;
    const { cost, integer, matrix } = this.lp;
    const { starts, indices, values } = matrix;
    const heldUp = new Uint8Array(cost.length);
    const heldDown = new Uint8Array(cost.length);
    for (let row = 0; row < dropped.length; row++) {
      if (dropped[row]) continue;
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        if (values[k] === 0) continue;
        if (rowLower[row] > -Infinity) (values[k] > 0 ? heldUp : heldDown)[indices[k]] = 1;
        if (rowUpper[row] < Infinity) (values[k] > 0 ? heldDown : heldUp)[indices[k]] = 1;
      }
    }
    const loose = new Uint8Array(cost.length);
    for (let j = 0; j < cost.length; j++) {
      if (colLower[j] > colUpper[j]) this.infeasible = true;
      if (colLower[j] >= colUpper[j] || integer?.[j]) continue;
      const falls = cost[j] >= 0 && !heldUp[j];
      const rises = cost[j] <= 0 && !heldDown[j];
      if (falls && colLower[j] > -Infinity) this.fix(j, colLower[j]);
      else if (rises && colUpper[j] < Infinity) this.fix(j, colUpper[j]);
      else if (cost[j] === 0 && (falls || rises)) {
        loose[j] = rises ? LOOSE_UP : LOOSE_DOWN;
        this.fix(j, Math.min(Math.max(0, colLower[j]), colUpper[j]));
      }
    }
    if (!loose.some(Boolean)) return;
    for (let row = 0; row < dropped.length; row++) {
      for (let k = starts[row]; k < starts[row + 1] && !dropped[row]; k++) {
        if (!loose[indices[k]] || values[k] === 0) continue;
        this.record(loose[indices[k]], row, k);
        this.drop(row);
      }
    }
  }

  private force(row: number, low: boolean): void {
    const { starts, indices, values } = this.lp.matrix;
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const j = indices[k];
      if (values[k] === 0 || this.colLower[j] === this.colUpper[j]) continue;
      this.fix(j, values[k] > 0 === low ? this.colLower[j] : this.colUpper[j]);
      this.record(low ? FORCED_LOW : FORCED_HIGH, row, k);
    }
    this.drop(row);
  }

  private bound(row: number, entry: number, lower: number, upper: number): void {
    const { colLower, colUpper } = this;
    const j = this.lp.matrix.indices[entry];
    const value = this.lp.matrix.values[entry];
    const least = Math.min((value > 0 ? lower : upper) / value, colUpper[j]);
    const most = Math.max((value > 0 ? upper : lower) / value, colLower[j]);
    if (least > colLower[j]) {
      colLower[j] = least;
      this.record(GAVE_LOWER, row, entry);
    }
    if (most < colUpper[j]) {
      colUpper[j] = most;
      this.record(GAVE_UPPER, row, entry);
    }
    this.drop(row);
  }

  private fix(j: number, value: number): void {
    this.colLower[j] = this.colUpper[j] = value;
    this.changes++;
  }

  private drop(row: number): void {
    this.dropped[row] = 1;
    this.changes++;
  }

  private record(kind: number, row: number, entry: number): void {
    this.steps.push(kind);
    this.steps.push(row);
    this.steps.push(entry);
  }
}

/** Undefined where the bounds alone show that the program is infeasible. */
export function tighten(lp: LinearProgram): Reduction | undefined {
  const state = new Tightening(lp);
  for (let sweep = 0, before = -1; sweep < MOST_SWEEPS && state.changes > before; sweep++) {
    before = state.changes;
    state.sweepRows();
    state.sweepColumns();
    if (state.infeasible) return undefined;
  }
  const { colLower, colUpper, dropped } = state;
  const stays = (j: number): boolean =>
    colLower[j] < colUpper[j] || (lp.integer?.[j] === 1 && !Number.isInteger(colLower[j]));
  const colOrigins = indicesWhere(colLower.length, stays);
  const rowOrigins = indicesWhere(dropped.length, (row) => !dropped[row]);
  const placeOf = placesIn(colOrigins, colLower.length);
  const [rowLower, rowUpper] = [picked(state.rowLower, rowOrigins), picked(state.rowUpper, rowOrigins)];
  const old = lp.matrix;
  const starts = new Int32Array(rowOrigins.length + 1);
  const indices = new Int32Array(old.indices.length);
  const values = new Float64Array(old.indices.length);
  let count = 0;
  for (let row = 0; row < rowOrigins.length; row++) {
    let fixed = 0;
    for (let k = old.starts[rowOrigins[row]]; k < old.starts[rowOrigins[row] + 1]; k++) {
      if (old.values[k] === 0) continue;
      if (placeOf[old.indices[k]] < 0) fixed += old.values[k] * colLower[old.indices[k]];
      else {
        indices[count] = placeOf[old.indices[k]];
        values[count++] = old.values[k];
      }
    }
    rowLower[row] -= fixed;
    rowUpper[row] -= fixed;
    starts[row + 1] = count;
  }
  let offset = 0;
  for (let j = 0; j < placeOf.length; j++) if (placeOf[j] < 0) offset += lp.cost[j] * colLower[j];
  return {
    lp: {
      cost: picked(lp.cost, colOrigins),
      colLower: picked(colLower, colOrigins),
      colUpper: picked(colUpper, colOrigins),
      rowLower,
      rowUpper,
      matrix: { numCols: colOrigins.length, starts, indices: indices.slice(0, count), values: values.slice(0, count) },
      integer: lp.integer && picked(lp.integer, colOrigins),
    },
    offset,
    costUnit: 1,
    rowOrigins,
    colOrigins,
    back: untighten(lp, state.steps.toArray(), colLower, colOrigins, rowOrigins),
  };
}
