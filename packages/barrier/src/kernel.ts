import { assemblyLoader } from '@centrecut/lp';
import { bytesOf } from '@centrecut/program';
import { indicesWhere, picked, spread, upTo } from '@centrecut/structure';
import { WIDEST, type Layout, type Pattern } from './factor/layout.ts';
import assembly from './generated/assembly.ts';
import type { PartData } from './parts.ts';

/** Arrays and objects are passed by their addresses. ../assembly says what each function does. */
interface Exports {
  doubles(length: number): number;
  integers(length: number): number;
  newSides(sign: number, ...arrays: number[]): number;
  newEntries(...arrays: number[]): number;
  openIterate(...objectsAndArrays: number[]): void;
  openFactors(...sizesAndArrays: number[]): void;
  locate(rows: number, columns: number): void;
  assemble(values: number, onColumns: number, onRows: number): void;
  factor(): void;
  forward(x: number): void;
  backward(x: number): void;
  multiply(): void;
  measure(): void;
  meet(afresh: boolean): void;
  correct(mu: number): void;
  centre(mu: number, primal: number, dual: number): void;
  assess(larger: number, smaller: number): void;
  take(primal: number, dual: number): void;
  move(primal: number, dual: number): void;
}

/** As in ../assembly/sides.ts, without the spare side. */
export interface Sides {
  places: Int32Array;
  origins: Float64Array;
  own: Float64Array;
  other: Float64Array;
}

/** One part's instance of the WebAssembly module, and views of its arrays. */
export interface Kernel extends Record<'signs' | 'given' | 'point' | 'residuals' | 'vector' | 'report', Float64Array> {
  wasm: Exports;
  columns: Sides;
  rows: Sides;
  /** The matrix before `factor`, and its factor after. */
  values: Float64Array;
  /** Where the diagonal lies among the values, by place; and the pairs of each block's links. */
  diagonal: Int32Array;
  pairs: Int32Array;
}

const instantiate = assemblyLoader<Exports>(assembly);
/** AssemblyScript's largest array is 1 GiB. */
export const MOST_VALUES = 2 ** 27 - 16;
const REPORT_LENGTH = 18;

/** Every slack and multiplier is ±1, but that of a column's bound is 0. */
function sidesOf({ isRow, lower, upper, own }: PartData, nodeAt: Int32Array, ofRows: number): Sides {
  const boundOf = (side: number): number => (side & 1 ? upper : lower)[nodeAt[side >> 1]];
  const found = indicesWhere(2 * own, (side) => {
    const node = nodeAt[side >> 1];
    return isRow[node] === ofRows && !(ofRows && lower[node] === upper[node]) && Number.isFinite(boundOf(side));
  });
  const list = (): Float64Array => new Float64Array(found.length + 1);
  const sides = { places: new Int32Array(found.length + 1), origins: list(), own: list().fill(1), other: list() };
  sides.places[found.length] = nodeAt.length;
  for (let k = 0; k < found.length; k++) {
    sides.places[k] = found[k] >> 1;
    sides.own[k] = found[k] & 1 ? -1 : 1;
    if (ofRows) sides.other[k] = sides.own[k];
    else sides.origins[k] = boundOf(found[k]);
  }
  return sides;
}

/** By place, with a spare one. The first point has each column as near to zero as its bounds allow. */
function vectorsOf(data: PartData, nodeAt: Int32Array): Pick<Kernel, 'signs' | 'given' | 'point'> {
  const { isRow, cost, lower, upper, own } = data;
  const [signs, given, point] = [0, 0, 0].map(() => new Float64Array(nodeAt.length + 1));
  for (let place = 0; place < nodeAt.length; place++) {
    const node = nodeAt[place];
    signs[place] = isRow[node] ? 1 : -1;
    if (!isRow[node]) point[place] = Math.min(Math.max(0, lower[node]), upper[node]);
    if (node < own) given[place] = !isRow[node] ? cost[node] : lower[node] > -Infinity ? lower[node] : upper[node];
  }
  return { signs, given, point };
}

export function openKernel(data: PartData, pattern: Pattern, layout: Layout): Kernel {
  const wasm = instantiate();
  const { placeOf, leaves, singles, eliminated, firsts, rowStarts, rows, valueStarts, supernodeOf } = layout;
  const doubles = (length: number): number => wasm.doubles(length) >>> 0;
  const put = (array: Float64Array | Int32Array): number => {
    const address = array instanceof Float64Array ? doubles(array.length) : wasm.integers(array.length) >>> 0;
    new Uint8Array(wasm.memory.buffer, address).set(bytesOf(array));
    return address;
  };
  const located = (from: Int32Array, to: number): number => {
    const address = put(from);
    wasm.locate(address, to);
    return address;
  };
  const size = placeOf.length;
  const everyPlace = upTo(size);
  const nodeAt = spread(everyPlace, placeOf, new Int32Array(size));
  const vectors = vectorsOf(data, nodeAt);
  const [signs, given, point] = [vectors.signs, vectors.given, vectors.point].map(put);
  const [residuals, vector, report] = [size + 1, size + 1, REPORT_LENGTH].map(doubles);

  let tallest = 0;
  for (let s = singles; s < eliminated; s++) tallest = Math.max(tallest, rowStarts[s + 1] - rowStarts[s]);
  const count = valueStarts[eliminated + 1];
  // Tiles read a little past the end.
  const values = doubles(count + 4);
  const lists = [firsts, rowStarts, rows, new Int32Array(valueStarts), supernodeOf].map(put);
  wasm.openFactors(leaves, singles, eliminated, tallest, WIDEST, ...lists, signs, values);

  const [from, to] = [picked(placeOf, pattern.from), picked(placeOf, pattern.to)];
  const entryCount = data.values.length;
  const [entryRows, entryColumns] = [from.subarray(0, entryCount), put(to.subarray(0, entryCount))];
  const entries = wasm.newEntries(put(entryRows), entryColumns, put(data.values), located(entryRows, entryColumns));
  const pairs = located(from.subarray(entryCount), put(to.subarray(entryCount)));
  const diagonal = located(everyPlace.subarray(0, data.own), put(everyPlace.subarray(0, data.own)));
  const [columnSides, rowSides] = [0, 1].map((ofRows) => {
    const { places, origins, own, other } = sidesOf(data, nodeAt, ofRows);
    const arrays = [places, origins, own, other].map(put);
    return { arrays, count: own.length - 1, address: wasm.newSides(ofRows ? 1 : -1, ...arrays) };
  });
  const sides = [columnSides.address, rowSides.address];
  wasm.openIterate(entries, ...sides, signs, diagonal, given, point, residuals, vector, report);

  // Only now has the memory stopped growing, which would empty any view.
  const view = (address: number, length = size): Float64Array => new Float64Array(wasm.memory.buffer, address, length);
  const integers = (address: number, length: number): Int32Array => new Int32Array(wasm.memory.buffer, address, length);
  const viewed = ({ arrays: [places, origins, own, other], count: length }: typeof rowSides): Sides => ({
    places: integers(places, length),
    origins: view(origins, length),
    own: view(own, length),
    other: view(other, length),
  });
  return {
    wasm,
    columns: viewed(columnSides),
    rows: viewed(rowSides),
    signs: view(signs),
    given: view(given),
    point: view(point),
    residuals: view(residuals),
    vector: view(vector),
    report: view(report, REPORT_LENGTH),
    values: view(values, count),
    diagonal: integers(diagonal, data.own),
    pairs: integers(pairs, from.length - entryCount),
  };
}
