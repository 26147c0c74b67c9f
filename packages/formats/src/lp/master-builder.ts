import { LARGEST_COEFFICIENT, NumberList, type Master } from '@centrecut/program';
import { quoted } from '@centrecut/tables';
import { modelLimits, overLimit } from '../text/limits.ts';
import { detached } from '../text/text-pieces.ts';

/** Collects an LP row by row. A column exists from its first mention, and one that repeats in a row is summed. */
export class MasterBuilder {
  readonly colNames: string[] = [];
  readonly rowNames: string[] = [];
  readonly colLower = new NumberList(Float64Array);
  readonly colUpper = new NumberList(Float64Array);
  readonly integer = new NumberList(Uint8Array);
  private readonly colIndex = new Map<string, number>();
  private readonly cost = new NumberList(Float64Array);
  private readonly rowLower = new NumberList(Float64Array);
  private readonly rowUpper = new NumberList(Float64Array);
  private readonly starts = new NumberList(Int32Array);
  private readonly indices = new NumberList(Int32Array);
  private readonly values = new NumberList(Float64Array);
  /** The terms so far, by column, and the columns that have one. */
  private readonly terms = new NumberList(Float64Array);
  private readonly touched = new NumberList(Int32Array);

  constructor(private readonly fail: (message: string) => never) {
    this.starts.push(0);
  }

  readonly isColumn = (name: string): boolean => this.colIndex.has(name);

  column(name: string): number {
    return this.colIndex.get(name) ?? this.addColumn(detached(name));
  }

  addTerm(column: number, value: number): void {
    const sum = this.terms.get(column) + value;
    if (!(Math.abs(sum) <= LARGEST_COEFFICIENT)) {
      const name = quoted(this.colNames[column]);
      this.fail(`The coefficient ${sum} of ${name} is too large: keep it within ±1e15, in larger units if need be.`);
    }
    this.terms.set(column, sum);
    this.touched.push(column);
  }

  endObjective(sense: 1 | -1): void {
    for (let k = 0; k < this.touched.length; k++) {
      const column = this.touched.get(k);
      const value = this.takeTerm(column);
      if (value !== 0) this.cost.set(column, sense * value);
    }
    this.touched.length = 0;
  }

  endRow(name: string, lower: number, upper: number): void {
    if (this.rowNames.length === modelLimits.rows) this.fail(overLimit('rows'));
    for (let k = 0; k < this.touched.length; k++) {
      const column = this.touched.get(k);
      const value = this.takeTerm(column);
      if (value === 0) continue;
      this.indices.push(column);
      this.values.push(value);
    }
    this.touched.length = 0;
    if (this.indices.length > modelLimits.entries) this.fail(overLimit('entries'));
    this.starts.push(this.indices.length);
    this.rowNames.push(detached(name));
    this.rowLower.push(lower + 0);
    this.rowUpper.push(upper + 0);
  }

  finish(offset: number): Master {
    const { colNames, rowNames, starts, indices, values } = this;
    const numCols = colNames.length;
    const integer = this.integer.toArray();
    return {
      cost: this.cost.toArray(),
      colLower: this.colLower.toArray(),
      colUpper: this.colUpper.toArray(),
      rowLower: this.rowLower.toArray(),
      rowUpper: this.rowUpper.toArray(),
      matrix: { numCols, starts: starts.toArray(), indices: indices.toArray(), values: values.toArray() },
      ...(integer.includes(1) && { integer }),
      colNames,
      rowNames,
      offset: offset + 0,
      budget: new Uint8Array(numCols),
    };
  }

  private takeTerm(column: number): number {
    const value = this.terms.get(column);
    this.terms.set(column, 0);
    return value;
  }

  private addColumn(name: string): number {
    if (this.colNames.length === modelLimits.columns) this.fail(overLimit('columns'));
    this.colIndex.set(name, this.colNames.length);
    this.colNames.push(name);
    this.cost.push(0);
    this.colLower.push(0);
    this.colUpper.push(Infinity);
    this.integer.push(0);
    return this.terms.push(0);
  }
}
