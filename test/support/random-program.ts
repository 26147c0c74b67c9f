import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { blockData, ProgramBuilder, TemplateStore, type Program } from '@centrecut/program';

/**
 * A small program with a bit of everything: free variables, ranges, equalities, negative costs, integers in the master,
 * incomplete recourse, either sense. About two in three have an optimum; the others are infeasible or unbounded.
 */
export function randomProgram(seed: number): Program {
  const rng = xoroshiro128plus(seed);
  rng.jump();
  const chance = (p: number) => uniformFloat64(rng) < p;
  const between = (from: number, to: number) => from + Math.floor(uniformFloat64(rng) * (to - from + 1));
  const fractional = chance(0.5);
  const number = (from: number, to: number) => (fractional ? between(100 * from, 100 * to) / 100 : between(from, to));
  const [open, integral, wild, elastic] = [chance(0.5) ? 0.4 : 0.05, chance(0.4), chance(0.2), chance(0.4)];
  const money = chance(0.2) ? 10 ** between(-2, 5) : 1;
  const around = (value: number, missing: number) => [
    chance(missing / 2) ? -Infinity : value - between(0, 6),
    chance(missing) ? Infinity : value + between(0, 6),
  ];
  // Rows are laid around a hidden plan, so that most programs are feasible.
  const rowAround = (activity: number) => {
    const centre = Math.round(1e4 * activity) / 1e4 + (wild && chance(0.3) ? number(-9, 9) : 0);
    const kind = between(0, 9);
    if (kind < 2) return [centre, centre];
    return [kind < 5 ? -Infinity : centre - between(0, 4), kind > 6 ? Infinity : centre + between(0, 4)];
  };

  const builder = new ProgramBuilder(`random ${seed}`, chance(0.3) ? -1 : 1);
  if (chance(0.3)) builder.addConstant(money * number(-50, 50));
  const hidden = Array.from({ length: between(1, 6) }, () => between(-2, 6));
  hidden.forEach((value, j) => {
    const integer = integral && chance(0.5);
    // An integer without bounds can make any branch and bound endless.
    const [lower, upper] = around(value, integer ? 0 : open);
    builder.variable(`x${j}`, { cost: money * number(-4, 6), lower, upper, integer });
  });
  for (let row = between(0, 3); row > 0; row--) {
    const terms = hidden.flatMap((_, j) => (chance(0.6) ? [[j, number(-4, 4)] as const] : []));
    const [lower, upper] = rowAround(terms.reduce((sum, [j, value]) => sum + value * hidden[j], 0));
    builder.constraint(`row ${row}`, terms, lower, upper);
  }

  let shape = { columns: 0, rows: [] as { own: number[]; linked: number[] }[] };
  for (let b = between(1, 5); b > 0; b--) {
    if (shape.columns === 0 || chance(0.3)) {
      const columns = between(1, 5);
      const some = (count: number, p: number) => Array.from({ length: count }, (_, j) => j).filter(() => chance(p));
      shape = {
        columns,
        rows: Array.from({ length: between(0, 5) }, () => ({
          own: some(columns, 0.6),
          linked: some(hidden.length, 0.5),
        })),
      };
    }
    builder.block({ name: `block ${b}`, weight: between(1, 20) / 10, node: `node ${b % 2}` }, (block) => {
      const inside = Array.from({ length: shape.columns }, () => between(-2, 6));
      for (const value of inside) block.column(money * number(-3, 6), ...around(value, open));
      for (const { own, linked } of shape.rows) {
        let activity = 0;
        for (const j of own) {
          const value = number(-4, 4);
          block.term(j, value);
          activity += value * inside[j];
        }
        for (const j of linked) {
          const value = number(-4, 4);
          block.link(j, value);
          activity += value * hidden[j];
        }
        if (elastic) for (const side of [1, -1]) block.term(block.column(money * between(1, 30)), side);
        const [lower, upper] = rowAround(activity);
        block.endRow(lower, upper);
      }
      block.output('first column', 0, 1);
    });
  }
  return builder.finish();
}

/** The same program with each block repeated at other prices, as a long-term tree repeats it. */
export function withSiblings(program: Program, seed: number): Program {
  const rng = xoroshiro128plus(seed);
  rng.jump();
  const store = new TemplateStore();
  const blocks = program.blocks.flatMap((block, b) => {
    const data = blockData(program, b);
    return Array.from({ length: 6 }, (_, copy) => {
      const prices = [0, 1].map(() => (copy % 3 === 2 ? 0 : Math.round(4 * uniformFloat64(rng)) / 4));
      const cost = data.cost.map((value, j) => value * (1 + prices[j % 2]));
      return { ...block, name: `${block.name}.${copy}`, weight: block.weight / 6, ...store.add({ ...data, cost }) };
    });
  });
  return { ...program, templates: store.templates, blocks };
}
