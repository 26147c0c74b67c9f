import { Replay } from '@centrecut/blocks';
import type { Bench } from '../instances.ts';
import { printTarget } from '../measure.ts';

const BLOCKS_PER_THREAD = 10;
const ROUNDS = 4;

/** CPU milliseconds for each reply, the replay's own included. Blocks take 0.05 to 1 s, and vary by half each time. */
function costOfReply(threads: number): number {
  let state = 1;
  const random = (): number => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const sizes = Float64Array.from({ length: threads * BLOCKS_PER_THREAD }, () => 50 * 20 ** random());
  const replay = new Replay(threads, ({ block }) => (sizes[block] / 1000) * (0.5 + random()));
  replay.scheduler.openJob(0, { sizes });
  const before = process.cpuUsage();
  for (let round = 0; round < ROUNDS; round++) replay.solve(0, Int32Array.from(sizes.keys()));
  const { user, system } = process.cpuUsage(before);
  const milliseconds = (user + system) / 1000 / replay.batches;
  console.log(
    `  ${threads} threads, ${sizes.length} blocks: ${replay.batches} replies, ${milliseconds.toFixed(3)} ms each`,
  );
  return milliseconds;
}

export function scheduler({ quick }: Bench): Promise<void> {
  const sizes = quick ? [800] : [800, 3200, 10_000];
  const last = sizes.map(costOfReply).at(-1)!;
  printTarget(`under 0.2 ms for a reply at ${sizes.at(-1)} threads`, `${last.toFixed(3)} ms`, last < 0.2);
  return Promise.resolve();
}
