import type { DualBound } from '@centrecut/lp';
import { largestMagnitude, type LinearProgram, type Program } from '@centrecut/program';
import type { Conflict } from '../progress/ending.ts';

const MOST_NAMES = 8;

export function listed(noun: string, names: string[]): string {
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  return `${noun}${names.length > 1 ? 's' : ''} ${names.slice(0, MOST_NAMES).join(', ')}${more}`;
}

/** The rows, or the columns with crossed bounds, that make an LP infeasible. */
export function conflictingParts(lp: LinearProgram, proof?: DualBound): Pick<Conflict, 'rows' | 'columns'> {
  const where = (values: Float64Array, test: (value: number, k: number) => boolean): number[] =>
    [...values.keys()].filter((k) => test(values[k], k));
  const columns = where(lp.colLower, (lower, j) => lower > lp.colUpper[j]);
  if (!proof) return { rows: where(lp.rowLower, (lower, row) => lower > lp.rowUpper[row]), columns };
  const largest = largestMagnitude(proof.rowDuals);
  return { rows: where(proof.rowDuals, (value) => Math.abs(value) > 1e-9 * largest), columns };
}

export function describeConflict({ master, blocks }: Program, conflict: Conflict): string {
  if (conflict.columns.length > 0) {
    return `The lower bound lies above the upper for the ${listed(
      'variable',
      conflict.columns.map((j) => master.colNames[j]),
    )}.`;
  }
  const parts = [
    conflict.rows.length > 0 &&
      listed(
        'master row',
        conflict.rows.map((row) => master.rowNames[row]),
      ),
    conflict.blocks.length > 0 &&
      listed(
        'block',
        conflict.blocks.map((block) => blocks[block].name),
      ),
  ].filter(Boolean);
  const plan = `No plan${conflict.integersOnly ? ' with integer values' : ''} within the variables' bounds`;
  if (parts.length === 0) return `${plan} exists.`;
  return `${plan} satisfies ${parts.join(' and ')}${conflict.rows.length + conflict.blocks.length > 1 ? ' together' : ''}.`;
}

export function describeRay({ master }: Program, ray: Float64Array): string {
  const moving = master.colNames.filter((_, j) => Math.abs(ray[j]) > 1e-9);
  return `The objective improves without limit along the ${listed('variable', moving)}. Check costs and bounds there.`;
}

export function describeUnboundedBlock({ blocks }: Program, block: number): string {
  return `The objective of block ${blocks[block].name} improves without limit, whatever the plan. Check its costs and bounds.`;
}
