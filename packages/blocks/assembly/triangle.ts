import { Doubles, doubled, doubles, Integers, integers, NONE, wipe } from '../../program/assembly/lists';
import { SparseVector } from './sparse-vector';

/** Smaller results are rounding. */
const TINY = 1e-14;

/**
 * A sparse triangular matrix that can grow at its end. An entry joins an earlier slot to a later one, and is on a
 * linked list of each, so both the matrix and its transpose are solved in time that follows the result's nonzeros.
 */
export class Triangle {
  /** One over the diagonal. A slot with 0 here is out of use. */
  inverses: Doubles;
  entries: i32 = 0;
  private firstToEarlier: Integers;
  private firstToLater: Integers;
  /** Four numbers for each entry: its earlier slot and the later one's next entry, then the same the other way. */
  private links: Integers;
  private values: Doubles;

  constructor(slots: i32) {
    this.inverses = doubles(slots);
    this.firstToEarlier = integers(slots);
    this.firstToLater = integers(slots);
    this.links = integers(16 * slots);
    this.values = doubles(4 * slots);
  }

  reset(): void {
    this.entries = 0;
    this.inverses.fill(1);
    wipe(this.firstToEarlier, NONE);
    wipe(this.firstToLater, NONE);
  }

  @inline add(earlier: i32, later: i32, value: f64): void {
    if (this.entries === this.values.length) this.grow();
    const links = this.links;
    const at = 4 * this.entries;
    this.values[this.entries++] = value;
    links[at] = earlier;
    links[at + 1] = this.firstToEarlier[later];
    links[at + 2] = later;
    links[at + 3] = this.firstToLater[earlier];
    this.firstToEarlier[later] = at;
    this.firstToLater[earlier] = at;
  }

  /** Substitutes from the last slot to the first, in place. */
  solveBackward(vector: SparseVector): void {
    const marks = vector.marks;
    vector.count = 0;
    for (let word = marks.length - 1; word >= 0; word--) {
      for (let bits = marks[word]; bits !== 0;) {
        const bit = 63 - clz(bits);
        this.substitute(vector, (word << 6) | i32(bit), this.firstToEarlier, 0);
        bits = marks[word] & ~(u64.MAX_VALUE << bit);
      }
    }
  }

  /** Substitutes from the first slot to the last, in place. */
  solveForward(vector: SparseVector): void {
    const marks = vector.marks;
    vector.count = 0;
    for (let word = 0, words = marks.length; word < words; word++) {
      for (let bits = marks[word]; bits !== 0;) {
        const bit = ctz(bits);
        this.substitute(vector, (word << 6) | i32(bit), this.firstToLater, 2);
        bits = marks[word] & ((u64.MAX_VALUE - 1) << bit);
      }
    }
  }

  @inline private substitute(vector: SparseVector, slot: i32, first: Integers, way: i32): void {
    const x = vector.values;
    const value = x[slot] * this.inverses[slot];
    if (abs(value) > TINY) {
      const links = this.links;
      const values = this.values;
      const marks = vector.marks;
      x[slot] = value;
      vector.indices[vector.count++] = slot;
      for (let at = first[slot]; at !== NONE; at = links[at + way + 1]) {
        const other = links[at + way];
        x[other] -= value * values[at >> 2];
        marks[other >> 6] |= u64(1) << u64(other);
      }
    } else x[slot] = 0;
  }

  private grow(): void {
    this.links = doubled(this.links);
    this.values = doubled(this.values);
  }
}
