import { rowDot, type LinearProgram } from '@centrecut/program';

/**
 * The integer columns that the plan pays for and that enable less investment than they cost themselves, the least used
 * first. What a column enables is what stands in the inequalities that one less of it would break.
 */
export function idleProjects(master: LinearProgram, plan: Float64Array, costs: Float64Array): number[] {
  const { cost, colLower, rowLower, rowUpper, matrix, integer } = master;
  const { starts, indices, values } = matrix;
  const paid = [...plan.keys()].filter((j) => integer?.[j] && cost[j] > 0 && plan[j] > colLower[j]);
  const enabled = new Map(paid.map((j) => [j, 0]));
  for (let row = 0; row < rowLower.length; row++) {
    const activity = rowDot(matrix, row, plan);
    const columns = indices.subarray(starts[row], starts[row + 1]);
    columns.forEach((j, k) => {
      const without = activity - values[starts[row] + k];
      if (!enabled.has(j) || (without >= rowLower[row] && without <= rowUpper[row])) return;
      const invested = columns.reduce(
        (sum, other) => sum + (other === j ? 0 : costs[other] * Math.abs(plan[other])),
        0,
      );
      enabled.set(j, rowLower[row] === rowUpper[row] ? Infinity : enabled.get(j)! + invested);
    });
  }
  const use = (j: number): number => enabled.get(j)! / cost[j];
  return paid.filter((j) => use(j) < 1).sort((a, b) => use(a) - use(b));
}
