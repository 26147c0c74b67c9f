import type { Outcome, Program } from '@centrecut/program';

/** An equivalent program, and the way back from its outcome. */
export interface Transformed {
  program: Program;
  restore(outcome: Outcome): Outcome;
}
