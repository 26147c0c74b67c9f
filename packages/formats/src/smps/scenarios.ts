import { quoted } from '@centrecut/tables';
import { isNumber, type Lines } from '../text/lines.ts';
import { type Listed, omitsCoreValues } from './inheritance.ts';
import type { Mode, Positions } from './positions.ts';
import { readProbability, rescaled } from './probabilities.ts';
import { type Stages, withPeriodJoined } from './time-file.ts';
import { isObjective, MAX_VALUES, type Changes, type ScenarioTree, type TreeNode } from './uncertainty.ts';

/** A node takes about as much memory as this many numbers. */
const NODE_SIZE = 20;
const ROOT = /^(['"]?)ROOT\1$/i;

/** The nodes of one path, from the root: those of `parent` before `branch`, and new ones from there. */
function branchOff(parent: TreeNode[], branch: number, stageCount: number): TreeNode[] {
  const path = parent.slice(0, branch);
  while (path.length < stageCount) {
    const node: TreeNode = { probability: 0, children: [] };
    path.at(-1)?.children.push(node);
    path.push(node);
  }
  return path;
}

/** Drops the nodes that no scenario reaches, and makes each probability conditional on its parent. */
function condition(root: TreeNode): void {
  const queue = [{ node: root, reached: root.probability }];
  for (const { node, reached } of queue) {
    node.children = node.children.filter((child) => child.probability > 0);
    for (const child of node.children) {
      queue.push({ node: child, reached: child.probability });
      child.probability /= reached;
    }
  }
}

/** The SCENARIOS sections: each scenario is a copy of its parent, but for what it lists. */
export class ScenariosReader {
  private readonly listed: Listed[] = [];
  private readonly indexOf = new Map<string, number>();

  constructor(
    private readonly lines: Lines,
    private readonly positions: Positions,
    private readonly stages: Stages,
  ) {}

  get count(): number {
    return this.listed.length;
  }

  read(mode: Mode): void {
    const { lines, positions } = this;
    if (lines.keyword === 'SC' && !positions.isColumnEntry(lines.fields)) return this.openScenario();
    const scenario = this.listed.at(-1) ?? lines.expected('SC name parent probability period');
    positions.read(lines.fields, mode, scenario.changes);
  }

  finish(): ScenarioTree {
    const { lines, listed } = this;
    if (listed.length === 0)
      listed.push({ name: '', line: lines.line, parent: -1, probability: 1, changes: new Map() });
    const positions = [...new Set(listed.flatMap(({ changes }) => [...changes.keys()]))];
    const stageCount = this.stages.names.length;
    if ((positions.length + NODE_SIZE * stageCount) * listed.length > MAX_VALUES) {
      lines.fail(`These scenarios are over the limit of ${MAX_VALUES} numbers between them: list fewer.`);
    }
    const slotOf = new Map(positions.map((position, slot) => [position, slot]));
    const written = listed.map(({ probability }) => probability);
    const probabilities = rescaled(lines, written, 'the scenarios', listed[0].line);
    const core = {
      path: branchOff([], 0, stageCount),
      values: Float64Array.from(positions, (position) => this.positions.all[position].coreValue),
    };
    const fromCore = omitsCoreValues(listed, this.positions, this.stages.names, lines);
    const made: (typeof core)[] = [];
    listed.forEach((scenario, index) => {
      const parent = made[scenario.parent] ?? core;
      const values = parent.values.slice();
      const own = fromCore ? Math.max(1, this.stages.names.indexOf(scenario.period ?? '')) : Infinity;
      positions.forEach((position, slot) => {
        if (this.positions.all[position].stage >= own) values[slot] = core.values[slot];
      });
      for (const [position, value] of scenario.changes) values[slotOf.get(position)!] = value;
      const differing = positions.filter((_, slot) => values[slot] !== parent.values[slot]);
      const path = branchOff(parent.path, this.branchStage(scenario, differing), stageCount);
      for (const node of path) node.probability += probabilities[index];
      path[stageCount - 1].scenario = { name: scenario.name, values };
      made.push({ path, values });
    });
    this.checkOneFirstStage(positions, made);
    condition(core.path[0]);
    return { root: core.path[0], positions, leaves: probabilities.filter((probability) => probability > 0).length };
  }

  private openScenario(): void {
    const { lines } = this;
    const fields = withPeriodJoined(lines.fields, 4, this.stages);
    // SCIP lets the line end with a lower bound on the scenario's cost, which is only a hint to the solver.
    const length = fields.length === 6 && isNumber(fields[5]) ? 5 : fields.length;
    if (length < 4 || length > 5) lines.expected('SC name parent probability period');
    const [, name, parentName, probability, period] = fields;
    if (this.indexOf.has(name)) lines.fail(`There are two scenarios named ${quoted(name)}: rename one.`);
    const parent = this.indexOf.get(parentName) ?? (ROOT.test(parentName) ? -1 : undefined);
    if (parent === undefined)
      return lines.fail(`The parent ${quoted(parentName)} is neither ROOT nor a scenario above.`);
    this.indexOf.set(name, this.listed.length);
    const changes: Changes = new Map();
    this.listed.push({
      name,
      line: lines.line,
      parent,
      probability: readProbability(lines, probability),
      period,
      changes,
    });
  }

  /** The first stage at which a scenario has its own decisions. */
  private branchStage({ name, line, period }: Listed, differing: number[]): number {
    const { names } = this.stages;
    const named = names.indexOf(period ?? '');
    let branch = named < 0 ? names.length - 1 : Math.max(1, named);
    for (const index of differing) {
      const position = this.positions.all[index];
      if (position.stage === 0 || position.stage >= branch) continue;
      if (named < 0) branch = position.stage;
      else if (!isObjective(position)) {
        this.lines.fail(
          `Scenario ${quoted(name)} branches in period ${quoted(names[named])}, but changes ` +
            `${this.positions.describe(index)} in the earlier period ${quoted(names[position.stage])}.`,
          line,
        );
      }
    }
    return branch;
  }

  private checkOneFirstStage(positions: number[], made: { values: Float64Array }[]): void {
    positions.forEach((index, slot) => {
      const position = this.positions.all[index];
      if (position.stage > 0 || isObjective(position)) return;
      const other = made.findIndex(({ values }) => values[slot] !== made[0].values[slot]);
      if (other < 0) return;
      const what = this.positions.describe(index);
      const { line } = this.listed[other];
      this.lines.fail(
        `The scenarios differ in ${what}, but it belongs to the first period. Check the time file.`,
        line,
      );
    });
  }
}
