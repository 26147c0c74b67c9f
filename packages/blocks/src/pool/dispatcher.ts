import { BlockError, RunError } from '@centrecut/program';
import { leavesBasis } from '../bases.ts';
import type { Round } from '../warm-starts.ts';
import { BasisDirectory } from './basis-directory.ts';
import { FailureLog, type Failure } from './failure-log.ts';
import type { Host, RoundMark } from './host.ts';
import type { JobOptions } from './job-state.ts';
import type { Reply, Report } from './messages.ts';
import { checkAnswers, unpackAnswers, type BlockShapes, type PackedAnswers } from './packed-answers.ts';
import { MAX_CRASHES } from './retries.ts';
import { Scheduler } from './scheduler.ts';
import type { Batch } from './thread-state.ts';

interface OpenRound {
  round: RoundMark;
  request: Round;
  parts: PackedAnswers[];
  /** The blocks that it has given a new basis, by the host that has that. */
  found: Map<Host, number[]>;
  /** Runs while a block has failed on every host, and another may yet come. */
  patience?: NodeJS.Timeout;
  finish: (error?: unknown) => void;
}

interface Job {
  shapes: BlockShapes;
  /** By block, in the open round. */
  sources: Int32Array;
  bases: BasisDirectory;
  failures: FailureLog;
  open?: OpenRound;
}

const now = (): number => performance.now() / 1000;

/** Runs the scheduler against real hosts: sends what it decides, with points and bases, and gathers the answers. */
export class Dispatcher {
  private readonly scheduler = new Scheduler();
  private readonly jobs = new Map<number, Job>();
  private readonly hosts = new Set<Host>();
  /** By the scheduler's number for a thread. */
  private readonly places = new Map<number, { host: Host; thread: number }>();
  private lastId = 0;
  private alarm?: { at: number; timer: NodeJS.Timeout };

  /** @param patienceSeconds Where hosts come and go: how long a block that all have failed on waits for another. */
  constructor(private readonly patienceSeconds?: number) {}

  /** The host gets work from the next turn of the event loop on. */
  addHost(name: string, threads: number, send: Host['send']): Host {
    const counts = { blockSolves: 0, busySeconds: 0, failures: 0 };
    const host: Host = { name, send, threads: [], rounds: new Map(), draining: false, silent: false, ...counts };
    this.hosts.add(host);
    for (let thread = 0; thread < threads; thread++) this.addThread(host, thread);
    setImmediate(() => this.dispatch());
    return host;
  }

  /** The host finishes the batches that it is solving, and gets no more. */
  drainHost(host: Host): void {
    host.draining = true;
    for (const id of host.threads) this.scheduler.drainThread(id);
    this.dispatch();
  }

  /** @param crash Why it died, if the blocks that it was solving may be to blame. */
  removeHost(host: Host, crash?: string): void {
    this.hosts.delete(host);
    for (const id of host.threads.splice(0)) this.removeThread(id, crash);
    for (const { bases } of this.jobs.values()) bases.giveUp(host);
    this.dispatch();
  }

  openJob(shapes: BlockShapes, options: Omit<JobOptions, 'sizes'> = {}): number {
    const job = ++this.lastId;
    const { length } = shapes.names;
    const bases = new BasisDirectory(job, length, (host) => this.beginRound(job, host));
    const failures = new FailureLog((host, excluded) => {
      this.scheduler.exclude(job, host, excluded);
      if (!excluded) this.dispatch();
    });
    this.jobs.set(job, { shapes, sources: new Int32Array(length), bases, failures });
    const sizes = shapes.columns.map((count, block) => count + shapes.rows[block]);
    this.scheduler.openJob(job, { ...options, sizes, templates: shapes.templates });
    return job;
  }

  closeJob(job: number): void {
    const state = this.jobs.get(job);
    if (!state) return;
    state.open?.finish(new RunError('The program was closed while its blocks were being solved.'));
    state.failures.close();
    this.scheduler.closeJob(job);
    this.jobs.delete(job);
    this.dispatch();
    for (const host of this.hosts) if (host.rounds.delete(job)) host.send({ kind: 'close', job });
  }

  /** As `SolveRound`, but the answers stay packed. With no hosts, it waits for one. */
  async solve(job: number, request: Round, signal?: AbortSignal): Promise<PackedAnswers[]> {
    signal?.throwIfAborted();
    const state = this.jobs.get(job);
    if (!state) throw new RunError('The program has been closed.');
    if (state.open) throw new RunError('An evaluator takes one request at a time.');
    if (request.blocks.length === 0) return [];
    return new Promise((resolve, reject) => {
      const abort = (): void => {
        finish(signal!.reason);
        this.dispatch();
      };
      const finish = (error?: unknown): void => {
        signal?.removeEventListener('abort', abort);
        clearTimeout(open.patience);
        open.round.kept = error === undefined;
        state.bases.endRound(open.round.kept ? open.found : []);
        state.failures.endRound();
        state.open = undefined;
        this.scheduler.cancel(job);
        if (open.round.kept) resolve(open.parts);
        else reject(error as Error);
      };
      const open: OpenRound = {
        round: { id: ++this.lastId, kept: false },
        request,
        parts: [],
        found: new Map(),
        finish,
      };
      signal?.addEventListener('abort', abort);
      state.open = open;
      request.blocks.forEach((block, k) => (state.sources[block] = request.sources[k]));
      this.scheduler.request(job, request.blocks);
      this.dispatch();
    });
  }

