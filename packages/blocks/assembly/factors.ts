import { Integers, integers, SparseLines } from '../../program/assembly/lists';
import { Elimination } from './elimination';
import { SparseVector } from './sparse-vector';
import { Triangle } from './triangle';

/** Room for the slots that updates open. */
export function slotsFor(size: i32): i32 {
  return size + 30 + size / 15;
}

/**
 * A basis as L·U, kept up to date by Forrest and Tomlin's method. Vectors are indexed by slot: a place in the order of
 * elimination, which holds one row and one basic variable. An update retires one slot and opens another at the end.
 */
export class Factors {
  /** Slots so far, the retired ones included. */
  slots: i32 = 0;
  rowOfSlot: Integers;
  slotOfRow: Integers;
  /** For each of the columns that `build` was given. */
  slotOfColumn: Integers;
  private elimination: Elimination;
  private lower: Triangle;
  private upper: Triangle;
  /** The last row of U⁻¹ that was asked for, packed. */
  private halfway: SparseVector;
  private freshEntries: i32 = 0;

  constructor(size: i32) {
    const elimination = new Elimination(size);
    this.elimination = elimination;
    this.rowOfSlot = integers(size);
    this.slotOfRow = elimination.rowSlot;
    this.slotOfColumn = elimination.columnSlot;
    this.lower = new Triangle(slotsFor(size));
    this.upper = new Triangle(slotsFor(size));
    this.halfway = new SparseVector(slotsFor(size));
  }

  /** Whether updates have made the factors worth building again. */
  get worn(): bool {
    const size = this.rowOfSlot.length;
    const added = this.lower.entries + this.upper.entries - this.freshEntries;
    return this.slots === slotsFor(size) || added > size + this.freshEntries + 200;
  }

  /** False where the chosen columns are dependent. */
  build(source: SparseLines, chosen: Integers): bool {
    const elimination = this.elimination;
    const lower = this.lower;
    const upper = this.upper;
    if (!elimination.run(source, chosen)) return false;
    lower.reset();
    upper.reset();
    for (let entry = 0; entry < elimination.entries; entry++) {
      const row = this.slotOfRow[elimination.rows[entry]];
      const column = this.slotOfColumn[elimination.columns[entry]];
      const value = elimination.values[entry];
      if (row === column) upper.inverses[row] = 1 / value;
      else if (row < column) upper.add(row, column, value);
      else lower.add(column, row, value);
    }
    this.slots = chosen.length;
    for (let row = 0; row < this.slots; row++) this.rowOfSlot[this.slotOfRow[row]] = row;
    this.freshEntries = lower.entries + upper.entries;
    return true;
  }

  /** B⁻¹ times a vector by rows' slots. With `entering`, it is the column that `replace` will bring in. */
  solve(vector: SparseVector, entering: bool): void {
    const upper = this.upper;
    this.lower.solveForward(vector);
    for (let k = 0; entering && k < vector.count; k++) {
      const slot = vector.indices[k];
      if (upper.inverses[slot] !== 0) upper.add(slot, this.slots, vector.values[slot]);
    }
    upper.solveBackward(vector);
  }

  /** A vector by variables' slots, times B⁻¹. With `leaving`, it is the unit vector of the slot that `replace` retires. */
  solveTransposed(vector: SparseVector, leaving: bool): void {
    const indices = vector.indices;
    const values = vector.values;
    const halfway = this.halfway;
    this.upper.solveForward(vector);
    halfway.count = leaving ? vector.count : 0;
    for (let k = 0; k < halfway.count; k++) {
      halfway.indices[k] = indices[k];
      halfway.values[k] = values[indices[k]];
    }
    this.lower.solveBackward(vector);
    // The slots that updates opened are no rows. They come first in the list.
    let opened = 0;
    while (opened < vector.count && indices[opened] >= this.rowOfSlot.length) values[indices[opened++]] = 0;
    vector.count -= opened;
    for (let k = 0; k < min(opened, vector.count); k++) indices[k] = indices[vector.count + opened - 1 - k];
  }

  /** Swaps the variable in `slot` for the last entering column, and returns the slot that this takes. */
  replace(slot: i32, pivot: f64): i32 {
    const halfway = this.halfway;
    const opened = this.slots++;
    for (let k = 0; k < halfway.count; k++) this.lower.add(halfway.indices[k], opened, -halfway.values[k]);
    this.upper.inverses[slot] = 0;
    this.upper.inverses[opened] = 1 / pivot;
    return opened;
  }
}
