import { NumberList } from '@centrecut/program';
import { quoted } from '@centrecut/tables';
import { modelLimits, overLimit } from '../text/limits.ts';
import { type Lines } from '../text/lines.ts';
import { detached } from '../text/text-pieces.ts';
import { checkCoefficient, rowNamed, withoutRemark } from './fields.ts';
import { DROPPED, OBJECTIVE, type MpsModel } from './model.ts';

const MARKER = /^(['"]?)MARKER\1$/i;

/** The COLUMNS section. One column's lines may be scattered. */
export class ColumnsReader {
  /** The line on which each column between integer markers begins. */
  readonly marked = new Map<number, number>();
  private readonly rows = new NumberList(Int32Array);
  private readonly columns = new NumberList(Int32Array);
  private readonly values = new NumberList(Float64Array);
  private readonly lineOf = new NumberList(Int32Array);
  private readonly hasCost: boolean[] = [];
  private inIntegers = false;

  constructor(
    private readonly lines: Lines,
    private readonly model: MpsModel,
  ) {}

  read(): void {
    const { lines, model } = this;
    const fields = withoutRemark(lines, model);
    const last = fields.length - 1;
    if (last > 0 && MARKER.test(fields[last - 1]) && !model.rowIndex.has(fields[last - 1])) {
      return this.readMarker(fields[last]);
    }
    if (last === 0 || last % 2 === 1) lines.expected('column row value');
    const column = model.colIndex.get(fields[0]) ?? this.addColumn(detached(fields[0]));
    for (let k = 1; k < last; k += 2) {
      const row = rowNamed(lines, model, fields[k]);
      const value = row === DROPPED ? lines.limit(fields[k + 1]) : checkCoefficient(lines, lines.finite(fields[k + 1]));
      if (row === OBJECTIVE) this.setCost(column, value);
      else if (row !== DROPPED) this.addEntry(row, column, value);
    }
  }

  /** Sorts the entries into the model's rows. */
  finish(): void {
    const { rowNames, colNames } = this.model;
    const rows = this.rows.toArray();
    const starts = new Int32Array(rowNames.length + 1);
    for (const row of rows) starts[row + 1]++;
    for (let row = 0; row < rowNames.length; row++) starts[row + 1] += starts[row];
    const next = starts.slice();
    const order = new Int32Array(rows.length);
    rows.forEach((row, entry) => (order[next[row]++] = entry));
    const values = new Float64Array(rows.length);
    const lastRow = new Int32Array(colNames.length).fill(-1);
    const indices = order.map((entry, k) => {
      const column = this.columns.get(entry);
      if (lastRow[column] === rows[entry]) this.refuseRepeat(column, rowNames[rows[entry]], this.lineOf.get(entry));
      lastRow[column] = rows[entry];
      values[k] = this.values.get(entry);
      return column;
    });
    this.model.matrix = { numCols: colNames.length, starts, indices, values };
  }

  private readMarker(word: string): void {
    const kind = word.replace(/['"]/g, '').toUpperCase();
    if (kind !== 'INTORG' && kind !== 'INTEND') {
      this.lines.fail(`The marker ${quoted(kind)} is not supported: only INTORG and INTEND are.`);
    }
    this.inIntegers = kind === 'INTORG';
  }

  private addColumn(name: string): number {
    const { model } = this;
    if (model.colNames.length === modelLimits.columns) this.lines.fail(overLimit('columns'));
    const column = model.colNames.push(name) - 1;
    model.colIndex.set(name, column);
    model.cost.push(0);
    model.colLower.push(0);
    model.colUpper.push(Infinity);
    model.integer.push(this.inIntegers);
    this.hasCost.push(false);
    if (this.inIntegers) this.marked.set(column, this.lines.line);
    return column;
  }

  private setCost(column: number, cost: number): void {
    if (this.hasCost[column]) this.refuseRepeat(column, undefined, this.lines.line);
    this.hasCost[column] = true;
    this.model.cost[column] = cost;
  }

  private addEntry(row: number, column: number, value: number): void {
    if (this.rows.push(row) === modelLimits.entries) this.lines.fail(overLimit('entries'));
    this.columns.push(column);
    this.values.push(value);
    this.lineOf.push(this.lines.line);
  }

  /** Some solvers add a repeated entry and others skip it, so neither is safe to assume. */
  private refuseRepeat(column: number, row: string | undefined, line: number): never {
    const where = row === undefined ? 'the objective' : `row ${quoted(row)}`;
    this.lines.fail(`Column ${quoted(this.model.colNames[column])} has a second entry in ${where}: keep one.`, line);
  }
}
