import { IndexedHeap } from './indexed-heap.ts';
import type { JobState } from './job-state.ts';
import type { SentBatch, ThreadState } from './thread-state.ts';

/** What a move must gain, in warm solves. The basis goes along, so this only keeps blocks from going to and fro. */
export const MOVE_COST = 1.25;
/** The order below is that of the last news from each thread, so a few at its top are looked at afresh. */
const CANDIDATES = 7;

/** The threads that hold batches of one job which they have not begun, the one that will finish last first. */
export class WorkStealing {
  private readonly anywhere = new IndexedHeap<ThreadState>();
  private readonly byMachine = new Map<unknown, IndexedHeap<ThreadState>>();

  constructor(private readonly state: JobState) {}

  /** After a change in what the thread holds. */
  review(thread: ThreadState, now: number): void {
    if (this.state.staticSplit) return;
    if (!this.holdsWork(thread)) return this.forget(thread);
    let local = this.byMachine.get(thread.machine);
    if (!local) this.byMachine.set(thread.machine, (local = new IndexedHeap()));
    const finish = now + this.secondsLeft(thread, now);
    for (const heap of [this.anywhere, local]) heap.set(thread, -finish);
  }

  forget(thread: ThreadState): void {
    this.anywhere.delete(thread);
    this.byMachine.get(thread.machine)?.delete(thread);
  }

  /**
   * The busiest thread's longest waiting batch that the thief would finish before that thread is done. The thief's own
   * machine comes first, since it holds the blocks and their bases already. A batch that was `sent` must be revoked.
   */
  steal(
    thief: ThreadState,
    overdue: ThreadState | undefined,
    now: number,
  ): { victim: ThreadState; blocks: Int32Array; sent?: SentBatch } | undefined {
    const { state } = this;
    if (!this.anywhere.least || thief.sent.some((batch) => batch.state === state && batch.wanted)) return undefined;
    const near = this.byMachine.get(thief.machine)?.top(CANDIDATES) ?? [];
    const far = this.anywhere.top(CANDIDATES);
    if (overdue && this.holdsWork(overdue)) far.push(overdue);
    const backlog = thief.backlog(now);
    for (const candidates of [near, far]) {
      const waits = candidates.map((thread) => this.secondsLeft(thread, now));
      const wait = Math.max(...waits);
      const victim = candidates[waits.indexOf(wait)];
      if (!victim) continue;
      const pays = (blocks: Int32Array, seconds: number): boolean =>
        backlog + seconds * thief.slowness * (state.movesFreely(blocks[0], thief.id) ? 1 : MOVE_COST) < wait;
      // Taking back what was sent costs a message, and may come too late.
      const blocks = state.dequeue(victim.id, pays);
      if (blocks) return { victim, blocks };
      const sent = victim.notBegun(state).find((batch) => pays(batch.blocks, state.total(batch.blocks)));
      if (sent) return { victim, blocks: sent.blocks, sent };
    }
    return undefined;
  }

  private holdsWork(thread: ThreadState): boolean {
    return this.state.hasQueue(thread.id) || thread.notBegun(this.state).length > 0;
  }

  private secondsLeft(thread: ThreadState, now: number): number {
    return thread.backlog(now) + this.state.queuedSeconds(thread.id) * thread.slowness;
  }
}
