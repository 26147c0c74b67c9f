import { ProgramBuilder, type Program } from '@centrecut/program';

export interface DispatchShape {
  name?: string;
  seed?: number;
  blocks?: number;
  plants?: number;
  hours?: number;
}

/** A small seeded program: build plants, then meet each scenario's demand hour by hour, or pay for what is shed. */
export function dispatchProgram({
  name = 'dispatch',
  seed = 1,
  blocks = 12,
  plants = 5,
  hours = 6,
}: DispatchShape = {}): Program {
  let state = 7919 * seed;
  const random = () => (state = (state * 48_271 + 11) % 2_147_483_647) / 2_147_483_647;
  const builder = new ProgramBuilder(name);
  const capacities = Array.from({ length: plants }, (_, plant) =>
    builder.variable(`plant${plant}`, { cost: hours * (2 + 6 * random()), upper: 500 }),
  );
  const fuel = capacities.map(() => 1 + 20 * random());
  for (let scenario = 0; scenario < blocks; scenario++) {
    builder.block({ name: `scenario${scenario}`, weight: 1 / blocks }, (block) => {
      for (let hour = 0; hour < hours; hour++) {
        const made = fuel.map((cost) => block.column(cost));
        made.forEach((column, plant) => {
          block.term(column, 1).link(capacities[plant], -random()).endRow(-Infinity, 0);
        });
        const shed = block.column(200);
        block.output('shed', shed, 1);
        for (const column of [...made, shed]) block.term(column, 1);
        block.endRow(50 + 50 * random(), Infinity);
      }
    });
  }
  return builder.finish();
}
