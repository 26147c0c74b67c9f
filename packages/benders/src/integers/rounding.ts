import { setImmediate } from 'node:timers/promises';
import { sharedInstance, type LpInstance } from '@centrecut/lp';
import { dot, largestMagnitude, type LinearProgram } from '@centrecut/program';
import { cutValue, isFeasibilityCut, type MasterCut } from '../cuts/cut.ts';
import { masterProgram, moneyUnit, withinBounds, type MasterShape } from '../master/master-rows.ts';
import { nearestFeasible } from '../master/projection.ts';
import { solveWithHighs } from '../mip/highs-mip.ts';
import { withIntegersAt } from '../mip/tightening.ts';
import type { Limits } from '../progress/limits.ts';
import { ROUNDING } from '../tuning.ts';
import { integerComponents, programOf } from './components.ts';
import { CutsAtPlan, type RestrictedCuts } from './restricted-cuts.ts';

export interface Goal {
  /** About how large the objective is, and how much of it may be given away. */
  magnitude: number;
  tolerance: number;
  limits: Pick<Limits, 'reached' | 'secondsLeft'>;
}

/** The component's best integer plan on the cuts, by Kelley's method: a MIP, then the cuts that are tight at its plan. */
function bestPlan(
  instance: LpInstance,
  own: LinearProgram,
  restricted: RestrictedCuts,
  { magnitude, tolerance, limits }: Goal,
): Float64Array | undefined {
  const { groupLinks, start } = restricted;
  const unit = moneyUnit(magnitude);
  const cuts = [start, start.map(() => 0), start.map((value) => 2 * value)].flatMap((y) => restricted.tightAt(y));
  const valueOf = (cut: MasterCut, y: Float64Array): number => cutValue(cut, groupLinks[cut.group], y);
  let best: { plan: Float64Array; value: number } | undefined;
  for (let round = 0; round < ROUNDING.rounds; round++) {
    const lp = masterProgram({ own, offset: 0, groupLinks }, cuts, unit);
    const integer = new Uint8Array(lp.cost.length);
    integer.set(own.integer!);
    const options = { gap: { absolute: tolerance / unit }, lean: true, start: best?.plan };
    const { status, bound, columns } = solveWithHighs(instance, { ...lp, integer }, options, {
      seconds: limits.secondsLeft,
    });
    if (status !== 'optimal' || !columns) break;
    const plan = withinBounds(own, columns).map((value, j) => (integer[j] ? Math.round(value) + 0 : value));
    const tight = restricted.tightAt(plan);
    const value = tight.reduce((sum, cut) => sum + valueOf(cut, plan), dot(own.cost, plan));
    if (!tight.some(isFeasibilityCut) && value < (best?.value ?? Infinity)) best = { plan, value };
    if (best && best.value - unit * bound <= 2 * tolerance) break;
    cuts.push(...tight);
  }
  return best?.plan;
}

/**
 * An integer plan near a given one, by block coordinate descent on the MIP master: each component in turn is solved
 * with the others held still. That takes seconds where the whole MIP takes many minutes, but proves nothing.
 * Undefined where the master does not fall apart, or a component has no plan.
 */
export async function roundedPlan(
  { own, groupLinks }: MasterShape,
  cuts: readonly MasterCut[],
  from: Float64Array,
  goal: Goal,
): Promise<Float64Array | undefined> {
  const components = integerComponents(own);
  const integersIn = (columns: number[]): number => columns.filter((j) => own.integer![j]).length;
  const counts = components.map(({ columns }) => integersIn(columns));
  const all = counts.reduce((sum, count) => sum + count, 0);
  if (counts.some((count) => count > ROUNDING.largestShare * all)) return undefined;
  const atPlan = new CutsAtPlan(cuts, groupLinks, from.slice());
  for (const [k, component] of components.entries()) {
    await setImmediate();
    if (goal.limits.reached()) return undefined;
    const restricted = atPlan.restrictedTo(component.columns);
    const program = programOf(own, component, Math.ceil(ROUNDING.reach * (1 + largestMagnitude(restricted.start))));
    // A large component's MIPs take longer than all the others', so it may give away more than its share.
    const share = counts[k] / all;
    const tolerance = goal.tolerance * Math.min(1, share * Math.max(1, share * counts.length));
    const plan = bestPlan(await sharedInstance(), program, restricted, { ...goal, tolerance });
    if (!plan) return undefined;
    restricted.moveTo(plan);
  }
  // The MIPs' other values lie where the cuts know least, and can cost half as much again as those of the given plan.
  // But only they are sure to meet the feasibility cuts.
  const target = cuts.some(isFeasibilityCut) ? atPlan.plan : from;
  return nearestFeasible(await sharedInstance(), { ...own, ...withIntegersAt(own, atPlan.plan) }, target);
}
