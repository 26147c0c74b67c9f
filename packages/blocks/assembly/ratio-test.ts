import { Doubles, doubles, Integers, integers, NONE, pairAt } from '../../program/assembly/lists';
import { TableauRow } from './tableau-row';
import { Vertex } from './vertex';

/** On costs of the order of 10 to 100. */
export const DUAL_TOLERANCE = 1e-9;
const SMALLEST_PIVOT = 1e-9;
/** A pivot this much smaller than one that was passed is given up for that one. */
const POOR_PIVOT = 1e-3;

/** Chooses the variable to enter. On the way it passes those that can go to their other bound instead. */
export class RatioTest {
  /** The first `flipCount` of these must go to their other bound. */
  flips: Integers;
  flipCount: i32 = 0;
  /** Each step adds by how much it raises the dual objective. */
  gain: f64 = 0;
  /** The candidates, as a heap with the least ratio on top. */
  private heap: Integers;
  private ratios: Doubles;
  private heapSize: i32 = 0;
  /** No candidate with a greater ratio can be needed. */
  private limit: f64 = 0;

  constructor(
    private vertex: Vertex,
    private row: TableauRow,
  ) {
    this.flips = integers(vertex.count);
    this.heap = integers(vertex.count);
    this.ratios = doubles(vertex.count + 1);
  }

  /** For a basic variable that lies `excess` above its bound (below, if negative). NONE where nothing brings it back. */
  choose(excess: f64): i32 {
    const entries = this.row.entries;
    const flips = this.flips;
    const ratios = this.ratios;
    this.gatherCandidates(excess);
    let left = abs(excess) * (1 - 1e-12);
    let passed = 0;
    let largestPassed: f64 = 0;
    let best = NONE;
    let limit: f64 = Infinity;
    let reached: f64 = 0;
    while (this.heapSize > 0 && ratios[0] <= limit) {
      const j = this.heap[0];
      const size = abs(entries[j]);
      if (left > 0 && ratios[0] > reached) {
        this.gain += left * (ratios[0] - reached);
        reached = ratios[0];
      }
      left -= size * (this.vertex.upper[j] - this.vertex.lower[j]);
      if (left > 0) {
        flips[passed++] = j;
        if (size > largestPassed) largestPassed = size;
      } else {
        // Harris's rule: of those that tie within the tolerance, the largest pivot.
        limit = min(limit, ratios[0] + DUAL_TOLERANCE / size);
        if (best === NONE || size > abs(entries[best])) best = j;
      }
      this.heapSize--;
      this.sink(0, this.heap[this.heapSize], ratios[this.heapSize]);
    }
    // What rounding leaves of the excess is no proof of a conflict.
    if (best === NONE && passed > 0 && left < 1e-9 * (1 + abs(excess))) best = flips[--passed];
    while (best !== NONE && abs(entries[best]) < POOR_PIVOT * largestPassed) best = flips[--passed];
    this.flipCount = passed;
    return best;
  }

  private gatherCandidates(excess: f64): void {
    const entries = this.row.entries;
    const touched = this.row.touched;
    const moves = this.vertex.moves;
    const reducedCosts = this.vertex.reducedCosts;
    const side = copysign<f64>(1, excess);
    this.limit = 1e100;
    this.heapSize = 0;
    // Nearly all fail this first test, so it is kept to one comparison.
    for (let k = 0, count = this.row.count; k < count; k++) {
      const j = touched[k];
      if (moves[j] * (side * this.limit * entries[j] - reducedCosts[j]) > 0) this.consider(j, excess);
    }
    for (let j = 0, count = this.row.dense ? this.vertex.count : 0; j < count; j += 2) {
      const reach = f64x2.mul(f64x2.splat(side * this.limit), v128.load(pairAt(entries, j)));
      const spare = f64x2.mul(v128.load(pairAt(moves, j)), f64x2.sub(reach, v128.load(pairAt(reducedCosts, j))));
      if (!v128.any_true(f64x2.gt(spare, f64x2.splat(0)))) continue;
      this.consider(j, excess);
      this.consider(j + 1, excess);
    }
    this.buildHeap();
  }

  /** A candidate that could take up the whole excess alone sets the limit. */
  @inline private consider(j: i32, excess: f64): void {
    const vertex = this.vertex;
    const size = copysign<f64>(1, excess) * vertex.moves[j] * this.row.entries[j];
    if (size < SMALLEST_PIVOT) return;
    const room = vertex.moves[j] * vertex.reducedCosts[j];
    this.heap[this.heapSize] = j;
    this.ratios[this.heapSize++] = room / size;
    if (size * (vertex.upper[j] - vertex.lower[j]) < abs(excess)) return;
    const reach = (abs(room) + DUAL_TOLERANCE) / size;
    if (reach < this.limit) this.limit = reach;
  }

  private buildHeap(): void {
    const heap = this.heap;
    const ratios = this.ratios;
    const limit = this.limit;
    const count = this.heapSize;
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const ratio = ratios[k];
      heap[kept] = heap[k];
      ratios[kept] = ratio;
      kept += i32(ratio <= limit);
    }
    this.heapSize = kept;
    for (let k = (kept >> 1) - 1; k >= 0; k--) this.sink(k, heap[k], ratios[k]);
  }

  private sink(from: i32, variable: i32, ratio: f64): void {
    const heap = this.heap;
    const ratios = this.ratios;
    const size = this.heapSize;
    let at = from;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      child += i32(child + 1 < size) & i32(ratios[child + 1] < ratios[child]);
      if (ratios[child] >= ratio) break;
      heap[at] = heap[child];
      ratios[at] = ratios[child];
      at = child;
    }
    heap[at] = variable;
    ratios[at] = ratio;
  }
}
