import { blockData, type LinearProgram, type Program, type SparseRows, type Template } from '@centrecut/program';

/**
 * The master, or one block, as it stands in the undecomposed program: a block's costs are weighted. The matrix has the
 * part's own columns first, and then the master's columns that `links` lists.
 */
export interface Part extends LinearProgram {
  links: Int32Array;
  rowName: (row: number) => string;
  columnName: (column: number) => string;
}

export function masterPart({ master }: Program): Part {
  return {
    ...master,
    links: new Int32Array(),
    rowName: (row) => `Row "${master.rowNames[row]}"`,
    columnName: (column) => `Variable "${master.colNames[column]}"`,
  };
}

function withLinkedColumns({ matrix, coupling, cost }: Template, linkCount: number): SparseRows {
  const starts = matrix.starts.map((start, row) => start + coupling.starts[row]);
  const indices = new Int32Array(starts[starts.length - 1]);
  const values = new Float64Array(indices.length);
  for (let row = 0, at = 0; row < starts.length - 1; row++) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++, at++) {
      indices[at] = matrix.indices[k];
      values[at] = matrix.values[k];
    }
    for (let k = coupling.starts[row]; k < coupling.starts[row + 1]; k++, at++) {
      indices[at] = cost.length + coupling.indices[k];
      values[at] = coupling.values[k];
    }
  }
  return { numCols: cost.length + linkCount, starts, indices, values };
}

export function blockPart(program: Program, index: number): Part {
  const { name, weight, links } = program.blocks[index];
  const data = blockData(program, index);
  const named = (names: string[] | undefined, k: number): string =>
    `${names ? `"${names[k]}"` : k + 1} of block "${name}"`;
  return {
    ...data,
    cost: data.cost.map((cost) => weight * cost),
    matrix: withLinkedColumns(data, links.length),
    links,
    rowName: (row) => `Row ${named(data.rowNames, row)}`,
    columnName: (column) => `Variable ${named(data.colNames, column)}`,
  };
}
