import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describeProblem, InputError } from '@centrecut/program';
import { describe, expect, it } from 'vitest';
import { folderWith } from '../../../../test/support/folder-with.ts';
import { xlsx } from '../../../../test/support/xlsx.ts';
import { readCase, type ReadCaseOptions } from './read-case.ts';
import { starterCase } from './starter-case.ts';

const fixture = fileURLToPath(new URL('fixtures/version-1/', import.meta.url));
const stored = Object.fromEntries(readdirSync(fixture).map((name) => [name, readFileSync(fixture + name, 'utf8')]));
const clean = readCase(fixture).case;

type Changes = Record<string, string | Uint8Array | [string | RegExp, string]>;

/** The fixture with some files replaced, or with a piece of their text replaced. */
function read(changes: Changes, options?: ReadCaseOptions) {
  const changed = Object.entries(changes).map(([name, change]) => {
    const content = Array.isArray(change) ? stored[name].replace(...change) : change;
    expect(content).not.toBe(stored[name]);
    return [name, content] as const;
  });
  return readCase(folderWith([...Object.entries(stored), ...changed]), options);
}

const inFolder = (text: string) => text.replaceAll(/\/\S*centrecut-\w+\/?/g, '');
const warningsOf = (...given: Parameters<typeof read>) =>
  read(...given)
    .warnings.map(describeProblem)
    .map(inFolder);

function problemsOf(...given: Parameters<typeof read>) {
  try {
    read(...given);
  } catch (error) {
    if (error instanceof InputError) return inFolder(error.message).split('\n');
    throw error;
  }
  return [];
}

describe('a case of format version 1', () => {
  it('opens', () => {
    expect(readCase(`${fixture}case.yaml`)).toMatchObject({ warnings: [], variants: ['certain', 'north'] });
    expect(clean).toMatchObject({
      name: 'version-1',
      discountRate: 0.05,
      regions: [{ name: 'Ørland' }, { name: 'Île-de-France' }],
    });
    expect(clean.generators?.[1]).toEqual({
      name: 'wind',
      group: 'renewable',
      profile: 'wind',
      lifetime: 25,
      capitalCost: { value: { 2030: 1.4e6, 2040: 1.1e6 }, times: 'windCost' },
      sites: [
        { region: 'Ørland', existing: { 2030: 120.5, 2040: 60 }, maxCapacity: { 2030: 2500, 2040: 2500 } },
        { region: 'Île-de-France', maxCapacity: 1200 },
      ],
    });
    expect(clean.demands?.[2]).toEqual({ region: 'Ørland', carrier: 'hydrogen', annual: 2e5 });
    expect(clean.series?.[0].columns[1]).toEqual({
      name: 'Île-de-France',
      values: Float64Array.of(1410, 1480.25, 1620, 1500),
    });
    expect(clean.time?.[0]).toBe(Date.UTC(2020, 0, 13));
    expect(clean.shortTerm).toEqual({
      method: 'slices',
      probabilities: { windy: 0.75, calm: 0.25 },
      slices: [
        { scenario: 'windy', season: 'all', start: 0, hours: 2 },
        { scenario: 'calm', season: 'all', start: 2, hours: 2 },
      ],
    });
    expect(clean.trees?.[0]).toEqual({
      name: 'gas',
      parameters: ['gasPrice'],
      branchings: [{ year: 2040, spreads: 0.25 }],
    });
  });

  it('names a newer version, before anything else', () => {
    expect(problemsOf({ 'case.yaml': 'formatVersion: 2\nnovelty: 1' })).toEqual([
      expect.stringMatching(/line 1.*format version 2.*Update/),
    ]);
  });
});

