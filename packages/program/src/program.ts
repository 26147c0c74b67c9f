import type { SparseRows } from './sparse.ts';

/** min cost·x, with rowLower ≤ matrix·x ≤ rowUpper and x within its bounds. A missing bound is ±Infinity. */
export interface LinearProgram {
  cost: Float64Array;
  colLower: Float64Array;
  colUpper: Float64Array;
  rowLower: Float64Array;
  rowUpper: Float64Array;
  matrix: SparseRows;
  /** 1 for each integer column; absent where all are continuous. */
  integer?: Uint8Array;
}

/** The strategic variables x, their cost and their own rows. */
export interface Master extends LinearProgram {
  /** The objective's constant. */
  offset: number;
  colNames: string[];
  rowNames: string[];
  /**
   * 1 for each column that only shares an operational limit out between blocks, such as a season's part of the CO2
   * cap. Budgets are no part of a plan: they are left out of `solution`, and stay free when a plan is fixed.
   */
  budget: Uint8Array;
}

/** One block in full: min cost·y, with rowLower ≤ matrix·y + coupling·x[links] ≤ rowUpper. */
export interface Template extends LinearProgram {
  /** A row for each row of `matrix`, a column for each of the block's `links`. */
  coupling: SparseRows;
  /** A row of coefficients on y for each name in `outputNames`. */
  outputs: SparseRows;
  outputNames: string[];
  /** For messages and export. Only small templates that came from files have names. */
  colNames?: string[];
  rowNames?: string[];
}

/** Replaces an array of the template: the entries `at`, or all of it where `at` is absent. */
export interface Patch {
  at?: Int32Array;
  values: Float64Array;
}

export const VECTOR_FIELDS = ['cost', 'colLower', 'colUpper', 'rowLower', 'rowUpper'] as const;
export const MATRIX_FIELDS = ['matrix', 'coupling', 'outputs'] as const;
export const PATCH_FIELDS = [...VECTOR_FIELDS, ...MATRIX_FIELDS] as const;
export type PatchField = (typeof PATCH_FIELDS)[number];

export interface Block {
  name: string;
  /** Index into the program's templates. */
  template: number;
  /** π: what a unit of this block's cost adds to the objective. Positive. */
  weight: number;
  /** The master column behind each column of `coupling`; none twice. */
  links: Int32Array;
  /** How this block's numbers differ from its template's. For a matrix, a patch applies to its `values`. */
  patches: Partial<Record<PatchField, Patch>>;
  /** The operational node that this block is a part of; absent where it is a node by itself. */
  node?: string;
}

/** g(x) ≥ constant + slopes·x[links] for the unweighted block, or, for a feasibility cut, 0 ≥ the same. */
export interface Cut {
  block: number;
  kind: 'optimality' | 'feasibility';
  constant: number;
  slopes: Float64Array;
}

/** What a related solve learnt. Whoever passes cuts on answers for their validity; plans and bases are only starts. */
export interface Hints {
  plan?: Float64Array;
  cuts?: Cut[];
  /** By block. */
  bases?: (Uint8Array | null)[];
  /** The user's own split: the block of each row of the undecomposed program, and -1 for a row of the master. */
  rowBlocks?: Int32Array;
}

/**
 * min offset + f·x + Σ weight·g(x): what every input becomes. Always stored as a minimisation; `objectiveScale` takes
 * a value back to the input's own units and sense.
 */
export interface Program {
  name: string;
  /** Reported objective ÷ stored objective: 1e6 where money is stored in millions, negative for a maximisation. */
  objectiveScale: number;
  master: Master;
  templates: Template[];
  blocks: Block[];
  hints?: Hints;
}

export function fieldValues(template: Template, field: PatchField): Float64Array {
  const value = template[field];
  return value instanceof Float64Array ? value : value.values;
}

function patched(base: Float64Array, patch: Patch): Float64Array {
  if (!patch.at) return patch.values;
  const values = base.slice();
  for (let k = 0; k < patch.at.length; k++) values[patch.at[k]] = patch.values[k];
  return values;
}

/** One of a block's vectors, where the rest is not needed. It must not be changed. */
export function blockVector(program: Program, index: number, field: (typeof VECTOR_FIELDS)[number]): Float64Array {
  const { template, patches } = program.blocks[index];
  const [base, patch] = [program.templates[template][field], patches[field]];
  return patch ? patched(base, patch) : base;
}

/** A block with its patches applied. It shares arrays with the program, so it must not be changed. */
export function blockData(program: Program, index: number): Template {
  const { template, patches } = program.blocks[index];
  const data = { ...program.templates[template] };
  for (const field of VECTOR_FIELDS) data[field] = blockVector(program, index, field);
  for (const field of MATRIX_FIELDS) {
    const patch = patches[field];
    if (patch) data[field] = { ...data[field], values: patched(data[field].values, patch) };
  }
  return data;
}

/** The values of x that a block sees. */
export function linkedValues(links: Int32Array, x: Float64Array): Float64Array {
  const values = new Float64Array(links.length);
  for (let k = 0; k < links.length; k++) values[k] = x[links[k]];
  return values;
}

/** A bound as seen from far along a ray. */
export function receded(bound: number): number {
  return Number.isFinite(bound) ? 0 : bound;
}

export function hasIntegers({ integer }: LinearProgram): boolean {
  return integer?.includes(1) ?? false;
}
