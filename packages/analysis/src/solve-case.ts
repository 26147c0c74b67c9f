import {
  amountAt,
  buildModel,
  DECISION_KINDS,
  type ColumnInfo,
  type Model,
  type ResolvedCase,
} from '@centrecut/energy';
import type { Program } from '@centrecut/program';
import { figureOf, finite, INFEASIBLE, sumOf, type Cost } from './cost.ts';
import { leeway, withFixed, type Fixing } from './fix-plan.ts';
import { breakdownOf } from './reason.ts';
import { branches } from './related-cases.ts';
import type { Answer, Runner, Task } from './runner.ts';
import type { CostSplit, TechnologyGroup } from './study.ts';

/** Builds, retrofits and abandonments, in terms that any program of the same case understands. */
export interface Decisions {
  /** By node: each decision that is not zero, under its kind and asset. */
  byNode: Map<string, number>[];
  /** Its nodes are periods, and so it applies to every branch of a tree. */
  onePath: boolean;
  /** By node: what those decisions amount to. */
  builds: (TechnologyGroup & { amount: number })[][];
}

export interface CaseAnswer extends Answer {
  decisions?: Decisions;
  /** The part of the cost that the plan itself fixes. */
  investment?: number;
}

/** A plan to keep to: all of it, or what it decides before a period. */
export interface Commitment {
  decisions: Decisions;
  before?: number;
}

/** With a plan fixed only budgets are left to find, which takes this share of a full solve's iterations. */
const FIXED_EFFORT = 0.25;

/** The hours that a case operates, over all nodes and scenarios. */
export function effortOf({ tree, shortTerm }: ResolvedCase, { fixed = false } = {}): number {
  const hours = shortTerm.map((all) => sumOf(all, ({ seasons }) => sumOf(seasons, (season) => season.hours)));
  return (fixed ? FIXED_EFFORT : 1) * sumOf(tree.nodes, ({ period }) => hours[period]);
}

function decisionKey({ kind, asset }: ColumnInfo): string | undefined {
  return DECISION_KINDS.some((decision) => decision === kind) ? `${kind}[${asset?.id}]` : undefined;
}

function decisionsOf({ resolved: { tree }, columns, books }: Model, plan: Float64Array): Decisions {
  const byNode = tree.nodes.map(() => new Map<string, number>());
  columns.forEach((column, j) => {
    const key = decisionKey(column);
    if (key !== undefined && plan[j] !== 0) byNode[column.node].set(key, plan[j]);
  });
  const builds = tree.nodes.map((): Decisions['builds'][number] => []);
  for (const { kind, asset, node, amount } of books.decisions) {
    const what = kind === 'build' ? { kind: asset.kind, unit: asset.unit } : { kind, unit: 'count' };
    builds[node.index].push({ group: asset.group, carrier: asset.carrier, ...what, amount: amountAt(amount, plan) });
  }
  return { byNode, onePath: !branches(tree), builds };
}

export function investmentOf({ master, objectiveScale }: Program, plan: Float64Array): number {
  return (
    objectiveScale * (master.offset + sumOf(plan.keys(), (j) => (master.budget[j] ? 0 : master.cost[j] * plan[j])))
  );
}

export function costSplit({ cost, investment }: { cost: Cost; investment?: number }): CostSplit {
  return {
    objective: figureOf(cost),
    investment: finite(investment),
    operation: finite(cost.upper - (investment ?? NaN)),
  };
}

/** The columns that a commitment fixes; or, in a sentence, the first decision that this model does not allow. */
export function fixingFor({ resolved: { tree }, columns, program }: Model, commitment: Commitment): Fixing | string {
  const { decisions, before = Infinity } = commitment;
  const left = tree.nodes.map(({ period }, node) =>
    period < before ? new Map(decisions.byNode[decisions.onePath ? period : node]) : undefined,
  );
  const tooMuch = (key: string, node: number, value: number, most: number): string =>
    `It decides ${key} = ${Number(value.toPrecision(7))} in ${tree.years[tree.nodes[node].period]}, ` +
    `and the limits there or in the years that it serves allow ${Number(most.toPrecision(7))}.`;
  const fixing = new Map<number, number>();
  for (const [j, column] of columns.entries()) {
    const [key, wanted] = [decisionKey(column), left[column.node]];
    if (key === undefined || !wanted) continue;
    const [value, most] = [wanted.get(key) ?? 0, program.master.colUpper[j]];
    if (value > most + leeway(value)) return tooMuch(key, column.node, value, most);
    fixing.set(j, Math.min(value, most));
    wanted.delete(key);
  }
  // What cannot be built has no column. A project's fixed cost then falls away with the build.
  for (const [node, wanted] of left.entries()) {
    const lacking = [...(wanted ?? [])].find(([key, value]) => value > leeway(0) && !key.startsWith('project'));
    if (lacking) return tooMuch(lacking[0], node, lacking[1], 0);
  }
  return fixing;
}

export interface CaseTask extends Omit<Task, 'effort'> {
  resolved: ResolvedCase;
  /** The case's model, where it is built already. */
  model?: () => Model;
  commitment?: Commitment;
  /** Keep what its cost is made of. */
  explained?: boolean;
}

/** Solves a case, keeping to a commitment if there is one. */
export function solveCase(
  runner: Runner,
  { resolved, model: given, commitment, explained, ...task }: CaseTask,
): Promise<CaseAnswer> {
  const effort = effortOf(resolved, { fixed: commitment !== undefined && commitment.before === undefined });
  return runner.run({ ...task, effort }, async (solve): Promise<CaseAnswer> => {
    const model = given?.() ?? buildModel(resolved);
    const fixing = commitment ? fixingFor(model, commitment) : new Map<number, number>();
    if (typeof fixing === 'string') return { status: 'infeasible', cost: INFEASIBLE, diagnosis: fixing };
    const answer = await solve(await withFixed(model.program, fixing), (outcome) =>
      explained ? breakdownOf(model, outcome) : undefined,
    );
    const { plan } = answer;
    return plan
      ? { ...answer, decisions: decisionsOf(model, plan), investment: investmentOf(model.program, plan) }
      : answer;
  });
}

/** Builds a case's model when it is first needed, and once only. */
export function sharedModel(resolved: ResolvedCase): () => Model {
  let model: Model | undefined;
  return () => (model ??= buildModel(resolved));
}
