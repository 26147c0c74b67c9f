import { afterEach, expect, test, vi } from 'vitest';
import { LpModel } from '../../../lp/src/model.ts';
import { powerSystem } from '../../../../test/support/power-system.ts';
import { MasterSolver } from './master-solver.ts';

afterEach(() => vi.restoreAllMocks());

test('a few cuts on which the simplex runs out of pivots still prove their bound', async () => {
  const setOptions = Object.getOwnPropertyDescriptor(LpModel.prototype, 'setOptions').value;
  const limited = vi.spyOn(LpModel.prototype, 'setOptions').mockImplementation(function (options) {
    setOptions.call(this, {
      ...options,
      presolve: 'off',
      ...(options.solver === 'simplex' && { simplex_iteration_limit: 0 }),
    });
  });
  const own = powerSystem(1, { plants: 1, blocks: 1, hours: 1 }).master;
  const solver = new MasterSolver(
    { own: { ...own, cost: Float64Array.of(1) }, offset: 0, groupLinks: [Int32Array.of(0)] },
    true,
  );
  // x + max(100 - 3x, 10) is least at x = 30.
  const cuts = [
    [100, -3],
    [10, 0],
  ].map(([constant, slope]) => ({ group: 0, constant, slopes: Float64Array.of(slope) }));
  const answer = await solver.solve({ cuts, magnitude: 40, accuracy: 1e-9, seconds: Infinity });
  solver.dispose();
  expect(answer.bound).toBeCloseTo(40, 7);
  expect(limited.mock.calls.at(-1)[0].solver).toBe('ipm');
});
