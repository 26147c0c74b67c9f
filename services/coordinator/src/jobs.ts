import { EventEmitter } from 'node:events';
import { InputError, messageOf, RunError, type Iteration } from '@centrecut/program';
import { hasEnded, LIMITS, NotFoundError, type Job, type ServiceLog, type SubmitRequest } from '@centrecut/protocol';
import type { DataFolder } from './data-folder.ts';
import { cancelledEnding, failedEnding } from './endings.ts';
import { JobAttempts } from './job-attempts.ts';
import { JobHistory } from './job-history.ts';
import type { Ending } from './job-messages.ts';
import type { JobQueue } from './job-queue.ts';
import { blobsOf, DATA_VERSION, type JobRecord } from './job-record.ts';
import { JobThreads } from './job-threads.ts';
import type { Workers } from './workers.ts';

export interface JobsSettings {
  /** How many run at once. The others are queued. */
  maxJobs: number;
  /** Seconds that a job is kept after it has ended. */
  keepJobs: number;
}

interface Parts {
  data: DataFolder;
  queue: JobQueue;
  workers: Workers;
  log: ServiceLog;
}

const SWEEP_SECONDS = 60;

function describeIteration({ iteration, lower, upper, gap }: Iteration): string {
  const [low, high] = [lower, upper].map((bound) => bound?.toPrecision(7) ?? 'none');
  return `iteration ${iteration}, bounds ${low} to ${high}${gap === null ? '' : `, gap ${(100 * gap).toPrecision(3)}%`}`;
}

/** Every job's life: accepted, queued, run, ended, removed. */
export class Jobs {
  /** `job ID` fires whenever that job changes, with its new iterations. */
  readonly changes = new EventEmitter<Record<`job ${string}`, [Iteration[]]>>().setMaxListeners(0);
  /** Since the coordinator started. */
  iterations = 0;
  private readonly records = new Map<string, JobRecord>();
  /** Accepted, but not yet safely on disk. */
  private readonly arriving = new Map<JobRecord, Promise<void>>();
  /** The jobs that this process has taken up and not yet ended. */
  private readonly active = new Map<string, { history?: JobHistory; run?: JobAttempts }>();
  private readonly threads = new JobThreads();
  private sweeper?: NodeJS.Timeout;
  private closed = false;

  constructor(
    private readonly parts: Parts,
    private readonly settings: JobsSettings,
  ) {}

  /** Why no queued job can start, if none can. */
  get queueProblem(): string | undefined {
    return this.parts.queue.diagnosis.problem;
  }

  /** Takes up the jobs of the data folder. `onAvailability` is called now, and whenever Redis goes or comes. */
  async start(onAvailability: () => void): Promise<void> {
    const { data, queue, workers } = this.parts;
    for (const record of await data.records()) this.records.set(record.id, record);
    workers.on('change', () => this.announceAll());
    await queue.start(this.settings.maxJobs, {
      run: (id) => this.run(id),
      waiting: () => this.unended().filter(({ id }) => !this.active.has(id)),
      onAvailability: () => {
        onAvailability();
        this.announceAll();
      },
    });
    onAvailability();
    const sweep = (): void => void this.sweep().catch((error: unknown) => this.parts.log.warn(messageOf(error)));
    this.sweeper = setInterval(sweep, 1000 * Math.min(SWEEP_SECONDS, this.settings.keepJobs)).unref();
  }

  /** Returns the blobs that must be uploaded first; with none, the job is accepted. */
  async submit(request: SubmitRequest): Promise<string[]> {
    const { data, queue, log } = this.parts;
    const { id, name, priority } = request;
    for (const [record, written] of this.arriving) if (record.id === id) await written;
    const known = this.records.get(id);
    if (known && known.program !== request.program) throw new InputError(`Another job has the id ${id}.`);
    if (known) return [];
    if (this.unended().length >= LIMITS.unfinishedJobs) {
      throw new RunError(`The queue is full, with ${LIMITS.unfinishedJobs} jobs. Wait, or cancel some.`);
    }
    const missing = blobsOf(request).filter((digest) => !data.blobs.has(digest));
    if (missing.length > 0) return missing;
    const record: JobRecord = { formatVersion: DATA_VERSION, ...request, state: 'queued', submittedAt: Date.now() };
    const written = data.create(record).then(() => void this.records.set(id, record));
    this.arriving.set(record, written);
    await written.finally(() => this.arriving.delete(record));
    log.info(`Job ${id} (${name}) is queued.`, { job: id, priority });
    void queue.add([record]);
    return [];
  }

  async cancel(id: string): Promise<Job> {
    const record = this.record(id);
    if (hasEnded(record) || record.cancelled) return this.describe(id);
    record.cancelled = true;
    this.active.get(id)?.run?.cancel();
    await this.parts.data.update(record);
    // It need not wait for its turn to end.
    void this.run(id);
    return this.describe(id);
  }

  /** Queues a failed job again. It goes on from its checkpoint, with what is left of its limits. */
  async retry(id: string): Promise<Job> {
    const { data, queue, log } = this.parts;
    const record = this.record(id);
    if (record.state === 'finished') {
      throw new InputError(`Job ${id} has not failed: it ended as ${record.status}. Only a failed job can be retried.`);
    }
    if (record.state === 'failed') await Promise.all([data.discard(id, 'outcome'), data.discard(id, 'failed-block')]);
    if (record.state !== 'failed') return this.describe(id);
    const cleared = { failure: undefined, endedAt: undefined, cancelled: undefined };
    Object.assign(record, cleared, { state: 'queued', retries: (record.retries ?? 0) + 1 });
    await data.update(record);
    log.info(`Job ${id} (${record.name}) is queued again.`, { job: id });
    void queue.add([record]);
    return this.describe(id);
  }

