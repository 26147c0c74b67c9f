import { IndexedHeap } from './indexed-heap.ts';
import type { Batch } from './thread-state.ts';
import { Scheduler } from './scheduler.ts';

/** The seconds that a block takes on a thread, `moved` if it was last solved on another. Infinity: the thread freezes. */
export type BlockTime = (solve: { job: number; block: number; thread: number; moved: boolean }) => number;

interface Running {
  batch: Batch;
  seconds: number[];
}

/** Drives the real scheduler with given block times in place of solves, on a simulated clock. */
export class Replay {
  readonly scheduler = new Scheduler();
  now = 0;
  /** How many batches have been sent. */
  batches = 0;
  private readonly threads = new Map<number, { queue: Batch[]; running?: Running }>();
  /** Threads by the end of their running batch. */
  private readonly ends = new IndexedHeap<number>();

  constructor(
    threads: number,
    private readonly time: BlockTime,
  ) {
    for (let thread = 0; thread < threads; thread++) this.addThread(thread);
  }

  addThread(thread: number): void {
    this.threads.set(thread, { queue: [] });
    this.scheduler.addThread(thread);
  }

  removeThread(thread: number, crashed = false): Batch | undefined {
    this.threads.delete(thread);
    this.ends.delete(thread);
    return this.scheduler.removeThread(thread, crashed);
  }

  /** Solves these blocks of a job, and returns the seconds that it took. */
  solve(job: number, blocks: Int32Array): number {
    const start = this.now;
    this.scheduler.request(job, blocks);
    while (this.scheduler.remaining(job) > 0) this.step();
    return this.now - start;
  }

  /** Moves the clock to the next event. Returns the batch that ended there, if its answers count. */
  step(): Batch | undefined {
    this.dispatch();
    const next = Math.min(this.ends.leastKey, this.scheduler.nextCheck);
    if (next === Infinity) throw new Error('Nothing is running, so the request would never end.');
    this.now = Math.max(this.now, next);
    if (this.ends.leastKey !== next) return undefined;
    const thread = this.ends.least!;
    const state = this.threads.get(thread)!;
    const { batch, seconds } = state.running!;
    state.running = undefined;
    this.ends.delete(thread);
    const counts = this.scheduler.complete(batch.id, seconds, this.now);
    this.begin(thread);
    return counts ? batch : undefined;
  }

  private dispatch(): void {
    const { send, revoke } = this.scheduler.dispatch(this.now);
    this.batches += send.length;
    for (const batch of send) this.threads.get(batch.thread)!.queue.push(batch);
    for (const batch of revoke) {
      const { queue } = this.threads.get(batch.thread)!;
      if (queue.includes(batch)) this.scheduler.skip(queue.splice(queue.indexOf(batch), 1)[0].id, this.now);
    }
    for (const { thread } of send) this.begin(thread);
    if (revoke.length > 0) this.dispatch();
  }

  private begin(thread: number): void {
    const state = this.threads.get(thread)!;
    if (state.running || state.queue.length === 0) return;
    const batch = state.queue.shift()!;
    const { job } = batch;
    const seconds = Array.from(batch.blocks, (block) =>
      this.time({ job, block, thread, moved: (this.scheduler.home(job, block) ?? thread) !== thread }),
    );
    state.running = { batch, seconds };
    this.ends.set(
      thread,
      seconds.reduce((sum, each) => sum + each, this.now),
    );
  }
}
