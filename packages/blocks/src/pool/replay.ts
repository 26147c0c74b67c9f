import type { Batch } from './lane.ts';
import { Scheduler } from './scheduler.ts';

/** The seconds that a block takes on a lane, `moved` if it was last solved on another. Infinity: the lane freezes. */
export type BlockTime = (solve: { job: number; block: number; lane: number; moved: boolean }) => number;

interface Running {
  batch: Batch;
  seconds: number[];
  end: number;
}

/** Drives the real scheduler with given block times in place of solves, on a simulated clock. */
export class Replay {
  readonly scheduler = new Scheduler();
  now = 0;
  /** How many batches have been sent. */
  batches = 0;
  private readonly lanes = new Map<number, { queue: Batch[]; running?: Running }>();

  constructor(
    lanes: number,
    private readonly time: BlockTime,
  ) {
    for (let lane = 0; lane < lanes; lane++) this.addLane(lane);
  }

  addLane(lane: number): void {
    this.lanes.set(lane, { queue: [] });
    this.scheduler.addLane(lane);
  }

  removeLane(lane: number, crashed = false): Batch | undefined {
    this.lanes.delete(lane);
    return this.scheduler.removeLane(lane, crashed);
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
    let first: Running | undefined;
    for (const { running } of this.lanes.values())
      if (running && running.end < (first?.end ?? Infinity)) first = running;
    const next = Math.min(first?.end ?? Infinity, this.scheduler.nextCheck(this.now));
    if (next === Infinity) throw new Error('Nothing is running, so the request would never end.');
    this.now = Math.max(this.now, next);
    if (first?.end !== next) return undefined;
    this.lanes.get(first.batch.lane)!.running = undefined;
    return this.scheduler.complete(first.batch.id, first.seconds, this.now) ? first.batch : undefined;
  }

  private dispatch(): void {
    this.begin();
    const { send, revoke } = this.scheduler.dispatch(this.now);
    this.batches += send.length;
    for (const batch of send) this.lanes.get(batch.lane)!.queue.push(batch);
    for (const batch of revoke) {
      const { queue } = this.lanes.get(batch.lane)!;
      if (queue.includes(batch)) this.scheduler.skip(queue.splice(queue.indexOf(batch), 1)[0].id, this.now);
    }
    if (revoke.length > 0) this.dispatch();
    else this.begin();
  }

  private begin(): void {
    for (const [lane, state] of this.lanes) {
      if (state.running || state.queue.length === 0) continue;
      const batch = state.queue.shift()!;
      const { job } = batch;
      const seconds = Array.from(batch.blocks, (block) =>
        this.time({ job, block, lane, moved: (this.scheduler.home(job, block) ?? lane) !== lane }),
      );
      state.running = { batch, seconds, end: seconds.reduce((sum, each) => sum + each, this.now) };
    }
  }
}
