import type { Cell } from './grid.ts';

const [NEWLINE, QUOTE, MINUS, POINT, ZERO, NINE] = Buffer.from('\n"-.09');
/** With no more digits than this, dividing by a power of ten gives the nearest double. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** The number between `start` and `end`, if it can be read only one way and prints as the very same text. */
function numberAt(text: string, start: number, end: number): number | undefined {
  const first = text.charCodeAt(start) === MINUS ? start + 1 : start;
  if (end === first || end - first > EXACT_DIGITS) return undefined;
  let digits = 0;
  let point = end;
  for (let at = first; at < end; at++) {
    const sign = text.charCodeAt(at);
    if (sign >= ZERO && sign <= NINE) digits = 10 * digits + (sign - ZERO);
    else if (sign === POINT && point === end) point = at;
    else return undefined;
  }
  const belowOne = text.charCodeAt(first) === ZERO;
  if (point === first || (belowOne && point > first + 1) || (digits === 0 && first > start)) return undefined;
  if (point < end) {
    const decimals = end - point - 1;
    const mayBeThousands = decimals === 3 && point - first <= 3 && !belowOne;
    if (decimals === 0 || text.charCodeAt(end - 1) === ZERO || mayBeThousands) return undefined;
    digits /= POWERS[decimals];
    if (digits < 1e-6) return undefined;
  }
  return first > start ? -digits : digits;
}

/**
 * Passes on each line's cells, several times faster than a full parser and with no string for most numbers: series
 * have millions. Returns false at the first quotation mark that does not simply enclose a cell on one line.
 */
export function scanPlainCsv(text: string, separator: string, add: (cells: Cell[]) => void): boolean {
  const between = separator.charCodeAt(0);
  let cells: Cell[] = [];
  let start = 0;
  let quotes = 0;
  for (let at = 0; at <= text.length; at++) {
    const sign = at < text.length ? text.charCodeAt(at) : NEWLINE;
    if (sign === QUOTE) quotes++;
    if (sign !== between && sign !== NEWLINE) continue;
    if (quotes === 0) cells.push(numberAt(text, start, at) ?? text.slice(start, at).trim());
    else if (quotes !== 2 || text.charCodeAt(start) !== QUOTE || text.charCodeAt(at - 1) !== QUOTE) return false;
    else cells.push(text.slice(start + 1, at - 1).trim());
    start = at + 1;
    quotes = 0;
    if (sign !== NEWLINE) continue;
    // The last line's end opens no further row.
    if (at < text.length || cells.length > 1 || cells[0] !== '') add(cells);
    cells = [];
  }
  return true;
}
