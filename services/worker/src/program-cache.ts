import type { ProgramSupply } from '@centrecut/blocks';
import { bytesOf, unpack, validateProgram } from '@centrecut/program';
import type { Channel, ServiceLog } from '@centrecut/protocol';
import { PartialProgram } from './partial-program.ts';

/** A smaller program comes whole, in one call. */
const PARTIAL_FROM_BYTES = 2 ** 20;

interface Entry {
  program: Promise<ProgramSupply>;
  users: number;
}

/** Programs by their hash, each downloaded once. The last one used outlives its job, for a repeat or a reconnection. */
export class ProgramCache {
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly channel: Channel,
    private readonly log: ServiceLog,
  ) {}

  /** Call the returned `release` when the program is no longer needed. */
  take(digest: string, bytes: number): { program: Promise<ProgramSupply>; release: () => void } {
    const entry = this.entries.get(digest) ?? { program: this.load(digest, bytes), users: 0 };
    this.entries.set(digest, entry);
    entry.users++;
    const release = (): void => {
      entry.users--;
      for (const [key, { users }] of this.entries) if (users === 0 && key !== digest) this.entries.delete(key);
    };
    return { program: entry.program, release };
  }

  private async load(digest: string, bytes: number): Promise<ProgramSupply> {
    try {
      return await (bytes < PARTIAL_FROM_BYTES ? this.whole(digest) : this.partial(digest, bytes));
    } catch (error) {
      this.entries.delete(digest);
      throw error;
    }
  }

  private async whole(digest: string): Promise<ProgramSupply> {
    const bytes = await this.channel.download(digest);
    const program = unpack(bytes, { shared: true });
    validateProgram(program);
    this.log.info(`Received the program ${program.name}.`, { program: digest, bytes: bytes.length });
    return { program };
  }

  private async partial(sha256: string, bytes: number): Promise<ProgramSupply> {
    const supply = await PartialProgram.open((ranges) =>
      this.channel.read('DownloadRanges', { sha256, ranges: bytesOf(Int32Array.from(ranges)) }),
    );
    this.log.info(`Received the program ${supply.program.name}, whose blocks follow as they are needed.`, {
      program: sha256,
      bytes,
    });
    return supply;
  }
}
