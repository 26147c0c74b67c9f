import { createHash } from 'node:crypto';
import { InputError } from './errors.ts';

/*
 * Plain data with typed arrays, as bytes: the magic word, the length of a JSON header, the header, then the arrays.
 * The header stands an object {"$": index} for an array, and {"$": "Infinity"} for a number that JSON lacks.
 */
const MAGIC = 'CCPACK01';
const PREFIX_BYTES = MAGIC.length + 4;
const KINDS = { f64: Float64Array, i32: Int32Array, u8: Uint8Array };
type Kind = keyof typeof KINDS;
type Numbers = Float64Array | Int32Array | Uint8Array;

function kindOf(value: unknown): Kind | undefined {
  if (value instanceof Float64Array) return 'f64';
  if (value instanceof Int32Array) return 'i32';
  return value instanceof Uint8Array ? 'u8' : undefined;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function renameKeys(record: Record<string, unknown>, rename: (key: string) => string): Record<string, unknown> {
  if (!Object.keys(record).some((key) => key.startsWith('$'))) return record;
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key[0] === '$' ? rename(key) : key, value]));
}

function packedParts(value: unknown): Uint8Array[] {
  const indexOf = new Map<Numbers, number>();
  const body = JSON.stringify(value, function (this: Record<string, unknown>, key: string, converted: unknown) {
    // A Buffer's toJSON has run by now, so look at the original.
    const item = this[key];
    if (kindOf(item)) {
      if (!indexOf.has(item as Numbers)) indexOf.set(item as Numbers, indexOf.size);
      return { $: indexOf.get(item as Numbers) };
    }
    if (typeof item === 'number' && !Number.isFinite(item)) return { $: String(item) };
    // Users' names are keys too, and one may be "$".
    return isRecord(converted) ? renameKeys(converted, (name) => `$${name}`) : converted;
  });
  const arrays = [...indexOf.keys()];
  const header = Buffer.from(`${JSON.stringify(arrays.map((array) => [kindOf(array), array.length]))}\n${body}`);
  const prefix = Buffer.alloc(PREFIX_BYTES, MAGIC);
  prefix.writeUInt32LE(header.length, MAGIC.length);
  return [prefix, header, ...arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength))];
}

/** An array that is referred to many times is stored once. */
export function pack(value: unknown): Buffer {
  return Buffer.concat(packedParts(value));
}

/** The SHA-256 of `pack(value)`, in hexadecimal. */
export function fingerprint(value: unknown): string {
  const hash = createHash('sha256');
  for (const part of packedParts(value)) hash.update(part);
  return hash.digest('hex');
}

function readPacked(bytes: Buffer, shared: boolean): unknown {
  if (bytes.toString('latin1', 0, MAGIC.length) !== MAGIC) throw new Error('unknown format');
  let at = PREFIX_BYTES + bytes.readUInt32LE(MAGIC.length);
  const header = bytes.toString('utf8', PREFIX_BYTES, at);
  const split = header.indexOf('\n');
  const arrays = (JSON.parse(header.slice(0, split)) as [Kind, number][]).map(([kind, length]) => {
    if (!Object.hasOwn(KINDS, kind) || !Number.isInteger(length) || length < 0) throw new Error('unknown array');
    const size = length * KINDS[kind].BYTES_PER_ELEMENT;
    if (at + size > bytes.length) throw new Error('cut short');
    // Small arrays are cheaper to copy to a thread than to share with it.
    const buffer = shared && size > 4096 ? new SharedArrayBuffer(size) : new ArrayBuffer(size);
    new Uint8Array(buffer).set(bytes.subarray(at, (at += size)));
    return new KINDS[kind](buffer as ArrayBuffer);
  });
  if (at !== bytes.length) throw new Error('wrong length');
  return JSON.parse(header.slice(split + 1), (_key, item: unknown) => {
    if (!isRecord(item)) return item;
    if (!Object.hasOwn(item, '$')) return renameKeys(item, (name) => name.slice(1));
    return typeof item.$ === 'number' ? arrays[item.$] : Number(item.$);
  });
}

/** The reverse of `pack`. With `shared`, large arrays lie in shared memory, so that threads need no copy of them. */
export function unpack(bytes: Uint8Array, { shared = false } = {}): unknown {
  try {
    return readPacked(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength), shared);
  } catch (error) {
    throw new InputError(`The data is damaged, or from a newer version of Centrecut (${(error as Error).message}).`);
  }
}

/** The same memory, not a copy. */
export function bytesOf(array: ArrayBufferView): Buffer {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength);
}
