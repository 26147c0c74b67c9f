import { dealBlocks } from './deal-blocks.ts';
import { JobState, NO_THREAD, type JobOptions } from './job-state.ts';
import { MAX_CRASHES, QUARANTINE_CRASHES } from './retries.ts';
import { ThreadRoster } from './thread-roster.ts';
import type { Batch, SentBatch, ThreadState } from './thread-state.ts';
import { MOVE_COST, WorkStealing } from './work-stealing.ts';

/** A block's time differs by this much from one point to the next, so a short one says little about its thread. */
const NOISE_SECONDS = 0.1;
/** How much unused thread time a job may save up while its master is solved. */
const CREDIT_SECONDS = 10;

export interface Orders {
  send: Batch[];
  /** Batches that their thread should skip, if it has not begun them. */
  revoke: Batch[];
}

/**
 * Decides which thread solves which blocks, for any number of programs ("jobs") at once. A block stays with the thread
 * that last solved it; the longest go first; a thread that runs out steals from the busiest where the move pays, and
 * duplicates an overdue batch. A reply costs time in the logarithm of the threads. It does no input or output, and the
 * time is an argument, so recorded times can be replayed through it.
 */
export class Scheduler {
  private readonly threads = new ThreadRoster();
  private readonly jobs = new Map<number, JobState>();
  /** For each job with an open request. */
  private readonly stealing = new Map<JobState, WorkStealing>();
  private readonly batches = new Map<number, SentBatch>();
  private readonly revoked = new Set<Batch>();
  private readonly slowThreads = new Set<ThreadState>();
  /** Threads whose batches or queues have changed since they were indexed. */
  private readonly stale = new Set<ThreadState>();
  /** Whether work has turned up that every waiting thread should be asked about. */
  private news = false;
  private quarantined?: SentBatch;
  private lastId = 0;

  /** @param machine Equal for threads that would freeze, slow down or fail together. */
  addThread(id: number, machine: unknown = id): void {
    this.threads.add(id, machine);
  }

  /** The thread finishes its running batch, and its other work goes elsewhere. */
  drainThread(id: number): void {
    const thread = this.threads.all.get(id)!;
    this.threads.drain(thread);
    for (const state of this.stealing.keys()) this.relieve(thread, state);
  }

  /** Reassigns a thread's work. If it `crashed`, returns the batch of a block that has now done that too often. */
  removeThread(id: number, crashed = false): Batch | undefined {
    const thread = this.threads.all.get(id)!;
    // Answers can die with a process, so any of its batches may be the cause. Their blocks now travel one by one.
    const suspects = thread.sent.filter(({ wanted }) => crashed && wanted);
    for (const batch of suspects)
      this.retry(
        batch,
        Array.from(batch.blocks, (block) => Int32Array.of(block)),
        true,
      );
    for (const batch of thread.sent.splice(0)) {
      this.takeBack(batch);
      this.batches.delete(batch.id);
      this.revoked.delete(batch);
    }
    this.drainThread(id);
    this.threads.remove(thread);
    for (const stealing of this.stealing.values()) stealing.forget(thread);
    for (const set of [this.stale, this.slowThreads]) set.delete(thread);
    return suspects.find(({ state, blocks }) => blocks.length === 1 && state.retries.crashes(blocks) >= MAX_CRASHES);
  }

  /** Keeps a job's blocks from a machine, or lets it have them again. */
  exclude(job: number, machine: unknown, excluded: boolean): void {
    const state = this.jobs.get(job)!;
    if (excluded) state.excluded.add(machine);
    else state.excluded.delete(machine);
    for (const thread of this.threads.machines.get(machine) ?? []) {
      if (excluded) this.relieve(thread, state);
      else this.threads.wake(thread);
    }
  }

  openJob(job: number, options: JobOptions): void {
    this.jobs.set(job, new JobState(job, options));
  }

