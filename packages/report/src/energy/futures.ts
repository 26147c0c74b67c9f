import type { NodeSummary } from '@centrecut/energy';
import { formatNumber, formatPercent, sum } from '../numbers.ts';
import { branchWords } from '../words.ts';

/** A chart or a selector with more branches than this gets a sample of them. */
const MOST_BRANCHES = 64;

/** A way of looking at the tree: its mean, or one path through it. */
export interface Outlook {
  label: string;
  /** In each year, the weights add up to 1. */
  weights: { node: NodeSummary; weight: number }[];
}

export function branchName({ branch }: NodeSummary): string {
  return branchWords(branch) || 'all';
}

/** At most `most` nodes of one year, at even steps of cumulative probability: no corner of the tree is favoured. */
export function spread(nodes: NodeSummary[], most = MOST_BRANCHES): NodeSummary[] {
  if (nodes.length <= most) return nodes;
  const step = sum(nodes.map(({ probability }) => probability)) / most;
  let reached = 0;
  return nodes.filter(({ probability }) => Math.round(reached / step) < Math.round((reached += probability) / step));
}

export function sampleNote(shown: number, all: number): string {
  if (shown === all) return '';
  return ` Shown: ${formatNumber(shown)} of the ${formatNumber(all)} scenarios, spread evenly over the tree.`;
}

/** The long-term tree, and the ways in which a chart can look at it. */
export class Futures {
  readonly leaves: NodeSummary[];
  readonly operatingYears: number[];
  readonly expected: Outlook;
  /** None where the tree is one path. */
  readonly scenarios: Outlook[];
  private readonly byName: Map<string, NodeSummary>;

  constructor(readonly nodes: NodeSummary[]) {
    this.byName = new Map(nodes.map((node) => [node.name, node]));
    const parents = new Set(nodes.map(({ parent }) => parent));
    this.leaves = nodes.filter(({ name }) => !parents.has(name));
    this.operatingYears = [...new Set(nodes.flatMap(({ operates, year }) => (operates ? year : [])))];
    this.expected = { label: 'Expected', weights: nodes.map((node) => ({ node, weight: node.probability })) };
    const sample = this.branches ? spread(this.leaves) : [];
    const shared = new Set(sample.map(branchName)).size < sample.length;
    this.scenarios = sample.map((leaf) => ({
      label: `${shared ? leaf.name : branchName(leaf)} (${formatPercent(leaf.probability)})`,
      weights: this.pathTo(leaf).map((node) => ({ node, weight: 1 })),
    }));
  }

  get branches(): boolean {
    return this.leaves.length > 1;
  }

  get outlooks(): Outlook[] {
    return [this.expected, ...this.scenarios];
  }

  /** From the root. */
  pathTo(node: NodeSummary): NodeSummary[] {
    const parent = node.parent === null ? undefined : this.byName.get(node.parent);
    return parent ? [...this.pathTo(parent), node] : [node];
  }
}

/** The mean over one year's rows; null where a row lacks its figure. */
export function expected<Row extends { probability: number }>(
  rows: Row[],
  of: (row: Row) => number | null,
): number | null {
  const total = sum(rows.map((row) => row.probability * (of(row) ?? NaN)));
  return Number.isNaN(total) ? null : total;
}
