import { blockData, ProgramBuilder, type LinearBuilder, type LinearProgram, type Program } from '@centrecut/program';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** Ways to write the same problem with the numbers that planners use. None moves an optimum that exists. */
export interface Disguise {
  /** Each row and each continuous column in a unit of its own, over this many orders of magnitude. */
  units?: number;
  /** Master columns in the same place of a template share their unit. */
  unitsByAsset?: boolean;
  /** Stored money is this many times the original's. The reported objective stays. */
  money?: number;
  /** Missing bounds become limits of 1e9 to 1e20. */
  idleLimits?: boolean;
  /** Rows of blocks may be broken at this price, in the original's units. It must exceed every shadow price. */
  penalty?: number;
}

export function seeded(seed: number) {
  const rng = xoroshiro128plus(seed);
  rng.jump();
  return () => uniformFloat64(rng);
}

export function disguised(
  program: Program,
  { units = 0, unitsByAsset, money = 1, idleLimits, penalty }: Disguise,
  seed: number,
): Program {
  const draw = seeded(seed);
  const unit = () => 10 ** Math.round(units * (draw() - 0.5));
  const styleOf = (lp: LinearProgram) => {
    // An idle limit must be far away in the original's units too.
    const limit = (least: number) =>
      idleLimits && draw() < 0.7 ? Math.max(10 ** Math.round(9 + 11 * draw()), 1e9 * least) : Infinity;
    const columns = Array.from(lp.cost, (_, j) => (lp.integer?.[j] ? 1 : unit()));
    const rows = Array.from(lp.rowLower, unit);
    const penalised = rows.map(() => penalty !== undefined && draw() < 0.7);
    return { columns, rows, penalised, columnLimits: columns.map(limit), rowLimits: rows.map(limit) };
  };
  const between = (lower: number, upper: number, factor: number, limit: number) =>
    [lower === -Infinity ? -limit : factor * lower, upper === Infinity ? limit : factor * upper] as const;
  const entries = ({ starts, indices, values }: LinearProgram['matrix'], row: number) =>
    Array.from(indices.subarray(starts[row], starts[row + 1]), (j, k) => [j, values[starts[row] + k]] as const);

  const { master } = program;
  const own = styleOf(master);
  // An asset has one unit in all periods, as in any model.
  for (const { template, links } of unitsByAsset ? program.blocks : []) {
    const first = program.blocks.find((block) => block.template === template).links;
    links.forEach((j, slot) => (own.columns[j] = own.columns[first[slot]]));
  }
  const builder = new ProgramBuilder(program.name, program.objectiveScale / money);
  builder.addConstant(money * master.offset);
  master.colNames.forEach((name, j) => {
    const [lower, upper] = between(master.colLower[j], master.colUpper[j], own.columns[j], own.columnLimits[j]);
    const flags = { integer: master.integer?.[j] === 1, budget: master.budget[j] === 1 };
    builder.variable(name, { cost: (money * master.cost[j]) / own.columns[j], lower, upper, ...flags });
  });
  master.rowNames.forEach((name, row) => {
    const terms = entries(master.matrix, row).map(
      ([j, value]) => [j, (value * own.rows[row]) / own.columns[j]] as const,
    );
    builder.constraint(
      name,
      terms,
      ...between(master.rowLower[row], master.rowUpper[row], own.rows[row], own.rowLimits[row]),
    );
  });
  const styles = program.templates.map(styleOf);
  program.blocks.forEach(({ name, weight, node, links, template }, b) => {
    const [data, style] = [blockData(program, b), styles[template]];
    const addColumn = (block: LinearBuilder, j: number) => {
      const bounds = between(data.colLower[j], data.colUpper[j], style.columns[j], style.columnLimits[j]);
      block.column((money * data.cost[j]) / style.columns[j], ...bounds);
    };
    builder.block({ name, weight, node }, (block) => {
      for (const j of data.cost.keys()) addColumn(block, j);
      style.rows.forEach((factor, row) => {
        for (const [j, value] of entries(data.matrix, row)) block.term(j, (value * factor) / style.columns[j]);
        for (const [slot, value] of entries(data.coupling, row))
          block.link(links[slot], (value * factor) / own.columns[links[slot]]);
        if (style.penalised[row])
          for (const side of [1, -1]) block.term(block.column((money * penalty!) / factor), side);
        block.endRow(...between(data.rowLower[row], data.rowUpper[row], factor, style.rowLimits[row]));
      });
    });
  });
  return builder.finish();
}

/** Some mix of all the disguises. Limits and penalties would change a program that has no optimum. */
export function randomDisguise(seed: number, hasOptimum: boolean, largestCost: number): Disguise {
  const draw = seeded(seed + 1e6);
  return {
    units: draw() < 0.6 ? 15 : 0,
    money: draw() < 0.5 ? 10 ** Math.round(11 * draw() - 9) : 1,
    idleLimits: draw() < 0.5 && hasOptimum,
    penalty: draw() < 0.6 && hasOptimum ? Math.max(largestCost * 1e6, 10 ** Math.round(6 + 6 * draw())) : undefined,
  };
}
