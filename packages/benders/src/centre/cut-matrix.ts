import { assemblyLoader } from '@centrecut/lp';
import { rowCount } from '@centrecut/program';
import type { MasterCut } from '../cut-store.ts';
import assembly from '../generated/assembly.ts';
import type { AffineMap } from './interior.ts';

interface Kernels {
  pageTimes(page: number, bytes: number, vector: number, out: number): void;
  addRows(page: number, bytes: number, weights: number, sum: number): void;
  addSquares(page: number, bytes: number, weights: number, mean: number, sum: number): void;
}

/** One group's cuts, over those of its links that can move. Addresses count doubles. */
interface Group {
  columns: Int32Array;
  slots: Int32Array;
  /** `columns.length`, rounded up to an even number. */
  width: number;
  pages: number[];
  constants: number[];
}

const PAGE_CUTS = 4;
const WASM_PAGE_BYTES = 65536;
const instantiate = assemblyLoader<Kernels>(assembly);

/**
 * The optimality cuts as dense rows in WebAssembly memory, for products with SIMD. A vector "by cut" lists each
 * group's cuts in turn, from `starts[group]`.
 */
export class CutMatrix {
  starts: Int32Array;
  private readonly kernels = instantiate();
  private heap = new Float64Array(0);
  private used = 0;
  private readonly groups: Group[];
  private readonly vector: number;
  private readonly sum: number;
  private byCut = 0;
  private byCutSize = 0;

  constructor(
    private readonly groupLinks: readonly Int32Array[],
    private readonly toPoint: AffineMap,
  ) {
    const { starts } = toPoint.matrix;
    this.groups = groupLinks.map((links) => {
      const slots = Int32Array.from(links.keys()).filter((slot) => starts[links[slot] + 1] > starts[links[slot]]);
      return {
        slots,
        columns: slots.map((slot) => links[slot]),
        width: slots.length + (slots.length % 2),
        pages: [],
        constants: [],
      };
    });
    const widest = this.groups.reduce((most, { width }) => Math.max(most, width), 0);
    this.vector = this.allocate(widest);
    this.sum = this.allocate(widest);
    this.starts = new Int32Array(groupLinks.length + 1);
  }

  get count(): number {
    return this.starts[this.groups.length];
  }

  add(cuts: readonly MasterCut[]): void {
    for (const cut of cuts) {
      const group = this.groups[cut.group];
      const place = group.constants.length % PAGE_CUTS;
      if (place === 0) group.pages.push(this.allocate(PAGE_CUTS * group.width));
      const row = group.pages[group.pages.length - 1] + place * group.width;
      let constant = cut.constant;
      for (let slot = 0, k = 0; slot < cut.slopes.length; slot++) {
        if (group.slots[k] === slot) this.heap[row + k++] = cut.slopes[slot];
        else constant += cut.slopes[slot] * this.toPoint.constants[this.groupLinks[cut.group][slot]];
      }
      group.constants.push(constant);
      if (group.constants.length > this.byCutSize) {
        this.byCutSize = 2 * PAGE_CUTS * group.pages.length;
        this.byCut = this.allocate(this.byCutSize);
      }
    }
    this.starts = new Int32Array(this.groups.length + 1);
    this.groups.forEach(({ constants }, g) => (this.starts[g + 1] = this.starts[g] + constants.length));
  }

  /** By cut: slopes·x, and with `constants` the cut's value. */
  times(x: Float64Array, constants: boolean): Float64Array {
    const result = new Float64Array(this.count);
    this.groups.forEach((group, g) => {
      this.multiply(group, x);
      for (let i = 0; i < group.constants.length; i++)
        result[this.starts[g] + i] = this.heap[this.byCut + i] + (constants ? group.constants[i] : 0);
    });
    return result;
  }

  /** Adds Σ weight × slopes to `target`. */
  addWeighted(weights: Float64Array, target: Float64Array): void {
    this.groups.forEach((group, g) => {
      this.loadWeights(g, weights, 1);
      this.combine(group, this.sum);
      this.scatter(group, target);
    });
  }

  /** Adds to `target` the product of x with the weighted covariance of each group's slopes. */
  addCovarianceTimes(weights: Float64Array, x: Float64Array, target: Float64Array): void {
    const { heap, byCut } = this;
    for (let g = 0; g < this.groups.length; g++) {
      const group = this.groups[g];
      const first = this.starts[g];
      const count = group.constants.length;
      this.multiply(group, x);
      let total = 0;
      let mean = 0;
      for (let i = 0; i < count; i++) {
        total += weights[first + i];
        mean += weights[first + i] * heap[byCut + i];
      }
      mean /= total;
      for (let i = 0; i < count; i++) heap[byCut + i] = weights[first + i] * (heap[byCut + i] - mean);
      this.combine(group, this.sum);
      this.scatter(group, target);
    }
  }

  /** The diagonal of that covariance, by master column. */
  variances(weights: Float64Array): Float64Array {
    const diagonal = new Float64Array(rowCount(this.toPoint.matrix));
    this.groups.forEach((group, g) => {
      let total = 0;
      for (let i = this.starts[g]; i < this.starts[g + 1]; i++) total += weights[i];
      this.loadWeights(g, weights, 1 / total);
      this.combine(group, this.vector);
      this.loadWeights(g, weights, 1);
      this.heap.fill(0, this.sum, this.sum + group.width);
      group.pages.forEach((page, p) =>
        this.kernels.addSquares(
          8 * page,
          8 * group.width,
          8 * (this.byCut + PAGE_CUTS * p),
          8 * this.vector,
          8 * this.sum,
        ),
      );
      this.scatter(group, diagonal);
    });
    return diagonal;
  }

  private allocate(doubles: number): number {
    const start = this.used;
    this.used += doubles;
    if (this.used > this.heap.length) {
      this.kernels.memory.grow(Math.ceil((8 * Math.max(doubles, this.used / 8)) / WASM_PAGE_BYTES));
      this.heap = new Float64Array(this.kernels.memory.buffer);
    }
    return start;
  }

  private multiply({ columns, width, pages }: Group, x: Float64Array): void {
    const { heap, vector, byCut, kernels } = this;
    for (let k = 0; k < columns.length; k++) heap[vector + k] = x[columns[k]];
    for (let p = 0; p < pages.length; p++)
      kernels.pageTimes(8 * pages[p], 8 * width, 8 * vector, 8 * (byCut + PAGE_CUTS * p));
  }

  private loadWeights(g: number, weights: Float64Array, factor: number): void {
    const count = this.starts[g + 1] - this.starts[g];
    const padded = PAGE_CUTS * this.groups[g].pages.length;
    for (let i = 0; i < padded; i++) this.heap[this.byCut + i] = i < count ? factor * weights[this.starts[g] + i] : 0;
  }

  private combine({ width, pages }: Group, into: number): void {
    const { byCut, kernels } = this;
    this.heap.fill(0, into, into + width);
    for (let p = 0; p < pages.length; p++)
      kernels.addRows(8 * pages[p], 8 * width, 8 * (byCut + PAGE_CUTS * p), 8 * into);
  }

  private scatter({ columns }: Group, target: Float64Array): void {
    const { heap, sum } = this;
    for (let k = 0; k < columns.length; k++) target[columns[k]] += heap[sum + k];
  }
}
