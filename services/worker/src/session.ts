import { SolverThreads, type PoolOptions, type Report } from '@centrecut/blocks';
import { messageOf, RunError } from '@centrecut/program';
import {
  decodeOrder,
  encodeReport,
  UnreachableError,
  type Channel,
  type CoordinatorMessage,
  type Hello,
  type ServiceLog,
} from '@centrecut/protocol';
import type { StatusObject } from '@grpc/grpc-js';
import type { ProgramCache } from './program-cache.ts';

export interface SessionContext {
  channel: Channel;
  programs: ProgramCache;
  hello: Hello;
  log: ServiceLog;
}

/**
 * One stream to the coordinator. It has threads of its own, so that no answer from before a reconnection can be taken
 * for one after it.
 */
export class Session {
  /** Resolves when the stream ends, with the reason unless the worker has drained. */
  readonly ended: Promise<Error | undefined>;
  /** Started once the coordinator has accepted this worker. */
  private threads?: SolverThreads;
  private readonly call: ReturnType<Channel['work']>;
  private readonly releases = new Map<number, () => void>();
  /** A coordinator of the first release numbers no rounds, and takes answers only with their zeros. */
  private sparse = false;
  private drained = false;
  private over = false;

  constructor(private readonly context: SessionContext) {
    this.call = context.channel.work();
    this.ended = new Promise<StatusObject>((resolve) => this.call.on('status', resolve)).then((end) =>
      this.finish(end),
    );
    this.call.on('error', () => undefined);
    this.call.on('data', (message: CoordinatorMessage) => this.receive(message));
    this.call.write({ hello: context.hello });
  }

  get welcomed(): boolean {
    return this.threads !== undefined;
  }

  /** Finishes the batches that have begun, and then ends the stream. */
  drain(): void {
    if (this.welcomed) this.call.write({ drain: {} });
    else this.call.cancel();
  }

  private receive(message: CoordinatorMessage): void {
    if (this.over) return;
    const { channel, hello, log } = this.context;
    if (message.welcome) {
      this.threads = new SolverThreads(hello satisfies PoolOptions, (report) => this.report(report));
      log.info(`Connected to ${channel.address} as ${hello.name}, with ${hello.threads} threads.`, hello);
    }
    const order = decodeOrder(message);
    if (message.query) this.sparse = message.query.round > 0;
    if (order) this.threads!.obey(order);
    if (message.open) void this.load(message.open);
    if (message.close) {
      this.releases.get(message.close.job)?.();
      this.releases.delete(message.close.job);
    }
    this.drained ||= message.drained !== undefined;
    this.endIfDrained();
  }

  private async load({
    job,
    id,
    program: digest,
    programBytes,
  }: NonNullable<CoordinatorMessage['open']>): Promise<void> {
    const { programs, hello, log } = this.context;
    const { program, release } = programs.take(digest, programBytes);
    this.releases.set(job, release);
    log.info(`Working on job ${id}.`, { job: id });
    const explain = (error: unknown): RunError => {
      if (error instanceof UnreachableError) this.hangUp();
      return new RunError(`Worker ${hello.name} cannot load the program: ${messageOf(error)}`);
    };
    const supply = await program.catch(explain);
    if (this.over) return;
    if (supply instanceof Error) return this.threads!.load(job, supply);
    const provide = (blocks: Int32Array): Promise<unknown> | undefined =>
      supply.provide?.(blocks)?.catch((error: unknown) => Promise.reject(explain(error)));
    this.threads!.load(job, { program: supply.program, provide });
  }

  private hangUp(): void {
    this.over = true;
    this.call.cancel();
  }

  private report(report: Report): void {
    const { log } = this.context;
    if (report.kind === 'lost') log.warn(`Replaced thread ${report.thread}: ${report.reason}.`);
    if (report.kind === 'failed') log.warn(report.message, { block: report.block });
    if (!this.over) this.call.write(encodeReport(report, this.sparse));
    this.endIfDrained();
  }

  private endIfDrained(): void {
    if (this.over || !this.drained || !this.threads!.idle) return;
    this.over = true;
    this.call.end();
  }

  private async finish(end: StatusObject): Promise<Error | undefined> {
    this.over = true;
    for (const release of this.releases.values()) release();
    await this.threads?.close();
    if (this.drained) return undefined;
    return end.code ? this.context.channel.explain(end) : new UnreachableError('The coordinator has stopped.');
  }
}
