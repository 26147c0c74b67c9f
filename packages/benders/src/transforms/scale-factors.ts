import { fieldValues, type LinearProgram, type PatchField, type Program, type SparseRows } from '@centrecut/program';
import { SCALING } from '../tuning.ts';
import { DisjointSets } from './disjoint-sets.ts';

/** Powers of two: a row is multiplied by its factor, and a column's unit becomes its factor times the old one. */
export interface Factors {
  rows: Float64Array;
  columns: Float64Array;
}

export interface ScaleFactors {
  master: Factors;
  /** All blocks of a template are scaled alike, so that they go on sharing it. */
  templates: Factors[];
}

/** The master or a template. Its rows and columns are vertices of one graph, whose edges are the entries. */
interface Part {
  lp: LinearProgram;
  firstRow: number;
  /** The vertex of each column; -1 for an integer, which keeps its unit. */
  columns: Int32Array;
  coupling?: { matrix: SparseRows; columns: Int32Array };
}

/** Each template with, in each place, its blocks' largest entry and their smallest bound that is not zero. */
function representatives({ templates, blocks }: Program): Program['templates'] {
  const fields: PatchField[] = ['colLower', 'colUpper', 'rowLower', 'rowUpper', 'matrix', 'coupling'];
  const chosen = templates.map((template) => fields.map((field) => fieldValues(template, field).slice()));
  const seen = chosen.map((arrays) => arrays.map(() => new Set<Float64Array>()));
  for (const { template, patches } of blocks) {
    fields.forEach((field, f) => {
      const [patch, target] = [patches[field], chosen[template][f]];
      if (!patch || seen[template][f].has(patch.values)) return;
      const isMatrix = field === 'matrix' || field === 'coupling';
      seen[template][f].add(patch.values);
      for (let k = 0; k < patch.values.length; k++) {
        const place = patch.at ? patch.at[k] : k;
        const [size, known] = [Math.abs(patch.values[k]), Math.abs(target[place])];
        if (size > 0 && (known === 0 || (isMatrix ? size > known : size < known))) target[place] = patch.values[k];
      }
    });
  }
  return templates.map((template, t) => {
    const [colLower, colUpper, rowLower, rowUpper, matrix, coupling] = chosen[t];
    const matrices = {
      matrix: { ...template.matrix, values: matrix },
      coupling: { ...template.coupling, values: coupling },
    };
    return { ...template, colLower, colUpper, rowLower, rowUpper, ...matrices };
  });
}

function partsOf(program: Program): { parts: Part[]; size: number } {
  const { master, blocks } = program;
  // Master columns that take the same place in a template must share a factor.
  const alike = new DisjointSets(master.cost.length);
  const firstLinks: (Int32Array | undefined)[] = [];
  for (const { template, links } of blocks) {
    const first = (firstLinks[template] ??= links);
    if (first !== links) links.forEach((j, slot) => alike.join(j, first[slot]));
  }
  const fixed = new Set([...master.cost.keys()].filter((j) => master.integer?.[j]).map((j) => alike.find(j)));
  const strategic = Int32Array.from(master.cost.keys(), (j) => (fixed.has(alike.find(j)) ? -1 : alike.find(j)));
  const parts: Part[] = [{ lp: master, firstRow: strategic.length, columns: strategic }];
  let size = strategic.length + master.rowLower.length;
  representatives(program).forEach((lp, t) => {
    const columns = Int32Array.from(lp.cost.keys(), (j) => (lp.integer?.[j] ? -1 : size + j));
    const links = firstLinks[t]?.map((j) => strategic[j]) ?? new Int32Array(lp.coupling.numCols).fill(-1);
    parts.push({ lp, firstRow: size + columns.length, columns, coupling: { matrix: lp.coupling, columns: links } });
    size += columns.length + lp.rowLower.length;
  });
  return { parts, size };
}

/** Visits every entry that is not zero. */
function eachEntry(
  parts: readonly Part[],
  visit: (row: number, column: number, size: number, coupled: boolean) => void,
): void {
  for (const { lp, firstRow, columns, coupling } of parts) {
    for (const side of [{ matrix: lp.matrix, columns }, ...(coupling ? [coupling] : [])]) {
      const { starts, indices, values } = side.matrix;
      for (let row = 0; row + 1 < starts.length; row++)
        for (let k = starts[row]; k < starts[row + 1]; k++)
          if (values[k] !== 0) visit(firstRow + row, side.columns[indices[k]], Math.abs(values[k]), side === coupling);
    }
  }
}

/** A capacity's entries are hourly availabilities, which may be as small as they like, so only its largest counts. */
function hasTameEntries(parts: readonly Part[], size: number): boolean {
  const limit = 2 ** SCALING.tameEntries;
  const largestLink = new Float64Array(size);
  let tame = true;
  eachEntry(parts, (_, column, entry, coupled) => {
    if (column < 0) return;
    if (coupled) largestLink[column] = Math.max(largestLink[column], entry);
    else tame &&= entry <= limit && entry >= 1 / limit;
  });
  return tame && largestLink.every((entry) => entry === 0 || (entry <= limit && entry >= 1 / limit));
}

