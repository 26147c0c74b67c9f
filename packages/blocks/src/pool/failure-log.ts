import { BlockError, RunError } from '@centrecut/program';
import type { Host } from './host.ts';
import type { Reply } from './messages.ts';

export type Failure = Extract<Reply, { kind: 'failed' }>;

/** A host is set aside after this many failures in a row. */
const FAILURES_IN_A_ROW = 3;
/** It is tried again after this long, which doubles each time. */
const FIRST_REST_MS = 10_000;
const LONGEST_REST_MS = 600_000;
/** So many sound hosts settle that a block is at fault, however many others have not tried it. */
const ENOUGH_WITNESSES = 5;

/** One job's failures: which hosts to set aside, and when a block and not a host is to blame. */
export class FailureLog {
  /** By block, in this round: the hosts that failed on it, and what the last one said. */
  private readonly byBlock = new Map<number, { hosts: Host[]; failure: Failure }>();
  private readonly byHost = new Map<Host, { inARow: number; restMs: number; timer?: NodeJS.Timeout }>();

  /** @param exclude Keeps the job's blocks from a host, or lets it have them again. */
  constructor(private readonly exclude: (host: Host, excluded: boolean) => void) {}

  get isEmpty(): boolean {
    return this.byBlock.size === 0;
  }

  isResting(host: Host): boolean {
    return this.byHost.get(host)?.timer !== undefined;
  }

  /** Returns whether enough hosts have now failed on this block to blame it. */
  noteBlock(block: number, host: Host, failure: Failure): boolean {
    this.byBlock.set(block, { hosts: [...(this.byBlock.get(block)?.hosts ?? []), host], failure });
    return this.witnesses(block) >= ENOUGH_WITNESSES;
  }

  /** @param hasOthers Whether any other host could take over. The last one is never set aside. */
  noteHost(host: Host, reason: string, hasOthers: () => boolean): void {
    host.failures++;
    const record = this.byHost.get(host) ?? { inARow: 0, restMs: FIRST_REST_MS };
    this.byHost.set(host, record);
    if (++record.inARow < FAILURES_IN_A_ROW || record.timer || !hasOthers()) return;
    host.setAside = reason;
    record.timer = setTimeout(() => {
      record.timer = undefined;
      this.exclude(host, false);
    }, record.restMs).unref();
    record.restMs = Math.min(2 * record.restMs, LONGEST_REST_MS);
    this.exclude(host, true);
  }

  noteSuccess(host: Host): void {
    if (this.isResting(host)) return;
    host.setAside = undefined;
    this.byHost.delete(host);
  }

  /** How many of the hosts that failed on a block have shown that they can solve others. */
  witnesses(block: number): number {
    return this.byBlock.get(block)?.hosts.filter(({ blockSolves }) => blockSolves > 0).length ?? 0;
  }

  /** @param remote Whether the hosts are workers, whose names mean something to the user. */
  errorFor(block: number, remote: boolean): Error {
    const { hosts, failure } = this.byBlock.get(block)!;
    const names = hosts.slice(0, ENOUGH_WITNESSES).map(({ name }) => name);
    const where =
      hosts.length > 1
        ? `It failed on ${hosts.length} workers (${names.join(', ')}).`
        : `It failed on worker ${names[0]}, and there was no other to try, so that worker may be at fault.`;
    const message = remote ? `${failure.message}\n${where}` : failure.message;
    return failure.block === block ? new BlockError(message, block, failure.mps) : new RunError(message);
  }

  endRound(): void {
    this.byBlock.clear();
  }

  close(): void {
    for (const { timer } of this.byHost.values()) clearTimeout(timer);
  }
}
