import {
  blockData,
  InputError,
  RowWriter,
  transpose,
  type LinearProgram,
  type Program,
  type SparseRows,
} from '@centrecut/program';
import { dataLine, inChunks } from '../text/write-lines.ts';
import { BOUND_SET, OBJECTIVE_ROW, ProgramNames, RANGE_SET, RHS_SET, tokenOf, type PartNames } from './tokens.ts';

/** The master or one block. */
interface Part {
  data: LinearProgram;
  names: PartNames;
  /** Takes its costs to the program's own units and sense. */
  factor: number;
}

/** One block at a time, so that the undecomposed program is never in memory. */
function* partsOf(program: Program, names: ProgramNames): Generator<Part> {
  const { master, blocks, objectiveScale } = program;
  yield { data: master, names: names.master, factor: objectiveScale };
  for (const [index, { weight }] of blocks.entries()) {
    yield { data: blockData(program, index), names: names.block(index), factor: objectiveScale * weight };
  }
}

/** A row with two ends is written from the smaller one, which adding the range would round away. */
function rowType(lower: number, upper: number): 'N' | 'L' | 'G' | 'E' {
  if (lower === upper) return 'E';
  if (lower === -Infinity && upper === Infinity) return 'N';
  return Math.abs(lower) <= Math.abs(upper) ? 'G' : 'L';
}

function* rowLines({ data: { rowLower, rowUpper }, names }: Part): Generator<string> {
  for (let row = 0; row < rowLower.length; row++) {
    if (rowLower[row] > rowUpper[row]) {
      throw new InputError(`Row ${names.row(row)} has its lower limit above its upper one, which MPS cannot express.`);
    }
    yield ` ${rowType(rowLower[row], rowUpper[row])}  ${names.row(row)}`;
  }
}

function* entryLines(byColumn: SparseRows, column: number, name: string, rowName: PartNames['row']): Generator<string> {
  for (let k = byColumn.starts[column]; k < byColumn.starts[column + 1]; k++) {
    yield dataLine('', name, rowName(byColumn.indices[k]), byColumn.values[k]);
  }
}

/** The blocks' entries in each master column, which MPS wants together. */
function couplingLines(program: Program, names: ProgramNames): (column: number) => Iterable<string> {
  const stacked = new RowWriter();
  const origins: number[] = [];
  program.blocks.forEach(({ links }, index) => {
    const { coupling, rowLower } = blockData(program, index);
    for (let row = 0; row < rowLower.length; row++) {
      if (coupling.starts[row] === coupling.starts[row + 1]) continue;
      stacked.addFrom(coupling, row, (slot) => links[slot]);
      stacked.endRow();
      origins.push(index, row);
    }
  });
  const byColumn = transpose(stacked.finish(program.master.cost.length));
  const rowName = (k: number): string => names.block(origins[2 * k]).row(origins[2 * k + 1]);
  return (column) => entryLines(byColumn, column, names.master.column(column), rowName);
}

function* columnLines({ data, names, factor }: Part, more?: (column: number) => Iterable<string>): Generator<string> {
  const byColumn = transpose(data.matrix);
  for (let column = 0; column < data.cost.length; column++) {
    const name = names.column(column);
    const integer = data.integer?.[column];
    if (integer && !data.integer?.[column - 1]) yield "    MARKER    'MARKER'                 'INTORG'";
    // A column must appear here to exist.
    const isEmpty = byColumn.starts[column] === byColumn.starts[column + 1];
    if (data.cost[column] !== 0 || isEmpty) yield dataLine('', name, OBJECTIVE_ROW, factor * data.cost[column]);
    yield* entryLines(byColumn, column, name, names.row);
    if (more) yield* more(column);
    if (integer && !data.integer?.[column + 1]) yield "    MARKER    'MARKER'                 'INTEND'";
  }
}

function* rhsLines({ data: { rowLower, rowUpper }, names }: Part): Generator<string> {
  for (let row = 0; row < rowLower.length; row++) {
    const rhs = rowType(rowLower[row], rowUpper[row]) === 'L' ? rowUpper[row] : rowLower[row];
    if (rhs !== 0 && Number.isFinite(rhs)) yield dataLine('', RHS_SET, names.row(row), rhs);
  }
}

function* rangeLines({ data: { rowLower, rowUpper }, names }: Part): Generator<string> {
  for (let row = 0; row < rowLower.length; row++) {
    const range = rowUpper[row] - rowLower[row];
    if (range > 0 && range < Infinity) yield dataLine('', RANGE_SET, names.row(row), range);
  }
}

/** Spells out what readers disagree on: an integer column with no upper bound, and a negative upper bound. */
function* boundLines({ data: { colLower, colUpper, integer }, names }: Part): Generator<string> {
  for (let column = 0; column < colLower.length; column++) {
    const [lower, upper] = [colLower[column], colUpper[column]];
    if (lower === 0 && upper === Infinity && !integer?.[column]) continue;
    const name = names.column(column);
    const bare = (type: string): string => ` ${type} ${BOUND_SET.padEnd(8)}  ${name}`;
    if (lower === upper) yield dataLine('FX', BOUND_SET, name, lower);
    else if (lower === -Infinity && upper === Infinity) yield bare('FR');
    else {
      if (lower === -Infinity) yield bare('MI');
      if (upper < Infinity) yield dataLine('UP', BOUND_SET, name, upper);
      else if (integer?.[column]) yield bare('PL');
      if (lower > -Infinity && (lower !== 0 || upper < 0)) yield dataLine('LO', BOUND_SET, name, lower);
    }
  }
}

function* mpsLines(program: Program): Generator<string> {
  const { master, objectiveScale } = program;
  const names = new ProgramNames(program);
  function* ofEachPart(linesOf: (part: Part) => Iterable<string>): Generator<string> {
    for (const part of partsOf(program, names)) yield* linesOf(part);
  }
  yield `NAME          ${tokenOf(program.name)}  FREE`;
  if (objectiveScale < 0) yield* ['OBJSENSE', '    MAX'];
  yield* ['ROWS', ` N  ${OBJECTIVE_ROW}`];
  yield* ofEachPart(rowLines);
  yield 'COLUMNS';
  yield* ofEachPart((part) => columnLines(part, part.data === master ? couplingLines(program, names) : undefined));
  yield 'RHS';
  if (master.offset !== 0) yield dataLine('', RHS_SET, OBJECTIVE_ROW, -master.offset * objectiveScale);
  yield* ofEachPart(rhsLines);
  yield 'RANGES';
  yield* ofEachPart(rangeLines);
  yield 'BOUNDS';
  yield* ofEachPart(boundLines);
  yield 'ENDATA';
}

/** The undecomposed program as free MPS, in its own units and sense, made piece by piece as it is written. */
export function mpsText(program: Program): Iterable<string> {
  return inChunks(mpsLines(program));
}
