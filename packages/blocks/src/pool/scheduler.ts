import { JobState, NO_LANE, type JobOptions } from './job-state.ts';
import { Lane, type Batch, type SentBatch } from './lane.ts';

/** What a move must gain, in warm solves. The basis goes along, so this only keeps blocks from going to and fro. */
const MOVE_COST = 1.25;
/** A block's time differs by this much from one point to the next, so a short one says little about its lane. */
const NOISE_SECONDS = 0.1;
/** A block fails its job when this many threads in a row have died on it. */
export const MAX_STRIKES = 4;
/** From this many on, such blocks run one at a time and alone on their lane, so that none is blamed for another's crash. */
const QUARANTINE_STRIKES = 2;
/** How much unused thread time a job may save up while its master is solved. */
const CREDIT_SECONDS = 10;

export interface Orders {
  send: Batch[];
  /** Batches that their lane should skip, if it has not begun them. */
  revoke: Batch[];
}

/**
 * Decides which thread ("lane") solves which blocks, for any number of programs ("jobs") at once. A block stays with
 * the lane that last solved it; the longest go first; a lane that runs out takes from the busiest where the move pays,
 * and repeats an overdue batch. It does no input or output, and the time is an argument, so recorded times can be
 * replayed through it.
 */
export class Scheduler {
  private readonly lanes = new Map<number, Lane>();
  private readonly jobs = new Map<number, JobState>();
  private readonly batches = new Map<number, SentBatch>();
  private revoked: Batch[] = [];
  private quarantined?: SentBatch;
  private lastId = 0;

  /** @param machine Equal for lanes that would freeze or slow down together. */
  addLane(id: number, machine: unknown = id): void {
    this.lanes.set(id, new Lane(id, machine));
  }

  /** The lane finishes its running batch, and its other work goes elsewhere. */
  drainLane(id: number): void {
    const lane = this.lanes.get(id)!;
    lane.draining = true;
    for (const batch of lane.sent.slice(1)) this.takeBack(batch);
    this.loosenQueues(id);
  }

  /** Reassigns a lane's work. If it `crashed`, returns the batch of a block that has now done that too often. */
  removeLane(id: number, crashed = false): Batch | undefined {
    const { sent } = this.lanes.get(id)!;
    const suspect = crashed && sent[0]?.wanted ? sent[0] : undefined;
    for (const block of suspect?.blocks ?? []) suspect!.state.strikes[block]++;
    for (const batch of sent) {
      this.takeBack(batch);
      this.batches.delete(batch.id);
    }
    this.lanes.delete(id);
    this.revoked = this.revoked.filter((batch) => batch.lane !== id);
    this.loosenQueues(id);
    return suspect && suspect.state.strikes[suspect.blocks[0]] >= MAX_STRIKES ? suspect : undefined;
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
    const open = [...this.lanes.values()].filter((lane) => !lane.draining);
    const byLane = new Map<number, number[]>(open.map(({ id }) => [id, []]));
    const homeless: number[] = [];
    for (const block of blocks) {
      const lane = state.staticSplit ? open[block % open.length]?.id : state.home[block];
      (byLane.get(lane) ?? homeless).push(block);
    }
    for (const [lane, own] of byLane) state.enqueue(lane, own);
    state.loosen(homeless);
    state.remaining = blocks.length;
    // A lane that was slow gets another chance in time.
    for (const lane of open) lane.pace = Math.max(1, lane.pace * 0.95);
  }

  /** Gives up a job's open request. */
  cancel(job: number): void {
    const state = this.jobs.get(job)!;
    for (const batch of this.batches.values()) if (batch.state === state) this.revoke(batch);
    state.queues.clear();
    state.loose = [];
    state.remaining = 0;
  }

  /** How many blocks of a job's request have no answer yet. */
  remaining(job: number): number {
    return this.jobs.get(job)!.remaining;
  }

