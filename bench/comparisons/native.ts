import { join } from 'node:path';
import { loadInput } from '@centrecut/api';
import { centrecut, ROOT } from '../../test/support/centrecut.ts';
import type { Bench, Instance } from '../instances.ts';
import { bracketOf, checkAgreement, printTarget, solved, type Run } from '../measure.ts';
import { lead, quickestExact, quickestPdlp, runPeer, type Contest, type PeerRun } from '../peers/lp-peers.ts';

const GAP = 1e-3;
/** Peers are stopped at this many times the time that the target allows them. */
const PATIENCE = 1.1;
const HEADLINE_PATIENCE = 6;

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
  const peer = await quickestPdlp(contest, limit);
  await runPeer(contest, 'hipdlp', 1e-3, limit);
  printLead(target, 'PDLP at 1e-4', ours, peer);
}

export function native(instanceOf: (bench: Bench) => Instance, targets: { pdlp?: number; exact?: number }) {
  return async (bench: Bench): Promise<void> => {
    const [ours, contest] = await contestOn(bench, instanceOf(bench));
    if (targets.pdlp) await againstPdlp(ours, contest, targets.pdlp);
    if (targets.exact) await againstExact(ours, contest, targets.exact);
  };
}

/** Weather on which no constant was tuned. */
const UNSEEN_SEEDS = [101, 102, 103];

/** `examples/europe` with 27 regions and one short-term scenario. It needs no outside data. */
function europeExample(seed: number, seasonHours: number): Instance {
  const keys = [`weather.seed=${seed}`, 'shortTerm.scenarios=1', `shortTerm.seasonHours=${seasonHours}`];
  const args = [join(ROOT, 'examples/europe'), ...keys.flatMap((key) => ['--set', key])];
  return { name: `europe, seed ${seed}`, args, known: [] };
}

function spread(values: number[]): string {
  const sorted = values.toSorted((a, b) => a - b).map((value) => value.toFixed(1));
  return `${sorted[sorted.length >> 1]} (${sorted[0]} to ${sorted.at(-1)})`;
}

/** Every peer gets the same multiple of Centrecut's time, so that the quickest of all can be named. */
export async function headline(bench: Bench): Promise<void> {
  const races: { ours: Run; peers: PeerRun[] }[] = [];
  for (const seed of bench.quick ? UNSEEN_SEEDS.slice(0, 1) : UNSEEN_SEEDS) {
    const [ours, contest] = await contestOn(bench, europeExample(seed, bench.quick ? 6 : 12));
    if (!solved(ours)) throw new Error(`${ours.label} was not solved.`);
    const limit = HEADLINE_PATIENCE * ours.seconds;
    races.push({ ours, peers: [await quickestPdlp(contest, limit), await quickestExact(contest, limit)] });
  }
  console.log(`  Centrecut, median seconds: ${spread(races.map(({ ours }) => ours.seconds))}`);
  for (const [k, kind] of ['PDLP at 1e-4', 'simplex, IPX and HiPO'].entries())
    console.log(`  Against ${kind}: ${races.map(({ ours, peers }) => lead(peers[k], ours.seconds)).join('; ')}`);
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
