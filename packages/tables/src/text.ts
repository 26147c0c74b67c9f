import { isAscii, isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { InputError, messageOf } from '@centrecut/program';
import { fileLimits } from './limits.ts';

export function readBytes(file: string, maxBytes: number = fileLimits.fileBytes): Buffer {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new InputError(`is ${stats.isDirectory() ? 'a folder, ' : ''}not a file`, { file });
    if (stats.size > maxBytes) throw new InputError(`is larger than the limit of ${maxBytes / 1e6} MB`, { file });
    const bytes = readFileSync(file);
    if (isLfsPointer(bytes)) {
      const fix = 'Install Git LFS and run "git lfs pull" in the repository, or download the file itself';
      throw new InputError(`is a Git LFS pointer, and not the file that it stands for. ${fix}`, { file });
    }
    return bytes;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError(missing ? 'no such file' : `cannot be read: ${messageOf(error)}`, { file });
  }
}

/** What a clone made without Git LFS, or an archive of it, has in place of a large file. */
function isLfsPointer(bytes: Buffer): boolean {
  return bytes.length < 1024 && /^\W*version https:\/\/\S+\s+(ext-.*\s+)*oid sha256:/.test(bytes.toString('utf8'));
}

export function readText(file: string, maxBytes?: number): string {
  return decodeText(readBytes(file, maxBytes), file);
}

/** UTF-8, UTF-16 or Windows-1252 as text: no byte-order mark, `\n` line ends, accents composed. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const utf16 = utf16Order(buffer);
  let text: string;
  if (utf16) text = new TextDecoder(utf16).decode(buffer);
  else text = isUtf8(buffer) ? buffer.toString('utf8') : decodeWindows(buffer, file);
  if (text.includes('\0')) throw new InputError('is not a text file. Save it as UTF-8 text', { file });
  if (text.includes('\r')) text = text.replace(/\r\r\n|\r\n?/g, '\n');
  return !utf16 && isAscii(buffer) ? text : text.replace(/^\uFEFF+/, '').normalize('NFC');
}

function utf16Order([a, b, c, d]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

/** Run by run, so that a UTF-8 file with a line pasted from an older program keeps both. */
function decodeWindows(buffer: Buffer, file: string): string {
  const decoder = new TextDecoder('windows-1252');
  return buffer.toString('latin1').replace(/[\x80-\xff]+/g, (run: string, offset: number, all: string) => {
    const bytes = Buffer.from(run, 'latin1');
    if (isUtf8(bytes)) return bytes.toString('utf8');
    // Bytes that Windows-1252 lacks, or more accents in a row than a western word has: this is Cyrillic, Greek or an Asian code page.
    if (/[\x81\x8d\x8f\x90\x9d]/.test(run) || new Set(run).size > 3) {
      // In a comment it does no harm.
      if (/(^|[\r\n])\s*#[^\r\n]*$/.test(all.slice(Math.max(0, offset - 200), offset))) return '?';
      const line = all.slice(0, offset).split(/\r\n?|\n/).length;
      throw new InputError('the text encoding is not UTF-8, UTF-16 or Windows-1252. Save it as UTF-8', { file, line });
    }
    // Without `stream`, Node 20 decodes as Latin-1 and loses € and the dashes.
    return decoder.decode(bytes, { stream: true });
  });
}

/** Users' text inside a message: quoted, on one line, and short. */
export function quoted(text: string | number): string {
  const whole = String(text);
  return JSON.stringify(whole.length > 60 ? `${whole.slice(0, 57)}...` : whole);
}