describe('files as people save them', () => {
  const tables = Object.keys(stored).filter((name) => name.endsWith('.csv'));
  const rowsOf = (text: string) =>
    text
      .trim()
      .split('\n')
      .map((line) => line.split(',').map((cell) => (cell === '' || Number.isNaN(Number(cell)) ? cell : Number(cell))));
  const european = (text: string) =>
    text
      .replaceAll(',', ';')
      .replaceAll('.', ',')
      .replace(/2020-01-13/g, '13.01.2020');

  it.each<[string, (text: string) => string | Uint8Array]>([
    ['European Excel', (text) => Buffer.from(european(text).replaceAll('\n', '\r\n'), 'latin1')],
    ['Unicode text', (text) => Buffer.from(`\uFEFF${text.replaceAll(',', '\t')}`, 'utf16le')],
    ['titles and empty rows', (text) => `Draft, May\n\n${text.replaceAll('\n', '\n\n')}`],
    ['headings in capitals', (text) => text.replace(/.*/, (header) => header.toUpperCase().replaceAll(',', ' , '))],
    [
      'columns in reverse',
      (text) =>
        rowsOf(text)
          .map((row) => row.reverse().join())
          .join('\n'),
    ],
    ['a column of notes', (text) => text.replaceAll('\n', ',checked\n').replace('checked', 'Notes')],
    ['workbooks', (text) => xlsx({ 'Read me': [['Draft']], Data: [['Title'], [], ...rowsOf(text)] })],
  ])('gives the same case from %s', (_, save) => {
    expect(read(Object.fromEntries(tables.map((name) => [name, save(stored[name])])))).toMatchObject({
      case: clean,
      warnings: [],
    });
  });

  it('takes the sheet that is named, or the one that is named like the key', () => {
    const book = xlsx({ Links: rowsOf(stored['links.csv']), 'Use 2030': rowsOf(stored['demands.csv']) });
    const keys = 'demands: Data\\BOOK.xlsx#use 2030\nlinks: data/book.xlsx';
    expect(read({ 'data/book.xlsx': book, 'case.yaml': [/demands: .*\nlinks: .*/, keys] }).case).toEqual(clean);
  });

  it('takes keys in other spellings, numbers in quotes, and anchors', () => {
    const yaml = `x-terms: &terms {Life_Time: "20"}\n${stored['case.yaml'].replace('capitalCost: 150000, lifetime: 20', 'capital cost: 150_000, <<: *terms')}`;
    expect(read({ 'case.yaml': yaml }).case).toEqual(clean);
  });

  it('keeps the hours that all series have, and says so', () => {
    const wind =
      'time,Ørland,Île-de-France\n2020-01-13T00:00Z,0.1,0\n2020-01-13T01:00Z,0.2,0\n2020-01-13T02:00Z,0.3,0\n2020-01-13T03:00Z,0.4,0';
    const changes: Changes = {
      'wind.csv': wind,
      'load.csv': [/:00,/g, ':00+01:00,'],
      'key.csv': 'season,start,hours\nall,2020-01-13 01:00,3',
    };
    const options = { set: ['series.wind=wind.csv'] };
    const { series, time } = read(changes, options).case;
    expect(series?.map(({ columns }) => [...columns[0].values])).toEqual([
      [160, 190, 170],
      [0.1, 0.2, 0.3],
    ]);
    expect(time?.[0]).toBe(Date.UTC(2020, 0, 13, 1));
    expect(warningsOf(changes, options)).toEqual([expect.stringMatching(/^wind.csv: .*Only the 3 hours/)]);
    expect(problemsOf({ ...changes, 'key.csv': 'season,start,hours\nall,0,3' }, options)).toEqual([
      expect.stringMatching(/the same hours/),
    ]);
  });
});

