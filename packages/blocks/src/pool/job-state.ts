/** A batch should take about this long: long enough to be worth a message, short enough to balance. */
const BATCH_SECONDS = 0.01;
/** While much is left, a batch may take this long. */
const LONG_BATCH_SECONDS = 0.1;
/** Quicker blocks are timed too roughly to be sorted, or to judge a lane by. */
const TINY_SECONDS = 0.001;
/** What a block is taken to cost before any has been timed. */
const UNTIMED_SECONDS = 1;
export const NO_LANE = -1;

export interface JobOptions {
  /** Each block's size, in any unit. It orders the blocks until they have been timed. */
  sizes: ArrayLike<number>;
  /** A job with a higher priority is served first. Equal ones share the threads' time evenly. */
  priority?: number;
  /** Deal the blocks out in turn and never balance, as the paper does. */
  staticSplit?: boolean;
}

/** What the scheduler knows of one program's blocks: where each lives, what it costs, and which are wanted. */
export class JobState {
  readonly priority: number;
  readonly staticSplit: boolean;
  /** The lane that last solved each block. */
  readonly home: Int32Array;
  /** How many threads have died on each block since it was last solved. */
  readonly strikes: Uint8Array;
  /** Batches that wait for the lane that holds their blocks, the next one first. */
  readonly queues = new Map<number, Int32Array[]>();
  /** Blocks that any lane may take, the next one last. */
  loose: number[] = [];
  /** Blocks of the current request that have no answer yet. */
  remaining = 0;
  /** Seconds of thread time received, for fair shares. */
  served = 0;
  private readonly sizes: ArrayLike<number>;
  private readonly seconds: Float64Array;
  private readonly solves: Uint8Array;
  private secondsPerSize = NaN;

  constructor(
    readonly id: number,
    { sizes, priority = 0, staticSplit = false }: JobOptions,
  ) {
    this.sizes = sizes;
    this.priority = priority;
    this.staticSplit = staticSplit;
    this.home = new Int32Array(sizes.length).fill(NO_LANE);
    this.strikes = new Uint8Array(sizes.length);
    this.seconds = new Float64Array(sizes.length);
    this.solves = new Uint8Array(sizes.length);
  }

  /** False until some block has been solved, so that estimates mean nothing. */
  get timed(): boolean {
    return !Number.isNaN(this.secondsPerSize);
  }

  estimate(block: number): number {
    if (this.solves[block] > 0) return this.seconds[block];
    return this.timed ? this.secondsPerSize * (1 + this.sizes[block]) : UNTIMED_SECONDS;
  }

  total(blocks: Iterable<number>): number {
    let sum = 0;
    for (const block of blocks) sum += this.estimate(block);
    return sum;
  }

  isTiny(block: number): boolean {
    return this.estimate(block) < TINY_SECONDS;
  }

  record(block: number, seconds: number): void {
    if (this.solves[block] === 0) {
      const rate = seconds / (1 + this.sizes[block]);
      this.secondsPerSize = this.timed ? (this.secondsPerSize + rate) / 2 : rate;
    }
    // The first solve was cold, and says little about the later ones.
    this.seconds[block] = this.solves[block] < 2 ? seconds : (this.seconds[block] + seconds) / 2;
    this.solves[block] = Math.min(2, this.solves[block] + 1);
  }

  /** Queues blocks at a lane, longest first. The batches shrink, so that another lane can take the last few. */
  enqueue(lane: number, blocks: number[]): void {
    const ordered = this.shortestFirst(blocks);
    let left = this.total(blocks);
    const least = Math.min(BATCH_SECONDS, left / 3);
    const queue: Int32Array[] = [];
    while (ordered.length > 0) {
      const batch = this.popBatch(ordered, Math.max(least, Math.min(LONG_BATCH_SECONDS, 0.6 * left)));
      left -= this.total(batch);
      queue.push(batch);
    }
    this.queues.set(lane, queue);
  }

  loosen(blocks: Iterable<number>): void {
    this.loose = this.shortestFirst([...blocks, ...this.loose.toReversed()]);
  }

  takeLoose(): Int32Array {
    return this.popBatch(this.loose, BATCH_SECONDS);
  }

  private shortestFirst(blocks: number[]): number[] {
    const key = (block: number): number =>
      this.timed ? Math.max(TINY_SECONDS, this.estimate(block)) : this.sizes[block];
    return blocks.toReversed().sort((a, b) => key(a) - key(b));
  }

  /** A block that a thread has died on travels alone, so that the next death names it. */
  private popBatch(stack: number[], limit: number): Int32Array {
    let first = stack.length - 1;
    let seconds = this.estimate(stack[first]);
    while (first > 0 && this.strikes[stack[first]] === 0 && this.strikes[stack[first - 1]] === 0) {
      seconds += this.estimate(stack[first - 1]);
      if (seconds > limit) break;
      first--;
    }
    return Int32Array.from(stack.splice(first).reverse());
  }
}
