import { Worker } from 'node:worker_threads';
import { bundledFile, messageOf, type Program } from '@centrecut/program';
import type { Query } from '../evaluator.ts';
import { availableThreads, defaultMemoryBytes } from './machine.ts';
import type { Assignment, Order, Reply, Report, ThreadOrder, ThreadSettings } from './messages.ts';

export interface PoolOptions {
  /** @defaultValue the available cores */
  threads?: number;
  /** For the solver's models, on all threads together. @defaultValue half of the memory */
  memoryBytes?: number;
}

/** A solve cannot be interrupted, so a thread that is still busy with a closed program after this long is replaced. */
const GRACE_MS = 2000;

interface Thread {
  worker: Worker;
  /** For each program that it holds, the query that it holds. */
  queries: Map<number, Query>;
  /** The job of each batch with no reply yet. */
  busy: Map<number, number>;
}

interface Job {
  program?: Program | Error;
  query?: Query;
  /** Batches that came before the program did. */
  held: Assignment[];
}

/** This process's solver threads. It passes a dispatcher's orders on, and replaces a thread that dies. */
export class SolverThreads {
  readonly count: number;
  private readonly settings: ThreadSettings;
  private readonly threads: Thread[];
  private readonly jobs = new Map<number, Job>();

  constructor(
    { threads = availableThreads(), memoryBytes = defaultMemoryBytes() }: PoolOptions,
    private readonly report: (report: Report) => void,
  ) {
    this.count = threads;
    this.settings = { memoryBytes: memoryBytes / threads };
    this.threads = Array.from({ length: threads }, (_, index) => this.start(index));
  }

  /** Whether every batch has had its reply. */
  get idle(): boolean {
    return this.threads.every(({ busy }) => busy.size === 0) && [...this.jobs.values()].every(({ held }) => !held[0]);
  }

  /** Supplies the program of a job that has been opened, best in shared memory, or says why there is none. */
  load(job: number, program: Program | Error): void {
    const state = this.jobs.get(job);
    if (!state) return;
    state.program = program;
    for (const batch of state.held.splice(0)) this.assign(batch);
  }

  obey(order: Order): void {
    if (order.kind === 'open') this.jobs.set(order.job, { held: [] });
    else if (order.kind === 'query') this.jobs.get(order.job)!.query = order.query;
    else if (order.kind === 'batch') this.assign(order.batch);
    else if (order.kind === 'revoke') this.revoke(order);
    else this.closeJob(order.job);
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.splice(0).map(({ worker }) => worker.terminate()));
  }

  private post({ worker }: Thread, order: ThreadOrder): void {
    worker.postMessage(order);
  }

  private assign(batch: Assignment): void {
    const { job } = batch;
    const { program, query, held } = this.jobs.get(job)!;
    if (!program) {
      held.push(batch);
      return;
    }
    if (program instanceof Error) {
      this.report({ kind: 'failed', id: batch.id, message: program.message });
      return;
    }
    const thread = this.threads[batch.thread];
    if (!thread.queries.has(job)) this.post(thread, { kind: 'program', job, program });
    this.post(thread, { kind: 'batch', batch, query: thread.queries.get(job) === query ? undefined : query });
    thread.queries.set(job, query!);
    thread.busy.set(batch.id, job);
    thread.worker.ref();
  }

  private revoke(order: Extract<Order, { kind: 'revoke' }>): void {
    const thread = this.threads[order.thread];
    if (thread.busy.has(order.id)) this.post(thread, order);
    for (const { held } of this.jobs.values()) {
      const position = held.findIndex(({ id }) => id === order.id);
      if (position < 0) continue;
      held.splice(position, 1);
      this.report({ kind: 'skipped', id: order.id });
    }
  }

  private closeJob(job: number): void {
    this.jobs.delete(job);
    this.threads.forEach((thread, index) => {
      if (!thread.queries.delete(job)) return;
      this.post(thread, { kind: 'close', job });
      const stuck = (): boolean => thread.busy.values().next().value === job;
      if (stuck()) setTimeout(() => stuck() && this.replace(index, thread), GRACE_MS).unref();
    });
  }

  private start(index: number): Thread {
    const worker = new Worker(bundledFile('block-thread.js'), { workerData: this.settings });
    const thread: Thread = { worker, queries: new Map(), busy: new Map() };
    let crash = 'its thread ended';
    worker.on('message', (reply: Reply) => {
      // A thread that is being ended must keep the process alive until it has.
      if (this.threads[index] !== thread) return;
      thread.busy.delete(reply.id);
      if (thread.busy.size === 0) worker.unref();
      this.report(reply);
    });
    worker.on('error', (error) => (crash = messageOf(error)));
    // A thread that cannot even start would otherwise be replaced in a tight loop.
    worker.on('exit', () => {
      const timer = setTimeout(() => this.replace(index, thread, crash), thread.busy.size > 0 ? 0 : 100);
      if (this.threads[index] !== thread) clearTimeout(timer);
    });
    worker.unref();
    return thread;
  }

  private replace(index: number, thread: Thread, crash?: string): void {
    if (this.threads[index] !== thread) return;
    this.threads[index] = this.start(index);
    void thread.worker.terminate();
    this.report({ kind: 'lost', thread: index, crashed: crash !== undefined, reason: crash ?? 'its job was closed' });
  }
}
