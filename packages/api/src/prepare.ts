import { basename } from 'node:path';
import {
  DEFAULT_GAP,
  describeProblem,
  programSize,
  SOLVE_OPTIONS,
  statedOptions,
  type SolveOptions,
} from '@centrecut/program';
import { certificateRequest } from '@centrecut/verify';
import type { Input } from './inputs/input.ts';

/** Up to this size a case's hours are fetched unasked, for the report's dispatch chart. It costs one more round. */
const CHARTED_COLUMNS = 2e6;
const MOST_WARNINGS = 50;

export interface Prepared {
  input: Input;
  options: SolveOptions;
}

/** Settles the options of a solve whose result is to be saved: the user's, over what the input and the report need. */
export function prepare(input: Input, given: SolveOptions): Prepared {
  const { program, metadata, defaults } = input;
  const charted = metadata.energy && given.timeLimit === undefined && programSize(program).columns <= CHARTED_COLUMNS;
  const options = { ...defaults, ...statedOptions(given, SOLVE_OPTIONS), ...(charted && { hourly: true }) };
  const certificate = options.certificate ? certificateRequest(program, options.gap ?? DEFAULT_GAP) : undefined;
  // A report is forwarded, so it names the file but not the folders of its author.
  const warnings = input.warnings
    .slice(0, MOST_WARNINGS)
    .map((warning) => describeProblem({ ...warning, file: warning.file && basename(warning.file) }));
  return { input: { ...input, metadata: { ...metadata, hourly: given.hourly, certificate, warnings } }, options };
}
