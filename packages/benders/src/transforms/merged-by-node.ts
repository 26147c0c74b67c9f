import {
  appendColumns,
  appendRows,
  BlockBuilder,
  blockData,
  ProgramBuilder,
  TemplateStore,
  type BlockOutcome,
  type Multipliers,
  type Outcome,
  type Program,
} from '@centrecut/program';
import type { Transformed } from './transformed.ts';

const SHARED = -1;

function rowColumns({ master }: Program, row: number): Int32Array {
  return master.matrix.indices.subarray(master.matrix.starts[row], master.matrix.starts[row + 1]);
}

/** For each master column, the one node whose blocks it shares a limit between; SHARED for all others. */
function budgetOwners(program: Program, nodes: number[][]): Int32Array {
  const { master, blocks } = program;
  const users = Array.from(master.budget, () => new Set<number>());
  nodes.forEach((members, node) => members.forEach((block) => blocks[block].links.forEach((j) => users[j].add(node))));
  const owners = Int32Array.from(users, (nodesOf, j) =>
    master.budget[j] && !master.integer?.[j] && nodesOf.size === 1 ? [...nodesOf][0] : SHARED,
  );
  for (let changed = true; changed;) {
    changed = false;
    for (let row = 0; row < master.rowLower.length; row++) {
      const budgets = rowColumns(program, row).filter((j) => master.budget[j]);
      if (budgets.every((j) => owners[j] === owners[budgets[0]])) continue;
      for (const j of budgets) owners[j] = SHARED;
      changed = true;
    }
  }
  return owners;
}

/** Joins each node's blocks, and takes their budgets and the rows that share those out into the joined block. */
export function mergedByNode(original: Program): Transformed {
  const { master } = original;
  const byNode = new Map<string | number, number[]>();
  original.blocks.forEach(({ node }, block) =>
    byNode.set(node ?? block, [...(byNode.get(node ?? block) ?? []), block]),
  );
  const nodes = [...byNode.values()];
  if (nodes.length === original.blocks.length) return { program: original, restore: (outcome) => outcome };

  const owners = budgetOwners(original, nodes);
  const rowOwners = Array.from(master.rowLower, (_, row) =>
    Math.max(SHARED, ...rowColumns(original, row).map((j) => owners[j])),
  );
  const builder = new ProgramBuilder(original.name, original.objectiveScale);
  builder.addConstant(master.offset);
  /** In the new master, or in the owner's block. */
  const columnOf = Int32Array.from(master.colNames, (name, j) => {
    const options = {
      cost: master.cost[j],
      lower: master.colLower[j],
      upper: master.colUpper[j],
      integer: master.integer?.[j] === 1,
      budget: master.budget[j] === 1,
    };
    return owners[j] === SHARED ? builder.variable(name, options) : 0;
  });
  const entriesOf = (row: number): [number, number][] =>
    Array.from(rowColumns(original, row), (j, k) => [j, master.matrix.values[master.matrix.starts[row] + k]]);
  rowOwners.forEach((owner, row) => {
    if (owner === SHARED)
      builder.constraint(
        master.rowNames[row],
        entriesOf(row).map(([j, value]) => [columnOf[j], value]),
        master.rowLower[row],
        master.rowUpper[row],
      );
  });

  const budgetsOf = nodes.map((_, node) => [...owners.keys()].filter((j) => owners[j] === node));
  const program = builder.finish();
  const store = new TemplateStore();
  program.templates = store.templates;
  program.blocks = nodes.map((members, node) => {
    const block = new BlockBuilder();
    const use = (j: number, value: number): unknown =>
      owners[j] === SHARED ? block.link(columnOf[j], value) : block.term(columnOf[j], value);
    for (const j of budgetsOf[node]) columnOf[j] = block.column(master.cost[j], master.colLower[j], master.colUpper[j]);
    let outputs = 0;
    const sum = (columns: Iterable<number>, values: ArrayLike<number>, first: number): void => {
      const name = String(outputs++);
      block.output(name, 0, 0);
      [...columns].forEach((j, k) => values[k] !== 0 && block.output(name, first + j, values[k]));
    };
    for (const j of budgetsOf[node]) sum([columnOf[j]], [1], 0);
    for (const member of members) {
      const { links, weight } = original.blocks[member];
      const data = blockData(original, member);
      const first = appendColumns(block, data, weight);
      appendRows(block, data, first, (slot, value) => use(links[slot], value));
      sum(data.cost.keys(), data.cost, first);
      const { starts, indices, values } = data.outputs;
      data.outputNames.forEach((_, row) =>
        sum(indices.subarray(starts[row], starts[row + 1]), values.subarray(starts[row]), first),
      );
    }
    rowOwners.forEach((owner, row) => {
      if (owner !== node) return;
      for (const [j, value] of entriesOf(row)) use(j, value);
      block.endRow(master.rowLower[row], master.rowUpper[row]);
    });
    const { name, node: label } = original.blocks[members[0]];
    return { name: label ?? name, weight: 1, links: block.links, ...store.add(block.finish()) };
  });

  /** A joined block has its members' rows, weighted, and then the master's rows that it took in. */
  const splitDuals = (shared: Float64Array, joined: readonly Float64Array[]): Multipliers => {
    const blocks: Float64Array[] = [];
    const next = nodes.map((members, node) =>
      members.reduce((row, member) => {
        const { weight, template } = original.blocks[member];
        const end = row + original.templates[template].rowLower.length;
        blocks[member] = joined[node].subarray(row, end).map((dual) => dual / weight);
        return end;
      }, 0),
    );
    let nextShared = 0;
    return {
      master: Float64Array.from(rowOwners, (owner) =>
        owner === SHARED ? shared[nextShared++] : joined[owner][next[owner]++],
      ),
      blocks,
    };
  };

  const restore = ({ result, history, plan, blocks: joined, masterDuals, multipliers }: Outcome): Outcome => {
    const proof = multipliers && { multipliers: splitDuals(multipliers.master, multipliers.blocks) };
    if (!plan || !joined) return { result, history, ...proof };
    const full = master.cost.map((_, j) =>
      owners[j] === SHARED ? plan[columnOf[j]] : joined[owners[j]].outputs[columnOf[j]],
    );
    const joinedDuals = joined.flatMap(({ rowDuals }) => (rowDuals ? [rowDuals] : []));
    const prices = masterDuals && joinedDuals.length > 0 ? splitDuals(masterDuals, joinedDuals) : undefined;
    const blocks: BlockOutcome[] = [];
    nodes.forEach((members, node) => {
      const { outputs, columns } = joined[node];
      let [output, column] = [budgetsOf[node].length, budgetsOf[node].length];
      for (const member of members) {
        const { cost, outputNames } = original.templates[original.blocks[member].template];
        blocks[member] = { value: outputs[output++], outputs: outputs.slice(output, (output += outputNames.length)) };
        if (columns) blocks[member].columns = columns.slice(column, (column += cost.length));
        if (prices) blocks[member].rowDuals = prices.blocks[member];
      }
    });
    return { result, history, plan: full, blocks, ...(prices && { masterDuals: prices.master }), ...proof };
  };
  return { program, restore };
}
