import { build } from '../../packages/api/src/library.ts';

/** Bake at 1, and sell at 3 to a demand of 40, 60, 80 or 100. The best is 80 loaves: 3 × 65 − 80 = 115. */
export function baker() {
  return build(
    'baker',
    (plan) => {
      const baked = plan.variable('baked', { cost: -1, upper: 1000 });
      for (const demand of [40, 60, 80, 100]) {
        plan.block(`demand ${demand}`, 1 / 4, (day) => {
          const sold = day.variable({ cost: 3, upper: demand });
          day.constraint(
            [
              [sold, 1],
              [baked, -1],
            ],
            { upper: 0 },
          );
          day.output('__proto__', [[sold, 1]]);
        });
      }
    },
    { maximise: true },
  );
}
