import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { loadInput } from '@centrecut/api';
import type { Program } from '@centrecut/program';
import { ROOT } from '../../test/support/centrecut.ts';
import { empireRun, Skipped, type Bench, type Instance } from '../instances.ts';
import { checkAgreement, measure, printTarget, solved, type Run } from '../measure.ts';
import type { RecordedRound } from '../simulation/record-rounds.ts';
import { CLUSTER, simulate } from '../simulation/simulate.ts';

const EUROPE = join(ROOT, 'examples/europe');
/** Long runs keep their checkpoints and their rounds' times here, so that a stop loses nothing. */
const KEPT = join(ROOT, 'results/bench');

const roundsFile = (name: string): string => join(KEPT, `${name}.rounds`);

/** To 1%, from the checkpoint of a run that was stopped if there is one. */
async function recordedSolve({ name, args }: Instance): Promise<Run> {
  const out = join(KEPT, name);
  const resumes = existsSync(out);
  mkdirSync(KEPT, { recursive: true });
  if (!resumes) rmSync(roundsFile(name), { force: true });
  const recorder = join(KEPT, 'record-rounds.mjs');
  buildSync({ entryPoints: [join(ROOT, 'bench/simulation/record-rounds.ts')], outfile: recorder, format: 'esm' });
  process.env.CENTRECUT_ROUNDS = roundsFile(name);
  const command = ['solve', ...args, '--gap', '1%', ...(resumes ? ['--resume'] : [])];
  const run = await measure(name, command, KEPT, out, [recorder]);
  if (solved(run)) rmSync(out, { recursive: true });
  // The result's clock runs on through a checkpoint.
  return { ...run, seconds: Math.max(run.seconds, run.result?.seconds.total ?? 0) };
}

function printWithin(run: Run, minutes: number, gigabytes: number): void {
  const met = solved(run) && run.seconds <= 60 * minutes && run.megabytes <= 1000 * gigabytes;
  const figure = `${(run.seconds / 60).toFixed(1)} min, ${run.megabytes.toFixed(0)} MB`;
  printTarget(`a 1% gap within ${minutes} minutes and ${gigabytes} GB`, figure, met);
}

function printSimulation(name: string, program: Program): void {
  const lines = readFileSync(roundsFile(name), 'utf8').trim().split('\n');
  const { work, ...parts } = simulate(
    program,
    lines.map((line) => JSON.parse(line) as RecordedRound),
  );
  const seconds = Object.values(parts).reduce((sum, part) => sum + part);
  const listed = Object.entries(parts).map(([part, time]) => `${part} ${time.toFixed(0)} s`);
  console.log(`  ${work.toFixed(0)} s of work. Simulated: ${listed.join(', ')}.`);
  const efficiency = work / seconds / CLUSTER.cores;
  const figure = `${(100 * efficiency).toFixed(0)}%, ${seconds.toFixed(0)} s`;
  printTarget(`60% efficiency on ${CLUSTER.cores} simulated cores`, figure, efficiency >= 0.6);
}

export function europeCase(variant: string): () => Promise<void> {
  const instance = { name: variant, args: [EUROPE, '--variant', variant], known: [] };
  return async () => printWithin(await recordedSolve(instance), 90, 16);
}

export async function simulatedCluster(): Promise<void> {
  if (!existsSync(roundsFile('case4'))) throw new Skipped('it replays what europe-case4 records, so run that first');
  printSimulation('case4', (await loadInput(EUROPE, { variant: 'case4' })).program);
}

export async function paperScale(bench: Bench): Promise<void> {
  const instance = empireRun(bench.europe('paper').name);
  const run = await recordedSolve(instance);
  checkAgreement([run], ...instance.known);
  printWithin(run, 60, 8);
  const { dataset, config, samplingKey } = instance;
  printSimulation(instance.name, (await loadInput(dataset, { config, samplingKey })).program);
}
