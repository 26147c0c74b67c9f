import { LARGEST_COEFFICIENT, NumberList, RowWriter, type Master, type SparseRows } from '@centrecut/program';
import { quoted } from '@centrecut/tables';
import type { LpModel } from '../lp/read-lp.ts';
import { bytePieces } from '../text/byte-pieces.ts';
import { headOf, isFile, readPlainText } from '../text/files.ts';
import { INFINITE } from '../text/lines.ts';
import { readHeader, type NlHeader } from './header.ts';
import { NlSource } from './source.ts';

const NONLINEAR = 'Quadratic and other nonlinear terms are not supported: the model must be linear.';
const UNSUPPORTED = new Map([
  ['F', NONLINEAR],
  ['V', NONLINEAR],
  ['L', 'Logical constraints are not supported.'],
]);
/** The bit of a suffix's kind that says that its values are not integers. */
const REAL_SUFFIX = 4;

interface Limits {
  lower: Float64Array;
  upper: Float64Array;
}

class NlReader {
  private readonly header: NlHeader;
  private readonly cost: Float64Array;
  private readonly constants: Float64Array;
  /** Where each row's terms begin and end among those read, as rows may come in any order. */
  private readonly spans: Int32Array;
  private readonly indices = new NumberList(Int32Array);
  private readonly values = new NumberList(Float64Array);
  private rowLimits?: Limits;
  private colLimits?: Limits;
  private costsRead = 0;
  private sense: 1 | -1 = 1;
  private offset = 0;

  constructor(private readonly source: NlSource) {
    this.header = readHeader(source);
    this.cost = new Float64Array(this.header.columns);
    this.constants = new Float64Array(this.header.rows);
    this.spans = new Int32Array(2 * this.header.rows);
  }

  read(): LpModel & { header: NlHeader } {
    const { source, header } = this;
    for (let key = source.key(); key; key = source.key()) this.readSegment(key);
    const message = `The model has ${header.objectives} objectives: the first counts.`;
    const warnings = header.objectives > 1 ? [{ file: source.file, message }] : [];
    return { master: this.master(), sense: this.sense, warnings, header };
  }

  private readSegment(key: string): void {
    const { source } = this;
    const { columns, rows, objectives } = this.header;
    if (key === 'C') this.constants[source.index(rows, 'constraint')] = this.readConstant();
    else if (key === 'O') this.readObjective(source.index(objectives, 'objective'));
    else if (key === 'J') this.readRow(source.index(rows, 'constraint'));
    else if (key === 'G') this.readCosts(source.index(objectives, 'objective'));
    else if (key === 'r') this.rowLimits = this.readLimits(rows);
    else if (key === 'b') this.colLimits = this.readLimits(columns);
    else if (key === 'S') this.readSuffix();
    // Starting values, and the columns' lengths.
    else if (key === 'x' || key === 'd') this.skipPairs(source.integer(), true);
    else if (key === 'k') for (let left = source.integer(); left > 0; left--) source.integer();
    else source.fail(UNSUPPORTED.get(key) ?? `No segment of an .nl file begins with ${quoted(key)}.`);
  }

  /** All that a linear model leaves of an expression. */
  private readConstant(): number {
    const { source } = this;
    const key = source.key();
    if (key === 's' || key === 'l') return source.integer(key === 's' ? 2 : 4);
    if (/[ovfh]/.test(key)) source.fail(NONLINEAR);
    if (key !== 'n') source.fail('An expression is missing, so the file is damaged or cut short.');
    const value = source.real();
    return Math.abs(value) < INFINITE ? value : source.fail('This constant must be finite.');
  }

  private readObjective(objective: number): void {
    const sense = this.source.index(2, 'sense of optimisation') === 1 ? -1 : 1;
    const offset = this.readConstant();
    if (objective === 0) [this.sense, this.offset] = [sense, offset];
  }

  private readTerms(take: (column: number, value: number) => void): void {
    const { source, header } = this;
    for (let left = source.integer(); left > 0; left--) {
      const [column, value] = [source.index(header.columns, 'variable'), source.real()];
      if (Math.abs(value) > LARGEST_COEFFICIENT) {
        source.fail(`The coefficient ${value} is too large: keep it within ±1e15, in larger units if need be.`);
      }
      take(column, value);
    }
  }

  private readRow(row: number): void {
    if (this.spans[2 * row + 1] > 0) this.source.fail(`Constraint ${row} is given twice, so the file is damaged.`);
    this.spans[2 * row] = this.indices.length;
    this.readTerms((column, value) => {
      this.indices.push(column);
      this.values.push(value);
    });
    this.spans[2 * row + 1] = this.indices.length;
  }