/** The graph by vertex: its neighbours, and the sum of its entries' logarithms. */
interface Neighbours {
  starts: Int32Array;
  vertices: Int32Array;
  logs: Float64Array;
  isRow: Uint8Array;
}

function neighboursIn(parts: readonly Part[], size: number): Neighbours {
  const [starts, logs, isRow] = [new Int32Array(size + 1), new Float64Array(size), new Uint8Array(size)];
  eachEntry(parts, (row, column, entry) => {
    if (column < 0) return;
    const log = Math.log2(entry);
    starts[row]++;
    starts[column]++;
    logs[row] += log;
    logs[column] += log;
    isRow[row] = 1;
  });
  for (let vertex = 0; vertex < size; vertex++) starts[vertex + 1] += starts[vertex];
  const vertices = new Int32Array(starts[size]);
  eachEntry(parts, (row, column) => {
    if (column < 0) return;
    vertices[--starts[row]] = column;
    vertices[--starts[column]] = row;
  });
  return { starts, vertices, logs, isRow };
}

/** Gives each row, or each column, the exponent that makes its entries' mean 1. Returns the largest change. */
function balanceSide({ starts, vertices, logs, isRow }: Neighbours, rows: boolean, exponents: Float64Array): number {
  let change = 0;
  for (let vertex = 0; vertex < logs.length; vertex++) {
    const count = starts[vertex + 1] - starts[vertex];
    if (count === 0 || (isRow[vertex] === 1) !== rows) continue;
    let sum = logs[vertex];
    for (let k = starts[vertex], end = k + count; k < end; k++) sum += exponents[vertices[k]];
    const exponent = -sum / count;
    change = Math.max(change, Math.abs(exponent - exponents[vertex]));
    exponents[vertex] = exponent;
  }
  return change;
}

/** Geometric scaling, of the rows and the columns in turn. */
function balanceEntries(parts: readonly Part[], exponents: Float64Array): void {
  const neighbours = neighboursIn(parts, exponents.length);
  for (let pass = 0, change = Infinity; pass < 2 * SCALING.passes && (change > 0.02 || pass < 2); pass++)
    change = balanceSide(neighbours, pass % 2 === 0, exponents);
}

/**
 * Entries leave one unit free in each connected part of the graph. It is set by the bounds that keep something from
 * zero, such as demands, since others may only stand for "none". Too large a unit would hide quantities under the
 * tolerance and too small a one does little harm, so low quantiles decide.
 */
function balanceQuantities(parts: readonly Part[], exponents: Float64Array): void {
  const components = new DisjointSets(exponents.length);
  eachEntry(parts, (row, column) => column >= 0 && components.join(row, column));
  const [forcing, limiting] = [new Map<number, number[]>(), new Map<number, number[]>()];
  const note = (vertex: number, bound: number, forces: boolean, sign: number): void => {
    if (vertex < 0 || bound === 0 || !Number.isFinite(bound)) return;
    const [lists, component] = [forces ? forcing : limiting, components.find(vertex)];
    if (!lists.has(component)) lists.set(component, []);
    lists.get(component)!.push(Math.log2(Math.abs(bound)) + sign * exponents[vertex]);
  };
  const signs = new Int8Array(exponents.length).fill(-1);
  for (const { lp, firstRow, columns } of parts) {
    signs.fill(1, firstRow, firstRow + lp.rowLower.length);
    lp.colLower.forEach((bound, j) => note(columns[j], bound, bound > 0, -1));
    lp.colUpper.forEach((bound, j) => note(columns[j], bound, bound < 0, -1));
    lp.rowLower.forEach((bound, row) => note(firstRow + row, bound, bound > 0, 1));
    lp.rowUpper.forEach((bound, row) => note(firstRow + row, bound, bound < 0, 1));
  }
  eachEntry(parts, (row, column, entry) => column < 0 && note(row, entry, false, 1));
  const shifts = new Map<number, number>();
  for (const [component, logs] of [...limiting, ...forcing]) {
    const typical = Float64Array.from(logs).sort()[Math.floor(logs.length * (forcing.has(component) ? 0.25 : 0.1))];
    const [least, most] = SCALING.tameQuantities;
    shifts.set(component, typical >= least && typical <= most ? 0 : SCALING.quantity - typical);
  }
  exponents.forEach((_, vertex) => (exponents[vertex] += signs[vertex] * (shifts.get(components.find(vertex)) ?? 0)));
}

/** Factors that bring entries and quantities near 1, whatever the units. Undefined where they are near enough. */
export function scaleFactors(program: Program): ScaleFactors | undefined {
  const { parts, size } = partsOf(program);
  const exponents = new Float64Array(size);
  if (!hasTameEntries(parts, size)) balanceEntries(parts, exponents);
  balanceQuantities(parts, exponents);
  const factors = exponents.map((exponent) => 2 ** Math.round(exponent));
  if (factors.every((factor) => factor === 1)) return undefined;
  const [master, ...templates] = parts.map(({ lp, firstRow, columns }) => ({
    rows: factors.slice(firstRow, firstRow + lp.rowLower.length),
    columns: Float64Array.from(columns, (vertex) => (vertex < 0 ? 1 : factors[vertex])),
  }));
  return { master, templates };
}
