import { setImmediate } from 'node:timers/promises';
import { runWithRetries, type LpInstance } from '@centrecut/lp';
import { LinearBuilder, rowDot, RowWriter, type LinearProgram, type SparseRows } from '@centrecut/program';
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
  for (const { terms } of functions) {
    for (const [j, value] of terms) rows.add(coordinateOf[j], value);
    rows.endRow();
  }
  return { constants: Float64Array.from(functions, ({ constant }) => constant), matrix: rows.finish(size) };
}

function scaled({ constant, terms }: Affine, factor: number): Affine {
  return { constant: factor * constant, terms: new Map(Array.from(terms, ([j, value]) => [j, factor * value])) };
}

function variable(j: number): Affine {
  return { constant: 0, terms: new Map([[j, 1]]) };
}

/** The bounds and rows, as functions that must be zero and functions that must not be negative. */
function conditions(program: LinearProgram): { zeros: Affine[]; slacks: Affine[] } {
  const zeros: Affine[] = [];
  const slacks: Affine[] = [];
  const between = ({ terms }: Affine, lower: number, upper: number): void => {
    if (lower > -Infinity) (lower === upper ? zeros : slacks).push({ constant: -lower, terms });
    if (upper < Infinity && lower !== upper) slacks.push(scaled({ constant: -upper, terms }, -1));
  };
  program.colLower.forEach((lower, j) => between(variable(j), lower, program.colUpper[j]));
  const { starts, indices, values } = program.matrix;
  program.rowLower.forEach((lower, row) => {
    const terms = new Map<number, number>();
    for (let k = starts[row]; k < starts[row + 1]; k++) if (values[k] !== 0) terms.set(indices[k], values[k]);
    between({ constant: 0, terms }, lower, program.rowUpper[row]);
  });
  return { zeros, slacks };
}

/** The slacks in free variables and normalised, without the constant ones and with only the tightest of each direction. */
function distinct(elimination: Elimination, slacks: readonly Affine[]): Affine[] {
  const byDirection = new Map<string, Affine>();
  for (const slack of slacks) {
    const expressed = elimination.express(slack);
    if (expressed.terms.size === 0) continue;
    let largest = 0;
    for (const value of expressed.terms.values()) largest = Math.max(largest, Math.abs(value));
    const unit = scaled(expressed, 1 / largest);
    const direction = [...unit.terms].sort(([a], [b]) => a - b).join();
    if (unit.constant < (byDirection.get(direction)?.constant ?? Infinity)) byDirection.set(direction, unit);
  }
  return [...byDirection.values()];
}

/** A point where every slack that can be positive is, and the slacks that cannot. Undefined if there is no point. */
function findRoom(
  instance: LpInstance,
  slacks: readonly Affine[],
  size: number,
): { point: Float64Array; tight: Affine[] } | undefined {
  const builder = new LinearBuilder();
  const used = new Set(slacks.flatMap(({ terms }) => [...terms.keys()]));
  for (let j = 0; j < size; j++) builder.column(0, used.has(j) ? -Infinity : 0, used.has(j) ? Infinity : 0);
  for (const { constant, terms } of slacks) {
    for (const [j, value] of terms) builder.term(j, value);
    builder.term(builder.column(-1, 0, ROOM_SOUGHT), -1).endRow(-constant, Infinity);
  }
  const program = builder.finish();
  return instance.with(program, {}, (model) => {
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
  const elimination = new Elimination();
  const price = (j: number): number => 1000 * linked[j];
  const all = conditions(program);
  for (const zero of all.zeros) elimination.impose(zero, price);
  await setImmediate();
  let slacks = distinct(elimination, all.slacks);
  await setImmediate();
  const room = findRoom(instance, slacks, size);
  if (!room) return undefined;
  await setImmediate();
  for (const zero of room.tight) elimination.impose(zero, price);
  if (room.tight.length > 0) slacks = distinct(elimination, slacks);
  await setImmediate();

  const columns = Int32Array.from(program.cost.keys()).filter((j) => elimination.isFree(j));
  const coordinateOf = new Int32Array(size);
  columns.forEach((j, coordinate) => (coordinateOf[j] = coordinate));
  const formulas = Array.from(program.cost, (_, j) => elimination.express(variable(j)));
  const interior = {
    columns,
    toPoint: toMap(formulas, coordinateOf, columns.length),
    slacks: toMap(slacks, coordinateOf, columns.length),
    inside: Float64Array.from(columns, (j) => room.point[j]),
  };
  return apply(interior.slacks, interior.inside).every((slack) => slack > 0) ? interior : undefined;
}
