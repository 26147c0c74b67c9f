import type { Tree } from '@centrecut/scenarios';
import type { Case } from '../case/case.ts';
import type { SeriesSource } from '../case/series.ts';
import type { Scenario } from './short-term.ts';

/** A case with both kinds of uncertainty written out. Replace `tree` or `shortTerm` to get a related problem. */
export interface ResolvedCase {
  case: Case;
  /** Over all of the case's parameters. */
  tree: Tree;
  /** By period; empty for a period without operation. */
  shortTerm: Scenario[][];
  /** Of a case that was read from files: where its series came from. */
  sources?: SeriesSource[];
  /** The standard time that the case's `time` is on, such as `UTC+1`, where that is known. */
  clock?: string;
  /** For showing dates where the case has no `time`: when each row of its series was recorded. */
  rowTimes?: Float64Array;
}
