import { RowWriter, type LinearProgram, type Master, type Template } from '@centrecut/program';
import { rowLower, rowUpper, type MpsModel } from './model.ts';

/** Some of a model's rows and columns, in the order that they are to have. */
export interface Part {
  rows: number[];
  columns: number[];
}

export function indicesOf(items: ArrayLike<unknown>): number[] {
  return Array.from(items, (_, index) => index);
}

export function allOf(model: MpsModel): Part {
  return { rows: indicesOf(model.rowNames), columns: indicesOf(model.colNames) };
}

/** Where each of `count` indices stands in `list`, or -1. */
export function positionsIn(list: number[], count: number): Int32Array {
  const positions = new Int32Array(count).fill(-1);
  list.forEach((index, position) => (positions[index] = position));
  return positions;
}

function pick(indices: number[], valueOf: (index: number) => number): Float64Array {
  return new Float64Array(indices.map(valueOf));
}

function submatrix({ matrix }: MpsModel, { rows, columns }: Part): LinearProgram['matrix'] {
  const position = positionsIn(columns, matrix.numCols);
  const writer = new RowWriter();
  for (const row of rows) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      const column = position[matrix.indices[k]];
      if (column >= 0) writer.add(column, matrix.values[k]);
    }
    writer.endRow();
  }
  return writer.finish(columns.length);
}

function minimisation(model: MpsModel, part: Part): LinearProgram & Pick<Master, 'colNames' | 'rowNames'> {
  const { rows, columns } = part;
  const { rowTypes, rhs, range } = model;
  const integer = new Uint8Array(columns.map((column) => Number(model.integer[column])));
  return {
    cost: pick(columns, (column) => model.sense * model.cost[column] + 0),
    colLower: pick(columns, (column) => model.colLower[column]),
    colUpper: pick(columns, (column) => model.colUpper[column]),
    rowLower: pick(rows, (row) => rowLower(rowTypes[row], rhs[row], range[row])),
    rowUpper: pick(rows, (row) => rowUpper(rowTypes[row], rhs[row], range[row])),
    matrix: submatrix(model, part),
    ...(integer.includes(1) && { integer }),
    colNames: columns.map((column) => model.colNames[column]),
    rowNames: rows.map((row) => model.rowNames[row]),
  };
}

export function masterOf(model: MpsModel, part: Part): Master {
  const offset = model.sense * model.offset + 0;
  return { ...minimisation(model, part), offset, budget: new Uint8Array(part.columns.length) };
}

/** @param linked The model's columns that stand for master columns, in the order of the block's links. */
export function templateOf(model: MpsModel, part: Part, linked: number[]): Template {
  return {
    ...minimisation(model, part),
    coupling: submatrix(model, { rows: part.rows, columns: linked }),
    outputs: new RowWriter().finish(part.columns.length),
    outputNames: [],
  };
}

/** Names serve messages and export, and are not worth sending to every worker for a large block. */
export const MAX_NAMES = 50_000;

export function dropManyNames(template: Template): Template {
  const { colNames = [], rowNames = [], ...unnamed } = template;
  return colNames.length + rowNames.length > MAX_NAMES ? unnamed : template;
}
