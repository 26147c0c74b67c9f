import { basename } from 'node:path';
import { InputError, type Problem } from '@centrecut/program';
import { collecting, quoted } from '@centrecut/tables';
import { filesIn, headOf, isFile, readPlainText } from '../text/files.ts';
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

function weightsFilesIn(folder: string): string[] {
  return filesIn(folder).filter(
    (file) =>
      !/\.(mps|gz|json|md|log)$/i.test(file) &&
      (/weight/i.test(basename(file)) || /^\s*WEIGHT_SUM\s/m.test(headOf(file))),
  );
}

/** With no options file to name it, the one weights file that lies beside the problems. */
function foundWeights({ root, source, warnings }: XpansionOptions, subproblems: string[]): number[] {
  const files = weightsFilesIn(root);
  const problems: Problem[] = [];
  const weights = files.length === 1 ? collecting(problems, () => readWeightsFile(files[0], subproblems)) : undefined;
  const fix = 'To choose, set SLAVE_WEIGHT in an options.json: CONSTANT, UNIFORM or a file.';
  if (weights)
    warnings.push({ file: files[0], message: `There is no options file, so these weights are used. ${fix}` });
  else if (files.length > 0 || subproblems.length > 1) {
    const unread = files.length > 0 ? `, and ${files.map((file) => basename(file)).join(' or ')} is not read` : '';
    warnings.push(...problems, {
      file: source,
      message: `There is no options file, so each weight is 1${unread}. ${fix}`,
    });
  }
  return weights ?? subproblems.map(() => 1);
}

/** As Xpansion has them: they need not sum to 1. */
export function readWeights(options: XpansionOptions, subproblems: string[]): number[] {
  if (!options.hasFile) return foundWeights(options, subproblems);
  const [unread] = /^(CONSTANT|UNIFORM)$/.test(options.SLAVE_WEIGHT) ? weightsFilesIn(options.root) : [];
  if (unread) {
    const message = `These weights are not used, since SLAVE_WEIGHT is ${options.SLAVE_WEIGHT}. To use them, set it to this file.`;
    options.warnings.push({ file: unread, message });
  }
  if (options.SLAVE_WEIGHT === 'CONSTANT') return subproblems.map(() => 1 / options.SLAVE_WEIGHT_VALUE);
  if (options.SLAVE_WEIGHT === 'UNIFORM') return subproblems.map(() => 1 / subproblems.length);
  const file = pathFrom(options.root, options.SLAVE_WEIGHT);
  if (isFile(file)) return readWeightsFile(file, subproblems);
  const message = `It must be CONSTANT, UNIFORM or a weights file, and there is no file ${quoted(file)}.`;
  throw new InputError(message, { file: options.source, column: 'SLAVE_WEIGHT' });
}
