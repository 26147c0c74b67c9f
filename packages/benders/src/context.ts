import type { Evaluator } from '@centrecut/blocks';
import type { Program, SolveHooks } from '@centrecut/program';

export interface BendersContext extends SolveHooks {
  evaluator: Evaluator;
  /** Receives one record for each finished iteration, to append to a journal. */
  onCheckpoint?: (record: Uint8Array) => void | Promise<void>;
  /** The records that `onCheckpoint` received, or any prefix of them. */
  resume?: readonly Uint8Array[];
}

export interface SolveContext extends Omit<BendersContext, 'evaluator'> {
  /** Solves the blocks of `workingProgram(program, options)`. */
  evaluator?: Evaluator;
  /** Opens a program's blocks, where there is no `evaluator`. By default they are solved in this thread. */
  open?: (program: Program) => Evaluator & { close(): void };
  /** How many threads this machine may use. */
  threads?: number;
}