  /** The lane that last solved a block, if any did. */
  home(job: number, block: number): number | undefined {
    const lane = this.jobs.get(job)!.home[block];
    return lane === NO_LANE ? undefined : lane;
  }

  /** Whether a batch's bases are worth keeping, for the day that its blocks move. A tiny block can do with a sibling's. */
  basisPays({ job, blocks }: Batch): boolean {
    return !this.jobs.get(job)!.isTiny(blocks[0]);
  }

  /** The batch with this id, until its lane has replied or left. */
  batch(id: number): (Batch & { wanted: boolean }) | undefined {
    return this.batches.get(id);
  }

  /** What to tell the lanes. Call it after every change, and at `nextCheck`. */
  dispatch(now: number): Orders {
    const send: Batch[] = [];
    let hungry = [...this.lanes.values()].sort((a, b) => a.sent.length - b.sent.length || a.pace - b.pace);
    // One batch each in turn, so that every lane has work before any has a queue.
    while (hungry.length > 0) {
      hungry = hungry.filter((lane) => {
        const batch = lane.hasRoom(now) ? this.nextBatch(lane, now) : undefined;
        if (batch) send.push(batch);
        return batch !== undefined;
      });
    }
    return { send, revoke: this.revoked.splice(0) };
  }

  /** When a batch next becomes overdue, or Infinity. */
  nextCheck(now: number): number {
    let next = Infinity;
    for (const { deadline } of this.lanes.values()) if (deadline > now) next = Math.min(next, deadline);
    return next;
  }

  /** A lane has solved a batch, each block in `seconds`. Returns whether its answers are the ones to use. */
  complete(id: number, seconds: ArrayLike<number>, now: number): boolean {
    const batch = this.settle(id, now);
    const { state, blocks, wanted, twin } = batch;
    const lane = this.lanes.get(batch.lane)!;
    let total = 0;
    for (let k = 0; k < blocks.length; k++) total += seconds[k];
    state.served += total;
    // Only blocks that two lanes have solved tell a slow lane from a long block.
    const moved = state.home[blocks[0]] !== lane.id && state.home[blocks[0]] !== NO_LANE;
    if (moved && !state.isTiny(blocks[0])) {
      const pace = (total + NOISE_SECONDS) / (MOVE_COST * state.total(blocks) + NOISE_SECONDS);
      lane.pace = Math.max(1, (lane.pace + pace) / 2);
    }
    if (!wanted) return false;
    if (twin) this.revoke(twin);
    blocks.forEach((block, k) => {
      if (!moved) state.record(block, seconds[k] / lane.pace);
      state.home[block] = lane.id;
      state.strikes[block] = 0;
    });
    state.remaining -= blocks.length;
    return true;
  }

  /** A lane has replied to a batch without solving it. */
  skip(id: number, now: number): void {
    this.takeBack(this.batches.get(id)!);
    this.settle(id, now);
  }

  private settle(id: number, now: number): SentBatch {
    const batch = this.batches.get(id)!;
    const lane = this.lanes.get(batch.lane)!;
    const position = lane.sent.indexOf(batch);
    if (position === 0) lane.since = now;
    lane.sent.splice(position, 1);
    this.batches.delete(id);
    batch.state.served -= batch.estimate;
    this.revoked = this.revoked.filter((other) => other !== batch);
    if (this.quarantined === batch) this.quarantined = undefined;
    return batch;
  }

  private revoke(batch: SentBatch): void {
    if (batch.wanted) this.revoked.push(batch);
    batch.wanted = false;
    if (this.quarantined === batch) this.quarantined = undefined;
  }

  private takeBack(batch: SentBatch): void {
    if (batch.wanted && !batch.twin?.wanted) batch.state.loosen(batch.blocks);
    this.revoke(batch);
  }

  private loosenQueues(lane: number): void {
    for (const state of this.jobs.values()) {
      state.loosen((state.queues.get(lane) ?? []).flatMap((blocks) => [...blocks]));
      state.queues.delete(lane);
    }
  }

