import type { Outcome } from '@centrecut/program';
import type { Files } from '@centrecut/store';
import { toCsv } from '@centrecut/tables';
import type { Legend } from '../inputs/input.ts';
import { savedRunOf, type SavedRun } from './saved-run.ts';

const ITERATION_COLUMNS = ['iteration', 'lower', 'upper', 'gap', 'seconds', 'master', 'centre', 'blocks', 'blockSolves'] as const;

/** The content of a result folder, `result.json` first. */
export async function resultFiles(legend: Legend, outcome: Outcome): Promise<{ run: SavedRun; files: Files }> {
  const run = savedRunOf(legend, outcome);
  const { result, history } = outcome;
  const iterations = history.map((iteration) => ITERATION_COLUMNS.map((column) => iteration[column]));
  const files: Files = new Map([
    ['result.json', `${JSON.stringify(result, null, 2)}\n`],
    ['iterations.csv', toCsv(ITERATION_COLUMNS, iterations)],
  ]);
  if (result.objective !== null) files.set('solution.csv', toCsv(['variable', 'value'], Object.entries(result.solution)));
  return { run, files };
}
