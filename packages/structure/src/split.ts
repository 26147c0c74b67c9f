import { RowWriter, type LinearProgram, type Program, type SparseRows, type Template } from '@centrecut/program';
import { MASTER, SHARED, type Partition } from './partition.ts';
import { indicesWhere, membersOf, picked, spread } from './lists.ts';
import type { Solution } from './presolve/reduction.ts';

/** A program as a master and blocks, with the same optimum. */
export interface Split {
  /** Each block has a template of its own and the weight 1. The master's budgets come last, as do a block's rows for them. */
  program: Program;
  /** By master column: 1 where a cut runs through it. */
  cut: Uint8Array;
  /** The column of the undecomposed program behind each master column, budgets aside, and behind each column of each block. */
  masterColumns: Int32Array;
  blockColumns: Int32Array[];
  /** From the master's solution and then each block's. */
  join: (parts: readonly Solution[]) => Solution;
  /** The other way. Each budget is what its block uses. */
  part: (all: Solution) => Solution[];
}

/** One block's part of a shared row. */
interface Budget {
  row: number;
  column: number;
  entries: number[];
  least: number;
  most: number;
}

function extended(values: Float64Array, at: Int32Array, more: number[]): Float64Array {
  const all = new Float64Array(at.length + more.length);
  all.set(picked(values, at));
  all.set(more, at.length);
  return all;
}

/** By block. Their master columns are numbered from `first`. */
function budgetsOf(lp: LinearProgram, { blocks, blockOfRow, blockOfColumn }: Partition, first: number): Budget[][] {
  const { starts, indices, values } = lp.matrix;
  const budgets = Array.from({ length: blocks }, (): Budget[] => []);
  let column = first;
  for (const row of indicesWhere(blockOfRow.length, (each) => blockOfRow[each] === SHARED)) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const j = indices[k];
      const own = budgets[blockOfColumn[j]];
      if (!own) continue;
      if (own.at(-1)?.row !== row) own.push({ row, column: column++, entries: [], least: 0, most: 0 });
      const budget = own[own.length - 1];
      budget.entries.push(k);
      budget.least += values[k] * (values[k] > 0 ? lp.colLower[j] : lp.colUpper[j]);
      budget.most += values[k] * (values[k] > 0 ? lp.colUpper[j] : lp.colLower[j]);
    }
  }
  return budgets;
}

const NO_ROWS: Omit<SparseRows, 'numCols'> = {
  starts: new Int32Array(1),
  indices: new Int32Array(0),
  values: new Float64Array(0),
};

