import { InputError } from '@centrecut/program';
import { checkTreeSize, childrenOf, nodeName, withUniqueNames, type Tree } from './tree.ts';

function productOfTwo(a: Tree, b: Tree): Tree {
  if (a.years.join() !== b.years.join()) throw new InputError('Trees that are combined need the same periods.');
  const shared = a.parameters.find((name) => b.parameters.includes(name));
  if (shared !== undefined) throw new InputError(`Two independent trees both set ${shared}: keep it in one.`);
  const [childrenA, childrenB] = [childrenOf(a), childrenOf(b)];
  const pairs = [{ i: 0, j: 0, parent: -1 }];
  for (let parent = 0; parent < pairs.length; parent++) {
    const [nextA, nextB] = [childrenA[pairs[parent].i], childrenB[pairs[parent].j]];
    checkTreeSize(pairs.length + nextA.length * nextB.length);
    for (const i of nextA) for (const j of nextB) pairs.push({ i, j, parent });
  }
  const nodes = pairs.map(({ i, j, parent }) => {
    const [first, second] = [a.nodes[i], b.nodes[j]];
    const branch = [first.branch, second.branch].filter(Boolean).join('_');
    return {
      name: nodeName(a.years[first.period], branch),
      branch,
      parent,
      period: first.period,
      probability: first.probability * second.probability,
      values: [...first.values, ...second.values],
    };
  });
  return withUniqueNames({ years: a.years, parameters: [...a.parameters, ...b.parameters], nodes });
}

/** Every combination of the futures of one or more independent trees. */
export function productTree(trees: readonly Tree[]): Tree {
  return trees.reduce(productOfTwo);
}
