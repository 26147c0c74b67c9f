import type { LinearProgram } from '@centrecut/program';

/** An LP with each row multiplied by a power of two, and each column's unit too. */
export interface Equilibrated {
  lp: LinearProgram;
  rows: Float64Array;
  columns: Float64Array;
}

/** `largest` brings each row's largest entry to 1. `geometric` centres the entries of each row and column on 1. */
export type Equilibration = 'largest' | 'geometric';

const PASSES = 4;

export function equilibrated(lp: LinearProgram, how: Equilibration): Equilibrated {
  const { starts, indices, values } = lp.matrix;
  const [rows, columns] = [lp.rowLower.map(() => 1), lp.cost.map(() => 1)];
  const eachEntry = (visit: (row: number, k: number, entry: number) => void): void =>
    rows.forEach((factor, row) => {
      for (let k = starts[row]; k < starts[row + 1]; k++) visit(row, k, factor * values[k] * columns[indices[k]]);
    });
  const balance = (factors: Float64Array): void => {
    const [least, most] = [factors.map(() => Infinity), factors.map(() => 0)];
    eachEntry((row, k, entry) => {
      const line = factors === rows ? row : indices[k];
      if (entry !== 0)
        [least[line], most[line]] = [Math.min(least[line], Math.abs(entry)), Math.max(most[line], Math.abs(entry))];
    });
    most.forEach((largest, line) => {
      if (largest > 0)
        factors[line] /= 2 ** Math.round(Math.log2(how === 'largest' ? largest : Math.sqrt(largest * least[line])));
    });
  };
  for (let pass = 0; how === 'geometric' && pass < PASSES; pass++) [rows, columns].forEach(balance);
  balance(rows);
  const entries = values.slice();
  eachEntry((_, k, entry) => (entries[k] = entry));
  const [colLower, colUpper] = [lp.colLower, lp.colUpper].map((bounds) => bounds.map((bound, j) => bound / columns[j]));
  const [rowLower, rowUpper] = [lp.rowLower, lp.rowUpper].map((bounds) =>
    bounds.map((bound, row) => bound * rows[row]),
  );
  const cost = lp.cost.map((value, j) => value * columns[j]);
  return {
    lp: { cost, colLower, colUpper, rowLower, rowUpper, matrix: { ...lp.matrix, values: entries } },
    rows,
    columns,
  };
}
