import { Doubles, doubles, wipe } from '../../program/assembly/lists';
import { Group } from './group';
import { addGramTimes, NARROW, PAGE_CUTS, writeDeviations } from './pages';

/**
 * The cuts' part of the Hessian: with θ eliminated, each group adds the weighted covariance of its slopes. It is held as
 * DᵀD, with the weighted deviations D in single precision, which is twice as quick and enough for a direction.
 * Half precision costs more iterations than it saves time, and without the slackest cuts Newton's method crawls.
 */
export class Covariance {
  /** By master column. */
  diagonal: Doubles;
  private deviations: usize = 0;
  private capacity: usize = 0;
  private vector: StaticArray<f32>;
  private sum: StaticArray<f32>;

  constructor(
    private groups: Group[],
    columns: i32,
  ) {
    this.diagonal = doubles(columns);
    this.vector = new StaticArray<f32>(columns + 3);
    this.sum = new StaticArray<f32>(columns + 3);
  }

  /** Makes room for the groups' cuts, and returns where the first group's deviations go. */
  reset(): usize {
    let bytes: usize = 0;
    for (let g = 0; g < this.groups.length; g++)
      bytes += NARROW * usize(this.groups[g].quads * this.groups[g].pages.length);
    if (bytes > this.capacity) {
      this.capacity = 2 * bytes;
      this.deviations = heap.alloc(this.capacity);
    }
    wipe(this.diagonal, 0);
    return this.deviations;
  }

  /** Takes the next group, with the weights dual ÷ slack ÷ μ. Returns where the one after it goes. */
  take(group: Group, mu: f64, at: usize): usize {
    const work = group.work;
    const sum = this.sum;
    let total: f64 = 0;
    for (let i = 0; i < group.count; i++) total += group.duals[i] / group.slacks[i];
    for (let i = 0; i < group.count; i++) work[i] = group.duals[i] / group.slacks[i] / total;
    const mean = group.mix();
    for (let i = 0; i < group.count; i++) work[i] = sqrt((work[i] * total) / mu);
    sum.fill(0, 0, 4 * group.quads);
    for (let p = 0; p < group.pages.length; p++, at += NARROW * usize(group.quads))
      writeDeviations(group.pages[p], mean, work, PAGE_CUTS * p, group.quads, at, changetype<usize>(sum));
    this.scatter(group, this.diagonal);
    return at;
  }

  /** result += the covariance × x. */
  addTimes(x: Doubles, result: Doubles): void {
    const vector = this.vector;
    const sum = this.sum;
    let at = this.deviations;
    for (let g = 0; g < this.groups.length; g++) {
      const group = this.groups[g];
      const columns = group.columns;
      const quads = group.quads;
      for (let k = 0, count = columns.length; k < count; k++) vector[k] = f32(x[columns[k]]);
      memory.fill(changetype<usize>(sum), 0, 16 * usize(quads));
      for (let p = 0; p < group.pages.length; p++, at += NARROW * usize(quads))
        addGramTimes(at, changetype<usize>(vector), quads, changetype<usize>(sum));
      this.scatter(group, result);
    }
  }

  private scatter(group: Group, target: Doubles): void {
    const columns = group.columns;
    const sum = this.sum;
    for (let k = 0, count = columns.length; k < count; k++) target[columns[k]] += f64(sum[k]);
  }
}
