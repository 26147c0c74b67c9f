import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  branchingTree,
  expectedPath,
  leavesOf,
  marginalTree,
  pathTo,
  productTree,
  subtree,
  writtenTree,
} from './index.ts';
import { treeBias } from './branching.ts';

const years = [2020, 2025, 2030, 2035, 2040, 2045, 2050];
const cap = { name: 'cap', expected: [100, 90, 70, 50, 30, 10, 0] };
const paperTree = (parameter) =>
  branchingTree(
    years,
    [parameter],
    [2030, 2040, 2050].map((year) => ({ year, spreads: { [parameter.name]: 0.2 } })),
  );
const widths = (tree) => tree.years.map((_, period) => tree.nodes.filter((node) => node.period === period).length);
const firstValues = (tree) => tree.nodes.map(({ values }) => Number(values[0].toFixed(9)));

describe('a tree around an expected path', () => {
  it("has the paper's 14 investment and 21 operational nodes", () => {
    const counts = widths(paperTree(cap));
    expect(counts.slice(0, -1)).toEqual([1, 1, 2, 2, 4, 4]);
    expect(counts.slice(1)).toEqual([1, 2, 2, 4, 4, 8]);
  });

  it('compounds its spreads along a path', () => {
    const tree = paperTree(cap);
    const path = expectedPath(
      tree,
      tree.nodes.findIndex(({ name }) => name === '2050-high-low-low'),
    );
    expect(firstValues(path)).toEqual([100, 90, 84, 60, 28.8, 9.6, 0]);
  });

  it('is unbiased for any spreads and probabilities', () => {
    const branching = fc.record({
      year: fc.constantFrom(...years.slice(1)),
      weights: fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 2, maxLength: 4 }),
      spread: fc.double({ min: -0.5, max: 0.5, noNaN: true }),
    });
    fc.assert(
      fc.property(fc.array(branching, { maxLength: 3 }), (given) => {
        const branchings = given.map(({ year, weights, spread }) => ({
          year,
          probabilities: weights.map((weight) => weight / weights.reduce((a, b) => a + b)),
          spreads: { cap: spread },
        }));
        const { nodes } = branchingTree(years, [cap], branchings);
        cap.expected.forEach((expected, period) => {
          const level = nodes.filter((node) => node.period === period);
          expect(level.reduce((total, node) => total + node.probability, 0)).toBeCloseTo(1, 12);
          expect(level.reduce((total, node) => total + node.probability * node.values[0], 0)).toBeCloseTo(expected, 9);
        });
      }),
      { seed: 1 },
    );
  });

  it.each([
    [{ year: 2030, spreads: { cap: [0.3, -0.1] } }, /mean of 0.1/],
    [{ year: 2030, spreads: { cap: 20 } }, /share, such as 0.2/],
    [{ year: 2030, spreads: { cop: 0.2 } }, /"cop"/],
    [{ year: 2020, spreads: {} }, /cannot branch in 2020/],
    [{ year: 2030, probabilities: [0.5, 0.6], spreads: {} }, /add up to 1.1/],
  ])('refuses %j', (branching, message) => {
    expect(() => branchingTree(years, [cap], [branching])).toThrow(message);
  });

  it('refuses a tree that is too large before building it', () => {
    const wide = years.slice(1).map((year) => ({ year, probabilities: Array(100).fill(0.01), spreads: {} }));
    expect(() => branchingTree(years, [], wide)).toThrow(/more than 20000 nodes/);
    const each = branchingTree(years, [], wide.slice(0, 1));
    expect(() => productTree([each, each, each])).toThrow(/more than 20000 nodes/);
  });
});

describe('a tree written node by node', () => {
  const root = { name: 'now', year: 2020 };
  const nodes = [
    root,
    { name: 'tight', parent: 'now', year: 2040, probability: 0.25, values: { cap: 15 } },
    { name: 'loose', parent: 'now', year: 2040 },
  ];

  it('carries each node on until its children begin', () => {
    const tree = writtenTree(years, [cap], nodes);
    expect(widths(tree)).toEqual([1, 1, 1, 1, 2, 2, 2]);
    expect(firstValues(tree).slice(4)).toEqual([15, 30, 5, 10, 0, 0]);
    expect(leavesOf(tree).map((leaf) => tree.nodes[leaf].probability)).toEqual([0.25, 0.75]);
    expect(treeBias(tree, [cap])).toBeCloseTo(0.125, 12);
  });

  it.each([
    [{ name: 'x', parent: 'then', year: 2050 }, /unknown parent "then"/],
    [{ name: 'x', parent: 'x', year: 2050 }, /later than its parent/],
    [{ name: 'x', parent: 'now', year: 2050 }, /need one year/],
    [{ name: 'tight', parent: 'loose', year: 2050 }, /named tight/],
    [{ name: 'x', parent: 'tight', year: 2050, probability: 0.5 }, /add up to 0.5/],
    [{ name: 'x', year: 2020 }, /exactly one node without a parent/],
  ])('refuses %j', (node, message) => {
    expect(() => writtenTree(years, [cap], [...nodes, node])).toThrow(message);
  });
});

describe('trees made from trees', () => {
  const both = productTree([paperTree(cap), paperTree({ name: 'demand' })]);

  it('combines 8 and 8 scenarios into 64', () => {
    expect(widths(both)).toEqual([1, 1, 4, 4, 16, 16, 64]);
    expect(new Set(both.nodes.map(({ name }) => name)).size).toBe(both.nodes.length);
    expect(treeBias(both, [cap, { name: 'demand' }])).toBeLessThan(1e-12);
    for (const leaf of leavesOf(both))
      expect(pathTo(both, leaf).map((k) => both.nodes[k].period)).toEqual([0, 1, 2, 3, 4, 5, 6]);
  });

  it('conditions on a node', () => {
    const tree = paperTree(cap);
    const low = tree.nodes.findIndex(({ name }) => name === '2030-low');
    expect(widths(subtree(tree, low))).toEqual([1, 1, 1, 1, 2, 2, 4]);
    expect(subtree(tree, low).nodes.at(-1).probability).toBe(0.25);
    expect(firstValues(expectedPath(tree, low))).toEqual([100, 90, 56, 40, 24, 8, 0]);
    expect(firstValues(expectedPath(tree))).toEqual(cap.expected);
  });

  it('gets one factor back out of a product', () => {
    const demand = marginalTree(both, ['demand']);
    const alone = paperTree({ name: 'demand' });
    expect(demand.nodes.map(({ parent, probability, values }) => [parent, probability, values[1]])).toEqual(
      alone.nodes.map(({ parent, probability, values }) => [parent, probability, values[0]]),
    );
    expect(widths(marginalTree(both, []))).toEqual([1, 1, 1, 1, 1, 1, 1]);
  });

  it('keeps apart siblings that are equal now but foretell different futures', () => {
    const tree = writtenTree(
      [1, 2, 3],
      [{ name: 'p' }],
      [
        { name: 'r', year: 1 },
        ...['a', 'b'].flatMap((name, k) => [
          { name, parent: 'r', year: 2 },
          { name: `${name}3`, parent: name, year: 3, values: { p: k } },
        ]),
      ],
    );
    expect(widths(marginalTree(tree, ['p']))).toEqual([1, 2, 2]);
  });
});
