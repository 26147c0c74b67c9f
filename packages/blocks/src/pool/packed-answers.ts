import type { Program } from '@centrecut/program';
import type { Answer, Mode } from '../evaluator.ts';

/** Many answers in three arrays, so that a message costs no object for each block. */
export interface PackedAnswers {
  /** For each answer: block, status, and the lengths of slopes, outputs, columns, rowDuals and basis (-1: absent). */
  layout: Int32Array;
  /** For each answer: seconds, value, constant, then its slopes, outputs, columns and rowDuals. */
  numbers: Float64Array;
  bases: Uint8Array;
  /** From a worker that does not check its answers. Only their bases may be used. */
  unproven?: boolean;
}

/** What the blocks' answers must look like, for whoever schedules a program without holding it. */
export interface BlockShapes {
  names: string[];
  templates: Int32Array;
  columns: Int32Array;
  rows: Int32Array;
  links: Int32Array;
  outputs: Int32Array;
}

const STATUSES = ['optimal', 'infeasible', 'unbounded'] as const;
const STRIDE = 7;
const SCALARS = 3;
const ABSENT = -1;

export function blockShapes({ blocks, templates }: Program): BlockShapes {
  return {
    names: blocks.map(({ name }) => name),
    templates: Int32Array.from(blocks, ({ template }) => template),
    columns: Int32Array.from(blocks, ({ template }) => templates[template].cost.length),
    rows: Int32Array.from(blocks, ({ template }) => templates[template].rowLower.length),
    links: Int32Array.from(blocks, ({ links }) => links.length),
    outputs: Int32Array.from(blocks, ({ template }) => templates[template].outputNames.length),
  };
}

export function packAnswers(answers: readonly Answer[]): PackedAnswers {
  const layout = new Int32Array(STRIDE * answers.length);
  let numberCount = 0;
  let byteCount = 0;
  answers.forEach(({ block, status, slopes, outputs, columns, rowDuals, basis }, k) => {
    const lengths = [slopes, outputs, columns, rowDuals, basis].map((array) => array?.length ?? ABSENT);
    layout.set([block, STATUSES.indexOf(status), ...lengths], STRIDE * k);
    numberCount += SCALARS + slopes.length + outputs.length + (columns?.length ?? 0) + (rowDuals?.length ?? 0);
    byteCount += basis?.length ?? 0;
  });
  const numbers = new Float64Array(numberCount);
  const bases = new Uint8Array(byteCount);
  numberCount = byteCount = 0;
  for (const { seconds, value, constant, slopes, outputs, columns, rowDuals, basis } of answers) {
    for (const array of [[seconds, value, constant], slopes, outputs, columns ?? [], rowDuals ?? []]) {
      numbers.set(array, numberCount);
      numberCount += array.length;
    }
    if (basis) bases.set(basis, byteCount);
    byteCount += basis?.length ?? 0;
  }
  return { layout, numbers, bases };
}

const NO_NUMBERS = new Float64Array(0);

/** The answers' arrays are views of the packed ones. Throws where the three do not fit together. */
export function unpackAnswers({ layout, numbers, bases }: PackedAnswers): Answer[] {
  const answers: Answer[] = [];
  let at = 0;
  let byteAt = 0;
  const take = (length: number): Float64Array => (length > 0 ? numbers.subarray(at, (at += length)) : NO_NUMBERS);
  for (let k = 0; k + STRIDE <= layout.length; k += STRIDE) {
    const answer: Answer = {
      block: layout[k],
      status: STATUSES[layout[k + 1]],
      seconds: numbers[at++],
      value: numbers[at++],
      constant: numbers[at++],
      slopes: take(layout[k + 2]),
      outputs: take(layout[k + 3]),
    };
    if (layout[k + 4] >= 0) answer.columns = take(layout[k + 4]);
    if (layout[k + 5] >= 0) answer.rowDuals = take(layout[k + 5]);
    if (layout[k + 6] >= 0) answer.basis = bases.subarray(byteAt, (byteAt += layout[k + 6]));
    answers.push(answer);
  }
  if (layout.length % STRIDE !== 0 || at !== numbers.length || byteAt !== bases.length) {
    throw new Error('the lengths of its arrays disagree');
  }
  return answers;
}

/** Packed answers, which arrive in any order, in the order of `blocks`. */
export function orderAnswers(blocks: Int32Array, parts: readonly PackedAnswers[]): Answer[] {
  const byBlock = new Map<number, Answer>();
  for (const part of parts) for (const answer of unpackAnswers(part)) byBlock.set(answer.block, answer);
  return Array.from(blocks, (block) => byBlock.get(block)!);
}

function allFinite(values: Float64Array = NO_NUMBERS): boolean {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) return false;
  return true;
}

function fits(answer: Answer, shapes: BlockShapes, mode: Mode): boolean {
  const { block, status, seconds, value, constant, slopes, outputs, columns, rowDuals } = answer;
  if (!STATUSES.includes(status) || !(seconds >= 0 && seconds < Infinity)) return false;
  if (status === 'unbounded') return true;
  if (!Number.isFinite(constant) || slopes.length !== shapes.links[block] || !allFinite(slopes)) return false;
  if (rowDuals && (rowDuals.length !== shapes.rows[block] || !allFinite(rowDuals))) return false;
  if (status === 'infeasible') return true;
  if (!Number.isFinite(value) || !allFinite(outputs) || !allFinite(columns)) return false;
  if (mode === 'cut' || mode === 'ray') return true;
  if (outputs.length !== shapes.outputs[block]) return false;
  return mode === 'outputs' || (columns?.length === shapes.columns[block] && rowDuals?.length === shapes.rows[block]);
}

/** Throws unless these are well-formed answers for exactly these blocks. */
export function checkAnswers(answers: readonly Answer[], blocks: Int32Array, shapes: BlockShapes, mode: Mode): void {
  if (answers.length !== blocks.length || answers.some(({ block }, k) => block !== blocks[k])) {
    throw new Error('it answers for other blocks than were asked');
  }
  const wrong = answers.find((answer) => !fits(answer, shapes, mode));
  if (wrong) throw new Error(`the answer for block ${shapes.names[wrong.block]} has the wrong size or is not finite`);
}

/** Without the cost of unpacking the answers. Each basis is a view. */
export function forEachBasis(
  { layout, bases }: PackedAnswers,
  use: (block: number, status: Answer['status'], basis: Uint8Array) => void,
): void {
  for (let k = 0, at = 0; k < layout.length; k += STRIDE) {
    if (layout[k + 6] > 0) use(layout[k], STATUSES[layout[k + 1]], bases.subarray(at, (at += layout[k + 6])));
  }
}

export function withoutBases({ layout, numbers }: PackedAnswers): PackedAnswers {
  return {
    layout: layout.map((entry, k) => (k % STRIDE === STRIDE - 1 ? ABSENT : entry)),
    numbers,
    bases: new Uint8Array(0),
  };
}
