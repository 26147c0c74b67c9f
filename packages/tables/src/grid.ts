import { InputError, type Place } from '@centrecut/program';
import { fileLimits } from './limits.ts';

/**
 * Trimmed text, `''` if blank. A workbook's dates are ISO text, and its errors `#N/A` etc. A CSV file's cell may be a
 * number only where that prints as the cell was written.
 */
export type Cell = string | number;

export interface Row {
  /** As a spreadsheet shows it, from 1. */
  number: number;
  /** Ends at the last cell that is not blank. */
  cells: Cell[];
}

/** A CSV file or one sheet, without its empty rows. */
export interface Grid {
  file: string;
  sheet?: string;
  /** Of a CSV file. */
  separator?: string;
  rows: Row[];
}

/** Gathers a grid's rows, within the limits. */
export class RowCollector {
  readonly rows: Row[] = [];
  private cells = 0;

  constructor(private readonly place: Place) {}

  add(number: number, cells: Cell[]): void {
    this.cells += cells.length;
    if (this.cells > fileLimits.cells || Math.max(number, this.rows.length + 1) > fileLimits.rows) {
      const limits = `${fileLimits.rows / 1e6} million rows or ${fileLimits.cells / 1e6} million cells`;
      throw new InputError(`the table exceeds the limit of ${limits}`, this.place);
    }
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) this.rows.push({ number, cells });
  }
}

/** `A`, `B`, ..., `AA`: a spreadsheet's name for a column. */
export function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}
