import { expect, test } from 'vitest';
import { formatBound } from './numbers.ts';
import { ENERGY, inUnits, money, POWER } from './units.ts';

test.each([
  [POWER, 0, '0 MW'],
  [POWER, 999, '999 MW'],
  [POWER, 2_500_000, '2,500 GW'],
  [ENERGY, -3.2e6, '-3.2 TWh'],
  [money('NOK'), 1.23456e12, '1,235 billion NOK'],
  [money(undefined), 108_390, '108,390'],
])('%s: %d is %s', (ladder, value, text) => {
  expect(inUnits(ladder, value)).toBe(text);
});

test('the ends of an interval are rounded outwards', () => {
  expect([formatBound(939.41799, 'lower', 6), formatBound(19_334.31, 'upper', 6)]).toEqual(['939.417', '19,334.4']);
  expect([formatBound(-1.234_51, 'lower', 4), formatBound(0.3, 'upper', 4)]).toEqual(['-1.235', '0.3']);
});
