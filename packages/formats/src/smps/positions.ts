import { quoted } from '@centrecut/tables';
import { checkBound, isBoundType, readBound } from '../mps/bounds.ts';
import { checkCoefficient, checkRhs, rowNamed } from '../mps/fields.ts';
import { DROPPED, OBJECTIVE, type MpsModel } from '../mps/model.ts';
import { isNumber, type Lines } from '../text/lines.ts';
import { entryFinder } from './entry-finder.ts';
import type { Stages } from './time-file.ts';
import type { Changes, Position } from './uncertainty.ts';

export type Mode = 'REPLACE' | 'ADD' | 'MULTIPLY';

/** What a number in a stoch file makes of the core's. */
export function combine(mode: Mode, { kind, coreValue }: Position, value: number): number {
  if (mode === 'MULTIPLY') return coreValue * value;
  // As in the core, a right-hand side on the objective is minus the constant.
  const written = kind === 'constant' ? -value : value;
  return mode === 'ADD' ? coreValue + written : written;
}

/** Reads a stoch file's entries, numbering the positions of the core that they set. */
export class Positions {
  readonly all: Position[] = [];
  private readonly indexOf = new Map<string, number>();
  private readonly findEntry: ReturnType<typeof entryFinder>;

  constructor(
    private readonly lines: Lines,
    private readonly core: MpsModel,
    private readonly stages: Stages,
  ) {
    this.findEntry = entryFinder(core.matrix);
  }

  /** Tells a column that happens to be called BL, SC or UP from the keyword. */
  isColumnEntry(fields: string[]): boolean {
    const { colIndex, rowIndex } = this.core;
    return colIndex.has(fields[0]) && rowIndex.has(fields[1]) && isNumber(fields[2] ?? '');
  }

  /** How many of the fields make up one entry: `name row value`, or `type set column value`. */
  entryLength(fields: string[]): number {
    return this.isBound(fields) && this.core.colIndex.has(fields[2]) ? 4 : 3;
  }

  /** Adds `name row value [row value]`, or a bound, to `changes`. */
  read(fields: string[], mode: Mode, changes: Changes): void {
    for (const [index, value] of this.written(fields)) {
      changes.set(index, this.check(this.all[index], combine(mode, this.all[index], value)));
    }
  }

  /** Each position that the fields name, with its number as written. */
  written(fields: string[]): [position: number, value: number][] {
    if (this.isBound(fields)) return this.writtenBound(fields);
    const { lines, core } = this;
    if (fields.length < 3 || fields.length % 2 === 0) lines.expected('column row value');
    const entries: [number, number][] = [];
    for (let k = 1; k < fields.length; k += 2) {
      const row = rowNamed(lines, core, fields[k]);
      const value = lines.limit(fields[k + 1]);
      if (row !== DROPPED) entries.push([this.positionAt(fields[0], row), value]);
    }
    return entries;
  }

  describe(index: number): string {
    const { kind, row, column } = this.all[index];
    const [rowName, columnName] = [this.core.rowNames[row], this.core.colNames[column]].map((name) =>
      quoted(name ?? ''),
    );
    if (kind === 'constant') return 'the objective’s constant';
    if (kind === 'matrix') return `the coefficient of ${columnName} in ${rowName}`;
    if (kind === 'rhs' || kind === 'range') return `the ${kind === 'rhs' ? 'right-hand side' : kind} of ${rowName}`;
    return `the ${kind === 'cost' ? kind : `${kind} bound`} of ${columnName}`;
  }

  private isBound(fields: string[]): boolean {
    return isBoundType(fields[0].toUpperCase()) && !this.isColumnEntry(fields);
  }

  private writtenBound(fields: string[]): [number, number][] {
    const { lines, core } = this;
    const bound = readBound(lines, core, fields);
    if (bound.integer && !core.integer[bound.column]) {
      lines.fail(`A scenario cannot make ${quoted(core.colNames[bound.column])} integer: do that in the core.`);
    }
    return (['lower', 'upper'] as const).flatMap((kind): [number, number][] => {
      const value = bound[kind];
      return value === undefined ? [] : [[this.intern(kind, -1, bound.column), value]];
    });
  }

  private positionAt(name: string, row: number): number {
    const column = this.core.colIndex.get(name);
    if (column !== undefined) return this.intern(row === OBJECTIVE ? 'cost' : 'matrix', row, column);
    const kind = this.kindOfSet(name);
    return this.intern(row === OBJECTIVE ? 'constant' : kind, row, -1);
  }

  /** Any other name would do for a right-hand side, but a mistyped column must not pass for one. */
  private kindOfSet(name: string): 'rhs' | 'range' {
    const { rhsSets, rangeSets, file } = this.core;
    const set = name.toUpperCase();
    if (rhsSets.has(set)) return 'rhs';
    if (rangeSets.has(set) || /^(RANGES?|RNG)\d*$/.test(set)) return 'range';
    if (/^(RHS|RIGHT)/.test(set)) return 'rhs';
    if ([...rhsSets].some(Boolean)) {
      this.lines.fail(`${quoted(name)} is neither a column nor an RHS or RANGES set of ${file}.`);
    }
    this.lines.warn('set', `${quoted(name)} is no column of the core, so it is taken for the right-hand side.`);
    return 'rhs';
  }

  private intern(kind: Position['kind'], row: number, column: number): number {
    const key = `${kind} ${row} ${column}`;
    let index = this.indexOf.get(key);
    if (index === undefined) {
      const { ofRow, ofColumn } = this.stages;
      const stage = row >= 0 ? ofRow[row] : (ofColumn[column] ?? 0);
      index = this.all.push({ kind, row, column, stage, coreValue: this.coreValue(kind, row, column) }) - 1;
      this.indexOf.set(key, index);
      if (kind === 'matrix' && ofColumn[column] > stage) {
        this.lines.fail(`This sets ${this.describe(index)}, but a row cannot use a column of a later period.`);
      }
    }
    return index;
  }

  private coreValue(kind: Position['kind'], row: number, column: number): number {
    const { core } = this;
    if (kind === 'constant') return core.offset;
    if (kind === 'matrix') return core.matrix.values[this.findEntry(row, column)] ?? 0;
    if (kind === 'rhs') return core.rhs[row];
    // No range on an inequality is the same as an infinite one.
    if (kind === 'range' && Number.isNaN(core.range[row])) return core.rowTypes[row] === 'E' ? 0 : Infinity;
    if (kind === 'range') return core.range[row];
    return { cost: core.cost, lower: core.colLower, upper: core.colUpper }[kind][column];
  }

  private check({ kind, row }: Position, value: number): number {
    const { lines } = this;
    if (Number.isNaN(value)) lines.fail('This number cannot be combined with the infinite one in the core.');
    if (kind === 'rhs') checkRhs(lines, this.core, row, value);
    else if (kind === 'lower' || kind === 'upper') checkBound(lines, { [kind]: value });
    else if (kind !== 'range') checkCoefficient(lines, value);
    return value;
  }
}
