import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadInput } from '@centrecut/api';
import { availableThreads } from '@centrecut/blocks';
import { undecomposed as asOneProgram } from '@centrecut/program';
import { data, type Bench, type Instance } from '../instances.ts';
import { checkAgreement, printTarget, solved } from '../measure.ts';
import { BENDERS_CODES, runBendersPeer } from '../peers/benders-peers.ts';
import { contestOn, lead } from '../peers/contest.ts';

interface Listed {
  name: string;
  format: string;
  path: string;
  expect: string;
  objective: number | null;
  scenarios: number;
  stages: number;
  features: string[];
}

/** With fewer scenarios, no instance of the corpus takes either of Centrecut's methods a second. */
const MANY_SCENARIOS = 100;
/** The targets are set on the instances that take the other side longer than this many seconds. */
const SLOW = 5;

/** The SMPS instances with a known optimum that pass this test. */
function corpus(bench: Bench, wanted: (listed: Listed) => boolean): Instance[] {
  const folder = data('corpus');
  const instances = (JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')) as Listed[]).flatMap((listed) => {
    const { name, format, path, expect, objective } = listed;
    if (format !== 'smps' || expect !== 'optimal' || objective === null || !wanted(listed)) return [];
    return [{ name, args: [join(folder, path)], known: [[objective, objective] as const] }];
  });
  return bench.quick ? instances.slice(0, 3) : instances;
}

export async function undecomposed(bench: Bench): Promise<void> {
  for (const instance of corpus(bench, ({ scenarios }) => scenarios >= MANY_SCENARIOS)) {
    const ours = await bench.solve(instance);
    const limit = String(Math.ceil(10 + 3 * ours.seconds));
    const whole = await bench.solve(instance, '--method', 'monolithic', '--time-limit', limit);
    checkAgreement([ours, whole], ...instance.known);
    if (whole.seconds <= SLOW) continue;
    const ratio = `${solved(whole) ? '' : 'over '}${(whole.seconds / ours.seconds).toFixed(1)}× faster`;
    printTarget('no slower than the undecomposed solve', ratio, solved(ours) && ours.seconds <= whole.seconds);
  }
}

export async function bendersCodes(bench: Bench): Promise<void> {
  const suits = ({ stages, scenarios, features }: Listed): boolean =>
    stages === 2 && scenarios >= availableThreads() && !features.includes('integer-recourse');
  for (const instance of corpus(bench, suits)) {
    const ours = await bench.solve(instance);
    checkAgreement([ours], ...instance.known);
    const contest = await contestOn(instance.args, instance.known[0], bench.folder);
    const starts = join(bench.folder, 'starts');
    writeFileSync(starts, asOneProgram((await loadInput(instance.args[0])).program).colStarts);
    for (const code of BENDERS_CODES) {
      const peer = await runBendersPeer(contest, starts, code, 2 * SLOW + 1.5 * ours.seconds);
      if (peer.ending === 'failed' || peer.seconds <= SLOW) continue;
      printTarget('ahead', lead(peer, ours.seconds), solved(ours) && ours.seconds < peer.seconds);
    }
  }
}
