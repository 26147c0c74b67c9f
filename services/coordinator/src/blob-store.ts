import { createHash, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@centrecut/program';
import { onDisk, writeDurably } from '@centrecut/store';

/** How long an upload may wait for the job that will refer to it. */
const ORPHAN_MS = 3_600_000;

/** Files named by their SHA-256, so that equal programs are sent and stored once. */
export class BlobStore {
  constructor(
    private readonly folder: string,
    private readonly maxBytes: number,
  ) {}

  path(digest: string): string {
    return join(this.folder, digest);
  }

  has(digest: string): boolean {
    return existsSync(this.path(digest));
  }

  async put(chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<string> {
    const draft = join(this.folder, `.${randomBytes(8).toString('hex')}.tmp`);
    const hash = createHash('sha256');
    const { maxBytes } = this;
    async function* measured(): AsyncGenerator<Uint8Array> {
      let size = 0;
      for await (const chunk of chunks) {
        size += chunk.length;
        if (size > maxBytes) {
          throw new InputError(
            `This coordinator takes programs of up to ${maxBytes / 2 ** 20} MiB (--max-program-size).`,
          );
        }
        hash.update(chunk);
        yield chunk;
      }
    }
    return onDisk('write', this.folder, async () => {
      try {
        await writeDurably(draft, measured());
        const digest = hash.digest('hex');
        await rename(draft, this.path(digest));
        return digest;
      } finally {
        await rm(draft, { force: true });
      }
    });
  }

  /** Synchronous, so that no job can come to refer to it between the caller's check and the deletion. */
  delete(digest: string): void {
    rmSync(this.path(digest), { force: true });
  }

  /** Deletes what was uploaded long ago, or only in part, and never used. */
  sweep(inUse: ReadonlySet<string>): void {
    for (const name of existsSync(this.folder) ? readdirSync(this.folder) : []) {
      const written = inUse.has(name) ? undefined : statSync(this.path(name), { throwIfNoEntry: false })?.mtimeMs;
      if (written !== undefined && Date.now() - written > ORPHAN_MS) this.delete(name);
    }
  }
}
