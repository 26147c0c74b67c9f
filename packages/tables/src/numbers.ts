import type { Cell, Grid } from './grid.ts';
import { quoted } from './text.ts';

export type DecimalMark = '.' | ',';

const plain = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const grouped = {
  '.': /^[+-]?[1-9]\d{0,2}(?:(?:[, '’]\d{3})+)(?:\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}(?:(?:[. '’]\d{3})+)(?:,\d*)?$/,
};

/** The number that `text` spells with this decimal mark, or NaN. Thousands may be grouped; 5% is 0.05. */
export function parseNumber(text: string, mark: DecimalMark = '.'): number {
  if (mark === '.' && plain.test(text)) return Number(text);
  // Not all of NFKC, which would make 102 of 10².
  let digits = text.replace(/[\uff01-\uff5e\s]/g, (sign) => sign.normalize('NFKC')).replace(/^[−–]/, '-');
  digits = digits.replace(/^(-?)[€$£] ?| ?[€$£]$/, '$1');
  const percent = digits.endsWith('%');
  if (percent) digits = digits.slice(0, -1).trimEnd();
  if (grouped[mark].test(digits)) digits = digits.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '');
  if (mark === ',') digits = digits.includes('.') ? '' : digits.replace(',', '.');
  if (!plain.test(digits)) return NaN;
  // Moving the exponent keeps 7% equal to 0.07; dividing would not always.
  return percent ? (/e/i.test(digits) ? Number(digits) / 100 : Number(`${digits}e-2`)) : Number(digits);
}

export function looksNumeric(cell: Cell): boolean {
  return typeof cell === 'number' || !Number.isNaN(parseNumber(cell)) || !Number.isNaN(parseNumber(cell, ','));
}

/** Reads one table's numbers. 1.234 and 1,234 can be read two ways; the table's other numbers decide. */
export class NumberReader {
  private marks?: Set<DecimalMark>;

  /** A number that could be read two ways, and was read by the `likely` mark. */
  guessed?: string;

  /** `given` overrules the table's other numbers; `likely` decides where they do not. */
  constructor(
    private readonly grid: Grid,
    given?: DecimalMark,
    private readonly likely?: DecimalMark,
    private readonly otherFix = '',
  ) {
    if (given) this.marks = new Set([given]);
  }

  /** A finite number, or what is wrong with the cell. */
  read(cell: Cell): number | string {
    if (typeof cell === 'number') return cell;
    const sure = cell[cell.length - 4] !== '.' || (this.marks?.size === 1 && this.marks.has('.'));
    if (sure && plain.test(cell)) return finite(Number(cell), cell);
    const point = parseNumber(cell);
    const comma = parseNumber(cell, ',');
    if (Number.isNaN(comma) || comma === point) return finite(point, cell);
    if (Number.isNaN(point)) return finite(comma, cell);
    const mark = this.decimalMark(cell);
    if (mark) return mark === '.' ? point : comma;
    const [small, large] = Math.abs(point) < Math.abs(comma) ? [point, comma] : [comma, point];
    return `${quoted(cell)} could be ${small} or ${large}. Write ${small}0 or ${large}, with no thousands separator${this.otherFix}`;
  }

  private decimalMark(cell: string): DecimalMark | undefined {
    const marks = (this.marks ??= marksInUse(this.grid));
    if (marks.size === 1) return [...marks][0];
    // Spreadsheets separate by commas where the decimal mark is a point, and by semicolons where it is a comma.
    const usual = this.grid.separator === ',' ? '.' : this.grid.separator === ';' ? ',' : undefined;
    if (marks.size > 0) return undefined;
    const likely = this.likely && !cell.includes(this.likely) ? this.likely : undefined;
    if (likely) this.guessed ??= cell;
    return likely ?? (usual && cell.includes(usual) ? usual : undefined);
  }
}

function finite(value: number, cell: string): number | string {
  if (Number.isFinite(value)) return value;
  return cell === ''
    ? 'is empty, and needs a number'
    : `${quoted(cell)} is not a${Number.isNaN(value) ? '' : ' finite'} number`;
}

/** The decimal marks of those numbers that can be read only one way. */
function marksInUse({ rows, separator }: Grid): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const { cells } of rows) {
    for (const cell of cells) {
      // A workbook's numbers were not written with any mark.
      if (typeof cell === 'number' && separator && !Number.isInteger(cell)) marks.add('.');
      if (typeof cell === 'number' || !cell.includes(marks.has('.') ? ',' : marks.has(',') ? '.' : '')) continue;
      const point = !Number.isNaN(parseNumber(cell));
      if (point === !Number.isNaN(parseNumber(cell, ','))) continue;
      marks.add(point ? '.' : ',');
    }
    if (marks.size === 2) break;
  }
  return marks;
}
