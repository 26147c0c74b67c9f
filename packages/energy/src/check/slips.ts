import type { Problem } from '@centrecut/program';
import type { Case } from '../case/case.ts';
import { Checker } from './checker.ts';
import { warnOfMeanings } from './meaning-slips.ts';
import { warnOfUnits } from './unit-slips.ts';
import { warnOfYears } from './year-slips.ts';

/**
 * Numbers that are legal, but that nobody would type on purpose. It judges by the sizes of real systems, so it is for
 * cases read from files, and not for those that a program makes.
 */
export function slipsIn(planning: Case): Problem[] {
  const checker = new Checker(planning);
  warnOfUnits(checker);
  warnOfYears(checker);
  warnOfMeanings(checker);
  return [...new Map(checker.warnings.map((warning) => [warning.column, warning])).values()];
}
