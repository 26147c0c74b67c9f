import type { DispatchSample } from '@centrecut/energy';
import { add, type Amounts } from '../amounts.ts';
import type { Figure, Series } from '../chart.ts';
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

function axisOf(samples: DispatchSample[], hourly: boolean): Pick<Stacks, 'categories' | 'bands'> {
  if (!hourly) return { categories: samples.map(({ season }) => season) };
  return {
    categories: samples.flatMap(({ prices }) => prices.map((_, hour) => String(hour + 1))),
    bands: { axis: 'Season', labels: samples.flatMap(({ prices, season }) => prices.map(() => season)) },
  };
}

/** The latest node first. */
function stretchesOf({ summary: { dispatch, carriers } }: Plan, hourly: boolean): Stretch[] {
  const nodes = [...new Set(dispatch.map(({ node }) => node))].reverse();
  return carriers.flatMap((carrier) =>
    nodes.flatMap((node) => {
      const samples = dispatch.filter((sample) => sample.node === node && sample.carrier === carrier);
      return samples.length > 0 ? { choice: [carrier, node], ...axisOf(samples, hourly), samples } : [];
    }),
  );
}

function stacksOf({ technologyOf }: Plan, { samples, ...frame }: Stretch): Stacks {
  const steps = samples.flatMap(({ series }) =>
    series[0].values.map((_, step) => series.map((one) => ({ ...one, value: one.values[step] }))),
  );
  const columns = steps.map((lines) => {
    const column: Amounts = new Map();
    for (const line of lines) if (line.flow !== 'demand') add(column, technologyOf(line), line.value);
    return column;
  });
  const values = steps.map((lines) => sum(lines.map(({ flow, value }) => (flow === 'demand' ? -value : 0))));
  return { ...frame, columns, lines: [{ name: 'Demand', colour: INK, mark: 'line', values }] };
}

function priceFigures({ summary, palette }: Plan, stretches: Stretch[]): Figure[] {
  const views = stretches.map(({ samples, ...frame }) => {
    const values = samples.flatMap(({ prices }) => prices);
    return { ...frame, columns: [], lines: [{ name: 'Price', colour: BLUE, mark: 'line', values } satisfies Series] };
  });
  const note = 'The marginal cost in the same hours, with the plan fixed: the mean over the regions.';
  const style = { axis: 'Hour', quantity: 'Price', ladder: [`${summary.currency}/MWh`], palette };
  return stackFigure({ id: 'prices', title: 'Hourly prices', note }, style, SELECTORS, views);
}

/** Hour by hour where the solve returned its hours, and otherwise each season's mean. */
export function dispatchFigures(plan: Plan): Figure[] {
  const { dispatch } = plan.summary;
  if (dispatch.length === 0) return [];
  const hourly = dispatch[0].prices.length > 0;
  const stretches = stretchesOf(plan, hourly);
  const note = [
    `All regions together, in short-term scenario ${dispatch[0].scenario}.`,
    'Below zero: charging, conversion and losses.',
    hourly ? 'At most a week of each season.' : 'Solve with --hourly to see the hours.',
  ].join(' ');
  const figures = stackFigure(
    { id: 'dispatch', title: hourly ? 'Hourly dispatch' : 'Mean dispatch by season', note },
    {
      axis: hourly ? 'Hour' : 'Season',
      mark: hourly ? 'area' : 'bar',
      quantity: 'Power',
      ladder: POWER,
      palette: plan.palette,
    },
    SELECTORS,
    stretches.map((stretch) => stacksOf(plan, stretch)),
  );
  return hourly ? [...figures, ...priceFigures(plan, stretches)] : figures;
}
