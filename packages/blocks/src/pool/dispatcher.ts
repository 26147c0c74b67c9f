import { BlockError, RunError } from '@centrecut/program';
import type { Request } from '../evaluator.ts';
import type { JobOptions } from './job-state.ts';
import type { Batch } from './lane.ts';
import type { Assignment, Order, Reply, Report } from './messages.ts';
import { checkAnswers, unpackAnswers, withoutBases, type BlockShapes, type PackedAnswers } from './packed-answers.ts';
import { MAX_STRIKES, Scheduler } from './scheduler.ts';

/** A machine's threads, as the dispatcher sees them. */
export interface Host {
  readonly send: (order: Order) => void;
  /** The scheduler's lane for each thread. */
  readonly lanes: number[];
  /** For each job that it has opened, the request whose query it holds. */
  readonly queries: Map<number, number>;
  draining: boolean;
  blockSolves: number;
  busySeconds: number;
}

interface OpenRequest {
  id: number;
  request: Request;
  parts: PackedAnswers[];
  finish: (error?: unknown) => void;
}

interface Job {
  shapes: BlockShapes;
  /** The latest basis of each block, for when it moves or its thread dies. */
  bases: Map<number, Uint8Array>;

  open?: OpenRequest;
}

const now = (): number => performance.now() / 1000;

/** Runs the scheduler against real hosts: sends what it decides, with points and bases, and gathers the answers. */
export class Dispatcher {
  private readonly scheduler = new Scheduler();
  private readonly jobs = new Map<number, Job>();
  private readonly hostOf = new Map<number, Host>();
  private lastId = 0;
  private timer?: NodeJS.Timeout;

  /** The host gets work from the next turn of the event loop on. */
  addHost(threads: number, send: Host['send']): Host {
    const host: Host = { send, lanes: [], queries: new Map(), draining: false, blockSolves: 0, busySeconds: 0 };
    for (let thread = 0; thread < threads; thread++) this.addLane(host, thread);
    setImmediate(() => this.dispatch());
    return host;
  }

  /** The host finishes the batches that it is solving, and gets no more. */
  drainHost(host: Host): void {
    host.draining = true;
    for (const lane of host.lanes) this.scheduler.drainLane(lane);
    this.dispatch();
  }

  /** @param crash Why it died, if the blocks that it was solving may be to blame. */
  removeHost(host: Host, crash?: string): void {
    for (const lane of host.lanes.splice(0)) this.removeLane(lane, crash);
    this.dispatch();
  }

  openJob(shapes: BlockShapes, options: Omit<JobOptions, 'sizes'> = {}): number {
    const job = ++this.lastId;
    this.jobs.set(job, { shapes, bases: new Map() });
    this.scheduler.openJob(job, { ...options, sizes: shapes.columns.map((count, b) => count + shapes.rows[b]) });
    return job;
  }

  closeJob(job: number): void {
    if (!this.jobs.has(job)) return;
    this.jobs.get(job)!.open?.finish(new RunError('The program was closed while its blocks were being solved.'));
    this.scheduler.closeJob(job);
    this.jobs.delete(job);
    this.dispatch();
    for (const host of new Set(this.hostOf.values())) if (host.queries.delete(job)) host.send({ kind: 'close', job });
  }

  /** As `Evaluator.evaluate`, but the answers stay packed. With no hosts, it waits for one. */
  async solve(job: number, request: Request, signal?: AbortSignal): Promise<PackedAnswers[]> {
    signal?.throwIfAborted();
    const state = this.jobs.get(job);
    if (!state) throw new RunError('The program has been closed.');
    if (state.open) throw new RunError('An evaluator takes one request at a time.');
    if (request.blocks.length === 0) return [];
    return new Promise((resolve, reject) => {
      const parts: PackedAnswers[] = [];
      const abort = (): void => {
        finish(signal!.reason);
        this.dispatch();
      };
      const finish = (error?: unknown): void => {
        signal?.removeEventListener('abort', abort);
        state.open = undefined;
        this.scheduler.cancel(job);
        if (error === undefined) resolve(parts);
        else reject(error as Error);
      };
      signal?.addEventListener('abort', abort);
      state.open = { id: ++this.lastId, request, parts, finish };
      this.scheduler.request(job, request.blocks);
      this.dispatch();
    });
  }