  closeJob(job: number): void {
    this.cancel(job);
    this.jobs.delete(job);
  }

  /** Asks for these blocks of a job, which must have no other request open. */
  request(job: number, blocks: Int32Array): void {
    const state = this.jobs.get(job)!;
    const rivals = this.waitingJobs().filter(({ priority }) => priority === state.priority);
    if (rivals.length > 0) state.served = Math.max(state.served, rivals[0].served - CREDIT_SECONDS);
    for (const [thread, own] of dealBlocks(state, blocks, this.threads)) {
      if (thread) {
        state.enqueue(thread.id, own);
        this.threads.wake(thread);
        this.stale.add(thread);
      } else state.unassign(own);
    }
    state.remaining = blocks.length;
    this.stealing.set(state, new WorkStealing(state));
    this.news = true;
    // A thread that was slow gets another chance in time.
    for (const thread of this.slowThreads) this.setSlowness(thread, 0.95 * thread.slowness);
  }

  /** Gives up a job's open request. */
  cancel(job: number): void {
    const state = this.jobs.get(job)!;
    if (state.remaining > 0) for (const batch of this.batches.values()) if (batch.state === state) this.revoke(batch);
    this.endRequest(state);
  }

  /** How many blocks of a job's request have no answer yet. */
  remaining(job: number): number {
    return this.jobs.get(job)!.remaining;
  }

  /** The thread that last solved a block, if any did. */
  home(job: number, block: number): number | undefined {
    const thread = this.jobs.get(job)!.home[block];
    return thread === NO_THREAD ? undefined : thread;
  }

  /** The first block of a batch that has failed on every machine that could take it. */
  failedEverywhere(job: number): number | undefined {
    const state = this.jobs.get(job)!;
    const { retries } = state;
    return retries.waiting.find((blocks) => retries.crashes(blocks) === 0 && !this.hasUntried(state, blocks))?.[0];
  }

  /** The batch with this id, until its thread has replied or left. */
  batch(id: number): (Batch & { wanted: boolean }) | undefined {
    return this.batches.get(id);
  }

  /** The batch that a thread is solving, if its answer is wanted. */
  running(thread: number): Batch | undefined {
    const [batch] = this.threads.all.get(thread)!.sent;
    return batch?.wanted ? batch : undefined;
  }

  /** What to tell the threads. Call it after every change, and at `nextCheck`. */
  dispatch(now: number): Orders {
    const send: Batch[] = [];
    this.reindex(now);
    const news = this.threads.noteOverdue(now) || this.news;
    const give = (thread: ThreadState): boolean => {
      const batch = this.nextBatch(thread, now);
      if (batch) send.push(batch);
      this.reindex(now);
      return batch !== undefined;
    };
    const persist = (): boolean =>
      news && (this.threads.overdue.size > 0 || [...this.stealing.keys()].some((state) => state.hasUnassigned));
    this.news = false;
    if (this.stealing.size > 0) this.threads.offer(now, give, persist);
    const revoke = [...this.revoked];
    this.revoked.clear();
    return { send, revoke };
  }

  /** When a batch next becomes overdue, or Infinity. */
  get nextCheck(): number {
    return this.threads.nextDeadline;
  }

  /** A thread has solved a batch, each block in `seconds`. Returns whether its answers are the ones to use. */
  complete(id: number, seconds: ArrayLike<number>, now: number): boolean {
    const batch = this.settle(id, now);
    const { state, blocks, wanted, duplicate } = batch;
    const thread = this.threads.all.get(batch.thread)!;
    let total = 0;
    for (let k = 0; k < blocks.length; k++) total += seconds[k];
    state.served += total;
    // Only blocks that two threads have solved tell a slow thread from a long block.
    const moved = state.home[blocks[0]] !== thread.id && state.home[blocks[0]] !== NO_THREAD;
    if (moved && !state.isTiny(blocks[0])) {
      const slowness = (total + NOISE_SECONDS) / (MOVE_COST * state.total(blocks) + NOISE_SECONDS);
      this.setSlowness(thread, (thread.slowness + slowness) / 2);
    }
    if (!wanted) return false;
    batch.wanted = false;
    if (duplicate) this.revoke(duplicate);
    // The first time of all gives every running batch a deadline.
    if (!state.timed) for (const other of this.threads.all.values()) this.stale.add(other);
    blocks.forEach((block, k) => {
      if (!moved) state.record(block, seconds[k] / thread.slowness);
      state.moveHome(block, thread.id);
    });
    state.remaining -= blocks.length;
    if (state.remaining === 0) this.endRequest(state);
    return true;
  }

