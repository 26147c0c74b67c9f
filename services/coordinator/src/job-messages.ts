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

/** How a job ended. `outcome` is packed; a failed job's is the best that it had found. */
export type Ending =
  | { status: Status; outcome: Uint8Array }
  | { failure: Failure; mps?: Uint8Array; outcome?: Uint8Array };

/** From the coordinator to a job's thread. */
export type ToJob =
  | { kind: 'start'; job: JobStart }
  | { kind: 'cancel' }
  | { kind: 'answers'; id: number; parts: PackedAnswers[] }
  | { kind: 'refused'; id: number; failure: Failure; mps?: Uint8Array };

/** From a job's thread to the coordinator. A `key` stands for one of the programs that the engine makes of the job's. */
export type FromJob =
  | { kind: 'open'; key: number; shapes: BlockShapes; staticSplit: boolean; program: Uint8Array }
  | { kind: 'close'; key: number }
  | { kind: 'evaluate'; id: number; key: number; request: Round }
  | { kind: 'abandon'; id: number }
  | { kind: 'iteration'; iteration: Iteration }
  | { kind: 'warning'; message: string }
  | { kind: 'ended'; ending: Ending };
