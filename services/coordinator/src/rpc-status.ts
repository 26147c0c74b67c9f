import { InputError, messageOf, RunError } from '@centrecut/program';
import { LIMITS, NotFoundError } from '@centrecut/protocol';
import { status } from '@grpc/grpc-js';

/** An error as a gRPC status. The client's `Channel.explain` is its reverse. */
export function statusOf(error: unknown): { code: status; details: string } {
  // Through bytes, as gRPC cannot encode half of a surrogate pair.
  const details = Buffer.from(messageOf(error).slice(0, LIMITS.textLength)).toString();
  if (error instanceof NotFoundError) return { code: status.NOT_FOUND, details };
  if (error instanceof InputError) return { code: status.INVALID_ARGUMENT, details };
  return { code: error instanceof RunError ? status.RESOURCE_EXHAUSTED : status.UNKNOWN, details };
}
