import { InputError } from '@centrecut/program';
import { completeProbabilities } from './probabilities.ts';
import { checkTreeSize, expectedValue, nodeName, withUniqueNames, type Parameter, type Tree } from './tree.ts';

/** It lasts from its year until its children begin, or to the horizon. */
export interface WrittenNode {
  name: string;
  /** Absent at the root only. */
  parent?: string;
  year: number;
  /** Given its parent. @defaultValue an equal share of what its siblings leave */
  probability?: number;
  /** A parameter that is left out, here or in the node's later periods, keeps its ratio to its expected path. */
  values?: Readonly<Record<string, number>>;
}

interface State {
  written: WrittenNode;
  parent: number;
  branch: string;
  probability: number;
  ratios: number[];
}

function checkNode(node: WrittenNode, parent: WrittenNode | undefined, tree: Tree): void {
  const what = `Tree node ${node.name}`;
  if (!tree.years.includes(node.year)) {
    throw new InputError(`${what} is in ${node.year}, which is no period: choose from ${tree.years.join(', ')}.`);
  }
  if (node.parent !== undefined && !parent) throw new InputError(`${what} has the unknown parent "${node.parent}".`);
  if (parent && parent.year >= node.year)
    throw new InputError(`${what} must come later than its parent ${parent.name}.`);
  const unknown = Object.keys(node.values ?? {}).find((name) => !tree.parameters.includes(name));
  if (unknown !== undefined) throw new InputError(`${what} sets "${unknown}", which is no parameter of the tree.`);
}

/** Each node's children by its name, and the root under `undefined`. */
function families(nodes: readonly WrittenNode[], tree: Tree): Map<string | undefined, WrittenNode[]> {
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const children = new Map<string | undefined, WrittenNode[]>();
  for (const node of nodes) {
    if (byName.get(node.name) !== node) throw new InputError(`Two tree nodes are named ${node.name}: rename one.`);
    checkNode(node, node.parent === undefined ? undefined : byName.get(node.parent), tree);
    const siblings = children.get(node.parent) ?? [];
    children.set(node.parent, siblings);
    siblings.push(node);
    if (node.parent !== undefined && siblings[0].year !== node.year) {
      throw new InputError(`Tree nodes ${siblings[0].name} and ${node.name} have one parent, so they need one year.`);
    }
  }
  const roots = children.get(undefined) ?? [];
  if (roots.length !== 1 || roots[0].year !== tree.years[0]) {
    throw new InputError(`The tree needs exactly one node without a parent, in ${tree.years[0]}.`);
  }
  return children;
}

/** A tree given node by node. It need not be unbiased: `treeBias` measures that. */
export function writtenTree(
  years: readonly number[],
  parameters: readonly Parameter[],
  nodes: readonly WrittenNode[],
): Tree {
  checkTreeSize(nodes.length);
  const tree: Tree = { years: [...years], parameters: parameters.map(({ name }) => name), nodes: [] };
  const children = families(nodes, tree);
  const [root] = children.get(undefined) ?? [];
  let states: State[] = [{ written: root, parent: -1, branch: '', probability: 1, ratios: parameters.map(() => 1) }];
  years.forEach((year, period) => {
    states = states.flatMap((state) => {
      const next = children.get(state.written.name) ?? [];
      if (next[0]?.year !== year) return [state];
      const shares = completeProbabilities(
        next.map(({ probability }) => probability),
        `the children of tree node ${state.written.name}`,
      );
      return next.map((written, k) => ({
        written,
        parent: state.parent,
        branch: next.length > 1 ? written.name : state.branch,
        probability: state.probability * shares[k],
        ratios: [...state.ratios],
      }));
    });
    checkTreeSize(tree.nodes.length + states.length);
    for (const state of states) {
      const { written, parent, branch, probability, ratios } = state;
      const given = (written.year === year && written.values) || {};
      const values = parameters.map((parameter, k) => {
        const expected = expectedValue(parameter, period);
        if (!Object.hasOwn(given, parameter.name)) return expected * ratios[k];
        if (expected !== 0) ratios[k] = given[parameter.name] / expected;
        return given[parameter.name];
      });
      const name = written.year === year ? written.name : nodeName(year, branch);
      state.parent = tree.nodes.push({ name, branch, parent, period, probability, values }) - 1;
    }
  });
  return withUniqueNames(tree);
}
