import { horizonOf } from '../case/defaults.ts';
import type { Moment } from '../case/value.ts';
import type { ResolvedCase } from '../resolve/resolved-case.ts';
import type { Scenario } from '../resolve/short-term.ts';
import { inSteps } from './steps.ts';

/** A node of the long-term tree, with what its place in time means for costs. */
export interface Node extends Moment {
  index: number;
  name: string;
  period: number;
  /** The year in which its period ends. */
  end: number;
  probability: number;
  /** From the root to the node itself: all whose decisions it lives with. */
  path: Node[];
  /** In steps. Empty where nothing operates. */
  scenarios: Scenario[];
  /** What one unit of money paid here adds to the objective. */
  onceWeight: number;
  /** The same for one unit paid in each year of the period. */
  yearlyWeight: number;
}

/** What one unit a year, paid at the start of each year, is worth at the start of the first. */
export function annuityValue(years: number, rate: number): number {
  return rate === 0 ? years : (1 - (1 + rate) ** -years) / (1 - 1 / (1 + rate));
}

/** The first period that starts `leadTime` or more after `year`; Infinity if there is none. */
export function effectiveYear(periods: readonly number[], year: number, leadTime: number): number {
  return periods.find((start) => start >= year + leadTime) ?? Infinity;
}

export function timeline({ case: planning, tree, shortTerm }: ResolvedCase): Node[] {
  const { periods, discountRate = 0 } = planning;
  const scenarios = inSteps(shortTerm, planning.stepHours);
  const nodes: Node[] = [];
  for (const { name, parent, period, probability, values } of tree.nodes) {
    const [year, end] = [periods[period], periods[period + 1] ?? horizonOf(planning)];
    const onceWeight = probability * (1 + discountRate) ** (periods[0] - year);
    const node: Node = {
      index: nodes.length,
      name,
      period,
      year,
      end,
      probability,
      parameters: new Map(tree.parameters.map((parameter, k) => [parameter, values[k]])),
      path: parent < 0 ? [] : [...nodes[parent].path],
      scenarios: scenarios[period],
      onceWeight,
      yearlyWeight: onceWeight * annuityValue(end - year, discountRate),
    };
    node.path.push(node);
    nodes.push(node);
  }
  return nodes;
}
