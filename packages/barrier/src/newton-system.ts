import { joined } from '@centrecut/program';
import { picked } from '@centrecut/structure';
import { Factors } from './factor/factors.ts';
import { entryAt, type Layout, type Pattern } from './factor/layout.ts';
import type { PartData } from './part-order.ts';

/** One part's share of [−W Aᵀ; A W⁻¹]. A block leaves its Schur complement on its links, and the master takes them all. */
export class NewtonSystem {
  readonly factors: Factors;
  private readonly entries: Float64Array;
  private readonly entryPlaces: Int32Array;
  private readonly diagonalPlaces: Int32Array;
  private readonly linkPlaces: Int32Array[];
  private readonly links: number;
  /** The places of each entry's row and column. */
  private readonly entryRows: Int32Array;
  private readonly entryColumns: Int32Array;

  constructor({ cost, rowLower, matrix, coupling, blockLinks = [] }: PartData, { from, to }: Pattern, layout: Layout) {
    const { placeOf } = layout;
    const signs = new Float64Array(placeOf.length).fill(-1);
    for (let row = 0; row < rowLower.length; row++) signs[placeOf[cost.length + row]] = 1;
    this.factors = new Factors(layout, signs);
    this.links = coupling?.numCols ?? 0;
    this.entries = coupling ? joined([matrix.values, coupling.values]) : matrix.values;
    this.entryRows = picked(placeOf, from.subarray(0, this.entries.length));
    this.entryColumns = picked(placeOf, to.subarray(0, this.entries.length));
    this.entryPlaces = new Int32Array(from.length);
    for (let k = 0; k < from.length; k++) this.entryPlaces[k] = entryAt(layout, placeOf[from[k]], placeOf[to[k]]);
    this.diagonalPlaces = new Int32Array(placeOf.length - this.links).map((_, place) => entryAt(layout, place, place));
    this.linkPlaces = blockLinks.map((links) => links.map((j) => placeOf[j]));
  }

  /** `diagonal` is by place, and `complements` by block. Returns this part's complement: a square, filled by columns. */
  factor(diagonal: Float64Array, complements: readonly Float64Array[]): Float64Array {
    const { entries, entryPlaces, diagonalPlaces } = this;
    const { values } = this.factors;
    values.fill(0);
    let k = 0;
    for (; k < entries.length; k++) values[entryPlaces[k]] = entries[k];
    for (let place = 0; place < diagonalPlaces.length; place++) values[diagonalPlaces[place]] = diagonal[place];
    complements.forEach((complement, block) => {
      const places = this.linkPlaces[block];
      for (let a = 0; a < places.length; a++) {
        values[diagonalPlaces[places[a]]] += complement[a * places.length + a];
        for (let b = a + 1; b < places.length; b++) values[entryPlaces[k++]] += complement[a * places.length + b];
      }
    });
    this.factors.factor();
    return values.slice(values.length - this.links ** 2);
  }

  /** The first half of a solve with `factors.vector`, given the blocks' shares. Returns this part's own. */
  forward(shares: readonly Float64Array[]): Float64Array {
    const { vector } = this.factors;
    this.gather(vector, shares);
    this.factors.forward();
    return vector.slice(vector.length - this.links);
  }

  /** The second half, given the master's solution at the links. */
  backward(atLinks?: Float64Array): Float64Array {
    const { vector } = this.factors;
    if (atLinks) vector.set(atLinks, vector.length - this.links);
    this.factors.backward();
    return vector;
  }

  /** target += factor × A·source. */
  addRows(target: Float64Array, source: Float64Array, factor: number): void {
    const { entries, entryRows, entryColumns } = this;
    for (let k = 0; k < entries.length; k++) target[entryRows[k]] += factor * entries[k] * source[entryColumns[k]];
  }

  /** target −= Aᵀ·source. */
  subtractColumns(target: Float64Array, source: Float64Array): void {
    const { entries, entryRows, entryColumns } = this;
    for (let k = 0; k < entries.length; k++) target[entryColumns[k]] -= entries[k] * source[entryRows[k]];
  }

  /** Adds each block's numbers to the places of its links. */
  gather(target: Float64Array, shares: readonly Float64Array[]): void {
    shares.forEach((share, block) => this.linkPlaces[block].forEach((place, slot) => (target[place] += share[slot])));
  }

  /** For each block, the numbers at the places of its links. */
  scatter(source: Float64Array): Float64Array[] {
    return this.linkPlaces.map((places) => Float64Array.from(places, (place) => source[place]));
  }
}
