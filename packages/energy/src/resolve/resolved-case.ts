import type { Tree } from '@centrecut/scenarios';
import type { Case } from '../case/case.ts';
import type { Scenario } from './short-term.ts';

/** A case with both kinds of uncertainty written out. Replace `tree` or `shortTerm` to get a related problem. */
export interface ResolvedCase {
  case: Case;
  /** Over all of the case's parameters. */
  tree: Tree;
  /** By period; empty for a period without operation. */
  shortTerm: Scenario[][];
}
