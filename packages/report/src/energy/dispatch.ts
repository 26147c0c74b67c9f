import type { DispatchSample } from '@centrecut/energy';
import { add, type Amounts } from '../amounts.ts';
import type { Figure, Series, SeriesChart } from '../chart.ts';
import type { Section } from '../content.ts';
import { sum } from '../numbers.ts';
import { BLUE, INK } from '../palette.ts';
import { stackFigure, type Stacks } from '../stacks.ts';
import { POWER } from '../units.ts';
import type { Plan } from './plan.ts';

const SELECTORS = ['Carrier', 'Node'];

/** One node's seasons of one carrier, laid end to end. */
interface Stretch extends Pick<Stacks, 'choice' | 'categories' | 'bands'> {
  samples: DispatchSample[];
}

function stretchesOf({ summary: { dispatch, carriers } }: Plan): Stretch[] {
  const nodes = [...new Set(dispatch.map(({ node }) => node))].reverse();
  return carriers.flatMap((carrier) =>
    nodes.flatMap((node) => {
      const samples = dispatch.filter((sample) => sample.node === node && sample.carrier === carrier);
      const categories = samples.flatMap(({ prices }) => prices.map((_, hour) => String(hour + 1)));
      const labels = samples.flatMap(({ prices, season }) => prices.map(() => season));
      return samples.length > 0
        ? { choice: [carrier, node], categories, bands: { axis: 'Season', labels }, samples }
        : [];
    }),
  );
}

function stacksOf({ samples, ...frame }: Stretch): Stacks {
  const hours = samples.flatMap(({ prices, series }) =>
    prices.map((_, hour) => series.map(({ flow, group, values }) => ({ flow, group, value: values[hour] }))),
  );
  const columns = hours.map((lines) => {
    const column: Amounts = new Map();
    for (const { flow, group, value } of lines) if (flow !== 'demand') add(column, group, value);
    return column;
  });
  const values = hours.map((lines) => sum(lines.map(({ flow, value }) => (flow === 'demand' ? -value : 0))));
  return { ...frame, columns, lines: [{ name: 'Demand', colour: INK, mark: 'line', values }] };
}

function priceFigure(stretches: Stretch[], currency: string): Figure {
  const views = stretches.map(({ choice, samples, ...frame }) => {
    const values = samples.flatMap(({ prices }) =>
      prices.map((price) => (price === null ? null : Number(price.toFixed(4)))),
    );
    const series: Series[] = [{ name: 'Price', colour: BLUE, mark: 'line', values }];
    const chart: SeriesChart = {
      kind: 'series',
      axis: 'Hour',
      ...frame,
      quantity: 'Price',
      unit: `${currency}/MWh`,
      series,
    };
    return { choice, chart };
  });
  const note = 'The marginal cost in the same hours, with the plan fixed: the mean over the regions.';
  return { id: 'prices', title: 'Hourly prices', note, selectors: SELECTORS, views };
}

export function dispatchParts(plan: Plan): Section['parts'] {
  const stretches = stretchesOf(plan);
  const title = 'Hourly dispatch';
  if (stretches.length === 0) {
    return [
      {
        title,
        note: 'This result holds no hours. Solve with --hourly to see them.',
        headings: [],
        numeric: [],
        rows: [],
      },
    ];
  }
  const { scenario } = stretches[0].samples[0];
  const note = `All regions together, in short-term scenario ${scenario}; up to a week of each season. Below zero: charging, conversion and losses.`;
  const style = { axis: 'Hour', quantity: 'Power', ladder: POWER, palette: plan.palette, mark: 'area' as const };
  return [
    ...stackFigure({ id: 'dispatch', title, note }, style, SELECTORS, stretches.map(stacksOf)),
    priceFigure(stretches, plan.summary.currency),
  ];
}
