import type { Problem, SparseRows } from '@centrecut/program';

export type RowType = 'L' | 'G' | 'E';

/** In `rowIndex`: the objective, and the N rows after it. */
export const OBJECTIVE = -1;
export const DROPPED = -2;

/** An MPS file as it is written, in its own sense. */
export interface MpsModel {
  file: string;
  name: string;
  /** -1 to maximise. */
  sense: 1 | -1;
  offset: number;
  colNames: string[];
  colIndex: Map<string, number>;
  cost: number[];
  colLower: number[];
  colUpper: number[];
  integer: boolean[];
  rowNames: string[];
  rowIndex: Map<string, number>;
  rowTypes: RowType[];
  rhs: number[];
  /** NaN for a row with no range. */
  range: number[];
  matrix: SparseRows;
  /** In upper case. */
  rhsSets: Set<string>;
  rangeSets: Set<string>;
  warnings: Problem[];
}

export function rowLower(type: RowType, rhs: number, range: number): number {
  if (type === 'L') return Number.isFinite(range) && rhs < Infinity ? rhs - Math.abs(range) : -Infinity;
  return type === 'E' && range < 0 ? rhs + range : rhs;
}

export function rowUpper(type: RowType, rhs: number, range: number): number {
  if (type === 'G') return Number.isFinite(range) && rhs > -Infinity ? rhs + Math.abs(range) : Infinity;
  return type === 'E' && range > 0 ? rhs + range : rhs;
}

/** An infinite right-hand side may only free its row. */
export function isPossibleRhs(type: RowType, rhs: number): boolean {
  return Number.isFinite(rhs) || type === (rhs > 0 ? 'L' : 'G');
}
