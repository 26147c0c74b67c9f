import { LinearBuilder } from './builder.ts';
import { InputError } from './errors.ts';
import { blockData, blockVector, type Block, type Master, type Program, type Template } from './program.ts';
import type { SparseRows } from './sparse.ts';
import { TemplateStore } from './template-store.ts';
import { appendColumns, appendRows } from './undecomposed.ts';

/** A cost counts as (1 − weight) × its mean + weight × the mean of its dearest 1 − `cvar` share of outcomes. */
export interface Risk {
  cvar: number;
  weight: number;
}

/** Scenarios of which exactly one happens. A scenario's cost is the sum of its blocks'. */
export interface RiskGroup {
  name: string;
  scenarios: { name: string; probability: number; blocks: number[] }[];
}

/** A block's share of its group's threshold is `factor` times this master column. */
interface Share {
  column: number;
  factor: number;
}

/** The columns that cost something in some block of a template, and the typical size of those costs. */
interface CostRow {
  columns: Int32Array;
  unit: number;
}

export function checkRisk(risk: Risk): Risk {
  const { cvar, weight } = risk;
  if (!(cvar >= 0 && cvar < 1))
    throw new InputError(`The CVaR level must be from 0 to below 1, such as 0.95, not ${cvar}.`);
  if (!(weight >= 0 && weight <= 1)) throw new InputError(`The weight of CVaR must be from 0 to 1, not ${weight}.`);
  return risk;
}