  private waitingJobs(): JobState[] {
    const waiting = [...this.jobs.values()].filter((state) => state.remaining > 0);
    return waiting.sort((a, b) => b.priority - a.priority || a.served - b.served);
  }

  private nextBatch(lane: Lane, now: number): SentBatch | undefined {
    if (this.quarantined?.lane === lane.id) return undefined;
    const jobs = this.waitingJobs();
    for (const state of jobs) {
      const isolate = state.strikes[state.loose.at(-1) ?? -1] >= QUARANTINE_STRIKES;
      // The lane runs dry first, so that the suspect has it to itself.
      if (isolate && !this.quarantined && lane.sent.length > 0) return undefined;
      const loose = state.loose.length > 0 && !(isolate && this.quarantined);
      const blocks = state.queues.get(lane.id)?.shift() ?? (loose ? state.takeLoose() : this.steal(state, lane, now));
      if (blocks) return this.send(state, lane, blocks, now);
    }
    return lane.sent.length === 0 && jobs.length > 0 ? this.repeatOverdue(lane, now) : undefined;
  }

  /** Takes the busiest lane's longest waiting batch that the thief would finish before that lane is done. */
  private steal(state: JobState, thief: Lane, now: number): Int32Array | undefined {
    if (state.staticSplit || thief.sent.some((batch) => batch.state === state && batch.wanted)) return undefined;
    let busiest: { wait: number; queue: Int32Array[]; sent: SentBatch[] } | undefined;
    for (const lane of this.lanes.values()) {
      const queue = state.queues.get(lane.id) ?? [];
      const sent = lane.sent.filter((batch, position) => position > 0 && batch.state === state && batch.wanted);
      if (sent.length === 0 && queue.length === 0) continue;
      const wait = queue.reduce((sum, blocks) => sum + state.total(blocks) * lane.pace, lane.backlog(now));
      if (!busiest || wait > busiest.wait) busiest = { wait, queue, sent };
    }
    if (!busiest) return undefined;
    const { wait, queue, sent } = busiest;
    const pays = (blocks: Int32Array): boolean =>
      thief.backlog(now) + state.total(blocks) * thief.pace * this.moveFactor(state, thief, blocks[0]) < wait;
    // Taking back what was sent costs a message, and may come too late.
    const position = queue.findIndex(pays);
    if (position >= 0) return queue.splice(position, 1)[0];
    const batch = sent.find(({ blocks }) => pays(blocks));
    if (batch) this.revoke(batch);
    return batch?.blocks;
  }

  /** A move costs nothing extra where the block starts cold anyway, and pays later where the thief has no blocks. */
  private moveFactor(state: JobState, thief: Lane, block: number): number {
    if (state.home[block] === NO_LANE || !state.home.includes(thief.id)) return 1;
    return MOVE_COST;
  }

  /** Whichever lane answers first wins, so a frozen or very slow machine does not hold the iteration up. */
  private repeatOverdue(lane: Lane, now: number): SentBatch | undefined {
    for (const { sent, deadline, machine } of this.lanes.values()) {
      const late =
        deadline <= now && machine !== lane.machine
          ? sent.find((batch) => batch.wanted && !batch.twin?.wanted)
          : undefined;
      if (!late || late.state.staticSplit || late.state.strikes[late.blocks[0]] > 0) continue;
      late.twin = this.send(late.state, lane, late.blocks, now);
      late.twin.twin = late;
      return late.twin;
    }
    return undefined;
  }

  private send(state: JobState, lane: Lane, blocks: Int32Array, now: number): SentBatch {
    const estimate = state.total(blocks);
    const batch: SentBatch = { id: ++this.lastId, job: state.id, lane: lane.id, blocks, state, estimate, wanted: true };
    if (lane.sent.push(batch) === 1) lane.since = now;
    if (state.strikes[blocks[0]] >= QUARANTINE_STRIKES) this.quarantined = batch;
    state.served += estimate;
    this.batches.set(batch.id, batch);
    return batch;
  }
}
