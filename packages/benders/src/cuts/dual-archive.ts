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
const SLAB_BYTES = 2 ** 22;

function byteLength(count: number, rows: number): number {
  return 8 * (count + Math.ceil(rows / 64));
}

/** Keeps the row duals behind every cut until the master's multipliers say which of them count. */
export class DualArchive {
  private held = 0;
  private readonly waiting: [StoredDuals, Float64Array][] = [];
  private free: Uint8Array = new Uint8Array(0);
  private file?: { folder: string; descriptor: number; length: number };

  constructor(private readonly memoryBytes = MEMORY_BYTES) {}

  /** The duals must not change until `compact` has run. */
  store(duals: Float64Array): StoredDuals {
    const stored = { count: 0, bytes: 0 };
    this.waiting.push([stored, duals]);
    return stored;
  }

  /** Packs what was stored since the last call. The loop calls it while the blocks are solved, so that none waits. */
  compact(): void {
    for (const [stored, duals] of this.waiting.splice(0)) Object.assign(stored, this.packed(duals));
  }

  private packed(duals: Float64Array): StoredDuals {
    const most = byteLength(duals.length + 1, duals.length);
    // Shared memory, because V8 collects garbage ever more often while ordinary buffers pile up.
    if (this.free.length < most) this.free = new Uint8Array(new SharedArrayBuffer(Math.max(SLAB_BYTES, most)));
    const { free } = this;
    const values = new Float64Array(free.buffer, free.byteOffset, duals.length + 1);
    const marks = new Uint8Array(Math.ceil(duals.length / 8));
    let count = 0;
    for (let row = 0; row < duals.length; row++) {
      const kept = +(duals[row] !== 0);
      values[count] = duals[row];
      marks[row >> 3] |= kept << (row & 7);
      count += kept;
    }
    free.set(marks, 8 * count);
    const bytes = free.subarray(0, byteLength(count, duals.length));
    this.held += bytes.length;
    if (this.held > this.memoryBytes) return { count, bytes: this.spill(bytes) };
    this.free = free.subarray(bytes.length);
    return { count, bytes };
  }

  /** Adds a multiple of the duals to each block's own. */
  addTo(dualsOf: (block: number) => Float64Array, source: DualSource, share: number, block = -1): void {
    if (this.waiting.length > 0) this.compact();
    if (!('count' in source)) {
      for (const term of source) this.addTo(dualsOf, term.of, share * term.share, term.block ?? block);
      return;
    }
    const target = dualsOf(block);
    const { count } = source;
    const bytes =
      typeof source.bytes === 'number' ? this.read(source.bytes, byteLength(count, target.length)) : source.bytes;
    const values = new Float64Array(bytes.buffer, bytes.byteOffset, count);
    for (let byte = 0, k = 0; k < count; byte++)
      for (let marks = bytes[8 * count + byte]; marks !== 0; marks &= marks - 1)
        target[8 * byte + 31 - Math.clz32(marks & -marks)] += share * values[k++];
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
