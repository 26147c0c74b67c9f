import { InputError } from './errors.ts';
import {
  fieldValues,
  PATCH_FIELDS,
  type Block,
  type Hints,
  type LinearProgram,
  type PatchField,
  type Program,
  type Template,
} from './program.ts';
import type { SparseRows } from './sparse.ts';

/** HiGHS refuses larger matrix entries, and reads far larger costs as infinite. */
export const LARGEST_COEFFICIENT = 1e15;

function expect(condition: unknown, where: string, what: string): asserts condition {
  if (!condition) throw new InputError(`${where}: ${what}.`);
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function checkNames(names: unknown, count: number, where: string): void {
  expect(Array.isArray(names) && names.length === count, where, `expected ${count} names`);
  expect(
    names.every((name) => typeof name === 'string'),
    where,
    'names must be text',
  );
}

function checkValues(values: unknown, count: number, field: PatchField, where: string): void {
  expect(values instanceof Float64Array && values.length === count, where, `${field} must hold ${count} numbers`);
  const missing = field.endsWith('Lower') ? -Infinity : field.endsWith('Upper') ? Infinity : undefined;
  const limit = missing === undefined ? LARGEST_COEFFICIENT : Number.MAX_VALUE;
  for (let k = 0; k < count; k++) {
    if (Math.abs(values[k]) <= limit || values[k] === missing) continue;
    expect(
      false,
      where,
      `entry ${k} of ${field} is ${values[k]}; use a number within ±1e15, in larger units if need be`,
    );
  }
}

function checkDistinct(indices: unknown, limit: number, where: string): asserts indices is Int32Array {
  expect(indices instanceof Int32Array, where, 'indices must be an Int32Array');
  const sorted = indices.toSorted();
  const valid = sorted.every((index, k) => index >= 0 && index < limit && index !== sorted[k - 1]);
  expect(valid, where, `indices must be distinct and below ${limit}`);
}

function checkMatrix(matrix: SparseRows, rows: number, field: PatchField, where: string): void {
  expect(isObject(matrix), where, `${field} is missing`);
  const { numCols, starts, indices, values } = matrix;
  expect(starts instanceof Int32Array && indices instanceof Int32Array, where, `${field} needs Int32Array indices`);
  expect(
    starts.length === rows + 1 && starts[0] === 0 && starts[rows] === indices.length,
    where,
    `${field} must have ${rows} rows`,
  );
  checkValues(values, indices.length, field, where);
  const lastRow = new Int32Array(numCols).fill(-1);
  for (let row = 0; row < rows; row++) {
    if (starts[row] > starts[row + 1]) expect(false, where, `the rows of ${field} are out of order`);
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (!(lastRow[indices[k]] < row)) expect(false, where, `row ${row} of ${field} repeats a column or names none`);
      lastRow[indices[k]] = row;
    }
  }
}

function checkFlags(flags: unknown, count: number, where: string): void {
  const valid = flags instanceof Uint8Array && flags.length === count && flags.every((flag) => flag <= 1);
  expect(valid, where, `expected ${count} flags, each 0 or 1`);
}

function checkLinear(part: LinearProgram, where: string): void {
  expect(
    isObject(part) && part.cost instanceof Float64Array && part.rowLower instanceof Float64Array,
    where,
    'incomplete',
  );
  const columns = part.cost.length;
  for (const field of ['cost', 'colLower', 'colUpper'] as const) checkValues(part[field], columns, field, where);
  for (const field of ['rowLower', 'rowUpper'] as const) checkValues(part[field], part.rowLower.length, field, where);
  expect(part.matrix?.numCols === columns, where, `matrix must have ${columns} columns`);
  checkMatrix(part.matrix, part.rowLower.length, 'matrix', where);
  if (part.integer !== undefined) checkFlags(part.integer, columns, where);
}

