// The format is in docs/certificate.md: a line of JSON, the columns' values, the rows' multipliers, and a SHA-256.
import { createHash } from 'node:crypto';
import { fstatSync, readSync } from 'node:fs';
import { bytesOf, fingerprint, InputError, type Outcome, type Program, type Result } from '@centrecut/program';

export const CERTIFICATE_FILE = 'certificate.bin';
const FORMAT = 'centrecut-certificate';
const FORMAT_VERSION = 1;
const CHECKSUM_BYTES = 32;
const CHUNK_BYTES = 2 ** 20;

/** What writing a certificate needs besides the outcome. It is small, so that it can wait with a job. */
export interface CertificateRequest {
  program: string;
  objectiveScale: number;
  targetGap: number;
  weights: Float64Array;
}

export interface Header extends Omit<CertificateRequest, 'weights'> {
  format: typeof FORMAT;
  formatVersion: number;
  result: Pick<Result, 'status' | 'objective' | 'bound'>;
  /** How many values and multipliers follow; null where there is no plan, or no bound. */
  columns: number | null;
  rows: number | null;
}

/** The name is left out, as it may come from the folder that the input happens to lie in. */
export function programFingerprint({ objectiveScale, master, templates, blocks }: Program): string {
  return fingerprint({ objectiveScale, master, templates, blocks });
}

export function certificateRequest(program: Program, targetGap: number): CertificateRequest {
  const weights = Float64Array.from(program.blocks, ({ weight }) => weight);
  return { program: programFingerprint(program), objectiveScale: program.objectiveScale, targetGap, weights };
}

/** The file, a block at a time. Undefined where the outcome has neither a plan in full nor multipliers. */
export function certificateBytes(
  { weights, ...request }: CertificateRequest,
  { result: { status, objective, bound }, plan, blocks = [], multipliers }: Outcome,
): Iterable<Uint8Array> | undefined {
  const given = [plan, ...Array.from(weights, (_, b) => blocks[b]?.columns)];
  const values = given.every((part) => part !== undefined) ? given : undefined;
  const duals = multipliers && [multipliers.master, ...multipliers.blocks];
  if (!values && !duals) return undefined;
  const count = (parts?: Float64Array[]): number | null => parts?.reduce((sum, { length }) => sum + length, 0) ?? null;
  const sizes = { columns: count(values), rows: count(duals) };
  const result = { status, objective, bound };
  const header: Header = { format: FORMAT, formatVersion: FORMAT_VERSION, ...request, result, ...sizes };
  function* chunks(): Generator<Uint8Array> {
    const hash = createHash('sha256');
    const hashed = (bytes: Uint8Array): Uint8Array => {
      hash.update(bytes);
      return bytes;
    };
    yield hashed(Buffer.from(`${JSON.stringify(header)}\n`));
    for (const part of values ?? []) yield hashed(bytesOf(part));
    for (const [k, part] of (duals ?? []).entries())
      yield hashed(bytesOf(k ? part.map((y) => weights[k - 1] * y) : part));
    yield hash.digest();
  }
  return chunks();
}

/** Each call gives the next so many numbers. */
export type Numbers = (count: number) => Float64Array;

export interface Certificate {
  header: Header;
  values?: Numbers;
  multipliers?: Numbers;
}

function parsedHeader(line: string): Partial<Header> {
  try {
    return Object(JSON.parse(line)) as Partial<Header>;
  } catch {
    return {};
  }
}

/** Reads from an open file. Undefined where it is damaged, or is no certificate. */
export function readCertificate(descriptor: number, file: string): Certificate | undefined {
  const read = <View extends NodeJS.ArrayBufferView>(into: View, at: number): View => {
    readSync(descriptor, into, 0, into.byteLength, at);
    return into;
  };
  const start = read(Buffer.alloc(CHUNK_BYTES), 0);
  const valuesAt = start.indexOf('\n') + 1;
  const header = parsedHeader(start.toString('utf8', 0, valuesAt)) as Header;
  if (header.format !== FORMAT) return undefined;
  if (header.formatVersion > FORMAT_VERSION) {
    const versions = `format version ${header.formatVersion}, and this Centrecut reads up to ${FORMAT_VERSION}`;
    throw new InputError(`This certificate has ${versions}. Upgrade Centrecut.`, { file });
  }
  const multipliersAt = valuesAt + 8 * (header.columns ?? 0);
  const end = multipliersAt + 8 * (header.rows ?? 0);
  if (fstatSync(descriptor).size !== end + CHECKSUM_BYTES) return undefined;
  const hash = createHash('sha256');
  for (let at = 0; at < end; at += CHUNK_BYTES)
    hash.update(read(start.subarray(0, Math.min(CHUNK_BYTES, end - at)), at));
  if (!hash.digest().equals(read(Buffer.alloc(CHECKSUM_BYTES), end))) return undefined;
  const from =
    (at: number): Numbers =>
    (count) =>
      read(new Float64Array(count), (at += 8 * count) - 8 * count);
  return {
    header,
    values: header.columns === null ? undefined : from(valuesAt),
    multipliers: header.rows === null ? undefined : from(multipliersAt),
  };
}
