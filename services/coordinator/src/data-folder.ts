import { randomBytes } from 'node:crypto';
import { open, readdir, readFile, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError, messageOf, RunError } from '@centrecut/program';
import { CHUNK_BYTES, JOB_ID, NotFoundError, type JobFile, type ServiceLog } from '@centrecut/protocol';
import { ifPresent, onDisk, takeLock, writeByRename } from '@centrecut/store';
import { BlobStore } from './blob-store.ts';
import { DATA_VERSION, NewerFormatError, parseRecord, parseVersioned, type JobRecord } from './job-record.ts';

type FileName = JobFile | 'job.json' | 'iterations';

const RETRY_MS = 1000;
const LOCK = 'coordinator.lock';

async function clusterId(file: string): Promise<string> {
  const text = await onDisk('read', file, () => ifPresent(readFile(file, 'utf8')));
  if (text === undefined) {
    const id = randomBytes(8).toString('hex');
    await writeByRename(file, `${JSON.stringify({ formatVersion: DATA_VERSION, id })}\n`);
    return id;
  }
  try {
    return /^\w+$/.exec((parseVersioned(text, file) as { id: string }).id)![0];
  } catch (error) {
    if (error instanceof NewerFormatError) throw error;
    throw new InputError("This is damaged, or not Centrecut's. Move it away; no job is lost by that.", { file });
  }
}

const bytesOf = (record: JobRecord): Buffer => Buffer.from(`${JSON.stringify(record)}\n`);

/**
 * The coordinator's `--data`: `blobs/SHA256`, and `jobs/ID/` with the record, checkpoint, iterations and outcome.
 * What a full disk refuses is held in memory, served from there, and written once there is room.
 */
export class DataFolder {
  private readonly unsaved = new Map<string, Uint8Array>();
  private saving = Promise.resolve();
  private retry?: NodeJS.Timeout;

  private constructor(
    private readonly root: string,
    /** Names this folder's queue, so that several coordinators can share a Redis. */
    readonly id: string,
    readonly blobs: BlobStore,
    private readonly log: ServiceLog,
  ) {}

  static async open(root: string, maxBlobBytes: number, log: ServiceLog): Promise<DataFolder> {
    const holder = await onDisk('write', root, () => takeLock(join(root, LOCK)));
    if (holder !== undefined) {
      throw new RunError(`Another coordinator (process ${holder}) is using ${root}. Stop it, or give another --data.`);
    }
    const blobs = new BlobStore(join(root, 'blobs'), maxBlobBytes);
    return new DataFolder(root, await clusterId(join(root, 'cluster.json')), blobs, log);
  }

  path(id: string, file: FileName): string {
    return join(this.root, 'jobs', id, file);
  }

  /** Oldest first. */
  async records(): Promise<JobRecord[]> {
    const records: JobRecord[] = [];
    for (const id of (await ifPresent(readdir(join(this.root, 'jobs')))) ?? []) {
      if (!JOB_ID.test(id)) continue;
      const file = this.path(id, 'job.json');
      try {
        const text = await ifPresent(readFile(file, 'utf8'));
        if (text !== undefined) records.push({ ...parseRecord(text, file), id });
      } catch (error) {
        if (error instanceof NewerFormatError) throw error;
        this.log.warn(`Skipping job ${id}: ${file} is damaged (${messageOf(error)}).`, { job: id });
      }
    }
    return records.sort((a, b) => a.submittedAt - b.submittedAt);
  }

  /** Rejects where the disk refuses: a job is accepted only once it is safe. */
  create(record: JobRecord): Promise<void> {
    return writeByRename(this.path(record.id, 'job.json'), bytesOf(record));
  }

  update(record: JobRecord): Promise<void> {
    return this.save(record.id, 'job.json', bytesOf(record));
  }

  /** Never rejects. Files reach the disk in the order of the calls. */
  save(id: string, file: FileName, bytes: Uint8Array): Promise<void> {
    this.unsaved.delete(this.path(id, file));
    this.unsaved.set(this.path(id, file), bytes);
    return this.flush();
  }

  async read(id: string, file: JobFile): Promise<AsyncIterable<Uint8Array> | Uint8Array | undefined> {
    return this.unsaved.get(this.path(id, file)) ?? readChunks(this.path(id, file));
  }

  async discard(id: string, file: JobFile): Promise<void> {
    const path = this.path(id, file);
    this.unsaved.delete(path);
    await this.saving;
    await onDisk('write', path, () => rm(path, { force: true }));
  }

  async remove(id: string): Promise<void> {
    const record = this.path(id, 'job.json');
    for (const path of this.unsaved.keys()) if (dirname(path) === dirname(record)) this.unsaved.delete(path);
    await this.saving;
    // The record goes first, so that a kill cannot leave a job without its result.
    await rm(record, { force: true });
    await rm(dirname(record), { recursive: true, force: true });
  }

  async close(): Promise<void> {
    await this.flush();
    clearTimeout(this.retry);
    await rm(join(this.root, LOCK), { force: true });
  }

  private flush(): Promise<void> {
    return (this.saving = this.saving.then(async () => {
      clearTimeout(this.retry);
      try {
        for (const [path, bytes] of this.unsaved) {
          await writeByRename(path, bytes);
          if (this.unsaved.get(path) === bytes) this.unsaved.delete(path);
        }
        if (this.retry) this.log.info('The data folder can be written again, and all is saved.');
        this.retry = undefined;
      } catch (error) {
        if (!this.retry) this.log.warn(`${messageOf(error)} Results are held in memory until it can be written.`);
        this.retry = setTimeout(() => void this.flush(), RETRY_MS).unref();
      }
    }));
  }
}

export async function readChunks(path: string): Promise<AsyncIterable<Uint8Array> | undefined> {
  const file = await onDisk('read', path, () => ifPresent(open(path)));
  return file?.createReadStream({ highWaterMark: CHUNK_BYTES });
}

/** @param ranges Starts and ends, in turn. */
export async function* readRanges(path: string, ranges: Int32Array): AsyncGenerator<Uint8Array> {
  const file = await onDisk('read', path, () => ifPresent(open(path)));
  if (!file) throw new NotFoundError('The coordinator has no such file.');
  try {
    for (let k = 0; k < ranges.length; k += 2) {
      for (let at = ranges[k]; at < ranges[k + 1];) {
        const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, ranges[k + 1] - at));
        const { bytesRead } = await file.read(chunk, 0, chunk.length, at);
        if (bytesRead === 0) throw new InputError('A range goes past the end of the blob.');
        at += bytesRead;
        yield chunk.subarray(0, bytesRead);
      }
    }
  } finally {
    await file.close();
  }
}