describe('problems', () => {
  it('are all listed at once, each where it was written', () => {
    const problems = problemsOf({
      'case.yaml': stored['case.yaml'].replace('horizon', 'horizn').replace('price: gasPrice', 'price: gasPrise'),
      'sites.csv': ['wind,Île-de-France', 'wind,Ile-de-France'],
      'links.csv': xlsx({
        Cables: [
          ['name', 'from', 'to', 'existing', 'efficiency'],
          ['cable', 'Ørland', 'Île-de-France', 'lots!', 95],
        ],
      }),
      'load.csv': [',160,', ',n/a,'],
    });
    expect(problems.toSorted()).toEqual([
      expect.stringMatching(/^case.yaml, line 15, fuels.gas.price: .*Did you mean "gasPrice"/),
      expect.stringMatching(/^case.yaml, line 5, horizn: .*Did you mean "horizon"/),
      expect.stringMatching(/^links.csv, sheet Cables, row 2, .*efficiency: It is 95/),
      expect.stringMatching(/^links.csv, sheet Cables, row 2, .*existing: .*"lots!"/),
      expect.stringMatching(/^load.csv, row 3, Ørland: "n\/a" is not a number/),
      expect.stringMatching(/^sites.csv, row 4: .*Did you mean "Île-de-France"/),
    ]);
  });

  it('point at a column that is nearly the one that is needed', () => {
    expect(problemsOf({ 'load.csv': ['Ørland', 'Orland'] })).toEqual([
      expect.stringMatching(/^demands.csv, row 2, profile: .*no column "Ørland"/),
      'load.csv, row 1, Orland: is not read. Did you mean "Ørland"?',
    ]);
  });

  it.each<[Changes, RegExp]>([
    [{ 'case.yaml': '' }, /^case.yaml: is empty/],
    [{ 'case.yaml': ['periods: [2030, 2040]\n', ''] }, /^case.yaml: needs the key "periods"/],
    [{ 'case.yaml': ['horizon: 2050', 'horizon:'] }, /line 5, horizon: has no value/],
    [{ 'case.yaml': ['5%', '0,05'] }, /line 6, discountRate: "0,05" has a comma/],
    [{ 'case.yaml': ['emissions: 0.2', 'emissions: 0,2'] }, /line 15.*decimal comma/],
    [{ 'case.yaml': ['max: 4.0e6', 'max: .inf'] }, /For no limit, leave it out/],
    [{ 'case.yaml': ['{2030: 30, 2040: 40}', '[30, 40]'] }, /line 12.*takes numbers by year/],
    [{ 'case.yaml': ['capitalCost: 600000', 'capex: 600000'] }, /Did you mean "capitalCost"/],
    [{ 'case.yaml': ['links.csv', 'lnks.csv'] }, /line 28, links: there is no "lnks.csv".*Did you mean "links.csv"/],
    [{ 'case.yaml': ['{slices: key.csv}', '{scenarios: 2}'] }, /shortTerm: the method random needs seasonHours/],
    [{ 'case.yaml': ['parameters: [gasPrice], ', ''] }, /trees.gas: needs either `nodes`, or both/],
    [{ 'links.csv': ['capitalCost', 'capitolCost'] }, /^links.csv, row 1, capitolCost: .*Did you mean "capitalCost"/],
    [{ 'links.csv': ['capitalCost', 'capitalCost (EUR/kW)'] }, /^links.csv, row 1.*is in kW. Convert it/],
    [{ 'links.csv': ['\n', '\n,,,GW,EUR/MW,-,\n'] }, /^links.csv, row 1, existing: is in GW/],
    [{ 'links.csv': ['Ørland', ''] }, /^links.csv, row 2: needs the key "from"/],
    [{ 'links.csv': ['cable', ''] }, /^links.csv, row 2, name: is empty/],
    [{ 'sites.csv': ['2040', '2030'] }, /^sites.csv, row 3, existing: is 60 here, but 120.5 in row 2/],
    [
      { 'sites.csv': ['2040,60,2500', ',60,'] },
      /^sites.csv, row 3, existing: is 60 here, but numbers by year in row 2/,
    ],
    [{ 'key.csv': ['02:00', '09:00'] }, /^key.csv, row 3: the series run from/],
    [{ 'key.csv': ['all,0,2', 'all,3,2'] }, /^key.csv, row 2: 2 hours from row 3 do not lie within/],
  ])('name the place and the fix (%#)', (changes, message) =>
    expect(problemsOf(changes)).toEqual([expect.stringMatching(message)]),
  );

  it.each<[Changes, RegExp]>([
    [{ 'links.csv': [/\n/g, ',owner\n'] }, /^links.csv, row 1, owner: .*is not read/],
    [{ 'demands.csv': [/$/, 'Total,,5900000.5,\n'] }, /^demands.csv, row 5: is taken for a row of totals/],
    [{ 'demands.csv': [/$/, 'Ørland,,1500000,load\n'] }, /^demands.csv, row 5: repeats row 2/],
    [{ 'generators.csv': [/$/, 'Wind,,,,,,1e6,1e6\n'] }, /^generators.csv, row 4: "Wind" and "wind" count as two/],
    [
      { 'sites.csv': [/$/, 'wnd,Ørland,,5,\n'] },
      /^sites.csv, row 5: "wnd" has sites but no costs.*Did you mean "wind"/,
    ],
  ])('that are legal give a warning (%#)', (changes, message) =>
    expect(warningsOf(changes)).toEqual([expect.stringMatching(message)]),
  );
});

