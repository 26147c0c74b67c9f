const CHUNK_LENGTH = 1 << 16;

/** The shortest text that reads back as the same number. */
export function numberText(value: number): string {
  return Number.isFinite(value) ? String(value) : `${value < 0 ? '-' : ''}1e30`;
}

/** A line of data, in the columns of fixed MPS as far as the names allow. */
export function dataLine(type: string, name: string, other: string, value: number): string {
  return ` ${type.padEnd(2)} ${name.padEnd(8)}  ${other.padEnd(8)}  ${numberText(value)}`;
}

/** Joins lines into pieces that are worth a write each. */
export function* inChunks(lines: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
