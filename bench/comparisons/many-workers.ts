import { join } from 'node:path';
import { loadInput } from '@centrecut/api';
import { solveProgram, workingProgram } from '@centrecut/benders';
import { InlineEvaluator, type Evaluator } from '@centrecut/blocks';
import type { Iteration } from '@centrecut/program';
import { ClusterClient } from '@centrecut/protocol';
import { ROOT } from '../../test/support/centrecut.ts';
import { LightWorker, shortageAnswers, shortageProgram } from '../cluster/light-worker.ts';
import { cpuSeconds, peakMegabytes, withCoordinator } from '../cluster/processes.ts';
import type { Bench } from '../instances.ts';
import { checkAgreement, printTarget } from '../measure.ts';

const WORKERS = 200;
const BLOCKS = 4000;
const ANSWERS_PER_SECOND = 1000;
const CHANGE_MS = 3000;
/** These iterations warm the coordinator's code up. */
const UNCOUNTED = 3;

/** For each warm round of a real solve, each block's seconds. Their mean is stretched to give the rate of answers. */
async function recordedTimes(): Promise<number[][]> {
  const { program } = await loadInput(join(ROOT, 'examples/north-sea'));
  const inline = new InlineEvaluator(workingProgram(program));
  const all: number[][] = [];
  const evaluate: Evaluator['evaluate'] = async (request) => {
    const answers = await inline.evaluate(request);
    if (answers.length === program.blocks.length) all.push(answers.map(({ seconds }) => seconds));
    return answers;
  };
  await solveProgram(program, { maxIterations: 10, oracles: 'off' }, { evaluator: { evaluate } });
  const rounds = all.slice(2);
  const mean = rounds.flat().reduce((sum, seconds) => sum + seconds) / rounds.flat().length;
  // The machine's own pauses are no part of a block's time.
  return rounds.map((round) => round.map((seconds) => (Math.min(5, seconds / mean) * WORKERS) / ANSWERS_PER_SECOND));
}

export async function manyWorkers(bench: Bench): Promise<void> {
  let state = 1;
  const random = (): number => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const { program, optimum } = shortageProgram(BLOCKS, random);
  const rounds = await recordedTimes();
  const secondsOf = (block: number): number => rounds[Math.floor(random() * rounds.length)][block % rounds[0].length];
  const solves = { secondsOf, answer: shortageAnswers(workingProgram(program)) };

  await withCoordinator(bench, async ({ address, coordinator }) => {
    const all: LightWorker[] = [];
    const start = (): LightWorker => all[all.push(new LightWorker(address, `w${all.length}`, solves)) - 1];
    const live = Array.from({ length: WORKERS }, start);
    const churn = setInterval(() => {
      live.shift()!.leave();
      live.shift()!.freeze();
      live.push(start(), start());
    }, CHANGE_MS);
    const client = new ClusterClient({ coordinator: address });
    const marks: (Iteration & ReturnType<typeof cpuSeconds>)[] = [];
    const onIteration = (line: Iteration): void => {
      marks.push({ ...line, ...cpuSeconds(coordinator) });
      console.error(`    iteration ${line.iteration}, ${line.seconds.toFixed(0)} s`);
    };
    try {
      const id = await client.submit(program, { gap: 1e-9, maxIterations: bench.quick ? 5 : 15, oracles: 'off' });
      checkAgreement([await client.outcome(await client.watch(id, { onIteration }))], [optimum, optimum]);
    } finally {
      clearInterval(churn);
      client.close();
      for (const worker of all) worker.leave();
    }
    const since = (key: 'blockSolves' | 'seconds' | 'all' | 'main'): number =>
      marks.at(-1)![key] - marks[UNCOUNTED - 1][key];
    const cores = (key: 'all' | 'main'): number => (ANSWERS_PER_SECOND * since(key)) / since('blockSolves');
    const changes = (all.length - WORKERS) / 2;
    console.log(
      `  ${since('blockSolves')} answers in ${since('seconds').toFixed(0)} s. ${changes} workers left, ${changes} froze and ${2 * changes} joined. Peak ${peakMegabytes(coordinator).toFixed(0)} MB.`,
    );
    const figure = `${cores('all').toFixed(2)}, of which ${cores('main').toFixed(2)} is gRPC and the scheduler`;
    printTarget(`under 0.1 core for ${ANSWERS_PER_SECOND} answers a second`, figure, cores('all') < 0.1);
  });
}
