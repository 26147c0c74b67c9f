import { loadInput } from '@centrecut/api';
import { solveProgram } from '@centrecut/benders';
import { Replay, ThreadPool, type Evaluator } from '@centrecut/blocks';
import type { Program, Result } from '@centrecut/program';
import { empireRun, type Bench } from '../instances.ts';
import { checkAgreement, printRun, printTarget } from '../measure.ts';

/** One request: the seconds that each block took, and those for which the master's thread worked meanwhile. */
interface Round {
  blocks: Map<number, number>;
  beside: number;
}

const CORES = 48;

async function record(program: Program): Promise<{ result: Result; rounds: Round[] }> {
  const pool = new ThreadPool();
  const threads = pool.open(program);
  const rounds: Round[] = [];
  const evaluator: Evaluator = {
    async evaluate(request, signal) {
      const before = performance.eventLoopUtilization();
      const round: Round = { blocks: new Map(), beside: 0 };
      rounds.push(round);
      try {
        const answers = await threads.evaluate(request, signal);
        round.blocks = new Map(answers.map(({ block, seconds }) => [block, seconds]));
        return answers;
      } finally {
        round.beside = performance.eventLoopUtilization(before).active / 1000;
      }
    },
  };
  const onIteration = ({ iteration, gap, seconds }: { iteration: number; gap: number | null; seconds: number }): void =>
    console.error(`    iteration ${iteration}, ${seconds.toFixed(0)} s, gap ${gap?.toPrecision(2)}`);
  const { result } = await solveProgram(program, { gap: 0.01 }, { evaluator, onIteration }).finally(() => pool.close());
  return { result, rounds };
}

/**
 * Each round's seconds under the real scheduler, on a simulated clock. A block takes as long on any core, since it
 * brings its basis.
 */
function replay(program: Program, rounds: readonly Round[]): number[] {
  let current: Round['blocks'] = new Map();
  const simulation = new Replay(CORES, ({ block }) => current.get(block) ?? 0);
  const sizes = Float64Array.from(program.blocks, ({ template }) => program.templates[template].matrix.values.length);
  simulation.scheduler.openJob(0, { sizes });
  return rounds.map(({ blocks }) => {
    current = blocks;

    return simulation.solve(0, Int32Array.from(blocks.keys()));
  });
}

const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);

/** Solves in this process, to record every block's time, and then replays those times on 48 cores. */
export async function paperScale(bench: Bench): Promise<void> {
  const { name, dataset, config, samplingKey, known } = empireRun(bench.europe('paper').name);
  const started = performance.now();
  const { program } = await loadInput(dataset, { config, samplingKey });
  const { result, rounds } = await record(program);
  const [seconds, megabytes] = [(performance.now() - started) / 1000, process.resourceUsage().maxRSS / 1024];
  printRun({ label: `${name} --gap 1%`, seconds, megabytes, result });
  checkAgreement([{ result }], ...known);
  const met = result.status === 'optimal' && megabytes < 8000 && seconds < 3600;
  printTarget(
    'a 1% gap in under 8 GB and an hour',
    `${(seconds / 60).toFixed(0)} min, ${megabytes.toFixed(0)} MB`,
    met,
  );

  const serial = result.seconds.total - result.seconds.blocks;
  const work = serial + sum(rounds.map(({ blocks, beside }) => beside + sum(blocks.values())));
  const replayed = replay(program, rounds);
  // Work that two cores hide behind the blocks can outlast them on many.
  const outlasting = sum(rounds.map(({ beside }, k) => Math.max(0, beside - replayed[k])));
  const longest = sum(rounds.map(({ blocks }) => Math.max(0, ...blocks.values())));
  const simulated = serial + sum(replayed) + outlasting;
  const efficiency = work / simulated / CORES;
  console.log(
    `  ${work.toFixed(0)} s of work. Simulated: blocks ${sum(replayed).toFixed(1)} s (each round's longest alone: ${longest.toFixed(1)} s), between rounds ${serial.toFixed(1)} s, outlasting them ${outlasting.toFixed(1)} s.`,
  );
  const figure = `${(100 * efficiency).toFixed(0)}%, ${simulated.toFixed(0)} s`;
  printTarget(`50% efficiency on ${CORES} simulated cores`, figure, efficiency >= 0.5);
}
