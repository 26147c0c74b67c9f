import { InputError } from '@centrecut/program';
import { quoted } from '@centrecut/tables';
import { isFile, readPlainText } from '../text/files.ts';
import { Lines } from '../text/lines.ts';
import { pathFrom, type XpansionOptions } from './options.ts';

const TOTAL = 'WEIGHT_SUM';

/** Xpansion's versions differ in how they write one subproblem's name. */
function keyOf(name: string): string {
  return name.replace(/^\.[/\\]|\.mps(\.gz)?$/g, '');
}

function readWeightsFile(file: string, subproblems: string[]): number[] {
  const lines: Lines = new Lines(readPlainText(file), file);
  const weights = new Map<string, number>();
  while (lines.next()) {
    if (lines.fields.length !== 2) lines.expected('subproblem weight');
    const [name, weight] = [keyOf(lines.fields[0]), lines.finite(lines.fields[1])];
    if (weights.has(name)) lines.fail(`${quoted(lines.fields[0])} is listed twice: keep one line.`);
    if (name === TOTAL && weight <= 0) lines.fail(`${TOTAL} must be positive.`);
    if (weight < 0) lines.fail('A weight cannot be negative.');
    weights.set(name, weight);
  }
  const weightOf = (name: string): number => weights.get(keyOf(name)) ?? lines.fail(`Add a line for ${quoted(name)}.`);
  const total = weightOf(TOTAL);
  return subproblems.map((name) => weightOf(name) / total);
}

/** As Xpansion has them: they need not sum to 1. */
export function readWeights(options: XpansionOptions, subproblems: string[]): number[] {
  if (options.SLAVE_WEIGHT === 'CONSTANT') return subproblems.map(() => 1 / options.SLAVE_WEIGHT_VALUE);
  if (options.SLAVE_WEIGHT === 'UNIFORM') return subproblems.map(() => 1 / subproblems.length);
  const file = pathFrom(options.root, options.SLAVE_WEIGHT);
  if (isFile(file)) return readWeightsFile(file, subproblems);
  const message = `It must be CONSTANT, UNIFORM or a weights file, and there is no file ${quoted(file)}.`;
  throw new InputError(message, { file: options.source, column: 'SLAVE_WEIGHT' });
}
