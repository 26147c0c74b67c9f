import { InputError } from '@centrecut/program';
import { expect, test } from 'vitest';
import { randomCase } from '../../../../test/support/random-case.ts';
import { seriesOf, tinyCase } from '../../../../test/support/solve-case.ts';
import { checkCase, resolveCase } from './check-case.ts';

const gas = { name: 'gas', existing: 200, variableCost: 50 };
const regions = [{ name: 'A' }, { name: 'B' }];
const check = (keys) => checkCase(tinyCase({ generators: [gas], ...keys }));
const plant = (terms, keys) => ({ generators: [{ ...gas, ...terms }], ...keys });
const link = (terms) => ({ regions, links: [{ name: 'cable', from: 'A', to: 'B', existing: 10, ...terms }] });
const branching = (spreads) => ({
  periods: [2030, 2035],
  parameters: { x: 1 },
  trees: [{ name: 't', parameters: ['x'], branchings: [{ year: 2035, spreads }] }],
});
const finding = (column, message) => [{ column, message: expect.stringMatching(message) }];

test('a sound case has no findings', () => {
  expect(check({})).toMatchObject({ problems: [], warnings: [] });
  for (let seed = 1; seed <= 30; seed++) expect(checkCase(randomCase(seed)).problems).toEqual([]);
});

test.each([
  ['periods', /rising order/, { periods: [2035, 2030] }],
  ['horizon', /after 2030/, { horizon: 2030 }],
  ['operationFrom', /2031 is no period/, { operationFrom: 2031 }],
  ['discountRate', /0\.05 for 5%/, { discountRate: 5 }],
  ['risk.cvar', /below 1/, { risk: { cvar: 95, weight: 0.5 } }],
  ['regions.A', /used twice/, { regions: [{ name: 'A' }, { name: 'A' }] }],
  ['storage.gas', /used twice/, { storage: [{ name: 'gas', energy: { existing: 1 } }] }],
  ['storage.cell', /needs energy/, { storage: [{ name: 'cell', power: { existing: 1 } }] }],
  ['generators.gas.fuel', /Did you mean "methane"/, plant({ fuel: 'metane' }, { fuels: [{ name: 'methane' }] })],
  ['generators.gas.sites.Z', /no region "Z"/, plant({ sites: [{ region: 'Z' }] })],
  ['generators.gas.sites.A.lifetime', /above 0/, plant({ sites: [{ region: 'A', lifetime: 0 }] })],
  ['generators.gas.captureRate', /90.*0\.9 for 90%/, plant({ captureRate: 90 })],
  ['generators.gas.existing', /within ±1e\+15/, plant({ existing: Infinity })],
  ['generators.gas.existing', /numbers by year/, plant({ existing: {} })],
  ['generators.gas.upkeep', /no parameter "constructor"/, plant({ upkeep: 'constructor' })],
  ['generators.gas.fixedCost', /maxBuild or maxCapacity/, plant({ capitalCost: 1, fixedCost: 1 })],
  [
    'generators.gas.hub',
    /never become a hub/,
    plant({ capitalCost: 1, maxBuild: 1, hub: 'f' }, { fields: [{ name: 'f', region: 'A' }] }),
  ],
  ['generators.gas.profile', /no column "B"/, plant({ profile: 'wind' }, { regions, series: seriesOf({ wind: [1] }) })],
  ['generators.gas.profile', /falls to -1/, plant({ profile: 'wind' }, { series: seriesOf({ wind: [1, -1] }) })],
  [
    'generators.gas.captureRate',
    /1\.08 in 2035, by x/,
    plant({ captureRate: { value: 0.9, times: 'x' } }, branching(0.2)),
  ],
  ['trees.t', /mean of 0\.05/, branching([0.2, -0.1])],
  ['trees.t', /no parameter "x"/, { ...branching(0.1), parameters: {} }],
  ['series.b', /all series must have the same/, { series: seriesOf({ a: [1, 2], b: [1] }) }],
  ['series.a', /Hour 2.*no number/, { series: seriesOf({ a: [1, NaN] }) }],
  ['shortTerm', /time column/, { shortTerm: { method: 'random', scenarios: 2, seasonHours: 24 } }],
  [
    'shortTerm',
    /ends at hour 6/,
    { shortTerm: { method: 'slices', slices: [{ scenario: '1', season: 's', start: 5, hours: 1 }] } },
  ],
  ['demands.0', /not both/, { demands: [{ region: 'A', load: 1, annual: 1 }] }],
  ['links.cable.to', /two different regions/, link({ to: 'A' })],
  ['links.cable.efficiency', /at most 1/, link({ efficiency: 97 })],
  ['links.cable.capitalCostPerKm', /needs the length/, link({ capitalCostPerKm: 1 })],
  ['links.cable.retrofit.carrier', /already/, link({ retrofit: { carrier: 'electricity', capacity: 1, cost: 1 } })],
  [
    'fields.f.closeBy',
    /take effect by 2030/,
    { fields: [{ name: 'f', region: 'A', closeBy: 2030, abandonment: { cost: 1, leadTime: 1 } }] },
  ],
  [
    'energyLimits.0.technologies',
    /Did you mean "gas"/,
    { energyLimits: [{ name: 'l', technologies: ['Gas'], max: 1 }] },
  ],
])('a problem at %s: %s', (column, message, keys) => {
  expect(check(keys).problems).toEqual(finding(column, message));
});

