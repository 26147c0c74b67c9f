import { randomBytes } from 'node:crypto';
import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { onDisk } from './disk-error.ts';

type Chunk = string | Uint8Array;

/** A file's content: whole, or in chunks where it may be too large to hold. */
export type Content = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

/** Writes a file, and its folders, and waits until the disk has it. */
export async function writeDurably(path: string, content: Content): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const file = await open(path, 'w');
  try {
    await writeFile(file, content);
    await file.datasync();
  } finally {
    await file.close();
  }
}

/** A reader sees the old file or the whole new one, even if this process is killed. Missing folders are made. */
export function writeByRename(path: string, content: Content): Promise<void> {
  const draft = join(dirname(path), `.${basename(path)}.${randomBytes(4).toString('hex')}.tmp`);
  return onDisk('write', path, async () => {
    try {
      await writeDurably(draft, content);
      await rename(draft, path);
    } catch (error) {
      await rm(draft, { force: true }).catch(() => undefined);
      throw error;
    }
  });
}
