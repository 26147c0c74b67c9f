import { Retries } from './retries.ts';

/** A batch should take about this long: long enough to be worth a message, short enough to balance. */
const BATCH_SECONDS = 0.01;
/** While much is left, a batch may take this long. */
const LONG_BATCH_SECONDS = 0.1;
/** Quicker blocks are timed too roughly to be sorted, or to judge a thread by. */
const TINY_SECONDS = 0.001;
/** What a block is taken to cost before any has been timed. */
const UNTIMED_SECONDS = 1;
/** A queue is cut into batches again once its guess has proved wrong by this factor. */
const WRONG_GUESS = 4;
export const NO_THREAD = -1;

export interface JobOptions {
  /** Each block's size, in any unit. It orders the blocks until they have been timed. */
  sizes: ArrayLike<number>;
  /** Each block's template. Blocks of one template go to few machines, since each of those must fetch it. */
  templates?: ArrayLike<number>;
  /** A job with a higher priority is served first. Equal ones share the threads' time evenly. */
  priority?: number;
  /** Deal the blocks out in turn and never balance, as the paper does. */
  staticSplit?: boolean;
}

/** Batches that wait for the thread that solved their blocks last, the next one first. */
interface Queue {
  batches: { blocks: Int32Array; seconds: number }[];
  seconds: number;
  /** Where some of its blocks have no time of their own: the seconds for a unit of size that it was cut by. */
  guess?: number;
}

/** What the scheduler knows of one program's blocks: where each lives, what it costs, and which are wanted. */
export class JobState {
  readonly priority: number;
  readonly staticSplit: boolean;
  /** The thread that last solved each block. */
  readonly home: Int32Array;
  readonly retries = new Retries();
  /** Machines that get none of this job's blocks. */
  readonly excluded = new Set<unknown>();
  /** Blocks of the current request that have no answer yet. */
  remaining = 0;
  /** Seconds of thread time received, for fair shares. */
  served = 0;
  private readonly queues = new Map<number, Queue>();
  /** Blocks that any thread may take, the next one last. */
  private unassigned: number[] = [];
  /** By thread: how many blocks it is the home of. */
  private readonly homed = new Map<number, number>();
  private readonly sizes: ArrayLike<number>;
  private readonly templates?: ArrayLike<number>;
  private readonly seconds: Float64Array;
  private readonly solves: Uint8Array;
  private secondsPerSize = NaN;

  constructor(
    readonly id: number,
    { sizes, templates, priority = 0, staticSplit = false }: JobOptions,
  ) {
    this.sizes = sizes;
    this.templates = templates;
    this.priority = priority;
    this.staticSplit = staticSplit;
    this.home = new Int32Array(sizes.length).fill(NO_THREAD);
    this.seconds = new Float64Array(sizes.length);
    this.solves = new Uint8Array(sizes.length);
  }

  /** False until some block has been solved, so that estimates mean nothing. */
  get timed(): boolean {
    return !Number.isNaN(this.secondsPerSize);
  }

  /** Whether some blocks wait that are in no thread's queue. */
  get hasUnassigned(): boolean {
    return this.unassigned.length > 0 || this.retries.waiting.length > 0;
  }

  estimate(block: number): number {
    if (this.solves[block] > 0) return this.seconds[block];
    return this.timed ? this.secondsPerSize * (1 + this.sizes[block]) : UNTIMED_SECONDS;
  }

