import type { LinearProgram } from '@centrecut/program';
import type { Box } from '../master/requests.ts';

/**
 * About what a unit of each column costs. A column that an equation ties to others, as a capacity is tied to its
 * builds, counts as dear as the dearest of them.
 */
export function unitCosts({ cost, matrix, rowLower, rowUpper }: LinearProgram): Float64Array {
  const { starts, indices, values } = matrix;
  const costs = cost.map(Math.abs);
  for (let row = 0; row < rowLower.length; row++) {
    if (rowLower[row] !== rowUpper[row]) continue;
    let dearest = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++)
      if (values[k] !== 0) dearest = Math.max(dearest, Math.abs(cost[indices[k]] / values[k]));
    for (let k = starts[row]; k < starts[row + 1]; k++)
      costs[indices[k]] = Math.max(costs[indices[k]], dearest * Math.abs(values[k]));
  }
  return costs;
}

/**
 * The box with each trace held at its bound. A trace is a column that the master's optimum has at a bound, and the
 * plan no more than `worth` in money away from it. The optimum lies in the new box, so its rows can be met there.
 */
export function withoutTraces(
  box: Box,
  { plan, vertex, costs }: Record<'plan' | 'vertex' | 'costs', Float64Array>,
  worth: number,
): Box {
  const [colLower, colUpper] = [box.colLower.slice(), box.colUpper.slice()];
  vertex.forEach((value, j) => {
    const isSmall = (bound: number): boolean => costs[j] > 0 && costs[j] * Math.abs(plan[j] - bound) <= worth;
    const isAt = (bound: number): boolean => costs[j] * Math.abs(value - bound) <= 1e-7 * worth;
    const bound = [colLower[j], colUpper[j]].find((side) => isAt(side) && isSmall(side));
    if (bound !== undefined) colLower[j] = colUpper[j] = bound;
  });
  return { colLower, colUpper };
}
