import { xpansionOutput } from '@centrecut/formats';
import { InputError, messageOf, type Outcome, type Result } from '@centrecut/program';
import { reportHtml } from '@centrecut/report';
import type { Files, OutputFolder } from '@centrecut/store';
import { toCsv } from '@centrecut/tables';
import { CERTIFICATE_FILE, certificateBytes } from '@centrecut/verify';
import type { InputMetadata } from '../inputs/input.ts';
import { readSavedRun, savedRunFiles, type SavedRun } from './saved-run.ts';

const ITERATION_COLUMNS = ['iteration', 'lower', 'upper', 'gap', 'seconds', 'master', 'centre', 'blocks'] as const;

/** An LP file's solution has a name for every column, and `Object.entries` is slow on so many. */
function* entriesOf(solution: Result['solution']): Generator<[string, number]> {
  for (const name of Object.keys(solution)) yield [name, solution[name]];
}

function commonFiles(metadata: InputMetadata, outcome: Outcome): Files {
  const { result, history } = outcome;
  const iterations = history.map((iteration) => ITERATION_COLUMNS.map((column) => iteration[column]));
  const files: Files = new Map([['iterations.csv', toCsv(ITERATION_COLUMNS, iterations)]]);
  if (result.objective !== null) files.set('solution.csv', toCsv(['variable', 'value'], entriesOf(result.solution)));
  if (metadata.samplingKey !== undefined) files.set('sampling_key.csv', metadata.samplingKey);
  if (metadata.xpansion) files.set('out.json', xpansionOutput(metadata.xpansion, outcome));
  return files;
}

function standing({ status, objective }: Result): number {
  if (status === 'optimal') return 2;
  return objective === null ? 0 : 1;
}

/** Whether the folder holds an optimum, or a plan, that this result lacks. */
async function holdsBetter(folder: OutputFolder, result: Result): Promise<boolean> {
  if (result.status === 'optimal') return false;
  return readSavedRun(folder.path).then(
    (earlier) => standing(earlier.result) > standing(result),
    () => false,
  );
}

/** Writes a result folder, all at once, and returns what is in it. */
export async function saveResult(
  folder: OutputFolder,
  metadata: InputMetadata,
  outcome: Outcome,
): Promise<{ run: SavedRun; files: string[] }> {
  if (metadata.formatVersion !== 1) throw new InputError('A newer Centrecut submitted this job. Upgrade to read it.');
  const { result, history } = outcome;
  const energy =
    metadata.energy && (await import('./energy-files.ts')).energyFiles(metadata.energy, outcome, metadata.hourly);
  const run = { name: metadata.name, result, history, summary: energy?.summary, warnings: metadata.warnings };
  const files: Files = new Map([...savedRunFiles(run), ...(energy?.tables ?? []), ...commonFiles(metadata, outcome)]);
  const certificate = metadata.certificate && certificateBytes(metadata.certificate, outcome);
  if (certificate) files.set(CERTIFICATE_FILE, certificate);
  else if (metadata.certificate) folder.notify('No certificate was written, as there is no plan or bound to certify.');
  try {
    files.set('report.html', await reportHtml(run));
  } catch (error) {
    // The numbers may have taken hours, and a report can be made from them later.
    folder.notify(`The report could not be made: ${messageOf(error)}`);
  }
  await folder.publish(files, { keepEarlier: await holdsBetter(folder, result) });
  return { run, files: [...files.keys()] };
}