  total(blocks: ArrayLike<number>): number {
    let sum = 0;
    for (let k = 0; k < blocks.length; k++) sum += this.estimate(blocks[k]);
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

  moveHome(block: number, thread: number): void {
    const from = this.home[block];
    if (from === thread) return;
    if (from !== NO_THREAD) this.homed.set(from, this.homed.get(from)! - 1);
    this.homed.set(thread, (this.homed.get(thread) ?? 0) + 1);
    this.home[block] = thread;
  }

  /** A move costs nothing extra where the block has no home anyway, and pays later where the thread has no blocks. */
  movesFreely(block: number, thread: number): boolean {
    return this.home[block] === NO_THREAD || !this.homed.get(thread);
  }

  /** Cuts blocks, in the order of their templates, into so many runs of about equal size. */
  runsByTemplate(blocks: number[], count: number): number[][] {
    const runs = Array.from({ length: count }, (): number[] => []);
    const total = blocks.reduce((sum, block) => sum + 1 + this.sizes[block], 0);
    let before = 0;
    for (const block of blocks.toSorted((a, b) => (this.templates?.[a] ?? 0) - (this.templates?.[b] ?? 0))) {
      const size = 1 + this.sizes[block];
      runs[Math.floor((count * (before + size / 2)) / total)].push(block);
      before += size;
    }
    return runs;
  }

  /** Queues blocks at a thread, longest first. The batches shrink, so that another thread can take the last few. */
  enqueue(thread: number, blocks: number[]): void {
    const ordered = this.shortestFirst(blocks);
    let left = this.total(blocks);
    const least = Math.min(BATCH_SECONDS, left / 3);
    const guess = blocks.some((block) => this.solves[block] === 0) ? this.secondsPerSize : undefined;
    const queue: Queue = { batches: [], seconds: left, guess };
    while (ordered.length > 0) {
      const batch = this.popBatch(ordered, Math.max(least, Math.min(LONG_BATCH_SECONDS, 0.6 * left)));
      const seconds = this.total(batch);
      left -= seconds;
      queue.batches.push({ blocks: batch, seconds });
    }
    this.queues.set(thread, queue);
  }

  hasQueue(thread: number): boolean {
    return this.queues.has(thread);
  }

  queuedSeconds(thread: number): number {
    return this.queueOf(thread)?.seconds ?? 0;
  }

  /** Takes the first batch from a thread's queue, or the first that `suits`. */
  dequeue(thread: number, suits?: (blocks: Int32Array, seconds: number) => boolean): Int32Array | undefined {
    const queue = this.queueOf(thread);
    const position = suits ? (queue?.batches.findIndex(({ blocks, seconds }) => suits(blocks, seconds)) ?? -1) : 0;
    if (!queue || position < 0) return undefined;
    const [{ blocks, seconds }] = queue.batches.splice(position, 1);
    queue.seconds -= seconds;
    if (queue.batches.length === 0) this.queues.delete(thread);
    return blocks;
  }

  /** Opens these blocks to any thread, ahead of those that wait already. */
  unassign(blocks: number[]): void {
    for (const block of this.shortestFirst(blocks)) this.unassigned.push(block);
  }

  unassignQueue(thread: number): void {
    this.unassign(this.queues.get(thread)?.batches.flatMap(({ blocks }) => [...blocks]) ?? []);
    this.queues.delete(thread);
  }

  takeUnassigned(): Int32Array | undefined {
    return this.unassigned.length > 0 ? this.popBatch(this.unassigned, BATCH_SECONDS) : undefined;
  }

  dropRequest(): void {
    this.queues.clear();
    this.retries.clear();
    this.unassigned = [];
    this.remaining = 0;
  }

  private queueOf(thread: number): Queue | undefined {
    const queue = this.queues.get(thread);
    if (queue?.guess === undefined || !this.timed) return queue;
    const { guess, batches } = queue;
    if (guess <= WRONG_GUESS * this.secondsPerSize && this.secondsPerSize <= WRONG_GUESS * guess) return queue;
    this.enqueue(
      thread,
      batches.flatMap(({ blocks }) => [...blocks]),
    );
    return this.queues.get(thread);
  }

  private shortestFirst(blocks: number[]): number[] {
    const key = (block: number): number =>
      this.timed ? Math.max(TINY_SECONDS, this.estimate(block)) : this.sizes[block];
    return blocks.toReversed().sort((a, b) => key(a) - key(b));
  }

  private popBatch(stack: number[], limit: number): Int32Array {
    let first = stack.length - 1;
    let seconds = this.estimate(stack[first]);
    while (first > 0) {
      seconds += this.estimate(stack[first - 1]);
      if (seconds > limit) break;
      first--;
    }
    return Int32Array.from(stack.splice(first).reverse());
  }
}