export function split(lp: LinearProgram, partition: Partition): Split {
  const { blocks, blockOfColumn, blockOfRow } = partition;
  const { starts, indices, values, numCols } = lp.matrix;
  const masterColumns = indicesWhere(numCols, (j) => blockOfColumn[j] === MASTER);
  const masterRows = indicesWhere(blockOfRow.length, (row) => blockOfRow[row] < 0);
  const [blockColumns, blockRows] = [membersOf(blockOfColumn, blocks), membersOf(blockOfRow, blocks)];
  const placeOf = new Int32Array(numCols);
  for (const columns of [masterColumns, ...blockColumns]) columns.forEach((j, place) => (placeOf[j] = place));
  const budgets = budgetsOf(lp, partition, masterColumns.length);

  const parts = blockRows.map((rows, block): { template: Template; links: Int32Array } => {
    const [own, coupling] = [new RowWriter(), new RowWriter()];
    const slots = new Map<number, number>();
    const link = (column: number, value: number): void => {
      if (!slots.has(column)) slots.set(column, slots.size);
      coupling.add(slots.get(column)!, value);
    };
    for (const row of rows) {
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        if (blockOfColumn[indices[k]] === MASTER) link(placeOf[indices[k]], values[k]);
        else own.add(placeOf[indices[k]], values[k]);
      }
      own.endRow();
      coupling.endRow();
    }
    for (const { entries, column } of budgets[block]) {
      for (const k of entries) own.add(placeOf[indices[k]], values[k]);
      link(column, -1);
      own.endRow();
      coupling.endRow();
    }
    const columns = blockColumns[block];
    const sides = (bounds: Float64Array): Float64Array =>
      extended(
        bounds,
        rows,
        budgets[block].map(({ row }) => (Number.isFinite(bounds[row]) ? 0 : bounds[row])),
      );
    const template = {
      cost: picked(lp.cost, columns),
      colLower: picked(lp.colLower, columns),
      colUpper: picked(lp.colUpper, columns),
      rowLower: sides(lp.rowLower),
      rowUpper: sides(lp.rowUpper),
      matrix: own.finish(columns.length),
      coupling: coupling.finish(slots.size),
      outputs: { ...NO_ROWS, numCols: columns.length },
      outputNames: [],
      ...(lp.integer && { integer: picked(lp.integer, columns) }),
    };
    return { template, links: Int32Array.from(slots.keys()) };
  });

  const shares = budgets.flat().sort((a, b) => a.column - b.column);
  const width = masterColumns.length + shares.length;
  const matrix = new RowWriter();
  let next = 0;
  for (const row of masterRows) {
    for (let k = starts[row]; k < starts[row + 1]; k++)
      if (blockOfColumn[indices[k]] === MASTER) matrix.add(placeOf[indices[k]], values[k]);
    for (; shares[next]?.row === row; next++) matrix.add(shares[next].column, 1);
    matrix.endRow();
  }
  const flags = (all: Uint8Array): Uint8Array => {
    const wide = new Uint8Array(width);
    wide.set(picked(all, masterColumns));
    return wide;
  };
  const master = {
    cost: extended(
      lp.cost,
      masterColumns,
      shares.map(() => 0),
    ),
    colLower: extended(
      lp.colLower,
      masterColumns,
      shares.map(({ least }) => least),
    ),
    colUpper: extended(
      lp.colUpper,
      masterColumns,
      shares.map(({ most }) => most),
    ),
    rowLower: picked(lp.rowLower, masterRows),
    rowUpper: picked(lp.rowUpper, masterRows),
    matrix: matrix.finish(width),
    ...(lp.integer && { integer: flags(lp.integer) }),
    offset: 0,
    colNames: Array.from({ length: width }, (_, j) => `x${j}`),
    rowNames: Array.from(masterRows, (row) => `r${row}`),
    budget: new Uint8Array(width).fill(1, masterColumns.length),
  };
  return {
    program: {
      name: 'chained blocks',
      objectiveScale: 1,
      master,
      templates: parts.map(({ template }) => template),
      blocks: parts.map(({ links }, b) => ({ name: `${b + 1}`, template: b, weight: 1, links, patches: {} })),
    },
    cut: flags(partition.cut),
    masterColumns,
    blockColumns,
    part: ({ columns, rowDuals }) => {
      const used = shares.map(({ entries }) => entries.reduce((sum, k) => sum + values[k] * columns[indices[k]], 0));
      return [
        { columns: extended(columns, masterColumns, used), rowDuals: picked(rowDuals, masterRows) },
        ...blockRows.map((rows, b) => ({
          columns: picked(columns, blockColumns[b]),
          rowDuals: extended(
            rowDuals,
            rows,
            budgets[b].map(({ row }) => rowDuals[row]),
          ),
        })),
      ];
    },
    join: (solutions) => {
      const all = { columns: new Float64Array(numCols), rowDuals: new Float64Array(blockOfRow.length) };
      solutions.forEach(({ columns, rowDuals }, part) => {
        spread(columns, blockColumns[part - 1] ?? masterColumns, all.columns);
        spread(rowDuals, blockRows[part - 1] ?? masterRows, all.rowDuals);
      });
      return all;
    },
  };
}
