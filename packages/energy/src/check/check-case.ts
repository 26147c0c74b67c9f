import { InputError, type Problem } from '@centrecut/program';
import type { Case } from '../case/case.ts';
import type { ResolvedCase } from '../resolve/resolved-case.ts';
import { checkAssets } from './assets.ts';
import { Checker } from './checker.ts';
import { checkSize } from './size.ts';
import { checkSystem } from './system.ts';
import { checkLongTerm, checkPeriods, checkShortTerm } from './time.ts';
import { addWarnings } from './warnings.ts';

/** Each finding's `column` is a key path: items go by name, but demands and limits by index from 0. */
export interface Findings {
  problems: Problem[];
  /** What is legal but probably wrong. Looked for once there are no problems. */
  warnings: Problem[];
  /** Where there are no problems. */
  resolved?: ResolvedCase;
}

function withoutRepeats(findings: Problem[]): Problem[] {
  return [...new Map(findings.map((finding) => [`${finding.column}\n${finding.message}`, finding])).values()];
}

function inspect(checker: Checker): ResolvedCase | undefined {
  if (!checkPeriods(checker)) return undefined;
  const tree = checkLongTerm(checker);
  const shortTerm = checkShortTerm(checker);
  checkSystem(checker);
  checkAssets(checker);
  if (!tree || !shortTerm) return undefined;
  const resolved = { case: checker.planning, tree, shortTerm };
  checkSize(checker, resolved);
  if (checker.problems.length > 0) return undefined;
  addWarnings(checker, resolved);
  return resolved;
}

/** Finds all of a case's problems at once. */
export function checkCase(planning: Case): Findings {
  const checker = new Checker(planning);
  const resolved = inspect(checker);
  return { problems: withoutRepeats(checker.problems), warnings: withoutRepeats(checker.warnings), resolved };
}

/** Grows the tree and cuts the short-term scenarios. Throws an `InputError` with all of the case's problems. */
export function resolveCase(planning: Case): ResolvedCase {
  const { problems, resolved } = checkCase(planning);
  if (!resolved) throw new InputError(problems);
  return resolved;
}
