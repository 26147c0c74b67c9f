import type { SparseRows } from '@centrecut/program';
import type { Part } from './part.ts';
import { Sums } from './sums.ts';
import { FAR_BOUND, NEGLIGIBLE_REDUCED_COST } from './tolerances.ts';

/** For each column: its reduced cost, and what the rows that it is in are worth at the plan. */
interface Columns {
  reducedCosts: Sums;
  rowWorth: Float64Array;
}

function columnsOf({ cost }: Part): Columns {
  return { reducedCosts: new Sums(cost.length), rowWorth: new Float64Array(cost.length) };
}

function rowTerms({ starts, indices, values }: SparseRows, row: number, x: Float64Array): number {
  let terms = 0;
  for (let k = starts[row]; k < starts[row + 1]; k++) terms += Math.abs(values[k] * x[indices[k]]);
  return terms;
}

/**
 * Weak duality. For any multipliers y, and the reduced costs d = c − Aᵀy, a plan's cost is c·x = y·(Ax) + d·x. Each
 * term on the right is at least its multiplier times the bound that it leans on: the lower bound where the multiplier
 * is positive, and the upper one where it is negative. So the sum of those products is a bound on every plan's cost.
 */
export class BoundCheck {
  readonly bound = new Sums(1);
  /** What the reduced costs that count as zero would be worth, if each column grew as large as its rows' terms. */
  neglected = 0;
  /** Complete only when every block has been added. */
  private readonly masterColumns: Columns;

  constructor(
    private readonly master: Part,
    private readonly fail: (problem: string) => void,
  ) {
    this.masterColumns = columnsOf(master);
  }

  /** `x` is the plan's value of each column of the part's matrix, where there is a plan. */
  addBlock(block: Part, y: Float64Array, x?: Float64Array): void {
    const columns = columnsOf(block);
    this.addRows(block, columns, y, x);
    this.addColumns(block, columns);
  }

  /** The master comes last. */
  addMaster(y: Float64Array, x?: Float64Array): void {
    this.addRows(this.master, this.masterColumns, y, x);
    this.addColumns(this.master, this.masterColumns);
  }

  private addRows(part: Part, own: Columns, y: Float64Array, x?: Float64Array): void {
    const { matrix, links, cost } = part;
    for (let i = 0; i < y.length; i++) {
      if (y[i] === 0) continue;
      const bound = y[i] > 0 ? part.rowLower[i] : part.rowUpper[i];
      if (!Number.isFinite(y[i]) || !Number.isFinite(bound)) {
        this.fail(`${part.rowName(i)} has the multiplier ${y[i]}, which leans on no bound.`);
        continue;
      }
      this.bound.add(0, y[i], bound);
      const worth = Math.abs(y[i] * (x ? rowTerms(matrix, i, x) : bound));
      for (let k = matrix.starts[i]; k < matrix.starts[i + 1]; k++) {
        const isOwn = matrix.indices[k] < cost.length;
        const j = isOwn ? matrix.indices[k] : links[matrix.indices[k] - cost.length];
        const { reducedCosts, rowWorth } = isOwn ? own : this.masterColumns;
        reducedCosts.add(j, -y[i], matrix.values[k]);
        if (matrix.values[k] !== 0) rowWorth[j] += worth;
      }
    }
  }

  private addColumns(part: Part, { reducedCosts, rowWorth }: Columns): void {
    for (let j = 0; j < part.cost.length; j++) {
      reducedCosts.add(j, part.cost[j], 1);
      const d = reducedCosts.value(j);
      if (d === 0) continue;
      const bound = d > 0 ? part.colLower[j] : part.colUpper[j];
      const share = Math.abs(d) / reducedCosts.terms[j];
      if (Math.abs(bound) >= FAR_BOUND && share <= NEGLIGIBLE_REDUCED_COST) this.neglected += share * rowWorth[j];
      else if (Number.isFinite(bound)) this.bound.add(0, d, bound);
      else this.fail(`${part.columnName(j)} has the reduced cost ${d}, which leans on no bound.`);
    }
  }
}
