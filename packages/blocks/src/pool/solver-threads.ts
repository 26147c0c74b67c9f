import { Worker } from 'node:worker_threads';
import { bundledFile, messageOf, type Program } from '@centrecut/program';
import { BasisStore } from './basis-store.ts';
import { availableThreads } from './machine.ts';
import type { Assignment, Order, QueryOrder, Reply, Report, ThreadOrder } from './messages.ts';

export interface PoolOptions {
  /** @defaultValue the available cores */
  threads?: number;
  /** Has no effect, since a thread holds only a few blocks at a time. */
  memoryBytes?: number;
}

/** A program, best in shared memory. */
export interface ProgramSupply {
  program: Program;
  /** Where its arrays are filled on demand: fetches these blocks', and returns undefined once they are there. */
  provide?: (blocks: Int32Array) => Promise<unknown> | undefined;
}

/** A solve cannot be interrupted, so a thread that is still busy with a closed program after this long is replaced. */
const GRACE_MS = 2000;

interface Thread {
  worker: Worker;
  /** For each program that it holds, the round whose query it holds. */
  queries: Map<number, QueryOrder>;
  /** The round of each batch with no reply yet. */
  busy: Map<number, QueryOrder>;
}

interface Job {
  supply?: ProgramSupply | Error;
  bases: BasisStore;
  /** Batches that wait for the program or for bases, and those behind them at their thread. */
  held: Assignment[];
}

/** This process's solver threads. It passes a dispatcher's orders on, and replaces a thread that dies. */
export class SolverThreads {
  readonly count: number;
  private readonly threads: Thread[];
  /** Held batches whose blocks are being fetched. */
  private readonly fetching = new Set<Assignment>();
  private readonly jobs = new Map<number, Job>();

  constructor(
    { threads = availableThreads() }: PoolOptions,
    private readonly report: (report: Report) => void,
  ) {
    this.count = threads;
    this.threads = Array.from({ length: threads }, (_, index) => this.start(index));
  }

  /** Whether every batch has had its reply. */
  get idle(): boolean {
    return this.threads.every(({ busy }) => busy.size === 0) && [...this.jobs.values()].every(({ held }) => !held[0]);
  }

  /** Supplies the program of a job that has been opened, or says why there is none. */
  load(job: number, supply: ProgramSupply | Error): void {
    const state = this.jobs.get(job);
    if (!state) return;
    state.supply = supply;
    this.release(state);
  }

  obey(order: Order): void {
    if (order.kind === 'open') this.jobs.set(order.job, { bases: new BasisStore(), held: [] });
    else if (order.kind === 'revoke') this.revoke(order);
    else if (order.kind === 'close') this.closeJob(order.job);
    else this.advance(this.jobs.get(order.kind === 'batch' ? order.batch.job : order.job)!, order);
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.splice(0).map(({ worker }) => worker.terminate()));
  }

  private post({ worker }: Thread, order: ThreadOrder): void {
    worker.postMessage(order);
  }

  private advance(state: Job, order: Exclude<Order, { kind: 'open' | 'revoke' | 'close' }>): void {
    const { bases, held } = state;
    if (order.kind === 'query') {
      for (const { id } of held.splice(0)) this.report({ kind: 'skipped', id });
      bases.begin(order);
    } else if (order.kind === 'fetch') {
      this.report({ kind: 'bases', job: order.job, round: bases.order!.round, bases: bases.handOver(order.blocks) });
    } else if (order.kind === 'bases') {
      bases.receive(order.bases);
    } else {
      bases.expect(order.batch.awaited);
      held.push(order.batch);
    }
    this.release(state);
  }

  /** Each thread gets its batches in the order that they came, so that a crash is put down to the right one. */
  private release(state: Job): void {
    const { supply, bases, held } = state;
    if (!supply || this.threads.length === 0) return;
    if (supply instanceof Error) return this.refuse(held.splice(0), supply);
    const blocked = new Set<number>();
    for (const batch of held.splice(0)) {
      if (this.hasBlocks(state, supply, batch) && bases.isReady(batch) && !blocked.has(batch.thread)) {
        this.assign(batch, supply.program, bases);
      } else {
        blocked.add(batch.thread);
        held.push(batch);
      }
    }
  }

  private hasBlocks(state: Job, supply: ProgramSupply, batch: Assignment): boolean {
    if (this.fetching.has(batch)) return false;
    const arrival = supply.provide?.(batch.blocks);
    if (!arrival) return true;
    this.fetching.add(batch);
    void arrival
      .catch((error: unknown) => {
        if (state.held.includes(batch)) this.refuse(state.held.splice(state.held.indexOf(batch), 1), error);
      })
      .then(() => {
        this.fetching.delete(batch);
        if (this.jobs.get(batch.job) === state) this.release(state);
      });
    return false;
  }

  private refuse(batches: Assignment[], error: unknown): void {
    for (const { id } of batches) this.report({ kind: 'failed', id, message: messageOf(error) });
  }

  private assign(assignment: Assignment, program: Program, bases: BasisStore): void {
    const { id, job } = assignment;
    const thread = this.threads[assignment.thread];
    const round = bases.order!;
    if (!thread.queries.has(job)) this.post(thread, { kind: 'program', job, program });
    const query = thread.queries.get(job) === round ? undefined : round.query;
    this.post(thread, { kind: 'batch', batch: bases.withStarts(assignment), query });
    thread.queries.set(job, round);
    thread.busy.set(id, round);
    thread.worker.ref();
  }

  private revoke(order: Extract<Order, { kind: 'revoke' }>): void {
    const thread = this.threads[order.thread];
    if (thread.busy.has(order.id)) this.post(thread, order);
    for (const state of this.jobs.values()) {
      const position = state.held.findIndex(({ id }) => id === order.id);
      if (position < 0) continue;
      state.held.splice(position, 1);
      this.release(state);
      this.report({ kind: 'skipped', id: order.id });
    }
  }

  private closeJob(job: number): void {
    this.jobs.delete(job);
    this.threads.forEach((thread, index) => {
      if (!thread.queries.delete(job)) return;
      this.post(thread, { kind: 'close', job });
      const stuck = (): boolean => thread.busy.values().next().value?.job === job;
      if (stuck()) setTimeout(() => stuck() && this.replace(index, thread), GRACE_MS).unref();
    });
  }

  private start(index: number): Thread {
    const worker = new Worker(bundledFile('block-thread.js'), { workerData: 'block solver' });
    const thread: Thread = { worker, queries: new Map(), busy: new Map() };
    let crash = 'its thread ended';
    worker.on('message', (reply: Reply) => {
      // A thread that is being ended must keep the process alive until it has.
      if (this.threads[index] !== thread) return;
      const round = thread.busy.get(reply.id)!;
      const bases = this.jobs.get(round.job)?.bases;
      if (reply.kind === 'answers' && bases) reply.answers = bases.keep(reply.answers, round);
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
    for (const state of this.jobs.values()) state.held = state.held.filter((batch) => batch.thread !== index);
    this.report({ kind: 'lost', thread: index, crashed: crash !== undefined, reason: crash ?? 'its job was closed' });
  }
}
