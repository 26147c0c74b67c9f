// npx tsx bench/soak.ts [JOBS] [SEED]: many small jobs on a cluster whose processes are killed at random. Linux only.
// Anything may be killed during the first third. After that the coordinator and one worker live on, and their memory
// is watched. It fails if a job is lost or wrong, or if that memory grows.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { solveProgram } from '@centrecut/benders';
import { messageOf } from '@centrecut/program';
import { ClusterClient } from '@centrecut/protocol';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { setTimeout as sleep } from 'node:timers/promises';
import { ClusterProcesses, kill } from '../test/cluster/cluster-processes.ts';
import type { Running } from '../test/support/centrecut.ts';
import { dispatchProgram } from '../test/support/dispatch-program.ts';

const [JOBS = 200, SEED = 1] = process.argv.slice(2).map(Number);
const AT_ONCE = 8;
const JOBS_PER_KILL = 4;
const ALLOWED_GROWTH = 1.15;

const generator = xoroshiro128plus(SEED);
generator.jump();
const between = (least: number, most: number): number => uniformInt(generator, least, most);

const cluster = new ClusterProcesses(mkdtempSync(join(tmpdir(), 'centrecut-soak-')));
const workers: Running[] = [];
const kills = { worker: 0, coordinator: 0, redis: 0 };
const faults: string[] = [];
const samples: { coordinator: number; worker: number }[] = [];
let [started, done] = [0, 0];
let steady = false;

function megabytes({ child }: Running): number {
  return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))![1]) / 1024;
}

async function runJobs(client: ClusterClient): Promise<void> {
  while (started < JOBS) {
    const seed = ++started;
    const program = dispatchProgram({
      name: `job-${seed}-delay-1`,
      seed,
      blocks: between(4, 24),
      plants: between(2, 6),
    });
    const optimum = (await solveProgram(program, { method: 'monolithic' })).result.objective!;
    try {
      const id = await client.submit(program, { gap: 1e-6 }, { priority: between(-1, 1) });
      const { status, objective, bound } = (await client.outcome(await client.watch(id))).result;
      const right = status === 'optimal' && Math.abs(objective! / optimum - 1) < 2e-6 && bound! <= optimum * (1 + 1e-9);
      if (!right) faults.push(`${program.name}: ${status}, ${bound} to ${objective}, but the optimum is ${optimum}`);
    } catch (error) {
      faults.push(`${program.name}: ${messageOf(error)}`);
    }
    done++;
    if (steady) samples.push({ coordinator: megabytes(cluster.coordinator), worker: megabytes(workers[0]) });
  }
}

async function killSomething(): Promise<void> {
  const victim = steady ? between(1, 2) : between(0, 4);
  if (victim < workers.length) {
    await kill(workers[victim]);
    workers[victim] = await cluster.startWorker(`w${victim}`);
    kills.worker++;
  } else if (victim === 3) {
    await kill(cluster.coordinator);
    await cluster.startCoordinator();
    kills.coordinator++;
  } else {
    await kill(cluster.redis);
    await cluster.startRedis({ persistent: between(0, 1) === 1 });
    kills.redis++;
  }
}

async function killAtRandom(): Promise<void> {
  for (let next = 0; done < JOBS; await sleep(between(10, 200))) {
    steady = done >= JOBS / 3;
    if (done < next) continue;
    next = done + between(1, 2 * JOBS_PER_KILL - 1);
    await killSomething();
  }
}

function judgeMemory(part: 'coordinator' | 'worker'): string {
  const quarter = Math.floor(samples.length / 4);
  const medians = [0, 1, 2, 3].map((k) => {
    const values = samples.slice(k * quarter, (k + 1) * quarter).map((sample) => sample[part]);
    return values.sort((a, b) => a - b)[quarter >> 1];
  });
  // The first quarter is the warming up of a process that may have just been restarted.
  if (!(medians[3] <= ALLOWED_GROWTH * medians[1])) faults.push(`The ${part}'s memory grew.`);
  return `${part}: ${medians.map(Math.round).join(', ')} MB`;
}

try {
  await cluster.startRedis();
  await cluster.startCoordinator();
  workers.push(...(await Promise.all([0, 1, 2].map((k) => cluster.startWorker(`w${k}`)))));
  const client = new ClusterClient({ coordinator: cluster.address });
  await client.jobs();
  await Promise.all([killAtRandom(), ...Array.from({ length: AT_ONCE }, () => runJobs(client))]);
  const finished = (await client.jobs()).filter(({ state }) => state === 'finished').length;
  client.close();
  if (finished !== JOBS) faults.push(`The coordinator lists ${finished} finished jobs.`);
  console.log(`${finished} of ${JOBS} jobs finished in ${Math.round(performance.now() / 1000)} s. Killed:`, kills);
  console.log(`Resident memory, median of each quarter: ${judgeMemory('coordinator')}; ${judgeMemory('worker')}`);
  console.log(faults.join('\n') || 'None lost, none wrong, and memory is flat.');
  process.exitCode = faults.length > 0 ? 1 : 0;
} finally {
  await cluster.stop();
  rmSync(cluster.folder, { recursive: true });
}
