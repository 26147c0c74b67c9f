import { IndexedHeap } from './indexed-heap.ts';
import { ThreadState } from './thread-state.ts';

/** After a reply, this many threads may look for work in vain before the rest are left to wait. */
const MISSES = 4;

/** The scheduler's threads, indexed so that finding those that are short of work or overdue takes no pass over all. */
export class ThreadRoster {
  readonly all = new Map<number, ThreadState>();
  /** Threads whose running batch is overdue, and may still need a duplicate. */
  readonly overdue = new Set<ThreadState>();
  /** By machine: its threads that take work. */
  readonly machines = new Map<unknown, Set<ThreadState>>();
  /** Those that have replied, or been given a queue, since they last looked for work. */
  private changed = new Set<ThreadState>();
  /** Those that had room, and found nothing: with no batch at all, and with some. The longest waiting come first. */
  private readonly waiting = [new Set<ThreadState>(), new Set<ThreadState>()];
  private readonly deadlines = new IndexedHeap<ThreadState>();

  get nextDeadline(): number {
    return this.deadlines.leastKey;
  }

  add(id: number, machine: unknown): void {
    const thread = new ThreadState(id, machine);
    this.all.set(id, thread);
    this.machines.set(machine, (this.machines.get(machine) ?? new Set()).add(thread));
    this.wake(thread);
  }

  drain(thread: ThreadState): void {
    thread.draining = true;
    const siblings = this.machines.get(thread.machine);
    if (siblings?.delete(thread) && siblings.size === 0) this.machines.delete(thread.machine);
    for (const set of [this.changed, ...this.waiting]) set.delete(thread);
  }

  remove(thread: ThreadState): void {
    this.drain(thread);
    this.all.delete(thread.id);
    this.deadlines.delete(thread);
    this.overdue.delete(thread);
  }

  wake(thread: ThreadState): void {
    for (const set of this.waiting) set.delete(thread);
    this.changed.add(thread);
  }

  /** After a change in the thread's batches. */
  reviewDeadline(thread: ThreadState): void {
    const { deadline } = thread;
    this.overdue.delete(thread);
    if (deadline < Infinity) this.deadlines.set(thread, deadline);
    else this.deadlines.delete(thread);
  }

  /** Returns whether any has become overdue. */
  noteOverdue(now: number): boolean {
    const before = this.overdue.size;
    while (this.deadlines.leastKey <= now) {
      const thread = this.deadlines.least!;
      this.deadlines.delete(thread);
      this.overdue.add(thread);
    }
    return this.overdue.size > before;
  }

  /**
   * Offers threads work, one batch each in turn, so that every thread has work before any has a queue.
   * @param give Returns whether the thread got a batch.
   * @param persist Whether there is work left that only some thread further down the line may be able to take.
   */
  offer(now: number, give: (thread: ThreadState) => boolean, persist: () => boolean): void {
    const fed: ThreadState[] = [];
    const unfed: ThreadState[] = [];
    const tryOne = (thread: ThreadState): boolean => {
      if (!thread.hasRoom(now)) return true;
      const got = give(thread);
      (got ? fed : unfed).push(thread);
      return got;
    };
    const changed = [...this.changed].sort((a, b) => a.sent.length - b.sent.length || a.slowness - b.slowness);
    this.changed = new Set();
    const groups = [0, 1].map((busy) => changed.filter(({ sent }) => Math.min(1, sent.length) === busy));
    for (const [busy, waiting] of this.waiting.entries()) {
      groups[busy].forEach(tryOne);
      let misses = 0;
      for (const thread of waiting) {
        if (misses >= MISSES && !persist()) break;
        waiting.delete(thread);
        if (!tryOne(thread)) misses++;
      }
    }
    // The list grows as it is read.
    for (const thread of fed) tryOne(thread);
    for (const thread of unfed) this.waiting[Math.min(1, thread.sent.length)].add(thread);
  }
}