  /** Throws, and uses nothing of it, where a report is malformed. A late or repeated one is ignored. */
  receive(host: Host, report: Report): void {
    host.silent = false;
    if (report.kind === 'bases') {
      const state = this.jobs.get(report.job);
      if (state?.open?.round.id === report.round) state.bases.receive(host, report.bases);
      return;
    }
    if (report.kind === 'lost') {
      const id = host.threads[report.thread];
      if (id === undefined) throw new Error(`it has no thread ${report.thread}`);
      const running = report.crashed ? this.scheduler.running(id) : undefined;
      this.removeThread(id, report.crashed ? report.reason : undefined);
      this.addThread(host, report.thread);
      if (running) this.blameHost(host, running.job, report.reason);
    } else {
      const batch = this.scheduler.batch(report.id);
      if (batch && this.places.get(batch.thread)?.host === host) this.accept(host, batch, report);
    }
    this.dispatch();
  }

  private accept(host: Host, batch: Batch & { wanted: boolean }, reply: Reply): void {
    const job = this.jobs.get(batch.job);
    const open = batch.wanted ? job?.open : undefined;
    if (reply.kind !== 'answers' || !job) {
      if (reply.kind === 'failed' && open) this.fail(host, batch, reply);
      else this.scheduler.skip(batch.id, now());
      if (reply.kind === 'failed' && job) this.blameHost(host, batch.job, reply.message);
      return;
    }
    const answers = unpackAnswers(reply.answers);
    checkAnswers(answers, batch.blocks, job.shapes, open?.request.mode ?? 'cut');
    const seconds = answers.map((answer) => answer.seconds);
    host.blockSolves += answers.length;
    for (const each of seconds) host.busySeconds += each;
    job.failures.noteSuccess(host);
    if (!this.scheduler.complete(batch.id, seconds, now()) || !open) return;
    const found = open.found.get(host) ?? [];
    for (const { block, status } of answers) if (leavesBasis(open.request.mode, status)) found.push(block);
    open.found.set(host, found);
    open.parts.push(reply.answers);
    if (this.scheduler.remaining(batch.job) === 0) open.finish();
  }

  private fail(host: Host, batch: Batch, failure: Failure): void {
    const { failures, open } = this.jobs.get(batch.job)!;
    const named = failure.block !== undefined && batch.blocks.includes(failure.block) ? failure.block : undefined;
    const block = named ?? batch.blocks[0];
    this.scheduler.fail(batch.id, named, now());
    if (failures.noteBlock(block, host, failure)) open!.finish(failures.errorFor(block, true));
  }

  private blameHost(host: Host, job: number, reason: string): void {
    const { failures } = this.jobs.get(job)!;
    const hasOthers = (): boolean =>
      [...this.hosts].some((other) => other !== host && !other.draining && !failures.isResting(other));
    failures.noteHost(host, reason, hasOthers);
  }

  /** Ends a round with a block that every host has failed on: at once if two sound ones agree, else after a wait. */
  private judgeFailures(job: number, { open, failures }: Job): void {
    if (!open || failures.isEmpty) return;
    const block = this.hosts.size > 0 ? this.scheduler.failedEverywhere(job) : undefined;
    if (block === undefined) {
      clearTimeout(open.patience);
      open.patience = undefined;
      return;
    }
    const remote = this.patienceSeconds !== undefined;
    const giveUp = (): void => open.finish(failures.errorFor(block, remote));
    if (!remote || failures.witnesses(block) >= 2) return giveUp();
    open.patience ??= setTimeout(() => {
      giveUp();
      this.dispatch();
    }, 1000 * this.patienceSeconds).unref();
  }

  private addThread(host: Host, thread: number): void {
    const id = ++this.lastId;
    host.threads[thread] = id;
    this.places.set(id, { host, thread });
    this.scheduler.addThread(id, host);
    if (host.draining) this.scheduler.drainThread(id);
  }

  private removeThread(id: number, crash?: string): void {
    this.places.delete(id);
    const culprit = this.scheduler.removeThread(id, crash !== undefined);
    if (!culprit) return;
    const { shapes, open } = this.jobs.get(culprit.job)!;
    const [block] = culprit.blocks;
    const message = `Block ${shapes.names[block]} crashed whatever solved it, ${MAX_CRASHES} times in a row (${crash}).`;
    open?.finish(new BlockError(message, block));
  }

  private dispatch(): void {
    for (const [job, state] of this.jobs) this.judgeFailures(job, state);
    const time = now();
    const { send, revoke } = this.scheduler.dispatch(time);
    for (const batch of send) this.send(batch);
    for (const { id, thread } of revoke) {
      const place = this.places.get(thread)!;
      place.host.send({ kind: 'revoke', id, thread: place.thread });
    }
    const at = Math.min(this.scheduler.nextCheck, time + 3600);
    if (this.alarm && this.alarm.at <= at) return;
    clearTimeout(this.alarm?.timer);
    const ring = (): void => {
      this.alarm = undefined;
      if (this.jobs.size > 0) this.dispatch();
    };
    this.alarm = { at, timer: setTimeout(ring, 1000 * Math.max(0, at - time) + 1).unref() };
  }

  private beginRound(job: number, host: Host): void {
    const open = this.jobs.get(job)!.open!;
    const last = host.rounds.get(job);
    if (last === open.round) return;
    if (!last) host.send({ kind: 'open', job });
    const { iteration, mode, point, withBasis, withDuals, allowance } = open.request;
    host.rounds.set(job, open.round);
    const query = { mode, point, withBasis, withDuals, allowance };
    host.send({ kind: 'query', job, iteration, round: open.round.id, discard: !last?.kept, query });
  }

  private send({ id, job, thread: number, blocks }: Batch): void {
    const { host, thread } = this.places.get(number)!;
    const state = this.jobs.get(job)!;
    this.beginRound(job, host);
    const sources = blocks.map((block) => state.sources[block]);
    host.send({
      kind: 'batch',
      batch: { id, job, thread, blocks, sources, awaited: state.bases.supply(host, sources) },
    });
  }
}
