import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { constants, gunzipSync } from 'node:zlib';
import { InputError, messageOf } from '@centrecut/program';
import { decodeText, fileLimits, readBytes } from '@centrecut/tables';
import { isGzip } from './byte-pieces.ts';
import { MPS_COMMENT, withoutForeignComments } from './text-pieces.ts';

const HEAD_BYTES = 1 << 16;

function unzip(bytes: Buffer, file: string): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: fileLimits.unzippedBytes });
  } catch (error) {
    if (error instanceof RangeError) {
      throw new InputError(`It unpacks to more than the limit of ${fileLimits.unzippedBytes / 1e6} MB.`, { file });
    }
    throw new InputError(`The gzip data is damaged (${messageOf(error)}). Copy or pack the file again.`, { file });
  }
}

/** A text file, gzipped or not. */
export function readPlainText(file: string): string {
  const bytes = readBytes(file);
  return decodeText(withoutForeignComments(isGzip(bytes) ? unzip(bytes, file) : bytes, MPS_COMMENT), file);
}

/** The ASCII at the start of a file, in any encoding, to recognise it by. Empty where it cannot be read. */
export function headOf(file: string): string {
  try {
    const buffer = Buffer.alloc(HEAD_BYTES);
    const descriptor = openSync(file, 'r');
    let bytes: Buffer;
    try {
      bytes = buffer.subarray(0, readSync(descriptor, buffer));
    } finally {
      closeSync(descriptor);
    }
    if (isGzip(bytes)) bytes = gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH });
    return bytes.toString('latin1', 0, HEAD_BYTES).replace(/[^\t\n\r -~]/g, '');
  } catch {
    return '';
  }
}

function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** A folder's files in order, without hidden ones and editors' backups. */
export function filesIn(folder: string): string[] {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch (error) {
    throw new InputError(`The folder cannot be read (${messageOf(error)}).`, { file: folder });
  }
  return names
    .filter((name) => !/^\.|~$|\.bak$/.test(name))
    .sort()
    .map((name) => join(folder, name))
    .filter(isFile);
}
