export type CsvValue = string | number | boolean | null | undefined;

/** Text that a spreadsheet would run as a formula, after any apostrophes that already guard it. */
const formula = /^'*[\s]*[=+\-@]|^'*[\t\r]/;

/** Comma-separated text with a final line end. Numbers keep every digit; text never becomes a formula. */
export function toCsv(header: readonly string[], rows: Iterable<ArrayLike<CsvValue>>): string {
  const lines = [csvLine(header)];
  for (const row of rows) lines.push(csvLine(row));
  return lines.join('');
}

export function csvLine(values: ArrayLike<CsvValue>): string {
  let line = '';
  for (let k = 0; k < values.length; k++) line += k > 0 ? `,${csvCell(values[k])}` : csvCell(values[k]);
  return `${line}\n`;
}

function csvCell(value: CsvValue): string {
  if (typeof value !== 'string') return value === null || value === undefined ? '' : String(value);
  const safe = formula.test(value) ? `'${value}` : value;
  return /[",;|\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Takes off the apostrophe that `toCsv` puts before such text. */
export function unguarded(text: string): string {
  return text.startsWith("'") && formula.test(text) ? text.slice(1) : text;
}
