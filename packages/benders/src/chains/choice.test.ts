import { expect, test } from 'vitest';
import { powerSystem } from '../../../../test/support/power-system.ts';
import { isChained } from './choice.ts';

test('a year of a small system is chained, and as many columns from a few days of a large one are not', () => {
  expect(isChained(powerSystem(1, { plants: 6, blocks: 1, hours: 8760 }))).toBe(true);
  expect(isChained(powerSystem(1, { plants: 600, blocks: 1, hours: 96 }))).toBe(false);
});
