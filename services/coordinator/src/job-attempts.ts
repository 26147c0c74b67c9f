import { messageOf, RunError, type SolveOptions } from '@centrecut/program';
import { failedEnding } from './endings.ts';
import type { JobHistory } from './job-history.ts';
import type { Ending } from './job-messages.ts';
import type { JobRecord } from './job-record.ts';
import { JobRun, type RunContext } from './job-run.ts';
import type { JobThreads } from './job-threads.ts';

/** A job whose thread dies this often fails. */
const ATTEMPTS = 3;
/** A killed coordinator forgets at most this much of a job's running time. */
const CLOCK_SAVE_MS = 10_000;

/** Runs one job to its ending: again where its thread dies, and within what is left of its limits. */
export class JobAttempts {
  private run?: JobRun;
  private lastTick = performance.now();
  private stopped = false;

  constructor(
    private readonly record: JobRecord,
    private readonly history: JobHistory,
    private readonly threads: JobThreads,
    private readonly context: Omit<RunContext, 'limits'>,
  ) {
    record.ranSeconds ??= history.seconds;
  }

  async finish(): Promise<Ending> {
    const clock = setInterval(() => {
      this.tick();
      if (this.record.options.timeLimit !== undefined) void this.context.data.update(this.record);
    }, CLOCK_SAVE_MS).unref();
    const ending = await this.attempt().catch(failedEnding);
    clearInterval(clock);
    this.tick();
    if (!('failure' in ending) || this.history.iterations.length === 0 || this.stopped) return ending;
    return { ...ending, outcome: await this.bestSoFar() };
  }

  cancel(): void {
    this.run?.cancel();
  }

  /** The coordinator is stopping. The job's clock stands still until it goes on. */
  async stop(): Promise<void> {
    this.tick();
    this.stopped = true;
    await this.context.data.update(this.record);
  }

  private tick(): void {
    const now = performance.now();
    if (!this.stopped) this.record.ranSeconds! += (now - this.lastTick) / 1000;
    this.lastTick = now;
  }

  /** The engine counts its limits from each start, but a job's hold across restarts. */
  private limitsLeft(): SolveOptions {
    const { timeLimit, maxIterations } = this.record.options;
    this.tick();
    return {
      timeLimit: timeLimit && Math.max(0, timeLimit - this.record.ranSeconds!),
      maxIterations: maxIterations && Math.max(0, maxIterations - this.history.count),
    };
  }

  private async attempt(): Promise<Ending> {
    for (let attempt = 1; !this.stopped; attempt++) {
      try {
        return await this.onThread(this.record, { ...this.context, limits: this.limitsLeft() });
      } catch (error) {
        if (attempt === ATTEMPTS)
          throw new RunError(`The master's thread died ${ATTEMPTS} times: ${messageOf(error)}.`);
        if (!this.stopped)
          this.context.warn(`The master's thread died (${messageOf(error)}). Going on from the checkpoint.`);
      }
    }
    throw new RunError('The coordinator has stopped.');
  }

  /** A run that is cancelled from its start gives the checkpoint's plan and bounds, and solves nothing. */
  private async bestSoFar(): Promise<Uint8Array | undefined> {
    const quiet = { ...this.context, limits: {}, onIteration: () => undefined };
    const ending = await this.onThread({ ...this.record, cancelled: true }, quiet).catch(failedEnding);
    return 'failure' in ending ? undefined : ending.outcome;
  }

  private async onThread(record: JobRecord, context: RunContext): Promise<Ending> {
    const [thread, started] = [this.threads.take(), performance.now()];
    let seconds = Infinity;
    try {
      this.run = new JobRun(record, thread, context);
      if (record.cancelled) this.run.cancel();
      const ending = await this.run.ended;
      if (!('failure' in ending)) seconds = (performance.now() - started) / 1000;
      return ending;
    } finally {
      this.run = undefined;
      this.threads.giveBack(thread, seconds);
    }
  }
}
