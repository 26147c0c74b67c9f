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

/** For people: digits grouped, and an exponent only for the very small or large. */
export function formatNumber(value: number, digits = 7): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e18)) return value.toExponential(3);
  const precision = size >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
  return (value + 0).toLocaleString('en-GB', precision);
}

export function formatPercent(share: number): string {
  const percent = 100 * share;
  if (percent >= 1e4) return '>9999%';
  if (percent >= 100) return `${Math.round(percent)}%`;
  return `${percent !== 0 && percent < 1e-3 ? percent.toExponential(0) : Number(percent.toPrecision(3))}%`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 600) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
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
