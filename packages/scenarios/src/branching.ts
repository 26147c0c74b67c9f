import { InputError } from '@centrecut/program';
import { expectedPath } from './conditional.ts';
import { completeProbabilities, sum } from './probabilities.ts';
import { checkTreeSize, expectedValue, nodeName, withUniqueNames, type Parameter, type Tree } from './tree.ts';

export interface Branching {
  /** The first year in which the branches differ, and in which it is known which one came true. */
  year: number;
  /** @defaultValue equal; two branches unless `names` or a list of spreads has more */
  probabilities?: readonly number[];
  /** @defaultValue high and low; high, mid and low; or numbers */
  names?: readonly string[];
  /**
   * By parameter: how far the branches lie from the path so far, as a share of it, from this year on. One number is
   * spread evenly from +spread in the first branch to -spread in the last, then shifted so that its mean is 0.
   * A list gives each branch's own, and its mean must be 0.
   */
  spreads: Readonly<Record<string, number | readonly number[]>>;
}

interface Branch {
  name: string;
  probability: number;
  factors: number[];
}

/** What rounding a user's probabilities and spreads to three digits can leave. */
const ROUNDING = 1e-3;

function deviations(spread: number | readonly number[], probabilities: number[], what: string): number[] {
  const count = probabilities.length;
  const given = typeof spread === 'number' ? probabilities.map((_, k) => spread * (1 - (2 * k) / (count - 1))) : spread;
  if (given.length !== count) throw new InputError(`Give ${count} spreads of ${what}, one for each branch.`);
  const mean = sum(given.map((deviation, k) => deviation * probabilities[k]));
  if (typeof spread !== 'number' && Math.abs(mean) > ROUNDING) {
    throw new InputError(
      `The spreads of ${what} have a mean of ${Number(mean.toPrecision(3))}, so the tree would miss the expected path: ` +
        'make their probability-weighted mean 0, or write the tree node by node.',
    );
  }
  const centred = given.map((deviation) => deviation - mean);
  if (!centred.every((deviation) => deviation >= -1 - 1e-12)) {
    throw new InputError(`The spread of ${what} would change its sign: a spread is a share, such as 0.2 for 20%.`);
  }
  return centred;
}

function defaultNames(count: number): string[] {
  if (count === 2) return ['high', 'low'];
  return count === 3 ? ['high', 'mid', 'low'] : Array.from({ length: count }, (_, k) => String(k + 1));
}

function branchesOf({ year, probabilities, names, spreads }: Branching, parameters: readonly Parameter[]): Branch[] {
  const listed = Object.values(spreads).find((spread) => typeof spread !== 'number');
  const count = (probabilities ?? names ?? listed)?.length ?? 2;
  if (count < 2) throw new InputError(`The branching in ${year} needs two branches or more.`);
  if (names && new Set(names).size !== count) {
    throw new InputError(`Give the branching in ${year} ${count} different names, one for each branch.`);
  }
  const unknown = Object.keys(spreads).find((key) => !parameters.some(({ name }) => name === key));
  if (unknown !== undefined) {
    throw new InputError(`The branching in ${year} spreads "${unknown}", which is no parameter of the tree.`);
  }
  const shares = completeProbabilities(probabilities ?? Array.from({ length: count }), `the branches in ${year}`);
  const moves = parameters.map(({ name }) =>
    deviations(Object.hasOwn(spreads, name) ? spreads[name] : 0, shares, `${name} in ${year}`),
  );
  return (names ?? defaultNames(count)).map((name, k) => ({
    name,
    probability: shares[k],
    factors: moves.map((move) => Math.max(0, 1 + move[k])),
  }));
}

/** The largest relative distance, over periods and parameters, between the tree's mean and the expected path. */
export function treeBias(tree: Tree, parameters: readonly Parameter[]): number {
  let bias = 0;
  for (const { period, values } of expectedPath(tree).nodes) {
    for (const parameter of parameters) {
      const expected = expectedValue(parameter, period);
      const mean = values[tree.parameters.indexOf(parameter.name)];
      bias = Math.max(bias, Math.abs(mean - expected) / (Math.abs(expected) || 1));
    }
  }
  return bias;
}

/** A tree whose mean is the expected path, seen from the root and from every node. With no branching, a single path. */
export function branchingTree(
  years: readonly number[],
  parameters: readonly Parameter[] = [],
  branchings: readonly Branching[] = [],
): Tree {
  for (const { year } of branchings) {
    if (years.indexOf(year) < 1) {
      throw new InputError(`The tree cannot branch in ${year}: choose from ${years.slice(1).join(', ')}.`);
    }
  }
  const tree: Tree = { years: [...years], parameters: parameters.map(({ name }) => name), nodes: [] };
  let states = [{ parent: -1, branch: '', probability: 1, factors: parameters.map(() => 1) }];
  years.forEach((year, period) => {
    for (const branching of branchings.filter((candidate) => candidate.year === year)) {
      const branches = branchesOf(branching, parameters);
      checkTreeSize(tree.nodes.length + states.length * branches.length);
      states = states.flatMap(({ parent, branch, probability, factors }) =>
        branches.map((next) => ({
          parent,
          branch: branch ? `${branch}-${next.name}` : next.name,
          probability: probability * next.probability,
          factors: factors.map((factor, k) => factor * next.factors[k]),
        })),
      );
    }
    checkTreeSize(tree.nodes.length + states.length);
    for (const state of states) {
      const { parent, branch, probability, factors } = state;
      const values = parameters.map((parameter, k) => expectedValue(parameter, period) * factors[k]);
      state.parent = tree.nodes.push({ name: nodeName(year, branch), branch, parent, period, probability, values }) - 1;
    }
  });
  if (!(treeBias(tree, parameters) < 1e-9))
    throw new InputError('The tree misses its expected path: check the spreads.');
  return withUniqueNames(tree);
}
