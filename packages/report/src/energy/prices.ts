import type { PriceDuration } from '@centrecut/energy';
import type { Figure, Series, SeriesChart } from '../chart.ts';
import { formatNumber, range } from '../numbers.ts';
import { distinctColour } from '../palette.ts';
import { ratioFigures } from './key-figures.ts';
import type { Plan } from './plan.ts';

const EVERYWHERE = 'All regions';
/** Scarcity prices, in the dearest few per cent of the hours, would flatten the rest. */
const SPIKE_PERCENT = 3;

function durationChart(curves: PriceDuration[], currency: string): SeriesChart {
  const series = curves.map(({ year, prices }, k): Series => {
    const values = prices.map((price) => Number(price.toPrecision(6)));
    return { name: String(year), colour: distinctColour(k), mark: 'line', values };
  });
  const all = range(curves.flatMap(({ prices }) => prices));
  const usual = range(curves.map(({ prices }) => prices[SPIKE_PERCENT])).max;
  const cut = usual > 0 && all.max > 3 * usual;
  return {
    kind: 'series',
    axis: `Share of the hours (%)${cut ? `; the peak, ${formatNumber(all.max, 3)}, is off the scale` : ''}`,
    categories: curves[0].prices.map((_, percent) => String(percent)),
    labelEvery: 10,
    quantity: 'Price',
    unit: `${currency}/MWh`,
    series,
    ...(cut && { scale: { min: Math.min(0, all.min), max: 1.5 * usual } }),
  };
}

function durationFigures({ summary: { priceDurations = [], carriers, currency } }: Plan): Figure[] {
  const views = carriers.flatMap((carrier) => {
    const own = priceDurations.filter((curve) => curve.carrier === carrier);
    return [...new Set(own.map(({ region }) => region))].map((region) => ({
      choice: [carrier, region ?? EVERYWHERE],
      chart: durationChart(
        own.filter((curve) => curve.region === region),
        currency,
      ),
    }));
  });
  const note = 'Each year’s hours from the dearest to the cheapest, over all scenarios.';
  const caption = { id: 'price-duration', title: 'Price duration curve', note, half: true };
  return views.length > 0 ? [{ ...caption, selectors: ['Carrier', 'Region'], views }] : [];
}

export function priceFigures(plan: Plan): Figure[] {
  const note = 'The mean price in the hours and regions where a technology sells.';
  const values = ratioFigures(
    plan,
    { id: 'market-values', title: 'Market value', note, half: true },
    {
      quantity: 'Market value',
      unit: `${plan.summary.currency}/MWh`,
      part: ({ revenue }) => revenue,
      base: ({ output }) => output,
    },
  );
  return [...durationFigures(plan), ...values];
}
