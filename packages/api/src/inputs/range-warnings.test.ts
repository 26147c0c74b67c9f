import { expect, test } from 'vitest';
import { baker } from '../../../../test/support/baker.ts';
import { build } from '../library.ts';

/** Only the second block has the odd numbers, so that they are patches on its template. */
function warningsWith({ penalty = 10, demand = 5, perUnit = 1, limit = 100, money = 1 }) {
  const { warnings } = build('supply', (plan) => {
    const capacity = plan.variable('capacity', { cost: 2 * money, upper: limit });
    for (const [name, odd] of Object.entries({
      low: { penalty: 10, demand: 3, perUnit: 1 },
      high: { penalty, demand, perUnit },
    })) {
      plan.block(name, 0.5, (block) => {
        const [output, shed] = [block.variable({ cost: money }), block.variable({ cost: odd.penalty * money })];
        block.constraint(
          [
            [output, 1],
            [shed, 1],
          ],
          { lower: odd.demand },
        );
        block.constraint(
          [
            [output, 1],
            [capacity, -odd.perUnit],
          ],
          { upper: 0 },
        );
      });
    }
  });
  return warnings.map(({ message }) => message);
}

test.for([
  [{ penalty: 1e11 }, 'The cost of variable 2 of block "high" is 1e+11, where most are near 1.'],
  [{ limit: 1e15 }, 'A bound of "capacity" is 1e+15.'],
  [{ demand: 2e10 }, 'The right-hand side of row 1 of block "high" is 2e+10.'],
  [{ perUnit: 1e9 }, 'The coefficient of "capacity" in row 2 of block "high" is -1e+9. If it is a big-M'],
  [{ perUnit: 1e-12 }, 'The coefficient of "capacity" in row 2 of block "high" is -1e-12.'],
] as const)('%j is named', ([numbers, message]) => {
  expect(warningsWith(numbers)).toEqual([expect.stringContaining(message)]);
});

test('ordinary numbers get no warning, nor do costs that are all large', () => {
  expect([...warningsWith({}), ...warningsWith({ money: 1e9 }), ...baker().warnings]).toEqual([]);
});
