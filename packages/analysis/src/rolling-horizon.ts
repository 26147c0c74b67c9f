import type { ResolvedCase } from '@centrecut/energy';
import { childrenOf, leavesOf, pathTo } from '@centrecut/scenarios';
import { expectation, UNKNOWN, type Cost } from './cost.ts';
import { infeasibility } from './infeasibility.ts';
import type { Breakdown } from './reason.ts';
import { onExpectedPath } from './related-cases.ts';
import type { Runner } from './runner.ts';
import { effortOf, solveCase, type CaseAnswer, type Decisions } from './solve-case.ts';
import type { Infeasibility } from './study.ts';

export interface RollingHorizon {
  cost: Cost;
  /** One for each leaf. */
  scenarios: { name: string; probability: number; cost: Cost; investment?: number; breakdown?: Breakdown }[];
  /** By node; absent where a node was not reached. */
  builds?: Decisions['builds'];
  infeasible?: Infeasibility;
}

/** Announces the solves that follow the first: one for each branch. */
export function expectRollingHorizon(runner: Runner, resolved: ResolvedCase): void {
  const count = childrenOf(resolved.tree)
    .filter(({ length }) => length > 1)
    .flat().length;
  runner.expect(effortOf(onExpectedPath(resolved)), count);
}

/**
 * Plans for the expected future, and keeps to that plan until the tree branches. Each branch then plans anew, for the
 * mean of its own futures. `first` is the solve on the expected path from the root; if it was explained,
 * so are the scenarios.
 */
export async function rollingHorizon(
  runner: Runner,
  resolved: ResolvedCase,
  first: CaseAnswer,
  label: string,
): Promise<RollingHorizon> {
  const { tree } = resolved;
  const children = childrenOf(tree);
  const lastBeforeBranching = (node: number): number =>
    children[node].length === 1 ? lastBeforeBranching(children[node][0]) : node;
  const answers = new Map<number, CaseAnswer>();

  async function goOn(node: number, answer: CaseAnswer): Promise<void> {
    answers.set(node, { ...answer, learnt: undefined });
    const { decisions } = answer;
    if (!decisions) return;
    const plans = children[lastBeforeBranching(node)].map(async (branch) => {
      const { name, period } = tree.nodes[branch];
      const task = {
        label: `${label} from ${name}`,
        resolved: onExpectedPath(resolved, branch),
        commitment: { decisions, before: period },
        after: answer,
        keepHints: children[lastBeforeBranching(branch)].length > 0,
        explained: first.breakdown && children[lastBeforeBranching(branch)].length === 0,
      };
      return goOn(branch, await solveCase(runner, task));
    });
    await Promise.all(plans);
  }
  await goOn(0, first);

  /** The solve that decides at a node, or the earlier one that found no plan. */
  const decidedBy = (node: number): { answer: CaseAnswer; reached: boolean } => {
    const start = pathTo(tree, node).findLast((earlier) => answers.has(earlier)) ?? 0;
    return {
      answer: answers.get(start) ?? first,
      reached: tree.nodes[lastBeforeBranching(start)].period >= tree.nodes[node].period,
    };
  };
  const scenarios = leavesOf(tree).map((leaf) => {
    const { branch, name, probability } = tree.nodes[leaf];
    const { answer, reached } = decidedBy(leaf);
    const cost = reached || answer.status === 'infeasible' ? answer.cost : UNKNOWN;
    return { name: branch || name, probability, cost, investment: answer.investment, breakdown: answer.breakdown };
  });
  const builds = tree.nodes.map(({ period }, node) => decidedBy(node).answer.decisions?.builds[period]);
  const failed = [...answers].filter(([, { status }]) => status === 'infeasible').sort(([a], [b]) => a - b);
  return {
    cost: expectation(scenarios),
    scenarios,
    builds: builds.every((own) => own !== undefined) ? builds : undefined,
    infeasible:
      failed.length > 0
        ? infeasibility(
            failed.map(([node]) => tree.nodes[node].name),
            failed[0][1],
          )
        : undefined,
  };
}
