import { Doubles, doubles, Integers, integers, pairAt } from '../../program/assembly/lists';
import { at, multiplyTiles, packTiles, product, subtract, subtractFour } from './panel';

/** A pivot that cancellation has left this small, against what it was, is noise. */
const NOISE = 1e-15;
/** It is replaced by this share of what it was, which all but drops its row. */
const STAND_IN = 1e-6;

/**
 * L·D·Lᵀ of a quasi-definite matrix, in the layout of ../src/factor/layout.ts. The first `singles` supernodes have one
 * column, and list where each of their updates goes; the first `leaves` of them have a sure pivot. Those from `eliminated` on receive the Schur complement.
 */
export class Factors {
  private inverses: Doubles;
  private sizes: Doubles;
  private tiles: Doubles;
  private scaled: Doubles;
  private work: Doubles;
  private places: Integers;
  private targets!: Integers;

  constructor(
    private leaves: i32,
    private singles: i32,
    private eliminated: i32,
    tallest: i32,
    widest: i32,
    private firsts: Integers,
    private rowStarts: Integers,
    private rows: Integers,
    private valueStarts: Integers,
    private supernodeOf: Integers,
    private signs: Doubles,
    private values: Doubles,
  ) {
    this.inverses = doubles(signs.length);
    this.sizes = doubles(signs.length);
    this.tiles = doubles((tallest + 4) * widest);
    this.scaled = doubles(4 * widest);
    this.work = doubles(4 * (tallest + 4));
    this.places = integers(tallest);
    this.findTargets();
  }

  /** Where the entry of a column and a row that is no earlier lies among the values. */
  entryAt(column: i32, row: i32): i32 {
    const s = this.supernodeOf[column];
    const start = this.rowStarts[s];
    const end = this.rowStarts[s + 1];
    let low = start;
    for (let high = end - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (this.rows[middle] < row) low = middle + 1;
      else high = middle;
    }
    return this.valueStarts[s] + (column - this.firsts[s]) * (end - start) + low - start;
  }

  factor(): void {
    const next = this.eliminateSingles(0, this.leaves, 0);
    for (let s = this.leaves; s < this.eliminated; s++) {
      const height = this.rowStarts[s + 1] - this.rowStarts[s];
      for (let j = this.firsts[s], k = this.valueStarts[s]; j < this.firsts[s + 1]; j++, k += height + 1)
        this.sizes[j] = abs(this.values[k]);
    }
    this.eliminateSingles(this.leaves, this.singles, next);
    for (let s = this.singles; s < this.eliminated; s++) {
      this.factorPanel(s);
      this.updateLater(s);
    }
  }

  /** Solves with L and D. The entries of what is not eliminated become the Schur complement's right-hand side. */
  forward(x: Doubles): void {
    const rows = this.rows;
    const values = this.values;
    const work = this.work;
    const starts = this.rowStarts;
    const inverses = this.inverses;
    for (let s = 0, singles = this.singles; s < singles; s++) {
      const value = (x[s] *= inverses[s]);
      for (let k = starts[s] + 1, end = starts[s + 1]; k < end; k++) x[rows[k]] -= value * values[k];
    }
    for (let s = this.singles; s < this.eliminated; s++) {
      const first = this.firsts[s];
      const width = this.firsts[s + 1] - first;
      const start = starts[s];
      const height = starts[s + 1] - start;
      const panel = pairAt(values, this.valueStarts[s]);
      for (let k = 0; k < width; k++) {
        const value = (x[first + k] *= inverses[first + k]);
        for (let i = k + 1; i < width; i++) x[first + i] -= value * load<f64>(at(panel, k * height + i));
      }
      const below = height - width;
      for (let i = 0; i < below; i++) work[i] = x[rows[start + width + i]];
      let k = 0;
      for (; k + 4 <= width; k += 4)
        subtractFour(pairAt(work, 0), at(panel, k * height + width), height, pairAt(x, first + k), below);
      for (; k < width; k++) subtract(pairAt(work, 0), at(panel, k * height + width), x[first + k], below);
      for (let i = 0; i < below; i++) x[rows[start + width + i]] = work[i];
    }
  }

  /** Solves with Lᵀ, given the entries of what is not eliminated. */
  backward(x: Doubles): void {
    const rows = this.rows;
    const values = this.values;
    const work = this.work;
    const starts = this.rowStarts;
    const inverses = this.inverses;
    for (let s = this.eliminated - 1; s >= this.singles; s--) {
      const first = this.firsts[s];
      const width = this.firsts[s + 1] - first;
      const start = starts[s];
      const height = starts[s + 1] - start;
      for (let i = width; i < height; i++) work[i] = x[rows[start + i]];
      for (let k = width - 1; k >= 0; k--) {
        const column = pairAt(values, this.valueStarts[s] + k * height + k + 1);
        work[k] = x[first + k] -= inverses[first + k] * product(column, pairAt(work, k + 1), height - k - 1);
      }
    }
    for (let s = this.singles - 1; s >= 0; s--) {
      let sum: f64 = 0;
      for (let k = starts[s] + 1, end = starts[s + 1]; k < end; k++) sum += values[k] * x[rows[k]];
      x[s] -= inverses[s] * sum;
    }
  }

