import { readFileSync } from 'node:fs';
import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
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
  } catch {
    return undefined;
  }
}

function signature(pid: number): string {
  return `${pid} ${hostname()} ${birthOf(pid)}`;
}

/**
 * Takes the lock file at `path`, or returns the id of the live process that holds it. A killed process leaves no lock
 * in force. Nor does another machine's count, as a pre-empted job must be able to go on elsewhere.
 */
export async function takeLock(path: string): Promise<number | undefined> {
  const draft = `${path}.${process.pid}`;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(draft, signature(process.pid));
  try {
    for (;;) {
      try {
        // Linking, unlike creating and then writing, never shows another process an empty lock.
        await link(draft, path);
        return undefined;
      } catch (error) {
        // A disk with no hard links goes unlocked.
        if (errorCode(error) !== 'EEXIST') return undefined;
      }
      const held = (await ifPresent(readFile(path, 'utf8'))) ?? '';
      const pid = Number.parseInt(held);
      if (birthOf(pid) !== undefined && held === signature(pid)) return pid;
      await rm(path, { force: true });
    }
  } finally {
    await rm(draft, { force: true });
  }
}
