import { LinearBuilder } from './builder.ts';
import { blockData, type LinearProgram, type Program, type Template } from './program.ts';

/** The program as one LP: the master's columns and rows, then each block's. The objective's constant is left out. */
export interface Undecomposed extends LinearProgram {
  /** Where each block begins, with the total last. */
  colStarts: Int32Array;
  rowStarts: Int32Array;
}

/** Appends a part's columns, their costs multiplied by `weight`, and returns the index of the first. */
export function appendColumns(target: LinearBuilder, part: LinearProgram, weight: number): number {
  const first = target.columnCount;
  for (let j = 0; j < part.cost.length; j++) {
    const column = target.column(weight * part.cost[j], part.colLower[j], part.colUpper[j]);
    if (part.integer?.[j]) target.makeInteger(column);
  }
  return first;
}

/** Appends a part's rows, its columns starting at `first`; `link` receives the coupling entries of the open row. */
export function appendRows(
  target: LinearBuilder,
  { matrix, coupling, rowLower, rowUpper }: LinearProgram & Partial<Pick<Template, 'coupling'>>,
  first: number,
  link?: (slot: number, coefficient: number) => void,
): void {
  for (let row = 0; row < rowLower.length; row++) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      if (matrix.values[k] !== 0) target.term(first + matrix.indices[k], matrix.values[k]);
    }
    if (coupling && link) {
      for (let k = coupling.starts[row]; k < coupling.starts[row + 1]; k++) {
        if (coupling.values[k] !== 0) link(coupling.indices[k], coupling.values[k]);
      }
    }
    target.endRow(rowLower[row], rowUpper[row]);
  }
}

export function undecomposed(program: Program): Undecomposed {
  const builder = new LinearBuilder();
  appendRows(builder, program.master, appendColumns(builder, program.master, 1));
  const colStarts = new Int32Array(program.blocks.length + 1).fill(builder.columnCount);
  const rowStarts = new Int32Array(program.blocks.length + 1).fill(program.master.rowLower.length);
  program.blocks.forEach(({ weight, links }, index) => {
    const data = blockData(program, index);
    appendRows(builder, data, appendColumns(builder, data, weight), (slot, value) => builder.term(links[slot], value));
    colStarts[index + 1] = builder.columnCount;
    rowStarts[index + 1] = rowStarts[index] + data.rowLower.length;
  });
  return { ...builder.finish(), colStarts, rowStarts };
}
