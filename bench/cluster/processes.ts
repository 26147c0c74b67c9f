import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ClusterProcesses } from '../../test/cluster/cluster-processes.ts';
import type { Running } from '../../test/support/centrecut.ts';
import { onPath } from '../../test/support/system-tools.ts';
import { Skipped, type Bench } from '../instances.ts';

/** Linux counts CPU time in hundredths of a second. */
const TICKS = 100;

/** Redis and a coordinator, which end with `work`. */
export async function withCoordinator(bench: Bench, work: (cluster: ClusterProcesses) => Promise<void>): Promise<void> {
  if (!existsSync('/proc/self/stat') || !onPath('redis-server')) throw new Skipped('it needs Linux and redis-server');
  const cluster = new ClusterProcesses(mkdtempSync(join(bench.folder, 'cluster-')));
  try {
    await cluster.startRedis();
    await cluster.startCoordinator();
    await work(cluster);
  } finally {
    await cluster.stop();
  }
}

/** So far, in all of a process's threads and in its main one. */
export function cpuSeconds({ child: { pid } }: Running): { all: number; main: number } {
  const [all, main] = [`/proc/${pid}/stat`, `/proc/${pid}/task/${pid}/stat`].map((file) => {
    const fields = readFileSync(file, 'utf8').split(') ')[1].split(' ');
    return (Number(fields[11]) + Number(fields[12])) / TICKS;
  });
  return { all, main };
}

export function peakMegabytes({ child }: Running): number {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))![1]) / 1024;
}
