import { isDecomposed } from '@centrecut/benders';
import { programSize, type SolveOptions } from '@centrecut/program';
import type { Input } from './inputs/input.ts';

/** Up to this size a case's hours are fetched unasked, for the report's dispatch chart. It costs one more round. */
const CHARTED_COLUMNS = 2e6;

export interface Prepared {
  input: Input;
  options: SolveOptions;
}

/** Settles the options of a solve whose result is to be saved: the user's, over what the input and the report need. */
export function prepare(input: Input, given: SolveOptions): Prepared {
  const { program, legend, defaults } = input;
  const charted = legend.energy && given.timeLimit === undefined && programSize(program).columns <= CHARTED_COLUMNS;
  const whole: SolveOptions = isDecomposed(program) ? {} : { method: 'monolithic' };
  const stated = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return {
    input: { ...input, legend: { ...legend, hourly: given.hourly } },
    options: { ...whole, ...defaults, ...stated, ...(charted && { hourly: true }) },
  };
}
