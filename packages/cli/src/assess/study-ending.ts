import { join } from 'node:path';
import { STUDY_FILE, type Study, type StudyKind } from '@centrecut/analysis';
import { columns, counted, formatSeconds } from '../terminal/terminal.ts';
import { compareTables, stabilityTables } from './plan-tables.ts';
import { evpiTables, rhvssTables, vssTables } from './value-tables.ts';

const TITLES: Record<StudyKind, string> = {
  vss: 'The value of the stochastic solution',
  rhvss: 'The value of the stochastic solution against a rolling horizon',
  evpi: 'The expected value of perfect information',
  stability: 'Stability between samples',
  compare: 'Deterministic, stochastic and rolling-horizon plans',
};

const UNCERTAINTIES = { short: 'short-term', long: 'long-term', both: 'short- and long-term' };
const PURPOSES: Record<string, string> = {
  'report.html': 'open this in a browser',
  [STUDY_FILE]: 'the figures, for scripts',
};

function tablesOf(study: Study): string[] {
  if (study.study === 'vss') return vssTables(study);
  if (study.study === 'rhvss') return rhvssTables(study);
  if (study.study === 'evpi') return evpiTables(study);
  return study.study === 'stability' ? stabilityTables(study) : compareTables(study);
}

/** The last words of a study: its tables, what must be said about them, and where the files are. */
export function studyEnding(study: Study, folder: string, files: string[]): string {
  const { status, solves, resumedSolves, seconds } = study;
  const of = 'uncertainty' in study && study.uncertainty ? `, ${UNCERTAINTIES[study.uncertainty]} uncertainty` : '';
  const work = `${counted(solves, 'solve')} in ${formatSeconds(seconds)}${resumedSolves > 0 ? `, ${resumedSolves} of them from the earlier run` : ''}.`;
  const interrupted = status === 'cancelled' || status === 'time-limit';
  const listed = files.map((file) => [join(folder, file), PURPOSES[file] ?? '']);
  return [
    `${TITLES[study.study]}: ${study.name}${of}`,
    ...(status === 'infeasible' || status === 'unbounded' ? [] : tablesOf(study)),
    [...study.notes, work + (interrupted ? ' Run the same command again to go on from there.' : '')].join('\n'),
    `Files:\n${columns(listed, { indent: '  ' })}`,
  ].join('\n\n');
}
