import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { link, lstat, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { errorCode, ifPresent } from './disk-error.ts';

/** Tells a process from a later one with its id, where the system can; undefined once it has ended. */
function birthOf(pid: number): string | undefined {
  try {
    if (process.platform !== 'linux') return process.kill(pid, 0) ? 'alive' : undefined;
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch (error) {
    // Another user's process cannot be signalled, but it lives.
    return errorCode(error) === 'EPERM' ? 'alive' : undefined;
  }
}

function signature(pid: number): string {
  return `${pid} ${hostname()} ${birthOf(pid)}`;
}

/** Creates the lock, unless there is one. A disk with no hard links goes unlocked. */
async function create(path: string): Promise<boolean> {
  const draft = `${path}.${randomUUID()}`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, signature(process.pid));
    // Linking, unlike creating and then writing, never shows another process an empty lock.
    return await link(draft, path).then(
      () => true,
      (error: unknown) => errorCode(error) !== 'EEXIST',
    );
  } finally {
    await rm(draft, { force: true });
  }
}

/**
 * Takes the lock file at `path`, or returns the id of the live process that holds it. A killed process leaves no lock
 * in force. Nor does another machine's count, as a pre-empted job must be able to go on elsewhere.
 */
export async function takeLock(path: string): Promise<number | undefined> {
  const read = (): Promise<string | undefined> => ifPresent(readFile(path, 'utf8'));
  while (!(await create(path))) {
    const held = await read();
    // It was freed just now, unless it is a link to nothing, which counts as stale.
    if (held === undefined && !(await ifPresent(lstat(path)))?.isSymbolicLink()) continue;
    const pid = Number.parseInt(held ?? '');
    if (birthOf(pid) !== undefined && held === signature(pid)) return pid;
    // Removing a stale lock needs a lock of its own. Otherwise two processes both find it stale, and the slower one
    // removes the lock that the quicker one has just taken.
    const removal = `${path}.removal`;
    const rival = await takeLock(removal);
    if (rival !== undefined) return rival;
    try {
      if ((await read()) === held) await rm(path, { force: true });
    } finally {
      await rm(removal, { force: true });
    }
  }
  return undefined;
}
