import { isUtf8 } from 'node:buffer';
import { InputError } from '@centrecut/program';
import { decodeText } from '@centrecut/tables';
import { bytePieces } from './byte-pieces.ts';
import { modelLimits } from './limits.ts';

const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

/** The text of a comment, after the character that opens it. */
export const MPS_COMMENT = /(?<=^\*).*/gm;
export const LP_COMMENT = /(?<=\\).*/g;

/** A file's text as pieces of whole lines. Whoever stops early calls `return`, which closes the file. */
export type TextPieces = Generator<string, void>;

/** Old files have comments in any code page, which must not make the rest unreadable. */
export function withoutForeignComments(bytes: Buffer, comment: RegExp): Buffer {
  if (isUtf8(bytes) || bytes.includes(0)) return bytes;
  return Buffer.from(bytes.toString('latin1').replace(comment, ''), 'latin1');
}

function utf16Decoder([a, b, c, d]: Buffer): InstanceType<typeof TextDecoder> | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return new TextDecoder('utf-16le');
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return new TextDecoder('utf-16be');
  return undefined;
}

/** UTF-16, as PowerShell writes it, becomes UTF-8: only then is a line's end one byte. */
function* narrowPieces(file: string): Generator<Buffer> {
  let decoder: ReturnType<typeof utf16Decoder> | null = null;
  for (const piece of bytePieces(file)) {
    if (decoder === null) decoder = utf16Decoder(piece);
    yield decoder ? Buffer.from(decoder.decode(piece, { stream: true })) : piece;
  }
}

/** Just past the last line's end, or 0. A carriage return counts only once it is known that no line feed follows. */
function endOfLines(piece: Buffer): number {
  const feed = piece.lastIndexOf(LINE_FEED);
  if (feed >= 0) return feed + 1;
  let end = piece.length;
  while (end > 0 && piece[end - 1] === CARRIAGE_RETURN) end--;
  return piece.subarray(0, end).lastIndexOf(CARRIAGE_RETURN) + 1;
}

/** @param comment Matches the text of every comment in the file's format. */
export function* textPieces(file: string, comment: RegExp): TextPieces {
  const decoded = (parts: Buffer[]): string => decodeText(withoutForeignComments(Buffer.concat(parts), comment), file);
  let waiting: Buffer[] = [];
  let waitingBytes = 0;
  for (const piece of narrowPieces(file)) {
    const end = endOfLines(piece);
    if (end > 0) {
      yield decoded([...waiting, piece.subarray(0, end)]);
      [waiting, waitingBytes] = [[], 0];
    }
    waiting.push(piece.subarray(end));
    waitingBytes += piece.length - end;
    if (waitingBytes > modelLimits.lineBytes) {
      throw new InputError(`A line is longer than the limit of ${modelLimits.lineBytes / 1e6} MB.`, { file });
    }
  }
  yield decoded(waiting);
}

/** V8 keeps a substring of 13 characters or more as a view of its text, so each name would keep its piece alive. */
export function detached(word: string): string {
  return word.length < 13 ? word : `${word} `.slice(0, -1);
}
