import { hasIntegers, programSize, type Program, type SolveOptions } from '@centrecut/program';

/** A block of this many columns is a long stretch of hours, on which one simplex run takes longer than splitting it. */
const LONG_BLOCK = 50_000;
/** Unless it has fewer columns than this for each link: then it is a few days of a large system, and quick. */
const COLUMNS_PER_LINK = 1000;
/** With more blocks, or more columns than one machine should hold at once, the blocks are solved as they are. */
const [MOST_BLOCKS, MOST_COLUMNS] = [40, 16e6];

/** Whether the blocks are to be found from the matrix, in place of any that the program has. It reads only sizes. */
export function isChained(program: Program, { method, preset }: SolveOptions = {}): boolean {
  const { blocks, templates } = program;
  if (method === 'monolithic') return false;
  if (blocks.length === 0 || method === 'barrier') return true;
  return (
    preset === undefined &&
    blocks.length <= MOST_BLOCKS &&
    templates.some(({ cost, coupling }) => cost.length >= Math.max(LONG_BLOCK, COLUMNS_PER_LINK * coupling.numCols)) &&
    !templates.some(hasIntegers) &&
    programSize(program).columns <= MOST_COLUMNS
  );
}
