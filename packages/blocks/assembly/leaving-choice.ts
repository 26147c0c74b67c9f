import { Doubles, doubles, Integers, integers, NONE, wipe } from '../../program/assembly/lists';
import { slotsFor } from './factors';
import { Vertex } from './vertex';

const FEASIBLE = 1e-9;
/** About this many of the best slots are kept at hand. */
const SHORTLIST = 50;

/** Chooses the basic variable to leave: the one whose violation is largest for the length of its edge. */
export class LeavingChoice {
  /** By variable: the squared norm of its row of B⁻¹, or a guess at it. */
  weights: Doubles;
  /** By slot: violation² ÷ weight. */
  private merits: Doubles;
  /** Holds every slot whose merit is over the cutoff. */
  private shortlist: Integers;
  private listed: StaticArray<bool>;
  private count: i32 = 0;
  private cutoff: f64 = 0;

  constructor(private vertex: Vertex) {
    const slots = slotsFor(vertex.height);
    this.weights = doubles(vertex.count);
    this.merits = doubles(slots);
    this.shortlist = integers(slots);
    this.listed = new StaticArray<bool>(slots);
  }

  /** After the slots or all the values have changed. */
  reviewAll(): void {
    this.cutoff = Infinity;
    this.count = 0;
    wipe(this.listed, 0);
    for (let slot = 0; slot < this.vertex.factors.slots; slot++) {
      if (this.vertex.basic[slot] === NONE) this.retire(slot);
      else this.review(slot);
    }
  }

  /** After a slot's variable, value or weight has changed. */
  @inline review(slot: i32): void {
    const vertex = this.vertex;
    const variable = vertex.basic[slot];
    const value = vertex.values[variable];
    const slack = FEASIBLE * (1 + abs(value));
    const below = vertex.lower[variable] - value;
    const above = value - vertex.upper[variable];
    this.merits[slot] = 0;
    if (i32(below > slack) | i32(above > slack)) {
      const violation = below > 0 ? below : above;
      this.merits[slot] = (violation * violation) / this.weights[variable];
      if (!this.listed[slot]) this.consider(slot);
    }
  }

  retire(slot: i32): void {
    this.merits[slot] = 0;
  }

  /** NONE where every basic variable is within its bounds. */
  best(): i32 {
    const slot = this.bestListed();
    if (slot !== NONE || this.cutoff === 0) return slot;
    this.refill();
    return this.bestListed();
  }

  @inline private consider(slot: i32): void {
    if (this.merits[slot] <= this.cutoff) return;
    this.listed[slot] = true;
    this.shortlist[this.count++] = slot;
  }

  private bestListed(): i32 {
    const merits = this.merits;
    const shortlist = this.shortlist;
    const cutoff = this.cutoff;
    let best = NONE;
    let most: f64 = 0;
    for (let k = this.count - 1; k >= 0; k--) {
      const slot = shortlist[k];
      const merit = merits[slot];
      if (merit <= cutoff) {
        this.listed[slot] = false;
        shortlist[k] = shortlist[--this.count];
      } else if (merit > most) {
        best = slot;
        most = merit;
      }
    }
    return best;
  }

  private refill(): void {
    const merits = this.merits;
    const shortlist = this.shortlist;
    let violated = 0;
    for (let slot = 0, end = this.vertex.factors.slots; slot < end; slot++) {
      shortlist[violated] = slot;
      violated += i32(merits[slot] > 0);
    }
    // The best of every so-manyth has about that many above it.
    this.cutoff = 0;
    for (let k = 0; k < violated && violated > 2 * SHORTLIST; k += SHORTLIST)
      this.cutoff = max(this.cutoff, 0.5 * merits[shortlist[k]]);
    for (let k = 0; k < violated; k++) this.consider(shortlist[k]);
  }
}
