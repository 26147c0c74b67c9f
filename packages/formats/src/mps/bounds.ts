import { quoted } from '@centrecut/tables';
import { isNumber, type Lines } from '../text/lines.ts';
import { columnNamed } from './fields.ts';
import type { MpsModel } from './model.ts';

interface Effect {
  lower?: number;
  upper?: number;
  integer?: boolean;
}

export interface Bound extends Effect {
  column: number;
}

const VALUED = new Map<string, (value: number) => Effect>([
  ['LO', (lower) => ({ lower })],
  ['UP', (upper) => ({ upper })],
  ['FX', (value) => ({ lower: value, upper: value })],
  ['LI', (lower) => ({ lower, integer: true })],
  ['UI', (upper) => ({ upper, integer: true })],
]);

const BARE = new Map<string, Effect>([
  ['FR', { lower: -Infinity, upper: Infinity }],
  ['MI', { lower: -Infinity }],
  ['PL', { upper: Infinity }],
  ['BV', { lower: 0, upper: 1, integer: true }],
]);

export function isBoundType(word: string): boolean {
  return VALUED.has(word) || BARE.has(word);
}

export function checkBound(lines: Lines, { lower, upper }: Effect): void {
  if (lower === Infinity || upper === -Infinity) lines.fail('No value can meet this infinite bound: check its sign.');
}

/** Reads `type set column value`. The set's name may be missing, and the value where the type needs none. */
export function readBound(lines: Lines, model: MpsModel, fields: string[]): Bound {
  const type = fields[0].toUpperCase();
  if (type === 'SC' || type === 'SI') lines.fail(`Semi-continuous bounds (${type}) are not supported.`);
  if (!isBoundType(type))
    lines.fail(`Unknown bound type ${quoted(fields[0])}: use LO, UP, FX, FR, MI, PL, BV, LI or UI.`);
  const valued = VALUED.get(type);
  if (fields.length < (valued ? 3 : 2) || fields.length > 4) lines.expected('type set column value');
  if (valued) {
    const effect = valued(lines.limit(fields[fields.length - 1]));
    checkBound(lines, effect);
    return { column: columnNamed(lines, model, fields[fields.length - 2]), ...effect };
  }
  if (fields.length === 4) lines.limit(fields[3]);
  const hasSet =
    fields.length === 4 || (fields.length === 3 && (model.colIndex.has(fields[2]) || !isNumber(fields[2])));
  return { column: columnNamed(lines, model, fields[hasSet ? 2 : 1]), ...BARE.get(type) };
}

/** The BOUNDS section, and the two defaults that depend on all of it. */
export class BoundsReader {
  private readonly hasLower = new Set<number>();
  private readonly upperLine = new Map<number, number>();

  constructor(
    private readonly lines: Lines,
    private readonly model: MpsModel,
  ) {}

  read(): void {
    const { lines, model } = this;
    const { column, lower, upper, integer } = readBound(lines, model, lines.fields);
    if (integer) model.integer[column] = true;
    if (lower !== undefined) {
      model.colLower[column] = lower;
      this.hasLower.add(column);
    }
    if (upper !== undefined) {
      model.colUpper[column] = upper;
      this.upperLine.set(column, lines.line);
    }
  }

  /** @param marked The line on which each column between integer markers begins. */
  finish(marked: Map<number, number>): void {
    const { lines, model } = this;
    for (const [column, line] of this.upperLine) {
      if (model.colUpper[column] >= 0 || this.hasLower.has(column)) continue;
      model.colLower[column] = -Infinity;
      const name = quoted(model.colNames[column]);
      lines.warn('negative', `${name} has a negative upper bound and no lower one: taken as unbounded below.`, line);
    }
    for (const [column, line] of marked) {
      if (this.hasLower.has(column) || this.upperLine.has(column)) continue;
      model.colUpper[column] = 1;
      const name = quoted(model.colNames[column]);
      lines.warn('binary', `Integer columns with no bound, such as ${name}, are binary. A PL bound frees them.`, line);
    }
  }
}