  /** For each single in turn, where the product of each pair of its entries goes. */
  private findTargets(): void {
    const starts = this.rowStarts;
    let count = 0;
    for (let s = 0; s < this.singles; s++)
      count += ((starts[s + 1] - starts[s]) * (starts[s + 1] - starts[s] - 1)) >> 1;
    const targets = (this.targets = integers(count));
    for (let s = 0, next = 0; s < this.singles; s++) {
      for (let a = starts[s] + 1; a < starts[s + 1]; a++)
        for (let b = a; b < starts[s + 1]; b++) targets[next++] = this.entryAt(this.rows[a], this.rows[b]);
    }
  }

  private inverseOf(place: i32, value: f64): f64 {
    const sign = this.signs[place];
    const size = this.sizes[place];
    const pivot = sign * value;
    return sign / (pivot > NOISE * size ? pivot : max(STAND_IN * size, -pivot));
  }

  /** `next` is the first target of the first single. Returns that of the single after the last. */
  private eliminateSingles(first: i32, last: i32, next: i32): i32 {
    const values = this.values;
    const targets = this.targets;
    const starts = this.rowStarts;
    const inverses = this.inverses;
    for (let s = first, leaves = this.leaves; s < last; s++) {
      const inverse = (inverses[s] = s < leaves ? 1 / values[starts[s]] : this.inverseOf(s, values[starts[s]]));
      for (let a = starts[s] + 1, end = starts[s + 1]; a < end; a++) {
        const factor = values[a] * inverse;
        for (let b = a; b < end; b++, next++) values[targets[next]] -= factor * values[b];
      }
    }
    return next;
  }

  /** Leaves L·D in the panel. */
  private factorPanel(s: i32): void {
    const first = this.firsts[s];
    const height = this.rowStarts[s + 1] - this.rowStarts[s];
    const panel = pairAt(this.values, this.valueStarts[s]);
    const factors = this.scaled;
    for (let j = 0; j < this.firsts[s + 1] - first; j++) {
      const column = at(panel, j * height + j);
      for (let k = 0; k < j; k++) factors[k] = load<f64>(at(panel, k * height + j)) * this.inverses[first + k];
      let k = 0;
      for (; k + 4 <= j; k += 4)
        subtractFour(column, at(panel, k * height + j), height, pairAt(factors, k), height - j);
      for (; k < j; k++) subtract(column, at(panel, k * height + j), factors[k], height - j);
      this.inverses[first + j] = this.inverseOf(first + j, load<f64>(column));
    }
  }

  /** Subtracts L·D·Lᵀ from the later supernodes, four columns at a time. */
  private updateLater(s: i32): void {
    const values = this.values;
    const places = this.places;
    const work = this.work;
    const first = this.firsts[s];
    const width = this.firsts[s + 1] - first;
    const height = this.rowStarts[s + 1] - this.rowStarts[s];
    const start = this.rowStarts[s] + width;
    const below = height - width;
    const stride = (below + 3) & ~3;
    packTiles(pairAt(this.tiles, 0), pairAt(values, this.valueStarts[s] + width), height, width, below);
    for (let column = 0, target = -1; column < below; column += 4) {
      for (let k = 0; k < 4 * width; k++)
        this.scaled[k] = this.tiles[column * width + k] * this.inverses[first + (k >> 2)];
      const tiles = pairAt(this.tiles, column * width);
      multiplyTiles(pairAt(work, column), stride, tiles, (stride - column) >> 2, pairAt(this.scaled, 0), width);
      for (let c = column; c < min(column + 4, below); c++) {
        const node = this.rows[start + c];
        if (this.supernodeOf[node] !== target) this.findPlaces((target = this.supernodeOf[node]), start, c, below);
        const into = this.valueStarts[target] + places[c] * (this.rowStarts[target + 1] - this.rowStarts[target]);
        const from = (c - column) * stride;
        for (let i = c; i < below; i++) values[into + places[i]] -= work[from + i];
      }
    }
  }

  /** Where the rows from `start + from` on lie among those of the target, which has them all. */
  private findPlaces(target: i32, start: i32, from: i32, count: i32): void {
    const rows = this.rows;
    const origin = this.rowStarts[target];
    for (let i = from, k = origin + rows[start + from] - this.firsts[target]; i < count; i++, k++) {
      const row = rows[start + i];
      while (rows[k] !== row) k++;
      this.places[i] = k - origin;
    }
  }
}
