import { BlockSolver } from '@centrecut/blocks';
import { setImmediate } from 'node:timers/promises';
import type { ResolvedCase } from '@centrecut/energy';
import { hasIntegers, type Program } from '@centrecut/program';
import { childrenOf, leavesOf } from '@centrecut/scenarios';
import { onExpectedPath } from './related-cases.ts';
import type { Answer, Runner } from './runner.ts';
import { effortOf, solveCase, type Commitment } from './solve-case.ts';
import type { Infeasibility } from './study.ts';

const MOST_NODES = 8;
/** Any feasible point answers the question. */
const ANY_GAP = 1e6;

export function infeasibility(nodes: string[], { diagnosis = '' }: Answer): Infeasibility {
  return { nodes: nodes.slice(0, MOST_NODES), reason: diagnosis };
}

export function describeInfeasibility(plan: string, { nodes, reason }: Infeasibility): string {
  return `${plan} is infeasible${nodes.length > 0 ? ` at ${nodes.join(', ')}` : ''}. ${reason}`.trim();
}

/** Tries the plan in each long-term scenario, and names the first nodes from which every future fails. */
export async function failingNodes(
  runner: Runner,
  resolved: ResolvedCase,
  commitment: Commitment,
  fullSolve: Answer,
): Promise<Infeasibility> {
  const { nodes } = resolved.tree;
  const leaves = leavesOf(resolved.tree);
  runner.expect(effortOf(onExpectedPath(resolved), { fixed: true }), leaves.length);
  const answers = await Promise.all(
    leaves.map((leaf) => {
      const label = `the plan in ${nodes[leaf].name}`;
      return solveCase(runner, {
        label,
        resolved: onExpectedPath(resolved, leaf),
        commitment,
        defaults: { gap: ANY_GAP },
      });
    }),
  );
  const failing = new Set(leaves.filter((_, k) => answers[k].status === 'infeasible'));
  const children = childrenOf(resolved.tree);
  for (let node = nodes.length - 1; node >= 0; node--) {
    if (children[node].length > 0 && children[node].every((child) => failing.has(child))) failing.add(node);
  }
  const first = nodes.filter(({ parent }, node) => failing.has(node) && !failing.has(parent)).map(({ name }) => name);
  return infeasibility(first, answers.find(({ status }) => status === 'infeasible') ?? fullSolve);
}

/** The first scenarios that have no recourse under a first-stage plan. */
export async function failingBlocks(runner: Runner, program: Program, fullSolve: Answer): Promise<Infeasibility> {
  const point = program.master.colLower.map((value) => (Number.isFinite(value) ? value : 0));
  const solver = new BlockSolver(program);
  const alone = (block: number): Promise<Answer> => {
    const task = { label: `the plan in ${program.blocks[block].name}`, effort: 1, defaults: { gap: ANY_GAP } };
    runner.expect(task.effort);
    return runner.run(task, (solve) => solve({ ...program, blocks: [program.blocks[block]] }));
  };
  const names: string[] = [];
  let basis: Uint8Array | undefined;
  const warm = async (block: number): Promise<{ status: string }> => {
    const answer = await solver.solve(block, { mode: 'cut', point }, basis);
    basis = answer.basis ?? basis;
    return answer;
  };
  try {
    for (let block = 0; block < program.blocks.length && names.length < MOST_NODES && !runner.halted; block++) {
      const integral = hasIntegers(program.templates[program.blocks[block].template]);
      const { status } = await (integral ? alone(block) : warm(block));
      if (status === 'infeasible') names.push(program.blocks[block].name);
      await setImmediate();
    }
  } finally {
    solver.dispose();
  }
  return infeasibility(names, names.length > 0 ? { ...fullSolve, diagnosis: 'No recourse exists there.' } : fullSolve);
}
