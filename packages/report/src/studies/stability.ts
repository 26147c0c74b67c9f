import type { Spread, StabilityMeasure, StabilitySeries, StabilityStudy } from '@centrecut/analysis';
import type { BoxChart, Figure, View } from '../chart.ts';
import { figureOf, type Table, type Tile } from '../content.ts';
import { counted, formatPercent, largest } from '../numbers.ts';
import { distinctColour, Palette } from '../palette.ts';
import { scaleFor, type Ladder, type Scale } from '../units.ts';
import { provenFigure, shown, termTile, type Findings } from './difference.ts';
import { familiesOf, groupName } from './groups.ts';

/** A sample whose optimum is further than this from its plan's real cost is too small. */
const MISLEADING = 0.05;

const MEASURES: { key: StabilityMeasure; id: string; name: string; note: string }[] = [
  { key: 'inSample', id: 'in-sample', name: 'In-sample', note: 'Each small sample’s own optimum.' },
  {
    key: 'outOfSample',
    id: 'out-of-sample',
    name: 'Out-of-sample',
    note: 'Each small sample’s plan, costed on the large reference sample.',
  },
  {
    key: 'referencePlan',
    id: 'reference-plan',
    name: 'Reference plan',
    note: 'The reference sample’s plan, costed on each small sample.',
  },
];

function percentOf({ relativeSd }: Spread): string {
  return relativeSd === null ? 'none' : formatPercent(relativeSd);
}

function boxFigures(series: StabilitySeries[], { unit, of }: Scale): Figure[] {
  return MEASURES.flatMap(({ key, id, name, note }) => {
    const boxes = series
      .map(({ label, tests }, k) => ({
        name: label,
        colour: distinctColour(k),
        values: tests.flatMap((test) => test[key] ?? []).map(of),
      }))
      .filter(({ values }) => values.length > 0);
    const chart: BoxChart = { kind: 'boxes', axis: 'Sampling', quantity: 'Cost', unit, boxes };
    return boxes.length > 0 ? figureOf({ id, title: `${name} cost`, note, half: true }, chart) : [];
  });
}

function scatterFigures(all: StabilitySeries[], { unit, of }: Scale): Figure[] {
  const series = all.map(({ label, tests }, k) => ({
    name: label,
    colour: distinctColour(k),
    points: tests.flatMap(({ inSample: x, outOfSample: y }): [number, number][] =>
      x === null || y === null ? [] : [[of(x), of(y)]],
    ),
  }));
  if (series.every(({ points }) => points.length === 0)) return [];
  const note = 'One point for each test. Above the dashed line, a plan costs more than its own sample promised.';
  const caption = { id: 'in-against-out', title: 'In- against out-of-sample', note };
  return [figureOf(caption, { kind: 'scatter', x: 'In-sample cost', y: 'Out-of-sample cost', unit, series })];
}

function deviationFigures(series: StabilitySeries[], ladder: Ladder): Figure[] {
  const caption = {
    id: 'deviation',
    title: 'Standard deviation',
    note: 'The whisker is the interval that the solves’ bounds prove.',
    half: true,
  };
  const views = MEASURES.flatMap(({ key, name }): View[] => {
    const rows = series.map((one) => ({ name: one.label, value: one[key].sd, interval: one.intervals[key].sd }));
    if (rows.every(({ value }) => value === null)) return [];
    return [
      { choice: [name], chart: provenFigure(caption, 'Sampling', 'Standard deviation', ladder, rows).views[0].chart },
    ];
  });
  return views.length > 0 ? [{ ...caption, selectors: ['Measure'], views }] : [];
}

function spreadTable(series: StabilitySeries[], scale: Scale): Table {
  const rows = series.flatMap((one) =>
    MEASURES.map(({ key, name }) => {
      const { count, mean, sd } = one[key];
      return [one.label, name, String(count), shown(mean, scale, 6), shown(sd, scale, 3), percentOf(one[key])];
    }),
  );
  const headings = ['Sampling', 'Measure', 'Tests', 'Mean', 'SD', 'Relative SD'];
  return { title: 'Mean and spread', note: `In ${scale.unit}.`, headings, numeric: [2, 3, 4, 5], rows };
}

