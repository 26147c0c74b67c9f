import { runWithRetries, sharedInstance } from '@centrecut/lp';
import { appendRows, LinearBuilder, type Master, type Program } from '@centrecut/program';

/** Values by master column. */
export type Fixing = ReadonlyMap<number, number>;

/** A plan from a centre point meets its rows only to about a millionth, so it may be moved by ten times that. */
const LEEWAY = 1e-5;

export function leeway(value: number): number {
  return LEEWAY * Math.max(1, Math.abs(value));
}

/** The nearest values that meet the master's rows in earnest; undefined where none lie within the leeway. */
export async function settle(master: Master, fixing: Fixing): Promise<Fixing | undefined> {
  const nearest = new LinearBuilder();
  master.cost.forEach((_, j) => nearest.column(0, master.colLower[j], master.colUpper[j]));
  appendRows(nearest, master, 0);
  const moves = [...fixing].map(([j, value]) => {
    const most = master.integer?.[j] ? 0 : leeway(value);
    const [up, down] = [nearest.column(1, 0, most), nearest.column(1, 0, most)];
    nearest.term(j, 1).term(up, -1).term(down, 1).endRow(value, value);
    return { j, value, up, down };
  });
  return (await sharedInstance()).with(nearest.finish(), {}, (model) => {
    if (runWithRetries(model) !== 'optimal') return undefined;
    const { colValue } = model.solution();
    return new Map(moves.map(({ j, value, up, down }) => [j, value + colValue[up] - colValue[down]]));
  });
}

/** The program with these columns fixed. Budgets, and whatever else is not named, stay free. */
export async function withFixed(program: Program, fixing: Fixing): Promise<Program> {
  if (fixing.size === 0) return program;
  const { master } = program;
  const [colLower, colUpper] = [master.colLower.slice(), master.colUpper.slice()];
  // Values that cannot be settled are fixed as they are, so that the solve names the rows that they break.
  for (const [j, value] of (await settle(master, fixing)) ?? fixing) colLower[j] = colUpper[j] = value;
  // Without integers left to choose, the engine needs no MIP.
  const integer = master.integer?.map((flag, j) => (fixing.has(j) ? 0 : flag));
  return { ...program, master: { ...master, colLower, colUpper, integer } };
}

/** The first stage of an SMPS plan, for any program of the same problem. */
export function firstStage({ master }: Program, plan: Float64Array): Fixing {
  return new Map([...master.budget.keys()].flatMap((j) => (master.budget[j] ? [] : [[j, plan[j]]])));
}
