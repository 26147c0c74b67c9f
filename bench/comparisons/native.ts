import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { availableThreads } from '@centrecut/blocks';
import { relativeGap } from '@centrecut/program';
import { centrecut } from '../../test/support/centrecut.ts';
import { onPath } from '../../test/support/system-tools.ts';
import { Skipped, type Bench, type Instance } from '../instances.ts';
import { checkAgreement, printRun, printTarget, solved } from '../measure.ts';

interface Reached {
  seconds: number;
  megabytes: number;
  /** The primal and dual objectives: no bounds, since the iterate is not yet feasible. */
  objectives: [number, number];
}

/** iteration, primal objective, dual objective, and four more numbers. */
const LOG_LINE = /^\s*\d+\*?\s+(-?\d\.\d+e[+-]\d+)\s+(-?\d\.\d+e[+-]\d+)(?:\s+\S+){4}\s*$/;
/** The peer is stopped at this many times Centrecut's time. */
const PATIENCE = 16;

function peakMegabytes(pid: number | undefined): number {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
  } catch {
    return NaN;
  }
}

/** The moments at which HiPO's log first shows each gap, on every core. Writing the MPS file is not counted. */
async function runHipo(highs: string, bench: Bench, gaps: number[], limit: number): Promise<Map<number, Reached>> {
  const flags = [
    '--solver',
    'hipo',
    '--run_crossover',
    'off',
    '--parallel',
    'on',
    '--threads',
    String(availableThreads()),
  ];
  const started = performance.now();
  const peer = spawn(highs, [...flags, 'whole.mps'], {
    cwd: bench.folder,
    timeout: Math.ceil(1000 * limit),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(peer, 'close');
  const reached = new Map<number, Reached>();
  for await (const line of createInterface(peer.stdout)) {
    const objectives = LOG_LINE.exec(line)?.slice(1).map(Number) as [number, number] | undefined;
    if (!objectives) continue;
    const now = { seconds: (performance.now() - started) / 1000, megabytes: peakMegabytes(peer.pid), objectives };
    for (const gap of gaps) if (!reached.has(gap) && relativeGap(...objectives) <= gap) reached.set(gap, now);
    if (reached.size === gaps.length) peer.kill();
  }
  await closed;
  if (!peer.killed && reached.size < gaps.length)
    throw new Skipped('"highs" ended early: it may be built without HiPO');
  return reached;
}

async function against(
  bench: Bench,
  instance: Instance,
  targets: Map<number, number>,
  patience = PATIENCE,
): Promise<void> {
  const highs = onPath('highs');
  if (!highs) throw new Skipped('there is no "highs" program on the PATH');
  const ours = [];
  for (const gap of targets.keys()) ours.push(await bench.solve(instance, '--gap', `${100 * gap}%`));
  checkAgreement(ours, ...instance.known);
  await centrecut(['export', ...instance.args, '--mps', 'whole.mps'], bench.folder);
  const limit = patience * Math.max(...ours.map(({ seconds }) => seconds));
  const reached = await runHipo(highs, bench, [...targets.keys()], limit);
  for (const [k, [gap, target]] of [...targets].entries()) {
    const peer = reached.get(gap);
    if (peer) printRun({ label: `native HiPO to ${100 * gap}%`, ...peer });
    const ratio = (peer?.seconds ?? limit) / ours[k].seconds;
    printTarget(
      `${target}× sooner to ${100 * gap}%`,
      `${peer ? '' : 'over '}${ratio.toFixed(1)}×`,
      solved(ours[k]) && ratio >= target,
    );
    if (peer && relativeGap(peer.objectives[0], ours[k].result?.objective ?? NaN) > 2 * gap) {
      console.log(`  THE ANSWERS DISAGREE: HiPO is at ${peer.objectives[0]}.`);
      process.exitCode = 1;
    }
  }
}

export function nativeOnSmall(bench: Bench): Promise<void> {
  return against(
    bench,
    bench.europe('small'),
    new Map([
      [0.01, 6],
      [0.001, 3],
    ]),
  );
}

export function nativeOnMedium(bench: Bench): Promise<void> {
  // Long enough to show a lead beyond that on the small run.
  return against(bench, bench.europe('medium'), new Map([[0.01, 24]]), 25);
}
