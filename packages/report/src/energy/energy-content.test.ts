import type { NodeSummary, Summary } from '@centrecut/energy';
import { expect, test } from 'vitest';
import { isFigure } from '../content.ts';
import { energyContent } from './energy-content.ts';

const count = (length: number) => Array.from({ length }, (_, k) => k);

/** A tree with these numbers of branches in 2030, 2040 and so on. Region r holds (r + 1) × `level` MW of each technology. */
function summaryOf(fans: number[], regions: number, technologies: number): Summary {
  const root = { name: 'root', branch: '', parent: null, year: 2020, probability: 1, operates: false };
  const levels: NodeSummary[][] = [[{ ...root, parameters: [{ name: 'level', value: 0 }] }]];
  for (const fan of fans) {
    const children = (parent: NodeSummary) =>
      count(fan).map((k) => {
        const name = `${parent.name}-${k}`;
        const place = { name, branch: name, parent: parent.name, year: parent.year + 10 };
        return {
          ...place,
          probability: parent.probability / fan,
          operates: true,
          parameters: [{ name: 'level', value: k + 1 }],
        };
      });
    levels.push(levels.at(-1)!.flatMap(children));
  }
  const nodes = levels.flat();
  const capacities = nodes.slice(1).flatMap(({ name: node, year, probability, parameters }) =>
    count(regions).flatMap((r) =>
      count(technologies).map((t) => {
        const asset = {
          kind: 'generator',
          name: `T${t}`,
          group: 'all',
          region: `R${r}`,
          carrier: 'power',
          unit: 'MW',
        } as const;
        return { node, year, probability, ...asset, amount: (r + 1) * parameters[0].value, existing: 0 };
      }),
    ),
  );
  const none = { builds: [], retrofits: [], abandonments: [] };
  return {
    formatVersion: 1,
    name: 'large',
    currency: 'EUR',
    objective: 0,
    carriers: ['power'],
    horizon: 2060,
    links: [],
    fields: [],
    costParts: [],
    energy: [],
    emissions: [],
    shed: [],
    co2: [],
    costs: [],
    dispatch: [],
    ...none,
    first: { year: 2020, ...none },
    periods: levels.map(([{ year }]) => year),
    regions: count(regions).map((r) => ({ name: `R${r}`, latitude: 40 + r, longitude: (7 * r) % 25 })),
    nodes,
    capacities,
  };
}

async function figuresOf(summary: Summary) {
  const { sections } = await energyContent(summary);
  return Object.fromEntries(
    sections.flatMap(({ parts }) => parts.filter(isFigure)).map((figure) => [figure.id, figure]),
  );
}

test('stays small for 27 regions, 36 technologies and 64 scenarios, and offers every scenario', async () => {
  const figures = await figuresOf(summaryOf([4, 4, 4], 27, 36));
  expect(JSON.stringify(figures).length).toBeLessThan(1e6);
  expect(figures['capacity-1'].views).toHaveLength(1 + 64);
  // The regions add up to 378 × level MW, and the mean level is 2.5.
  expect(figures['capacity-1'].views[0].chart).toMatchObject({
    unit: 'GW',
    series: count(36).map(() => ({ values: [0.945, 0.945, 0.945] })),
  });
});

test('samples 729 scenarios from all over the tree, says so, and averages over all of them', async () => {
  const figures = await figuresOf(summaryOf([27, 27], 1, 1));
  const [expected, ...scenarios] = figures['capacity-1'].views;
  expect(expected.chart).toMatchObject({ series: [{ values: [14, 14] }] });
  expect(scenarios).toHaveLength(64);
  expect(new Set(scenarios.map(({ choice }) => choice[0].split('-')[1])).size).toBe(27);
  expect(figures['branches-1'].note).toContain('64 of the 729');
  expect(figures.tree.views[0].chart).toHaveProperty('nodes.length', 757);
});

test('splits the timeline by the probability that a change is decided, and that it is in effect', async () => {
  const summary = summaryOf([4, 1], 1, 1);
  const field = { kind: 'field', name: 'Troll', group: 'field', region: 'R0', carrier: '', unit: 'MW' } as const;
  const at = (node: string, year: number, effective: number) => ({
    ...field,
    node,
    year,
    effective,
    probability: 0.25,
  });
  const changes = {
    retrofits: [at('root-0', 2030, 2040), at('root-1', 2030, 2040)],
    abandonments: [at('root-2-0', 2040, 2040)],
  };
  const { timeline } = await figuresOf({ ...summary, ...changes, fields: [field] });
  const shares = (view: number) => expect(timeline.views[view].chart);
  shares(0).toHaveProperty('assets.0.shares', [
    [1, 0, 0, 0],
    [0.5, 0.5, 0, 0],
    [0.25, 0, 0.5, 0.25],
  ]);
  shares(3).toHaveProperty('assets.0.shares', [
    [1, 0, 0, 0],
    [1, 0, 0, 0],
    [0, 0, 0, 1],
  ]);
});

test('leaves out the tree of one path, and the map without coordinates', async () => {
  const figures = await figuresOf({ ...summaryOf([1], 2, 1), regions: [{ name: 'R0' }, { name: 'R1' }] });
  expect(Object.keys(figures)).toEqual(['capacity-1', 'regions-1']);
});
