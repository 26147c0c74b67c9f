import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadInput } from '@centrecut/api';
import { data, type Bench, type Instance } from '../instances.ts';
import { bracketOf, checkAgreement, printTarget, solved } from '../measure.ts';
import { GAP, lead, type Contest, type PeerRun } from '../peers/contest.ts';
import { PDLP_TOLERANCE, quickestExact, runPeer } from '../peers/lp-peers.ts';
import { drive } from '../peers/python.ts';

const MOST_SECONDS = 300;
/** The target is set on the files that take the quickest peer longer than this. */
const SLOW_SECONDS = 20;
/** Peers are stopped at this many times Centrecut's time. */
const PATIENCE = 4;

interface Race {
  ours: number;
  isSolved: boolean;
  peer: PeerRun;
}

async function race(bench: Bench, instance: Instance, patience: number, withPdlp: boolean): Promise<Race> {
  const run = await bench.solve(instance, '--relax', '--time-limit', String(MOST_SECONDS));
  checkAgreement([run], ...instance.known);
  const [file] = instance.args;
  const { program } = await loadInput(file, { relax: true });
  const optimum = instance.known[0] ?? bracketOf(run);
  const contest: Contest = { file, program, sameFile: true, optimum, gap: GAP, folder: bench.folder };
  const limit = Math.max(SLOW_SECONDS + 1, Math.min(MOST_SECONDS, patience * run.seconds));
  const peer = await quickestExact(contest, limit);
  if (withPdlp)
    await runPeer(contest, 'hipdlp', PDLP_TOLERANCE, Math.min(limit, Math.max(SLOW_SECONDS, 2 * run.seconds)));
  console.log(`  Lead: ${lead(peer, run.seconds)}.\n`);
  return { ours: run.seconds, isSolved: solved(run), peer };
}

export async function frameworkFiles(bench: Bench): Promise<void> {
  const folder = data('lp');
  const listed = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')) as {
    file: string;
    columns: number;
    relaxedOptimum: number | null;
  }[];
  const races: Race[] = [];
  for (const { file, columns, relaxedOptimum: optimum } of listed) {
    if (bench.quick && columns > 30_000) continue;
    const known = optimum === null ? [] : [[optimum, optimum] as const];
    races.push(await race(bench, { name: file.split('.')[0], args: [join(folder, file)], known }, PATIENCE, true));
  }
  const count = races.filter(({ isSolved }) => isSolved).length;
  printTarget('each solved within five minutes', `${count} of ${races.length}`, count === races.length);
  const slow = races.filter(({ peer }) => peer.ending !== 'failed' && peer.seconds > SLOW_SECONDS);
  if (slow.length === 0) return;
  const mean = Math.exp(slow.reduce((sum, { ours, peer }) => sum + Math.log(peer.seconds / ours), 0) / slow.length);
  const atLeast = slow.some(({ peer }) => peer.ending === 'timed out') ? 'over ' : '';
  const met = mean >= 3 && slow.every(({ isSolved }) => isSolved);
  printTarget('3× sooner, as a geometric mean', `${atLeast}${mean.toFixed(1)}× on ${slow.length} files`, met);
}

export async function growingNetwork(bench: Bench): Promise<void> {
  const leads: number[] = [];
  for (const times of [1, 4, 10]) {
    const hours = times * (bench.quick ? 96 : 240);
    const file = join(bench.folder, `network-${hours}.lp`);
    await drive('pypsa_network.py', [String(hours), file]);
    const instance = { name: `PyPSA, ${hours} hours`, args: [file], known: [] };
    const { ours, isSolved, peer } = await race(bench, instance, 12, false);
    leads.push(isSolved && peer.ending !== 'failed' ? peer.seconds / ours : NaN);
  }
  const grows = leads[0] < leads[1] && leads[1] < leads[2];
  printTarget('a lead that grows with size', leads.map((each) => `${each.toFixed(1)}×`).join(', '), grows);
}