  /** A thread has replied to a batch without solving it. */
  skip(id: number, now: number): void {
    this.takeBack(this.batches.get(id)!);
    this.settle(id, now);
  }

  /** A thread could not solve a batch, or one `block` of it. Another machine is to try that. */
  fail(id: number, block: number | undefined, now: number): void {
    const batch = this.batches.get(id)!;
    if (batch.wanted && !batch.duplicate?.wanted && block !== undefined) {
      this.giveBack(
        batch.state,
        batch.blocks.filter((other) => other !== block),
      );
    }
    if (batch.wanted) this.retry(batch, [block === undefined ? batch.blocks : Int32Array.of(block)], false);
    this.settle(id, now);
  }

  private endRequest(state: JobState): void {
    state.dropRequest();
    this.stealing.delete(state);
  }

  private setSlowness(thread: ThreadState, slowness: number): void {
    thread.slowness = Math.max(1, slowness);
    if (slowness > 1) this.slowThreads.add(thread);
    else this.slowThreads.delete(thread);
  }

  private reindex(now: number): void {
    for (const thread of this.stale) {
      this.threads.reviewDeadline(thread);
      for (const stealing of this.stealing.values()) stealing.review(thread, now);
    }
    this.stale.clear();
  }

  private settle(id: number, now: number): SentBatch {
    const batch = this.batches.get(id)!;
    const thread = this.threads.all.get(batch.thread)!;
    const position = thread.sent.indexOf(batch);
    if (position === 0) thread.since = now;
    thread.sent.splice(position, 1);
    this.batches.delete(id);
    batch.state.served -= batch.estimate;
    this.revoked.delete(batch);
    this.release(batch);
    this.threads.wake(thread);
    return batch;
  }

  private revoke(batch: SentBatch): void {
    if (!batch.wanted) return;
    batch.wanted = false;
    this.revoked.add(batch);
    this.release(batch);
  }

  private release(batch: SentBatch): void {
    this.stale.add(this.threads.all.get(batch.thread)!);
    // The original may need another duplicate.
    if (batch.duplicate?.wanted) this.stale.add(this.threads.all.get(batch.duplicate.thread)!);
    if (this.quarantined !== batch) return;
    this.quarantined = undefined;
    this.news = true;
  }

  private takeBack(batch: SentBatch): void {
    if (batch.wanted && !batch.duplicate?.wanted) this.giveBack(batch.state, batch.blocks);
    this.revoke(batch);
  }

  private giveBack(state: JobState, blocks: Int32Array): void {
    if (state.retries.has(blocks)) state.retries.waiting.push(blocks);
    else state.unassign([...blocks]);
    this.news = true;
  }

  private retry(batch: SentBatch, parts: Int32Array[], crashed: boolean): void {
    const { machine } = this.threads.all.get(batch.thread)!;
    if (batch.duplicate?.wanted) {
      batch.state.retries.note(batch.blocks, machine, crashed);
    } else {
      for (const blocks of parts) {
        batch.state.retries.note(blocks, machine, crashed);
        this.giveBack(batch.state, blocks);
      }
    }
    this.revoke(batch);
  }

