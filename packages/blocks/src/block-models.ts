import type { LinearProgram, Template } from '@centrecut/program';
import type { BlockAtPoint } from './block-at-point.ts';
import type { BlockShape } from './block-shape.ts';

/** The block's LP as HiGHS sees it. */
export function reducedProgram(data: Template, _: BlockShape, at: BlockAtPoint, scale: number): LinearProgram {
  return { ...at.lp, cost: data.cost.map((value) => scale * value) };
}
