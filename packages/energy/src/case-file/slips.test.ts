import { describeProblem } from '@centrecut/program';
import { expect, it } from 'vitest';
import { folderWith } from '../../../../test/support/folder-with.ts';
import { readCase } from './read-case.ts';

const sound = {
  periods: '[2030, 2040, 2050]',
  regions: '[A, B]',
  demands: '{A: {load: 1000}}',
  generators: '{gas: {existing: 900, variableCost: 50}}',
};
const gas = (keys: string) => ({ generators: `{gas: {existing: 900, ${keys}}}` });

function read(keys: object, table = '', variant?: string) {
  const lines = Object.entries({ ...sound, ...keys }).flatMap(([key, text]) => (text ? `${key}: ${text}` : []));
  return readCase(folderWith({ 'case.yaml': lines.join('\n'), 't.csv': table }), { variant });
}
const warningsOf = (keys: object, table?: string) => read(keys, table).warnings.map(describeProblem).join('\n');

it.each<[object, RegExp]>([
  [gas('capitalCost: 0.85'), /capitalCost: It is only 0.85 per MW.*millions/],
  [gas('annuity: 70'), /annuity: It is only 70/],
  [gas('sites: {A: {capitalCost: {2030: 900, 2050: 700}}}'), /sites.A.capitalCost: It is only 900/],
  [gas('capitalCost: 9e5, upkeep: 25'), /upkeep: It is only 25 per MW and year/],
  [gas('capitalCost: 9e5, upkeep: {2030: 3%, 2040: 2%}'), /upkeep: "3%" is read as/],
  [gas('variableCost: 0.06'), /variableCost: .*per kWh/],
  [gas('emissions: 400'), /emissions: .*kg/],
  [gas('maxCapacity: 30 %'), /maxCapacity: "30 %"/],
  [{ storage: '{battery: {energy: {capitalCost: 150}, powerRatio: 0.25}}' }, /energy.capitalCost: .*per kWh/],
  [{ storage: '{battery: {energy: {capital_cost: 15000}}}' }, /capital_cost: .*annuity/],
  [{ links: '{l: {from: A, to: B, capitalCost: 400}}' }, /links.l.capitalCost: It is only 400/],
  [{ fuels: '{gas: {price: 0.03}}' }, /fuels.gas.price: .*per kWh/],
  [{ co2: '{cap: 20%}' }, /co2.cap: "20%"/],
  [{ demands: '{A: {annual: 8.7}}' }, /annual: .*TWh/],
  [{ demands: '{A: {load: 1}}' }, /demands: Demand averages 1 MW, against 1800 MW/],
  [gas('retires: 3035'), /retires: The year 3035 is far/],
  [gas('retires: 2025'), /retires: It retires in 2025, so it serves no period/],
  [gas('variableCost: {30: 50, 40: 60}'), /variableCost: The year 40 is far/],
  [gas('lifetime: 2045'), /lifetime: It is 2045 years/],
  [gas('sites: {A: {retires: 2042}}'), /sites.A.retires: 2042 .* end of 2049/],
  [gas('capitalCost: 9e5, lifetime: 19'), /lifetime: .*lasts until 2049.*until 2040/],
  [gas('capitalCost: 9e5, leadTime: 1'), /leadTime: .*ready in 2031, but serves only from 2040/],
  [{ units: '[{technology: gas, region: A, capacity: 5, commissioned: 95}]' }, /commissioned: The year 95/],
  [gas('capitalCost: 9e5, maxCapacity: 5000, fixed_cost: 20000'), /fixedCost: .*call it upkeep/],
  [{ periods: '[2030]', ...gas('capitalCost: 9e5') }, /capitalCost: With no lifetime/],
  [gas('rampDown: 30'), /rampDown: It never binds/],
  [gas('minLoad: 0.4, sites: {B: {startCost: 25000}}'), /startCost: It is money for each MW/],
  [{ storage: '{s: {energy: {existing: 400}, retention: 0.01}}' }, /retention: .*write 0.99/],
  [{ storage: '{s: {energy: {existing: 400}, powerRatio: 4}}' }, /powerRatio: .*write 0.25/],
  [{ energyLimits: '{gas: {technologies: [gas], max: 4}}' }, /max: .*TWh/],
])('warns of %j', (keys, warning) => expect(warningsOf(keys)).toMatch(warning));

