import { emptyOutcome } from '@centrecut/benders';
import { BlockError, pack, type Outcome } from '@centrecut/program';
import { failureOf, LIMITS, OUTCOME_VERSION, type Failure, type StoredOutcome } from '@centrecut/protocol';
import type { Ending } from './job-messages.ts';

export function endingOf(outcome: Outcome): Ending {
  const stored: StoredOutcome = { formatVersion: OUTCOME_VERSION, outcome };
  return { status: outcome.result.status, outcome: pack(stored) };
}

export function failedEnding(error: unknown): { failure: Failure; mps?: Uint8Array } {
  const failure = failureOf(error);
  failure.message = failure.message.slice(0, LIMITS.textLength);
  return { failure, mps: error instanceof BlockError ? error.mps : undefined };
}

/** For a job that was cancelled before it began. */
export function cancelledEnding(): Ending {
  return endingOf(emptyOutcome('cancelled', 0));
}