  async remove(id: string): Promise<Job> {
    const job = this.describe(id);
    if (!hasEnded(job) || this.active.has(id)) throw new InputError(`Job ${id} is ${job.state}. Cancel it first.`);
    const record = this.record(id);
    this.records.delete(id);
    await this.parts.data.remove(id);
    const inUse = this.blobsInUse();
    for (const digest of blobsOf(record)) if (!inUse.has(digest)) this.parts.data.blobs.delete(digest);
    return job;
  }

  describe(id: string): Job {
    const record = this.record(id);
    const { name, state, priority, submittedAt, endedAt, status, failure, attachment } = record;
    const latest = this.liveHistory(id).at(-1) ?? record.latest;
    return {
      id,
      name,
      state,
      priority,
      submittedAt,
      endedAt,
      status,
      latest,
      failure,
      attachment,
      waiting: this.waitOf(record),
    };
  }

  /** Oldest first. */
  list(): Job[] {
    return [...this.records.keys()].map((id) => this.describe(id));
  }

  liveHistory(id: string): Iteration[] {
    return this.active.get(id)?.history?.iterations ?? [];
  }

  async history(id: string): Promise<Iteration[]> {
    const path = this.parts.data.path(this.record(id).id, 'iterations');
    const history = this.active.get(id)?.history ?? (await JobHistory.open(path));
    return (this.active.get(id)?.history ?? history).iterations;
  }

  /** Running jobs stay so in their records, and go on at the next start. */
  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.sweeper);
    await Promise.all([...this.active.values()].flatMap(({ run }) => run?.stop() ?? []));
    await this.threads.close();
  }

  private record(id: string): JobRecord {
    const record = this.records.get(id);
    if (!record) throw new NotFoundError(`There is no job ${id}; it may have expired. "centrecut jobs" lists them.`);
    return record;
  }

  private unended(): JobRecord[] {
    return [...this.records.values()].filter((record) => !hasEnded(record));
  }

  private blobsInUse(): Set<string> {
    const open = [...this.parts.workers.programs.values()].map(({ program }) => program);
    return new Set([...open, ...[...this.records.values(), ...this.arriving.keys()].flatMap(blobsOf)]);
  }

  private waitOf(record: JobRecord): string | undefined {
    if (hasEnded(record) || record.cancelled) return undefined;
    const queued = !this.active.has(record.id);
    if (queued && this.queueProblem) return `Waiting for Redis. ${this.queueProblem}`;
    const { present, programs } = this.parts.workers;
    // Whether a job needs workers is known only once it has asked for blocks.
    if (!present && [...programs.values()].some(({ id }) => id === record.id)) {
      return 'No workers are connected: waiting for one. Start one with "centrecut worker".';
    }
    return queued && this.active.size >= this.settings.maxJobs ? 'Waiting for a running job to end.' : undefined;
  }

  private announce(id: string, iterations: Iteration[] = []): void {
    this.changes.emit(`job ${id}`, iterations);
  }

  private announceAll(): void {
    for (const { id } of this.unended()) this.announce(id);
  }

  private async run(id: string): Promise<void> {
    const record = this.records.get(id);
    if (!record || hasEnded(record) || this.active.has(id) || this.closed) return;
    this.active.set(id, {});
    const neverBegun = record.cancelled && record.state === 'queued' && !record.retries;
    const ending = neverBegun ? cancelledEnding() : await this.solve(record).catch(failedEnding);
    if (!this.closed) await this.end(record, ending);
  }

  private async solve(record: JobRecord): Promise<Ending> {
    const { data, workers, log } = this.parts;
    const { id, name } = record;
    const active = this.active.get(id)!;
    const history = (active.history = await JobHistory.open(data.path(id, 'iterations')));
    log.info(`Job ${id} (${name}) ${record.state === 'running' ? 'goes on' : 'starts'}.`, { job: id });
    record.state = 'running';
    void data.update(record);
    this.announceAll();
    const warn = (message: string): void => log.warn(`Job ${id}: ${message}`, { job: id });
    const onIteration = (iteration: Iteration): void => {
      this.iterations++;
      history.add(iteration);
      log.info(`Job ${id}: ${describeIteration(iteration)}`, { job: id, ...iteration });
      this.announce(id, [iteration]);
    };
    if (this.closed) throw new RunError('The coordinator has stopped.');
    active.run = new JobAttempts(record, history, this.threads, { data, workers, onIteration, warn });
    return active.run.finish();
  }

  private async end(record: JobRecord, ending: Ending): Promise<void> {
    const { data, log } = this.parts;
    const { id } = record;
    const { history } = this.active.get(id)!;
    const failed = 'failure' in ending;
    await Promise.all([
      failed && ending.mps && data.save(id, 'failed-block', ending.mps),
      ending.outcome && data.save(id, 'outcome', ending.outcome),
      history?.close(),
    ]);
    const how = failed ? { state: 'failed', failure: ending.failure } : { state: 'finished', status: ending.status };
    Object.assign(record, how, { endedAt: Date.now(), latest: history?.iterations.at(-1) });
    void data.update(record);
    this.active.delete(id);
    if (failed) log.error(`Job ${id} failed: ${ending.failure.message}`, { job: id });
    else log.info(`Job ${id} finished: ${ending.status}.`, { job: id, status: ending.status });
    this.announce(id);
  }

  private async sweep(): Promise<void> {
    for (const { id, endedAt = Infinity } of this.records.values()) {
      if (Date.now() - endedAt < 1000 * this.settings.keepJobs) continue;
      await this.remove(id);
      this.parts.log.info(`Job ${id} has expired.`, { job: id });
    }
    this.parts.data.blobs.sweep(this.blobsInUse());
  }
}
