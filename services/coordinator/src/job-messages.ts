import type { BlockShapes, PackedAnswers, Round } from '@centrecut/blocks';
import type { Iteration, SolveOptions, Status } from '@centrecut/program';
import type { Failure } from '@centrecut/protocol';

export interface JobStart {
  /** Paths. */
  program: string;
  checkpoint: string;
  /** A client's checkpoint, to start from while the job has none of its own. */
  firstCheckpoint?: string;
  options: SolveOptions;
  cancelled: boolean;
}

/** How a job ended. `outcome` is packed. */
export type Ending = { status: Status; outcome: Uint8Array } | { failure: Failure; mps?: Uint8Array };

/** From the coordinator to a job's thread. */
export type ToJob =
  | { kind: 'start'; job: JobStart }
  | { kind: 'cancel' }
  | { kind: 'answers'; id: number; parts: PackedAnswers[] }
  | { kind: 'refused'; id: number; failure: Failure; mps?: Uint8Array };

/** From a job's thread to the coordinator. */
export type FromJob =
  | { kind: 'blocks'; shapes: BlockShapes; program: Uint8Array }
  | { kind: 'evaluate'; id: number; request: Round }
  | { kind: 'abandon' }
  | { kind: 'iteration'; iteration: Iteration }
  | { kind: 'warning'; message: string }
  | { kind: 'ended'; ending: Ending };
