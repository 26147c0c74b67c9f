import {
  blockVector,
  DUAL_TOLERANCE,
  largestMagnitude,
  numbering,
  twinNumbering,
  type Block,
  type Program,
} from '@centrecut/program';
import { ORACLES } from '../tuning.ts';

/** Blocks that differ only in their costs, and in which master columns they link. */
export interface Siblings {
  blocks: number[];
  /** For each block, its value of each price: a number on which some of the costs depend linearly. */
  prices: Float64Array[];
  /** For each price, whether raising it can never lower a block's cost. */
  monotone: boolean[];
}

/** Prices are differences of costs, so a cost that is this much smaller than its moves is lost in their rounding. */
const WIDEST_RANGE = 1e4;

/** Finds the prices: columns whose costs move in proportion, from block to block, share one. */
function pricesOf(program: Program, blocks: number[]): Siblings | undefined {
  const numberOf = numbering();
  const keyOf = ({ patches: { cost } }: Block): string => `${numberOf(cost?.at)} ${numberOf(cost?.values)}`;
  const byPatch = new Map(blocks.map((block) => [keyOf(program.blocks[block]), block]));
  const variants = [...byPatch.values()].map((block) => blockVector(program, block, 'cost'));
  const colLower = blockVector(program, blocks[0], 'colLower');
  const found = new Map<string, { column: number; size: number; monotone: boolean }>();
  for (let j = 0; j < colLower.length; j++) {
    // Costs come in runs, an hour after another.
    if (j > 0 && colLower[j] === colLower[j - 1] && variants.every((cost) => cost[j] === cost[j - 1])) continue;
    const moves = variants.map((cost) => cost[j] - variants[0][j]);
    const size = largestMagnitude(moves);
    if (size === 0) continue;
    const monotone = colLower[j] >= 0;
    const pattern = `${monotone} ${moves.map((move) => Math.round((1e10 * move) / size) + 0).join()}`;
    if (!found.has(pattern)) found.set(pattern, { column: j, size, monotone });
    const price = found.get(pattern)!;
    const isPriced = (cost: Float64Array, v: number): boolean => {
      const error = moves[v] - (size * (cost[price.column] - variants[0][price.column])) / price.size;
      const own = Math.abs(cost[j]) || size / WIDEST_RANGE;
      return size / WIDEST_RANGE <= own && Math.abs(error) <= DUAL_TOLERANCE * own;
    };
    if (found.size > ORACLES.prices || !variants.every(isPriced)) return undefined;
  }
  const prices = blocks.map((block) => {
    const cost = blockVector(program, block, 'cost');
    return Float64Array.from(found.values(), ({ column, size }) => (cost[column] - variants[0][column]) / size);
  });
  return { blocks, prices, monotone: [...found.values()].map(({ monotone }) => monotone) };
}

/** Every block in exactly one family; a block without siblings is a family of one. */
export function familiesOf(program: Program): Siblings[] {
  const twinsOf = twinNumbering(program);
  const alike: number[][] = [];
  for (const block of program.blocks.keys()) (alike[twinsOf(block)] ??= []).push(block);
  const alone = (block: number): Siblings => ({ blocks: [block], prices: [new Float64Array(0)], monotone: [] });
  return alike.flatMap((blocks) => (blocks.length > 1 && pricesOf(program, blocks)) || blocks.map(alone));
}
