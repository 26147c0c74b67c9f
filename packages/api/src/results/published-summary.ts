import type { Summary as FullSummary } from '@centrecut/energy';

// A program that was written against release 0.1.0 knows every `part` and `flow`, so those sets never grow. A later word
// goes in `detail`, under the released word that is nearest.
const LATER_PARTS = {
  start: 'variable',
  shifting: 'variable',
  curtailment: 'shedding',
  shortfall: 'shedding',
} as const;
const LATER_FLOWS = { 'given-up': 'shed', 'shifted-away': 'discharge', 'shifted-back': 'charge' } as const;

type Words = Record<string, string>;
type Published<Row, Key extends keyof Row, Later> = Omit<Row, Key> &
  Record<Key, Exclude<Row[Key], keyof Later>> & { detail?: keyof Later };
type Sample = FullSummary['dispatch'][number];

/** A plan in planners' words, as plain JSON. */
export interface Summary extends Omit<FullSummary, 'costParts' | 'costs' | 'energy' | 'dispatch'> {
  /** A part has a row for each of its details. */
  costParts: Published<FullSummary['costParts'][number], 'part', typeof LATER_PARTS>[];
  costs: Published<FullSummary['costs'][number], 'part', typeof LATER_PARTS>[];
  energy: Published<FullSummary['energy'][number], 'flow', typeof LATER_FLOWS>[];
  dispatch: (Omit<Sample, 'series'> & { series: Published<Sample['series'][number], 'flow', typeof LATER_FLOWS>[] })[];
}

function reworded(summary: Summary | FullSummary, reword: (row: Words, key: string, later: Words) => object): unknown {
  const all = (rows: object[], key: string, later: Words): object[] =>
    rows.map((row) => reword(row as Words, key, later));
  return {
    ...summary,
    costParts: all(summary.costParts, 'part', LATER_PARTS),
    costs: all(summary.costs, 'part', LATER_PARTS),
    energy: all(summary.energy, 'flow', LATER_FLOWS),
    dispatch: summary.dispatch.map((sample) => ({ ...sample, series: all(sample.series, 'flow', LATER_FLOWS) })),
  };
}

/** As the library returns it, and `summary.json` holds it. */
export function publishedSummary(summary: FullSummary): Summary {
  return reworded(summary, (row, key, later) =>
    Object.hasOwn(later, row[key]) ? { ...row, [key]: later[row[key]], detail: row[key] } : row,
  ) as Summary;
}

export function fullSummary(summary: Summary): FullSummary {
  return reworded(summary, ({ detail, ...row }, key) => (detail ? { ...row, [key]: detail } : row)) as FullSummary;
}
