export { counted, formatNumber, formatPercent, formatSeconds } from '@centrecut/report';

/** Users' text stays text: a control character in a name cannot move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Writes lines to standard output. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** Lines up cells in columns: to the left, but for the columns listed in `right`. */
export function columns(rows: string[][], { indent = '', right = [] as number[] } = {}): string {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replaceAll('\n', ' ')));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, k) => (widths[k] = Math.max(widths[k] ?? 0, cell.length)));
  const pad = (cell: string, k: number): string =>
    right.includes(k) ? cell.padStart(widths[k]) : cell.padEnd(widths[k]);
  return cells.map((row) => (indent + row.map(pad).join('  ')).trimEnd()).join('\n');
}

/** A path as one word of a command that the user may paste. */
export function shellWord(path: string): string {
  const word = path.startsWith('-') ? `./${path}` : path;
  if (/^[\p{L}\p{N}_./:-]+$/u.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
