import { rowDot, RowWriter, type Program, type Template } from '@centrecut/program';
import type { Solution, Split } from '@centrecut/structure';

/** A row that a block may miss, and whether the slack adds to it (1) or takes from it (−1). */
interface Slack {
  row: number;
  sign: number;
  /** The row holds a level or a budget. Otherwise it is a balance. */
  linking: boolean;
}

/**
 * Levels and budgets may be missed, and so may the balances that idle plant would break. Rows that only limit one
 * column by a capacity may not: they are solved as bounds, which a slack would undo.
 */
function slacksOf(block: Template, isLinking: (slot: number) => boolean): Slack[] {
  const { matrix, coupling, rowLower, rowUpper, colLower, colUpper } = block;
  const idle = colLower.map((lower, j) => Math.min(Math.max(0, lower), colUpper[j]));
  const slacks: Slack[] = [];
  for (let row = 0; row < rowLower.length; row++) {
    const [first, end] = [coupling.starts[row], coupling.starts[row + 1]];
    const linking = coupling.indices.subarray(first, end).some(isLinking);
    if (!linking && matrix.starts[row + 1] - matrix.starts[row] < 2) continue;
    const activity = rowDot(matrix, row, idle);
    for (const sign of [1, -1]) {
      const bound = sign > 0 ? rowLower[row] : rowUpper[row];
      const harmed = linking || coupling.values.subarray(first, end).some((value) => sign * value < 0);
      if (Number.isFinite(bound) && (harmed || sign * (bound - activity) > 0)) slacks.push({ row, sign, linking });
    }
  }
  return slacks;
}

function withSlacks(block: Template, slacks: readonly Slack[], penaltyOf: (slack: Slack) => number): Template {
  const width = block.cost.length;
  const rows = new RowWriter();
  for (let row = 0, next = 0; row < block.rowLower.length; row++) {
    rows.addFrom(block.matrix, row);
    for (; slacks[next]?.row === row; next++) rows.add(width + next, slacks[next].sign);
    rows.endRow();
  }
  const extended = (values: Float64Array, more: number[]): Float64Array => Float64Array.from([...values, ...more]);
  return {
    ...block,
    cost: extended(block.cost, slacks.map(penaltyOf)),
    colLower: extended(
      block.colLower,
      slacks.map(() => 0),
    ),
    colUpper: extended(
      block.colUpper,
      slacks.map(() => Infinity),
    ),
    matrix: rows.finish(width + slacks.length),
    outputs: { ...block.outputs, numCols: width + slacks.length },
    integer: undefined,
  };
}

/**
 * Lets blocks miss what the master hands them, at a penalty, so that every point gives optimality cuts. That relaxes
 * the program, so its bounds and its cuts hold for any penalty, and for any higher one.
 */
export class Straying {
  private readonly slacks: Slack[][];
  /** The highest rough price of a balance, and of a level or a budget. */
  private readonly prices = [0, 0];

  /** @param rough The blocks' solutions at a rough plan. */
  constructor(
    private readonly split: Split,
    rough: readonly Solution[],
  ) {
    const { master, templates, blocks } = split.program;
    this.slacks = blocks.map(({ links }, b) =>
      slacksOf(templates[b], (slot) => split.cut[links[slot]] + master.budget[links[slot]] > 0),
    );
    rough.forEach(({ rowDuals }, b) => {
      for (const { row, linking } of this.slacks[b])
        this.prices[Number(linking)] = Math.max(this.prices[Number(linking)], Math.abs(rowDuals[row]));
    });
  }

  /** With penalties of this multiple of the rough prices, or of the usual cost, which is 1. */
  program(multiple: number): Program {
    const { program } = this.split;
    const penaltyOf = ({ linking }: Slack): number => multiple * Math.max(1, this.prices[Number(linking)]);
    return { ...program, templates: program.templates.map((block, b) => withSlacks(block, this.slacks[b], penaltyOf)) };
  }
}
