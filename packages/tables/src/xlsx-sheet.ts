import { type Cell, type Row, RowCollector } from './grid.ts';
import type { XlsxPackage } from './xlsx-package.ts';

/** What a sheet's cells refer to. */
export interface SheetContext {
  strings: string[];
  /** For each cell style, whether it shows a number as a date or a time. */
  dateStyles: boolean[];
  /** The day that dates count from, in milliseconds. */
  epoch: number;
}

const maxColumns = 16_384;

export function readSheetRows(xlsx: XlsxPackage, part: string, sheet: string, context: SheetContext): Row[] {
  const collector = new RowCollector({ file: xlsx.file, sheet });
  let number = 0;
  let cells: Cell[] = [];
  let column = -1;
  let raw: RawCell = { type: 'n', style: 0, formula: false };
  let inValue = false;
  let phonetic = false;
  const found = xlsx.scan(part, {
    open(tag, attribute) {
      if (tag === 'c') {
        const address = attribute('r');
        column = address ? columnOf(address) : column + 1;
        if (!(column >= 0 && column < maxColumns)) throw xlsx.damaged();
        raw = { type: attribute('t') ?? 'n', style: Number(attribute('s') ?? 0), formula: false };
      } else if (tag === 'v' || tag === 't') inValue = !phonetic;
      else if (tag === 'f') raw.formula = true;
      else if (tag === 'rPh') phonetic = true;
      else if (tag === 'row') [number, cells, column] = [Number(attribute('r') ?? number + 1), [], -1];
    },
    text(text) {
      if (inValue) raw.value = (raw.value ?? '') + text;
    },
    close(tag) {
      inValue = false;
      if (tag === 'rPh') phonetic = false;
      else if (tag === 'row') collector.add(number, cells);
      else if (tag === 'c') {
        const cell = cellOf(raw, context);
        if (cell === undefined) throw xlsx.damaged();
        if (cell === '') return;
        while (cells.length < column) cells.push('');
        cells[column] = cell;
      }
    },
  });
  if (!found) throw xlsx.damaged();
  return collector.rows;
}

interface RawCell {
  type: string;
  style: number;
  formula: boolean;
  value?: string;
}

function cellOf({ type, style, formula, value }: RawCell, context: SheetContext): Cell | undefined {
  // Scripts write formulas without their results. A blank here would silently take a default.
  if (value === undefined)
    return formula && type !== 'str' ? '#FORMULA (open and save the workbook to compute it)' : '';
  if (type === 's') return context.strings[Number(value)];
  if (type === 'b') return value === '1' ? 'true' : 'false';
  const number = type === 'n' && value.trim() !== '' ? Number(value) : NaN;
  if (!Number.isFinite(number)) return cellText(value);
  if (!context.dateStyles[style] || Math.abs(number) > 2.9e6) return number;
  const stamp = new Date(context.epoch + Math.round(number * 86_400) * 1000).toISOString();
  return number < 1 ? stamp.slice(11, 19) : `${stamp.slice(0, 10)} ${stamp.slice(11, 19)}`;
}

export function cellText(text: string): string {
  return text
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .normalize('NFC')
    .trim();
}

function columnOf(address: string): number {
  let column = 0;
  for (let i = 0; address.charCodeAt(i) >= 65; i++) column = column * 26 + (address.charCodeAt(i) & 31);
  return column - 1;
}
