import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { crc32, gunzipSync } from 'node:zlib';
import { InputError, messageOf } from '@centrecut/program';
import { readBytes } from '@centrecut/tables';
import { Gunzip } from 'fflate';
import { modelLimits } from './limits.ts';

/** Gzip packs up to a thousand bytes into one, so this also bounds what one piece unpacks to. */
const PIECE_BYTES = 1 << 16;
const TRAILER_BYTES = 8;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function readAt(descriptor: number, position: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length);
  return buffer.subarray(0, readSync(descriptor, buffer, 0, length, position));
}

function* storedPieces(descriptor: number): Generator<Buffer> {
  for (let position = 0; ; position += PIECE_BYTES) {
    const piece = readAt(descriptor, position, PIECE_BYTES);
    if (piece.length === 0) return;
    yield piece;
  }
}

/** Node's zlib streams only asynchronously. fflate does not look at a member's checksum, so that is done here. */
function* unpackedPieces(descriptor: number, file: string): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let [checksum, length] = [0, 0];
  const endMember = (end: number): void => {
    const trailer = readAt(descriptor, end - TRAILER_BYTES, TRAILER_BYTES);
    if (trailer.readUInt32LE(0) !== checksum || trailer.readUInt32LE(4) !== length % 2 ** 32) {
      throw new Error('its checksum is wrong');
    }
    [checksum, length] = [0, 0];
  };
  const gunzip = new Gunzip((piece) => {
    if (piece.length === 0) return;
    checksum = crc32(piece, checksum);
    length += piece.length;
    ready.push(piece);
  });
  gunzip.onmember = endMember;
  try {
    for (const piece of storedPieces(descriptor)) {
      gunzip.push(piece);
      yield* ready.splice(0);
    }
    gunzip.push(new Uint8Array(), true);
    endMember(fstatSync(descriptor).size);
  } catch (error) {
    throw new InputError(`The gzip data is damaged (${messageOf(error)}). Copy or pack the file again.`, { file });
  }
  yield* ready;
}

/** Undefined where the file is too large or is damaged, which unpacking it in pieces then finds and names. */
function unpackedAtOnce(descriptor: number): Buffer | undefined {
  const { size } = fstatSync(descriptor);
  const { atOnceBytes } = modelLimits;
  try {
    // The trailer has the length of the last member, which is nearly always the only one.
    const length = readAt(descriptor, size - 4, 4).readUInt32LE();
    if (Math.max(size, length) > atOnceBytes) return undefined;
    return gunzipSync(readAt(descriptor, 0, size), { chunkSize: length + PIECE_BYTES, maxOutputLength: atOnceBytes });
  } catch {
    return undefined;
  }
}

function* piecesOf(descriptor: number, file: string): Generator<Uint8Array> {
  if (!isGzip(readAt(descriptor, 0, 2))) return yield* storedPieces(descriptor);
  const bytes = unpackedAtOnce(descriptor);
  if (!bytes) return yield* unpackedPieces(descriptor, file);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
}

/** A file's bytes, unpacked if it is gzipped, without holding all of a large one. */
export function* bytePieces(file: string): Generator<Buffer> {
  let descriptor: number | undefined;
  try {
    // That refuses a missing file, a folder and a Git LFS pointer by name.
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size <= PIECE_BYTES) readBytes(file);
    descriptor = openSync(file, 'r');
    let total = 0;
    for (const piece of piecesOf(descriptor, file)) {
      total += piece.length;
      if (total > modelLimits.textBytes) {
        throw new InputError(`It holds more than the limit of ${modelLimits.textBytes / 1e9} GB of text.`, { file });
      }
      yield Buffer.from(piece.buffer, piece.byteOffset, piece.length);
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`cannot be read: ${messageOf(error)}`, { file });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