test('all problems come at once', () => {
  const planning = tinyCase(plant({ fuel: 'coal', lifetime: -1 }, { ...branching([0.3, 0.1]), discountRate: 7 }));
  expect(() => resolveCase(planning)).toThrow(InputError);
  expect(checkCase(planning).problems.map(({ column }) => column)).toEqual([
    'trees.t',
    'discountRate',
    'generators.gas.lifetime',
    'generators.gas.fuel',
  ]);
});

test('a case too large to build is refused before it is built', () => {
  const many = Array.from({ length: 1000 }, (_, k) => ({ name: k ? `r${k}` : 'A' }));
  const { problems } = check({ ...branching(Array(3000).fill(0)), regions: many });
  expect(problems).toEqual(finding('trees', /3,004,001 assets × nodes, and the limit is 2,000,000/));
});

const priced = (...costs) => ({ generators: costs.map((capitalCost, k) => ({ name: `g${k}`, capitalCost })) });
const onlyInB = { generators: [{ ...gas, sites: [{ region: 'B' }] }] };

test.each([
  ['demands.0', /A has demand for electricity and no supply/, { ...onlyInB, ...link({ oneWay: true }) }],
  ['generators.g1.capitalCost', /1200 in 2030.*per kW/, priced(9e5, 1200, 1e6)],
  ['generators.g2.capitalCost', /neighbours are about/, priced(9e5, 1e6, 1e9)],
  [
    'generators.g0.capitalCost',
    /in 2035/,
    { ...priced({ 2030: 1e6, 2035: 900, 2040: 8e5 }), periods: [2030, 2035, 2040] },
  ],
  ['generators.wind', /none can be built/, { generators: [gas, { name: 'wind' }] }],
  ['generators.gas.lifetime', /never serve/, plant({ capitalCost: 1, lifetime: 4 }, { periods: [2030, 2035] })],
  ['generators.gas.leadTime', /No build can be ready/, plant({ capitalCost: 1, leadTime: 1 })],
  ['generators.gas.efficiency', /0\.45 for 45%/, plant({ efficiency: 45 })],
  ['generators.gas.profile', /exceed capacity/, plant({ profile: 'wind' }, { series: seriesOf({ wind: [80] }) })],
  ['generators.gas', /more to run than shedding/, plant({ variableCost: 5e4 })],
  ['co2.cap', /if that is Mt/, { co2: { cap: 0.2 } }],
  ['trees.t', /No value uses/, branching(0.1)],
  [
    'shortTerm',
    /stand for 365 hours/,
    { shortTerm: { method: 'slices', slices: [{ scenario: '1', season: 's', start: 0, hours: 1, weight: 365 }] } },
  ],
])('a warning at %s: %s', (column, message, keys) => {
  expect(check(keys)).toMatchObject({ problems: [], warnings: finding(column, message) });
});

test('supply may come through links and converters', () => {
  const { warnings } = check({
    ...onlyInB,
    ...link({}),
    carriers: [{ name: 'electricity' }, { name: 'hydrogen' }],
    converters: [{ name: 'pem', input: 'electricity', output: 'hydrogen', capitalCost: 1 }],
    demands: [{ region: 'A', carrier: 'hydrogen', load: 1 }],
  });
  expect(warnings).toEqual([]);
});
