import { open, type FileHandle } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { InputError } from '@centrecut/program';
import { ifPresent, onDisk } from './disk-error.ts';
import { refuseNewerFormat } from './format-version.ts';
import { writeByRename } from './write-by-rename.ts';

/*
 * The magic word, then frames: a length and a CRC-32 (both 32 bits, little-endian), and that many bytes. The first
 * frame is a JSON header, and each later one is a record.
 */
const MAGIC = Buffer.from('CCJOURNL');
const FRAME_PREFIX_BYTES = 8;
/** A killed process loses nothing that was appended. A power cut may lose this much. */
const SYNC_EVERY_MS = 2000;

export interface JournalHeader {
  /** What the journal holds, as messages name it: `checkpoint`, say. */
  kind: string;
  formatVersion: number;
}

/** The length is summed too, or a tail of zeros would pass for empty records. */
function checksum(prefix: Buffer, payload: Uint8Array): number {
  return crc32(prefix.subarray(0, 4), crc32(payload));
}

function frame(payload: Uint8Array): Buffer {
  const prefix = Buffer.alloc(FRAME_PREFIX_BYTES);
  prefix.writeUInt32LE(payload.length);
  prefix.writeUInt32LE(checksum(prefix, payload), 4);
  return Buffer.concat([prefix, payload]);
}

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

/** The frames up to the first that is torn or damaged, and where they end. */
async function readFrames(path: string, kind: string): Promise<{ frames: Buffer[]; end: number }> {
  const frames: Buffer[] = [];
  let end = MAGIC.length;
  const file = await ifPresent(open(path, 'r'));
  if (!file) return { frames, end };
  try {
    const { size } = await file.stat();
    const magic = await readAt(file, 0, MAGIC.length);
    if (!magic.equals(MAGIC.subarray(0, magic.length))) {
      throw new InputError(`This is not a Centrecut ${kind}. Move it away, or choose another folder.`, { file: path });
    }
    while (end + FRAME_PREFIX_BYTES <= size) {
      const prefix = await readAt(file, end, FRAME_PREFIX_BYTES);
      const next = end + FRAME_PREFIX_BYTES + prefix.readUInt32LE();
      if (next > size) break;
      const payload = await readAt(file, end + FRAME_PREFIX_BYTES, prefix.readUInt32LE());
      if (checksum(prefix, payload) !== prefix.readUInt32LE(4)) break;
      frames.push(payload);
      end = next;
    }
    return { frames, end };
  } finally {
    await file.close();
  }
}

/** An append-only file of records that survives being cut off at any byte. One process writes it at a time. */
export class Journal<Header extends JournalHeader = JournalHeader> {
  private file?: FileHandle;
  private syncedAt = Date.now();
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly path: string,
    readonly header: Header,
    /** What the file held when it was opened. */
    readonly records: Uint8Array[] = [],
    private end = 0,
  ) {}

  /** An empty journal. An older file at `path` stays as it is until the first record is appended. */
  static create<Header extends JournalHeader>(path: string, header: Header): Journal<Header> {
    return new Journal(path, header);
  }

  /** The journal at `path` less any torn tail, with its stored header; an empty one with `header` if there is none. */
  static async resume<Header extends JournalHeader>(path: string, header: Header): Promise<Journal<Header>> {
    const { frames, end } = await onDisk('read', path, () => readFrames(path, header.kind));
    if (frames.length === 0) return new Journal(path, header);
    const stored = JSON.parse(frames[0].toString()) as Header;
    if (stored.kind !== header.kind) {
      throw new InputError(`This is a ${stored.kind}, not a ${header.kind}. Choose another folder.`, { file: path });
    }
    refuseNewerFormat(header.kind, stored.formatVersion, header.formatVersion, path);
    return new Journal(path, stored, frames.slice(1), end);
  }

  /** Records are written in the order of the calls. Rejects with a `RunError` where the disk refuses. */
  append(record: Uint8Array): Promise<void> {
    const bytes = frame(record);
    return this.inTurn(() => (this.end === 0 ? this.begin(bytes) : this.extend(bytes)));
  }

  close(): Promise<void> {
    return this.inTurn(async () => {
      const { file } = this;
      this.file = undefined;
      try {
        await file?.datasync();
      } finally {
        await file?.close();
      }
    });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(() => onDisk('write', this.path, work));
    this.queue = done.catch(() => undefined);
    return done;
  }

  private async begin(first: Buffer): Promise<void> {
    const bytes = Buffer.concat([MAGIC, frame(Buffer.from(JSON.stringify(this.header))), first]);
    await writeByRename(this.path, bytes);
    this.end = bytes.length;
  }

  private async extend(bytes: Buffer): Promise<void> {
    if (!this.file) {
      this.file = await open(this.path, 'r+');
      await this.file.truncate(this.end);
    }
    for (let done = 0; done < bytes.length;) {
      done += (await this.file.write(bytes, done, bytes.length - done, this.end + done)).bytesWritten;
    }
    this.end += bytes.length;
    if (Date.now() - this.syncedAt < SYNC_EVERY_MS) return;
    await this.file.datasync();
    this.syncedAt = Date.now();
  }
}