/** The least that a block can cost, from its columns' own bounds. */
export function costFloor(program: Program, block: number): number {
  const [cost, colLower] = [blockVector(program, block, 'cost'), blockVector(program, block, 'colLower')];
  const colUpper = blockVector(program, block, 'colUpper');
  let floor = 0;
  for (let j = 0; j < cost.length; j++) if (cost[j] !== 0) floor += cost[j] * (cost[j] > 0 ? colLower[j] : colUpper[j]);
  return floor;
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function eachBlockAScenario({ blocks }: Program): RiskGroup {
  const total = sum(blocks.map(({ weight }) => weight));
  const scenarios = blocks.map(({ name, weight }, block) => ({ name, probability: weight / total, blocks: [block] }));
  return { name: 'recourse', scenarios };
}

/** The master with a threshold for each group, shared out between the blocks of each scenario. */
class Thresholds {
  readonly shares = new Map<number, Share>();
  private readonly builder = new LinearBuilder();
  private readonly colNames: string[];
  private readonly rowNames: string[];

  constructor(private readonly program: Program) {
    const { master } = program;
    appendRows(this.builder, master, appendColumns(this.builder, master, 1));
    this.colNames = [...master.colNames];
    this.rowNames = [...master.rowNames];
  }

  /** The threshold is a mean over the group's blocks, so that it is of the size of one block's cost. */
  add(group: RiskGroup, weight: number): void {
    const { program, builder } = this;
    const total = sum(group.scenarios.flatMap(({ blocks }) => blocks.map((block) => program.blocks[block].weight)));
    const scenarios = group.scenarios.map(({ name, probability, blocks }) => {
      const parts = blocks.map((block) => ({
        block,
        part: program.blocks[block].weight / (probability * total),
        floor: costFloor(program, block),
      }));
      return { name, parts, floor: sum(parts.map(({ part, floor }) => part * floor)) };
    });
    // The best threshold is some scenario's cost, so it is at least the lowest floor.
    const lowest = scenarios.reduce((least, { floor }) => Math.min(least, floor), Infinity);
    const threshold = this.column(`cvar-threshold[${group.name}]`, weight * total, lowest);
    for (const { name, parts, floor } of scenarios) {
      if (parts.length === 1) {
        this.shares.set(parts[0].block, { column: threshold, factor: 1 / parts[0].part });
        continue;
      }
      const drop = lowest === -Infinity ? Infinity : (floor - lowest) / sum(parts.map(({ part }) => part));
      for (const { block, part, floor: own } of parts) {
        const column = this.column(`cvar-share[${program.blocks[block].name}]`, 0, own - drop);
        this.shares.set(block, { column, factor: 1 });
        builder.term(column, part);
      }
      builder.term(threshold, -1).endRow(-Infinity, 0);
      this.rowNames.push(`cvar-shares[${group.name},${name}]`);
    }
  }

  finish(): Master {
    const { program, builder, colNames, rowNames } = this;
    const budget = new Uint8Array(colNames.length).fill(1);
    budget.set(program.master.budget);
    return { ...builder.finish(), offset: program.master.offset, colNames, rowNames, budget };
  }

  private column(name: string, cost: number, lower: number): number {
    this.colNames.push(name);
    return this.builder.column(cost, lower);
  }
}

function costRows({ templates, blocks }: Program): CostRow[] {
  const largest = templates.map(({ cost }) => cost.map(Math.abs));
  for (const { template, patches } of blocks) {
    patches.cost?.values.forEach((cost, k) => {
      const j = patches.cost?.at?.[k] ?? k;
      largest[template][j] = Math.max(largest[template][j], Math.abs(cost));
    });
  }
  return largest.map((sizes) => {
    const columns = Int32Array.from(sizes.keys()).filter((j) => sizes[j] > 0);
    const exponent = columns.reduce((mean, j) => mean + Math.log2(sizes[j]) / columns.length, 0);
    return { columns, unit: 2 ** Math.round(exponent) };
  });
}

function extended<T extends Float64Array | Int32Array | Uint8Array>(array: T, ...more: ArrayLike<number>[]): T {
  const longer = new (array.constructor as new (length: number) => T)(sum([array, ...more].map((a) => a.length)));
  let at = 0;
  for (const part of [array, ...more]) {
    longer.set(part, at);
    at += part.length;
  }
  return longer;
}

/** One more column, and one more row: these entries, and `last` in the new column. */
function bordered(
  matrix: SparseRows,
  columns: ArrayLike<number>,
  entries: ArrayLike<number>,
  last: number,
): SparseRows {
  const values = extended(matrix.values, entries, [last]);
  const indices = extended(matrix.indices, columns, [matrix.numCols]);
  return { numCols: matrix.numCols + 1, starts: extended(matrix.starts, [values.length]), indices, values };
}

/** Adds the column excess ≥ cost − share. It is counted in the row's `unit`, as solvers drop tiny entries. */
function withExcess(data: Template, { columns, unit }: CostRow, { factor }: Share, { cvar, weight }: Risk): Template {
  const meanPart = data.cost.map((cost) => (1 - weight) * cost);
  const costs = Float64Array.from(columns, (j) => data.cost[j] / unit);
  return {
    cost: extended(meanPart, [(unit * weight) / (1 - cvar)]),
    colLower: extended(data.colLower, [0]),
    colUpper: extended(data.colUpper, [Infinity]),
    rowLower: extended(data.rowLower, [-Infinity]),
    rowUpper: extended(data.rowUpper, [0]),
    matrix: bordered(data.matrix, columns, costs, -1),
    coupling: bordered(data.coupling, [], [], -factor / unit),
    outputs: { ...data.outputs, numCols: data.outputs.numCols + 1 },
    outputNames: data.outputNames,
    ...(data.integer && { integer: extended(data.integer, [0]) }),
    ...(data.colNames && { colNames: [...data.colNames, 'cvar-excess'] }),
    ...(data.rowNames && { rowNames: [...data.rowNames, 'cvar-tail'] }),
  };
}

/**
 * The risk-averse program, by Rockafellar and Uryasev's threshold. The threshold is shared out between a scenario's
 * blocks as budgets: the least Σ max(0, cost − share) is max(0, Σ cost − threshold), so the blocks stay apart, and
 * feasible wherever they were. Columns and rows are only appended. By default each block is a scenario of one group.
 */
export function withCvar(program: Program, risk: Risk, groups = [eachBlockAScenario(program)]): Program {
  const { cvar, weight } = checkRisk(risk);
  const risky = groups.filter(({ scenarios }) => scenarios.length > 1);
  if (cvar === 0 || weight === 0 || risky.length === 0) return program;

  const thresholds = new Thresholds(program);
  for (const group of risky) thresholds.add(group, weight);
  const rows = costRows(program);
  const store = new TemplateStore();
  const blocks = program.blocks.map((block, index): Block => {
    const [data, share] = [blockData(program, index), thresholds.shares.get(index)];
    if (!share) return { ...block, ...store.add(data) };
    const links = store.intern(extended(block.links, [share.column]));
    return { ...block, links, ...store.add(withExcess(data, rows[block.template], share, risk)) };
  });
  const { name, objectiveScale } = program;
  return { name, objectiveScale, master: thresholds.finish(), templates: store.templates, blocks };
}
