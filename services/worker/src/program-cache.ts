import { unpack, validateProgram, type Program } from '@centrecut/program';
import type { Channel, ServiceLog } from '@centrecut/protocol';

interface Entry {
  program: Promise<Program>;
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
  take(digest: string): { program: Promise<Program>; release: () => void } {
    const entry = this.entries.get(digest) ?? { program: this.download(digest), users: 0 };
    this.entries.set(digest, entry);
    entry.users++;
    const release = (): void => {
      entry.users--;
      for (const [key, { users }] of this.entries) if (users === 0 && key !== digest) this.entries.delete(key);
    };
    return { program: entry.program, release };
  }

  private async download(digest: string): Promise<Program> {
    try {
      const bytes = await this.channel.download(digest);
      const program = unpack(bytes, { shared: true });
      validateProgram(program);
      this.log.info(`Received the program ${program.name}.`, { program: digest, bytes: bytes.length });
      return program;
    } catch (error) {
      this.entries.delete(digest);
      throw error;
    }
  }
}
