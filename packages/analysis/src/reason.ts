import { metadataOf, summarise, type CostPart, type Model } from '@centrecut/energy';
import type { Outcome } from '@centrecut/program';
import { sumOf } from './cost.ts';
import type { PartOfDifference } from './study.ts';

/** Shedding is named as the reason from this share of the difference. */
const MAIN_REASON = 0.5;

/** What a solve's cost is made of, and what it leaves unserved. Amounts under one key add up. */
export interface Breakdown {
  costs: { part: CostPart; cost: number }[];
  /** MWh a year, weighted by probability. */
  service: { year: number; carrier: string; demand: number; unserved: number }[];
}

export function breakdownOf(model: Model, outcome: Outcome): Breakdown | undefined {
  const summary = summarise(metadataOf(model), outcome);
  if (!summary?.indicators) return undefined;
  const service = summary.indicators.map(({ year, carrier, probability, demand, unserved }) => ({
    year,
    carrier,
    demand: probability * demand,
    unserved: probability * unserved,
  }));
  return { costs: summary.costParts, service };
}

/** Undefined unless each outcome has one. */
export function expectedBreakdown(outcomes: { probability: number; breakdown?: Breakdown }[]): Breakdown | undefined {
  const mean: Breakdown = { costs: [], service: [] };
  for (const { probability: p, breakdown } of outcomes) {
    if (!breakdown) return undefined;
    for (const { part, cost } of breakdown.costs) mean.costs.push({ part, cost: p * cost });
    for (const row of breakdown.service)
      mean.service.push({ ...row, demand: p * row.demand, unserved: p * row.unserved });
  }
  return mean;
}

export function partsOfDifference(simple?: Breakdown, stochastic?: Breakdown): PartOfDifference[] | undefined {
  if (!simple || !stochastic) return undefined;
  const parts = new Set([...simple.costs, ...stochastic.costs].map(({ part }) => part));
  return [...parts].map((part) => {
    const costIn = ({ costs }: Breakdown): number => sumOf(costs, (row) => (row.part === part ? row.cost : 0));
    return { part, simple: costIn(simple), stochastic: costIn(stochastic) };
  });
}

type Place = Pick<Breakdown['service'][number], 'year' | 'carrier'>;

function serviceAt({ service }: Breakdown, { year, carrier }: Place): { unserved: number; share: number } {
  const rows = service.filter((row) => row.year === year && row.carrier === carrier);
  const unserved = sumOf(rows, (row) => row.unserved);
  return { unserved, share: unserved === 0 ? 0 : unserved / sumOf(rows, ({ demand }) => demand) };
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

/** Says so where `figure` is mostly the price put on load that `plan` sheds. */
export function sheddingNotes(figure: string, plan: string, simple?: Breakdown, stochastic?: Breakdown): string[] {
  const parts = partsOfDifference(simple, stochastic) ?? [];
  const more = (own: PartOfDifference[]): number => sumOf(own, (row) => row.simple - row.stochastic);
  const share = more(parts.filter(({ part }) => part === 'shedding')) / more(parts);
  if (!simple || !stochastic || !(share >= MAIN_REASON)) return [];
  const places = new Map(simple.service.map((row) => [JSON.stringify([row.year, row.carrier]), row]));
  const excess = (place: Place): number => serviceAt(simple, place).unserved - serviceAt(stochastic, place).unserved;
  const worst = [...places.values()].reduce((most, place) => (excess(place) > excess(most) ? place : most));
  const [own, other] = [simple, stochastic].map((breakdown) => serviceAt(breakdown, worst).share);
  return [
    `${share >= 1 ? 'All' : percent(share)} of ${figure} is the cost of load that ${plan} sheds. It leaves ` +
      `${percent(own)} of the demand for ${worst.carrier} unserved in ${worst.year}, where the stochastic plan leaves ` +
      `${other < 1e-9 ? 'none' : percent(other)}. So the figure depends on the price that the case puts on unserved ` +
      'demand (shedCost).',
  ];
}
