import type { Mode, Order, Report } from '@centrecut/blocks';
import { bytesOf } from '@centrecut/program';
import { LIMITS } from './contract.ts';
import type { Hello } from './messages.ts';

type Empty = Record<string, never>;

/** Exactly one field is set. */
export interface WorkerMessage {
  hello?: Hello;
  answers?: { id: number; layout: Uint8Array; numbers: Uint8Array; bases: Uint8Array };
  failed?: { id: number; message: string; block?: number; mps?: Uint8Array };
  skipped?: { id: number };
  lost?: { thread: number; crashed: boolean; reason: string };
  drain?: Empty;
}

/** Exactly one field is set. */
export interface CoordinatorMessage {
  welcome?: Empty;
  open?: { job: number; id: string; program: string };
  query?: { job: number; iteration: number; mode: Mode; point: Uint8Array; withBasis?: boolean };
  batch?: {
    id: number;
    job: number;
    thread: number;
    blocks: Uint8Array;
    withBasis: boolean;
    bases: { block: number; basis: Uint8Array }[];
  };
  revoke?: { id: number; thread: number };
  close?: { job: number };
  drained?: Empty;
}

/** Received bytes may be misaligned, and are a view of a larger buffer. */
function copyOf(bytes: Uint8Array): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}

/** @param about Names the job and its program, for `open`. */
export function encodeOrder(order: Order, about: (job: number) => { id: string; program: string }): CoordinatorMessage {
  switch (order.kind) {
    case 'open':
      return { open: { job: order.job, ...about(order.job) } };
    case 'query':
      return {
        query: { ...order.query, job: order.job, iteration: order.iteration, point: bytesOf(order.query.point) },
      };
    case 'batch':
      return { batch: { ...order.batch, blocks: bytesOf(order.batch.blocks) } };
    case 'revoke':
      return { revoke: order };
    case 'close':
      return { close: order };
  }
}

/** Undefined for a message that is no order to the threads. */
export function decodeOrder({ open, query, batch, revoke, close }: CoordinatorMessage): Order | undefined {
  if (open) return { kind: 'open', job: open.job };
  if (query) {
    const { job, iteration, mode, point, withBasis } = query;
    return { kind: 'query', job, iteration, query: { mode, withBasis, point: new Float64Array(copyOf(point)) } };
  }
  if (batch) {
    const blocks = new Int32Array(copyOf(batch.blocks));
    const bases = batch.bases.map(({ block, basis }) => ({ block, basis: new Uint8Array(basis) }));
    return { kind: 'batch', batch: { ...batch, blocks, bases } };
  }
  if (revoke) return { kind: 'revoke', ...revoke };
  return close && { kind: 'close', ...close };
}

export function encodeReport(report: Report): WorkerMessage {
  switch (report.kind) {
    case 'answers': {
      const { layout, numbers, bases } = report.answers;
      return { answers: { id: report.id, layout: bytesOf(layout), numbers: bytesOf(numbers), bases } };
    }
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
export function decodeReport({ answers, failed, skipped, lost }: WorkerMessage): Report | undefined {
  if (answers) {
    const layout = new Int32Array(copyOf(answers.layout));
    const numbers = new Float64Array(copyOf(answers.numbers));
    return { kind: 'answers', id: answers.id, answers: { layout, numbers, bases: new Uint8Array(answers.bases) } };
  }
  if (failed) return { kind: 'failed', ...failed, message: failed.message.slice(0, LIMITS.textLength) };
  if (skipped) return { kind: 'skipped', id: skipped.id };
  return lost && { kind: 'lost', ...lost, reason: lost.reason.slice(0, LIMITS.textLength) };
}
