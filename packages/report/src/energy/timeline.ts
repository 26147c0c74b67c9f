import type { ChangeRow, OfAsset, Summary } from '@centrecut/energy';
import type { Figure, TimelineChart } from '../chart.ts';
import { GREEN } from '../palette.ts';
import type { Outlook } from './futures.ts';
import { SCENARIO, type Plan } from './plan.ts';

const STATES = [
  { name: 'As today', colour: '#d5dbe1' },
  { name: 'Decided, not yet in effect', colour: '#f0c674' },
  { name: 'Retrofitted', colour: GREEN },
  { name: 'Abandoned', colour: '#6b4f45' },
];
const [UNCHANGED, DECIDED, RETROFITTED, ABANDONED] = STATES.keys();

interface Change extends ChangeRow {
  state: number;
}

/** Fields, and the links that are listed once for each of two carriers. */
function changeable({ fields, links }: Summary): OfAsset[] {
  const seen = new Set<string>();
  return [...fields, ...links.filter(({ name }) => seen.has(name) || !seen.add(name))];
}

function labelOf(name: string, noun: string): string {
  return name.toLowerCase().includes(noun) ? name : `${name} (${noun})`;
}

/** An asset changes at most once along a path, so the changes' weights add up to the share that has changed. */
function sharesIn(year: number, changes: Change[], weights: Map<string, number>): number[] {
  const shares = STATES.map((_, state): number => (state === UNCHANGED ? 1 : 0));
  for (const change of changes) {
    const weight = change.year <= year ? (weights.get(change.node) ?? 0) : 0;
    shares[change.effective <= year ? change.state : DECIDED] += weight;
    shares[UNCHANGED] -= weight;
  }
  return shares.map((share) => Math.max(0, Number(share.toFixed(9))));
}

export function timelineFigures({ summary, futures }: Plan): Figure[] {
  const changes = [
    ...summary.retrofits.map((row) => ({ ...row, state: RETROFITTED })),
    ...summary.abandonments.map((row) => ({ ...row, state: ABANDONED })),
  ];
  const assets = changeable(summary).map(({ name, kind }) => ({
    name: labelOf(name, kind === 'link' ? 'pipeline' : 'field'),
    changes: changes.filter((change) => change.name === name && change.kind === kind),
  }));
  if (assets.length === 0) return [];
  const chartOf = (outlook: Outlook): TimelineChart => {
    const weights = new Map(outlook.weights.map(({ node, weight }) => [node.name, weight]));
    return {
      kind: 'timeline',
      years: [...summary.periods, summary.horizon],
      states: STATES,
      assets: assets.map(({ name, changes: own }) => ({
        name,
        shares: summary.periods.map((year) => sharesIn(year, own, weights)),
      })),
    };
  };
  const note = futures.branches ? 'Where the branches differ, a bar is split by their probability.' : undefined;
  const views = futures.outlooks.map((outlook) => ({ choice: [outlook.label], chart: chartOf(outlook) }));
  return [{ id: 'timeline', title: 'Retrofit and abandonment timeline', note, selectors: [SCENARIO], views }];
}