  /** Takes from a thread all of a job's work that it has not begun. */
  private relieve(thread: ThreadState, state: JobState): void {
    for (const batch of thread.sent.slice(1)) if (batch.state === state) this.takeBack(batch);
    state.unassignQueue(thread.id);
    this.stale.add(thread);
    this.news = true;
  }

  private waitingJobs(): JobState[] {
    return [...this.stealing.keys()].sort((a, b) => b.priority - a.priority || a.served - b.served);
  }

  private hasUntried({ retries, excluded }: JobState, blocks: Int32Array): boolean {
    for (const machine of this.threads.machines.keys()) {
      if (!excluded.has(machine) && !retries.triedOn(blocks, machine)) return true;
    }
    return false;
  }

  /** A failure would only repeat itself on the same machine. A crash may not, so it is tried there if it must be. */
  private mayRetry(state: JobState, blocks: Int32Array, { machine }: ThreadState): boolean {
    const crashes = state.retries.crashes(blocks);
    if (crashes >= QUARANTINE_CRASHES && this.quarantined) return false;
    return !state.retries.triedOn(blocks, machine) || (crashes > 0 && !this.hasUntried(state, blocks));
  }

  private nextBatch(thread: ThreadState, now: number): SentBatch | undefined {
    if (this.quarantined?.thread === thread.id) return undefined;
    for (const state of this.waitingJobs()) {
      if (state.excluded.has(thread.machine)) continue;
      const { waiting } = state.retries;
      const position = waiting.findLastIndex((blocks) => this.mayRetry(state, blocks, thread));
      const isolate = position >= 0 && state.retries.crashes(waiting[position]) >= QUARANTINE_CRASHES;
      // The thread runs dry first, so that the suspect has it to itself.
      if (isolate && thread.sent.length > 0) return undefined;
      const blocks =
        position >= 0
          ? waiting.splice(position, 1)[0]
          : (state.dequeue(thread.id) ?? state.takeUnassigned() ?? this.steal(state, thread, now));
      if (blocks) return this.send(state, thread, blocks, now);
    }
    return thread.sent.length === 0 ? this.duplicateOverdue(thread, now) : undefined;
  }

  private steal(state: JobState, thief: ThreadState, now: number): Int32Array | undefined {
    const [overdue] = this.threads.overdue;
    const stolen = this.stealing.get(state)!.steal(thief, overdue, now);
    if (stolen) this.stale.add(stolen.victim);
    if (stolen?.sent) this.revoke(stolen.sent);
    return stolen?.blocks;
  }

  /** Whichever thread answers first wins, so a frozen or very slow machine does not hold the iteration up. */
  private duplicateOverdue(thread: ThreadState, now: number): SentBatch | undefined {
    for (const other of this.threads.overdue) {
      const late = other.sent.find(
        ({ wanted, duplicate, state, blocks }) =>
          wanted && !duplicate?.wanted && !state.staticSplit && state.retries.crashes(blocks) < QUARANTINE_CRASHES,
      );
      if (!late) this.threads.overdue.delete(other);
      if (!late || other.machine === thread.machine) continue;
      if (late.state.excluded.has(thread.machine) || late.state.retries.triedOn(late.blocks, thread.machine)) continue;
      late.duplicate = this.send(late.state, thread, late.blocks, now);
      late.duplicate.duplicate = late;
      return late.duplicate;
    }
    return undefined;
  }

  private send(state: JobState, thread: ThreadState, blocks: Int32Array, now: number): SentBatch {
    const estimate = state.total(blocks);
    const id = ++this.lastId;
    const batch: SentBatch = { id, job: state.id, thread: thread.id, blocks, state, estimate, wanted: true };
    if (thread.sent.push(batch) === 1) thread.since = now;
    if (state.retries.crashes(blocks) >= QUARANTINE_CRASHES) this.quarantined = batch;
    state.served += estimate;
    this.batches.set(id, batch);
    this.stale.add(thread);
    return batch;
  }
}