function buildFigures(series: StabilitySeries[]): Figure[] {
  const rows = series.flatMap(({ label, builds }) =>
    builds.filter(({ year, values }) => year === null && largest(values) > 0).map((build) => ({ ...build, label })),
  );
  const palette = new Palette(rows.map(groupName));
  const views = familiesOf(rows).flatMap(({ label: family, quantity, ladder, rows: members }) => {
    const { unit, of } = scaleFor(
      ladder,
      members.flatMap(({ values }) => values),
      5,
    );
    return [...new Set(members.map(({ label }) => label))].map((label): View => {
      const boxes = members
        .filter((member) => member.label === label)
        .sort((a, b) => (b.mean ?? 0) - (a.mean ?? 0))
        .map((member) => ({
          name: groupName(member),
          colour: palette.colour(groupName(member)),
          values: member.values.map(of),
        }));
      return { choice: [family, label], chart: { kind: 'boxes', axis: 'Technology', quantity, unit, boxes } };
    });
  });
  const note = 'The expected amount built over all periods, in each test.';
  return views.length > 0
    ? [{ id: 'builds', title: 'How much the builds vary', note, selectors: ['Of', 'Sampling'], views }]
    : [];
}

function steadiestTile(series: StabilitySeries[], key: StabilityMeasure, label: string): Tile[] {
  const [best] = series
    .filter((one) => one[key].relativeSd !== null)
    .sort((a, b) => (a[key].relativeSd ?? 0) - (b[key].relativeSd ?? 0));
  const detail = `${series.length > 1 ? 'the least, with' : 'with'} ${best?.label}`;
  return best ? [{ label, value: percentOf(best[key]), detail: `${detail}; ${counted(best[key].count, 'test')}` }] : [];
}

/** How far a small sample's own optimum is from what its plan really costs, with the sampler that does best. */
function verdictOf(series: StabilitySeries[]): Findings['verdict'] {
  const [best] = series
    .flatMap(({ label, inSample: { mean: promised }, outOfSample: { mean: real } }) =>
      promised && real !== null ? { label, real, excess: (real - promised) / Math.abs(promised) } : [],
    )
    .sort((a, b) => a.real - b.real);
  if (!best) return undefined;
  const sampler = `${best.label}${series.length > 1 ? ', which gives the cheapest plans' : ''}`;
  const than = `${formatPercent(Math.abs(best.excess))} ${best.excess < 0 ? 'less' : 'more'}`;
  const text = `With ${sampler}, a plan costs on average ${than} on the reference sample than on its own.`;
  return { tone: Math.abs(best.excess) > MISLEADING ? 'warning' : 'good', text };
}

export function stabilityFindings({ series, reference }: StabilityStudy, ladder: Ladder): Findings {
  const scale = scaleFor(
    ladder,
    series.flatMap(({ tests }) => tests.map(({ inSample }) => inSample)),
  );
  const meaning = `${reference.generator}, ${reference.scenarios} × ${reference.seasonHours} h`;
  return {
    kicker: 'Stability of the short-term scenarios',
    verdict: verdictOf(series),
    tiles: [
      ...steadiestTile(series, 'inSample', 'In-sample relative SD'),
      ...steadiestTile(series, 'outOfSample', 'Out-of-sample relative SD'),
      termTile(
        { name: 'Reference sample’s optimum', value: reference.objective, interval: reference.interval, meaning },
        ladder,
      ),
    ],
    sections: [
      {
        title: 'Costs',
        parts: [
          ...boxFigures(series, scale),
          ...deviationFigures(series, ladder),
          ...scatterFigures(series, scale),
          spreadTable(series, scale),
        ],
      },
      { title: 'Builds', parts: buildFigures(series) },
    ],
  };
}
