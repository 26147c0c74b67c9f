import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm, rmdir, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, parse, resolve } from 'node:path';
import { InputError } from '@centrecut/program';
import { ifPresent, onDisk } from './disk-error.ts';
import { takeLock } from './folder-lock.ts';
import { writeDurably, type Content } from './write-by-rename.ts';

/** Contents by path within a folder. */
export type Files = Map<string, Content>;

/** Each file of a set, with its SHA-256. The first names the set, and stands for it: while it is there, all are. */
type Manifest = [name: string, hash: string][];

const WORK = '.centrecut';
const MANIFEST = 'files.json';

export class FolderInUseError extends InputError {}

async function hashOf(path: string): Promise<string | undefined> {
  const found = await ifPresent(stat(path));
  if (!found?.isFile()) return found && 'not a file';
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

function staysInside(name: string): boolean {
  return !isAbsolute(name) && !name.split(/[\\/]/).includes('..');
}

async function readManifest(path: string): Promise<Manifest> {
  const text = await ifPresent(readFile(path, 'utf8'));
  try {
    return (JSON.parse(text ?? '[]') as Manifest).filter(([name]) => staysInside(name));
  } catch {
    // Every file then counts as the user's, which loses nothing.
    return [];
  }
}

async function move(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  await rename(from, to);
}

function unusedPath(numbered: (n: number) => string): string {
  let n = 1;
  while (existsSync(numbered(n))) n++;
  return numbered(n);
}

/**
 * A folder that one process at a time fills with sets of files. A set is drafted aside and committed by one rename;
 * a process killed after that has its work finished by the next to open the folder. Only files that were published
 * here, and not changed since, are ever deleted.
 */
export class OutputFolder {
  private readonly work: string;

  private constructor(
    readonly path: string,
    /** Tells the user of something unexpected in the folder. */
    readonly notify: (message: string) => void,
    /** The outermost folder that opening had to make. */
    private readonly made: string | undefined,
  ) {
    this.work = join(path, WORK);
  }

  /** Fails at once, rather than after hours of solving, where the folder cannot be written. */
  static open(path: string, notify: (message: string) => void): Promise<OutputFolder> {
    return onDisk('write', path, async () => {
      if ((await ifPresent(stat(path)))?.isDirectory() === false) {
        throw new InputError('This is a file, not a folder. Choose another --out.', { file: path });
      }
      const folder = new OutputFolder(path, notify, await mkdir(resolve(path), { recursive: true }));
      const holder = await takeLock(join(folder.work, 'lock'));
      if (holder !== undefined) {
        const message = `Another Centrecut (process ${holder}) is writing here. Wait for it, or choose another --out.`;
        throw new FolderInUseError(message, { file: path });
      }
      await folder.finishCommit();
      return folder;
    });
  }

  /** Replaces the set with the same first file. With `keepEarlier`, that one moves to a subfolder. */
  publish(files: Files, { keepEarlier = false } = {}): Promise<void> {
    const draft = join(this.work, 'draft');
    return onDisk('write', this.path, async () => {
      try {
        await rm(draft, { recursive: true, force: true });
        const manifest: Manifest = [];
        for (const [name, content] of files) {
          if (!staysInside(name)) throw new InputError(`The file name "${name}" leads out of ${this.path}.`);
          await writeDurably(join(draft, 'new', name), content);
          manifest.push([name, (await hashOf(join(draft, 'new', name))) ?? '']);
        }
        await writeDurably(join(draft, MANIFEST), JSON.stringify(manifest));
        if (keepEarlier) await writeDurably(join(draft, 'keep-earlier'), '');
        await rename(draft, join(this.work, 'commit'));
      } finally {
        await rm(draft, { recursive: true, force: true });
      }
      await this.finishCommit();
    });
  }

  /** Publishes one file of a set anew, and leaves the rest as it is. */
  async amend(set: string, name: string, content: Content): Promise<void> {
    const published = await readManifest(this.manifestOf(set));
    const draft = join(this.work, 'amended');
    await onDisk('write', join(this.path, name), async () => {
      await writeDurably(draft, content);
      const hash = (await hashOf(draft)) ?? '';
      await this.putInPlace(draft, name, [hash, new Map(published).get(name)]);
      await writeDurably(draft, JSON.stringify([...new Map([...published, [name, hash]])]));
      await rename(draft, this.manifestOf(set));
    });
  }

  /** Frees the folder for others, and removes it if it was made for nothing. */
  async close(): Promise<void> {
    try {
      await rm(join(this.work, 'lock'), { force: true });
      await rmdir(this.work);
      for (let path = resolve(this.path); this.made && path.startsWith(this.made); path = dirname(path)) {
        await rmdir(path);
      }
    } catch {
      // It is not empty.
    }
  }

  private manifestOf(set: string): string {
    return join(this.work, `${encodeURIComponent(set)}.files`);
  }

  /** Safe to repeat from any point. */
  private async finishCommit(): Promise<void> {
    const commit = join(this.work, 'commit');
    const manifest = await readManifest(join(commit, MANIFEST));
    if (manifest.length > 0) {
      const published = this.manifestOf(manifest[0][0]);
      await this.retire(published, existsSync(join(commit, 'keep-earlier')));
      for (const [name, hash] of manifest.reverse()) {
        const draft = join(commit, 'new', name);
        if (existsSync(draft)) await this.putInPlace(draft, name, [hash]);
      }
      await rename(join(commit, MANIFEST), published);
    }
    await rm(commit, { recursive: true, force: true });
  }

  private async retire(manifest: string, keep: boolean): Promise<void> {
    const earlier = await readManifest(manifest);
    const keptIn = unusedPath((n) => join(this.path, `earlier-${n}`));
    for (const [name, hash] of earlier) {
      const path = join(this.path, name);
      if ((await hashOf(path)) === hash) await (keep ? move(path, join(keptIn, name)) : rm(path));
    }
    await rm(manifest, { force: true });
    if (existsSync(keptIn)) this.notify(`The earlier result in this folder is kept in ${keptIn}.`);
  }

  private async putInPlace(draft: string, name: string, replaceable: (string | undefined)[]): Promise<void> {
    const path = join(this.path, name);
    const found = await hashOf(path);
    if (found !== undefined && !replaceable.includes(found)) {
      const { dir, name: stem, ext } = parse(path);
      const kept = unusedPath((n) => join(dir, `${stem}.kept-${n}${ext}`));
      await rename(path, kept);
      this.notify(`${path} was written or changed by someone else, so it is kept as ${kept}.`);
    }
    await move(draft, path);
  }
}