it.each<object>([
  {},
  gas('capitalCost: 9e5, upkeep: 2e4, lifetime: 25, retires: 2039, variableCost: 0.01, availability: 90%'),
  { ...gas('capitalCost: capex, upkeep: {value: 3%, times: capex}'), parameters: '{capex: 9e5}' },
  { storage: '{cavern: {energy: {capitalCost: 50}}}' },
  { periods: '[2030]', ...gas('capitalCost: 70000, rampUp: 1, minLoad: 0.4, startCost: 200') },
  {
    storage: '{s: {energy: {existing: 400}, powerRatio: 1, retention: 0.9, sites: [A]}}',
    units: '[{technology: s, region: B, capacity: 50}]',
  },
  { generators: '{gas: {existing: 900}, imports: {existing: 1e9, variableCost: 200}}' },
])('finds nothing wrong with %j', (keys) => expect(warningsOf(keys)).toBe(''));

it.each<[string, string, RegExp]>([
  ['generators', 'name,region,existing,notes\ncoal,A,500,Unit 1\ncoal,A,500,Unit 2', /row 3, existing: repeats row 2/],
  ['links', 'name,from,to,existing\nl,A,B,500\nl,A,B,500', /row 3, existing: repeats row 2/],
  ['storage', 'name,region,energy.existing\ns,A,40\ns,A,40', /row 3, energy.existing: repeats row 2/],
  ['generators', 'name,capital_cost 2030\nwind,95000', /row 1, capital_cost 2030: .*annuity/],
  ['storage', 'name,energy.existing,energy.upkeep 2030\ns,5,2%', /row 2, energy.upkeep 2030: "2%"/],
  ['storage', 'name,energy.existing,standing_loss\ns,5,0.01', /standing_loss: .*not read. Give retention/],
])('warns in a table of %s (%#)', (key, table, warning) =>
  expect(warningsOf({ [key]: 't.csv' }, table)).toMatch(warning),
);

const loads = (values: number[], more = {}) =>
  warningsOf({ series: '{load: t.csv}', demands: '{A: {profile: load}}', ...more }, ['A', ...values].join('\n'));
const flat = (rows: number) => Array.from({ length: rows }, () => 800);

it('warns of a spike in demand, and of quarter hours without times', () => {
  expect(loads(flat(200))).toBe('');
  expect(loads([8e5, ...flat(200)])).toMatch(/profile: It rises to 800000/);
  expect(loads(flat(35040))).toMatch(/35040 rows are read as hours/);
});

it('warns of an unlinked store that outlasts two seasons', () => {
  const store = (hours: number, keys = '') => ({
    storage: `{s: {energy: {existing: ${100 * hours}}, power: {existing: 100}, ${keys}}}`,
    shortTerm: '{seasons: 4}',
  });
  expect(loads(flat(96), store(60))).toMatch(/storage.s: .*linkSeasons: true/);
  for (const keys of [store(40), store(60, 'linkSeasons: false')]) expect(loads(flat(96), keys)).toBe('');
});

it('counts equal rows of units twice, and asks what their year is', () => {
  const table = 'technology,region,capacity\ngas,A,500\ngas,A,500';
  expect(read({ units: 't.csv' }, table)).toMatchObject({ warnings: [], case: { units: { length: 2 } } });
  expect(() => read({ units: 't.csv' }, 'technology,region,capacity,year\ngas,A,500,1999')).toThrow(
    /Did you mean "commissioned"/,
  );
});

it.each<[object, RegExp]>([
  [{ periods: '' }, /needs the key "periods".*`periods: \[2030, 2040\]`/],
  [{ links: '{l: {from: A}}' }, /links.l: needs the key "to". Another region/],
  [{ storage: '{s: {capitalCost: 5}}' }, /It belongs under "energy" or "power"/],
  [{ scenarios: '3' }, /It belongs under "shortTerm"/],
  [gas('horizon: 2060'), /at the top of the case/],
  [gas('fillGaps: 3'), /It belongs under "series"/],
  [gas('wacc: 0.07'), /Did you mean "costOfCapital"/],
  [{ storage: '{s: {energy: {existing: 5}, max_hours: 6}}' }, /Give powerRatio, which is 1 over the hours/],
  [gas('p_nom_extendable: true'), /Whatever has a capitalCost or an annuity/],
])('gives the fix for %j', (keys, fix) => expect(() => read(keys)).toThrow(fix));

it('takes a region that a variant removes out of the limits', () => {
  const limit = (name: string, regions: string) =>
    `{name: ${name}, technologies: [gas], regions: ${regions}, max: 1e7}`;
  const keys = {
    energyLimits: `[${limit('both', '[A, B]')}, ${limit('one', '[B]')}]`,
    variants: '{small: {regions: [A]}}',
  };
  expect(read(keys, '', 'small').case.energyLimits).toMatchObject([{ name: 'both', regions: ['A'] }]);
});
