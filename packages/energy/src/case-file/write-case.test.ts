import { fileURLToPath } from 'node:url';
import { hourMs } from '@centrecut/tables';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { folderWith } from '../../../../test/support/folder-with.ts';
import type { Case } from '../case/case.ts';
import { readCase } from './read-case.ts';
import { writeCase } from './write-case.ts';

const awkward = [
  'NO',
  'null',
  '01',
  '1e3',
  '=1+1',
  '-x',
  '__proto__',
  'constructor',
  '<script>',
  '../up',
  'a.b',
  'A B',
  'a b',
  'a,b',
  'a;b',
  '"q"',
  "'=q",
  ' edge ',
  'two\nlines',
  'Total',
  'time',
  'hour',
  'Ørland',
  'e\u0301',
  'no\u00a0break',
  '<<',
  '# x',
  'MW',
  'x (kW)',
  '2020-01-01',
];
const plain = ['north', 'south', 'east', 'west', 'hill', 'coast', 'isle', 'fjord'];
const amount = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
const trajectory = fc.oneof(
  amount,
  fc.dictionary(fc.constantFrom('2030', '2035', '2050'), amount, { minKeys: 1, noNullPrototype: true }),
);
const value = fc.oneof(trajectory, fc.constant('price'), fc.record({ value: trajectory, times: fc.constant('price') }));
const some = <T extends object>(keys: { [Key in keyof T]: fc.Arbitrary<T[Key]> }) =>
  fc.record(keys, { requiredKeys: [], noNullPrototype: true });
const sizing = some({ existing: value, capitalCost: value, maxCapacity: value, lifetime: amount });
const many = <T>(item: fc.Arbitrary<T>, length: number) => fc.array(item, { minLength: length, maxLength: length });

const cases = fc
  .record({
    names: fc.oneof(fc.constant(plain), fc.shuffledSubarray(awkward, { minLength: 8, maxLength: 8 })),
    sizings: many(sizing, 8),
    values: many(value, 8),
    hours: many(amount, 6),
    steps: fc.option(many(fc.constantFrom(1, 1, 1, 2, 25, -30), 6), { nil: undefined }),
  })
  .map(({ names, sizings, values, hours, steps }): Case => {
    const [first, second] = names;
    let clock = Date.UTC(2020, 2, 29);
    return {
      name: first,
      description: names.join('\n'),
      periods: [2030, 2040],
      regions: names.map((name) => ({ name })),
      carriers: [{ name: first, spill: true }, { name: second }],
      parameters: { price: 2 },
      demands: names.map((region, k) => ({ region, annual: values[k], profile: first })),
      generators: names.slice(1).map((name, k) => ({
        name,
        ...sizings[k],
        ...(k === 0 && { otherFlows: Object.fromEntries([[second, values[k]]]) }),
        ...(k % 2 === 0 && { sites: names.slice(0, k + 1).map((region, at) => ({ region, ...sizings[at] })) }),
      })),
      storage: [
        {
          name: first,
          energy: sizings[0],
          level: 0.5,
          sites: names.map((region, k) => ({ region, power: sizings[k] })),
        },
      ],
      links: names.slice(1).map((to, k) => ({ name: to, from: first, to, oneWay: k === 1, ...sizings[k] })),
      capacityLimits: names.map((region, k) => ({
        name: first,
        region,
        technologies: names.slice(1, 3),
        maxBuild: values[k],
      })),
      series: names.slice(0, 2).map((name) => ({
        name,
        columns: names.map((column, k) => ({ name: column, values: Float64Array.from(hours, (x) => x * (k + 1)) })),
      })),
      ...(steps && { time: Float64Array.from(steps, (step) => (clock += step * hourMs)) }),
      shortTerm: {
        method: 'slices',
        slices: names.map((season, k) => ({ scenario: first, season, start: k % 5, hours: 2, weight: hours[k % 6] })),
        probabilities: Object.fromEntries([[first, 1]]),
      },
    };
  });

describe('writeCase', () => {
  it('is read back as the same case, whatever its names and numbers', () => {
    fc.assert(
      fc.property(cases, (planning) => {
        expect(readCase(folderWith(writeCase(planning))).case).toEqual(planning);
      }),
      { seed: 1, numRuns: 30, endOnFailure: true },
    );
  });

  it('writes trees, fields and converters back', () => {
    const planning = readCase(fileURLToPath(new URL('fixtures/version-1', import.meta.url))).case;
    expect(readCase(folderWith(writeCase(planning))).case).toEqual(planning);
  });

  it('puts long lists into tables, and no name into a path', () => {
    const regions = plain.map((name) => ({ name }));
    const sites = plain.map((region) => ({ region, existing: { 2040: 2, 2030: 1 } }));
    const series = ['../up', 'UP'].map((name) => ({ name, columns: [{ name: 'north', values: Float64Array.of(1) }] }));
    const files = writeCase({ name: 'a', periods: [2030], regions, generators: [{ name: 'wind', sites }], series });
    expect([...files.keys()]).toEqual([
      'case.yaml',
      'case.schema.json',
      'regions.csv',
      'generators.csv',
      'generator-sites.csv',
      'series/up.csv',
      'series/up-2.csv',
    ]);
    expect(files.get('generator-sites.csv')).toMatch(/^name,region,existing 2030,existing 2040\nwind,north,1,2\n/);
  });
});
