import type { Program } from '@centrecut/program';
import { blockPart, masterPart } from './part.ts';
import { PlanCheck } from './plan-check.ts';

export interface PlanMeasures {
  objective: number;
  /** The most by which a row is missed, in its own units. */
  worstRow: number;
  /** How many rows and bounds the verifier would reject. */
  broken: number;
}

/** Checks anyone's plan, given as every column of the undecomposed program, as a certificate's plan is checked. */
export function measurePlan(program: Program, columns: Float64Array): PlanMeasures {
  let [broken, at] = [0, 0];
  const check = new PlanCheck(() => broken++);
  for (let block = -1; block < program.blocks.length; block++) {
    const part = block < 0 ? masterPart(program) : blockPart(program, block);
    check.add(part, columns.subarray(at, (at += part.cost.length)));
  }
  const objective = program.objectiveScale * (check.cost.value(0) + program.master.offset);
  return { objective, worstRow: check.worstRow, broken };
}
