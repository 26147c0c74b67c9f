import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  InputError,
  pack,
  RunError,
  unpack,
  type Iteration,
  type Outcome,
  type Program,
  type SolveHooks,
  type SolveOptions,
} from '@centrecut/program';
import { sha256 } from './blobs.ts';
import { Channel, NotFoundError, UnreachableError, type Connection } from './channel.ts';
import { LIMITS } from './contract.ts';
import {
  errorOf,
  hasEnded,
  withNullBounds,
  type Diagnosis,
  type Job,
  type JobFile,
  type JobUpdate,
  type SubmitRequest,
  type Worker,
} from './messages.ts';

export interface JobSettings {
  /** From -100 to 100. A higher one starts first, and is served first. @defaultValue 0 */
  priority?: number;
  /** Kept with the job, for whoever fetches its result. */
  attachment?: Uint8Array;
  /** A checkpoint file's content, to go on from. */
  checkpoint?: Uint8Array;
}

/** The stored form of a job's outcome. */
export interface StoredOutcome {
  formatVersion: number;
  outcome: Outcome;
}

export const OUTCOME_VERSION = 1;
/** A coordinator that has never answered gets this long, in case it is starting; so does one that is being left. */
const PATIENCE_MS = 3000;
const RETRY_MS = 200;
/** A blob that no job refers to yet can be deleted between its upload and the submission. */
const SUBMIT_ROUNDS = 4;

function tidy(job: Job): Job {
  return job.latest ? { ...job, latest: withNullBounds(job.latest) } : job;
}

/** A coordinator's client. Once it has had an answer, it waits out any loss of the connection. */
export class ClusterClient {
  private readonly channel: Channel;
  private answered = false;
  private lost = false;

  /** @param notify Told, in a sentence, what the client or its job is waiting for. */
  constructor(
    connection: Connection,
    private readonly notify: (message: string) => void = () => undefined,
  ) {
    this.channel = new Channel(connection);
  }

  /** Queues a job, and returns its id. A program that the coordinator already has is not sent again. */
  async submit(
    program: Program,
    options: SolveOptions = {},
    settings: JobSettings = {},
    signal?: AbortSignal,
  ): Promise<string> {
    const blobs = new Map<string, Uint8Array>();
    const refer = (bytes: Uint8Array): string => {
      if (bytes.length > LIMITS.blobBytes) {
        throw new InputError(
          `${program.name} is larger than the ${LIMITS.blobBytes / 2 ** 20} MiB that a cluster takes.`,
        );
      }
      const digest = sha256(bytes);
      blobs.set(digest, bytes);
      return digest;
    };
    const request: SubmitRequest = {
      id: randomBytes(6).toString('hex'),
      name: program.name.slice(0, LIMITS.nameLength),
      priority: settings.priority ?? 0,
      options: { ...options, timeLimit: options.timeLimit === Infinity ? undefined : options.timeLimit },
      program: refer(pack(program)),
      attachment: settings.attachment && refer(settings.attachment),
      checkpoint: settings.checkpoint && refer(settings.checkpoint),
    };
    for (let round = 0; round < SUBMIT_ROUNDS; round++) {
      const { missing } = await this.retrying(
        () => this.channel.call<{ missing: string[] }>('Submit', request),
        signal,
      );
      if (missing.length === 0) return request.id;
      await Promise.all(missing.map((digest) => this.retrying(() => this.channel.upload(blobs.get(digest)!), signal)));
    }
    throw new RunError(`The coordinator at ${this.channel.address} keeps losing the program. Check its --data folder.`);
  }

  /** Follows a job to its end, and gives each iteration once. Aborting stops the watching, not the job. */
  watch(id: string, { onIteration, signal }: SolveHooks = {}): Promise<Job> {
    return this.follow(id, onIteration, signal, signal);
  }

