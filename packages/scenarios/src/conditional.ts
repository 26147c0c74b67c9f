import { childrenOf, nodeName, pathTo, type Tree, type TreeNode } from './tree.ts';

/** The tree once `node` is known to be reached: its past and its futures, under their own names. */
export function subtree(tree: Tree, node = 0): Tree {
  const past = new Set(pathTo(tree, node));
  const reached = tree.nodes[node];
  const indexOf = new Map<number, number>();
  const nodes: TreeNode[] = [];
  tree.nodes.forEach((old, index) => {
    const future = old.period > reached.period && indexOf.has(old.parent);
    if (!future && !past.has(index)) return;
    const probability = future ? old.probability / reached.probability : 1;
    indexOf.set(index, nodes.push({ ...old, parent: indexOf.get(old.parent) ?? -1, probability }) - 1);
  });
  return { ...tree, nodes };
}

/** The mean of equal values is that value to the last bit, so that what is certain stays as it was. */
function meanValues(nodes: readonly TreeNode[]): number[] {
  const total = nodes.reduce((mass, { probability }) => mass + probability, 0);
  return nodes[0].values.map((first, k) =>
    nodes.reduce((mean, { probability, values }) => mean + ((values[k] - first) * probability) / total, first),
  );
}

/**
 * A single path: the past of `node`, then the expectation of its futures. From the root that is the expected-value
 * problem's path, and from a leaf that leaf's own scenario. Nodes that are certain by then keep their names.
 */
export function expectedPath(tree: Tree, node = 0): Tree {
  const byPeriod = tree.years.map((): TreeNode[] => []);
  for (const known of subtree(tree, node).nodes) byPeriod[known.period].push(known);
  const { branch } = tree.nodes[node];
  const nodes = byPeriod.map((group, period) => ({
    ...(group.length === 1 ? group[0] : { name: nodeName(tree.years[period], branch), branch }),
    parent: period - 1,
    period,
    probability: 1,
    values: meanValues(group),
  }));
  return { ...tree, nodes };
}

/** The tree with only `uncertain` left uncertain: the others take their means, and futures that are then equal merge. */
export function marginalTree(tree: Tree, uncertain: readonly string[]): Tree {
  const means = expectedPath(tree).nodes;
  const children = childrenOf(tree);
  const kept = tree.parameters.map((name) => uncertain.includes(name));
  const valuesOf = ({ period, values }: TreeNode): number[] =>
    values.map((value, k) => (kept[k] ? value : means[period].values[k]));
  // Siblings merge only if all that can follow them is equal too, or a decision would lose what its node knows.
  const kinds = new Map<string, number>();
  const kindOf = tree.nodes.map(() => 0);
  const merged = tree.nodes.map(() => new Map<number, { node: number; share: number }>());
  for (let index = tree.nodes.length - 1; index >= 0; index--) {
    for (const child of children[index]) {
      const group = merged[index].get(kindOf[child]) ?? { node: child, share: 0 };
      group.share += tree.nodes[child].probability / tree.nodes[index].probability;
      merged[index].set(kindOf[child], group);
    }
    const futures = [...merged[index]].map(([kind, { share }]) => `${kind}:${share.toPrecision(12)}`).sort();
    const key = `${valuesOf(tree.nodes[index]).join()}|${futures.join()}`;
    if (!kinds.has(key)) kinds.set(key, kinds.size);
    kindOf[index] = kinds.get(key) ?? 0;
  }
  const queue = [{ node: 0, parent: -1, probability: 1 }];
  for (let parent = 0; parent < queue.length; parent++) {
    for (const { node, share } of merged[queue[parent].node].values()) {
      queue.push({ node, parent, probability: queue[parent].probability * share });
    }
  }
  const nodes = queue.map(({ node, ...place }) => ({
    ...tree.nodes[node],
    ...place,
    values: valuesOf(tree.nodes[node]),
  }));
  return { ...tree, nodes };
}
