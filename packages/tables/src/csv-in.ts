import { InputError } from '@centrecut/program';
import { CsvError, parse } from 'csv-parse/sync';
import { scanPlainCsv } from './csv-scan.ts';
import { belowComments, withPlainTitles } from './csv-titles.ts';
import { type Grid, type Row, RowCollector } from './grid.ts';
import { collecting } from './problems.ts';

export function parseCsv(text: string, file: string): Grid {
  const declared = /^"?sep=(.)"?[^\S\n]*(?=\n)/i.exec(text);
  // Blanked, not cut, so that rows keep their numbers.
  const body = withPlainTitles(text.slice(declared?.[0].length ?? 0).replace(/^```\w*$/gm, ''), parses);
  const separator = declared?.[1] ?? findSeparator(body);
  const plain = new RowCollector({ file });
  let number = 0;
  const scanned = scanPlainCsv(body, separator, (cells) => plain.add(++number, cells));
  return { file, separator, rows: scanned ? plain.rows : parseQuoted(body, separator, file) };
}

/** Whether these lines can be parsed, and leave no quotation open. */
function parses(text: string, separator: string): boolean {
  return collecting([], () => parseQuoted(text, separator, '')) !== undefined;
}

function parseQuoted(text: string, delimiter: string, file: string): Row[] {
  const collector = new RowCollector({ file });
  let number = 0;
  try {
    parse(text, {
      delimiter,
      trim: delimiter !== '\t',
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      on_record: (cells: string[]): null => {
        collector.add(
          ++number,
          cells.map((cell) => cell.trim()),
        );
        return null;
      },
    });
    return collector.rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const fault = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'is never closed' : 'closes before the end of its cell';
    throw new InputError(`a quotation mark ${fault}. Write one inside a cell as ""`, { file, row: number + 1 });
  }
}

/** The separator that cuts the most lines into equally many cells. Commas come last: they may be decimal. */
function findSeparator(text: string): string {
  const lines = text
    .slice(0, 1e6)
    .replace(/"[^"]*"/g, 'q')
    .split('\n', 1000)
    .filter((line) => line.trim() !== '');
  const sample = belowComments(lines).slice(0, 200);
  let best = '\t';
  let most = 0;
  for (const separator of ['\t', ';', '|', ',']) {
    const linesWith = new Map<number, number>();
    for (const line of sample) {
      const count = line.split(separator).length;
      if (count > 1) linesWith.set(count, (linesWith.get(count) ?? 0) + 1);
    }
    // Rows may leave out their last cells, so lines that have the separator at all count too.
    const counts = [...linesWith.values()];
    const score = Math.max(0, ...counts) + 2 * counts.reduce((sum, count) => sum + count, 0);
    if (score > most) [best, most] = [separator, score];
  }
  const oneColumnOfDecimals = !sample[0]?.includes(',') && sample.slice(1).every((line) => /^-?\d+(,\d+)?$/.test(line));
  return best === ',' && oneColumnOfDecimals ? ';' : best;
}
