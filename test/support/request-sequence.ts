import type { Evaluator, Request } from '@centrecut/blocks';
import { ProgramBuilder, type Program } from '@centrecut/program';

/**
 * Plants with ramp limits, whose hours are so entangled that another start shows in an answer's last bits. Each block
 * has two twins, one of which costs more.
 */
export function rampingProgram(name = 'ramping'): Program {
  let state = 7919;
  const random = () => (state = (state * 48_271 + 11) % 2_147_483_647) / 2_147_483_647;
  const builder = new ProgramBuilder(name);
  const capacities = [0, 1, 2, 3, 4, 5].map((plant) => builder.variable(`plant${plant}`, { cost: 90, upper: 500 }));
  for (let scenario = 0; scenario < 8; scenario++) {
    builder.block({ name: `scenario${scenario}`, weight: 1 / 24 }, (block) => {
      let before: number[] = [];
      for (let hour = 0; hour < 20; hour++) {
        const made = capacities.map((_, plant) => block.column(3.1 + 1.7 * plant));
        made.forEach((column, plant) => {
          block.term(column, 1).link(capacities[plant], -random()).endRow(-Infinity, 0);
          if (hour > 0)
            block
              .term(column, 1.03)
              .term(before[plant], -0.97)
              .endRow(-Infinity, 2 + plant);
        });
        for (const column of [...made, block.column(200)]) block.term(column, 0.93);
        block.endRow(50 + 50 * random(), Infinity);
        before = made;
      }
    });
  }
  const program = builder.finish();
  const dearer = { cost: { values: program.templates[0].cost.map((cost) => 1.5 * cost) } };
  const blocks = program.blocks.flatMap((block) =>
    [{}, {}, dearer].map((more, k) => ({
      ...block,
      name: `${block.name}.${k}`,
      patches: { ...block.patches, ...more },
    })),
  );
  return { ...program, blocks };
}

/** Requests as a solve with oracles makes them: a few blocks, then others, then all, in several modes. */
export function requestSequence(program: Program): Request[] {
  const all = Int32Array.from(program.blocks.keys());
  const some = (every: number, from: number) => all.filter((block) => block % every === from);
  const kinds: Partial<Request>[] = [
    { blocks: some(2, 0) },
    { blocks: some(5, 1).reverse(), withDuals: true },
    { blocks: some(7, 3) },
    { blocks: some(7, 3), mode: 'ray' },
    { blocks: some(4, 1) },
    { withDuals: true },
    { mode: 'outputs' },
    { blocks: some(2, 1) },
    { mode: 'hourly', withBasis: true },
  ];
  return kinds.map((kind, k) => {
    const point = program.master.cost.map((_, j) => 15 + 9 * ((3 * j + 5 * k) % 7));
    return { iteration: k + 1, mode: 'cut', point, blocks: all, ...kind };
  });
}

/** Every answer's bytes but its time, as text that is quick to compare. */
export async function answerBytes(evaluator: Evaluator, requests: Request[]): Promise<string[]> {
  const hex = (array?: ArrayBufferView) =>
    array && Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('hex');
  const lines: string[] = [];
  for (const request of requests) {
    for (const answer of await evaluator.evaluate(request)) {
      const { block, status, value, constant, slopes, outputs, columns, rowDuals, basis } = answer;
      const arrays = [Float64Array.of(value, constant), slopes, outputs, columns, rowDuals, basis];
      lines.push([request.iteration, block, status, ...arrays.map(hex)].join(' '));
    }
  }
  return lines;
}
