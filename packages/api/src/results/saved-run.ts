import type { Iteration, Outcome, Result } from '@centrecut/program';
import type { InputKind, Legend } from '../inputs/input.ts';

/** All that the ending and the report show of a solve. */
export interface SavedRun {
  name: string;
  kind?: InputKind;
  result: Result;
  history: Iteration[];
}

export function savedRunOf({ name, kind }: Legend, { result, history }: Outcome): SavedRun {
  return { name, kind, result, history };
}