function checkTemplate(template: Template, masterColumns: number, where: string): void {
  checkLinear(template, where);
  const slots = template.coupling?.numCols;
  expect(
    Number.isInteger(slots) && slots >= 0 && slots <= masterColumns,
    where,
    'it links more columns than the master has',
  );
  checkMatrix(template.coupling, template.rowLower.length, 'coupling', where);
  checkNames(template.outputNames, template.outputNames?.length, where);
  expect(template.outputs?.numCols === template.cost.length, where, 'outputs must have a column for each of its own');
  checkMatrix(template.outputs, template.outputNames.length, 'outputs', where);
  if (template.colNames !== undefined) checkNames(template.colNames, template.cost.length, where);
  if (template.rowNames !== undefined) checkNames(template.rowNames, template.rowLower.length, where);
}

function checkBlock(block: Block, { templates, master }: Program, checkedLinks: Set<unknown>): void {
  expect(isObject(block) && typeof block.name === 'string', 'A block', 'it needs a name');
  const where = `Block ${block.name}`;
  const template = Number.isInteger(block.template) ? templates[block.template] : undefined;
  expect(template, where, 'its template does not exist');
  expect(Number.isFinite(block.weight) && block.weight > 0, where, 'its weight must be a positive number');
  expect(block.node === undefined || typeof block.node === 'string', where, 'its node must be text');
  if (!checkedLinks.has(block.links)) checkDistinct(block.links, master.cost.length, where);
  checkedLinks.add(block.links);
  expect(block.links.length === template.coupling.numCols, where, `expected ${template.coupling.numCols} links`);
  expect(isObject(block.patches), where, 'patches are missing');
  for (const field of PATCH_FIELDS) {
    const patch = block.patches[field];
    if (patch === undefined) continue;
    expect(isObject(patch), where, `the patch of ${field} is incomplete`);
    const size = fieldValues(template, field).length;
    const { at } = patch;
    const inRange = at === undefined || (at instanceof Int32Array && at.every((index) => index >= 0 && index < size));
    expect(inRange, where, `the patch of ${field} points outside it`);
    checkValues(patch.values, at?.length ?? size, field, where);
  }
}

function checkHints(hints: Hints, { master, blocks }: Program): void {
  expect(isObject(hints), 'Hints', 'incomplete');
  const { plan, cuts = [], bases = [] } = hints;
  if (plan !== undefined) checkValues(plan, master.cost.length, 'cost', 'The starting plan');
  expect(Array.isArray(cuts) && Array.isArray(bases), 'Hints', 'cuts and bases must be lists');
  expect(
    bases.every((basis) => basis === null || basis instanceof Uint8Array),
    'Hints',
    'a basis must be bytes',
  );
  for (const cut of cuts) {
    expect(isObject(cut) && Number.isInteger(cut.block) && blocks[cut.block], 'Hints', 'a cut names no block');
    expect(
      Number.isFinite(cut.constant) && ['optimality', 'feasibility'].includes(cut.kind),
      'Hints',
      'a cut is incomplete',
    );
    checkValues(cut.slopes, blocks[cut.block].links.length, 'coupling', 'A starting cut');
  }
}

/** Checks that a value from anywhere, the network included, is a program that HiGHS can be given. */
export function validateProgram(value: unknown): asserts value is Program {
  expect(isObject(value), 'The program', 'not an object');
  const program = value as Program;
  const { name, objectiveScale, master, templates, blocks, hints } = program;
  expect(typeof name === 'string', 'The program', 'it needs a name');
  expect(
    Number.isFinite(objectiveScale) && objectiveScale !== 0,
    'The program',
    'objectiveScale must be a number other than 0',
  );
  expect(Array.isArray(templates) && Array.isArray(blocks), 'The program', 'templates and blocks must be lists');
  checkLinear(master, 'The master');
  expect(Number.isFinite(master.offset), 'The master', 'its constant must be a finite number');
  checkNames(master.colNames, master.cost.length, 'The master');
  checkNames(master.rowNames, master.rowLower.length, 'The master');
  checkFlags(master.budget, master.cost.length, 'The master');
  const seen = new Set<string>();
  for (const column of master.colNames) {
    expect(!seen.has(column), 'The master', `two variables are named "${column}"; rename one`);
    seen.add(column);
  }
  templates.forEach((template, index) => checkTemplate(template, master.cost.length, `Template ${index}`));
  const checkedLinks = new Set<unknown>();
  for (const block of blocks) checkBlock(block, program, checkedLinks);
  if (hints !== undefined) checkHints(hints, program);
}
