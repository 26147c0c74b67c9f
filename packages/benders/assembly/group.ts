import { copy, Doubles, doubled, doubles, Integers, wipe } from '../../program/assembly/lists';
import { addPage, PAGE_CUTS, pageTimes, placeInPage } from './pages';

/** One θ's cuts, over those of its links that can move. Lists by cut are padded with zeros to whole pages. */
export class Group {
  count: i32 = 0;
  quads: i32;
  pages: Doubles[] = [];
  /** Where the caller puts a new cut's slopes; otherwise room for one vector over `columns`. */
  local: Doubles;
  constants: Doubles = doubles(PAGE_CUTS);
  values: Doubles = doubles(PAGE_CUTS);
  slacks: Doubles = doubles(PAGE_CUTS);
  /** 0 until a cut has one. */
  duals: Doubles = doubles(PAGE_CUTS);
  /** How the values change along the Newton direction. */
  changes: Doubles = doubles(PAGE_CUTS);
  work: Doubles = doubles(PAGE_CUTS);
  private savedDuals: Doubles = doubles(PAGE_CUTS);

  constructor(public columns: Integers) {
    const quads = (columns.length + 3) >> 2;
    this.quads = quads;
    this.local = doubles(4 * quads);
  }

  /** Adds the cut whose slopes are in `local`. */
  addCut(constant: f64): void {
    if (this.count === this.constants.length) this.grow();
    if (this.count % PAGE_CUTS === 0) this.pages.push(doubles(4 * PAGE_CUTS * this.quads));
    const page = this.pages[this.count / PAGE_CUTS];
    for (let k = 0; k < this.columns.length; k++) page[placeInPage(this.count, k)] = this.local[k];
    this.constants[this.count++] = constant;
  }

  /** By cut: slopes·x. */
  times(x: Doubles, result: Doubles): void {
    const local = this.local;
    const columns = this.columns;
    for (let k = 0, count = columns.length; k < count; k++) local[k] = x[columns[k]];
    for (let p = 0; p < this.pages.length; p++) pageTimes(this.pages[p], local, this.quads, result, PAGE_CUTS * p);
  }

  evaluate(x: Doubles): void {
    this.times(x, this.values);
    for (let i = 0; i < this.count; i++) this.values[i] += this.constants[i];
  }

  /** Σ work[i] × slopes of cut i, over `columns`. */
  mix(): Doubles {
    wipe(this.local, 0);
    for (let p = 0; p < this.pages.length; p++)
      addPage(this.pages[p], this.work, PAGE_CUTS * p, this.quads, this.local);
    return this.local;
  }

  /** Writes the slacks θ − value at this length along `changes`, for the θ at which Σ μ/slack = 1, and returns θ. */
  settleTheta(mu: f64, length: f64, slacks: Doubles): f64 {
    const count = this.count;
    let top: f64 = -Infinity;
    for (let i = 0; i < count; i++) {
      const value = this.values[i] + (length === 0 ? 0 : length * this.changes[i]);
      slacks[i] = value;
      if (value > top) top = value;
    }
    for (let i = 0; i < count; i++) slacks[i] = top - slacks[i];
    // Newton on 1/Σ(1/slack), which is concave in θ, rises to the root from here.
    let above = mu;
    for (let step = 0; step < 30; step++) {
      let inverses: f64 = 0;
      let squares: f64 = 0;
      for (let i = 0; i < count; i++) {
        const inverse = 1 / (above + slacks[i]);
        inverses += inverse;
        squares += inverse * inverse;
      }
      const change = ((mu * inverses - 1) * inverses) / squares;
      above += change;
      if (change < 1e-5 * above) break;
    }
    for (let i = 0; i < count; i++) slacks[i] += above;
    return top + above;
  }

  save(): void {
    copy(this.duals, this.savedDuals);
  }

  restore(): void {
    copy(this.savedDuals, this.duals);
  }

  private grow(): void {
    this.constants = doubled(this.constants);
    this.values = doubled(this.values);
    this.slacks = doubled(this.slacks);
    this.duals = doubled(this.duals);
    this.changes = doubled(this.changes);
    this.work = doubled(this.work);
    this.savedDuals = doubled(this.savedDuals);
  }
}
