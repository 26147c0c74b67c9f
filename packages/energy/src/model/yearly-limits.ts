import type { Case } from '../case/case.ts';
import { covers } from '../case/coverage.ts';
import { valueAt } from '../case/value.ts';
import type { YearlyLimit } from './budgets.ts';
import type { Activity, Operation } from './operation.ts';

/** A budget below 0 is met only if the plan has built for it, so there the cap needs a way out. */
function excessCost({ co2 = {} }: Case, operation: Operation, negative: boolean): number | undefined {
  if (co2.excessCost !== undefined) return valueAt(co2.excessCost, operation.node);
  return negative ? operation.lastResortCost : undefined;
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

/** A store's output is what its discharge gives the grid. */
export function energyLimits(planning: Case, { node, activities, buses }: Operation): YearlyLimit[] {
  const { energyLimits: limits = [] } = planning;
  if (limits.length === 0) return [];
  const outputs = [
    ...activities.filter(({ kind }) => kind === 'output').map((activity) => ({ activity, rate: 1 })),
    ...buses.flatMap(({ flows }) => flows.filter(({ activity }) => activity.kind === 'discharge')),
  ];
  return limits.map((limit) => ({
    kind: 'energy',
    names: [limit.name, limit.region ?? ''],
    terms: outputs.filter(({ activity: { asset } }) => asset && covers(planning, limit, asset)),
    steady: [],
    max: valueAt(limit.max, node),
    onAverage: limit.onAverage ?? false,
  }));
}
