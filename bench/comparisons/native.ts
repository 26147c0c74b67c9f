import { join } from 'node:path';
import { loadInput } from '@centrecut/api';
import { centrecut, ROOT } from '../../test/support/centrecut.ts';
import type { Bench, Instance } from '../instances.ts';
import { bracketOf, checkAgreement, printTarget, solved, type Run } from '../measure.ts';
import { lead, quickest, quickestExact, runPeer, type Contest, type PeerRun } from '../peers/lp-peers.ts';

const GAP = 1e-3;
/** Peers are stopped at this many times the time that the target allows them. */
const PATIENCE = 1.1;

/** Solves the instance, and writes it as one LP for the peers. Neither writing nor reading that counts against them. */
async function contestOn(bench: Bench, instance: Instance): Promise<[Run, Contest]> {
  const ours = await bench.solve(instance, '--relax');
  checkAgreement([ours], ...instance.known);
  const file = join(bench.folder, 'undecomposed.mps');
  const { status, stderr } = await centrecut(['export', ...instance.args, '--relax', '--mps', file], bench.folder);
  if (status !== 0) throw new Error(stderr);
  const { program } = await loadInput(file);
  return [ours, { file, program, sameFile: false, optimum: bracketOf(ours), gap: GAP, folder: bench.folder }];
}

function printLead(target: number, what: string, ours: Run, peer: PeerRun): void {
  const met = solved(ours) && peer.ending !== 'failed' && peer.seconds >= target * ours.seconds;
  printTarget(`${target}× sooner than ${what}`, lead(peer, ours.seconds), met);
}

async function againstExact(ours: Run, contest: Contest, target: number): Promise<void> {
  const peer = await quickestExact(contest, PATIENCE * target * ours.seconds);
  printLead(target, "HiGHS's simplex, IPX and HiPO", ours, peer);
}

async function againstPdlp(ours: Run, contest: Contest, target: number): Promise<void> {
  const limit = PATIENCE * target * ours.seconds;
  const highs = await runPeer(contest, 'hipdlp', 1e-4, limit);
  const orTools = await runPeer(contest, 'or-tools', 1e-4, highs.ending === 'finished' ? highs.seconds : limit);
  await runPeer(contest, 'hipdlp', 1e-3, limit);
  printLead(target, 'PDLP at 1e-4', ours, quickest([highs, orTools]));
}

export function native(instanceOf: (bench: Bench) => Instance, targets: { pdlp?: number; exact?: number }) {
  return async (bench: Bench): Promise<void> => {
    const [ours, contest] = await contestOn(bench, instanceOf(bench));
    if (targets.pdlp) await againstPdlp(ours, contest, targets.pdlp);
    if (targets.exact) await againstExact(ours, contest, targets.exact);
  };
}

export function eightCountries(variant: string): Instance {
  const args = [join(ROOT, 'bench/eight-countries'), '--variant', variant];
  return { name: `eight countries, ${variant}`, args, known: [] };
}

export async function weatherYears(bench: Bench): Promise<void> {
  const [one, ten] = [await bench.solve(eightCountries('one-year')), await bench.solve(eightCountries('ten-years'))];
  const ratio = ten.seconds / one.seconds;
  printTarget('at most 12× the time', `${ratio.toFixed(1)}×`, solved(one) && solved(ten) && ratio <= 12);
}
