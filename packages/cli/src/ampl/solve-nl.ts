import { relaxed, solveHere } from '@centrecut/api';
import { readNl, solText } from '@centrecut/formats';
import { InputError, type Outcome, type Program, type Result, type SolveHooks } from '@centrecut/program';
import { ENDINGS } from '@centrecut/report';
import { writeByRename } from '@centrecut/store';
import { version } from '../../../../package.json';
import { connectionOf } from '../flags/connection-flags.ts';
import { solveOptionsOf } from '../flags/flags.ts';
import { interruptSignal } from '../terminal/interrupt.ts';
import { createLog, type Log } from '../terminal/log.ts';
import { logWarnings } from '../run/run-solve.ts';
import { formatPercent, print } from '../terminal/terminal.ts';
import { amplSettings, type AmplSettings } from './settings.ts';

function summaryOf({ status, objective, bound, gap, diagnosis }: Result): string {
  const figures = [
    objective !== null && `objective ${objective}`,
    bound !== null && `bound ${bound}`,
    gap !== null && `gap ${formatPercent(gap)}`,
  ];
  const line = [`Centrecut ${version}: ${ENDINGS[status]}`, ...figures.filter(Boolean)].join('; ');
  return diagnosis ? `${line}\n${diagnosis}` : line;
}

async function solve(program: Program, settings: AmplSettings, log: Log): Promise<Outcome> {
  const { coordinator, threads } = settings;
  const options = { ...solveOptionsOf(settings), hourly: true };
  const hooks: SolveHooks = { onIteration: log.iteration, signal: interruptSignal(log) };
  if (!coordinator) return solveHere(program, options, { ...hooks, threads });
  const { remoteSolve } = await import('@centrecut/protocol');
  return remoteSolve({ ...connectionOf(settings), onNotice: log.info })(program, options, hooks);
}

/** Reads `stub.nl` and writes `stub.sol`. The caller finds the status there, and takes any exit but 0 for a crash. */
export async function solveNl(path: string | undefined, words: string[]): Promise<void> {
  if (path === undefined) throw new InputError('Name the model: centrecut FILE.nl -AMPL');
  const stub = path.replace(/\.nl$/, '');
  const settings = amplSettings(words);
  const log = await createLog();
  const { program, header, warnings } = readNl(`${stub}.nl`);
  logWarnings(warnings, log);
  const outcome = await solve(settings.relax ? relaxed(program) : program, settings, log);
  const summary = summaryOf(outcome.result);
  await writeByRename(`${stub}.sol`, solText(program, header, outcome, summary));
  print(summary);
}