  /** Throws, and uses nothing of it, where a report is malformed. A late or repeated one is ignored. */
  receive(host: Host, report: Report): void {
    if (report.kind === 'lost') {
      if (host.lanes[report.thread] === undefined) throw new Error(`it has no thread ${report.thread}`);
      this.removeLane(host.lanes[report.thread], report.crashed ? report.reason : undefined);
      this.addLane(host, report.thread);
    } else {
      const batch = this.scheduler.batch(report.id);
      if (batch && this.hostOf.get(batch.lane) === host) this.accept(host, batch, report);
    }
    this.dispatch();
  }

  private accept(host: Host, batch: Batch & { wanted: boolean }, reply: Reply): void {
    const job = this.jobs.get(batch.job);
    const open = batch.wanted ? job?.open : undefined;
    if (reply.kind !== 'answers' || !job) {
      this.scheduler.skip(batch.id, now());
      if (reply.kind !== 'failed') return;
      const { message, block, mps } = reply;
      const named = block !== undefined && batch.blocks.includes(block);
      open?.finish(named ? new BlockError(message, block, mps) : new RunError(message));
      return;
    }
    const answers = unpackAnswers(reply.answers);
    checkAnswers(answers, batch.blocks, job.shapes, open?.request.mode ?? 'cut');
    for (const { block, basis, seconds } of answers) {
      host.blockSolves++;
      host.busySeconds += seconds;
      if (open && basis) job.bases.set(block, basis);
    }
    const seconds = answers.map((answer) => answer.seconds);
    if (!this.scheduler.complete(batch.id, seconds, now())) return;
    open!.parts.push(open!.request.withBasis ? reply.answers : withoutBases(reply.answers));
    if (this.scheduler.remaining(batch.job) === 0) open!.finish();
  }

  private addLane(host: Host, thread: number): void {
    const lane = ++this.lastId;
    host.lanes[thread] = lane;
    this.hostOf.set(lane, host);
    this.scheduler.addLane(lane, host);
    if (host.draining) this.scheduler.drainLane(lane);
  }

  private removeLane(lane: number, crash?: string): void {
    this.hostOf.delete(lane);

    const culprit = this.scheduler.removeLane(lane, crash !== undefined);
    if (!culprit) return;
    const { shapes, open } = this.jobs.get(culprit.job)!;
    const [block] = culprit.blocks;
    const message = `Block ${shapes.names[block]} crashed whatever solved it, ${MAX_STRIKES} times in a row (${crash}).`;
    open?.finish(new BlockError(message, block));
  }

  private dispatch(): void {
    const time = now();
    const { send, revoke } = this.scheduler.dispatch(time);
    for (const batch of send) this.send(batch);
    for (const { id, lane } of revoke) {
      const host = this.hostOf.get(lane)!;
      host.send({ kind: 'revoke', id, thread: host.lanes.indexOf(lane) });
    }
    clearTimeout(this.timer);
    const wait = this.scheduler.nextCheck(time) - time;
    if (wait < Infinity) this.timer = setTimeout(() => this.dispatch(), 1000 * Math.min(wait, 3600) + 1).unref();
  }

  private send(batch: Batch): void {
    const { id, job, lane, blocks } = batch;
    const host = this.hostOf.get(lane)!;
    const state = this.jobs.get(job)!;
    const { id: requestId, request } = state.open!;
    if (!host.queries.has(job)) host.send({ kind: 'open', job });
    if (host.queries.get(job) !== requestId) {
      const { iteration, mode, point, withBasis } = request;
      host.queries.set(job, requestId);
      host.send({ kind: 'query', job, iteration, query: { mode, point, withBasis } });
    }
    const bases: Assignment['bases'] = [];
    for (const block of blocks) {
      const basis = state.bases.get(block);
      if (basis && this.scheduler.home(job, block) !== lane) bases.push({ block, basis: basis.slice() });
    }
    const withBasis = this.scheduler.basisPays(batch);
    host.send({
      kind: 'batch',
      batch: { id, job, thread: host.lanes.indexOf(lane), blocks, withBasis, bases },
    });
  }
}