  private readCosts(objective: number): void {
    this.readTerms((column, value) => {
      this.costsRead++;
      if (objective === 0) this.cost[column] = value;
    });
  }

  private readLimits(count: number): Limits {
    const { source } = this;
    const limit = (): number => {
      const value = source.real();
      return Math.abs(value) < INFINITE ? value : value * Infinity;
    };
    const [lower, upper] = [-Infinity, Infinity].map((none) => new Float64Array(count).fill(none));
    for (let k = 0; k < count; k++) {
      const type = source.key();
      if (type === '5') source.fail('Complementarity constraints are not supported.');
      if (!/[0-4]/.test(type)) source.fail('A bound is missing, so the file is damaged or cut short.');
      if (type === '0' || type === '2') lower[k] = limit();
      if (type === '0' || type === '1') upper[k] = limit();
      if (type === '4') lower[k] = upper[k] = limit();
      if (lower[k] === Infinity || upper[k] === -Infinity) source.fail('No value can meet this infinite bound.');
    }
    return { lower, upper };
  }

  private readSuffix(): void {
    const { source } = this;
    const [kind, count, name] = [source.integer(), source.integer(), source.name()];
    if (/^sos(no)?$/.test(name) && count > 0) source.fail('Special ordered sets (SOS) are not supported.');
    this.skipPairs(count, (kind & REAL_SUFFIX) !== 0);
  }

  private skipPairs(count: number, areReal: boolean): void {
    for (let left = count; left > 0; left--) {
      this.source.integer();
      if (areReal) this.source.real();
      else this.source.integer();
    }
  }

  private matrix(): SparseRows {
    const { spans, indices, values, header } = this;
    const writer = new RowWriter();
    for (let row = 0; row < header.rows; row++) {
      for (let k = spans[2 * row]; k < spans[2 * row + 1]; k++) {
        if (values.get(k) !== 0) writer.add(indices.get(k), values.get(k));
      }
      writer.endRow();
    }
    return writer.finish(header.columns);
  }

  /** The format has no last line, so only the header's counts show that nothing is missing. */
  private master(): Master {
    const { source, header, constants, sense } = this;
    const { columns, rows, integer } = header;
    const given = (limits: Limits | undefined, count: number): Limits =>
      limits ?? (count === 0 ? this.readLimits(0) : source.fail('The file has no bounds, so it may be cut short.'));
    const [rowLimits, colLimits] = [given(this.rowLimits, rows), given(this.colLimits, columns)];
    if (this.indices.length !== header.entries || this.costsRead !== header.costs) {
      source.fail('The file has not as many coefficients as its header says, so it may be cut short.');
    }
    return {
      cost: this.cost.map((cost) => sense * cost + 0),
      colLower: colLimits.lower,
      colUpper: colLimits.upper,
      rowLower: rowLimits.lower.map((limit, row) => limit - constants[row]),
      rowUpper: rowLimits.upper.map((limit, row) => limit - constants[row]),
      matrix: this.matrix(),
      ...(integer.includes(1) && { integer }),
      colNames: namesBeside(source.file, '.col', columns) ?? Array.from({ length: columns }, (_, j) => `x${j}`),
      rowNames: namesBeside(source.file, '.row', rows, header.objectives) ?? Array.from(constants, (_, i) => `c${i}`),
      offset: sense * this.offset + 0,
      budget: new Uint8Array(columns),
    };
  }
}

/** Names come in files of their own, where the user asked for them. The rows' are followed by the objectives'. */
function namesBeside(file: string, extension: string, count: number, further = 0): string[] | undefined {
  const path = file.replace(/(\.nl)?(\.gz)?$/i, extension);
  if (!isFile(path)) return undefined;
  const names = readPlainText(path).trimEnd().split('\n');
  return names.length === count + further && new Set(names).size === names.length ? names.slice(0, count) : undefined;
}

export function isNl(path: string): boolean {
  return (
    isFile(path) && (/^[gb]\d[ \d.e+-]*\s*(#.*)?\r?\n *\d+ \d+ \d+/.test(headOf(path)) || /\.nl(\.gz)?$/i.test(path))
  );
}

/** Reads a linear model in AMPL's .nl format, as text or binary. */
export function readNlModel(file: string): LpModel & { header: NlHeader } {
  const pieces = bytePieces(file);
  try {
    return new NlReader(new NlSource(pieces, file)).read();
  } finally {
    pieces.return(undefined);
  }
}
