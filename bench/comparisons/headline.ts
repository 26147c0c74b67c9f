import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../../test/support/centrecut.ts';
import { speedChart, type Timing } from '../chart.ts';
import type { Bench, Instance } from '../instances.ts';
import { median, spread } from '../measure.ts';
import { lead, quickest, type PeerRun } from '../peers/contest.ts';
import { isPdlp, PDLP_TOLERANCE, runPeer, type Method } from '../peers/lp-peers.ts';
import { solveForContest } from './native.ts';

const CHART = join(ROOT, 'results/bench/speed.svg');
/** Each is three or four times the last. The first stands in for all under `--quick`. */
const SIZES = [
  { scenarios: 1, seasonHours: 2, peakHours: 2 },
  { scenarios: 1, seasonHours: 6, peakHours: 6 },
  { scenarios: 1, seasonHours: 24, peakHours: 25 },
];
/** Those in one list use a core each, and run side by side. */
const TURNS: Method[][] = [['hipdlp'], ['or-tools'], ['hipo'], ['ipx', 'simplex']];
/** A peer is stopped at this many times Centrecut's time. */
const PATIENCE = 6;

/** The North Sea part of `examples/europe`, which needs no outside data. */
function europeExample(size: (typeof SIZES)[number], seed: number): Instance {
  const keys = [`weather.seed=${seed}`, ...Object.entries(size).map(([key, value]) => `shortTerm.${key}=${value}`)];
  const args = [join(ROOT, 'examples/europe'), '--variant', 'small', ...keys.flatMap((key) => ['--set', key])];
  return { name: `europe ${size.scenarios} × ${size.seasonHours} h, seed ${seed}`, args, known: [] };
}

/** Every peer runs in the first weather, and the quickest of them in the others too. */
async function raceAt(bench: Bench, size: (typeof SIZES)[number]): Promise<Timing[]> {
  const [ours, leads]: [number[], string[]] = [[], []];
  const peers = new Map<Method, PeerRun[]>();
  let [turns, columns] = [TURNS, 0];
  for (const seed of bench.unseenSeeds) {
    const [{ seconds }, contest] = await solveForContest(bench, europeExample(size, seed));
    const runs = new Map<PeerRun, Method>();
    const race = async (method: Method): Promise<void> => {
      const run = await runPeer(contest, method, isPdlp(method) ? PDLP_TOLERANCE : contest.gap, PATIENCE * seconds);
      runs.set(run, method);
      peers.set(method, [...(peers.get(method) ?? []), run]);
    };
    for (const methods of turns) await Promise.all(methods.map(race));
    const best = quickest([...runs.keys()]);
    [turns, columns] = [[[runs.get(best)!]], contest.program.master.cost.length];
    ours.push(seconds);
    leads.push(lead(best, seconds));
  }
  const rival = peers.get(turns[0][0])!;
  console.log(`  ${columns} columns. Centrecut: ${spread(ours)} s.`);
  console.log(`  ${rival[0].name}: ${spread(rival.map(({ seconds }) => seconds))} s. Lead: ${leads.join('; ')}.\n`);
  const typical = (runs: PeerRun[]): PeerRun => runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
  const centrecut = { name: 'Centrecut', ending: 'finished' as const, seconds: median(ours) };
  return [centrecut, ...[...peers.values()].map(typical)].map((run) => ({ ...run, columns }));
}

export async function headline(bench: Bench): Promise<void> {
  const timings: Timing[] = [];
  for (const size of bench.quick ? SIZES.slice(0, 1) : SIZES) timings.push(...(await raceAt(bench, size)));
  mkdirSync(dirname(CHART), { recursive: true });
  writeFileSync(CHART, speedChart(timings));
  console.log(`  The chart is in ${CHART}.`);
}
