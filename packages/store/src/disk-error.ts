import { InputError, messageOf, RunError } from '@centrecut/program';

const CAUSES = new Map([
  ['ENOSPC', 'the disk is full. Free some space, or write to another disk.'],
  ['EDQUOT', 'the disk quota is used up. Free some space, or write to another disk.'],
  ['EFBIG', 'the file would be larger than this disk or account allows.'],
  ['EACCES', 'permission is denied.'],
  ['EPERM', 'permission is denied.'],
  ['EROFS', 'the disk is read-only.'],
  ['EISDIR', 'it is a folder.'],
  ['ENOTDIR', 'a part of that path is a file, not a folder.'],
  ['EEXIST', 'a part of that path is a file, not a folder.'],
  ['ENAMETOOLONG', 'the name is too long.'],
]);

/** The system's name for a failure, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Does `work`, and words a failure of the disk for the user: "Cannot write PATH: the disk is full." */
export async function onDisk<T>(verb: 'read' | 'write', path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined || error instanceof InputError || error instanceof RunError) throw error;
    throw new RunError(`Cannot ${verb} ${path}: ${CAUSES.get(code) ?? messageOf(error)}`, { cause: error });
  }
}

/** What `reading` gives, or undefined where the file does not exist. */
export async function ifPresent<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}
