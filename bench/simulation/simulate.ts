import { Replay } from '@centrecut/blocks';
import { pack, type Program } from '@centrecut/program';
import type { RecordedRound } from './record-rounds.ts';

/** Six workers of eight threads, behind one link of 1 Gbit/s at the coordinator. */
export const CLUSTER = { cores: 48, workers: 6, bytesPerSecond: 125e6, latency: 5e-4 };
/** For a thread to start and compile its solver, and to meet a template for the first time. */
const COLD = { thread: 1, template: 0.05 };

/** In seconds. `work` is what one core would take, and the rest add up to the cluster's time. */
export interface Simulated {
  work: number;
  /** Reading, the master, the centre and writing, while no block is solved. */
  serial: number;
  /** The program, the points and the answers, none of them overlapped with solving. */
  network: number;
  /** Under the real scheduler, with cold starts and moved bases. */
  blocks: number;
  /** The bound's proofs, where they outlast the blocks that they run beside. */
  outlasting: number;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const transfer = (bytes: number): number => CLUSTER.latency + bytes / CLUSTER.bytesPerSecond;

/** Replays a recorded solve on a simulated cluster. A block takes as long on any core, since it brings its basis. */
export function simulate(program: Program, rounds: readonly RecordedRound[]): Simulated {
  const { blocks, templates } = program;
  const met = new Set<string>();
  const isNew = (key: string): boolean => !met.has(key) && Boolean(met.add(key));
  let current = new Map<number, { seconds: number; borrows: boolean }>();
  const replay = new Replay(CLUSTER.cores, ({ block, thread, moved }) => {
    const { template } = blocks[block];
    const { seconds, borrows } = current.get(block)!;
    const basisBytes = templates[template].cost.length + templates[template].rowLower.length;
    // A basis goes from one worker to the coordinator, and on to another.
    const fetching = moved || borrows ? 2 * transfer(basisBytes) : 0;
    const cold = (isNew(`${thread}`) ? COLD.thread : 0) + (isNew(`${thread} ${template}`) ? COLD.template : 0);
    return seconds + fetching + cold + CLUSTER.latency;
  });
  const sizes = Float64Array.from(blocks, ({ template }) => templates[template].matrix.values.length);
  replay.scheduler.openJob(0, { sizes });
  const programBytes = pack(program).length;
  const total = {
    work: 0,
    serial: 0,
    network: transfer((1 + CLUSTER.workers) * programBytes),
    blocks: 0,
    outlasting: 0,
  };
  for (const round of rounds) {
    const borrows = (k: number): boolean => round.sources[k] >= 0 && round.sources[k] !== round.blocks[k];
    current = new Map(round.blocks.map((block, k) => [block, { seconds: round.seconds[k], borrows: borrows(k) }]));
    const solving = current.size > 0 ? replay.solve(0, Int32Array.from(round.blocks)) : 0;
    total.work += round.before + round.beside + sum(round.seconds);
    total.serial += round.before;
    total.network += transfer(CLUSTER.workers * round.pointBytes) + transfer(sum(round.answerBytes));
    total.blocks += solving;
    total.outlasting += Math.max(0, round.beside - solving);
  }
  return total;
}
