import { branchingTree, productTree, writtenTree, type Parameter, type Tree } from '@centrecut/scenarios';
import type { Case } from '../case/case.ts';
import type { Tree as CaseTree, TreeNode } from '../case/uncertainty.ts';
import { trajectoryAt } from '../case/value.ts';

export function parametersOf({ parameters = {}, periods }: Case): Parameter[] {
  return Object.entries(parameters).map(([name, trajectory]) => ({
    name,
    expected: periods.map((year) => trajectoryAt(trajectory, year)),
  }));
}

export function parametersSetBy(tree: CaseTree): string[] {
  if (!('nodes' in tree)) return tree.parameters;
  return [...new Set(tree.nodes.flatMap(({ values = {} }) => Object.keys(values)))];
}

function withRoot(nodes: TreeNode[], year: number): TreeNode[] {
  if (nodes.some((node) => node.parent === undefined && node.year === year)) return nodes;
  const taken = new Set(nodes.map(({ name }) => name));
  let name = String(year);
  while (taken.has(name)) name += '-root';
  return [{ name, year }, ...nodes.map((node) => ({ ...node, parent: node.parent ?? name }))];
}

/** One of the case's trees, with a node for every period of every future. */
export function growTree(tree: CaseTree, planning: Case): Tree {
  const names = new Set(parametersSetBy(tree));
  const parameters = parametersOf(planning).filter(({ name }) => names.has(name));
  if ('nodes' in tree) return writtenTree(planning.periods, parameters, withRoot(tree.nodes, planning.periods[0]));
  const branchings = tree.branchings.map((branching) => ({
    ...branching,
    spreads: Object.fromEntries(parameters.map(({ name }) => [name, branching.spreads])),
  }));
  return branchingTree(planning.periods, parameters, branchings);
}

/** The product of the case's trees, over all of its parameters: the certain ones too. */
export function longTermTree(planning: Case): Tree {
  const trees = (planning.trees ?? []).map((tree) => growTree(tree, planning));
  const uncertain = new Set(trees.flatMap(({ parameters }) => parameters));
  const certain = parametersOf(planning).filter(({ name }) => !uncertain.has(name));
  // A product renames its nodes, so what is certain is added without one: written nodes keep their names.
  const { parameters, nodes } = productTree(trees.length > 0 ? trees : [branchingTree(planning.periods)]);
  return {
    years: planning.periods,
    parameters: [...parameters, ...certain.map(({ name }) => name)],
    nodes: nodes.map((node) => ({
      ...node,
      values: [...node.values, ...certain.map(({ expected = [] }) => expected[node.period])],
    })),
  };
}
