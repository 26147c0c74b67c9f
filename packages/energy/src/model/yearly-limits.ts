import type { Case } from '../case/case.ts';
import { valueAt } from '../case/value.ts';
import type { YearlyLimit } from './budgets.ts';
import { covers } from './capacity-limits.ts';
import type { Activity, Operation } from './operation.ts';

/** Enough that shedding load to keep to the cap is nearly always cheaper than exceeding it. */
const EXCESS_PER_SHED_COST = 10;

/** A budget below 0 is met only if the plan has built for it, so there the cap needs a way out. */
function excessCost({ co2 = {} }: Case, { node, activities }: Operation, negative: boolean): number | undefined {
  if (co2.excessCost !== undefined) return valueAt(co2.excessCost, node);
  if (!negative) return undefined;
  return EXCESS_PER_SHED_COST * activities.reduce((most, { costs }) => Math.max(most, costs?.shedding ?? 0), 1000);
}

export function co2Limit(planning: Case, operation: Operation): YearlyLimit | undefined {
  const { cap, capCountsCaptured } = planning.co2 ?? {};
  if (cap === undefined) return undefined;
  const rateOf = ({ emitted = 0, captured = 0 }: Activity): number => emitted + (capCountsCaptured ? captured : 0);
  const terms = operation.activities
    .map((activity) => ({ activity, rate: rateOf(activity) }))
    .filter(({ rate }) => rate);
  const negative = terms.some(({ rate }) => rate < 0);
  const price = excessCost(planning, operation, negative);
  return {
    kind: 'co2',
    names: [],
    terms,
    steady: operation.steadyEmissions.map(({ amount }) => amount),
    max: valueAt(cap, operation.node),
    onAverage: false,
    excess:
      price === undefined ? undefined : operation.add({ kind: 'excess', id: 'co2', costs: { 'co2-excess': price } }),
  };
}

export function energyLimits({ energyLimits: limits = [] }: Case, { node, activities }: Operation): YearlyLimit[] {
  return limits.map(({ name, technologies, region, max, onAverage = false }) => ({
    kind: 'energy',
    names: [name, region ?? ''],
    terms: activities
      .filter(({ kind, asset }) => kind === 'output' && asset && covers({ technologies, region }, asset))
      .map((activity) => ({ activity, rate: 1 })),
    steady: [],
    max: valueAt(max, node),
    onAverage,
  }));
}
