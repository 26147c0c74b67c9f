import { blockData, type LinearProgram, type Program, type Stall } from '@centrecut/program';
import { listed } from './diagnosis.ts';

/** Numbers that are this many times apart are what double precision first fails on. */
const WIDE_RANGE = 1e6;
const MOST_NAMES = 5;

interface Part {
  lp: LinearProgram;
  /** The sizes of the numbers in a row. */
  numbersOf(row: number): number[];
  column(j: number): string;
  row(i: number): string;
}

function partsOf(program: Program): Part[] {
  const { master, blocks } = program;
  const firstOfTemplate = new Map(blocks.map(({ template }, block) => [template, block] as const).reverse());
  const named = [...firstOfTemplate.values()].map((block) => ({
    ...blockData(program, block),
    where: ` in block ${blocks[block].name}`,
  }));
  return [{ ...master, coupling: undefined, where: '' }, ...named].map((lp) => ({
    lp,
    numbersOf: (row) =>
      [lp.matrix, lp.coupling]
        .flatMap((matrix) => (matrix ? [...matrix.values.subarray(matrix.starts[row], matrix.starts[row + 1])] : []))
        .concat(lp.rowLower[row], lp.rowUpper[row])
        .map(Math.abs)
        .filter((size) => size > 0 && size < Infinity),
    column: (j) => `${lp.colNames?.[j] ?? `column ${j + 1}`}${lp.where}`,
    row: (i) => `${lp.rowNames?.[i] ?? `row ${i + 1}`}${lp.where}`,
  }));
}

function worst(suspects: { range: number; name: () => string }[]): string[] {
  const wide = suspects.filter(({ range }) => range >= WIDE_RANGE).sort((a, b) => b.range - a.range);
  return wide.slice(0, MOST_NAMES).map(({ name }) => name());
}

/** Why the bounds stopped moving: the costs that dwarf the others, and the rows whose numbers lie farthest apart. */
export function stallOf(program: Program): Stall {
  const parts = partsOf(program);
  const sizes = Float64Array.from(
    parts.flatMap(({ lp }) => Array.from(lp.cost.filter(Boolean))),
    Math.abs,
  ).sort();
  const small = sizes[sizes.length >> 2];
  const costs = worst(
    parts.flatMap((part) =>
      Array.from(part.lp.cost, (cost, j) => ({ range: Math.abs(cost) / small, name: () => part.column(j) })),
    ),
  );
  const rows = worst(
    parts.flatMap((part) =>
      Array.from(part.lp.rowLower, (_, i) => {
        const numbers = Float64Array.from(part.numbersOf(i)).sort();
        return { range: numbers.at(-1)! / numbers[0], name: () => part.row(i) };
      }),
    ),
  );
  const causes = [
    costs.length > 0 &&
      `Lower the cost of the ${listed('variable', costs)}: a penalty need only exceed what it stands in for.`,
    rows.length > 0 &&
      `Bring the numbers in the ${listed('row', rows)} closer together, and leave out limits that stand for "none".`,
  ].filter(Boolean);
  const advice = causes.join(' ') || 'No cost or row stands out, so ask for a wider gap.';
  return {
    message: `The bounds stopped moving: double precision cannot resolve this gap here. ${advice}`,
    rows,
    costs,
  };
}
