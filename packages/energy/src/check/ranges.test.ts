import { expect, test } from 'vitest';
import { tinyCase } from '../../../../test/support/solve-case.ts';
import { Checker } from './checker.ts';
import { warnOfRanges } from './ranges.ts';

function keysWarnedOf(keys) {
  const checker = new Checker(tinyCase(keys));
  warnOfRanges(checker);
  return checker.warnings.map(({ column }) => column);
}

const gas = (terms) => ({ generators: [{ name: 'gas', capitalCost: 5e4, variableCost: 40, ...terms }] });
const shedAt = (shedCost) => ({ carriers: [{ name: 'electricity', shedCost }] });

test.for([
  ['carriers.electricity.shedCost', { ...gas({}), ...shedAt(1e6) }],
  ['demands.0.shedCost', { demands: [{ region: 'A', load: 100, shedCost: { 2030: 1e9 } }] }],
  ['co2.excessCost', { co2: { cap: 0, excessCost: 1e12 } }],
  ['generators.gas.maxCapacity', gas({ fixedCost: 3e4, maxCapacity: 1e7 })],
  ['generators.gas.sites.A.maxBuild', gas({ fixedCost: 3e4, sites: [{ region: 'A', maxBuild: 1e7 }] })],
  ['storage.cavern.energy.maxCapacity', { storage: [{ name: 'cavern', energy: { maxCapacity: 1e15 } }] }],
])('%s is named', ([key, keys]) => {
  expect(keysWarnedOf(keys)).toEqual([key]);
});

test('ordinary numbers get no warning, in any currency', () => {
  expect(keysWarnedOf({ ...gas({ fixedCost: 3e4, maxCapacity: 5000 }), ...shedAt(22_000) })).toEqual([]);
  expect(keysWarnedOf({ ...gas({ variableCost: 6000, maxCapacity: 1e7 }), ...shedAt(3e6) })).toEqual([]);
});
