import type { Cell, Row } from './grid.ts';

const repeatedIn = (cells: Cell[]): Set<Cell> => {
  const seen = new Set<Cell>();
  return new Set(cells.filter((cell) => seen.has(cell) || !seen.add(cell)).filter((cell) => cell !== ''));
};

/**
 * A header of several rows, as pandas writes one: region, variable, attribute. A heading that comes more than once
 * becomes the words of its column, from the top down and as far as is needed to tell the columns apart.
 */
export function joinedHeader(header: Row, above: Row[]): Row {
  const repeated = repeatedIn(header.cells);
  const stack = above.filter(({ cells }) => cells.length === header.cells.length);
  let words: string[] = [];
  for (const { cells } of repeated.size > 0 ? stack : []) {
    const before = words;
    words = cells.map((cell, column) => `${before[column] ?? ''} ${cell}`.trim());
    const joined = words;
    const headings = header.cells.map((cell, column) => (repeated.has(cell) ? joined[column] : cell));
    if (repeatedIn(headings).size === 0) return { ...header, cells: headings };
  }
  return header;
}
