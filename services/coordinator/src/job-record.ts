import { InputError, type Iteration, type Status } from '@centrecut/program';
import { SHA256, type Failure, type Job, type SubmitRequest } from '@centrecut/protocol';
import { z } from 'zod';
import { parsed, submitSchema } from './schemas.ts';

export const DATA_VERSION = 1;

/** A job's `job.json`: what was asked, and how far it has come. */
export interface JobRecord extends SubmitRequest {
  formatVersion: number;
  state: Job['state'];
  submittedAt: number;
  /** Someone has asked for it to end. */
  cancelled?: boolean;
  /** The blob that workers solve, where that is not `program`. */
  workingProgram?: string;
  /** How long it has run, in all its starts together. */
  ranSeconds?: number;
  /** How often it has been queued again after a failure. */
  retries?: number;
  endedAt?: number;
  status?: Status;
  latest?: Iteration;
  failure?: Failure;
}

export class NewerFormatError extends InputError {}

const recordSchema = submitSchema
  .extend({
    state: z.enum(['queued', 'running', 'finished', 'failed']),
    submittedAt: z.number(),
    ranSeconds: z.number().optional(),
    retries: z.int().optional(),
    workingProgram: z.string().regex(SHA256).optional(),
  })
  .loose();

/** The content of a JSON file of the data folder, unless a later release wrote it. */
export function parseVersioned(text: string, file: string): object {
  const value = JSON.parse(text) as { formatVersion: number };
  if (value.formatVersion <= DATA_VERSION) return value;
  if (typeof value.formatVersion !== 'number') throw new InputError('It has no format version.', { file });
  const versions = `format version ${value.formatVersion}, and this Centrecut reads up to ${DATA_VERSION}`;
  throw new NewerFormatError(`This has ${versions}. Upgrade Centrecut, or use another --data folder.`, { file });
}

export function parseRecord(text: string, file: string): JobRecord {
  return { ...parsed(recordSchema, parseVersioned(text, file)), formatVersion: DATA_VERSION };
}

export function blobsOf(job: SubmitRequest & Pick<JobRecord, 'workingProgram'>): string[] {
  return [job.program, job.attachment, job.checkpoint, job.workingProgram].filter((digest) => digest !== undefined);
}
