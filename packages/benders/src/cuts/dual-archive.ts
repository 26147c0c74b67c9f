import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, RunError } from '@centrecut/program';

/** One solve's row duals: those that are not zero, then a bit for each row. A number is their place on disk. */
export interface StoredDuals {
  count: number;
  bytes: Uint8Array | number;
}

export interface DualTerm {
  share: number;
  /** Whose duals these are, unless a term further out has said so. */
  block?: number;
  of: DualSource;
}

/** Duals as they were found, or a weighted sum of others. An empty sum is all zeros. */
export type DualSource = StoredDuals | readonly DualTerm[];

/** Beyond this, duals go to a temporary file. */
const MEMORY_BYTES = 2 ** 28;

function byteLength(count: number, rows: number): number {
  return 8 * count + Math.ceil(rows / 8);
}

/** Keeps the row duals behind every cut until the master's multipliers say which of them count. */
export class DualArchive {
  private held = 0;
  private file?: { folder: string; descriptor: number; length: number };

  constructor(private readonly memoryBytes = MEMORY_BYTES) {}

  store(duals: Float64Array): StoredDuals {
    let count = 0;
    for (let row = 0; row < duals.length; row++) if (duals[row] !== 0) count++;
    const bytes = new Uint8Array(byteLength(count, duals.length));
    const values = new Float64Array(bytes.buffer, 0, count);
    for (let row = 0, k = 0; k < count; row++) {
      if (duals[row] === 0) continue;
      values[k++] = duals[row];
      bytes[8 * count + (row >> 3)] |= 1 << (row & 7);
    }
    this.held += bytes.length;
    return { count, bytes: this.held > this.memoryBytes ? this.spill(bytes) : bytes };
  }

  /** Adds a multiple of the duals to each block's own. */
  addTo(dualsOf: (block: number) => Float64Array, source: DualSource, share: number, block = -1): void {
    if (!('count' in source)) {
      for (const term of source) this.addTo(dualsOf, term.of, share * term.share, term.block ?? block);
      return;
    }
    const target = dualsOf(block);
    const { count } = source;
    const bytes =
      typeof source.bytes === 'number' ? this.read(source.bytes, byteLength(count, target.length)) : source.bytes;
    const values = new Float64Array(bytes.buffer, 0, count);
    for (let row = 0, k = 0; k < count; row++)
      if (bytes[8 * count + (row >> 3)] & (1 << (row & 7))) target[row] += share * values[k++];
  }

  close(): void {
    if (!this.file) return;
    closeSync(this.file.descriptor);
    rmSync(this.file.folder, { recursive: true, force: true });
    this.file = undefined;
  }

  private spill(bytes: Uint8Array): number {
    try {
      if (!this.file) {
        const folder = mkdtempSync(join(tmpdir(), 'centrecut-'));
        this.file = { folder, descriptor: openSync(join(folder, 'duals'), 'w+'), length: 0 };
        // An open file outlives its name, so even a killed run leaves nothing behind.
        if (process.platform !== 'win32') rmSync(folder, { recursive: true });
      }
      writeFileSync(this.file.descriptor, bytes);
    } catch (error) {
      throw new RunError(
        `The duals could not be kept in ${tmpdir()} (${messageOf(error)}). Set TMPDIR to a folder with room.`,
      );
    }
    this.file.length += bytes.length;
    return this.file.length - bytes.length;
  }

  private read(position: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    readSync(this.file!.descriptor, bytes, 0, length, position);
    return bytes;
  }
}
