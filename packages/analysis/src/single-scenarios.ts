import type { SingleScenario } from '@centrecut/formats';
import {
  hasIntegers,
  ProgramBuilder,
  programSize,
  RowWriter,
  TemplateStore,
  undecomposed,
  type Block,
  type Program,
} from '@centrecut/program';
import { UNKNOWN, type Cost } from './cost.ts';
import type { Runner } from './runner.ts';
import type { SmpsSubject } from './subject.ts';

export interface Foreseen {
  name: string;
  probability: number;
  cost: Cost;
  investment?: number;
}

/** A batch is what an interruption can lose, and what one job holds. */
const BATCH = { scenarios: 2000, entries: 2e6 };

/** Scenarios as the blocks of a program with nothing to decide: one round solves them all, warm and on every thread. */
function sideBySide(scenarios: SingleScenario[]): Program {
  const store = new TemplateStore();
  const links = new Int32Array(0);
  const blocks = scenarios.map(({ name, program }): Block => {
    const { colStarts: _columns, rowStarts: _rows, ...extensive } = undecomposed(program);
    const coupling = { ...new RowWriter().finish(0), starts: new Int32Array(extensive.rowLower.length + 1) };
    const outputs = new RowWriter().finish(extensive.cost.length);
    return {
      name,
      weight: 1 / scenarios.length,
      links,
      ...store.add({ ...extensive, coupling, outputs, outputNames: [] }),
    };
  });
  const [{ program: first }] = scenarios;
  return { ...new ProgramBuilder(first.name, first.objectiveScale).finish(), templates: store.templates, blocks };
}

function take<T>(items: Iterator<T, unknown>, count: number): T[] {
  const taken: T[] = [];
  while (taken.length < count) {
    const next = items.next();
    if (next.done) break;
    taken.push(next.value);
  }
  return taken;
}

function scenarioCount({ stochastic, program, sample }: SmpsSubject): number {
  if (stochastic.stageCount === 2) return program.blocks.length;
  if (!sample) return stochastic.scenarios;
  let count = 0;
  for (const _ of stochastic.singleScenarios(sample)) count++;
  return count;
}

/** Each scenario's own optimum; none unless all were reached. */
export async function solveSingleScenarios(runner: Runner, subject: SmpsSubject): Promise<Foreseen[]> {
  const { stochastic, sample } = subject;
  const typical = stochastic.expectedValueProgram();
  const integral = [typical.master, ...typical.templates].some(hasIntegers);
  const size = integral
    ? 1
    : Math.max(1, Math.min(BATCH.scenarios, Math.floor(BATCH.entries / programSize(typical).entries)));
  const count = scenarioCount(subject);
  const scenarios = stochastic.singleScenarios(sample);
  const batches = Array.from({ length: Math.ceil(count / size) }, async (_, k) => {
    const [from, to] = [k * size + 1, Math.min(count, (k + 1) * size)];
    const task = {
      label: from === to ? `scenario ${from} alone` : `scenarios ${from} to ${to}, each alone`,
      effort: to - from + 1,
    };
    runner.expect(task.effort);
    const { foreseen = [] } = await runner.run(
      { ...task, defaults: { method: size > 1 ? 'benders' : 'monolithic' } },
      async (solve) => {
        const batch = take(scenarios, size);
        const answer = await solve(size > 1 ? sideBySide(batch) : batch[0].program);
        const costOf = ({ master, objectiveScale }: Program, block: number): Cost => {
          if (size === 1 || !answer.blockValues)
            return answer.status === 'cancelled' && size > 1 ? UNKNOWN : answer.cost;
          const value = Math.abs(objectiveScale) * (master.offset + answer.blockValues[block]);
          return { lower: value, upper: value };
        };
        return {
          ...answer,
          foreseen: batch.map(({ program, ...about }, block) => ({ ...about, cost: costOf(program, block) })),
        };
      },
    );
    return foreseen;
  });
  const foreseen = (await Promise.all(batches)).flat();
  return foreseen.length === count ? foreseen : [];
}
