import type { Assignment, BlockBasis, FirstReleaseOrder, Mode, Order, Report } from '@centrecut/blocks';
import { bytesOf } from '@centrecut/program';
import { LIMITS } from './contract.ts';
import type { Hello } from './messages.ts';
import { dropZeros, restoreZeros } from './sparse-doubles.ts';

/** What a worker is told of a job: its id, and the hash and the size of the blob that holds its blocks. */
export interface JobProgram {
  id: string;
  program: string;
  programBytes: number;
}

type Empty = Record<string, never>;

/** Exactly one field is set. */
export interface WorkerMessage {
  hello?: Hello;
  answers?: {
    id: number;
    layout: Uint8Array;
    numbers: Uint8Array;
    bases: Uint8Array;
    nonzero?: Uint8Array;
    count?: number;
  };
  bases?: { job: number; round: number; bases: BlockBasis[] };
  failed?: { id: number; message: string; block?: number; mps?: Uint8Array };
  skipped?: { id: number };
  lost?: { thread: number; crashed: boolean; reason: string };
  drain?: Empty;
}

/** Exactly one field is set. */
export interface CoordinatorMessage {
  welcome?: Empty;
  open?: JobProgram & { job: number };
  query?: {
    job: number;
    iteration: number;
    mode: Mode;
    point: Uint8Array;
    withBasis?: boolean;
    withDuals?: boolean;
    allowance?: number;
    round: number;
    discard: boolean;
  };
  batch?: {
    id: number;
    job: number;
    thread: number;
    blocks: Uint8Array;
    bases?: BlockBasis[];
    sources?: Uint8Array;
    awaited?: Uint8Array;
  };
  fetch?: { job: number; blocks: Uint8Array };
  bases?: { job: number; bases: BlockBasis[] };
  revoke?: { id: number; thread: number };
  close?: { job: number };
  drained?: Empty;
}

/** Received bytes may be misaligned, and are a view of a larger buffer. */
function copyOf(bytes: Uint8Array): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}

function intsOf(bytes: Uint8Array = new Uint8Array(0)): Int32Array {
  return new Int32Array(copyOf(bytes));
}

function copiesOf(bases: BlockBasis[]): BlockBasis[] {
  return bases.map(({ block, basis }) => ({ block, basis: new Uint8Array(basis) }));
}

function encodeBatch({
  id,
  job,
  thread,
  blocks,
  sources,
  awaited,
}: Assignment): NonNullable<CoordinatorMessage['batch']> {
  return {
    id,
    job,
    thread,
    blocks: bytesOf(blocks),
    ...(sources.some((source, k) => source !== blocks[k]) && { sources: bytesOf(sources) }),
    ...(awaited.length > 0 && { awaited: bytesOf(awaited) }),
  };
}

/** @param about Names the job and its program, for `open`. */
export function encodeOrder(order: Order | FirstReleaseOrder, about: (job: number) => JobProgram): CoordinatorMessage {
  switch (order.kind) {
    case 'open':
      return { open: { job: order.job, ...about(order.job) } };
    case 'query': {
      const { job, iteration, round, discard, query } = order;
      return { query: { ...query, job, iteration, round, discard, point: bytesOf(query.point) } };
    }
    case 'batch':
      return { batch: { ...encodeBatch(order.batch), ...('bases' in order && { bases: order.bases }) } };
    case 'fetch':
      return { fetch: { job: order.job, blocks: bytesOf(order.blocks) } };
    case 'bases':
      return { bases: order };
    case 'revoke':
      return { revoke: order };
    case 'close':
      return { close: order };
  }
}

/** Undefined for a message that is no order to the threads. */
export function decodeOrder({
  open,
  query,
  batch,
  fetch,
  bases,
  revoke,
  close,
}: CoordinatorMessage): Order | undefined {
  if (open) return { kind: 'open', job: open.job };
  if (query) {
    const { job, iteration, round, discard, mode, withBasis, withDuals, allowance } = query;
    const point = new Float64Array(copyOf(query.point));
    return { kind: 'query', job, iteration, round, discard, query: { mode, withBasis, withDuals, allowance, point } };
  }
  if (batch) {
    const { id, job, thread } = batch;
    const blocks = intsOf(batch.blocks);
    const sources = batch.sources?.length ? intsOf(batch.sources) : blocks;
    return { kind: 'batch', batch: { id, job, thread, blocks, sources, awaited: intsOf(batch.awaited) } };
  }
  if (fetch) return { kind: 'fetch', job: fetch.job, blocks: intsOf(fetch.blocks) };
  if (bases) return { kind: 'bases', job: bases.job, bases: copiesOf(bases.bases) };
  if (revoke) return { kind: 'revoke', ...revoke };
  return close && { kind: 'close', ...close };
}

/** @param sparse Whether the coordinator takes numbers without their zeros. */
export function encodeReport(report: Report, sparse = false): WorkerMessage {
  switch (report.kind) {
    case 'answers': {
      const { layout, numbers, bases } = report.answers;
      const { values, ...zeros } = sparse ? dropZeros(numbers) : { values: numbers };
      return { answers: { id: report.id, layout: bytesOf(layout), numbers: bytesOf(values), bases, ...zeros } };
    }
    case 'bases':
      return { bases: report };
    case 'failed':
      return {
        failed: { ...report, mps: (report.mps?.length ?? 0) < LIMITS.messageBytes / 2 ? report.mps : undefined },
      };
    case 'skipped':
      return { skipped: report };
    case 'lost':
      return { lost: report };
  }
}

/** Undefined for a message that is no report from the threads. Throws for an array of a broken length. */
export function decodeReport({ answers, bases, failed, skipped, lost }: WorkerMessage): Report | undefined {
  if (answers) {
    const { count, nonzero } = answers;
    const layout = intsOf(answers.layout);
    const values = new Float64Array(copyOf(answers.numbers));
    const numbers = count && nonzero ? restoreZeros({ count, nonzero, values }) : values;
    return { kind: 'answers', id: answers.id, answers: { layout, numbers, bases: new Uint8Array(answers.bases) } };
  }
  if (bases) return { kind: 'bases', ...bases };
  if (failed) return { kind: 'failed', ...failed, message: failed.message.slice(0, LIMITS.textLength) };
  if (skipped) return { kind: 'skipped', id: skipped.id };
  return lost && { kind: 'lost', ...lost, reason: lost.reason.slice(0, LIMITS.textLength) };
}
