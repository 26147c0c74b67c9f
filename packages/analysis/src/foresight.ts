import type { Model, Scenario } from '@centrecut/energy';
import { ProgramBuilder, type Block, type Program, type Term } from '@centrecut/program';

/** One course of the weather: a short-term scenario for each period. */
export interface Weather {
  name: string;
  probability: number;
  /** By period; undefined where nothing operates. */
  scenarios: (string | undefined)[];
}

const NEGLIGIBLE = 1e-12;

/** The periods' scenarios side by side, in their order: where all periods share them, each lasts the whole horizon. */
export function weathersOf(shortTerm: Scenario[][]): Weather[] {
  const queues = shortTerm.map((scenarios) => scenarios.map(({ name, probability }) => ({ name, left: probability })));
  const operating = queues.filter(({ length }) => length > 0);
  const weathers: Weather[] = [];
  while (operating.length > 0 && operating.every(({ length }) => length > 0)) {
    const probability = Math.min(...operating.map(([{ left }]) => left));
    const name = [...new Set(operating.map(([first]) => first.name))].join('/');
    weathers.push({ name, probability, scenarios: queues.map((queue) => queue.at(0)?.name) });
    for (const queue of operating) if ((queue[0].left -= probability) <= NEGLIGIBLE) queue.shift();
  }
  return weathers;
}

/** For each budget column, the block that it is for. One that only joins a scenario's seasons gets one of those. */
function budgetBlocks({ program: { master, blocks }, blocks: about, columns }: Model): Map<number, number> {
  const ofScenario = new Map(about.map(({ node, scenario }, block) => [`${node} ${scenario}`, block]));
  const blockOf = new Map<number, number>();
  columns.forEach(({ node, scenario }, j) => {
    const block = scenario === undefined ? undefined : ofScenario.get(`${node} ${scenario}`);
    if (block !== undefined) blockOf.set(j, block);
  });
  blocks.forEach(({ links }, block) => links.forEach((j) => master.budget[j] && blockOf.set(j, block)));
  return blockOf;
}

function termsOf({ master: { matrix } }: Program, row: number): Term[] {
  const first = matrix.starts[row];
  return Array.from(matrix.indices.subarray(first, matrix.starts[row + 1]), (j, k) => [j, matrix.values[first + k]]);
}

/** The master rows of limits that hold on average over a node's scenarios. They tie the weathers together. */
function averageRows({ program, blocks }: Model, blockOf: Map<number, number>): Set<number> {
  const scenariosIn = (row: number): Set<string> =>
    new Set(termsOf(program, row).flatMap(([j]) => blocks[blockOf.get(j) ?? -1]?.scenario ?? []));
  return new Set([...program.master.rowNames.keys()].filter((row) => scenariosIn(row).size > 1));
}

/**
 * The model's program with a plan of its own for each weather, and their mean as the objective. It is cut from the
 * program, not built from a narrower case, so that demand is scaled, and average limits are shared, just as they were.
 */
export function withForesight(model: Model, weathers: Weather[]): Program {
  const { program, blocks: about, resolved } = model;
  const { master } = program;
  const blockOf = budgetBlocks(model);
  const averages = averageRows(model, blockOf);
  const mass = weathers.reduce((sum, { probability }) => sum + probability, 0);
  const builder = new ProgramBuilder(program.name, program.objectiveScale);
  builder.addConstant(master.offset);
  const shared = new Map([...averages].map((row): [number, Term[]] => [row, []]));
  const blocks: Block[] = [];

  weathers.forEach(({ probability, scenarios }, copy) => {
    const share = probability / mass;
    const happens = about.map(({ node, scenario }) => scenario === scenarios[resolved.tree.nodes[node].period]);
    const named = (name: string): string => (weathers.length > 1 ? `${name}#${copy + 1}` : name);
    const columnOf = master.colNames.map((name, j) => {
      if (master.budget[j] && !happens[blockOf.get(j) ?? -1]) return -1;
      const bounds = { lower: master.colLower[j], upper: master.colUpper[j] };
      const kind = { integer: master.integer?.[j] === 1, budget: master.budget[j] === 1 };
      return builder.variable(named(name), { cost: share * master.cost[j], ...bounds, ...kind });
    });
    master.rowNames.forEach((name, row) => {
      const terms = termsOf(program, row);
      const own = terms.filter(([j]) => columnOf[j] >= 0);
      const weight = (j: number): number => share / (about[blockOf.get(j) ?? -1]?.probability ?? 1);
      shared.get(row)?.push(...own.map(([j, value]): Term => [columnOf[j], weight(j) * value]));
      if (shared.has(row) || own.length < terms.length) return;
      const renumbered = own.map(([j, value]): Term => [columnOf[j], value]);
      builder.constraint(named(name), renumbered, master.rowLower[row], master.rowUpper[row]);
    });
    program.blocks.forEach((block, b) => {
      if (!happens[b]) return;
      const weight = (share * block.weight) / about[b].probability;
      blocks.push({ ...block, name: named(block.name), weight, links: block.links.map((j) => columnOf[j]) });
    });
  });
  for (const [row, terms] of shared)
    builder.constraint(master.rowNames[row], terms, master.rowLower[row], master.rowUpper[row]);
  return { ...builder.finish(), templates: program.templates, blocks };
}
