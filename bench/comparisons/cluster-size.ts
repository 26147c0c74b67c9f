import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Iteration } from '@centrecut/program';
import { parseAddress } from '@centrecut/protocol';
import { ROOT } from '../../test/support/centrecut.ts';
import { cpuSeconds, peakMegabytes, withCoordinator } from '../cluster/processes.ts';
import type { Bench } from '../instances.ts';

const WORKERS = 3;

const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MB`;

/** Passes connections on to the coordinator, and counts their bytes. */
async function countingRelay(address: string): Promise<{ address: string; bytes: { up: number; down: number } }> {
  const bytes = { up: 0, down: 0 };
  const server = createServer({ noDelay: true }, (worker) => {
    const coordinator = connect({ ...parseAddress(address), noDelay: true });
    worker.on('data', ({ length }) => (bytes.up += length)).on('error', () => coordinator.destroy());
    coordinator.on('data', ({ length }) => (bytes.down += length)).on('error', () => worker.destroy());
    worker.pipe(coordinator).pipe(worker);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { address: `127.0.0.1:${(server.address() as AddressInfo).port}`, bytes };
}

/** The bytes between the coordinator and its workers in each iteration, and everyone's memory. */
export function clusterSize(iterations: number, ...flags: string[]): (bench: Bench) => Promise<void> {
  return (bench) =>
    withCoordinator(bench, async (cluster) => {
      const { address, bytes } = await countingRelay(cluster.address);
      const workers = await Promise.all(
        Array.from({ length: WORKERS }, (_, k) => cluster.startWorker(`w${k}`, { CENTRECUT_COORDINATOR: address })),
      );
      const input = [join(ROOT, 'examples/europe'), '--variant', bench.quick ? 'small' : 'case4', ...flags];
      const submit = cluster.spawn(['submit', ...input, '--max-iterations', `${iterations}`, '--log-format', 'json']);
      let solved = 0;
      for (let iteration = 1; iteration <= iterations; iteration++) {
        const [line] = await submit.until(new RegExp(`.*"iteration":${iteration},.*\n`));
        const { blockSolves } = JSON.parse(line) as Iteration;
        const traffic = `${megabytes(bytes.down)} to the workers, ${megabytes(bytes.up)} from them`;
        console.log(`  Iteration ${iteration}: ${blockSolves - solved} blocks, ${traffic}`);
        [solved, bytes.up, bytes.down] = [blockSolves, 0, 0];
      }
      await submit.ended;
      const [, size] = await workers[0].until(/"bytes":(\d+)/);
      console.log(`  The whole program: ${megabytes(Number(size))}`);
      for (const [k, each] of [cluster.coordinator, ...workers].entries()) {
        const usage = `peak ${peakMegabytes(each).toFixed(0)} MB, ${cpuSeconds(each).all.toFixed(0)} CPU seconds`;
        console.log(`  ${k === 0 ? 'Coordinator' : `Worker ${k}, of one thread`}: ${usage}`);
      }
    });
}