  /** As `watch`, but aborting cancels the job, which then ends with the best plan so far. */
  async finish(id: string, { onIteration, signal }: SolveHooks = {}): Promise<Job> {
    const cancel = (): void =>
      void this.retrying(() => this.channel.call('Cancel', { id }), signal).catch(() => undefined);
    if (signal?.aborted) cancel();
    signal?.addEventListener('abort', cancel);
    try {
      return await this.follow(id, onIteration, signal);
    } catch (error) {
      if (!(error instanceof UnreachableError && signal?.aborted)) throw error;
      throw new RunError(
        `${error.message}\nJob ${id} may not have been cancelled: try "centrecut cancel ${id}" later.`,
      );
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  /** What a job that has ended found. Throws a failed job's error. */
  async outcome({ id, failure }: Job, signal?: AbortSignal): Promise<Outcome> {
    if (failure)
      throw errorOf(failure, failure.kind === 'block' ? await this.file(id, 'failed-block', signal) : undefined);
    const outcome = await this.storedOutcome(id, signal);
    if (outcome) return outcome;
    throw new RunError(`The result of job ${id} is no longer in the coordinator's --data folder.`);
  }

  /** For a failed job, the best that it had found, if it got that far. */
  async storedOutcome(id: string, signal?: AbortSignal): Promise<Outcome | undefined> {
    const bytes = await this.file(id, 'outcome', signal);
    if (!bytes) return undefined;
    const { formatVersion, outcome } = unpack(bytes) as StoredOutcome;
    if (formatVersion <= OUTCOME_VERSION) return outcome;
    throw new RunError(
      `Version mismatch: the result has format ${formatVersion}, and this Centrecut reads ${OUTCOME_VERSION}.`,
    );
  }

  file(id: string, file: JobFile, signal?: AbortSignal): Promise<Buffer | undefined> {
    return this.retrying(() => this.channel.read('ReadJobFile', { id, file }), signal).catch((error: unknown) => {
      if (error instanceof NotFoundError) return undefined;
      throw error;
    });
  }

  download(digest: string): Promise<Buffer> {
    return this.retrying(() => this.channel.download(digest));
  }

  async cancel(id: string): Promise<Job> {
    return tidy(await this.retrying(() => this.channel.call<Job>('Cancel', { id })));
  }

  /** Queues a failed job again, from its checkpoint. */
  async retry(id: string): Promise<Job> {
    return tidy(await this.retrying(() => this.channel.call<Job>('Retry', { id })));
  }

  async remove(id: string): Promise<void> {
    await this.retrying(() => this.channel.call('Remove', { id }));
  }

  async jobs(): Promise<Job[]> {
    return (await this.retrying(() => this.channel.call<{ jobs: Job[] }>('ListJobs', {}))).jobs.map(tidy);
  }

  async workers(): Promise<Worker[]> {
    return (await this.retrying(() => this.channel.call<{ workers: Worker[] }>('ListWorkers', {}))).workers;
  }

  /** Whether the coordinator can start jobs, by gRPC's standard health check. */
  async isServing(): Promise<boolean> {
    const { service } = await import('grpc-health-check');
    return (await this.channel.call<{ status: string }>(service.Check, { service: '' })).status === 'SERVING';
  }

  /** Has the coordinator try Redis now. One of the first release can only say whether it is connected. */
  async diagnose(): Promise<Diagnosis> {
    try {
      return await this.channel.call<Diagnosis>('Diagnose', {});
    } catch (error) {
      if (error instanceof UnreachableError) throw error;
      return (await this.isServing()) ? {} : { problem: 'Redis does not answer.' };
    }
  }

  close(): void {
    this.channel.close();
  }

  private follow(
    id: string,
    onIteration?: (iteration: Iteration) => void,
    impatient?: AbortSignal,
    stop?: AbortSignal,
  ): Promise<Job> {
    let after = 0;
    let waiting: string | undefined;
    return this.retrying(async () => {
      for await (const { job, iterations } of this.channel.stream<JobUpdate>('Watch', { id, after }, stop)) {
        this.noteAnswer();
        for (const iteration of iterations) {
          if (iteration.iteration > after) onIteration?.(withNullBounds(iteration));
          after = Math.max(after, iteration.iteration);
        }
        if (job.waiting && job.waiting !== waiting) this.notify(job.waiting);
        ({ waiting } = job);
        if (hasEnded(job)) return tidy(job);
      }
      throw new UnreachableError(`The coordinator at ${this.channel.address} has stopped.`);
    }, impatient);
  }

  private noteAnswer(): void {
    if (this.lost) this.notify('The coordinator is back.');
    this.answered = true;
    this.lost = false;
  }

  private async retrying<T>(attempt: () => Promise<T>, impatient?: AbortSignal): Promise<T> {
    let deadline = this.answered ? Infinity : Date.now() + PATIENCE_MS;
    for (;;) {
      try {
        const value = await attempt();
        this.noteAnswer();
        return value;
      } catch (error) {
        if (impatient?.aborted) deadline = Math.min(deadline, Date.now() + PATIENCE_MS);
        else if (this.answered) deadline = Infinity;
        if (!(error instanceof UnreachableError) || Date.now() > deadline) throw error;
        if (this.answered && !this.lost)
          this.notify(`Lost the coordinator at ${this.channel.address}; waiting for it.`);
        this.lost = this.answered;
        await sleep(RETRY_MS);
      }
    }
  }
}