describe('variants and overrides', () => {
  const set = (...settings: string[]) => readCase(fixture, { set: settings }).case;

  it('drops what lies in a region that a variant leaves out', () => {
    const north = readCase(fixture, { variant: 'north' }).case;
    expect(north).toMatchObject({
      name: 'version-1-north',
      trees: [],
      links: [],
      demands: [{ region: 'Ørland' }, { region: 'Ørland' }],
    });
    expect(north.generators?.[1].sites).toEqual(clean.generators?.[1].sites?.slice(0, 1));
  });

  it('changes one key and leaves the rest', () => {
    expect(set('co2.price=80', 'co2.cap.2040=1e5').co2).toEqual({ price: 80, cap: { 2030: 9e5, 2040: 1e5 } });
    expect(set('generators.wind.capitalCost.2040=9').generators?.[1].capitalCost).toEqual({
      value: { 2030: 1.4e6, 2040: 9 },
      times: 'windCost',
    });
    expect(
      set('demands.Ørland.hydrogen.annual=7', 'demands[1].annual={2030: 8}').demands?.map(({ annual }) => annual),
    ).toEqual([1.5e6, { 2030: 8 }, 7]);
    expect(set('co2.cap=null', 'trees.gas=null')).toEqual({ ...clean, co2: {}, trees: clean.trees?.slice(1) });
  });

  it('keeps a technology in every region when one site changes', () => {
    const sites = [{ region: 'Ørland', existing: 5 }, { region: 'Île-de-France' }];
    expect(set('generators.turbine.sites.Ørland.existing=5').generators?.[0].sites).toEqual(sites);
    expect(set('generators={turbine: {sites: {Ørland: {existing: 5}}}}').generators?.[0].sites).toEqual(sites);
    expect(set('generators={new: {sites: {Ørland: {existing: 5}}}}').generators?.[2].sites).toEqual(sites.slice(0, 1));
  });

  it('takes a saved sampling key in place of the short-term scenarios', () => {
    const samplingKey = `${folderWith([['key.csv', 'season,start,hours,weight\nall,1,3,2920']])}/key.csv`;
    expect(readCase(fixture, { samplingKey }).case.shortTerm).toEqual({
      method: 'slices',
      slices: [{ scenario: '1', season: 'all', start: 1, hours: 3, weight: 2920 }],
    });
  });

  it.each<[ReadCaseOptions, RegExp]>([
    [{ variant: 'nort' }, /no variant "nort". Did you mean "north"/],
    [{ set: ['co2.price'] }, /must be key=value/],
    [{ set: ['co2.prize=1'] }, /^--set co2.prize=1: .*Did you mean "price"/],
    [{ set: ['generators.wnd.lifetime=1'] }, /no entry "wnd". Did you mean "wind"/],
    [{ set: ['parameters.gasprise=1'] }, /Did you mean "gasPrice"/],
    [{ set: ['generators.wind.lifetime=-1'] }, /^--set generators.wind.lifetime=-1: It is -1/],
    [{ set: ['links.cable.existing.2040=1'] }, /is already 100 in every year/],
    [{ set: ['__proto__.polluted=1'] }, /"__proto__" is not a key/],
  ])('refuses %j', (options, message) => expect(problemsOf({}, options)).toEqual([expect.stringMatching(message)]));

  it('refuses variants that extend each other', () => {
    expect(problemsOf({ 'case.yaml': ['{trees: []}', '{extends: north}'] }, { variant: 'north' })).toEqual([
      expect.stringMatching(/extends itself/),
    ]);
  });
});

it('the starter case and its variants have nothing to warn of', () => {
  const folder = folderWith(starterCase('a: "b"'));
  const { case: starter, variants } = readCase(folder);
  expect(starter).toMatchObject({ name: 'a: "b"', shortTerm: { scenarios: 3 }, trees: [{ name: 'gas' }] });
  for (const variant of [undefined, ...variants]) expect(readCase(folder, { variant }).warnings).toEqual([]);
});
