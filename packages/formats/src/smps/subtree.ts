import { LinearBuilder, RowWriter, type Template } from '@centrecut/program';
import { dropManyNames, MAX_NAMES } from '../mps/parts.ts';
import type { Path } from './paths.ts';
import type { Recourse } from './recourse.ts';

export function weightOf(paths: Path[]): number {
  return paths.reduce((sum, { probability }) => sum + probability, 0);
}

/**
 * The deterministic equivalent of one subtree under the root. Each path adds the rows and columns of its stages from
 * the one at which it branches, and shares the earlier ones with the path before it.
 */
export function subtreeBlock(recourse: Recourse, paths: Path[]): Template {
  const { template, rowStages, columnStages } = recourse;
  const block = new LinearBuilder();
  const coupling = new RowWriter();
  const [colNames, rowNames]: string[][] = [[], []];
  const columnOf = new Int32Array(columnStages.length);
  const weight = weightOf(paths);
  paths.forEach(({ branch, probability, values }, path) => {
    const data = recourse.dataOf(values);
    const named = (name: string, stage: number): string => (stage === 1 ? name : `${name}_${path + 1}`);
    columnStages.forEach((stage, j) => {
      if (stage >= branch) {
        columnOf[j] = block.column(0, data.colLower[j], data.colUpper[j]);
        if (data.integer?.[j]) block.makeInteger(columnOf[j]);
        if (colNames.length <= MAX_NAMES) colNames.push(named(template.colNames![j], stage));
      }
      block.addCost(columnOf[j], (probability / weight) * data.cost[j]);
    });
    const { starts, indices, values: coefficients } = data.matrix;
    rowStages.forEach((stage, row) => {
      if (stage < branch) return;
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        // The core may hold a zero for a column of a later stage.
        if (columnStages[indices[k]] <= stage) block.term(columnOf[indices[k]], coefficients[k]);
      }
      block.endRow(data.rowLower[row], data.rowUpper[row]);
      coupling.addFrom(data.coupling, row);
      coupling.endRow();
      if (rowNames.length <= MAX_NAMES) rowNames.push(named(template.rowNames![row], stage));
    });
  });
  return dropManyNames({
    ...block.finish(),
    coupling: coupling.finish(template.coupling.numCols),
    outputs: new RowWriter().finish(block.columnCount),
    outputNames: [],
    colNames,
    rowNames,
  });
}

/** Groups paths by their subtree under the root. */
export function* subtreesOf(paths: Iterable<Path>): Generator<Path[]> {
  let subtree: Path[] = [];
  for (const path of paths) {
    if (path.branch === 1 && subtree.length > 0) {
      yield subtree;
      subtree = [];
    }
    subtree.push(path);
  }
  yield subtree;
}
