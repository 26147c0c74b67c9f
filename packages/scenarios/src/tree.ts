import { InputError } from '@centrecut/program';

const MAX_TREE_NODES = 20_000;

/** What is known in one period, in one possible future. */
export interface TreeNode {
  /** Unique in the tree. */
  name: string;
  /** The branches taken to get here, such as `high-low`; empty before the first branching. */
  branch: string;
  /** An index into `nodes`; -1 at the root. */
  parent: number;
  /** An index into `years`. */
  period: number;
  /** Of reaching this node from the root. */
  probability: number;
  /** One for each of the tree's `parameters`. */
  values: number[];
}

/** Nodes come period by period, the root first, and every path runs to the last period. */
export interface Tree {
  years: number[];
  parameters: string[];
  nodes: TreeNode[];
}

/** An uncertain number. Without an expected path it is expected to be 1, as a factor is. */
export interface Parameter {
  name: string;
  /** One for each period. */
  expected?: readonly number[];
}

export function expectedValue({ expected }: Parameter, period: number): number {
  return expected ? expected[period] : 1;
}

export function checkTreeSize(nodes: number): void {
  if (nodes <= MAX_TREE_NODES) return;
  throw new InputError(`The long-term tree has more than ${MAX_TREE_NODES} nodes, the limit: use fewer branches.`);
}

export function nodeName(year: number, branch: string): string {
  return branch ? `${year}-${branch}` : String(year);
}

/** Adds a number to the names that users' labels have made equal. */
export function withUniqueNames(tree: Tree): Tree {
  const taken = new Set<string>();
  for (const [index, node] of tree.nodes.entries()) {
    while (taken.has(node.name)) node.name += `-${index}`;
    taken.add(node.name);
  }
  return tree;
}

export function childrenOf({ nodes }: Tree): number[][] {
  const children = nodes.map((): number[] => []);
  nodes.forEach(({ parent }, index) => children[parent]?.push(index));
  return children;
}

/** The last period's nodes: one for each long-term scenario. */
export function leavesOf({ nodes, years }: Tree): number[] {
  return nodes.flatMap(({ period }, index) => (period === years.length - 1 ? [index] : []));
}

/** The nodes from the root to `node`, one for each period. */
export function pathTo({ nodes }: Tree, node: number): number[] {
  const path: number[] = [];
  for (let at = node; at >= 0; at = nodes[at].parent) path.push(at);
  return path.reverse();
}
