import { modelLimits, overLimit } from '../text/limits.ts';
import type { NlSource } from './source.ts';

const BIG_ENDIAN = 2;

export interface NlHeader {
  isBinary: boolean;
  /** The first line's numbers, which the .sol file repeats: a count, so many options, and perhaps a tolerance. */
  options: number[];
  columns: number;
  rows: number;
  objectives: number;
  /** In the rows, and in the objectives. */
  entries: number;
  costs: number;
  integer: Uint8Array;
}

/** Reads the ten lines of counts. Those of nonlinear parts decide nothing, as JuMP declares one in every model. */
export function readHeader(source: NlSource): NlHeader {
  const format = source.key();
  if (format !== 'g' && format !== 'b') source.fail('An .nl file begins with "g" or "b".');
  const options = source.headerLine();
  const counts = (least: number): number[] => {
    const numbers = source.headerLine();
    const valid = numbers.length >= least && numbers.every((count) => Number.isInteger(count) && count >= 0);
    return valid ? numbers : source.fail(`The header is damaged: the line before this must have ${least} counts.`);
  };
  const [columns, rows, objectives] = counts(3);
  if (columns > modelLimits.columns) source.fail(overLimit('columns'));
  if (rows > modelLimits.rows) source.fail(overLimit('rows'));
  counts(2);
  counts(2);
  const [inRows, inObjectives, inBoth = 0] = counts(2);
  const [, , arithmetic] = counts(2);
  const [binaries, generals, ofBoth = 0, ofRows = 0, ofObjectives = 0] = counts(2);
  const [entries, costs] = counts(2);
  if (entries > modelLimits.entries) source.fail(overLimit('entries'));
  counts(2);
  counts(3);
  // Columns come in groups, and each group's integers last.
  const integer = new Uint8Array(columns);
  const groups = [
    [inBoth, ofBoth],
    [inRows, ofRows],
    [inObjectives, ofObjectives],
    [columns, binaries + generals],
  ];
  for (const [end, count] of groups) {
    if (count > end || end > columns) source.fail('The header is damaged: its counts of variables do not add up.');
    integer.fill(1, end - count, end);
  }
  if (format === 'b') source.byteOrder = arithmetic === BIG_ENDIAN ? 'big' : 'little';
  return { isBinary: format === 'b', options, columns, rows, objectives, entries, costs, integer };
}
