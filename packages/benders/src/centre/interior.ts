import { setImmediate } from 'node:timers/promises';
import { runWithRetries, withoutFarBounds, type LpInstance } from '@centrecut/lp';
import {
  largestMagnitude,
  LinearBuilder,
  rowDot,
  RowWriter,
  type LinearProgram,
  type SparseRows,
} from '@centrecut/program';
import { Elimination, type Affine } from './elimination.ts';

/** constants + matrix·z. */
export interface AffineMap {
  constants: Float64Array;
  matrix: SparseRows;
}

/** A feasible set in coordinates z in which it has an interior: equalities and forced variables are gone. */
export interface Interior {
  /** The master column that each coordinate is. */
  columns: Int32Array;
  toPoint: AffineMap;
  /** Positive exactly in the interior. */
  slacks: AffineMap;
  inside: Float64Array;
}

/** A slack that cannot exceed this, in a row whose largest entry is 1, marks an equality in disguise. */
const NO_ROOM = 1e-6;
const ROOM_SOUGHT = 1e-2;

export function apply({ constants, matrix }: AffineMap, z: Float64Array): Float64Array {
  return constants.map((constant, row) => constant + rowDot(matrix, row, z));
}

function toMap(functions: readonly Affine[], coordinateOf: Int32Array, size: number): AffineMap {
  const rows = new RowWriter();
  const constants = new Float64Array(functions.length);
  functions.forEach(({ constant, columns, values }, row) => {
    for (let k = 0; k < columns.length; k++) rows.add(coordinateOf[columns[k]], values[k]);
    rows.endRow();
    constants[row] = constant;
  });
  return { constants, matrix: rows.finish(size) };
}

function divided({ constant, columns, values }: Affine, divisor: number): Affine {
  const shares: number[] = [];
  for (let k = 0; k < values.length; k++) shares.push(values[k] / divisor);
  return { constant: constant / divisor, columns, values: shares };
}

const ONE = [1];

/** The bounds and rows, as functions that must be zero and functions that must not be negative. */
function conditions(program: LinearProgram): { zeros: Affine[]; slacks: Affine[] } {
  const zeros: Affine[] = [];
  const slacks: Affine[] = [];
  const between = (columns: number[], values: number[], lower: number, upper: number): void => {
    if (lower > -Infinity) (lower === upper ? zeros : slacks).push({ constant: -lower, columns, values });
    if (upper < Infinity && lower !== upper) slacks.push(divided({ constant: -upper, columns, values }, -1));
  };
  program.colLower.forEach((lower, j) => between([j], ONE, lower, program.colUpper[j]));
  const { matrix } = program;
  program.rowLower.forEach((lower, row) => {
    const columns: number[] = [];
    const values: number[] = [];
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      if (matrix.values[k] === 0) continue;
      columns.push(matrix.indices[k]);
      values.push(matrix.values[k]);
    }
    between(columns, values, lower, program.rowUpper[row]);
  });
  return { zeros, slacks };
}

/** The same for slacks that differ only in their constants. Most are bounds, which need no text. */
function directionOf({ columns, values }: Affine): number | string {
  if (columns.length === 1) return values[0] * (columns[0] + 1);
  const terms: string[] = [];
  for (let k = 0; k < columns.length; k++) terms.push(`${columns[k]} ${values[k]}`);
  return terms.sort().join();
}

/** The slacks in free variables and normalised, without the constant ones and with only the tightest of each direction. */
function distinct(elimination: Elimination, slacks: readonly Affine[]): Affine[] {
  const byDirection = new Map<number | string, Affine>();
  slacks.forEach((slack) => {
    const expressed = elimination.express(slack);
    if (expressed.columns.length === 0) return;
    const largest = largestMagnitude(expressed.values);
    const unit = largest === 1 ? expressed : divided(expressed, largest);
    const direction = directionOf(unit);
    if (unit.constant < (byDirection.get(direction)?.constant ?? Infinity)) byDirection.set(direction, unit);
  });
  return [...byDirection.values()];
}

/** A point where every slack that can be positive is, and the slacks that cannot. Undefined if there is no point. */
function findRoom(
  instance: LpInstance,
  slacks: readonly Affine[],
  size: number,
): { point: Float64Array; tight: Affine[] } | undefined {
  const builder = new LinearBuilder();
  const used = new Uint8Array(size);
  slacks.forEach(({ columns }) => {
    for (let k = 0; k < columns.length; k++) used[columns[k]] = 1;
  });
  for (let j = 0; j < size; j++) builder.column(0, used[j] ? -Infinity : 0, used[j] ? Infinity : 0);
  slacks.forEach(({ constant, columns, values }) => {
    for (let k = 0; k < columns.length; k++) builder.term(columns[k], values[k]);
    builder.term(builder.column(-1, 0, ROOM_SOUGHT), -1).endRow(-constant, Infinity);
  });
  const program = builder.finish();
  return instance.with(withoutFarBounds(program), {}, (model) => {
    const sum = new Float64Array(size);
    const open = new Set(slacks.keys());
    for (let rounds = 1; ; rounds++) {
      if (runWithRetries(model) !== 'optimal') return undefined;
      const { colValue } = model.solution();
      for (let j = 0; j < size; j++) sum[j] += colValue[j];
      const freed = [...open].filter((row) => colValue[size + row] > NO_ROOM);
      for (const row of freed) {
        open.delete(row);
        program.cost[size + row] = 0;
      }
      if (freed.length === 0 || open.size === 0)
        return { point: sum.map((value) => value / rounds), tight: [...open].map((row) => slacks[row]) };
      model.setCosts(program.cost);
    }
  });
}

/**
 * The relative interior of a program's feasible set, or undefined where rounding hides it. Variables that blocks link
 * are kept as coordinates where there is a choice, since the cuts curve along them. It pauses between its stages, so
 * that blocks can be handed out meanwhile.
 */
export async function interiorOf(
  instance: LpInstance,
  program: LinearProgram,
  linked: Uint8Array,
): Promise<Interior | undefined> {
  const size = program.cost.length;
  const elimination = new Elimination(size);
  const prices = new Float64Array(linked).map((flag) => 1000 * flag);
  const impose = (zeros: Affine[]): void =>
    zeros.sort((a, b) => a.columns.length - b.columns.length).forEach((zero) => elimination.impose(zero, prices));
  const all = conditions(program);
  impose(all.zeros);
  await setImmediate();
  let slacks = distinct(elimination, all.slacks);
  await setImmediate();
  const room = findRoom(instance, slacks, size);
  if (!room) return undefined;
  await setImmediate();
  impose(room.tight);
  if (room.tight.length > 0) slacks = distinct(elimination, slacks);
  await setImmediate();

  const columns = Int32Array.from(program.cost.keys()).filter((j) => !elimination.formulaOf(j));
  const coordinateOf = new Int32Array(size);
  columns.forEach((j, coordinate) => (coordinateOf[j] = coordinate));
  const formulas = Array.from(
    program.cost,
    (_, j) => elimination.formulaOf(j) ?? { constant: 0, columns: [j], values: ONE },
  );
  const interior = {
    columns,
    toPoint: toMap(formulas, coordinateOf, columns.length),
    slacks: toMap(slacks, coordinateOf, columns.length),
    inside: Float64Array.from(columns, (j) => room.point[j]),
  };
  return apply(interior.slacks, interior.inside).every((slack) => slack > 0) ? interior : undefined;
}
